"""What the shared run of EM needs to know of a grammar, and the pictures of one in training."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.em import Iterate
from algorithms.language import mark, tr
from algorithms.learning.curves import Paths, TrainingHistory, path_plot, stamped
from algorithms.pcfg.em.em import Explanations
from algorithms.pcfg.em.training import GrammarTraining, methods
from algorithms.pcfg.evaluation.evaluation import F1
from algorithms.pcfg.inside_outside import COUNT
from algorithms.pcfg.models.grammar import RULE
from algorithms.problems.readers.symbols import input_text
from algorithms.scenes.charts import Plot
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role, shown
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits, Entry, Label, Table

_SUGGESTED, _TABLE_ROWS = 3, 300


class GrammarLearner(Explanations):
    def __init__(self, training: GrammarTraining) -> None:
        super().__init__(training)
        self.score_symbol = F1
        self.score_title = tr("F₁ on dev")
        self._rules = training.rules

    def sentence_run(self, done: int, number: int) -> Run:
        return self.forest_run(done, number)

    def evaluation(self, done: int) -> Run:
        return self.training.evaluation(self.grammar(done))

    def is_learnt(self, quantity: Quantity) -> bool:
        return quantity.symbol in (RULE, COUNT)

    def traces(self, quantity: Quantity) -> bool:
        return quantity.symbol == RULE

    def tables(self, done: int) -> Sequence[Table]:
        return (self.grammar(done).table,)

    def _probabilities(self, done: int) -> dict[Any, float]:
        pairs = zip(self._rules.rules, self.training.history[done].parameters.tolist(), strict=True)
        return {rule: p for rule, p in pairs if p}

    def problem(self, done: int) -> Edits:
        grammar = self._rules.keys({rule: repr(p) for rule, p in self._probabilities(done).items()})
        return {
            "kind": "pcfg",
            "algorithm": "viterbi",
            "input": input_text(self.training.sentences),
            **grammar,
        }

    def model_json(self, done: int) -> dict[str, Any]:
        return {"rules": {self._rules.text(rule): p for rule, p in self._probabilities(done).items()}}

    def pictures(self, course: TrainingHistory, others: Sequence[TrainingHistory]) -> tuple[Paths, Sequence[Scene]]:
        history = lru_cache(maxsize=1)(partial(self._history_table, course))
        scenes = [
            TablesScene(
                "tables",
                mark("f and p"),
                lambda index: [history(0 if index in course.kept else index)],
                partial(stamped, "p"),
            )
        ]
        rivals = {each.learner.training.method: each for each in reversed([course, *others]) if each.updates}
        if len(rivals) > 1:
            table = lru_cache(maxsize=3)(partial(self._weighting_table, course))
            shown_ = [rivals[method] for method in methods().values() if method in rivals]
            scenes.append(TablesScene("weightings", mark("Three ways"), lambda n: [table(each, n) for each in shown_]))
        return lru_cache(maxsize=1)(partial(self._paths, course)), scenes

    def _paths(self, course: TrainingHistory, done: int, watched: tuple[Quantity, ...]) -> Plot:
        """Until the user picks some: of different categories, the rules whose change moved the most counts."""
        rules, states, last = self._rules, course.at_hand(done), course.kept[course.updates]
        chosen = [rules.numbers[rule] for each in watched if (rule := rules.labels.get((str(each.arguments[0]),)))]
        moved = np.abs(last.parameters - course.kept[0].parameters) * np.sqrt(self._totals(last) + 1)
        order = np.argsort(-moved, kind="stable")
        for same in (rules.lefts, last.parameters.round(9)):  # A curve that lies on another could not be seen.
            order = order[np.sort(np.unique(same[order], return_index=True)[1])]
        suggested = order[:_SUGGESTED].tolist()
        paths = {
            shown(rules.text(rules.rules[number])): [float(state.parameters[number]) for state in states.values()]
            for number in chosen or suggested
        }
        return path_plot(paths, list(states), bool(chosen))

    def _totals(self, state: Iterate[Floats]) -> Floats:
        return state.totals[0][self._rules.lefts] if state.totals else np.ones(len(state.parameters))

    def _table(self, title: str, legend: str, columns: dict[str, tuple[str, Label, Iterate[Floats]]]) -> Table:
        """A column is f or p of a state, with the index that names it. Of many rules, those with the most counts."""
        rules, counted = self._rules, next(reversed(columns.values()))[2]
        numbers = np.sort(np.argsort(-counted.parameters * self._totals(counted), kind="stable")[:_TABLE_ROWS])
        rows: dict[Label, int] = {(rules.text(rules.rules[number]),): number for number in numbers.tolist()}
        named = {(letter, index): column for column, (letter, index, _) in columns.items()}

        def cell(row: Label, column: str) -> Ref:
            (letter, index, state), number = columns[column], rows[row]
            rule, p = rules.rules[number], float(state.parameters[number])
            if letter == "f":
                return Ref(COUNT(*row, index=index, key=rule), Decimal(p * state.totals[0][rules.lefts[number]]))
            exact = None if state.totals else self.training.start.exact.get(rule)
            return Ref(RULE(*row, index=index, key=rule), Decimal(p), exact)

        def entry(quantity: Quantity) -> Entry | None:
            column = named.get((quantity.symbol.letter, quantity.index)) if self.is_learnt(quantity) else None
            return ((str(quantity.arguments[0]),), column) if column else None

        return Table(title, legend, Role.EARLIER, list(rows), list(columns), cell, entry)

    def _history_table(self, course: TrainingHistory, extra: int) -> Table:
        states = course.at_hand(extra).items()
        columns = {stamped(x, n): (x, (str(n),), state) for n, state in states for x in ("fp" if n else "p")}
        return self._table(tr("Counts and probabilities"), tr("f and p after each iteration"), {**columns})

    def _weighting_table(self, own: TrainingHistory, course: TrainingHistory, index: int) -> Table:
        done = max(1, min(index, course.updates))
        name, state = (str(done), *[course.label] * (course is not own)), course.learner.training.history[done]
        return self._table(course.learner.training.method.title, "", {stamped(x, done): (x, name, state) for x in "fp"})
