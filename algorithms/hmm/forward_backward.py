"""The forward-backward algorithm: how likely each tag is. `forward_backward_run.py` puts its steps in order."""

from decimal import Decimal

from algorithms.engines.arrays import tied_best
from algorithms.hmm.symbols import ALPHA, BETA, DECODED, GAMMA, LIKELIEST, TOTAL
from algorithms.hmm.trellis import State, Trellis
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Values, arg_max, sum_over
from algorithms.steps.quantities import TO, Quantity
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import Choice, from_log


class ForwardBackward:
    """A state t is the tag of a word, or in a model of order k the last k tags."""

    @recurrence(ALPHA)
    def alpha(self, t: State, i: int) -> Expression:
        """α: the probability of the words up to i, over all paths that end in state t."""
        if i == 0:
            return Constant(1)
        before = self.trellis.predecessors(t, i, self._arrays.alpha)
        return sum_over(
            self.trellis.oldest_tag, before, lambda s: self.alpha(s, i - 1) * self.p(s, t, i) * self.e(t, i)
        )

    @recurrence(BETA)
    def beta(self, t: State, i: int) -> Expression:
        """β: the probability of the words after i, over all paths that go on from state t."""
        if i == self.trellis.last:
            return Constant(1)
        after = self.trellis.successors(t, i, self._arrays.beta)
        return sum_over("t′", after, lambda u: self.p(t, u, i + 1) * self.e(u, i + 1) * self.beta(u, i + 1))

    @recurrence(GAMMA)
    def gamma(self, t: State, i: int) -> Expression:
        """γ: the probability that the path is in state t at word i, given the sentence."""
        return self.alpha(t, i) * self.beta(t, i) / self.total()

    @recurrence(GAMMA)
    def edge(self, s: State, t: State, i: int) -> Expression:
        """γ of an edge: the probability that the path goes from state s to state t at word i."""
        return self.alpha(s, i - 1) * self.p(s, t, i) * self.e(t, i) * self.beta(t, i) / self.total()

    @recurrence(TOTAL)
    def total(self) -> Expression:
        """Z: the probability of the sentence. If every path dies, it is taken where they do."""
        i = self.trellis.death or self.trellis.last
        return sum_over(self.trellis.any_state, self.trellis.column(i, self._arrays.alpha), lambda t: self.alpha(t, i))

    @recurrence(GAMMA)
    def tag_gamma(self, tag: str, i: int) -> Expression:
        """γ of a single tag: the sum over the states that end in it. Only above order 1 are there several."""
        states = self.trellis.column(i, self._arrays.gamma, ending_in=tag)
        return sum_over(self.trellis.any_state, states, lambda t: self.gamma(t, i))

    @recurrence(LIKELIEST)
    def likeliest(self, i: int) -> Expression:
        """Posterior decoding: the tag of word i that has the largest γ."""
        tags = Values(self.trellis.candidates(i), scores=self._arrays.of_tags(i))
        return arg_max("t", tags, lambda tag: self.tag_gamma(tag, i))

    @recurrence(DECODED)
    def decoded(self) -> Expression:
        """The path through the likeliest tags, multiplied out. It need not be the best path, nor even possible."""
        return self.trellis.along(self._arrays.decoded)

    def __init__(self, trellis: Trellis) -> None:
        self.trellis = trellis
        self.p = trellis.transition
        self.e = trellis.emission
        self._arrays = trellis.posteriors

    # The values come from the lattice engine, which fills a whole column at once.

    @alpha.kernel
    def _alpha_in_lattice(self, t: State, i: int) -> Decimal:
        return from_log(self._arrays.alpha[i][self.trellis.number(t, i)])

    @beta.kernel
    def _beta_in_lattice(self, t: State, i: int) -> Decimal:
        return from_log(self._arrays.beta[i][self.trellis.number(t, i)])

    @gamma.kernel
    def _gamma_in_lattice(self, t: State, i: int) -> Decimal:
        return from_log(self._arrays.gamma[i][self.trellis.number(t, i)])

    @edge.kernel
    def _edge_in_lattice(self, s: State, t: State, i: int) -> Decimal:
        return from_log(self._arrays.of_edge(i, self.trellis.number(s, i - 1), self.trellis.number(t, i)))

    @total.kernel
    def _total_in_lattice(self) -> Decimal:
        return from_log(self._arrays.log_total)

    @tag_gamma.kernel
    def _tag_gamma_in_lattice(self, tag: str, i: int) -> Decimal:
        return from_log(self._arrays.of_tags(i)[self.trellis.candidates(i).index(tag)])

    @likeliest.kernel
    def _likeliest_in_lattice(self, i: int) -> Choice:
        is_best = tied_best(self._arrays.of_tags(i))
        return tuple(tag for tag, wins in zip(self.trellis.candidates(i), is_best, strict=True) if wins)

    @decoded.kernel
    def _decoded_in_lattice(self) -> Ref:
        return self.trellis.value_of(DECODED(), self._arrays.decoded)

    # These are not written with their indices as they stand.

    @edge.name
    def _name_of_edge(self, s: State, t: State, i: int) -> Quantity:
        return GAMMA(i, index=(*s, TO, t[-1]))

    @tag_gamma.name
    def _name_of_tag_gamma(self, tag: str, i: int) -> Quantity:
        return GAMMA(i, index=[tag])

    @likeliest.name
    def _name_of_likeliest(self, i: int) -> Quantity:
        return LIKELIEST(index=[str(i)])

    @decoded.name
    def _name_of_decoded(self) -> Quantity:
        return self.trellis.lettered(DECODED)()

    @edge.read
    def _indices_of_edge(self, quantity: Quantity) -> tuple[State, State, int] | None:
        i = self.trellis.position(quantity)
        if i is None or TO not in quantity.index:
            return None
        *before, _, tag = quantity.index
        return tuple(before), (*before[1:], tag), i
