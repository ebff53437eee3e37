"""The pictures of significance tests: binomial bars, the signs of a sign test, and many tests."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from algorithms.counting.significance.binomial import LEFT, RIGHT, Binomial, Terms
from algorithms.engines.arrays import Floats
from algorithms.language import mark, tr
from algorithms.problems.readers.tables.scores import Scores
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role, figure
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits, Entry, Table, table_of

_SCORE = figure("score", mark("score"), Role.TRANSITION)
_MOST_BARS = 240
_FEW_TRIALS = 60
"""Up to this many trials, every value has a bar."""


def drawn_values(binomial: Binomial, observed: int | None = None) -> range:
    """The values that get a bar: all, or those around the mean. Of very many, a sample at equal distances does."""
    reach = binomial.n if binomial.n <= _FEW_TRIALS else 4.5 * binomial.deviation + 4
    if observed is not None:
        reach_to_observed = abs(observed - binomial.mode) + 2
        reach = max(reach, min(reach_to_observed, 2.5 * reach))
    values = binomial.around(binomial.mode, reach)
    return values[:: math.ceil(len(values) / _MOST_BARS)]


@dataclass(frozen=True, eq=False)
class Observation:
    """A number of successes, and what a test makes of it."""

    successes: int
    side: str = RIGHT
    """The side of the tail that is coloured."""
    tail: Ref | None = None
    """The tail is coloured from the step of this number on. Without it, it always is."""
    p_value: Ref | None = None
    is_two_sided: bool = False
    verdict: str = ""


@dataclass(frozen=True, eq=False)
class BinomialScene(Scene):
    """b(r) as bars. Whatever is marked on them appears at the step of its number."""

    name: str
    title: str
    binomial: Binomial
    stepped: range = range(0)
    """The values whose b(r) has a step of its own."""
    mean: Ref | None = None
    variance: Ref | None = None
    deviation: Ref | None = None
    observation: Observation | None = None
    region: Mapping[str, int] = field(default_factory=dict)
    """Where the rejection region begins on each side."""
    level: float | None = None
    """It is written at the rejection region, where no verdict names it."""
    size: Ref | None = None
    """The probability of the rejection region."""
    pick: Callable[[int], Edits] | None = None
    """Gives the edit for a click under the bar of a value."""
    tally: Sequence[Ref] = ()
    """The wins and the losses of a sign test. They are shown until n is known."""

    @cached_property
    def terms(self) -> Terms:
        observed = self.observation.successes if self.observation else None
        return self.binomial.terms(drawn_values(self.binomial, observed))

    def counts_for_p_value(self, r: int) -> bool:
        """Whether r is in the observed tail. If the bars are symmetric, a two-sided test adds its mirror image."""
        observation = self.observation
        if observation is None:
            return False
        values = [r]
        if observation.is_two_sided and 2 * self.binomial.p == 1:
            values.append(self.binomial.n - r)
        if observation.side == LEFT:
            return min(values) <= observation.successes
        return max(values) >= observation.successes


def binomial_bars(
    name: str,
    title: str,
    binomial: Binomial,
    region: Mapping[str, int],
    observed: int,
    p_value: Ref | None = None,
    level: float | None = None,
) -> Scene:
    """The picture of a one-sided test within another run: is `observed` too many for chance?"""
    observation = Observation(observed, tail=p_value, p_value=p_value)
    return BinomialScene(name, title, binomial, observation=observation, region=region, level=level)


@dataclass(frozen=True)
class Case:
    """The scores of two systems on one case, and the sign of their difference."""

    name: str
    first: Ref
    second: Ref
    sign: int


@dataclass(frozen=True, eq=False)
class SignsScene(Scene):
    """The cases of a sign test. Their signs appear as they are counted."""

    systems: Sequence[str]
    cases: Sequence[Case]
    wins: Ref
    losses: Ref
    trials: Ref
    name = "signs"
    title = ""


def signs_scene(scores: Scores, wins: Ref, losses: Ref, trials: Ref) -> SignsScene:
    """Cases that have no names, or not all different ones, are numbered."""
    systems = scores.systems
    if len(set(systems)) < 2:
        systems = (tr("first⟪system⟫"), tr("second⟪system⟫"))
    names = [case.name for case in scores.cases]
    if not all(names) or len(set(names)) < len(names):
        names = [f"{number}. {name}".strip() for number, name in enumerate(names, 1)]
    cases = []
    for name, case in zip(names, scores.cases, strict=True):
        first = Ref.exactly(_SCORE(name, index=systems[:1]), case.first)
        second = Ref.exactly(_SCORE(name, index=systems[1:]), case.second)
        sign = (case.first > case.second) - (case.first < case.second)
        cases.append(Case(name, first, second, sign))
    return SignsScene(systems, cases, wins, losses, trials)


def table_of_signs(signs: SignsScene) -> Table:
    """The two scores of each case. Their signs are left out, since an exercise asks for them."""
    cells: dict[Entry, Ref] = {
        ((case.name,), column): ref
        for case in signs.cases
        for column, ref in zip(signs.systems, (case.first, case.second), strict=True)
    }
    return table_of(tr("Scores"), "", Role.TRANSITION, cells)


@dataclass(frozen=True, eq=False)
class ManyTestsScene(Scene):
    """A square for each test, and the p-values of the false alarms between the level and the corrected level."""

    p_values: Floats
    p_value: Callable[[int], Ref]
    """Gives the p-value of a test by its number, from 1."""
    first_test_step: int
    level: Ref
    strict_level: Ref
    significant: Sequence[int]
    still_significant: Sequence[int]
    """The numbers of the tests that are significant at the two levels."""
    corrected: Ref
    """At its step, the correction takes effect."""
    name = "tests"
    title = mark("Tests")
    reveals_answers = True
