"""The trellis stage: words along the top, and under them boxes or a heat map."""

from functools import cached_property, lru_cache

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from algorithms.display.typesetting import Span, Typesetter, choice_text
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.scenes import TrellisScene, importance_of
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width, text_width
from gui.stages.stage import Stage
from gui.stages.trellis.boxes import LABEL_SIZE, VALUE_SIZE, Boxes
from gui.stages.trellis.heat import TAG_SIZE, Heat, shades_of
from gui.stages.trellis.layout import BoxLayout, ColumnText, HeatLayout, box_layout, heat_layout
from gui.stages.trellis.marks import marks_of
from gui.stages.trellis.painter import TrellisPainter, TrellisStep
from gui.state.view import View

_WORD_SIZE = 16
_HEAT_WORD_SIZE = 13
_WIDEST_WORD = 190
_NUMBER_LINE = 15
_WORD_LINE = 22
_ANSWER_LINE = 19
_ANSWER_TITLE_WIDTH = 80
_LEGEND = 22
_MEASURED_COLUMNS = 8
_MOST_BOXES = 40


class TrellisStage(Stage[TrellisScene]):
    """It draws a box for each state if those fit, and else a heat map."""

    def __init__(self, scene: TrellisScene) -> None:
        super().__init__(scene)
        self.trellis = scene.trellis
        self.header = _NUMBER_LINE + _WORD_LINE + scene.answers * _ANSWER_LINE + 2
        self._box_layout = lru_cache(maxsize=2)(self._lay_out_boxes)
        self._heat_layout = lru_cache(maxsize=2)(self._lay_out_heat)
        self._shades = lru_cache(maxsize=256)(shades_of)

    def _word_widths(self, size: int) -> list[float]:
        words = (self.trellis.word(i) or "" for i in range(self.trellis.last + 1))
        return [min(text_width(word, size, True), _WIDEST_WORD) for word in words]

    def _lay_out_boxes(self, typesetter: Typesetter, width: float, height: float) -> BoxLayout | None:
        sizes = self.trellis.lattice.sizes
        if max(sizes) > _MOST_BOXES:
            return None
        # Of a long trellis only the ends are measured: they have the longest fractions and the longest exponents.
        columns = range(len(sizes))
        ends = {*columns[:_MEASURED_COLUMNS], *columns[-_MEASURED_COLUMNS:]}
        measured = {i: self._measure_column(i, typesetter) for i in ends}
        widest = (max(label for label, _ in measured.values()), max(value for _, value in measured.values()))
        texts = [ColumnText(word, *measured.get(i, widest)) for i, word in enumerate(self._word_widths(_WORD_SIZE))]
        return box_layout(sizes, texts, len(self.scene.layers), self.header, (width, height))

    def _measure_column(self, i: int, typesetter: Typesetter) -> tuple[float, float]:
        """Return the widths of a column's widest label and widest value."""
        trellis = self.trellis
        layers = self.scene.layers
        states = range(trellis.lattice.sizes[i])
        labels = (text_width(shown(*trellis.names(i, state)), LABEL_SIZE, bold=True) for state in states)
        refs = (trellis.ref(layer.symbol, layer.columns, i, state) for layer in layers for state in states)
        value = max((text_width(typesetter.text(ref), VALUE_SIZE) for ref in refs), default=0)
        letter = 14 if len(layers) > 1 else 0
        return min(max(labels, default=0), _WIDEST_WORD), value + letter

    def _lay_out_heat(self, width: float, height: float, zoom: float) -> HeatLayout:
        return heat_layout(self._word_widths(_HEAT_WORD_SIZE), self._importance, (width, height), zoom)

    @cached_property
    def _importance(self) -> list[float]:
        return importance_of(self.trellis)

    @cached_property
    def _gutter(self) -> float:
        return min(max(text_width(shown(tag), TAG_SIZE, True) for tag in self.trellis.model.labels), 90) + 14

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        frame = self.scene.frame(view.index)
        marks = marks_of(self.trellis, view)
        if view.asking and marks.current:
            frame = frame._replace(focus=marks.current[0])
        step = TrellisStep(ink, view, self.scene, frame, marks)
        if self.trellis.death is not None:
            height -= ink.complaint(view.caption(why_no_path(self.trellis)), width, height)
        layout = self._box_layout(view.typesetter, width, height)
        if layout:
            scale = layout.scale * self.zoom
            self.scale *= scale
            with ink.frame(scale=scale):
                self._draw_boxes(Boxes(step, layout), width / scale, height / scale)
        else:
            rows = self._heat_layout(width - self._gutter, height - self.header - _LEGEND, self.zoom)
            self._draw_heat(Heat(step, rows, self._shades), width, height)

    def _scroll(self, painter: Boxes | Heat, width: float, height: float) -> range:
        """Bring the step into view, and return the columns that show."""
        columns = painter.layout.columns
        self.across.fit(columns.width, width)
        self.down.fit(painter.layout.height, height)
        if self.following:
            focus = painter.frame.focus
            self.across.reveal(columns.bounds[max(focus - 1, 0)], columns.bounds[min(focus + 2, self.trellis.last + 1)])
            cell = painter.marks.current or next(iter(painter.marks.sources), None)
            if cell:
                self.down.reveal(painter.rect(cell).top() - 12, painter.rect(cell).bottom() + 12)
        return columns.between(self.across.offset, self.across.offset + width)

    def _draw_boxes(self, boxes: Boxes, width: float, height: float) -> None:
        ink = boxes.ink
        layout = boxes.layout
        death = self.trellis.death
        body = QRectF(0, self.header, width, height - self.header)
        visible = self._scroll(boxes, body.width(), body.height())
        shift = self.across.shift
        with ink.frame(x=shift):
            if boxes.marks.current or boxes.marks.sources:
                self._shade_column(boxes, boxes.frame.focus, ink.theme.panel, height)
            if death is not None:
                self._shade_column(boxes, death, ink.theme.tint(ink.theme.error, 0.07), height)
            self._draw_header(boxes, visible, left=-shift, right=width - shift)
        drop = self.header + self.down.shift
        with ink.frame(body, shift, drop):
            boxes.draw(visible, body.translated(-shift, -drop))
            if death is not None and not layout.sizes[death]:
                ink.text(layout.columns.centre(death), layout.height / 2, "✕", 24, ink.theme.error, Align.CENTRE)
        _draw_answer_titles(boxes, right=max(shift + layout.columns.centre(0) + 24, 50))

    def _shade_column(self, boxes: Boxes, i: int, colour: QColor, height: float) -> None:
        word_width = min(text_width(self.trellis.word(i) or "", _WORD_SIZE, bold=True), _WIDEST_WORD)
        half = max(boxes.layout.box_widths[i], word_width) / 2 + 9
        boxes.ink.box(QRectF(boxes.layout.columns.centre(i) - half, 0, 2 * half, height - 5), colour, radius=10)

    def _draw_heat(self, heat: Heat, width: float, height: float) -> None:
        ink = heat.ink
        gutter = self._gutter
        body = QRectF(gutter, self.header, width - gutter, height - self.header - _LEGEND)
        visible = self._scroll(heat, body.width(), body.height())
        window = QRectF(self.across.offset, self.down.offset, body.width(), body.height())
        x = gutter - window.left()
        y = self.header - window.top()
        with ink.frame(QRectF(gutter, 0, body.width(), self.header), x):
            self._draw_header(heat, visible, window.left(), window.right())
        with ink.frame(body, x, y):
            heat.draw(visible, window)
        with ink.frame(QRectF(0, self.header - 3, gutter, body.height() + 6), y=y):
            heat.draw_tags(gutter - 5)
        _draw_answer_titles(heat, right=gutter)
        heat.legend(body.width()).draw(ink, gutter, body.bottom() + 1)

    def _draw_header(self, painter: Boxes | Heat, visible: range, left: float, right: float) -> None:
        """Write the positions, the words and the tags chosen so far. A word that the border would cut is left out."""
        ink = painter.ink
        theme = ink.theme
        columns = painter.layout.columns
        size = _WORD_SIZE if isinstance(painter, Boxes) else _HEAT_WORD_SIZE
        answers_left = left + _ANSWER_TITLE_WIDTH if isinstance(painter, Boxes) else left
        for i in visible:
            x = columns.centre(i)
            room = columns.bounds[i + 1] - columns.bounds[i] - 6
            word = self.trellis.word(i)
            half = min(max(text_width(word or "", size, bold=True), 20), room) / 2
            if not left <= x - half < x + half <= right:
                continue
            ink.text(x, _NUMBER_LINE / 2 + 2, str(i), 10, theme.muted, Align.CENTRE)
            if word is None:
                continue
            colour = theme.error if i == self.trellis.death else theme.text
            y = _NUMBER_LINE + _WORD_LINE / 2
            ink.text(x, y, word, size, colour, Align.CENTRE, bold=i == painter.frame.focus, fit=room)
            for place, trail in enumerate(painter.frame.trails):
                tags = trail.tags(i)
                if tags and x > answers_left:
                    colour = theme.text if place else theme.path
                    ink.text(
                        x, _answer_y(place), choice_text(tags), size - 2, colour, Align.CENTRE, bold=True, fit=room
                    )
        if painter.marks.emission and not painter.frame.trails:
            i, ref = painter.marks.emission
            if i in visible:
                _draw_emission(painter, ref, columns.centre(i), left, right)


def _answer_y(place: int) -> float:
    return _NUMBER_LINE + _WORD_LINE + (place + 0.5) * _ANSWER_LINE


def _draw_emission(painter: TrellisPainter, ref: Ref, x: float, left: float, right: float) -> None:
    """Write the step's lexical factor under its word."""
    view = painter.view
    name = view.typesetter.symbols(ref, view.typesetter.in_logs(ref))
    line = (*name, Span(" = " + view.text(ref), ref.quantity.symbol.role, ref=ref))
    half = line_width(line, 11) / 2
    painter.ink.line(max(left + half, min(x, right - half)), _answer_y(0), line, 11, align=Align.CENTRE)


def _draw_answer_titles(painter: TrellisPainter, right: float) -> None:
    for place, trail in enumerate(painter.frame.trails):
        painter.ink.text(right - 5, _answer_y(place), trail.title, 11, painter.theme.muted, Align.RIGHT, fit=right - 5)
