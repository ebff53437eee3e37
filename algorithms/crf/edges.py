"""The score of an edge in a CRF's trellis: the sum of the weights of the features that fire on it."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

import numpy as np

from algorithms.crf.model import Crf
from algorithms.crf.templates import NO_WORD
from algorithms.engines.arrays import Ints, signed_total
from algorithms.hmm.trellis import State
from algorithms.linear.model import WEIGHT
from algorithms.steps.expressions import Constant, Expression, Ref, exp
from algorithms.steps.formulas import Values, is_general, sum_over
from algorithms.steps.quantities import END, Quantity, Role, Symbol, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import from_log

EDGE = figure("edge", "s", Role.TRANSITION)
POTENTIAL = Symbol("potential", "eˢ", Role.TRANSITION)
Edge = tuple[State, str, int]
"""The tags before, the tag that follows them, and the position of its word."""


class Edges:
    """The edges of one sentence. An edge leads from the state s to the tag t at position i."""

    @recurrence(EDGE)
    def score(self, s: State, t: str, i: int) -> Expression:
        """s: the sum of the weights θ of the features f that fire on the edge. Viterbi adds these up."""
        features = self._terms_of(self.fired(s, t, i))
        return sum_over("f", features, self.theta) if features.items else Constant(0)

    @recurrence(POTENTIAL)
    def potential(self, s: State, t: str, i: int) -> Expression:
        """eˢ: what forward-backward multiplies, where an HMM has a transition and an emission."""
        return exp(self.score(s, t, i))

    def __init__(self, model: Crf, words: Sequence[str]) -> None:
        self._model = model
        self._weights = model.weights
        self._words = words

    def theta(self, f: int) -> Ref:
        """The weight of a feature."""
        return Ref(WEIGHT(f)) if is_general(f) else self._weights.ref(f)

    def fired(self, s: State, t: str, i: int) -> list[int]:
        """The features of an edge that have a weight."""
        return [f for f in self.features(s, t, i) if self._weights.matrix.flat[f]]

    def features(self, s: State, t: str, i: int) -> list[int]:
        """All the features of an edge, those of its tags first."""
        design = self._model.design
        width = len(design.space.labels)
        numbers = [self._model.numbers[tag] for tag in s]
        context = np.ravel_multi_index(numbers, [width] * design.order)
        word = self._words[i - 1] if 1 <= i <= len(self._words) else NO_WORD
        rows = [*design.context_rows[:, context], design.pair_rows(word)[numbers[-1]]]
        if t == END:
            rows.append(design.end_row)
        else:
            rows.extend(self._token_rows[i - 1])
        column = min(self._model.numbers[t], width - 1)
        return [int(row) * width + column for row in rows]

    @cached_property
    def _token_rows(self) -> Ints:
        return self._model.design.token_rows([self._words])

    def _terms_of(self, features: list[int]) -> Values[int]:
        name = self._weights.space.name
        return Values(features, label=name, heading=name, scores=self._weights.matrix.take(features), signed=True)

    # The values come from the matrix of weights.

    @score.kernel
    def _sum_of_weights(self, s: State, t: str, i: int) -> float:
        return signed_total(self._weights.matrix.take(self.fired(s, t, i)))

    @potential.kernel
    def _exp_of_sum(self, s: State, t: str, i: int) -> Decimal:
        return from_log(self._sum_of_weights(s, t, i))

    # The tags of the state are written out as arguments: s(DT, JJ, NN, 3).

    @score.name
    def _name_of_score(self, s: State, t: str, i: int) -> Quantity:
        return _name(EDGE, s, t, i)

    @potential.name
    def _name_of_potential(self, s: State, t: str, i: int) -> Quantity:
        return _name(POTENTIAL, s, t, i)

    def edge_of(self, quantity: Quantity) -> Edge | None:
        """The edge of a score or a potential, if this sentence has it."""
        *tags, position = quantity.arguments
        *before, tag = map(str, tags)
        i = int(position)
        if i > len(self._words) + 1 or len(before) != self._model.order:
            return None
        return (tuple(before), tag, i) if {*before, tag} <= set(self._model.labels) else None


def _name(symbol: Symbol, s: State, t: str, i: int) -> Quantity:
    """A general term at any position names only the last tag before. It has no `key`, since it opens nothing."""
    if is_general(i):
        return symbol(s[-1], t, i)
    return symbol(*s, t, i, key=EDGE)


def belongs_to_an_edge(quantity: Quantity) -> bool:
    """Whether a quantity is the score or the potential of an edge at some position."""
    return quantity.symbol in (EDGE, POTENTIAL) and quantity.key == EDGE
