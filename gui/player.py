"""Where the user is in a run, and in the runs nested in it."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, QTimer, Signal

from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run, Step

SPEEDS = (0.5, 1.0, 2.0, 4.0, 16.0, 64.0)
_MILLISECONDS_PER_STEP = 1000


@dataclass
class Level:
    run: Run
    index: int = 0
    opened_for: Quantity | None = None


class Player(QObject):
    moved = Signal()
    """To another step, perhaps of another run."""
    paused_or_resumed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.levels: list[Level] = []
        """From the outermost run inwards; empty while there is no run."""
        self._timer = QTimer(self, interval=_MILLISECONDS_PER_STEP)
        self._timer.timeout.connect(self._tick)

    @property
    def run(self) -> Run:
        return self.levels[-1].run

    @property
    def index(self) -> int:
        return self.levels[-1].index

    @property
    def step(self) -> Step:
        return self.run[self.index]

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def load(self, run: Run | None, index: int = 0) -> None:
        self.pause()
        self.levels = [] if run is None else [Level(run, max(0, min(index, len(run) - 1)))]
        self.moved.emit()

    def redo(self, run: Run) -> None:
        """Swap in the same work done again, and stay at the same quantity, as deep as before."""
        levels: list[Level] = []
        for old in self.levels:
            new = levels[-1].run.explain(old.opened_for) if levels and old.opened_for else run
            if new is None:
                break
            index = new.find(old.run[old.index].quantity)
            levels.append(Level(new, min(old.index, len(new) - 1) if index is None else index, old.opened_for))
        self.levels = levels or [Level(run)]
        self.moved.emit()

    def go(self, index: int) -> None:
        if self.levels and (index := max(0, min(index, len(self.run) - 1))) != self.index:
            self.levels[-1].index = index
            self.moved.emit()

    def forward(self) -> None:
        if self.levels:
            self.go(self.index + 1)

    def back(self) -> None:
        if self.levels:
            self.go(self.index - 1)

    def next_group(self) -> None:
        if self.levels:
            self.go(self.run.next_group(self.index))

    def previous_group(self) -> None:
        if self.levels:
            self.go(self.run.previous_group(self.index))

    def first(self) -> None:
        self.go(0)

    def last(self) -> None:
        if self.levels:
            self.go(len(self.run) - 1)

    def follow(self, quantity: Quantity) -> bool:
        """Go to where a quantity gets its value: in this run, in one around it, or in one that opens from it."""
        for depth in reversed(range(len(self.levels))):
            if (index := self.levels[depth].run.find(quantity)) is not None:
                self.levels[depth].index = index
                self.leave_to(depth)
                return True
        return self.open(quantity)

    @property
    def door(self) -> Quantity | None:
        """What the current step opens into, unless this run is that already."""
        opens = self.step.opens if self.levels else None
        return None if opens is None or opens == self.levels[-1].opened_for else opens

    def open(self, quantity: Quantity | None = None) -> bool:
        """Go into the run that explains a quantity; by default, the one that the step opens."""
        quantity = quantity or self.door
        if quantity is None or (inner := self.run.explain(quantity)) is None:
            return False
        self.pause()
        self.levels.append(Level(inner, inner.find(quantity) or 0, quantity))
        self.moved.emit()
        return True

    def leave(self) -> None:
        if len(self.levels) > 1:
            self.leave_to(len(self.levels) - 2)

    def leave_to(self, depth: int) -> None:
        self.pause()
        del self.levels[depth + 1 :]
        self.moved.emit()

    def set_speed(self, speed: float) -> None:
        self._timer.setInterval(round(_MILLISECONDS_PER_STEP / speed))

    def pause(self) -> None:
        if self.playing:
            self._timer.stop()
            self.paused_or_resumed.emit()

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        elif self.levels:
            self.go(0 if self.index == len(self.run) - 1 else self.index + 1)
            self._timer.start()
            self.paused_or_resumed.emit()

    def _tick(self) -> None:
        self.forward()
        if self.index == len(self.run) - 1:
            self.pause()
