"""Expected counts as bars, observed ones as marks, and the gap between them as an arrow."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF

from algorithms.language import tr
from algorithms.linear.scenes.counts import CountsScene, FeatureCounts
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.classifying.numbers import PADDING, draw_number, step_in_question, text_size
from gui.stages.stage import Stage
from gui.state.view import View

_HEADING = 22
_LEAST_PITCH = 20
_LARGEST_PITCH = 44
_GAP = 12
_NAME_SHARE = 0.25
_WIDEST_NUMBER = "−8.88·10⁻⁸⁸"
_LEAST_WIDTH_FOR_ALL = 640
"""A narrower stage lists only the gradient."""
_BAR_THICKNESS = 0.62
_BAR_STRENGTH = 0.45
_GAP_STRENGTH = 0.25
_MARK_WIDTH = 3
_ARROWHEAD = 8


class _Columns(NamedTuple):
    """The names end at `names`, the bars fill `left` to `right`, and each column of numbers is `pitch` wide."""

    size: int
    names: float
    left: float
    right: float
    pitch: float
    titles: tuple[str, ...]
    unit: float
    zero: float

    def end_of(self, place: int) -> float:
        """Return where a column of numbers ends. They are counted from 1."""
        return self.right + place * self.pitch - PADDING


class CountsStage(Stage[CountsScene]):
    """All rows share one scale, which holds the counts of the first step too."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        rows = self.scene.rows(step_in_question(view))
        if not rows:
            return
        legend = self._legend(ink, width)
        room = height - _HEADING - legend.height
        pitch = max(_LEAST_PITCH, min(room / len(rows), _LARGEST_PITCH) * self.zoom)
        self.down.fit_items(pitch, len(rows), room)
        for place, counts in enumerate(rows):
            if self.following and self._is_lit(view, counts):
                self.down.reveal_item(place, pitch)
        columns = self._columns(rows, width - 2 * PADDING, text_size(pitch))
        self.kept.draw(
            ink,
            view,
            "legend",
            (columns, height),
            partial(_draw_key, ink, columns, legend, height, self.scene.examples),
        )
        for line, place in enumerate(self.down.items_in_view(pitch, len(rows))):
            self._draw_row(ink, view, rows[place], QRectF(0, _HEADING + line * pitch, width - PADDING, pitch), columns)

    def _legend(self, ink: Ink, width: float) -> Legend:
        theme = ink.theme
        entries = [
            LegendEntry(tr("expected E"), box_swatch(theme.tint(theme.earlier, _BAR_STRENGTH))),
            LegendEntry(tr("observed O"), box_swatch(theme.transition)),
            LegendEntry(tr("→ expected too seldom"), colour=theme.emission),
            LegendEntry(tr("← expected too often"), colour=theme.error),
        ]
        return Legend([*entries, *map(LegendEntry, self.scene.glossary)], width, most_lines=2)

    def _columns(self, rows: Sequence[FeatureCounts], width: float, size: int) -> _Columns:
        differences = ("O − E", tr("gradient g")) if self.scene.has_penalty else ("g = O − E",)
        titles: tuple[str, ...] = ("O", "E", *differences)
        if width < _LEAST_WIDTH_FOR_ALL:
            titles = titles[-1:]
        names = min(max(text_width(shown(counts.name), size, bold=True) for counts in rows), width * _NAME_SHARE)
        pitch = text_width(_WIDEST_NUMBER, size, bold=True) + _GAP
        left = names + PADDING + _GAP
        right = width - pitch * len(titles)
        both = (*rows, *self.scene.rows(0))
        values = [float(ref.number) for counts in both for ref in (counts.observed, counts.expected)]
        low = min(0, *values)
        unit = (right - left) / (max(0, *values) - low or 1)
        return _Columns(size, names + PADDING, left, right, pitch, titles, unit, left - low * unit)

    def _is_lit(self, view: View, counts: FeatureCounts) -> bool:
        feature = counts.gradient.quantity.arguments
        return counts.is_written_out or view.current.arguments == feature

    def _draw_row(self, ink: Ink, view: View, counts: FeatureCounts, row: QRectF, columns: _Columns) -> None:
        theme = ink.theme
        y = row.center().y()
        size = columns.size
        is_lit = self._is_lit(view, counts)
        if is_lit:
            ink.box(row.adjusted(1, 0, 0, 0), theme.panel, theme.muted, radius=4)
        room = columns.names - PADDING
        ink.text(columns.names, y, shown(counts.name), size, align=Align.RIGHT, bold=is_lit, fit=room)
        has_gap = view.known(counts.gradient.quantity)
        _draw_bar(ink, counts, row, columns, has_gap)
        gap_colour = theme.emission if counts.surplus.number > 0 else theme.error
        numbers = [(counts.observed, theme.transition), (counts.expected, theme.earlier)]
        if self.scene.has_penalty:
            numbers += [(counts.surplus, gap_colour), (counts.gradient, theme.text)]
        else:
            numbers.append((counts.gradient, gap_colour))
        for place, (ref, colour) in enumerate(numbers[-len(columns.titles) :], start=1):
            if has_gap or ref in (counts.observed, counts.expected) or view.is_current(ref.quantity):
                draw_number(ink, view, columns.end_of(place), y, ref, size, colour, Align.RIGHT)


def _draw_key(ink: Ink, columns: _Columns, legend: Legend, height: float, examples: Sequence[str]) -> None:
    """Draw the titles of the columns above the rows, and the legend under them."""
    muted = ink.theme.muted
    y = _HEADING / 2
    room = columns.right - columns.left
    title = tr("Counts in: {examples}", examples="  ·  ".join(examples))
    if not examples or text_width(title, SMALLEST_TEXT, bold=True) > room:
        title = tr("How often each feature occurs")
    ink.text(columns.left, y, title, SMALLEST_TEXT, bold=True, fit=room)
    for place, title in enumerate(columns.titles, start=1):
        x = columns.end_of(place)
        ink.text(x, y, title, SMALLEST_TEXT, muted, Align.RIGHT, bold=True, fit=columns.pitch)
    legend.draw(ink, 0, height - legend.height)


def _draw_bar(ink: Ink, counts: FeatureCounts, row: QRectF, columns: _Columns, has_gap: bool) -> None:
    """The arrow leads from the expected count to the observed one."""
    theme = ink.theme
    y = row.center().y()
    thickness = row.height() * _BAR_THICKNESS
    expected = columns.zero + columns.unit * ink.glide(("expected", counts.name), float(counts.expected.number))
    observed = columns.zero + columns.unit * float(counts.observed.number)
    bar = QRectF(min(columns.zero, expected), y - thickness / 2, abs(expected - columns.zero), thickness)
    ink.fill(bar, theme.tint(theme.earlier, _BAR_STRENGTH))
    ink.hit(bar, counts.expected)
    if has_gap:
        colour = theme.emission if observed > expected else theme.error
        gap = QRectF(min(observed, expected), bar.top(), abs(observed - expected), thickness)
        if not bar.contains(gap.center()):
            ink.fill(gap, theme.tint(colour, _GAP_STRENGTH))
        arrow = QLineF(expected, y, observed, y)
        ink.strokes([arrow], colour, 2)
        if gap.width() >= _ARROWHEAD:
            ink.arrowhead(arrow.p2(), arrow.p1(), colour, _ARROWHEAD)
        ink.hit(gap, counts.surplus)
    ink.fill(QRectF(observed - _MARK_WIDTH / 2, row.top() + 1, _MARK_WIDTH, row.height() - 2), theme.transition)
