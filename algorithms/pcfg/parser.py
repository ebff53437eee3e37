"""What finding and scoring parses needs of a model, and the plain grammar as one."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Protocol

from algorithms.engines.forest.rules import Tree
from algorithms.pcfg import viterbi_run
from algorithms.pcfg.annotation.changes import restored
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.models.grammar import Grammar
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run
from algorithms.steps.tables import Table


class Parser(Protocol):
    """A plain, a split or a lexicalised grammar, as Viterbi and the evaluation use it."""

    def tree(self, words: Sequence[str]) -> Tree | None:
        """The best parse, with the treebank's own labels."""

    def ties(self, words: Sequence[str]) -> int | None:
        """How many parses are as good as that one. It is None if they are infinite."""

    def run(self, words: Sequence[str], title: str = "") -> Run:
        """The steps that lead to the best parse."""

    def result(self, words: Sequence[str]) -> dict[str, Any]:
        """The best parse for the JSON report."""

    def why_not(self, words: Sequence[str]) -> Caption:
        """Why a sentence has no best parse."""

    @property
    def table(self) -> Table:
        """The rules with their probabilities."""

    def explain(self, quantity: Quantity) -> Run | None:
        """The run that a number of the model comes from."""


class PlainParser:
    """The `Parser` of a plain grammar. It remembers the forest of the last sentence."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._forest = lru_cache(maxsize=1)(lambda *words: Forest(grammar, words))

    def tree(self, words: Sequence[str]) -> Tree | None:
        parse = self._forest(*words).ranking.parse(0) if words else None
        return restored(parse.tree, self._grammar.rules.origins) if parse else None

    def ties(self, words: Sequence[str]) -> int | None:
        return self._forest(*words).ranking.ties if words else 0

    def run(self, words: Sequence[str], title: str = "") -> Run:
        return viterbi_run.ViterbiRun(self._forest(*words), title)

    def result(self, words: Sequence[str]) -> dict[str, Any]:
        return viterbi_run.result(self._forest(*words))

    def why_not(self, words: Sequence[str]) -> Caption:
        return viterbi_run.why_no_tree(self._forest(*words))

    @property
    def table(self) -> Table:
        return self._grammar.table

    def explain(self, quantity: Quantity) -> Run | None:
        return self._grammar.explain(quantity)
