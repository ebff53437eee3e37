"""The pictures of what an HMM has learnt: the γ of the words of some sentences, and what each tag emits."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.hmm.em.expectations import CHOSEN, gamma_ref
from algorithms.hmm.em.families import Family, Pair
from algorithms.hmm.em.sample import Sample
from algorithms.hmm.em.tag_bars import TagBars, gammas_in_sample, largest_pairs, most_alike
from algorithms.hmm.em.training import HmmTraining
from algorithms.hmm.symbols import GAMMA
from algorithms.language import mark, tr
from algorithms.learning.learner import Comparison, Plateau, PosteriorKey, TrainingHistory
from algorithms.learning.scenes import (
    Distribution,
    Emissions,
    EmissionsScene,
    Outcome,
    Part,
    PosteriorsScene,
    Sentences,
    Word,
)
from algorithms.learning.scoring import ACCURACY
from algorithms.scenes.plots import PlotScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Scene

_REMEMBERED_MODELS = 32
_MOST_STATES = 50
_MOST_WORDS_OF_A_STATE = 12


class LearntPictures:
    """The pictures of the training that is played, and of those that it is compared with."""

    def __init__(self, comparison: Comparison, training: HmmTraining, families: Sequence[Family]) -> None:
        self._comparison = comparison
        self._played = comparison.played
        self._training = training
        _, self._emissions = families
        self._tags = lru_cache(maxsize=_REMEMBERED_MODELS)(self._tags_in_sample)
        self._states = lru_cache(maxsize=None)(self._matched_states)
        self._likeliest_words = lru_cache(maxsize=None)(self._likeliest_words_at_last)

    def scenes(self, curves: PlotScene) -> list[Scene]:
        """Restarts that end at different heights are compared by what their states emit, so that comes first."""
        panels = lru_cache(maxsize=2)(partial(self._sentence_panels, is_gold=self._has_other_gold))
        sentences = PosteriorsScene(
            name="sentences",
            title=mark("Sentences"),
            curves=curves,
            distributions=lru_cache(maxsize=1)(self._what_a_tag_emits),
            featured=self._featured,
            prepare=panels,
            panels=panels,
        )
        scenes: list[Scene] = [sentences]
        if self._has_other_gold:
            text = lru_cache(maxsize=1)(partial(self._sentence_panels, is_gold=False))
            scenes.append(replace(sentences, name="text", title=mark("Training text"), prepare=text, panels=text))
        emission_panels = lru_cache(maxsize=1)(self._emission_panels)
        emissions = EmissionsScene(
            name="emissions", title=mark("Emissions"), curves=curves, featured=self._featured, panels=emission_panels
        )
        return [emissions, *scenes] if len(self._comparison.plateaus) > 1 else [*scenes, emissions]

    @cached_property
    def _bars(self) -> TagBars:
        return TagBars(self._training)

    @cached_property
    def _has_other_gold(self) -> bool:
        """Whether the model is scored on other sentences than those that it learns from."""
        gold = self._training.gold
        if gold is None:
            return False
        return list(map(tuple, gold.test.words.sentences)) != list(map(tuple, self._training.sentences))

    def _sample(self, is_gold: bool) -> Sample:
        return self._training.gold.sample if self._training.gold and is_gold else self._training.sample

    def _sentence_panels(self, step: int, is_gold: bool) -> list[Sentences]:
        panels = []
        for history in (self._played, *self._comparison.rivals):
            model = self._comparison.model_of(history, step)
            places = range(len(self._sample(is_gold).numbers))
            sentences = [self._words(history, model, is_gold, place) for place in places]
            panels.append(Sentences(self._heading(history, model, step, is_gold), sentences))
        return panels

    def _is_scored(self, is_gold: bool) -> bool:
        return self._training.gold is not None and is_gold == self._has_other_gold

    def _heading(self, history: TrainingHistory, model: int, step: int, is_gold: bool) -> Caption:
        sample = self._sample(is_gold)
        name = tr("The tagged sentences") if is_gold else tr("The training text")
        if self._comparison.rivals:
            name = history.label
        parts = [_named(name, model, step)]
        if len(sample.numbers) < len(sample.whole.sentences):
            template = mark("({count} of {total} sentences)")
            parts.append(Caption(template, count=len(sample.numbers), total=len(sample.whole.sentences)))
        if self._is_scored(is_gold):
            label = self._comparison.label_of(history)
            accuracy = Ref(ACCURACY(model, index=[label] if label else []), Decimal(history.accuracy[model]))
            parts.append(Caption(mark("· accuracy {share}"), share=accuracy))
        return Caption.joined(*parts)

    def _tags_in_sample(self, history: TrainingHistory, model: int, is_gold: bool) -> dict[int, list[Part]]:
        """The parts of the bar of each token that is shown."""
        training = _training_of(history)
        sample = self._sample(is_gold)
        allowed = training.gold.allowed if training.gold and is_gold else self._bars.allowed
        gammas = gammas_in_sample(training, model, sample)
        tags = {}
        for place, sentence in enumerate(sample.numbers):
            key = PosteriorKey(self._comparison.label_of(history), model, sentence, is_gold)
            for position, token in enumerate(sample.shown_tokens(place), 1):
                candidates = allowed[:, sample.columns[sample.corpus.words[token]]]
                tags[token] = self._bars.parts(gammas[token], candidates, partial(_gamma, training, key, position))
        return tags

    def _words(self, history: TrainingHistory, model: int, is_gold: bool, place: int) -> list[Word]:
        sample = self._sample(is_gold)
        tags = self._tags(history, model, is_gold)
        earlier = self._tags(history, model - 1, is_gold) if model - 1 in history.kept else {}
        words = []
        for token in sample.shown_tokens(place):
            is_ambiguous = len(tags[token]) > 1
            before = earlier.get(token, []) if is_ambiguous else []
            gold = _missed_tag(_training_of(history), model, token) if self._is_scored(is_gold) else ""
            words.append(Word(sample.word(token), tags[token], is_ambiguous, before, gold))
        return words

    @cached_property
    def _most_changed_tag(self) -> str:
        """The tag whose γ in the sample differ most between the first model and the last."""
        sample = self._sample(self._has_other_gold)
        first = gammas_in_sample(self._training, 0, sample)
        last = gammas_in_sample(self._training, self._played.updates, sample)
        gains = np.maximum(last - first, 0).sum(axis=0).round(9)
        (tag,) = max(self._emissions.givens, key=lambda given: gains[self._emissions.rows[given]])
        return tag

    @cached_property
    def _most_raised_emission(self) -> Pair:
        """The word of that tag which gains most. One that can have other tags is preferred, since its γ are not 1."""
        given = (self._most_changed_tag,)
        first = self._emissions.row(self._played.kept[0].parameters, given)
        last = self._emissions.row(self._played.kept[self._played.updates].parameters, given)
        is_ambiguous = self._bars.allowed.sum(axis=0) > 1
        (pair,) = largest_pairs(self._emissions, given, last - first + is_ambiguous, most=1)
        return pair

    def _featured(self, step: int) -> list[Quantity]:
        pair = self._most_raised_emission
        return [self._emissions.probability_name(pair, step), self._emissions.count_name(pair, step)]

    def _likeliest_words_at_last(self, history: TrainingHistory, tag: str, most: int) -> list[Pair]:
        """The words of a tag in an order that stays the same at all steps."""
        last = history.kept[history.updates].parameters
        return largest_pairs(self._emissions, (tag,), self._emissions.row(last, (tag,)), most)

    def _emission(self, history: TrainingHistory, model: int, pair: Pair) -> Ref:
        training = history.learner.training
        name = self._emissions.probability_name(pair, model)
        label = self._comparison.label_of(history)
        if label:
            name = replace(name, index=(*name.index, label))
        exact = training.start.exact.get(self._emissions.probability_name(pair)) if model == 0 else None
        return Ref(name, Decimal(self._emissions.value(training.history[model].parameters, pair)), exact)

    def _what_a_tag_emits(self, step: int, chosen: str) -> list[Distribution]:
        tag = chosen if (chosen,) in self._emissions.rows else self._most_changed_tag
        return [self._emitted(history, step, tag) for history in (self._played, *self._comparison.rivals)]

    def _emitted(self, history: TrainingHistory, step: int, tag: str) -> Distribution:
        model = self._comparison.model_of(history, step)
        outcomes = []
        for pair in self._likeliest_words(self._played, tag, _MOST_WORDS_OF_A_STATE):
            start = self._emission(history, 0, pair) if step else None
            outcomes.append(Outcome(pair.outcome, self._emission(history, model, pair), start))
        title = tr("What {tag} emits", tag=tag)
        if self._comparison.rivals:
            title = tr("{training}: {tag} emits", training=history.label, tag=tag)
        return Distribution(title, self._bars.colours.get(tag), outcomes, tr("at the start"))

    def _emission_panels(self, step: int) -> list[Emissions]:
        rivals = [Plateau(history, 1) for history in self._comparison.rivals]
        return [self._emission_panel(plateau, step) for plateau in (*self._comparison.plateaus, *rivals)]

    def _matched_states(self, history: TrainingHistory) -> list[tuple[str, str]]:
        """Each state with the one of the played training that ends up most like it. Their names mean nothing."""
        givens = self._emissions.givens[:_MOST_STATES]
        tags = [tag for (tag,) in givens]
        if history not in self._comparison.restarts:
            return list(zip(tags, tags, strict=True))
        rows = [self._emissions.rows[given] for given in givens]
        played = self._played.kept[self._played.updates].parameters.emissions[rows]
        other = history.kept[history.updates].parameters.emissions[rows]
        return [(tags[match], tag) for match, tag in zip(most_alike(played, other), tags, strict=True)]

    def _emission_panel(self, plateau: Plateau, step: int) -> Emissions:
        history = plateau.history
        model = self._comparison.model_of(history, step)
        states = []
        for tag, counterpart in self._states(history):
            colour = self._bars.colours.get(counterpart)
            pairs = self._likeliest_words(history, tag, _MOST_WORDS_OF_A_STATE)
            states.append((tag, [Part(pair.outcome, colour, self._emission(history, model, pair)) for pair in pairs]))
        heading = _named(history.label, model, step)
        if self._comparison.restarts and history not in self._comparison.rivals:
            template = mark("· starts that end at this height: {count} of {total}")
            size = Caption(template, count=plateau.size, total=len(self._comparison.restarts) + 1)
            heading = Caption.joined(heading, size)
        return Emissions(heading, states)


def _training_of(history: TrainingHistory) -> HmmTraining:
    training = history.learner.training
    assert isinstance(training, HmmTraining)
    return training


def _named(name: str, model: int, step: int) -> Caption:
    """The name of a panel. It says which model it shows, if that is not the model of the step."""
    if model == step:
        return Caption("{name}", name=name)
    return Caption(mark("{name} after iteration {number}"), name=name, number=model)


def _gamma(training: HmmTraining, key: PosteriorKey, position: int, tag: str, gamma: float) -> Ref:
    symbol = CHOSEN if training.hard else GAMMA
    sentence = training.examples.name(key.sentence)
    return gamma_ref(symbol(position, sentence, index=[tag], given=key.condition, key=key), gamma)


def _missed_tag(training: HmmTraining, model: int, token: int) -> str:
    """The gold tag of a token of the sample, if the model's best path has another."""
    gold = training.gold
    if gold is None or not training.mistakes[model][token]:
        return ""
    label: str = gold.test.labels[gold.test.gold[gold.sample.tokens[token]]]
    return label
