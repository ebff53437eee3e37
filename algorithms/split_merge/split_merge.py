"""A split and a merge as runs. Each relates a rule of the coarser grammar to several of the finer one."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.engines.arrays import Floats, Ints
from algorithms.language import mark, tr
from algorithms.pcfg.scenes import FanScene
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.split_merge.engine.grammar import Layout
from algorithms.split_merge.engine.operations import (
    Split,
    balanced,
    column_sources,
    newest_splits,
    node_losses,
    sources,
)
from algorithms.split_merge.engine.passes import Passes
from algorithms.split_merge.iteration import tree_name
from algorithms.split_merge.model import Cell, Model
from algorithms.split_merge.tree_run import NODE_LOSS, items_of
from algorithms.split_merge.updates import Library, Update
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Operator, Over, Ref, Term, plus, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.ties import are_tied, listed
from algorithms.steps.values import log_of

LOSS, _NOISE = Symbol("loss", mark("loss"), probability=False), Symbol("noise", "ε", Role.EMISSION, probability=False)


class Kinship:
    def __init__(self, fine: Layout, coarse: Layout) -> None:
        self.rows = sources(fine, coarse)
        self.columns = lru_cache(maxsize=None)(lambda category: column_sources(fine, coarse, self.rows, category))

    def whole(self, cell: Cell) -> Cell:
        return Cell(
            cell.category, int(self.rows[cell.category][cell.row]), int(self.columns(cell.category)[cell.column])
        )

    def parts(self, cell: Cell) -> list[Cell]:
        rows, columns = self.rows[cell.category] == cell.row, self.columns(cell.category) == cell.column
        return [Cell(cell.category, int(row), int(n)) for row in np.flatnonzero(rows) for n in np.flatnonzero(columns)]

    def sizes(self, category: int) -> Ints:
        """How many parts each rule of a category has."""
        return np.outer(np.bincount(self.rows[category]), np.bincount(self.columns(category))).ravel()


def _count_of(model: Model, cell: Cell) -> tuple[str, Ref]:
    return shown(model.text(cell)), model.count(cell)


class SplitRun(Update):
    counting = (
        mark("give every symbol but the root two halves"),
        mark("for each rule, and each of its n new rules:"),
        mark("  f(new) = f(old) / n · (1 + ε), with random ε that add up to 0"),
    )

    def __init__(self, library: Library, number: int) -> None:
        super().__init__(library, number, tr("Split"))
        self._kinship, old = Kinship(self.layout, self.old.layout), self.old.layout
        self._firsts = np.cumsum([0, *old.sizes[:-1] * old.widths])
        self._noise = lru_cache(maxsize=4)(self._noise_of)
        sizes = np.concatenate([*map(self._kinship.sizes, range(len(old.paths)))]).tolist()
        self._spreading = Phase(tr("spread the counts"), sizes, lambda *place: self.count_step(self._new_cell(*place)))
        self._begin(self._spreading, self.totals, self.ratios)

    def _old_cell(self, group: int) -> Cell:
        category = int(self._firsts.searchsorted(group, "right")) - 1
        return Cell(category, *divmod(group - int(self._firsts[category]), int(self.old.layout.widths[category])))

    def _new_cell(self, group: int, offset: int) -> Cell:
        return self._kinship.parts(self._old_cell(group))[offset]

    def _noise_of(self, category: int) -> Floats:
        shape = len(self.layout.paths[category]), int(self.layout.widths[category])
        drawn = self.library.training.settings.jitter(self.number)(category, shape)
        return balanced(drawn, self._kinship.rows[category], self._kinship.columns(category))

    def _noise_ref(self, cell: Cell) -> Ref:
        return Ref(_NOISE(self.new.text(cell), key=cell), Decimal(self._noise(cell.category)[cell[1:]]))

    def count_step(self, cell: Cell) -> Step:
        ref, whole = self.new.count(cell), self._kinship.whole(cell)
        size, old = len(self._kinship.parts(whole)), self.old.count(whole)
        expression = product(ratio(old, Constant(size)), plus(Constant(1), self._noise_ref(cell)))
        template = mark("{old} becomes {size} rules. Each gets an even share of its count, give or take some noise.")
        if not self.library.training.settings.noise:
            template = mark("{old} becomes {size} rules. Without noise, all get exactly the same count.")
        return Step(
            ref.quantity, ref.value, expression, Caption(template, old=shown(self.old.text(whole)), size=size), 2
        )

    def count_index(self, cell: Cell) -> int | None:
        whole = self._kinship.whole(cell)
        group = self._firsts[cell.category] + whole.row * self.old.layout.widths[cell.category] + whole.column
        return self.index(self._spreading, int(group), self._kinship.parts(whole).index(cell))

    def cell_at(self, index: int) -> Cell:
        phase, group, offset = self.place(index)
        return self._new_cell(group, offset) if phase is self._spreading else super().cell_at(index)

    def fan(self, whole: Cell) -> FanScene.Content:
        parts = self._kinship.parts(whole)
        many = [_count_of(self.new, cell) for cell in parts]
        return FanScene.Content(_count_of(self.old, whole), many, True, [*map(self._noise_ref, parts)])

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        fan = lru_cache(maxsize=2)(self.fan)
        return FanScene(lambda index, _: fan(self._kinship.whole(self.cell_at(index)))), self.tables_scene

    def scene_at(self, index: int) -> Scene:
        return self.scenes[index >= len(self._spreading)]


class Prices:
    """The losses of one round's splits, the smallest first."""

    def __init__(self, library: Library, number: int) -> None:
        """`number` is that of the merged grammar."""
        training, before = library.training, library.training.states[number - 1]
        assert before.losses is not None
        order, splits = np.argsort(before.losses, kind="stable"), newest_splits(before.digest.layout)
        self.losses, self.splits = before.losses[order], [splits[place] for place in order]
        self.names = [before.digest.layout.mother_name(*each) for each in self.splits]
        self.cut, self._share, self._stamp = (
            len(training.settings.undone(self.losses)),
            training.settings.merge,
            str(number),
        )

    def ref(self, place: int) -> Ref:
        return Ref(LOSS(self.names[place], index=[self._stamp], key=self.splits[place]), Decimal(self.losses[place]))

    def is_tied_at_cut(self, place: int) -> bool:
        """Whether a split on the other side of the cut has the same loss."""
        if not 0 < self.cut < len(self.losses):
            return False
        across = self.cut if place < self.cut else self.cut - 1
        return are_tied(self.losses[place], self.losses[across])

    @property
    def tie(self) -> Caption | None:
        """What a reader must know if the losses alone do not decide which splits are undone."""
        tied = [name for place, name in enumerate(self.names) if self.is_tied_at_cut(place)]
        template = mark("The losses of {names} are tied at the cut. Those that come first are merged.")
        return Caption(template, names=listed(tied)) if tied else None

    @cached_property
    def columns(self) -> Columns:
        is_undone = np.arange(len(self.losses)) < self.cut
        layers = [
            Layer(tr("merged again"), np.where(is_undone, self.losses, np.nan), self.ref, Role.TRANSITION, faint=True),
            Layer(tr("stays split"), np.where(is_undone, np.nan, self.losses), self.ref),
        ]
        cut = self.cut, tr("cut at {share}", share=percent_text(self._share))
        steep = len(self.losses) > 20 and self.losses[-1] > 100
        return Columns(tr("Loss of ln L if a split is undone"), self.names, layers, cuts=[cut], logarithmic=steep)


class MergeRun(Update):
    counting = (
        mark("for each of the newest splits:"),
        mark("  loss = Σ over its nodes of what merging costs there"),
        mark("undo the splits with the smallest loss"),
        mark("f(rule) = Σ f of the rules that fall together"),
    )

    def __init__(self, library: Library, number: int) -> None:
        super().__init__(library, number, tr("Merge"))
        self._kinship, self._prices = Kinship(self.old.layout, self.layout), Prices(library, number)
        sizes = [self._prices.cut, len(self._prices.splits) - self._prices.cut]
        self._loss_step = lru_cache(maxsize=4)(self._make_loss_step)
        self._pricing = Phase(tr("losses"), sizes, lambda group, offset: self._loss_step(group * sizes[0] + offset))
        self._begin(self._pricing, self.counts, self.totals, self.ratios)

    @cached_property
    def _passes(self) -> Passes:
        return Passes(self.library.training.batch, self.old.grammar)

    def _make_loss_step(self, place: int) -> Step:
        ref, split, batch = self._prices.ref(place), self._prices.splits[place], self._passes.batch
        nodes, losses = batch.by_category[split.category], node_losses(self._passes, split)

        def term(k: int) -> Term:
            tree = int(batch.tree_of[nodes[k]])
            own, first = batch.trees[tree], int(np.flatnonzero(batch.places == batch.roots[tree])[0])
            item = items_of(own, batch.skeleton.numbers)[int(np.flatnonzero(batch.places == nodes[k])[0]) - first]
            quantity = NODE_LOSS(
                item.start, item.end, index=[tree_name(tree) + "′" * item.twin], key=(tree, split, item)
            )
            heading = f"{tree_name(tree)}: {abridged(own.words[item.start : item.end], 6)}"
            return Term(heading, Ref(quantity, Decimal(losses[k])), heading)

        over = Over.signed_sum("", Ref(NODE_LOSS(tr("node"))), Lazy(len(nodes), term), losses)
        template = mark("Telling {first} from {second} gains too little, so they become {both} again.")
        if place >= self._prices.cut:
            template = mark("Merging {first} and {second} would cost too much, so they stay apart.")
        names = [self.old.layout.name(split.category, split.first + half) for half in (0, 1)]
        verdict = Caption(template, first=names[0], second=names[1], both=self._prices.names[place])
        tie = self._prices.tie if self._prices.is_tied_at_cut(place) else None
        return Step(ref.quantity, ref.value, over, Caption.joined(verdict, tie), 1)

    def count_step(self, cell: Cell) -> Step:
        ref, parts = self.new.count(cell), [_count_of(self.old, each) for each in self._kinship.parts(cell)]
        terms, scores = [Term(text, own, text) for text, own in parts], [log_of(own.number) for _, own in parts]
        over = Over(Operator.SUM, "", Ref(replace(parts[0][1].quantity, arguments=("…",))), terms, np.array(scores))
        template = mark("{rule} gets the counts of the rules that fall together in it.")
        template = template if len(parts) > 1 else mark("No symbol of {rule} is merged, so it keeps its count.")
        return Step(ref.quantity, ref.value, over, Caption(template, rule=shown(self.new.text(cell))), 3)

    def find(self, quantity: Quantity) -> int | None:
        if quantity.symbol == LOSS and quantity.index == self.new.stamp and quantity.key in self._prices.splits:
            return self._prices.splits.index(quantity.key)
        return super().find(quantity)

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == NODE_LOSS and isinstance(quantity.key, tuple) and isinstance(quantity.key[1], Split):
            return self.library.tree_run(self.number - 1, *quantity.key[:2])
        return super().explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol != NODE_LOSS or not isinstance(quantity.key, tuple):
            return quantity
        _, split, item = quantity.key
        return replace(quantity, index=(self.old.layout.mother_name(*split) + "′" * item.twin,), key=item)

    def _fan(self, cell: Cell) -> FanScene.Content:
        parts = [_count_of(self.old, each) for each in self._kinship.parts(cell)]
        return FanScene.Content(_count_of(self.new, cell), parts, False)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        fan = lru_cache(maxsize=2)(self._fan)
        losses = ColumnsScene("losses", mark("Losses"), lambda _: [self._prices.columns])
        return losses, FanScene(lambda index, _: fan(self.cell_at(index))), self.tables_scene

    def scene_at(self, index: int) -> Scene:
        phase = self.place(index).phase
        return self.scenes[0 if phase is self._pricing else 1 if phase is self.counts else 2]
