"""Scoring a model on a test: the measures, the counts that they are made of, and the items behind those counts.

A classifier, a tagger and a parser differ only in what they count. Each says that in a `ScoredTest`.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import Ints, logs
from algorithms.learning.scoring import ACCURACY, ERRORS, F1, F_BETA, FN, FP, PRECISION, RECALL, TP
from algorithms.scenes.bars import Bar
from algorithms.steps.calculation import number_of
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Values, is_general, sum_over
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Phase, Run

Group = tuple[str, ...]
"""A subscript that says what is scored, such as the unknown words or the baseline."""
WHOLE_TEST: Group = ()
_BETA = figure("weight", "β")
_REMEMBERED_COUNTS = 32


class Measures:
    """An item is an example or a sentence of the test. Items are numbered from 0."""

    @recurrence(ACCURACY)
    def accuracy(self, group: Group) -> Expression:
        """A: the share of the answers that are right."""
        size = self.count(self.test.size(group))
        errors = self.count(ERRORS(index=group))
        return (size - errors) / size

    @recurrence(PRECISION)
    def precision(self, group: Group) -> Expression:
        """P: how much of what the model says is right."""
        true_positives = self.count(TP(index=group))
        false_positives = self.count(FP(index=group))
        return share(true_positives, true_positives + false_positives)

    @recurrence(RECALL)
    def recall(self, group: Group) -> Expression:
        """R: how much of what is right the model says."""
        true_positives = self.count(TP(index=group))
        false_negatives = self.count(FN(index=group))
        return share(true_positives, true_positives + false_negatives)

    @recurrence(F1)
    def f1(self) -> Expression:
        """F₁: the harmonic mean of precision and recall."""
        p = self.precision(WHOLE_TEST)
        r = self.recall(WHOLE_TEST)
        return share(2 * p * r, p + r)

    @recurrence(F_BETA)
    def f_beta(self) -> Expression:
        """Fᵦ: a harmonic mean that gives recall β times the weight of precision."""
        p = self.precision(WHOLE_TEST)
        r = self.recall(WHOLE_TEST)
        beta = self._beta
        return share((1 + beta * beta) * p * r, beta * beta * p + r)

    @recurrence()
    def count(self, counted: Quantity) -> Expression:
        """A count of the whole test, such as E or TP, is the sum of that count in each item."""
        return sum_over(self.test.variable, self._terms_of(counted), lambda item: self.count_in(counted, item))

    @recurrence()
    def count_in(self, counted: Quantity, item: int) -> Expression:
        """A count in one item adds 1 for each token or span that it counts."""
        return self.test.one_by_one(counted, item)

    def __init__(self, test: "ScoredTest", beta: Fraction = Fraction(1)) -> None:
        self.test = test
        self._beta = Ref.exactly(_BETA(), beta)
        self._per_item = lru_cache(maxsize=_REMEMBERED_COUNTS)(test.per_item)
        self._as_array = lru_cache(maxsize=_REMEMBERED_COUNTS)(self._make_array)
        self._terms_of = lru_cache(maxsize=_REMEMBERED_COUNTS)(self._make_terms)

    def items_of(self, counted: Quantity) -> Sequence[int]:
        """The items that have a term in the sum of a count."""
        return self._terms_of(counted).items

    def _make_terms(self, counted: Quantity) -> Values[int]:
        counts = self._as_array(counted)
        items = np.arange(len(counts)) if self.test.lists_every_item else np.flatnonzero(counts)
        return Values(
            items.tolist(),
            label=lambda item: str(self.test.item_name(item)),
            heading=self.test.heading,
            scores=logs(counts[items].astype(float)),
        )

    def _make_array(self, counted: Quantity) -> Ints:
        return np.asarray(self._per_item(counted), dtype=np.intp)

    # The test does the counting.

    @count.kernel
    def total(self, counted: Quantity) -> int:
        """A count of the whole test, as a plain number."""
        return int(self._as_array(counted).sum())

    @count_in.kernel
    def _counted_in(self, counted: Quantity, item: int) -> int:
        return int(self._per_item(counted)[item])

    # These are not written with their indices as they stand.

    @accuracy.name
    def _name_of_accuracy(self, group: Group) -> Quantity:
        return ACCURACY(index=group)

    @precision.name
    def _name_of_precision(self, group: Group) -> Quantity:
        return PRECISION(index=group)

    @recall.name
    def _name_of_recall(self, group: Group) -> Quantity:
        return RECALL(index=group)

    @count.name
    def _name_of_count(self, counted: Quantity) -> Quantity:
        return counted

    @count_in.name
    def _name_of_count_in(self, counted: Quantity, item: int) -> Quantity:
        return self.test.name_in(counted, item)


def share(part: Expression, whole: Expression) -> Expression:
    """A fraction, in which 0 / 0 is taken as 0."""
    return part / whole if number_of(whole) else Constant(0)


@dataclass(frozen=True)
class Item:
    """The `key` of a quantity that opens into the run of one test item."""

    number: int


class ScoredTest(ABC):
    """A model's answers beside the gold ones. This is all that a topic has to say about its counts."""

    variable: str
    """The letter that stands for any item."""
    lists_every_item = False
    """Whether the sum of a count also has a term for the items in which it is 0."""

    @abstractmethod
    def __len__(self) -> int:
        """How many items there are."""

    @abstractmethod
    def size(self, group: Group) -> Quantity:
        """The count N, which says how many answers are scored."""

    @abstractmethod
    def per_item(self, counted: Quantity) -> Sequence[int] | Ints:
        """The value of a count in each item."""

    @abstractmethod
    def one_by_one(self, counted: Quantity, item: int) -> Expression:
        """The value of a count in one item, as a sum of ones."""

    @abstractmethod
    def heading(self, item: int) -> str:
        """What is written before an item's term in a sum."""

    @abstractmethod
    def item_run(self, item: int) -> Run | None:
        """The run in which the model finds its answer for an item."""

    @abstractmethod
    def parameter_run(self, quantity: Quantity) -> Run | None:
        """The run that one of the model's parameters comes from."""

    def item_name(self, item: int) -> str | int:
        """What an item is called in a formula."""
        return item + 1

    def name_in(self, counted: Quantity, item: int) -> Quantity:
        """What a count is called in one item: TP(3) is TP in the third sentence."""
        name = item if is_general(item) else self.item_name(item)
        return replace(counted, arguments=(*counted.arguments, name), key=item)


class EvaluationRun(Run):
    """Steps through some `Measures`. A topic's subclass chooses them, and adds its captions and pictures."""

    def __init__(self, title: str, pseudocode: Pseudocode, test: ScoredTest, *phases: Phase) -> None:
        self.title = title
        self.pseudocode = pseudocode
        self._scored_test = test
        super().__init__(*phases)

    def explain(self, quantity: Quantity) -> Run | None:
        """An item opens into its own run, and a parameter into whatever the model says of it."""
        test = self._scored_test
        if not isinstance(quantity.key, Item):
            return test.parameter_run(quantity)
        item = quantity.key.number
        return test.item_run(item) if item < len(test) else None


def rate_bar(label: str, rate: Ref) -> Bar:
    """The bar of a measure that lies between 0 and 1."""
    return Bar(label, rate, float(rate.number))
