"""From the text of an answer to the numbers that it may mean."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from algorithms.language import tr
from algorithms.practice.answers.calculations import BASES, Calculation, parse_calculation
from algorithms.practice.answers.readings import Reading
from algorithms.practice.answers.spelling import spellings, without_label
from algorithms.practice.answers.tokens import Token, tokens_of
from algorithms.practice.answers.unrounding import KnownNumbers, results
from algorithms.problems.messages import excerpt

LONGEST_ANSWER = 1000
"""A worked line of forty numbers fits."""
_MOST_CALCULATIONS = 6


def read_number(text: str, known: Callable[[], KnownNumbers] = KnownNumbers) -> list[Reading]:
    """What an answer may mean, the likeliest first. It raises ValueError with a message for the user.

    In a calculation, a rightly rounded number may stand for one of the `known` numbers. They are asked for only then.

    >>> {float(read_number(text)[0].value) for text in ("0,25", "1/4", "2.5·10⁻¹", "0.5 (1 − 0.5)")}
    {0.25}
    """
    if len(text) > LONGEST_ANSWER:
        raise ValueError(tr("An answer may have at most {limit} characters.", limit=LONGEST_ANSWER))
    for meant in (text, without_label(text)):
        token_lists = list(_token_lists(meant))
        if numbers := [number for number in map(_single_number, token_lists) if number]:
            return list(dict.fromkeys(numbers))
        if calculations := _calculations(token_lists):
            return _results(calculations, known(), text)
    raise ValueError(tr("“{text}” cannot be read. Write it like 0.25, 1/4, 2.5e-1 or 0.5*0.5.", text=excerpt(text)))


def _token_lists(text: str) -> Iterator[list[Token]]:
    """A comma may be a decimal sign, stand between thousands, or part the numbers of max(1,2)."""
    for spelling in spellings(text):
        yield tokens_of(spelling, decimal_comma=True)
        if "," in spelling:
            yield tokens_of(spelling, decimal_comma=False)


def _single_number(tokens: Sequence[Token]) -> Reading | None:
    match tokens:
        case [Reading() as number] | ["+", Reading() as number]:
            return number
        case ["-", Reading() as number]:
            return number.times(Decimal(-1))
    return None


def _calculations(token_lists: Sequence[list[Token]]) -> list[Calculation]:
    calculations = []
    for tokens in token_lists:
        for base in BASES if "log" in tokens else BASES[:1]:
            with suppress(SyntaxError):
                calculations.append(parse_calculation(tokens, base))
    return calculations[:_MOST_CALCULATIONS]


def _results(calculations: Sequence[Calculation], known: KnownNumbers, text: str) -> list[Reading]:
    readings = []
    for calculation in calculations:
        with suppress(ArithmeticError):
            readings += results(calculation, known)
    if not readings:
        raise ValueError(tr("“{text}” has no value: it divides by zero, or is too large.", text=excerpt(text)))
    return list(dict.fromkeys(readings))
