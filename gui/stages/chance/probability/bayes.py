"""Bayes' theorem as areas at their true size, with a magnified strip where one is too thin to be seen."""

from collections.abc import Mapping
from decimal import Decimal
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.probability.scenes import BayesScene, Update
from algorithms.display.formats import decimal_text
from algorithms.language import tr
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.chance.labels import HEADING_HEIGHT, LARGE_TEXT, LINE, Labels
from gui.stages.chance.marks import GROUND, PALE, SOLID, has_focus, outline
from gui.stages.chance.probability.lens import Lens, Strips, lens_on
from gui.stages.chance.ruler import RULER_HEIGHT, draw_ruler
from gui.stages.stage import Stage
from gui.state.view import View

_THIN = Decimal("0.02")
"""A hypothesis with a smaller prior is shown magnified as well."""
_GAP = 26
_HEADER = 2 * LINE + 4
_FOOT = RULER_HEIGHT + 2 * LINE + 12
_LENS_PADDING = 12
_TOOTH = 6
_FINEST_RULER = Decimal("1e-9")
_POSTERIOR_SHARE = 0.28
_NARROWEST_WITH_LENS = 600
_GRID_COLUMNS = 40
_GRID_ROWS = 25
_MOST_LISTED = 4


def strips_of(masses: Mapping[str, Decimal]) -> Strips:
    """Lay the masses end to end from 0 to 1."""
    whole = sum(masses.values())
    strips = {}
    left = Decimal(0)
    for name, mass in masses.items():
        strips[name] = (float(left / whole), float((left + mass) / whole))
        left += mass
    return strips


class BayesStage(Stage[BayesScene]):
    """A hypothesis has one colour throughout. The cases in which the observation is not made stay pale."""

    def __init__(self, scene: BayesScene) -> None:
        super().__init__(scene)
        self._colours = {name: place for place, name in enumerate(scene.model.prior)}
        self._lenses: dict[tuple[int, str], Lens] = {}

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
            square.setWidth((square.width() - _GAP - 2 * _LENS_PADDING) / 2)
            window = square.translated(_LENS_PADDING, 0)
            square.moveLeft(window.right() + _LENS_PADDING + _GAP)
            self._draw_lens(ink, view, labels, update, thin, window, square.left() + strips[thin][0] * square.width())
        labels.heading(tr("All cases"), square.left())
        self._draw_square(ink, view, labels, update, square, strips)
        self.kept.draw(ink, view, "ruler", square, partial(draw_ruler, ink, square, 0, 1))
        y = square.bottom() + RULER_HEIGHT + LINE - 2
        if view.known(update.evidence.quantity):
            rect = labels.number(square.right(), y, update.evidence, tr("dark area"), align=Align.RIGHT)
            if rect:
                outline(ink, view, rect.adjusted(-3, -2, 3, 2), update.evidence, radius=4)
        note = tr("Width: the prior. Dark height: the likelihood of “{seen}”.", seen=update.seen)
        labels.note(2, y + LINE + 2, note, room=grid_left - 6)
        room = QRectF(grid_left, HEADING_HEIGHT, width - grid_left - 2, height - HEADING_HEIGHT)
        self._draw_posterior(ink, view, labels, update, room)

    def _lens(self, update: Update, thin: str) -> Lens:
        key = (update.first_step, thin)
        if key not in self._lenses:
            masses = {name: ref.number for name, ref in update.prior.items()}
            likelihoods = {name: float(self.scene.model.likelihood(update.seen, name).number) for name in masses}
            self._lenses[key] = lens_on(thin, masses, likelihoods)
        return self._lenses[key]

    def _draw_lens(
        self, ink: Ink, view: View, labels: Labels, update: Update, thin: str, window: QRectF, source: float
    ) -> None:
        """The window is as wide as that of all cases, so the factor is true. An edge where the cases go on is torn."""
        theme = ink.theme
        lens = self._lens(update, thin)
        frame = window.adjusted(-_LENS_PADDING, 0, _LENS_PADDING, RULER_HEIGHT + LINE + 6)
        frame.setTop(1)
        _draw_rays(ink, frame, QPointF(source, window.center().y()))
        ink.box(frame, None, theme.muted, 1.4)
        factor = decimal_text(lens.factor, 7)
        if not labels.heading(tr("Widths magnified {factor} times", factor=factor), window.left(), window.width()):
            labels.heading(f"× {factor}", window.left(), window.width())
        self._draw_square(ink, view, labels, update, window, lens.strips, only=thin)
        self.kept.draw(ink, view, "edges", (window, lens), partial(_draw_edges, ink, window, lens))
        note = tr("Only 1/{factor} of all cases is in view.", factor=factor)
        labels.note(window.right(), frame.bottom() - LINE / 2 - 4, note, Align.RIGHT, window.width())

    def _thin_hypothesis(self, view: View, update: Update) -> str | None:
        """Of the hypotheses that are too thin to be seen, that of the step comes first."""
        thin = [name for name, prior in update.prior.items() if 0 < prior.number < _THIN]
        for name in thin:
            if any(refs[name].quantity == view.current for refs in (update.joint, update.posterior) if refs):
                return name
        return thin[0] if thin else None

    def _draw_square(
        self, ink: Ink, view: View, labels: Labels, update: Update, square: QRectF, strips: Strips, only: str = ""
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
            if name == only:
                self._label_magnified(ink, view, labels, update, name, area, square)
            elif not (only or is_thin):
                self._label_strip(ink, view, labels, update, name, area, square)
            elif not only and name == self._thin_hypothesis(view, update):
                pointer = f"← {shown(name)}" if area.left() < square.center().x() else f"{shown(name)} →"
                align = Align.LEFT if area.left() < square.center().x() else Align.RIGHT
                x = area.right() + 4 if align is Align.LEFT else area.left() - 4
                colour = theme.rival(self._colours[name])
                labels.write(x, square.top() + LINE, pointer, colour=colour, align=align, ground=True)
            elif only:
                self._name_neighbour(ink, labels, name, area, square)

    def _name_neighbour(self, ink: Ink, labels: Labels, name: str, area: QRectF, window: QRectF) -> None:
        """A strip that reaches beyond the lens says so, just above its dark area."""
        colour = ink.theme.rival(self._colours[name])
        y = max(area.top() - LINE * 0.7, window.top() + LINE)
        room = area.width() - 4 * _TOOTH
        if area.right() >= window.right() - 1:
            text = tr("{name} goes on →", name=shown(name))
            labels.write(area.right() - 2 * _TOOTH, y, text, colour=colour, align=Align.RIGHT, room=room, ground=True)
        else:
            labels.name(area.center().x(), y, name, room, colour=colour)

    def _label_magnified(
        self, ink: Ink, view: View, labels: Labels, update: Update, name: str, area: QRectF, window: QRectF
    ) -> None:
        """The strip is too narrow for its numbers, so they stand beside it in its colour, and lines lead to it."""
        colour = ink.theme.rival(self._colours[name])
        is_left = area.center().x() < window.center().x()
        align = Align.LEFT if is_left else Align.RIGHT
        edge = area.left() if is_left else area.right()
        labels.name(
            edge,
            window.top() - 1.5 * LINE - 3,
            name,
            window.width() / 2,
            size=LARGE_TEXT,
            colour=colour,
            align=align,
            bold=True,
        )
        labels.number(
            edge, window.top() - LINE / 2 - 2, update.prior[name], size=SMALLEST_TEXT, align=align, room=window.width()
        )
        x = area.right() + _GAP if is_left else area.left() - _GAP
        room = window.right() - x - _TOOTH if is_left else x - window.left() - _TOOTH
        y = min(area.top() + LINE, window.bottom() - 4 * LINE)
        figures = {tr("height"): self.scene.model.likelihood(update.seen, name), tr("area"): update.joint[name]}
        for word, ref in figures.items():
            if view.known(ref.quantity) and labels.measure(
                x, y, ref, word, colour=colour, align=align, room=room, ground=True
            ):
                start = QPointF(x - 3 if is_left else x + 3, y)
                ink.strokes([QLineF(start, QPointF(area.center().x(), max(y, area.top())))], colour, 1.4)
            y += LINE + 8

    def _label_strip(
        self, ink: Ink, view: View, labels: Labels, update: Update, name: str, area: QRectF, square: QRectF
    ) -> None:
        colour = ink.theme.rival(self._colours[name])
        x = area.center().x()
        room = area.width() - 6
        name_room = max(room, 60)
        labels.name(x, square.top() - 1.5 * LINE - 3, name, name_room, size=LARGE_TEXT, colour=colour, bold=True)
        labels.number(x, square.top() - LINE / 2 - 2, update.prior[name], size=SMALLEST_TEXT, room=name_room)
        y = area.top() - 2 * LINE
        if y < square.top() + LINE:
            y = min(area.center().y(), square.bottom() - 3 * LINE)
        figures = {tr("height"): self.scene.model.likelihood(update.seen, name), tr("area"): update.joint[name]}
        for word, ref in figures.items():
            if view.known(ref.quantity):
                labels.measure(x, y, ref, word, colour=colour, room=room, ground=True)
            y += LINE + 3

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
            colour = theme.tint(theme.rival(self._colours[name]), SOLID)
            for cells in _cells_between(grid, start, start + reach):
                ink.fill(cells, colour)
                ink.hit(cells, ref)
        self.kept.draw(ink, view, "seams", grid, partial(_draw_seams, ink, grid))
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
    first_row = min(int(start * _GRID_ROWS), _GRID_ROWS - 1)
    last_row = min(int(end * _GRID_ROWS), _GRID_ROWS - 1)
    rects = []
    for row in sorted({first_row, last_row}):
        left = max(start * _GRID_ROWS - row, 0) * grid.width()
        right = min(end * _GRID_ROWS - row, 1) * grid.width()
        rects.append(QRectF(grid.left() + left, grid.top() + row * height, right - left, height))
    if whole_rows := max(last_row - first_row - 1, 0):
        rects.append(QRectF(grid.left(), grid.top() + (first_row + 1) * height, grid.width(), whole_rows * height))
    return rects


def _draw_seams(ink: Ink, grid: QRectF) -> None:
    """Thin fills on whole pixels are much faster than strokes."""
    paper = ink.theme.paper
    whole = grid.toAlignedRect()
    for column in range(1, _GRID_COLUMNS):
        x = round(grid.left() + grid.width() * column / _GRID_COLUMNS)
        ink.fill(QRectF(x, whole.top(), 1, whole.height()), paper)
    for row in range(1, _GRID_ROWS):
        y = round(grid.top() + grid.height() * row / _GRID_ROWS)
        ink.fill(QRectF(whole.left(), y, whole.width(), 1), paper)


def _draw_rays(ink: Ink, frame: QRectF, source: QPointF) -> None:
    """Join the lens to the place that it magnifies."""
    corners = [QPointF(frame.right(), source.y() + side * _GAP) for side in (-1, 1)]
    ink.polygon([corners[0], source, corners[1]], ink.theme.raised)
    ink.strokes([QLineF(corner, source) for corner in corners], ink.theme.muted)


def _draw_edges(ink: Ink, window: QRectF, lens: Lens) -> None:
    if lens.start > 0:
        _tear(ink, window.left(), 1, window)
    if lens.end < 1:
        _tear(ink, window.right(), -1, window)
    if 1 / lens.factor >= _FINEST_RULER:
        draw_ruler(ink, window, float(lens.start), float(lens.end))


def _tear(ink: Ink, x: float, inwards: int, window: QRectF) -> None:
    """Give an upright edge of a window teeth."""
    count = 2 * max(1, int(window.height() / (2 * _TOOTH)))
    teeth = [
        QPointF(x + inwards * _TOOTH * (place % 2), window.top() + window.height() * place / count)
        for place in range(count + 1)
    ]
    ink.polygon([QPointF(x - inwards, window.top()), *teeth, QPointF(x - inwards, window.bottom())], ink.theme.paper)
