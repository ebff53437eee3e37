"""What a printed document is made of. LaTeX, PDF and rich text each have one writer for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Line, Span, plain
from algorithms.steps.runs import Run, Scene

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
    run: Run
    index: int
    numbers: NumberFormat
    scene: Scene | None = None
    """By default, the one that suits the step."""


Block = Title | Heading | Paragraph | Code | Grid | Prompt | Picture


def text_line(text: str, strong: bool = False) -> Line:
    return (Span(text, strong=strong),)


def plain_text(blocks: Sequence[Block]) -> str:
    """Of headings, paragraphs and code."""
    lines = []
    for block in blocks:
        match block:
            case Title(text) | Heading(text):
                lines += ["", text]
            case Paragraph(line, indented):
                lines.append("    " * indented + plain(line))
            case Code():
                lines += ("    " + line for line in block.lines)
    return "\n".join(lines).strip()


def capitalised(title: str) -> str:
    """A lone letter is a symbol, and stays as it is."""
    return title[:1].upper() + title[1:] if title[:3].isalpha() else title


def in_parts(rows: Sequence[Sequence[Cell]], most: int = 12, blank: bool = False) -> Iterator[Grid]:
    """A wide table in parts of one width, each with the labels of the rows."""
    count = len(rows[0]) - 1
    size = -(-count // -(-count // most))
    for first in range(1, count + 1, size):
        part = [[row[0], *row[first : first + size]] for row in rows]
        yield Grid([row for place, row in enumerate(part) if not place or any(row[1:]) or not blank], blank=blank)
