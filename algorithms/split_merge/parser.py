"""Parsing with a refined grammar, coarse to fine, and its steps."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import Any

from threadpoolctl import threadpool_limits

from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, tr, translate
from algorithms.pcfg.annotation.changes import restored
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.models.counted import CountedGrammar
from algorithms.pcfg.parser import PlainParser
from algorithms.split_merge.engine.coarse import MAX_VALUES, Pruned, TooLarge
from algorithms.split_merge.engine.fine import FineChart, Prepared
from algorithms.split_merge.model import Model
from algorithms.split_merge.parse_run import CoarseToFineRun
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run
from algorithms.steps.tables import Table

Pruner = Callable[[tuple[str, ...]], Pruned | None]


def pruner(model: Model, coarse: CountedGrammar, threshold: float, remembered: int = 2) -> Pruner:
    """What is left of a sentence's chart; None if it has no parse."""

    @lru_cache(maxsize=remembered)
    def prune(words: tuple[str, ...]) -> Pruned | None:
        forest = Forest(coarse, words)
        return Pruned(model.layout.skeleton, forest, threshold) if words and forest.parsed else None

    return prune


_FALLBACK = mark("The refined grammar has no parse in the pruned chart. This is the unsplit grammar's.")


class RefinedParser:
    """Where the refined grammar has no parse among what pruning has left, the unsplit one answers."""

    def __init__(self, model: Model, coarse: CountedGrammar, prune: Pruner) -> None:
        self.model, self._coarse, self._prune, self._plain = model, coarse, prune, PlainParser(coarse)
        self._chart = lru_cache(maxsize=1)(self._make_chart)

    @cached_property
    def _prepared(self) -> Prepared:
        return Prepared(self.model.grammar)

    def _make_chart(self, *words: str) -> FineChart | str:
        """Or else why there is none."""
        try:
            if (pruned := self._prune(words)) is None:
                return translate(_FALLBACK)
            with threadpool_limits(1):
                chart = FineChart(self._prepared, pruned)
                return chart if 0 < chart.total < math.inf and chart.best else translate(_FALLBACK)
        except TooLarge:
            return tr(
                "The pruned chart is past the limit of {limit:,} values. This is the unsplit grammar's parse. "
                "Raise the threshold.",
                limit=MAX_VALUES,
            )

    def tree(self, words: Sequence[str]) -> Tree | None:
        chart = self._chart(*words)
        return self._plain.tree(words) if isinstance(chart, str) else restored(chart.tree, self._coarse.rules.origins)

    def ties(self, words: Sequence[str]) -> int | None:
        chart = self._chart(*words)
        return self._plain.ties(words) if isinstance(chart, str) else chart.ties

    def run(self, words: Sequence[str], title: str = "") -> Run:
        if isinstance(chart := self._chart(*words), str):
            run = self._plain.run(words, tr("Viterbi with the unsplit grammar"))
            run.remark = chart
            return run
        return CoarseToFineRun(self.model, Forest(self._coarse, words), chart, title)

    def result(self, words: Sequence[str]) -> dict[str, Any]:
        if isinstance(chart := self._chart(*words), str):
            return {"reason": chart} | self._plain.result(words)
        tree = str(restored(chart.tree, self._coarse.rules.origins))
        return {"best": tree, "log_score": chart.log_best, "ties": chart.ties, "log_total": chart.log_total}

    def why_not(self, words: Sequence[str]) -> Caption:
        return self._plain.why_not(words)

    @property
    def table(self) -> Table:
        return self.model.table

    def explain(self, quantity: Quantity) -> Run | None:
        return self.model.origin(quantity)
