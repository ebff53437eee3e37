"""The weights of a plane as an arrow from the origin. An update is the old arrow with the example's laid on its tip."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.language import tr
from algorithms.linear.model import Weights
from algorithms.linear.scenes.plane import Moment, VectorsScene
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.classifying.numbers import PADDING, draw_number, step_in_question
from gui.stages.plots.arrows import Labeller, draw_arrow
from gui.stages.plots.equal_axes import body_in, draw_equal_axes, lay_out_equal_axes
from gui.stages.plots.plane import features_of, visible_weights
from gui.stages.plots.plotter import Axes, next_plotter
from gui.stages.plots.zooming import AxesStage
from gui.state.view import View

_LINE = 22
_MARGIN = 0.16
_COLUMN_GAP = 8
_MOST_LISTED = 3
_LEAST_HEIGHT_FOR_NUMBERS = 260


class VectorsStage(AxesStage[VectorsScene]):
    """The numbers of the weights stand in a small table above their arrows."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        moment = scene.plane.moment(step_in_question(view))
        top = self._draw_table(ink, view, moment, width) if height >= _LEAST_HEIGHT_FOR_NUMBERS else 0
        low, high = scene.bounds()
        margin = float((high - low).max()) * _MARGIN or 1
        bounds = np.array([low - margin, high + margin])
        plotter = next_plotter(ink)
        body = body_in(QRectF(0, top, width, height - top), bounds)
        titles = [f"θ({axis})" for axis in scene.plane.axes]
        axes = lay_out_equal_axes(plotter, body, bounds, titles, self.viewport)
        draw_equal_axes(ink, view, self, plotter, axes)
        labeller = Labeller(ink, body)
        with ink.frame(body):
            labels = [named for label in scene.trained for named in self._draw_arrows(ink, view, axes, moment, label)]
            labeller.keep_off(*(arrow for arrow, _, _, _ in labels))
            for arrow, text, colour, is_at_tip in labels:
                if is_at_tip:
                    labeller.at_tip(arrow, text, colour)
                else:
                    labeller.beside(arrow, text, colour, shares=(0.5, 0.75, 0.25))

    def _draw_arrows(
        self, ink: Ink, view: View, axes: Axes, moment: Moment, label: int
    ) -> list[tuple[QLineF, str, QColor, bool]]:
        """Draw the arrows of one class. Return each with its name, its colour, and whether the name is for its tip."""
        theme = ink.theme
        plane = self.scene.plane
        origin = axes.point(0, 0)
        weights = visible_weights(view, plane, moment)
        tip = self._tip(ink, axes, weights, label, "θ")
        is_alone = len(self.scene.trained) == 1
        colour = theme.text if is_alone else theme.rival(label)
        labels = [(QLineF(origin, tip), "θ" if is_alone else plane.labels[label], colour, True)]
        if moment.before and moment.example is not None and weights is not moment.before:
            old = axes.point(*moment.before.matrix[plane.rows[:2], label])
            end = axes.point(*weights.matrix[plane.rows[:2], label])
            gold = plane.classes[moment.example]
            if old != end:
                draw_arrow(ink, QLineF(origin, old), theme.muted, 1.6, dashed=True)
                draw_arrow(ink, QLineF(old, end), theme.rival(gold), 2.6)
                sign = "+" if gold == label else "−"
                name = f"{sign} {self.scene.step_name}"
                if not np.array_equal(weights.matrix[plane.rows[:2]], moment.weights.matrix[plane.rows[:2]]):
                    name += f"({plane.axes[0]})"
                labels.append((QLineF(old, end), name, theme.rival(gold), False))
            if old not in (end, origin) and is_alone:
                labels.append((QLineF(origin, old), tr("old θ"), theme.muted, True))
        if moment.mean and is_alone and not moment.before:
            mean = QLineF(origin, self._tip(ink, axes, moment.mean(), label, "mean"))
            draw_arrow(ink, mean, theme.path, 2.6)
            labels.append((mean, tr("mean"), theme.path, True))
        draw_arrow(ink, QLineF(origin, tip), colour, 3)
        return labels

    def _tip(self, ink: Ink, axes: Axes, weights: Weights, label: int, name: str) -> QPointF:
        x, y = weights.matrix[self.scene.plane.rows[:2], label].tolist()
        return axes.point(ink.glide(("arrow", name, label, "x"), x), ink.glide(("arrow", name, label, "y"), y))

    def _draw_table(self, ink: Ink, view: View, moment: Moment, width: float) -> float:
        """Write the weights under the names of their features, and return the height that this takes."""
        theme = ink.theme
        plane = self.scene.plane
        rows = self._table_rows(ink, view, moment)
        titles = [*plane.axes, tr("bias")] if plane.rows[2] else plane.axes
        names = [tr("Weights"), *(name for name, _, _ in rows)]
        left = min(max(text_width(name, SMALLEST_TEXT, bold=True) for name in names), width / 3)
        pitch = (width - left - PADDING - 1) / len(titles)
        ends = [left + pitch * place for place in range(1, len(titles) + 1)]
        ink.text(0, _LINE / 2, tr("Weights"), SMALLEST_TEXT, bold=True, fit=left)
        for x, title in zip(ends, titles, strict=True):
            ink.text(x, _LINE / 2, title, SMALLEST_TEXT, theme.muted, Align.RIGHT, fit=pitch - _COLUMN_GAP)
        for place, (name, colour, refs) in enumerate(rows, start=1):
            y = (place + 0.5) * _LINE
            ink.text(0, y, name if refs else "", SMALLEST_TEXT, colour, bold=True, fit=left)
            for x, ref in zip(ends, refs, strict=False):
                if view.known(ref.quantity) or view.is_current(ref.quantity):
                    draw_number(ink, view, x, y, ref, SMALLEST_TEXT, colour, Align.RIGHT)
        return (len(rows) + 1) * _LINE + PADDING

    def _table_rows(self, ink: Ink, view: View, moment: Moment) -> list[tuple[str, QColor, list[Ref]]]:
        """There are as many rows at every step, so that the axes under them stand still."""
        theme = ink.theme
        plane = self.scene.plane
        trained = self.scene.trained

        def refs(weights: Weights | None, label: int) -> list[Ref]:
            return [weights.ref(feature) for feature in features_of(plane, label)] if weights else []

        if len(trained) > 1:
            listed = trained[:_MOST_LISTED]
            return [(plane.labels[label], theme.rival(label), refs(moment.weights, label)) for label in listed]
        rows = [(tr("old θ"), theme.muted, refs(moment.before, trained[0]))]
        rows.append(("θ", theme.text, refs(moment.weights, trained[0])))
        if self.scene.has_mean:
            rows.append((tr("mean"), theme.path, refs(moment.mean() if moment.mean else None, trained[0])))
        return rows
