"""The widget that shows the current stage, and lets the user pan and zoom it."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, QVariantAnimation, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap, QWheelEvent

from algorithms.language import tr
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits
from gui.drawing.canvas import Canvas
from gui.drawing.ink import Align, Hit, Ink
from gui.stages.flow import Flow, draw_flow, flow_of
from gui.stages.registry import stage_for
from gui.stages.stage import Stage
from gui.state.session import Session

_ZOOM_STEP, _ZOOMS = 1.25, (0.5, 5.0)
_SET_UP_PAUSE, _FLOW_MILLISECONDS = 8, 420
_DRAG = 5
"""Pixels that the pointer must move before a press is a drag and no click."""


class StageArea(Canvas):
    scene_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Stage"))
        self.stage: Stage[Any] | None = None
        self.wanted = ""
        """The scene that the user has chosen."""
        self._stages: dict[Scene, Stage[Any]] = {}
        self._pressed: QPointF | None = None
        self._dragging = False
        self._drop: Callable[[QPointF], Edits] | None = None
        self._drag: Callable[[QPointF], Edits] | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumHeight(150)
        self._algorithm: object = None
        self.animated = True
        self.motion = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_FLOW_MILLISECONDS)
        self.motion.valueChanged.connect(lambda _: self.update())
        self.motion.finished.connect(self.update)
        self._still: QPixmap | None = None
        """While something moves, the picture under it, so that a frame costs next to nothing."""
        self._flow: Flow | None = None
        session.player.moved.connect(self.motion.stop)
        session.advanced.connect(self._animate)
        session.solved.connect(self.refresh)
        session.document.opened.connect(lambda: self.choose(""))

    def choose(self, name: str) -> None:
        """Show the scene of this name, in every run that has one, until the algorithm changes."""
        self.wanted = name
        self.refresh()
        self.scene_changed.emit()

    def turn_view(self) -> None:
        if self.stage and (level := self.session.pictured) and not self.session.attempt:
            names = [scene.name for scene in level.run.scenes]
            now = names.index(self.stage.scene.name) if self.stage.scene.name in names else -1
            self.choose(names[(now + 1) % len(names)])

    def refresh(self) -> None:
        level = self.session.pictured
        if (outcome := self.session.outcome) and outcome.algorithm is not self._algorithm:
            self._algorithm, self.wanted = outcome.algorithm, ""
        wanted = (
            (scene for scene in level.run.scenes if scene.name == self.wanted and not self.session.attempt)
            if level
            else iter(())
        )
        scene = next(wanted, None) or (level.run.scene_at(level.index) if level else None)
        if level and scene and self.session.hider and self.session.view(level).covers(scene):
            scene = next((each for each in level.run.scenes if not each.reveals_answers), scene)
        if scene is not (self.stage.scene if self.stage else None):
            old, alive = self.stage, [each for level in self.session.player.levels for each in level.run.scenes]
            self._stages = {each: stage for each, stage in self._stages.items() if each in alive}
            if scene is not None and scene not in self._stages:
                self._stages[scene] = new = stage_for(scene)
                if old and type(old) is type(new):  # The same picture after an edit stays where it was.
                    new.take_over(old)
            self.stage = None if scene is None else self._stages[scene]
            self.scene_changed.emit()
        self._redraw()

    def _redraw(self) -> None:
        self._still = None
        self.update()

    def _animate(self) -> None:
        if self.animated and self.isVisible() and not self.session.player.hurries:
            self.motion.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        session, density = self.session, self.devicePixelRatioF()
        if self.motion.state() != QVariantAnimation.State.Running or not session.player.levels:
            self._still = None
            super().paintEvent(event)
            return
        if self._still is None or self._still.size() != self.size() * density:
            self._still = QPixmap(self.size() * density)
            self._still.setDevicePixelRatio(density)
            self._still.fill(session.theme.paper)
            with QPainter(self._still) as painter:
                self.paint(Ink(painter, session.theme, session.hover))
            self._flow = flow_of(self.hits, session.view().working)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._still)
            if self._flow:
                draw_flow(Ink(painter, session.theme), self._flow, self.motion.currentValue(), self.enlarged)

    def drop_pick(self) -> None:
        super().drop_pick()
        self._still = None

    def draw(self, ink: Ink, rect: QRectF) -> None:
        if self.stage and self.session.view(self.session.pictured).covers(self.stage.scene):
            text = tr("This picture would give answers away. It returns when you have finished.")
            text = text if self.session.attempt else tr("The picture returns with the answer.")
            ink.text(rect.center().x(), rect.center().y(), text, 14, ink.theme.muted, Align.CENTRE, fit=rect.width())
        elif self.stage is not None and self.session.worker.progress and (piece := self.stage.set_up()):
            # One piece a frame, so that the window stays alive while training goes on.
            QTimer.singleShot(_SET_UP_PAUSE, self, lambda: (piece(), self.update()))
        elif self.stage is not None:
            self.stage.show(ink, self.session.view(self.session.pictured), rect)
            if self._dragging and self._drop and self._pressed:
                ink.box(
                    QRectF(self._pressed.x() / self.enlarged - 9, self._pressed.y() / self.enlarged - 9, 18, 18),
                    None,
                    ink.theme.text,
                    2,
                    9,
                    True,
                )
        elif self.session.error:
            text = tr("There is nothing to draw until the message above is dealt with.")
            ink.text(rect.center().x(), rect.center().y(), text, 14, ink.theme.muted, Align.CENTRE, fit=rect.width())

    def hit_at(self, point: QPointF) -> Hit | None:
        """In practice a click only points at a number."""
        hit = super().hit_at(point)
        return hit if not self.session.attempt else Hit(hit.rect, hit.ref) if hit and hit.ref else None

    def zoom_by(self, steps: float | None) -> None:
        """None goes back to the size that fits."""
        if self.stage:
            zoom = 1.0 if steps is None else self.stage.zoom * _ZOOM_STEP**steps
            self.stage.zoom = round(max(_ZOOMS[0], min(zoom, _ZOOMS[1])), 4)
            self._redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(turn.y() / 120)
        elif self.stage:
            sideways = not self.stage.scrolls_down or event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.stage.pan(*((-turn.x() - turn.y(), 0) if sideways else (-turn.x(), -turn.y() / 2)))
            self._redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed, self._dragging = event.position(), False
        hit = self.hit_at(event.position())
        self._drop, self._drag = (hit.drop, hit.drag) if hit else (None, None)
        if self._drag:
            self.session.begin_gesture()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None or self.stage is None:
            super().mouseMoveEvent(event)
        elif (moved := self._pressed - event.position()).manhattanLength() > _DRAG or self._dragging:
            self._pressed, self._dragging = event.position(), True
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            if self._drag:
                self.session.edit(self._drag(event.position()))
            elif not self._drop:
                self.stage.pan(moved.x() / self.enlarged, moved.y() / self.enlarged)
            self._redraw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.session.end_gesture()
        if not self._dragging:
            super().mouseReleaseEvent(event)
        elif self._drop and self.rect().contains(event.position().toPoint()):
            self.session.edit(self._drop(event.position()), to_end=True)
        self._redraw()
        self._pressed, self._dragging = None, False
