"""One cell of a table of quantities, drawn alike in the model panel and on the stage."""

from PySide6.QtCore import QPointF, QRectF

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.tables import Table
from gui.ink import Align, Ink, text_width
from gui.view import View

CELL_HEIGHT = 24
_SAMPLE, _WIDEST = 12, 96


def cell_width(table: Table, view: View, size: int) -> float:
    """One width for all columns, from the first cells: a table may have millions."""
    rows, columns = range(min(len(table.rows), _SAMPLE)), range(min(len(table.columns), _SAMPLE))
    refs = (table.cell(row, column) for row in rows for column in columns)
    return min(max((text_width(view.text(ref), size) for ref in refs if ref.value), default=20) + 12, _WIDEST)


def draw_cell(
    ink: Ink, rect: QRectF, ref: Ref, text: str, role: Role, view: View, size: int, zeros: bool = False
) -> None:
    """A zero stays blank, unless it is in use or `zeros` is set; what is in use has a border as well as a colour."""
    theme, quantity = ink.theme, ref.quantity
    colour, inner = theme.of(role), rect.adjusted(1, 1, -1, -1)
    current, lit = quantity == view.current, quantity in view.sources or quantity == ink.hover
    if current:
        ink.box(inner, theme.text, radius=4)
    elif lit:
        ink.box(inner, theme.tint(colour), colour, 2.4 if quantity == ink.hover else 1, radius=4)
    else:
        ink.painter.fillRect(inner, theme.panel)
    if text and (ref.value or zeros or current or lit):
        shade = theme.paper if current else colour if lit else theme.text
        centre = rect.center()
        ink.text(centre.x(), centre.y(), text, size, shade, Align.CENTRE, current or lit, rect.width() - 4)
    if text and view.before(ref) is not None:
        ink.changed_mark(rect.topRight() + QPointF(-5, 5))
