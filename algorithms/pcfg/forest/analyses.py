"""The analyses of a node: what the maximum of δ and the sums of α and n range over.

A small forest has a term for every analysis. A large one may have billions, so there a term is a rule with its last
split, and the symbols before that split stand together as one factor, which opens into its own sum.
"""

from collections.abc import Sequence
from itertools import islice
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Rule
from algorithms.pcfg.forest.forest import LEXICAL, Forest
from algorithms.pcfg.forest.symbols import DELTA, any_part
from algorithms.pcfg.forest.terms import Terms
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over
from algorithms.steps.formulas import Values, Variable
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Symbol

_SMALL_CHART = 400
"""In a chart of up to so many nodes, a node with few analyses has a term for each, listed or not."""
_FEW_ANALYSES = 40


class Expansion(NamedTuple):
    """An analysis as a formula needs it."""

    rule: Rule | Variable | None
    """A sequence of symbols has none."""
    parts: Sequence[Node] | Variable
    """The words are left out."""
    text: str = ""
    """All its parts as they are written, with the words."""


class _Split(NamedTuple):
    """A rule and its parts, the first of which may still be a sequence."""

    rule: Rule | None
    parts: tuple[Node, ...]


def analyses_of(terms: Terms, node: Node, symbol: Symbol) -> Values[Expansion]:
    """The analyses of a node, with the size of their terms in the chart of δ, α or n."""
    splits, scores = _splits(terms, node, symbol)

    def expansion(place: int) -> Expansion:
        split = splits[place]
        parts = taken_apart(terms, split.parts, symbol)
        return Expansion(split.rule, terms.without_words(parts), terms.names(parts))

    part = any_part(terms.forest.grammar.rules.categories)
    any_rule = Variable(f"{terms.label(node.item)} → {part}…") if terms.forest.is_category(node) else None
    general = Expansion(any_rule, Variable(part))
    text = attrgetter("text")
    return Values(Lazy(len(splits), expansion), general=general, label=text, heading=text, scores=scores)


def over_analyses(terms: Terms, node: Node, expression: Over) -> Over:
    """The same sum or maximum, with what it ranges over written under its sign."""
    if not terms.forest.is_category(node):
        return expression
    part = any_part(terms.forest.grammar.rules.categories)
    return expression.with_limits(Caption(f"{{label}} → {part}…", label=terms.label(node.item)))


def taken_apart(terms: Terms, parts: tuple[Node, ...], symbol: Symbol) -> tuple[Node, ...]:
    """The same parts with a leading sequence spelt out, as far as it has only one split. For δ, it takes the best."""
    if symbol == DELTA:
        return heaviest_parts(terms, parts, symbol)
    forest = terms.forest
    while parts and forest.is_sequence(parts[0]):
        choices, _ = forest.ways(terms.chart(symbol), parts[0])
        if len(choices) > 1:
            break
        parts = forest.below(parts[0], int(choices[0])) + parts[1:]
    return parts


def heaviest_parts(terms: Terms, parts: tuple[Node, ...], symbol: Symbol) -> tuple[Node, ...]:
    """The same parts with a leading sequence spelt out to its end, always by the split that weighs most."""
    forest = terms.forest
    while parts and forest.is_sequence(parts[0]):
        choices, scores = forest.ways(terms.chart(symbol), parts[0])
        parts = forest.below(parts[0], int(choices[scores.argmax()])) + parts[1:]
    return parts


def whole_analyses(terms: Terms, node: Node, symbol: Symbol) -> tuple[Sequence[Analysis], Floats]:
    """For each term of a category, its weightiest analysis with all its parts, and the size of the term."""
    splits, scores = _splits(terms, node, symbol)

    def analysis(place: int) -> Analysis:
        rule, parts = splits[place]
        assert rule is not None
        return Analysis(node, rule, heaviest_parts(terms, parts, symbol))

    return Lazy(len(splits), analysis), scores


def _splits(terms: Terms, node: Node, symbol: Symbol) -> tuple[Sequence[_Split], Floats]:
    forest = terms.forest
    few = _all_if_few(forest, node)
    if few is not None:
        scores = np.array([terms.log_of(symbol, analysis) for analysis in few])
        return Lazy(len(few), lambda place: _Split(few[place].rule, few[place].parts)), scores
    if forest.is_category(node):
        return _by_last_split(terms, node, symbol)
    middles, scores = forest.ways(terms.chart(symbol), node)
    return Lazy(len(middles), lambda place: _Split(None, forest.below(node, int(middles[place])))), scores


def _all_if_few(forest: Forest, node: Node) -> Sequence[Analysis] | None:
    if forest.listed and node in forest.listed:
        return forest.listed[node]
    if not forest.is_category(node) or len(forest.chart_nodes) > _SMALL_CHART:
        return None
    first = list(islice(forest.analyses(node), _FEW_ANALYSES))
    return first if len(first) < _FEW_ANALYSES else None


def _by_last_split(terms: Terms, node: Node, symbol: Symbol) -> tuple[Sequence[_Split], Floats]:
    """First comes each long rule at each place where its last symbol can begin, and then each short rule."""
    forest = terms.forest
    network = forest.network
    chart = terms.chart(symbol)
    rules, rule_scores = forest.ways(chart, node)
    sequences = np.where(rules == LEXICAL, -1, network.right_sides[rules] - network.first_sequence)
    is_long = sequences >= 0

    middles = np.arange(node.start, node.end + 1)
    grid = chart.at(network.heads[sequences[is_long], None], node.start, middles)
    grid += chart.at(network.lasts[sequences[is_long], None], middles, node.end)
    rows, columns = np.nonzero(grid > -np.inf)
    long_rules = rules[is_long][rows]
    long_scores = grid[rows, columns] + chart.closure.weights[long_rules]
    numbers = np.concatenate([long_rules, rules[~is_long]])

    def split(place: int) -> _Split:
        number = int(numbers[place])
        parts = forest.below(node, number)
        if place < len(long_rules):
            parts = forest.below(parts[0], int(middles[columns[place]]))
        return _Split(forest.rule(node, number), parts)

    return Lazy(len(numbers), split), np.concatenate([long_scores, rule_scores[~is_long]])
