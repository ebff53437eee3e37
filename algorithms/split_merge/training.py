"""Rounds of split, EM, merge and smoothing, and what is kept of each grammar on the way."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np
from threadpoolctl import threadpool_limits

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.history import History
from algorithms.language import tr
from algorithms.pcfg.estimate import TreebankGrammar
from algorithms.problems.messages import ProblemError
from algorithms.split_merge.engine import operations
from algorithms.split_merge.engine.grammar import Layout, Refined, Skeleton
from algorithms.split_merge.engine.operations import Noise, Smoothing, Split
from algorithms.split_merge.engine.passes import Batch, Passes

MAX_BYTES, MAX_ITERATIONS = 4 * 2**30, 10_000
_SNAPSHOTS, _WORKING_GRAMMARS, _WORKING_TABLES = 12, 6, 7
_SMALL, _ALL_LISTED, _FEW_LISTED = 5000, 40, 3


class Move(Enum):
    """What makes a grammar from the one before."""

    START, SPLIT, EM, MERGE, SMOOTH = range(5)


@dataclass(frozen=True)
class Settings:
    iterations: int
    noise: float
    merge: float
    """The share of the newest splits that is undone."""
    smoothing: Smoothing
    seed: int

    @cached_property
    def moves(self) -> list[Move]:
        """Of one round."""
        return [Move.SPLIT, *[Move.EM] * self.iterations, Move.MERGE, Move.SMOOTH]

    def place(self, number: int) -> tuple[int, int, Move]:
        """Of a grammar: its round, how many moves of that came before, and its own move."""
        before, offset = divmod(number - 1, self.iterations + 3)
        return before + 1, offset, self.moves[offset] if number else Move.START

    def end_of(self, round_: int) -> int:
        return round_ * (self.iterations + 3)

    def jitter(self, number: int) -> Noise:
        return operations.noise(self.noise, self.seed, self.place(number)[0])

    def undone(self, losses: Floats) -> Ints:
        """The cheapest splits."""
        return np.argsort(losses, kind="stable")[: int(len(losses) * self.merge + 1e-9)]


@dataclass(frozen=True, eq=False)
class Digest:
    """As much of a grammar as its pictures need."""

    layout: Layout
    totals: Sequence[Floats]
    columns: Sequence[Ints]
    """Of each category: [subsymbol, its likeliest rules]."""
    probabilities: Sequence[Floats]

    @classmethod
    def of(cls, grammar: Refined) -> "Digest":
        most, columns = _ALL_LISTED if grammar.layout.parameters <= _SMALL else _FEW_LISTED, []
        for matrix in grammar.matrices:
            few = np.argpartition(-matrix, min(most, matrix.shape[1]) - 1)[:, :most]
            order = np.lexsort((few, -np.take_along_axis(matrix, few, 1).round(12)))
            columns.append(np.take_along_axis(few, order, 1))
        values = [np.take_along_axis(each, own, 1) for each, own in zip(grammar.matrices, columns, strict=True)]
        return cls(grammar.layout, grammar.totals, columns, values)


@dataclass(frozen=True, eq=False)
class State:
    digest: Digest
    tree_logs: Floats
    losses: Floats | None
    """If a merge comes next: of the newest splits."""

    @cached_property
    def log_likelihood(self) -> float:
        return float(self.tree_logs.sum())


def needed_bytes(parameters: float, widest: float, nodes: int) -> float:
    return 8 * (parameters * (_SNAPSHOTS / 2 + _WORKING_GRAMMARS) + nodes * widest * _WORKING_TABLES)


def refusal(rounds: int, needed: float) -> str:
    return tr(
        "{rounds} rounds would need about {needed} GB, which is past the limit of {limit} GB. "
        "Use fewer rounds, or merge more.",
        rounds=rounds,
        needed=number_text(needed / 2**30, ",.0f") if needed < 2**60 else f"{needed / 2**30:.0e}".replace("e+", "·10^"),
        limit=MAX_BYTES // 2**30,
    )


def expected_bytes(skeleton: Skeleton, rounds: int, merge: float) -> float:
    """The categories with most rules tend to keep their splits, so a rule's symbols grow faster than the mean."""
    size = 2 * (2 - merge**2) ** (rounds - 1) if rounds else 1
    binary = int(np.count_nonzero(skeleton.seconds != skeleton.nothing))
    parameters = binary * size**3 + (len(skeleton.rules) - binary) * size**2 + sum(map(len, skeleton.words)) * size
    return needed_bytes(parameters, 2.0**rounds if merge < 1 else 2, sum(skeleton.counts.values()))


class Training:
    """It only grows, so that more rounds go on from where fewer ended, and a reader can take any length of it."""

    def __init__(self, coarse: TreebankGrammar, skeleton: Skeleton, settings: Settings) -> None:
        self.coarse, self.skeleton, self.settings = coarse, skeleton, settings
        self.trees = coarse.treebank.trees
        self.batch = Batch(skeleton, self.trees)
        self.states: list[State] = []
        self._history: History[tuple[int, Refined]] = History(self._resumed, _SNAPSHOTS)
        self._ends: dict[int, Refined] = {}
        self._passes: Passes | None = None
        self._lock = threading.Lock()

    def grammar(self, number: int) -> Refined:
        """It may have to be computed again."""
        if self.settings.place(number)[2] is Move.SPLIT:
            return self._made(number, self._ends[number - 1])
        return self._ends.get(number) or self._history[number][1]

    def undone(self, number: int) -> set[Split]:
        """By the merge that made this grammar."""
        before = self.states[number - 1]
        assert before.losses is not None
        splits = operations.newest_splits(before.digest.layout)
        return {splits[place] for place in self.settings.undone(before.losses)}

    def _made(self, number: int, grammar: Refined, passes: Passes | None = None) -> Refined:
        """From the grammar before."""
        round_, _, move = self.settings.place(number)
        if move is Move.SPLIT:
            fine = operations.halved(grammar.layout)
            if (needed := needed_bytes(fine.parameters, fine.widest, len(self.batch.kinds))) > 1.5 * MAX_BYTES:
                raise ProblemError(refusal(round_, needed))
            return operations.split(grammar, self.settings.jitter(number))
        if move is Move.MERGE:
            return operations.merge(grammar, self.undone(number))
        if move is Move.SMOOTH:
            return operations.smooth(grammar, self.settings.smoothing)
        if not self.settings.noise:
            return grammar  # It is a fixed point of EM, but an unstable one: rounding errors would stand in for noise.
        return Refined.of_counts(grammar.layout, (passes or Passes(self.batch, grammar)).counts(), grammar.matrices)

    def _resumed(self, state: tuple[int, Refined]) -> Iterator[tuple[int, Refined]]:
        number, grammar = state
        while True:
            yield number, grammar
            with threadpool_limits(1):
                grammar = self._made(number := number + 1, grammar)

    def _advance(self) -> None:
        number, before = len(self.states), self._passes
        grammar = self._made(number, before.grammar, before) if before else Refined.unsplit(self.skeleton)
        passes, (round_, _, _) = Passes(self.batch, grammar), self.settings.place(number)
        losses = operations.merge_losses(passes) if self.settings.place(number + 1)[2] is Move.MERGE else None
        state = State(Digest.of(grammar), passes.tree_logs, losses)
        # Nothing below can be cancelled.
        self._history.append((number, grammar))
        self._ends |= {number: grammar} if number == self.settings.end_of(round_) else {}
        self._passes = passes
        self.states.append(state)

    def run(self, rounds: int) -> Iterator[int]:
        """Yields the number of each grammar once it is there."""
        # The matrices are small: more threads would only wait for each other.
        with threadpool_limits(1):
            for number in range(self.settings.end_of(rounds) + 1):
                with self._lock:  # Work that was cancelled a moment ago may still be at it.
                    if number == len(self.states):
                        self._advance()
                yield number
