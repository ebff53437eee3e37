"""The two families of parameters that EM learns, transitions and emissions, under one description."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.hmm.em.parameters import Parameters, Shape
from algorithms.hmm.models.model import EMISSION, TRANSITION, Hmm
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Form, Quantity, Symbol
from algorithms.steps.tables import Entry, Label, Table

_SUM_COLUMN = "Σ"
_TRANSITION_COUNT = replace(TRANSITION, name="count", spelling="f", probability=False)
_EMISSION_COUNT = replace(EMISSION, name="word_count", spelling="f", probability=False)
# A tag's count of words differs from its count of successors where a sentence may stop at any tag.
_TRANSITION_TOTAL = Symbol("total", "f", probability=False, form=Form.TOTAL)
_EMISSION_TOTAL = Symbol("word_total", "f", probability=False)


class Pair(NamedTuple):
    """What has a count and a probability: a context with the tag that follows it, or a tag with a word."""

    given: Label
    outcome: str


@dataclass(frozen=True, eq=False)
class Family:
    """The transitions or the emissions. Their array has a row for each given, and a column for each outcome."""

    title: str
    probability: Symbol
    count: Symbol
    total: Symbol
    rows: Mapping[Label, int]
    """The row of each given that the start has a distribution for."""
    outcomes: Sequence[str]
    support: Mapping[Label, Ints]
    """For each given, the columns that the start allows. EM never revives a zero."""

    @property
    def is_emission(self) -> bool:
        return self.probability is EMISSION

    @property
    def place(self) -> int:
        """The place of its array in `Parameters`, and of its totals in an `Iterate`."""
        return 1 if self.is_emission else 0

    @property
    def variable(self) -> str:
        """The letter that stands for any outcome."""
        return "w" if self.is_emission else "t"

    @cached_property
    def givens(self) -> list[Label]:
        return list(self.rows)

    @cached_property
    def columns(self) -> dict[str, int]:
        return {outcome: column for column, outcome in enumerate(self.outcomes)}

    def pairs(self, given: Label) -> Sequence[Pair]:
        """The pairs of this given that the start allows."""
        support = self.support[given]

        def place_of(pair: Pair) -> int | None:
            column = self.columns[pair.outcome]
            place = int(support.searchsorted(column))
            is_allowed = place < len(support) and support[place] == column
            return place if is_allowed and pair.given == given else None

        return Lazy(len(support), lambda place: Pair(given, self.outcomes[support[place]]), place_of)

    def matrix(self, arrays: Parameters) -> Floats:
        """Its counts or probabilities, without the rows that no given has: [given, outcome]."""
        return arrays[self.place][list(self.rows.values())]

    def row(self, arrays: Parameters, given: Label) -> Floats:
        row: Floats = arrays[self.place][self.rows[given]]
        return row

    def value(self, arrays: Parameters, pair: Pair) -> float:
        return float(arrays[self.place][self.rows[pair.given], self.columns[pair.outcome]])

    def parameter(self, model: Hmm, pair: Pair) -> Ref:
        """The probability that a model gives to a pair."""
        if self.is_emission:
            return model.emission(pair.outcome, pair.given[0])
        return model.transition(pair.given, pair.outcome)

    def count_name(self, pair: Pair, iteration: int) -> Quantity:
        return self.count(*pair.given, pair.outcome, index=[str(iteration)])

    def probability_name(self, pair: Pair, iteration: int | None = None) -> Quantity:
        subscript = [] if iteration is None else [str(iteration)]
        return self.probability(pair.outcome, given=pair.given, index=subscript)

    def pair_of(self, quantity: Quantity) -> Pair | None:
        """The pair of a count or a probability of this family, in any iteration."""
        if quantity.symbol not in (self.probability, self.count) or not quantity.arguments:
            return None
        *before, outcome = map(str, quantity.arguments)
        given = quantity.given if quantity.symbol == self.probability else tuple(before)
        return Pair(given, outcome) if given in self.rows and outcome in self.columns else None

    def given_of(self, quantity: Quantity) -> Label | None:
        """The given of a count, a total or a probability of this family, in any iteration."""
        if quantity.symbol == self.total:
            given = tuple(map(str, quantity.arguments))
            return given if given in self.rows else None
        pair = self.pair_of(quantity)
        return None if pair is None else pair.given

    def probability_table(self, probability: Callable[[Pair], Ref]) -> Table:
        """A table of probabilities, with the givens down and the outcomes across."""

        def cell(given: Label, outcome: str) -> Ref:
            return probability(Pair(given, outcome))

        def entry(quantity: Quantity) -> Entry | None:
            return self.pair_of(quantity) if quantity.symbol == self.probability else None

        return Table(self.title, tr("p(column | row)"), self.probability.role, self.givens, self.outcomes, cell, entry)

    def count_table(self, count: Callable[[Pair], Ref], total: Callable[[Label], Ref]) -> Table:
        """A table of counts, whose first column has the sum of each row."""

        def cell(given: Label, outcome: str) -> Ref:
            return total(given) if outcome == _SUM_COLUMN else count(Pair(given, outcome))

        def entry(quantity: Quantity) -> Entry | None:
            if quantity.symbol == self.total:
                return tuple(map(str, quantity.arguments)), _SUM_COLUMN
            return self.pair_of(quantity) if quantity.symbol == self.count else None

        columns = [_SUM_COLUMN, *self.outcomes]
        return Table(tr("Expected counts"), tr("f(row, column)"), self.count.role, self.givens, columns, cell, entry)


def families(shape: Shape, start: Parameters) -> tuple[Family, Family]:
    """The transitions and the emissions of a model that begins with these parameters."""
    contexts = _rows_in_use(shape.contexts, start.transitions)
    tags = _rows_in_use({(tag,): row for row, tag in enumerate(shape.tags)}, start.emissions)
    transitions = Family(
        title=tr("Transitions"),
        probability=TRANSITION,
        count=_TRANSITION_COUNT,
        total=_TRANSITION_TOTAL,
        rows=contexts,
        outcomes=shape.outcomes,
        support=_support(contexts, start.transitions),
    )
    emissions = Family(
        title=tr("Emissions"),
        probability=EMISSION,
        count=_EMISSION_COUNT,
        total=_EMISSION_TOTAL,
        rows=tags,
        outcomes=shape.words,
        support=_support(tags, start.emissions),
    )
    return transitions, emissions


def _rows_in_use(rows: Mapping[Label, int], probabilities: Floats) -> dict[Label, int]:
    return {given: row for given, row in rows.items() if probabilities[row].any()}


def _support(rows: Mapping[Label, int], probabilities: Floats) -> dict[Label, Ints]:
    return {given: np.flatnonzero(probabilities[row]) for given, row in rows.items()}
