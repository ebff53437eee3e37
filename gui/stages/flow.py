"""What flows where in a step: a dot travels from each number that the step uses to the one that it makes.

Any stage serves, since `Ink` has recorded where each number stands.
"""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.working import Working
from algorithms.steps.quantities import Quantity, Role
from gui.drawing.glide import eased
from gui.drawing.ink import Hit, Ink

_MOST_SOURCES = 16
_DOT_RADIUS = 5.5
_RING_GROWTH = 9
_ARRIVAL = 0.72
"""The share of the animation that the dots need for their way."""


class Flow(NamedTuple):
    """Where the numbers of a step stand in its picture."""

    sources: Sequence[tuple[QRectF, Role]]
    target: QRectF


def flow_of(hits: Sequence[Hit], working: Working) -> Flow | None:
    """Return None if the step's own number is not in the picture."""
    rects = {hit.ref.quantity: hit.rect for hit in reversed(hits) if hit.ref and not hit.rect.isEmpty()}
    cells = {(quantity.index, quantity.arguments): rect for quantity, rect in rects.items() if quantity.is_cell}

    def rect_of(quantity: Quantity) -> QRectF | None:
        """A box of a trellis or a forest stands for all the numbers of its cell."""
        cell = cells.get((quantity.index, quantity.arguments)) if quantity.is_cell else None
        return cell or rects.get(quantity)

    target = rect_of(working.step.quantity)
    if target is None:
        return None
    sources = []
    for quantity in dict.fromkeys(ref.quantity for ref in working.refs):
        rect = rect_of(quantity)
        if rect and rect != target:
            sources.append((rect, quantity.symbol.role))
    return Flow(sources[:_MOST_SOURCES], target)


def _facing(rect: QRectF, other: QRectF) -> QPointF:
    """Return the middle of the side that is turned to another box, where edges begin."""
    way = other.center() - rect.center()
    if abs(way.y()) < 1 or abs(way.x()) > (rect.width() + other.width()) / 2:
        return QPointF(rect.right() if way.x() > 0 else rect.left(), rect.center().y())
    return QPointF(rect.center().x(), rect.bottom() if way.y() > 0 else rect.top())


def draw_flow(ink: Ink, flow: Flow, time: float, scale: float = 1) -> None:
    """Draw one moment, at a `time` from 0 to 1. When the dots have arrived, a ring spreads from the target."""
    theme = ink.theme
    arrival = _ARRIVAL if flow.sources else 0
    if time < arrival:
        for rect, role in flow.sources:
            way = QLineF(_facing(rect, flow.target), _facing(flow.target, rect))
            place = way.pointAt(eased(time / arrival))
            ink.circle(place, _DOT_RADIUS * scale, theme.of(role), theme.paper, width=1.5 * scale)
    elif time < 1:
        share = (time - arrival) / (1 - arrival)
        reach = (2 + _RING_GROWTH * share) * scale
        ring = flow.target.adjusted(-reach, -reach, reach, reach)
        ink.box(ring, None, theme.tint(theme.earlier, 1 - share), width=2.5 * scale, radius=6 * scale + reach)
