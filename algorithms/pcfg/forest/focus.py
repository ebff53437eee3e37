"""What a step is about, for the pictures: the rivals that compete in its maximum or add up to its sum."""

import math
from collections.abc import Mapping, Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, log_sum, tied_best
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Rule
from algorithms.pcfg.forest.analyses import heaviest_parts, whole_analyses
from algorithms.pcfg.forest.symbols import ALPHA, BETA, DELTA, GAMMA, PSI, TAKEN, WAYS
from algorithms.pcfg.forest.terms import Terms
from algorithms.pcfg.forest.uses import spans_of_rule, whole_uses
from algorithms.pcfg.models.grammar import COUNT
from algorithms.steps.expressions import NO_FACTOR, Expression
from algorithms.steps.formulas import product_of
from algorithms.steps.quantities import Quantity, Symbol

MOST_RIVALS = 6
_INSIDE_SYMBOLS = {DELTA: DELTA, PSI: DELTA, TAKEN: DELTA, ALPHA: ALPHA, GAMMA: ALPHA, WAYS: WAYS}
"""For the quantity of a step, the one that the parts of its analyses contribute."""


class Contest(Enum):
    """What the rivals of a step are."""

    ANALYSES = "the ways to build a node"
    USES = "the ways to use a node as a part"
    PLACES = "the places where a rule is used"


class Rival(NamedTuple):
    """One analysis, with what it contributes to a step."""

    analysis: Analysis
    term: Expression
    share: float
    """Its part of the sum of all the terms."""
    is_best: bool = False
    """Whether it wins a maximum."""
    hole: int | None = None
    """In a use, the position of the part that is used."""


class Focus(NamedTuple):
    """The weightiest rivals of a step. A few keep their natural order, and of many the largest comes first."""

    contest: Contest
    subject: Node | Rule
    symbol: Symbol
    """The quantity that the parts contribute."""
    rivals: Sequence[Rival]
    is_complete: bool
    """Whether there are no further rivals."""


def focus_of(terms: Terms, quantity: Quantity) -> Focus | None:
    """Return the rivals behind a quantity, or None if it is not about a node, an analysis or a rule of the forest."""
    key = quantity.key
    forest = terms.forest
    if isinstance(key, Analysis):
        return _posteriors_of_analyses(terms, key)
    if isinstance(key, Rule) and quantity.symbol == COUNT and forest.has_posteriors and key in forest.log_counts:
        return _places(terms, key)
    node = terms.node_of(quantity)
    if node is None or not forest.is_category(node):
        return None
    if quantity.symbol == BETA:
        return _uses(terms, node)
    if quantity.symbol in _INSIDE_SYMBOLS:
        return _analyses(terms, node, _INSIDE_SYMBOLS[quantity.symbol])
    return None


def _weightiest(scores: Floats) -> list[int]:
    if len(scores) <= MOST_RIVALS:
        return list(range(len(scores)))
    places: list[int] = np.argsort(-scores, kind="stable")[:MOST_RIVALS].tolist()
    return places


def _share(log: float, log_total: float) -> float:
    return math.exp(min(log - log_total, 0)) if log > -math.inf else 0.0


def _focus(contest: Contest, subject: Node | Rule, symbol: Symbol, rivals: list[Rival], count: int) -> Focus:
    if count > MOST_RIVALS:
        rivals.sort(key=lambda rival: -rival.share)
    return Focus(contest, subject, symbol, rivals, is_complete=count <= MOST_RIVALS)


def _product(terms: Terms, symbol: Symbol, parts: Sequence[Node]) -> Expression:
    return product_of(terms.without_words(parts), lambda part: terms.ref(symbol, part))


def _analyses(terms: Terms, node: Node, symbol: Symbol) -> Focus:
    analyses, scores = whole_analyses(terms, node, symbol)
    if not analyses:
        return Focus(Contest.ANALYSES, node, symbol, (), is_complete=True)
    log_total = float(log_sum(scores))
    is_best = tied_best(scores)
    rivals = []
    for place in _weightiest(scores):
        analysis = analyses[place]
        rule = NO_FACTOR if symbol == WAYS else terms.probability(analysis.rule)
        term = rule * _product(terms, symbol, analysis.parts)
        share = _share(terms.log_of(symbol, analysis), log_total)
        rivals.append(Rival(analysis, term, share, is_best=symbol == DELTA and bool(is_best[place])))
    return _focus(Contest.ANALYSES, node, symbol, rivals, len(scores))


def _posteriors_of_analyses(terms: Terms, current: Analysis) -> Focus:
    """The analyses of a node with their γ. The current one is among them, however small it is."""
    focus = _analyses(terms, current.node, ALPHA)
    analyses = [rival.analysis for rival in focus.rivals]
    if current not in analyses:
        analyses[-1] = current
    log_total = float(terms.forest.inside[current.node])
    rivals = [
        Rival(analysis, terms.of_analysis(analysis), _share(terms.log_of(ALPHA, analysis), log_total))
        for analysis in analyses
    ]
    return focus._replace(rivals=rivals)


def _uses(terms: Terms, node: Node) -> Focus:
    uses, scores = whole_uses(terms, node)
    log_total = float(terms.forest.outside[node])
    rivals = []
    for place in _weightiest(scores):
        analysis, hole = uses[place]
        sisters = analysis.parts[:hole] + analysis.parts[hole + 1 :]
        term = terms.ref(BETA, analysis.node) * terms.probability(analysis.rule) * _product(terms, ALPHA, sisters)
        rivals.append(Rival(analysis, term, _share(terms.log_outside(analysis, hole), log_total), hole=hole))
    return _focus(Contest.USES, node, ALPHA, rivals, len(scores))


def _places(terms: Terms, rule: Rule) -> Focus:
    forest = terms.forest
    analyses: Sequence[Analysis] = terms.analyses_with(rule)
    scores: Floats | None = np.array([terms.log_posterior(analysis) for analysis in analyses])
    if forest.listed is None:
        spans = spans_of_rule(terms, rule)
        analyses = spans.items
        scores = spans.scores
    assert scores is not None
    rivals = []
    for place in _weightiest(scores):
        analysis = analyses[place]
        analysis = analysis._replace(parts=heaviest_parts(terms, analysis.parts, ALPHA))
        share = _share(terms.log_posterior(analysis), forest.log_counts[rule])
        rivals.append(Rival(analysis, terms.of_analysis(analysis), share))
    return _focus(Contest.PLACES, rule, ALPHA, rivals, len(scores))


def readings(listed: Mapping[Node, Sequence[Analysis]], rivals: Sequence[Analysis]) -> dict[Analysis, int]:
    """Return the rivals and all the analyses that lie under only one of them, each with the place of that one."""
    mothers = {rival.node for rival in rivals}
    owners: dict[Node, list[int]] = {}
    for place, rival in enumerate(rivals):
        reached = set(mothers)
        pending = list(rival.parts)
        while pending:
            node = pending.pop()
            if node in listed and node not in reached:
                reached.add(node)
                owners.setdefault(node, []).append(place)
                pending += [part for analysis in listed[node] for part in analysis.parts]
    below = {analysis: places[0] for node, places in owners.items() if len(places) == 1 for analysis in listed[node]}
    return below | {rival: place for place, rival in enumerate(rivals)}
