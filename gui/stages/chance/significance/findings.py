"""What a run finds out about a binomial distribution, marked on its bars."""

from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.significance.binomial import LEFT
from algorithms.counting.significance.scenes import BinomialScene, Observation
from algorithms.display.formats import decimal_text
from algorithms.display.typesetting import Line, Span
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.stages.chance.labels import HEADING_HEIGHT, LARGE_TEXT, LINE, TEXT, Labels, equation
from gui.stages.chance.marks import FULCRUM_HEIGHT, PALE, bracket, fulcrum, is_practising, open_bracket
from gui.stages.chance.significance.columns import Columns
from gui.state.view import View

_UNDER_VALUES = LINE + 6
_MOST_TRIALS_SHOWN = 30
_TRIAL_PITCH = 15
_REGION_LINE = 2.5


@dataclass(frozen=True)
class Findings:
    """The marks of one frame. Each appears at the step of its number."""

    scene: BinomialScene
    ink: Ink
    view: View
    labels: Labels
    columns: Columns

    def _knows(self, ref: Ref | None) -> bool:
        return ref is not None and self.view.known(ref.quantity)

    def _regions(self) -> dict[str, QRectF]:
        scene = self.scene
        is_shown = self._knows(scene.size) if scene.size else not is_practising(self.view)
        if not is_shown:
            return {}
        ends = {side: (0, k) if side == LEFT else (k, scene.binomial.n) for side, k in scene.region.items()}
        return {side: self.columns.stretch(*pair) for side, pair in ends.items()}

    def _band(self) -> QRectF | None:
        """Return the stretch within one standard deviation of the mean."""
        scene = self.scene
        if not (scene.mean and scene.deviation and self._knows(scene.deviation)):
            return None
        band = QRectF(self.columns.body)
        band.setLeft(self.columns.x(float(scene.mean.number - scene.deviation.number)))
        band.setRight(self.columns.x(float(scene.mean.number + scene.deviation.number)))
        band.setTop(band.top() - LINE - 8)
        return band

    def draw_grounds(self) -> None:
        theme = self.ink.theme
        for rect in self._regions().values():
            self.ink.fill(rect, theme.tint(theme.transition, PALE))
        if band := self._band():
            self.ink.fill(band, theme.tint(theme.path, PALE))

    def draw(self) -> None:
        scene = self.scene
        if scene.observation:
            self._write_verdict(scene.observation)
        heading = self._write_heading()
        if scene.observation:
            self._draw_observation(scene.observation)
        elif heading:
            self._draw_sequence(heading.right() + 24)
        self._draw_moments()
        self._draw_regions()

    def _write_heading(self) -> QRectF | None:
        scene = self.scene
        text = tr("b(r; {n:,}, {p})", n=scene.binomial.n, p=decimal_text(scene.binomial.chance.number, 4))
        if self.columns.values.step > 1:
            text += tr(", one r in {step:,}", step=self.columns.values.step)
        name = Span(text, strong=True)
        remark = Span(" " + tr("if it is all chance") if scene.observation or scene.size else "")
        rect = self.labels.write(0, HEADING_HEIGHT / 2, (name, remark), align=Align.LEFT)
        return rect or self.labels.write(0, HEADING_HEIGHT / 2, (name,), align=Align.LEFT)

    def _write_verdict(self, observation: Observation) -> None:
        p_value = observation.p_value
        if p_value is None or not self._knows(p_value):
            return
        short = equation(self.view, p_value)
        long = (*short, Span(", " + observation.verdict, strong=True)) if observation.verdict else short
        right = self.columns.body.right()
        colour = self.ink.theme.path
        for line, size in ((long, LARGE_TEXT), (long, TEXT), (short, TEXT)):
            if rect := self.labels.write(right, HEADING_HEIGHT / 2, line, size=size, colour=colour, align=Align.RIGHT):
                self.ink.hit(rect, p_value)
                return

    def _draw_observation(self, observation: Observation) -> None:
        """A line stands at the edge of the tail. An arrow points to a value that is off the chart."""
        columns = self.columns
        theme = self.ink.theme
        body = columns.body
        k = observation.successes
        column = columns.stretch(k, k)
        is_left = observation.side == LEFT
        x = column.right() if is_left else column.left()
        y = body.top() - 16
        self.ink.strokes([QLineF(x, y - 8, x, body.bottom())], theme.text, 1.4, dashed=True)
        text = tr("observed: {k:,}", k=k)
        if k < columns.values.start:
            text = f"← {text}"
        elif k >= columns.values.stop:
            text = f"{text} →"
        outwards = -1 if is_left else 1
        align = Align.RIGHT if is_left else Align.LEFT
        rect = self.labels.write(x + 7 * outwards, y, (Span(text, strong=True),), align=align, ground=True)
        tail = observation.tail
        if rect and tail and tail != observation.p_value and self._knows(tail):
            beyond = (rect.left() if is_left else rect.right()) + 14 * outwards
            if not self.labels.write(beyond, y, equation(self.view, tail), colour=theme.path, align=align):
                inwards = Align.LEFT if is_left else Align.RIGHT
                before = max(x, rect.right()) + 10 if is_left else min(x, rect.left()) - 10
                self.labels.number(before, y, tail, colour=theme.path, align=inwards)
            self.ink.hit(QRectF(body.left(), y - 9, body.width(), 18), tail)

    def _draw_sequence(self, left: float) -> None:
        """At the step of b(r), show one sequence with r successes, and how many such there are."""
        scene = self.scene
        binomial = scene.binomial
        if binomial.n > _MOST_TRIALS_SHOWN or is_practising(self.view):
            return
        current = [r for r in scene.stepped if binomial.b.quantity(r) == self.view.current]
        right = left + _TRIAL_PITCH * binomial.n
        if not current or right > self.columns.body.right():
            return
        theme = self.ink.theme
        y = HEADING_HEIGHT / 2
        for trial in range(binomial.n):
            fill = theme.earlier if trial < current[0] else None
            self.ink.circle(QPointF(left + _TRIAL_PITCH * (trial + 0.5), y), 5.5, fill, theme.earlier, 1.4)
        ways = binomial.ways(current[0])
        text = tr("Sequences with so many successes: {count}", count=self.view.text(ways))
        if rect := self.labels.write(
            right + 10, y, text, align=Align.LEFT, room=self.columns.body.right() - right - 10
        ):
            self.ink.hit(rect, ways)

    def _draw_moments(self) -> None:
        scene = self.scene
        body = self.columns.body
        if scene.mean is None or not self._knows(scene.mean):
            return
        theme = self.ink.theme
        colour = theme.text if scene.observation else theme.path
        x = self.columns.x(float(scene.mean.number))
        y = body.bottom() + _UNDER_VALUES
        fulcrum(self.ink, QPointF(x, y), colour)
        self.labels.number(x, y + FULCRUM_HEIGHT + 12, scene.mean, tr("expected"), colour=colour)
        if scene.variance and self._knows(scene.variance):
            self.labels.number(body.right(), HEADING_HEIGHT / 2, scene.variance, tr("variance"), align=Align.RIGHT)
        if (band := self._band()) and scene.deviation:
            bracket(self.ink, band.left(), x, band.top(), colour)
            bracket(self.ink, x, band.right(), band.top(), colour)
            self.labels.number((x + band.right()) / 2, band.top() - 14, scene.deviation, size=LARGE_TEXT, colour=colour)
            self.labels.write((x + band.left()) / 2, band.top() - 14, "σ", size=LARGE_TEXT, colour=colour)

    def _draw_extent(self, side: str, region: QRectF, y: float) -> None:
        """Draw a bracket under a rejection region. It ends in an arrow if the region goes on beyond the chart."""
        colour = self.ink.theme.transition
        values = self.columns.values
        if side == LEFT and values.start > 0:
            open_bracket(self.ink, region.right(), region.left(), y, colour, _REGION_LINE)
        elif side != LEFT and values[-1] + values.step <= self.scene.binomial.n:
            open_bracket(self.ink, region.left(), region.right(), y, colour, _REGION_LINE)
        else:
            bracket(self.ink, region.left(), region.right(), y, colour, _REGION_LINE)

    def _draw_regions(self) -> None:
        colour = self.ink.theme.transition
        y = self.columns.body.bottom() + _UNDER_VALUES + 6
        size = self.scene.size
        word = tr("rejection region")
        regions = self._regions()
        for side, rect in regions.items():
            self._draw_extent(side, rect, y)
            choices: list[Line | str] = [word]
            if self.scene.level is not None:
                level = decimal_text(Decimal(repr(self.scene.level)))
                choices.insert(0, tr("rejection region at the level {level}", level=level))
            mass = size if len(regions) == 1 else self.scene.binomial.tail(self.scene.region[side], side)
            if mass:
                choices = [equation(self.view, mass, word + ":"), equation(self.view, mass), word]
            write = partial(self.labels.write, rect.center().x(), y + FULCRUM_HEIGHT + 6, colour=colour)
            written = next(filter(None, map(write, choices)), None)
            if written and mass:
                self.ink.hit(written | rect.adjusted(0, rect.height() + _UNDER_VALUES, 0, 0), mass)
        if size and len(regions) > 1:
            body = self.columns.body
            self.labels.number(
                body.right(),
                body.top() + LINE / 2,
                size,
                tr("both sides:"),
                colour=colour,
                align=Align.RIGHT,
                room=body.width() / 3,
            )
        if size and not regions and self._knows(size):
            self.labels.number(
                self.columns.body.right(), y + FULCRUM_HEIGHT + 6, size, colour=colour, align=Align.RIGHT
            )
