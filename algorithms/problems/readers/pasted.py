"""Coping with text pasted from a spreadsheet, a word processor or a PDF: separators, titles, unseen characters."""

import itertools
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from algorithms.language import tr
from algorithms.problems.messages import LOOKALIKES, Block, Notice, ProblemError, excerpt
from algorithms.problems.numbers import is_number
from algorithms.problems.readers.numbered_lines import unnumbered

P = ParamSpec("P")
T = TypeVar("T")
FILLER = re.compile(r'(?:[\s;,]*+|\s*+"?sep=.[";,\s]*+|\s*+```\w*+\s*+)')
"""A spreadsheet's empty row, its hint at the separator, or Markdown's fence."""
HASH_ENTRY = re.compile(
    r"(?m)^[ \t]*+(?P<name>#[^\W\d]\w*+)(?: *+[\t=;]|(?<=[a-z]): | ++(?=[0-9]*+[.,/][0-9]++ *+$|[0-9.,/]++ ++[0-9]))"
    r"[-−0-9.,/%;\t ]*[0-9%][;\t ]*+$"
)
"""A name that begins with #, and then nothing but numbers. “#Exercise 3” is none."""
_SAMPLE_CHARACTERS = 20_000
_SYNTAX = re.compile(r"[=|\t\[→*>]|\S/\S|^[(%]")
"""Signs that occur in entries, but not in a title."""
_NUMBERED = r"(table|tabelle|tab\.|figure|abbildung|exercise|aufgabe|übung|blatt|sheet) [0-9.]+"
_CAPTION = re.compile(rf"{_NUMBERED}(?::\s+\D+)?", re.IGNORECASE)
_VALUE = re.compile(r"[\t;].*[0-9]|[0-9]\S*$")
_UNSEEN = {letter: plain for letter, plain in LOOKALIKES.items() if plain in ("", "-") and letter not in "–−"}
"""Characters that do not show, or that look like a hyphen, each with its plain replacement."""


def _first_lines(text: str, count: int) -> list[tuple[int, str]]:
    """The first lines that are neither filler nor comments, each with its offset."""
    lines = enumerate(text[:_SAMPLE_CHARACTERS].split("\n"))
    content = (
        (offset, line.strip()) for offset, line in lines if not FILLER.fullmatch(line) and line.lstrip()[0] != "#"
    )
    return list(itertools.islice(content, count))


def is_title(line: str) -> bool:
    """Whether a line has only words, and so is not an entry with a typing mistake.

    >>> is_title("Table 2: Weights;;"), is_title("S NP VP"), is_title("p(dog | NN) 0.5")
    (True, False, False)
    """
    line = line.strip().rstrip(";,\t ")
    if len(line) > 200 or _SYNTAX.search(line) or not any(map(str.islower, line)):
        return False
    return not _VALUE.search(re.sub(_NUMBERED + r"\S*", "", line, flags=re.IGNORECASE))


def title_notice(block: Block, offset: int) -> Notice:
    return block.notice(offset, tr("This line was taken as a title and passed over."))


def _is_caption(line: str, below: str) -> bool:
    """Whether a line is a caption such as "Table 1", which a reader might take for an entry."""
    caption = _CAPTION.fullmatch(line.rstrip(";,"))
    return caption is not None and not below.startswith(caption[1])


def _is_lone_title(line: str, below: str) -> bool:
    """Whether a line is a title and not a header, which has several cells or stands above a row of numbers."""
    cells = re.split(r"[\s;|&]+|,(?![0-9]+(?:\s|;|$))", below.strip(";,|"))
    is_row = len(cells) > 2 and all(map(is_number, cells[-2:]))
    return is_title(line) and not is_row and not re.search(r"[;,][^\s;,]", line)


def _is_title_or_header(line: str, below: str) -> bool:
    return _is_lone_title(line.replace("\t", " "), below) and not _VALUE.search(line.partition("\t")[2])


def _untitled(block: Block, is_its_title: Callable[[str, str], bool]) -> Block | None:
    """The block with its title turned into a comment, so that an edit keeps it; None if it has no title.

    `is_its_title` is given the first two lines.
    """
    first_lines = _first_lines(block.text, 2)
    if len(first_lines) < 2:
        return None
    (offset, line), (_, below) = first_lines
    if not is_its_title(line, below):
        return None
    *before, rest = block.text.split("\n", offset)
    return replace(block, text="\n".join([*before, "# " + rest]), notices=[*block.notices, title_notice(block, offset)])


def separator_of(text: str) -> str | None:
    """The semicolon or comma that parts the cells of all lines, or of all but a title."""
    lines = [line for _, line in _first_lines(text, 50)]
    allowed_titles = 1 if len(lines) > 2 else 0
    for separator, sign in ((";", ";"), (",", r"[^\s0-9],(?!\s)|,[0-9]*[^\s0-9,]")):
        fitting = sum("\t" not in line and bool(re.search(sign, line)) for line in lines)
        if fitting and fitting >= len(lines) - allowed_titles:
            return separator
    return None


def tabbed(block: Block) -> Block | None:
    """The block with tabs for its CSV separators, if it has any. Characters keep their places, for later edits.

    >>> tabbed(Block('"dog";NN;\\n";";PUNCT;')).text
    '  dog\\tNN \\n";"\\tPUNCT '
    """
    separator = separator_of(block.text)
    if separator is None:
        return None
    quoted_cell_or_separator = re.compile(
        rf'(?<![^{separator}])"[^"]*+(?:""[^"]*+){{0,99}}"(?![^{separator}])|{separator}'
    )

    def replacement(match: re.Match[str]) -> str:
        if match[0] == separator:
            return "\t"
        inner = match[0][1:-1]
        return match[0] if re.search(r'[;,"#]', inner) and not is_number(inner) else f"  {inner}"

    def tabbed_line(line: str) -> str:
        return (
            ""
            if FILLER.fullmatch(line)
            else quoted_cell_or_separator.sub(replacement, line.rstrip(separator + " ")).ljust(len(line))
        )

    return replace(block, text="\n".join(map(tabbed_line, block.text.split("\n"))))


def _repairs(block: Block, cells: bool) -> Iterator[Block]:
    """Repaired versions of a block that could not be read, from the slightest change to the boldest."""
    if "```" in block.text:
        block = replace(block, text=re.sub(r"(?m)^[ \t]*+```\w*+[ \t]*+$", "", block.text))
        yield block
    if any(letter in block.text for letter in _UNSEEN):
        block = replace(block, text=block.text.translate(str.maketrans(_UNSEEN)))
        yield block
    if cells and (table := tabbed(block)):
        if separator_of(block.text) == ",":
            notice = block.notice(0, tr("Commas were taken to separate cells."))
            table = replace(table, notices=[*block.notices, notice])
        yield table
        if untitled := _untitled(table, _is_title_or_header):
            yield untitled
    if untitled := _untitled(block, _is_title_or_header if cells else _is_lone_title):
        yield untitled


def warn_of_unseen(block: Block) -> None:
    """Warn of the first character that makes a word differ without showing it."""
    places = [block.text.index(letter) for letter in _UNSEEN if letter in block.text]
    if places:
        message = tr(
            "This line has the special character {name}, which makes a different word. Type the word again.",
            name=unicodedata.name(block.text[min(places)]),
        )
        block.warn(block.notice(block.text.count("\n", 0, min(places)), message))


def warn_of_hash_entries(block: Block, entry: re.Pattern[str]) -> None:
    """A line like “#tag = 0.5” is a comment, but may be meant as an entry for a name that begins with #."""
    if "#" in block.text and (match := entry.search(block.text)):
        message = tr(
            'This line is read as a comment. If {name} is a name, write "{name}"; if not, put a space after the #.',
            name=excerpt(match["name"]),
        )
        block.warn(block.notice(block.text.count("\n", 0, match.start()), message))


def forgiving(
    *, cells: bool = False
) -> Callable[[Callable[Concatenate[Block, P], T]], Callable[Concatenate[Block, P], T]]:
    """A decorator for readers. A block that the reader refuses is repaired, and tried again.

    A title is passed over, and with `cells` the block is also tried as a spreadsheet's CSV. Lines that are numbered
    like a list are first tried without their numbers. If nothing helps, the first error is raised, unless another
    attempt got well past its line.
    """

    def decorate(read: Callable[Concatenate[Block, P], T]) -> Callable[Concatenate[Block, P], T]:
        @wraps(read)
        def forgivingly(block: Block, /, *arguments: P.args, **options: P.kwargs) -> T:
            errors = []
            first = _untitled(block, _is_caption) or block
            attempts = itertools.chain([first], _repairs(first, cells))
            if without_numbers := unnumbered(first):
                attempts = itertools.chain([without_numbers], attempts)
            for attempt in attempts:
                # The warnings of an attempt that fails must not reach the user.
                copy = replace(attempt, notices=list(attempt.notices))
                try:
                    result = read(copy, *arguments, **options)
                except ProblemError as error:
                    errors.append(error.with_traceback(None))
                else:
                    warn_of_unseen(copy)
                    block.warn(*copy.notices)
                    return result
            furthest = max(errors, key=lambda error: error.notice.line)
            raise furthest if furthest.notice.line > errors[0].notice.line + 1 else errors[0]

        return forgivingly

    return decorate
