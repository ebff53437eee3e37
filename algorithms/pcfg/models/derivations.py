"""Choosing the rules of a leftmost derivation: by chance, or as the user has listed them."""

import math
import random
import re
from collections.abc import Callable

from algorithms.engines.forest.rules import ARROW, Rule, Tree
from algorithms.language import tr
from algorithms.pcfg.models.grammar import Grammar
from algorithms.problems.messages import Block, Notice, excerpt

MAX_SAMPLED = 300
"""Sampling stops after so many rules."""
_QUOTED = re.compile(r"""^(['"])(.+)\1$""")


def derived(start: str, choose: Callable[[str, int], Rule | None]) -> Tree:
    """Expand the leftmost category, until none is left or `choose` has no rule for it.

    `choose` is given the category, and the number of rules that have been applied so far.
    """
    pending = [start]
    rules: list[Rule] = []
    while pending:
        rule = choose(pending.pop(), len(rules))
        if rule is None:
            break
        rules.append(rule)
        pending += [part for part in reversed(rule.right) if isinstance(part, str)]
    return Tree(tuple(rules), start)


def sampled(grammar: Grammar, seed: int) -> Tree:
    """A tree in which each rule is drawn by its probability."""
    chance = random.Random(seed)

    def draw(category: str, done: int) -> Rule | None:
        logs = grammar.logs[grammar.rules.of_category[category]]
        if done == MAX_SAMPLED or logs.max(initial=-math.inf) == -math.inf:
            return None
        weights = [math.exp(log) for log in logs - logs.max()]
        return chance.choices(grammar.rules.with_left_side(category), weights)[0]

    return derived(grammar.start, draw)


def chosen(grammar: Grammar, block: Block, notices: list[Notice]) -> Tree:
    """The tree of the rules in a block, one on each line.

    A rule that does not fit ends the derivation there, with a notice, so that editing the grammar never fails.
    """
    lines = [(offset, line) for offset, line in enumerate(block.text.split("\n")) if line.strip()]

    def look_up(category: str, done: int) -> Rule | None:
        if done == len(lines):
            return None
        offset, line = lines[done]
        rule = _rule_written_as(line, grammar, category)
        if rule is None:
            message = tr("“{text}” is no rule of {symbol}, which is next.", text=excerpt(line), symbol=category)
            notices.append(block.notice(offset, message))
        return rule

    tree = derived(grammar.start, look_up)
    if len(tree.rules) < len(lines) and tree.next_category is None:
        offset, _ = lines[len(tree.rules)]
        notices.append(block.notice(offset, tr("The derivation is complete before this rule.")))
    return tree


def _rule_written_as(line: str, grammar: Grammar, category: str) -> Rule | None:
    """The rule with exactly this text, or else the first that differs only in its arrow and its quotes."""
    by_text = {grammar.rules.text(rule): rule for rule in grammar.rules.with_left_side(category)}
    if line.strip() in by_text:
        return by_text[line.strip()]
    return next((rule for text, rule in by_text.items() if _bare_symbols(text) == _bare_symbols(line)), None)


def _bare_symbols(text: str) -> list[str]:
    return [_QUOTED.sub(r"\2", part) for part in re.sub(ARROW, " ", text, count=1).split()]
