"""The boxes of a trellis that is small enough for one per state. Each is as dark as its share."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.hmm.pictures.layers import Layer
from algorithms.hmm.pictures.rows import is_centred
from algorithms.hmm.symbols import BETA
from algorithms.hmm.trellis import Cell
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role, shown
from gui.drawing.ink import Align, Hit
from gui.drawing.legend import LegendEntry
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.shares import share_shade
from gui.stages.trellis.layout import NAME_LINE, VALUE_LINE, Naming
from gui.stages.trellis.painter import TrellisPainter, TrellisStep
from gui.stages.trellis.pills import Pills
from gui.stages.trellis.places import Places
from gui.stages.trellis.swatches import cross_swatch, draw_cross

NAME_SIZE = 14
VALUE_SIZE = SMALLEST_TEXT
_RADIUS = 6
_INSET = 5
_TEXT_HEIGHT = 11


class _Column(NamedTuple):
    """What the boxes of one column show at a step."""

    shares: list[float]
    printed: int
    """This many of them have their number."""
    clicked: Layer
    borders: dict[int, QColor]
    """The colour of each state that lies on a path."""


class Boxes(TrellisPainter):
    """A box shows the value of the pass that is under way. In practice it also keeps those of the earlier passes."""

    def __init__(self, step: TrellisStep, places: Places, pills: Pills) -> None:
        super().__init__(step)
        self._places = places
        self._pills = pills
        self._form = places.layout.form
        self._share_colour = self.share_colour
        self._has_letters = self.view.attempt is not None and len(self.scene.layers) > 1
        hover = self.ink.hover
        self._hovered = self.trellis.cell(hover) if hover and hover.index else None

    def draw(self, visible: range, window: QRectF) -> None:
        """A column that looks as it did at the last step is only repeated."""
        for i in visible:
            if not self.lattice.sizes[i]:
                continue
            column = self._column(i)
            key = (column, self._lights_in(i), self.frame.layer, self.frame.shows_model, self._places, window)
            self.draw_kept(("boxes", i), key, partial(self._draw_column, i, column, window))

    def _column(self, i: int) -> _Column:
        trails = reversed(self.trails_best_first)
        return _Column(
            shares=self.step.shares.cells(i).tolist(),
            printed=self.frame.layer.known(self.view.index, i) if self.scene.layers else 0,
            clicked=self._clicked_layer(i),
            borders={state: self.trail_colour(trail) for trail in trails for state in trail.states(i)},
        )

    def _lights_in(self, i: int) -> object:
        """Return all that the step and the pointer change in a column."""
        special = [cell if cell and cell[0] == i else None for cell in (self.marks.current, self._hovered)]
        sources = {cell: self._source_colour(cell) for cell in self.marks.sources if cell[0] == i}
        return special, sources, self._pills.across(self._places.rect((i, 0)))

    def _draw_column(self, i: int, column: _Column, window: QRectF) -> None:
        """A box that the border of the `window` would cut gets no text."""
        shares = column.shares
        printed = column.printed
        refs = self._places.refs(column.clicked, i)
        readable = window.adjusted(0, -_INSET, 0, _INSET)
        for state, rect in enumerate(self._places.boxes(i)):
            cell = (i, state)
            ref = refs[state]
            is_known = state < len(shares) and not self.view.hides(ref.quantity)
            is_dead = is_known and state < printed and self.frame.layer.is_dead(i, state)
            share = self.ink.glide(cell, shares[state] if is_known else 0)
            self._draw_ground(cell, share, is_known, is_dead, column.borders.get(state))
            edits = self.scene.pick(i, state) if self.scene.pick and self.trellis.word(i) else None
            self.ink.add(Hit(rect, ref, edits=edits))
            if readable.contains(rect):
                values = [ref] if state < printed else []
                if self.view.attempt and self.scene.layers:
                    values = self._values_in_practice(cell)
                if self.frame.shows_model and not values:
                    values = self._lexical_factor(cell, rect)
                is_open = not (is_known or share or self.frame.shows_model)
                self._draw_contents(cell, rect, values, self._text_colour(cell, is_dead, is_open))
            if is_dead:
                self._mark_as_dead(rect)

    def _lexical_factor(self, cell: Cell, rect: QRectF) -> list[Ref]:
        """Return the factor of a box's word, if it has one and the box has room for it."""
        i, state = cell
        if not self._form.values or self._form.naming is Naming.BESIDE:
            return []
        factor = self.trellis.emission(self.trellis.names(i, state), i)
        if not isinstance(factor, Ref) or text_width(self.view.text(factor), VALUE_SIZE) > rect.width() - _INSET:
            return []
        self.explain(LegendEntry(tr("how well the word fits the tag"), colour=self.theme.emission))
        return [factor]

    def _text_colour(self, cell: Cell, is_dead: bool, is_open: bool) -> QColor:
        if cell == self.marks.current:
            return self.theme.text if is_dead else self.theme.paper
        return self.theme.muted if is_dead or is_open else self.theme.text

    def _clicked_layer(self, i: int) -> Layer:
        """A click goes to a box's step in the current pass, or else to its step in an earlier one."""
        layer = self.frame.layer
        if layer.first_step is None or layer.first_step(i) is not None:
            return layer
        return next((other for other in reversed(self.scene.layers) if other.known(self.view.index, i)), layer)

    def _draw_ground(self, cell: Cell, share: float, is_known: bool, is_dead: bool, path_colour: QColor | None) -> None:
        theme = self.theme
        rect = self._places.rect(cell)
        if cell == self._hovered:
            self.ink.box(rect.adjusted(-4, -4, 4, 4), theme.tint(theme.earlier, 0.45), radius=_RADIUS + 4)
        fill = share_shade(theme, self._share_colour, share)
        if cell == self.marks.current and is_dead:
            self.ink.box(rect, fill, theme.text, width=2.2, radius=_RADIUS, dashed=True)
        elif cell == self.marks.current:
            self.ink.box(rect, theme.text, radius=_RADIUS)
        elif path_colour is not None:
            self.ink.box(rect, fill, path_colour, width=2.6, radius=_RADIUS)
        elif cell in self.marks.sources:
            self.ink.box(rect, fill, self._source_colour(cell), width=2.2, radius=_RADIUS)
        else:
            border = theme.tint(theme.muted, 0.7) if is_known or self.frame.shows_model else theme.line
            self.ink.box(rect, fill, border, radius=_RADIUS, dashed=is_dead)

    def _source_colour(self, cell: Cell) -> QColor:
        lies_ahead = self.view.current.symbol == BETA or (self.marks.halves and cell == self.marks.halves[1])
        return self.theme.path if lies_ahead else self.theme.earlier

    def _mark_as_dead(self, rect: QRectF) -> None:
        theme = self.theme
        self.ink.circle(rect.topRight() + QPointF(-1, 3), 6.5, theme.paper)
        draw_cross(self.ink, rect.topRight() + QPointF(-1, 3), reach=4)
        is_pruned = self.frame.layer.floor > float("-inf")
        meaning = tr("dropped") if is_pruned else tr("dead: probability 0")
        self.explain(LegendEntry(meaning, cross_swatch()))

    def _values_in_practice(self, cell: Cell) -> list[Ref]:
        """Return the newest numbers that a box has room for, the student's entries included."""
        i, state = cell
        refs = {layer: self._places.refs(layer, i)[state] for layer in self.scene.layers}
        filled = [ref for layer, ref in refs.items() if self.is_known(layer, cell) or self.view.entered(ref.quantity)]
        return filled[-self._form.values :]

    def _draw_contents(self, cell: Cell, rect: QRectF, values: list[Ref], colour: QColor) -> None:
        i, state = cell
        name = self._places.names(i)[state]
        naming = Naming.ABOVE if is_centred(self.trellis, i) else self._form.naming
        inner = rect.adjusted(_INSET, 0, -_INSET, 0)
        y = rect.center().y()
        if naming is Naming.ABOVE or not self._form.values:
            y -= len(values) * VALUE_LINE / 2
            self._write(inner, y, name, NAME_SIZE, colour, Align.CENTRE, bold=True)
            y += (NAME_LINE + VALUE_LINE) / 2
        elif naming is Naming.BESIDE:
            value_width = max((text_width(self._text(value), VALUE_SIZE) for value in values), default=0)
            self._write(
                inner.adjusted(0, 0, -value_width - _INSET - 2, 0), y, name, NAME_SIZE, colour, Align.LEFT, True
            )
        for value in values:
            text = self._text(value)
            is_factor = value.quantity.symbol.role is Role.EMISSION
            if is_factor:
                colour = self.theme.emission
            if self._has_letters or is_factor:
                self.ink.hit(QRectF(rect.x(), y - VALUE_LINE / 2, rect.width(), VALUE_LINE), value)
            self._write(inner, y, text, VALUE_SIZE, colour, Align.RIGHT if naming is Naming.BESIDE else Align.CENTRE)
            if self.view.before(value) is not None:
                self.ink.changed_mark(QPointF(rect.right(), y))
            y += VALUE_LINE

    def _text(self, value: Ref) -> str:
        text = self.view.text(value)
        return f"{value.quantity.symbol.letter} {text}" if self._has_letters else text

    def _write(
        self, inner: QRectF, y: float, text: str, size: int, colour: QColor, align: Align, bold: bool = False
    ) -> None:
        """Write a line of a box, unless a pill lies on it."""
        if not self._pills.cover(QRectF(inner.x(), y - _TEXT_HEIGHT / 2, inner.width(), _TEXT_HEIGHT)):
            x = inner.x() + inner.width() * align.value
            self.ink.text(x, y, text, size, colour, align, bold, fit=inner.width() + _INSET)

    def draw_row_names(self, right: float, window: QRectF) -> None:
        """Name the rows, if the boxes do not. The row of the current step stands out."""
        if self._form.naming is not Naming.MARGIN:
            return
        current = self.trellis.names(*self.marks.current) if self.marks.current else None
        for row, names in enumerate(self._places.rows.names):
            y = self._places.layout.middle(row)
            if window.top() + _INSET < y < window.bottom() - _INSET:
                colour = self.theme.text if current in (names, None) else self.theme.muted
                self.ink.text(right, y, shown(*names), NAME_SIZE, colour, Align.RIGHT, bold=True, fit=right)
