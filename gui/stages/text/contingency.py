"""A contingency table whose cells draw the observed count against the expected one."""

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.significance.association_scenes import ContingencyScene
from algorithms.counting.significance.contingency import ALL, CELLS
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.cells import draw_figure
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_LINE = 20
_GAP = 8
_PADDING = 10
_LARGE_TYPE = 15
_LEAST_WIDTH_FOR_LARGE_TYPE = 600
_LEAST_ROOM_FOR_NAMES = 140
_WIDEST_GUTTER = 170
_THICKEST_BAR = 44


class ContingencyStage(Stage[ContingencyScene]):
    """The cells differ by orders of magnitude, so each has a scale of its own. The margins stand at their labels."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        theme = ink.theme
        observed = scene.table.observed
        size = _LARGE_TYPE if width >= _LEAST_WIDTH_FOR_LARGE_TYPE else SMALLEST_TEXT
        legend = _legend(ink, width)
        legend.draw(ink, 0, height - legend.height)
        labels = [*scene.rows, "Σ " + view.typesetter.text(observed(ALL, ALL))]
        gutter = min(max(text_width(label, size, bold=True) for label in labels) + _PADDING, _WIDEST_GUTTER, width / 3)
        top = 2 * _LINE + 4
        cell_width = (width - gutter) / 2
        cell_height = (height - top - legend.height - 2) / 2
        draw_figure(ink, view, QPointF(3, 1.5 * _LINE), observed(ALL, ALL), "Σ ", colour=theme.muted)
        for j, column in enumerate(scene.columns, 1):
            x = gutter + (j - 0.5) * cell_width
            ink.text(x, _LINE / 2, column, size, align=Align.CENTRE, bold=True, fit=cell_width)
            draw_figure(
                ink, view, QPointF(x, 1.5 * _LINE), observed(ALL, j), "Σ ", colour=theme.muted, align=Align.CENTRE
            )
        for i, row in enumerate(scene.rows, 1):
            y = top + (i - 0.5) * cell_height
            ink.text(3, y - _LINE / 2, row, size, bold=True, fit=gutter - _PADDING + 1)
            draw_figure(ink, view, QPointF(3, y + _LINE / 2), observed(i, ALL), "Σ ", colour=theme.muted)
        for i, j in CELLS:
            corner = QPointF(gutter + (j - 1) * cell_width, top + (i - 1) * cell_height)
            rect = QRectF(corner.x(), corner.y(), cell_width - _GAP, cell_height - _GAP)
            _draw_cell(ink, view, rect, observed(i, j), scene.table.expected(i, j), size)


def _legend(ink: Ink, width: float) -> Legend:
    entries = [
        LegendEntry(tr("observed"), box_swatch(ink.theme.transition)),
        LegendEntry(tr("expected by chance"), box_swatch(ink.theme.emission)),
        LegendEntry(tr("Each cell has its own scale.")),
    ]
    return Legend(entries, width)


def _draw_cell(ink: Ink, view: View, rect: QRectF, observed: Ref, expected: Ref, size: int) -> None:
    """The scale depends only on what is known, so that no bar gives a later number away."""
    theme = ink.theme
    ink.box(rect, None, theme.line)
    thickness = min(rect.height() / 2 - _LINE - _PADDING / 2, _THICKEST_BAR)
    has_bars = thickness > 2
    pitch = _LINE + thickness + 2 if has_bars else rect.height() / 2
    counts = [float(ref.number) if view.known(ref.quantity) else 0 for ref in (observed, expected)]
    room = rect.width() - 2 * _PADDING
    left = rect.left() + _PADDING
    middle = rect.center().y()
    for side, ref, count in zip((-1, 1), (observed, expected), counts, strict=True):
        colour = theme.of(ref.quantity.symbol.role)
        at = QPointF(left, middle + side * (pitch - _LINE / 2 if has_bars else pitch / 2))
        name = f"{ref.quantity.symbol.letter} = " if room > _LEAST_ROOM_FOR_NAMES else ""
        draw_figure(ink, view, at, ref, name, size, colour)
        if has_bars:
            length = ink.glide(ref.quantity, room * count / (max(counts) or 1))
            bar = QRectF(left, middle + side * (thickness / 2 + 1) - thickness / 2, length, thickness)
            ink.fill(bar, colour)
            ink.hit(bar, ref)
    if has_bars and view.known(expected.quantity):
        x = left + room * counts[1] / (max(counts) or 1)
        ink.strokes([QLineF(x, middle - thickness - 3, x, middle + thickness + 3)], theme.text, 1.5, dashed=True)
