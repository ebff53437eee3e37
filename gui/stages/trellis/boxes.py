"""A trellis small enough for a box per state."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.engines.lattice.lattice import pointers
from algorithms.hmm.scenes import Frame, Layer, TrellisScene
from algorithms.hmm.symbols import GAMMA
from algorithms.hmm.trellis import Cell
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Hit, Ink, pill_rect
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.trellis.layout import BOX_PADDING, LABEL_LINE, VALUE_LINE, BoxLayout
from gui.stages.trellis.marks import Edge, Marks

LABEL_SIZE, VALUE_SIZE = 13, 12
_MOST_FAINT_EDGES, _MOST_LABELS = 100, 4


class Boxes:
    """The painter of one frame."""

    def __init__(
        self, ink: Ink, view: View, scene: TrellisScene, frame: Frame, marks: Marks, layout: BoxLayout
    ) -> None:
        self.ink, self.view, self.scene, self.frame, self.marks, self.layout = ink, view, scene, frame, marks, layout
        self.trellis, self.theme = scene.trellis, ink.theme

    def rect(self, cell: Cell) -> QRectF:
        (x, y), width, height = self.layout.centre(*cell), self.layout.box_widths[cell[0]], self.layout.box_height
        return QRectF(x - width / 2, y - height / 2, width, height)

    def link(self, i: int, predecessor: int, state: int) -> QLineF:
        (x0, y0), (x1, y1) = self.layout.centre(i - 1, predecessor), self.layout.centre(i, state)
        return QLineF(x0 + self.layout.box_widths[i - 1] / 2, y0, x1 - self.layout.box_widths[i] / 2, y1)

    def draw(self, visible: range, window: QRectF) -> None:
        joined = range(max(visible.start, 1), min(visible.stop, self.trellis.last) + 1)
        self._structure(joined)
        if self.scene.pointers:
            self._pointers(joined)
        if self.frame.flow:
            self._flow(joined)
        for place, trail in reversed(list(enumerate(self.frame.trails))):
            links = [self.link(i, *link) for i in joined for link in trail.links(i)]
            self.ink.strokes(links, self.theme.text if place else self.theme.path, 2 if place else 4, dashed=place > 0)
        for edge in self.marks.edges:
            line = self.link(edge.right[0], edge.left[1], edge.right[1])
            self.ink.strokes([line], self.theme.transition, 1.2 + 2.6 * edge.strength, dashed=not edge.strength)
        for i in visible:
            on_trail = set(self.frame.trails[0].states(i)) if self.frame.trails else set()
            for state in range(self.layout.sizes[i]):
                if window.contains(self.rect((i, state))):
                    self._box((i, state), state in on_trail)
                else:  # The border would cut its text.
                    self.ink.box(self.rect((i, state)), self.theme.paper, self.theme.line, 1.2, 7)
        taken: list[QRectF] = []
        for edge in self.marks.edges[::-1][: _MOST_LABELS if len(self.marks.edges) <= _MOST_LABELS else 1]:
            self._edge_label(edge, taken)

    def _structure(self, joined: range) -> None:
        lattice, lines = self.trellis.lattice, []
        for i in joined:
            if 0 < lattice.sizes[i] * lattice.fan_in(i) <= _MOST_FAINT_EDGES:
                possible = (lattice.edges(i) > -np.inf).reshape(lattice.sizes[i], -1).tolist()
                for state, ways in enumerate(possible):
                    pairs = zip(lattice.predecessors(i, state), ways, strict=True)
                    lines += [self.link(i, predecessor, state) for predecessor, way in pairs if way]
        self.ink.strokes(lines, self.theme.raised, 1)

    def _pointers(self, joined: range) -> None:
        trellis, lines = self.trellis, []
        for i in joined:
            if known := self.frame.layer.known(self.view.index, i):
                states, previous = pointers(trellis.lattice, trellis.delta, i, np.arange(known))
                lines += [self.link(i, *pair) for pair in zip(previous.tolist(), states.tolist(), strict=True)]
        self.ink.strokes(lines, self.theme.muted, 1.4)

    def _flow(self, joined: range) -> None:
        for i in joined:
            if self.frame.flow and (shares := self.frame.flow(i)) is not None:
                for state, place in np.argwhere(shares > 0.002).tolist():
                    line = self.link(i, self.trellis.lattice.predecessors(i, state)[place], state)
                    self.ink.strokes([line], self.theme.tint(self.theme.path, 0.6), 0.6 + 7 * shares[state, place])

    def _edge_label(self, edge: Edge, taken: list[QRectF]) -> None:
        """Near the end at which the step's edges fan out; left out where it would cover something."""
        if edge.transition is None:
            return
        line, text = self.link(edge.right[0], edge.left[1], edge.right[1]), self.view.text(edge.transition)
        half = pill_rect(QPointF(), text).width() / 2 + 2
        if 2 * half > line.dx() or (edge is not self.marks.edges[-1] and not taken):
            return  # Losers get no number unless the winner has one.
        along = 0.5 if len(self.marks.edges) == 1 else max(half / line.dx(), 0.3)
        centre = line.pointAt(1 - along if edge.left == self.marks.current else along)
        if not any(other.intersects(pill_rect(centre, text)) for other in taken):
            taken.append(self.ink.pill(centre, text, self.theme.transition, ref=edge.transition))

    def _box(self, cell: Cell, on_trail: bool) -> None:
        ink, theme, view, rect = self.ink, self.theme, self.view, self.rect(cell)
        i, state = cell
        known = [layer for layer in self.scene.layers if state < layer.known(view.index, i)]
        leading = self.frame.layer if self.frame.layer in known or not known else known[-1]
        ref = self.trellis.ref(leading.symbol, leading.columns, i, state)
        dead = bool(known) and leading.columns[i][state] <= leading.floor
        current = cell == self.marks.current
        fill, border, width = theme.paper, theme.muted if known and not dead else theme.line, 1.2
        if current:
            fill = border = theme.text
        elif on_trail:
            fill, border, width = theme.tint(theme.path), theme.path, 2.4
        elif cell in self.marks.sources:
            fill, border, width = theme.tint(theme.earlier), theme.earlier, 2.0
        if ink.hover is not None and ink.hover.index == ref.quantity.index and self.trellis.cell(ink.hover) == cell:
            ink.box(rect.adjusted(-4, -4, 4, 4), theme.tint(theme.earlier, 0.45), radius=10)
        ink.box(rect, fill, border, width, 7, dashed=dead and not current)
        if leading.symbol == GAMMA and known and ref.value:
            share = QRectF(
                rect.x() + 6, rect.bottom() - 4.5, (rect.width() - 12) * math.exp(leading.columns[i][state]), 2.5
            )
            ink.box(share, theme.paper if current else theme.path, radius=1)
        has_step = self.frame.layer.first_step is None or self.frame.layer.first_step(i) is not None
        target = self.frame.layer if has_step else leading
        edits = self.scene.pick(i, state) if self.scene.pick and self.trellis.word(i) else None
        ink.add(Hit(rect, self.trellis.ref(target.symbol, target.columns, i, state), edits=edits))
        if view.attempt:
            layers = self.scene.layers
            known = [each for each in layers if each in known or view.entered(each.symbol(i, index=ref.quantity.index))]
        name = shown(*ref.quantity.index)
        colour = theme.paper if current else theme.text if known and not dead else theme.muted
        if not self.layout.values:
            ink.text(rect.x() + 6, rect.center().y(), name, VALUE_SIZE, colour, bold=True)
            if known:
                self._value(leading, cell, rect.adjusted(text_width(name, VALUE_SIZE, True) + 6, 0, 0, 0), Align.RIGHT)
            return
        top = rect.y() + BOX_PADDING / 2 - 1
        middle = top + LABEL_LINE / 2 if known else rect.center().y()
        ink.text(rect.center().x(), middle, name, LABEL_SIZE, colour, Align.CENTRE, True, rect.width() - 8)
        for layer in known if self.layout.values > 1 else [leading] * bool(known):
            place = self.scene.layers.index(layer) if self.layout.values > 1 else 0
            line = QRectF(rect.x(), top + LABEL_LINE + place * VALUE_LINE, rect.width(), VALUE_LINE)
            self._value(layer, cell, line, Align.CENTRE if len(self.scene.layers) == 1 else Align.RIGHT)

    def _value(self, layer: Layer, cell: Cell, rect: QRectF, align: Align) -> None:
        ink, theme, view = self.ink, self.theme, self.view
        ref, inner = self.trellis.ref(layer.symbol, layer.columns, *cell), rect.adjusted(7, 0, -7, 0)
        used = ref.quantity in view.sources
        colour = theme.paper if cell == self.marks.current else theme.earlier if used else theme.text
        if self.layout.values and len(self.scene.layers) > 1:
            letter = theme.muted if colour is theme.text else colour
            inner.setLeft(
                inner.x() + ink.text(inner.x(), rect.center().y(), layer.symbol.letter, VALUE_SIZE, letter) + 2
            )
            ink.hit(rect, ref)
        x = inner.x() + inner.width() * align.value
        ink.text(x, rect.center().y(), view.text(ref), VALUE_SIZE, colour, align, fit=inner.width() + 2)
        if view.before(ref) is not None:
            ink.changed_mark(QPointF(rect.right(), rect.center().y()))
