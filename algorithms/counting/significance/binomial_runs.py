"""The binomial distribution, the binomial test and the sign test."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any

from algorithms.counting.probability.expectation import DEVIATION, EXPECTATION, VARIANCE
from algorithms.counting.significance import binomial_steps as steps
from algorithms.counting.significance.binomial import LEFT, RIGHT, Binomial, sides_of
from algorithms.language import mark, tr
from algorithms.problems.messages import Notice
from algorithms.problems.numbers import as_typed
from algorithms.problems.problem import Problem
from algorithms.problems.readers.tables.scores import read_leads
from algorithms.scenes.columns import ColumnsScene
from algorithms.scenes.pictures import with_figures
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Operator, Ref, apply, minus, ones, plus, product
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Cells, Solution, Summary
from algorithms.steps.tables import Edits
from algorithms.steps.values import json_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

_WINS, _LOSSES = (
    Symbol("wins", mark("wins"), Role.EMISSION, False),
    Symbol("losses", mark("losses⟪of a sign test⟫"), Role.EMISSION, False),
)
_STEPPED = 12
"""A tail's first terms get a step each."""


def binomial_of(problem: Problem) -> Binomial:
    return Binomial(problem["trials"], as_typed(problem["probability"]))


def controls(problem: Problem, *names: str) -> dict[str, Any]:
    """The `options` and `sliders` of a solution."""
    most = max(100, 10 ** len(str(problem["trials"] - 1)))
    ends = {
        "trials": (1, min(most, 2 * 10**9)),
        "successes": (0, problem["trials"]),
        "probability": (0, 1),
        "level": (0.001, 0.1),
    }
    ends |= dict.fromkeys(("wins", "losses"), (0, 100))
    return {
        "follow_up": partial(_within_trials, problem),
        "options": {name: problem[name] for name in names},
        "sliders": {name: ends[name] for name in names if name in ends},
    }


def _within_trials(problem: Problem, edits: Edits) -> Edits:
    trials, successes = edits.get("trials"), problem.values.get("successes", 0)
    return {"successes": trials} if isinstance(trials, int) and trials < successes else {}


def distribution(problem: Problem, notices: list[Notice]) -> Solution:
    binomial, sheet = binomial_of(problem), Sheet()
    n, p, values = binomial.trials, binomial.chance, steps.drawn(binomial)
    steps.add_terms(sheet, binomial, tr("probabilities"), values)
    sheet.begin(tr("mean and spread"))
    caption = Caption(mark("The expected number of successes. That is why f / n estimates p."))
    mean = sheet.let(EXPECTATION("R"), product(n, p), caption, 2)
    caption = Caption(mark("The variances of independent trials add up."))
    variance = sheet.let(VARIANCE("R"), product(n, p, minus(Constant(1), p)), caption, 2)
    caption = Caption(mark("The spread grows only with the root of n, so relative to n it shrinks."))
    deviation = sheet.let(DEVIATION(), apply(Operator.ROOT, variance), caption, 2)
    figures, charts = (
        [(tr("expectation"), mean), (tr("variance"), variance), (tr("standard deviation"), deviation)],
        [steps.bars(binomial, {})],
    )
    terms = {str(r): steps.term(r, log).number for r, log in zip(values, binomial.log_terms(values), strict=True)}
    cells: Cells = [["r", "b(r)"], *terms.items()]
    summary: Summary = [cells, *(Caption("{word}: {value}", word=word, value=ref) for word, ref in figures)]
    scene = with_figures(ColumnsScene("bars", mark("Bars"), lambda _: charts), figures)
    run = Worksheet(tr("Binomial"), steps.PSEUDOCODE, sheet, [scene], (), summary, partial(steps.explain, binomial))
    result = {ref.quantity.symbol.name: float(ref.number) for _, ref in figures}
    report = result | {"probabilities": {r: float(value) for r, value in terms.items()}}
    subject = tr("The number r of successes in n trials, each with the chance p.")
    return Solution([run], lambda: report, subject=subject, **controls(problem, "trials", "probability"))


def verdict(p_value: Ref, level: float) -> Caption:
    template = mark(
        "{p} is above the level {level}: not significant. That does not show that the null hypothesis is true."
    )
    if significant(p_value, level):
        template = mark("{p} is at most the level {level}: significant. The null hypothesis is rejected.")
    return Caption(template, p=p_value, level=Decimal(repr(level)))


def significant(p_value: Ref, level: float) -> bool:
    return float(p_value.number) <= level * (1 + 1e-12)


def _tested(
    problem: Problem, sheet: Sheet, binomial: Binomial, k: int, pick: Callable[[int], Edits] | None
) -> Solution:
    side, level = problem["side"], problem["level"]
    sheet.begin(tr("null hypothesis"))
    caption = Caption(mark("What the null hypothesis expects. Observed were {k}: could that be chance?"), k=k)
    mean = sheet.let(EXPECTATION("R"), product(binomial.trials, binomial.chance), caption, 2)
    outwards = min(sides_of(side), key=partial(binomial.log_tail, k))
    values = range(k, binomial.n + 1) if outwards == RIGHT else range(k, -1, -1)
    steps.add_terms(sheet, binomial, tr("terms"), values[:_STEPPED])
    sheet.begin(tr("p-value"))
    tails = {each: sheet.add(steps.tail_step(binomial, k, each)) for each in sides_of(side)}
    expression: Expression = tails[outwards]
    if len(tails) > 1:
        expression = product(Constant(2), expression) if tails[outwards].number <= Decimal("0.5") else Constant(1)
    p_value = sheet.let(steps.P_VALUE(), expression, Caption(""), 3 + len(tails))
    note = Caption(mark("Twice the smaller tail, and at most 1. ") if len(tails) > 1 else "")
    sheet.recaption(Caption("{note}{verdict}", note=note, verdict=verdict(p_value, level)))
    sheet.begin(tr("region"))
    size = steps.add_region(sheet, binomial, bounds := steps.region(binomial, level, side))
    charts = [steps.bars(binomial, bounds, k, pick)]
    figures = [
        (tr("expected"), mean),
        *((tr("tail"), ref) for ref in tails.values()),
        ("", p_value),
        (tr("rejection region"), size),
    ]
    scene = with_figures(ColumnsScene("bars", mark("Bars"), lambda _: charts), figures)
    observed = Caption(mark("Observed: {k} of {n}, against {rest}."), k=k, n=binomial.n, rest=binomial.n - k)
    summary = [
        observed,
        Caption(mark("p-value: {verdict}"), verdict=verdict(p_value, level)),
        sheet.parts[-1].steps[-1].caption,
    ]
    run = Worksheet(
        tr("Binomial test"), steps.TEST_PSEUDOCODE, sheet, [scene], (), summary, partial(steps.explain, binomial)
    )
    result = {
        "p_value": float(p_value.number),
        "log_p_value": json_log(log_of(p_value.number)),
        "significant": significant(p_value, level),
        "region": {each: bounds.get(each) for each in (LEFT, RIGHT)},
    }
    return Solution([run], lambda: result)


def binomial_test(problem: Problem, notices: list[Notice]) -> Solution:
    binomial, k = binomial_of(problem), problem["successes"]
    if k > binomial.n:
        raise problem.error("successes", tr("There cannot be {k:,} successes in {n:,} trials.", k=k, n=binomial.n))
    found = _tested(problem, Sheet(), binomial, k, lambda r: {"successes": r})
    subject = tr("{k:,} successes in {n:,} trials. Click under a bar to observe that instead.", k=k, n=binomial.n)
    return replace(found, subject=subject, **controls(problem, "successes", "trials", "probability", "level", "side"))


def sign_test(problem: Problem, notices: list[Notice]) -> Solution:
    sheet, typed = Sheet(), not problem.has("scores")
    sheet.begin(tr("signs"))
    if typed:
        wins, losses = Ref.exactly(_WINS(), problem["wins"]), Ref.exactly(_LOSSES(), problem["losses"])
    else:
        if problem.has("wins") or problem.has("losses"):
            raise problem.error("scores", tr("Give either “scores”, or “wins” and “losses”, not both."))
        cases = read_leads(problem.block("scores", notices), notices)
        wins = sheet.let(
            _WINS(), _counted(cases, 1), Caption(mark("The cases in which the first system is better.")), 4
        )
        losses = sheet.let(_LOSSES(), _counted(cases, -1), Caption(mark("The cases in which the second is.")), 4)
    binomial = Binomial(int(wins.number + losses.number), Fraction(1, 2))
    if not binomial.n:
        raise problem.error(
            "wins" if typed else "scores", tr("The two systems never differ, so there is nothing to test.")
        )
    caption = Caption(
        mark("Ties are left out. If neither system is better, each of the other cases is a toss of a fair coin.")
    )
    sheet.let(binomial.trials.quantity, plus(wins, losses), caption, 4)
    pick = (lambda r: {"wins": r, "losses": binomial.n - r}) if typed else None
    found, counts = (
        _tested(problem, sheet, binomial, int(wins.number), pick),
        {"wins": int(wins.number), "losses": int(losses.number)},
    )
    subject = tr("The first system wins {wins:,} times, and loses {losses:,} times.", **counts)
    return replace(
        found,
        report=lambda: found.result | counts,
        subject=subject,
        **controls(problem, *[*counts] * typed, "level", "side"),
    )


def _counted(cases: Sequence[tuple[str, Fraction]], sign: int) -> Expression:
    return ones([name for name, lead in cases if lead * sign > 0])
