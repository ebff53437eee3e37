"""Parsing from words: the plain grammar proposes, and the lexicalised model chooses."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, translate
from algorithms.lexicalised.pruning import Pruned
from algorithms.lexicalised.rescoring import Rescored
from algorithms.lexicalised.rescoring_run import RescoringRun
from algorithms.lexicalised.terms import Terms
from algorithms.pcfg import viterbi
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.parser import PlainParser
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run
from algorithms.steps.tables import Table
from algorithms.steps.values import json_log

_LOST = mark("Pruning has left no complete parse. This is the plain grammar's. Lower the threshold.")
_TOO_MANY = mark(
    "Pruning has left too many analyses to rescore. This is the plain grammar's parse. Raise the threshold."
)


class LexicalParser:
    def __init__(self, terms: Terms, threshold: float) -> None:
        self.terms, self._threshold, self._grammar = terms, threshold, terms.model.treebank.grammar
        self._plain, self._parsed = PlainParser(self._grammar), lru_cache(maxsize=1)(self._parse)

    def _parse(self, *words: str) -> tuple[Pruned, Rescored]:
        pruned = Pruned.of(Forest(self._grammar, words), self._threshold)
        return pruned, self.rescored(pruned)

    def rescored(self, pruned: Pruned) -> Rescored:
        return Rescored(self.terms.model, pruned.forest.root, pruned.analyses or {})

    def tree(self, words: Sequence[str]) -> Tree | None:
        pruned, rescored = self._parsed(*words)
        return rescored.tree() or pruned.plain

    def ties(self, words: Sequence[str]) -> int | None:
        pruned, rescored = self._parsed(*words)
        return rescored.ties() if rescored.tree() else pruned.forest.ranking.ties

    @staticmethod
    def _fallback(pruned: Pruned) -> str:
        return translate(_TOO_MANY if pruned.analyses is None else _LOST) if pruned.forest.parsed else ""

    def run(self, words: Sequence[str], title: str = "") -> Run:
        pruned, rescored = self._parsed(*words)
        if (tree := rescored.tree()) and pruned.plain:
            return RescoringRun(self.terms, pruned, rescored, tree, pruned.plain, title)
        run = viterbi.ViterbiRun(pruned.forest, title)
        run.remark = self._fallback(pruned)
        return run

    def result(self, words: Sequence[str]) -> dict[str, Any]:
        pruned, rescored = self._parsed(*words)
        if (tree := rescored.tree()) is None:
            return {"reason": self._fallback(pruned)} | viterbi.result(pruned.forest)
        return {
            "best": str(tree),
            "log_score": json_log(rescored.log),
            "ties": rescored.ties(),
            "plain": str(pruned.plain),
        }

    def why_not(self, words: Sequence[str]) -> Caption:
        return self._plain.why_not(words)

    @property
    def table(self) -> Table:
        return self._grammar.table

    def explain(self, quantity: Quantity) -> Run | None:
        return self.terms.explain(quantity)
