"""The binomial test: are k successes in n trials more, or fewer, than chance can explain?"""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from algorithms.counting.probability.expectation import EXPECTATION
from algorithms.counting.significance.binomial import LEFT, RIGHT, SUCCESSES, Binomial, sides_of, with_tolerance
from algorithms.counting.significance.binomial_run import TEST_PSEUDOCODE, explain, tail_step, term_phase
from algorithms.counting.significance.scenes import BinomialScene, Observation, SignsScene, table_of_signs
from algorithms.display.formats import decimal_text
from algorithms.language import mark, tr
from algorithms.scenes.pictures import SideBySide
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref, plus
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits
from algorithms.steps.values import json_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

P_VALUE = Symbol("p_value", mark("p-value"), Role.PLAIN)
_SIZE = Symbol("region", mark("P(reject)"))
_STEPPED_TERMS = 12
"""So many of a tail's first terms get a step each."""


def p_value_of(smaller_tail: Ref, sides: Sequence[str]) -> Expression:
    """The tail at the observed value. In a two-sided test it is twice the smaller tail, and at most 1."""
    if len(sides) == 1:
        return smaller_tail
    return 2 * smaller_tail if smaller_tail.number <= Decimal("0.5") else Constant(1)


def is_significant(p_value: Ref, level: float) -> bool:
    return float(p_value.number) <= with_tolerance(level)


def rejection_region(binomial: Binomial, level: float, side: str) -> dict[str, int]:
    """Where the rejection region begins, on each side that has one. Two sides share the level."""
    sides = sides_of(side)
    bounds = {tail: binomial.critical(level / len(sides), tail) for tail in sides}
    return {tail: k for tail, k in bounds.items() if k is not None}


def add_region(sheet: Sheet, binomial: Binomial, region: Mapping[str, int]) -> Ref:
    """Write the probability that the test rejects a null hypothesis which is true."""
    if not region:
        return sheet.let(_SIZE(), Constant(0), _describe_region(region))
    tails = [binomial.tail(k, side) for side, k in region.items()]
    return sheet.let(_SIZE(), plus(*tails), _describe_region(region), opens=tails[-1].quantity)


class BinomialTestRun(Worksheet):
    """What the null hypothesis expects, the tail at the observed value, the verdict and the rejection region."""

    def __init__(
        self,
        sheet: Sheet,
        binomial: Binomial,
        k: int,
        side: str,
        level: float,
        pick: Callable[[int], Edits] | None,
        signs: SignsScene | None = None,
        pseudocode: Pseudocode = TEST_PSEUDOCODE,
    ) -> None:
        """The steps follow those that the sheet has already. `pick` gives the edit that observes another value."""
        self._level = level
        sheet.begin(tr("null hypothesis"))
        caption = Caption(mark("What the null hypothesis expects. Observed were {k}: could that be chance?"), k=k)
        mean = sheet.let(EXPECTATION(SUCCESSES), binomial.trials * binomial.chance, caption, line="mean")
        sides = sides_of(side)
        smaller = min(sides, key=partial(binomial.log_tail, k))
        outwards = range(k, binomial.n + 1) if smaller == RIGHT else range(k, -1, -1)
        stepped = outwards[:_STEPPED_TERMS]
        sheet.include(term_phase(tr("terms"), binomial, stepped))
        tail, self._p_value = _add_p_value(sheet, binomial, k, sides, smaller, level)
        sheet.begin(tr("region"))
        self._region = rejection_region(binomial, level, side)
        size = add_region(sheet, binomial, self._region)

        conclusion = _short_verdict(self._p_value, level)
        observation = Observation(k, smaller, tail, self._p_value, is_two_sided=len(sides) > 1, verdict=conclusion)
        scene: Scene = BinomialScene(
            "bars",
            mark("Bars"),
            binomial,
            stepped,
            mean,
            observation=observation,
            region=self._region,
            size=size,
            pick=pick,
            tally=(signs.wins, signs.losses) if signs else (),
        )
        tables = []
        if signs:
            scene = SideBySide(scene.name, scene.title, [(signs, 1), (scene, 2)])
            tables.append(table_of_signs(signs))
        summary = [
            Caption(mark("Observed: {k} of {n}, against {rest}."), k=k, n=binomial.n, rest=binomial.n - k),
            Caption(mark("p-value: {verdict}"), verdict=verdict(self._p_value, level)),
            _describe_region(self._region),
        ]
        super().__init__(tr("Binomial test"), pseudocode, sheet, [scene], tables, summary, partial(explain, binomial))

    def result(self) -> dict[str, Any]:
        return {
            "p_value": float(self._p_value.number),
            "log_p_value": json_log(log_of(self._p_value.number)),
            "significant": is_significant(self._p_value, self._level),
            "region": {side: self._region.get(side) for side in (LEFT, RIGHT)},
        }


def _add_p_value(
    sheet: Sheet, binomial: Binomial, k: int, sides: Sequence[str], smaller: str, level: float
) -> tuple[Ref, Ref]:
    """Write the tails and the p-value. Return the tail on the `smaller` side, and the p-value."""
    sheet.begin(tr("p-value"))
    tails = {side: sheet.add(tail_step(binomial, k, side)) for side in sides}
    is_two_sided = len(sides) > 1
    line = "two_sided" if is_two_sided else "p_value"
    p_value = sheet.let(P_VALUE(), p_value_of(tails[smaller], sides), Caption(""), line)
    note = Caption(mark("Twice the smaller tail, and at most 1. ") if is_two_sided else "")
    sheet.recaption(Caption("{note}{verdict}", note=note, verdict=verdict(p_value, level)))
    return tails[smaller], p_value


def _short_verdict(p_value: Ref, level: float) -> str:
    typed = decimal_text(Decimal(repr(level)))
    if is_significant(p_value, level):
        return tr("at most {level}: significant", level=typed)
    return tr("above {level}: not significant", level=typed)


def verdict(p_value: Ref, level: float) -> Caption:
    """What a p-value means at a level, in words."""
    if is_significant(p_value, level):
        template = mark("{p} is at most the level {level}: significant. The null hypothesis is rejected.")
    else:
        template = mark(
            "{p} is above the level {level}: not significant. That does not show that the null hypothesis is true."
        )
    return Caption(template, p=p_value, level=Decimal(repr(level)))


def _describe_region(region: Mapping[str, int]) -> Caption:
    if not region:
        return Caption(mark("With so few trials, no result is unlikely enough: the test can never reject."))
    parts = [Caption(mark("{k} or more") if side == RIGHT else mark("{k} or fewer"), k=k) for side, k in region.items()]
    where = parts[0] if len(parts) == 1 else Caption(mark("{left}, and {right}"), left=parts[0], right=parts[1])
    template = mark(
        "The rejection region is {where}. It is as large as it can be with a probability of at most the level."
    )
    return Caption(template, where=where)
