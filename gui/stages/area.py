"""The widget that shows the current stage, and lets the user pan and zoom it."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap, QWheelEvent

from algorithms.language import tr
from algorithms.steps.runs import Scene
from gui.drawing.canvas import Canvas
from gui.drawing.glide import Glide
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import text_width
from gui.drawing.viewport import Viewport
from gui.stages.flow import Flow, draw_flow, flow_of
from gui.stages.registry import stage_for
from gui.stages.stage import Stage
from gui.state.session import Session

_NOTICE_SIZE = 14
_STALE_SIGN_HEIGHT = 36
_ZOOM_STEP = 1.25
_WHEEL_NOTCH = 120
_FLOW_MILLISECONDS = 420
_GLIDE_MILLISECONDS = 360
_DRAG_DISTANCE = 5
"""Pixels that the pointer must move before a press is a drag and no click."""


@dataclass
class _Press:
    """A mouse button that is held down, and what lay under the pointer when it went down."""

    position: QPointF
    hit: Hit | None
    plot: tuple[QRectF, Viewport] | None
    is_drag: bool = False


class StageArea(Canvas):
    """Over a plot, the wheel zooms about the pointer and a drag pans. Elsewhere both scroll the picture."""

    scene_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session, tr("Stage"))
        self.stage: Stage[Any] | None = None
        self.wanted = ""
        """The name of the scene that the user has chosen."""
        self.viewports: list[tuple[QRectF, Viewport]] = []
        """The plots of the last frame, each with its place."""
        self._stages: dict[Scene, Stage[Any]] = {}
        self._press: _Press | None = None
        self._algorithm: object = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumHeight(150)
        self.paint_own_ground()
        self.animated = True
        self.motion = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_FLOW_MILLISECONDS)
        self.motion.valueChanged.connect(lambda _: self.update())
        self.motion.finished.connect(self.update)
        self._still: QPixmap | None = None
        """While something moves, the picture under it, so that a frame costs next to nothing."""
        self._flow: Flow | None = None
        self._glide = Glide()
        self.gliding = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=_GLIDE_MILLISECONDS)
        self.gliding.valueChanged.connect(self._glide_on)
        session.player.moved.connect(self.motion.stop)
        session.player.moved.connect(self._start_gliding)
        session.advanced.connect(self._animate)
        session.solved.connect(self.refresh)
        session.document.opened.connect(self._start_afresh)

    def _start_afresh(self) -> None:
        """A document that has just been opened shows its own scene, and all of its data."""
        for _, viewport in self.viewports:
            viewport.reset()
        self.choose("")

    def choose(self, name: str) -> None:
        """Show the scene of this name, in every run that has one, until the algorithm changes."""
        self.wanted = name
        self.refresh()
        self.scene_changed.emit()

    def turn_view(self) -> None:
        """Show the run's next scene."""
        level = self.session.pictured
        if self.stage and level and not self.session.attempt:
            names = [scene.name for scene in level.run.scenes]
            place = names.index(self.stage.scene.name) if self.stage.scene.name in names else -1
            self.choose(names[(place + 1) % len(names)])

    def refresh(self) -> None:
        outcome = self.session.outcome
        if outcome and outcome.algorithm is not self._algorithm:
            self._algorithm = outcome.algorithm
            self.wanted = ""
        scene = self._scene_to_show()
        if scene is not (self.stage.scene if self.stage else None):
            self._switch_to(scene)
        self._redraw()

    def _scene_to_show(self) -> Scene | None:
        """Return the user's choice, or else the step's scene. While answers are hidden, prefer one without any."""
        session = self.session
        level = session.pictured
        if level is None:
            return None
        scenes = level.run.scenes
        chosen = [scene for scene in scenes if scene.name == self.wanted]
        scene = chosen[0] if chosen and not session.attempt else level.run.scene_at(level.index)
        if scene and session.hider and session.view(level).covers(scene):
            return next((other for other in scenes if not other.reveals_answers), scene)
        return scene

    def _switch_to(self, scene: Scene | None) -> None:
        in_use = [used for level in self.session.player.levels for used in level.run.scenes]
        self._stages = {kept: stage for kept, stage in self._stages.items() if kept in in_use}
        if scene is not None and scene not in self._stages:
            new = stage_for(scene)
            if self.stage and type(self.stage) is type(new) and self.stage.scene.name == scene.name:
                new.take_over(self.stage)  # The same picture after an edit stays where it was.
            self._stages[scene] = new
        self.stage = None if scene is None else self._stages[scene]
        self._glide = Glide()
        self.scene_changed.emit()

    def _redraw(self) -> None:
        self._still = None
        self.update()

    @property
    def _may_move(self) -> bool:
        return self.animated and self.isVisible() and not self.session.player.hurries and not self.session.is_stale

    def _animate(self) -> None:
        if self._may_move:
            self.motion.start()

    def _start_gliding(self) -> None:
        self.gliding.stop()
        if self._may_move:
            self._glide.begin()
            self.gliding.start()
        else:
            self._glide.finish()

    def _glide_on(self, time: float) -> None:
        self._glide.time = time
        if self._glide.is_moving:
            self._redraw()

    def paint_live(self, ink: Ink) -> None:
        ink.glide = self._glide
        super().paint_live(ink)

    def paintEvent(self, event: QPaintEvent) -> None:
        session = self.session
        if self.motion.state() != QVariantAnimation.State.Running or not session.player.levels:
            self._still = None
            super().paintEvent(event)
            return
        if self._glide.is_moving and self._glide.time < 1:  # The next frame differs, so a copy would be of no use.
            self._still = None
            super().paintEvent(event)
            self._flow = flow_of(self.hits, session.view().working)
        elif self._still is None or self._still.size() != self.size() * self.devicePixelRatioF():
            self._still = self._paint_still()
            self._flow = flow_of(self.hits, session.view().working)
        with QPainter(self) as painter:
            if self._still is not None:
                painter.drawPixmap(0, 0, self._still)
            if self._flow:
                draw_flow(Ink(painter, session.theme), self._flow, self.motion.currentValue(), self.enlarged)

    def mark_as_stale(self, ink: Ink) -> None:
        super().mark_as_stale(ink)
        text = tr("Out of date: this is the picture from before the last change.")
        width = min(text_width(text, _NOTICE_SIZE) + _STALE_SIGN_HEIGHT, self.width())
        sign = QRectF(0, 0, width, _STALE_SIGN_HEIGHT)
        sign.moveCenter(QRectF(self.rect()).center())
        ink.box(sign, ink.theme.paper, ink.theme.warning, radius=8)
        ink.text(sign.center().x(), sign.center().y(), text, _NOTICE_SIZE, ink.theme.text, Align.CENTRE, fit=width)

    def _paint_still(self) -> QPixmap:
        density = self.devicePixelRatioF()
        still = QPixmap(self.size() * density)
        still.setDevicePixelRatio(density)
        still.fill(self.session.theme.paper)
        with QPainter(still) as painter:
            self.paint_live(Ink(painter, self.session.theme, self.session.hover))
        return still

    def drop_pick(self) -> None:
        super().drop_pick()
        self._still = None

    def draw(self, ink: Ink, rect: QRectF) -> None:
        session = self.session
        self.viewports = ink.viewports
        if self.stage is None:
            if session.error:
                _draw_notice(ink, rect, tr("There is nothing to draw until the message above is dealt with."))
            return
        view = session.view(session.pictured)
        if not view.covers(self.stage.scene):
            self.stage.show(ink, view, rect)
            self._draw_dragged_point(ink)
        elif session.attempt:
            _draw_notice(ink, rect, tr("This picture would give answers away. It returns when you have finished."))
        else:
            _draw_notice(ink, rect, tr("The picture returns with the answer."))

    def _draw_dragged_point(self, ink: Ink) -> None:
        press = self._press
        if press and press.is_drag and press.hit and press.hit.drop:
            ring = QRectF(0, 0, 18, 18)
            ring.moveCenter(press.position / self.enlarged)
            ink.box(ring, None, ink.theme.text, width=2, radius=9, dashed=True)

    def hit_at(self, point: QPointF) -> Hit | None:
        """In practice a click only points at a number."""
        hit = super().hit_at(point)
        if not self.session.attempt:
            return hit
        return Hit(hit.rect, hit.ref) if hit and hit.ref else None

    def _plot_at(self, point: QPointF) -> tuple[QRectF, Viewport] | None:
        return next(((rect, viewport) for rect, viewport in self.viewports if rect.contains(point)), None)

    def zoom_by(self, steps: float | None) -> None:
        """Zoom in by a number of steps. None goes back to the size that fits."""
        if self.stage is None:
            return
        if steps is None:
            self.stage.reset_zoom()
        else:
            self.stage.zoom_by(_ZOOM_STEP**steps)
        self._redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.stage is None:
            return
        turn = event.angleDelta()
        pointer = event.position()
        is_shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        plot = self._plot_at(pointer)
        if plot:
            rect, viewport = plot
            if is_shifted or abs(turn.x()) > abs(turn.y()):
                viewport.pan(right=-(turn.x() + turn.y()) / rect.width(), up=0)
            else:
                about = ((pointer.x() - rect.left()) / rect.width(), (rect.bottom() - pointer.y()) / rect.height())
                viewport.zoom(_ZOOM_STEP ** (turn.y() / _WHEEL_NOTCH), about)
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(turn.y() / _WHEEL_NOTCH)
        elif is_shifted or not self.stage.scrolls_down:
            self.stage.pan(right=-turn.x() - turn.y(), down=0)
        else:
            self.stage.pan(right=-turn.x(), down=-turn.y() / 2)
        self._redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        position = event.position()
        hit = self.hit_at(position)
        self._press = _Press(position, hit, self._plot_at(position))
        if hit and hit.drag:
            self.session.begin_gesture()

    def forget_press(self) -> None:
        """Something else has taken over the drag, so the button's release will not arrive here."""
        self._press = None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        press = self._press
        if press is None or self.stage is None:
            super().mouseMoveEvent(event)
            return
        back = press.position - event.position()
        if back.manhattanLength() <= _DRAG_DISTANCE and not press.is_drag:
            return
        press.position = event.position()
        press.is_drag = True
        self.setCursor(Qt.CursorShape.ClosedHandCursor)
        if press.hit and press.hit.drag:
            self.session.edit(press.hit.drag(event.position()))
        elif press.hit and press.hit.drop:
            pass  # Only its ring moves, until the button is released.
        elif press.plot:
            rect, viewport = press.plot
            viewport.pan(right=back.x() / rect.width(), up=-back.y() / rect.height())
        else:
            self.stage.pan(back.x() / self.enlarged, back.y() / self.enlarged)
        self._redraw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press = self._press
        self._press = None
        self.session.end_gesture()
        if press is None or not press.is_drag:
            super().mouseReleaseEvent(event)
        elif press.hit and press.hit.drop and self.rect().contains(event.position().toPoint()):
            self.session.edit(press.hit.drop(event.position()), to_end=True)
        self._redraw()


def _draw_notice(ink: Ink, rect: QRectF, text: str) -> None:
    ink.text(rect.center().x(), rect.center().y(), text, _NOTICE_SIZE, ink.theme.muted, Align.CENTRE, fit=rect.width())
