"""Viterbi as a run: δ and ψ node by node, then the best tree from the top, with captions and pictures."""

import math
from dataclasses import replace
from typing import Any

from algorithms.display.typesetting import as_text
from algorithms.engines.forest.chart import Node
from algorithms.language import mark, tr
from algorithms.pcfg.annotation.changes import restored
from algorithms.pcfg.forest import failure
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.forest.symbols import DELTA
from algorithms.pcfg.forest.terms import Terms
from algorithms.pcfg.forest_run import NODES_AND_ANALYSES
from algorithms.pcfg.inside_outside_run import WithInside
from algorithms.pcfg.scenes.forest import Frame
from algorithms.pcfg.scenes.trees import Drawn, Mark, TreeScene
from algorithms.pcfg.viterbi import Viterbi
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over
from algorithms.steps.loops import Steps, phase
from algorithms.steps.runs import Scene, Step, Summary
from algorithms.steps.values import from_log

PSEUDOCODE = NODES_AND_ANALYSES.with_lines(
    words=mark("‹δ›(w) = 1 for each word w"),
    nodes=mark("for each node A, after all its parts:"),
    delta=mark("  ‹δ›(A) = max p(A → X…) · Π ‹δ›(X) over its analyses"),
    psi=mark("  ‹ψ›(A) = the analysis that gave it"),
    cycle=mark("  (on a cycle, repeat until no ‹δ› grows)"),
    root=mark("the root is the start symbol over all words"),
    taken=mark("t = ‹ψ›(root), then ‹ψ› of each part, and so on down"),
    tree=mark("p(t) = Π p(rule) over the rules of t = ‹δ›(root)"),
    posterior=mark("p(t | s) = p(t) / p(s), the sum over all parses"),
)


class ViterbiRun(WithInside):
    """A step for δ and ψ of each node, one for each node of the best tree, and then that tree's probability."""

    pseudocode = PSEUDOCODE
    symbols = (DELTA,)

    def __init__(self, forest: Forest, title: str = "") -> None:
        super().__init__(Terms(forest), forest.nodes)
        self.title = title or tr("Viterbi")
        best = forest.ranking.parse(0)
        self._best = best.analyses if best else ()
        self._places: dict[Node, int] = {}
        """Where each node first stands in the best tree. An empty node can stand in it several times."""
        for place, analysis in enumerate(self._best):
            self._places.setdefault(analysis.node, place)
        viterbi = Viterbi(self.terms)
        self._dead_ends = {DELTA: viterbi.delta}
        self._descent = phase(tr("the tree"), Steps(viterbi.taken, self._describe_taken).over(list(self._places)))
        self._begin(
            self._pass(tr("‹δ› and ‹ψ›"), viterbi.delta, self._describe_delta),
            self._failure(DELTA),
            self._descent,
            self._parses("p(t)", 1 if best else 0),
        )

    def _describe_delta(self, step: Step, node: Node) -> Caption:
        assert isinstance(step.expression, Over)
        if step.ref.number.is_infinite():
            template = failure.DIVERGES
        elif len(step.expression.terms) == 1:
            template = mark("{label} over {words} has one analysis, so there is nothing to choose.")
        elif len(step.expression.winners()) > 1:
            template = mark("The best analyses of {label} over {words} are tied. Any of them is right.")
        else:
            template = mark("{label} over {words} keeps only the best of its analyses, and remembers it in ‹ψ›.")
        return self._about(node, template)

    def _describe_taken(self, step: Step, node: Node) -> Caption:
        assert isinstance(step.value, tuple)
        template = mark("‹ψ› says that the best {label} over {words} is made of {parts}.")
        if len(step.value) > 1:
            template = mark("‹ψ› has a tie for {label} over {words}. This tree takes {parts}.")
        analysis = self._best[self._places[node]]
        return self._about(node, template, parts=self.terms.names(analysis.parts))

    def _reached(self, index: int) -> int:
        """How many constituents of the best tree are known at a step."""
        first = self.index(self._descent)
        if first is None or index < first:
            return 0
        places = list(self._places.values())
        if index - first < len(places):
            return places[index - first] + 1
        return len(self._best)

    def frame(self, index: int) -> Frame:
        return Frame(self.symbols, self._best[: self._reached(index)])

    def _tree_content(self, index: int) -> TreeScene.Content:
        (drawn,) = super()._tree_content(index).trees
        reached = self._reached(index)
        marks = {reached - 1: Mark.CURRENT} if self.place(index).phase is self._descent else {}
        trees = [replace(drawn, marks=marks, reached=reached, faint_rest=True)]
        if reached == len(self._best):
            undone = restored(drawn.tree, self.forest.grammar.rules.origins)
            if undone != drawn.tree:
                trees.append(Drawn(undone, Caption(mark("Undone")), is_spare=True))
        return TreeScene.Content(trees)

    def scene_at(self, index: int) -> Scene:
        """The last step shows the tree, if there are transformations of the treebank to undo."""
        tree = self.scene_named(TreeScene.name)
        if tree and self.forest.grammar.rules.origins and index == len(self) - 1:
            return tree
        return super().scene_at(index)

    def summary(self) -> Summary:
        ranking = self.forest.ranking
        best = ranking.parse(0)
        if best is None:
            return [why_no_tree(self.forest)]
        template = mark("The best parse has probability {score}:")
        if ranking.ties != 1:
            template = mark("The best parses are tied, {ties} of them, with probability {score}. One is:")
        tree = restored(best.tree, self.forest.grammar.rules.origins)
        return [Caption(template, score=from_log(best.log_score), ties=ranking.ties or "∞"), [[str(tree)]]]


def result(forest: Forest) -> dict[str, Any]:
    """The best parse for the JSON report. It needs only the chart of δ, and so is faster than a run."""
    best = forest.ranking.parse(0)
    if best is None:
        return {"best": None, "log_score": None, "ties": 0, "reason": as_text(why_no_tree(forest))}
    origins = forest.grammar.rules.origins
    fields = {"best": str(restored(best.tree, origins)), "log_score": best.log_score, "ties": forest.ranking.ties}
    if origins:
        fields["transformed"] = str(best.tree)
    return fields


def why_no_tree(forest: Forest) -> Caption:
    """There is no best tree if the sentence has no parse, or if a cycle makes every tree better than the last."""
    if forest.ranking.log_best > -math.inf:
        return Caption(failure.DIVERGES)
    return failure.reason(Terms(forest))
