"""Tagged corpora: CoNLL-U, a word and its tag on each line, or word/TAG."""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain

from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, ProblemError, excerpt
from algorithms.problems.pasted import forgiving
from algorithms.problems.symbols import QUOTED, unquote
from algorithms.progress import report
from algorithms.steps.quantities import END, START

MAX_TOKENS = 10_000_000
_CONLLU_LINE = re.compile(r"[0-9]+(?:[-.][0-9]+)?(?:\t[^\t]*){4}|[0-9]+(?:[-.][0-9]+)?(?: +\S+){9}")
_SLASHED = re.compile(rf"({QUOTED}|\S+)/({QUOTED}|[^\s/]+)(?=\s|$)|\S+")
_HEADERS = {("word", "tag"), ("token", "tag"), ("wort", "tag"), ("word", "pos"), ("token", "pos"), ("form", "tag")}
_Token = tuple[int, str, str] | None
"""A line's offset, a word and its tag; None ends a sentence."""


@dataclass(frozen=True, slots=True)
class TaggedSentence:
    words: tuple[str, ...]
    tags: tuple[str, ...]
    line: int


@dataclass(frozen=True, eq=False)
class TaggedCorpus:
    sentences: tuple[TaggedSentence, ...]
    file: str

    @cached_property
    def tokens(self) -> int:
        return sum(len(sentence.words) for sentence in self.sentences)

    @cached_property
    def tags(self) -> tuple[str, ...]:
        return tuple(sorted({tag for sentence in self.sentences for tag in sentence.tags}))


def tagged_form(text: str) -> str | None:
    """Which form of tagged corpus a text's first lines have: "conllu", "columns", "slashes" or none."""
    lines = [line.strip() for line in text[:100_000].split("\n")[:400]]
    lines = [line for line in lines if line and not line.startswith("#")]
    if not lines:
        return None
    if 2 * sum(bool(_CONLLU_LINE.match(line)) for line in lines) >= len(lines):
        return "conllu"
    tokens = [match for line in lines for match in _SLASHED.finditer(line)]
    if 2 * sum(bool(token[2]) for token in tokens) > len(tokens):
        return "slashes"
    tabbed = sum(len(line.split("\t")) == 2 and len(line.split()) <= 4 for line in lines)
    return "columns" if 2 * tabbed >= len(lines) or all(len(line.split()) == 2 for line in lines) else None


@forgiving(cells=True)
@lru_cache(maxsize=4)
def read_tagged(block: Block, tags: str = "xpos") -> TaggedCorpus:
    """Read a tagged corpus in any of its forms. `tags` picks CoNLL-U's column."""
    lines = nfc(block.text).split("\n")
    form = tagged_form(block.text)
    if form is None and block.is_one_word:
        message = tr("“{text}” is no tagged corpus. To name a file, add _file to the key.", text=excerpt(block.text))
        raise block.error(0, message)
    tokens = {"conllu": _conllu(block, lines, tags), "columns": _columns(block, lines)}.get(form or "")
    sentences: list[TaggedSentence] = []
    current: list[tuple[int, str, str]] = []
    count, task = 0, tr("Reading the corpus")
    for token in chain(tokens or _slashes(block, lines), [None]):
        if token:
            current.append(token)
            if token[2] in (START, END):
                message = tr("{tag} cannot be a tag: start and end are added for you.", tag=token[2])
                raise block.error(token[0], message)
            if (count := count + 1) > MAX_TOKENS:
                raise too_many_tokens(block, token[0])
        elif current:
            offsets, words, labels = zip(*current, strict=True)
            interned = tuple(map(sys.intern, words)), tuple(map(sys.intern, labels))
            sentences.append(TaggedSentence(*interned, block.line(offsets[0])))
            report(task, offsets[-1], len(lines))
            current = []
    if not sentences:
        raise block.error(0, tr("The corpus is empty. Write a sentence a line, like the/DT dog/NN barks/VBZ."))
    return TaggedCorpus(tuple(sentences), block.file)


def _conllu(block: Block, lines: list[str], tags: str) -> Iterator[_Token]:
    from conllu.exceptions import ParseException
    from conllu.parser import parse_id_value

    # The library's own line parser cannot say which line failed, and splits a word at a double space.
    def fields(offset: int, line: str) -> list[str] | None:
        columns = line.split("\t") if "\t" in line else line.split()
        try:
            if len(columns) >= 5 and columns[1].strip():
                return columns if isinstance(parse_id_value(columns[0]), int) else None
        except ParseException:
            pass
        message = tr("A CoNLL-U line needs a number, the word, its lemma and two tags, with tabs between them.")
        raise block.error(offset, message)

    def rows() -> Iterator[tuple[int, list[str] | None]]:
        for offset, line in enumerate(lines):
            if not (line := line.strip()):
                yield offset, None
            elif not line.startswith("#") and (columns := fields(offset, line)):
                if columns[0] == "1":
                    yield offset, None
                yield offset, columns

    # One tag set for the whole file: a fallback word by word would mix two.
    column = 4 if tags == "xpos" and any(row and row[4].strip() not in ("_", "") for _, row in rows()) else 3
    for offset, row in rows():
        if row is None:
            yield None
        elif tag := next((cell.strip() for cell in (row[column], row[3]) if cell.strip() not in ("_", "")), None):
            yield offset, _cell(row[1].strip()), _cell(tag)
        else:
            raise _untagged(block, offset, row[1])


def _cell(text: str) -> str:
    """CoNLL-U quotes nothing, but a spreadsheet quotes a cell that has a separator or a quotation mark."""
    return unquote(text) if text[0] == '"' and re.search('[;,]|""', text[1:-1]) else text


def _columns(block: Block, lines: list[str]) -> Iterator[_Token]:
    separator = "\t" if any("\t" in line.strip() for line in lines[:400]) else None
    for offset, line in enumerate(lines):
        cells = [cell.strip() for cell in line.split(separator) if cell.strip()]
        if not cells:
            yield None
        elif line.startswith("#") and "\t" not in line.strip() and cells != ["#", "#"]:
            continue
        elif len(cells) == 1:
            raise _untagged(block, offset, cells[0])
        elif len(cells) > 2:
            raise block.error(offset, tr("This line should have a word, a tab and a tag, and nothing else."))
        elif offset or (cells[0].lower(), cells[1].lower()) not in _HEADERS:
            yield offset, unquote(cells[0]), unquote(cells[1])


def _slashes(block: Block, lines: list[str]) -> Iterator[_Token]:
    for offset, line in enumerate(lines):
        tokens = list(_SLASHED.finditer(line))
        if line.lstrip().startswith("#") and not tokens[0][2]:
            continue
        for token in tokens:
            if not token[2]:
                raise _untagged(block, offset, token[0])
            yield offset, unquote(token[1]).replace("\\/", "/"), unquote(token[2])
        yield None


def too_many_tokens(block: Block, offset: int) -> ProblemError:
    return block.error(offset, tr("The corpus is past the limit of {limit:,} tokens.", limit=MAX_TOKENS))


def _untagged(block: Block, offset: int, word: str) -> ProblemError:
    return block.error(offset, tr("“{word}” has no tag. Every word of a tagged corpus needs one.", word=excerpt(word)))
