"""A split and a merge as runs. Each relates a rule of the coarser grammar to several of the finer one."""

from collections.abc import Sequence
from functools import cache, cached_property, lru_cache, partial

import numpy as np

from algorithms.language import mark, tr
from algorithms.split_merge.engine.operations import Split
from algorithms.split_merge.model import Cell, Library
from algorithms.split_merge.resizing import NODE_LOSS, NodeLossKey, merged_name
from algorithms.split_merge.scenes.moves import loss_columns, losses_scene, merge_fan, split_fan
from algorithms.split_merge.scenes.subsymbols import FanScene
from algorithms.split_merge.split_merge import Merging, Splitting
from algorithms.split_merge.update_run import DIVIDING, UpdatePhases, UpdateRun
from algorithms.steps.captions import Caption
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Run, Scene, Step

_WITH_NOISE = mark("{old} becomes {size} rules. Each gets an even share of its count, give or take some noise.")
_WITHOUT_NOISE = mark("{old} becomes {size} rules. Without noise, all get exactly the same count.")


class SplitRun(UpdateRun):
    """The counts are spread old rule by old rule. The old rules are numbered through all categories."""

    pseudocode = Pseudocode(
        halve=mark("give every symbol but the root two halves"),
        rules=mark("for each rule, and each of its n new rules:"),
        noise=mark("  draw a small ε; the n of them add up to 0"),
        count=mark("  f(new) = f(old) / n · (1 + ε)"),
        **DIVIDING,
    )

    def __init__(self, library: Library, number: int) -> None:
        splitting = Splitting(library, number)
        shared = UpdatePhases(splitting, self._describe_count)
        self._spread = splitting.spread
        old = splitting.old.layout
        self._old_widths = old.widths.tolist()
        self._first_numbers = np.cumsum([0, *old.sizes[:-1] * old.widths])
        """The number of each category's first old rule."""
        sizes = np.concatenate([self._spread.sizes(category) for category in range(len(old.paths))]).tolist()
        old_rules = for_each(
            range(len(sizes)),
            lambda old_rule: shared.steps.count.over(self._new_rules(old_rule)),
            turn_of=self._old_number_of,
            sizes=sizes,
        )
        self._spreading = phase(tr("spread the counts"), old_rules)
        super().__init__(tr("Split"), shared, self._spreading, shared.totals, shared.probabilities)

    def _new_rules(self, old_number: int) -> list[Cell]:
        category = int(self._first_numbers.searchsorted(old_number, "right")) - 1
        row, column = divmod(old_number - int(self._first_numbers[category]), self._old_widths[category])
        return self._spread.parts(Cell(category, row, column))

    def _old_number_of(self, quantity: Quantity) -> int | None:
        rule = self.update.event_of(quantity)
        if rule is None:
            return None
        category, row, column = self._spread.whole(rule)
        return int(self._first_numbers[category] + row * self._old_widths[category] + column)

    def _describe_count(self, step: Step, rule: Cell) -> Caption:
        template = _WITH_NOISE if self.update.library.training.settings.noise else _WITHOUT_NOISE
        old_rule = self._spread.whole(rule)
        return Caption(template, old=shown(self.update.old.text(old_rule)), size=len(self._spread.parts(old_rule)))

    def rule_at(self, index: int) -> Cell:
        place = self.place(index)
        if place.phase is self._spreading:
            return self._new_rules(place.group)[place.offset]
        return super().rule_at(index)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        fan = lru_cache(maxsize=2)(partial(split_fan, self._spread))
        return FanScene(lambda index, _: fan(self._spread.whole(self.rule_at(index)))), self.tables_scene

    def scene_at(self, index: int) -> Scene:
        fan, tables = self.scenes
        return fan if self.place(index).phase is self._spreading else tables


class MergeRun(UpdateRun):
    """The losses of the newest splits, and the grammar that is left when the cheapest of them are undone."""

    pseudocode = Pseudocode(
        splits=mark("for each of the newest splits:"),
        loss=mark("  loss = Σ over its nodes of what merging costs there"),
        undo=mark("undo the splits with the smallest loss"),
        count=mark("f(rule) = Σ f of the rules that fall together"),
        **DIVIDING,
    )

    def __init__(self, library: Library, number: int) -> None:
        merging = Merging(library, number)
        shared = UpdatePhases(merging, self._describe_count)
        self._merge = merging.merge
        self._prices = merging.merge.prices
        loss = Steps(merging.loss, self._describe_loss)
        undone = self._prices.splits[: self._prices.cut]
        kept = self._prices.splits[self._prices.cut :]
        self._pricing = phase(tr("losses"), loss.over(undone), loss.over(kept))
        super().__init__(tr("Merge"), shared, self._pricing, shared.counts, shared.totals, shared.probabilities)

    def _describe_loss(self, step: Step, split: Split) -> Caption:
        prices = self._prices
        place = prices.places[split]
        if place < prices.cut:
            template = mark("Telling {first} from {second} gains too little, so they become {both} again.")
        else:
            template = mark("Merging {first} and {second} would cost too much, so they stay apart.")
        first = self.update.old.layout.name(split.category, split.first)
        second = self.update.old.layout.name(split.category, split.first + 1)
        verdict = Caption(template, first=first, second=second, both=prices.names[place])
        return Caption.joined(verdict, prices.tie if prices.is_tied_at_cut(place) else None)

    def _describe_count(self, step: Step, rule: Cell) -> Caption:
        if len(self._merge.parts(rule)) > 1:
            template = mark("{rule} gets the counts of the rules that fall together in it.")
        else:
            template = mark("No symbol of {rule} is merged, so it keeps its count.")
        return Caption(template, rule=shown(self.update.new.text(rule)))

    def explain(self, quantity: Quantity) -> Run | None:
        key = quantity.key
        if isinstance(key, NodeLossKey):
            return self.update.library.tree_run(self.update.number - 1, key.tree, key.split)
        return super().explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        key = quantity.key
        if isinstance(key, NodeLossKey):
            return merged_name(NODE_LOSS, self.update.old.layout, key.split, key.item)
        return quantity

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        columns = cache(partial(loss_columns, self._prices))
        fan = lru_cache(maxsize=2)(partial(merge_fan, self._merge))
        return losses_scene(lambda _: columns()), FanScene(lambda index, _: fan(self.rule_at(index))), self.tables_scene

    def scene_at(self, index: int) -> Scene:
        losses, fan, tables = self.scenes
        return {self._pricing: losses, self.shared.counts: fan}.get(self.place(index).phase, tables)
