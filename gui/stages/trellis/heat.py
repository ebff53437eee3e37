"""A large trellis as a heat map: a row per tag, shaded by how near a cell comes to the best of its column."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from algorithms.display.typesetting import Span, quantity_line
from algorithms.engines.arrays import Floats
from algorithms.hmm.scenes import Frame, Layer, TrellisScene
from algorithms.hmm.trellis import Cell, Trellis
from algorithms.language import tr
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import line_width
from gui.drawing.theme import Theme
from gui.drawing.view import View
from gui.stages.trellis.layout import HeatLayout
from gui.stages.trellis.marks import Marks

TAG_SIZE = 11
DECADES = 6
"""A cell this many powers of ten below the best of its column is at its palest."""
_PALEST, _DEEPEST, _SHADES = 0.07, 0.85, 48
_MOST_LINKS = 60
Shades = Callable[[Layer, int, int, int], np.ndarray]
"""`shades_of`, remembered from frame to frame."""


def rows_of(trellis: Trellis) -> list[int]:
    """The tags in the order of the rows: the start, the model's own, the end."""
    model = trellis.model
    return [model.start, *range(len(model.tags)), *[model.end] * model.has_end]


def importance_of(trellis: Trellis) -> list[float]:
    """By row, how much the tag matters to the sentence as a whole, so that rows stay put from step to step."""
    fit = np.zeros(len(trellis.model.labels))
    for i in range(min(trellis.last, 400) + 1):
        if len(column := trellis.delta[i]) and (top := column.max()) > -np.inf:
            by_tag = np.exp(column.reshape(len(trellis.lattice.candidates[i]), -1).max(axis=1) - top)
            fit[list(trellis.lattice.candidates[i])] += by_tag
    for i, state in enumerate(trellis.best.first[:401] if trellis.best else ()):
        fit[trellis.lattice.tags(i, state)[-1]] += 10
    fit[[trellis.model.start, trellis.model.end]] = 0.5
    return [float(fit[tag]) for tag in rows_of(trellis)]


@lru_cache(maxsize=2)
def _ramp(theme: Theme) -> np.ndarray:
    """The colours of cells: no such state, not yet computed, probability 0, and then the shades."""
    shades = [theme.tint(theme.earlier, strength) for strength in np.linspace(_PALEST, _DEEPEST, _SHADES)]
    return np.array([colour.rgb() for colour in (theme.paper, theme.panel, theme.paper, *shades)], dtype=np.uint32)


class Heat:
    """The painter of one frame. Above order 1, a cell stands for the best of the states that end in its tag."""

    def __init__(
        self, ink: Ink, view: View, scene: TrellisScene, frame: Frame, marks: Marks, layout: HeatLayout, shades: Shades
    ) -> None:
        self._shades = shades
        self.ink, self.view, self.scene, self.frame, self.marks, self.layout = ink, view, scene, frame, marks, layout
        self.trellis, self.theme, self.lattice = scene.trellis, ink.theme, scene.trellis.lattice
        self._tags = rows_of(self.trellis)
        self._rows = np.zeros(len(self.trellis.model.labels), dtype=np.intp)
        self._rows[self._tags] = np.arange(len(self._tags))

    def row(self, cell: Cell) -> int:
        return int(self._rows[self.lattice.candidates[cell[0]][cell[1] // self.lattice.shared(cell[0])]])

    def rect(self, cell: Cell) -> QRectF:
        row, bounds, tops = self.row(cell), self.layout.columns.bounds, self.layout.tops
        height = max(tops[row + 1] - tops[row], 5)
        return QRectF(
            bounds[cell[0]] + 1, self.layout.middle(row) - height / 2, bounds[cell[0] + 1] - bounds[cell[0]] - 2, height
        )

    def _by_tag(self, layer: Layer, i: int) -> Floats:
        return layer.columns[i].reshape(len(self.lattice.candidates[i]), -1)

    def draw(self, visible: range, window: QRectF) -> None:
        self._cells(visible)
        ink, theme = self.ink, self.theme
        joined = range(max(visible.start, 1), min(visible.stop, self.trellis.last) + 1)
        for place, trail in reversed(list(enumerate(self.frame.trails))):
            links = [self._link((i - 1, a), (i, b)) for i in joined for a, b in trail.links(i)[:_MOST_LINKS]]
            colour = theme.text if place else theme.path
            ink.strokes(links, colour, 1.5 if place else 2.5, dashed=place > 0)
            for i in visible:
                for state in trail.states(i)[:_MOST_LINKS]:
                    centre = self.rect((i, state)).center()
                    ink.box(QRectF(centre.x() - 4, centre.y() - 4, 8, 8), colour, theme.paper, 1.2, radius=4)
        for edge in self.marks.edges:
            ink.strokes(
                [self._link(edge.left, edge.right)], theme.transition, 1.2 + 1.8 * edge.strength, not edge.strength
            )
        for cell in self.marks.sources:
            ink.box(self.rect(cell), None, theme.text, 1, radius=2)
        if ink.hover and ink.hover.index and (hovered := self.trellis.cell(ink.hover)):
            ink.box(self.rect(hovered).adjusted(-2, -2, 2, 2), None, theme.earlier, 3, radius=3)
        ink.hit_cells(QRectF(0, 0, self.layout.columns.width, self.layout.height), self._hit_at)
        if self.marks.current:
            ink.box(self.rect(self.marks.current), theme.text, theme.paper, 1, radius=2)
            self._callout(self.marks.current, window)

    def _cells(self, visible: range) -> None:
        shades = np.zeros((len(self._tags), len(visible)), dtype=np.intp)
        for place, i in enumerate(visible):
            if self.lattice.sizes[i]:
                layer, rows = self.frame.layer, self._rows[list(self.lattice.candidates[i])]
                shades[rows, place] = self._shades(layer, i, len(rows), layer.known(self.view.index, i))
        bounds, tops = self.layout.columns.bounds, self.layout.tops
        (self._vectors if self.ink.still else self._pixels)(visible, shades)
        left, right = bounds[visible.start], bounds[visible.stop]
        borders = {tops[row + side] for row, named in enumerate(self.layout.named) if named for side in (0, 1)}
        self.ink.strokes([QLineF(left, y, right, y) for y in borders], self.theme.paper, 1)

    def _vectors(self, visible: range, shades: np.ndarray) -> None:
        bounds, tops, ramp = self.layout.columns.bounds, self.layout.tops, _ramp(self.theme)
        for (row, place), shade in np.ndenumerate(shades):
            left, right = bounds[visible[place]] + 1, bounds[visible[place] + 1] - 1
            self.ink.fill(QRectF(left, tops[row], right - left, tops[row + 1] - tops[row]), QColor(int(ramp[shade])))

    def _pixels(self, visible: range, shades: np.ndarray) -> None:
        """One image for the whole view, a pixel per cell, stretched a column at a time."""
        pixel_rows = np.searchsorted(self.layout.tops, np.arange(0.5, self.layout.height), side="right") - 1
        pixels = np.ascontiguousarray(_ramp(self.theme)[shades[pixel_rows]])
        image = QImage(pixels.data, len(visible), len(pixel_rows), 4 * len(visible), QImage.Format.Format_RGB32)
        painter, bounds = self.ink.painter, self.layout.columns.bounds
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for place, i in enumerate(visible):
            target = QRectF(bounds[i] + 1, 0, bounds[i + 1] - bounds[i] - 2, len(pixel_rows))
            painter.drawImage(target, image, QRectF(place, 0, 1, len(pixel_rows)))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _link(self, left: Cell, right: Cell) -> QLineF:
        return QLineF(self.rect(left).center(), self.rect(right).center())

    def _callout(self, cell: Cell, window: QRectF) -> None:
        """The current cell's name and value, on the side that its edges leave free."""
        step, rect = self.view.working.step, self.rect(cell)
        line = (*quantity_line(step.quantity), Span(" = " + self.view.text(step.ref)))
        width = line_width(line, 13) + 16
        rightwards = not any(edge.left == cell for edge in self.marks.edges)
        if rect.right() + width + 6 > window.right() if rightwards else rect.x() - width - 6 < window.x():
            rightwards = not rightwards
        y = max(window.y() + 13, min(rect.center().y(), window.bottom() - 13))
        box = QRectF(rect.right() + 5 if rightwards else rect.x() - 5 - width, y - 12, width, 24)
        self.ink.box(box, self.theme.text)
        self.ink.line(box.x() + 8, y - 1, line, 13, self.theme.paper)

    def _hit_at(self, point: QPointF) -> Hit | None:
        columns, tag = (
            self.layout.columns.between(point.x(), point.x() + 0.01),
            self._tags[self.layout.row_at(point.y())],
        )
        if not columns or tag not in self.lattice.candidates[i := columns[0]] or not self.lattice.sizes[i]:
            return None
        layer, place = self.frame.layer, self.lattice.candidates[i].index(tag)
        state = place * self.lattice.shared(i) + int(np.argmax(self._by_tag(layer, i)[place]))
        return Hit(self.rect((i, state)), self.trellis.ref(layer.symbol, layer.columns, i, state))

    def draw_tags(self, right: float) -> None:
        in_use = {self.row(cell) for cell in (*self.marks.sources, self.marks.current) if cell}
        for row, tag in enumerate(self._tags):
            if self.layout.named[row]:
                name, colour = (
                    shown(self.trellis.model.labels[tag]),
                    self.theme.text if row in in_use else self.theme.muted,
                )
                self.ink.text(
                    right, self.layout.middle(row), name, TAG_SIZE, colour, Align.RIGHT, row in in_use, right - 1
                )

    def draw_legend(self, left: float, y: float, width: float) -> None:
        ink, letter = self.ink, self.frame.layer.symbol.letter
        left += ink.text(left, y, tr("{letter} against its column's best:", letter=letter), 10, self.theme.muted) + 6
        left += ink.text(left, y, "10⁻⁶", 10, self.theme.muted) + 3
        for step in range(DECADES + 1):
            shade = self.theme.tint(self.theme.earlier, _PALEST + (_DEEPEST - _PALEST) * step / DECADES)
            ink.fill(QRectF(left + 9 * step, y - 4, 9, 8), shade)
        left += 9 * DECADES + 12
        left += ink.text(left, y, "1", 10, self.theme.muted) + 18
        notes = [tr("A cell shows the best state that ends in its tag.")] * (self.trellis.order > 1)
        notes += [tr("Zoom in to name the thin rows.")] * (not all(self.layout.named))
        while notes and left + line_width([Span(" ".join(notes))], 10) > width:
            notes.pop()
        ink.text(left, y, " ".join(notes), 10, self.theme.muted)


def shades_of(layer: Layer, i: int, tags: int, known: int) -> np.ndarray:
    """For each candidate tag of a column, its colour's place in the ramp."""
    values = layer.columns[i]
    best = np.where(np.arange(len(values)) < known, values, -np.inf).reshape(tags, -1).max(axis=1)
    nearness = 1 + (best - values.max(initial=-1e300)) / (DECADES * math.log(10))
    shades = np.where(best > -np.inf, 3 + np.round(np.clip(nearness, 0, 1) * (_SHADES - 1)), 2).astype(np.intp)
    shades[-(-known // (len(values) // tags)) :] = 1
    return shades
