"""The trellis stage: words along the top, and under them boxes or a heat map."""

from collections.abc import Callable
from functools import cached_property, lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.typesetting import Typesetter
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.pictures.rows import StateRows, importance_of, is_centred
from algorithms.hmm.scenes import TrellisScene
from algorithms.hmm.trellis import Cell
from algorithms.steps.quantities import shown
from gui.drawing.bundles import KeptBundles
from gui.drawing.ink import Ink
from gui.drawing.legend import LegendEntry
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.stage import Stage
from gui.stages.trellis.boxes import NAME_SIZE, VALUE_SIZE, Boxes
from gui.stages.trellis.header import FOOT, WIDEST_WORD, Header, Heading
from gui.stages.trellis.heat import Heat, shades_of
from gui.stages.trellis.layout import Columns, ColumnText, Contents, HeatLayout, Naming, box_layout, heat_layout
from gui.stages.trellis.painter import LEGEND, TrellisStep
from gui.stages.trellis.pills import Pills
from gui.stages.trellis.places import Places
from gui.stages.trellis.ribbons import Ribbons
from gui.stages.trellis.swatches import draw_cross, share_swatch
from gui.state.view import View

_WORD_SIZE = 17
_MEASURED_COLUMNS = 8
_MOST_BOXES = 40
_LETTER_WIDTH = 14
_WIDEST_TAG = 90
_HALF_TINT = 0.06


class TrellisStage(Stage[TrellisScene]):
    """It draws a box for each state if those fit, and else a heat map."""

    def __init__(self, scene: TrellisScene) -> None:
        super().__init__(scene)
        self.trellis = scene.trellis
        self._heading = Heading(scene, _WORD_SIZE)
        self._heat_heading = Heading(scene, SMALLEST_TEXT)
        self._contents = lru_cache(maxsize=2)(self._measure)
        self._places = lru_cache(maxsize=2)(self._lay_out_boxes)
        self._heat_layout = lru_cache(maxsize=2)(self._lay_out_heat)
        self._shades = lru_cache(maxsize=256)(shades_of)
        self._bundles = KeptBundles()

    @cached_property
    def _rows(self) -> StateRows:
        return StateRows(self.trellis)

    @cached_property
    def _importance(self) -> list[float]:
        return importance_of(self.trellis)

    @cached_property
    def _heat_gutter(self) -> float:
        widest = max(text_width(shown(tag), SMALLEST_TEXT, bold=True) for tag in self.trellis.model.labels)
        return min(widest, _WIDEST_TAG) + 10

    def _lay_out_boxes(self, typesetter: Typesetter, in_practice: bool, room: tuple[float, float]) -> Places | None:
        if max(self.trellis.lattice.sizes) > _MOST_BOXES:
            return None
        layout = box_layout(self._contents(typesetter, in_practice), room)
        return Places(self.trellis, self._rows, layout) if layout else None

    def _measure(self, typesetter: Typesetter, in_practice: bool) -> Contents:
        """Of a long trellis only the ends are measured: they have the longest fractions and the longest exponents."""
        layers = len(self.scene.layers)
        letter = _LETTER_WIDTH if in_practice and layers > 1 else 0
        columns = range(self.trellis.last + 1)
        ends = {*columns[:_MEASURED_COLUMNS], *columns[-_MEASURED_COLUMNS:]}
        measured = {i: self._measure_column(i, typesetter) for i in ends}
        widest = (max(name for name, _ in measured.values()), max(value for _, value in measured.values()))
        texts = []
        for i, word in enumerate(self._heading.widths()):
            name, value = measured.get(i, widest)
            texts.append(ColumnText(word, name, value + letter, is_centred(self.trellis, i)))
        row_names = max((text_width(shown(*names), NAME_SIZE, bold=True) for names in self._rows.names), default=0)
        values = layers if in_practice else min(layers, 1)
        return Contents(texts, self._rows.count, values, min(row_names, WIDEST_WORD), self._heading.height + FOOT)

    def _measure_column(self, i: int, typesetter: Typesetter) -> tuple[float, float]:
        """Return the widths of a column's widest name and widest value."""
        trellis = self.trellis
        states = range(trellis.lattice.sizes[i])
        names = (text_width(shown(*trellis.names(i, state)), NAME_SIZE, bold=True) for state in states)
        refs = (trellis.ref(layer.symbol, layer.columns, i, state) for layer in self.scene.layers for state in states)
        value = max((text_width(typesetter.text(ref), VALUE_SIZE) for ref in refs), default=0)
        return min(max(names, default=0), WIDEST_WORD), value

    def _lay_out_heat(self, width: float, height: float, zoom: float) -> HeatLayout:
        return heat_layout(self._heat_heading.widths(), self._importance, (width, height), zoom)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        step = TrellisStep.of(ink, view, self.scene, self.kept)
        if self.trellis.death is not None:
            height -= ink.complaint(view.caption(why_no_path(self.trellis)), width, height)
        height -= LEGEND
        places = self._places(view.typesetter, view.attempt is not None, (width, height))
        if places:
            self._draw_boxes(step, places, width, height)
        else:
            self._draw_heat(step, width, height)

    def _scroll(self, step: TrellisStep, columns: Columns, rect_of: Callable[[Cell], QRectF]) -> range:
        """Bring the step into view, and return the columns that show."""
        if self.following:
            focus = step.frame.focus
            self.across.reveal(columns.bounds[max(focus - 1, 0)], columns.bounds[min(focus + 2, self.trellis.last + 1)])
            cell = step.marks.current or next(iter(step.marks.sources), None)
            if cell:
                self.down.reveal(rect_of(cell).top() - 12, rect_of(cell).bottom() + 12)
        return columns.between(self.across.offset, self.across.offset + self.across.window)

    def _draw_boxes(self, step: TrellisStep, places: Places, stage_width: float, stage_height: float) -> None:
        ink = step.ink
        layout = places.layout
        scale = layout.scale * self.zoom
        self.scale *= scale
        height = stage_height / scale
        top = self._heading.height
        body = QRectF(layout.gutter, top, stage_width / scale - layout.gutter, height - top - FOOT)
        self.across.fit(layout.columns.width, body.width())
        self.down.fit(layout.height, body.height())
        visible = self._scroll(step, layout.columns, places.rect)
        x = body.left() + self.across.shift
        y = body.top() + self.down.shift
        window = body.translated(-x, -y)
        header = Header(step, self._heading, layout.columns, window.left(), window.right())
        ribbons = Ribbons(step, places, self._bundles)
        pills = Pills(step, window)
        boxes = Boxes(step, places, pills)
        with ink.frame(scale=scale):
            with ink.frame(QRectF(body.left(), 0, body.width(), height), x):
                self._draw_grounds(header, places, window, height)
            with ink.frame(body.adjusted(0, -3, 0, 3), x, y):
                self._draw_row_lines(ink, places, window)
                ribbons.draw(visible)
                pills.place_halves(places.rect)
                pills.place_on_edges(places, pills.columns_with_edges(visible))
                boxes.draw(visible, window)
                pills.draw()
            with ink.frame(y=y):
                boxes.draw_row_names(body.left() + max(self.across.shift, 0) - 4, window)
            with ink.frame(x=x):
                header.draw_words(visible)
                header.draw_answers(visible, layout.gutter)
                header.draw_positions(visible, body.bottom())
        shares = LegendEntry(step.shares.legend, share_swatch(boxes.share_colour, ribbons.has_shares))
        boxes.draw_legend([] if step.frame.shows_model else [shares], stage_height, stage_width)

    def _draw_grounds(self, header: Header, places: Places, window: QRectF, height: float) -> None:
        """Tint the two halves of a γ, or else the column of the step, and the column in which the last path dies."""
        ink = header.ink
        theme = ink.theme
        death = self.trellis.death
        if header.marks.halves:
            divide = max(window.left(), min(header.divide(), window.right()))
            ink.fill(QRectF(window.left(), 0, divide - window.left(), height), theme.tint(theme.earlier, _HALF_TINT))
            ink.fill(QRectF(divide, 0, window.right() - divide, height), theme.tint(theme.path, _HALF_TINT))
        elif (header.marks.current or header.marks.sources) and not header.frame.note:
            ink.box(self._column_ground(places, header.frame.focus, height), theme.panel, radius=10)
        if death is not None:
            ground = self._column_ground(places, death, height)
            ink.box(ground, theme.tint(theme.error, 0.07), radius=10)
            if not self.trellis.lattice.sizes[death]:
                middle = self._heading.height + self.down.shift + places.layout.height / 2
                draw_cross(ink, QPointF(ground.center().x(), middle), reach=10)

    def _column_ground(self, places: Places, i: int, height: float) -> QRectF:
        word_width = min(text_width(self.trellis.word(i) or "", _WORD_SIZE, bold=True), WIDEST_WORD)
        half = max(places.layout.box_widths[i], word_width) / 2 + 6
        return QRectF(places.layout.columns.centre(i) - half, 0, 2 * half, height)

    def _draw_row_lines(self, ink: Ink, places: Places, window: QRectF) -> None:
        """Lead the eye from the name of each row to its first box."""
        layout = places.layout
        if layout.form.naming is Naming.MARGIN and window.left() < layout.columns.bounds[1]:
            middles = map(layout.middle, range(layout.rows))
            lines = [QLineF(max(window.left(), 0), y, layout.columns.centre(1), y) for y in middles]
            ink.strokes(lines, ink.theme.line, dashed=True)

    def _draw_heat(self, step: TrellisStep, width: float, height: float) -> None:
        ink = step.ink
        gutter = self._heat_gutter
        top = self._heat_heading.height
        body = QRectF(gutter, top, width - gutter, height - top - FOOT)
        layout = self._heat_layout(body.width(), body.height(), self.zoom)
        heat = Heat(step, layout, self._shades)
        self.across.fit(layout.columns.width, body.width())
        self.down.fit(layout.height, body.height())
        visible = self._scroll(step, layout.columns, heat.rect)
        window = QRectF(self.across.offset, self.down.offset, body.width(), body.height())
        x = gutter - window.left()
        y = top - window.top()
        with ink.frame(body, x, y):
            heat.draw(visible, window)
        with ink.frame(y=y):
            heat.draw_tags(gutter - 5, window)
        with ink.frame(x=x):
            header = Header(step, self._heat_heading, layout.columns, window.left(), window.right())
            header.draw_words(visible)
            header.draw_answers(visible, gutter)
            header.draw_positions(visible, top + min(layout.height, body.height()))
        heat.draw_legend([heat.scale_entry()], height, width)
