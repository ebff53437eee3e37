"""Language identification as a run: a race between the languages as the text is read."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from algorithms.display.typesetting import as_text
from algorithms.engines.arrays import tied_best
from algorithms.language import mark, tr
from algorithms.ngrams.identification import BITS, Identification, log_priors
from algorithms.ngrams.model import Scored
from algorithms.ngrams.scenes.race import RaceScene
from algorithms.ngrams.scoring import PREFIX
from algorithms.ngrams.scoring_run import SentenceRun
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.loops import Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Cells, Run, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import first_is_taken
from algorithms.steps.values import json_log
from algorithms.steps.worksheets import Aside, Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    start=mark("P(0) = 1 in each language L"),
    symbols=mark("for the i-th of the n symbols a, after its context C:"),
    prefix=mark("  for each language L: P(i) = P(i − 1) · p(a | C)"),
    leader=mark("  the leader is arg max P(i) · p(L), with the prior p(L)"),
    bits=mark("H = −log₂ P(n) / n, in bits per symbol"),
    best=mark("the best language leads at the end"),
)


class RaceRun(Worksheet):
    """The leader after each symbol, the bits per symbol of each language, and the answer."""

    def __init__(
        self, scored: Mapping[str, Scored], priors: Mapping[str, Ref], number: int, tables: Sequence[Table]
    ) -> None:
        """`scored` has the whole input under each language's model, and `number` picks a line of it, from 0."""
        self._scored = scored
        self._number = number
        self._formulas = Identification(scored, priors, number)
        self._factors = lru_cache(maxsize=4)(self._make_factors)
        languages = self._formulas.languages
        length = self._formulas.length
        any_scored = scored[languages[0]]
        self._symbols = any_scored.stream.sentence(number)
        leader = Steps(self._formulas.leader, self._describe_leader)
        self._bits = Steps(self._formulas.bits, self._describe_bits)
        best = Steps(self._formulas.best, self._describe_best)
        sheet = Sheet()
        sheet.include(phase(tr("read"), leader.over(range(1, length + 1))))
        sheet.include(phase(tr("bits"), self._bits.over([(language,) for language in languages], [length])))
        sheet.include(phase(tr("best"), best.at()))
        ranking = np.argsort(-self._formulas.log_scores(length), kind="stable").tolist()
        race = RaceScene(
            languages=languages,
            bits=self._formulas.all_bits,
            ref=lru_cache(maxsize=1024)(lambda language, i: self._formulas.bits((language,), i)),
            leaders=lru_cache(maxsize=64)(self._formulas.leaders),
        )
        rows: Cells = [[shown(languages[row]), race.ref(languages[row], length).number] for row in ranking]
        summary: Summary = [best().caption, [["", tr("bits per symbol")], *rows]]
        scene = race.with_text(self._symbols, any_scored.model.order)
        super().__init__(tr("Identify"), PSEUDOCODE, sheet, [scene], tables, summary)

    def _describe_leader(self, step: Step, i: int) -> Step:
        template = mark("After {symbol}: the language under which the text so far is likeliest.")
        return self._choice(step, Caption(template, symbol=shown(self._symbols[i - 1])), i)

    def _describe_best(self, step: Step) -> Step:
        assert isinstance(step.value, tuple)
        if not step.value:
            caption = Caption(mark("The text has probability 0 in every language."))
        elif self._formulas.priors:
            caption = Caption(mark("With the priors, {name} is the likeliest language."), name=step.value[0])
        else:
            template = mark("The text is likeliest in {name}: its model needs the fewest bits.")
            caption = Caption(template, name=step.value[0])
        return self._choice(step, caption, self._formulas.length)

    def _choice(self, step: Step, caption: Caption, i: int) -> Step:
        """A step that picks a language after i symbols. It names a tie, and opens into the winner's factors."""
        assert isinstance(step.value, tuple)
        winner = step.value[0] if step.value else self._formulas.languages[0]
        return self._with_factors(step, Caption.joined(caption, first_is_taken(step.value)), winner, i)

    def _describe_bits(self, step: Step, subscript: tuple[str], i: int) -> Step:
        (language,) = subscript
        caption = Caption(mark("The bits per symbol that the model of {name} needs."), name=language)
        return self._with_factors(step, caption, language, i)

    def _with_factors(self, step: Step, caption: Caption, language: str, i: int) -> Step:
        return replace(step, caption=caption, opens=PREFIX(i, index=[language]), nested_title=tr("its factors"))

    def _make_factors(self, language: str) -> Run:
        scored = self._scored[language]
        return SentenceRun(scored, self._number, [scored.model.estimator.table], title=shown(language))

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol not in (PREFIX, BITS) or not quantity.index:
            return None
        language = quantity.index[0]
        i = int(quantity.arguments[0])
        if language not in self._scored or i > len(self._symbols):
            return None
        if quantity.symbol == PREFIX:
            return self._factors(language)
        return Aside(self, tr("bits"), [self._bits((language,), i)])

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, index=()) if quantity.symbol == PREFIX else quantity


def identification_results(scored: Mapping[str, Scored], priors: Mapping[str, Ref]) -> list[dict[str, Any]]:
    """For each line of the input, the best language and each language's figures, for JSON."""
    languages = list(scored)
    stream = scored[languages[0]].stream
    log_probabilities = np.array([text.sums for text in scored.values()]).T
    all_log_scores = log_probabilities + log_priors(languages, priors)
    all_bits = 0 - log_probabilities / math.log(2) / np.diff(stream.bounds)[:, None]
    results = []
    for number, (log_scores, bits) in enumerate(zip(all_log_scores, all_bits.tolist(), strict=True)):
        is_possible = log_scores.max() > -np.inf
        result: dict[str, Any] = {
            "best": languages[int(tied_best(log_scores).argmax())] if is_possible else None,
            "bits": {name: value if value < np.inf else None for name, value in zip(languages, bits, strict=True)},
            "log_scores": dict(zip(languages, map(json_log, log_scores), strict=True)),
        }
        if why_zero := _first_zero(scored, number):
            result["reason"] = as_text(why_zero)
        results.append(result)
    return results


def _first_zero(scored: Mapping[str, Scored], number: int) -> Caption | None:
    """Why a line has probability 0 in the first language in which it has."""
    for text in scored.values():
        if text.sums[number] == -np.inf:
            return text.why_zero(text.span(number))
    return None
