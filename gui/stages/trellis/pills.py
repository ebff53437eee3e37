"""The numbers that stand on the edges of a trellis, and α and β at the cell of a γ."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.display.formats import MINUS
from algorithms.hmm.pictures.layers import Link
from algorithms.hmm.symbols import ALPHA, BETA
from algorithms.hmm.trellis import Cell
from algorithms.language import tr
from algorithms.steps.expressions import Ref, leaves
from algorithms.steps.quantities import Role
from gui.drawing.ink import pill_rect
from gui.drawing.legend import LegendEntry, box_swatch
from gui.stages.trellis.marks import Edge
from gui.stages.trellis.painter import CROSS, TrellisPainter, TrellisStep
from gui.stages.trellis.places import Places

_FROM_THE_MIDDLE = (0.5, 0.36, 0.64, 0.25, 0.75)
_FROM_THE_LEFT = (0.22, 0.3, 0.4, 0.5, 0.6)
_FROM_THE_RIGHT = (0.78, 0.7, 0.6, 0.5, 0.4)
"""The places along an edge that are tried for its number."""
_MOST_WEIGHTS = 3
_MOST_TIED_LINKS = 2
_OVERHANG = 3
_BARE_EDGE = 4
"""A number may hang over the boxes a little. A longer text must leave some of its edge to be seen."""
_BELOW_BOX = 9
_MOST_NUMBERS_IN_A_FAN = 3
_GAP_FOR_A_FAN = 130
_LEAST_SEEN = 24
_ABOVE_EDGE = 3
"""A number that would leave less than `_LEAST_SEEN` of a level edge to be seen stands this far above it."""
_ROOMY_GAP = 66
"""In a narrower gap a path's edges get no numbers, which would hide them."""


class Pill(NamedTuple):
    """A number on a ground of its own."""

    rect: QRectF
    text: str
    colour: QColor
    ref: Ref


class Pills(TrellisPainter):
    """They are placed before the boxes are drawn, and drawn after them. The most important are placed first."""

    def __init__(self, step: TrellisStep, window: QRectF) -> None:
        super().__init__(step)
        self._window = window
        self._placed: list[Pill] = []
        self._taken: list[QRectF] = []

    def keep_off(self, rect: QRectF) -> None:
        """Let no pill lie on a rectangle."""
        self._taken.append(rect)

    def _add(self, pill: Pill) -> None:
        self._placed.append(pill)
        self._taken.append(pill.rect)

    def across(self, box: QRectF) -> list[QRectF]:
        """Return the places of the pills that reach into the column of a box."""
        return [rect for rect in self._taken if rect.left() < box.right() and box.left() < rect.right()]

    def cover(self, rect: QRectF) -> bool:
        """Whether a pill lies on a rectangle."""
        return any(map(rect.intersects, self._taken))

    def draw(self) -> None:
        for pill in self._placed:
            self.ink.pill(pill.rect.center(), pill.text, pill.colour, ref=pill.ref)

    def place_halves(self, rect_of: Callable[[Cell], QRectF]) -> None:
        """Put α under the left half of its box, and β under the right half of its own."""
        if not self.marks.halves:
            return
        before, after = self.marks.halves
        posteriors = self.trellis.posteriors
        alpha = self._half(self.trellis.ref(ALPHA, posteriors.alpha, *before), self.theme.earlier, rect_of(before))
        beta = self._half(self.trellis.ref(BETA, posteriors.beta, *after), self.theme.path, rect_of(after))
        if before == after:
            alpha.rect.translate(-alpha.rect.width() / 2 - 2, 0)
            beta.rect.translate(beta.rect.width() / 2 + 2, 0)
        both = alpha.rect.united(beta.rect)
        shift = max(self._window.left() + 1 - both.left(), min(self._window.right() - 1 - both.right(), 0))
        for pill in (alpha, beta):
            pill.rect.translate(shift, 0)
            if self._window.contains(pill.rect) and not self.cover(pill.rect):
                self._add(pill)

    def _half(self, ref: Ref, colour: QColor, box: QRectF) -> Pill:
        text = f"{ref.quantity.symbol.letter} {self.view.text(ref)}"
        rect = pill_rect(QPointF(box.center().x(), box.bottom() + _BELOW_BOX), text)
        if rect.bottom() > self._window.bottom():
            rect.moveCenter(QPointF(box.center().x(), box.top() - _BELOW_BOX))
        return Pill(rect, text, colour, ref)

    def place_on_edges(self, places: Places, joined: range) -> None:
        """Number the edges of the step, near the end where they fan out, or else the edges of the paths."""
        numbered = self._edges_to_number(places)
        for edge in numbered:
            i, state = edge.right
            spots = _FROM_THE_RIGHT if edge.left == self.marks.current else _FROM_THE_LEFT
            if len(numbered) == 1:
                spots = _FROM_THE_MIDDLE
            if edge.transition and not self._place(places, i, (edge.left[1], state), edge.transition, spots):
                break  # A lesser edge gets no number unless the greater ones have theirs.
        if self.marks.edges or not self.frame.trails:
            return
        for i in joined:
            links = list(dict.fromkeys(link for trail in self.frame.trails for link in trail.links(i)))
            if len(links) <= _MOST_TIED_LINKS:
                self._place_on_paths(places, i, links)

    def _edges_to_number(self, places: Places) -> list[Edge]:
        """Return the step's edges from the most important on. In a narrow gap, many numbers would hide them all."""
        edges = self.marks.edges[::-1]
        if len(edges) <= _MOST_NUMBERS_IN_A_FAN:
            return edges
        if places.rect(edges[0].right).left() - places.rect(edges[0].left).right() >= _GAP_FOR_A_FAN:
            return edges
        return [] if self.view.asking else edges[:1]

    def _place_on_paths(self, places: Places, i: int, links: Sequence[Link]) -> None:
        """Where two paths differ, their numbers stand near the end at which they are apart."""
        spots: Sequence[float] = _FROM_THE_MIDDLE
        if len(links) > 1:
            spots = _FROM_THE_RIGHT if links[0][0] == links[1][0] else _FROM_THE_LEFT
        for link in links:
            is_cramped = places.curve(i, link).controlPointRect().width() < _ROOMY_GAP
            if is_cramped and link in places.possible(i):
                continue
            for ref in leaves(self.trellis.score(*self.trellis.ends(i, link), i)):
                if ref.quantity.symbol.role is Role.TRANSITION:
                    self._place(places, i, link, ref, spots)

    def _place(self, places: Places, i: int, link: Link, ref: Ref, spots: Sequence[float]) -> bool:
        """Put a number on an edge where it covers nothing, and return whether there is such a place."""
        theme = self.theme
        curve = places.curve(i, link)
        gap = curve.controlPointRect()
        is_possible = link in places.possible(i)
        texts = self._texts(i, link, ref) if is_possible else [f"{CROSS} {self.view.text(ref)}", CROSS]
        for text in texts:
            margin = -_OVERHANG if text == texts[-1] else _BARE_EDGE
            for spot in spots:
                rect = pill_rect(curve.pointAtPercent(spot), text)
                if gap.height() < rect.height() and gap.width() - rect.width() < _LEAST_SEEN and self.marks.edges:
                    rect.moveBottom(gap.top() - _ABOVE_EDGE)
                is_in_gap = gap.left() + margin <= rect.left() and rect.right() <= gap.right() - margin
                if is_in_gap and self._window.contains(rect) and not self.cover(rect):
                    colour = theme.transition if is_possible else theme.error
                    self._add(Pill(rect, text, colour, ref))
                    self.explain(LegendEntry(self._meaning(is_possible), box_swatch(theme.paper, colour)))
                    return True
        return False

    def _meaning(self, is_possible: bool) -> str:
        if not is_possible:
            return tr("impossible edge")
        return tr("from the weights") if self.trellis.adds_scores else tr("transition")

    def _texts(self, i: int, link: Link, ref: Ref) -> list[str]:
        """Return an edge's number. A score that is a sum of a few weights comes first with those, if there is room."""
        text = self.view.text(ref)
        if ref.quantity.symbol.probability:
            return [text]
        weights = self.trellis.weights_on(*self.trellis.ends(i, link), i)
        if not 1 < len(weights) <= _MOST_WEIGHTS:
            return [text]
        terms = " + ".join(map(self.view.text, weights)).replace(f"+ {MINUS}", f"{MINUS} ")
        return [f"{terms} = {text}", terms, text]
