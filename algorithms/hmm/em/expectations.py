"""The γ of a whole corpus under one model, which are the terms of the expected counts."""

from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints, logs
from algorithms.engines.lattice.expectation import Posteriors
from algorithms.hmm.em.families import Family
from algorithms.hmm.em.parameters import Parameters
from algorithms.hmm.em.training import HmmTraining, counts_of
from algorithms.hmm.symbols import BEST_TAG, GAMMA
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from algorithms.steps.formulas import Values, Variable
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, Quantity, Symbol, shown
from algorithms.steps.tables import Label

CHOSEN = Symbol("chosen", "γ", probability=False)
"""The γ of Viterbi-EM, which is 1 on the best path and 0 elsewhere."""
_ANY_SENTENCE: Any = Variable("W")
_ANY_POSITION: Any = Variable("i")


class Place(NamedTuple):
    """A position in a sentence, with the γ that some tag or edge has there."""

    sentence: int
    position: int
    """The first word is at position 1, and the end of the sentence comes after the last."""
    word: str
    gamma: float


def gamma_ref(name: Quantity, gamma: float) -> Ref:
    """A γ with its value. That of Viterbi-EM is a whole number."""
    return Ref.exactly(name, int(gamma)) if name.symbol == CHOSEN else Ref(name, Decimal(gamma))


def name_in_trellis(gamma: Quantity) -> Quantity:
    """What the run of a single sentence calls a γ of the corpus."""
    position = gamma.arguments[0]
    return BEST_TAG(index=[str(position)]) if gamma.symbol == CHOSEN else GAMMA(position, index=gamma.index)


class Expectations:
    """The E-step of one iteration. It is done again when it is first needed, since the training keeps no γ."""

    def __init__(self, training: HmmTraining, model: int, transitions: Family, emissions: Family) -> None:
        self._training = training
        self._corpus = training.corpus
        self._model = model
        self._transitions = transitions
        self._emissions = emissions
        self._edge_gammas = lru_cache(maxsize=2)(self._gammas_of_edges_from)

    @cached_property
    def parameters(self) -> Parameters:
        return self._training.history[self._model].parameters

    @cached_property
    def _posteriors(self) -> Posteriors:
        return self._training.e_step(self._training.shape, self.parameters, self._corpus, detail=True)

    @cached_property
    def counts(self) -> Parameters:
        return counts_of(self._training.shape, self._posteriors)

    @property
    def tag_gammas(self) -> Floats:
        """γ: [token, tag]. The last column belongs to no tag."""
        assert self._posteriors.tags is not None
        return self._posteriors.tags

    def _gammas_of_edges_from(self, context: Label) -> Floats:
        row = self._transitions.rows[context]
        edges = self._training.e_step(self._training.shape, self.parameters, self._corpus, context=row).edges
        assert edges is not None
        return edges

    def gamma(self, subscript: Label, place: Place) -> Ref:
        """γ of a tag or of an edge, at a place."""
        symbol = CHOSEN if self._training.hard else GAMMA
        sentence = self._training.examples.name(place.sentence)
        return gamma_ref(symbol(place.position, sentence, index=subscript, key=place.sentence), place.gamma)

    def places_of_word(self, tag: str, word: str, last_sentence: int | None = None) -> Values[Place]:
        """Where a word may have a tag: in the whole corpus, or up to a sentence."""
        end = None if last_sentence is None else self._corpus.span(last_sentence).stop
        tokens = np.flatnonzero(self._corpus.words[:end] == self._emissions.columns[word])
        return self._places(tokens, self.tag_gammas[tokens, self._training.shape.tag_numbers[tag]])

    def places_of_edge(self, context: Label, tag: str) -> Values[Place]:
        """Where a tag may follow a context."""
        gammas = self._edge_gammas(context)[:, self._transitions.columns[tag]]
        return self._places(np.arange(len(gammas)), gammas)

    def _places(self, tokens: Ints, gammas: Floats) -> Values[Place]:
        is_possible = gammas > 0
        tokens = tokens[is_possible]
        gammas = gammas[is_possible]
        return Values(
            Lazy(len(tokens), lambda number: self._place(int(tokens[number]), float(gammas[number]))),
            general=Place(_ANY_SENTENCE, _ANY_POSITION, word="", gamma=0.0),
            label=lambda place: str(place.position),
            heading=self._heading,
            scores=logs(gammas),
        )

    def _place(self, token: int, gamma: float) -> Place:
        """The tokens are numbered through the corpus, and the ends of the sentences after all of them."""
        corpus = self._corpus
        if token >= len(corpus.words):
            sentence = token - len(corpus.words)
            return Place(sentence, int(corpus.lengths[sentence]) + 1, END, gamma)
        sentence = int(np.searchsorted(corpus.starts, token, side="right")) - 1
        position = token - int(corpus.starts[sentence]) + 1
        return Place(sentence, position, corpus.vocabulary[corpus.words[token]], gamma)

    def _heading(self, place: Place) -> str:
        sentence = self._training.examples.name(place.sentence)
        return tr("{sentence}, word {i}: {word}", sentence=sentence, i=place.position, word=shown(place.word))
