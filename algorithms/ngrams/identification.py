"""Language identification: each language L has a model, and a text is in the language under which it is likeliest.

`identification_run.py` shows this as a race between the languages, symbol by symbol.
"""

import math
from collections.abc import Mapping

import numpy as np

from algorithms.engines.arrays import Floats, tied_best
from algorithms.ngrams.model import Scored
from algorithms.ngrams.scoring import PREFIX, cross_entropy
from algorithms.steps.expressions import NO_FACTOR, Expression, Ref
from algorithms.steps.formulas import Values, arg_max, is_general
from algorithms.steps.quantities import Symbol, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import Choice, from_log, log_of

LEADER = Symbol("leader", "L̂")
BEST = Symbol("best", "L̂")
BITS = figure("bits", "H")


class Identification:
    """One line of the input under all the models. Its symbols are numbered from 1."""

    @recurrence(LEADER)
    def leader(self, i: int) -> Expression:
        """The likeliest language after i symbols: the arg max of P(i) · p(L)."""
        languages = Values(self.languages, label=lambda language: language, scores=self.log_scores(i))
        return arg_max("L", languages, lambda language: self.prefix(language, i) * self.prior(language))

    @recurrence(BEST)
    def best(self) -> Expression:
        """The answer is the language that leads at the end."""
        return self.leader.formula(self.length)

    @recurrence(BITS)
    def bits(self, subscript: tuple[str], i: int) -> Expression:
        """H: the bits per symbol that a language's model needs for the first i symbols."""
        (language,) = subscript
        return cross_entropy(self.prefix(language, i), i)

    def prefix(self, language: str, i: int) -> Ref:
        """P(i): the probability of the first i symbols in a language. `scoring.py` has its formula."""
        quantity = PREFIX(i, index=[language])
        if is_general(language):
            return Ref(quantity)
        return Ref(quantity, from_log(self._log_prefixes[self._rows[language], i - 1]))

    def prior(self, language: str) -> Expression:
        """p(L). If none was typed, all languages are equally likely, and the factor is left out."""
        if not self.priors:
            return NO_FACTOR
        if is_general(language):
            return Ref(self.priors[self.languages[0]].quantity.symbol(language))
        return self.priors[language]

    def __init__(self, scored: Mapping[str, Scored], priors: Mapping[str, Ref], number: int) -> None:
        """`scored` has the whole input under each language's model, and `number` picks a line of it, from 0."""
        self.languages = list(scored)
        self.priors = priors
        self._rows = {language: row for row, language in enumerate(scored)}
        self._log_priors = log_priors(self.languages, priors)
        self._log_prefixes: Floats = np.cumsum([text.logs[text.span(number)] for text in scored.values()], axis=1)
        """[language, position]"""
        self.length = self._log_prefixes.shape[1]
        self.all_bits: Floats = (0 - self._log_prefixes) / math.log(2) / np.arange(1, self.length + 1)
        """[language, position]"""

    def log_scores(self, i: int) -> Floats:
        """ln(P(i) · p(L)) for each language."""
        scores: Floats = self._log_prefixes[:, i - 1] + self._log_priors
        return scores

    @leader.kernel
    def leaders(self, i: int) -> Choice:
        """The languages that lead after i symbols. There are several in a tie, and none if all have probability 0."""
        return tuple(self.languages[row] for row in np.flatnonzero(tied_best(self.log_scores(i))))

    @best.kernel
    def _last_leaders(self) -> Choice:
        return self.leaders(self.length)

    @bits.kernel
    def _bits_in_array(self, subscript: tuple[str], i: int) -> float:
        return float(self.all_bits[self._rows[subscript[0]], i - 1])


def log_priors(languages: list[str], priors: Mapping[str, Ref]) -> Floats:
    """ln p(L) for each language, or 0 for all if there is no prior."""
    return np.array([log_of(priors[language].number) if priors else 0.0 for language in languages])
