"""Running text as an array of tokens."""

import itertools
import re
import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from algorithms.engines.arrays import Ints
from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, Notice, ProblemError
from algorithms.problems.readers.corpora.corpora import MAX_TOKENS, read_tagged
from algorithms.problems.readers.corpora.other_forms import warn_of_other_form
from algorithms.problems.readers.corpora.sentences import looks_tagged
from algorithms.progress import report

Codes = NDArray[np.int32]
_PIECE = 200_000
"""Characters that are split at once. Their pieces then stay in the processor's cache."""
_NEWLINE = "\0"
_SAME = {"’": "'", "ʼ": "'", "‐": "-", "‑": "-"}
_UNUSUAL = re.compile(f"[{''.join(_SAME)}\xad\u200b\u2060]")
"""Other spellings of apostrophe and hyphen, and characters that do not show."""
_START = re.compile(r"(?m)^[^\w\n]*?\*{3} ?START OF TH(?:E|IS) PROJECT GUTENBERG[^*]{0,400}\*{3}.*$", re.IGNORECASE)
_END = re.compile(
    r"(?m)^[ \t]*(?:\*{3} ?END OF TH(?:E|IS) PROJECT GUTENBERG|End of (?:the |this )?Project Gutenberg)", re.IGNORECASE
)
_FRAME = 60_000
"""How far from either end of a book Project Gutenberg's marks are looked for."""


@dataclass(frozen=True)
class Tokenisation:
    lowercase: bool = False
    split_apostrophes: bool = False
    split_hyphens: bool = False
    punctuation: bool = False
    only_spaces: bool = False
    """Whether the text is cut into tokens already."""

    def normal(self, text: str) -> str:
        text = text if text.isascii() else _UNUSUAL.sub(lambda match: _SAME.get(match[0], ""), nfc(text))
        return text.lower() if self.lowercase else text

    def pattern(self, characters: set[str]) -> re.Pattern[str]:
        """For text made of these characters. Python's \\w lacks the vowel signs and accents of many scripts."""
        if self.only_spaces:
            return re.compile(r"\S+")
        marks = "".join(
            sorted(each for each in characters if unicodedata.category(each)[0] == "M" or each in "\u200c\u200d")
        )
        letters = rf"[^\W_](?:[^\W_]|[{marks}])*" if marks else r"[^\W_]+"
        joints = [r"(?<=\d)[.,](?=\d)", *["'"] * (not self.split_apostrophes), *["-"] * (not self.split_hyphens)]
        word = rf"{letters}(?:(?:{'|'.join(joints)}){letters})*"
        return re.compile(rf"{word}|\.{{2,}}|-{{2,}}|[^\s{_NEWLINE}]" if self.punctuation else word)

    def words(self, text: str) -> list[str]:
        """
        >>> Tokenisation().words("“Don’t--it's 3.50, _well-known_ हिन्दी!”")
        ["Don't", "it's", '3.50', 'well-known', 'हिन्दी']
        """
        text = self.normal(text)
        return self.pattern(set(text)).findall(text)


@dataclass(frozen=True, eq=False)
class Tokens:
    codes: Codes
    """A place in `words` for each token."""
    words: Sequence[str]
    """In the order of their first occurrence."""
    starts: Ints
    """The first token of each line of the text, or of each sentence of a tagged corpus."""
    lines: Sequence[int]
    """The numbers of those lines in their file."""
    tags: Codes | None = None
    tag_names: Sequence[str] = ()

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.words)}

    def line_of(self, position: int) -> int:
        return self.lines[int(np.searchsorted(self.starts, position, side="right")) - 1]

    def text(self, first: int, stop: int) -> str:
        return " ".join(self.words[code] for code in self.codes[max(first, 0) : max(stop, 0)].tolist())


def numbering() -> defaultdict[str, int]:
    """Gives each new key the next number."""
    return defaultdict(itertools.count().__next__)


def without_licence(block: Block, notices: list[Notice]) -> Block:
    """A book without Project Gutenberg's header and footer."""
    text = block.text
    start = _START.search(text, 0, _FRAME)
    first = start.end() if start else 0
    end = _END.search(text, max(first, len(text) - _FRAME))
    if not start and not end:
        return block
    offset = text.count("\n", 0, first)
    notice = block.notice(offset, tr("What Project Gutenberg has put before and after the book is left out."))
    notices += [notice] * (notice not in notices)
    return replace(block, text=text[first : end.start() if end else None], first_line=block.line(offset))


def read_tokens(block: Block, how: Tokenisation, notices: list[Notice], tags: str = "xpos") -> Tokens:
    """Plain text; or a tagged corpus, which has been cut into tokens already."""
    tokens, own = _read(block, how, tags)
    notices += [notice for notice in own if notice not in notices]
    return tokens


@lru_cache(maxsize=6)
def _read(block: Block, how: Tokenisation, tags: str) -> tuple[Tokens, list[Notice]]:
    notices: list[Notice] = []
    block = replace(block, notices=notices)
    if looks_tagged(block):
        tokens = _tagged(block, how, tags)
    else:
        warn_of_other_form(block)
        tokens = cut_into_tokens(without_licence(block, notices), how)
    if not len(tokens.codes):
        raise block.error(0, tr("The text has no words in it.") if block.text.strip() else tr("The text is empty."))
    return tokens, notices


def _pieces(text: str) -> Iterator[tuple[int, str]]:
    start, space = 0, re.compile(r"\s")
    while start < len(text):
        found = space.search(text, start + _PIECE)
        stop = found.start() if found else len(text)
        yield start, text[start:stop]
        start = stop


def cut_into_tokens(block: Block, how: Tokenisation) -> Tokens:
    """A text repeats what stands between two spaces, so each such chunk is cut into tokens only once."""
    chunks, words, task = numbering(), numbering(), tr("Reading the text")
    newline, inner, offsets = chunks[_NEWLINE], array("i"), array("q", [0, 0])
    # The tokens of chunk n are inner[offsets[n] : offsets[n + 1]].
    codes, starts, count = [np.zeros(0, np.int32)], [np.zeros(1, np.intp)], 0
    for start, piece in _pieces(block.text):
        report(task, start, len(block.text))
        own = piece.replace("\n", f" {_NEWLINE} ").split()
        part = np.fromiter(map(chunks.__getitem__, own), np.intp, len(own))
        if new := [*itertools.islice(reversed(chunks), len(chunks) - len(offsets) + 1)]:
            normal = how.normal("\n".join(reversed(new)))
            find = how.pattern(set(normal)).findall
            for chunk in normal.split("\n"):
                inner.extend([words[chunk]] if chunk.isalnum() else map(words.__getitem__, find(chunk)))
                offsets.append(len(inner))
        first, stop = (np.frombuffer(offsets, np.int64)[each] for each in (part, part + 1))
        before, size = np.cumsum(stop - first) - (stop - first), int((stop - first).sum())
        starts.append(count + before[part == newline])
        if (count := count + size) > MAX_TOKENS:
            raise _too_long(block)
        codes.append(np.frombuffer(inner, np.int32)[np.repeat(first - before, stop - first) + np.arange(size)])
    line, line_starts = block.first_line or 1, np.concatenate(starts)
    return Tokens(np.concatenate(codes), list(words), line_starts, range(line, line + len(line_starts)))


def _too_long(block: Block) -> ProblemError:
    return block.error(0, tr("The text is past the limit of {limit:,} tokens.", limit=MAX_TOKENS))


def _tagged(block: Block, how: Tokenisation, tags: str) -> Tokens:
    words, names, pairs, starts = numbering(), numbering(), list[tuple[int, int]](), []
    sentences, normal = read_tagged(block, tags).sentences, lru_cache(maxsize=None)(how.normal)
    for sentence in sentences:
        starts.append(len(pairs))
        for word, tag in zip(sentence.words, sentence.tags, strict=True):
            if how.punctuation or any(map(str.isalnum, word)):
                pairs.append((words[normal(word)], names[tag]))
    codes, labels = np.array(pairs, np.int32).reshape(-1, 2).T
    return Tokens(codes, list(words), np.array(starts), [each.line for each in sentences], labels, list(names))
