"""What is probably not meant in a typed grammar. It is used as typed all the same."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import networkx as nx
import numpy as np

from algorithms.display.formats import decimal_text
from algorithms.engines.arrays import INFINITE
from algorithms.engines.forest.rules import Rule, Word
from algorithms.engines.semirings import INSIDE
from algorithms.language import tr
from algorithms.pcfg.models.grammar import Grammar
from algorithms.problems.messages import Notice, excerpt, suggestion
from algorithms.problems.readers.grammars.grammars import TypedGrammar
from algorithms.steps.values import from_fraction

_NAMED = 4


def productive(rules: Sequence[Rule]) -> set[str]:
    """The categories that some sentence can be derived from."""
    waiting, users = Counter[int](), defaultdict(list)
    for number, rule in enumerate(rules):
        for part in {part for part in rule.right if isinstance(part, str)}:
            waiting[number] += 1
            users[part].append(number)
    found, ready = set[str](), [number for number in range(len(rules)) if not waiting[number]]
    while ready:
        if (left := rules[ready.pop()].left) not in found:
            found.add(left)
            waiting.subtract(users[left])
            ready += [number for number in users[left] if not waiting[number]]
    return found


def diverging(grammar: Grammar) -> list[str]:
    closure, network = grammar.closure(INSIDE), grammar.network
    endless = closure.empty > INFINITE / 2
    for links in closure.upwards:
        endless[links.targets[(links.weights > INFINITE / 2) & (links.targets == links.sources)]] = True
    return [str(network.symbols[item]) for item in np.flatnonzero((endless & network.on_cycle)[: network.categories])]


def warnings(typed: TypedGrammar, grammar: Grammar) -> Iterator[Notice]:
    rules, block = grammar.rules, typed.block
    first_used: dict[object, int] = {}
    for rule, spelling in typed.spellings.items():
        first_used |= {part: spelling.offset for part in rule.right if part not in first_used}

    def at(symbol: str, message: str) -> Notice:
        own = rules.of_category[symbol]
        return block.notice(typed.spellings[rules.rules[own[0]]].offset if own else first_used[symbol], message)

    def listed(symbols: Sequence[str]) -> str:
        rest = tr(" and {count:,} more", count=len(symbols) - _NAMED) if len(symbols) > _NAMED else ""
        return ", ".join(map(excerpt, symbols[:_NAMED])) + rest

    yield from typed.notices
    unnormalised = list(typed.unnormalised.items())
    for left, total in unnormalised[:_NAMED]:
        message = tr(
            "The rules of {symbol} sum to {total}, not 1. They are used as typed.",
            symbol=left,
            total=decimal_text(from_fraction(total), 10),
        )
        yield at(left, message)
    if rest := [left for left, _ in unnormalised[_NAMED:]]:
        yield at(rest[0], tr("Nor do the rules of {symbols} sum to 1.", symbols=listed(rest)))
    if bare := [symbol for symbol, own in rules.of_category.items() if not own]:
        message = tr("There is no rule for {symbols}. If a word is meant, put it in quotes.", symbols=listed(bare))
        yield at(bare[0], message + suggestion(bare[0], typed.totals))
    by_case = {symbol.casefold(): symbol for symbol in typed.totals if symbol.isupper() and len(symbol) > 1}
    for part, offset in first_used.items() if not typed.quotes_words else ():
        if isinstance(part, Word) and part.text[0].isupper() and (meant := by_case.get(part.text.casefold())):
            message = tr(
                "{word} has no rule, so it is read as a word. Did you mean {meant}?", word=part.text, meant=meant
            )
            yield block.notice(offset, message)
    fertile = productive(rules.rules)
    if barren := [symbol for symbol in typed.totals if symbol not in fertile]:
        message = tr("No sentence can be derived from {symbols}: no rule leads to words alone.", symbols=listed(barren))
        yield at(barren[0], message)
    graph = nx.DiGraph(
        (rule.left, part) for rule in rules.rules for part in (rule.left, *rule.right) if type(part) is str
    )
    reached = nx.descendants(graph, rules.start) | {rules.start}
    if apart := [symbol for symbol in typed.totals if symbol not in reached]:
        message = tr(
            "No rule leads from the start symbol {start} to {symbols}.", start=rules.start, symbols=listed(apart)
        )
        yield at(apart[0], message)
    if endless := diverging(grammar):
        message = tr(
            "The cycle of rules through {symbols} has a probability of 1 or more, so sums over it diverge.",
            symbols=listed(endless),
        )
        yield at(endless[0], message)
