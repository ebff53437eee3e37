"""One cell of a table of quantities, drawn alike in the model panel and on the stage."""

from decimal import Decimal

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.display.formats import Mode
from algorithms.practice.hints import UNKNOWN
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.tables import Table
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.shares import share_shade
from gui.state.view import View

CELL_HEIGHT = 24
_MEASURED_CELLS = 12
_WIDEST_CELL = 200
_ENTRY_SIZE = SMALLEST_TEXT
_NUMBER_WIDTH = 64
_BAR_WIDTH = 64
_VANISHING = Decimal("1e-12")
_ABOUT_ZERO = "≈ 0"
_PALEST_SHARE = 0.15
"""The shades begin here, so that the smallest number stands out from a zero."""


def cell_width(table: Table, view: View, size: int) -> float:
    """Return one width for all columns. Only the first cells are measured, since a table may have millions."""
    rows = range(min(len(table.rows), _MEASURED_CELLS))
    columns = range(min(len(table.columns), _MEASURED_CELLS))
    refs = (table.cell(row, column) for row in rows for column in columns)
    widest = max((text_width(view.typesetter.text(ref), size, bold=True) for ref in refs if ref.value), default=20)
    return min(widest + 8, _WIDEST_CELL)


def draw_entry(ink: Ink, rect: QRectF, label: str, ref: Ref, text: str, role: Role, view: View) -> None:
    """Draw a line of a list: its label, a bar if it is a probability, and its number."""
    theme = ink.theme
    quantity = ref.quantity
    colour = theme.of(role)
    is_lit = quantity in view.sources or quantity in (ink.hover, view.current)
    middle = rect.center().y()
    ink.fill(rect, theme.paper)
    if view.hides(quantity):
        text = view.text(ref)
        ref = Ref(quantity)
    elif not is_lit and _is_vanishing(ref, view):
        text = _ABOUT_ZERO
    if is_lit:
        border_width = 2 if quantity == ink.hover else 1
        ink.box(rect.adjusted(1, 1, -1, -1), theme.tint(colour), colour, border_width, radius=4)
    number_width = max(text_width(text, _ENTRY_SIZE, bold=True), _NUMBER_WIDTH)
    free = rect.width() - number_width - 18
    label_colour = theme.text if ref.value or is_lit else theme.muted
    used = ink.text(rect.left() + 6, middle, label, _ENTRY_SIZE, label_colour, fit=free)
    if quantity.symbol.probability and used + _BAR_WIDTH + 6 <= free:
        track = QRectF(rect.right() - number_width - 12 - _BAR_WIDTH, middle - 4, _BAR_WIDTH, 8)
        ink.bar(track, float(ref.number), theme.tint(colour, 0.55))
    ink.text(rect.right() - 7, middle, text, _ENTRY_SIZE, colour if is_lit else theme.text, Align.RIGHT, bold=is_lit)
    if view.before(ref) is not None:
        ink.changed_mark(rect.topRight() + QPointF(-5, 5))


def draw_cell(
    ink: Ink,
    rect: QRectF,
    ref: Ref,
    text: str,
    role: Role,
    view: View,
    size: int = SMALLEST_TEXT,
    zeros: bool = False,
    share: float = 0,
) -> None:
    """Draw a cell with a text, which is empty for a number that is not known yet.

    The cell of the current step is dark. One that the step uses, or that the user points at, has a colour and a border.
    Any other is shaded by its `share`. A zero stays blank, unless it is in use or `zeros` is set, and then it is grey.
    In practice, a hidden number is masked and has no shade.
    """
    theme = ink.theme
    quantity = ref.quantity
    inner = rect.adjusted(1, 1, -1, -1)
    is_current = view.is_current(quantity)
    is_lit = is_current or quantity in view.sources or quantity == ink.hover
    is_hidden = view.hides(quantity)
    if is_hidden and text:
        text = view.text(ref)
    if is_current:
        colour = theme.paper
        ink.box(inner, theme.text, radius=4)
    elif is_lit:
        colour = theme.of(role)
        ink.box(inner, theme.tint(colour), colour, width=2.4 if quantity == ink.hover else 1, radius=4)
    elif text and _is_vanishing(ref, view):
        colour = theme.muted
        text = _ABOUT_ZERO
        ink.fill(inner, theme.panel)
    elif share > 0 and text and not is_hidden:
        colour = theme.text
        ink.fill(inner, share_shade(theme, theme.of(role), _PALEST_SHARE + (1 - _PALEST_SHARE) * share))
    else:
        colour = theme.text if ref.value or is_hidden else theme.muted
        ink.fill(inner, theme.panel)
    if text and (ref.value or zeros or is_hidden or is_lit):
        ink.centred(rect, text, size, colour, bold=is_lit, fit=rect.width() - 4)
    if text and view.before(ref) is not None:
        ink.changed_mark(rect.topRight() + QPointF(-5, 5))


def draw_card(
    ink: Ink, view: View, rect: QRectF, ref: Ref, lit_border: QColor | None = None, border: QColor | None = None
) -> None:
    """Draw the ground of a number that answers to the pointer. Its border shows whether it is current or in use."""
    theme = ink.theme
    if ref.quantity == view.current:
        ink.box(rect, theme.panel, theme.text, width=2)
    elif ref.quantity in view.sources or ref.quantity == ink.hover:
        ink.box(rect, theme.panel, lit_border or theme.earlier)
    else:
        ink.box(rect, theme.panel, border)
    ink.hit(rect, ref)


def draw_figure(
    ink: Ink,
    view: View,
    at: QPointF,
    ref: Ref,
    name: str = "",
    size: int = SMALLEST_TEXT,
    colour: QColor | None = None,
    align: Align = Align.LEFT,
) -> float:
    """Write a number after its `name`, let it answer to the pointer, and return its width.

    It is a question mark until it is known. The number of the current step stands on a dark ground.
    """
    theme = ink.theme
    text = figure_text(view, ref, name)
    is_current = view.is_current(ref.quantity)
    width = text_width(text, size)
    rect = QRectF(at.x() - width * align.value - 3, at.y() - size * 0.7, width + 6, size * 1.4)
    if is_current:
        colour = theme.paper
        ink.box(rect, theme.text, radius=4)
    elif ref.quantity == ink.hover:
        ink.box(rect, theme.panel, theme.text, radius=4)
    elif not view.known(ref.quantity):
        colour = theme.muted
    ink.text(at.x(), at.y(), text, size, colour, align)
    ink.hit(rect, ref)
    return width


def figure_text(view: View, ref: Ref, name: str = "") -> str:
    """Return what `draw_figure` writes."""
    if view.known(ref.quantity):
        return name + view.text(ref)
    return name + (view.entered(ref.quantity) or UNKNOWN)


def _is_vanishing(ref: Ref, view: View) -> bool:
    """Whether a probability is so small that its digits would only distract. The pointer still finds them."""
    if view.typesetter.numbers.mode is not Mode.DECIMAL or not ref.quantity.symbol.probability:
        return False
    return isinstance(ref.value, Decimal) and 0 < ref.value < _VANISHING and not view.hides(ref.quantity)
