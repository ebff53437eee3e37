"""What lies over the panels and lets the pointer through: the ring of the keyboard's focus, and a talk's aids."""

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRect, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QCursor, QPainter, QPainterPath, QPaintEvent, QRegion
from PySide6.QtWidgets import QWidget

from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.state.session import Session

_RING = 3
_SPOT, _SHADE, _FOLLOWING_MILLISECONDS, _REMARK_MILLISECONDS = 95, QColor(0, 0, 0, 150), 16, 5000


class FocusRing(QWidget):
    """Round the control that Tab has led to, whatever its own style shows."""

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.target: QWidget | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def follow(self, target: QWidget | None) -> None:
        if self.target is not None:
            self.target.removeEventFilter(self)
        self.target = target
        self.setVisible(target is not None)
        if target is not None:
            target.installEventFilter(self)
            self._place(target)

    def _place(self, target: QWidget) -> None:
        self.setGeometry(QRect(target.mapTo(self._window, QPoint()), target.size()).adjusted(-1, -1, 1, 1))
        self.setMask(QRegion(self.rect()) - QRegion(self.rect().adjusted(_RING, _RING, -_RING, -_RING)))
        self.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusOut, QEvent.Type.Hide):
            self.follow(None)
        elif event.type() in (QEvent.Type.Move, QEvent.Type.Resize) and self.target is not None:
            self._place(self.target)
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            theme = self._session.theme
            Ink(painter, theme).box(QRectF(self.rect()).adjusted(1, 1, -1, -1), None, theme.earlier, 2, 4)


class Curtain(QWidget):
    """Over a presentation: how far the run is, a passing remark, and the spotlight."""

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self._session, self.enlarged, self.remark = session, 1.0, ""
        self.spot: QPoint | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._following = QTimer(self, interval=_FOLLOWING_MILLISECONDS)
        self._following.timeout.connect(self._follow)
        self._passing = QTimer(self, singleShot=True, interval=_REMARK_MILLISECONDS)
        self._passing.timeout.connect(lambda: self.say(""))
        session.stepped.connect(self.update)
        session.player.moved.connect(lambda: self.say(""))
        self.hide()

    def say(self, remark: str) -> None:
        self.remark = remark
        self._passing.start() if remark else self._passing.stop()
        self.update()

    def light(self, on: bool) -> None:
        self.spot = self.mapFromGlobal(QCursor.pos()) if on else None
        self._following.start() if on else self._following.stop()
        self.update()

    def _follow(self) -> None:
        if self.spot is not None and (spot := self.mapFromGlobal(QCursor.pos())) != self.spot:
            reach = round(_SPOT * self.enlarged) + 2
            self.update(QRect(self.spot, spot).normalized().adjusted(-reach, -reach, reach, reach))
            self.spot = spot

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, player, scale = self._session.theme, self._session.player, self.enlarged
        width, height = self.width() / scale, self.height() / scale
        with QPainter(self) as painter, (ink := Ink(painter, theme)).frame(scale=scale):
            if player.levels:
                ink.fill(QRectF(0, height - 3, width * (player.index + 1) / len(player.run), 3), theme.muted)
            if self.spot is not None:
                (dark := QPainterPath()).addRect(QRectF(0, 0, width, height))
                dark.addEllipse(QPointF(self.spot) / scale, _SPOT, _SPOT)
                painter.fillPath(dark, _SHADE)
            if self.remark:
                own = min(text_width(self.remark, 13) + 28, width - 20)
                ink.box(QRectF((width - own) / 2, height - 46, own, 28), theme.text, radius=14)
                ink.text(width / 2, height - 32, self.remark, 13, theme.paper, Align.CENTRE, fit=own - 24)
