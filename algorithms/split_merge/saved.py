"""A refined grammar as text. Its numbers are written in full, so that it parses exactly as it did before.

rare 0
symbol NP NP 0 1                 its label, the treebank's or () for none, its subsymbols; the first is the root
rule NP D N = 12 : 0.5 0.1 …     its count, and the probabilities of its rules, the last daughter changing first
word N dog = 3
token N dog : 0.2 0.4            a word or a class of rare ones, and its probability for each subsymbol
totals N : 7.5 4.5
"""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.forest.rules import Rule, Word
from algorithms.language import tr
from algorithms.pcfg.annotation.changes import AUXILIARY
from algorithms.pcfg.models.unknown import shape
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, excerpt
from algorithms.progress import report
from algorithms.split_merge.engine.grammar import Layout, Paths, Refined, Skeleton
from algorithms.split_merge.training import FLOAT_BYTES, GIGABYTE, MAX_BYTES

_MOST_SUBSYMBOLS = 1024
_LARGEST_PROBABILITY = 1 + 1e-9
"""It allows for rounding."""
_LINES_WITH_NUMBERS = ("rule", "token", "totals")
_Key = Rule | tuple[str, str] | str
"""What a line has the numbers of: a rule, a category with a token, or for its totals a category alone."""


def _numbers(values: Floats) -> str:
    return " ".join(map(repr, values.ravel().tolist()))


def _lines(grammar: Refined) -> Iterator[str]:
    layout = grammar.layout
    skeleton = layout.skeleton
    yield f"rare {skeleton.rare}"
    for name, paths in zip(skeleton.categories, layout.paths, strict=True):
        yield " ".join(["symbol", name, skeleton.origins.get(name, name) or AUXILIARY, *filter(None, paths)])
    for rule, count in skeleton.counts.items():
        if rule.word is None:
            numbers = _numbers(grammar.blocks[skeleton.rule_numbers[rule]])
            yield f"rule {rule.left} {' '.join(map(str, rule.right))} = {count} : {numbers}"
        else:
            yield f"word {rule.left} {rule.word} = {count}"
    for category, name in enumerate(skeleton.categories):
        for token in skeleton.words[category]:
            column = grammar.matrices[category][:, layout.word_column(category, token)]
            yield f"token {name} {token} : {_numbers(column)}"
        yield f"totals {name} : {_numbers(grammar.totals[category])}"


def text_of(grammar: Refined) -> str:
    """The text that `read_refined` reads back as the same grammar."""
    return "\n".join(_lines(grammar))


def _is_family(paths: list[str]) -> bool:
    """Whether these can be the subsymbols of one category."""
    return len(set(paths)) == len(paths) <= _MOST_SUBSYMBOLS and set("".join(paths)) <= {"0", "1"}


class _Reader:
    """It collects the lines of a saved grammar. A line is given by its offset in the block."""

    def __init__(self, block: Block) -> None:
        self._block = block
        self._rare = 0
        self._paths: dict[str, Paths] = {}
        self._origins: dict[str, str | None] = {}
        self._counts: dict[Rule, int] = {}
        self._numbers: dict[_Key, tuple[int, Floats]] = {}
        """The numbers that have been read, each with the line that they stand in."""

    def read(self, offset: int, line: str) -> None:
        """Take in one line. It raises a `ValueError` if that is no line of a saved grammar."""
        head = line
        tail = ""
        if line.startswith(_LINES_WITH_NUMBERS):
            head, _, tail = line.rpartition(" : ")
        numbers = np.array(tail.split(), dtype=float)
        if not (np.isfinite(numbers) & (numbers >= 0)).all():
            raise ValueError
        match head.split():
            case ["rare", rare]:
                self._rare = int(rare)
            case ["symbol", name, origin, *paths] if _is_family(paths) and name not in self._paths:
                self._paths[name] = tuple(paths) or ("",)
                self._origins[name] = None if origin == AUXILIARY else origin
            case ["rule", left, *right, "=", count] if 0 < len(right) <= 2 and int(count) > 0:
                self._check_symbols(offset, left, *right)
                rule = Rule(left, tuple(right))
                self._counts[rule] = int(count)
                self._numbers[rule] = (offset, numbers)
            case ["word", left, word, "=", count] if int(count) > 0:
                self._check_symbols(offset, left)
                self._counts[Rule(left, (Word(word),))] = int(count)
            case ["token", left, token]:
                self._numbers[left, token] = (offset, numbers)
            case ["totals", left]:
                self._numbers[left] = (offset, numbers)
            case _:
                raise ValueError

    def _check_symbols(self, offset: int, *names: str) -> None:
        for name in names:
            if name not in self._paths:
                raise self._block.error(offset, tr("“{name}” has no “symbol” line above.", name=excerpt(name)))

    def grammar(self, last: int) -> Refined:
        """The grammar of all the lines. What is missing is reported at the `last` line."""
        layout = self._layout(last)
        skeleton = layout.skeleton
        totals = [np.zeros(len(paths)) for paths in layout.paths]
        matrices = [np.zeros((len(paths), width)) for paths, width in zip(layout.paths, layout.widths, strict=True)]
        grammar = Refined(layout, matrices, totals)
        for rule, block in zip(skeleton.rules, grammar.blocks, strict=True):
            self._fill(block, rule, last)
        for category, name in enumerate(skeleton.categories):
            for token in skeleton.words[category]:
                self._fill(matrices[category][:, layout.word_column(category, token)], (name, token), last)
            self._fill(totals[category], name, last)
        return grammar

    def _layout(self, last: int) -> Layout:
        lefts = {rule.left for rule in self._counts}
        names = list(self._paths) or [""]
        for name in names:
            if name not in lefts:
                raise self._block.error(last, tr("The symbol “{name}” has no rule. Is the file cut off?", name=name))
        start = names[0]
        if len(self._paths[start]) > 1 or any(start in rule.right for rule in self._counts):
            raise self._block.error(0, tr("The first symbol is the root. It is not split, and is no rule's daughter."))
        skeleton = Skeleton(self._counts, start, self._origins, self._rare, shape)
        layout = Layout(skeleton, [self._paths[name] for name in skeleton.categories])
        # The chains of unary rules take three square matrices over all symbols.
        if FLOAT_BYTES * (layout.parameters + 3 * layout.symbols**2) > MAX_BYTES:
            raise self._block.error(0, tr("The grammar is past the limit of {limit} GB.", limit=MAX_BYTES // GIGABYTE))
        return layout

    def _fill(self, target: Floats, key: _Key, last: int) -> None:
        if key not in self._numbers:
            name = key if isinstance(key, str) else f"{key[0]} {key[1]}"
            raise self._block.error(last, tr("The numbers of “{name}” are missing. Is the file cut off?", name=name))
        offset, numbers = self._numbers[key]
        are_probabilities = not isinstance(key, str)
        if numbers.size != target.size or (are_probabilities and numbers.max() > _LARGEST_PROBABILITY):
            message = tr("This line must have {count} numbers, and no probability above 1.", count=target.size)
            raise self._block.error(offset, message)
        target[...] = numbers.reshape(target.shape)


@lru_cache(maxsize=2)
def read_refined(block: Block) -> Refined:
    """The grammar that a block has as text."""
    reader = _Reader(block)
    lines = nfc(block.text).rstrip().split("\n")
    for offset, line in enumerate(lines):
        report(tr("Reading the grammar"), offset, len(lines))
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        try:
            reader.read(offset, line.strip() if " : " in line else " ".join(line.split()))
        except ValueError:
            message = tr("This is no line of a saved grammar. Save the grammar again from its training.")
            raise block.error(offset, message) from None
    return reader.grammar(len(lines) - 1)
