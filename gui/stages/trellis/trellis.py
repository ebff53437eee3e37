"""The trellis stage: words along the top, and under them boxes or a heat map."""

from functools import cached_property, lru_cache

from PySide6.QtCore import QRectF

from algorithms.display.typesetting import Span, Typesetter, choice_text
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.scenes import Frame, TrellisScene
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width, text_width
from gui.drawing.view import View
from gui.stages.stage import Stage
from gui.stages.trellis.boxes import LABEL_SIZE, VALUE_SIZE, Boxes
from gui.stages.trellis.heat import TAG_SIZE, Heat, importance_of, shades_of
from gui.stages.trellis.layout import BoxLayout, Columns, ColumnText, HeatLayout, box_layout, heat_layout
from gui.stages.trellis.marks import Marks, marks_of

_WORD_SIZE, _HEAT_WORD_SIZE, _WIDEST_WORD = 16, 13, 190
_NUMBER_LINE, _WORD_LINE, _ANSWER_LINE, _LEGEND = 15, 22, 19, 22
_MEASURED_COLUMNS, _MOST_BOXES = 8, 40


class TrellisStage(Stage[TrellisScene]):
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
        trellis, layers = self.trellis, self.scene.layers
        sizes = trellis.lattice.sizes
        if max(sizes) > _MOST_BOXES:
            return None

        def measure(i: int) -> tuple[float, float]:
            labels = (text_width(shown(*trellis.names(i, state)), LABEL_SIZE, True) for state in range(sizes[i]))
            refs = (trellis.ref(layer.symbol, layer.columns, i, state) for layer in layers for state in range(sizes[i]))
            value = max((text_width(typesetter.text(ref), VALUE_SIZE) for ref in refs), default=0)
            return min(max(labels, default=0), _WIDEST_WORD), value + 14 * (len(layers) > 1)

        # Of a long trellis only the ends are measured: they have the longest fractions and the longest exponents.
        ends = (*range(len(sizes))[:_MEASURED_COLUMNS], *range(len(sizes))[-_MEASURED_COLUMNS:])
        measured = {i: measure(i) for i in dict.fromkeys(ends)}
        widest = tuple(map(max, zip(*measured.values(), strict=True)))
        texts = [ColumnText(word, *measured.get(i, widest)) for i, word in enumerate(self._word_widths(_WORD_SIZE))]
        return box_layout(sizes, texts, len(layers), self.header, (width, height))

    def _lay_out_heat(self, width: float, height: float, zoom: float) -> HeatLayout:
        return heat_layout(self._word_widths(_HEAT_WORD_SIZE), self._importance, (width, height), zoom)

    @cached_property
    def _importance(self) -> list[float]:
        return importance_of(self.trellis)

    @cached_property
    def _gutter(self) -> float:
        return min(max(text_width(shown(tag), TAG_SIZE, True) for tag in self.trellis.model.labels), 90) + 14

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        frame, marks = self.scene.frame(view.index), marks_of(self.trellis, view)
        if view.asking and marks.current:
            frame = frame._replace(focus=marks.current[0])
        if self.trellis.death is not None:
            height -= ink.complaint(view.sentence(why_no_path(self.trellis)), width, height)
        if layout := self._box_layout(view.typesetter, width, height):
            scale = layout.scale * self.zoom
            self.scale *= scale
            with ink.frame(scale=scale):
                self._draw_boxes(Boxes(ink, view, self.scene, frame, marks, layout), width / scale, height / scale)
        else:
            heat = self._heat_layout(width - self._gutter, height - self.header - _LEGEND, self.zoom)
            self._draw_heat(Heat(ink, view, self.scene, frame, marks, heat, self._shades), width, height)

    def _scroll(self, painter: Boxes | Heat, width: float, height: float) -> range:
        """Bring the step into view, and return the columns that show."""
        columns, focus, marks = painter.layout.columns, painter.frame.focus, painter.marks
        self.across.fit(columns.width, width)
        self.down.fit(painter.layout.height, height)
        if self.following:
            self.across.reveal(columns.bounds[max(focus - 1, 0)], columns.bounds[min(focus + 2, self.trellis.last + 1)])
            if cell := marks.current or next(iter(marks.sources), None):
                self.down.reveal(painter.rect(cell).top() - 12, painter.rect(cell).bottom() + 12)
        return columns.between(self.across.offset, self.across.offset + width)

    def _draw_boxes(self, boxes: Boxes, width: float, height: float) -> None:
        ink, layout = boxes.ink, boxes.layout
        visible = self._scroll(boxes, width, height - self.header)
        shift = max(0.0, width - layout.columns.width) / 2 - self.across.offset
        with ink.frame(x=shift):
            active = boxes.frame.focus if boxes.marks.current or boxes.marks.sources else None
            for i, colour in ((active, ink.theme.panel), (self.trellis.death, ink.theme.tint(ink.theme.error, 0.07))):
                if i is not None:
                    half = (
                        max(
                            layout.box_widths[i],
                            min(text_width(self.trellis.word(i) or "", _WORD_SIZE, True), _WIDEST_WORD),
                        )
                        / 2
                        + 9
                    )
                    ink.box(QRectF(layout.columns.centre(i) - half, 0, 2 * half, height - 5), colour, radius=10)
            self._words(
                ink, boxes.view, boxes.frame, boxes.marks, layout.columns, visible, _WORD_SIZE, (-shift, width - shift)
            )
        body = QRectF(0, self.header, width, height - self.header)
        drop = self.header - self.down.offset + max(0.0, body.height() - layout.height) / 2
        with ink.frame(body, shift, drop):
            boxes.draw(visible, body.translated(-shift, -drop))
            if (i := self.trellis.death) is not None and not layout.sizes[i]:
                ink.text(layout.columns.centre(i), layout.height / 2, "✕", 24, ink.theme.error, Align.CENTRE)
        self._answer_titles(ink, boxes.frame, max(shift + layout.columns.centre(0) + 24, 50))

    def _draw_heat(self, heat: Heat, width: float, height: float) -> None:
        ink, gutter, columns = heat.ink, self._gutter, heat.layout.columns
        body = QRectF(gutter, self.header, width - gutter, height - self.header - _LEGEND)
        visible = self._scroll(heat, body.width(), body.height())
        left, top = self.across.offset, self.down.offset
        with ink.frame(QRectF(gutter, 0, body.width(), self.header), gutter - left):
            self._words(
                ink, heat.view, heat.frame, heat.marks, columns, visible, _HEAT_WORD_SIZE, (left, left + body.width())
            )
        with ink.frame(body, gutter - left, self.header - top):
            heat.draw(visible, QRectF(left, top, body.width(), body.height()))
        with ink.frame(QRectF(0, self.header - 3, gutter, body.height() + 6), 0, self.header - top):
            heat.draw_tags(gutter - 5)
        self._answer_titles(ink, heat.frame, gutter)
        heat.draw_legend(gutter, height - _LEGEND / 2 - 2, width)

    def _words(
        self,
        ink: Ink,
        view: View,
        frame: Frame,
        marks: Marks,
        columns: Columns,
        visible: range,
        size: int,
        window: tuple[float, float],
    ) -> None:
        """Positions, words and the tags found so far. A word that the border would cut is left out."""
        theme, answers = ink.theme, _NUMBER_LINE + _WORD_LINE + _ANSWER_LINE / 2
        for i in visible:
            x, room, word = columns.centre(i), columns.bounds[i + 1] - columns.bounds[i] - 6, self.trellis.word(i)
            half = min(max(text_width(word or "", size, True), 20), room) / 2
            if not window[0] <= x - half < x + half <= window[1]:
                continue
            ink.text(x, _NUMBER_LINE / 2 + 2, str(i), 10, theme.muted, Align.CENTRE)
            if word is None:
                continue
            colour = theme.error if i == self.trellis.death else theme.text
            ink.text(x, _NUMBER_LINE + _WORD_LINE / 2, word, size, colour, Align.CENTRE, i == frame.focus, room)
            for place, trail in enumerate(frame.trails):
                if (tags := trail.tags(i)) and x - window[0] > (80 if size == _WORD_SIZE else 0):
                    colour = theme.text if place else theme.path
                    ink.text(
                        x, answers + place * _ANSWER_LINE, choice_text(tags), size - 2, colour, Align.CENTRE, True, room
                    )
        if marks.emission and not frame.trails and marks.emission[0] in visible:
            i, ref = marks.emission
            line = (
                *view.typesetter.symbols(ref, view.typesetter.in_logs(ref)),
                Span(" = " + view.text(ref), ref.quantity.symbol.role, ref=ref),
            )
            half = line_width(line, 11) / 2
            ink.line(
                max(window[0] + half, min(columns.centre(i), window[1] - half)), answers, line, 11, align=Align.CENTRE
            )

    def _answer_titles(self, ink: Ink, frame: Frame, right: float) -> None:
        for place, trail in enumerate(frame.trails):
            y = _NUMBER_LINE + _WORD_LINE + (place + 0.5) * _ANSWER_LINE
            ink.text(right - 5, y, trail.title, 11, ink.theme.muted, Align.RIGHT, fit=right - 5)
