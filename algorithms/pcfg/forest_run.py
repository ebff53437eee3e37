"""What the runs over one forest share: passes over its nodes, its parses page by page, and its pictures."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial

from algorithms.engines.arrays import is_infinite
from algorithms.engines.forest.chart import Node
from algorithms.language import mark, mark_plural, tr
from algorithms.pcfg.forest import failure
from algorithms.pcfg.forest.nodes import Nodes
from algorithms.pcfg.forest.symbols import BETA, POSTERIOR, TREE
from algorithms.pcfg.forest.terms import Terms, width_of
from algorithms.pcfg.forest.trees import TreeProbabilities, tree_name
from algorithms.pcfg.scenes.annotated import annotated_labels
from algorithms.pcfg.scenes.forest import ChartScene, ForestScene, Frame
from algorithms.pcfg.scenes.rival_trees import RivalTrees, RivalTreesScene
from algorithms.pcfg.scenes.trees import Drawn, Page, Pages, TreeScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Ref
from algorithms.steps.loops import Block, Ready, Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol, abridged
from algorithms.steps.recurrences import Recurrence
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Table
from algorithms.steps.values import ZERO, from_log
from algorithms.steps.worksheets import Aside

NODES_AND_ANALYSES = Pseudocode(
    node=mark("a node A is a category over a span of words"),
    analysis=mark("an analysis A → X… is a rule whose parts X fill it"),
)
"""The lines that the pseudocode of every forest run begins with."""
_CYCLE = Symbol("cycle", "")
_MOST_NAMED = 6
"""How many words or labels a caption names."""
_NUMBERED_RULES = 30
"""A tree of up to so many rules is drawn with their probabilities."""
_DRAWN_WORDS = 60
"""A longer sentence has only its chart."""


class ForestRun(Run):
    """A subclass makes its phases and then calls `_begin`. Its pseudocode has `nodes`, `tree` and `posterior`."""

    symbols: Sequence[Symbol] = ()
    """The quantities that its nodes show."""
    numbered = False
    """Whether the picture of the forest numbers its nodes."""

    def __init__(self, terms: Terms, nodes: Nodes) -> None:
        self.terms = terms
        self.forest = terms.forest
        self.nodes = nodes
        self.exact = self.forest.listed is not None
        self._trees = TreeProbabilities(terms)
        self._ranking: Phase | None = None
        self._sequences: Mapping[Symbol, Steps[Node]] = {}
        """The steps that explain the quantities of a sequence of symbols."""
        self._dead_ends: Mapping[Symbol, Recurrence[Node]] = {}
        """The formula that explains the value of a dead end."""
        self._page = lru_cache(maxsize=8)(self._make_page)

    def _begin(self, *phases: Phase) -> None:
        super().__init__(*phases)

    def _pass(
        self,
        title: str,
        recurrence: Recurrence[Node],
        describe: Callable[[Step, Node], Caption | Step],
        downwards: bool = False,
    ) -> Phase:
        """A step for each node, or for each cycle of nodes, with a group for each width."""
        solve_cycle = lru_cache(maxsize=16)(partial(self._cycle_step, Steps(recurrence, describe)))

        def describe_turn(step: Step, node: Node) -> Caption | Step:
            return solve_cycle(node) if self.forest.network.on_cycle[node.item] else describe(step, node)

        steps = Steps(recurrence, describe_turn)

        def of_width(width: int) -> Block:
            return steps.over(self.nodes.turns_of_width(width, backwards=downwards))

        widths = sorted(self.nodes.widths, reverse=downwards)
        return phase(title, for_each(widths, of_width, turn_of=width_of))

    def _cycle_step(self, equation: Steps[Node], node: Node) -> Step:
        """One step for all the nodes on a cycle with this one. The likeliest of them comes first."""
        nodes = self.nodes.turn_with(node)
        if self.forest.has_posteriors:
            nodes.sort(key=self.forest.log_posterior, reverse=True)
        system = [equation(member) for member in nodes]
        first = system[0]
        if first.ref.number.is_infinite():
            template = mark("Over {words}, a cycle of rules runs through {labels}, and going round it has no end.")
        elif node.start == node.end:
            template = mark("A cycle of empty rules runs through {labels}. The equations are solved by iteration.")
        else:
            template = mark("Over {words}, a cycle of rules runs through {labels}. The equations are solved together.")
        labels = abridged([step.quantity.index[0] for step in system], _MOST_NAMED)
        caption = Caption(template, words=self._words(node), labels=labels)
        quantity = first.quantity
        opens = _CYCLE(quantity.symbol.name, node.start, node.end, index=quantity.index, key=quantity)
        return replace(first, caption=caption, system=system, opens=opens, nested_title=tr("the equations"))

    def _words(self, node: Node) -> Caption:
        if node.start == node.end:
            return Caption(mark("no words"))
        return Caption("{words}", words=abridged(self.forest.words[node.start : node.end], _MOST_NAMED))

    def _about(self, node: Node, template: str, **parts: str | int) -> Caption:
        """A caption that may name a node's {label} and its {words}."""
        return Caption(template, label=self.terms.label(node.item), words=self._words(node), **parts)

    def _describe_sequence(self, step: Step, node: Node) -> Caption:
        template = mark("{symbols} over {words}, added up over all their splits.")
        if step.quantity.symbol == BETA:
            template = mark("{symbols} over {words} complete a rule, or begin a longer one. This adds up all of those.")
        return Caption(template, symbols=self.terms.label(node.item), words=self._words(node))

    def _failure(self, symbol: Symbol) -> Phase:
        """For a sentence with no parse, the step that the root would have had. Otherwise the phase is empty."""
        if self.reason is None:
            return phase(tr("no parse"))
        quantity = self.terms.quantity(symbol, self.forest.root)
        return phase(tr("no parse"), Ready([Step(quantity, ZERO, Constant(0), caption=self.reason, line="nodes")]))

    @cached_property
    def reason(self) -> Caption | None:
        """Why the sentence has no parse, if it has none."""
        return None if self.forest.parsed else failure.reason(self.terms)

    @cached_property
    def how_many(self) -> Caption:
        """The number of parses, in words."""
        parses = self.forest.parses
        log = self.forest.counting[self.forest.root]
        if is_infinite(log):
            return Caption(mark("infinitely many parses"))
        count: int | Decimal = from_log(log) if parses is None else parses
        return Caption(mark_plural("{count} parse", "{count} parses", parses or 0), count=count)

    def _parses(self, title: str, count: int) -> Phase:
        """p(t) and p(t | s) of the `count` best parses."""
        self._ranking = phase(title, for_each(range(count), self._tree_steps))
        return self._ranking

    def _tree_steps(self, rank: int) -> list[Block]:
        steps = [Steps(self._trees.tree, self._describe_tree).at(rank)]
        if self.forest.has_posteriors:
            steps.append(Steps(self._trees.posterior, self._describe_posterior).at(rank))
        return steps

    def _describe_tree(self, step: Step, rank: int) -> Caption:
        caption = Caption(mark("The probability of {name} is the product of its rules."), name=tree_name(rank))
        other = self.forest.ranking.tied_neighbour(rank)
        if other is None:
            return caption
        tie = Caption(mark("It is tied with {other}, so either could come first."), other=tree_name(other))
        return Caption.joined(caption, tie)

    def _describe_posterior(self, step: Step, rank: int) -> Caption:
        return Caption(mark("Its share of the sentence's probability, which is the sum over all parses."))

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == _CYCLE:
            return self._equations_of_cycle(quantity.key)
        rank = quantity.key
        if quantity.symbol in (TREE, POSTERIOR) and isinstance(rank, int) and self.forest.ranking.parse(rank):
            steps = [block.step(0) for block in self._tree_steps(rank)]
            return Aside(self, tr("Parse {number}", number=rank + 1), steps)
        node = self.terms.node_of(quantity)
        if node and not self.forest.is_category(node) and quantity.symbol in self._sequences:
            return Aside(self, self.terms.name(node), [self._sequences[quantity.symbol](node)])
        if node and self.forest.is_category(node) and quantity.symbol in self._dead_ends:
            return self._dead_end(self._dead_ends[quantity.symbol], node)
        return self.forest.grammar.explain(quantity)

    def _dead_end(self, recurrence: Recurrence[Node], node: Node) -> Run | None:
        """The step that a node would have had, if it is in the chart but in no parse."""
        if self.forest.chart_nodes.place(node) is None or self.nodes.place(node) is not None:
            return None
        caption = self._about(node, mark("{label} fits {words}, but is a dead end: no parse of the sentence has it."))
        return Aside(self, self.terms.name(node), [Steps(recurrence, lambda _step, _node: caption)(node)])

    def _equations_of_cycle(self, member: object) -> Run | None:
        index = self.find(member) if isinstance(member, Quantity) else None
        system = () if index is None else self[index].system
        return Aside(self, tr("Equations of the cycle"), system) if system else None

    def tables(self, index: int) -> Sequence[Table]:
        return (self.forest.grammar.table,)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        forest = self.forest
        pieces = () if forest.parsed else failure.largest_pieces(forest)
        chart = ChartScene(self.terms, self.nodes, self.frame, self.reason, pieces, self._filled)
        chart = replace(chart, skips_dead_ends=forest.parsed and self.nodes is forest.nodes)
        scenes: list[Scene] = [chart]
        if not forest.parsed:
            return scenes
        pages = Pages(self.how_many, self._page, self._rank_at)
        if forest.n <= _DRAWN_WORDS:
            scenes.insert(0, ForestScene(chart, self.symbols, pages, self._title_at, self.numbered))
        if forest.ranking.parse(0):
            scenes.append(TreeScene(self._tree_content, pages))
        if forest.has_posteriors and forest.ranking.parse(1):
            scenes.append(RivalTreesScene(self._rivals_content))
        return scenes

    def scene_named(self, name: str) -> Scene | None:
        return next((scene for scene in self.scenes if scene.name == name), None)

    def scene_at(self, index: int) -> Scene:
        """A small forest is drawn whole, and a larger one as a chart.

        A parse stands beside its rivals. If it has none, it is lit up in a small forest, or else drawn alone.
        """
        first = self.scenes[0]
        whole = first if isinstance(first, ForestScene) and first.is_small else None
        if self._rank_at(index) is None:
            return whole or self.scene_named(ChartScene.name) or first
        return self.scene_named(RivalTreesScene.name) or whole or self.scenes[-1]

    @cached_property
    def _rival_trees(self) -> RivalTrees:
        return RivalTrees(self.forest, self._trees, self.how_many)

    def _rivals_content(self, index: int) -> TreeScene.Content:
        def is_known(quantity: Quantity) -> bool:
            """In a run that steps through parses, those without a step of their own get their numbers at the end."""
            step = self.find(quantity)
            if step is None:
                return self._ranking is None or index == len(self) - 1
            return step <= index

        return self._rival_trees.content(self._rank_at(index), is_known)

    def frame(self, index: int) -> Frame:
        """What the chart and the forest show at a step."""
        return Frame(self.symbols)

    def _rank_at(self, index: int) -> int | None:
        """The parse that a step is about."""
        place = self.place(index)
        return place.group if place.phase is self._ranking else None

    def _filled(self, index: int) -> int:
        """How many nodes are in the chart at a step. The first pass enters a turn of them at each step."""
        return int(self.nodes.turns[min(index + 1, len(self.nodes.turns) - 1)])

    def _tree_content(self, index: int) -> TreeScene.Content:
        rank = self._rank_at(index) or 0
        page = self._page(rank)
        return TreeScene.Content([replace(page.drawn, title=self._title_at(index))] if page else [])

    def _title_at(self, index: int) -> Caption:
        """The title of the parse that a step is about, or else of the best. Its share waits for its own step."""
        rank = self._rank_at(index) or 0
        step_of_share = self.find(self._trees.posterior(rank).quantity) if self.forest.has_posteriors else None
        return self._title(rank, with_share=step_of_share is None or step_of_share <= index)

    def _title(self, rank: int, with_share: bool) -> Caption:
        tree = self._trees.tree(rank)
        title = Caption("{name} = {value}", name=tree.quantity, value=tree)
        if not with_share or not self.forest.has_posteriors:
            return title
        share = self._trees.posterior(rank)
        return Caption("{tree}    {name} = {value}", tree=title, name=share.quantity, value=share)

    def _make_page(self, rank: int) -> Page | None:
        parse = self.forest.ranking.parse(rank)
        if parse is None:
            return None
        title = self._title(rank, with_share=True)
        rules = parse.tree.rules

        def probability(place: int) -> Ref:
            return self.forest.grammar.ref(rules[place])

        numbers = probability if len(rules) <= _NUMBERED_RULES else None
        labels = annotated_labels(parse.tree, self.forest.grammar.rules.origins)
        return Page(parse.analyses, Drawn(parse.tree, title, numbers=numbers, labels=labels))
