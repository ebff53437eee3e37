"""What a step sets apart among the nodes of a forest or a chart, and among its words."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from algorithms.engines.forest.chart import Analysis, Node
from algorithms.language import tr
from algorithms.pcfg.forest.symbols import BETA, GAMMA
from algorithms.pcfg.forest.terms import Terms
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Symbol
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.state.view import View

SHADE_LABEL = 13
"""The room under the words for "inside" and "outside"."""


def node_of(quantity: Quantity | None) -> Node | None:
    """Return the node that a quantity is about, if any."""
    key = quantity.key if quantity else None
    if isinstance(key, Analysis):
        return key.node
    return key if isinstance(key, Node) else None


@dataclass(frozen=True)
class NodeMarks:
    """The nodes that a step computes, and those whose numbers it uses."""

    view: View
    terms: Terms
    current: Sequence[Node]
    sources: dict[Node, Ref]

    @classmethod
    def of(cls, view: View, terms: Terms) -> "NodeMarks":
        computed = (node_of(equation.quantity) for equation in view.working.step.equations)
        sources = {}
        for ref in reversed(view.working.refs):
            if isinstance(ref.quantity.key, Node):
                sources[ref.quantity.key] = ref
        return cls(view, terms, list(filter(None, computed)), sources)

    def ref(self, node: Node, symbols: Sequence[Symbol]) -> tuple[Ref, bool]:
        """Return the number that a node shows, and whether it is known: the one in use, or else the newest."""
        used = self.sources.get(node)
        if used and node not in self.current and used.quantity.symbol in symbols:
            return used, True
        known = [symbol for symbol in symbols if self.view.known(self.terms.quantity(symbol, node))]
        return self.terms.ref(known[-1] if known else symbols[0], node), bool(known)

    def style(self, ink: Ink, node: Node, known: bool) -> tuple[QColor, QColor, QColor]:
        """Return the colours of a node's ground, border and text."""
        theme = ink.theme
        if node in self.current:
            return theme.text, theme.text, theme.paper
        if node in self.sources or node == node_of(ink.hover):
            return theme.tint(theme.earlier), theme.earlier, theme.earlier
        if known:
            return theme.paper, theme.muted, theme.text
        return theme.paper, theme.line, theme.muted

    def shade_words(self, ink: Ink, gaps: Sequence[float], top: float, height: float) -> None:
        """Shade the words inside the current node, those outside it, or both: whichever the step is about."""
        if not self.current:
            return
        theme = ink.theme
        node = self.current[0]
        symbol = self.view.current.symbol
        inset = 7 if gaps[1] - gaps[0] > 36 else 0.5

        def shade(start: int, end: int, colour: QColor, label: str, strength: float = 0.14) -> None:
            rect = QRectF(gaps[start] + inset, top, gaps[end] - gaps[start] - 2 * inset, height + SHADE_LABEL)
            if rect.width() > 0:
                ink.box(rect, theme.tint(colour, strength))
                if text_width(label, 10) < rect.width():
                    ink.text(rect.center().x(), rect.bottom() - 7.5, label, 10, colour, Align.CENTRE)

        if symbol in (BETA, GAMMA):
            shade(0, node.start, theme.path, tr("outside"))
            shade(node.end, len(gaps) - 1, theme.path, tr("outside"))
        if symbol == BETA:
            shade(node.start, node.end, theme.earlier, "", strength=0.04)
        else:
            shade(node.start, node.end, theme.earlier, tr("inside"))
