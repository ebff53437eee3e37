"""A naive Bayes model: its priors and likelihoods, as named quantities and as arrays that classify many texts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from algorithms.counting.probability.likelihoods import Likelihoods
from algorithms.display.typesetting import as_text
from algorithms.engines.arrays import Floats, log_sum, tied_best
from algorithms.language import mark
from algorithms.naive_bayes.selection import Selection
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.formulas import is_general
from algorithms.steps.quantities import END, Quantity
from algorithms.steps.runs import Run
from algorithms.steps.tables import Table
from algorithms.steps.values import from_fraction, json_log, log_of


class Words(NamedTuple):
    """A text as the classifier sees it."""

    used: list[str]
    """The words that give a factor, with the end symbol if the model has one."""
    unseen: list[str]
    """The different words that no class has seen. They are left out."""


class Source(NamedTuple):
    """The labelled texts that a model was trained on."""

    texts: Sequence[str]
    sizes: Sequence[int]
    """How many of them each class has."""
    examples_with: Callable[[str, Sequence[str]], Sequence[int]]
    """Gives the texts of a class in which any of some words was counted. Without words, it gives all of them."""
    frequency: Callable[[str, str], Ref]
    """f(c, w)."""


@dataclass(frozen=True, eq=False)
class NaiveBayes:
    """The probabilities were typed, or else estimated from labelled texts."""

    priors: Mapping[str, Ref]
    likelihood: Callable[[str, str], Ref]
    """p(w | c), called with the word and the class."""
    numbers: Mapping[str, int]
    """The columns of the words that some class has seen."""
    logs: Floats
    """ln p(w | c): [class, word]."""
    selection: Selection
    tables: Sequence[Table]
    explain: Callable[[Quantity], Run | None] = lambda quantity: None
    typed: bool = False
    source: Source | None = None

    @cached_property
    def classes(self) -> list[str]:
        return list(self.priors)

    @cached_property
    def log_priors(self) -> Floats:
        return np.array([log_of(ref.number) for ref in self.priors.values()])

    def prior(self, c: str) -> Ref:
        """p(c), also for a variable c."""
        if is_general(c):
            return Ref(self.priors[self.classes[0]].quantity.symbol(c))
        return self.priors[c]

    def words(self, text: str) -> Words:
        selected = self.selection.words(text, whole=self.numbers if self.typed else ())
        used = [word for word in selected if word in self.numbers and word != END]
        if END in self.numbers:
            used.append(END)
        unseen = [word for word in selected if word not in self.numbers]
        return Words(used, list(dict.fromkeys(unseen)))

    def scores(self, words: Sequence[str]) -> Floats:
        """ln p(c, x) for each class."""
        scores: Floats = self.log_priors + self._logs_of(words).sum(axis=1)
        return scores

    def best_classes(self, text: str) -> NDArray[np.bool_]:
        """For each class, whether it is the best or tied with the best. None is, if all have probability 0."""
        return tied_best(self.scores(self.words(text).used))

    def why_zero(self, words: Sequence[str]) -> Caption | None:
        """Which word rules out the first class that has probability 0."""
        for name, logs in zip(self.classes, self._logs_of(words), strict=True):
            if np.isneginf(logs).any():
                template = mark("p({word} | {name}) is 0, so {name} is ruled out, whatever else the text says.")
                return Caption(template, word=words[int(logs.argmin())], name=name)
        return None

    def result(self, text: str) -> dict[str, Any]:
        """The classification of one text, for JSON. Of tied classes, the first is the best."""
        words = self.words(text)
        scores = self.scores(words.used)
        is_best = tied_best(scores)
        result: dict[str, Any] = {
            "best": None,
            "log_scores": dict(zip(self.classes, map(json_log, scores), strict=True)),
            "posteriors": None,
            "unseen": words.unseen,
        }
        if is_best.any():
            posteriors = np.exp(scores - log_sum(scores))
            result["best"] = self.classes[int(is_best.argmax())]
            result["posteriors"] = dict(zip(self.classes, posteriors.tolist(), strict=True))
        if why_zero := self.why_zero(words.used):
            result["reason"] = as_text(why_zero)
        return result

    def _logs_of(self, words: Sequence[str]) -> Floats:
        return self.logs[:, [self.numbers[word] for word in words]]


def from_tables(likelihoods: Likelihoods, selection: Selection, has_end: bool) -> NaiveBayes:
    """The model whose probabilities were typed. A word that has the likelihood 0 in every class counts as unseen."""
    table = likelihoods.typed
    logs = np.full((len(likelihoods.prior), len(table.outcomes)), -np.inf)
    numbers = {}
    for column, word in enumerate(table.outcomes):
        for row, name in enumerate(likelihoods.prior):
            if cell := table.cells.get((likelihoods.rows[name], word)):
                logs[row, column] = log_of(from_fraction(cell.value))
        if logs[:, column].max() > -np.inf and (has_end or word != END):
            numbers[word] = column
    return NaiveBayes(
        likelihoods.prior, likelihoods.likelihood, numbers, logs, selection, likelihoods.tables, typed=True
    )
