"""The trees of the lexicalised parser: each has its head words in colour, and its head spines."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache
from math import isclose

from algorithms.engines.forest.rules import Rule, Tree
from algorithms.language import mark, tr
from algorithms.lexicalised.model.headed_tree import HeadedTree
from algorithms.lexicalised.model.heads import HeadFinder, default_table, marked, name_of
from algorithms.lexicalised.model.treebank import Factor
from algorithms.lexicalised.symbols import factor_text
from algorithms.pcfg.annotation.census import shown_rule
from algorithms.pcfg.annotation.changes import Origins
from algorithms.pcfg.scenes.annotated import annotated_labels
from algorithms.pcfg.scenes.trees import (
    Added,
    Drawn,
    LedgerLine,
    Mark,
    Offer,
    Piece,
    Section,
    TreeScene,
    probability_line,
)
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits

_LINES_IN_LEDGER = 12
_UNKNOWN_HEAD = ":?"


def with_heads(tree: HeadedTree, title: Caption | None = None, known: Collection[int] | None = None) -> Drawn:
    """Draw the heads of the `known` constituents, or of all. A tag stands right above its word, and needs none."""
    rules = tree.tree.rules
    places = range(len(rules)) if known is None else known
    phrases = [place for place, rule in enumerate(rules) if rule.word is None]
    room = {place: f":{tree.heads[place]}" for place in phrases}
    labels = {place: [Piece(rules[place].left), Piece(room[place], Added.HEAD)] for place in places if place in room}
    spine = [*labels, *(tree.head_daughter(place) for place in labels)]
    for place in room.keys() - labels.keys():
        labels[place] = [Piece(rules[place].left), Piece(_UNKNOWN_HEAD, Added.HEAD)]
    heads = {place: tree.head_places[place] for place in spine if place is not None}
    return Drawn(tree.tree, title, labels=labels, heads=heads, room={} if known is None else room)


def percolation(tree: HeadedTree, finder: HeadFinder, editable: bool) -> Scene:
    """A tree whose heads appear from the bottom up, one at each step. Only the edge that the head climbs is lit."""
    order = tree.bottom_up()
    rules = tree.tree.rules

    def content(index: int) -> TreeScene.Content:
        place = order[index]
        drawn = with_heads(tree, known=order[: index + 1])
        drawn = replace(drawn, marks={place: Mark.CURRENT}, lit_daughters={place: [tree.head_places[place]]})
        offers = _other_heads(finder, rules[place]) if editable else []
        phrases = dict.fromkeys(rules[done] for done in order[: index + 1] if rules[done].word is None)
        lines = [_head_line(finder, rule, is_current=rule == rules[place]) for rule in phrases]
        latest = lines[-_LINES_IN_LEDGER:]
        ledger = [Section(Caption(mark("Head daughters, marked with *")), latest, len(lines) - len(latest))]
        if not lines:
            waiting = [LedgerLine(shown_rule(rule)) for rule in dict.fromkeys(rules) if rule.word is None]
            first = waiting[:_LINES_IN_LEDGER]
            ledger = [Section(Caption(mark("Which daughter is the head?")), first, len(waiting) - len(first))]
        return TreeScene.Content([drawn], offers=offers, ledger=ledger)

    return TreeScene(content)


def _head_line(finder: HeadFinder, rule: Rule, is_current: bool) -> LedgerLine:
    return LedgerLine(shown(marked(rule, finder.choose(rule).place)), is_current=is_current)


def _other_heads(finder: HeadFinder, rule: Rule) -> list[Offer]:
    """An offer to make each other daughter the head, and one to edit the whole table."""
    offers = [
        Offer(tr("make {name} the head", name=name_of(part)), _marking(finder, rule, place), stay=True)
        for place, part in enumerate(rule.right)
        if place != finder.choose(rule).place
    ]
    if not finder.has_table:
        edits = {"heads": default_table() + finder.block.text}
        offers.append(Offer(tr("copy the head rules into Source"), edits, stay=True))
    return offers


def _marking(finder: HeadFinder, rule: Rule, place: int) -> Edits:
    """The edit that marks a rule's head. It replaces the rule's line if there is one, and else adds a line."""
    text = finder.block.text
    lines = text.rstrip("\n").split("\n") if text.strip() else []
    old_mark = finder.marks.get((rule.left, *map(name_of, rule.right)))
    offset = old_mark.offset if old_mark else len(lines)
    lines[offset : offset + 1] = [marked(rule, place)]
    return {"heads": "\n".join(lines) + "\n"}


def _latest(title: str, lines: Sequence[LedgerLine], index: int) -> Section:
    """List the last lines up to one, which is made the current one."""
    first = max(index + 1 - _LINES_IN_LEDGER, 0)
    return Section(Caption(title), [*lines[first:index], lines[index]._replace(is_current=True)], left_out=first)


def _product_section(title: str, product: Ref) -> Section:
    return Section(Caption(title), [probability_line("Π", product)._replace(is_answer=True)])


def factors_in_tree(
    tree: HeadedTree, factors: Sequence[tuple[int, Factor]], refs: Sequence[Ref], products: Sequence[Ref]
) -> Scene:
    """A rule's factor lights all its edges, and a dependent's factor the edge from its mother."""
    drawn = with_heads(tree)
    lines = [probability_line(factor_text(ref), ref) for ref in refs]

    @lru_cache(maxsize=2)
    def content(index: int) -> TreeScene.Content:
        place, factor = factors[index]
        marks = {place: Mark.CURRENT}
        lit: dict[int, list[int]] = {}
        mother = tree.constituents[place].parent
        if not isinstance(factor.outcome, Rule):
            lit[place] = []
        if not isinstance(factor.outcome, Rule) and mother >= 0:
            marks[mother] = Mark.LIT
            lit[mother] = [tree.daughters[mother].index(place)]
        ledger = [
            _latest(mark("The factors"), lines, index),
            _product_section(mark("Their product"), products[index]),
        ]
        return TreeScene.Content([replace(drawn, marks=marks, lit_daughters=lit)], ledger=ledger)

    return TreeScene(content)


def transformation(
    before: HeadedTree, after: Tree, origins: Origins, places: Sequence[tuple[int, int]], refs: Sequence[Ref]
) -> Scene:
    """A tree with heads beside the tree that it becomes.

    `places` has the constituent of each rule's step in both trees. `refs` are those rules, and then their product.
    """
    old = replace(with_heads(before, Caption(mark("With heads"))), is_spare=True)
    labels = annotated_labels(after, origins)
    new = Drawn(after, Caption(mark("Transformed")), faint_rest=True, labels=labels)
    lines = [probability_line(shown(ref.quantity.arguments[0]), ref) for ref in refs[:-1]]

    def content(index: int) -> TreeScene.Content:
        if index >= len(places):
            factors = [line for line in lines if not isclose(line.share or 0, 1)]
            listed = factors[:_LINES_IN_LEDGER]
            ledger = [
                Section(Caption(mark("The new rules whose probability is not 1")), listed, len(factors) - len(listed)),
                _product_section(mark("The product of all rules"), refs[-1]),
            ]
            return TreeScene.Content([old, new], ledger=ledger)
        old_place, new_place = places[index]
        trees = [
            replace(old, marks={old_place: Mark.CURRENT}, lit_daughters={old_place: []}),
            replace(new, marks={new_place: Mark.CURRENT}, reached=new_place + 1),
        ]
        return TreeScene.Content(trees, ledger=[_latest(mark("The new rules"), lines, index)])

    return TreeScene(content)
