"""A coarse-to-fine parse as a run: the pruned chart, the sentence's probability, and the posteriors of the tree."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache

from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, tr
from algorithms.pcfg.annotation.changes import restored
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.forest.nodes import Nodes
from algorithms.pcfg.forest.symbols import ALPHA, GAMMA
from algorithms.pcfg.forest.terms import Terms
from algorithms.pcfg.inside_outside_run import InsideOutsideRun
from algorithms.pcfg.scenes.forest import ChartScene, Frame
from algorithms.pcfg.scenes.trees import Drawn, TreeScene
from algorithms.split_merge import inside_outside
from algorithms.split_merge.engine.best import BestTree, Use
from algorithms.split_merge.graphs import Item, Node
from algorithms.split_merge.inside_outside import node_steps
from algorithms.split_merge.model import Model
from algorithms.split_merge.parsing.coarse_to_fine import UNSPLIT, CoarseToFine
from algorithms.split_merge.scenes.moves import tree_with_strips
from algorithms.steps.captions import Caption
from algorithms.steps.loops import Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, abridged, shown
from algorithms.steps.runs import Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import one_of_the_best
from algorithms.steps.values import from_log
from algorithms.steps.worksheets import Aside

_PRUNING = Pseudocode(
    unsplit=mark("run inside-outside with the unsplit grammar"),
    kept=mark("keep only its nodes with γ ≥ threshold"),
)
PSEUDOCODE = _PRUNING.followed_by(inside_outside.PSEUDOCODE).with_lines(
    uses=mark("for each use of a rule among the kept nodes:"),
    posterior=mark("  q(A → B C) = Σ ‹β›(A/x) · p · ‹α›(B/y) · ‹α›(C/z) / ‹α›(root)"),
    subsymbols=mark("    over all x, y, z, where p = p(A/x → B/y C/z)"),
    score=mark("by Viterbi, take the tree with the largest Q = Π q"),
    parse=mark("the parse is that tree without its auxiliary nodes"),
)
_WORDS_IN_CAPTION = 6


class CoarseToFineRun(Run):
    """Of all the α and β of the chart, only α of the root has a step. The others are explained when asked for."""

    pseudocode = PSEUDOCODE
    exact = False

    def __init__(self, model: Model, coarse: Forest, best: BestTree, title: str = "") -> None:
        self.title = title or tr("Coarse to fine")
        self._model = model
        self._coarse = coarse
        self._best = best
        self._pruned = best.chart.pruned
        self._formulas = CoarseToFine(model, coarse, best)
        self._graph = self._formulas.graph
        self._node_steps = node_steps(self._formulas.inside_outside)
        unsplit = Steps(self._formulas.unsplit, self._describe_unsplit)
        kept = Steps(self._formulas.kept, self._describe_kept)
        posterior = Steps(self._formulas.posterior, self._describe_posterior)
        score = Steps(self._formulas.score, self._describe_score)
        self._rules = phase(tr("the tree's rules"), posterior.over(best.uses))
        super().__init__(
            phase(tr("prune"), [unsplit.at(), kept.at()]),
            phase(tr("subsymbols"), self._node_steps[ALPHA].at(self._graph.root)),
            self._rules,
            phase(tr("result"), score.at()),
        )

    def _describe_unsplit(self, step: Step) -> Step:
        caption = Caption(mark("First the unsplit grammar parses the sentence, and gives every node its γ."))
        return replace(step, caption=caption, opens=step.quantity, nested_title=tr("its forest"))

    def _describe_kept(self, step: Step) -> Caption:
        template = mark("{kept} of {found} nodes have a γ of at least {threshold}. Only their rules get subsymbols.")
        threshold = Decimal(repr(self._pruned.threshold))
        return Caption(template, kept=self._pruned.kept, found=self._pruned.possible, threshold=threshold)

    def _describe_posterior(self, step: Step, rule: Use) -> Caption:
        template = mark("How probable {rule} is over {words}, with all choices of subsymbols added up.")
        words = abridged(self._graph.words[rule.start : rule.end], _WORDS_IN_CAPTION)
        return Caption(template, rule=shown(self._formulas.text(rule)), words=words)

    def _describe_score(self, step: Step) -> Caption:
        template = mark("No tree has a larger product of posteriors. Without its auxiliary nodes, it is the parse.")
        return Caption.joined(Caption(template), one_of_the_best(self._best.ties))

    @cached_property
    def _forest_run(self) -> Run:
        return InsideOutsideRun(self._coarse, tr("The unsplit grammar"))

    def explain(self, quantity: Quantity) -> Run | None:
        if isinstance(quantity.key, Node):
            item = quantity.key.item
            if item.end > len(self._graph.words):
                return None
            steps = [self._node_steps[quantity.symbol](node) for node in self._graph.nodes(item)]
            return Aside(self, self._model.layout.skeleton.categories[item.category], steps)
        if quantity.symbol in (UNSPLIT, *InsideOutsideRun.symbols):
            return self._forest_run
        return self._model.origin(quantity) or self._coarse.grammar.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return (self._model.table,)

    @property
    def _parse(self) -> Tree:
        return restored(self._best.tree, self._model.layout.skeleton.origins)

    def _tree_at(self, index: int) -> TreeScene.Content:
        if index == len(self) - 1:
            return TreeScene.Content([Drawn(self._parse, Caption(mark("The parse")))])
        place = self.place(index)
        lit = place.offset if place.phase is self._rules else 0
        items = [Item(rule.category, rule.start, rule.end) for rule in self._best.uses]
        return tree_with_strips(self._graph, self._best.tree, items, GAMMA, lit=[lit], reached=set(items))

    def _chart_of(self, nodes: Nodes) -> ChartScene:
        return ChartScene(Terms(self._coarse), nodes, lambda _: Frame((GAMMA,)), None, (), lambda _: len(nodes))

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        whole = self._chart_of(self._coarse.nodes)
        pruned = self._chart_of(Nodes(self._coarse, alive=True, least=self._pruned.limit))
        tree = TreeScene(lru_cache(maxsize=2)(self._tree_at))
        return whole, replace(pruned, name="pruned", title=mark("Pruned"), unpruned=whole), tree

    def scene_at(self, index: int) -> Scene:
        """The first two steps have a chart each, and all further ones the tree."""
        return self.scenes[min(index, len(self.scenes) - 1)]

    def summary(self) -> Summary:
        template = mark("The parse whose rules are most probable has probability {score}:")
        parts: Summary = [Caption(template, score=from_log(self._best.log_probability)), [[str(self._parse)]]]
        tie = one_of_the_best(self._best.ties)
        return [*parts, tie] if tie else parts
