"""Parsing from words: the plain grammar proposes, and the lexicalised model chooses."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, translate
from algorithms.lexicalised.interpolation_run import ExplainedModel
from algorithms.lexicalised.pruning import Pruned
from algorithms.lexicalised.rescored_chart import RescoredChart
from algorithms.lexicalised.rescoring_run import RescoringRun
from algorithms.pcfg import viterbi_run
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.parser import PlainParser
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run
from algorithms.steps.tables import Table
from algorithms.steps.values import json_log

_NONE_LEFT = mark("Pruning has left no complete parse. This is the plain grammar's. Lower the threshold.")
_TOO_MANY_LEFT = mark(
    "Pruning has left too many analyses to rescore. This is the plain grammar's parse. Raise the threshold."
)


class LexicalParser:
    """A `Parser` that prunes and rescores. Where that gives no tree, it falls back on the plain grammar's."""

    def __init__(self, explained: ExplainedModel, threshold: float) -> None:
        self.model = explained.model
        self._explained = explained
        self._threshold = threshold
        self._grammar = self.model.treebank.grammar
        self._plain = PlainParser(self._grammar)
        self._parsed = lru_cache(maxsize=1)(self._parse)

    def _parse(self, *words: str) -> tuple[Pruned, RescoredChart]:
        pruned = Pruned.of(Forest(self._grammar, words), self._threshold)
        return pruned, self.rescored(pruned)

    def rescored(self, pruned: Pruned) -> RescoredChart:
        return RescoredChart(self.model, pruned.forest.root, pruned.analyses or {})

    def tree(self, words: Sequence[str]) -> Tree | None:
        pruned, chart = self._parsed(*words)
        return chart.tree() or pruned.plain

    def ties(self, words: Sequence[str]) -> int | None:
        pruned, chart = self._parsed(*words)
        return chart.ties() if chart.tree() else pruned.forest.ranking.ties

    def run(self, words: Sequence[str], title: str = "") -> Run:
        pruned, chart = self._parsed(*words)
        tree = chart.tree()
        if tree and pruned.plain:
            return RescoringRun(self._explained, pruned, chart, tree, pruned.plain, title)
        run = viterbi_run.ViterbiRun(pruned.forest, title)
        run.remark = _why_plain(pruned)
        return run

    def result(self, words: Sequence[str]) -> dict[str, Any]:
        pruned, chart = self._parsed(*words)
        tree = chart.tree()
        if tree is None:
            return {"reason": _why_plain(pruned)} | viterbi_run.result(pruned.forest)
        return {"best": str(tree), "log_score": json_log(chart.log), "ties": chart.ties(), "plain": str(pruned.plain)}

    def why_not(self, words: Sequence[str]) -> Caption:
        return self._plain.why_not(words)

    @property
    def table(self) -> Table:
        return self._grammar.table

    def explain(self, quantity: Quantity) -> Run | None:
        return self._explained.explain(quantity)


def _why_plain(pruned: Pruned) -> str:
    """Why the plain grammar's parse is given. If there is none either, pruning is not to blame."""
    if not pruned.forest.parsed:
        return ""
    return translate(_TOO_MANY_LEFT if pruned.analyses is None else _NONE_LEFT)
