"""A contingency table whose cells draw how far the observed count is from the expected one."""

import math
import re
from decimal import Decimal
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.significance.association_scenes import ContingencyScene
from algorithms.counting.significance.contingency import ALL, CELLS
from algorithms.display.formats import decimal_text, number_text
from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.kept import KeptParts
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.chance.labels import LARGE_TEXT, LINE, TEXT, Labels, name_line, value_line
from gui.stages.chance.marks import PALE, SOLID, is_practising, outline
from gui.stages.chance.ruler import RULER_HEIGHT, draw_ruler
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 24
_MARGIN_ROW = 32
_FOOT = 50
_GAP = 6
_PADDING = 10
_WIDEST_GUTTER = 130
_MARGIN_SHARE = 0.2
_LOWEST_WITH_FOOT = 300
_WIDEST_WITH_SMALL_TYPE = 600
_NARROWEST_WITH_ONE_LINE = 300
_THICKEST_BAR = 34
_THINNEST_BAR = 6
_SHORTEST_REACH = 2
_BEYOND_CRITICAL = 1.5
_LONG_NUMBER = re.compile(r"(?<![\d.,])\d{4,}")


def grouped(text: str) -> str:
    """Put marks between the thousands of a printed number.

    >>> grouped("14287170.2"), grouped("0.12345")
    ('14,287,170.2', '0.12345')
    """
    return _LONG_NUMBER.sub(lambda digits: number_text(int(digits[0])), text)


class ContingencyStage(Stage[ContingencyScene]):
    """The counts differ by orders of magnitude, so they are printed. The bars are (O − E) / √E, on one scale."""

    def __init__(self, scene: ContingencyScene) -> None:
        super().__init__(scene)
        places = (1, 2, ALL)
        self._observed = {(i, j): scene.table.observed(i, j) for i in places for j in places}
        self._expected = {cell: scene.table.expected(*cell) for cell in CELLS}
        self._residuals = {cell: scene.residual(*cell) for cell in CELLS}

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        labels = Labels(ink, view, width, height)
        size = LARGE_TEXT if width > _WIDEST_WITH_SMALL_TYPE else SMALLEST_TEXT
        longest = max(text_width(name, TEXT, bold=True) for name in scene.rows)
        gutter = min(longest + _PADDING + 2, _WIDEST_GUTTER, width / 5)
        foot = _FOOT if height >= _LOWEST_WITH_FOOT else 0
        margin = max(
            width * _MARGIN_SHARE, text_width(grouped(view.typesetter.text(self._observed[ALL, ALL])), size, True) + 12
        )
        across = (width - gutter - margin) / 2
        down = (height - _HEADER - _MARGIN_ROW - foot) / 2
        columns = {1: (gutter, across), 2: (gutter + across, across), ALL: (width - margin, margin)}
        rows = {1: (_HEADER, down), 2: (_HEADER + down, down), ALL: (_HEADER + 2 * down, _MARGIN_ROW)}
        for name, (left, length) in zip([*scene.columns, "Σ"], columns.values(), strict=True):
            labels.name(left + length / 2, _HEADER / 2, name, length - _GAP, bold=True)
        for name, (top, length) in zip([*scene.rows, "Σ"], rows.values(), strict=True):
            labels.name(gutter - _PADDING, top + length / 2, name, gutter - _PADDING, align=Align.RIGHT, bold=True)
        known = {cell: self._residuals[cell] for cell in CELLS if view.known(self._expected[cell].quantity)}
        reach = max(_SHORTEST_REACH, math.ceil(max(map(abs, known.values()), default=0)))
        for (i, j), observed in self._observed.items():
            rect = QRectF(columns[j][0], rows[i][0], columns[j][1] - _GAP, rows[i][1] - _GAP)
            ink.fill(rect, ink.theme.raised if ALL in (i, j) else ink.theme.panel)
            outline(ink, view, rect, observed, self._expected.get((i, j)))
            if (i, j) in known:
                room = _write_counts(ink, view, labels, rect, observed, self._expected[i, j], size)
                _draw_residual(ink, view, self.kept, room, self._expected[i, j], known[i, j], reach)
            else:
                large = size if ALL in (i, j) else size * 3 // 2
                _write_count(ink, view, labels, rect, observed, large, Align.CENTRE)
        if foot and known:
            labels.note(
                gutter,
                height - foot + 6,
                tr("Bars: (O − E) / √E, on one scale. Their squares add up to χ²."),
                room=width - gutter,
            )
        if foot and view.known(scene.chi_square.quantity):
            self._draw_chi_square(ink, labels, QRectF(gutter, height - LINE - 10, width - gutter - _GAP, LINE + 6))

    def _draw_chi_square(self, ink: Ink, labels: Labels, track: QRectF) -> None:
        """χ² is a bar that must reach the orange stretch to be significant."""
        theme = ink.theme
        scene = self.scene
        value = float(scene.chi_square.number)
        critical = scene.critical_value
        unit = track.width() / (max(value, critical * _BEYOND_CRITICAL) or 1)
        beyond = track.adjusted(critical * unit, 0, 0, 0)
        ink.fill(track, theme.panel)
        ink.fill(beyond, theme.tint(theme.transition, PALE))
        bar = QRectF(track.left(), track.top(), ink.glide("chi_square", value * unit), track.height())
        ink.fill(bar, theme.tint(theme.path, SOLID))
        ink.strokes([QLineF(beyond.topLeft(), beyond.bottomLeft())], theme.transition, 2.5)
        ink.hit(bar, scene.chi_square)
        y = track.center().y()
        labels.write(track.left() - _PADDING, y, (Span("χ²", strong=True),), colour=theme.path, align=Align.RIGHT)
        text = tr("significant from {bound} on", bound=decimal_text(Decimal(critical)))
        labels.write(
            beyond.left() + _PADDING, y, text, colour=theme.transition, align=Align.LEFT, ground=value > critical
        )


def _write_count(ink: Ink, view: View, labels: Labels, room: QRectF, ref: Ref, size: int, align: Align) -> None:
    value = [span._replace(text=grouped(span.text)) for span in value_line(view, ref)]
    name = name_line(view, ref)
    choices = [(*name, Span(" = "), *value), (name[0], Span(" = "), *value), tuple(value)]
    colour = ink.theme.of(ref.quantity.symbol.role)
    x = room.left() + room.width() * align.value
    for fitting in (size, SMALLEST_TEXT):
        if rect := labels.write(
            x, room.center().y(), *choices, size=fitting, colour=colour, align=align, room=room.width()
        ):
            ink.hit(rect, ref)
            return


def _write_counts(
    ink: Ink, view: View, labels: Labels, cell: QRectF, observed: Ref, expected: Ref, size: int
) -> QRectF:
    """Write O and E at the top of a cell, side by side if it is wide, and return the room under them."""
    inner = cell.adjusted(_PADDING, 4, -_PADDING, -2)
    first = QRectF(inner.left(), inner.top(), inner.width(), size + 6)
    second = first.translated(0, size + 4)
    align = Align.LEFT
    if inner.width() >= _NARROWEST_WITH_ONE_LINE:
        first.setWidth(inner.width() / 2)
        second = first.translated(first.width(), 0)
        align = Align.RIGHT
    _write_count(ink, view, labels, first, observed, size, Align.LEFT)
    _write_count(ink, view, labels, second, expected, size, align)
    inner.setTop(second.bottom())
    return inner


def _draw_residual(
    ink: Ink, view: View, kept: KeptParts, room: QRectF, expected: Ref, residual: float, reach: int
) -> None:
    """The bar starts at the expected count. It points to the right if more were observed."""
    theme = ink.theme
    has_ruler = room.height() > RULER_HEIGHT + 2 * _THINNEST_BAR and not is_practising(view)
    track = room.adjusted(0, 2, 0, -RULER_HEIGHT if has_ruler else -2)
    if track.height() < _THINNEST_BAR:
        return
    track.setTop(max(track.top(), track.bottom() - _THICKEST_BAR))
    middle = track.center().x()
    end = middle + ink.glide(expected.quantity, residual / reach) * track.width() / 2
    ink.fill(track, theme.paper)
    ink.fill(
        QRectF(QPointF(middle, track.top()), QPointF(end, track.bottom())).normalized(), theme.tint(theme.path, SOLID)
    )
    ink.strokes([QLineF(middle, track.top() - 2, middle, track.bottom())], theme.emission, 2)
    ink.hit(track, expected)
    if has_ruler:
        kept.draw(ink, view, expected.quantity, (track, reach), partial(draw_ruler, ink, track, -reach, reach))
