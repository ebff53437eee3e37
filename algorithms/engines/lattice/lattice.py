"""The lattice engine: one recurrence, over a semiring, for sequence models of any order.

Position 0 holds the start tag; each later position has its candidate tags. A *state* of an order-k lattice
is the last k tags, numbered within its column with the newest tag most significant. So whatever the order,
the step from one column to the next has three axes:

    edges[newest tag, shared tags, oldest tag]      previous[shared, oldest]      current[newest, shared]

All weights are logarithms.
"""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count

import numpy as np

from algorithms.engines.arrays import Floats, Ints, tied_best
from algorithms.engines.semirings import Semiring
from algorithms.progress import Task, report

Columns = list[Floats]
"""A value for every state, by position."""
Path = tuple[int, ...]
"""A state for every position."""
Tail = tuple[int, "Tail"] | None
"""The end of a path, as a linked list, so that paths share what they have in common."""


class Lattice:
    """The candidate tags of one sentence, and the weights of the edges between them."""

    def __init__(
        self,
        transitions: Floats,
        candidates: Sequence[tuple[int, ...]],
        lexical: Sequence[Floats],
        pairs: Callable[[int], Floats] | None = None,
    ) -> None:
        """`transitions[t_i, t_(i-1), …, t_(i-k)]`; by position from 0, the candidate tags and their own weights.
        `pairs` are further weights at a position: [its candidate, that of the one before]."""
        self._pairs = pairs
        self.order = transitions.ndim - 1
        self.candidates = candidates
        self.lexical = lexical
        self.last = len(candidates) - 1
        self.sizes = [math.prod(self.shape(i)) for i in range(len(candidates))]

        @lru_cache(maxsize=4)
        def gather(window: tuple[tuple[int, ...], ...]) -> Floats:
            sizes = [len(tags) for tags in window]
            block = transitions[np.ix_(*(np.array(tags, dtype=np.intp) for tags in window))]
            return block.reshape(sizes[0], math.prod(sizes[1:-1]), sizes[-1])

        self._gather = gather

    def window(self, i: int, length: int) -> tuple[tuple[int, ...], ...]:
        """The candidates of positions i, i − 1, …; before the sentence there are only start tags."""
        return tuple(self.candidates[max(i - back, 0)] for back in range(length))

    def shape(self, i: int) -> tuple[int, ...]:
        """How many candidates each tag of a state in column i has, newest first."""
        return tuple(map(len, self.window(i, self.order)))

    def edges(self, i: int) -> Floats:
        """The transition weights into column i: [newest, shared, oldest]."""
        edges = self._gather(self.window(i, self.order + 1))
        if self._pairs is None:
            return edges
        pairs = self._pairs(i)
        added: Floats = (edges.reshape(*pairs.shape, -1) + pairs[:, :, None]).reshape(edges.shape)
        return added

    def tags(self, i: int, state: int) -> tuple[int, ...]:
        """The tags of a state, oldest first."""
        tags = []
        for candidates in reversed(self.window(i, self.order)):
            state, place = divmod(state, len(candidates))
            tags.append(candidates[place])
        return tuple(tags)

    def state(self, i: int, tags: Sequence[int]) -> int | None:
        """The state with these tags, oldest first, if the column has it."""
        state = 0
        for candidates, tag in zip(self.window(i, self.order), reversed(tags), strict=True):
            if tag not in candidates:
                return None
            state = state * len(candidates) + candidates.index(tag)
        return state

    def fan_in(self, i: int) -> int:
        """How many edges lead into each state of column i."""
        return len(self.candidates[max(i - self.order, 0)])

    def shared(self, i: int) -> int:
        """How many states of column i have the same newest tag."""
        return math.prod(self.shape(i)[1:])

    def predecessors(self, i: int, state: int) -> range:
        first = state % self.shared(i) * self.fan_in(i)
        return range(first, first + self.fan_in(i))

    def successors(self, i: int, state: int) -> range:
        return range(state // self.fan_in(i + 1), self.sizes[i + 1], self.shared(i + 1))

    def arriving(self, i: int, states: int | Ints, before: Floats) -> Floats:
        """The score of each way into states of column i, given column i − 1: [(state,) predecessor]."""
        edges = self.edges(i)
        newest, shared = divmod(states, edges.shape[1])
        scores: Floats = before.reshape(edges.shape[1:])[shared] + edges[newest, shared]
        return scores + self.lexical[i][newest, None]

    def leaving(self, i: int, state: int, after: Floats) -> Floats:
        """The score of each way out of a state of column i, given column i + 1."""
        edges = self.edges(i + 1)
        shared, oldest = divmod(state, edges.shape[2])
        scores: Floats = edges[:, shared, oldest] + self.lexical[i + 1] + after.reshape(edges.shape[:2])[:, shared]
        return scores

    def forward(self, semiring: Semiring) -> Columns:
        """For each state, the total over the paths from the start to it: δ for VITERBI, α for INSIDE."""
        columns = [np.zeros(1)]
        for i in range(1, self.last + 1):
            report(Task.TRELLIS, i, self.last)
            edges = self.edges(i)
            arrived = semiring.total(columns[-1].reshape(edges.shape[1:]) + edges, 2)
            columns.append((arrived + self.lexical[i][:, None]).ravel())
        return columns

    def backward(self, semiring: Semiring) -> Columns:
        """For each state, the total over the paths from it to the end, without its own word: β for INSIDE."""
        columns = [np.zeros(self.sizes[-1])]
        for i in range(self.last, 0, -1):
            report(Task.TRELLIS_BACKWARDS, self.last - i, self.last)
            edges = self.edges(i)
            after = columns[-1].reshape(edges.shape[:2]) + self.lexical[i][:, None]
            columns.append(semiring.total(edges + after[:, :, None], 0).ravel())
        return columns[::-1]

    def path_through(self, tags: Sequence[int]) -> Path:
        """The states that a sequence of candidate tags, from position 0, passes through."""
        padded = [tags[0]] * (self.order - 1) + list(tags)
        return tuple(self.state(i, padded[i : i + self.order]) or 0 for i in range(len(tags)))

    def weights(self, path: Path) -> Floats:
        """The weight that a path collects at each position from 1."""
        weights = np.empty(self.last)
        for i in range(1, self.last + 1):
            newest, shared = divmod(path[i], self.shared(i))
            weights[i - 1] = self.edges(i)[newest, shared, path[i - 1] % self.fan_in(i)] + self.lexical[i][newest]
        return weights


def pointers(lattice: Lattice, delta: Columns, i: int, states: Ints) -> tuple[Ints, Ints]:
    """ψ for states of column i, ties included, as pairs: which of `states`, and its best predecessor."""
    which, oldest = np.nonzero(tied_best(lattice.arriving(i, states, delta[i - 1])))
    return which, states[which] % lattice.shared(i) * lattice.fan_in(i) + oldest


@dataclass(frozen=True)
class BestPaths:
    """All the tied best paths at once."""

    states: list[Ints]
    """By position, the states that lie on one."""
    count: int
    first: Path


def best_paths(lattice: Lattice, delta: Columns) -> BestPaths | None:
    """Follow ψ back from the end, through every tie. None if every path has probability 0."""
    states = [np.flatnonzero(tied_best(delta[-1]))]
    if not len(states[0]):
        return None
    counts = np.ones(len(states[0]), dtype=object)  # Python's integers: ties multiply past 2⁶⁴ quickly.
    first = [int(states[0][0])]
    for i in range(lattice.last, 0, -1):
        report(Task.POINTERS, lattice.last - i, lattice.last)
        which, previous = pointers(lattice, delta, i, states[-1])
        first.append(int(previous[np.argmax(states[-1][which] == first[-1])]))
        if len(previous) == 1:
            reached = previous
            places = np.zeros_like(which)
        else:
            reached, places = np.unique(previous, return_inverse=True)
        before = np.zeros(len(reached), dtype=object)
        np.add.at(before, places, counts[which])
        states.append(reached)
        counts = before
    return BestPaths(states[::-1], int(counts[0]), tuple(first[::-1]))


def k_best(lattice: Lattice, delta: Columns, k: int) -> Iterator[tuple[float, Path]]:
    """The k best paths with their scores, best first; fewer if fewer have a probability.

    Every path is a better one's tail, one other turn, and then the best way back to the start, whose score δ
    knows. So the queue holds those turns, each with what it loses against the best path.
    """
    serial = count()
    queue: list[tuple[float, int, int, Tail]] = []

    def offer(scores: Floats, loss: float, i: int, first: int, tail: Tail, skip: int) -> None:
        for place in np.argsort(-scores, kind="stable")[skip:k].tolist():
            if scores[place] > -np.inf:
                heapq.heappush(queue, (loss + scores.max() - scores[place], next(serial), i, (first + place, tail)))

    offer(delta[-1], 0.0, lattice.last, 0, None, skip=0)
    for rank in range(k):
        if not queue:
            return
        loss, _, position, tail = heapq.heappop(queue)
        for i in range(position, 0, -1):
            report(Task.BEST_PATHS, rank, k)
            assert tail is not None
            scores = lattice.arriving(i, tail[0], delta[i - 1])
            first = lattice.predecessors(i, tail[0])[0]
            offer(scores, loss, i - 1, first, tail, skip=1)
            tail = (first + int(np.argmax(scores)), tail)
            if len(queue) > 4 * k:
                queue[:] = heapq.nsmallest(k, queue)
        path = []
        while tail:
            state, tail = tail
            path.append(state)
        yield float(delta[-1].max() - loss), tuple(path)
