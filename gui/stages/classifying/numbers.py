"""How the pictures of classifiers write a number, and how large their type is."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.state.view import View

PADDING = 4
"""The frame around a lit number reaches so far beyond its text."""
_LARGEST_TEXT = 18
_TEXT_PER_PITCH = 0.52


def text_size(pitch: float) -> int:
    """Return the size of type that suits rows which are so far apart."""
    return max(SMALLEST_TEXT, min(int(pitch * _TEXT_PER_PITCH), _LARGEST_TEXT))


def number_width(view: View, ref: Ref, size: int) -> float:
    """Return the room that a number needs, with its frame."""
    return text_width(view.text(ref), size, bold=True) + 2 * PADDING


def step_in_question(view: View) -> int:
    """Return the number of the current step. While practice mode asks for it, `view.index` is the one before."""
    index = view.run.find(view.current) if view.asking else None
    return view.index if index is None else index


def draw_number(
    ink: Ink,
    view: View,
    x: float,
    y: float,
    ref: Ref,
    size: int,
    colour: QColor | None = None,
    align: Align = Align.LEFT,
    bold: bool = False,
) -> QRectF:
    """Write a number that answers to the pointer, and return its place.

    The number of the current step has a frame, and those that it is computed from have a ground.
    """
    theme = ink.theme
    text = view.text(ref)
    is_current = view.is_current(ref.quantity)
    bold = bold or is_current
    width = text_width(text, size, bold)
    rect = QRectF(x - width * align.value - PADDING, y - size / 2 - 2, width + 2 * PADDING, size + 4)
    if is_current:
        ink.box(rect, theme.paper, theme.text, width=1.6, radius=4)
    elif ref.quantity in view.sources or ref.quantity == ink.hover:
        ink.box(rect, theme.raised, radius=4)
    ink.text(x, y, text, size, colour, align, bold)
    ink.hit(rect, ref)
    if not view.hides(ref.quantity) and view.before(ref) is not None:
        ink.changed_mark(rect.topRight())
    return rect
