"""A backoff chain: from the shortest context down to the full one, with what each level inherits and what it adds."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF

from algorithms.display.typesetting import plain
from algorithms.language import tr
from algorithms.ngrams.backoff_names import OWN_SHARE
from algorithms.ngrams.smoothing.scenes import ChainScene, ChainsScene, Link
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.cells import draw_figure, figure_text
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 24
_TIGHT_ROW = 42
_ROOMY_ROW = 190
_THINNEST_BAR = 18
_ABOVE_FIRST_BAR = 26
_BAR_SHARE = 0.36
"""The share of a row's height that its bar has. The rest is for the funnel from the bar above."""
_LARGE_TYPE = 15
_LARGE_TYPE_FROM = (800, 60)
"""The least width of the stage, and the least height of a row."""
_WIDEST_GUTTER_SHARE = 0.42
_FUNNEL_TINT = 0.12
_TERM_GAP = 24
_TIMES_P = " · p"


class ChainStage(Stage[ChainScene]):
    """A bar for each context, all on one scale. A funnel narrows each bar by α, into the next one."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        _draw_chain(self, ink, view, self.scene, width, height)


class ChainsStage(Stage[ChainsScene]):
    """The chain of the current step."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        chain = self.scene.chain(view.index)
        if chain is None:
            note = tr("This symbol is left out, and has no factor.")
            ink.text(width / 2, height / 2, note, colour=ink.theme.muted, align=Align.CENTRE, fit=width)
        else:
            _draw_chain(self, ink, view, chain, width, height)


def _draw_chain(
    stage: ChainStage | ChainsStage, ink: Ink, view: View, chain: ChainScene, width: float, height: float
) -> None:
    legend = _legend(ink, chain, width)
    header = _HEADER + legend.height
    title = tr("The probability of {outcome}, from the shortest context on", outcome=shown(chain.outcome))
    if text_width(title, SMALLEST_TEXT, bold=True) > width:
        title = f"p({shown(chain.outcome)} | C)"
    ink.text(0, _HEADER / 2, title, bold=True, fit=width)
    stage.kept.draw(ink, view, "legend", width, partial(legend.draw, ink, 0, _HEADER))
    links = chain.links
    room = height - header - 4
    pitch = max(_TIGHT_ROW, min((room - _ABOVE_FIRST_BAR) / (len(links) - 1 + _BAR_SHARE), _ROOMY_ROW))
    pitch *= max(stage.zoom, 1)
    # No funnel leads into the first row, which so needs less height.
    saved = max(pitch - _thickness(pitch) - _ABOVE_FIRST_BAR, 0)
    stage.down.fit_items(pitch, len(links), room + saved)
    if stage.following:
        stage.down.reveal_item(_current_row(view, chain), pitch)
    rows = stage.down.items_in_view(pitch, len(links))
    first_top = header - saved + max(room + saved - pitch * len(links), 0) / 2
    painter = _Links(ink, view, chain, width - 8, pitch)
    for place, row in enumerate(rows):
        painter.draw(row, top=first_top + place * pitch, has_row_above=place > 0)


def _thickness(pitch: float) -> float:
    return max(pitch * _BAR_SHARE, _THINNEST_BAR)


def _legend(ink: Ink, chain: ChainScene, width: float) -> Legend:
    theme = ink.theme
    role = chain.links[0].probability.quantity.symbol.role
    entries = [
        LegendEntry(tr("α · p of the row above"), box_swatch(theme.of(role))),
        LegendEntry(tr("own share r"), box_swatch(theme.of(OWN_SHARE))),
    ]
    return Legend(entries, width)


def _current_row(view: View, chain: ChainScene) -> int:
    """Return the row of the current step's number, or else the last."""
    for row, link in enumerate(chain.links):
        if any(ref and ref.quantity == view.current for ref in (link.discounted, link.weight, link.probability)):
            return row
    return len(chain.links) - 1


class _Links:
    """Paints the rows of one chain."""

    def __init__(self, ink: Ink, view: View, chain: ChainScene, width: float, pitch: float) -> None:
        self._ink = ink
        self._view = view
        self._links = chain.links
        self._colour = ink.theme.of(chain.links[0].probability.quantity.symbol.role)
        self._width = width
        self._pitch = pitch
        least_width, least_pitch = _LARGE_TYPE_FROM
        self._size = _LARGE_TYPE if width >= least_width and pitch >= least_pitch else SMALLEST_TEXT
        self._gutter = min(max(map(self._label_width, self._links)) + 16, width * _WIDEST_GUTTER_SHARE)
        results = [text_width(figure_text(view, link.probability, "p = "), self._size) for link in self._links]
        # In practice, the scale must not depend on a probability that is hidden.
        shares = [float(link.probability.number) for link in self._links if not view.hides(link.probability.quantity)]
        self._unit = (width - self._gutter - max(results) - 14) / (max(shares, default=0) or 1)

    def draw(self, row: int, top: float, has_row_above: bool) -> None:
        ink = self._ink
        link = self._links[row]
        thickness = _thickness(self._pitch)
        inherited, whole = self._lengths(row)
        bar = QRectF(self._gutter, top + self._pitch - thickness - 2, whole, thickness)
        self._draw_label(link, bar.center().y())
        if has_row_above and inherited:
            _, above = self._lengths(row - 1)
            upper = [QPointF(bar.left(), top - 2), QPointF(bar.left() + above, top - 2)]
            lower = [QPointF(bar.left() + inherited, bar.top()), bar.topLeft()]
            ink.polygon(upper + lower, ink.theme.tint(self._colour, _FUNNEL_TINT))
        ink.fill(QRectF(bar.left() - 1, bar.top(), 1, thickness), ink.theme.muted)
        ink.fill(bar, ink.theme.of(OWN_SHARE))
        ink.fill(QRectF(bar.left(), bar.top(), inherited, thickness), self._colour)
        ink.hit(bar, link.probability)
        at = QPointF(bar.right() + 9, bar.center().y())
        draw_figure(ink, self._view, at, link.probability, "p = ", self._size, self._colour)
        self._draw_terms(row, bar, inherited)

    def _lengths(self, row: int) -> tuple[float, float]:
        """Return how long the inherited part of a row's bar is, and how long the whole bar."""
        link = self._links[row]
        is_known = self._view.known(link.probability.quantity)
        whole = float(link.probability.number) * self._unit if is_known else 0
        inherited = max(whole - link.kept * self._unit, 0)
        return self._ink.glide(("inherited", row), inherited), self._ink.glide(("probability", row), whole)

    def _draw_terms(self, row: int, bar: QRectF, inherited: float) -> None:
        """Write α · p and r above their parts of the bar."""
        ink = self._ink
        link = self._links[row]
        y = bar.top() - self._size * 0.85
        x = bar.left() + 6
        needed = text_width(figure_text(self._view, link.discounted, "r = "), self._size) if link.discounted else 0
        if link.weight:
            x += ink.text(x, y, "α · p = " if row else "α = ", self._size, self._colour)
            x += draw_figure(ink, self._view, QPointF(x, y), link.weight, "", self._size, self._colour)
            room = self._width - x - needed - _TERM_GAP
            rest = self._rest_of_product(row, link.weight, room) if row else " " + tr("of 1/B")
            x += ink.text(x, y, rest, self._size, self._colour) + _TERM_GAP
        elif row and not link.total.value and self._view.known(link.total.quantity):
            note = tr("never seen: passed on whole")
            ink.text(x, y, note, self._size, self._colour, fit=self._width - x)
        if link.discounted:
            x = max(x, min(bar.left() + inherited + 6, self._width - needed))
            colour = ink.theme.of(OWN_SHARE)
            draw_figure(ink, self._view, QPointF(x, y), link.discounted, "r = ", self._size, colour)

    def _rest_of_product(self, row: int, weight: Ref, room: float) -> str:
        """Return what follows α: the other factor and the inherited length, as far as they are known and fit."""
        view = self._view
        above = self._links[row - 1].probability
        if not all(view.known(ref.quantity) for ref in (weight, above, self._links[row].probability)):
            return _TIMES_P
        in_logs = view.typesetter.in_logs(above)
        length = view.typesetter.text(weight * above, log=in_logs)
        forms = [f"{_TIMES_P} = {length}"]
        if not in_logs:
            forms.insert(0, f" · {view.text(above)} = {length}")
        return next((form for form in forms if text_width(form, self._size) <= room), _TIMES_P)

    def _label_width(self, link: Link) -> float:
        counts = f"f = {self._view.text(link.count)} {tr('out of')} {self._view.text(link.total)}  "
        return max(line_width(self._view.caption(link.phrase), self._size), text_width(counts, SMALLEST_TEXT))

    def _draw_label(self, link: Link, y: float) -> None:
        """Write the context, and under it how often the outcome was seen there."""
        ink = self._ink
        phrase = self._view.caption(link.phrase)
        if line_width(phrase, self._size) < self._gutter - 8:
            ink.line(0, y - 19, phrase, self._size, ink.theme.text)
        else:
            ink.text(0, y - 19, plain(phrase), fit=self._gutter - 8)
        name = f"{link.count.quantity.symbol.letter} = "
        x = 3 + draw_figure(ink, self._view, QPointF(3, y), link.count, name, colour=ink.theme.muted)
        x += 4 + ink.text(x + 4, y, tr("out of"), colour=ink.theme.muted)
        draw_figure(ink, self._view, QPointF(x + 4, y), link.total, colour=ink.theme.muted)
