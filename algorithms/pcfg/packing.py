"""From the chart to the packed forest: what is found, what is kept, how many parses that makes, and the best."""

import math
from decimal import Decimal
from itertools import takewhile
from typing import Any

from algorithms.display.typesetting import as_text
from algorithms.engines.forest.chart import Node
from algorithms.engines.forest.ranking import Parse
from algorithms.engines.forest.rules import EMPTY
from algorithms.language import mark, tr
from algorithms.pcfg import failure
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.inside_outside import WithInside
from algorithms.pcfg.scenes import ChartScene, Frame, numbered_nodes
from algorithms.pcfg.terms import WAYS, Terms
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Scene, Step, Summary
from algorithms.steps.values import from_log, json_log

PARSES = Symbol("parses", "N", probability=False)


def _best(forest: Forest, k: int) -> list[Parse]:
    return [parse for parse in takewhile(bool, map(forest.ranking.parse, range(k))) if parse]


def forest_grammar(forest: Forest) -> list[str] | None:
    """The forest as the course writes it, with a number on each node; None if it is too large to list."""
    if forest.listed is None:
        return None
    numbers, terms = numbered_nodes(forest.listed, forest.root), Terms(forest)

    def name(node: Node) -> str:
        return f"{terms.label(node.item)}_{numbers[node]}" if node in numbers else terms.name(node)

    analyses = (each for node in numbers for each in forest.listed[node])
    return [f"{name(each.node)} -> {' '.join(map(name, each.parts)) or EMPTY}" for each in analyses]


def result(forest: Forest, k: int) -> dict[str, Any]:
    def entry(parse: Parse) -> dict[str, Any]:
        posterior = math.exp(parse.log_score - forest.log_total) if forest.has_posteriors else None
        return {"tree": str(parse.tree), "log_score": parse.log_score, "posterior": posterior}

    found = {
        "parses": forest.parses,
        "log_total": json_log(forest.log_total),
        "nodes": len(forest.nodes) * forest.parsed,
        "dead_ends": len(forest.found) - len(forest.nodes) * forest.parsed,
        "rules": forest_grammar(forest),
        "trees": [*map(entry, _best(forest, k))],
    }
    return found if forest.parsed else found | {"reason": as_text(failure.reason(Terms(forest)))}


class PackingRun(WithInside):
    pseudocode = (
        mark("for each span, the narrow ones first:"),
        mark("  enter each A for which some rule A → X… fits"),
        mark("  n(A) = Σ Π n(X), its number of trees"),
        mark("keep the nodes that the root leads to"),
        mark("p(t) = Π p(rule),  p(t | s) = p(t) / p(s)"),
    )
    symbols = (WAYS,)
    numbered = True

    def __init__(self, forest: Forest, k: int) -> None:
        super().__init__(forest, forest.found)
        self.title, self._trees = tr("All parses"), _best(forest, k)
        self._filling = self._pass(tr("fill the chart"), WAYS, self._enter)
        self._begin(
            self._filling,
            self._failure(WAYS),
            self._steps(tr("pack"), [[PARSES()]] * forest.parsed, self._pack),
            self._parses(tr("the best parses"), len(self._trees)),
        )

    def _enter(self, node: Node) -> Step:
        ref, template = (
            self.terms.ref(WAYS, node),
            mark("{label} fits {words}. n counts its trees without listing them."),
        )
        if self.forest.parsed and not self.forest.is_alive(node):
            template = mark("{label} fits {words}, but will be a dead end: no parse of the whole sentence has it.")
        if node.start == node.end:
            template = mark("{label} can be empty, so it fits into gap {gap}. Such a node has no cell of its own.")
        caption = Caption(template, gap=node.start, label=ref.quantity.index[0], words=self.words(node))
        return Step(ref.quantity, ref.value, self.terms.built(WAYS, node), caption, 2)

    def _pack(self, quantity: Quantity) -> Step:
        root, kept, found = self.terms.ref(WAYS, self.forest.root), len(self.forest.nodes), len(self.nodes)
        template = mark("The forest keeps {kept} of the chart's {found} nodes, and packs {parses} into them.")
        return Step(quantity, root.value, root, Caption(template, kept=kept, found=found, parses=self.how_many), 3)

    def frame(self, index: int) -> Frame:
        rank = self._rank_at(index)
        return Frame(self.symbols, () if rank is None else self._trees[rank].analyses)

    def scene_at(self, index: int) -> Scene:
        chart = next(scene for scene in self.scenes if isinstance(scene, ChartScene))
        return chart if self.place(index).phase is self._filling else super().scene_at(index)

    def summary(self) -> Summary:
        if self.reason:
            return [self.reason]
        rows: list[list[str | Decimal]] = [["p(t)", "p(t | s)", ""]]
        for parse in self._trees:
            share = from_log(parse.log_score - self.forest.log_total) if self.forest.has_posteriors else "–"
            rows.append([from_log(parse.log_score), share, str(parse.tree)])
        return [self._pack(PARSES()).caption, [[shown(rule)] for rule in forest_grammar(self.forest) or ()], rows]
