"""A pocket calculator for the printed figures of a worked line. It shares no code with the product."""

import math
import re
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext

from scipy.special import log_ndtr

_CONTEXT = Context(prec=30, Emin=MIN_EMIN, Emax=MAX_EMAX)
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_NUMBER = r"(?P<digits>\d+(?:\.\d+)?)(?:·10(?P<exponent>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+))?(?P<percent> %)?"
_TOKEN = re.compile(rf"\d+/\d+|{_NUMBER}|log₂|log₁₀|[a-z]+|\S")
_FUNCTIONS = {
    "exp": Decimal.exp,
    "ln": Decimal.ln,
    "log₂": lambda x: x.ln() / Decimal(2).ln(),
    "log₁₀": Decimal.log10,
    "√": Decimal.sqrt,
    "erfc": lambda x: 2 * Decimal(float(log_ndtr(-math.sqrt(2) * float(x)))).exp(),
    "max": lambda *xs: max(xs),
    "min": lambda *xs: min(xs),
}


def _factorial(n):
    if n < 1000:
        return +Decimal(math.factorial(int(n)))
    return (n * n.ln() - n + (2 * Decimal(math.pi) * n).ln() / 2 + 1 / (12 * n)).exp()


def _number(token):
    if "/" in token:
        numerator, denominator = token.split("/")
        return Decimal(numerator) / Decimal(denominator)
    match = re.fullmatch(_NUMBER, token)
    exponent = int((match["exponent"] or "0").translate(_RAISED))
    return Decimal(match["digits"]).scaleb(exponent - 2 if match["percent"] else exponent)


class _Reader:
    def __init__(self, text):
        self.tokens = [match[0] for match in _TOKEN.finditer(text.replace("≈", ""))]

    def takes(self, *signs):
        if self.tokens and self.tokens[0] in signs:
            return self.tokens.pop(0)
        return None

    def sum(self):
        value = self.product()
        while sign := self.takes("+", "−"):
            value = value + self.product() if sign == "+" else value - self.product()
        return value

    def product(self):
        value = self.signed()
        while sign := self.takes("·", "/"):
            other = self.signed()
            if sign == "·":
                value *= other
            elif value:
                value = value / other if other else Decimal("Infinity")
        return value

    def signed(self):
        if self.takes("−"):
            return -self.signed()
        value = self.atom()
        if self.takes("!"):
            return _factorial(value)
        if self.takes("^"):
            exponent = self.atom()
            return value**exponent if exponent else Decimal(1)
        return value

    def arguments(self):
        values = [self.sum()]
        while self.takes(","):
            values.append(self.sum())
        assert self.takes(")")
        return values

    def atom(self):
        token = self.tokens.pop(0)
        if token == "∞":
            return Decimal("Infinity")
        if token == "(":
            return self.arguments()[0]
        if token in _FUNCTIONS:
            assert self.takes("(")
            return _FUNCTIONS[token](*self.arguments())
        return _number(token)


def calculate(text):
    """What the figures come to."""
    with localcontext(_CONTEXT):
        reader = _Reader(text)
        value = reader.sum()
        assert not reader.tokens, text
        return value


def last_place(text, digits, is_log):
    """The unit of a printed number's last digit. A decimal has dropped its final zeros, but has `digits` digits."""
    value = calculate(text)
    match = re.search(_NUMBER, text)
    places = len(match["digits"].partition(".")[2])
    exponent = int((match["exponent"] or "0").translate(_RAISED))
    printed = Decimal(1).scaleb(exponent - places - 2 * bool(match["percent"]), _CONTEXT)
    if match["percent"]:
        return printed
    if is_log or not value:
        return min(printed, Decimal(1).scaleb(-digits))
    return min(printed, Decimal(1).scaleb(value.adjusted() + 1 - digits, _CONTEXT))


def misses(figures, result, digits=3, is_log=False):
    """By how many units of its last digit a printed result is missed by its printed figures."""
    result = result.lstrip("<> ")
    got, wanted = calculate(figures), calculate(result)
    if got == wanted:
        return 0
    if result.strip() == "≈1":
        return abs(got - 1) * 10**6
    with localcontext(_CONTEXT):
        return abs(got - wanted) / last_place(result, digits, is_log)
