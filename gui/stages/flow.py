"""What flows where in a step: a dot travels from each number that the step uses to the one that it makes.

Any stage serves, since `Ink` has recorded where each number stands.
"""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.working import Working
from algorithms.steps.quantities import Quantity, Role
from gui.drawing.ink import Hit, Ink

_MOST_SOURCES, _DOT, _RING, _ARRIVAL = 16, 11, 9, 0.72


class Flow(NamedTuple):
    sources: Sequence[tuple[QRectF, Role]]
    target: QRectF


def flow_of(hits: Sequence[Hit], working: Working) -> Flow | None:
    """None if the step's own number is not in the picture."""
    places = {hit.ref.quantity: hit.rect for hit in reversed(hits) if hit.ref and not hit.rect.isEmpty()}
    cells = {(each.index, each.arguments): rect for each, rect in places.items() if each.is_cell}

    def place(quantity: Quantity) -> QRectF | None:
        """A box of a trellis or a forest stands for all the numbers of its cell."""
        own = cells.get((quantity.index, quantity.arguments)) if quantity.is_cell else None
        return own or places.get(quantity)

    if (target := place(working.step.quantity)) is None:
        return None
    used = dict.fromkeys(ref.quantity for ref in working.refs)
    sources = [(rect, each.symbol.role) for each in used if (rect := place(each)) and rect != target]
    return Flow(sources[:_MOST_SOURCES], target)


def _facing(rect: QRectF, other: QRectF) -> QPointF:
    """The middle of the side that is turned to another box, where edges begin."""
    way = other.center() - rect.center()
    if abs(way.y()) < 1 or (abs(way.x()) > (rect.width() + other.width()) / 2):
        return QPointF(rect.right() if way.x() > 0 else rect.left(), rect.center().y())
    return QPointF(rect.center().x(), rect.bottom() if way.y() > 0 else rect.top())


def draw_flow(ink: Ink, flow: Flow, time: float, scale: float = 1) -> None:
    """`time` runs from 0 to 1. When the dots have arrived, a ring spreads from the target."""
    arrival = _ARRIVAL * bool(flow.sources)
    if time < arrival:
        share = time / arrival
        for rect, role in flow.sources:
            way = QLineF(_facing(rect, flow.target), _facing(flow.target, rect))
            point, radius = way.pointAt(share * share * (3 - 2 * share)), _DOT * scale / 2
            dot = QRectF(point.x() - radius, point.y() - radius, 2 * radius, 2 * radius)
            ink.box(dot, ink.theme.of(role), ink.theme.paper, 1.5 * scale, radius)
    elif time < 1:
        share = (time - arrival) / (1 - arrival)
        reach = (2 + _RING * share) * scale
        ring = flow.target.adjusted(-reach, -reach, reach, reach)
        ink.box(ring, None, ink.theme.tint(ink.theme.earlier, 1 - share), 2.5 * scale, 6 * scale + reach)
