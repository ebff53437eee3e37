"""A trellis small enough for a box per state."""

from itertools import compress

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.hmm.scenes import Layer
from algorithms.hmm.symbols import GAMMA
from algorithms.hmm.trellis import Cell
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Hit, pill_rect
from gui.stages.trellis.layout import BOX_PADDING, LABEL_LINE, VALUE_LINE, BoxLayout
from gui.stages.trellis.marks import Edge
from gui.stages.trellis.painter import TrellisPainter, TrellisStep

LABEL_SIZE = 13
VALUE_SIZE = 12
_MOST_FAINT_EDGES = 100
_MOST_EDGE_LABELS = 4
_LEAST_FLOW = 0.002


class Boxes(TrellisPainter):
    """Draws the edges from the least important to the most, then the boxes, and last the edges' numbers."""

    def __init__(self, step: TrellisStep, layout: BoxLayout) -> None:
        super().__init__(step)
        self.layout = layout

    def rect(self, cell: Cell) -> QRectF:
        i, state = cell
        x, y = self.layout.centre(i, state)
        width = self.layout.box_widths[i]
        height = self.layout.box_height
        return QRectF(x - width / 2, y - height / 2, width, height)

    def link(self, i: int, predecessor: int, state: int) -> QLineF:
        """Return the edge from a state of column i − 1 to one of column i."""
        x0, y0 = self.layout.centre(i - 1, predecessor)
        x1, y1 = self.layout.centre(i, state)
        return QLineF(x0 + self.layout.box_widths[i - 1] / 2, y0, x1 - self.layout.box_widths[i] / 2, y1)

    def _line_of(self, edge: Edge) -> QLineF:
        _, predecessor = edge.left
        i, state = edge.right
        return self.link(i, predecessor, state)

    def draw(self, visible: range, window: QRectF) -> None:
        theme = self.theme
        joined = self.columns_with_edges(visible)
        self._draw_possible_edges(joined)
        if self.scene.pointers:
            self._draw_pointers(joined)
        self._draw_flow(joined)
        for place, trail in reversed(list(enumerate(self.frame.trails))):
            links = [self.link(i, *link) for i in joined for link in trail.links(i)]
            if place == 0:
                self.ink.strokes(links, theme.path, 4)
            else:
                self.ink.strokes(links, theme.text, 2, dashed=True)
        edges = self.marks.edges
        for edge in edges:
            width = 1.2 + 2.6 * edge.strength
            self.ink.strokes([self._line_of(edge)], theme.transition, width, dashed=not edge.strength)
        for i in visible:
            on_trail = set(self.frame.trails[0].states(i)) if self.frame.trails else set()
            for state in range(self.layout.sizes[i]):
                rect = self.rect((i, state))
                if window.contains(rect):
                    self._draw_box((i, state), rect, is_on_trail=state in on_trail)
                else:  # The border would cut its text.
                    self.ink.box(rect, theme.paper, theme.line, width=1.2, radius=7)
        labelled = edges if len(edges) <= _MOST_EDGE_LABELS else edges[-1:]
        taken: list[QRectF] = []
        for edge in reversed(labelled):
            self._draw_edge_label(edge, taken)

    def _draw_possible_edges(self, joined: range) -> None:
        lattice = self.trellis.lattice
        lines = []
        for i in joined:
            if 0 < lattice.sizes[i] * lattice.fan_in(i) <= _MOST_FAINT_EDGES:
                possible = (lattice.edges(i) > -np.inf).reshape(lattice.sizes[i], -1).tolist()
                for state, ways in enumerate(possible):
                    predecessors = compress(lattice.predecessors(i, state), ways)
                    lines += [self.link(i, predecessor, state) for predecessor in predecessors]
        self.ink.strokes(lines, self.theme.raised)

    def _draw_pointers(self, joined: range) -> None:
        """Draw the back pointers that are known by now."""
        lines = []
        for i in joined:
            known = self.frame.layer.known(self.view.index, i)
            lines += [self.link(i, *edge) for edge in self.scene.back_pointers(i, known)]
        self.ink.strokes(lines, self.theme.muted, 1.4)

    def _draw_flow(self, joined: range) -> None:
        """Draw each edge as wide as its posterior, if the frame has those."""
        for i in joined:
            shares = self.frame.flow(i) if self.frame.flow else None
            if shares is None:
                continue
            for state, place in np.argwhere(shares > _LEAST_FLOW).tolist():
                line = self.link(i, self.trellis.lattice.predecessors(i, state)[place], state)
                self.ink.strokes([line], self.theme.tint(self.theme.path, 0.6), 0.6 + 7 * shares[state, place])

    def _draw_edge_label(self, edge: Edge, taken: list[QRectF]) -> None:
        """Write an edge's number near the end where the step's edges fan out, unless it would cover something."""
        if edge.transition is None:
            return
        line = self._line_of(edge)
        text = self.view.text(edge.transition)
        half = pill_rect(QPointF(), text).width() / 2 + 2
        if 2 * half > line.dx() or (edge is not self.marks.edges[-1] and not taken):
            return  # Losers get no number unless the winner has one.
        along = 0.5 if len(self.marks.edges) == 1 else max(half / line.dx(), 0.3)
        centre = line.pointAt(1 - along if edge.left == self.marks.current else along)
        if not any(other.intersects(pill_rect(centre, text)) for other in taken):
            taken.append(self.ink.pill(centre, text, self.theme.transition, ref=edge.transition))

    def _draw_box(self, cell: Cell, rect: QRectF, is_on_trail: bool) -> None:
        theme = self.theme
        i, state = cell
        known = [layer for layer in self.scene.layers if state < layer.known(self.view.index, i)]
        leading = self.frame.layer if self.frame.layer in known or not known else known[-1]
        ref = self.trellis.ref(leading.symbol, leading.columns, i, state)
        is_dead = bool(known) and leading.columns[i][state] <= leading.floor
        is_current = cell == self.marks.current
        hover = self.ink.hover
        if hover is not None and hover.index == ref.quantity.index and self.trellis.cell(hover) == cell:
            self.ink.box(rect.adjusted(-4, -4, 4, 4), theme.tint(theme.earlier, 0.45), radius=10)
        fill, border, width = self._box_style(cell, is_on_trail, is_alive=bool(known) and not is_dead)
        self.ink.box(rect, fill, border, width, radius=7, dashed=is_dead and not is_current)
        if leading.symbol == GAMMA and known and ref.value:
            bar = QRectF(rect.x() + 6, rect.bottom() - 4.5, (rect.width() - 12) * float(ref.number), 2.5)
            self.ink.box(bar, theme.paper if is_current else theme.path, radius=1)
        self._add_hit(cell, rect, leading)
        if self.view.attempt:  # In practice, a box also shows what the student has entered.
            known = [
                layer
                for layer in self.scene.layers
                if layer in known or self.view.entered(layer.symbol(i, index=ref.quantity.index))
            ]
        colour = theme.text if known and not is_dead else theme.muted
        self._draw_contents(
            cell, rect, shown(*ref.quantity.index), theme.paper if is_current else colour, known, leading
        )

    def _box_style(self, cell: Cell, is_on_trail: bool, is_alive: bool) -> tuple[QColor, QColor, float]:
        """Return the colours of a box's ground and border, and the border's width."""
        theme = self.theme
        if cell == self.marks.current:
            return theme.text, theme.text, 1.2
        if is_on_trail:
            return theme.tint(theme.path), theme.path, 2.4
        if cell in self.marks.sources:
            return theme.tint(theme.earlier), theme.earlier, 2.0
        return theme.paper, theme.muted if is_alive else theme.line, 1.2

    def _add_hit(self, cell: Cell, rect: QRectF, leading: Layer) -> None:
        """A click goes to the box's step in the current phase, or else to that of the number which it shows."""
        i, state = cell
        layer = self.frame.layer
        if layer.first_step is not None and layer.first_step(i) is None:
            layer = leading
        edits = self.scene.pick(i, state) if self.scene.pick and self.trellis.word(i) else None
        self.ink.add(Hit(rect, self.trellis.ref(layer.symbol, layer.columns, i, state), edits=edits))

    def _draw_contents(
        self, cell: Cell, rect: QRectF, name: str, colour: QColor, known: list[Layer], leading: Layer
    ) -> None:
        """Write a state's name and its `known` values. Where there is room for one only, it is the `leading` one."""
        if not self.layout.values:
            used = self.ink.text(rect.x() + 6, rect.center().y(), name, VALUE_SIZE, colour, bold=True)
            if known:
                self._draw_value(leading, cell, rect.adjusted(used + 6, 0, 0, 0), Align.RIGHT)
            return
        top = rect.y() + BOX_PADDING / 2 - 1
        middle = top + LABEL_LINE / 2 if known else rect.center().y()
        self.ink.text(
            rect.center().x(), middle, name, LABEL_SIZE, colour, Align.CENTRE, bold=True, fit=rect.width() - 8
        )
        first_line = QRectF(rect.x(), top + LABEL_LINE, rect.width(), VALUE_LINE)
        align = Align.CENTRE if len(self.scene.layers) == 1 else Align.RIGHT
        if self.layout.values > 1:
            for layer in known:
                line = first_line.translated(0, self.scene.layers.index(layer) * VALUE_LINE)
                self._draw_value(layer, cell, line, align)
        elif known:
            self._draw_value(leading, cell, first_line, align)

    def _draw_value(self, layer: Layer, cell: Cell, rect: QRectF, align: Align) -> None:
        """Where a box has several layers, each value stands after its letter."""
        ink = self.ink
        theme = self.theme
        ref = self.trellis.ref(layer.symbol, layer.columns, *cell)
        inner = rect.adjusted(7, 0, -7, 0)
        y = rect.center().y()
        colour = theme.text
        if cell == self.marks.current:
            colour = theme.paper
        elif ref.quantity in self.view.sources:
            colour = theme.earlier
        if self.layout.values and len(self.scene.layers) > 1:
            letter_colour = theme.muted if colour is theme.text else colour
            used = ink.text(inner.x(), y, layer.symbol.letter, VALUE_SIZE, letter_colour)
            inner.setLeft(inner.x() + used + 2)
            ink.hit(rect, ref)
        x = inner.x() + inner.width() * align.value
        ink.text(x, y, self.view.text(ref), VALUE_SIZE, colour, align, fit=inner.width() + 2)
        if self.view.before(ref) is not None:
            ink.changed_mark(QPointF(rect.right(), y))
