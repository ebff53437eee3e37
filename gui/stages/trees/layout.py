"""Where the nodes of a tree go. Pure geometry: subtrees are pushed together until their outlines meet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from algorithms.engines.forest.rules import EMPTY, Part, Tree, Word

_APART, _LEAF_STEP = 9, 14


@dataclass
class Placed:
    part: Part
    place: int
    """Of its constituent; −1 for a word, and for a category that is not expanded."""
    parent: int
    """In the list of the placed."""
    depth: int
    width: float
    x: float = 0


class _Outline(NamedTuple):
    """From a subtree's root: how far it reaches to the left and the right on each level, and with its words."""

    levels: list[tuple[float, float]]
    leaves: tuple[float, float]


def tree_layout(tree: Tree, measure: Callable[[Part, int], float], tight: bool = False) -> tuple[list[Placed], float]:
    """The nodes, parents first, and the tree's width. `measure` gets a node's part and place.

    The words keep their order. In a `tight` tree, one may reach under another that is on a higher level.
    """
    nodes, above = list[Placed](), [-1]

    def add(part: Part, place: int) -> None:
        nodes.append(Placed(part, place, above[-1], len(above) - 1, measure(part, place)))

    for place, part in tree.walk():
        if part is None:
            if not tree.rules[place].right:
                add(Word(EMPTY), -1)
            above.pop()
        else:
            add(part, place if isinstance(part, str) else -1)
            above += [len(nodes) - 1] * (nodes[-1].place >= 0)
    children: list[list[int]] = [[] for _ in range(len(nodes) + 1)]
    for number, node in enumerate(nodes):
        children[node.parent].append(number)
    outlines: dict[int, _Outline] = {}
    for number, node in reversed(list(enumerate(nodes))):
        half = (node.width + _APART) / 2
        reach = _LEAF_STEP / 2 if tight else half
        below = _joined([outlines.pop(child) for child in children[number]], [nodes[c] for c in children[number]])
        outlines[number] = _Outline([(-half, half), *below.levels], below.leaves if below.levels else (-reach, reach))
    left, right = min(low for low, _ in outlines[0].levels), max(high for _, high in outlines[0].levels)
    for node in nodes:
        node.x += nodes[node.parent].x if node.parent >= 0 else -left
    return nodes, right - left


def _joined(outlines: Sequence[_Outline], roots: Sequence[Placed]) -> _Outline:
    """Sisters as close as their outlines allow, about the middle between the first and the last. Sets their x."""
    levels: list[tuple[float, float]] = []
    first = last = 0.0
    for root, own in zip(roots, outlines, strict=True):
        if levels:
            apart = (high - low for (_, high), (low, _) in zip(levels, own.levels, strict=False))
            root.x = max(last - own.leaves[0], *apart)
        else:
            first = own.leaves[0]
        moved = [(low + root.x, high + root.x) for low, high in own.levels]
        levels = [((a or b)[0], (b or a)[1]) for a, b in zip_longest(levels, moved)]
        last = own.leaves[1] + root.x
    middle = roots[-1].x / 2 if roots else 0
    for root in roots:
        root.x -= middle
    return _Outline([(low - middle, high - middle) for low, high in levels], (first - middle, last - middle))
