"""A text in a row of boxes, with a window over the current symbol and its context."""

from PySide6.QtCore import QRectF

from algorithms.scenes.pictures import StripScene
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.stage import Stage

_SIZE, _BOX, _VALUE, _GAP, _WIDEST, _REACH = 15, 28, 20, 4, 150, 60


class StripStage(Stage[StripScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        strip, theme = self.scene.strip(view.index), ink.theme
        near = range(max(strip.current - _REACH, 0), min(strip.current + _REACH, len(strip.symbols)))
        refs = {place: strip.value(place) if strip.value else None for place in near}
        texts = {place: view.text(ref) if ref else "" for place, ref in refs.items()}
        widths = {
            n: min(max(text_width(shown(strip.symbols[n]), _SIZE, True) + 8, text_width(texts[n], 11) + 2, 16), _WIDEST)
            + _GAP
            for n in near
        }
        whole, before = sum(widths.values()), sum(widths[n] for n in near if n <= strip.current)
        x = (width - whole) / 2 if whole <= width - 6 else max(min(width * 0.7 - before, 3), width - 3 - whole)
        top = max((height - _BOX - _VALUE * bool(strip.value)) / 2, 4)
        for place in near:
            rect, x = QRectF(x + _GAP / 2, top, widths[place] - _GAP, _BOX), x + widths[place]
            if rect.left() < 0 or rect.right() > width:
                continue
            current, inside = place == strip.current, strip.current - strip.order <= place <= strip.current
            colour = theme.emission if current else theme.earlier
            ink.box(
                rect,
                theme.tint(colour, 0.18) if inside else theme.panel,
                colour if inside else None,
                2 if current else 1,
                5,
            )
            shade = theme.text if place <= strip.current else theme.muted
            ink.text(
                rect.center().x(),
                rect.center().y(),
                shown(strip.symbols[place]),
                _SIZE,
                shade,
                Align.CENTRE,
                inside,
                rect.width() - 3,
            )
            if (ref := refs[place]) and place <= strip.current:
                shade = theme.of(ref.quantity.symbol.role) if ref.value else theme.error
                if ref.quantity == ink.hover:
                    ink.box(
                        QRectF(rect.left(), rect.bottom() + 3, rect.width(), _VALUE - 3),
                        theme.tint(shade, 0.2),
                        radius=3,
                    )
                ink.text(rect.center().x(), rect.bottom() + 12, texts[place], 11, shade, Align.CENTRE, fit=rect.width())
                ink.hit(rect.adjusted(0, 0, 0, _VALUE), ref)
