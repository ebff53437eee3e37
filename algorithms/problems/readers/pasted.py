"""What a block brings along from a spreadsheet, a word processor or a PDF: separators, a title, unseen characters."""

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
_SAMPLE = 20_000
_SYNTAX = re.compile(r"[=|\t\[→*>]|\S/\S|^[(%]")
_NUMBERED = r"(table|tabelle|tab\.|figure|abbildung|exercise|aufgabe|übung|blatt|sheet) [0-9.]+"
_CAPTION = re.compile(rf"{_NUMBERED}(?::\s+\D+)?", re.IGNORECASE)
_VALUE = re.compile(r"[\t;].*[0-9]|[0-9]\S*$")
_UNSEEN = {letter: plain for letter, plain in LOOKALIKES.items() if plain in ("", "-") and letter not in "–−"}


def _first_lines(text: str, count: int) -> list[tuple[int, str]]:
    lines = enumerate(text[:_SAMPLE].split("\n"))
    content = ((n, line.strip()) for n, line in lines if not FILLER.fullmatch(line) and line.lstrip()[0] != "#")
    return list(itertools.islice(content, count))


def is_title(line: str) -> bool:
    """Whether it is words alone, and so no entry with a slip in it.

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
    """Such as "Table 1", which a reader might take for an entry."""
    caption = _CAPTION.fullmatch(line.rstrip(";,"))
    return caption is not None and not below.startswith(caption[1])


def _is_lone_title(line: str, below: str) -> bool:
    """A line of several cells is a header, and so is one above a row of numbers."""
    cells = re.split(r"[\s;|&]+|,(?![0-9]+(?:\s|;|$))", below.strip(";,|"))
    is_row = len(cells) > 2 and all(map(is_number, cells[-2:]))
    return is_title(line) and not is_row and not re.search(r"[;,][^\s;,]", line)


def _is_title_or_header(line: str, below: str) -> bool:
    return _is_lone_title(line.replace("\t", " "), below) and not _VALUE.search(line.partition("\t")[2])


def _untitled(block: Block, fits: Callable[[str, str], bool]) -> Block | None:
    """With its title as a comment, so that an edit keeps it. `fits` is asked about the first two lines."""
    if len(first := _first_lines(block.text, 2)) < 2 or not fits(first[0][1], first[1][1]):
        return None
    offset = first[0][0]
    *before, rest = block.text.split("\n", offset)
    return replace(block, text="\n".join([*before, "# " + rest]), notices=[*block.notices, title_notice(block, offset)])


def separator_of(text: str) -> str | None:
    """The semicolon or comma that parts the cells of all lines, or of all but a title."""
    lines = [line for _, line in _first_lines(text, 50)]
    for separator, sign in ((";", ";"), (",", r"[^\s0-9],(?!\s)|,[0-9]*[^\s0-9,]")):
        fitting = sum("\t" not in line and bool(re.search(sign, line)) for line in lines)
        if fitting and fitting >= len(lines) - (len(lines) > 2):
            return separator
    return None


def tabbed(block: Block) -> Block | None:
    """CSV with tabs for its separators. Every character keeps its place, so that an edit finds it.

    >>> tabbed(Block('"dog";NN;\\n";";PUNCT;')).text
    '  dog\\tNN \\n";"\\tPUNCT '
    """
    if (separator := separator_of(block.text)) is None:
        return None
    piece = re.compile(rf'(?<![^{separator}])"[^"]*+(?:""[^"]*+){{0,99}}"(?![^{separator}])|{separator}')

    def plain(match: re.Match[str]) -> str:
        if match[0] == separator:
            return "\t"
        inner = match[0][1:-1]
        return match[0] if re.search(r'[;,"#]', inner) and not is_number(inner) else f"  {inner}"

    def changed(line: str) -> str:
        return "" if FILLER.fullmatch(line) else piece.sub(plain, line.rstrip(separator + " ")).ljust(len(line))

    return replace(block, text="\n".join(map(changed, block.text.split("\n"))))


def _repairs(block: Block, cells: bool) -> Iterator[Block]:
    if "```" in block.text:
        yield (block := replace(block, text=re.sub(r"(?m)^[ \t]*+```\w*+[ \t]*+$", "", block.text)))
    if any(letter in block.text for letter in _UNSEEN):
        yield (block := replace(block, text=block.text.translate(str.maketrans(_UNSEEN))))
    if cells and (table := tabbed(block)):
        if separator_of(block.text) == ",":
            table = replace(
                table, notices=[*block.notices, block.notice(0, tr("Commas were taken to separate cells."))]
            )
        yield table
        if untitled := _untitled(table, _is_title_or_header):
            yield untitled
    if untitled := _untitled(block, _is_title_or_header if cells else _is_lone_title):
        yield untitled


def warn_of_unseen(block: Block) -> None:
    if places := [place for letter in _UNSEEN if (place := block.text.find(letter)) >= 0]:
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
    """For a reader: what it refuses is tried again without a title and, with `cells`, as a spreadsheet's CSV.

    Lines that are numbered like a list are first tried without their numbers.
    If nothing helps, the error is the first one, unless another attempt got well past its line.
    """

    def decorate(read: Callable[Concatenate[Block, P], T]) -> Callable[Concatenate[Block, P], T]:
        @wraps(read)
        def forgivingly(block: Block, /, *arguments: P.args, **options: P.kwargs) -> T:
            errors, first = [], _untitled(block, _is_caption) or block
            attempts = itertools.chain([first], _repairs(first, cells))
            if without_numbers := unnumbered(first):
                attempts = itertools.chain([without_numbers], attempts)
            for attempt in attempts:
                own = replace(attempt, notices=list(attempt.notices))
                try:
                    found = read(own, *arguments, **options)
                except ProblemError as error:
                    errors.append(error.with_traceback(None))
                else:
                    warn_of_unseen(own)
                    block.warn(*own.notices)
                    return found
            furthest = max(errors, key=lambda error: error.notice.line)
            raise furthest if furthest.notice.line > errors[0].notice.line + 1 else errors[0]

        return forgivingly

    return decorate
