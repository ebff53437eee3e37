"""A plain answer, cut into numbers, names and signs."""

import re
from decimal import Decimal

from algorithms.language import tr
from algorithms.practice.answers.readings import Reading
from algorithms.problems.numbers import MAX_LENGTH

Token = Reading | str

_WITH_POINT = r"[0-9]+\.[0-9]+|[0-9]+(?:\.(?!\.))?|\.[0-9]+"
_WITH_COMMA = r"[0-9]+,[0-9]+|(?<![0-9)]),[0-9]+"
_EXPONENT = r"[-+]?[0-9]{1,9}(?![0-9]|[.,][0-9])"
_TIMES_TEN = rf"\s*\*\s*10\s*\^\s*(?:(?P<power>{_EXPONENT})|\(\s*(?P<bracketed>{_EXPONENT})\s*\))(?!\s*[\^!])"
_LOGARITHM = r"log_\(?(?P<base>[0-9]+|e)\)?|log(?P<attached>2|10)(?=\s*\(|\s+[0-9.])"


def _token_pattern(mantissa: str) -> re.Pattern[str]:
    number = rf"(?P<mantissa>{mantissa})(?P<dots>\.{{2,}})?(?:e(?P<exponent>[-+]?[0-9]{{1,9}})|{_TIMES_TEN})?"
    return re.compile(rf"{number}(?P<percent>%)?|{_LOGARITHM}|[a-zü]+|\S")


_PATTERNS = {True: _token_pattern(f"{_WITH_COMMA}|{_WITH_POINT}"), False: _token_pattern(_WITH_POINT)}


def tokens_of(text: str, decimal_comma: bool) -> list[Token]:
    """With `decimal_comma`, a comma between digits belongs to the number. 7·10⁻⁴ is one number, as on the screen.

    >>> tokens_of("log_2(", True), len(tokens_of("30,20", True)), len(tokens_of("30,20", False))
    (['log_2', '('], 1, 3)
    """
    tokens: list[Token] = []
    for match in _PATTERNS[decimal_comma].finditer(text):
        if match["mantissa"]:
            tokens.append(_number(match))
        elif match["base"] or match["attached"]:
            tokens.append("log_" + (match["base"] or match["attached"]))
        else:
            tokens.append(match[0])
    return tokens


def _number(match: re.Match[str]) -> Reading:
    if len(match["mantissa"]) > MAX_LENGTH:
        raise ValueError(tr("A number may have at most {limit} characters.", limit=MAX_LENGTH))
    mantissa = Decimal(match["mantissa"].replace(",", "."))
    _, digits, last_place = mantissa.as_tuple()
    reading = Reading(mantissa, Decimal(1).scaleb(int(last_place)), len(digits), continues=bool(match["dots"]))
    power = int(match["exponent"] or match["power"] or match["bracketed"] or 0)
    if match["percent"]:
        power -= 2
    return reading.scaled(power)
