"""Where the nodes of a tree go. Pure geometry: subtrees are pushed together until their outlines meet."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from algorithms.engines.forest.rules import EMPTY, Part, Tree, Word

_NODE_GAP = 9
_TIGHT_WORD_STEP = 14


@dataclass
class Placed:
    """A node of a tree, with its place in the picture."""

    part: Part
    place: int
    """The place of its constituent in the tree. It is −1 for a word, and for a category that is not expanded."""
    parent: int
    """The place of its parent in the list of nodes, or −1 for the root."""
    depth: int
    width: float
    x: float = 0


class _Outline(NamedTuple):
    """How far a subtree reaches to the left and the right of its root: on each level, and with its words."""

    levels: list[tuple[float, float]]
    leaves: tuple[float, float]


def tree_layout(tree: Tree, measure: Callable[[Part, int], float], tight: bool = False) -> tuple[list[Placed], float]:
    """Return the nodes, parents first, and the tree's width. `measure` gives the width of a part at a place.

    The words keep their order. In a `tight` tree, one may reach under another that is on a higher level.
    """
    nodes = _nodes_of(tree, measure)
    children: dict[int, list[int]] = defaultdict(list)
    for number, node in enumerate(nodes):
        children[node.parent].append(number)
    outlines: dict[int, _Outline] = {}
    for number, node in reversed(list(enumerate(nodes))):
        half = (node.width + _NODE_GAP) / 2
        reach = _TIGHT_WORD_STEP / 2 if tight else half
        sisters = [nodes[child] for child in children[number]]
        below = _place_sisters(sisters, [outlines.pop(child) for child in children[number]])
        leaves = below.leaves if below.levels else (-reach, reach)
        outlines[number] = _Outline([(-half, half), *below.levels], leaves)
    left = min(low for low, _ in outlines[0].levels)
    right = max(high for _, high in outlines[0].levels)
    for node in nodes:  # Until now, each x was measured from the node's parent.
        node.x += nodes[node.parent].x if node.parent >= 0 else -left
    return nodes, right - left


def _nodes_of(tree: Tree, measure: Callable[[Part, int], float]) -> list[Placed]:
    nodes: list[Placed] = []
    ancestors = [-1]

    def add(part: Part, place: int) -> None:
        nodes.append(Placed(part, place, ancestors[-1], len(ancestors) - 1, measure(part, place)))

    for place, part in tree.walk():
        if part is None:  # The constituent ends here.
            if not tree.rules[place].right:
                add(Word(EMPTY), -1)
            ancestors.pop()
        else:
            add(part, place if isinstance(part, str) else -1)
            if nodes[-1].place >= 0:
                ancestors.append(len(nodes) - 1)
    return nodes


def _place_sisters(sisters: Sequence[Placed], outlines: Sequence[_Outline]) -> _Outline:
    """Set the x of sisters as close as their outlines allow, about their middle, and return their joint outline."""
    levels: list[tuple[float, float]] = []
    first_leaf = 0.0
    last_leaf = 0.0
    for sister, outline in zip(sisters, outlines, strict=True):
        if levels:
            distances = (high - low for (_, high), (low, _) in zip(levels, outline.levels, strict=False))
            sister.x = max(last_leaf - outline.leaves[0], *distances)
        else:
            first_leaf = outline.leaves[0]
        moved = [(low + sister.x, high + sister.x) for low, high in outline.levels]
        # On a level that only one side reaches, that side gives both ends.
        levels = [((left or right)[0], (right or left)[1]) for left, right in zip_longest(levels, moved)]
        last_leaf = outline.leaves[1] + sister.x
    middle = sisters[-1].x / 2 if sisters else 0
    for sister in sisters:
        sister.x -= middle
    centred = [(low - middle, high - middle) for low, high in levels]
    return _Outline(centred, (first_leaf - middle, last_leaf - middle))
