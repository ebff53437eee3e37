"""How often each subsymbol has its category's commonest right sides, whichever subsymbols the daughters have.

A right side is a word, or the categories of a rule's daughters. Its number is its column in the unsplit grammar.
"""

from functools import lru_cache

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.split_merge.engine.grammar import Layout, Refined, Skeleton

_COMMONEST = 40


class RightSides:
    """These few counts are kept for every grammar of a training, so that a picture need not compute it again."""

    def __init__(self, skeleton: Skeleton) -> None:
        unsplit = Refined.unsplit(skeleton)
        self._unsplit = unsplit.layout
        self._first_columns = lru_cache(maxsize=2)(_first_columns)
        self._commonest = [np.argsort(-matrix[0], kind="stable")[:_COMMONEST] for matrix in unsplit.matrices]

    def counts(self, grammar: Refined) -> list[Floats]:
        """For each category: [subsymbol, rank of the right side]."""
        counts = []
        for category, matrix in enumerate(grammar.matrices):
            probabilities = np.add.reduceat(matrix, self._first_columns(grammar.layout)[category], axis=1)
            counts.append(probabilities[:, self._commonest[category]] * grammar.totals[category][:, None])
        return counts

    def columns(self, layout: Layout, category: int, rank: int) -> range:
        """The columns of all the rules of subsymbols that have one right side."""
        bounds = [*self._first_columns(layout)[category].tolist(), int(layout.widths[category])]
        side = self._commonest[category][rank]
        return range(bounds[side], bounds[side + 1])

    def text(self, category: int, rank: int) -> str:
        rule = self._unsplit.spelt(category, 0, int(self._commonest[category][rank]))
        return " ".join(map(str, rule.right)) if rule.word is None else rule.word


def _first_columns(layout: Layout) -> list[Ints]:
    """For each category, where each of its right sides begins in its matrix."""
    columns = []
    for category in range(len(layout.paths)):
        rules = layout.skeleton.rules_of(category)
        words = np.arange(layout.first_words[category], layout.widths[category])
        columns.append(np.concatenate([layout.starts[rules.start : rules.stop], words]))
    return columns
