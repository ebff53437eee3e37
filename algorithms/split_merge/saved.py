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
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, excerpt
from algorithms.progress import report
from algorithms.split_merge.engine.grammar import Layout, Paths, Refined, Skeleton
from algorithms.split_merge.training import MAX_BYTES

_MOST_SUBSYMBOLS = 1024


def _numbers(values: Floats) -> str:
    return " ".join(map(repr, values.ravel().tolist()))


def _lines(grammar: Refined) -> Iterator[str]:
    layout, skeleton = grammar.layout, grammar.layout.skeleton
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
    return "\n".join(_lines(grammar))


def _is_family(paths: list[str]) -> bool:
    return len(set(paths)) == len(paths) <= _MOST_SUBSYMBOLS and set("".join(paths)) <= {"0", "1"}


class _Reader:
    def __init__(self, block: Block) -> None:
        self.block, self.rare = block, 0
        self.paths, self.origins, self.counts = dict[str, Paths](), dict[str, str | None](), dict[Rule, int]()
        self.values: dict[Rule | tuple[str, str] | str, tuple[int, Floats]] = {}
        """With the line that they stand in."""

    def read(self, offset: int, line: str) -> None:
        head, _, tail = line.rpartition(" : ") if line.startswith(("rule", "token", "totals")) else (line, "", "")
        values = offset, np.array(tail.split(), dtype=float)
        if not (np.isfinite(values[1]) & (values[1] >= 0)).all():
            raise ValueError
        match head.split():
            case ["rare", rare]:
                self.rare = int(rare)
            case ["symbol", name, origin, *paths] if _is_family(paths) and name not in self.paths:
                self.paths[name], self.origins[name] = (*paths,) or ("",), None if origin == AUXILIARY else origin
            case ["rule", left, *right, "=", count] if 0 < len(right) <= 2 and int(count) > 0:
                self.counts[rule := Rule(left, (*self._known(offset, left, *right)[1:],))] = int(count)
                self.values[rule] = values
            case ["word", left, word, "=", count] if int(count) > 0:
                self.counts[Rule(self._known(offset, left)[0], (Word(word),))] = int(count)
            case ["token", left, token]:
                self.values[left, token] = values
            case ["totals", left]:
                self.values[left] = values
            case _:
                raise ValueError

    def _known(self, offset: int, *names: str) -> tuple[str, ...]:
        for name in (name for name in names if name not in self.paths):
            raise self.block.error(offset, tr("“{name}” has no “symbol” line above.", name=excerpt(name)))
        return names

    def _fill(self, target: Floats, key: Rule | tuple[str, str] | str, last: int) -> None:
        if key not in self.values:
            name = key if isinstance(key, str) else f"{key[0]} {key[1]}"
            raise self.block.error(last, tr("The numbers of “{name}” are missing. Is the file cut off?", name=name))
        offset, values = self.values[key]
        if values.size != target.size or (not isinstance(key, str) and values.max() > 1 + 1e-9):
            message = tr("This line must have {count} numbers, and no probability above 1.", count=target.size)
            raise self.block.error(offset, message)
        target[...] = values.reshape(target.shape)

    def grammar(self, last: int) -> Refined:
        lefts, start = {rule.left for rule in self.counts}, next(iter(self.paths), "")
        for name in (name for name in self.paths or [""] if name not in lefts):
            raise self.block.error(last, tr("The symbol “{name}” has no rule. Is the file cut off?", name=name))
        if len(self.paths[start]) > 1 or any(start in rule.right for rule in self.counts):
            raise self.block.error(0, tr("The first symbol is the root. It is not split, and is no rule's daughter."))
        skeleton = Skeleton(self.counts, start, self.origins, self.rare)
        layout = Layout(skeleton, [self.paths[name] for name in skeleton.categories])
        if 8 * (layout.parameters + 3 * layout.symbols**2) > MAX_BYTES:
            raise self.block.error(0, tr("The grammar is past the limit of {limit} GB.", limit=MAX_BYTES // 2**30))
        sizes = zip(layout.sizes.tolist(), layout.widths.tolist(), strict=False)
        grammar = Refined(layout, [*map(np.zeros, sizes)], [np.zeros(len(each)) for each in layout.paths])
        for rule, block in zip(skeleton.rules, grammar.blocks, strict=True):
            self._fill(block, rule, last)
        for category, name in enumerate(skeleton.categories):
            for token in skeleton.words[category]:
                self._fill(grammar.matrices[category][:, layout.word_column(category, token)], (name, token), last)
            self._fill(grammar.totals[category], name, last)
        return grammar


@lru_cache(maxsize=2)
def read_refined(block: Block) -> Refined:
    reader, lines = _Reader(block), nfc(block.text).rstrip().split("\n")
    for offset, line in enumerate(lines):
        report(tr("Reading the grammar"), offset, len(lines))
        try:
            if line.strip() and line.lstrip()[0] != "#":
                reader.read(offset, line.strip() if " : " in line else " ".join(line.split()))
        except ValueError:
            message = tr("This is no line of a saved grammar. Save the grammar again from its training.")
            raise block.error(offset, message) from None
    return reader.grammar(len(lines) - 1)
