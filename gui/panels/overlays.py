"""Widgets that lie over the panels and let the pointer through: the focus ring, and the aids of a presentation."""

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRect, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QCursor, QPainter, QPainterPath, QPaintEvent, QRegion
from PySide6.QtWidgets import QWidget

from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.state.session import Session

_RING_WIDTH = 3
_SPOT_RADIUS = 95
_REMARK_TOP = 4
_SHADE = QColor(0, 0, 0, 150)
_FOLLOWING_MILLISECONDS = 16
_REMARK_MILLISECONDS = 5000


class FocusRing(QWidget):
    """A ring around the control that Tab has led to, whatever that control's own style shows."""

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window = window
        self._session = session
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
        self.setMask(
            QRegion(self.rect()) - QRegion(self.rect().adjusted(_RING_WIDTH, _RING_WIDTH, -_RING_WIDTH, -_RING_WIDTH))
        )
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


class PresentationOverlay(QWidget):
    """Draws a progress line, a short remark and the spotlight over a presentation."""

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.enlarged = 1.0
        self.remark = ""
        self.spot: QPoint | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._pointer_timer = QTimer(self, interval=_FOLLOWING_MILLISECONDS)
        self._pointer_timer.timeout.connect(self._follow_pointer)
        self._remark_timer = QTimer(self, singleShot=True, interval=_REMARK_MILLISECONDS)
        self._remark_timer.timeout.connect(lambda: self.say(""))
        session.stepped.connect(self.update)
        session.player.moved.connect(lambda: self.say(""))
        self.hide()

    def say(self, remark: str) -> None:
        self.remark = remark
        if remark:
            self._remark_timer.start()
        else:
            self._remark_timer.stop()
        self.update()

    def set_spotlight(self, on: bool) -> None:
        self.spot = self.mapFromGlobal(QCursor.pos()) if on else None
        if on:
            self._pointer_timer.start()
        else:
            self._pointer_timer.stop()
        self.update()

    def _follow_pointer(self) -> None:
        spot = self.mapFromGlobal(QCursor.pos())
        if self.spot is not None and spot != self.spot:
            reach = round(_SPOT_RADIUS * self.enlarged) + 2
            self.update(QRect(self.spot, spot).normalized().adjusted(-reach, -reach, reach, reach))
            self.spot = spot

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._session.theme
        player = self._session.player
        scale = self.enlarged
        width = self.width() / scale
        height = self.height() / scale
        with QPainter(self) as painter, (ink := Ink(painter, theme)).frame(scale=scale):
            if player.levels:
                ink.fill(QRectF(0, height - 3, width * (player.index + 1) / len(player.run), 3), theme.muted)
            if self.spot is not None:
                dark = QPainterPath()
                dark.addRect(QRectF(0, 0, width, height))
                dark.addEllipse(QPointF(self.spot) / scale, _SPOT_RADIUS, _SPOT_RADIUS)
                painter.fillPath(dark, _SHADE)
            if self.remark:
                remark_width = min(text_width(self.remark, 13) + 28, width - 20)
                ink.box(QRectF((width - remark_width) / 2, _REMARK_TOP, remark_width, 28), theme.text, radius=14)
                ink.text(width / 2, _REMARK_TOP + 14, self.remark, 13, theme.paper, Align.CENTRE, fit=remark_width - 24)
