"""Rounds of split, EM, merge and smoothing, and what is kept of each grammar on the way."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.history import History
from algorithms.language import tr
from algorithms.pcfg.estimate_run import TreebankGrammar
from algorithms.problems.messages import ProblemError
from algorithms.split_merge.engine import operations
from algorithms.split_merge.engine.grammar import Layout, Refined, Skeleton
from algorithms.split_merge.engine.operations import Noise, Smoothing, Split
from algorithms.split_merge.engine.passes import Batch, Passes
from algorithms.split_merge.engine.right_sides import RightSides

GIGABYTE = 2**30
MAX_BYTES = 4 * GIGABYTE
MAX_ITERATIONS = 10_000
FLOAT_BYTES = 8
_TOLERATED_BYTES = 1.5 * MAX_BYTES
"""A training that was expected to stay within the limit is given up only past this."""
_SNAPSHOTS = 12
# So many arrays of the size of a grammar, and of [node, subsymbol], are in use during an iteration.
_WORKING_GRAMMARS = 6
_WORKING_TABLES = 7
# How many rules of each subsymbol a digest has: all that fit in a list if the grammar is small, and else a few.
_SMALL_GRAMMAR = 5000
_ALL_LISTED = 40
_FEW_LISTED = 3


class Move(Enum):
    """What makes a grammar from the one before. Its value names its line of the pseudocode."""

    START = "start"
    SPLIT = "split"
    EM = "em"
    MERGE = "merge"
    SMOOTH = "smooth"


class Place(NamedTuple):
    """Where a grammar stands in the training. The unsplit grammar is the end of round 0."""

    round: int
    offset: int
    """How many moves of its round came before. For an iteration of EM, this is its number."""
    move: Move


@dataclass(frozen=True)
class Settings:
    """All that decides which grammars a treebank gives."""

    iterations: int
    noise: float
    merge: float
    """The share of the newest splits that is undone."""
    smoothing: Smoothing
    seed: int

    @cached_property
    def moves(self) -> list[Move]:
        """The moves of one round."""
        return [Move.SPLIT, *[Move.EM] * self.iterations, Move.MERGE, Move.SMOOTH]

    @property
    def round_length(self) -> int:
        return len(self.moves)

    def place(self, number: int) -> Place:
        rounds_before, offset = divmod(number - 1, self.round_length)
        return Place(rounds_before + 1, offset, self.moves[offset] if number > 0 else Move.START)

    def move(self, number: int) -> Move:
        """The move that makes a grammar."""
        return self.place(number).move

    def end_of(self, round_: int) -> int:
        """The number of a round's last grammar."""
        return round_ * self.round_length

    def jitter(self, number: int) -> Noise:
        """The noise of the split that makes a grammar."""
        return operations.noise(self.noise, self.seed, self.place(number).round)

    def undone(self, losses: Floats) -> Ints:
        """The places of the cheapest splits."""
        # A product such as 100 · 0.29 falls just short of the whole number that is meant.
        count = int(len(losses) * self.merge + 1e-9)
        return np.argsort(losses, kind="stable")[:count]


@dataclass(frozen=True, eq=False)
class Digest:
    """As much of a grammar as its pictures need."""

    layout: Layout
    totals: Sequence[Floats]
    columns: Sequence[Ints]
    """For each category, the columns of the likeliest rules: [subsymbol, rank]."""
    probabilities: Sequence[Floats]
    """The probabilities of those rules."""

    @classmethod
    def of(cls, grammar: Refined) -> "Digest":
        most = _ALL_LISTED if grammar.layout.parameters <= _SMALL_GRAMMAR else _FEW_LISTED
        columns = []
        probabilities = []
        for matrix in grammar.matrices:
            largest = np.argpartition(-matrix, min(most, matrix.shape[1]) - 1)[:, :most]
            order = np.lexsort((largest, -np.take_along_axis(matrix, largest, 1).round(12)))
            ranked = np.take_along_axis(largest, order, 1)
            columns.append(ranked)
            probabilities.append(np.take_along_axis(matrix, ranked, 1))
        return cls(grammar.layout, grammar.totals, columns, probabilities)


@dataclass(frozen=True, eq=False)
class State:
    """What is kept of every grammar."""

    digest: Digest
    tree_logs: Floats
    losses: Floats | None
    """The losses of the newest splits, if a merge comes next."""
    side_counts: Sequence[Floats]
    """For each category, the counts of its commonest right sides: [subsymbol, rank]."""

    @cached_property
    def log_likelihood(self) -> float:
        return float(self.tree_logs.sum())


def needed_bytes(parameters: float, widest: float, nodes: int) -> float:
    """The memory for training a grammar whose widest category has so many subsymbols, on so many nodes."""
    grammars = _SNAPSHOTS / 2 + _WORKING_GRAMMARS
    return FLOAT_BYTES * (parameters * grammars + nodes * widest * _WORKING_TABLES)


def expected_bytes(skeleton: Skeleton, rounds: int, merge: float) -> float:
    """An estimate of the memory that so many rounds will need.

    The categories with most rules tend to keep their splits, so a rule's symbols grow faster than the mean.
    """
    size = 2 * (2 - merge**2) ** (rounds - 1) if rounds else 1
    binary = int(np.count_nonzero(skeleton.seconds != skeleton.nothing))
    unary = len(skeleton.rules) - binary
    words = sum(map(len, skeleton.words))
    widest = 2.0**rounds if merge < 1 else 2
    return needed_bytes(binary * size**3 + unary * size**2 + words * size, widest, sum(skeleton.counts.values()))


def refusal(rounds: int, needed: float) -> str:
    """The message for a training that would need so many bytes."""
    gigabytes = needed / GIGABYTE
    is_astronomical = gigabytes >= GIGABYTE
    return tr(
        "{rounds} rounds would need about {needed} GB, which is past the limit of {limit} GB. "
        "Use fewer rounds, or merge more.",
        rounds=rounds,
        needed=f"{gigabytes:.0e}".replace("e+", "·10^") if is_astronomical else number_text(gigabytes, ",.0f"),
        limit=MAX_BYTES // GIGABYTE,
    )


class Training:
    """The grammars of one treebank under some settings.

    It only grows. So more rounds go on from where fewer ended, and the window can read it meanwhile.
    """

    def __init__(self, coarse: TreebankGrammar, skeleton: Skeleton, settings: Settings) -> None:
        self.coarse = coarse
        self.skeleton = skeleton
        self.settings = settings
        self.trees = coarse.treebank.trees
        self.batch = Batch(skeleton, self.trees)
        self.right_sides = RightSides(skeleton)
        self.states: list[State] = []
        self._history: History[tuple[int, Refined]] = History(self._resumed, _SNAPSHOTS)
        self._ends_of_rounds: dict[int, Refined] = {}
        self._latest_passes: Passes | None = None
        self._lock = threading.Lock()

    def run(self, rounds: int) -> Iterator[int]:
        """Train, and yield the number of each grammar once it is there."""
        # The matrices are small: more threads would only wait for each other.
        with threadpool_limits(1):
            for number in range(self.settings.end_of(rounds) + 1):
                with self._lock:  # Work that was cancelled a moment ago may still be at it.
                    if number == len(self.states):
                        self._advance()
                yield number

    def grammar(self, number: int) -> Refined:
        """One of the grammars. It may have to be computed again."""
        if self.settings.move(number) is Move.SPLIT:
            return self._moved(number, self._ends_of_rounds[number - 1])
        if number in self._ends_of_rounds:
            return self._ends_of_rounds[number]
        _, grammar = self._history[number]
        return grammar

    def _moved(self, number: int, before: Refined, passes: Passes | None = None) -> Refined:
        """Make a grammar from the one before. If α and β under that one are at hand, they are the `passes`."""
        move = self.settings.move(number)
        if move is Move.SPLIT:
            self._check_memory(number, operations.halved(before.layout))
            return operations.split(before, self.settings.jitter(number))
        if move is Move.MERGE:
            return operations.merge(before, self._undone(number))
        if move is Move.SMOOTH:
            return operations.smooth(before, self.settings.smoothing)
        if not self.settings.noise:
            # This is a fixed point of EM, but an unstable one: rounding errors would stand in for the noise.
            return before
        counts = (passes or Passes(self.batch, before)).counts()
        return Refined.of_counts(before.layout, counts, old=before.matrices)

    def _check_memory(self, number: int, layout: Layout) -> None:
        needed = needed_bytes(layout.parameters, layout.widest, len(self.batch.kinds))
        if needed > _TOLERATED_BYTES:
            raise ProblemError(refusal(self.settings.place(number).round, needed))

    def _undone(self, number: int) -> set[Split]:
        """The splits that are undone by the merge that makes this grammar."""
        before = self.states[number - 1]
        assert before.losses is not None
        splits = operations.newest_splits(before.digest.layout)
        return {splits[place] for place in self.settings.undone(before.losses)}

    def _resumed(self, snapshot: tuple[int, Refined]) -> Iterator[tuple[int, Refined]]:
        number, grammar = snapshot
        while True:
            yield number, grammar
            number += 1
            with threadpool_limits(1):
                grammar = self._moved(number, grammar)

    def _advance(self) -> None:
        number = len(self.states)
        before = self._latest_passes
        grammar = Refined.unsplit(self.skeleton) if before is None else self._moved(number, before.grammar, before)
        passes = Passes(self.batch, grammar)
        losses = operations.merge_losses(passes) if self.settings.move(number + 1) is Move.MERGE else None
        state = State(Digest.of(grammar), passes.tree_logs, losses, self.right_sides.counts(grammar))
        # Nothing below can be cancelled.
        self._history.append((number, grammar))
        if number % self.settings.round_length == 0:
            self._ends_of_rounds[number] = grammar
        self._latest_passes = passes
        self.states.append(state)
