"""How tags are drawn in a training: their colours, their parts of a word's bar, and the outcomes of one of them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.hmm.em.families import Family, Pair
from algorithms.hmm.em.parameters import Parameters
from algorithms.hmm.em.sample import Sample
from algorithms.hmm.em.training import HmmTraining
from algorithms.hmm.evaluation.scoring import Mask
from algorithms.learning.scenes import COLOURS, Part
from algorithms.steps.expressions import Ref
from algorithms.steps.tables import Label

MOST_OUTCOMES = 8
_MOST_PARTS = 6


def gammas_in_sample(training: HmmTraining, model: int, sample: Sample) -> Floats:
    """γ: [token, tag]. The gold standard's sample is tagged by the model as it is scored."""
    parameters = training.history[model].parameters
    if training.gold and sample is training.gold.sample:
        parameters = training.gold.without_zeros(parameters)
    shape = replace(training.shape, words=sample.corpus.vocabulary)
    parameters = Parameters(parameters.transitions, parameters.emissions[:, sample.columns])
    gammas = training.e_step(shape, parameters, sample.corpus, detail=True).tags
    assert gammas is not None
    return gammas[:, :-1]


class TagBars:
    """The tags that the start gives most to in the samples have colours. They keep them throughout a training."""

    def __init__(self, training: HmmTraining) -> None:
        self._tags = training.shape.tags
        self.allowed: Mask = training.start.parameters.emissions > 0
        """Whether a word may have a tag: [tag, word]."""
        samples = [training.sample, training.gold.sample] if training.gold else [training.sample]
        gammas = np.vstack([gammas_in_sample(training, 0, sample) for sample in samples])
        is_contested = np.count_nonzero(gammas, axis=1) > 1
        order = np.lexsort((-gammas.sum(axis=0), -gammas[is_contested].sum(axis=0).round(9)))
        self.colours = {self._tags[tag]: colour for colour, tag in enumerate(sorted(order[:COLOURS].tolist()))}

    def parts(self, gammas: Floats, allowed: Mask, ref: Callable[[str, float], Ref]) -> list[Part]:
        """The bar of one word, in the order of the tags. Of many tags, it has those with the largest γ."""
        candidates = np.flatnonzero(allowed)
        largest = candidates[np.argsort(-gammas[candidates], kind="stable")[:_MOST_PARTS]]
        parts = []
        for number in sorted(largest.tolist()):
            tag = self._tags[number]
            parts.append(Part(tag, self.colours.get(tag), ref(tag, float(gammas[number]))))
        return parts


def largest_pairs(family: Family, given: Label, weights: Floats, most: int = MOST_OUTCOMES) -> list[Pair]:
    """The pairs of one given that have the largest of these weights, with the largest first."""
    support = family.support[given]
    columns = support[np.argsort(-weights[support].round(9), kind="stable")[:most]]
    return [Pair(given, family.outcomes[column]) for column in columns.tolist()]


def most_alike(rows: Floats, others: Floats) -> list[int]:
    """For each distribution, the number of another that overlaps it. The best pair is made first, and so on."""
    overlaps = np.sqrt(rows) @ np.sqrt(others).T
    matches = [0] * len(rows)
    for _ in rows:
        row, other = divmod(int(overlaps.argmax()), len(others))
        matches[row] = other
        overlaps[row, :] = -1
        overlaps[:, other] = -1
    return matches
