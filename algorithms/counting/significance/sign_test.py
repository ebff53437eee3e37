"""The sign test as one step of an evaluation: could one system's lead over another be chance?"""

import math
from fractions import Fraction

from algorithms.counting.significance.binomial import RIGHT, Binomial
from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Operator, Over, Ref, Term, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Step
from algorithms.steps.values import WIDE, from_log

P_VALUE = Symbol("p_value", "p", Role.PLAIN)
_WAYS, _OUTCOMES = Symbol("ways", "C", Role.PLAIN, False), Symbol("outcomes", "2ⁿ", Role.PLAIN, False)
_LEVEL = 0.05
_EXACT = 200
"""Up to this many trials, the terms are kept as exact fractions too."""


def log_p_value(wins: int, losses: int) -> float:
    """One-sided: the chance of at least so many wins, if either system is as likely to win."""
    return Binomial(wins + losses, Fraction(1, 2)).log_tail(wins, RIGHT)


def sign_test(wins: int, losses: int, line: int) -> Step:
    n, log_p = wins + losses, log_p_value(wins, losses)
    scores = Binomial(n, Fraction(1, 2)).log_terms(range(wins, n + 1))
    outcomes = Ref(_OUTCOMES(), WIDE.power(2, n), Fraction(2**n) if n <= _EXACT else None)

    def term(place: int) -> Term:
        k = wins + place
        ways = Ref(_WAYS(n, k), from_log(scores[place] + n * math.log(2)))
        return Term(str(k), ratio(Ref.exactly(ways.quantity, math.comb(n, k)) if n <= _EXACT else ways, outcomes))

    over = Over(Operator.SUM, "k", ratio(Ref(_WAYS("n", "k")), outcomes), Lazy(len(scores), term), scores)
    template = mark(
        "The chance of at least {wins} wins in n = {n} fair tosses. It is not below 0.05: a lead could be luck."
    )
    if log_p < math.log(_LEVEL):
        template = mark(
            "The chance of at least {wins} wins in n = {n} fair tosses. It is below 0.05: the lead is significant."
        )
    return Step(P_VALUE(), from_log(log_p), over, Caption(template, wins=wins, n=n), line)
