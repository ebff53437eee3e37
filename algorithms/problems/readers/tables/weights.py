"""Reading and editing weights. Each line has some symbols that name a feature, and then a number."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache

from algorithms.language import mark, tr
from algorithms.problems.dials import weight_dial
from algorithms.problems.messages import Block, ProblemError, excerpt
from algorithms.problems.numbers import is_number, parse_number
from algorithms.problems.problem import Problem
from algorithms.problems.readers.pasted import HASH_ENTRY, forgiving, warn_of_hash_entries
from algorithms.problems.readers.symbols import QUOTED, in_quotes, symbol_of
from algorithms.problems.source import FILE
from algorithms.progress import report
from algorithms.steps.tables import Dial, Edits, Entry, ModelEditor, Noun

MAX_WEIGHT = 10**9
_SYMBOL = re.compile(rf"{QUOTED}(?=\s|$)|\S+")
_AS_SAVED = re.compile(r"-?[0-9]{1,8}\.[0-9]{1,25}(?:e-[0-9]{1,3})?")
"""A weight as the program saves it. A trained model has a million of these, so they are read by a shortcut."""
_LINE = re.compile(r"(.*\S)\s*+=\s*+([^=\"]+?(?<![\s;,])|(?<=\s)$)[;,]*+(?:\s++#.*)?\s*+|(.*\S)\s++(\S++)\s*+")
"""A feature and its weight: in groups 1 and 2 with an equals sign between them, or else in groups 3 and 4."""
_COMMENTED = re.compile(r"([^=]*+=\s*+[-−+]?[0-9.,/]++|[^=#]*\s[-−+]?[0-9]*[.,][0-9]++)\s++#\s")
"""A weight, and then a comment, which may have numbers and equals signs of its own."""


@dataclass(frozen=True, slots=True)
class TypedWeight:
    """The weight of one feature, and where it stands in its block."""

    symbols: tuple[str, ...]
    value: Fraction
    offset: int
    span: tuple[int, int]
    """Where its number stands in its line."""


def parse_weight(text: str) -> Fraction:
    if _AS_SAVED.fullmatch(text):
        return Fraction(Decimal(text))
    value = parse_number(text)
    if abs(value) > MAX_WEIGHT:
        raise ValueError(tr("A weight is past the limit of ±{limit:,}.", limit=MAX_WEIGHT))
    return value


@forgiving(cells=True)
def read_weights(block: Block) -> list[TypedWeight]:
    warn_of_hash_entries(block, HASH_ENTRY)
    return list(_weights(block))


def _weights(block: Block) -> Iterator[TypedWeight]:
    lines = block.text.split("\n")
    cached_symbol_of = cache(symbol_of)
    task = tr("Reading the weights")
    for offset, line in enumerate(lines):
        if offset % 5000 == 0:
            report(task, offset, len(lines))
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        if "#" in line and (commented := _COMMENTED.match(line)):
            line = commented[1]
        match = _LINE.fullmatch(line)
        if not match or not (match[1] or is_number(match[4])):
            raise block.error(offset, tr("“{text}” has no weight. End it like “= 0.5”.", text=excerpt(line)))
        feature_group = 1 if match[1] else 3
        weight_group = feature_group + 1
        try:
            value = parse_weight(match[weight_group])
        except ValueError as error:
            raise block.error(offset, str(error)) from None
        symbols = tuple(map(cached_symbol_of, _SYMBOL.findall(match[feature_group])))
        yield TypedWeight(symbols, value, offset, match.span(weight_group))


@lru_cache(maxsize=100_000)
def _quoted(symbol: str) -> str:
    plain = symbol_of(symbol) == symbol and not re.search(r'[\s="“„]|^#', symbol)
    return symbol if plain else in_quotes(symbol)


def written(symbols: Sequence[str]) -> str:
    """A feature's name, as it is read back."""
    return " ".join(map(_quoted, symbols))


Admit = Callable[[Block], Edits]
"""A function that checks changed weights as the model will read them.

It returns the other keys that must change with them, or raises `ProblemError`.
"""


class WeightsEditor:
    """The `ModelEditor` of a list of weights."""

    nouns: Sequence[Noun] = (
        Noun(
            "weight",
            mark("Add a weight"),
            "",
            mark("Remove {name}"),
            mark("A feature as in the list, then = and its weight:"),
        ),
    )
    normalised = True

    def __init__(self, problem: Problem, block: Block, typed: Mapping[str, TypedWeight], admit: Admit) -> None:
        """`typed` has each weight under the name of its feature."""
        self._admit = admit
        self._file = problem.values.get("weights" + FILE)
        self._lines = block.text.split("\n")
        self._typed = typed

    @property
    def verdict(self) -> str:
        return tr("A feature that is not listed has weight 0.")

    def spelling(self, key: str, entry: Entry) -> str:
        (name,), _ = entry
        weight = self._typed[name]
        start, end = weight.span
        return self._lines[weight.offset][start:end]

    def put(self, key: str, cells: Mapping[Entry, str]) -> Edits:
        lines = list(self._lines)
        for ((name,), _), text in cells.items():
            weight = self._typed[name]
            line = lines[weight.offset]
            start, end = weight.span
            number = "".join(text.split()) or "0"
            lines[weight.offset] = line[:start] + number + line[end:]
        return self._checked(lines)

    def dial(self, key: str, entry: Entry) -> Dial | None:
        if self._file:
            return None
        (name,), _ = entry
        return weight_dial(self._typed[name].value, lambda text: self.put(key, {entry: text}))

    def add(self, noun: str, name: str) -> Edits:
        if not read_weights(Block(name)):
            raise ProblemError(tr("“{text}” has no weight. End it like “= 0.5”.", text=excerpt(name)))
        return self._checked([*"\n".join(self._lines).rstrip("\n").split("\n"), name.strip()])

    def rename(self, noun: str, name: str, new: str) -> Edits:
        raise ProblemError(tr("Change a feature in the source."))

    def remove(self, noun: str, name: str) -> Edits:
        return self._checked([line for offset, line in enumerate(self._lines) if offset != self._typed[name].offset])

    def normalise(self, before: ModelEditor | None = None) -> Edits:
        return {}

    def _checked(self, lines: Sequence[str]) -> Edits:
        if self._file:
            raise ProblemError(tr("These weights are kept in the file “{path}”. Change them there.", path=self._file))
        text = "\n".join(lines)
        return {"weights": text, **self._admit(Block(text))}
