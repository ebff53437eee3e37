"""The number that the user is moving, and the answers along its way."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from algorithms.problems.messages import ProblemError
from algorithms.steps.quantities import Quantity
from algorithms.steps.tables import Dial
from algorithms.what_if.answers import short_names
from algorithms.what_if.flips import Stretch, stretches
from algorithms.what_if.parameters import Parameter, nothing_to_move, parameter_of
from gui.state.session import Session
from gui.state.worker import Worker

_MOST_ROWS_TRIED = 5
_PAUSE_MILLISECONDS = 120
"""The search for flips waits this long, since the user may only be passing through a table."""


class Region(NamedTuple):
    """A part of the slider, and the name of the answer that is best there."""

    stretch: Stretch
    name: str


class WhatIf(QObject):
    """Every value is written from the model as it was when the number was chosen, so that rounding never adds up."""

    changed = Signal()
    """Another number has been chosen, or none, or its value or its regions are new."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.session = session
        self.parameter: Parameter | None = None
        self.value = Fraction(0)
        self.regions: Sequence[Region] = ()
        self.worker = Worker(self)
        self._written = ""
        """The problem's text after the last move. Any other text has been changed from elsewhere."""
        self._searched_line: str | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._search)
        self._is_writing = False
        self.worker.finished.connect(self._accept)
        session.solved.connect(self._follow_problem)
        session.document.opened.connect(self.close)
        session.practised.connect(self.close)

    def parameter_of(self, quantity: Quantity) -> Parameter | None:
        """Return None unless the number can be moved now."""
        session = self.session
        if session.error or session.hider:
            return None
        return parameter_of(quantity, session.tables, session.editor)

    def choose(self, quantity: Quantity) -> bool:
        """Put a number on the slider. Returns whether it can be moved."""
        if self.parameter and self.parameter.quantity == quantity:
            return True
        parameter = self.parameter_of(quantity)
        if parameter:
            self._start_from(parameter)
        return parameter is not None

    def toggle(self) -> None:
        """Close the slider, or open it on a number of the current step, or else on the model's first."""
        if self.parameter:
            self.close()
        elif self.session.player.levels and not any(map(self.choose, self._candidates())):
            self.session.remarked.emit(nothing_to_move())

    def _candidates(self) -> list[Quantity]:
        """A probability of 1 comes last, since it has no rival in its row."""
        session = self.session
        refs = list(session.working().refs)
        for table in session.tables:
            if table.key:
                rows = range(min(len(table.rows), _MOST_ROWS_TRIED))
                refs += [table.cell(row, column) for row in rows for column in range(len(table.columns))]
        return [ref.quantity for ref in sorted(refs, key=lambda ref: ref.value == 1) if ref.value]

    def close(self) -> None:
        if self.parameter:
            self.parameter = None
            self.shut_down()
            self.changed.emit()

    @property
    def notch(self) -> int:
        """The place of the value among the dial's notches."""
        return self.parameter.dial.notches.index(self.value) if self.parameter else 0

    def move_to(self, notch: int) -> None:
        if self.parameter is None:
            return
        dial = self.parameter.dial
        value = dial.notches[max(0, min(notch, len(dial.notches) - 1))]
        if value == self.value:
            return
        self._is_writing = True
        is_accepted = self._write(dial, value)
        self._is_writing = False
        if is_accepted:
            self.value = value
            self._written = self.session.document.source.text
            self.changed.emit()

    def _write(self, dial: Dial, value: Fraction) -> bool:
        try:
            return self.session.edit(dial.edits(value))
        except ProblemError as error:
            self.session.remarked.emit(error.notice.message)
            return False

    def reset(self) -> None:
        """Go back to the value that the number had when it was chosen."""
        if self.parameter:
            dial = self.parameter.dial
            self.move_to(dial.notches.index(dial.value))

    def _start_from(self, parameter: Parameter) -> None:
        self.parameter = parameter
        self.value = parameter.dial.value
        self._written = self.session.document.source.text
        self._search_soon()

    def _follow_problem(self) -> None:
        """After an edit from elsewhere, start again from the model as it is now."""
        session = self.session
        if self.parameter is None or self._is_writing or not (session.is_solved or session.error):
            return
        is_ours = session.document.source.text == self._written
        if is_ours and session.error:
            return  # The user has dragged too far, and can drag back.
        parameter = self.parameter_of(self.parameter.quantity)
        if parameter is None:
            self.close()
        elif not is_ours:
            self._start_from(parameter)
        elif self._line != self._searched_line:
            self._search_soon()

    @property
    def _line(self) -> str:
        lines = self.session.lines
        return lines[self.session.item] if self.session.item < len(lines) else ""

    def _search_soon(self) -> None:
        self.regions = ()
        self._searched_line = self._line
        self.worker.abandon()
        self._pause.start()
        self.changed.emit()

    def _search(self) -> None:
        problem = self.session.problem
        if self.parameter is None or problem is None:
            return
        dial = self.parameter.dial
        line = self._line

        def regions() -> list[Region]:
            ranges = stretches(problem, line, dial)
            names = short_names([stretch.answer for stretch in ranges], line.split())
            return list(map(Region, ranges, names))

        self.worker.start(regions)

    def _accept(self, regions: Sequence[Region]) -> None:
        self.regions = regions
        self.changed.emit()

    def wait(self) -> None:
        """Block until the regions are known."""
        if self._pause.isActive():
            self._pause.stop()
            self._search()
        self.worker.wait()

    def shut_down(self) -> None:
        self._pause.stop()
        self.worker.shut_down()
