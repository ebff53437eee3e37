"""A number as a student types it: rounded, or as a calculation. It is parsed here, and never run."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, DecimalException, localcontext

from algorithms.language import tr
from algorithms.problems.messages import excerpt
from algorithms.problems.numbers import MAX_LENGTH, ungrouped
from algorithms.steps.functions import log2
from algorithms.steps.values import WIDE, ZERO

_SIGNS = str.maketrans("−–—·⋅×∙∗⁄∕÷:[]{}", "---*****////()()")
_DECIMAL = r"(?:[0-9]+(?:[.,][0-9]+|\.)?|[.,][0-9]+)"
_LITERAL = re.compile(rf"([-+]?)({_DECIMAL})(?:(?:e|\*10\^)\(?([-+]?[0-9]{{1,9}})\)?)?(%?)")
_TOKEN = re.compile(rf"\s*(?:({_DECIMAL}(?:e[-+]?[0-9]{{1,9}})?%?)|(log2|log10|[a-z]+|\S))")
_FUNCTIONS: dict[str, Callable[[Decimal], Decimal]] = {
    "ln": Decimal.ln,
    "log2": log2,
    "ld": log2,
    "log10": Decimal.log10,
    "exp": Decimal.exp,
    "sqrt": Decimal.sqrt,
    "√": Decimal.sqrt,
}
_NOISE, _ABSOLUTE_NOISE = Decimal("1e-9"), Decimal("1e-12")


@dataclass(frozen=True)
class Reading:
    """One thing that an answer may mean."""

    value: Decimal
    unit: Decimal = ZERO
    """The place of its last digit; 0 for a calculation."""
    digits: int = 0
    """How many of them are significant."""
    log: bool = False
    """Whether it is the logarithm of what was asked."""

    @property
    def margin(self) -> Decimal:
        """One digit is too few to be taken as rounded."""
        return WIDE.divide(self.unit, 2) if self.digits > 1 else ZERO

    def fits(self, low: Decimal, high: Decimal | None = None) -> bool:
        """Whether it is this number, or one of this stretch, rightly rounded."""
        ends = sorted((low, low if high is None else high))
        with localcontext(WIDE):
            if self.log:
                if ends[0] < 0:
                    return False
                ends = [end.ln() for end in ends]
            if not all(number.is_finite() for number in (self.value, *ends)):
                return self.value in ends
            margin = self.margin + _NOISE * abs(self.value) + _ABSOLUTE_NOISE * self.log
            return ends[0] - margin <= self.value <= ends[1] + margin

    def meant(self, offset: int = 0) -> Decimal:
        """The number itself; with an offset of ±1, the ends of what rounds to it."""
        with localcontext(WIDE) as context:
            context.clear_traps()
            value = self.value + offset * self.margin
            return value.exp() if self.log else value

    def times(self, factor: Decimal) -> "Reading":
        return replace(self, value=WIDE.multiply(self.value, factor), unit=WIDE.multiply(self.unit, factor))

    def scaled(self, power: int) -> "Reading":
        return replace(self, value=self.value.scaleb(power, WIDE), unit=self.unit.scaleb(power, WIDE))

    def without_zeros(self) -> "Reading":
        """Of a whole number: as if its last zeros were not significant, as far as two digits stay."""
        zeros = max(0, min(int(self.value.normalize(WIDE).as_tuple().exponent), self.digits - 2))
        return replace(self, unit=self.unit.scaleb(zeros, WIDE), digits=self.digits - zeros)


def _plain(text: str) -> str:
    """What follows the last equals sign, in ASCII as far as possible."""
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^(\g<0>)", re.split("[=≈]", text.rstrip("= "))[-1])
    text = unicodedata.normalize(
        "NFKC", re.sub("(?<![0-9])[¼-¾⅐-⅞]", r"(\g<0>)", re.sub("(?<=[0-9])(?=[¼-¾⅐-⅞])", " ", text))
    )
    text = re.sub(r"(?<=[0-9)])\s*x\s*(?=[0-9(])", "*", text.lower().translate(_SIGNS).replace("**", "^"))
    return re.sub(r"(?<=[0-9]) (?=[0-9]{3}(?![0-9/]))", "", text).strip()


def _literal(text: str) -> Reading | None:
    if re.search(r"[0-9.,]\s+[0-9.,]", text) or not (match := _LITERAL.fullmatch("".join(text.split()))):
        return None
    mantissa = Decimal(match[1] + match[2].replace(",", "."))
    _, digits, exponent = mantissa.as_tuple()
    reading = Reading(mantissa, Decimal(1).scaleb(int(exponent)), len(digits))
    return reading.scaled(int(match[3] or 0) - 2 * bool(match[4]))


class _Calculation:
    def __init__(self, text: str, number: Callable[[Reading], Decimal]) -> None:
        self._tokens: list[Decimal | str] = [
            number(literal) if (literal := _literal(digits)) else other for digits, other in _TOKEN.findall(text)
        ][::-1]

    def _took(self, *signs: str) -> str | None:
        return str(self._tokens.pop()) if self._tokens and self._tokens[-1] in signs else None

    def value(self) -> Decimal:
        value = self._sum()
        if self._tokens:
            raise SyntaxError
        return value

    def _sum(self) -> Decimal:
        value = self._product()
        while sign := self._took("+", "-"):
            value += self._product() * int(sign + "1")
        return value

    def _product(self) -> Decimal:
        value = self._signed()
        while sign := self._took("*", "/"):
            value = value * self._signed() if sign == "*" else value / self._signed()
        return value

    def _signed(self) -> Decimal:
        if sign := self._took("+", "-"):
            return self._signed() * int(sign + "1")
        value = self._atom()
        return value ** self._signed() if self._took("^") else value

    def _bracket(self) -> list[Decimal]:
        values = [self._sum()]
        while self._took(",", ";"):
            values.append(self._sum())
        if not self._took(")"):
            raise SyntaxError
        return values

    def _atom(self) -> Decimal:
        token = self._tokens.pop() if self._tokens else ""
        if isinstance(token, Decimal):
            return token
        if token in ("∞", "inf", "infinity"):
            return Decimal("Infinity")
        if token == "e":
            return Decimal(1).exp()
        if token in _FUNCTIONS:
            return _FUNCTIONS[token](self._atom())
        if token == "max" and self._took("("):
            return max(self._bracket())
        if token == "(" and len(values := self._bracket()) == 1:
            return values[0]
        raise SyntaxError


def read_number(text: str, near: Sequence[Decimal] = ()) -> list[Reading]:
    """What an answer may mean, the likeliest first. Raises ValueError, with a message for the user.

    In a calculation, a number that is one of `near`, rightly rounded, may stand for it.

    >>> [str(read_number(text)[0].value) for text in ("0,25", "1/4", "2.5·10⁻¹", "0.5 * (1 − 0.5)")]
    ['0.25', '0.25', '0.25', '0.25']
    """
    if len(text) > MAX_LENGTH:
        raise ValueError(tr("An answer may have at most {limit} characters.", limit=MAX_LENGTH))
    plain = _plain(text)
    spellings = dict.fromkeys((plain, ungrouped(plain)))
    if literals := [literal for each in spellings if (literal := _literal(each))]:
        return literals

    def unrounded(literal: Reading) -> Decimal:
        fitting = filter(literal.fits, near) if literal.unit != 1 else ()
        return min(fitting, key=lambda each: abs(each - literal.value), default=literal.value)

    values = []
    message = tr("“{text}” cannot be read. Write it like 0.25, 1/4, 2.5e-1 or 0.5*0.5.", text=excerpt(text))
    for each in spellings:
        try:
            with localcontext(WIDE):
                values += [_Calculation(each, number).value() for number in (lambda own: own.value, unrounded)]
        except (SyntaxError, RecursionError):
            pass
        except DecimalException:
            message = tr("“{text}” has no value: it divides by zero, or is too large.", text=excerpt(text))
    if not values:
        raise ValueError(message)
    return [Reading(value) for value in dict.fromkeys(values)]
