"""Classifying one input: features times weights, the scores, and the softmax."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.display.formats import number_text
from algorithms.engines.arrays import denoised, log_sum, tied_best
from algorithms.language import mark, tr
from algorithms.linear.model import Weights
from algorithms.linear.scenes import Row, SignedBarsScene
from algorithms.problems.readers.examples.examples import Features
from algorithms.steps.captions import Caption
from algorithms.steps.derivations import Derivation, Section
from algorithms.steps.expressions import Constant, Operator, Over, Ref, Term, exp, product, ratio
from algorithms.steps.quantities import Quantity, Role, Symbol, abridged, shown
from algorithms.steps.runs import Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import are_tied, first_is_taken
from algorithms.steps.values import from_log

VALUE = Symbol("feature", "f", Role.TRANSITION, probability=False)
_PART, SCORE = Symbol("part", "c", probability=False), Symbol("score", "s", probability=False)
_TOTAL, POSTERIOR, BEST = Symbol("total", "Z"), Symbol("posterior", "p"), Symbol("class", "ŷ", probability=False)


class ClassifyRun(Derivation):
    pseudocode = (
        mark("for each class y:"),
        mark("  for each feature: c = f · θ"),
        mark("  s(y) = Σ c"),
        mark("Z = Σ exp(s(y))"),
        mark("p(y | x) = exp(s(y)) / Z"),
        mark("ŷ = the class with the highest score"),
    )

    def __init__(self, weights: Weights, features: Features, title: str = "") -> None:
        self._weights, self._values, space = weights, features, weights.space
        self._labels, rows = list(space.labels), {name: space.rows.get((name,), 0) for name in features}
        self._rows = {name: row for name, row in rows.items() if weights.matrix[row].any()}
        values = np.array([features[name] for name in self._rows])
        parts = values[:, None] * weights.matrix[[*self._rows.values()]]
        self.scores = denoised(parts.sum(axis=0), np.abs(parts).sum(axis=0))
        self._log_total = float(log_sum(self.scores))
        posteriors = [POSTERIOR(label, given="x", key="") for label in self._labels]
        super().__init__(
            title or tr("Classify"),
            self,
            Section(tr("scores"), self._labels, lambda y: [*(ref.quantity for ref in self._parts(y)), SCORE(y, key=y)]),
            Section(tr("softmax"), [""], lambda _: [_TOTAL(key=""), *posteriors, BEST(key="")]),
        )

    def _feature(self, name: str, label: str) -> int:
        return self._rows[name] * len(self._labels) + self._labels.index(label)

    def _part(self, name: str, label: str) -> Ref | None:
        weight = self._weights.matrix.flat[self._feature(name, label)]
        return Ref(_PART(name, index=[label], key=label), Decimal(weight * self._values[name])) if weight else None

    def _parts(self, label: str) -> list[Ref]:
        return [ref for name in self._rows if (ref := self._part(name, label))]

    def _score(self, label: str) -> Ref:
        return Ref(SCORE(label, key=label), Decimal(self.scores[self._labels.index(label)]))

    def _posterior(self, label: str) -> Ref:
        log = self.scores[self._labels.index(label)] - self._log_total
        return Ref(POSTERIOR(label, given="x", key=""), from_log(log))

    @property
    def best(self) -> tuple[str, ...]:
        return tuple(label for label, wins in zip(self._labels, tied_best(self.scores), strict=True) if wins)

    def _evidence(self, name: str, label: str) -> Caption:
        """Only the differences between scores matter, so a feature speaks for the class that it adds most to."""
        parts = dict(zip(self._labels, self._values[name] * self._weights.matrix[self._rows[name]], strict=True))
        own = parts.pop(label)
        if not parts:
            return Caption(mark("{name} adds to the score of {label}."), name=name, label=label)
        rival = max(parts, key=parts.__getitem__)
        if are_tied(own, parts[rival]):
            template = mark("{name} does not decide between {label} and {rival}: it adds the same to both.")
        elif own > parts[rival]:
            template = mark("{name} speaks for {label}: every other class gets less from it.")
        else:
            template = mark("{name} speaks against {label}: {rival} gets more from it.")
        return Caption(template, name=name, label=label, rival=rival)

    def define(self, quantity: Quantity) -> Step:
        symbol, name = quantity.symbol, next((each for each in quantity.arguments if isinstance(each, str)), "")
        total = Ref(_TOTAL(key=""), from_log(self._log_total))
        if symbol == _PART and (ref := self._part(name, label := quantity.index[0])):
            value = Ref(VALUE(name), Decimal(self._values[name]))
            expression = product(value, self._weights.ref(self._feature(name, label)))
            prompt = Caption(mark("What does {name} add to the score of {label}?"), name=name, label=label)
            return Step(quantity, ref.value, expression, self._evidence(name, label), 1, prompt=prompt)
        if symbol == SCORE:
            parts, silent = self._parts(name), [each for each in self._values if each not in self._rows]
            terms = [Term(own := str(ref.quantity.arguments[0]), ref, own) for ref in parts]
            over = Over.signed_sum("w", Ref(_PART("w", index=[name])), terms, [float(ref.number) for ref in parts])
            template = mark("The score of {label} is the sum of its bars. These have no weight: {silent}")
            if not parts or not silent:
                template = (
                    mark("The score of {label} is the sum of its bars.") if parts else mark("{label} stays at 0.")
                )
            caption = Caption(template, label=name, silent=abridged(silent, 6))
            return Step(quantity, self._score(name).value, over if parts else Constant(0), caption, 2)
        if symbol == POSTERIOR:
            caption = Caption(mark("The share of {label}. Only the differences between scores matter."), label=name)
            return Step(quantity, self._posterior(name).value, ratio(exp(self._score(name)), total), caption, 4)
        if symbol == _TOTAL:
            terms = [Term(str(label), exp(self._score(label))) for label in self._labels]
            caption = Caption(mark("exp makes every score positive. Their sum turns them into probabilities."))
            return Step(
                quantity, total.value, Over(Operator.SUM, "y", exp(Ref(SCORE("y"))), terms, self.scores), caption, 3
            )
        terms = [Term(str(label), self._score(label)) for label in self._labels]
        over = Over(Operator.ARGMAX, "y", Ref(SCORE("y")), terms, self.scores, signed=True)
        template = (
            mark("{label} has the highest score.")
            if len(self.best) == 1
            else mark("A tie. The first, {label}, is taken.")
        )
        return Step(quantity, tuple(map(str, self.best)), over, Caption(template, label=self.best[0]), 5)

    def explain(self, quantity: Quantity) -> Run | None:
        return self._weights.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return self._weights.tables

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        def label(name: str) -> str:
            return name if self._values[name] == 1 else f"{name} × {number_text(self._values[name], 'g')}"

        rows = [Row(label(name), [self._part(name, each) for each in self._labels]) for name in self._rows]
        rows.append(Row(tr("score"), [*map(self._score, self._labels)], True))
        rows.append(Row(tr("probability"), [*map(self._posterior, self._labels)], True))
        return (SignedBarsScene("bars", mark("Bars"), [*map(shown, self._labels)], lambda _: rows),)

    def summary(self) -> Summary:
        rows: list[list[Any]] = [[shown(y), self._score(y).number, self._posterior(y).number] for y in self._labels]
        verdict = [Caption(mark("best class: {label}"), label=self.best[0])]
        if tie := first_is_taken(self.best):
            verdict.append(tie)
        return [*verdict, [["", tr("score"), "p"], *rows]]

    def result(self) -> dict[str, Any]:
        return {
            "best": str(self.best[0]),
            "log_scores": dict(zip(map(str, self._labels), self.scores.tolist(), strict=True)),
            "posteriors": dict(
                zip(map(str, self._labels), np.exp(self.scores - self._log_total).tolist(), strict=True)
            ),
        }
