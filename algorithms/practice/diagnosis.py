"""The slips that lead to a student's number. They are tried from the likeliest on, as far as its digits warrant."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from algorithms.practice.answers import Reading
from algorithms.practice.candidates import Candidate, Candidates, rank
from algorithms.practice.chance import FOR_A_MISUNDERSTANDING, FOR_ARITHMETIC, FOR_TWO_SLIPS, Chance
from algorithms.practice.slips.names import DECIMAL_SHIFT, WRONG_BASE, is_always_tried, is_arithmetic
from algorithms.steps.expressions import Expression
from algorithms.steps.quantities import Quantity
from algorithms.steps.values import WIDE

_FARTHEST_SHIFT = 6
_PER_CENT_SHIFT = -2


class Finding(NamedTuple):
    """A slip that gives the student's answer."""

    code: str
    value: Decimal | None = None
    """What the slip comes to, unrounded."""
    expression: Expression | None = None
    marked: Sequence[Quantity] = ()
    """The faulty factors."""
    earlier: bool = False
    """Whether it takes the same slip in earlier steps too."""


def _finding(candidate: Candidate) -> Finding:
    slip = candidate.slip
    marked = list(dict.fromkeys(slip.faulty_factors(candidate.base)))
    return Finding(slip.code, candidate.value, slip.expression, marked, earlier=candidate.habit is not None)


def _most_chance(candidate: Candidate) -> float:
    if candidate.after is not None:
        return FOR_TWO_SLIPS
    return FOR_ARITHMETIC if is_arithmetic(candidate.slip.code) else FOR_A_MISUNDERSTANDING


class Diagnosis:
    """Compares the readings of one wrong answer with the faulty calculations for its question."""

    def __init__(self, candidates: Candidates, readings: Sequence[Reading]) -> None:
        self.readings = readings
        self._candidates = candidates
        self._question = candidates.lineage.question
        right = self._question.ref.number
        is_count = not self._question.quantity.symbol.probability and right == right.to_integral_value()
        self._chance = Chance(readings, is_count)
        self.is_cut_short = False
        """Whether a slip gives the answer, but was not named because that may well be chance."""

    @cached_property
    def one_slip(self) -> Sequence[Finding]:
        """A finding for each slip that gives the answer, the likeliest first."""
        candidates = list(self._candidates.from_right_numbers)
        if self._departs_from_earlier_answers():
            candidates += self._candidates.from_earlier_answers
        findings: dict[str, Finding] = {}
        for candidate in self._matching(sorted(candidates, key=rank)):
            findings.setdefault(candidate.slip.code, _finding(candidate))
        for code in self._misplaced_digits():
            findings.setdefault(code, Finding(code))
        return list(findings.values())

    def two_slips(self) -> tuple[Finding, Finding] | None:
        """The likeliest two slips that give the answer together, if there are any."""
        if not self._chance.allows_two_slips:
            return None
        second = next(self._matching(self._candidates.with_two_slips()), None)
        if second is None:
            return None
        assert second.after is not None
        return _finding(second.after), _finding(second)

    def _departs_from_earlier_answers(self) -> bool:
        """Whether the student has numbers of their own, and the answer is not what rightly follows from them."""
        answers = self._candidates.answers
        unspoilt = self._candidates.lineage.value(answers) if answers else None
        return unspoilt is not None and not self._fits(unspoilt)

    def _matching(self, candidates: Iterable[Candidate]) -> Iterator[Candidate]:
        for candidate in candidates:
            is_single = candidate.after is None
            is_typical = is_single and candidate.habit is None and is_always_tried(candidate.slip.code)
            is_allowed = self._chance.allows(candidate.value, _most_chance(candidate), is_typical)
            if not self._fits(candidate.value):
                continue
            if is_allowed:
                yield candidate
            elif is_single:
                self.is_cut_short = True

    def _fits(self, value: Decimal) -> bool:
        return any(reading.fits(value) for reading in self.readings)

    def _misplaced_digits(self) -> Iterator[str]:
        """The codes of the slips that give the right number in another scale."""
        right = self._question.ref.number
        if not right or not right.is_finite():
            return
        for reading in self.readings:
            if reading.log and any(reading.times(WIDE.ln(base)).fits(right) for base in (2, 10)):
                yield WRONG_BASE
        decimals = [reading for reading in self.readings if not reading.log]
        for places in range(-_FARTHEST_SHIFT, _FARTHEST_SHIFT + 1):
            if not places or not any(reading.scaled(places).fits(right) for reading in decimals):
                continue
            if places == _PER_CENT_SHIFT and self._question.quantity.symbol.probability:
                yield DECIMAL_SHIFT  # Only the per cent sign is missing.
                continue
            is_allowed = self._chance.allows(right.scaleb(-places, WIDE), FOR_ARITHMETIC)
            if is_allowed:
                yield DECIMAL_SHIFT
            else:
                self.is_cut_short = True
