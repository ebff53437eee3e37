"""What a step sets apart among the nodes of a forest or a chart, and among its words."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from algorithms.engines.forest.chart import Analysis, Node
from algorithms.language import tr
from algorithms.pcfg.terms import BETA, GAMMA, Terms
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Symbol
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View

SHADE_LABEL = 13


def node_of(quantity: Quantity | None) -> Node | None:
    key = quantity.key if quantity else None
    return key.node if isinstance(key, Analysis) else key if isinstance(key, Node) else None


@dataclass(frozen=True)
class NodeMarks:
    view: View
    terms: Terms
    current: Sequence[Node]
    sources: dict[Node, Ref]

    @classmethod
    def of(cls, view: View, terms: Terms) -> "NodeMarks":
        current = [node for step in view.working.step.equations if (node := node_of(step.quantity))]
        refs = (ref for ref in reversed(view.working.refs) if isinstance(ref.quantity.key, Node))
        return cls(view, terms, current, {node: ref for ref in refs if (node := node_of(ref.quantity))})

    def ref(self, node: Node, symbols: Sequence[Symbol]) -> tuple[Ref, bool]:
        """The number that a node shows, and whether it has one yet: the one in use, or else its newest."""
        used = self.sources.get(node)
        if used and node not in self.current and used.quantity.symbol in symbols:
            return used, True
        known = [symbol for symbol in symbols if self.view.known(self.terms.quantity(symbol, node))]
        return self.terms.ref(known[-1] if known else symbols[0], node), bool(known)

    def style(self, ink: Ink, node: Node, known: bool) -> tuple[QColor, QColor, QColor]:
        """Of a node's ground, border and text."""
        theme = ink.theme
        if node in self.current:
            return theme.text, theme.text, theme.paper
        if node in self.sources or node == node_of(ink.hover):
            return theme.tint(theme.earlier), theme.earlier, theme.earlier
        return theme.paper, theme.muted if known else theme.line, theme.text if known else theme.muted

    def shade_words(self, ink: Ink, gaps: Sequence[float], top: float, height: float) -> None:
        """The words inside the current node, and those outside it. The side that the step is about is stronger."""
        if not self.current:
            return
        theme, (_, start, end), symbol = ink.theme, self.current[0], self.view.current.symbol
        inside = tr("inside"), theme.earlier, symbol != BETA
        outside = tr("outside"), theme.path, symbol in (BETA, GAMMA)
        for (text, colour, meant), low, high in ((outside, 0, start), (inside, start, end), (outside, end, -1)):
            inset = 7 if gaps[1] - gaps[0] > 36 else 0.5
            rect = QRectF(gaps[low] + inset, top, gaps[high] - gaps[low] - 2 * inset, height + SHADE_LABEL)
            if rect.width() > 0 and (meant or symbol == BETA):
                ink.box(rect, theme.tint(colour, 0.14 if meant else 0.04))
                if meant and text_width(text, 10) < rect.width():
                    ink.text(rect.center().x(), rect.bottom() - 7.5, text, 10, colour, Align.CENTRE)
