"""The trellis as a table on paper: a row for each state, a column for each word, and ψ under δ."""

from functools import cached_property, lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.display.typesetting import Typesetter
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.pictures.layers import Layer, Standing
from algorithms.hmm.pictures.rows import Tags, is_centred, table_rows
from algorithms.hmm.scenes import TrellisTableScene
from algorithms.hmm.symbols import DELTA, PSI
from algorithms.hmm.trellis import Cell
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import LegendEntry
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.shares import share_shade
from gui.stages.stage import Stage
from gui.stages.trellis.header import FOOT, WIDEST_WORD, Header, Heading
from gui.stages.trellis.layout import CELL_PADDING, VALUE_LINE, TableLayout, table_layout
from gui.stages.trellis.painter import LEGEND, TrellisPainter, TrellisStep
from gui.stages.trellis.swatches import share_swatch, sign_swatch
from gui.state.view import View

_WORD_SIZE = 16
_NAME_SIZE = 14
_POINTER = "←"
_NO_STATE = "–"
_MEASURED_COLUMNS = 8
_MEASURED_STATES = 50
_ARROW_ROOM = 9
"""At both sides of a cell, this much is left free for the arrows of the way back."""
_MOST_ARROWS = 40
_DESCENDER_ROOM = 1


class TrellisTableStage(Stage[TrellisTableScene]):
    """A large table scrolls, while its words and the names of its rows stay in view."""

    def __init__(self, scene: TrellisTableScene) -> None:
        super().__init__(scene)
        self._trellis = scene.trellis
        self._heading = Heading(scene, _WORD_SIZE)
        self._rows = {tags: row for row, tags in enumerate(table_rows(scene.trellis))}
        self._states = list(self._rows)
        self._layout = lru_cache(maxsize=2)(self._lay_out)

    @cached_property
    def _widest_name(self) -> float:
        widest_tag = max(text_width(shown(tag), _NAME_SIZE, bold=True) for tag in self._trellis.model.labels)
        return min(self._trellis.order * (widest_tag + 5), WIDEST_WORD)

    def _lay_out(self, typesetter: Typesetter, passes: int, room: tuple[float, float]) -> TableLayout:
        """A cell has a line for each of the `passes` that have begun, even if the table must scroll for that."""
        trellis = self._trellis
        layers = self.scene.layers
        columns = range(trellis.last + 1)
        refs = (
            trellis.ref(layer.symbol, layer.columns, i, state)
            for layer in layers
            for i in {*columns[:_MEASURED_COLUMNS], *columns[-_MEASURED_COLUMNS:]}
            for state in range(min(trellis.lattice.sizes[i], _MEASURED_STATES))
        )
        text = max(text_width(f"α {typesetter.text(ref)}", SMALLEST_TEXT) for ref in refs)
        lines = range(passes, len(layers) + 1)
        if layers[0].symbol == DELTA:
            text = max(text, self._widest_name / trellis.order + text_width(_POINTER, SMALLEST_TEXT))
            lines = range(2, 3)
        widths = [max(text + 2 * _ARROW_ROOM + 6, word + 10) for word in self._heading.widths()]
        return table_layout(widths, len(self._rows), lines, self._widest_name, self._heading.height + FOOT, room)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        step = TrellisStep.of(ink, view, self.scene, self.kept)
        if self._trellis.death is not None:
            height -= ink.complaint(view.caption(why_no_path(self._trellis)), width, height)
        height -= LEGEND
        passes = self.scene.layers.index(step.frame.layer) + 1
        layout = self._layout(view.typesetter, passes, (width, height))
        scale = layout.scale * self.zoom
        self.scale *= scale
        top = self._heading.height
        self.across.fit(layout.columns.width, width / scale - layout.gutter - 6)
        self.down.fit_items(layout.pitch, len(self._rows), height / scale - top - FOOT)
        if self.following:
            self._reveal_step(step, layout)
        rows = self.down.items_in_view(layout.pitch, len(self._rows))
        left = self.across.offset
        right = left + min(self.across.window, self.across.extent)
        visible = layout.columns.between(left, right)
        cells = _Cells(step, layout, self._rows, rows)
        gutter = layout.gutter + max(self.across.shift, 0)
        with ink.frame(scale=scale):
            with ink.frame(QRectF(gutter - 1, top - 1, right - left + 2, cells.height + 2), gutter - left, top):
                cells.draw(visible, self._states, left, right)
            for row in rows:
                name = shown(*(self._trellis.model.labels[tag] for tag in reversed(self._states[row])))
                y = top + (row - rows.start + 0.5) * layout.pitch
                ink.text(gutter - 6, y, name, _NAME_SIZE, align=Align.RIGHT, bold=True, fit=layout.gutter - 6)
            with ink.frame(x=gutter - left):
                header = Header(step, self._heading, layout.columns, left, right)
                header.draw_words(visible)
                header.draw_answers(visible, layout.gutter)
                header.draw_positions(visible, top + cells.height + 1)
        cells.draw_legend([LegendEntry(step.shares.legend, share_swatch(cells.share_colour, False))], height, width)

    def _reveal_step(self, step: TrellisStep, layout: TableLayout) -> None:
        bounds = layout.columns.bounds
        focus = step.frame.focus
        self.across.reveal(bounds[max(focus - 1, 0)], bounds[min(focus + 2, self._trellis.last + 1)])
        cell = step.marks.current or next(iter(step.marks.sources), None)
        if cell and not is_centred(self._trellis, cell[0]):
            self.down.reveal_item(self._rows[self._trellis.lattice.tags(*cell)[::-1]], layout.pitch)


class _Cells(TrellisPainter):
    """The cells of one frame. The start and the end have one cell each, which is as high as the table."""

    def __init__(self, step: TrellisStep, layout: TableLayout, row_of: dict[Tags, int], rows: range) -> None:
        super().__init__(step)
        self._layout = layout
        self._row_of = row_of
        self._rows = rows
        self.height = max(len(rows), 1) * layout.pitch

    def _rect(self, i: int, row: int | None) -> QRectF:
        left, right = self._layout.columns.bounds[i : i + 2]
        if row is None:
            return QRectF(left, 0, right - left, self.height)
        return QRectF(left, (row - self._rows.start) * self._layout.pitch, right - left, self._layout.pitch)

    def _rect_of(self, cell: Cell) -> QRectF:
        i, _ = cell
        return self._rect(i, None if is_centred(self.trellis, i) else self._row_of[self.lattice.tags(*cell)[::-1]])

    def draw(self, visible: range, states: list[Tags], left: float, right: float) -> None:
        """Only the columns that lie wholly between `left` and `right` get their text."""
        bounds = self._layout.columns.bounds
        for i in visible:
            shares = self.step.shares.cells(i)
            is_whole = left - 1 <= bounds[i] and bounds[i + 1] <= right + 1
            for row in [None] if is_centred(self.trellis, i) else self._rows:
                rect = self._rect(i, row)
                state = 0 if row is None else self.lattice.state(i, states[row][::-1])
                share = shares[state] if state is not None and state < len(shares) else 0
                fill = share_shade(self.theme, self.share_colour, self.ink.glide((i, row), share))
                if row is None:
                    fill = self.theme.panel
                is_current = (i, state) == self.marks.current
                self.ink.box(rect, self.theme.text if is_current else fill, self.theme.line, radius=0)
                if is_whole and state is None:
                    self.ink.centred(rect, _NO_STATE, SMALLEST_TEXT, self.theme.muted)
                    self.explain(LegendEntry(tr("not a state of this word"), sign_swatch(_NO_STATE, self.theme.muted)))
                elif is_whole and state is not None:
                    self._draw_values((i, state), rect, self.theme.paper if is_current else self.theme.text)
        for cell in self.marks.sources:
            self._outline(cell, self.share_colour)
        self._draw_trails(visible)

    def _lines(self, cell: Cell) -> list[tuple[str, Ref]]:
        """Return the values of a cell, each with its letter. Viterbi's are δ and ψ."""
        known = [layer for layer in self.scene.layers if self.is_known(layer, cell)]
        if known and known[0].symbol == DELTA:
            return self._delta_and_psi(known[0], cell)
        return [(f"{layer.symbol.letter} ", self.ref(layer, cell)) for layer in known]

    def _delta_and_psi(self, layer: Layer, cell: Cell) -> list[tuple[str, Ref]]:
        i, state = cell
        delta = self.ref(layer, cell)
        links = self.trellis.back_pointers(i, np.array([state])) if i else []
        before = tuple(self.trellis.names(i - 1, predecessor)[0] for predecessor, _ in links)
        if not before:
            return [("", delta)]
        meaning = tr("‹ψ›, the back pointer")
        self.explain(LegendEntry(meaning, sign_swatch(_POINTER, self.theme.text)))
        return [("", delta), (f"{_POINTER} ", Ref(PSI(i, index=delta.quantity.index), before))]

    def _draw_values(self, cell: Cell, rect: QRectF, colour: QColor) -> None:
        lines = self._lines(cell)
        room = rect.width() - 2 * _ARROW_ROOM
        x = rect.center().x()
        pitch = min(VALUE_LINE, (self._layout.pitch - CELL_PADDING) / self._layout.lines)
        y = rect.center().y() - (len(lines) - 1) * pitch / 2 - _DESCENDER_ROOM
        if is_centred(self.trellis, cell[0]) and rect.height() > (len(lines) + 2) * VALUE_LINE + 8:
            name = shown(*self.trellis.names(*cell))
            self.ink.text(x, y - VALUE_LINE - 2, name, _NAME_SIZE, colour, Align.CENTRE, bold=True, fit=rect.width())
        self.ink.hit(rect, self.ref(self.frame.layer, cell))
        for letter, ref in lines:
            is_bold = ref.quantity in self.view.sources
            self.ink.text(
                x, y, letter + self.view.text(ref), SMALLEST_TEXT, colour, Align.CENTRE, is_bold, fit=room + _ARROW_ROOM
            )
            self.ink.hit(QRectF(rect.x(), y - pitch / 2, rect.width(), pitch), ref)
            if self.view.before(ref) is not None:
                self.ink.changed_mark(QPointF(rect.right() - 5, y))
            y += pitch

    def _outline(self, cell: Cell, colour: QColor, dashed: bool = False) -> None:
        rect = self._rect_of(cell).adjusted(1, 0, -1, 0)
        self.ink.box(rect, None, colour, width=2, radius=3, dashed=dashed)

    def _draw_trails(self, visible: range) -> None:
        """Frame the cells of each path. On Viterbi's, an arrow leads from each cell back to the one before."""
        for trail in reversed(self.trails_best_first):
            colour = self.trail_colour(trail)
            is_best = trail.standing is Standing.BEST
            for i in visible:
                for state in trail.states(i)[:_MOST_ARROWS]:
                    self._outline((i, state), colour, dashed=not is_best)
            for i in self.columns_with_edges(visible) if self.frame.layer.symbol == DELTA and is_best else ():
                for predecessor, state in trail.links(i)[:_MOST_ARROWS]:
                    self._draw_arrow(self._rect_of((i, state)), self._rect_of((i - 1, predecessor)), colour)

    def _draw_arrow(self, source: QRectF, target: QRectF, colour: QColor) -> None:
        """A cell that is as high as the table is met at the height of the other one."""
        start = QPointF(source.left() + _ARROW_ROOM, source.center().y())
        tip = QPointF(target.right() - _ARROW_ROOM - 2, target.center().y())
        if source.height() > target.height():
            start.setY(tip.y())
        elif target.height() > source.height():
            tip.setY(start.y())
        shaft = QLineF(start, tip)
        shaft.setLength(shaft.length() - 6)
        self.ink.strokes([shaft], colour, 2.4)
        self.ink.arrowhead(tip, start, colour, size=10)
