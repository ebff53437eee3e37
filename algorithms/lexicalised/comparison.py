"""The picture of a rescoring: the plain grammar's tree beside the best one, and the head word that decides."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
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
)
from algorithms.scenes.bars import Bar, scores_scene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Scene

_MOST_BARS = 11
_PLAIN_COLOUR = 1
_BEST_COLOUR = 3
"""Neither of these rivals' colours is near the green of the heads."""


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


class Rescored(NamedTuple):
    """What the picture is told about the steps of the run."""

    place_at_step: Mapping[int, int]
    """The constituent of each step of δ."""
    product_steps: range
    """The steps that multiply the factors in which the trees differ."""
    products: Sequence[Ref]
    """Those products, for the plain tree and for the best one. There are none if it is the same tree."""


def comparison(
    explained: ExplainedModel, chart: RescoredChart, plain: Compared, best: Compared, steps: Rescored
) -> list[Scene]:
    """The two parses side by side, and bars of the factors in which they differ. The same tree is drawn once."""
    best_tree = replace(with_heads(best.tree, Caption(mark("With heads"))), rival=_BEST_COLOUR)
    rivals = [best_tree]
    if steps.products:
        weights = weights_of_pair(*steps.products)
        plain_tree = Drawn(plain.tree.tree, Caption(mark("Plain grammar")), rival=_PLAIN_COLOUR, weight=weights[0])
        rivals = as_rivals([plain_tree, replace(best_tree, weight=weights[1], wins=True)])

    @cache
    def decisive() -> list[Section]:
        return decision_ledger(explained, decision_in(chart, plain.tree), is_plain_same=not steps.products)

    def trees(index: int) -> TreeScene.Content:
        marks = {steps.place_at_step[index]: Mark.CURRENT} if index in steps.place_at_step else {}
        drawn = [*rivals[:-1], replace(rivals[-1], marks=marks)]
        if not steps.products:
            return TreeScene.Content(
                drawn, Caption(mark("The plain grammar chooses the same tree.")), ledger=decisive()
            )
        footer = Caption(mark("Over each tree: the product of the factors that only it has, with its share as a bar."))
        ledger = _differences(plain, best) if index in steps.product_steps else decisive()
        return TreeScene.Content(drawn, footer, ledger=ledger)

    def bars() -> list[tuple[str, list[Bar]]]:
        parses = {tr("Only in the plain parse"): plain, tr("Only in the lexicalised parse"): best}
        return [(title, _bars(parse)) for title, parse in parses.items() if parse.only_here]

    scenes: list[Scene] = [TreeScene(trees)]
    if plain.only_here or best.only_here:
        scenes.append(scores_scene(bars, "difference", mark("Difference")))
    return scenes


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
