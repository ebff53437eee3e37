"""A forest written as a grammar, with a rule for each analysis. It stands beside the forest's picture."""

import math
from functools import cached_property

from PySide6.QtCore import QRectF

from algorithms.display.typesetting import Line, Span
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import EMPTY
from algorithms.language import tr
from algorithms.pcfg.scenes.forest import ForestScene
from gui.drawing.ink import Ink
from gui.drawing.lettering import line_width

LONGEST_LABEL = 24
_TEXT_SIZE = 12
_TITLE = 21
_TIGHT_LINE = 13.0
_ROOMY_LINE = 19


class ForestGrammar:
    """It shows as many rules at a time as fit, and a click on the last line turns to the next ones."""

    def __init__(self, scene: ForestScene) -> None:
        self._scene = scene
        self._page = 0

    @cached_property
    def _rules(self) -> list[tuple[Line, Node]]:
        """Each rule as a line of text, with the node on its left side."""
        scene = self._scene
        return [(self._rule_line(analysis), node) for node in scene.numbers for analysis in scene.analyses[node]]

    def _rule_line(self, analysis: Analysis) -> Line:
        right = [span for part in analysis.parts for span in self._spans(part)] or [Span(EMPTY)]
        return *self._spans(analysis.node), Span("→ "), *right

    def _spans(self, node: Node) -> Line:
        terms = self._scene.terms
        if node not in self._scene.numbers:
            return (Span(terms.name(node)[:LONGEST_LABEL] + " "),)
        return Span(terms.label(node.item)[:LONGEST_LABEL]), Span(str(self._scene.numbers[node]), low=True), Span(" ")

    @property
    def width(self) -> float:
        return max(line_width(line, _TEXT_SIZE) for line, _ in self._rules)

    def draw(self, ink: Ink, width: float, height: float) -> None:
        theme = ink.theme
        rules = self._rules
        pitch = max(_TIGHT_LINE, min((height - _TITLE - 1) / len(rules), _ROOMY_LINE))
        per_page = len(rules)
        if pitch * len(rules) > height - _TITLE:
            per_page = max(1, int((height - _TITLE - 1) / pitch) - 1)
        first = self._page % math.ceil(len(rules) / per_page) * per_page
        ink.text(0, 10, tr("As a grammar"), _TEXT_SIZE, theme.muted, bold=True, fit=width)
        for place, (line, node) in enumerate(rules[first : first + per_page]):
            rect = QRectF(-3, _TITLE + place * pitch, width, pitch)
            ref = self._scene.terms.ref(self._scene.symbols[0], node)
            if ref.quantity == ink.hover:
                ink.box(rect, theme.tint(theme.earlier), radius=3)
            size = _TEXT_SIZE if pitch >= 15 and line_width(line, _TEXT_SIZE) < width else 10
            left_side_only = (*line[:4], Span("…"))
            ink.line(0, rect.center().y() - 1, line if line_width(line, size) < width else left_side_only, size)
            ink.hit(rect, ref)
        if per_page < len(rules):
            rect = QRectF(0, _TITLE + per_page * pitch, width, pitch)
            ink.text(0, rect.center().y(), tr("more ›"), 11, theme.earlier)
            ink.hit(rect, action=self._turn_page)

    def _turn_page(self) -> None:
        self._page += 1
