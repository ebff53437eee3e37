"""The user's own tree beside the best parse."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from algorithms.engines.forest.rules import Constituent, Rule, Tree, penn_word
from algorithms.language import mark, tr
from algorithms.learning.rivals import Pair, RivalsRun
from algorithms.pcfg import viterbi
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.models.grammar import RULE, Grammar
from algorithms.pcfg.reading import read_input, read_model
from algorithms.pcfg.scenes import Drawn, Mark, TreeScene
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import per_sentence
from algorithms.problems.readers.grammars.treebanks import read_treebank
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Run, Scene, Solution

_Match = tuple[int | None, int | None]


def _factor(grammar: Grammar, rule: Rule) -> Ref:
    """0 for a rule that the grammar does not have."""
    if rule in grammar.rules.numbers or (rule.word is not None and rule in grammar.entries(rule.word)):
        return grammar.ref(rule)
    return Ref.exactly(RULE(grammar.rules.text(rule)), 0)


def _matched(mine: list[Constituent], best: list[Constituent]) -> list[_Match]:
    """By their places: the same constituents first, then those of one label and span, then of one label."""
    found, free = dict[int, int](), dict(enumerate(best))
    keys: list[Callable[[Constituent], object]] = [
        lambda each: each[:3],
        lambda each: (each.rule.left, each.start, each.end),
        lambda each: each.rule.left,
    ]
    for key in keys:
        for place, own in enumerate(mine):
            other = next((n for n, each in free.items() if key(each) == key(own)), None)
            if place not in found and other is not None:
                found[place] = other
                del free[other]
    return [*((place, found.get(place)) for place in range(len(mine))), *((None, place) for place in free)]


def _run(forest: Forest, typed: Tree | None) -> Run:
    """Without a tree of the user's, the second best parse stands in."""
    if (first := forest.ranking.parse(0)) is None:
        return viterbi.ViterbiRun(forest)
    grammar, best = forest.grammar, first.tree
    trees = typed if typed and _fits(typed, best.words) else (forest.ranking.parse(1) or first).tree, best
    sides = [tree.constituents() for tree in trees]
    matches, pairs = _matched(*sides), []
    for match in matches:
        mine, other = (None if place is None else side[place] for side, place in zip(sides, match, strict=True))
        own = mine or other
        assert own is not None
        refs = (_factor(grammar, each.rule) if each else None for each in (mine, other))
        pairs.append(Pair(f"{own.rule.left}({own.start},{own.end})", *refs))

    def picture(row: Callable[[int], int | None]) -> Scene:
        def drawn(side: int, current: int | None) -> Drawn:
            shared = {each[:3] for each in sides[1 - side]}
            marks = {place: Mark.LIT for place, each in enumerate(sides[side]) if each[:3] not in shared}
            if current is not None and (place := matches[current][side]) is not None:
                marks[place] = Mark.CURRENT
            return Drawn(trees[side], Caption(mark("The best") if side else mark("Yours")), marks)

        return TreeScene(lambda index: TreeScene.Content([drawn(side, row(index)) for side in (0, 1)]))

    names = str(trees[0]), str(best)
    return RivalsRun(names, pairs, picture, [grammar.table], grammar.explain, ties=forest.ranking.ties)


def _fits(tree: Tree, words: tuple[str, ...]) -> bool:
    return [*map(penn_word, tree.words)] == [*map(penn_word, words)]


def why_not(problem: Problem, notices: list[Notice]) -> Solution:
    (grammar, editor), sentences, typed = read_model(problem, notices), read_input(problem, notices), None
    if problem.has("mine"):
        typed = read_treebank(problem.block("mine", notices), function_tags=True, traces=True).trees[0]
        if typed.rules[0].left != grammar.start:
            typed = Tree((Rule(grammar.start, (typed.rules[0].left,)), *typed.rules))
        if not any(_fits(typed, tuple(words)) for words in sentences.words):
            message = tr("“mine” must have the words of the sentence. The second best parse is shown.")
            notices.append(problem.notice("mine", message))
    forest = lru_cache(maxsize=1)(lambda item: Forest(grammar, sentences.words[item]))
    run = lru_cache(maxsize=1)(lambda item: _run(forest(item), typed))

    def result(item: int) -> dict[str, object]:
        return own.result() if isinstance(own := run(item), RivalsRun) else viterbi.result(forest(item))

    first = run(0)
    shown = first.result()["mine"] if isinstance(first, RivalsRun) else ""
    return replace(per_sentence(problem, sentences, run, result), editor=editor, options={"mine": shown})
