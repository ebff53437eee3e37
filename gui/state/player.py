"""Where the user is in a run, and in the runs nested in it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain, islice

from PySide6.QtCore import QObject, QTimer, Signal

from algorithms.steps.expressions import leaves
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Level, Run, Step
from gui.state.worker import Worker

SPEEDS = (0.5, 1.0, 2.0, 4.0, 16.0, 64.0)
_MILLISECONDS_PER_STEP, _RUSH_MILLISECONDS, _SEARCHED = 1000, 40, 300


def _renewed(quantity: Quantity | None, level: Level) -> Quantity | None:
    """A quantity's `key` is its old maker's, and may mean something else after an edit."""
    if quantity is None or quantity.key is None:
        return quantity
    step = level.run[level.index]
    cells = (table.cell(*place) for table in level.run.tables(level.index) if (place := table.locate(quantity)))
    refs = chain(islice(leaves(step.expression), _SEARCHED), cells)
    return next((each for each in chain([step.opens], (ref.quantity for ref in refs)) if each == quantity), None)


class Player(QObject):
    moved = Signal()
    """To another step, perhaps of another run."""
    advanced = Signal()
    """After `moved`, if it was to the next step."""
    paused_or_resumed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.levels: Sequence[Level] = ()
        """What is shown, from the outermost run inwards; empty while there is no run."""
        self._goal: Sequence[Level] = ()
        """Where the user is going. It is ahead of `levels` while a slow step is being prepared."""
        self._jumping: Sequence[Level] = ()
        self._step_at = lru_cache(maxsize=1)(lambda run, index: run[index])
        self.locked = False
        """In practice, only `show` and `load` move it."""
        self.preparer = Worker(self)
        self.preparer.finished.connect(self._arrive)
        self.preparer.failed.connect(lambda _: self._arrive(self.levels))
        self._timer = QTimer(self, interval=_MILLISECONDS_PER_STEP)
        self._timer.timeout.connect(self._tick)
        self._rush, self._rush_end = QTimer(self, singleShot=True, interval=_RUSH_MILLISECONDS), 0
        self._rush.timeout.connect(self._rush_on)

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

    def _head_for(self, *goal: Level) -> None:
        if not self.locked:
            self._go_to(goal)

    def jump(self, levels: Sequence[Level]) -> None:
        """It counts as `advanced`."""
        self.pause()
        self._jumping = levels
        self._head_for(*levels)

    def show(self, levels: Sequence[Level]) -> None:
        """At once, since what is hidden has changed."""
        self.pause()
        self.preparer.abandon()
        self._arrive(levels)

    def _go_to(self, goal: Sequence[Level]) -> None:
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
        before, self.levels, self._goal = self.levels, levels, levels
        self.moved.emit()
        following = [*before[:-1], *(replace(each, index=each.index + 1) for each in before[-1:])]
        wanted, self._jumping = self._jumping, ()
        if levels and [*levels] in (following, [*wanted]):
            self.advanced.emit()

    def load(self, run: Run | None, index: int = 0) -> None:
        self.pause()
        self._go_to([] if run is None else [Level(run).at(index)])

    def redo(self, run: Run, is_same_problem: bool) -> None:
        """Swap in the same work done again, or done further, and stay at the same quantity, as deep as before."""
        goal: list[Level] = []
        for old in self._goal:
            try:
                opens = old.opened_for if not goal or is_same_problem else _renewed(old.opened_for, goal[-1])
                if (new := goal[-1].run.explain(opens) if goal and opens else None if goal else run) is None:
                    break
                index = None if old.run.slow else new.find(old.run[old.index].quantity)
            except LookupError:  # The edit has taken away a symbol that the quantity names.
                break
            goal.append(Level(new, 0, opens).at(old.index if index is None else index))
        self._go_to(goal or [Level(run)])

    def _move(self, to: Callable[[Run, int], int]) -> None:
        if self._goal:
            *outer, level = self._goal
            if (moved := level.at(to(level.run, level.index))) != level:
                self._head_for(*outer, moved)

    def go(self, index: int) -> None:
        self._move(lambda run, _: index)

    def forward(self) -> None:
        self._move(lambda run, index: index + 1)

    def back(self) -> None:
        self._move(lambda run, index: index - 1)

    def next_group(self) -> None:
        self._move(Run.next_group)

    def previous_group(self) -> None:
        self._move(Run.previous_group)

    def first(self) -> None:
        self.go(0)

    def last(self) -> None:
        self._move(lambda run, _: len(run))

    def follow(self, quantity: Quantity) -> bool:
        """Go to where a quantity gets its value: in this run, in one around it, or in one that opens from it."""
        for depth, level in reversed(list(enumerate(self.levels))):
            if (index := level.run.find(quantity)) is not None:
                self.pause()
                self._head_for(*self.levels[:depth], level.at(index))
                return True
        return self.open(quantity)

    @property
    def opens(self) -> Quantity | None:
        """What the current step opens into, unless this run is that already."""
        opens = self.step.opens if self.levels and not self.locked else None
        return None if opens is None or opens == self.levels[-1].opened_for else opens

    def open(self, quantity: Quantity | None = None) -> bool:
        """Go into the run that explains a quantity; by default, the one that the step opens."""
        if quantity is None and self.levels and self.run.slow and (opens := self.opens):
            self._open_slowly(opens)
            return True
        quantity = quantity or self.opens
        for depth, level in reversed(list(enumerate(self.levels))):
            if quantity and (inner := level.run.explain(quantity)) is not None:
                self.pause()
                index = inner.find(level.run.inner_name(quantity)) or 0
                self._head_for(*self.levels[: depth + 1], Level(inner, index, quantity))
                return True
        return False

    def _open_slowly(self, opens: Quantity) -> None:
        """Making the run behind a slow one's door may mean parsing a long sentence."""
        levels, run = self.levels, self.run

        def prepare() -> Sequence[Level]:
            if (inner := run.explain(opens)) is None:
                return levels
            inner.prepare(index := inner.find(run.inner_name(opens)) or 0)
            return *levels, Level(inner, index, opens)

        self.pause()
        self.preparer.start(prepare)

    def leave(self) -> None:
        if len(self._goal) > 1:
            self.leave_to(len(self._goal) - 2)

    def leave_to(self, depth: int) -> None:
        self.pause()
        self._head_for(*self._goal[: depth + 1])

    def set_speed(self, speed: float) -> None:
        self._timer.setInterval(round(_MILLISECONDS_PER_STEP / speed))

    def pause(self) -> None:
        self._rush.stop()
        if self.playing:
            self._timer.stop()
            self.paused_or_resumed.emit()

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        elif self.levels and not self.locked:
            self.go(0 if self.index == len(self.run) - 1 else self.index + 1)
            self._timer.start()
            self.paused_or_resumed.emit()

    def rush_to(self, index: int) -> None:
        """Play quickly up to a step. Any other move ends that."""
        self._rush_end = index
        if self._goal and self._goal[-1].index < index:
            self._rush.start()

    def _rush_on(self) -> None:
        self.forward()
        self.rush_to(self._rush_end)

    def _tick(self) -> None:
        if self.preparer.progress is None:
            self.forward()
        if self.index == len(self.run) - 1:
            self.pause()
