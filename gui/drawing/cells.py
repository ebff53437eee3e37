"""One cell of a table of quantities, drawn alike in the model panel and on the stage."""

from PySide6.QtCore import QPointF, QRectF

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.tables import Table
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View

CELL_HEIGHT = 24
_SAMPLE, _WIDEST = 12, 96
_ENTRY, _NUMBER, _BAR = 12, 64, 64


def cell_width(table: Table, view: View, size: int) -> float:
    """One width for all columns, from the first cells: a table may have millions."""
    rows, columns = range(min(len(table.rows), _SAMPLE)), range(min(len(table.columns), _SAMPLE))
    refs = (table.cell(row, column) for row in rows for column in columns)
    return min(max((text_width(view.text(ref), size) for ref in refs if ref.value), default=20) + 12, _WIDEST)


def draw_entry(ink: Ink, rect: QRectF, label: str, ref: Ref, text: str, role: Role, view: View) -> None:
    """A line of a list: its label, a bar if it is a probability, and its number."""
    theme, quantity, colour = ink.theme, ref.quantity, ink.theme.of(role)
    lit, middle = quantity in view.sources or quantity in (ink.hover, view.current), rect.center().y()
    ink.fill(rect, theme.paper)
    if view.hides(quantity):
        ref, text = Ref(quantity), view.text(ref)
    if lit:
        ink.box(rect.adjusted(1, 1, -1, -1), theme.tint(colour), colour, 2 if quantity == ink.hover else 1, radius=4)
    number = max(text_width(text, _ENTRY, True), _NUMBER)
    free = rect.width() - number - 18
    used = ink.text(rect.left() + 6, middle, label, _ENTRY, theme.text if ref.value or lit else theme.muted, fit=free)
    if quantity.symbol.probability and used + _BAR + 6 <= free:
        ink.bar(
            QRectF(rect.right() - number - 12 - _BAR, middle - 4, _BAR, 8), float(ref.number), theme.tint(colour, 0.55)
        )
    ink.text(rect.right() - 7, middle, text, _ENTRY, colour if lit else theme.text, Align.RIGHT, lit)
    if view.before(ref) is not None:
        ink.changed_mark(rect.topRight() + QPointF(-5, 5))


def draw_cell(
    ink: Ink, rect: QRectF, ref: Ref, text: str, role: Role, view: View, size: int, zeros: bool = False
) -> None:
    """A zero stays blank, unless it is in use or `zeros` is set; what is in use has a border as well as a colour."""
    theme, quantity = ink.theme, ref.quantity
    colour, inner = theme.of(role), rect.adjusted(1, 1, -1, -1)
    current, lit = quantity == view.current, quantity in view.sources or quantity == ink.hover
    text, zeros = (view.text(ref) * bool(text), True) if view.hides(quantity) else (text, zeros)
    if current:
        ink.box(inner, theme.text, radius=4)
    elif lit:
        ink.box(inner, theme.tint(colour), colour, 2.4 if quantity == ink.hover else 1, radius=4)
    else:
        ink.fill(inner, theme.panel)
    if text and (ref.value or zeros or current or lit):
        shade = theme.paper if current else colour if lit else theme.text
        centre = rect.center()
        ink.text(centre.x(), centre.y(), text, size, shade, Align.CENTRE, current or lit, rect.width() - 4)
    if text and view.before(ref) is not None:
        ink.changed_mark(rect.topRight() + QPointF(-5, 5))
