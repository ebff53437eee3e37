"""Naive Bayes: the words of a text x are taken to be independent of each other, given its class c.

    p(c, x) = p(c) · Π p(w | c)        p(c | x) = p(c, x) / p(x)        ĉ = arg max p(c, x)

`naive_bayes_run.py` puts the steps in order, and `estimate.py` gets p(c) and p(w | c) from labelled texts.
"""

from collections.abc import Sequence
from functools import cache

from algorithms.naive_bayes.model import NaiveBayes
from algorithms.steps.expressions import Expression, Ref, plus
from algorithms.steps.formulas import arg_max, sum_over
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.recurrences import recurrence

JOINT = Symbol("joint", "P")
EVIDENCE = Symbol("evidence", "p")
POSTERIOR = Symbol("posterior", "p")
BEST = Symbol("best", "ĉ")
SO_FAR = Symbol("so_far", "p")


class Classification:
    """One text, whose n words are numbered from 1."""

    @recurrence(JOINT)
    def joint(self, c: str, i: int) -> Expression:
        """P(i) = P(i − 1) · p(w | c): the product, one word at a time. After the last word it is p(c, x)."""
        return self.up_to(c, i - 1) * self.likelihood(self.words[i - 1], c)

    def up_to(self, c: str, i: int) -> Ref:
        """The product begins with the prior: P(0) = p(c)."""
        return self.joint(c, i) if i > 0 else self.model.prior(c)

    @recurrence(EVIDENCE)
    def evidence(self) -> Expression:
        """p(x): the probability of the text under any class."""
        return sum_over("c", self.model.classes, lambda c: self.up_to(c, self.n))

    @recurrence(POSTERIOR)
    def posterior(self, c: str) -> Expression:
        """p(c | x), by Bayes' rule."""
        return self.up_to(c, self.n) / self.evidence()

    @recurrence(BEST)
    def best(self) -> Expression:
        """ĉ: the best class. p(x) is the same for all classes, so there is no need to divide by it."""
        return arg_max("c", self.model.classes, lambda c: self.up_to(c, self.n))

    @recurrence(SO_FAR)
    def posterior_so_far(self, c: str, i: int) -> Expression:
        """What the posterior would be if the text ended after i words."""
        return self.up_to(c, i) / plus(*(self.up_to(other, i) for other in self.model.classes))

    def __init__(self, model: NaiveBayes, words: Sequence[str]) -> None:
        self.model = model
        self.words = words
        self.n = len(words)
        self.likelihood = cache(model.likelihood)

    # These say how the quantities are written: P with its class as a subscript, p(x), and p(c | x).

    @joint.name
    def _name_of_joint(self, c: str, i: int) -> Quantity:
        return JOINT(i, index=[c])

    @joint.read
    def _indices_of_joint(self, quantity: Quantity) -> tuple[str, int] | None:
        match quantity.index, quantity.arguments:
            case (c,), (int(i),):
                return c, i
        return None

    @evidence.name
    def _name_of_evidence(self) -> Quantity:
        return EVIDENCE("x")

    @posterior.name
    def _name_of_posterior(self, c: str) -> Quantity:
        return POSTERIOR(c, given=["x"])

    @posterior_so_far.name
    def _name_of_posterior_so_far(self, c: str, i: int) -> Quantity:
        return SO_FAR(c, index=[str(i)])
