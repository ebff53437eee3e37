"""Counting the parses of a sentence without listing them, and the packed forest that holds them all."""

import math
from decimal import Decimal
from typing import Any

from algorithms.display.typesetting import as_text
from algorithms.engines.forest.chart import Node
from algorithms.engines.forest.ranking import Parse
from algorithms.engines.forest.rules import EMPTY
from algorithms.language import mark, tr
from algorithms.pcfg.forest import failure
from algorithms.pcfg.forest.analyses import analyses_of, over_analyses
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.forest.symbols import PARSES, WAYS
from algorithms.pcfg.forest.terms import Terms
from algorithms.pcfg.forest_run import NODES_AND_ANALYSES
from algorithms.pcfg.inside_outside_run import WithInside
from algorithms.pcfg.scenes.forest import ChartScene, Frame, numbered_nodes
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import product_of, sum_over
from algorithms.steps.loops import Steps, phase
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Scene, Step, Summary
from algorithms.steps.values import from_log, json_log


class ParseCounting:
    """This is the inside algorithm with 1 in the place of every rule's probability."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms

    @recurrence(WAYS)
    def trees(self, node: Node) -> Expression:
        """n: how many trees a node has. In each analysis, any tree of one part goes with any tree of another."""
        analyses = analyses_of(self.terms, node, WAYS)
        total = sum_over("", analyses, lambda analysis: product_of(analysis.parts, self.trees))
        return over_analyses(self.terms, node, total)

    @recurrence(PARSES)
    def parses(self) -> Expression:
        """N: the parses of the sentence are the trees of the root."""
        return self.trees(self.terms.forest.root)

    # The values come from the forest engine, which fills all the spans of one width at once.

    @trees.kernel
    def _trees_in_chart(self, node: Node) -> Ref:
        return self.terms.ref(WAYS, node)

    @trees.name
    def _name_of_trees(self, node: Node) -> Quantity:
        return self.terms.quantity(WAYS, node)

    @trees.read
    def _node_of(self, quantity: Quantity) -> tuple[Node] | None:
        return self.terms.indices_of(quantity)


PSEUDOCODE = NODES_AND_ANALYSES.with_lines(
    words=mark("n(w) = 1 for each word w"),
    nodes=mark("for each span, the narrow ones first:"),
    enter=mark("  enter each A for which some rule A → X… fits"),
    trees=mark("  n(A) = Σ Π n(X) over its analyses: its trees"),
    root=mark("the root is the start symbol over all words"),
    parses=mark("keep the nodes that the root leads to; N = n(root)"),
    tree=mark("for a parse t, p(t) = Π p(rule) over its rules"),
    posterior=mark("p(t | s) = p(t) / p(s), the sum over all parses"),
)


class PackingRun(WithInside):
    """A step for each node of the chart, one that keeps the nodes of complete parses, and then the `k` best parses."""

    pseudocode = PSEUDOCODE
    symbols = (WAYS,)
    numbered = True

    def __init__(self, forest: Forest, k: int) -> None:
        super().__init__(Terms(forest), forest.chart_nodes)
        self.title = tr("All parses")
        self._best = forest.ranking.best(k)
        counting = ParseCounting(self.terms)
        self._sequences = {WAYS: Steps(counting.trees, self._describe_sequence, line="enter")}
        self._filling = self._pass(tr("fill the chart"), counting.trees, self._describe_trees)
        if forest.parsed:
            outcome = phase(tr("pack"), Steps(counting.parses, lambda _: self._what_is_kept()).at())
        else:
            outcome = self._failure(WAYS)
        self._begin(self._filling, outcome, self._parses(tr("the best parses"), len(self._best)))

    def _describe_trees(self, step: Step, node: Node) -> Caption:
        if node.start == node.end:
            template = mark("{label} can be empty, so it fits into gap {gap}. Such a node has no cell of its own.")
        elif self.forest.parsed and not self.forest.is_alive(node):
            template = mark("{label} fits {words}, but will be a dead end: no parse of the whole sentence has it.")
        else:
            template = mark("{label} fits {words}. n counts its trees without listing them.")
        return self._about(node, template, gap=node.start)

    def _what_is_kept(self) -> Caption:
        template = mark("The forest keeps {kept} of the chart's {found} nodes, and packs {parses} into them.")
        return Caption(template, kept=len(self.forest.nodes), found=len(self.nodes), parses=self.how_many)

    def frame(self, index: int) -> Frame:
        rank = self._rank_at(index)
        return Frame(self.symbols, () if rank is None else self._best[rank].analyses)

    def scene_at(self, index: int) -> Scene:
        if self.place(index).phase is self._filling:
            return next(scene for scene in self.scenes if isinstance(scene, ChartScene))
        if self._rank_at(index) is None and self.forest.listed:
            return self.scenes[0]  # Packing is about the forest, however large that is.
        return super().scene_at(index)

    def summary(self) -> Summary:
        if self.reason:
            return [self.reason]
        rules = [[shown(rule)] for rule in forest_grammar(self.forest) or ()]
        rows: list[list[str | Decimal]] = [["p(t)", "p(t | s)", ""]]
        for parse in self._best:
            share = from_log(parse.log_score - self.forest.log_total) if self.forest.has_posteriors else "–"
            rows.append([from_log(parse.log_score), share, str(parse.tree)])
        return [self._what_is_kept(), rules, rows]


def forest_grammar(forest: Forest) -> list[str] | None:
    """The forest as the course writes it, with a number on each node. It is None if the forest is too large."""
    if forest.listed is None:
        return None
    numbers = numbered_nodes(forest.listed, forest.root)
    terms = Terms(forest)

    def name(node: Node) -> str:
        return f"{terms.label(node.item)}_{numbers[node]}" if node in numbers else terms.name(node)

    rules = []
    for node in numbers:
        for analysis in forest.listed[node]:
            right_side = " ".join(map(name, analysis.parts)) or EMPTY
            rules.append(f"{name(node)} -> {right_side}")
    return rules


def result(forest: Forest, k: int) -> dict[str, Any]:
    """The size of the forest and its `k` best parses, for the JSON report."""

    def entry(parse: Parse) -> dict[str, Any]:
        posterior = math.exp(parse.log_score - forest.log_total) if forest.has_posteriors else None
        return {"tree": str(parse.tree), "log_score": parse.log_score, "posterior": posterior}

    kept = len(forest.nodes) if forest.parsed else 0
    fields: dict[str, Any] = {
        "parses": forest.parses,
        "log_total": json_log(forest.log_total),
        "nodes": kept,
        "dead_ends": len(forest.chart_nodes) - kept,
        "rules": forest_grammar(forest),
        "trees": [entry(parse) for parse in forest.ranking.best(k)],
    }
    if not forest.parsed:
        fields["reason"] = as_text(failure.reason(Terms(forest)))
    return fields
