"""What is left of a forest when only the analyses with a high posterior under the plain grammar are kept."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Tree
from algorithms.language import tr
from algorithms.pcfg.forest import Forest
from algorithms.progress import report

MAX_ANALYSES = 200_000


class TooMany(Exception):
    pass


def likely_analyses(forest: Forest, threshold: float) -> dict[Node, list[Analysis]]:
    """Of the nodes that can be reached from the root. A long rule's splits are tried from the right, and given up as
    soon as all the ways to finish them together are below the threshold."""
    inside, network, task = forest.inside, forest.network, tr("Pruning")
    limit = math.log(threshold) + forest.log_total - 1e-9 if threshold else -1e300
    values, rows = inside.values, inside.rows

    @cache
    def row(item: int, width: int) -> list[float]:
        found: list[float] = values[width][rows[width, item]].tolist()
        return found

    @cache
    def splits(node: Node) -> list[tuple[float, float, Node, Node]]:
        (head, last), (_, start, end) = network.split(node.item), node
        both = ((row(head, j - start)[start], row(last, end - j)[j], j) for j in range(start + 1, end))
        return [(a + b, b, Node(head, start, j), Node(last, j, end)) for a, b, j in both if a + b > -math.inf]

    found: dict[Node, list[Analysis]] = {}
    pending, count = [forest.root], 0
    while pending:
        if (node := pending.pop()) in found or not forest.is_category(node):
            continue
        report(task, 0, 0)
        found[node], above, ways = [], float(forest.outside[node]), forest.ways(inside, node)
        for place in np.flatnonzero(ways.scores + above >= limit).tolist():
            rule, parts = forest.rule(node, choice := int(ways.choices[place])), forest.below(node, choice)
            open_ones = [(parts, above + (float(forest.grammar.logs[choice]) if choice >= 0 else 0))]
            while open_ones:
                parts, rest = open_ones.pop()
                if parts[0].item >= network.first_sequence:
                    open_ones += [
                        ((a, b, *parts[1:]), rest + own) for both, own, a, b in splits(parts[0]) if rest + both >= limit
                    ]
                    continue
                found[node].append(Analysis(node, rule, parts))
                pending += parts
                if (count := count + 1) > MAX_ANALYSES:
                    raise TooMany
    return found


@dataclass(frozen=True, eq=False)
class Pruned:
    forest: Forest
    analyses: Mapping[Node, Sequence[Analysis]] | None
    """None if they are too many."""

    @classmethod
    def of(cls, forest: Forest, threshold: float) -> "Pruned":
        try:
            return cls(forest, likely_analyses(forest, threshold) if forest.has_posteriors else {})
        except TooMany:
            return cls(forest, None)

    @cached_property
    def plain(self) -> Tree | None:
        return parse.tree if (parse := self.forest.ranking.parse(0)) else None
