"""The edges of a trellis of boxes: ribbons that are as wide as their share."""

import math

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainterPath

from algorithms.hmm.pictures.layers import Link, Standing, Trail
from algorithms.hmm.pictures.shares import BestShares, Flow, transitions_into, ways_in, ways_on
from algorithms.hmm.symbols import ALPHA, DELTA
from algorithms.language import tr
from algorithms.steps.quantities import shown
from gui.drawing.bundles import Curve, KeptBundles
from gui.drawing.legend import LegendEntry, line_swatch
from gui.drawing.shares import HAIRLINE, share_width
from gui.stages.trellis.painter import TrellisPainter, TrellisStep
from gui.stages.trellis.places import Places
from gui.stages.trellis.swatches import RIBBON_TINT, cross_swatch, draw_cross, wedge_swatch

_FARTHEST_WAY = 60
"""The ways through a cell are followed for this many columns."""
_WIDEST_RIBBON = 22
_RIBBON_IN_BOX = 0.62
_HAIRLINE_TINT = 0.3
_LOST_TINT = 0.3
_STEP_TINT = 0.85
_STEP_LINE = 2
_WINNING_LINE = 3.5
_ALL_PATHS_TINT = 0.24
_WAY_TINT = 0.8
_LEAST_WAY = 0.01
"""In a dense trellis, an edge with less than this part of the paths through a cell is left out."""
_MODEL_TINT = 0.45
_MODEL_WIDTH = 0.55
"""A transition of probability 1 has this part of the full width, since the edges of the model all overlap."""
_PLAIN_EDGE = 1.5
_TRAIL_WIDTH = 3.5
_TRAIL_OFFSET = 3
_DENSE = 20
"""Between two columns with more edges than this, the mesh of possible edges gives way to the ribbons."""
_MOST_IN_A_MESH = 100
_STUB = 13
_LOOKAHEAD = 8
"""This many columns beyond the border have a say in which back pointers are out of the race."""


class Ribbons(TrellisPainter):
    """Draws the edges from the least important to the most."""

    def __init__(self, step: TrellisStep, places: Places, bundles: KeptBundles) -> None:
        super().__init__(step)
        self._bundles = bundles
        self._places = places
        self._full_width = min(_RIBBON_IN_BOX * places.layout.box_height, _WIDEST_RIBBON)
        self.has_shares = False
        """Whether any edge has been drawn as wide as the share that also shades the boxes."""

    def draw(self, visible: range) -> None:
        joined = self.columns_with_edges(visible)
        flows = {i: self._flow(i) for i in joined}
        self.has_shares = any(flows.values())
        ways = self._ways_through_cell(joined)
        curves = self._curves_of_flows(flows)
        for i in joined:
            ground = self._ground(i, is_covered=bool(flows[i]), has_ways=bool(ways))
            if ways:
                self._bundles.draw(self.ink, ("all paths", i), ground)
                self._bundles.draw(self.ink, i, ways.get(i, []))
            else:
                self._bundles.draw(self.ink, i, ground + curves[i])
        self._draw_watched(joined)
        for place, trail in enumerate(self.frame.trails):
            self._draw_trail(trail, joined, offset=(2 * place + 1 - len(self.frame.trails)) * _TRAIL_OFFSET)
        self._draw_terms()
        self._draw_dead_ends(joined)

    def _flow(self, i: int) -> Flow:
        """Between two complete columns the shares no longer change, so they are worked out only once."""
        layer = self.frame.layer
        is_complete = all(layer.known(self.view.index, side) == self.lattice.sizes[side] for side in (i - 1, i))
        if is_complete and self.frame.shares is None:
            return self._places.full_flow(layer, i)
        return self.step.shares.edges(i)

    def _ground(self, i: int, is_covered: bool, has_ways: bool) -> list[Curve]:
        """Return what lies under the ribbons into a column: the model, all paths together, or the possible edges."""
        theme = self.theme
        count = len(self._places.possible(i))
        if not 0 < count <= _MOST_IN_A_MESH:
            return []
        if self.frame.layer.floor > -math.inf:
            return [self._thicket(i)]
        if self.frame.shows_model and self.trellis.adds_scores:
            return [Curve(self._places.mesh(i), theme.tint(theme.muted, _MODEL_TINT), _PLAIN_EDGE)]
        if self.frame.shows_model:
            self.explain(LegendEntry(tr("probability of the transition"), wedge_swatch(theme.transition)))
            transitions = {link: share * _MODEL_WIDTH for link, share in transitions_into(self.trellis, i).items()}
            return self._curves_of(i, transitions, theme.transition)
        curves = []
        if count <= _DENSE or not (is_covered or has_ways):
            curves.append(Curve(self._places.mesh(i), theme.line if count <= _DENSE else theme.raised, HAIRLINE))
        if has_ways and self.view.attempt is None:
            self.has_shares = True
            for link, share in self._places.all_paths(i):
                if (width := share_width(share, self._full_width)) > HAIRLINE:
                    curves.append(Curve(self._places.curve(i, link), theme.tint(theme.muted, _ALL_PATHS_TINT), width))
        return curves

    def _thicket(self, i: int) -> Curve:
        """Return the edges between the cells that pruning has not dropped yet."""
        layer = self.frame.layer
        colour = self.theme.tint(self.theme.muted, _MODEL_TINT)
        self.explain(LegendEntry(tr("edges that are left"), line_swatch(colour, _PLAIN_EDGE, Qt.PenStyle.SolidLine)))
        known = (layer.known(self.view.index, i - 1), layer.known(self.view.index, i))
        return Curve(self._places.thinned_mesh(layer, i, *known), colour, HAIRLINE)

    def _curves_of(self, i: int, flow: Flow, colour: QColor, tint: float = RIBBON_TINT) -> list[Curve]:
        """Return the hairlines first and as one curve, and then the ribbons from the narrowest to the widest."""
        if not flow:
            return []
        widths = {link: share_width(self.ink.glide((i, link), share), self._full_width) for link, share in flow.items()}
        hairlines = QPainterPath()
        ribbons = []
        for link, width in widths.items():
            if width > HAIRLINE:
                ribbons.append(link)
            else:
                hairlines.addPath(self._places.curve(i, link))
        curves = []
        if not hairlines.isEmpty():
            hairline_colour = self.theme.tint(colour, _HAIRLINE_TINT if len(flow) > _DENSE else min(tint, RIBBON_TINT))
            curves.append(Curve(hairlines, hairline_colour, HAIRLINE))
        for link in sorted(ribbons, key=widths.__getitem__):
            curves.append(Curve(self._places.curve(i, link), self.theme.tint(colour, tint), widths[link]))
        return curves

    def _curves_of_flows(self, flows: dict[int, Flow]) -> dict[int, list[Curve]]:
        """Viterbi's back pointers are grey once they are out of the race, and purple once they are followed."""
        if not isinstance(self.step.shares, BestShares):
            return {i: self._curves_of(i, flow, self.share_colour) for i, flow in flows.items()}
        curves = {}
        lost = self._lost_links(flows)
        if any(lost.values()):
            self.explain(LegendEntry(tr("out of the race"), wedge_swatch(self.theme.muted, tint=_LOST_TINT)))
        for i, flow in flows.items():
            followed = {link for trail in self.trails_best_first[:1] for link in trail.links(i)} & flow.keys()
            grey = lost.get(i, set()) - followed
            others = {link: share for link, share in flow.items() if link not in grey and link not in followed}
            curves[i] = self._curves_of(i, {link: flow[link] for link in grey}, self.theme.muted, _LOST_TINT)
            curves[i] += self._curves_of(i, others, self.share_colour)
            curves[i] += self._curves_of(i, {link: flow[link] for link in followed}, self.theme.path)
        return curves

    def _lost_links(self, flows: dict[int, Flow]) -> dict[int, set[Link]]:
        """Return the back pointers that no cell of the newest column leads back through.

        In practice there are none, since the others would give the best path away.
        """
        if self.view.attempt or not flows:
            return {}
        lost = {}
        survivors: set[int] | None = None
        for i in range(min(max(flows) + _LOOKAHEAD, self.trellis.last), min(flows) - 1, -1):
            flow = flows[i] if i in flows else self._flow(i)
            lost[i] = {link for link in flow if survivors is not None and link[1] not in survivors}
            is_complete = self.frame.layer.known(self.view.index, i) == self.lattice.sizes[i]
            survivors = {link[0] for link in flow if link not in lost[i]} if is_complete and flow else None
        return {i: lost[i] for i in flows}

    def _ways_through_cell(self, joined: range) -> dict[int, list[Curve]]:
        """At the step of a cell's γ, return all ways into that cell and all ways on from it.

        Together they are as wide as γ. In practice that would tell the answer, so they have the full width.
        """
        cell = self.marks.current
        if not self.marks.halves or cell is None:
            return {}
        theme = self.theme
        column, state = cell
        most = self._places.layout.rows
        before = ways_in(self.trellis, cell, max(joined.start - 1, column - _FARTHEST_WAY), most)
        after = ways_on(self.trellis, cell, min(joined.stop - 1, column + _FARTHEST_WAY), most)
        swatch = wedge_swatch(theme.earlier, theme.path, tint=_WAY_TINT)
        self.explain(LegendEntry(tr("the paths through this cell"), swatch))
        gamma = 1.0 if self.view.attempt else math.exp(self.trellis.posteriors.gamma[column][state])
        ways = {}
        for flows, colour in ((before, theme.earlier), (after, theme.path)):
            for i in flows.keys() & joined:
                least = _LEAST_WAY if len(flows[i]) > _DENSE else 0
                flow = {link: share * gamma for link, share in flows[i].items() if share >= least}
                ways[i] = self._curves_of(i, flow, colour, _WAY_TINT)
        return ways

    def _draw_watched(self, joined: range) -> None:
        """Light the edges of the paths on which the feature of a watched weight fires."""
        for weight in self.view.watched:
            for i, link in self._trail_links(joined):
                if self.trellis.fires(weight, *self.trellis.ends(i, link), i):
                    colour = self.theme.transition
                    self.ink.curve(self._places.curve(i, link), self.theme.tint(colour, 0.6), self._full_width)
                    label = tr("{feature} fires here", feature=shown(*weight.arguments[:1]))
                    self.explain(LegendEntry(label, wedge_swatch(colour, tint=0.6), colour))

    def _trail_links(self, joined: range) -> list[tuple[int, Link]]:
        return [(i, link) for trail in self.frame.trails for i in joined for link in trail.links(i)]

    def _draw_trail(self, trail: Trail, joined: range, offset: float) -> None:
        """Two paths run side by side. An edge that the model rules out is thin, red and broken."""
        for i in joined:
            for link in trail.links(i):
                curve = self._places.curve(i, link).translated(0, offset)
                if link in self._places.possible(i):
                    is_rival = trail.standing is not Standing.BEST
                    self.ink.curve(curve, self.trail_colour(trail), _TRAIL_WIDTH, dashed=is_rival)
                else:
                    self.ink.curve(curve, self.theme.error, _STEP_LINE, dashed=True)

    def _draw_terms(self) -> None:
        """Draw the edges that the step uses. The losers of a maximum are paler, and a term of 0 is broken."""
        colour = self.theme.transition
        has_losers = not all(edge.counts for edge in self.marks.edges)
        for edge in self.marks.edges:
            i, state = edge.right
            curve = self._places.curve(i, (edge.left[1], state))
            if edge.share == 0:
                self.ink.curve(curve, self.theme.tint(colour, _STEP_TINT), 1, dashed=True)
                continue
            is_winner = edge.counts and has_losers and not self.view.asking
            width = max(share_width(edge.share or 0, self._full_width), _WINNING_LINE if is_winner else _STEP_LINE)
            is_strong = edge.counts or self.view.asking
            self.ink.curve(curve, self.theme.tint(colour, _STEP_TINT if is_strong else _LOST_TINT), width)
        if self.marks.edges:
            self.explain(LegendEntry(tr("this step"), wedge_swatch(colour, tint=_STEP_TINT)))

    def _draw_dead_ends(self, joined: range) -> None:
        """Mark the living cells from which no edge leads on, once the next column has been begun."""
        layer = self.frame.layer
        if layer.symbol not in (DELTA, ALPHA):
            return
        for i in joined:
            if self.lattice.sizes[i] and not layer.known(self.view.index, i):
                continue
            going_on = {predecessor for predecessor, _ in self._places.possible(i)}
            for state in range(layer.known(self.view.index, i - 1)):
                if state not in going_on and not layer.is_dead(i - 1, state):
                    box = self._places.rect((i - 1, state))
                    end = QPointF(box.right() + _STUB, box.center().y())
                    self.ink.strokes([QLineF(end - QPointF(_STUB, 0), end)], self.theme.muted, 1.5)
                    draw_cross(self.ink, end)
                    self.explain(LegendEntry(tr("no way on"), cross_swatch()))
