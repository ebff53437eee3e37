"""A forest written as a grammar, with a rule for each analysis. It stands beside the forest's picture."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property

from PySide6.QtCore import QRectF

from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import EMPTY
from algorithms.language import tr
from algorithms.pcfg.scenes.forest import ForestScene
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.forest.key import LINE, draw_heading
from gui.stages.forest.marks import short_label

_PITCH = 19
_COLUMN_GAP = 16
_WIDEST_RULE = 260
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def numbered_label(scene: ForestScene, node: Node) -> str:
    """Return a node as the forest's grammar names it: NP₅, or just a word. Without a grammar it is NP."""
    if not scene.numbers:
        return short_label(scene.terms.label(node.item))
    if node not in scene.numbers:
        return short_label(scene.terms.name(node))
    return short_label(scene.terms.label(node.item)) + str(scene.numbers[node]).translate(_LOWERED)


class ForestGrammar:
    """It shows as many rules at a time as fit, in columns, and a click turns to the next ones."""

    def __init__(self, scene: ForestScene) -> None:
        self._scene = scene
        self._page = 0

    @cached_property
    def _rules(self) -> list[tuple[str, Analysis]]:
        """Each rule as it is written, with its analysis."""
        scene = self._scene
        return [(self._text(analysis), analysis) for node in scene.numbers for analysis in scene.analyses[node]]

    def _text(self, analysis: Analysis) -> str:
        right_side = " ".join(numbered_label(self._scene, part) for part in analysis.parts) or EMPTY
        return f"{numbered_label(self._scene, analysis.node)} → {right_side}"

    @cached_property
    def _column_width(self) -> float:
        widest = max(text_width(text, SMALLEST_TEXT) for text, _ in self._rules)
        return min(widest, _WIDEST_RULE) + _COLUMN_GAP

    def draw(self, ink: Ink, room: QRectF, tree: Collection[Analysis], rivals: Sequence[Analysis]) -> None:
        """Write the rules, with those of the `tree` and the `rivals` in the colours that the forest gives them."""
        theme = ink.theme
        rules = self._rules
        columns = max(1, int((room.width() + _COLUMN_GAP) // self._column_width))
        rows = max(1, min(int((room.height() - LINE) // _PITCH), math.ceil(len(rules) / columns)))
        page_count = math.ceil(len(rules) / (rows * columns))
        first = self._page % page_count * rows * columns
        title = QRectF(room.left(), room.top(), room.width(), LINE)
        if page_count > 1:
            width = ink.text(title.right(), title.center().y(), tr("more ›"), SMALLEST_TEXT, theme.earlier, Align.RIGHT)
            ink.hit(QRectF(title.right() - width, title.top(), width, LINE), action=self._turn_page)
            title.setRight(title.right() - width - _COLUMN_GAP)
        draw_heading(ink, tr("As a grammar"), title)
        width = min(self._column_width - _COLUMN_GAP, room.width())
        for place, (text, analysis) in enumerate(rules[first : first + rows * columns]):
            column, row = divmod(place, rows)
            rect = QRectF(room.left() + column * self._column_width, room.top() + LINE + row * _PITCH, width, _PITCH)
            ref = self._scene.terms.ref(self._scene.symbols[0], analysis.node)
            colour = theme.text
            if analysis in tree:
                colour = theme.path
            elif analysis in rivals:
                colour = theme.rival(rivals.index(analysis))
            if ref.quantity == ink.hover or colour != theme.text:
                ink.box(rect.adjusted(-3, 1, 3, -1), theme.tint(colour), radius=3)
            ink.text(rect.left(), rect.center().y(), text, SMALLEST_TEXT, colour, fit=width + 0.1)
            ink.hit(rect, ref)

    def _turn_page(self) -> None:
        self._page += 1
