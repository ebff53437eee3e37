"""A widget that is drawn with `Ink`, and whose numbers answer to the pointer."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from algorithms.display.formats import decimal_text
from algorithms.display.typesetting import Span, quantity_line
from algorithms.language import tr
from algorithms.reports.rich_text import html_line
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from gui.drawing.ink import Hit, Ink
from gui.state.session import Session


class Canvas(QWidget):
    """With the keyboard on it, ↓ and ↑ go through what can be clicked, and Enter clicks."""

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self.session = session
        self.hits: list[Hit] = []
        self.enlarged = 1.0
        """For a projector."""
        self.keyed: Hit | None = None
        """Where the keyboard is."""
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMouseTracking(True)
        for signal in (session.stepped, session.pointed, session.themed):
            signal.connect(self.refresh)
        session.stepped.connect(self.drop_pick)

    def refresh(self) -> None:
        self.update()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        raise NotImplementedError

    def paint(self, ink: Ink) -> None:
        if (attempt := self.session.attempt) and attempt.verdict:
            ink.faulty = attempt.verdict.marked
        with ink.frame(scale=self.enlarged):
            self.draw(ink, QRectF(0, 0, self.width() / self.enlarged, self.height() / self.enlarged))
        self.hits = ink.hits
        if self.keyed and self.hasFocus():
            ink.box(self.keyed.rect.adjusted(-2, -2, 2, 2), None, ink.theme.earlier, 2, 5, dashed=True)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint(Ink(painter, self.session.theme, self.session.hover))

    def drop_pick(self) -> None:
        if self.keyed:
            self.keyed = None
            self.session.point_at(None)
            self.update()

    def _pick(self, direction: int) -> None:
        """Column by column."""
        hits = (hit for hit in self.hits if not hit.rect.isEmpty() and not hit.resolve)
        places = {(round(hit.rect.center().x() / 8), round(hit.rect.center().y())): hit for hit in hits}
        if order := [places[place] for place in sorted(places)][::direction]:
            now = next((n for n, hit in enumerate(order) if self.keyed and hit.rect == self.keyed.rect), -1)
            self.keyed = hit = order[(now + 1) % len(order)]
            self.session.point_at(hit.ref.quantity if hit.ref else None)
            QToolTip.showText(self.mapToGlobal(hit.rect.bottomLeft().toPoint()), self._tip(hit), self)
            self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, is_plain = event.key(), not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        if is_plain and key in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            self._pick(1 if key == Qt.Key.Key_Down else -1)
        elif self.keyed and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click(self.keyed.rect.center())
        elif self.keyed and key == Qt.Key.Key_Escape:
            self.drop_pick()
        else:
            super().keyPressEvent(event)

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
        if event.button() == Qt.MouseButton.LeftButton:
            self.click(event.position())

    def click(self, point: QPointF) -> None:
        if hit := self.hit_at(point):
            self.session.point_at(None)
            if hit.action:
                hit.action()
                self.refresh()
            elif hit.edits:
                self.session.edit(hit.edits, to_end=not hit.stay)
            elif hit.place:
                self.session.edit(hit.place(point), to_end=True)
            elif hit.ref:
                (self.session.watch if hit.watch else self.session.follow)(hit.ref.quantity)

    def _tip(self, hit: Hit | None) -> str:
        if self.enlarged > 1:
            return ""  # Nobody in the room could read it, and it would cover what is pointed at.
        return (
            tip_for(self.session, hit.ref)
            if hit and hit.ref and not hit.tip
            else as_html([Span(hit.tip if hit else "")])
        )

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        QToolTip.showText(event.globalPos(), self._tip(self.hit_at(QPointF(event.pos()))), self)
        return True


def as_html(spans: list[Span]) -> str:
    """Rich text in which a user's symbols stay text."""
    return f"<qt>{text}</qt>" if (text := html_line(spans)) else ""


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
