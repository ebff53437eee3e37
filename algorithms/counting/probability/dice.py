"""Recognises dice and coins among the outcomes of a distribution, so that they can be drawn as such."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction

from algorithms.counting.distribution import Distribution
from algorithms.steps.tables import Label

_SIDES_OF_DICE = (4, 6, 8, 10, 12, 20)
_SIDES_OF_COINS = ({"heads", "tails"}, {"head", "tail"}, {"kopf", "zahl"}, {"h", "t"}, {"k", "z"})
_LETTERS_OF_COINS = ({"H", "T"}, {"K", "Z"})
_MOST_TOSSES = 6
_FACES = range(1, 7)
_PROPERTIES_OF_FACES = {
    (1, 3, 5): ("odd", "ungerade"),
    (2, 4, 6): ("even", "gerade"),
    (1, 2, 3): ("low", "small", "niedrig", "klein"),
    (4, 5, 6): ("high", "large", "big", "hoch", "groß"),
    (2, 3, 5): ("prime", "prim"),
    (1, 4, 6): ("other", "nonprime", "sonst"),
}


class Shape(Enum):
    """What a piece looks like."""

    PIPS = "pips"
    NUMBERED = "numbered"
    """A die that has not six sides."""
    HEADS = "heads"
    TAILS = "tails"


@dataclass(frozen=True)
class Piece:
    """A die or a coin, and what it shows."""

    shape: Shape
    face: str


def pieces_of(p: Distribution) -> dict[Label, list[Piece]]:
    """The dice and coins of each outcome. There are none unless every variable is a die or a coin."""
    by_variable = [_pieces_of_values(p.values(variable)) for variable in range(p.variables)]
    if not all(by_variable):
        return {}
    return {
        outcome: [piece for pieces, value in zip(by_variable, outcome, strict=True) for piece in pieces[value]]
        for outcome in p.outcomes
    }


def sum_of_dice(pieces: Sequence[Piece]) -> int | None:
    """The sum of two or more dice."""
    if len(pieces) < 2 or not all(piece.face.isdecimal() for piece in pieces):
        return None
    return sum(int(piece.face) for piece in pieces)


def faces_with(p: Distribution) -> dict[Label, list[Piece]]:
    """For outcomes like (low, odd), the faces of a fair die that are so. They must explain all of p."""
    faces_of = {word: faces for faces, words in _PROPERTIES_OF_FACES.items() for word in words}
    pieces = {}
    for outcome, probability in p.typed.probabilities.items():
        if not all(value.lower() in faces_of for value in outcome):
            return {}
        faces = [face for face in _FACES if all(face in faces_of[value.lower()] for value in outcome)]
        if probability != Fraction(len(faces), len(_FACES)):
            return {}
        pieces[outcome] = [Piece(Shape.PIPS, str(face)) for face in faces]
    return pieces


def _pieces_of_values(values: Collection[str]) -> dict[str, list[Piece]]:
    """The pieces for each value of one variable.

    >>> [piece.face for piece in _pieces_of_values(["HH", "HT", "TH", "TT"])["HT"]]
    ['H', 'T']
    """
    sides = len(values)
    if sides in _SIDES_OF_DICE and set(values) == {str(face) for face in range(1, sides + 1)}:
        shape = Shape.PIPS if sides == len(_FACES) else Shape.NUMBERED
        return {value: [Piece(shape, value)] for value in values}
    if {value.lower() for value in values} in _SIDES_OF_COINS:
        return {value: [_coin(value[0].upper())] for value in values}
    if set("".join(values)) in _LETTERS_OF_COINS and max(map(len, values)) <= _MOST_TOSSES:
        return {value: [_coin(letter) for letter in value] for value in values}
    return {}


def _coin(letter: str) -> Piece:
    return Piece(Shape.HEADS if letter in "HK" else Shape.TAILS, letter)
