"""The parts of a typeset formula. `boxes.py` lays them out for a screen or a page, and `reports/` writes them as LaTeX.

A user's symbols are only ever the `text` of `Glyphs`, so no output can mistake them for markup.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from typing import NamedTuple

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role


class Kind(IntEnum):
    """What some characters are, which decides their type."""

    VARIABLE = auto()
    SYMBOL = auto()
    """Digits, signs and brackets. A sign between two operands has its spaces with it."""
    WORD = auto()
    """A tag or a word. It is upright."""
    FUNCTION = auto()
    """ln, exp, max and the like. They are upright too."""
    PROSE = auto()
    """The text round a formula."""


class Glyphs(NamedTuple):
    text: str
    kind: Kind = Kind.SYMBOL


@dataclass(frozen=True, slots=True)
class Part:
    """A name or a number, which has a colour and is never broken."""

    content: "Math"
    role: Role = Role.PLAIN
    ref: Ref | None = None
    """What it stands for, so that it can be pointed at and clicked."""
    strong: bool = False
    faint: bool = False


class Scripts(NamedTuple):
    """A subscript and an exponent. They belong to whatever stands before them."""

    low: "Math" = ()
    high: "Math" = ()


@dataclass(frozen=True, slots=True)
class Fraction:
    numerator: "Math"
    denominator: "Math"
    is_number: bool = False
    """Whether it is one number, such as ¾, and not a division."""


@dataclass(frozen=True, slots=True)
class Binomial:
    upper: "Math"
    lower: "Math"


@dataclass(frozen=True, slots=True)
class Limits:
    """Σ, Π, max or the like, with what stands under and over it."""

    sign: str
    below: "Math" = ()
    above: "Math" = ()


@dataclass(frozen=True, slots=True)
class Brackets:
    """Round brackets that grow with what is in them. `bracketed` makes them where they are needed."""

    content: "Math"


@dataclass(frozen=True, slots=True)
class Brace:
    """Cases: each line has a formula and a condition."""

    lines: tuple[tuple["Math", "Math"], ...]


@dataclass(frozen=True, slots=True)
class Root:
    content: "Math"


@dataclass(frozen=True, slots=True)
class Labelled:
    """A term with a small label under it."""

    content: "Math"
    label: "Math"


Node = Glyphs | Part | Scripts | Fraction | Binomial | Limits | Brackets | Brace | Root | Labelled
Math = tuple[Node, ...]
"""A row of parts, from left to right."""

EQUALS = Glyphs(" = ")
PLUS = Glyphs(" + ")
MINUS = Glyphs(" − ")
TIMES = Glyphs(" · ")
OPENING = Glyphs("(")
CLOSING = Glyphs(")")
SPACE = Glyphs(" ", Kind.WORD)


def word(text: str) -> Math:
    return (Glyphs(text, Kind.WORD),)


def prose(text: str) -> Math:
    return (Glyphs(text, Kind.PROSE),)


def faint(content: Math) -> Math:
    return (Part(content, faint=True),)


def separated(parts: Iterable[Math], separator: Node) -> Math:
    nodes: list[Node] = []
    for part in parts:
        nodes += (separator, *part) if nodes else part
    return tuple(nodes)


def is_tall(math: Math) -> bool:
    """Whether it is higher than a line of text."""
    for node in math:
        if type(node) is Glyphs or type(node) is Scripts:
            continue
        if not isinstance(node, (Part, Root)) or is_tall(node.content):
            return True
    return False


def bracketed(content: Math) -> Math:
    """The content in round brackets. Those of ordinary height are plain signs, so that a line may break inside."""
    if is_tall(content):
        return (Brackets(content),)
    return (OPENING, *content, CLOSING)


def outer_signs(math: Math) -> dict[int, str]:
    """The signs between the operands of a row by their places, without those that stand in brackets."""
    signs = {}
    depth = 0
    for place, node in enumerate(math):
        if isinstance(node, Glyphs) and node.kind is Kind.SYMBOL:
            if depth == 0 and node.text.startswith(" "):
                signs[place] = node.text.strip()
            depth += node.text.count("(") - node.text.count(")")
    return signs


def is_sum(math: Math) -> bool:
    """Whether it is a sum or a difference, and so needs brackets as a factor."""
    return any(sign in ("+", "−") for sign in outer_signs(math).values())


def unstacked(math: Math) -> Math:
    """The same with a stroke for each fraction, and with the brackets that this takes."""
    if not is_tall(math):
        return math
    nodes: list[Node] = []
    for node in math:
        match node:
            case Fraction():
                nodes += _with_stroke(node)
            case Brackets(content):
                nodes += bracketed(unstacked(content))
            case Part() | Root() | Labelled():
                nodes.append(replace(node, content=unstacked(node.content)))
            case _:
                nodes.append(node)
    return tuple(nodes)


def _with_stroke(fraction: Fraction) -> Math:
    numerator = unstacked(fraction.numerator)
    denominator = unstacked(fraction.denominator)
    if fraction.is_number:
        return (*numerator, Glyphs("/"), *denominator)
    if is_sum(numerator) or _is_one_fraction(fraction.numerator):
        numerator = bracketed(numerator)
    if outer_signs(denominator) or _is_one_fraction(fraction.denominator):
        denominator = bracketed(denominator)
    return (*numerator, Glyphs(" / "), *denominator)


def _is_one_fraction(math: Math) -> bool:
    match math:
        case (Part(content),):
            return any(isinstance(node, Fraction) for node in content)
        case (Fraction(),):
            return True
    return False
