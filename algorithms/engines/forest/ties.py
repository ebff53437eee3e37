"""Counting the trees that are tied for best, in any chart that can say how a node is best built."""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

N = TypeVar("N", bound=Hashable)


def count_best(root: N, best_ways: Callable[[N], Sequence[Sequence[N]]]) -> int | None:
    """How many trees take a best way at every node. It is None if a cycle makes them infinite.

    `best_ways` gives the daughters of each of a node's tied best analyses. A word is no daughter.

    >>> count_best("S", {"S": [["A", "A"], ["A"]], "A": [[], []]}.__getitem__)
    6
    """
    counts: dict[N, int] = {}
    waiting: dict[N, Sequence[Sequence[N]]] = {}
    stack = [root]
    while stack:
        node = stack[-1]
        if node in counts:
            stack.pop()
        elif node in waiting:
            counts[node] = sum(math.prod(counts[daughter] for daughter in way) for way in waiting.pop(node))
        else:
            waiting[node] = best_ways(node)
            daughters = [daughter for way in waiting[node] for daughter in way]
            if any(daughter in waiting for daughter in daughters):
                return None
            stack += daughters
    return counts[root]
