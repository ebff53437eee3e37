"""A sentence's trellis under a CRF. Viterbi and forward-backward run on it as they do on an HMM's."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, cached_property, partial

import numpy as np

from algorithms.crf.edges import POTENTIAL, Edge, Edges, belongs_to_an_edge
from algorithms.crf.model import Crf, tags_along
from algorithms.engines.arrays import Ints, denoised
from algorithms.engines.lattice.lattice import Lattice
from algorithms.hmm.trellis import MAXIMUM, State, Trellis
from algorithms.language import mark, tr
from algorithms.scenes.bars import Row, signed_bars_scene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import NO_FACTOR, Expression, Ref
from algorithms.steps.loops import Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Sheet, Worksheet

EDGE_PSEUDOCODE = Pseudocode(
    score=mark("s(t′, t, i) = Σ θ of the features that fire on the edge"),
    potential=mark("eˢ = exp(s)"),
)
_MOST_WEIGHTS_WRITTEN_OUT = 4
_MOST_EDGES_WRITTEN_OUT = 2
ABOUT_EDGES = mark("  where s = Σ θ of the features that fire on the edge")


class CrfTrellis(Trellis):
    """Every edge has one score, s. δ adds them up; α and β multiply their exponentials."""

    model: Crf
    formulas: Mapping[str, str] = {
        mark("‹δ›(start, 0) = 1"): mark("‹δ›(start, 0) = 0"),
        mark("  for each state t that can emit word i:"): mark("  for each state t:"),
        mark("      ‹δ›(t′, i−1) · ‹p(t | t′)› · ‹p(word i | t)›"): mark("      ‹δ›(t′, i−1) + s(t′, t, i)"),
        mark("  the end, if the model has one, emits no word"): ABOUT_EDGES,
        mark("    α(t′, i−1) · ‹p(t | t′)› · ‹p(word i | t)›"): mark("    α(t′, i−1) · eˢ(t′, t, i)"),
        mark("    ‹p(t′ | t)› · ‹p(word i+1 | t′)› · β(t′, i+1)"): mark("    eˢ(t, t′, i+1) · β(t′, i+1)"),
        mark("  γ(t′→t, i) = α(t′, i−1) · ‹p(t | t′)›"): mark("  γ(t′→t, i) = α(t′, i−1) · eˢ(t′, t, i)"),
        mark("    · ‹p(word i | t)› · β(t, i) / Z"): mark("    · β(t, i) / Z"),
    }
    has_diagram = False
    adds_scores = True

    def __init__(self, model: Crf, words: Sequence[str], allowed: Sequence[Ints] | None = None) -> None:
        """`allowed` are the tags that pruning has left each word."""
        self._allowed = allowed
        self._edges = Edges(model, words)
        super().__init__(model, words, MAXIMUM)

    def transition(self, before: State, state: State, i: int) -> Expression:
        """The one factor of an edge: the exponential of its score."""
        return self._edges.potential(before, state[-1], i)

    def emission(self, state: State, i: int) -> Expression:
        return NO_FACTOR

    def score(self, before: State, state: State, i: int) -> Expression:
        return self._edges.score(before, state[-1], i)

    def weights_on(self, before: State, state: State, i: int) -> list[Ref]:
        return [self._edges.theta(feature) for feature in self._edges.fired(before, state[-1], i)]

    def fires(self, weight: Quantity, before: State, state: State, i: int) -> bool:
        features = self._edges.features(before, state[-1], i)
        return any(weight.arguments[:1] == (self.model.weights.space.name(feature),) for feature in features)

    def _choices(self) -> list[int]:
        if self._allowed:
            return [len(tags) for tags in self._allowed]
        return [len(self.model.tags)] * self.n

    def _lattice(self, ends: int) -> Lattice:
        return self.model.lattice(self.words, self._allowed)

    def best_tags(self) -> Ints:
        """The numbers of the tags on the first best path."""
        assert self.best is not None
        return tags_along(self.lattice, self.best.first)

    @property
    def path_letter(self) -> str:
        return "s"

    def scored(self, quantity: Quantity, log: float) -> Ref:
        """Scores are added here, so a path's value is its logarithm in the lattice."""
        symbol = replace(self.lettered(quantity.symbol), probability=False)
        return Ref(replace(quantity, symbol=symbol), Decimal(float(denoised(log, self._largest_score))))

    @cached_property
    def _largest_score(self) -> float:
        """The largest score of a word or a transition. A sum that is next to nothing beside it has cancelled."""
        transitions = self.model.log_transitions
        largest_transition = np.abs(transitions[np.isfinite(transitions)]).max()
        return float(max(largest_transition, np.abs(self.model.log_lexical(self.words)).max(), 1))

    def opens(self, i: int, context: Label, tag: str) -> Quantity | None:
        return self._edges.score.quantity(context, tag, i)

    def written_out(self, before: State, state: State, i: int) -> list[Quantity]:
        """The scores that are sums of a few weights: of all the edges into a cell if they are few, or else of this."""
        tag = state[-1]
        origins = [before]
        if self.lattice.fan_in(i) <= _MOST_EDGES_WRITTEN_OUT:
            origins = [self.names(i - 1, origin) for origin in self.lattice.predecessors(i, self.number(state, i))]
        return [
            self._edges.score.quantity(origin, tag, i)
            for origin in origins
            if 1 < len(self._edges.fired(origin, tag, i)) <= _MOST_WEIGHTS_WRITTEN_OUT
        ]

    def explain(self, quantity: Quantity) -> Run | None:
        if not belongs_to_an_edge(quantity):
            return self.model.explain(quantity)
        edge = self._edges.edge_of(quantity)
        return None if edge is None else self._edge_run(edge, with_potential=quantity.symbol == POTENTIAL)

    def _edge_run(self, edge: Edge, with_potential: bool) -> Run:
        """How the score of one edge is made, beside a bar for each of its features."""
        steps = [Steps(self._edges.score, self._describe_score).at(*edge)]
        if with_potential:
            steps.append(Steps(self._edges.potential, self._describe_potential).at(*edge))
        sheet = Sheet()
        sheet.include(phase(tr("features"), steps))
        before, tag, _ = edge
        title = f"{shown(*before)} → {shown(tag)}"
        rows = cache(partial(self._feature_rows, edge))
        bars = signed_bars_scene("bars", mark("Features"), [title], lambda _: rows())
        return Worksheet(title, EDGE_PSEUDOCODE, sheet, [bars], explain=self.explain)

    def _feature_rows(self, edge: Edge) -> list[Row]:
        weights = self.model.weights
        rows = [Row(weights.space.name(feature), [weights.ref(feature)]) for feature in self._edges.fired(*edge)]
        return [*rows, Row(tr("score"), [self._edges.score(*edge)], strong=True)]

    def _describe_score(self, step: Step, before: State, tag: str, i: int) -> Caption:
        template = mark("The features that fire where {tag} follows {context} {place}, and have a weight.")
        return Caption(template, tag=shown(tag), context=shown(*before), place=self.place(i))

    def _describe_potential(self, step: Step, before: State, tag: str, i: int) -> Caption:
        return Caption(mark("exp turns the sum of weights into a factor above 0."))
