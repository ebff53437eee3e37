"""The picture of one iteration on an HMM: the sentences, with a ring round each word whose γ is being counted."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from algorithms.hmm.em.em import HmmEm
from algorithms.hmm.em.expectations import Place
from algorithms.hmm.em.families import Pair
from algorithms.hmm.em.sample import ALL_SHOWN, MOST_WORDS, SAMPLED
from algorithms.hmm.em.tag_bars import MOST_OUTCOMES, TagBars, largest_pairs
from algorithms.hmm.em.training import HmmTraining
from algorithms.language import mark, tr
from algorithms.learning.scenes import Distribution, Outcome, PosteriorsScene, Ring, Sentences, Word
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import END, TO, shown
from algorithms.steps.tables import Label

_MOST_RINGS = 60


class Subject(NamedTuple):
    """What a step after the E-step is about."""

    em: HmmEm
    given: Label
    pair: Pair | None
    """The step of a total has none."""


class IterationPictures:
    """Of a large corpus, it shows the sentences that give most to the current count."""

    def __init__(
        self, training: HmmTraining, transitions: HmmEm, emissions: HmmEm, subject: Callable[[int], int | Subject]
    ) -> None:
        """`subject` says what a step is about. In the E-step, that is the number of a sentence."""
        self._training = training
        self._transitions = transitions
        self._emissions = emissions
        self._expectations = emissions.expectations
        self._subject = subject
        self._bars = TagBars(training)
        self._words = lru_cache(maxsize=2 * ALL_SHOWN)(self._words_of)
        self.panels = lru_cache(maxsize=2)(self._panels)

    def scene(self) -> PosteriorsScene:
        distributions = lru_cache(maxsize=1)(self._distributions)
        return PosteriorsScene(
            name="sentences", title=mark("Sentences"), distributions=distributions, panels=self.panels
        )

    def _panels(self, index: int) -> list[Sentences]:
        subject = self._subject(index)
        total = len(self._training.sentences)
        if isinstance(subject, int):
            page = total if total <= ALL_SHOWN else SAMPLED
            numbers = range(total)[subject - subject % page :][:page]
            return [Sentences(self._heading(numbers), [*map(self._words, numbers)], current=subject % page)]
        subscript, terms = self._largest_terms(subject)
        shown_numbers = self._training.sample.numbers
        if terms and total > ALL_SHOWN:
            shown_numbers = sorted(list(dict.fromkeys(term.sentence for term in terms))[:SAMPLED])
        rings = [self._ring(subscript, term, shown_numbers) for term in terms if term.sentence in shown_numbers]
        return [Sentences(self._heading(shown_numbers), [*map(self._words, shown_numbers)], rings)]

    def _heading(self, numbers: Sequence[int]) -> Caption:
        heading = Caption("{name}", name=tr("γ under the old model"))
        total = len(self._training.sentences)
        if len(numbers) == total:
            return heading
        return Caption.joined(heading, Caption(mark("({count} of {total} sentences)"), count=len(numbers), total=total))

    def _largest_terms(self, subject: Subject) -> tuple[Label, list[Place]]:
        """The subscript of the γ that a count adds up, and the places at which they are largest."""
        if subject.pair is None:
            return (), []
        given, outcome = subject.pair
        if subject.em.family.is_emission:
            subscript = given
            places = self._expectations.places_of_word(given[0], outcome)
        else:
            subscript = (*given, TO, outcome)
            places = self._expectations.places_of_edge(given, outcome)
        assert places.scores is not None
        largest = np.argsort(-places.scores, kind="stable")[:_MOST_RINGS].tolist()
        terms = [places.items[number] for number in largest]
        return subscript, [term for term in terms if term.position <= MOST_WORDS]

    def _ring(self, subscript: Label, term: Place, numbers: Sequence[int]) -> Ring:
        """The edge into the end of a sentence is marked at its last word."""
        word = term.position - 2 if term.word == END else term.position - 1
        return Ring(numbers.index(term.sentence), word, self._expectations.gamma(subscript, term), shown(*subscript))

    def _words_of(self, sentence: int) -> list[Word]:
        corpus = self._training.corpus

        def gamma(position: int, text: str, tag: str, value: float) -> Ref:
            return self._expectations.gamma((tag,), Place(sentence, position, text, value))

        words = []
        for position, text in enumerate(corpus.sentences[sentence][:MOST_WORDS], 1):
            token = corpus.starts[sentence] + position - 1
            allowed = self._bars.allowed[:, corpus.words[token]]
            tags = self._bars.parts(self._expectations.tag_gammas[token], allowed, partial(gamma, position, text))
            words.append(Word(text, tags, is_ambiguous=len(tags) > 1))
        return words

    def _distributions(self, index: int, chosen: str) -> list[Distribution]:
        """The counts and the new probabilities of the current tag. They fill in at their steps."""
        subject = self._subject(index)
        if isinstance(subject, int):
            return self._old_model(chosen)
        em, given, _ = subject
        pairs = self._pairs_around(subject)
        colour = self._bars.colours.get(given[-1])
        count_title = tr("Expected counts f({given}, …)", given=shown(*given))
        counts = [Outcome(shown(pair.outcome), em.count(pair)) for pair in pairs]
        shares = [Outcome(shown(pair.outcome), em.probability(pair), em.old_probability(pair)) for pair in pairs]
        return [
            Distribution(count_title, colour, [*counts, Outcome(tr("in all"), em.total(given))]),
            Distribution(_title_of(em, given), colour, shares, tr("the old model")),
        ]

    def _pairs_around(self, subject: Subject) -> Sequence[Pair]:
        """The pairs of the step's given, in the order of their steps. Of many, a page with the current one."""
        pairs = subject.em.events(subject.given)
        if subject.pair is None and len(pairs) > MOST_OUTCOMES:
            family = subject.em.family
            return largest_pairs(family, subject.given, family.row(self._expectations.counts, subject.given))
        place = pairs.index(subject.pair) if subject.pair else 0
        first = place - place % MOST_OUTCOMES
        return [pairs[number] for number in range(len(pairs))[first : first + MOST_OUTCOMES]]

    def _old_probabilities(self, em: HmmEm, given: Label) -> Distribution:
        """The likeliest outcomes of a given under the old model."""
        pairs = largest_pairs(em.family, given, em.family.row(self._expectations.parameters, given))
        outcomes = [Outcome(shown(pair.outcome), em.old_probability(pair)) for pair in pairs]
        title = tr("{title} (old)", title=_title_of(em, given))
        return Distribution(title, self._bars.colours.get(given[-1]), outcomes)

    def _old_model(self, chosen: str) -> list[Distribution]:
        """What the chosen tag emits, and what follows it."""
        tags = self._emissions.family.rows
        tag = (chosen,) if (chosen,) in tags else next(iter(tags))
        return [
            self._old_probabilities(em, tag) for em in (self._emissions, self._transitions) if tag in em.family.rows
        ]


def _title_of(em: HmmEm, given: Label) -> str:
    if em.family.is_emission:
        return tr("What {tag} emits", tag=shown(*given))
    return tr("What follows {tag}", tag=shown(*given))
