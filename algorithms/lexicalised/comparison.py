"""The picture of a rescoring: the plain grammar's tree beside the best one, and the head word that decides."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from typing import NamedTuple

from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.lexicalised.interpolation_run import ExplainedModel
from algorithms.lexicalised.model.headed_tree import HeadedTree
from algorithms.lexicalised.model.treebank import Factor
from algorithms.lexicalised.rescored_chart import RescoredChart, State
from algorithms.lexicalised.symbols import factor_text
from algorithms.lexicalised.tree_scenes import with_heads
from algorithms.pcfg.scenes.trees import (
    Drawn,
    Mark,
    Section,
    TreeScene,
    as_rivals,
    probability_line,
    weights_of_pair,
    with_score,
)
from algorithms.scenes.bars import Bar, scores_scene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Scene

_MOST_BARS = 11
_REMEMBERED_STEPS = 32
_PLAIN_COLOUR = 1
_BEST_COLOUR = 3
"""Neither of these rivals' colours is near the green of the heads."""
_QUESTION = mark("Beside each node: its posterior under the plain grammar. Will the heads choose the same?")
_PRODUCTS = mark("Both are scored with heads. Π multiplies the factors that only one has, and a bar is its share.")


class Compared(NamedTuple):
    """One of two parses, with the factors that only it has."""

    tree: HeadedTree
    only_here: Sequence[Ref]


class Decision(NamedTuple):
    """A constituent of the best tree, with the rule that won there and one that lost."""

    state: State
    winner: Rule
    loser: Rule


def decision_in(chart: RescoredChart, plain: HeadedTree) -> Decision | None:
    """Return the highest constituent whose rule has beaten that of the plain tree, or else any other rule."""
    plain_parts = {(rule, start, end) for rule, start, end, _ in plain.constituents}
    decisions = []
    for state, best in chart.best_ways():
        for way in sorted(chart.ways(state), key=lambda way: -way.log):
            rule = way.analysis.rule
            if rule == best.analysis.rule or rule.word is not None or best.analysis.rule.word is not None:
                continue
            decisions.append(Decision(state, best.analysis.rule, rule))
            if (rule, state.node.start, state.node.end) in plain_parts:
                return decisions[-1]
    return decisions[0] if decisions else None


def _contrary_head(explained: ExplainedModel, decision: Decision) -> str | None:
    """Return the head word that leans most to the losing rule in the training trees, if any does."""
    leaning = Counter[str]()
    for tree in explained.model.treebank.trees:
        for rule, head in zip(tree.tree.rules, tree.heads, strict=True):
            if rule == decision.loser:
                leaning[head] += 1
            elif rule == decision.winner:
                leaning[head] -= 1
    del leaning[decision.state.head]
    return next((head for head, count in leaning.most_common(1) if count > 0), None)


def decision_ledger(explained: ExplainedModel, decision: Decision | None, is_plain_same: bool) -> list[Section]:
    """The two rules given the sentence's own head, and given a head that would decide otherwise."""
    if decision is None:
        return []
    state = decision.state
    grammar = explained.model.treebank.grammar
    colours = {decision.winner: _BEST_COLOUR, decision.loser: _PLAIN_COLOUR}

    def section(title: Caption, head: str) -> Section:
        lines = []
        for rule, colour in colours.items():
            ref = explained.p(Factor(rule, (state.label, head, state.parent)))
            line = probability_line(shown(grammar.rules.text(rule)), ref)
            lines.append(line if is_plain_same else line._replace(rival=colour))
        return Section(title, lines)

    sections = [section(Caption(mark("Given the head {word}"), word=state.head), state.head)]
    if contrary := _contrary_head(explained, decision):
        sections.append(section(Caption(mark("If the head were {word}"), word=contrary), contrary))
    return sections


def _plain_ledger(explained: ExplainedModel, plain: HeadedTree, best: HeadedTree) -> list[Section]:
    """The rules in which the two trees differ, as the plain grammar sees them."""
    grammar = explained.model.treebank.grammar

    def section(title: str, tree: HeadedTree, other: HeadedTree, colour: int) -> Section:
        rules = list((Counter(tree.tree.rules) - Counter(other.tree.rules)).elements())
        lines = [probability_line(shown(grammar.rules.text(rule)), grammar.ref(rule)) for rule in rules[:_MOST_BARS]]
        return Section(Caption(title), [line._replace(rival=colour) for line in lines], len(rules) - len(lines))

    sections = [
        section(mark("Rules that only the choice has"), plain, best, _PLAIN_COLOUR),
        section(mark("Rules that only the rival has"), best, plain, _BEST_COLOUR),
    ]
    return [section for section in sections if section.lines]


class Rescored(NamedTuple):
    """What the picture is told about the steps of the run."""

    place_at_step: Mapping[int, int]
    """The constituent of each step of δ."""
    product_steps: range
    """The steps that multiply the factors in which the trees differ."""
    products: Sequence[Ref]
    """Those products, for the plain tree and for the best one. There are none if it is the same tree."""
    plain_posteriors: Callable[[int], Ref]
    best_posteriors: Callable[[int], Ref]
    """For a constituent of each tree, the posterior of its analysis under the plain grammar."""


def comparison(
    explained: ExplainedModel, chart: RescoredChart, plain: Compared, best: Compared, steps: Rescored
) -> list[Scene]:
    """The two parses side by side, and bars of the factors in which they differ. The same tree is drawn once."""
    best_title = Caption(mark("The choice with heads"))
    plain_tree = Drawn(plain.tree.tree, Caption(mark("The plain grammar's choice")), rival=_PLAIN_COLOUR)

    @cache
    def decisive() -> list[Section]:
        return decision_ledger(explained, decision_in(chart, plain.tree), is_plain_same=not steps.products)

    @cache
    def at_pruning() -> TreeScene.Content:
        """The parses have no heads yet, and each analysis has the posterior that has kept it."""
        drawn = [replace(plain_tree, numbers=steps.plain_posteriors)]
        if steps.products:
            rival = Drawn(best.tree.tree, Caption(mark("A rival")), numbers=steps.best_posteriors, rival=_BEST_COLOUR)
            drawn = as_rivals([*drawn, rival])
        footer = Caption(_QUESTION)
        return TreeScene.Content(drawn, footer, ledger=_plain_ledger(explained, plain.tree, best.tree))

    @lru_cache(maxsize=_REMEMBERED_STEPS)
    def trees(index: int) -> TreeScene.Content:
        if index == 0:
            return at_pruning()
        best_tree = replace(with_heads(best.tree, best_title), rival=_BEST_COLOUR)
        if index in steps.place_at_step:
            best_tree = replace(best_tree, marks={steps.place_at_step[index]: Mark.CURRENT})
        if not steps.products:
            footer = Caption(mark("The plain grammar chooses the same tree."))
            return TreeScene.Content([best_tree], footer, ledger=decisive())
        rivals = as_rivals([plain_tree, best_tree])
        if index < steps.product_steps.start:
            return TreeScene.Content(rivals, ledger=decisive())
        footer = Caption(_PRODUCTS)
        ledger = _differences(plain, best) if index in steps.product_steps else decisive()
        return TreeScene.Content(_weighed(rivals, steps, index), footer, ledger=ledger)

    def bars() -> list[tuple[str, list[Bar]]]:
        parses = {tr("Only in the plain parse"): plain, tr("Only in the lexicalised parse"): best}
        return [(title, _bars(parse)) for title, parse in parses.items() if parse.only_here]

    scenes: list[Scene] = [TreeScene(trees)]
    if plain.only_here or best.only_here:
        scenes.append(scores_scene(bars, "difference", mark("Difference")))
    return scenes


def _weighed(rivals: Sequence[Drawn], steps: Rescored, index: int) -> list[Drawn]:
    """Give the two trees their bars, and their products from the steps of those on."""
    trees = []
    for drawn, weight, step in zip(rivals, weights_of_pair(*steps.products), steps.product_steps, strict=True):
        weighed = replace(drawn, weight=weight, wins=drawn is rivals[-1])
        trees.append(with_score(weighed, weight.ref) if step <= index else weighed)
    return trees


def _smallest(parse: Compared) -> list[Ref]:
    return sorted(parse.only_here, key=lambda factor: factor.number)[:_MOST_BARS]


def _bars(parse: Compared) -> list[Bar]:
    return [Bar(factor_text(factor), factor, float(factor.number)) for factor in _smallest(parse)]


def _differences(plain: Compared, best: Compared) -> list[Section]:
    def section(title: str, parse: Compared, colour: int) -> Section:
        lines = [probability_line(factor_text(factor), factor)._replace(rival=colour) for factor in _smallest(parse)]
        return Section(Caption(title), lines, len(parse.only_here) - len(lines))

    return [
        section(mark("Only in the plain parse"), plain, _PLAIN_COLOUR),
        section(mark("Only in the lexicalised parse"), best, _BEST_COLOUR),
    ]
