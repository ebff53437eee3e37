"""From a problem of the kind `pcfg` to its solutions. EM and evaluation have a `problem.py` in their own folders."""

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from algorithms.display.typesetting import as_text
from algorithms.engines.forest.rules import Rule, Tree
from algorithms.language import tr
from algorithms.learning.rivals import RivalsRun
from algorithms.pcfg.annotation.pipeline import Transformed, transformed
from algorithms.pcfg.derivation import DerivationRun
from algorithms.pcfg.estimate_run import EstimateRun
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.inside_outside_run import InsideOutsideRun
from algorithms.pcfg.inside_outside_run import result as inside_outside_result
from algorithms.pcfg.models.derivations import chosen, sampled
from algorithms.pcfg.models.grammar import Grammar
from algorithms.pcfg.packing import PackingRun
from algorithms.pcfg.packing import result as packing_result
from algorithms.pcfg.reading import (
    chosen_tree,
    read_input,
    read_model,
    read_parser,
    read_trees,
    recipe_of,
    recipe_options,
    treebank_grammar,
)
from algorithms.pcfg.rival import has_words, rival_run
from algorithms.pcfg.transform import TransformRun
from algorithms.pcfg.viterbi_run import result as viterbi_result
from algorithms.pcfg.viterbi_run import why_no_tree
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import per_sentence
from algorithms.problems.readers.grammars.treebanks import read_treebank
from algorithms.steps.quantities import abridged
from algorithms.steps.runs import Run, Solution
from algorithms.steps.ties import one_of_the_best

_WORDS_IN_SUBJECT = 16


def viterbi(problem: Problem, notices: list[Notice]) -> Solution:
    """The best parse of each sentence, under whichever model the problem asks for."""
    parser, editor, options = read_parser(problem, notices)
    sentences = read_input(problem, notices)
    words = sentences.words
    solution = per_sentence(problem, sentences, lambda n: parser.run(words[n]), lambda n: parser.result(words[n]))
    return replace(solution, editor=editor, options=options)


def inside_outside(problem: Problem, notices: list[Notice]) -> Solution:
    """The probability of each sentence, and the expected counts of the rules in it."""
    return _per_forest(problem, notices, InsideOutsideRun, inside_outside_result)


def forest(problem: Problem, notices: list[Notice]) -> Solution:
    """The packed forest of each sentence, and its best parses."""
    k = problem["k"]
    solution = _per_forest(problem, notices, partial(PackingRun, k=k), partial(packing_result, k=k))
    return replace(solution, options={"k": k})


def _per_forest(
    problem: Problem, notices: list[Notice], run: Callable[[Forest], Run], result: Callable[[Forest], dict[str, Any]]
) -> Solution:
    grammar, editor = read_model(problem, notices)
    sentences = read_input(problem, notices)
    forest_of = lru_cache(maxsize=1)(lambda item: Forest(grammar, sentences.words[item]))
    solution = per_sentence(problem, sentences, lambda item: run(forest_of(item)), lambda item: result(forest_of(item)))
    return replace(solution, editor=editor)


def estimate(problem: Problem, notices: list[Notice]) -> Solution:
    """The grammar of the training treebank."""
    run = EstimateRun(treebank_grammar(problem, notices, problem["model"]), read_input(problem, notices).words)
    options = {name: problem[name] for name in ("function_tags", "traces")}
    return Solution([run], run.result, options=options | recipe_options(problem))


def transform(problem: Problem, notices: list[Notice]) -> Solution:
    """What the transformations do to one tree of the treebank, and to its grammar."""
    train = transformed(read_trees(problem, "train", notices), recipe_of(problem, problem["model"]))
    key = "dev" if problem.has("dev") else "test"
    held_out = None
    if problem.has(key):
        held_out = Transformed(read_trees(problem, key, notices), train.recipe, copy.deepcopy(train.labels))
    number = chosen_tree(problem, len(train.treebank.trees))
    if number is None:
        number = train.showcase()
    run = TransformRun(train, held_out, number)
    subject = abridged(train.treebank.trees[number].words, _WORDS_IN_SUBJECT)
    if not train.recipe.transformations:
        subject = tr("No transformation is switched on. Choose one in the Model panel.")
    return Solution([run], run.result, options={"tree": number + 1, **recipe_options(problem)}, subject=subject)


def derive(problem: Problem, notices: list[Notice]) -> Solution:
    """A leftmost derivation: of the best parse, by chance, or by the user's choice."""
    grammar, editor = read_model(problem, notices)
    way = problem["derivation"] or _default_derivation(problem)
    options = {"derivation": way}
    if way == "best":
        return replace(_derive_best(problem, notices, grammar), editor=editor, options=options)
    if way == "sampled":
        options["seed"] = problem["seed"]
        subject = tr("Each rule is drawn by its probability, from seed {seed}", seed=problem["seed"])
        run = DerivationRun(grammar, sampled(grammar, problem["seed"]), is_sampled=True)
    else:
        subject = tr("You choose the rules")
        run = DerivationRun(grammar, chosen(grammar, problem.block("choices", notices), notices))
    return Solution([run], lambda: {"items": [run.result()]}, editor=editor, options=options, subject=subject)


def _default_derivation(problem: Problem) -> str:
    if problem.has("choices"):
        return "chosen"
    return "best" if problem.has("input") else "sampled"


def _derive_best(problem: Problem, notices: list[Notice], grammar: Grammar) -> Solution:
    sentences = read_input(problem, notices)

    def run_of(item: int) -> DerivationRun:
        parses = Forest(grammar, sentences.words[item])
        best = parses.ranking.parse(0)
        if best is None:
            return DerivationRun(grammar, Tree((), grammar.start), reason=why_no_tree(parses))
        run = DerivationRun(grammar, best.tree)
        if tie := one_of_the_best(parses.ranking.ties):
            run.remark = as_text(tie)
        return run

    return per_sentence(problem, sentences, run_of, lambda item: run_of(item).result())


def why_not(problem: Problem, notices: list[Notice]) -> Solution:
    """The user's own tree beside the best parse."""
    grammar, editor = read_model(problem, notices)
    sentences = read_input(problem, notices)
    typed = _typed_tree(problem, notices, grammar.start)
    if typed and not any(has_words(typed, words) for words in sentences.words):
        message = tr("“mine” must have the words of the sentence. The second best parse is shown.")
        notices.append(problem.notice("mine", message))
    forest_of = lru_cache(maxsize=1)(lambda item: Forest(grammar, sentences.words[item]))
    run_of = lru_cache(maxsize=1)(lambda item: rival_run(forest_of(item), typed))

    def result(item: int) -> dict[str, Any]:
        run = run_of(item)
        return run.result() if isinstance(run, RivalsRun) else viterbi_result(forest_of(item))

    first = run_of(0)
    mine = first.result()["mine"] if isinstance(first, RivalsRun) else ""
    return replace(per_sentence(problem, sentences, run_of, result), editor=editor, options={"mine": mine})


def _typed_tree(problem: Problem, notices: list[Notice], start: str) -> Tree | None:
    """The tree in `mine`. If its root is not the start symbol, it gets that above it."""
    if not problem.has("mine"):
        return None
    tree = read_treebank(problem.block("mine", notices), function_tags=True, traces=True).trees[0]
    root = tree.rules[0].left
    return tree if root == start else Tree((Rule(start, (root,)), *tree.rules))
