"""Where the nodes of a tree go. Pure geometry: every subtree has a strip of its own."""

from collections.abc import Callable
from dataclasses import dataclass

from algorithms.problems.rules import EMPTY, Part, Tree, Word

_APART = 9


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


def tree_layout(tree: Tree, measure: Callable[[Part, int], float]) -> tuple[list[Placed], float]:
    """The nodes, parents first, and the tree's width. `measure` gets a node's part and place."""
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
    below, strips = [0.0] * (len(nodes) + 1), [0.0] * len(nodes)
    for number, node in reversed(list(enumerate(nodes))):
        strips[number] = max(node.width + _APART, below[number])
        below[node.parent] += strips[number]
    lefts, cursors = [0.0] * len(nodes), [0.0] * (len(nodes) + 1)
    for number, node in enumerate(nodes):
        lefts[number] = cursors[node.parent]
        cursors[node.parent] += strips[number]
        cursors[number] = lefts[number] + (strips[number] - below[number]) / 2
    ends: dict[int, list[float]] = {}
    for number, node in reversed(list(enumerate(nodes))):
        own, half = ends.get(number, [lefts[number] + strips[number] / 2]), (node.width + _APART) / 2
        node.x = max(lefts[number] + half, min((own[0] + own[-1]) / 2, lefts[number] + strips[number] - half))
        ends.setdefault(node.parent, []).append(node.x)
    return nodes, strips[0]
