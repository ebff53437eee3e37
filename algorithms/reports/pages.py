"""What a printed document is made of. LaTeX, PDF and rich text each have one writer for it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from algorithms.display.formats import NumberFormat
from algorithms.display.maths.equations import where_equation, whole_equation
from algorithms.display.maths.tree import Math
from algorithms.display.typesetting import Line, Span, plain
from algorithms.display.working import Working
from algorithms.steps.runs import Run, Scene

Cell = Sequence[Line]
"""The lines in one cell of a grid."""
_MOST_COLUMNS = 12


@dataclass(frozen=True)
class Title:
    """A title, which begins a page."""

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
    math: Math = ()
    """If the line is a formula, its typeset form."""


@dataclass(frozen=True)
class Code:
    """Lines whose spaces matter."""

    lines: Sequence[str]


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
    """The picture of a run at a step."""

    run: Run
    index: int
    numbers: NumberFormat
    scene: Scene | None = None
    """By default, it is the one that suits the step."""


Block = Title | Heading | Paragraph | Code | Grid | Prompt | Picture


def worked_lines(working: Working) -> Iterator[Paragraph]:
    """The equation of a step, and the nested calculations that are written out under it."""
    yield Paragraph(working.line_and_choice, indented=True, math=whole_equation(working))
    for nested in working.where:
        yield Paragraph(nested.where_line, indented=True, math=where_equation(nested))


def text_line(text: str, strong: bool = False) -> Line:
    return (Span(text, strong=strong),)


def plain_text(blocks: Sequence[Block]) -> str:
    """The headings, paragraphs and code of a document."""
    lines = []
    for block in blocks:
        match block:
            case Title(text) | Heading(text):
                lines += ["", text]
            case Paragraph(line, indented):
                indent = "    " if indented else ""
                lines.append(indent + plain(line))
            case Code():
                lines += ("    " + line for line in block.lines)
    return "\n".join(lines).strip()


def capitalised(title: str) -> str:
    """A title with a capital first letter. A lone letter is a symbol, and stays as it is."""
    return title[:1].upper() + title[1:] if title[:3].isalpha() else title


def in_parts(rows: Sequence[Sequence[Cell]], most: int = _MOST_COLUMNS, blank: bool = False) -> Iterator[Grid]:
    """A wide table in parts of one width, each with the labels of the rows."""
    columns = len(rows[0]) - 1
    parts = math.ceil(columns / most)
    width = math.ceil(columns / parts)
    for first in range(1, columns + 1, width):
        head, *body = [[row[0], *row[first : first + width]] for row in rows]
        if blank:
            body = [row for row in body if any(row[1:])]
        yield Grid([head, *body], blank=blank)
