"""A perceptron's update: the decision, and beside it the features of both answers. Those that cancel are grey."""

from functools import lru_cache
from typing import Any

from PySide6.QtCore import QRectF

from algorithms.display.formats import MINUS, NumberFormat, number_text
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import work_out
from algorithms.language import tr
from algorithms.linear.scenes import UpdateScene
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Run
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.view import View
from gui.stages.registry import stage_for
from gui.stages.stage import Stage

_SIDE, _LINE, _NUMBER = 250, 20, 30


@lru_cache(maxsize=2)
def _picture(run: Run, numbers: NumberFormat) -> tuple[Stage[Any], View]:
    typesetter, last = Typesetter(run, numbers), len(run) - 1
    return stage_for(run.scene_at(last)), View(typesetter, last, work_out(run[last], typesetter))


class UpdateStage(Stage[UpdateScene]):
    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        decision, features = self.scene.content(view.index)
        stage, inner = _picture(decision, view.typesetter.numbers)
        rect, before = QRectF(0, 0, width - _SIDE - 12, height), len(ink.hits)
        stage.zoom = self.zoom
        stage.paint(ink, inner, rect)
        self.across = stage.across
        # Its numbers belong to a run of their own, which a click opens.
        del ink.hits[before:]
        ink.add(Hit(rect, self.scene.opens(view.index), tip=tr("Step through this decision")))
        theme, left = ink.theme, width - _SIDE
        xs = [width - 8 - _NUMBER * place for place in (2.3, 1.3, 0)]
        for x, text in zip((left + 4, *xs), (tr("feature"), "y", "z", "Δθ"), strict=True):
            ink.text(x, _LINE / 2, text, 12, theme.muted, Align.LEFT if x < xs[0] else Align.RIGHT, True)
        features, fitting = sorted(features, key=lambda each: each.weight is None), max(1, int(height / _LINE) - 1)
        self.down.fit(_LINE * len(features), _LINE * fitting)
        for place, each in enumerate(features) if self.following else ():
            if each.weight and each.weight.quantity == view.current:
                self.down.reveal(place * _LINE, (place + 1) * _LINE)
        for place, (name, gold, given, weight) in enumerate(features[round(self.down.offset / _LINE) :][:fitting], 1):
            row, change = QRectF(left, place * _LINE, _SIDE - 5, _LINE - 1), gold - given
            colour = theme.muted if weight is None else theme.emission if change > 0 else theme.error
            if weight:
                ink.box(row, theme.tint(colour), theme.text if weight.quantity == view.current else None, 1.6, 4)
                ink.hit(row, weight)
            texts = (
                number_text(gold, "g") if gold else "",
                number_text(given, "g") if given else "",
                number_text(change, "+g") if weight else "·",
            )
            ink.text(left + 4, row.center().y(), shown(name), 12, colour, fit=xs[0] - left - _NUMBER)
            for x, text in zip(xs, texts, strict=True):
                ink.text(
                    x, row.center().y(), text.replace("-", MINUS), 12, colour, Align.RIGHT, x == xs[2], _NUMBER - 2
                )
