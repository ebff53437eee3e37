"""The signs that a language writes in numbers and between them, from Babel's data."""

from dataclasses import dataclass
from functools import cache, cached_property

_NARROW_SPACE = "\u202f"


@dataclass(frozen=True)
class Signs:
    decimal: str
    group: str
    """It stands between thousands."""
    separator: str
    """It stands between the numbers of a list."""

    @cached_property
    def replacements(self) -> dict[int, str]:
        """The table with which `str.translate` turns an English number into one with these signs."""
        return {ord("."): self.decimal, ord(","): self.group}


ENGLISH_SIGNS = Signs(decimal=".", group=",", separator=",")


@cache
def signs_of(code: str) -> Signs:
    """The signs of a language. One that Babel does not know gets the English ones.

    Thousands are never grouped by a point, since problem files have decimal points in every language, and 1.500 would
    mean two things. A narrow space takes its place.

    >>> signs_of("de")
    Signs(decimal=',', group='\\u202f', separator=';')
    """
    from babel import Locale, UnknownLocaleError  # It is slow to load, and English does not need it.

    try:
        symbols = Locale.parse(code).number_symbols["latn"]
    except (UnknownLocaleError, ValueError):
        return ENGLISH_SIGNS
    group = _NARROW_SPACE if symbols["group"] == "." else symbols["group"]
    separator = symbols["list"] if symbols["decimal"] == "," else ","
    return Signs(symbols["decimal"], group, separator)
