"""A perceptron's update: the decision, and beside it the features of both answers. Those that cancel are grey."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from PySide6.QtCore import QRectF

from algorithms.display.formats import MINUS, NumberFormat, number_text
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import work_out
from algorithms.language import tr
from algorithms.linear.scenes.update import UpdateScene
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Run
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.classifying.numbers import PADDING, text_size
from gui.stages.registry import stage_for
from gui.stages.stage import Stage
from gui.state.view import View

_TABLE_WIDTH = 330
_TABLE_SHARE = 0.45
_LEAST_WIDTH_FOR_BOTH = 640
_SCROLL_BAR = 6
_GAP = 16
_LEAST_PITCH = 20
_LARGEST_PITCH = 29
_HEADING = 38
_TITLE = 18
_COLUMN_ENDS = (0.55, 0.7, 0.84, 0.98)
"""Where the numbers of the right answer, the prediction, the change and the new weight end, as shares of the table."""
_NUMBER_SHARE = 0.13


def _last_picture(run: Run, numbers: NumberFormat) -> tuple[Stage[Any], View]:
    typesetter = Typesetter(run, numbers)
    last = len(run) - 1
    return stage_for(run.scene_at(last)), View(typesetter, last, work_out(run[last], typesetter))


class UpdateStage(Stage[UpdateScene]):
    """The picture of the decision on the left, and a table of features on the right."""

    def __init__(self, scene: UpdateScene) -> None:
        super().__init__(scene)
        self._last_picture = lru_cache(maxsize=2)(_last_picture)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        content = self.scene.content(view.index)
        if width < _LEAST_WIDTH_FOR_BOTH and self.scene.is_decision_main:
            self._draw_decision(ink, view, content, QRectF(0, 0, width, height))
            return
        table_width = min(_TABLE_WIDTH, width * _TABLE_SHARE) if width >= _LEAST_WIDTH_FOR_BOTH else width
        left = width - table_width
        if left:
            self._draw_decision(ink, view, content, QRectF(0, 0, left - _GAP, height))
        glossary = Legend([*map(LegendEntry, self.scene.glossary)], table_width, most_lines=2)
        height -= glossary.height
        self.kept.draw(ink, view, "glossary", (left, width, height), partial(glossary.draw, ink, left, height))
        table_width -= _SCROLL_BAR
        headings = QRectF(left, 0, table_width, _HEADING)
        self.kept.draw(ink, view, "headings", headings, partial(_draw_headings, ink, headings))
        features = sorted(content.features, key=lambda feature: feature.weight is None)
        room = height - _HEADING
        pitch = max(_LEAST_PITCH, min(room / max(len(features), 1), _LARGEST_PITCH))
        self.down.fit_items(pitch, len(features), room)
        for place, feature in enumerate(features):
            if self.following and feature.weight and feature.weight.quantity == view.current:
                self.down.reveal_item(place, pitch)
        for row, place in enumerate(self.down.items_in_view(pitch, len(features))):
            rect = QRectF(left, _HEADING + row * pitch, table_width, pitch - 2)
            feature = features[place]
            self.kept.draw(ink, view, row, (feature, rect), partial(_draw_feature, ink, view, feature, rect))

    def _draw_decision(self, ink: Ink, view: View, content: UpdateScene.Content, rect: QRectF) -> None:
        title = tr("With the new weights") if content.is_after else tr("With the old weights")
        ink.text(0, _TITLE / 2, title, SMALLEST_TEXT, bold=True, fit=rect.width())
        rect = rect.adjusted(0, _TITLE, 0, 0)
        stage, last_view = self._last_picture(content.decision, view.typesetter.numbers)
        earlier_hits = len(ink.hits)
        stage.zoom = self.zoom
        stage.paint(ink, replace(last_view, watched=(view.current,)), rect)
        self.across = stage.across
        # Its numbers belong to a run of their own, which a click opens.
        del ink.hits[earlier_hits:]
        ink.hit(rect, content.opens, tip=tr("Step through this decision"))


def _draw_headings(ink: Ink, rect: QRectF) -> None:
    """The first two columns of numbers count a feature in the right answer y and in the prediction z."""
    muted = ink.theme.muted
    upper = rect.top() + rect.height() * 0.24
    lower = rect.top() + rect.height() * 0.7
    ends = [rect.left() + rect.width() * share for share in _COLUMN_ENDS]
    ink.text(rect.left() + PADDING, lower, tr("feature"), SMALLEST_TEXT, muted, bold=True)
    ink.text(ends[1], upper, tr("count in"), SMALLEST_TEXT, muted, Align.RIGHT)
    ink.text(ends[3], upper, tr("weight"), SMALLEST_TEXT, muted, Align.RIGHT)
    for x, heading in zip(ends, ("y", "z", "Δθ", "θ"), strict=True):
        ink.text(x, lower, heading, SMALLEST_TEXT, muted, Align.RIGHT, bold=True)


def _draw_feature(ink: Ink, view: View, feature: UpdateScene.Feature, row: QRectF) -> None:
    """A row gets its colour, its change and its new weight at the step that updates it."""
    theme = ink.theme
    colour = theme.text if feature.weight else theme.muted
    texts = [number_text(count, "g") if count else "" for count in (feature.gold, feature.predicted)]
    if feature.weight is None:
        texts += ["0", view.text(feature.before)]
    elif view.known(feature.weight.quantity):
        colour = theme.emission if feature.change > 0 else theme.error
        border = theme.text if feature.weight.quantity == view.current else None
        ink.box(row, theme.tint(colour), border, width=1.6, radius=4)
        texts += [number_text(feature.change, "+g"), view.text(feature.weight)]
    else:
        ink.box(row, theme.panel, radius=4)
        texts += ["", view.text(feature.before)]
    ink.hit(row, feature.weight or feature.before)
    y = row.center().y()
    size = text_size(row.height())
    number_room = row.width() * _NUMBER_SHARE
    name_room = row.width() * _COLUMN_ENDS[0] - text_width(texts[0], size) - 3 * PADDING
    ink.text(row.left() + PADDING, y, shown(feature.name), size, colour, fit=name_room)
    for column, (share, text) in enumerate(zip(_COLUMN_ENDS, texts, strict=False)):
        is_change = column == 2 and feature.weight is not None
        x = row.left() + row.width() * share
        ink.text(x, y, text.replace("-", MINUS), size, colour, Align.RIGHT, bold=is_change, fit=number_room)
