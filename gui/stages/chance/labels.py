"""Writes names and numbers into a picture whose shapes may have any size, so that no two of them collide."""

import math
from collections.abc import Callable, Hashable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from algorithms.display.typesetting import Line, Span, one_sign, quantity_line
from algorithms.practice.hints import UNKNOWN
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.kept import KeptParts
from gui.drawing.lettering import SMALLEST_TEXT, elided, line_width, text_width
from gui.state.view import View

T = TypeVar("T")
HEADING_HEIGHT = 26
TEXT = 14
LARGE_TEXT = 16
LINE = 18
"""The distance between two lines of text."""
_MARGIN = 2
_SHORTEST_CUT_NAME = 60
"""In less room than this, a name that does not fit is left out, and not cut short."""
_LONGEST_ORDINARY_WORD = 12


def value_line(view: View, ref: Ref) -> Line:
    """Return a number, or a question mark before its step."""
    if view.known(ref.quantity) or view.hides(ref.quantity):
        return (Span(view.text(ref), strong=True),)
    return (Span(UNKNOWN),)


def name_line(view: View, ref: Ref) -> Line:
    """Return the name of a number, with the logarithm in front if that is what is printed."""
    typesetter = view.typesetter
    name = quantity_line(ref.quantity)
    return (Span(typesetter.numbers.base.log + " "), *name) if typesetter.in_logs(ref) else name


def equation(view: View, ref: Ref, word: str = "") -> Line:
    """Return a line like "entropy H(p) = 1.75"."""
    start = [Span(word + " ")] if word else []
    return one_sign([*start, *name_line(view, ref), Span(" = "), *value_line(view, ref)])


class Labels:
    """The labels of one frame. They stay inside its bounds, and those that are written first get the room."""

    def __init__(self, ink: Ink, view: View, width: float, height: float) -> None:
        self._ink = ink
        self._view = view
        self._bounds = QRectF(0, 0, width, height)
        self._taken: list[QRectF] = []

    def write(
        self,
        x: float,
        y: float,
        *choices: Line | str,
        size: int = TEXT,
        colour: QColor | None = None,
        align: Align = Align.CENTRE,
        room: float = math.inf,
        ground: bool = False,
    ) -> QRectF | None:
        """Write the first choice that is narrow enough, if its place is free. A `ground` hides what is behind it."""
        bounds = self._bounds
        for choice in choices:
            line = (Span(choice),) if isinstance(choice, str) else choice
            width = line_width(line, size)
            if width > min(room, bounds.width() - 2 * _MARGIN):
                continue
            left = max(_MARGIN, min(x - width * align, bounds.right() - width - _MARGIN))
            rect = QRectF(left - _MARGIN, y - size / 2 - 1, width + 2 * _MARGIN, size + 2)
            if rect.top() < 0 or rect.bottom() > bounds.bottom() or not self.is_free(rect):
                return None
            if ground:
                self._ink.box(rect.adjusted(-1, -1, 1, 1), self._ink.theme.paper, radius=4)
            self._ink.line(left, y, line, size, colour or self._ink.theme.text)
            self._taken.append(rect)
            return rect
        return None

    def part(self, kept: KeptParts, name: Hashable, key: object, draw: Callable[["Labels"], T]) -> T:
        """Draw a part that the stage keeps between steps. Its labels ignore earlier ones, so it needs its own room."""

        def drawn() -> tuple[T, list[QRectF]]:
            labels = Labels(self._ink, self._view, self._bounds.width(), self._bounds.height())
            return draw(labels), labels._taken

        result, taken = kept.draw(self._ink, self._view, name, (key, self._bounds), drawn)
        self._taken += taken
        return result

    def is_free(self, rect: QRectF) -> bool:
        return not any(map(rect.intersects, self._taken))

    def keep_free(self, rect: QRectF) -> None:
        """Let no later label be written over a rectangle."""
        self._taken.append(rect)

    def number(
        self,
        x: float,
        y: float,
        ref: Ref,
        word: str = "",
        *,
        named: bool = True,
        size: int = TEXT,
        colour: QColor | None = None,
        align: Align = Align.CENTRE,
        room: float = math.inf,
        ground: bool = False,
    ) -> QRectF | None:
        """Write a number with as much of its word and its name as there is room for. It answers to the pointer."""
        view = self._view
        value = value_line(view, ref)
        choices = [value]
        if named:
            bare = one_sign([*name_line(view, ref), Span(" = "), *value])
            choices = [(Span(word + " "), *bare), bare, value] if word else [bare, value]
        rect = self.write(x, y, *choices, size=size, colour=colour, align=align, room=room, ground=ground)
        return self._answer(rect, ref)

    def measure(
        self,
        x: float,
        y: float,
        ref: Ref,
        word: str,
        *,
        room: float,
        colour: QColor | None = None,
        align: Align = Align.CENTRE,
        ground: bool = False,
    ) -> QRectF | None:
        """Write a number that could be taken for another measure of its shape, and so never lacks its `word`."""
        short = (Span(word + " "), *value_line(self._view, ref))
        write = partial(self.write, x, y, colour=colour, align=align, room=room, ground=ground)
        rect = write(equation(self._view, ref, word), short) or write(short, size=SMALLEST_TEXT)
        return self._answer(rect, ref)

    def _answer(self, rect: QRectF | None, ref: Ref) -> QRectF | None:
        if rect:
            self._ink.hit(rect, ref)
            if self._view.before(ref) is not None and self._view.known(ref.quantity):
                self._ink.changed_mark(rect.topRight())
        return rect

    def name(
        self,
        x: float,
        y: float,
        name: str,
        room: float,
        *,
        size: int = TEXT,
        colour: QColor | None = None,
        align: Align = Align.CENTRE,
        bold: bool = False,
    ) -> QRectF | None:
        """Write a user's name. A long one is cut short."""
        text = shown(name)
        if text_width(text, size, bold) > room:
            size = SMALLEST_TEXT
        if room >= _SHORTEST_CUT_NAME and len(text) > _LONGEST_ORDINARY_WORD:
            text = elided(text, size, room - 1, bold)
        return self.write(x, y, (Span(text, strong=bold),), size=size, colour=colour, align=align, room=room)

    def heading(self, text: str, left: float = 0, room: float = math.inf) -> QRectF | None:
        """Write a heading at the top, in lighter type if that makes it fit."""
        bold = (Span(text, strong=True),)
        y = HEADING_HEIGHT / 2 - 1
        rect = self.write(left, y, bold, align=Align.LEFT, room=room)
        return rect or self.write(left, y, text, size=SMALLEST_TEXT, align=Align.LEFT, room=room)

    def note(self, x: float, y: float, text: str, align: Align = Align.LEFT, room: float = math.inf) -> QRectF | None:
        """Write a remark in small grey type."""
        return self.write(x, y, text, size=SMALLEST_TEXT, colour=self._ink.theme.muted, align=align, room=room)
