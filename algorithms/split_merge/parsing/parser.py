"""The parser of a refined grammar."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any

from threadpoolctl import threadpool_limits

from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, tr, translate
from algorithms.pcfg.annotation.changes import restored
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.models.counted import CountedGrammar
from algorithms.pcfg.parser import PlainParser
from algorithms.split_merge.engine.best import BestTree
from algorithms.split_merge.engine.coarse import MAX_VALUES, Pruned, TooLarge
from algorithms.split_merge.engine.fine import FineChart, Prepared
from algorithms.split_merge.model import Model
from algorithms.split_merge.parsing.coarse_to_fine_run import CoarseToFineRun
from algorithms.split_merge.parsing.pruning import prune
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run
from algorithms.steps.tables import Table

Pruner = Callable[[tuple[str, ...]], Pruned | None]
"""From a sentence to what pruning leaves of its chart, or to None if it has no parse."""
_FALLBACK = mark("The refined grammar has no parse in the pruned chart. This is the unsplit grammar's.")


def pruner(model: Model, coarse: CountedGrammar, threshold: float, remembered: int = 2) -> Pruner:
    """A pruner that remembers the charts of so many sentences."""

    @lru_cache(maxsize=remembered)
    def pruned(words: tuple[str, ...]) -> Pruned | None:
        forest = Forest(coarse, words)
        return prune(model.layout.skeleton, forest, threshold) if words and forest.parsed else None

    return pruned


class RefinedParser:
    """Where the refined grammar has no parse among what pruning has left, the unsplit one answers."""

    def __init__(self, model: Model, coarse: CountedGrammar, pruned: Pruner) -> None:
        self.model = model
        self._coarse = coarse
        self._pruned = pruned
        self._plain = PlainParser(coarse)
        self._best = lru_cache(maxsize=1)(self._best_or_reason)

    @cached_property
    def _prepared(self) -> Prepared:
        return Prepared(self.model.grammar)

    def _best_or_reason(self, words: tuple[str, ...]) -> BestTree | str:
        """The best tree of a sentence, or else why the refined grammar has none."""
        try:
            return self._best_tree(words) or translate(_FALLBACK)
        except TooLarge:
            return tr(
                "The pruned chart is past the limit of {limit:,} values. This is the unsplit grammar's parse. "
                "Raise the threshold.",
                limit=MAX_VALUES,
            )

    def _best_tree(self, words: tuple[str, ...]) -> BestTree | None:
        pruned = self._pruned(words)
        if pruned is None:
            return None
        with threadpool_limits(1):
            chart = FineChart(self._prepared, pruned)
            if not 0 < chart.total < math.inf:
                return None
            best = BestTree(chart)
        return best if best.uses else None

    def tree(self, words: Sequence[str]) -> Tree | None:
        best = self._best(tuple(words))
        return self._plain.tree(words) if isinstance(best, str) else restored(best.tree, self._coarse.rules.origins)

    def ties(self, words: Sequence[str]) -> int | None:
        best = self._best(tuple(words))
        return self._plain.ties(words) if isinstance(best, str) else best.ties

    def run(self, words: Sequence[str], title: str = "") -> Run:
        best = self._best(tuple(words))
        if isinstance(best, str):
            run = self._plain.run(words, tr("Viterbi with the unsplit grammar"))
            run.remark = best
            return run
        return CoarseToFineRun(self.model, Forest(self._coarse, words), best, title)

    def result(self, words: Sequence[str]) -> dict[str, Any]:
        best = self._best(tuple(words))
        if isinstance(best, str):
            return {"reason": best} | self._plain.result(words)
        return {
            "best": str(self.tree(words)),
            "log_score": best.log_probability,
            "ties": best.ties,
            "log_total": best.chart.log_total,
        }

    def why_not(self, words: Sequence[str]) -> Caption:
        return self._plain.why_not(words)

    @property
    def table(self) -> Table:
        return self.model.table

    def explain(self, quantity: Quantity) -> Run | None:
        return self.model.origin(quantity)
