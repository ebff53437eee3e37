"""The algorithms of the kind `pcfg` that take a sentence at a time, and `derive` and `estimate`."""

import copy
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from algorithms.display.typesetting import as_text
from algorithms.engines.forest.rules import Tree
from algorithms.language import tr
from algorithms.pcfg import derivation, packing
from algorithms.pcfg import inside_outside as inside
from algorithms.pcfg import viterbi as best
from algorithms.pcfg.annotation.pipeline import Transformed, transformed
from algorithms.pcfg.estimate import EstimateRun
from algorithms.pcfg.forest import Forest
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
from algorithms.pcfg.transform import TransformRun
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import per_sentence
from algorithms.steps.quantities import abridged
from algorithms.steps.runs import Run, Solution
from algorithms.steps.ties import one_of_the_best


def viterbi(problem: Problem, notices: list[Notice]) -> Solution:
    (parser, editor, options), sentences = read_parser(problem, notices), read_input(problem, notices)
    words = sentences.words
    solution = per_sentence(problem, sentences, lambda n: parser.run(words[n]), lambda n: parser.result(words[n]))
    return replace(solution, editor=editor, options=options)


def inside_outside(problem: Problem, notices: list[Notice]) -> Solution:
    return _parsed(problem, notices, inside.InsideOutsideRun, inside.result)


def forest(problem: Problem, notices: list[Notice]) -> Solution:
    k = problem["k"]
    return _parsed(
        problem, notices, lambda each: packing.PackingRun(each, k), lambda each: packing.result(each, k), "k"
    )


def _parsed(
    problem: Problem,
    notices: list[Notice],
    run: Callable[[Forest], Run],
    result: Callable[[Forest], dict[str, Any]],
    *options: str,
) -> Solution:
    (grammar, editor), sentences = read_model(problem, notices), read_input(problem, notices)
    forest_of = lru_cache(maxsize=1)(lambda item: Forest(grammar, sentences.words[item]))
    solution = per_sentence(problem, sentences, lambda item: run(forest_of(item)), lambda item: result(forest_of(item)))
    return replace(solution, editor=editor, options={name: problem[name] for name in options})


def estimate(problem: Problem, notices: list[Notice]) -> Solution:
    run = EstimateRun(treebank_grammar(problem, notices, problem["model"]), read_input(problem, notices).words)
    options = {name: problem[name] for name in ("function_tags", "traces")}
    return Solution([run], run.result, options=options | recipe_options(problem))


def transform(problem: Problem, notices: list[Notice]) -> Solution:
    train = transformed(read_trees(problem, "train", notices), recipe_of(problem, problem["model"]))
    key, count = "dev" if problem.has("dev") else "test", len(train.treebank.trees)
    held_out = (
        Transformed(read_trees(problem, key, notices), train.recipe, copy.deepcopy(train.labels))
        if problem.has(key)
        else None
    )
    number = train.showcase() if (chosen := chosen_tree(problem, count)) is None else chosen
    run, subject = TransformRun(train, held_out, number), abridged(train.treebank.trees[number].words, 16)
    if not train.recipe.transformations:
        subject = tr("No transformation is switched on. Choose one in the Model panel.")
    return Solution([run], run.result, options={"tree": number + 1, **recipe_options(problem)}, subject=subject)


def derive(problem: Problem, notices: list[Notice]) -> Solution:
    grammar, editor = read_model(problem, notices)
    way = problem["derivation"] or (
        "chosen" if problem.has("choices") else "best" if problem.has("input") else "sampled"
    )
    options = {"derivation": way} | ({"seed": problem["seed"]} if way == "sampled" else {})
    if way == "best":
        sentences = read_input(problem, notices)

        def of_best(item: int) -> derivation.DerivationRun:
            parse = (own := Forest(grammar, sentences.words[item])).ranking.parse(0)
            reason = None if parse else best.why_no_tree(own)
            run = derivation.DerivationRun(grammar, parse.tree if parse else Tree((), grammar.start), reason=reason)
            if tie := one_of_the_best(own.ranking.ties):
                run.remark = as_text(tie)
            return run

        solution = per_sentence(problem, sentences, of_best, lambda item: of_best(item).result())
        return replace(solution, editor=editor, options=options)
    if way == "sampled":
        subject = tr("Each rule is drawn by its probability, from seed {seed}", seed=problem["seed"])
        run = derivation.DerivationRun(grammar, derivation.sampled(grammar, problem["seed"]), is_sampled=True)
    else:
        subject = tr("You choose the rules")
        run = derivation.DerivationRun(grammar, derivation.chosen(grammar, problem.block("choices", notices), notices))
    return Solution([run], lambda: {"items": [run.result()]}, editor=editor, options=options, subject=subject)
