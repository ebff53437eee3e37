"""Where a node or a rule is used in a forest: what the sums of β and of the expected counts range over."""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Rule
from algorithms.language import tr
from algorithms.pcfg.forest.analyses import heaviest_parts, taken_apart
from algorithms.pcfg.forest.forest import LEXICAL, Forest
from algorithms.pcfg.forest.symbols import ALPHA, any_parent, any_part
from algorithms.pcfg.forest.terms import Terms
from algorithms.steps.formulas import Values, Variable
from algorithms.steps.lazy import Lazy


class Use(NamedTuple):
    """A use of a node as a formula needs it."""

    parent: Node | None
    """The root is also used by itself, with no parent."""
    rule: Rule | Variable | None
    """There is none if the parent is a sequence of symbols."""
    sisters: Sequence[Node] | Variable
    """The words are left out."""
    text: str = ""


class _Slot(NamedTuple):
    """A place for a node in a larger one, between the nodes `before` and `after` it."""

    parent: Node
    rule: Rule | None
    before: tuple[Node, ...] = ()
    after: tuple[Node, ...] = ()


def uses_of(terms: Terms, node: Node) -> Values[Use]:
    """The uses of a node, with the size of their terms in β."""
    forest = terms.forest
    slots, scores = _slots_in_chart(forest, node) if forest.listed is None else _listed_slots(terms, node)
    if node == forest.root:
        scores = np.append(scores, 0.0)

    def use(place: int) -> Use:
        if place == len(slots):
            return Use(None, None, (), tr("as the root"))
        parent, rule, before, after = _climbed(forest, slots[place])
        before = taken_apart(terms, before, ALPHA)
        text = " ".join([terms.name(parent), "→", *map(terms.name, before), "□", *map(terms.name, after)])
        return Use(parent, rule, terms.without_words(before + after), text)

    parent: Any = Variable(any_parent(forest.grammar.rules.categories))
    general = Use(parent, Variable(f"{parent} → … {terms.label(node.item)} …"), Variable(tr("sister")))
    return Values(Lazy(len(scores), use), general=general, label=_label, heading=attrgetter("text"), scores=scores)


def whole_uses(terms: Terms, node: Node) -> tuple[Sequence[tuple[Analysis, int]], Floats]:
    """For each term of a node's β, the weightiest analysis with the node's position in it, and the term's size."""
    forest = terms.forest
    slots, scores = _slots_in_chart(forest, node) if forest.listed is None else _listed_slots(terms, node)

    def use(place: int) -> tuple[Analysis, int]:
        slot = slots[place]
        while slot.rule is None:
            above, weights = _slots_in_chart(forest, slot.parent)
            slot = _within(above[int(weights.argmax())], slot)
        before = heaviest_parts(terms, slot.before, ALPHA)
        return Analysis(slot.parent, slot.rule, (*before, node, *slot.after)), len(before)

    return Lazy(len(slots), use), scores


def _label(use: Use) -> str:
    return "1" if use.parent is None else use.text


def _listed_slots(terms: Terms, node: Node) -> tuple[Sequence[_Slot], Floats]:
    places = terms.places[node]
    slots = [_Slot(parent, rule, parts[:at], parts[at + 1 :]) for (parent, rule, parts), at in places]
    return slots, np.array([terms.log_outside(analysis, at) for analysis, at in places])


def _slots_in_chart(forest: Forest, node: Node) -> tuple[Sequence[_Slot], Floats]:
    """A node can be the last symbol of a sequence, the head of a sequence, or the whole right side of a rule."""
    network = forest.network
    item, start, end = node
    first = network.first_sequence

    ending = np.flatnonzero(network.lasts == item)[:, None]
    starts = np.arange(start + 1)
    as_last = forest.inside.at(network.heads[ending], starts, start) + forest.outside.at(ending + first, starts, end)

    opening = np.flatnonzero(network.heads == item)[:, None]
    ends = np.arange(end, forest.n + 1)
    as_head = forest.inside.at(network.lasts[opening], end, ends) + forest.outside.at(opening + first, start, ends)

    rules = network.phrasal[network.right_sides[network.phrasal] == item]
    as_whole = forest.grammar.logs[rules] + forest.outside.over(network.left_sides[rules], start, end)

    scores = np.concatenate([as_last.ravel(), as_head.ravel(), as_whole])
    possible = np.flatnonzero(scores > -np.inf)

    def slot(number: int) -> _Slot:
        place = int(possible[number])
        if place < as_last.size:
            row, parent_start = divmod(place, len(starts))
            parent = Node(first + int(ending[row, 0]), parent_start, end)
            return _Slot(parent, None, before=forest.below(parent, start)[:1])
        place -= as_last.size
        if place < as_head.size:
            row, further_words = divmod(place, len(ends))
            parent = Node(first + int(opening[row, 0]), start, end + further_words)
            return _Slot(parent, None, after=forest.below(parent, end)[1:])
        rule = int(rules[place - as_head.size])
        return _Slot(Node(int(network.left_sides[rule]), start, end), forest.grammar.rules.rules[rule])

    return Lazy(len(possible), slot), scores[possible]


def _climbed(forest: Forest, slot: _Slot) -> _Slot:
    """The same slot in the category above a sequence, as far as there is only one way up."""
    while slot.rule is None:
        above, _ = _slots_in_chart(forest, slot.parent)
        if len(above) != 1:
            break
        slot = _within(above[0], slot)
    return slot


def _within(outer: _Slot, inner: _Slot) -> _Slot:
    """The place of a node in its parent's parent, where the parent is a sequence."""
    return _Slot(outer.parent, outer.rule, outer.before + inner.before, inner.after + outer.after)


def listed_uses_of_rule(terms: Terms, rule: Rule) -> Values[Analysis]:
    """The analyses that have a rule, in a forest that is listed."""

    def text(analysis: Analysis) -> str:
        return f"{terms.name(analysis.node)} → {terms.names(analysis.parts)}"

    return Values(terms.analyses_with(rule), general=_anywhere(terms.forest, rule), label=text, heading=text)


def spans_of_rule(terms: Terms, rule: Rule) -> Values[Analysis]:
    """The spans over which a rule is used, in a large forest. All its splits of one span count as one analysis."""
    forest = terms.forest
    item = forest.grammar.rules.categories[rule.left]
    number = LEXICAL if rule.word is not None else forest.grammar.rules.numbers[rule]
    log_gamma = np.full((forest.n + 1, forest.n + 1), -np.inf)
    if number == LEXICAL:
        for start, word in enumerate(forest.words):
            if word == rule.word:
                _, log_rule = forest.entries[start][item]
                log_gamma[1, start] = forest.outside[Node(item, start, start + 1)] + log_rule - forest.log_total
    else:
        for width in range(forest.n + 1):
            log_gamma[width, : forest.n + 1 - width] = forest.uses_by_width(np.array([number]), width)[0]
    widths, starts = np.nonzero(log_gamma > -np.inf)

    def analysis_at(place: int) -> Analysis:
        node = Node(item, int(starts[place]), int(starts[place] + widths[place]))
        return Analysis(node, rule, taken_apart(terms, forest.below(node, number), ALPHA))

    def text(analysis: Analysis) -> str:
        return terms.name(analysis.node)

    spans = Lazy(len(widths), analysis_at)
    return Values(spans, general=_anywhere(forest, rule), label=text, heading=text, scores=log_gamma[widths, starts])


def _anywhere(forest: Forest, rule: Rule) -> Analysis:
    """A rule over the span from i to k, for a general term."""
    span: Any = (Variable("i"), Variable("k"))
    right_side: Any = Variable(any_part(forest.grammar.rules.categories) + "…")
    return Analysis(Node(forest.grammar.rules.categories[rule.left], *span), rule, (Node(right_side, *span),))
