"""A linear classifier: the score of each class, and the softmax. `classify_run.py` puts its steps in order."""

from decimal import Decimal
from functools import partial, reduce
from operator import add

import numpy as np

from algorithms.engines.arrays import denoised, log_sum, tied_best
from algorithms.linear.model import Weights
from algorithms.problems.readers.examples.examples import Features
from algorithms.steps.expressions import Constant, Expression, Ref, exp
from algorithms.steps.formulas import Values, arg_max, sum_over
from algorithms.steps.quantities import Quantity, Role, Symbol, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import Choice, from_log

VALUE = figure("feature", "f", Role.TRANSITION)
COMPONENT = figure("component", "x", Role.TRANSITION)
PART = figure("part", "c")
SCORE = figure("score", "s")
TOTAL = Symbol("total", "Z")
POSTERIOR = Symbol("posterior", "p")
BEST_CLASS = figure("class", "ŷ")


class Classifier:
    """The formulas for one input x. y is a class, and w is a word of the input or the name of one of its numbers."""

    @recurrence(PART)
    def part(self, w: str, y: str) -> Expression:
        """c: what a feature adds to the score of a class."""
        return self.f(w) * self.theta(w, y)

    @recurrence(SCORE)
    def score(self, y: str) -> Expression:
        """s = θ · f(x, y). Only the features that have a weight are written out."""
        features = self._terms_of_score(y)
        return sum_over("w", features, lambda w: self.part(w, y)) if features.items else Constant(0)

    @recurrence(TOTAL)
    def total(self) -> Expression:
        """Z: the sum that turns the exponentials of the scores into probabilities."""
        classes = Values(self.classes, label=lambda y: y, scores=self.scores)
        return sum_over("y", classes, lambda y: exp(self.score(y)))

    @recurrence(POSTERIOR)
    def posterior(self, y: str) -> Expression:
        """p(y | x): the softmax of the scores."""
        return exp(self.score(y)) / self.total()

    @recurrence(BEST_CLASS)
    def best(self) -> Expression:
        """ŷ: the class with the highest score."""
        return arg_max("y", Values(self.classes, label=lambda y: y, scores=self.scores, signed=True), self.score)

    def __init__(self, weights: Weights, features: Features) -> None:
        self.classes = list(weights.space.labels)
        self._weights = weights
        self._values = features
        self._columns = {y: column for column, y in enumerate(self.classes)}
        rows = {w: weights.space.rows.get((w,), 0) for w in features}
        self._rows = {w: row for w, row in rows.items() if weights.matrix[row].any()}
        self.weighted = list(self._rows)
        """The features of the input that have a weight for some class."""
        self.unweighted = [w for w in features if w not in self._rows]
        values = np.array([features[w] for w in self.weighted])
        parts = values[:, None] * weights.matrix[list(self._rows.values())]
        self.scores = denoised(parts.sum(axis=0), np.abs(parts).sum(axis=0))
        self.log_total = float(log_sum(self.scores))

    def f(self, w: str) -> Ref:
        """The value of a feature in the input. For a word, that is how often it occurs."""
        return Ref(VALUE(w), Decimal(self._values[w]))

    def theta(self, w: str, y: str) -> Ref:
        """The weight of a feature for a class."""
        return self._weights.ref(self._rows[w] * len(self.classes) + self._columns[y])

    def dot_product(self, y: str, visit: int) -> Expression:
        """θ · x with every product written out, for the input of a visit. It needs a feature that has a weight."""
        x = partial(COMPONENT, index=[str(visit)])
        return reduce(add, [self.theta(w, y) * Ref(x(w), self.f(w).value) for w in self.features_of(y)])

    def has_weight(self, w: str, y: str) -> bool:
        """Whether one of the `weighted` features has a weight for this class."""
        return bool(self._weights.matrix[self._rows[w], self._columns[y]])

    def features_of(self, y: str) -> list[str]:
        """The features of the input that have a weight for a class."""
        return [w for w in self.weighted if self.has_weight(w, y)]

    def _terms_of_score(self, y: str) -> Values[str]:
        features = self.features_of(y)
        return Values(features, heading=str, scores=np.array([self.adds(w, y) for w in features]), signed=True)

    # The values come from the matrix of weights.

    @part.kernel
    def adds(self, w: str, y: str) -> float:
        """What a feature adds to the score of a class, as a plain number."""
        return float(self._weights.matrix[self._rows[w], self._columns[y]] * self._values[w])

    @score.kernel
    def _score_in_array(self, y: str) -> float:
        return float(self.scores[self._columns[y]])

    @total.kernel
    def _total_from_log(self) -> Decimal:
        return from_log(self.log_total)

    @posterior.kernel
    def _posterior_from_log(self, y: str) -> Decimal:
        return from_log(self.scores[self._columns[y]] - self.log_total)

    @best.kernel
    def best_names(self) -> Choice:
        """The names of the best classes. There are several only in a tie."""
        return tuple(self.best_classes())

    def best_classes(self) -> list[str]:
        """The best classes themselves, which may be words that are translated."""
        return [y for y, wins in zip(self.classes, tied_best(self.scores), strict=True) if wins]

    # These are not written with their indices as they stand.

    @part.name
    def _name_of_part(self, w: str, y: str) -> Quantity:
        return PART(w, index=[y])

    @part.read
    def _indices_of_part(self, quantity: Quantity) -> tuple[str, str] | None:
        if len(quantity.arguments) != 1 or len(quantity.index) != 1:
            return None
        return str(quantity.arguments[0]), quantity.index[0]

    @posterior.name
    def _name_of_posterior(self, y: str) -> Quantity:
        return POSTERIOR(y, given=["x"])
