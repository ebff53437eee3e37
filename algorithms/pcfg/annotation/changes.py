"""What a transformation does to one constituent, and how all of it is undone."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from algorithms.engines.forest.rules import Part, Rule, Tree, Word
from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block

Origins = Mapping[str, str | None]
"""For each label that a transformation made, the treebank's own; None for an auxiliary node, which it lacks."""


AUXILIARY = "()"
"""That None in a file. No label has brackets."""


class Labels:
    """The labels made so far. Since each remembers its origin, undoing never depends on how one is spelt."""

    def __init__(self, own: Iterable[str]) -> None:
        self._own = set(own)
        self.origins: dict[str, str | None] = {}

    def origin(self, label: str) -> str:
        return self.origins.get(label) or label

    def made(self, wanted: str, origin: str | None) -> str:
        """A label that is spelt like one of another origin gets a prime."""
        while wanted in self._own or self.origins.setdefault(wanted, origin) != origin:
            wanted += "′"
        return wanted

    def extended(self, label: str, suffix: str) -> str:
        return self.made(label + suffix, self.origin(label))


class Change(NamedTuple):
    place: int
    label: str
    reason: str
    """Marked for translation. It may name {old}, {new} and {cause}."""
    cause: str = ""
    tags: tuple[str, ...] = ()
    """Auxiliary labels to put over the constituent's own words, one each."""
    chain: tuple[str, ...] = ()
    """Auxiliary labels from the top down. Each takes all but the last daughter of the one above."""


class Shape:
    """A tree with its daughters at hand, and with its labels as the file has them: with function tags and indices."""

    def __init__(self, tree: Tree, written: Sequence[str]) -> None:
        self.tree, self.rules, self.written = tree, tree.rules, written
        self.daughters: list[list[int]] = [[] for _ in tree.rules]
        self.parents, open_ = [-1] * len(tree.rules), [-1]
        for place, rule in enumerate(tree.rules):
            self.parents[place] = parent = open_.pop()
            if parent >= 0:
                self.daughters[parent].append(place)
            open_ += [place] * sum(isinstance(part, str) for part in rule.right)

    def ancestors(self, place: int) -> Iterable[int]:
        while (place := self.parents[place]) >= 0:
            yield place

    @cached_property
    def categories(self) -> list[str]:
        """Without annotations and function tags."""
        return [self._parts(place)[0] for place in range(len(self.rules))]

    def functions(self, place: int) -> list[str]:
        return self._parts(place)[1:]

    def _parts(self, place: int) -> list[str]:
        label = self.written[place]
        return [label] if label.startswith("-") else label.partition("=")[0].split("-")

    def changed(self, changes: Iterable[Change]) -> tuple[Tree, list[int]]:
        """The new tree, and for each of its constituents the place of the old one that it is, or is a part of."""
        by_place = {change.place: change for change in changes}
        rules, sources = list[Rule](), list[int]()
        pending: list[tuple[int, Rule | None]] = [(0, None)]
        while pending:
            place, ready = pending.pop()
            if ready:
                rules.append(ready)
                sources.append(place)
                continue
            rule, change = self.rules[place], by_place.get(place) or Change(place, self.rules[place].left, "")
            daughters, tags = iter(self.daughters[place]), iter(change.tags)
            parts, below = list[Part](), list[tuple[int, Rule | None]]()
            for part in rule.right:
                if isinstance(part, str):
                    below.append((daughter := next(daughters), None))
                    part = by_place[daughter].label if daughter in by_place else part
                elif tag := next(tags, None):
                    below.append((place, Rule(tag, (part,))))
                    part = tag
                parts.append(part)
            lefts = (change.label, *change.chain)
            rules += [Rule(left, (head, parts.pop())) for left, head in zip(lefts, change.chain, strict=False)]
            rules.append(Rule(lefts[-1], tuple(parts)))
            sources += [place] * len(lefts)
            pending += reversed(below)
        return Tree(tuple(rules)), sources


def restored(tree: Tree, origins: Origins) -> Tree:
    """With the treebank's own labels, and with the daughters of an auxiliary node in its place.

    >>> rules = Rule("NP/S", ("NP'", Word("c"))), Rule("NP'", (Word("a"), Word("b")))
    >>> str(restored(Tree(rules), {"NP/S": "NP", "NP'": None}))
    '(NP a b c)'
    """
    if not origins or not tree.rules:
        return tree
    nodes, above = list[tuple[str, list[Part]]](), [list[Part]()]
    for place, part in tree.walk():
        if part is None:
            above.pop()
        elif isinstance(part, Word):
            above[-1].append(part)
        elif (label := origins.get(part, part)) is None and (place or len(tree.rules[0].right) == 1):
            above.append(above[-1])
        else:
            above[-1].append(label or part)
            nodes.append((label or part, []))
            above.append(nodes[-1][1])
    return Tree(tuple(Rule(label, tuple(parts)) for label, parts in nodes)) if nodes else tree


def origins_text(origins: Origins, labels: Iterable[str]) -> str:
    return "\n".join(f"{label} {origins[label] or AUXILIARY}" for label in labels if label in origins)


def read_origins(block: Block) -> Origins:
    """A label and the treebank's own on each line."""
    origins: dict[str, str | None] = {}
    for offset, line in enumerate(nfc(block.text).split("\n")):
        if len(pair := line.split()) == 2:
            origins[pair[0]] = None if pair[1] == AUXILIARY else pair[1]
        elif pair:
            raise block.error(offset, tr("Write a label and what it stands for, as in NP/S NP, or NP' () for nothing."))
    return origins
