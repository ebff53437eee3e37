"""The faulty calculations that a student may have made for a question. They do not depend on the answer."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from algorithms.practice.answers import Reading
from algorithms.practice.lineage import Lineage, Values, finite_value
from algorithms.practice.slips.habits import Habit, habits
from algorithms.practice.slips.names import is_arithmetic, rank_of
from algorithms.practice.slips.single import Slip, single_slips
from algorithms.steps.expressions import Expression
from algorithms.steps.rewriting import rewritten

_MOST_FIRST_SLIPS = 12
_MOST_EARLIER_FOR_TWO_HABITS = 60


@dataclass(frozen=True)
class Candidate:
    """A faulty calculation, with its result."""

    slip: Slip
    value: Decimal
    base: Expression
    """The expression that the slip was made in."""
    habit: Habit | None = None
    """It is set if the slip was made in earlier steps too."""
    after: "Candidate | None" = None
    """For the second of two slips, this is the first."""


def rank(candidate: Candidate) -> tuple[bool, bool, int]:
    """A misunderstanding is likelier than a slip of the pen, and a slip here is likelier than one further back."""
    code = candidate.slip.code
    return is_arithmetic(code), candidate.habit is not None, rank_of(code)


def _rank_of_pair(second: Candidate) -> tuple[int, int]:
    assert second.after is not None
    codes = [second.after.slip.code, second.slip.code]
    return sum(map(is_arithmetic, codes)), sum(map(rank_of, codes))


class Candidates:
    """The candidates for one question. Each list is made when it is first needed."""

    def __init__(self, lineage: Lineage, answers: Values) -> None:
        """`answers` are the student's earlier numbers, where they differ from the run's."""
        self.lineage = lineage
        self.answers = answers
        self._step = lineage.question.step

    @cached_property
    def from_right_numbers(self) -> list[Candidate]:
        """Those with one slip, made on the run's numbers. The likeliest comes first."""
        return sorted(self._with_one_slip({}), key=rank)

    @cached_property
    def from_earlier_answers(self) -> list[Candidate]:
        """Those with one slip, made on the student's earlier numbers."""
        return list(self._with_one_slip(self.answers))

    def with_two_slips(self) -> list[Candidate]:
        """Those that add a second slip to one of the likeliest. The likeliest pair comes first."""
        firsts = self.from_right_numbers[:_MOST_FIRST_SLIPS]
        # Of slips with one result, the likeliest stands for all.
        by_result = {first.value: first for first in reversed(firsts)}
        pairs: list[Candidate] = []
        for first in reversed(by_result.values()):
            seconds = self._in_this_step(first.slip.expression, after=first)
            pairs += [second for second in seconds if second.slip.code != first.slip.code]
        if len(self.lineage.earlier) <= _MOST_EARLIER_FOR_TWO_HABITS:
            pairs += self._with_two_habits(firsts)
        return sorted(pairs, key=_rank_of_pair)

    @cached_property
    def _habits(self) -> list[tuple[str, Habit]]:
        steps = [self._step, *(earlier.step for earlier in self.lineage.earlier)]
        return habits(steps, self.lineage.question.tables)

    @cached_property
    def _habits_here(self) -> list[tuple[str, Habit]]:
        """The habits that find something to change in this step."""
        expression = self.lineage.expression
        untouched = (expression, rewritten(expression, lambda part: part))
        return [(code, habit) for code, habit in self._habits if habit(expression, self._step) not in untouched]

    def _with_one_slip(self, answers: Values) -> Iterator[Candidate]:
        base = self.lineage.with_numbers(answers)
        yield from self._in_this_step(base)
        if not self.lineage.earlier:
            return
        unspoilt = finite_value(base)
        for code, habit in self._habits:
            spoilt = self.lineage.with_numbers(answers, [habit])
            if spoilt == base:
                continue
            slip = Slip(code, habit(spoilt, self._step))
            value = _changed_value(slip, unspoilt)
            if value is not None:
                yield Candidate(slip, value, spoilt, habit=habit)

    def _in_this_step(self, base: Expression, after: Candidate | None = None) -> Iterator[Candidate]:
        unspoilt = finite_value(base)
        if unspoilt is None:
            return
        slips = [Slip(code, habit(base, self._step)) for code, habit in self._habits_here]
        slips += single_slips(base, self._step, self.lineage.question.run)
        for slip in slips:
            if slip.expression == base:
                continue
            value = _changed_value(slip, unspoilt)
            if value is not None:
                yield Candidate(slip, value, base, after=after)

    def _with_two_habits(self, singles: Sequence[Candidate]) -> Iterator[Candidate]:
        for first, second in itertools.combinations(singles, 2):
            if not first.habit or not second.habit or first.slip.code == second.slip.code:
                continue
            carried = self.lineage.with_numbers({}, [first.habit, second.habit])
            spoilt = first.habit(carried, self._step)
            slip = Slip(second.slip.code, second.habit(spoilt, self._step))
            value = _changed_value(slip, first.value)
            if value is not None:
                yield Candidate(slip, value, spoilt, habit=second.habit, after=first)


def _changed_value(slip: Slip, unspoilt: Decimal | None) -> Decimal | None:
    """What a slip comes to, if that is another number than the `unspoilt` one."""
    value = finite_value(slip.expression)
    if value is None or (unspoilt is not None and Reading(unspoilt).fits(value)):
        return None
    return value
