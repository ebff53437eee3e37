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
from algorithms.display.working import work_out
from algorithms.language import tr
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Level, Scene
from gui.drawing.ink import Align, Ink
from gui.drawing.theme import Theme
from gui.drawing.view import LIT_TERMS, View
from gui.stages.flow import Flow, draw_flow, flow_of
from gui.stages.registry import stage_for
from gui.stages.stage import SLIDE, Stage
from gui.stages.working import draw_working, height_for

Size = tuple[int, int]
Frame = Callable[[QPainter], object]
MARGIN = 12
_ROWS, _FOOT = 3, 22


class Film(Protocol):
    @property
    def size(self) -> Size: ...

    def frame(self, index: int) -> Frame: ...

    def lead_in(self, times: Sequence[float]) -> Iterator[Frame]:
        """What to paint over the frame that was painted last, at each of these times of its animation."""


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
    """The window's own, with its zoom and its place."""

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
        if (level := self.pictured) is None:
            return None
        return next((each for each in level.run.scenes if each.name == self.view), level.run.scene_at(level.index))


class StageFilm:
    def __init__(self, subject: Subject, size: Size, slides: bool) -> None:
        self.size, self._subject, self._slides = size, subject, slides
        self._stages = {subject.stage.scene: subject.stage} if subject.stage else {}
        self._typesetters = {level.run: Typesetter(level.run, subject.numbers) for level in subject.levels}
        self._scale = min(size[0] / SLIDE[0], size[1] / SLIDE[1]) if slides else 1.0
        self._flow: Flow | None = None

    def frame(self, index: int) -> Frame:
        return partial(self._paint, self._subject.at(index))

    def lead_in(self, times: Sequence[float]) -> Iterator[Frame]:
        def paint(flow: Flow, time: float, painter: QPainter) -> None:
            draw_flow(Ink(painter, self._subject.theme), flow, time, self._scale)

        return (partial(paint, self._flow, time) for time in times if self._flow)

    def _paint(self, subject: Subject, painter: QPainter) -> None:
        self.draw(Ink(painter, subject.theme, still=True), subject)

    def draw(self, ink: Ink, subject: Subject) -> None:
        run, index, typesetter = subject.level.run, subject.level.index, self._typesetters[subject.level.run]
        ink.fill(QRectF(0, 0, *self.size), ink.theme.paper)
        rect = QRectF(MARGIN, MARGIN, *(side / self._scale - 2 * MARGIN for side in self.size))
        lit = work_out(run[index], typesetter, LIT_TERMS)
        lit = work_out(run[index], typesetter, _ROWS + 1) if lit.folded else lit
        with ink.frame(scale=self._scale):
            if self._slides:
                y, place = rect.bottom(), tr("step {number:,} of {total:,}", number=index + 1, total=len(run))
                free = rect.width() - 20 - ink.text(rect.right(), y, place, 11, ink.theme.muted, Align.RIGHT)
                ink.text(rect.left(), y, subject.outcome.problem.title, 11, ink.theme.muted, fit=free)
                box = QRectF(rect.left(), y - _FOOT / 2 - height_for(_ROWS), rect.width(), height_for(_ROWS))
                draw_working(ink, box, work_out(run[index], typesetter, _ROWS))
                rect.setBottom(box.top() - 6)
                ink.hits.clear()
            if (level := subject.pictured) and (scene := subject.scene):
                if scene not in self._stages:
                    self._stages[scene] = stage_for(scene)
                view = View(self._typesetters[level.run], level.index, lit, watched=subject.watched)
                self._stages[scene].show(ink, view, rect)
        self._flow = flow_of(ink.hits, lit)
