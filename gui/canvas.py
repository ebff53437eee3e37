"""A widget that is drawn with `Ink`, and whose numbers answer to the pointer."""

import html

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from algorithms.language import tr
from algorithms.steps.expressions import Ref
from algorithms.steps.formats import decimal_text
from algorithms.steps.quantities import Role
from algorithms.steps.typesetting import Span, quantity_line
from gui.ink import Hit, Ink
from gui.session import Session


class Canvas(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.hits: list[Hit] = []
        self.setMouseTracking(True)
        for signal in (session.stepped, session.pointed, session.themed):
            signal.connect(self.refresh)

    def refresh(self) -> None:
        self.update()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            ink = Ink(painter, self.session.theme, self.session.hover)
            if (attempt := self.session.attempt) and attempt.verdict:
                ink.faulty = attempt.verdict.marked
            self.draw(ink, QRectF(self.rect()))
        self.hits = ink.hits

    def hit_at(self, point: QPointF) -> Hit | None:
        hit = next((hit for hit in reversed(self.hits) if hit.rect.contains(point)), None)
        return hit.resolve(point) if hit and hit.resolve else hit

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hit = self.hit_at(event.position())
        shapes = Qt.CursorShape
        self.setCursor(
            shapes.ArrowCursor if not hit else shapes.SizeVerCursor if hit.drag else shapes.PointingHandCursor
        )
        self.session.point_at(hit.ref.quantity if hit and hit.ref else None)

    def leaveEvent(self, event: QEvent) -> None:
        self.session.point_at(None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (hit := self.hit_at(event.position())):
            self.session.point_at(None)
            if hit.action:
                hit.action()
                self.update()
            elif hit.edits:
                self.session.edit(hit.edits, to_end=not hit.stay)
            elif hit.place:
                self.session.edit(hit.place(event.position()), to_end=True)
            elif hit.ref:
                (self.session.watch if hit.watch else self.session.follow)(hit.ref.quantity)

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        hit = self.hit_at(QPointF(event.pos()))
        tip = as_html([Span(hit.tip if hit else "")])
        if hit and hit.ref and not tip:
            tip = tip_for(self.session, hit.ref)
        QToolTip.showText(event.globalPos(), tip, self)
        return True


def as_html(spans: list[Span]) -> str:
    """Rich text in which a user's symbols stay text."""
    parts = (f"<sub>{html.escape(span.text)}</sub>" if span.low else html.escape(span.text) for span in spans)
    return f"<qt>{text}</qt>" if (text := "".join(parts)) else ""


def tip_for(session: Session, ref: Ref) -> str:
    """A number's name, its value with more digits, and what it was before the last edit."""
    if not session.player.levels:
        return ""
    view = session.view(session.pictured)
    spans = list(quantity_line(ref.quantity, Role.PLAIN))
    if (view.known(ref.quantity) or ref.quantity in view.sources) and not view.hides(ref.quantity):
        spans.append(Span(" = " + (view.text(ref) if isinstance(ref.value, tuple) else decimal_text(ref.value, 8))))
        if (old := view.before(ref)) is not None:
            spans.append(Span(" " + tr("(was {value})", value=decimal_text(old, 8))))
    return as_html(spans)
