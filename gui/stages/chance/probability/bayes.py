"""Bayes' theorem as areas at their true size, with a magnified strip where one is too thin to be seen."""

from collections.abc import Mapping
from decimal import Decimal

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.probability.scenes import BayesScene, Update
from algorithms.display.formats import decimal_text
from algorithms.language import tr
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.chance.labels import HEADING_HEIGHT, LARGE_TEXT, LINE, Labels
from gui.stages.chance.marks import GROUND, PALE, SOLID, has_focus, outline
from gui.stages.stage import Stage
from gui.state.view import View

_THIN = Decimal("0.02")
"""A hypothesis with a smaller prior is shown magnified as well."""
_WIDEST_MAGNIFIED = Decimal("0.5")
_MARGIN_IN_LENS = Decimal("0.25")
_GAP = 26
_HEADER = 2 * LINE + 4
_FOOT = 2 * LINE + 12
_LENS_SHARE = 0.25
_POSTERIOR_SHARE = 0.34
_NARROWEST_WITH_LENS = 600
_GRID_COLUMNS = 40
_GRID_ROWS = 25
_MOST_LISTED = 4
_Strips = Mapping[str, tuple[float, float]]
"""The left and the right edge of each hypothesis, as shares of a width."""


def strips_of(masses: Mapping[str, Decimal]) -> _Strips:
    """Lay the masses end to end from 0 to 1."""
    whole = sum(masses.values())
    strips = {}
    left = Decimal(0)
    for name, mass in masses.items():
        strips[name] = (float(left / whole), float((left + mass) / whole))
        left += mass
    return strips


def magnified(masses: Mapping[str, Decimal], thin: str) -> tuple[Decimal, _Strips]:
    """Return a power of ten that makes a thin strip wide, and the strips that are then seen around it.

    >>> magnified({"ill": Decimal("0.0001"), "well": Decimal("0.9999")}, "ill")
    (Decimal('1E+3'), {'ill': (0.0, 0.1), 'well': (0.1, 1.0)})
    """
    whole = sum(masses.values())
    factor = Decimal(1).scaleb((_WIDEST_MAGNIFIED * whole / masses[thin]).adjusted())
    widths = {name: min(mass / whole * factor, Decimal(1)) for name, mass in masses.items()}
    names = list(widths)
    before = sum((widths[name] for name in names[: names.index(thin)]), Decimal(0))
    rest = sum(widths.values()) - before
    left = max(min(before, _MARGIN_IN_LENS), 1 - rest) - before
    strips = {}
    for name, width in widths.items():
        if left < 1 and left + width > 0:
            strips[name] = (float(max(left, Decimal(0))), float(min(left + width, Decimal(1))))
        left += width
    return factor, strips


class BayesStage(Stage[BayesScene]):
    """A hypothesis has one colour throughout. The cases in which the observation is not made stay pale."""

    def __init__(self, scene: BayesScene) -> None:
        super().__init__(scene)
        self._colours = {name: place for place, name in enumerate(scene.model.prior)}

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        update = self.scene.update_at(view.index)
        labels = Labels(ink, view, width, height)
        masses = {name: ref.number for name, ref in update.prior.items()}
        strips = strips_of(masses)
        top = HEADING_HEIGHT + _HEADER
        square = QRectF(2, top, width * (1 - _POSTERIOR_SHARE) - _GAP, height - top - _FOOT)
        grid_left = square.right() + _GAP
        thin = self._thin_hypothesis(view, update)
        if thin and width >= _NARROWEST_WITH_LENS:
            lens = QRectF(square.left(), top, width * _LENS_SHARE, square.height())
            square.setLeft(lens.right() + _GAP * 1.5)
            factor, seen_strips = magnified(masses, thin)
            _draw_rays(ink, lens, square.left() + strips[thin][0] * square.width())
            labels.heading(
                tr("Widths magnified {factor} times", factor=decimal_text(factor, 7)), lens.left(), lens.width()
            )
            self._draw_square(ink, view, labels, update, lens, seen_strips, only=thin)
            ink.box(lens, None, ink.theme.muted, radius=0)
        labels.heading(tr("All cases"), square.left())
        self._draw_square(ink, view, labels, update, square, strips)
        y = square.bottom() + LINE - 2
        if view.known(update.evidence.quantity):
            rect = labels.number(square.right(), y, update.evidence, tr("dark area"), align=Align.RIGHT)
            if rect:
                outline(ink, view, rect.adjusted(-3, -2, 3, 2), update.evidence, radius=4)
        note = tr("Width: the prior. Dark height: the likelihood of “{seen}”.", seen=update.seen)
        labels.note(2, y + LINE + 2, note, room=grid_left - 6)
        room = QRectF(grid_left, HEADING_HEIGHT, width - grid_left - 2, height - HEADING_HEIGHT)
        self._draw_posterior(ink, view, labels, update, room)

    def _thin_hypothesis(self, view: View, update: Update) -> str | None:
        """Of the hypotheses that are too thin to be seen, that of the step comes first."""
        thin = [name for name, prior in update.prior.items() if 0 < prior.number < _THIN]
        for name in thin:
            if any(refs[name].quantity == view.current for refs in (update.joint, update.posterior) if refs):
                return name
        return thin[0] if thin else None

    def _draw_square(
        self, ink: Ink, view: View, labels: Labels, update: Update, square: QRectF, strips: _Strips, only: str = ""
    ) -> None:
        """Draw a strip for each hypothesis. In a lens, `only` one of them has its numbers."""
        theme = ink.theme
        areas = {}
        for name, (start, end) in strips.items():
            left = square.left() + square.width() * ink.glide((only, name, "left"), start)
            right = square.left() + square.width() * ink.glide((only, name, "right"), end)
            strip = QRectF(left, square.top(), right - left, square.height())
            colour = theme.rival(self._colours[name])
            ink.fill(strip, theme.tint(colour, PALE))
            joint = update.joint[name]
            likelihood = min(float(self.scene.model.likelihood(update.seen, name).number), 1)
            area = strip.adjusted(0, strip.height() * (1 - likelihood), 0, 0)
            ink.fill(area, theme.tint(colour, SOLID if view.known(joint.quantity) else GROUND))
            if area.width() > 4:
                outline(ink, view, area, joint)
            ink.hit(area.adjusted(-1, -2, 1, 0), joint)
            areas[name] = area
        for name, area in areas.items():
            is_thin = area.width() < float(_THIN) * square.width()
            if name == only or not (only or is_thin):
                self._label_strip(ink, view, labels, update, name, area, square, is_alone=name == only)
            elif not only and name == self._thin_hypothesis(view, update):
                pointer = f"← {shown(name)}" if area.left() < square.center().x() else f"{shown(name)} →"
                align = Align.LEFT if area.left() < square.center().x() else Align.RIGHT
                x = area.right() + 4 if align is Align.LEFT else area.left() - 4
                colour = theme.rival(self._colours[name])
                labels.write(x, square.top() + LINE, pointer, colour=colour, align=align, ground=True)
            elif only:
                labels.name(area.center().x(), square.top() + LINE, name, area.width() - 6, colour=theme.muted)

    def _label_strip(
        self,
        ink: Ink,
        view: View,
        labels: Labels,
        update: Update,
        name: str,
        area: QRectF,
        square: QRectF,
        is_alone: bool,
    ) -> None:
        colour = ink.theme.rival(self._colours[name])
        joint = update.joint[name]
        likelihood = self.scene.model.likelihood(update.seen, name)
        x = area.center().x()
        room = area.width() - 6
        align = Align.CENTRE
        if is_alone:
            is_left = x < square.center().x()
            align = Align.LEFT if is_left else Align.RIGHT
            x = area.right() + 8 if is_left else area.left() - 8
            room = square.right() - x - 4 if is_left else x - square.left() - 4
        name_room = max(area.width() - 6, square.width() if is_alone else 60)
        labels.name(
            area.center().x(), square.top() - 1.5 * LINE - 3, name, name_room, size=LARGE_TEXT, colour=colour, bold=True
        )
        labels.number(
            area.center().x(), square.top() - LINE / 2 - 2, update.prior[name], size=SMALLEST_TEXT, room=name_room
        )
        y = area.top() - 2 * LINE
        if is_alone or y < square.top() + LINE:
            y = min(area.center().y(), square.bottom() - 3 * LINE)
        labels.number(x, y, likelihood, size=SMALLEST_TEXT, align=align, room=room, ground=True)
        if view.known(joint.quantity):
            labels.number(x, y + LINE + 3, joint, size=SMALLEST_TEXT, align=align, room=room, ground=True)

    def _draw_posterior(self, ink: Ink, view: View, labels: Labels, update: Update, room: QRectF) -> None:
        """The dark area is shown as a thousand small squares, which the hypotheses share out."""
        theme = ink.theme
        heading = tr("Of 1,000 cases with “{seen}”", seen=update.seen)
        if not labels.heading(heading, room.left(), room.width()):
            labels.heading(tr("Of 1,000 dark ones"), room.left(), room.width())
        posterior = update.posterior
        if not posterior:
            labels.note(room.center().x(), room.center().y(), tr("There are none."), Align.CENTRE)
            return
        by_weight = sorted(
            posterior, key=lambda name: (not has_focus(ink, view, posterior[name]), -posterior[name].number)
        )
        listed = set(by_weight[: max(1, min(_MOST_LISTED, int(room.height() / 80)))])
        pitch = LINE + 8
        grid = room.adjusted(0, 4, 0, -pitch * len(listed) - 10)
        ink.fill(grid, theme.raised)
        strips = strips_of({name: ref.number for name, ref in posterior.items()})
        for name, (start, end) in strips.items():
            ref = posterior[name]
            reach = ink.glide(("posterior", name), end - start if view.known(ref.quantity) else 0)
            for cells in _cells_between(grid, start, start + reach):
                ink.fill(cells, theme.tint(theme.rival(self._colours[name]), SOLID))
                ink.hit(cells, ref)
        _draw_seams(ink, grid)
        y = grid.bottom() + 6 + pitch / 2
        for name in filter(listed.__contains__, posterior):
            colour = theme.rival(self._colours[name])
            rect = labels.number(
                room.left() + 4,
                y,
                posterior[name],
                size=LARGE_TEXT,
                colour=colour,
                align=Align.LEFT,
                room=room.width() - 8,
            )
            if rect:
                outline(ink, view, rect.adjusted(-3, -3, 3, 3), posterior[name], radius=4)
            y += pitch


def _cells_between(grid: QRectF, start: float, end: float) -> list[QRectF]:
    """Return the part of a grid between two shares of it. It is filled row by row, and its area is true."""
    height = grid.height() / _GRID_ROWS
    rects = []
    for row in range(int(start * _GRID_ROWS), min(int(end * _GRID_ROWS) + 1, _GRID_ROWS)):
        left = max(start * _GRID_ROWS - row, 0)
        right = min(end * _GRID_ROWS - row, 1)
        rects.append(
            QRectF(grid.left() + left * grid.width(), grid.top() + row * height, (right - left) * grid.width(), height)
        )
    return rects


def _draw_seams(ink: Ink, grid: QRectF) -> None:
    xs = [grid.left() + grid.width() * column / _GRID_COLUMNS for column in range(1, _GRID_COLUMNS)]
    ys = [grid.top() + grid.height() * row / _GRID_ROWS for row in range(1, _GRID_ROWS)]
    upright = [QLineF(x, grid.top(), x, grid.bottom()) for x in xs]
    ink.strokes([*upright, *(QLineF(grid.left(), y, grid.right(), y) for y in ys)], ink.theme.paper, 1)


def _draw_rays(ink: Ink, lens: QRectF, x: float) -> None:
    """Join the lens to the place that it magnifies."""
    point = QPointF(x, lens.center().y())
    ink.polygon([lens.topRight(), point, lens.bottomRight()], ink.theme.panel)
    ink.strokes([QLineF(lens.topRight(), point), QLineF(lens.bottomRight(), point)], ink.theme.muted, dashed=True)
