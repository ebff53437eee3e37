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
from gui.drawing.ink import Align, Ink
from gui.stages.registry import stage_for
from gui.stages.stage import Stage
from gui.state.view import View

_TABLE_WIDTH = 250
_ROW = 20
_NUMBER_WIDTH = 30


@lru_cache(maxsize=2)
def _last_picture(run: Run, numbers: NumberFormat) -> tuple[Stage[Any], View]:
    typesetter = Typesetter(run, numbers)
    last = len(run) - 1
    return stage_for(run.scene_at(last)), View(typesetter, last, work_out(run[last], typesetter))


class UpdateStage(Stage[UpdateScene]):
    """The picture of the decision on the left, and a table of features on the right."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        decision, features = self.scene.content(view.index)
        self._draw_decision(ink, view, decision, QRectF(0, 0, width - _TABLE_WIDTH - 12, height))
        left = width - _TABLE_WIDTH
        column_ends = [width - 8 - _NUMBER_WIDTH * place for place in (2.3, 1.3, 0)]
        ink.text(left + 4, _ROW / 2, tr("feature"), 12, ink.theme.muted, bold=True)
        for x, heading in zip(column_ends, ("y", "z", "Δθ"), strict=True):
            ink.text(x, _ROW / 2, heading, 12, ink.theme.muted, Align.RIGHT, bold=True)
        features = sorted(features, key=lambda feature: feature.weight is None)
        self.down.fit_items(_ROW, len(features), height - _ROW)
        for place, feature in enumerate(features):
            if self.following and feature.weight and feature.weight.quantity == view.current:
                self.down.reveal_item(place, _ROW)
        for row, place in enumerate(self.down.items_in_view(_ROW, len(features)), start=1):
            _draw_feature(ink, view, features[place], QRectF(left, row * _ROW, _TABLE_WIDTH - 5, _ROW - 1), column_ends)

    def _draw_decision(self, ink: Ink, view: View, decision: Run, rect: QRectF) -> None:
        stage, last_view = _last_picture(decision, view.typesetter.numbers)
        earlier_hits = len(ink.hits)
        stage.zoom = self.zoom
        stage.paint(ink, last_view, rect)
        self.across = stage.across
        # Its numbers belong to a run of their own, which a click opens.
        del ink.hits[earlier_hits:]
        ink.hit(rect, self.scene.opens(view.index), tip=tr("Step through this decision"))


def _draw_feature(ink: Ink, view: View, feature: UpdateScene.Feature, row: QRectF, column_ends: list[float]) -> None:
    theme = ink.theme
    colour = theme.muted
    if feature.weight:
        colour = theme.emission if feature.change > 0 else theme.error
        border = theme.text if feature.weight.quantity == view.current else None
        ink.box(row, theme.tint(colour), border, width=1.6, radius=4)
        ink.hit(row, feature.weight)
    y = row.center().y()
    ink.text(row.left() + 4, y, shown(feature.name), 12, colour, fit=column_ends[0] - row.left() - _NUMBER_WIDTH)
    texts = (
        number_text(feature.gold, "g") if feature.gold else "",
        number_text(feature.predicted, "g") if feature.predicted else "",
        number_text(feature.change, "+g") if feature.weight else "·",
    )
    for x, text in zip(column_ends, texts, strict=True):
        is_change = x == column_ends[-1]
        ink.text(x, y, text.replace("-", MINUS), 12, colour, Align.RIGHT, bold=is_change, fit=_NUMBER_WIDTH - 2)
