"""Which book's letters the reader sees. Names in JSON and on the command line are always the course's.

Text is written in the course's notation, with ‹ › round what another book spells differently: ‹δ› and ‹ψ› of Viterbi,
‹α› and ‹β› for inside and outside, a cell of a trellis as ‹α[t](i)›, a transition ‹p(t | t′)›, an emission ‹p(w | t)›.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

_MARKED = re.compile(r"‹(?:([δψαβ])|([δψαβγ])\[([^‹›\]]+)\]\(([^‹›]+)\)|p\(([^‹›|]+) \| ([^‹›]+)\))›")


@dataclass(frozen=True, eq=False)
class Notation:
    """The way in which one book writes the formulas."""

    name: str
    letters: Mapping[str, str] = field(default_factory=dict)
    """The book's letters, by the course's."""
    time_first: bool = False
    """Whether a cell of a trellis has its position as the subscript, and its state in brackets."""
    matrices: bool = False
    """Whether an HMM's transitions are called a, and its emissions b."""

    def respelt(self, match: re.Match[str]) -> str:
        """One marked part in this notation. It is a letter, a cell of a trellis, or a probability."""
        letter, cell, state, position, outcome, given = match.groups()
        if letter:
            return self.letters.get(letter, letter)
        if cell:
            if cell in "δψ":  # A book that swaps inside and outside keeps α and β in a trellis.
                cell = self.letters.get(cell, cell)
            return f"{cell}[{position}]({state})" if self.time_first else f"{cell}[{state}]({position})"
        if not self.matrices:
            return match[0][1:-1]
        if outcome.startswith(("w", "W")):
            return f"b[{given}]({outcome})"
        earlier_tags = given.replace(" ", ",")
        return f"a[{earlier_tags},{outcome}]"

    def spell(self, text: str) -> str:
        """A text with its marked parts in this notation.

        >>> JURAFSKY_MARTIN.spell("‹δ[t](i)› = max ‹δ[s](i−1)› · ‹p(t | s)› · ‹p(w | t)›")
        'v[i](t) = max v[i−1](s) · a[s,t] · b[t](w)'
        """
        return _spelt(self, text) if "‹" in text else text


@lru_cache(maxsize=1024)
def _spelt(book: Notation, text: str) -> str:
    """The letters of a step's quantities are spelt many times over."""
    return _MARKED.sub(book.respelt, text)


COURSE = Notation("course")
JURAFSKY_MARTIN = Notation("jurafsky-martin", {"δ": "v", "ψ": "bt"}, time_first=True, matrices=True)
MANNING_SCHUETZE = Notation("manning-schuetze", {"α": "β", "β": "α"})
NOTATIONS = {book.name: book for book in (COURSE, JURAFSKY_MARTIN, MANNING_SCHUETZE)}

_current = [COURSE]


def notation() -> Notation:
    return _current[0]


def set_notation(name: str) -> None:
    _current[0] = NOTATIONS.get(name, COURSE)
