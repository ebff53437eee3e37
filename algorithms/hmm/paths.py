"""Whole paths, one by one: the k best, and every path, to show what δ and α are shortcuts for."""

import itertools
import math
from collections import Counter
from decimal import Decimal
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import logs, tied_best
from algorithms.engines.lattice.lattice import k_best
from algorithms.hmm.forward_backward import ForwardBackward
from algorithms.hmm.symbols import PATH
from algorithms.hmm.trellis import Trellis
from algorithms.hmm.viterbi import Viterbi
from algorithms.language import mark, tr
from algorithms.problems.messages import ProblemError
from algorithms.steps.expressions import Constant, Expression, Ref, product
from algorithms.steps.formulas import Values, is_general, maximum, product_over, sum_over
from algorithms.steps.quantities import Quantity, Symbol, abridged
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import WIDE, from_log

MAX_LISTED = 500
"""With more paths than this, “every path” lists only the best."""
MAX_TAGS = 1_000_000
_MOST_FACTORS_IN_A_LINE = 12
COUNT = Symbol("paths", "N", probability=False)
LARGEST = Symbol("largest", "max P")
SUM = Symbol("sum", "Σ P")
_TAGS = Symbol("tags", mark("tags"), probability=False)


class Paths:
    """How many paths there are, some or all of them with their products, and their maximum and sum."""

    @recurrence(COUNT)
    def count(self) -> Expression:
        """N: each word may have any of its tags."""
        if len(self._choices) <= _MOST_FACTORS_IN_A_LINE:
            return product(*map(Constant, self._choices))
        words = self.trellis.words
        scores = logs(np.array(self._choices, dtype=float))
        return product_over("w", Values(range(len(words)), label=words.__getitem__, scores=scores), self._tags_of_word)

    @recurrence(PATH)
    def path(self, k: int) -> Expression:
        """P of the path that has place k on the list."""
        return self.trellis.along(self.listed[k - 1])

    @recurrence(LARGEST)
    def largest(self) -> Expression:
        """The largest P. If the list is not complete, only Viterbi knows that no other path is better."""
        return maximum("k", self._places, self.path) if self.is_complete else self.viterbi_score

    @recurrence(SUM)
    def total(self) -> Expression:
        """The sum of all P. If the list is not complete, only the forward pass knows it."""
        return sum_over("k", self._places, self.path) if self.is_complete else self.forward_total

    def __init__(self, trellis: Trellis, k: int, every: bool) -> None:
        """With `every`, all paths are listed if they are few; otherwise the `k` best are."""
        self.trellis = trellis
        lattice = trellis.lattice
        self._choices = [len(tags) for tags in lattice.candidates[1 : trellis.n + 1]]
        self.how_many: int = math.prod(size**words for size, words in Counter(self._choices).items())
        self.is_complete = every and self.how_many <= MAX_LISTED
        wanted = self.how_many if self.is_complete else min(k, self.how_many)
        if wanted * trellis.n > MAX_TAGS:
            raise ProblemError(
                tr("Paths times words are past the limit of {limit:,}. Lower k, or split the line.", limit=MAX_TAGS)
            )
        self.is_cut_in_tie = False
        if self.is_complete:
            self.listed = [lattice.path_through(tags) for tags in itertools.product(*lattice.candidates)]
        else:
            # One more than is listed shows whether the list ends in the middle of a tie.
            ranked = list(k_best(lattice, trellis.delta, k + 1))
            self.listed = [path for _, path in ranked[:k]]
            last_two = np.array([log for log, _ in ranked[-2:]])
            self.is_cut_in_tie = len(ranked) > k and bool(tied_best(last_two).all())
        self.scores = np.array([lattice.weights(path).sum() for path in self.listed])
        self.viterbi_score = Viterbi(trellis).best()
        self.forward_total = ForwardBackward(trellis).total()

    @cached_property
    def tags(self) -> list[list[str]]:
        """The tags of each listed path."""
        return [self.trellis.tags_of(path) for path in self.listed]

    @property
    def _places(self) -> Values[int]:
        places = range(1, len(self.listed) + 1)
        return Values(places, label=lambda k: f"{k}: {abridged(self.tags[k - 1], 7)}", scores=self.scores)

    def _tags_of_word(self, place: int) -> Ref:
        if is_general(place):
            return Ref(_TAGS(place))
        return Ref.exactly(_TAGS(self.trellis.words[place]), self._choices[place])

    @count.kernel
    def _count_as_decimal(self) -> Decimal:
        return WIDE.create_decimal(self.how_many) if self.how_many < 10**300 else from_log(math.log(self.how_many))

    @path.kernel
    def _path_in_lattice(self, k: int) -> Decimal:
        return from_log(self.scores[k - 1])

    @largest.kernel
    def _largest_by_viterbi(self) -> Decimal:
        return self.viterbi_score.number

    @total.kernel
    def _total_by_forward_pass(self) -> Decimal:
        return self.forward_total.number

    @path.name
    def _name_of_path(self, k: int) -> Quantity:
        return self.trellis.lettered(PATH)(index=[str(k)])

    @largest.name
    def _name_of_largest(self) -> Quantity:
        return self.trellis.lettered(LARGEST)()

    @total.name
    def _name_of_total(self) -> Quantity:
        return self.trellis.lettered(SUM)()
