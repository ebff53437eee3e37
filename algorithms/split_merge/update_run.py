"""What every move of split and merge has as a run, and the runs of its start and of its smoothing."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from algorithms.language import mark, tr
from algorithms.learning.reestimation import ReestimationSteps
from algorithms.pcfg.em.em_run import describe_total, unchanged_caption
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.split_merge.model import Cell, Library, Subsymbol
from algorithms.split_merge.scenes.moves import Grid, counts_and_probabilities, rule_tables
from algorithms.split_merge.updates import Counting, Smoothing, Update
from algorithms.steps.captions import Caption
from algorithms.steps.loops import Block, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Phase, Place, Run, Scene, Step
from algorithms.steps.tables import Table

DIVIDING = {"total": mark("f(A/x) = Σ f(A/x → …)"), "probability": mark("p(A/x → …) = f(A/x → …) / f(A/x)")}
"""The lines that the pseudocode of most moves ends with."""
Describe = Callable[[Step, Cell], Caption | Step]


class UpdatePhases:
    """The phases of the new grammar's counts, totals and probabilities."""

    def __init__(self, update: Update, describe_count: Describe, describe_probability: Describe | None = None) -> None:
        self.update = update
        self.steps = ReestimationSteps(
            update, describe_count, describe_total, describe_probability or self._describe_share
        )
        categories = range(len(update.new.layout.paths))
        sizes = [len(paths) for paths in update.new.layout.paths]
        self.counts = phase(tr("counts"), self.steps.counts())
        self.totals = phase(tr("totals"), for_each(categories, self._totals_of, turn_of=self._category_of, sizes=sizes))
        self.probabilities = phase(tr("probabilities"), self.steps.probabilities())

    def _totals_of(self, category: int) -> Block:
        rows = range(self.update.new.layout.sizes[category])
        return self.steps.total.over([Subsymbol(category, row) for row in rows])

    def _category_of(self, quantity: Quantity) -> int | None:
        return quantity.key.category if isinstance(quantity.key, Subsymbol) else None

    def _describe_share(self, step: Step, rule: Cell) -> Caption:
        model = self.update.new
        left = model.layout.name(*rule.left)
        if model.digest.totals[rule.category][rule.row] == 0:
            return unchanged_caption(left)
        template = mark("The share of {rule} among the rules of {category}.")
        return Caption(template, rule=shown(model.text(rule)), category=left)

    def rule_at(self, place: Place) -> Cell:
        """The rule that a step is about, or the nearest."""
        if place.phase is self.totals:
            return Cell(place.group, place.offset, 0)
        if place.phase in (self.counts, self.probabilities):
            return Cell(*self.update.givens[place.group], place.offset)
        return Cell(0, 0, 0)

    def load(self) -> None:
        """Have both grammars at hand. They may have to be computed again, which is slow."""
        _ = self.update.old.grammar
        _ = self.update.new.grammar
        _ = self.update.old.table


class UpdateRun(Run):
    """A move as a run. The grammar before it stays in view as the model."""

    slow = True
    exact = False

    def __init__(self, title: str, shared: UpdatePhases, *phases: Phase) -> None:
        """`phases` are all those of the run, in their order."""
        self.title = title
        self.shared = shared
        self.update = shared.update
        super().__init__(*phases)

    def prepare(self, index: int) -> None:
        self.shared.load()
        _ = self[index]

    def explain(self, quantity: Quantity) -> Run | None:
        return self.update.library.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return (self.update.old.table,)

    def rule_at(self, index: int) -> Cell:
        return self.shared.rule_at(self.place(index))

    def grids_at(self, index: int) -> tuple[Grid, Grid]:
        """What the two tables of the picture show at a step."""
        return counts_and_probabilities(self.update.new)

    @cached_property
    def tables_scene(self) -> Scene:
        return rule_tables(self.rule_at, self.grids_at)

    @property
    def scenes(self) -> Sequence[Scene]:
        return (self.tables_scene,)


class StartRun(UpdateRun):
    """The grammar that is counted from the trees, before any split."""

    pseudocode = Pseudocode(
        count=mark("count the rules of the binarised trees"),
        rare=mark("  rare words count as their class"),
        **DIVIDING,
    )

    def __init__(self, library: Library, number: int) -> None:
        self._counting = Counting(library, number)
        shared = UpdatePhases(self._counting, self._describe_count)
        super().__init__(tr("The unsplit grammar"), shared, shared.counts, shared.totals, shared.probabilities)

    def _describe_count(self, step: Step, rule: Cell) -> Caption | Step:
        text = shown(self.update.new.text(rule))
        if self._counting.is_class(rule):
            caption = Caption(mark("{rule} stands for the rare words of one shape and ending."), rule=text)
            return replace(step, caption=caption, line="rare")
        return Caption(mark("How often the trees have {rule}."), rule=text)


class SmoothRun(UpdateRun):
    """The smoothing that ends a round."""

    pseudocode = Pseudocode(
        rules=mark("for each rule of each subsymbol A/x:"),
        weight=mark("  λ = the smoothing for words, or that for rules"),
        probability=mark("  p = (1 − λ) · p + λ · its mean over all x"),
        count=mark("  f = p · f(A/x), for the next split"),
    )

    def __init__(self, library: Library, number: int) -> None:
        shared = UpdatePhases(Smoothing(library, number), self._describe_count, self._describe_probability)
        super().__init__(tr("Smoothing"), shared, shared.probabilities, shared.counts)

    def _describe_probability(self, step: Step, rule: Cell) -> Caption:
        if self.update.new.layout.sizes[rule.category] == 1:
            template = mark("{rule} stays as it is: its category is not split.")
        else:
            template = mark("{rule} moves a little towards the mean of all subsymbols, so none is too sure of itself.")
        return Caption(template, rule=shown(self.update.new.text(rule)))

    def _describe_count(self, step: Step, rule: Cell) -> Caption:
        return Caption(mark("The count that goes with the smoothed {rule}."), rule=shown(self.update.new.text(rule)))

    def grids_at(self, index: int) -> tuple[Grid, Grid]:
        smoothed = Grid(tr("Smoothed"), self.update.new, RULE)
        if self.place(index).phase is self.shared.probabilities:
            return Grid(tr("Before"), self.update.old, RULE), smoothed
        return Grid(tr("Counts"), self.update.new, COUNT), smoothed
