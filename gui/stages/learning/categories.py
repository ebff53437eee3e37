"""What the stages of split and merge share: a row of buttons that picks the category."""

from functools import partial
from typing import Self, TypeVar

from PySide6.QtCore import QRectF

from algorithms.language import tr
from algorithms.split_merge.scenes.subsymbols import CategoryScene, Choices
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import SMALLEST_TEXT, elided, text_width
from gui.stages.learning.base import LearningStage
from gui.state.view import View

S = TypeVar("S", bound=CategoryScene)
_ROW_HEIGHT = 30
_WIDEST_NAME = 110
_PADDING = 7
_GAP = 4


class CategoryStage(LearningStage[S]):
    """A subclass implements `draw_category`."""

    def __init__(self, scene: S) -> None:
        super().__init__(scene)
        self._first_choice = 0

    def take_over(self, old: Self) -> None:
        super().take_over(old)
        self._first_choice = old._first_choice

    def draw_category(self, ink: Ink, view: View, width: float, height: float) -> None:
        raise NotImplementedError

    def draw_learnt(self, ink: Ink, view: View, width: float, height: float) -> None:
        self._draw_choices(ink, self.scene.choices(view.index, view.watched), width - 2)
        with ink.frame(y=_ROW_HEIGHT):
            self.draw_category(ink, view, width, height - _ROW_HEIGHT - _GAP)

    def _draw_choices(self, ink: Ink, choices: Choices, width: float) -> None:
        """Draw a button for each category, with its number of subsymbols, as far as there is room."""
        theme = ink.theme
        more = tr("more ›")
        count = len(choices.categories)
        first = self._first_choice if self._first_choice < count else 0
        stop = first
        x = 1.0
        while stop < count:
            ref, size = choices.categories[stop]
            name = str(ref.quantity.arguments[0])
            text = elided(name, SMALLEST_TEXT, _WIDEST_NAME, bold=True)
            number = f"×{size}"
            texts_width = text_width(text, SMALLEST_TEXT, bold=True) + text_width(number, SMALLEST_TEXT)
            rect = QRectF(x, 2, texts_width + 2 * _PADDING + _GAP, _ROW_HEIGHT - _PADDING)
            if rect.right() > width - text_width(more, SMALLEST_TEXT) - _PADDING:
                break
            is_chosen = name == choices.chosen
            middle = rect.center().y()
            ink.box(rect, theme.text if is_chosen else theme.panel)
            ink.text(x + _PADDING, middle, text, colour=theme.paper if is_chosen else theme.text, bold=True)
            colour = theme.paper if is_chosen else theme.muted
            ink.text(rect.right() - _PADDING, middle, number, colour=colour, align=Align.RIGHT)
            if not is_chosen:
                ink.add(Hit(rect, ref, tip=tr("Show the subsymbols of {name}", name=name), watch=True))
            x = rect.right() + _GAP
            stop += 1
        if stop - first < count and not ink.still:
            used = ink.text(width, _ROW_HEIGHT / 2 - 1, more, colour=theme.earlier, align=Align.RIGHT)
            ink.hit(QRectF(width - used - _GAP, 0, used + _GAP, _ROW_HEIGHT), action=partial(self._turn_to, stop))

    def _turn_to(self, first_choice: int) -> None:
        self._first_choice = first_choice
