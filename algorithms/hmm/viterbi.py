"""The Viterbi algorithm: the best tag sequence for a sentence. `viterbi_run.py` puts its steps in order."""

from dataclasses import replace

import numpy as np

from algorithms.engines.arrays import distinct
from algorithms.hmm.symbols import ADDED_DELTA, BEST_SCORE, BEST_TAG, DELTA, PATH, PSI
from algorithms.hmm.trellis import State, Trellis
from algorithms.steps.expressions import Constant, Expression, Operator, Ref
from algorithms.steps.formulas import BigOperator, Values, Variable, arg_max, maximum
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import Choice

_any_of = BigOperator(Operator.UNION)


class Viterbi:
    """A state t is the tag of a word, or in a model of order k the last k tags."""

    def __init__(self, trellis: Trellis) -> None:
        self.trellis = trellis

    @recurrence(DELTA, pointer=PSI)
    def delta(self, t: State, i: int) -> Expression:
        """δ: the probability of the best path that ends in state t at word i. ψ remembers where it came from."""
        if i == 0:
            return Constant(1)
        p = self.trellis.transition
        e = self.trellis.emission
        return maximum(
            self.trellis.oldest_tag, self._before(t, i), lambda s: self.delta(s, i - 1) * p(s, t, i) * e(t, i)
        )

    @recurrence(BEST_SCORE)
    def best(self) -> Expression:
        """δ*: the probability of the best path of all. If every path dies, it is taken where they do."""
        i = self.trellis.death or self.trellis.last
        return maximum(self.trellis.any_state, self._column(i), lambda t: self.delta(t, i))

    @recurrence(BEST_TAG)
    def tag(self, j: int) -> Expression:
        """The way back: the tag of word j is what ψ points to from the state on the best path, k words later."""
        i = j + self.trellis.order
        if i > self.trellis.last:
            return self._tag_in_last_column(j)
        states = self._on_best_paths(i)
        if len(states.items) == 1:
            return self.delta.pointer(states.items[0], i)
        return _any_of("s", states, lambda s: self.delta.pointer(s, i))

    @recurrence(PATH)
    def path(self) -> Expression:
        """The best path multiplied out, edge by edge. It comes to δ*."""
        assert self.trellis.best is not None
        return self.trellis.along(self.trellis.best.first)

    def _tag_in_last_column(self, j: int) -> Expression:
        """No ψ lies behind the last words, but the best state of the last column has their tags."""
        last = self.trellis.last
        states = replace(self._column(last), label=lambda state: state[j - last - 1])
        return arg_max("t", states, lambda s: self.delta(s, last))

    def _before(self, t: State, i: int) -> Values[State]:
        return self.trellis.predecessors(t, i, self.trellis.delta, self.trellis.adds_scores)

    def _column(self, i: int) -> Values[State]:
        return self.trellis.column(i, self.trellis.delta, self.trellis.adds_scores)

    def _on_best_paths(self, i: int) -> Values[State]:
        assert self.trellis.best is not None
        numbers = self.trellis.best.states[i].tolist()
        states = Lazy(len(numbers), lambda place: self.trellis.names(i, numbers[place]))
        return Values(states, general=(Variable("s"),), label=" ".join, scores=np.zeros(len(states)))

    # The values come from the lattice engine, which fills a whole column at once.

    @delta.kernel
    def _delta_in_lattice(self, t: State, i: int) -> Ref:
        log = self.trellis.delta[i][self.trellis.number(t, i)]
        return self.trellis.scored(DELTA(i, index=t), float(log))

    @best.kernel
    def _best_in_lattice(self) -> Ref:
        return self.trellis.scored(BEST_SCORE(), float(self.trellis.delta[-1].max(initial=-np.inf)))

    @tag.kernel
    def best_tags(self, j: int) -> Choice:
        """The tags that word j has on the best paths. There are several only in a tie."""
        assert self.trellis.best is not None
        candidates = self.trellis.candidates(j)
        places = distinct(self.trellis.best.states[j] // self.trellis.lattice.shared(j))
        return tuple(candidates[place] for place in places)

    @tag.name
    def _name_of_tag(self, j: int) -> Quantity:
        return BEST_TAG(index=[str(j)])

    @path.kernel
    def _path_in_lattice(self) -> Ref:
        assert self.trellis.best is not None
        return self.trellis.value_of(self._name_of_path(), self.trellis.best.first)

    @path.name
    def _name_of_path(self) -> Quantity:
        return self.trellis.lettered(PATH)(index=["1"])


class ViterbiOnScores(Viterbi):
    """For a linear model such as a CRF, whose edges have scores that are added."""

    @recurrence(ADDED_DELTA, pointer=PSI)
    def delta(self, t: State, i: int) -> Expression:
        """δ: the score of the best path that ends in state t at word i."""
        if i == 0:
            return Constant(0)
        score = self.trellis.score
        return maximum(self.trellis.oldest_tag, self._before(t, i), lambda s: self.delta(s, i - 1) + score(s, t, i))

    delta.kernel(Viterbi._delta_in_lattice)


def viterbi_on(trellis: Trellis) -> Viterbi:
    """The recurrences that suit the model of this trellis."""
    return ViterbiOnScores(trellis) if trellis.adds_scores else Viterbi(trellis)
