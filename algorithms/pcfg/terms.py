"""A forest's quantities, and the sums and maxima that define them.

A small forest has a term for every analysis. A large one may have billions, so there a term is a rule with its last
split, and the symbols before that split stand together as one factor, which opens into its own sum.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, tied_best
from algorithms.engines.forest.chart import Analysis, Chart, Node
from algorithms.engines.forest.rules import EMPTY, Rule, parts_text
from algorithms.language import tr
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.models.grammar import RULE
from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, Term, product
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import TO, Quantity, Symbol
from algorithms.steps.values import from_log

DELTA, ALPHA, BETA, GAMMA = Symbol("delta", "‹δ›"), Symbol("alpha", "‹α›"), Symbol("beta", "‹β›"), Symbol("gamma", "γ")
WAYS = Symbol("ways", "n", probability=False)
_FEW, _SMALL_CHART = 40, 400
_Parts = tuple[Rule | None, tuple[Node, ...]]


class Use(NamedTuple):
    """A place of a node in a larger one. Without a rule, that one is a sequence."""

    whole: Node
    rule: Rule | None
    before: tuple[Node, ...]
    after: tuple[Node, ...]


def _all_of(symbol: Symbol, variable: str) -> Over:
    return Over(Operator.PRODUCT, variable, Ref(symbol(index=[variable])), (), np.empty(0))


class Terms:
    def __init__(self, forest: Forest) -> None:
        self.forest, self._network, self._grammar = forest, forest.network, forest.grammar

    def label(self, item: int) -> str:
        return parts_text(self._network.spelt(item), self._grammar.rules.categories)

    def name(self, node: Node) -> str:
        if self._network.is_leaf(node.item):
            return self.forest.words[node.start]
        label = self.label(node.item)
        return f"{label if self.forest.is_category(node) else f'[{label}]'}({node.start},{node.end})"

    def names(self, nodes: Sequence[Node]) -> str:
        return " ".join(map(self.name, nodes)) or EMPTY

    def quantity(self, symbol: Symbol, node: Node) -> Quantity:
        return symbol(node.start, node.end, index=[self.label(node.item)], key=node)

    def node_of(self, quantity: Quantity) -> Node | None:
        """By its name, since the quantity may be of the forest before an edit."""
        match quantity.index, quantity.arguments:
            case [label], [int() as start, int() as end] if end <= self.forest.n:
                item = self._grammar.rules.categories.get(label)
                if item is None and isinstance(key := quantity.key, Node) and key.item < self._network.size:
                    item = key.item if self.label(key.item) == label else None
                return None if item is None else Node(item, start, end)
        return None

    def chart(self, symbol: Symbol) -> Chart:
        chart: Chart = getattr(self.forest, {DELTA: "best", ALPHA: "inside", BETA: "outside", WAYS: "counting"}[symbol])
        return chart

    def ref(self, symbol: Symbol, node: Node) -> Ref:
        value = from_log(self.forest.log_posterior(node) if symbol == GAMMA else self.chart(symbol)[node])
        whole = symbol == WAYS and value < 10**10
        return Ref(self.quantity(symbol, node), Decimal(round(value)) if whole else value)

    def factors(self, symbol: Symbol, rule: Rule | None, parts: Sequence[Node]) -> list[Expression]:
        """A word's own value is 1, and is left out. So is a rule's, in counting."""
        own = [self._grammar.ref(rule)] if rule and symbol != WAYS else []
        return [*own, *(self.ref(symbol, part) for part in parts if not self._network.is_leaf(part.item))]

    def log_of(self, symbol: Symbol, analysis: Analysis) -> float:
        chart, own = self.chart(symbol), 0.0 if symbol == WAYS else self.forest.log_rule(analysis)
        return own + sum(float(chart[part]) for part in analysis.parts)

    def opened(self, symbol: Symbol, parts: tuple[Node, ...]) -> tuple[Node, ...]:
        """With a leading sequence taken apart, as far as it has one split only, or one that is best."""
        while parts and parts[0].item >= self._network.first_sequence:
            choices, scores = self.forest.ways(self.chart(symbol), parts[0])
            if len(choices) > 1 and symbol != DELTA:
                break
            parts = self.forest.below(parts[0], int(choices[scores.argmax()])) + parts[1:]
        return parts

    def _few(self, node: Node) -> Sequence[Analysis] | None:
        forest = self.forest
        if forest.listed and node in forest.listed:
            return forest.listed[node]
        small = forest.is_category(node) and len(forest.found) <= _SMALL_CHART
        return few if small and len(few := list(islice(forest.analyses(node), _FEW))) < _FEW else None

    def _by_last_split(self, symbol: Symbol, node: Node) -> tuple[Floats, Callable[[int], _Parts]]:
        forest, network, chart = self.forest, self._network, self.chart(symbol)
        choices, scores = forest.ways(chart, node)
        if not forest.is_category(node):
            return scores, lambda k: (None, forest.below(node, int(choices[k])))
        sequences = np.where(choices < 0, -1, network.right_sides[choices] - network.first_sequence)
        long, places = sequences >= 0, np.arange(node.start, node.end + 1)
        grid = chart.at(network.heads[sequences[long], None], node.start, places)
        grid += chart.at(network.lasts[sequences[long], None], places, node.end)
        rows, columns = np.nonzero(grid > -np.inf)
        rules = np.concatenate([choices[long][rows], choices[~long]])

        def make(k: int) -> _Parts:
            parts = forest.below(node, int(rules[k]))
            parts = forest.below(parts[0], int(places[columns[k]])) if k < len(rows) else parts
            return forest.rule(node, int(rules[k])), parts

        return np.concatenate([grid[rows, columns] + chart.closure.weights[rules[: len(rows)]], scores[~long]]), make

    def built(self, symbol: Symbol, node: Node) -> Over:
        """δ, α or n of a node, from below."""
        if (few := self._few(node)) is None:
            scores, make = self._by_last_split(symbol, node)
        else:
            scores, make = np.array([self.log_of(symbol, each) for each in few]), lambda k: few[k][1:]

        def term(k: int) -> Term:
            rule, parts = make(k)
            names = self.names(parts := self.opened(symbol, parts))
            return Term(names, product(*self.factors(symbol, rule, parts) or [Constant(1)]), names)

        general = f"{self.label(node.item)} → X…" if self.forest.is_category(node) else tr("splits")
        own = [Ref(RULE(general))] * (symbol != WAYS and self.forest.is_category(node))
        operator = Operator.MAX if symbol == DELTA else Operator.SUM
        return Over(operator, "", product(*own, _all_of(symbol, "X")), Lazy(len(scores), term), scores)

    @cached_property
    def _places(self) -> dict[Node, list[tuple[Analysis, int]]]:
        """In a listed forest, the analyses that each node is a part of, and at which position."""
        places = defaultdict(list)
        for analyses in reversed((self.forest.listed or {}).values()):
            for analysis in analyses:
                for position, part in enumerate(analysis.parts):
                    places[part].append((analysis, position))
        return places

    def _log_outside(self, analysis: Analysis, position: int) -> float:
        sisters = analysis._replace(parts=analysis.parts[:position] + analysis.parts[position + 1 :])
        return float(self.forest.outside[analysis.node]) + self.log_of(ALPHA, sisters)

    def _uses(self, node: Node) -> tuple[Floats, Callable[[int], Use]]:
        """As the last symbol of a sequence, as the head of one, and as a whole right side."""
        forest, network, (item, start, end) = self.forest, self._network, node
        ending, beginning = (np.flatnonzero(parts == item)[:, None] for parts in (network.lasts, network.heads))
        starts, ends, first = np.arange(start + 1), np.arange(end, forest.n + 1), network.first_sequence
        rules = network.phrasal[network.right_sides[network.phrasal] == item]
        last = forest.inside.at(network.heads[ending], starts, start) + forest.outside.at(ending + first, starts, end)
        head = forest.inside.at(network.lasts[beginning], end, ends) + forest.outside.at(beginning + first, start, ends)
        whole = self._grammar.logs[rules] + forest.outside.over(network.left_sides[rules], start, end)
        scores = np.concatenate([last.ravel(), head.ravel(), whole])
        possible = np.flatnonzero(scores > -np.inf)

        def make(k: int) -> Use:
            if (place := int(possible[k])) < last.size:
                larger = Node(first + int(ending[place // len(starts), 0]), place % len(starts), end)
                return Use(larger, None, forest.below(larger, start)[:1], ())
            if (place := place - last.size) < head.size:
                larger = Node(first + int(beginning[place // len(ends), 0]), start, end + place % len(ends))
                return Use(larger, None, (), forest.below(larger, end)[1:])
            number = int(rules[place - head.size])
            return Use(Node(int(network.left_sides[number]), start, end), self._grammar.rules.rules[number], (), ())

        return scores[possible], make

    def _climbed(self, use: Use) -> Use:
        """On to the parent, as long as the way there is the only one."""
        while use.rule is None and len((above := self._uses(use.whole))[0]) == 1:
            outer = above[1](0)
            use = outer._replace(before=outer.before + use.before, after=use.after + outer.after)
        return use._replace(before=self.opened(ALPHA, use.before))

    def used(self, node: Node) -> Expression:
        """β of a node, from above."""
        if self.forest.listed is None:
            scores, make = self._uses(node)
        else:
            places = self._places[node]
            uses = [Use(each.node, each.rule, each.parts[:at], each.parts[at + 1 :]) for each, at in places]
            scores, make = np.array([self._log_outside(*place) for place in places]), uses.__getitem__
        is_root = node == self.forest.root
        if is_root and not len(scores):
            return Constant(1)

        def term(k: int) -> Term:
            if k == len(scores):
                return Term("1", Constant(1), tr("as the root"))
            whole, rule, before, after = self._climbed(make(k))
            heading = " ".join([self.name(whole), "→", *map(self.name, before), "□", *map(self.name, after)])
            return Term(heading, product(self.ref(BETA, whole), *self.factors(ALPHA, rule, before + after)), heading)

        pattern = product(
            Ref(BETA(index="B")), Ref(RULE(f"B → … {self.label(node.item)} …")), _all_of(ALPHA, tr("sister"))
        )
        return Over(Operator.SUM, "", pattern, Lazy(len(scores) + is_root, term), np.append(scores, [0.0] * is_root))

    def of_analysis(self, analysis: Analysis) -> Ref:
        """γ of a rule of the forest, named by its right side and the gaps between its parts."""
        node, forest = analysis.node, self.forest
        gaps = [node.start, *(part.end for part in analysis.parts[:-1]), node.end]
        index = analysis.rule.left, TO, parts_text(analysis.rule.right, self._grammar.rules.categories)
        log = forest.outside[node] + self.log_of(ALPHA, analysis) - forest.log_total
        return Ref(GAMMA(*gaps, index=index, key=analysis), from_log(log))

    def winners(self, node: Node) -> list[Analysis]:
        """In a listed forest, a node's best analyses."""
        analyses = (self.forest.listed or {})[node]
        best = tied_best(np.array([self.log_of(DELTA, each) for each in analyses]))
        return [each for each, wins in zip(analyses, best, strict=True) if wins]

    def lit(self, quantity: Quantity) -> dict[Analysis, float]:
        """In a listed forest, the analyses that a quantity is made from, each with its share; 0 for one that loses."""
        listed, symbol, key = self.forest.listed or {}, quantity.symbol, quantity.key
        if isinstance(key, Analysis):
            return {key: 1.0}
        if isinstance(key, Rule):
            found = (each for analyses in listed.values() for each in analyses if each.rule == key)
            return {each: min(float(self.of_analysis(each).number), 1) for each in found} if symbol != RULE else {}
        if not isinstance(key, Node) or key not in listed or symbol not in (DELTA, ALPHA, BETA, WAYS):
            return {}
        if symbol == DELTA:
            return dict.fromkeys(listed[key], 0.0) | dict.fromkeys(self.winners(key), 1.0)
        if symbol == BETA:
            logs = {each: self._log_outside(each, at) for each, at in self._places[key]}
        else:
            logs = {each: self.log_of(symbol, each) for each in listed[key]}
        total = float(self.chart(symbol)[key])
        return {each: max(float(np.exp(min(log - total, 0))), 1e-3) for each, log in logs.items()}
