"""One rule's count beside those of the rules that it is spread over, or gathered from."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath

from algorithms.display.typesetting import Span
from algorithms.pcfg.scenes import FanScene
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_SIZE, _ROW, _VALUE, _BAR, _NOTE, _FAN = 14, 42, 76, 90, 104, 110


class FanStage(Stage[FanScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        one, many, outward, notes = self.scene.content(view.index, view.watched)
        narrow = max(text_width(one[0], _SIZE, True) + 28, 110)
        wide = max(text_width(text, _SIZE) for text, _ in many) + 24 + _BAR + _VALUE + _NOTE * bool(notes)
        scale = min(width / (narrow + _FAN + wide + 8), height / (_ROW * len(many) + 8), 1.3)
        whole, top = narrow + _FAN + wide, (height / scale - _ROW * len(many)) / 2
        largest, total = max(ref.number for _, ref in many) or 1, sum(ref.number for _, ref in many) or 1
        with ink.frame(scale=scale), ink.frame(x=(width / scale - whole) / 2):
            box = QRectF(0 if outward else whole - narrow, height / scale / 2 - 31, narrow, 62)
            for place, (text, ref) in enumerate(many):
                row = QRectF(narrow + _FAN if outward else 0, top + place * _ROW + 3, wide, _ROW - 6)
                ends = (box.right(), row.left()) if outward else (box.left(), row.right())
                known, current = view.known(ref.quantity), ref.quantity == view.current
                start, end = QPointF(ends[0], box.center().y()), QPointF(ends[1], row.center().y())
                self._flow(ink, start, end, float(ref.number / total) * known, current)
                self._card(ink, view, row, ref)
                ink.text(row.left() + 10, row.center().y(), text, _SIZE, None if known else ink.theme.muted)
                right = row.right() - 10 - _NOTE * bool(notes)
                if known:
                    bar = QRectF(right - _VALUE - _BAR + 6, row.center().y() - 5, _BAR - 8, 10)
                    ink.bar(bar, float(ref.number / largest), ink.theme.transition)
                    ink.text(right, row.center().y(), view.text(ref), _SIZE, None, Align.RIGHT, current, _VALUE - 6)
                if known and notes:
                    note = Span(f"ε = {view.text(notes[place])}", notes[place].quantity.symbol.role, ref=notes[place])
                    ink.line(row.right() - 8, row.center().y(), (note,), 11, align=Align.RIGHT)
            self._card(ink, view, box, one[1])
            ink.text(box.center().x(), box.top() + 19, one[0], _SIZE, None, Align.CENTRE, True)
            text = f"f = {view.text(one[1])}"
            ink.text(
                box.center().x(), box.bottom() - 18, text, _SIZE, ink.theme.transition, Align.CENTRE, fit=narrow - 8
            )

    @staticmethod
    def _card(ink: Ink, view: View, rect: QRectF, ref: Ref) -> None:
        theme, current = ink.theme, ref.quantity == view.current
        lit = ref.quantity in view.sources or ref.quantity == ink.hover
        ink.box(
            rect, theme.panel, theme.text if current else theme.transition if lit else theme.line, 2 if current else 1
        )
        ink.hit(rect, ref)

    @staticmethod
    def _flow(ink: Ink, start: QPointF, end: QPointF, share: float, current: bool) -> None:
        path, middle = QPainterPath(start), (start.x() + end.x()) / 2
        path.cubicTo(QPointF(middle, start.y()), QPointF(middle, end.y()), end)
        colour = ink.theme.tint(ink.theme.transition, 1 if current else 0.45) if share else ink.theme.line
        ink.curve(path, colour, 1 + 20 * share)
