"""Split and merge as a run: a step for each grammar, which opens into the move that made it."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from algorithms.display.formats import decimal_text, percent_text
from algorithms.language import mark, tr, translate
from algorithms.learning.curves import LIKELIHOOD, is_still
from algorithms.pcfg.evaluation.evaluation import F1, EvaluationRun
from algorithms.split_merge import saved
from algorithms.split_merge.iteration import TREE, root_inside, tree_ref, tree_term
from algorithms.split_merge.library import TrainingLibrary
from algorithms.split_merge.scenes import CATEGORY, SIZE, Pictures, size_ref
from algorithms.split_merge.split_merge import Prices
from algorithms.split_merge.training import Move
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Operator, Over, Ref, ones
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Table
from algorithms.steps.values import from_log

NO_NOISE = mark(
    "With noise 0, the two halves of a symbol are exactly alike. EM gives them the same counts, so they stay alike, "
    "and nothing is ever learnt."
)
_MOVE = Symbol("move", "")
_PRINTED_SUBSYMBOLS = 60
_WORDING = {
    Move.START: (mark("The binarised trees have {symbols} symbols."), mark("the counts")),
    Move.SPLIT: (mark("Every symbol but the root is split in two, which makes {symbols}."), mark("the split")),
    Move.EM: (mark("Grammar {grammar} comes from iteration {number} of EM."), mark("the iteration")),
    Move.MERGE: (
        mark("The cheapest {undone} of {splits} splits are undone, which leaves {symbols} symbols."),
        mark("the losses"),
    ),
    Move.SMOOTH: (mark("Smoothing ends the round."), mark("the smoothing")),
}


class SplitMergeRun(Run):
    pseudocode = (
        mark("binarise the trees, and count their rules"),
        mark("for each round:"),
        mark("  split every symbol in two, with a little noise"),
        mark("  repeat: EM over the subsymbols of each tree"),
        mark("  undo the splits that gain least"),
        mark("  smooth each subsymbol towards its siblings"),
    )
    slow, has_models, exact, most_watched = True, True, False, 1

    def __init__(
        self,
        library: TrainingLibrary,
        count: int,
        evaluations: Sequence[EvaluationRun],
        category: str | None,
        keys: Edits,
    ) -> None:
        """Of the first `count` grammars. `keys` go with a grammar that is saved."""
        self.title, self._library, self._training = tr("Split and merge"), library, library.training
        self._settings, self._evaluations, self._keys = library.training.settings, evaluations, keys
        self._scores = [each.score(F1) for each in evaluations]
        self._pictures, phases = Pictures(library, count, self._scores, category), []
        for before in range(0, count - 1, self._settings.end_of(1)):
            sizes, left = [], count - 1 - before
            for size in (1, self._settings.iterations, 1, 1):
                sizes += [min(size, left)] if size and left > 0 else []
                left -= size
            title = tr("round {number}", number=self._settings.place(before + 1)[0])
            phases.append(Phase(title, sizes, partial(self._in_round, before + 1, sizes)))
        super().__init__(Phase(tr("start"), [1], lambda *_: self._step(0)), *phases)

    def prepare(self, index: int) -> None:
        _ = self.tables(index)
        if run := self._pictures.split_run(index):
            _ = run.old.grammar, run.new.grammar

    def _in_round(self, first: int, sizes: Sequence[int], group: int, offset: int) -> Step:
        return self._step(first + sum(sizes[:group]) + offset)

    def _step(self, number: int) -> Step:
        library, state, move = self._library, self._training.states[number], self._settings.place(number)[2]
        terms = Lazy(len(state.tree_logs), lambda tree: tree_term(library, tree, tree_ref(library, number, tree)))
        over = Over(Operator.PRODUCT, "T", Ref(TREE("T", index=[str(number)])), terms, state.tree_logs)
        line, nested_title = move.value + (number > 0), translate(_WORDING[move][1])
        quantity, value = LIKELIHOOD(index=[str(number)]), from_log(state.log_likelihood)
        return Step(quantity, value, over, self._caption(number), line, opens=_MOVE(number), nested_title=nested_title)

    def _caption(self, number: int) -> Caption:
        (round_, offset, move), states = self._settings.place(number), self._training.states
        log, symbols = states[number].log_likelihood, states[number].digest.layout.symbols
        gain, before = log - states[max(number - 1, 0)].log_likelihood, states[max(number - 1, 0)].digest.layout.symbols
        sizes = {"symbols": symbols, "undone": before - symbols, "splits": before // 2}
        what = Caption(_WORDING[move][0], grammar=number, number=offset, **sizes)
        template = (
            mark("{what} ln L is {log}, up by {gain}.") if gain > 0 else mark("{what} ln L is {log}, down by {gain}.")
        )
        if is_still(log, gain):
            template = mark("{what} ln L stays at {log}.") if number else mark("{what} ln L is {log}.")
        caption = Caption(template, what=what, log=decimal_text(Decimal(round(log, 13)), 6), gain=Decimal(abs(gain)))
        if move is Move.EM and not self._settings.noise:
            return Caption.joined(caption, Caption(NO_NOISE))
        if move is Move.MERGE:
            return Caption.joined(caption, Prices(self._library, number).tie)
        if number == self._settings.end_of(round_) and round_ < len(self._scores):
            score = Ref(F1(round_), Decimal(self._scores[round_]))
            return Caption(mark("{first} F₁ on dev is {score}."), first=caption, score=score)
        return caption

    def find(self, quantity: Quantity) -> int | None:
        own = quantity.symbol == LIKELIHOOD and int(quantity.index[0]) < len(self)
        return int(quantity.index[0]) if own else None

    def explain(self, quantity: Quantity) -> Run | None:
        symbol, key = quantity.symbol, quantity.key
        if symbol in (_MOVE, F1):
            runs = self._evaluations if symbol == F1 else Lazy(len(self), self._library.update)
            return runs[number] if quantity.arguments and (number := int(quantity.arguments[0])) < len(runs) else None
        if symbol not in (TREE, SIZE) or not isinstance(key, int):
            return self._library.explain(quantity)
        known = self._training.trees if symbol == TREE else self._training.skeleton.categories
        if (number := int(quantity.index[0])) >= len(self) or key >= len(known):
            return None
        if symbol == TREE:
            return self._library.tree_run(number, key)
        model = self._library.model(number)
        names, ref = [model.layout.name(key, row) for row in range(model.layout.sizes[key])], size_ref(model, key)
        caption = Caption(mark("The subsymbols of {category}."), category=str(quantity.arguments[0]))
        return Aside(self, tr("Subsymbols"), [Step(ref.quantity, ref.value, ones(names), caption, 4)])

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol == TREE and isinstance(quantity.key, int):
            return root_inside(self._library, quantity.key)
        return F1() if quantity.symbol == F1 else quantity

    def listed_before(self, index: int) -> tuple[Run | None, int]:
        return self._library.update(index), index

    def traces(self, quantity: Quantity) -> bool:
        return quantity.symbol == CATEGORY

    def tables(self, index: int) -> Sequence[Table]:
        return (self._library.model(index).table,)

    @property
    def scenes(self) -> Sequence[Scene]:
        return list(self._pictures.scenes.values())

    def scene_at(self, index: int) -> Scene:
        return self._pictures.scenes[
            {Move.SPLIT: "fan", Move.MERGE: "losses"}.get(self._settings.place(index)[2], "family")
        ]

    def problem_at(self, index: int) -> Edits:
        title = tr("Split and merge, grammar {number}", number=index)
        return {
            "kind": "pcfg",
            "title": title,
            **self._keys,
            "refined": saved.text_of(self._library.model(index).grammar),
        }

    def _rounds(self) -> list[dict[str, Any]]:
        states, found = self._training.states, []
        for round_, end in enumerate(range(size := self._settings.end_of(1), len(self), size), 1):
            layout, prices = states[end].digest.layout, Prices(self._library, end - 1)
            found.append(
                {
                    "symbols": layout.symbols,
                    "log_likelihood": [state.log_likelihood for state in states[end - size + 1 : end - 1]],
                    "losses": dict(zip(prices.names, prices.losses.tolist(), strict=True)),
                    "merged": prices.names[: prices.cut],
                    "subsymbols": dict(zip(layout.skeleton.categories, layout.sizes[:-1].tolist(), strict=True)),
                    "f1": self._scores[round_] if round_ < len(self._scores) else None,
                }
            )
        return found

    def result(self) -> dict[str, Any]:
        first = self._training.states[0]
        unsplit = {"symbols": first.digest.layout.symbols, "log_likelihood": first.log_likelihood}
        return {"unsplit": unsplit | {"f1": self._scores[0] if self._scores else None}, "rounds": self._rounds()}

    def summary(self) -> Summary:
        rows: list[list[str | Decimal]] = [
            [tr("round"), tr("symbols"), "ln L", tr("F₁ on dev") if self._scores else ""]
        ]
        for round_, number in enumerate(range(0, len(self), self._settings.end_of(1))):
            state, score = self._training.states[number], "".join(percent_text(x, 2) for x in self._scores[round_:][:1])
            rows.append(
                [str(round_), str(state.digest.layout.symbols), decimal_text(Decimal(state.log_likelihood), 9), score]
            )
        model, lines = self._library.model(len(self) - 1), list[list[str | Decimal]]()
        for category, paths in enumerate(model.layout.paths):
            for row in range(len(paths) * (len(paths) > 1)):
                best = [
                    (shown(ref.quantity.arguments[0]).split(" ", 2)[2], ref.number)
                    for ref in model.likeliest(category, row)[:3]
                ]
                lines.append([model.layout.name(category, row), *(cell for pair in best for cell in pair)])
        heading = Caption(mark("The likeliest rules of the first subsymbols:"))
        return [rows, heading, lines[:_PRINTED_SUBSYMBOLS]] if lines else [rows]
