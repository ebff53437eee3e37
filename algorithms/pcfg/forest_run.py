"""What the runs over one forest share: passes over its nodes, its parses page by page, and its pictures."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from algorithms.engines.arrays import is_infinite
from algorithms.engines.forest.chart import Node
from algorithms.engines.forest.ranking import Parse
from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.pcfg import failure
from algorithms.pcfg.forest import Forest, Nodes
from algorithms.pcfg.models.grammar import RULE
from algorithms.pcfg.scenes import ChartScene, Drawn, ForestScene, Frame, Page, Pages, TreeScene
from algorithms.pcfg.terms import ALPHA, BETA, WAYS, Terms
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Operator, Over, Ref, Term, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Table
from algorithms.steps.values import ZERO, from_log

TREE, POSTERIOR = Symbol("tree", "p"), Symbol("posterior", "p")
_CYCLE = Symbol("cycle", "")
_NUMBERED_RULES = 30
_DRAWN_NODES, _DRAWN_ANALYSES, _DRAWN_WORDS = 50, 70, 16
DIVERGES = mark("A cycle of rules has a probability of 1 or more, so this grows without end. Lower one of them.")


def rule_product(rules: Sequence[Rule], ref: Callable[[Rule], Ref], logs: Sequence[float]) -> Over:
    """The probability of a tree."""

    def term(place: int) -> Term:
        own = ref(rules[place])
        return Term(str(place + 1), own, shown(own.quantity.arguments[0]))

    return Over(Operator.PRODUCT, "r", Ref(RULE("r")), Lazy(len(rules), term), np.array(logs))


class ForestRun(Run):
    symbols: Sequence[Symbol] = ()
    """What its nodes show."""
    numbered = False

    def __init__(self, forest: Forest, nodes: Nodes) -> None:
        """A subclass makes its phases, and then calls `_begin`."""
        self.forest, self.terms, self.nodes = forest, Terms(forest), nodes
        self._ranking: Phase | None = None
        self.exact = forest.listed is not None
        self._passes: dict[Symbol, tuple[Phase, bool, Callable[[Node], Step]]] = {}
        self._lone: dict[Quantity, tuple[Phase, int, int]] = {}
        """The steps outside the passes, by their quantities."""
        self._turn_step, self._page = lru_cache(maxsize=16)(self._make_turn), lru_cache(maxsize=8)(self._make_page)

    def _begin(self, *phases: Phase) -> None:
        super().__init__(*phases)

    def _pass(self, title: str, symbol: Symbol, equation: Callable[[Node], Step], downwards: bool = False) -> Phase:
        """A step for each node, or for each cycle of nodes; a group for each width."""

        def make(group: int, offset: int) -> Step:
            number = phase.starts[group] + offset
            return self._turn_step(symbol, len(phase) - 1 - number if downwards else number)

        phase = Phase(title, self.nodes.by_width(turns=True)[:: -1 if downwards else 1], make)
        self._passes[symbol] = phase, downwards, equation
        return phase

    def _steps(self, title: str, groups: Sequence[Sequence[Quantity]], define: Callable[[Quantity], Step]) -> Phase:
        phase = Phase(title, [*map(len, groups)], lambda group, offset: define(groups[group][offset]))
        for group, quantities in enumerate(groups):
            self._lone |= {quantity: (phase, group, offset) for offset, quantity in enumerate(quantities)}
        return phase

    def _make_turn(self, symbol: Symbol, turn: int) -> Step:
        nodes, equation, network = self.nodes.turn(turn), self._passes[symbol][2], self.forest.network
        if not network.on_cycle[nodes[0].item]:
            return equation(nodes[0])
        if self.forest.has_posteriors:
            nodes.sort(key=self.forest.log_posterior, reverse=True)
        system = [*map(equation, nodes)]
        template = mark("Over {words}, a cycle of rules runs through {labels}. The equations are solved together.")
        if system[0].ref.number.is_infinite():
            template = mark("Over {words}, a cycle of rules runs through {labels}, and going round it has no end.")
        elif nodes[0].start == nodes[0].end:
            template = mark("A cycle of empty rules runs through {labels}. The equations are solved by iteration.")
        caption = Caption(
            template, words=self.words(nodes[0]), labels=abridged([s.quantity.index[0] for s in system], 6)
        )
        opens = _CYCLE(symbol.name, *nodes[0][1:], index=system[0].quantity.index, key=system[0].quantity)
        return replace(system[0], caption=caption, system=system, opens=opens, nested_title=tr("the equations"))

    def words(self, node: Node) -> Caption:
        if node.start == node.end:
            return Caption(mark("no words"))
        return Caption("{words}", words=abridged(self.forest.words[node.start : node.end], 6))

    def _failure(self, symbol: Symbol) -> Phase:
        """For a sentence with no parse, the step that the root would have had."""
        quantity = self.terms.quantity(symbol, self.forest.root)
        step = Step(quantity, ZERO, Constant(0), self.reason or Caption(""), 0)
        return self._steps(tr("no parse"), [[quantity]] * (not self.forest.parsed), lambda _: step)

    @cached_property
    def reason(self) -> Caption | None:
        return None if self.forest.parsed else failure.reason(self.terms)

    def find(self, quantity: Quantity) -> int | None:
        if quantity in self._lone:
            return self.index(*self._lone[quantity])
        own = self._passes.get(quantity.symbol)
        if own and (node := self.terms.node_of(quantity)) and (place := self.nodes.place(node)) is not None:
            turn, first = self.nodes.turn_of(place), self.index(own[0]) or 0
            return first + (len(own[0]) - 1 - turn if own[1] else turn)
        return None

    def explain(self, quantity: Quantity) -> Run | None:
        symbol, node = quantity.symbol, self.terms.node_of(quantity)
        if symbol == _CYCLE:
            index = self.find(quantity.key) if isinstance(quantity.key, Quantity) else None
            system = () if index is None else self[index].system
            return Aside(self, tr("Equations of the cycle"), system) if system else None
        if symbol in (TREE, POSTERIOR) and isinstance(quantity.key, int) and self.forest.ranking.parse(quantity.key):
            steps = [self._tree_step(each) for each in self._tree_quantities(quantity.key)]
            return Aside(self, tr("Parse {number}", number=quantity.key + 1), steps)
        if node and not self.forest.is_category(node) and symbol in (ALPHA, BETA, WAYS):
            return Aside(self, self.terms.name(node), [self._sequence_step(symbol, node)])
        return self.forest.grammar.explain(quantity)

    def _sequence_step(self, symbol: Symbol, node: Node) -> Step:
        ref, template = self.terms.ref(symbol, node), mark("{symbols} over {words}, added up over all their splits.")
        if symbol == BETA:
            template = mark("{symbols} over {words} complete a rule, or begin a longer one. This adds up all of those.")
        caption = Caption(template, symbols=self.terms.label(node.item), words=self.words(node))
        expression = self.terms.used(node) if symbol == BETA else self.terms.built(symbol, node)
        return Step(ref.quantity, ref.value, expression, caption, 1)

    def _tree_quantities(self, rank: int) -> list[Quantity]:
        name = f"t{rank + 1}"
        return [TREE(name, key=rank), *[POSTERIOR(name, given="s", key=rank)] * self.forest.has_posteriors]

    def _tree_ref(self, quantity: Quantity) -> Ref:
        log = self._parse(quantity).log_score
        return Ref(quantity, from_log(log if quantity.symbol == TREE else log - self.forest.log_total))

    def _parse(self, quantity: Quantity) -> Parse:
        assert isinstance(quantity.key, int)
        parse = self.forest.ranking.parse(quantity.key)
        assert parse is not None
        return parse

    def _tree_step(self, quantity: Quantity) -> Step:
        parse, ref, line = self._parse(quantity), self._tree_ref(quantity), len(self.pseudocode) - 1
        if quantity.symbol == POSTERIOR:
            tree = self._tree_ref(replace(quantity, symbol=TREE, given=()))
            caption = Caption(mark("Its share of the sentence's probability, which is the sum over all parses."))
            return Step(quantity, ref.value, ratio(tree, self.terms.ref(ALPHA, self.forest.root)), caption, line)
        over = rule_product(parse.tree.rules, self.forest.grammar.ref, [*map(self.forest.log_rule, parse.analyses)])
        template = mark("The probability of {name} is the product of its rules.")
        caption = Caption(template, name=str(quantity.arguments[0]))
        assert isinstance(quantity.key, int)
        if (other := self.forest.ranking.tied_neighbour(quantity.key)) is not None:
            tie = Caption(mark("It is tied with {other}, so either could come first."), other=f"t{other + 1}")
            caption = Caption.joined(caption, tie)
        return Step(quantity, ref.value, over, caption, line)

    def _make_page(self, rank: int) -> Page | None:
        if (parse := self.forest.ranking.parse(rank)) is None:
            return None
        quantities = self._tree_quantities(rank)
        parts: dict[str, Any] = {f"name{n}": each for n, each in enumerate(quantities)}
        parts |= {f"value{n}": self._tree_ref(each) for n, each in enumerate(quantities)}
        title = Caption("    ".join(f"{{name{n}}} = {{value{n}}}" for n in range(len(quantities))), **parts)
        rules, ref = parse.tree.rules, self.forest.grammar.ref
        numbers = (lambda place: ref(rules[place])) if len(rules) <= _NUMBERED_RULES else None
        return Page(parse.analyses, Drawn(parse.tree, title, numbers=numbers))

    @cached_property
    def how_many(self) -> Caption:
        parses, log = self.forest.parses, self.forest.counting[self.forest.root]
        if is_infinite(log):
            return Caption(mark("infinitely many parses"))
        count: int | Decimal = from_log(log) if parses is None else parses
        return Caption(mark("{count} parse") if parses == 1 else mark("{count} parses"), count=count)

    def frame(self, index: int) -> Frame:
        return Frame(self.symbols)

    def _rank_at(self, index: int) -> int | None:
        """The parse that a step is about."""
        phase, group, _ = self.place(index)
        return group if phase is self._ranking else None

    def _parses(self, title: str, count: int) -> Phase:
        """p(t) and p(t | s) of the best so many."""
        self._ranking = self._steps(title, [*map(self._tree_quantities, range(count))], self._tree_step)
        return self._ranking

    def _filled(self, index: int) -> int:
        """The first pass enters the nodes, a turn at each step."""
        return int(self.nodes.turns[min(index + 1, len(self.nodes.turns) - 1)])

    def _tree_content(self, index: int) -> TreeScene.Content:
        page = self._page(self._rank_at(index) or 0)
        return TreeScene.Content([page.drawn] if page else [])

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        forest, listed = self.forest, self.forest.listed
        pieces = () if forest.parsed else failure.largest_pieces(forest)
        chart = ChartScene(self.terms, self.nodes, self.frame, self.reason, pieces, self._filled)
        scenes: list[Scene] = [chart]
        if not forest.parsed:
            return scenes
        pages = Pages(self.how_many, self._page, self._rank_at)
        small = listed and len(listed) <= _DRAWN_NODES and sum(map(len, listed.values())) <= _DRAWN_ANALYSES
        if listed and small and forest.n <= _DRAWN_WORDS:
            scenes.insert(0, ForestScene(self.terms, listed, self.frame, self.symbols, pages, self.numbered))
        return [*scenes, *[TreeScene(self._tree_content, pages)] * bool(forest.ranking.parse(0))]

    def scene_at(self, index: int) -> Scene:
        """A parse needs a picture of its own, unless it can be lit up in the forest."""
        first, last = self.scenes[0], self.scenes[-1]
        return last if isinstance(first, ChartScene) and self._rank_at(index) is not None else first

    def tables(self, index: int) -> Sequence[Table]:
        return (self.forest.grammar.table,)
