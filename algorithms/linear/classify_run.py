"""Classifying one input as a run: features times weights, the scores, and the softmax."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.display.formats import number_text
from algorithms.language import mark, tr
from algorithms.linear.classify import PART, SCORE, Classifier
from algorithms.linear.model import Weights
from algorithms.linear.scenes.weights import LinearScoresScene, SignedBar, sides_of
from algorithms.problems.readers.examples.examples import Features
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import are_tied, first_is_taken

PSEUDOCODE = Pseudocode(
    classes=mark("for each class y:"),
    features=mark("  for each feature w of x, with the value f(w):"),
    part=mark("    c(w) = f(w) · θ(y, w), where θ is 0 if not given"),
    score=mark("  s(y) = Σ c(w) over those features"),
    total=mark("Z = Σ exp(s(y)) over the classes"),
    posterior=mark("for each class y: p(y | x) = exp(s(y)) / Z"),
    best=mark("return ŷ, the class with the highest score"),
)
_NAMED_WITHOUT_WEIGHT = 6


class ClassifyRun(Run):
    """The score of each class, feature by feature, and then the probabilities and the best class."""

    pseudocode = PSEUDOCODE

    def __init__(self, weights: Weights, features: Features, title: str = "") -> None:
        self.title = title or tr("Classify")
        self._weights = weights
        self._values = features
        self._classifier = Classifier(weights, features)
        self._classes = self._classifier.classes
        super().__init__(self._scores_phase(), self._softmax_phase())

    def _scores_phase(self) -> Phase:
        classifier = self._classifier
        part = Steps(classifier.part, self._describe_part)
        score = Steps(classifier.score, self._describe_score)
        classes = for_each(
            self._classes, lambda y: [part.over(classifier.features_of(y), [y]), score.at(y)], turn_of=_class_of
        )
        return phase(tr("scores"), classes)

    def _softmax_phase(self) -> Phase:
        total = Steps(self._classifier.total, self._describe_total)
        posterior = Steps(self._classifier.posterior, self._describe_posterior)
        best = Steps(self._classifier.best, self._describe_best)
        return phase(tr("softmax"), [total.at(), posterior.over(self._classes), best.at()])

    def _describe_part(self, step: Step, name: str, label: str) -> Step:
        prompt = Caption(mark("What does {name} add to the score of {label}?"), name=name, label=label)
        return replace(step, caption=self._evidence(name, label), prompt=prompt)

    def _evidence(self, name: str, label: str) -> Caption:
        """Only the differences between scores matter, so a feature speaks for the class that it adds most to."""
        parts = {y: self._classifier.adds(name, y) for y in self._classes}
        part = parts.pop(label)
        if not parts:
            return Caption(mark("{name} adds to the score of {label}."), name=name, label=label)
        rival = max(parts, key=parts.__getitem__)
        if are_tied(part, parts[rival]):
            template = mark("{name} does not decide between {label} and {rival}: it adds the same to both.")
        elif part > parts[rival]:
            template = mark("{name} speaks for {label}: every other class gets less from it.")
        else:
            template = mark("{name} speaks against {label}: {rival} gets more from it.")
        return Caption(template, name=name, label=label, rival=rival)

    def _describe_score(self, step: Step, label: str) -> Caption:
        unweighted = self._classifier.unweighted
        if isinstance(step.expression, Constant):
            template = mark("{label} stays at 0.")
        elif unweighted:
            template = mark("The score of {label} is the sum of its bars. These have no weight: {silent}")
        else:
            template = mark("The score of {label} is the sum of its bars.")
        return Caption(template, label=label, silent=abridged(unweighted, _NAMED_WITHOUT_WEIGHT))

    def _describe_total(self, step: Step) -> Caption:
        return Caption(mark("exp makes every score positive. Their sum turns them into probabilities."))

    def _describe_posterior(self, step: Step, label: str) -> Caption:
        return Caption(mark("The share of {label}. Only the differences between scores matter."), label=label)

    def _describe_best(self, step: Step) -> Caption:
        best = self._classifier.best_classes()
        template = mark("{label} has the highest score.")
        if len(best) > 1:
            template = mark("A tie. The first, {label}, is taken.")
        return Caption(template, label=best[0])

    def explain(self, quantity: Quantity) -> Run | None:
        return self._weights.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return self._weights.tables

    def _part_bar(self, name: str, column: int) -> SignedBar:
        value = self._values[name]
        feature = shown(name) if value == 1 else f"{shown(name)} × {number_text(value, 'g')}"
        return SignedBar(feature, column, self._classifier.part(name, self._classes[column]))

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        classifier = self._classifier
        space = self._weights.space
        weighted = [
            (name, column)
            for name in classifier.weighted
            for column, y in enumerate(self._classes)
            if classifier.has_weight(name, y)
        ]
        scene = LinearScoresScene(
            classes=space.names,
            sides=sides_of(space, sorted({column for _, column in weighted})),
            parts=[self._part_bar(name, column) for name, column in weighted],
            scores=[classifier.score(y) for y in self._classes],
            total=classifier.total(),
            posteriors=[classifier.posterior(y) for y in self._classes],
            best=classifier.best(),
            winner=self._classes.index(classifier.best_classes()[0]),
        )
        return (scene,)

    def summary(self) -> Summary:
        classifier = self._classifier
        best = classifier.best_classes()
        verdict = [Caption(mark("best class: {label}"), label=best[0])]
        if tie := first_is_taken(best):
            verdict.append(tie)
        rows: list[list[str | Decimal]] = [["", tr("score"), "p"]]
        rows += [[shown(y), classifier.score(y).number, classifier.posterior(y).number] for y in self._classes]
        return [*verdict, rows]

    def result(self) -> dict[str, Any]:
        classifier = self._classifier
        names = [str(y) for y in self._classes]
        posteriors = np.exp(classifier.scores - classifier.log_total)
        return {
            "best": str(classifier.best_names()[0]),
            "log_scores": dict(zip(names, classifier.scores.tolist(), strict=True)),
            "posteriors": dict(zip(names, posteriors.tolist(), strict=True)),
        }


def _class_of(quantity: Quantity) -> object:
    """The class that a part or a score belongs to."""
    if quantity.symbol == PART and quantity.index:
        return quantity.index[0]
    if quantity.symbol == SCORE and quantity.arguments:
        return quantity.arguments[0]
    return None
