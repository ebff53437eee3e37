"""The legend of a picture: a sample of each colour or line, with the words for it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width

LINE_HEIGHT = 19
_AFTER_SWATCH = 5
_BETWEEN_ENTRIES = 14
_BUTTON_PADDING = 5
_SQUARE = 11
_LINE_SAMPLE = 18


class Swatch(NamedTuple):
    """The sample in front of an entry's words."""

    width: float
    draw: Callable[[Ink, QPointF], object]
    """Draws the sample about a centre."""


def box_swatch(fill: QColor | None, border: QColor | None = None, dashed: bool = False) -> Swatch:
    """Make the sample of a bar, a tile or a cell."""

    def draw(ink: Ink, centre: QPointF) -> None:
        square = QRectF(0, 0, _SQUARE, _SQUARE)
        square.moveCenter(centre)
        ink.box(square, fill, border, radius=2, dashed=dashed)

    return Swatch(_SQUARE, draw)


def line_swatch(colour: QColor, width: float, style: Qt.PenStyle) -> Swatch:
    """Make the sample of a curve."""
    half = QPointF(_LINE_SAMPLE / 2, 0)
    return Swatch(_LINE_SAMPLE, lambda ink, centre: ink.polyline([centre - half, centre + half], colour, width, style))


def dot_swatch(colour: QColor, size: float) -> Swatch:
    """Make the sample of a series of dots."""
    return Swatch(_SQUARE, lambda ink, centre: ink.dots([centre], colour, size))


class Button(NamedTuple):
    """What a click on an entry does."""

    action: Callable[[], None]
    tip: str
    chosen: bool


class LegendEntry(NamedTuple):
    label: str
    swatch: Swatch | None = None
    colour: QColor | None = None
    """If it is given, the label is bold and has this colour, so that it is its own sample."""
    button: Button | None = None

    @property
    def indent(self) -> float:
        return self.swatch.width + _AFTER_SWATCH if self.swatch else 0


class Legend:
    """Entries in lines of a given width. It is measured first, so that a picture can leave room for it."""

    def __init__(
        self,
        entries: Sequence[LegendEntry],
        width: float,
        *,
        stacked: bool = False,
        most_lines: int | None = None,
        size: int = SMALLEST_TEXT,
        line_height: float = LINE_HEIGHT,
    ) -> None:
        """A `stacked` legend has a line for each entry. Entries beyond `most_lines` are left out."""
        self._width = width
        self._size = size
        self._line_height = line_height
        lines: list[list[LegendEntry]] = []
        for entry in entries:
            if stacked or not lines or self._width_of([*lines[-1], entry]) > width:
                lines.append([])
            lines[-1].append(entry)
        self._lines = lines[:most_lines]

    @property
    def height(self) -> float:
        return len(self._lines) * self._line_height

    @property
    def width(self) -> float:
        """The width of its longest line."""
        return max(map(self._width_of, self._lines), default=0)

    def draw(self, ink: Ink, left: float, top: float, align: Align = Align.LEFT) -> None:
        for number, line in enumerate(self._lines):
            x = left + (self._width - self._width_of(line)) * align.value
            y = top + (number + 0.5) * self._line_height
            for entry in line:
                self._draw_entry(ink, entry, x, y)
                x += self._width_of([entry]) + _BETWEEN_ENTRIES

    def _width_of(self, line: Sequence[LegendEntry]) -> float:
        widths = [entry.indent + text_width(entry.label, self._size, bold=entry.colour is not None) for entry in line]
        return min(sum(widths), self._width * len(line)) + _BETWEEN_ENTRIES * (len(line) - 1)

    def _draw_entry(self, ink: Ink, entry: LegendEntry, x: float, y: float) -> None:
        theme = ink.theme
        if entry.button:
            height = self._line_height - 4
            rect = QRectF(x - _BUTTON_PADDING, y - height / 2, self._width_of([entry]) + 2 * _BUTTON_PADDING, height)
            ink.box(rect, theme.panel, theme.text if entry.button.chosen else None)
            ink.hit(rect, action=entry.button.action, tip=entry.button.tip)
        if entry.swatch:
            entry.swatch.draw(ink, QPointF(x + entry.swatch.width / 2, y))
        colour = entry.colour or theme.muted
        room = self._width - entry.indent
        ink.text(x + entry.indent, y, entry.label, self._size, colour, bold=entry.colour is not None, fit=room)
