"""What a transformation does to one constituent, and how all of it is undone."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from algorithms.engines.forest.rules import Part, Rule, Tree, Word
from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block

Origins = Mapping[str, str | None]
"""For each label that a transformation made, the label in the treebank. An auxiliary node has None."""
AUXILIARY = "()"
"""This stands for that None in a file. No label has brackets."""


class Labels:
    """The labels made so far. Since each remembers its origin, undoing never depends on how one is spelt."""

    def __init__(self, in_treebank: Iterable[str]) -> None:
        self._in_treebank = set(in_treebank)
        self.origins: dict[str, str | None] = {}

    def origin(self, label: str) -> str:
        """The treebank's label behind this one. An auxiliary label stands for itself."""
        return self.origins.get(label) or label

    def made(self, wanted: str, origin: str | None) -> str:
        """A new label. If it is spelt like one of another origin, it gets a prime."""
        label = wanted
        while label in self._in_treebank or self.origins.get(label, origin) != origin:
            label += "′"
        self.origins[label] = origin
        return label

    def extended(self, label: str, suffix: str) -> str:
        """A label with one more annotation."""
        return self.made(label + suffix, self.origin(label))


class Change(NamedTuple):
    """What becomes of the constituent at one place of a tree."""

    place: int
    label: str
    reason: str
    """The caption, marked for translation. It may name {old}, {new} and {cause}."""
    cause: str = ""
    tags: tuple[str, ...] = ()
    """Auxiliary labels to put over the constituent's own words, one each."""
    chain: tuple[str, ...] = ()
    """Auxiliary labels from the top down. Each takes all but the last daughter of the one above."""


_Pending = tuple[int, Rule | None]
"""The place of a constituent that is still to be written. With a rule, it is a new node over one of its words."""


class Shape:
    """A tree with the daughters and the parent of each constituent at hand."""

    def __init__(self, tree: Tree, written: Sequence[str]) -> None:
        """`written` are the labels as the file has them, with function tags and indices."""
        self.tree = tree
        self.rules = tree.rules
        self.written = written
        self.daughters: list[list[int]] = [[] for _ in tree.rules]
        self.parents: list[int] = []
        """The root has −1."""
        # A constituent stands here once for each daughter that it still waits for.
        waiting = [-1]
        for place, rule in enumerate(tree.rules):
            parent = waiting.pop()
            self.parents.append(parent)
            if parent >= 0:
                self.daughters[parent].append(place)
            waiting += [place for part in rule.right if isinstance(part, str)]

    def ancestors(self, place: int) -> Iterable[int]:
        """The places from a constituent's parent up to the root."""
        while self.parents[place] >= 0:
            place = self.parents[place]
            yield place

    @cached_property
    def categories(self) -> list[str]:
        """The labels without annotations and function tags."""
        return [self._parts(place)[0] for place in range(len(self.rules))]

    def functions(self, place: int) -> list[str]:
        """The function tags of a constituent, such as SBJ."""
        return self._parts(place)[1:]

    def _parts(self, place: int) -> list[str]:
        label = self.written[place]
        return [label] if label.startswith("-") else label.partition("=")[0].split("-")

    def changed(self, changes: Iterable[Change]) -> tuple[Tree, list[int]]:
        """The new tree, and for each of its constituents the place of the old one that it is, or is a part of."""
        by_place = {change.place: change for change in changes}
        rules: list[Rule] = []
        sources: list[int] = []
        pending: list[_Pending] = [(0, None)]
        while pending:
            place, tag_rule = pending.pop()
            if tag_rule:
                rules.append(tag_rule)
                sources.append(place)
                continue
            change = by_place.get(place) or Change(place, self.rules[place].left, reason="")
            parts, below = self._new_right_side(change, by_place)
            left = change.label
            for auxiliary in change.chain:
                last_daughter = parts.pop()
                rules.append(Rule(left, (auxiliary, last_daughter)))
                left = auxiliary
            rules.append(Rule(left, tuple(parts)))
            sources += [place] * (len(change.chain) + 1)
            pending += reversed(below)
        return Tree(tuple(rules)), sources

    def _new_right_side(self, change: Change, by_place: Mapping[int, Change]) -> tuple[list[Part], list[_Pending]]:
        """A constituent's parts with their new labels, and the nodes that have to be written below it."""
        daughters = iter(self.daughters[change.place])
        tags = iter(change.tags)
        parts: list[Part] = []
        below: list[_Pending] = []
        for part in self.rules[change.place].right:
            if isinstance(part, str):
                daughter = next(daughters)
                parts.append(by_place[daughter].label if daughter in by_place else part)
                below.append((daughter, None))
            elif change.tags:
                tag = next(tags)
                parts.append(tag)
                below.append((change.place, Rule(tag, (part,))))
            else:
                parts.append(part)
        return parts, below


def restored(tree: Tree, origins: Origins) -> Tree:
    """A tree with the treebank's own labels, and with the daughters of each auxiliary node in its place.

    >>> rules = Rule("NP/S", ("NP'", Word("c"))), Rule("NP'", (Word("a"), Word("b")))
    >>> str(restored(Tree(rules), {"NP/S": "NP", "NP'": None}))
    '(NP a b c)'
    """
    if not origins or not tree.rules:
        return tree
    nodes: list[tuple[str, list[Part]]] = []
    # The right sides of the open constituents. An auxiliary node writes into that of its parent.
    right_sides: list[list[Part]] = [[]]
    root_can_go = len(tree.rules[0].right) == 1
    for place, part in tree.walk():
        if part is None:
            right_sides.pop()
        elif isinstance(part, Word):
            right_sides[-1].append(part)
        elif origins.get(part, part) is None and (place != 0 or root_can_go):
            right_sides.append(right_sides[-1])
        else:
            label = origins.get(part) or part
            right_sides[-1].append(label)
            right_sides.append([])
            nodes.append((label, right_sides[-1]))
    if not nodes:
        return tree
    return Tree(tuple(Rule(label, tuple(parts)) for label, parts in nodes))


def origins_text(origins: Origins, labels: Iterable[str]) -> str:
    """The origins of some labels, as `read_origins` reads them."""
    return "\n".join(f"{label} {origins[label] or AUXILIARY}" for label in labels if label in origins)


def read_origins(block: Block) -> Origins:
    """Each line has a label, and then the label that it has in the treebank."""
    origins: dict[str, str | None] = {}
    for offset, line in enumerate(nfc(block.text).split("\n")):
        fields = line.split()
        if len(fields) == 2:
            label, origin = fields
            origins[label] = None if origin == AUXILIARY else origin
        elif fields:
            raise block.error(offset, tr("Write a label and what it stands for, as in NP/S NP, or NP' () for nothing."))
    return origins
