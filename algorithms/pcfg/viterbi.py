"""The best parse: δ and ψ bottom-up, and then the tree from the top."""

import math
from dataclasses import replace
from typing import Any

from algorithms.display.typesetting import as_text
from algorithms.engines.forest.chart import Node
from algorithms.language import mark, tr
from algorithms.pcfg import failure
from algorithms.pcfg.annotation.changes import restored
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.forest_run import DIVERGES
from algorithms.pcfg.inside_outside import WithInside
from algorithms.pcfg.scenes import Drawn, Frame, Mark, TreeScene
from algorithms.pcfg.terms import DELTA, Terms
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over, Ref
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Scene, Step, Summary
from algorithms.steps.values import from_log

PSI, _TAKEN = Symbol("psi", "‹ψ›", probability=False), Symbol("analysis", "t", probability=False)
_MOST_TIED = 50


def result(forest: Forest) -> dict[str, Any]:
    """From the one chart that it takes."""
    if (best := forest.ranking.parse(0)) is None:
        return {"best": None, "log_score": None, "ties": 0, "reason": as_text(why_no_tree(forest))}
    origins = forest.grammar.rules.origins
    found = {"best": str(restored(best.tree, origins)), "log_score": best.log_score, "ties": forest.ranking.ties}
    return found | {"transformed": str(best.tree)} if origins else found


def why_no_tree(forest: Forest) -> Caption:
    return Caption(DIVERGES) if forest.ranking.log_best > -math.inf else failure.reason(Terms(forest))


class ViterbiRun(WithInside):
    pseudocode = (
        mark("for each node A, bottom-up:"),
        mark("  ‹δ›(A) = max p(A → X…) · Π ‹δ›(X)"),
        mark("  ‹ψ›(A) = the analysis that gave it"),
        mark("from the root down, take each node's ‹ψ›"),
        mark("p(t) = Π p(rule),  p(t | s) = p(t) / p(s)"),
    )
    symbols = (DELTA,)

    def __init__(self, forest: Forest, title: str = "") -> None:
        super().__init__(forest, forest.nodes)
        self.title, best = title or tr("Viterbi"), forest.ranking.parse(0)
        self._best = best.analyses if best else ()
        self._places = {each.node: place for place, each in reversed(list(enumerate(self._best)))}
        taken = [self.terms.quantity(_TAKEN, node) for node in sorted(self._places, key=self._places.__getitem__)]
        self._descent = self._steps(tr("the tree"), [taken], self._take)
        self._begin(
            self._pass(tr("‹δ› and ‹ψ›"), DELTA, self._maximum),
            self._failure(DELTA),
            self._descent,
            self._parses("p(t)", 1 if best else 0),
        )

    def _choice(self, node: Node, over: Over) -> Ref:
        return Ref(self.terms.quantity(PSI, node), tuple(over.terms[k].label for k in over.winners()[:_MOST_TIED]))

    def _maximum(self, node: Node) -> Step:
        ref, over = self.terms.ref(DELTA, node), self.terms.built(DELTA, node)
        template = mark("{label} over {words} keeps only the best of its analyses, and remembers it in ‹ψ›.")
        if ref.number.is_infinite():
            template = DIVERGES
        elif len(over.terms) == 1:
            template = mark("{label} over {words} has one analysis, so there is nothing to choose.")
        elif len(over.winners()) > 1:
            template = mark("The best analyses of {label} over {words} are tied. Any of them is right.")
        caption = Caption(template, label=ref.quantity.index[0], words=self.words(node))
        return Step(ref.quantity, ref.value, over, caption, 1, choice=self._choice(node, over))

    def _take(self, quantity: Quantity) -> Step:
        node = quantity.key
        assert isinstance(node, Node)
        choice, parts = self._choice(node, self.terms.built(DELTA, node)), self._best[self._places[node]].parts
        template = mark("‹ψ› says that the best {label} over {words} is made of {parts}.")
        if isinstance(choice.value, tuple) and len(choice.value) > 1:
            template = mark("‹ψ› has a tie for {label} over {words}. This tree takes {parts}.")
        caption = Caption(template, label=quantity.index[0], words=self.words(node), parts=self.terms.names(parts))
        return Step(quantity, choice.value, choice, caption, 3)

    def find(self, quantity: Quantity) -> int | None:
        return super().find(replace(quantity, symbol=DELTA) if quantity.symbol == PSI else quantity)

    def _reached(self, index: int) -> int:
        """How many constituents of the tree are known at a step."""
        first, places = self.index(self._descent), sorted(self._places.values())
        if first is None or index < first:
            return 0
        return places[index - first] + 1 if index - first < len(places) else len(self._best)

    def frame(self, index: int) -> Frame:
        return Frame(self.symbols, self._best[: self._reached(index)])

    def _tree_content(self, index: int) -> TreeScene.Content:
        (drawn,), reached = super()._tree_content(index).trees, self._reached(index)
        marks = {reached - 1: Mark.CURRENT} if self.place(index).phase is self._descent else {}
        trees = [replace(drawn, marks=marks, reached=reached, faint_rest=True)]
        if (
            reached == len(self._best)
            and (back := restored(drawn.tree, self.forest.grammar.rules.origins)) != drawn.tree
        ):
            trees.append(Drawn(back, Caption(mark("Undone"))))
        return TreeScene.Content(trees)

    def scene_at(self, index: int) -> Scene:
        """The last step undoes what was done to the treebank's trees."""
        undoes = self._best and self.forest.grammar.rules.origins and index == len(self) - 1
        return self.scenes[-1] if undoes else super().scene_at(index)

    def summary(self) -> Summary:
        ranking = self.forest.ranking
        if (best := ranking.parse(0)) is None:
            return [why_no_tree(self.forest)]
        template = mark("The best parse has probability {score}:")
        if ranking.ties != 1:
            template = mark("The best parses are tied, {ties} of them, with probability {score}. One is:")
        tree = restored(best.tree, self.forest.grammar.rules.origins)
        return [Caption(template, score=from_log(best.log_score), ties=ranking.ties or "∞"), [[str(tree)]]]
