"""Steps as pictures that can be painted on any device: the stage alone, or as a slide with its working."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Protocol

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import terms_shown, work_out
from algorithms.language import tr
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Level, Scene, Step
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.flow import Flow, draw_flow, flow_of
from gui.stages.registry import stage_for
from gui.stages.stage import SLIDE, Stage
from gui.stages.working.drawing import draw_working, fitted
from gui.stages.working.heights import needed_height, run_height
from gui.state.theme import Theme
from gui.state.view import LIT_TERMS, View

Size = tuple[int, int]
Frame = Callable[[QPainter], object]
MARGIN = 12
_FOOT = 24
_GAP = 6


class Film(Protocol):
    """Something that has a frame for each step."""

    @property
    def size(self) -> Size: ...

    def frame(self, index: int) -> Frame: ...

    def lead_in(self, times: Sequence[float]) -> Iterator[Frame]:
        """Return what to paint over the last frame, at each of these times of its animation."""


@dataclass(frozen=True)
class Subject:
    """What is exported: the innermost of the `levels`, as the user looks at it."""

    outcome: Outcome
    item: int
    levels: Sequence[Level]
    numbers: NumberFormat
    theme: Theme
    view: str = ""
    """The name of the scene, if not the one that suits each step."""
    watched: tuple[Quantity, ...] = ()
    stage: Stage[Any] | None = None
    """The window's stage, so that the export keeps its zoom and its place."""

    @property
    def level(self) -> Level:
        return self.levels[-1]

    @cached_property
    def pictured(self) -> Level | None:
        return next((level for level in reversed(self.levels) if level.run.scenes), None)

    def at(self, index: int) -> "Subject":
        return replace(self, levels=(*self.levels[:-1], self.level.at(index)))

    @property
    def scene(self) -> Scene | None:
        level = self.pictured
        if level is None:
            return None
        return next((scene for scene in level.run.scenes if scene.name == self.view), level.run.scene_at(level.index))


class StageFilm:
    """The frames of a run: its stage alone, or as `slides` with the working and a footer."""

    def __init__(self, subject: Subject, size: Size, slides: bool) -> None:
        self.size = size
        self._subject = subject
        self._slides = slides
        self._stages = {subject.stage.scene: subject.stage} if subject.stage else {}
        self._typesetters = {level.run: Typesetter(level.run, subject.numbers) for level in subject.levels}
        self._scale = min(size[0] / SLIDE[0], size[1] / SLIDE[1]) if slides else 1.0
        self._flow: Flow | None = None

    @cached_property
    def _working_height(self) -> int:
        """The height that the working has in a window of this width. It holds for all slides."""
        level = self._subject.level
        return run_height(self._typesetters[level.run], self.size[0] / self._scale - 2 * MARGIN, level.index).pixels

    def frame(self, index: int) -> Frame:
        return partial(self._paint, self._subject.at(index))

    def lead_in(self, times: Sequence[float]) -> Iterator[Frame]:
        def paint(flow: Flow, time: float, painter: QPainter) -> None:
            draw_flow(Ink(painter, self._subject.theme), flow, time, self._scale)

        return (partial(paint, self._flow, time) for time in times if self._flow)

    def _paint(self, subject: Subject, painter: QPainter) -> None:
        self.draw(Ink(painter, subject.theme, still=True), subject)

    def draw(self, ink: Ink, subject: Subject) -> None:
        typesetter = self._typesetters[subject.level.run]
        step = subject.level.run[subject.level.index]
        lit = work_out(step, typesetter, LIT_TERMS)
        if lit.folded:
            lit = work_out(step, typesetter, terms_shown(step))
        ink.fill(QRectF(0, 0, *self.size), ink.theme.paper)
        width, height = (side / self._scale - 2 * MARGIN for side in self.size)
        rect = QRectF(MARGIN, MARGIN, width, height)
        with ink.frame(scale=self._scale):
            if self._slides:
                _draw_footer(ink, subject, rect)
                rect.setBottom(self._draw_working(ink, step, typesetter, rect) - _GAP)
                ink.hits.clear()  # The dots of the animation travel within the stage.
            level = subject.pictured
            scene = subject.scene
            if level and scene:
                if scene not in self._stages:
                    self._stages[scene] = stage_for(scene)
                view = View(self._typesetters[level.run], level.index, lit, watched=subject.watched)
                self._stages[scene].show(ink, view, rect)
        self._flow = flow_of(ink.hits, lit)

    def _draw_working(self, ink: Ink, step: Step, typesetter: Typesetter, rect: QRectF) -> float:
        """Draw the working over the footer, and return its top. It is higher only where it would lose a line."""
        with_terms = partial(work_out, step, typesetter)
        height = self._working_height
        layout, _ = fitted(with_terms, terms_shown(step), rect.width(), height)
        if not layout.is_whole:
            height = max(height, needed_height(with_terms(terms_shown(step)), rect.width()))
            layout, _ = fitted(with_terms, terms_shown(step), rect.width(), height)
        box = QRectF(rect.left(), rect.bottom() - _FOOT / 2 - height, rect.width(), height)
        draw_working(ink, box, layout)
        return box.top()


def _draw_footer(ink: Ink, subject: Subject, rect: QRectF) -> None:
    """Write the problem's title and the step's number along the bottom of a slide."""
    place = tr("step {number:,} of {total:,}", number=subject.level.index + 1, total=len(subject.level.run))
    used = ink.text(rect.right(), rect.bottom(), place, SMALLEST_TEXT, ink.theme.muted, Align.RIGHT)
    title = subject.outcome.problem.title
    ink.text(rect.left(), rect.bottom(), title, SMALLEST_TEXT, ink.theme.muted, fit=rect.width() - 20 - used)
