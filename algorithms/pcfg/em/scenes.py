"""The pictures of a grammar in training: the paths of its probabilities, and tables of f and p."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache, partial

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.em import Iterate
from algorithms.language import mark, tr
from algorithms.learning.curves import (
    HISTORY_ROWS,
    SUGGESTED_PATHS,
    Column,
    history_columns,
    history_table,
    path_plot,
    stamped,
)
from algorithms.learning.em_training import Method
from algorithms.learning.learner import TrainingHistory
from algorithms.pcfg.models.grammar import COUNT, RULE, RuleSet
from algorithms.scenes.plots import Plot
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Label, Table


class Pictures:
    """The pictures of one training, as far as its history goes."""

    def __init__(self, history: TrainingHistory, rules: RuleSet) -> None:
        self._history = history
        self._rules = rules
        self.paths = lru_cache(maxsize=1)(self._paths)
        self._history_table = lru_cache(maxsize=1)(self._history_table_with)

    def scenes(self, others: Sequence[TrainingHistory], methods: Sequence[Method]) -> Sequence[Scene]:
        """If several methods have been tried, the first training of each is shown, in the order of `methods`."""
        scenes = [TablesScene("tables", mark("f and p"), self._history_tables, partial(stamped, "p"))]
        first_of: dict[Method, TrainingHistory] = {}
        for history in (self._history, *others):
            if history.updates > 0:
                first_of.setdefault(history.learner.training.method, history)
        if len(first_of) > 1:
            table = lru_cache(maxsize=len(methods))(self._weighting_table)
            compared = [first_of[method] for method in methods if method in first_of]

            def tables(model: int) -> list[Table]:
                return [table(history, model) for history in compared]

            scenes.append(TablesScene("weightings", mark("Three ways"), tables))
        return scenes

    def _paths(self, model: int, watched: tuple[Quantity, ...]) -> Plot:
        rules = self._rules
        labels = [(str(quantity.arguments[0]),) for quantity in watched]
        chosen = [rules.numbers[rules.labels[label]] for label in labels if label in rules.labels]
        iterates = self._history.kept_and(model)
        paths = {}
        for number in chosen or self._suggested():
            name = shown(rules.text(rules.rules[number]))
            paths[name] = [float(iterate.parameters[number]) for iterate in iterates.values()]
        return path_plot(paths, list(iterates), chosen=bool(chosen))

    def _suggested(self) -> list[int]:
        """The numbers of the rules whose change has moved the most counts, each of another category."""
        first = self._history.kept[0]
        last = self._history.kept[self._history.updates]
        moved = np.abs(last.parameters - first.parameters) * np.sqrt(self._totals(last) + 1)
        order = np.argsort(-moved, kind="stable")
        # Of rules that end at the same height only one is kept, since its curve would hide the others.
        for shared in (self._rules.lefts, last.parameters.round(9)):
            _, firsts = np.unique(shared[order], return_index=True)
            order = order[np.sort(firsts)]
        numbers: list[int] = order[:SUGGESTED_PATHS].tolist()
        return numbers

    def _totals(self, iterate: Iterate[Floats]) -> Floats:
        """For each rule, the total count of its category. The start has no counts, so there all are 1."""
        return iterate.totals[0][self._rules.lefts] if iterate.totals else np.ones(len(iterate.parameters))

    def _history_tables(self, model: int) -> Sequence[Table]:
        """All models that are kept share one table. Any other model has to be added to it."""
        return [self._history_table(0 if model in self._history.kept else model)]

    def _history_table_with(self, model: int) -> Table:
        columns = history_columns(self._history.kept_and(model))
        return self._table(tr("Counts and probabilities"), tr("f and p after each iteration"), columns)

    def _weighting_table(self, history: TrainingHistory, model: int) -> Table:
        """The f and p of one method. The start has no counts, so the first iteration stands in for it."""
        model = max(1, min(model, history.updates))
        training = history.learner.training
        label = [] if history is self._history else [history.label]
        return self._table(training.method.title, "", history_columns({model: training.history[model]}, *label))

    def _table(self, title: str, legend: str, columns: Sequence[Column]) -> Table:
        """Of many rules, it has those with the most counts in the last column."""
        last = columns[-1].iterate
        counts = last.parameters * self._totals(last)
        numbers = np.sort(np.argsort(-counts, kind="stable")[:HISTORY_ROWS]).tolist()
        rows: dict[Label, int] = {(self._rules.text(self._rules.rules[number]),): number for number in numbers}
        return history_table(title, legend, rows, columns, self._cell, _row_of)

    def _cell(self, number: int, column: Column) -> Ref:
        rule = self._rules.rules[number]
        text = self._rules.text(rule)
        probability = float(column.iterate.parameters[number])
        if column.has_counts:
            total = column.iterate.totals[0][self._rules.lefts[number]]
            return Ref(COUNT(text, index=column.subscript, key=rule), Decimal(probability * total))
        is_start = not column.iterate.totals
        exact = self._history.learner.training.start.exact.get(rule) if is_start else None
        return Ref(RULE(text, index=column.subscript, key=rule), Decimal(probability), exact)


def _row_of(quantity: Quantity) -> Label | None:
    return (str(quantity.arguments[0]),) if quantity.symbol in (RULE, COUNT) else None
