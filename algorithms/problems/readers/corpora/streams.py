"""Sentences as one array of words or characters, for a model that predicts each from those before it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, Notice
from algorithms.problems.readers.corpora.corpora import MAX_TOKENS, read_tagged
from algorithms.problems.readers.corpora.other_forms import warn_of_other_form
from algorithms.problems.readers.corpora.sentences import looks_tagged
from algorithms.problems.readers.corpora.texts import Tokenisation, cut_into_tokens, without_licence
from algorithms.problems.readers.symbols import BOUNDARIES
from algorithms.steps.quantities import END, START

WORD, CHAR = "word", "char"
SPACE = "␣"
_SENTENCE_END = re.compile(
    r"([.!?…](?<!\bMr\.)(?<!\bMrs\.)(?<!\b[DS][rt]\.)(?<!\b[A-HJ-Z]\.)[\"”’'»«“)_]*) +(?=[\"“„‘'»«(_¿¡]*[A-ZÀ-ÞΑ-ΩА-Я])"
)
_MARKERS = (START, END, *BOUNDARIES)


@dataclass(frozen=True)
class Units:
    """How a sentence is cut into symbols."""

    unit: str = WORD
    lowercase: bool = False
    punctuation: bool = False
    """Whether punctuation is set apart from words; otherwise only white space separates."""
    end: bool = True


@dataclass(frozen=True, eq=False)
class Stream:
    codes: Ints
    """A place in `symbols` for each; every sentence ends with the end symbol, if there is one."""
    symbols: Sequence[str]
    bounds: Ints
    """Where each sentence begins, and where the last ends."""
    unit: str = WORD

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def sentence(self, number: int) -> list[str]:
        return [self.symbols[code] for code in self.codes[self.bounds[number] : self.bounds[number + 1]].tolist()]

    def written(self, symbols: Sequence[str]) -> str:
        own = [symbol for symbol in symbols if symbol not in (START, END)]
        return " ".join(own) if self.unit == WORD else "".join(own).replace(SPACE, " ")

    def in_terms_of(self, numbers: Mapping[str, int]) -> Ints:
        """The codes that another list gives the symbols; −1 where it has none."""
        return np.array([numbers.get(symbol, -1) for symbol in self.symbols], np.intp)[self.codes]

    def earlier(self, codes: Ints, order: int, start: int) -> Iterator[Ints]:
        """For each position the code before it, then the one before that, and so on; `start` before a sentence."""
        for _ in range(order):
            codes = np.roll(codes, 1)
            codes[self.bounds[:-1]] = start
            yield codes

    def part(self, numbers: Ints) -> "Stream":
        """Some of the sentences, with only the symbols that they have."""
        sizes = np.diff(self.bounds)[numbers]
        bounds = np.concatenate([[0], np.cumsum(sizes)])
        codes = self.codes[np.repeat(self.bounds[numbers] - bounds[:-1], sizes) + np.arange(bounds[-1])]
        used = np.bincount(codes, minlength=len(self.symbols)) > 0
        symbols = [self.symbols[code] for code in np.flatnonzero(used).tolist()]
        return Stream((np.cumsum(used) - 1)[codes], symbols, bounds, self.unit)


def looks_running(block: Block) -> bool:
    """Whether lines and sentences have little to do with each other, as in a book."""
    sample = without_licence(block, []).text[:200_000]
    lines = sum(bool(line.strip()) for line in sample.split("\n"))
    inner = sum(sample[max(end.start() - 2, 0) : end.start()].isalnum() for end in _SENTENCE_END.finditer(sample))
    broken, stops = (len(re.findall(each, sample)) for each in (r"[\w,] *\n *[a-zß-ÿα-ωа-я]", r"\w\w[.!?]\s"))
    return not looks_tagged(block) and (inner >= max(0.2 * lines, 2) or min(broken / 3, stops) >= max(0.1 * lines, 2))


def as_lines(block: Block, running: bool, notices: list[Notice]) -> Block:
    """With a sentence on each line."""
    if looks_tagged(block):
        return replace(block, text="\n".join(" ".join(each.words) for each in read_tagged(block).sentences))
    warn_of_other_form(block)
    block = without_licence(block, notices)
    return _sentences(block) if running else block


@lru_cache(maxsize=2)
def _sentences(block: Block) -> Block:
    paragraphs = (" ".join(each.split()) for each in re.split(r"\n\s*\n", block.text))
    return replace(block, text="\n".join(_SENTENCE_END.sub("\\1\n", each) for each in paragraphs))


@lru_cache(maxsize=32)
def read_stream(block: Block, units: Units) -> Stream:
    """A sentence a line. Start and end symbols that are typed out are dropped, since they are added anyway."""
    if units.unit == CHAR:
        codes, symbols, starts = _characters(block, units)
    else:
        tokens = cut_into_tokens(
            block, Tokenisation(units.lowercase, punctuation=True, only_spaces=not units.punctuation)
        )
        codes, symbols, starts = tokens.codes.astype(np.intp), list(tokens.words), tokens.starts
        if (real := np.array([symbol not in _MARKERS for symbol in symbols], bool)).sum() < len(symbols):
            starts = np.concatenate([[0], np.cumsum(real[codes])])[starts]
            codes, symbols = (
                (np.cumsum(real) - 1)[codes[real[codes]]],
                [each for each in symbols if each not in _MARKERS],
            )
    if not len(codes):
        raise block.error(0, tr("The text is empty. Give a sentence on each line."))
    bounds = np.unique(np.append(starts, len(codes)))
    if units.end:
        codes, bounds = np.insert(codes, bounds[1:], len(symbols)), bounds + np.arange(len(bounds))
    return Stream(codes, [*symbols, *[END] * units.end], bounds, units.unit)


def _characters(block: Block, units: Units) -> tuple[Ints, list[str], Ints]:
    if len(block.text) > 2 * MAX_TOKENS or len(lines := nfc(block.text)) - lines.count("\n") > MAX_TOKENS:
        raise block.error(0, tr("The text is past the limit of {limit:,} characters.", limit=MAX_TOKENS))
    cut = [SPACE.join(line.split()) for line in (lines.lower() if units.lowercase else lines).split("\n")]
    points = np.frombuffer("".join(cut).encode("utf-32-le", "surrogatepass"), np.uint32)
    used = np.bincount(points) > 0
    return (np.cumsum(used) - 1)[points], [*map(chr, np.flatnonzero(used).tolist())], np.cumsum([0, *map(len, cut)])
