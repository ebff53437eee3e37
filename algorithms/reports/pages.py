"""What a printed document is made of. LaTeX and PDF each have one writer for it."""

from collections.abc import Sequence
from dataclasses import dataclass

from algorithms.steps.formats import NumberFormat
from algorithms.steps.runs import Run
from algorithms.steps.typesetting import Line

Cell = Sequence[Line]
"""Its lines."""


@dataclass(frozen=True)
class Title:
    """It begins a page."""

    text: str
    aside: str = ""
    signed: bool = False
    """Whether there is a line for the student's name."""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    line: Line
    indented: bool = False
    leads: bool = False
    """Whether it belongs to what follows, and so must not end a page."""


@dataclass(frozen=True)
class Grid:
    rows: Sequence[Sequence[Cell]]
    headed: bool = True
    """Whether its first row and its first column are labels. Then it has lines between its cells."""
    blank: bool = False
    """Whether it is to be written in, and so needs room."""


@dataclass(frozen=True)
class Prompt:
    """A question in words, with its answer or the room for one."""

    name: Line
    answer: Line
    words: Line


@dataclass(frozen=True)
class Picture:
    run: Run
    index: int
    numbers: NumberFormat


Block = Title | Heading | Paragraph | Grid | Prompt | Picture
