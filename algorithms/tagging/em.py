"""Expectation-maximisation for an HMM: the E-step, the M-step, and the loop that knows when to stop."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from algorithms.steps.history import History
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Sentence
from algorithms.steps.values import Floats, logs
from algorithms.tagging.batches import Corpus
from algorithms.tagging.decoding import Decoder
from algorithms.tagging.expectation import Posteriors, forward_backward
from algorithms.tagging.forward_backward import ForwardBackwardRun
from algorithms.tagging.gold import Gold
from algorithms.tagging.parameters import Parameters, Shape
from algorithms.tagging.trellis import MAXIMUM, Trellis

NEGLIGIBLE = 1e-100
"""A smaller expected count is taken as 0. EM shrinks what it rejects without end, and arithmetic on the smallest
floats is many times slower."""
_SNAPSHOTS, _SNAPSHOT_CELLS = 64, 1 << 25
ITERATIONS, TOLERANCE, DEV, CANCELLED = "iterations", "tolerance", "dev", "cancelled"


def e_step(
    shape: Shape, parameters: Parameters, corpus: Corpus, detail: bool = False, context: int | None = None
) -> Posteriors:
    """Expected counts. With `detail` also the γ of every token, and with a `context` the γ of its edges."""
    transitions = parameters.transitions
    if not shape.has_end:
        transitions = np.hstack([transitions, np.ones((len(transitions), 1))])
    emissions = np.zeros((len(shape.words), len(shape.tags) + 1))
    emissions[:, :-1] = parameters.emissions.T
    weights = np.ones(len(corpus.sentences))
    while True:
        found = Posteriors.empty(corpus, transitions.shape, emissions.shape, detail, context)
        if not len(short := forward_backward(corpus, transitions, emissions, found, weights, context)):
            break
        weights[short] = 0
    if not weights.all():
        model = shape.model(parameters)
        for sentence in np.flatnonzero(weights == 0).tolist():
            run = ForwardBackwardRun(Trellis(model, corpus.sentences[sentence], MAXIMUM))
            _add_in_logs(run, corpus, sentence, found, context)
    return found


def _add_in_logs(
    run: ForwardBackwardRun, corpus: Corpus, sentence: int, found: Posteriors, context: int | None
) -> None:
    """The counts of a sentence that is impossible, or whose paths lie too far apart for scaled floats."""
    found.sentence_logs[sentence], lattice = run.log_total, run.trellis.lattice
    labels = found.emissions.shape[1]
    for i in range(1, lattice.last + 1) if run.trellis.death is None else ():
        window = [np.minimum(tags, labels - 1) for tags in lattice.window(i, lattice.order + 1)]
        edges: Floats = np.zeros((labels,) * len(window))
        edges[np.ix_(*window)] = np.exp(run.edge_gamma(i)).reshape([len(tags) for tags in window])
        edges, is_word = edges.T.reshape(-1, labels), i <= run.trellis.n
        token = corpus.starts[sentence] + i - 1 if is_word else len(corpus.words) + sentence
        found.transitions += edges
        if found.edges is not None:
            found.edges[token] = edges[context]
        if is_word:
            found.emissions[corpus.words[token]] += edges.sum(axis=0)
            if found.tags is not None:
                found.tags[token] = edges.sum(axis=0)


def viterbi_e_step(
    shape: Shape, parameters: Parameters, corpus: Corpus, detail: bool = False, context: int | None = None
) -> Posteriors:
    """Counts from each sentence's best path alone: every γ is 1 or 0. The likelihood is still that of all paths."""
    soft, labels = e_step(shape, parameters, corpus), len(shape.tags) + 1
    tags = Decoder(shape.log_transitions(parameters.transitions), shape.has_end).decode(
        corpus, logs(parameters.emissions.T)
    )
    # Every token, and then every sentence's end, with the tags before it.
    tokens = np.arange(len(tags))
    places = np.concatenate([tokens, corpus.starts + corpus.lengths])
    starts = np.concatenate([np.repeat(corpus.starts, corpus.lengths), corpus.starts])
    earlier = (
        np.where(places - back >= starts, tags[np.maximum(places - back, 0)], labels - 1)
        for back in range(1, shape.order + 1)
    )
    contexts = np.sum([tag * labels**digit for digit, tag in enumerate(earlier)], axis=0)
    outcomes = np.concatenate([tags, np.full(len(corpus.sentences), labels - 1)])
    found = Posteriors.empty(corpus, soft.transitions.shape, soft.emissions.shape, detail, context)
    found.sentence_logs = soft.sentence_logs
    np.add.at(found.transitions, (contexts, outcomes), 1)
    np.add.at(found.emissions, (corpus.words, tags), 1)
    if found.tags is not None:
        found.tags[tokens, tags] = 1
    if found.edges is not None:
        found.edges[np.arange(len(places)), outcomes] = contexts == context
    return found


def counts_of(shape: Shape, found: Posteriors) -> Parameters:
    arrays = found.transitions[:, : len(shape.outcomes)], found.emissions[:, :-1].T
    return Parameters(*(array * (array >= NEGLIGIBLE) for array in arrays))


def m_step(counts: Floats, old: Floats) -> Floats:
    """Relative frequencies. A row that got no counts keeps its old distribution.

    >>> m_step(np.array([[1.0, 3.0], [0.0, 0.0]]), old=np.full((2, 2), 0.5))
    array([[0.25, 0.75],
           [0.5 , 0.5 ]])
    """
    totals = counts.sum(axis=1)
    new: Floats = counts / np.where(totals > 0, totals, 1)[:, None]
    new[totals == 0] = old[totals == 0]
    return new


@dataclass(frozen=True, eq=False)
class Iterate:
    """The model after some number of updates."""

    parameters: Parameters
    totals: tuple[Floats, ...]
    """The row sums of the counts that it was made from, so that f = p · total; none for the start."""
    sentence_logs: Floats


@dataclass(frozen=True)
class Start:
    parameters: Parameters
    label: str
    """For a legend."""
    description: Sentence
    exact: Mapping[Quantity, Fraction] = field(default_factory=dict)
    seed: int | None = None


@dataclass(frozen=True)
class Rules:
    iterations: int
    tolerance: float | None = None
    early_stopping: bool = False


class Training:
    """One course of EM from one start. Its lists only grow, so a reader can take any length of them."""

    def __init__(self, shape: Shape, corpus: Corpus, start: Start, hard: bool, gold: Gold | None) -> None:
        self.shape, self.corpus, self.start, self.hard, self.gold = shape, corpus, start, hard, gold
        self.expect = viterbi_e_step if hard else e_step
        most = max(4, min(_SNAPSHOTS, _SNAPSHOT_CELLS // shape.size()))
        self.history: History[Iterate] = History(lambda state: self._from(state.parameters, state.totals), most)
        self.log_likelihood: list[float] = []
        self.accuracy: list[float] = []
        self.stopped: str | None = None

    def _from(self, parameters: Parameters, totals: tuple[Floats, ...]) -> Iterator[Iterate]:
        while True:
            found = self.expect(self.shape, parameters, self.corpus)
            yield Iterate(parameters, totals, found.sentence_logs)
            counts = counts_of(self.shape, found)
            parameters, totals = (
                Parameters(*map(m_step, counts, parameters)),
                tuple(each.sum(axis=1) for each in counts),
            )

    def run(self, rules: Rules) -> Iterator[int]:
        """Train, and yield the number of updates after each; first 0."""
        for done, state in enumerate(self._from(self.start.parameters, ())):
            if self.gold:
                self.accuracy.append(self.gold.evaluation(lambda: state.parameters).accuracy)  # noqa: B023
            self.history.append(state)
            self.log_likelihood.append(float(state.sentence_logs.sum()))
            self.stopped = self._reason_to_stop(rules, done)
            yield done
            if self.stopped:
                return

    def _reason_to_stop(self, rules: Rules, done: int) -> str | None:
        if done and rules.early_stopping and self.accuracy[-1] < self.accuracy[-2]:
            return DEV
        if (
            done
            and rules.tolerance is not None
            and abs(self.log_likelihood[-1] - self.log_likelihood[-2]) <= rules.tolerance
        ):
            return TOLERANCE
        return ITERATIONS if done >= rules.iterations else None
