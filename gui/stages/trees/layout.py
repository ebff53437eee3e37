"""Where the nodes of a tree go. The words stand on one baseline, and subtrees are pushed together until they meet."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from algorithms.engines.forest.rules import EMPTY, Part, Tree, Word

_Outline = list[tuple[float, float]]
"""How far a subtree reaches to the left and the right of its root, on each level down to the baseline."""

_REMEMBERED_TREES = 128
_STEM_ROOM = 2
"""The room on either side of the line that leads down to a word."""


@dataclass
class Placed:
    """A node of a tree, with its place in the picture."""

    part: Part
    place: int
    """The place of its constituent in the tree. It is −1 for a word, and for a category that is not expanded."""
    parent: int
    """The place of its parent in the list of nodes, or −1 for the root."""
    daughter: int
    """Which daughter of its parent it is, counted from 0."""
    depth: int
    width: float = 0
    beside: float = 0
    """The room to the right of its label, as for a number."""
    x: float = 0
    """The middle of its label."""
    is_empty: bool = False
    """Whether it stands for an empty right side, and so is no word of the sentence."""
    is_word: bool = False

    def at(self, x: float) -> "Placed":
        """Return the same node at another x."""
        moved = Placed(**vars(self))
        moved.x = x
        return moved


def tree_layout(
    tree: Tree, measure: Callable[[Part, int], tuple[float, float]], gap: float
) -> tuple[list[Placed], float]:
    """Return the nodes, parents first, and the tree's width.

    `measure` gives the width of a part at a place, and the room beside it. Neighbours are at least `gap` apart.
    """
    unplaced = _unplaced(tree, tree.start)
    return _laid_out(unplaced, tuple(measure(node.part, node.place) for node in unplaced.nodes), gap)


class _Unplaced:
    """The nodes of a tree before they are measured. As the key of a cache, it is much quicker than the tree."""

    def __init__(self, tree: Tree) -> None:
        self.nodes = _nodes_of(tree)


@lru_cache(maxsize=_REMEMBERED_TREES)
def _unplaced(tree: Tree, start: str) -> _Unplaced:
    """Trees without rules are equal whatever their `start` symbol is, so the cache is told that too."""
    return _Unplaced(tree)


@lru_cache(maxsize=_REMEMBERED_TREES)
def _laid_out(unplaced: _Unplaced, measures: tuple[tuple[float, float], ...], gap: float) -> tuple[list[Placed], float]:
    """Most steps change only the marks on a tree. The nodes are shared by those steps, and must not be changed."""
    nodes = [node.at(0) for node in unplaced.nodes]
    baseline = max(node.depth + (not node.is_word) for node in nodes)
    children: dict[int, list[int]] = defaultdict(list)
    for number, node in enumerate(nodes):
        children[node.parent].append(number)
        node.width, node.beside = measures[number]
    outlines: dict[int, _Outline] = {}
    for number, node in reversed(list(enumerate(nodes))):
        half = (node.width + gap) / 2
        reach = (-half, half + node.beside)
        stem = [(-_STEM_ROOM - gap / 2, _STEM_ROOM + gap / 2)] * (baseline - node.depth)
        if node.is_word:
            outlines[number] = [*stem, reach]
        elif children[number]:
            sisters = [nodes[child] for child in children[number]]
            outlines[number] = [reach, *_place_sisters(sisters, [outlines.pop(child) for child in children[number]])]
        else:
            outlines[number] = [reach, *stem]
    left = min(low for low, _ in outlines[0])
    right = max(high for _, high in outlines[0])
    for node in nodes:  # Until now, each x was measured from the node's parent.
        node.x += nodes[node.parent].x if node.parent >= 0 else -left
    return nodes, right - left


def _nodes_of(tree: Tree) -> list[Placed]:
    nodes: list[Placed] = []
    ancestors = [-1]
    daughters: dict[int, int] = defaultdict(int)

    def add(part: Part, place: int, is_empty: bool = False) -> None:
        parent = ancestors[-1]
        depth = len(ancestors) - 1
        is_word = isinstance(part, Word)
        nodes.append(Placed(part, place, parent, daughters[parent], depth, is_empty=is_empty, is_word=is_word))
        daughters[parent] += 1

    for place, part in tree.walk():
        if part is None:  # The constituent ends here.
            if not tree.rules[place].right:
                add(Word(EMPTY), -1, is_empty=True)
            ancestors.pop()
        else:
            add(part, place if isinstance(part, str) else -1)
            if nodes[-1].place >= 0:
                ancestors.append(len(nodes) - 1)
    return nodes


def _place_sisters(sisters: Sequence[Placed], outlines: Sequence[_Outline]) -> _Outline:
    """Set the x of sisters as close as their outlines allow, about their middle, and return their joint outline."""
    joint = outlines[0]
    for sister, outline in zip(sisters[1:], outlines[1:], strict=True):
        levels = list(zip(joint, outline, strict=True))
        sister.x = max(high - low for (_, high), (low, _) in levels)
        joint = [(low, high + sister.x) for (low, _), (_, high) in levels]
    middle = sisters[-1].x / 2
    for sister in sisters:
        sister.x -= middle
    return [(low - middle, high - middle) for low, high in joint]
