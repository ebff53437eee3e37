"""An HMM as the two arrays that EM works on, and the ways to start one."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, logs
from algorithms.hmm.models.model import EMISSION, TRANSITION, Hmm, contexts_of
from algorithms.problems.readers.corpora.lexicon import Lexicon
from algorithms.steps.quantities import END, START, Quantity
from algorithms.steps.runs import Run
from algorithms.steps.tables import Label

NUDGE = 0.02
"""The share by which a probability is changed to break a symmetry."""
_MOST_EXACT = 5000
"""A uniform start with more parameters than this is not worked out in fractions."""
_MOST_TWINS = 20
"""Of the tags that have the same emissions, so many are tried as twins."""


class Parameters(NamedTuple):
    """Plain probabilities, or counts in the same layout; in both arrays a row is a distribution.

    A context is a number whose digits are its tags, oldest first, with the start tag after the model's own.
    """

    transitions: Floats
    """[context, tag or end]; a model with no end symbol has no column for it."""
    emissions: Floats
    """[tag, word]"""


@dataclass(frozen=True, eq=False)
class Shape:
    """What stays the same while a model learns."""

    tags: Sequence[str]
    words: Sequence[str]
    order: int
    has_end: bool

    @cached_property
    def outcomes(self) -> list[str]:
        """What may follow a context."""
        return [*self.tags, END] if self.has_end else list(self.tags)

    @cached_property
    def tag_numbers(self) -> dict[str, int]:
        return {tag: number for number, tag in enumerate(self.tags)}

    @cached_property
    def contexts(self) -> dict[Label, int]:
        """The contexts that can occur, with their rows."""
        numbers = {tag: number for number, tag in enumerate([*self.tags, START])}
        return {
            context: sum(numbers[tag] * len(numbers) ** back for back, tag in enumerate(reversed(context)))
            for context in contexts_of(self.tags, self.order)
        }

    @property
    def _places(self) -> tuple[np.ndarray, ...]:
        """Where `Parameters.transitions` lie in a model's own array."""
        count = len(self.tags)
        tags_and_start = np.arange(count + 1)
        outcomes = np.array([*range(count), count + 1]) if self.has_end else np.arange(count)
        return np.ix_(*[tags_and_start] * self.order, outcomes)

    def parameters(self, model: Hmm) -> Parameters:
        transitions = np.exp(model.log_transitions[self._places]).reshape(-1, len(self.outcomes))
        return Parameters(transitions, np.exp(model.log_emissions).T)

    def log_transitions(self, transitions: Floats) -> Floats:
        """The transitions in the layout of a model's own array."""
        full = np.full((len(self.tags) + 2,) * (self.order + 1), -np.inf)
        full[self._places] = logs(transitions).reshape(*[len(self.tags) + 1] * self.order, -1)
        return full

    def model(
        self,
        parameters: Parameters,
        typed: Mapping[Quantity, Fraction] | None = None,
        stamp: Label = (),
        origin: Callable[[], Run] | None = None,
    ) -> Hmm:
        """The HMM that has these parameters. `Hmm` says what the other arguments are."""
        log_transitions = self.log_transitions(parameters.transitions)
        log_emissions = logs(parameters.emissions.T)
        return Hmm(self.tags, self.words, log_transitions, log_emissions, self.has_end, typed, stamp, origin)

    def uniform(self, lexicon: Lexicon) -> Parameters:
        """A start in which all transitions are equally likely, and so are all the words that a tag may have.

        A word that the lexicon lacks may have any tag.
        """
        transitions = np.zeros(((len(self.tags) + 1) ** self.order, len(self.outcomes)))
        transitions[list(self.contexts.values())] = 1
        allowed = np.zeros((len(self.words), len(self.tags)))
        for row, word in zip(allowed, self.words, strict=True):
            if word in lexicon:
                row[[self.tag_numbers[tag] for tag in lexicon[word]]] = 1
            else:
                row[:] = 1
        return Parameters(normalised(transitions), normalised(allowed.T))

    def exactly(self, uniform: Parameters) -> dict[Quantity, Fraction]:
        """The fractions of a small uniform model."""
        if sum(array.size for array in uniform) > _MOST_EXACT:
            return {}
        share = Fraction(1, len(self.outcomes))
        exact = {TRANSITION(tag, given=context): share for context in self.contexts for tag in self.outcomes}
        for tag, row in zip(self.tags, uniform.emissions, strict=True):
            words = np.flatnonzero(row).tolist()
            exact |= {EMISSION(self.words[word], given=[tag]): Fraction(1, len(words)) for word in words}
        return exact

    def twins(self, parameters: Parameters) -> tuple[str, str] | None:
        """Two tags that can be swapped without changing the model. EM gives both the same counts, for ever."""
        alike = defaultdict(list)
        for tag, row in enumerate(parameters.emissions):
            if row.any():
                alike[row.round(12).tobytes()].append(tag)
        transitions = self.log_transitions(parameters.transitions)
        for tags in alike.values():
            for first, second in combinations(tags[:_MOST_TWINS], 2):
                swap = np.arange(len(transitions))
                swap[[first, second]] = [second, first]
                swapped = transitions[np.ix_(*[swap] * transitions.ndim)]
                if np.allclose(transitions, swapped, rtol=0, atol=1e-11):
                    return self.tags[first], self.tags[second]
        return None

    def size(self) -> int:
        """The number of parameters."""
        return math.prod([len(self.tags) + 1] * (self.order + 1)) + len(self.tags) * len(self.words)


def normalised(rows: Floats) -> Floats:
    """Divide each row by its sum. A row of zeros stays as it is."""
    totals = rows.sum(axis=1, keepdims=True)
    shares: Floats = rows / np.where(totals > 0, totals, 1)
    return shares


def random_like(parameters: Parameters, seed: int) -> Parameters:
    """Random distributions that keep the zeros of these."""
    generator = np.random.default_rng(seed)

    def drawn(probabilities: Floats) -> Floats:
        weights = 1 - generator.random(probabilities.shape)
        return normalised(np.where(probabilities > 0, weights, 0))

    return Parameters(drawn(parameters.transitions), drawn(parameters.emissions))


def nudged(parameters: Parameters, tag: int) -> Parameters:
    """The same model, but that the words of one tag are in turn a little more and a little less likely.

    >>> nudged(Parameters(np.ones((1, 1)), np.full((2, 2), 0.5)), tag=0).emissions
    array([[0.51, 0.49],
           [0.5 , 0.5 ]])
    """
    emissions = parameters.emissions.copy()
    words = np.flatnonzero(emissions[tag])
    emissions[tag, words[::2]] *= 1 + NUDGE
    emissions[tag, words[1::2]] *= 1 - NUDGE
    emissions[tag] /= emissions[tag].sum()
    return Parameters(parameters.transitions, emissions)
