"""A large trellis as a heat map: a row per tag, shaded by how near a cell comes to the best of its column."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from algorithms.display.typesetting import Span, quantity_line
from algorithms.hmm.pictures.layers import Layer, Standing
from algorithms.hmm.pictures.rows import rows_of
from algorithms.hmm.pictures.shares import ways_in, ways_on
from algorithms.hmm.trellis import Cell
from algorithms.language import tr
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.legend import LegendEntry, Swatch
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width
from gui.drawing.shares import share_width
from gui.stages.trellis.layout import HeatLayout
from gui.stages.trellis.painter import TrellisPainter, TrellisStep
from gui.stages.trellis.pills import Pills
from gui.stages.trellis.swatches import wedge_swatch
from gui.state.theme import Theme

DECADES = 6
"""A cell this many powers of ten below the best of its column is at its palest."""
_PALEST = 0.07
_DEEPEST = 0.85
_SHADE_COUNT = 48
_NOT_COMPUTED = 1
_ZERO = 2
_FIRST_SHADE = 3
"""Places in the ramp of colours. Place 0 is for a tag that the word cannot have."""
_MOST_LINKS = 60
_RAMP_STEP = 9
_WIDEST_EDGE = 5
_CALLOUT_CLEARANCE = 16
_FOLLOWED_CELLS = 3
_FOLLOWED_COLUMNS = 6
_LEAST_WAY = 0.05
"""Of the ways through a cell, only the weightiest are drawn, and only near that cell."""
Shades = Callable[[Layer, int, int, int], np.ndarray]
"""`shades_of`, remembered from frame to frame."""


@lru_cache(maxsize=8)
def _ramp(theme: Theme, rgb: int) -> np.ndarray:
    """Return the colours of cells: no such state, not yet computed, probability 0, and then the shades."""
    shades = [theme.tint(QColor(rgb), strength) for strength in np.linspace(_PALEST, _DEEPEST, _SHADE_COUNT)]
    return np.array([colour.rgb() for colour in (theme.paper, theme.panel, theme.paper, *shades)], dtype=np.uint32)


class Heat(TrellisPainter):
    """Draws a cell for each tag. Above order 1, it stands for the best of the states that end in that tag."""

    def __init__(self, step: TrellisStep, layout: HeatLayout, shades: Shades) -> None:
        super().__init__(step)
        self.layout = layout
        self._ramp = _ramp(self.theme, self.share_colour.rgb())
        self._shades = shades
        self._tags = rows_of(self.trellis)
        self._row_of_tag = np.zeros(len(self.trellis.model.labels), dtype=np.intp)
        self._row_of_tag[self._tags] = np.arange(len(self._tags))

    def row(self, cell: Cell) -> int:
        i, state = cell
        tag = self.lattice.candidates[i][state // self.lattice.shared(i)]
        return int(self._row_of_tag[tag])

    def rect(self, cell: Cell) -> QRectF:
        i, _ = cell
        row = self.row(cell)
        bounds = self.layout.columns.bounds
        height = max(self.layout.tops[row + 1] - self.layout.tops[row], 5)
        return QRectF(bounds[i] + 1, self.layout.middle(row) - height / 2, bounds[i + 1] - bounds[i] - 2, height)

    def draw(self, visible: range, window: QRectF) -> None:
        ink = self.ink
        theme = self.theme
        self._draw_cells(visible)
        self._draw_trails(visible)
        self._draw_ways_through_cell()
        for edge in self.marks.edges:
            width = max(share_width(edge.share or 0, _WIDEST_EDGE), 2 if edge.counts else 1)
            ink.strokes([self._link(edge.left, edge.right)], theme.transition, width, dashed=not edge.counts)
        for cell in self.marks.sources:
            ink.box(self.rect(cell), None, theme.text, radius=2)
        hovered = self.trellis.cell(ink.hover) if ink.hover and ink.hover.index else None
        if hovered:
            ink.box(self.rect(hovered).adjusted(-2, -2, 2, 2), None, theme.earlier, width=3, radius=3)
        ink.hit_cells(QRectF(0, 0, self.layout.columns.width, self.layout.height), self._hit_at)
        pills = Pills(self.step, window)
        if self.marks.current:
            ink.box(self.rect(self.marks.current), theme.text, theme.paper, radius=2)
            pills.keep_off(self._draw_callout(self.marks.current, window))
        pills.place_halves(lambda cell: self.rect(cell).adjusted(0, -_CALLOUT_CLEARANCE, 0, _CALLOUT_CLEARANCE))
        pills.draw()
        if self.trellis.order > 1:
            self.explain(LegendEntry(tr("A cell shows the best state that ends in its tag.")))
        if not all(self.layout.named):
            self.explain(LegendEntry(tr("Zoom in to name the thin rows.")))

    def _draw_ways_through_cell(self) -> None:
        cell = self.marks.current
        if cell is None or not self.marks.halves:
            return
        theme = self.theme
        before = ways_in(self.trellis, cell, max(cell[0] - _FOLLOWED_COLUMNS, 0), _FOLLOWED_CELLS)
        after = ways_on(self.trellis, cell, min(cell[0] + _FOLLOWED_COLUMNS, self.trellis.last), _FOLLOWED_CELLS)
        for flows, colour in ((before, theme.earlier), (after, theme.path)):
            for i, flow in flows.items():
                for (predecessor, state), share in flow.items():
                    if share >= _LEAST_WAY:
                        line = self._link((i - 1, predecessor), (i, state))
                        self.ink.strokes([line], colour, share_width(share, _WIDEST_EDGE))
        self.explain(
            LegendEntry(tr("the main ways through this cell"), wedge_swatch(theme.earlier, theme.path, tint=1))
        )

    def _draw_trails(self, visible: range) -> None:
        """The best path lies on top."""
        for trail in reversed(self.trails_best_first):
            links = [
                self._link((i - 1, predecessor), (i, state))
                for i in self.columns_with_edges(visible)
                for predecessor, state in trail.links(i)[:_MOST_LINKS]
            ]
            colour = self.trail_colour(trail)
            self.ink.strokes(links, colour, 2.5, dashed=trail.standing is not Standing.BEST)
            for i in visible:
                for state in trail.states(i)[:_MOST_LINKS]:
                    self.ink.circle(self.rect((i, state)).center(), 4, colour, self.theme.paper, width=1.2)

    def _draw_cells(self, visible: range) -> None:
        layer = self.frame.layer
        shades = np.zeros((len(self._tags), len(visible)), dtype=np.intp)
        for place, i in enumerate(visible):
            if self.lattice.sizes[i]:
                rows = self._row_of_tag[list(self.lattice.candidates[i])]
                shades[rows, place] = self._shades(layer, i, len(rows), layer.known(self.view.index, i))
        if self.ink.still:
            self._draw_as_vectors(visible, shades)
        else:
            self._draw_as_pixels(visible, shades)
        left = self.layout.columns.bounds[visible.start]
        right = self.layout.columns.bounds[visible.stop]
        named_rows = [row for row, is_named in enumerate(self.layout.named) if is_named]
        borders = {self.layout.tops[row + side] for row in named_rows for side in (0, 1)}
        self.ink.strokes([QLineF(left, y, right, y) for y in borders], self.theme.paper)

    def _draw_as_vectors(self, visible: range, shades: np.ndarray) -> None:
        bounds = self.layout.columns.bounds
        tops = self.layout.tops
        ramp = self._ramp
        for (row, place), shade in np.ndenumerate(shades):
            left = bounds[visible[place]] + 1
            right = bounds[visible[place] + 1] - 1
            self.ink.fill(QRectF(left, tops[row], right - left, tops[row + 1] - tops[row]), QColor(int(ramp[shade])))

    def _draw_as_pixels(self, visible: range, shades: np.ndarray) -> None:
        """Draw the cells fast, from one image that has a column of pixels for each column of the trellis."""
        pixel_rows = np.searchsorted(self.layout.tops, np.arange(0.5, self.layout.height), side="right") - 1
        pixels = np.ascontiguousarray(self._ramp[shades[pixel_rows]])
        image = QImage(pixels.data, len(visible), len(pixel_rows), 4 * len(visible), QImage.Format.Format_RGB32)
        painter = self.ink.painter
        bounds = self.layout.columns.bounds
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for place, i in enumerate(visible):
            target = QRectF(bounds[i] + 1, 0, bounds[i + 1] - bounds[i] - 2, len(pixel_rows))
            painter.drawImage(target, image, QRectF(place, 0, 1, len(pixel_rows)))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _link(self, left: Cell, right: Cell) -> QLineF:
        return QLineF(self.rect(left).center(), self.rect(right).center())

    def _draw_callout(self, cell: Cell, window: QRectF) -> QRectF:
        """Write the current cell's name and value, on the side that its edges leave free, and return where."""
        step = self.view.working.step
        rect = self.rect(cell)
        line = (*quantity_line(step.quantity), Span(" = " + self.view.text(step.ref)))
        width = line_width(line, 13) + 16
        if any(edge.left == cell for edge in self.marks.edges):
            is_right = rect.left() - width - 6 < window.left()
        else:
            is_right = rect.right() + width + 6 <= window.right()
        y = max(window.top() + 13, min(rect.center().y(), window.bottom() - 13))
        box = QRectF(rect.right() + 5 if is_right else rect.left() - 5 - width, y - 12, width, 24)
        self.ink.box(box, self.theme.text)
        self.ink.line(box.x() + 8, y - 1, line, 13, self.theme.paper)
        return box

    def _hit_at(self, point: QPointF) -> Hit | None:
        columns = self.layout.columns.between(point.x(), point.x() + 0.01)
        if not columns:
            return None
        i = columns[0]
        tag = self._tags[self.layout.row_at(point.y())]
        candidates = self.lattice.candidates[i]
        if tag not in candidates or not self.lattice.sizes[i]:
            return None
        layer = self.frame.layer
        place = candidates.index(tag)
        states_of_tag = layer.columns[i].reshape(len(candidates), -1)[place]
        state = place * self.lattice.shared(i) + int(np.argmax(states_of_tag))
        return Hit(self.rect((i, state)), self.trellis.ref(layer.symbol, layer.columns, i, state))

    def draw_tags(self, right: float, window: QRectF) -> None:
        """Name the rows that are high enough. Those of the current step are bold."""
        in_use = {self.row(cell) for cell in (*self.marks.sources, self.marks.current) if cell}
        for row, tag in enumerate(self._tags):
            if self.layout.named[row] and window.top() + 5 < self.layout.middle(row) < window.bottom() - 5:
                name = shown(self.trellis.model.labels[tag])
                colour = self.theme.text if row in in_use else self.theme.muted
                y = self.layout.middle(row)
                self.ink.text(right, y, name, SMALLEST_TEXT, colour, Align.RIGHT, bold=row in in_use, fit=right - 1)

    def scale_entry(self) -> LegendEntry:
        """Return the legend of the shades."""
        label = tr("1: {letter} against the best of its column so far", letter=self.frame.layer.symbol.letter)
        return LegendEntry(label, _ramp_swatch(self.share_colour))


def _ramp_swatch(colour: QColor) -> Swatch:
    """Make a sample with a shade for each power of ten, after the lowest power."""
    lowest = "10⁻⁶"
    ramp_left = text_width(lowest, SMALLEST_TEXT) + 3
    width = ramp_left + _RAMP_STEP * (DECADES + 1)

    def draw(ink: Ink, centre: QPointF) -> None:
        left = centre.x() - width / 2
        ink.text(left, centre.y(), lowest, SMALLEST_TEXT, ink.theme.muted)
        for power in range(DECADES + 1):
            shade = ink.theme.tint(colour, _PALEST + (_DEEPEST - _PALEST) * power / DECADES)
            ink.fill(QRectF(left + ramp_left + _RAMP_STEP * power, centre.y() - 5, _RAMP_STEP, 10), shade)

    return Swatch(width, draw)


def shades_of(layer: Layer, i: int, tags: int, known: int) -> np.ndarray:
    """Return the place in the ramp for each candidate tag of a column, of whose states the first are `known`."""
    logs = layer.columns[i]
    best_by_tag = np.where(np.arange(len(logs)) < known, logs, -np.inf).reshape(tags, -1).max(axis=1)
    nearness = 1 + (best_by_tag - best_by_tag.max(initial=-1e300)) / (DECADES * math.log(10))
    depth = np.round(np.clip(nearness, 0, 1) * (_SHADE_COUNT - 1))
    shades = np.where(best_by_tag > -np.inf, _FIRST_SHADE + depth, _ZERO).astype(np.intp)
    states_per_tag = len(logs) // tags
    shades[math.ceil(known / states_per_tag) :] = _NOT_COMPUTED
    return shades
