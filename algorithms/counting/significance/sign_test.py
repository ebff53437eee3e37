"""The sign test: could one system's lead over another be chance? If so, each case is the toss of a fair coin."""

import math
from collections.abc import Sequence
from fractions import Fraction

from algorithms.counting.significance.binomial import MOST_EXACT_TRIALS, RIGHT, TRIALS, Binomial
from algorithms.counting.significance.binomial_run import TEST_LINES
from algorithms.language import mark
from algorithms.problems.readers.tables.scores import ScoredCase
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, ones
from algorithms.steps.formulas import Values, Variable, is_general, sum_over
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Form, Role, Symbol, figure
from algorithms.steps.runs import Step
from algorithms.steps.values import from_log
from algorithms.steps.worksheets import Sheet

P_VALUE = Symbol("p_value", "p", Role.PLAIN)
WINS = figure("wins", mark("wins"), Role.EMISSION)
LOSSES = figure("losses", mark("losses⟪of a sign test⟫"), Role.EMISSION)
_WAYS = figure("ways", "C", Role.PLAIN, Form.BINOMIAL)
_LEVEL = 0.05
PSEUDOCODE = Pseudocode(
    wins=mark("wins: the cases in which the first is better"),
    losses=mark("losses: those in which the second is"),
    trials=mark("n = wins + losses; p = ½; the wins are observed"),
    **TEST_LINES,
)


def fair_tosses(n: int) -> Binomial:
    """The null hypothesis: either system is as likely to win each of the n cases in which they differ."""
    return Binomial(n, Fraction(1, 2))


def log_p_value(wins: int, losses: int) -> float:
    """The logarithm of the one-sided p-value, which is the chance of at least so many wins."""
    return fair_tosses(wins + losses).log_tail(wins, RIGHT)


def sign_test(wins: int, losses: int, line: str) -> Step:
    """The whole test as one step of an evaluation: p = Σ C(n, k) / 2ⁿ, for k from the wins up to n."""
    n = wins + losses
    is_exact = n <= MOST_EXACT_TRIALS
    at_least = range(wins, n + 1)
    logs = fair_tosses(n).log_terms(at_least)
    trials = Ref.exactly(TRIALS(), n)

    def ways(k: int) -> Ref:
        if is_general(k):
            return Ref(_WAYS(Variable("n"), k))
        if is_exact:
            return Ref.exactly(_WAYS(n, k), math.comb(n, k))
        return Ref(_WAYS(n, k), from_log(logs[k - wins] + n * math.log(2)))

    tail = sum_over("k", Values(at_least, scores=logs), lambda k: ways(k) / 2**trials)
    tail = tail.with_limits(Caption("k = {wins}", wins=wins), Caption("n"))
    log_p = log_p_value(wins, losses)
    template = _SIGNIFICANT if log_p < math.log(_LEVEL) else _NOT_SIGNIFICANT
    return Step(P_VALUE(), from_log(log_p), tail, caption=Caption(template, wins=wins, n=n), line=line)


def _comparison(case: ScoredCase) -> str:
    """Write a case that is no tie like "news: 96.1 > 95.8", with its scores as they were typed."""
    sign = " > " if case.first > case.second else " < "
    scores = sign.join(case.cells[-2:])
    return f"{case.name}: {scores}" if case.name else scores


def add_signs(sheet: Sheet, cases: Sequence[ScoredCase]) -> tuple[Ref, Ref]:
    """Count the wins and the losses of the first system."""
    won = [_comparison(case) for case in cases if case.first > case.second]
    lost = [_comparison(case) for case in cases if case.first < case.second]
    wins = sheet.let(WINS(), ones(won), Caption(_ABOUT_WINS))
    losses = sheet.let(LOSSES(), ones(lost), Caption(_ABOUT_LOSSES))
    return wins, losses


def add_trials(sheet: Sheet, wins: Ref, losses: Ref) -> Ref:
    """Write the number of trials of the binomial test that follows."""
    return sheet.let(TRIALS(), wins + losses, Caption(_ABOUT_TOSSES))


_ABOUT_WINS = mark("The cases in which the first system is better.")
_ABOUT_LOSSES = mark("The cases in which the second is.")
_ABOUT_TOSSES = mark(
    "Ties are left out. If neither system is better, each of the other cases is a toss of a fair coin."
)
_SIGNIFICANT = mark(
    "The chance of at least {wins} wins in n = {n} fair tosses. It is below 0.05: the lead is significant."
)
_NOT_SIGNIFICANT = mark(
    "The chance of at least {wins} wins in n = {n} fair tosses. It is not below 0.05: a lead could be luck."
)
