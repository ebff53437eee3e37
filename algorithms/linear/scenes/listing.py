"""Labelled examples as lines of text, with some of their words marked and with what a classifier says of them."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.problems.readers.examples.examples import tokens_of
from algorithms.steps.expressions import Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.runs import Scene

_LONGEST_TEXT = 2000


class Heading(NamedTuple):
    """The line above some examples."""

    text: str
    gold: str = ""
    verdict: str = ""
    """This and `gold` are the titles of the two columns on the right. Without a title there is no column."""
    label: int | None = None
    """The class of the examples under it, if they all have the same."""
    times: Ref | None = None
    """How often the marked word occurs in that class."""


class Verdict(NamedTuple):
    """What a classifier says of an example."""

    ref: Ref
    """A click goes to it, and the verdict is shown once it is known."""
    is_right: bool
    guess: int | None = None
    is_probability: bool = False
    """Whether `ref` is the probability of the right class, which is then drawn."""


class Line(NamedTuple):
    """One example."""

    pieces: Sequence[str]
    """Plain and marked text in turn."""
    gold: int | None = None
    verdict: Verdict | None = None
    mark: int | None = None
    """The class whose colour the marked text has, if any."""


class Listing(NamedTuple):
    rows: Sequence[Heading | Line]
    headings: Sequence[Heading]
    """The headings among the rows."""
    current: int | None = None
    """The place of the row that the step is about."""

    @staticmethod
    def of(sections: Sequence[tuple[Heading, Sequence[Line]]], current: int | None = None) -> "Listing":
        """Put each heading above its lines. A line is made only when it is looked at."""

        def row(place: int) -> Heading | Line:
            for heading, lines in sections:
                if place <= len(lines):
                    return lines[place - 1] if place else heading
                place -= len(lines) + 1
            raise IndexError(place)

        count = sum(1 + len(lines) for _, lines in sections)
        return Listing(Lazy(count, row), [heading for heading, _ in sections], current)


@dataclass(frozen=True, eq=False)
class ListingScene(Scene):
    """A listing for each step."""

    classes: Sequence[str]
    listing: Callable[[int], Listing]
    reveals_answers: bool = False
    is_concordance: bool = False
    """Whether the lines are aligned at their first marked piece."""
    is_fleeting: bool = False
    """Whether other examples take the place of these every few steps."""
    name = "examples"
    title = ""


def marked(text: str, words: Collection[str] = (), lowercase: bool = False) -> list[str]:
    """Cut a text into plain and marked pieces.

    >>> marked("Win and win again", ["win"], lowercase=True)
    ['', 'Win', ' and ', 'win', ' again']
    """
    text = " ".join(text[:_LONGEST_TEXT].split())
    pieces = []
    plain_from = 0
    end = 0
    for token in tokens_of(text) if words else []:
        start = text.index(token, end)
        end = start + len(token)
        if (token.lower() if lowercase else token) in words:
            pieces += [text[plain_from:start], token]
            plain_from = end
    return [*pieces, text[plain_from:]]
