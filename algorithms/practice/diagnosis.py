"""Which slips lead to a student's number. They are tried from the likeliest on, as far as its digits warrant."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from algorithms.practice.answers import Reading
from algorithms.practice.chance import FOR_A_MISUNDERSTANDING, FOR_ARITHMETIC, FOR_TWO_SLIPS, Chance
from algorithms.practice.lineage import Lineage, Values, finite_value
from algorithms.practice.slips.habits import Habit, habits
from algorithms.practice.slips.names import DECIMAL_SHIFT, SLIPS, WRONG_BASE, is_arithmetic
from algorithms.practice.slips.single import Slip, single_slips
from algorithms.steps.expressions import Expression
from algorithms.steps.quantities import Quantity
from algorithms.steps.rewriting import rewritten
from algorithms.steps.values import WIDE

_FARTHEST_SHIFT = 6
_MOST_FIRST_SLIPS = 12
_MOST_EARLIER_FOR_TWO_HABITS = 60
_RANK = {code: rank for rank, code in enumerate(SLIPS)}


class Finding(NamedTuple):
    code: str
    value: Decimal | None = None
    """What the slip comes to, unrounded."""
    expression: Expression | None = None
    marked: Sequence[Quantity] = ()
    earlier: bool = False
    """Whether it takes the same slip in earlier steps too."""


@dataclass(frozen=True)
class _Candidate:
    """A faulty calculation."""

    slip: Slip
    value: Decimal
    base: Expression
    """What the slip was made in."""
    habit: Habit | None = None
    """If the slip was made in earlier steps too."""
    after: "_Candidate | None" = None
    """The first of two slips."""

    @property
    def rank(self) -> tuple[bool, bool, int]:
        """A misunderstanding is likelier than a slip of the pen, and a slip here likelier than one further back."""
        return is_arithmetic(self.slip.code), self.habit is not None, _RANK[self.slip.code]

    @property
    def most_chance(self) -> float:
        if self.after is not None:
            return FOR_TWO_SLIPS
        return FOR_ARITHMETIC if is_arithmetic(self.slip.code) else FOR_A_MISUNDERSTANDING

    @property
    def finding(self) -> Finding:
        marked = list(dict.fromkeys(self.slip.faulty_factors(self.base)))
        return Finding(self.slip.code, self.value, self.slip.expression, marked, earlier=self.habit is not None)


class Diagnosis:
    """Of one wrong answer. `own` are the student's earlier numbers, where they differ from the run's."""

    def __init__(self, lineage: Lineage, readings: Sequence[Reading], own: Values) -> None:
        self._lineage = lineage
        self._readings = readings
        self._own = own
        self._question = lineage.question
        self._habits = habits(lineage.question.tables)
        right = self._question.ref.number
        is_count = not self._question.quantity.symbol.probability and right == right.to_integral_value()
        self._chance = Chance(readings, is_count)
        self.is_cut_short = False
        """Whether a slip gives the answer, but was not named because that may well be chance."""

    def one_slip(self) -> list[Finding]:
        """A finding for each slip that gives the answer, the likeliest first."""
        candidates = list(self._singles)
        unspoilt = self._lineage.value(self._own) if self._own else None
        if unspoilt is not None and not self._fits(unspoilt):
            candidates += self._candidates(self._own)
        found: dict[str, Finding] = {}
        for candidate in self._matching(sorted(candidates, key=lambda candidate: candidate.rank)):
            found.setdefault(candidate.slip.code, candidate.finding)
        for code in self._misplaced_digits():
            found.setdefault(code, Finding(code))
        return list(found.values())

    def two_slips(self) -> list[Finding]:
        """The likeliest two slips that give the answer together, if there are any."""
        if self._chance.allows_two_slips:
            pairs = sorted(self._pairs(), key=_rank_of_pair)
            for second in self._matching(pairs):
                assert second.after is not None
                return [second.after.finding, second.finding]
        return []

    @cached_property
    def _habits_here(self) -> list[tuple[str, Habit]]:
        """Those that find something to change in this step."""
        expression = self._lineage.expression
        untouched = (expression, rewritten(expression, lambda part: part))
        return [
            (code, habit) for code, habit in self._habits if habit(expression, self._question.step) not in untouched
        ]

    @cached_property
    def _singles(self) -> list[_Candidate]:
        return sorted(self._candidates({}), key=lambda candidate: candidate.rank)

    def _candidates(self, own: Values) -> Iterator[_Candidate]:
        lineage = self._lineage
        base = lineage.with_numbers(own)
        unspoilt = finite_value(base)
        yield from self._slips_in(base)
        for code, habit in self._habits if lineage.earlier else ():
            spoilt = lineage.with_numbers(own, [habit])
            if spoilt != base:
                slip = Slip(code, habit(spoilt, self._question.step))
                if (value := _changed_value(slip, unspoilt)) is not None:
                    yield _Candidate(slip, value, spoilt, habit)

    def _slips_in(self, base: Expression, after: _Candidate | None = None) -> Iterator[_Candidate]:
        """Those of this step alone."""
        step = self._question.step
        unspoilt = finite_value(base)
        if unspoilt is None:
            return
        slips = [Slip(code, habit(base, step)) for code, habit in self._habits_here]
        for slip in [*slips, *single_slips(base, step, self._question.run)]:
            if slip.expression != base and (value := _changed_value(slip, unspoilt)) is not None:
                yield _Candidate(slip, value, base, after=after)

    def _pairs(self) -> Iterator[_Candidate]:
        firsts = self._singles[:_MOST_FIRST_SLIPS]
        # Of slips with one result, the likeliest stands for all.
        for first in reversed({first.value: first for first in reversed(firsts)}.values()):
            seconds = self._slips_in(first.slip.expression, first)
            yield from (second for second in seconds if second.slip.code != first.slip.code)
        if len(self._lineage.earlier) <= _MOST_EARLIER_FOR_TWO_HABITS:
            yield from self._two_habits(firsts)

    def _two_habits(self, singles: Sequence[_Candidate]) -> Iterator[_Candidate]:
        step = self._question.step
        for first, second in itertools.combinations(singles, 2):
            if first.habit and second.habit and first.slip.code != second.slip.code:
                spoilt = first.habit(self._lineage.with_numbers({}, [first.habit, second.habit]), step)
                slip = Slip(second.slip.code, second.habit(spoilt, step))
                if (value := _changed_value(slip, first.value)) is not None:
                    yield _Candidate(slip, value, spoilt, second.habit, first)

    def _matching(self, candidates: Iterable[_Candidate]) -> Iterator[_Candidate]:
        for candidate in candidates:
            if self._chance.allows(candidate.value, candidate.most_chance):
                if self._fits(candidate.value):
                    yield candidate
            elif candidate.after is None and self._fits(candidate.value):
                self.is_cut_short = True

    def _fits(self, value: Decimal) -> bool:
        return any(reading.fits(value) for reading in self._readings)

    def _misplaced_digits(self) -> Iterator[str]:
        """The right number in another scale."""
        right = self._question.ref.number
        if not right or not right.is_finite():
            return
        for reading in self._readings:
            if reading.log and any(reading.times(WIDE.ln(base)).fits(right) for base in (2, 10)):
                yield WRONG_BASE
        plain = [reading for reading in self._readings if not reading.log]
        for places in range(-_FARTHEST_SHIFT, _FARTHEST_SHIFT + 1):
            if places and any(reading.scaled(places).fits(right) for reading in plain):
                lacks_per_cent_sign = places == -2 and self._question.quantity.symbol.probability
                if lacks_per_cent_sign or self._chance.allows(right.scaleb(-places, WIDE), FOR_ARITHMETIC):
                    yield DECIMAL_SHIFT
                else:
                    self.is_cut_short = True


def _changed_value(slip: Slip, unspoilt: Decimal | None) -> Decimal | None:
    """What a slip comes to, if that is another number."""
    value = finite_value(slip.expression)
    if value is None or (unspoilt is not None and Reading(unspoilt).fits(value)):
        return None
    return value


def _rank_of_pair(second: _Candidate) -> tuple[int, int]:
    assert second.after is not None
    codes = second.after.slip.code, second.slip.code
    return sum(map(is_arithmetic, codes)), sum(_RANK[code] for code in codes)
