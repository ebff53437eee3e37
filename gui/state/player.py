"""Where the user is in a run, and in the runs nested in it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import Protocol, runtime_checkable

from PySide6.QtCore import QObject, QTimer, Signal

from algorithms.steps.expressions import leaves
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Level, Run, Step
from gui.state.worker import Worker

SPEEDS = (0.5, 1.0, 2.0, 4.0, 16.0, 64.0)
_MILLISECONDS_PER_STEP = 1000
_RUSH_MILLISECONDS = 40
_MOST_REFS_SEARCHED = 300


@runtime_checkable
class Skippable(Protocol):
    """A run that knows which of its steps matter, such as Viterbi on a large model."""

    @property
    def has_minor_steps(self) -> bool:
        """Whether there is enough to skip."""

    def nearest_major_step(self, index: int, direction: int) -> int:
        """The first step that matters after this one (1) or before it (−1)."""


def _renewed(quantity: Quantity | None, level: Level) -> Quantity | None:
    """The quantity of the same name in a new run, or None if it is gone.

    The old object cannot be used, because its `key` points into the old run's arrays.
    """
    if quantity is None or quantity.key is None:
        return quantity
    step = level.run[level.index]
    if step.opens == quantity:
        return step.opens
    for ref in islice(leaves(step.expression), _MOST_REFS_SEARCHED):
        if ref.quantity == quantity:
            return ref.quantity
    for table in level.run.tables(level.index):
        place = table.locate(quantity)
        if place and table.cell(*place).quantity == quantity:
            return table.cell(*place).quantity
    return None


def _same_step_in(run: Run, old: Level, opened_for: Quantity | None) -> Level:
    """The step of a new run that computes the same quantity as the old level, or else has the same index."""
    index = None if old.run.slow else run.find(old.run[old.index].quantity)
    return Level(run, 0, opened_for).at(old.index if index is None else index)


def _nested_run(run: Run, quantity: Quantity) -> Run | None:
    """The run that explains a quantity, unless it has no step to show, as for a count that is 0."""
    nested = run.explain(quantity)
    return nested if nested is not None and len(nested) > 0 else None


class Player(QObject):
    """Moves through the steps of a run, into its nested runs and out again, and plays them on a timer."""

    moved = Signal()
    """Another step is shown, perhaps of another run."""
    advanced = Signal()
    """This follows `moved` if the move was one step forward or a jump to a bookmark."""
    paused_or_resumed = Signal()
    skipping_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.levels: Sequence[Level] = ()
        """The current step of each open run, from the outermost inwards. It is empty while there is no run."""
        self._goal: Sequence[Level] = ()
        """Where the user is going. It is ahead of `levels` while a slow step is being prepared."""
        self._jump_target: Sequence[Level] = ()
        self._step_at = lru_cache(maxsize=1)(lambda run, index: run[index])
        self.locked = False
        """During practice the player is locked: it ignores the user's moves, and follows only `show` and `load`."""
        self.skips = False
        """Whether stepping and playing pass over the steps that do not matter, in a run that has such."""
        self.preparer = Worker(self)
        """It computes the steps of a slow run off the window's thread."""
        self.preparer.finished.connect(self._arrive)
        self.preparer.failed.connect(lambda _: self._arrive(self.levels))
        self._timer = QTimer(self, interval=_MILLISECONDS_PER_STEP)
        self._timer.timeout.connect(self._tick)
        self._rush = QTimer(self, singleShot=True, interval=_RUSH_MILLISECONDS)
        self._rush_end = 0
        self._rush.timeout.connect(self._continue_rush)

    @property
    def run(self) -> Run:
        return self.levels[-1].run

    @property
    def index(self) -> int:
        return self.levels[-1].index

    @property
    def step(self) -> Step:
        step: Step = self._step_at(self.run, self.index)
        return step

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    @property
    def hurries(self) -> bool:
        """Whether steps follow each other too fast to be watched one by one."""
        return self._rush.isActive() or (self.playing and self._timer.interval() < _MILLISECONDS_PER_STEP / 2)

    def _go_unless_locked(self, *goal: Level) -> None:
        if not self.locked:
            self._go_to(goal)

    def jump(self, levels: Sequence[Level]) -> None:
        """Go straight to a step, and animate it as if it were the next one."""
        self.pause()
        self._jump_target = levels
        self._go_unless_locked(*levels)

    def show(self, levels: Sequence[Level]) -> None:
        """Show a step at once, even while the player is locked."""
        self.pause()
        self.preparer.abandon()
        self._arrive(levels)

    def _go_to(self, goal: Sequence[Level]) -> None:
        """Show a step. If its run is slow, the step is first prepared on the worker's thread."""
        self._goal = goal
        self._rush.stop()
        if not any(level.run.slow for level in goal):
            self.preparer.abandon()
            self._arrive(goal)
            return

        def prepare() -> Sequence[Level]:
            for level in goal:
                level.run.prepare(level.index)
            return goal

        self.preparer.start(prepare)

    def _arrive(self, levels: Sequence[Level]) -> None:
        is_advance = self._is_next_step(levels)
        self.levels = levels
        self._goal = levels
        self.moved.emit()
        is_jump = list(levels) == list(self._jump_target)
        self._jump_target = ()
        if levels and (is_advance or is_jump):
            self.advanced.emit()

    def _is_next_step(self, levels: Sequence[Level]) -> bool:
        if not self.levels:
            return False
        *outer, innermost = self.levels
        following = self._neighbour(innermost.run, innermost.index, 1)
        return following > innermost.index and list(levels) == [*outer, replace(innermost, index=following)]

    def load(self, run: Run | None, index: int = 0) -> None:
        """Start on a new run at this step, or on no run."""
        self.pause()
        self._go_to([] if run is None else [Level(run).at(index)])

    def replace_run(self, run: Run, is_same_problem: bool) -> None:
        """Swap in a run that was computed again, or further. The user stays at the same quantity, nested as deeply."""
        goal: list[Level] = []
        # A LookupError means that an edit has removed a symbol which the quantity names. The outer levels are kept.
        with suppress(LookupError):
            if self._goal:
                goal.append(_same_step_in(run, self._goal[0], self._goal[0].opened_for))
            for old in self._goal[1:]:
                outer = goal[-1]
                opened_for = old.opened_for
                if not is_same_problem:
                    opened_for = _renewed(opened_for, outer)
                if opened_for is None:
                    break
                nested_run = _nested_run(outer.run, opened_for)
                if nested_run is None:
                    break
                goal.append(_same_step_in(nested_run, old, opened_for))
        self._go_to(goal or [Level(run)])

    def _move(self, new_index: Callable[[Run, int], int]) -> None:
        """Move within the innermost run. `new_index` is given that run and the present index."""
        if not self._goal:
            return
        *outer, level = self._goal
        moved = level.at(new_index(level.run, level.index))
        if moved != level:
            self._go_unless_locked(*outer, moved)

    def go(self, index: int) -> None:
        self._move(lambda run, _: index)

    @property
    def can_skip(self) -> bool:
        """Whether `skips` makes a difference in the innermost run."""
        return bool(self.levels) and isinstance(self.run, Skippable) and self.run.has_minor_steps

    def set_skipping(self, skips: bool) -> None:
        self.skips = skips
        self.skipping_changed.emit()

    def _neighbour(self, run: Run, index: int, direction: int) -> int:
        """The step that one press leads to, forwards (1) or backwards (−1)."""
        if self.skips and isinstance(run, Skippable) and run.has_minor_steps:
            return run.nearest_major_step(index, direction)
        return index + direction

    def forward(self) -> None:
        self._move(lambda run, index: self._neighbour(run, index, 1))

    def back(self) -> None:
        self._move(lambda run, index: self._neighbour(run, index, -1))

    def next_group(self) -> None:
        self._move(Run.next_group)

    def previous_group(self) -> None:
        self._move(Run.previous_group)

    def first(self) -> None:
        self.go(0)

    def last(self) -> None:
        self._move(lambda run, _: len(run))

    def follow(self, quantity: Quantity) -> bool:
        """Go to the step that computes a quantity, in this run, an outer one or a nested one.

        Returns whether there is such a step.
        """
        for depth, level in reversed(list(enumerate(self.levels))):
            if (index := level.run.find(quantity)) is not None:
                self.pause()
                self._go_unless_locked(*self.levels[:depth], level.at(index))
                return True
        return self.open(quantity)

    @property
    def opens(self) -> Quantity | None:
        """The quantity whose nested run the current step can open, unless the player is in that run already."""
        opens = self.step.opens if self.levels and not self.locked else None
        return None if opens is None or opens == self.levels[-1].opened_for else opens

    def open(self, quantity: Quantity | None = None) -> bool:
        """Enter the nested run of a quantity, or else of the current step. Returns whether there is one."""
        if quantity is None:
            quantity = self.opens
            if quantity is None:
                return False
            if self.run.slow:
                self._open_slowly(quantity)
                return True
        for depth, level in reversed(list(enumerate(self.levels))):
            inner = _nested_run(level.run, quantity)
            if inner is not None:
                self.pause()
                index = inner.find(level.run.inner_name(quantity)) or 0
                self._go_unless_locked(*self.levels[: depth + 1], Level(inner, index, quantity))
                return True
        return False

    def _open_slowly(self, opens: Quantity) -> None:
        """Open a nested run on the worker's thread, since making it may mean parsing a long sentence."""
        levels = self.levels
        run = self.run

        def prepare() -> Sequence[Level]:
            inner = _nested_run(run, opens)
            if inner is None:
                return levels
            index = inner.find(run.inner_name(opens)) or 0
            inner.prepare(index)
            return *levels, Level(inner, index, opens)

        self.pause()
        self.preparer.start(prepare)

    def leave(self) -> None:
        """Go back from a nested run to the run around it."""
        if len(self._goal) > 1:
            self.leave_to(len(self._goal) - 2)

    def leave_to(self, depth: int) -> None:
        """Go back to an outer run. The outermost has depth 0."""
        self.pause()
        self._go_unless_locked(*self._goal[: depth + 1])

    def set_speed(self, speed: float) -> None:
        self._timer.setInterval(round(_MILLISECONDS_PER_STEP / speed))

    def pause(self) -> None:
        self._rush.stop()
        if self.playing:
            self._timer.stop()
            self.paused_or_resumed.emit()

    def toggle(self) -> None:
        """Pause, or start playing. At the last step, playing starts from the beginning."""
        if self.playing:
            self.pause()
        elif self.levels and not self.locked:
            self.go(0 if self.index == len(self.run) - 1 else self._neighbour(self.run, self.index, 1))
            self._timer.start()
            self.paused_or_resumed.emit()

    def rush_to(self, index: int) -> None:
        """Play quickly up to a step. Any other move ends that."""
        self._rush_end = index
        if self._goal and self._goal[-1].index < index:
            self._rush.start()

    def _continue_rush(self) -> None:
        self.forward()
        self.rush_to(self._rush_end)

    def _tick(self) -> None:
        if self.preparer.progress is None:
            self.forward()
        if self.index == len(self.run) - 1:
            self.pause()
