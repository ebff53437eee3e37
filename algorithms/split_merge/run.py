"""Split and merge as a run: a step for each grammar, which opens into the move that made it."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby
from typing import Any

from algorithms.display.formats import decimal_text, percent_text
from algorithms.language import mark, tr, translate
from algorithms.learning.curves import is_still, log_text
from algorithms.learning.scoring import F1
from algorithms.learning.training_run import Curve, TrainingRun
from algorithms.pcfg.evaluation.run import ParserEvaluationRun
from algorithms.split_merge import saved
from algorithms.split_merge.em_run import root_inside
from algorithms.split_merge.library import TREE, TrainingLibrary
from algorithms.split_merge.resizing import Prices
from algorithms.split_merge.scenes.drift import SideKey
from algorithms.split_merge.scenes.training import CATEGORY, SIZE, Pictures, size_ref
from algorithms.split_merge.shares_run import shares_run
from algorithms.split_merge.training import Move
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref, ones
from algorithms.steps.loops import phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Cells, Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Table
from algorithms.steps.worksheets import Aside

PSEUDOCODE = Pseudocode(
    start=mark("binarise the trees, and count their rules"),
    rounds=mark("for each round:"),
    split=mark("  split every symbol but the root in two, and share"),
    noise=mark("    out each rule's count evenly, with a little noise"),
    iterations=mark("  for each iteration:"),
    em=mark("    EM: count the subsymbols' rules in each tree T"),
    likelihood=mark("    L = Π over T of p(T), with the new grammar"),
    losses=mark("  loss of a split = the fall of ln L without it"),
    merge=mark("  undo a given share of the splits, the cheapest first"),
    smooth=mark("  move each p towards its mean over the subsymbols"),
)
NO_NOISE = mark(
    "With noise 0, the two halves of a symbol are exactly alike. EM gives them the same counts, so they stay alike, "
    "and nothing is ever learnt."
)
_PRINTED_SUBSYMBOLS = 60
_PRINTED_RULES = 3
_CAPTIONS = {
    Move.START: mark("The binarised trees have {symbols} symbols."),
    Move.SPLIT: mark("Every symbol but the root is split in two, which makes {symbols}."),
    Move.EM: mark("Grammar {grammar} comes from iteration {number} of EM."),
    Move.MERGE: mark("The cheapest {undone} of {splits} splits are undone, which leaves {symbols} symbols."),
    Move.SMOOTH: mark("Smoothing ends the round."),
}
_NESTED_TITLES = {
    Move.START: mark("the counts"),
    Move.SPLIT: mark("the split"),
    Move.EM: mark("the iteration"),
    Move.MERGE: mark("the losses"),
    Move.SMOOTH: mark("the smoothing"),
}


class SplitMergeRun(TrainingRun):
    """Its models are the grammars, and its updates are the moves: a split, an iteration, a merge or a smoothing."""

    pseudocode = PSEUDOCODE
    update_symbol = Symbol("move", "")
    exact = False
    most_watched = 1

    def __init__(
        self,
        library: TrainingLibrary,
        count: int,
        evaluations: Sequence[ParserEvaluationRun],
        category: str | None,
        keys: Edits,
    ) -> None:
        """It has the first `count` grammars. The `keys` go with a grammar that is saved."""
        self._library = library
        self._training = library.training
        self._settings = library.training.settings
        self._evaluations = evaluations
        self._keys = keys
        self._scores = [evaluation.score(F1) for evaluation in evaluations]
        """F₁ on dev before the first round and after each."""
        self._pictures = Pictures(library, count, [*map(self._score_ref, range(len(evaluations)))], category)
        logs = [state.log_likelihood for state in self._training.states[:count]]
        super().__init__(Curve(tr("Split and merge"), logs))
        iterations = [model for model in range(count) if self._settings.move(model) is Move.EM]
        self.quick_steps = iterations[:1] if library.trees.are_toy else []

    def likelihood(self, model: int) -> Expression:
        """L: the product of the probabilities of the trees."""
        return self._library.trees.likelihood(model)

    def arrange(self, models: int) -> Sequence[Phase]:
        """A phase for each round, in which the iterations of EM are one group."""
        phases = [phase(tr("start"), self.steps.at(0))]
        for round_, numbers in groupby(range(1, models), key=lambda number: self._settings.place(number).round):
            groups = [self.steps.over(list(moves)) for _, moves in groupby(numbers, key=self._settings.move)]
            phases.append(phase(tr("round {number}", number=round_), *groups))
        return phases

    def prepare(self, index: int) -> None:
        self.tables(index)
        self._pictures.prepare(index)
        self.prepare_nested(self._pictures.featured(index))

    def describe(self, step: Step, model: int) -> Step:
        line = self._settings.move(model).value
        return replace(step, caption=self._caption(model), line=line, where=self._pictures.featured(model))

    def _caption(self, model: int) -> Caption:
        round_, _, move = self._settings.place(model)
        caption = self._gain_caption(model)
        if move is Move.EM and not self._settings.noise:
            return Caption.joined(caption, Caption(NO_NOISE))
        if move is Move.MERGE:
            return Caption.joined(caption, Prices(self._training, model).tie)
        if model == self._settings.end_of(round_) and round_ < len(self._scores):
            return Caption(mark("{first} F₁ on dev is {score}."), first=caption, score=self._score_ref(round_))
        return caption

    def _gain_caption(self, model: int) -> Caption:
        state = self._training.states[model]
        before = self._training.states[max(model - 1, 0)]
        gain = state.log_likelihood - before.log_likelihood
        if model == 0:
            template = mark("{what} ln L is {log}.")
        elif is_still(state.log_likelihood, gain):
            template = mark("{what} ln L stays at {log}.")
        elif gain > 0:
            template = mark("{what} ln L is {log}, up by {gain}.")
        else:
            template = mark("{what} ln L is {log}, down by {gain}.")
        place = self._settings.place(model)
        what = Caption(
            _CAPTIONS[place.move],
            grammar=model,
            number=place.offset,
            symbols=state.digest.layout.symbols,
            undone=before.digest.layout.symbols - state.digest.layout.symbols,
            splits=before.digest.layout.symbols // 2,
        )
        return Caption(template, what=what, log=log_text(state.log_likelihood), gain=Decimal(abs(gain)))

    def _score_ref(self, rounds: int) -> Ref:
        return Ref(F1(rounds), Decimal(self._scores[rounds]))

    def _score_after(self, rounds: int) -> float | None:
        return self._scores[rounds] if rounds < len(self._scores) else None

    def has_update(self, model: int) -> bool:
        """Even the first grammar has one: it is counted from the trees."""
        return True

    def update(self, model: int) -> Run:
        return self._library.update(model)

    def update_title(self, model: int) -> str:
        return translate(_NESTED_TITLES[self._settings.move(model)])

    def explain(self, quantity: Quantity) -> Run | None:
        symbol = quantity.symbol
        key = quantity.key
        if symbol == F1:
            rounds = int(quantity.arguments[0]) if quantity.arguments else len(self._evaluations)
            return self._evaluations[rounds] if rounds < len(self._evaluations) else None
        if isinstance(key, SideKey):
            return shares_run(self, self._library, key) if key.grammar < len(self) else None
        if symbol in (TREE, SIZE) and isinstance(key, int):
            model = int(quantity.index[0])
            if model >= len(self):
                return None
            return self._tree_run(model, key) if symbol == TREE else self._subsymbols_run(model, key)
        return super().explain(quantity) or self._library.explain(quantity)

    def _tree_run(self, model: int, tree: int) -> Run | None:
        return self._library.tree_run(model, tree) if tree < len(self._training.trees) else None

    def _subsymbols_run(self, model: int, category: int) -> Run | None:
        """The subsymbols of a category, counted by their names."""
        categories = self._training.skeleton.categories
        if category >= len(categories):
            return None
        grammar = self._library.model(model)
        names = [grammar.layout.name(category, row) for row in range(grammar.layout.sizes[category])]
        size = size_ref(grammar, category)
        caption = Caption(mark("The subsymbols of {category}."), category=categories[category])
        step = Step(size.quantity, size.value, ones(names), caption=caption, line="merge")
        return Aside(self, tr("Subsymbols"), [step])

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol == TREE and isinstance(quantity.key, int):
            return root_inside(self._library, quantity.key)
        return F1() if quantity.symbol == F1 else quantity

    def traces(self, quantity: Quantity) -> bool:
        return quantity.symbol == CATEGORY

    def tables(self, index: int) -> Sequence[Table]:
        return (self._library.model(index).table,)

    @property
    def scenes(self) -> Sequence[Scene]:
        return list(self._pictures.scenes.values())

    def model_keys(self, model: int) -> Edits:
        return {"kind": "pcfg", **self._keys, "refined": saved.text_of(self._library.model(model).grammar)}

    def model_title(self, model: int) -> str:
        return tr("Split and merge, grammar {number}", number=model)

    @property
    def _finished_rounds(self) -> int:
        return (len(self) - 1) // self._settings.round_length

    def result(self) -> dict[str, Any]:
        first = self._training.states[0]
        unsplit = {
            "symbols": first.digest.layout.symbols,
            "log_likelihood": first.log_likelihood,
            "f1": self._score_after(0),
        }
        rounds = [self._round_json(round_) for round_ in range(1, self._finished_rounds + 1)]
        return {"unsplit": unsplit, "rounds": rounds}

    def _round_json(self, round_: int) -> dict[str, Any]:
        split = self._settings.end_of(round_ - 1) + 1
        end = self._settings.end_of(round_)
        merge = end - 1
        layout = self._training.states[end].digest.layout
        prices = Prices(self._training, merge)
        return {
            "symbols": layout.symbols,
            "log_likelihood": list(self.curve.log_likelihood[split:merge]),
            "losses": dict(zip(prices.names, prices.losses.tolist(), strict=True)),
            "merged": prices.names[: prices.cut],
            "subsymbols": dict(zip(layout.skeleton.categories, layout.sizes[:-1].tolist(), strict=True)),
            "f1": self._score_after(round_),
        }

    def summary(self) -> Summary:
        rules = self._printed_rules()
        if not rules:
            return [self._printed_rounds()]
        return [self._printed_rounds(), Caption(mark("The likeliest rules of the first subsymbols:")), rules]

    def _printed_rounds(self) -> Cells:
        rows = [[tr("round"), tr("symbols"), "ln L", tr("F₁ on dev") if self._scores else ""]]
        for round_ in range(self._finished_rounds + 1):
            state = self._training.states[self._settings.end_of(round_)]
            log = decimal_text(Decimal(state.log_likelihood), 9)
            score = self._score_after(round_)
            share = "" if score is None else percent_text(score, 2)
            rows.append([str(round_), str(state.digest.layout.symbols), log, share])
        return rows

    def _printed_rules(self) -> Cells:
        """A row for each subsymbol of the categories that are split, with the right sides of its likeliest rules."""
        model = self._library.model(len(self) - 1)
        subsymbols = [subsymbol for subsymbol in model.subsymbols if model.layout.sizes[subsymbol.category] > 1]
        rows = []
        for subsymbol in subsymbols[:_PRINTED_SUBSYMBOLS]:
            row: list[str | Decimal] = [model.layout.name(*subsymbol)]
            for ref in model.likeliest(*subsymbol)[:_PRINTED_RULES]:
                _, _, right_side = shown(ref.quantity.arguments[0]).split(" ", 2)
                row += [right_side, ref.number]
            rows.append(row)
        return rows
