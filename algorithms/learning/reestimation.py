"""Estimating probabilities again from expected counts. Every iteration of EM does this, whatever the model.

    f(event) = the sum of its γ in all examples      (E-step)
    f(given) = the sum of f over its events
    p(event) = f(event) / f(given)                   (M-step)

An event is what has a probability, such as the rule NP → D N. The events of one given, here NP, are a distribution.
Each kind of model writes these three formulas in its own terms: see `hmm/em/em.py` and `pcfg/em/em.py`.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar

from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression
from algorithms.steps.loops import Block, Loop, Steps, for_each
from algorithms.steps.quantities import Quantity
from algorithms.steps.recurrences import Computed, RecurrenceMethod, recurrence
from algorithms.steps.runs import Step

Given = TypeVar("Given", bound=Hashable)
Event = TypeVar("Event")
Index = TypeVar("Index")
_Method = Callable[..., Any]


class Reestimation(Generic[Given, Event]):
    """A subclass writes the three recurrences, each under its decorator below, and names and looks up their values."""

    count: RecurrenceMethod[Event]
    total: RecurrenceMethod[Given]
    probability: RecurrenceMethod[Event]
    givens: Sequence[Given]

    def events(self, given: Given) -> Sequence[Event]:
        """The events of one distribution, in the order of their steps."""
        raise NotImplementedError

    @cached_property
    def sizes(self) -> Sequence[int]:
        """How many events each given has."""
        return [len(self.events(given)) for given in self.givens]

    def count_name(self, event: Event) -> Quantity:
        raise NotImplementedError

    def total_name(self, given: Given) -> Quantity:
        raise NotImplementedError

    def probability_name(self, event: Event) -> Quantity:
        raise NotImplementedError

    def count_value(self, event: Event) -> Computed:
        """The count that the training has computed."""
        raise NotImplementedError

    def total_value(self, given: Given) -> Computed:
        """The total that the training has computed."""
        raise NotImplementedError

    def probability_value(self, event: Event) -> Computed:
        """The probability that the new model has."""
        raise NotImplementedError

    def event_of(self, quantity: Quantity) -> Event | None:
        """The event that a count or a probability is about."""
        raise NotImplementedError

    def given_of(self, quantity: Quantity) -> Given | None:
        """The given that a count, a total or a probability belongs to."""
        raise NotImplementedError

    def read_event(self, quantity: Quantity) -> tuple[Event] | None:
        event = self.event_of(quantity)
        return None if event is None else (event,)

    def read_given(self, quantity: Quantity) -> tuple[Given] | None:
        given = self.given_of(quantity)
        return None if given is None else (given,)


def count_recurrence(formula: Callable[[Any, Event], Expression]) -> RecurrenceMethod[Event]:
    """`@recurrence` for the `count` of a `Reestimation`."""
    return _attached(formula, Reestimation.count_value, Reestimation.count_name, Reestimation.read_event)


def total_recurrence(formula: Callable[[Any, Given], Expression]) -> RecurrenceMethod[Given]:
    """`@recurrence` for the `total` of a `Reestimation`."""
    return _attached(formula, Reestimation.total_value, Reestimation.total_name, Reestimation.read_given)


def probability_recurrence(formula: Callable[[Any, Event], Expression]) -> RecurrenceMethod[Event]:
    """`@recurrence` for the `probability` of a `Reestimation`."""
    return _attached(formula, Reestimation.probability_value, Reestimation.probability_name, Reestimation.read_event)


def _attached(
    formula: Callable[[Any, Index], Expression], kernel: _Method, name: _Method, read: _Method
) -> RecurrenceMethod[Index]:
    """A recurrence looks these methods up by their names, so it finds those of the subclass."""
    method = recurrence()(formula)
    method.kernel(kernel)
    method.name(name)
    method.read(read)
    return method


class ReestimationSteps(Generic[Given, Event]):
    """The steps of a `Reestimation`, and the loops over them. Each loop has a group of steps for each given."""

    def __init__(
        self,
        formulas: Reestimation[Given, Event],
        describe_count: Callable[[Step, Event], Caption | Step],
        describe_total: Callable[[Step, Given], Caption | Step],
        describe_probability: Callable[[Step, Event], Caption | Step],
    ) -> None:
        self._formulas = formulas
        self.count = Steps(formulas.count, describe_count)
        self.total = Steps(formulas.total, describe_total)
        self.probability = Steps(formulas.probability, describe_probability)

    def counts(self) -> Loop[Given]:
        return self._over_events(self.count)

    def probabilities(self) -> Loop[Given]:
        return self._over_events(self.probability)

    def counts_and_totals(self) -> Loop[Given]:
        """The counts of each given, followed by their total."""
        formulas = self._formulas

        def group(given: Given) -> list[Block]:
            return [self.count.over(formulas.events(given)), self.total.at(given)]

        sizes = [size + 1 for size in formulas.sizes]
        return for_each(formulas.givens, group, turn_of=formulas.given_of, sizes=sizes)

    def _over_events(self, steps: Steps[Event]) -> Loop[Given]:
        formulas = self._formulas

        def group(given: Given) -> Block:
            return steps.over(formulas.events(given))

        return for_each(formulas.givens, group, turn_of=formulas.given_of, sizes=formulas.sizes)
