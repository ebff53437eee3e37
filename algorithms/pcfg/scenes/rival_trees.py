"""The best parses of a forest side by side, each with its probability and its share."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import tied_best
from algorithms.language import mark
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.forest.trees import TreeProbabilities, tree_name
from algorithms.pcfg.scenes.annotated import annotated_labels
from algorithms.pcfg.scenes.trees import Drawn, Rest, TreeScene, Weight, as_rivals
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Quantity

SIDE_BY_SIDE = 5
"""How many parses are compared at a time."""
_MOST_COUNTED = 10_000


class RivalTreesScene(TreeScene):
    """The parses of one sentence, which all stand there from the first step."""

    name = "rivals"
    title = mark("Rival trees")
    reveals_answers = True


class RivalTrees:
    """It makes the content of that scene."""

    def __init__(self, forest: Forest, trees: TreeProbabilities, how_many: Caption) -> None:
        self._forest = forest
        self._trees = trees
        self._how_many = how_many
        self._content = lru_cache(maxsize=4)(self._make_content)

    def content(self, current: int | None, is_known: Callable[[Quantity], bool]) -> TreeScene.Content:
        """Return the group of parses that has the `current` one. A probability is printed once it is known."""
        first = (current or 0) // SIDE_BY_SIDE * SIDE_BY_SIDE
        ranks = [rank for rank in range(first, first + SIDE_BY_SIDE) if self._forest.ranking.parse(rank)]
        known = frozenset(rank for rank in ranks if is_known(self._trees.tree(rank).quantity))
        return self._content(tuple(ranks), known, current)

    def _make_content(self, ranks: tuple[int, ...], known: frozenset[int], current: int | None) -> TreeScene.Content:
        trees = as_rivals([self._drawn(rank, rank in known) for rank in ranks])
        if current is not None:
            place = ranks.index(current)
            trees[place] = replace(trees[place], focus=0, is_current=True)
        parses = self._forest.parses
        shares = [drawn.weight.share for drawn in trees if drawn.weight]
        rest_share = max(1 - sum(shares), 0) if len(shares) == len(trees) else None
        if parses is None or parses > _MOST_COUNTED:
            footer = Caption(mark("The sentence has {parses}."), parses=self._how_many)
            return TreeScene.Content(trees, footer, rest=Rest(0, rest_share, is_countless=True))
        return TreeScene.Content(trees, rest=Rest(parses - len(trees), rest_share) if parses > len(trees) else None)

    def _drawn(self, rank: int, is_known: bool) -> Drawn:
        forest = self._forest
        parse = forest.ranking.parse(rank)
        assert parse is not None
        labels = annotated_labels(parse.tree, forest.grammar.rules.origins)
        if not is_known:
            return Drawn(parse.tree, Caption("{name}", name=tree_name(rank)), labels=labels, key=rank)
        probability = self._trees.tree(rank)
        title = Caption("{name} = {value}", name=probability.quantity, value=probability)
        weight = Weight(self._trees.posterior(rank), math.exp(parse.log_score - forest.log_total))
        wins = bool(tied_best(np.array([parse.log_score, forest.ranking.log_best]))[0])
        return Drawn(parse.tree, title, labels=labels, weight=weight, wins=wins, key=rank)
