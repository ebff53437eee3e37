"""Named quantities: δ_VB(3), p(VB | AUX), f(the, DT)."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum

from algorithms.language import Wording, translate

START = "<s>"
END = "</s>"
TO = "->"
_SHOWN = {START: "⟨s⟩", END: "⟨/s⟩", TO: "→"}
_MOST_DIGITS_IN_A_SUBSCRIPT = 9
_LOWERED_DIGITS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Role(Enum):
    """What a number does in a formula. It decides its colour, everywhere."""

    PLAIN = "plain"
    EARLIER = "earlier"
    TRANSITION = "transition"
    EMISSION = "emission"
    PATH = "path"
    """What lies ahead, such as a backward probability."""

    __hash__ = object.__hash__  # It is a key of every cache of text, and the hash of an `Enum` is slow.


class Form(Enum):
    """The sorts of quantity whose parts are arranged in a way of their own, in some notation or in all."""

    OTHER = "other"
    CELL = "cell"
    GRID = "grid"
    """Its two arguments are a row and a column. An exercise sheet asks for it in a blank grid."""
    TRANSITION = "transition"
    EMISSION = "emission"
    TOTAL = "total"
    """A sum over a last argument, which is written as a dot: f(a, ·) is not the count f(a)."""
    BINOMIAL = "binomial"
    """Its two arguments are typeset one over the other, in brackets."""


@dataclass(frozen=True, slots=True)
class Symbol:
    """A family of quantities: `name` is for scripts and never changes, `letter` is for the eye."""

    name: str
    spelling: str
    """Its letter in the course's notation; if that is a word, it is marked for translation."""
    role: Role = Role.EARLIER
    probability: bool = field(default=True, compare=False)
    """Whether it is a probability or a score like one, and so may be shown as its logarithm."""
    percent: bool = False
    """Whether it is a rate, which is shown in per cent."""
    tenths: bool = False
    """Whether it keeps a decimal place however large it is, because a count will be taken from it."""

    form: Form = field(default=Form.OTHER, compare=False)
    subscript: str = field(default="", compare=False)
    """Tells it apart from another family that has the same letter in the same run. It is no part of the name."""

    @property
    def letter(self) -> str:
        return translate(self.spelling)

    def __hash__(self) -> int:
        return hash(self.name)

    def __call__(
        self, *arguments: str | int, index: Iterable[str] = (), given: Iterable[str] = (), key: Hashable = None
    ) -> "Quantity":
        return Quantity(self, tuple(index), arguments, tuple(given), key)


@dataclass(frozen=True, slots=True)
class Quantity:
    """One member of a family, written letter_index(arguments | given)."""

    symbol: Symbol
    index: tuple[str, ...] = ()
    arguments: tuple[str | int, ...] = ()
    given: tuple[str, ...] = ()
    key: Hashable = field(default=None, compare=False)
    """Whatever its maker needs to find it again, where the visible parts do not tell."""

    def __eq__(self, other: object) -> bool:
        """A picture compares thousands of quantities, so the parts that differ most often come first."""
        if not isinstance(other, Quantity) or self.arguments != other.arguments or self.index != other.index:
            return False
        return self.given == other.given and (self.symbol is other.symbol or self.symbol == other.symbol)

    def __hash__(self) -> int:
        return hash((self.symbol.name, self.index, self.arguments, self.given))

    @property
    def is_cell(self) -> bool:
        """Whether it belongs to a state at a position of a trellis, or to a label over a span of a chart."""
        placed = len(self.arguments) in (1, 2) and all(isinstance(argument, int) for argument in self.arguments)
        is_cell_family = self.symbol.name in ("alpha", "beta", "gamma", "delta", "psi") and not self.given
        return placed and is_cell_family and bool(self.index) and TO not in self.index

    @property
    def is_in_grid(self) -> bool:
        """Whether its arguments are a row and a column, as in the D(i, j) of an edit distance."""
        return self.symbol.form is Form.GRID

    @property
    def name(self) -> str:
        """The name in JSON and on the command line.

        >>> Symbol("gamma", "γ")(3, index=("AUX", TO, "VB")).name
        'gamma(AUX->VB,3)'
        """
        index = " ".join(self.index).replace(f" {TO} ", TO)
        inside = ",".join([*([index] if index else []), *map(str, self.arguments)])
        if self.given:
            inside += "|" + " ".join(self.given)
        return f"{self.symbol.name}({inside})" if inside else self.symbol.name


def figure(name: str, letter: str, role: Role = Role.EARLIER, form: Form = Form.OTHER) -> Symbol:
    """For numbers that are no probabilities, such as counts."""
    return Symbol(name, letter, role, probability=False, form=form)


def shown(*symbols: str | int) -> str:
    """Symbols as a reader sees them.

    >>> shown(START, "DT")
    '⟨s⟩ DT'
    """
    if len(symbols) == 1 and type(symbols[0]) is str and " " not in symbols[0]:
        return _SHOWN.get(symbols[0], symbols[0])  # This is by far the most frequent case.
    if len(symbols) == 1 and type(symbols[0]) is int:
        return str(symbols[0])
    texts = [translate(symbol.marked) if isinstance(symbol, Wording) else str(symbol) for symbol in symbols]
    return " ".join([_SHOWN.get(part, part) for text in texts for part in text.split(" ")])


def lowered(number: int | str) -> str:
    """A number as a subscript, for an argument such as x₁₂."""
    return str(number).translate(_LOWERED_DIGITS)


def leading_number(subscript: Sequence[str]) -> int | None:
    """The number that a subscript begins with, such as the iteration of a weight.

    >>> leading_number(["3", "mean"]), leading_number(["VB"])
    (3, None)
    """
    if subscript and subscript[0].isdecimal() and len(subscript[0]) <= _MOST_DIGITS_IN_A_SUBSCRIPT:
        return int(subscript[0])
    return None


def abridged(symbols: Sequence[str], most: int = 12) -> str:
    """A sequence short enough for a caption."""
    return shown(*symbols) if len(symbols) <= most else shown(*symbols[: most - 1], "…", symbols[-1])
