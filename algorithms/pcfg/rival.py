"""The user's own tree beside the best parse."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import isclose
from typing import NamedTuple

from algorithms.engines.forest.rules import Constituent, Rule, Tree, penn_word
from algorithms.language import mark
from algorithms.learning.rivals import Pair, RivalsRun
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.models.grammar import RULE, Grammar
from algorithms.pcfg.scenes.annotated import annotated_labels
from algorithms.pcfg.scenes.trees import Drawn, Mark, TreeScene, as_rivals, weights_of_pair, with_score
from algorithms.pcfg.viterbi_run import ViterbiRun
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Run, Scene

_MY_COLOUR = 2
"""The user's answer has this rival's colour in the list of factors too."""
_CLOSING_STEPS = 3
"""The run ends with the probabilities of both trees, and their ratio."""


class _Match(NamedTuple):
    """The places of two constituents that are compared. One of them may have no counterpart."""

    mine: int | None
    best: int | None


def rival_run(forest: Forest, typed: Tree | None) -> Run:
    """It compares the trees rule by rule. If the user has no tree for these words, the second best parse stands in."""
    first = forest.ranking.parse(0)
    if first is None:
        return ViterbiRun(forest)
    grammar = forest.grammar
    best = first.tree
    mine = typed if typed and has_words(typed, best.words) else (forest.ranking.parse(1) or first).tree
    my_parts = mine.constituents()
    best_parts = best.constituents()
    matches = _matched(my_parts, best_parts)
    pairs = []
    for match in matches:
        my_part = None if match.mine is None else my_parts[match.mine]
        best_part = None if match.best is None else best_parts[match.best]
        part = my_part or best_part
        assert part is not None
        place = f"{part.rule.left}({part.start},{part.end})"
        pairs.append(Pair(place, _factor(grammar, my_part), _factor(grammar, best_part)))

    def picture(pair_at: Callable[[int], int | None]) -> Scene:
        def content(index: int) -> TreeScene.Content:
            pair = pair_at(index)
            current = _Match(None, None) if pair is None else matches[pair]
            my_score, best_score, _ = (run[step].ref for step in range(len(run) - _CLOSING_STEPS, len(run)))
            my_weight, best_weight = weights_of_pair(my_score, best_score)
            my_tree = replace(_drawn(grammar, mine, mark("Yours"), current.mine), weight=my_weight, key="mine")
            my_tree = replace(my_tree, rival=_MY_COLOUR, wins=isclose(my_weight.share, best_weight.share))
            best_tree = replace(_drawn(grammar, best, mark("The best"), current.best), weight=best_weight, wins=True)
            first_score = len(run) - _CLOSING_STEPS
            if index >= first_score:
                my_tree = with_score(my_tree, my_score)
            if index > first_score:
                best_tree = with_score(best_tree, best_score)
            return TreeScene.Content(as_rivals([my_tree, best_tree]))

        return TreeScene(content)

    run = RivalsRun((str(mine), str(best)), pairs, picture, [grammar.table], grammar.explain, ties=forest.ranking.ties)
    return run


def _drawn(grammar: Grammar, tree: Tree, title: str, current: int | None) -> Drawn:
    marks = {} if current is None else {current: Mark.CURRENT}
    return Drawn(tree, Caption(title), marks, labels=annotated_labels(tree, grammar.rules.origins))


def has_words(tree: Tree, words: Sequence[str]) -> bool:
    """Whether a tree is one of this sentence, however its brackets are spelt."""
    return list(map(penn_word, tree.words)) == list(map(penn_word, words))


def _factor(grammar: Grammar, constituent: Constituent | None) -> Ref | None:
    """The probability of a constituent's rule, which is 0 if the grammar does not have it."""
    if constituent is None:
        return None
    rule = constituent.rule
    if rule in grammar.rules.numbers or (rule.word is not None and rule in grammar.entries(rule.word)):
        return grammar.ref(rule)
    return Ref.exactly(RULE(grammar.rules.text(rule)), 0)


def _rule_and_span(constituent: Constituent) -> tuple[Rule, int, int]:
    return constituent.rule, constituent.start, constituent.end


def _label_and_span(constituent: Constituent) -> tuple[str, int, int]:
    return constituent.rule.left, constituent.start, constituent.end


def _label(constituent: Constituent) -> str:
    return constituent.rule.left


def _matched(mine: Sequence[Constituent], best: Sequence[Constituent]) -> list[_Match]:
    """Pair off the same constituents first, then those with the same label and span, then those with the same label."""
    partners: dict[int, int] = {}
    free = dict(enumerate(best))
    for key in (_rule_and_span, _label_and_span, _label):
        for place, constituent in enumerate(mine):
            if place in partners:
                continue
            partner = next((other for other in free if key(free[other]) == key(constituent)), None)
            if partner is not None:
                partners[place] = partner
                del free[partner]
    return [_Match(place, partners.get(place)) for place in range(len(mine))] + [_Match(None, place) for place in free]
