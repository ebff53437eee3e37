"""`em` and `evaluate` for grammars, from a problem to its solution."""

import math

import numpy as np

from algorithms.display.typesetting import as_text
from algorithms.engines.arrays import Floats
from algorithms.engines.em import Method, Start
from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, tr, trn
from algorithms.learning.trainings import left_out, source_key, train_all
from algorithms.pcfg import failure
from algorithms.pcfg.em.learner import GrammarLearner
from algorithms.pcfg.em.training import POSTERIOR, GrammarTraining, methods, normalised, random_like
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.forest_run import DIVERGES
from algorithms.pcfg.models.grammar import Grammar, RuleSet
from algorithms.pcfg.reading import read_input, read_model, read_trees, short_enough, short_trees, words_of
from algorithms.pcfg.terms import Terms
from algorithms.problems.messages import Notice, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import Sentences
from algorithms.progress import leading, report
from algorithms.steps.captions import Caption
from algorithms.steps.runs import Solution

_MOST_PARSES = math.log(1e200)
"""Past this, the parses of a sentence cannot be weighted by their number."""


def _start(grammar: Grammar, words: set[str]) -> tuple[RuleSet, Start[Floats]]:
    """A treebank's grammar gets rules for the text's unknown words, and is made to sum to 1 again."""
    rules, known = grammar.rules, np.exp(grammar.logs)
    guessed = {rule: log for word in sorted(words - set(rules.of_word)) for rule, log in grammar.entries(word).items()}
    if not guessed:
        return rules, Start(known, tr("given"), Caption(mark("The start is the given grammar.")), grammar.exact)
    rules, weights = (
        RuleSet([*rules.rules, *guessed], rules.start, rules.origins),
        np.append(known, np.exp([*guessed.values()])),
    )
    description = Caption(mark("The start is the treebank's grammar, with rules for the unknown words."))
    return rules, Start(normalised(rules, weights, weights), tr("given"), description)


def _possible(
    problem: Problem, grammar: Grammar, sentences: Sentences, notices: list[Notice]
) -> tuple[list[int], int | None]:
    """The sentences to learn from, and the first whose parses cannot be counted."""
    numbers, kept, endless = short_enough(problem, sentences, notices), [], None
    for done, number in enumerate(numbers):
        report(tr("Parsing the sentences"), done, len(numbers))
        forest = Forest(grammar, sentences.words[number])
        if forest.parsed and not forest.has_posteriors:
            raise ProblemError(as_text(Caption(DIVERGES)), sentences.file, sentences.lines[number])
        kept += [done] * forest.parsed
        if endless is None and forest.counting[forest.root] > _MOST_PARSES:
            endless = number
    tried = Sentences([sentences.words[n] for n in numbers], sentences.file, [sentences.lines[n] for n in numbers])
    notices += left_out(tried, kept, lambda n: as_text(failure.reason(Terms(Forest(grammar, tried.words[n])))))
    return [numbers[place] for place in kept], endless


def em(problem: Problem, notices: list[Notice]) -> Solution:
    source = source_key(problem)
    grammar, editor = read_model(problem, notices, trains=source == "train")
    sentences = read_input(problem, notices) if source == "input" else words_of(read_trees(problem, source, notices))
    with leading(tr("Parsing the sentences")):
        kept, endless = _possible(problem, grammar, sentences, notices)
    corpus = [[*map(grammar.spelling, sentences.words[number])] for number in kept]
    rules, first = _start(grammar, {word for words in corpus for word in words})
    gold: list[Tree] = []
    if problem.has("dev"):
        gold = short_trees(problem, read_trees(problem, "dev", notices), notices)
    elif problem["early_stopping"]:
        raise problem.error("early_stopping", tr("Stopping when F₁ falls needs trees in “dev”."))
    if endless is not None and problem["weighting"] != POSTERIOR:
        message = tr("This sentence has too many parses to weight them alike. Only weighting by posterior works.")
        raise ProblemError(message, sentences.file, sentences.lines[endless])
    options = {name: problem[name] for name in ("iterations", "tolerance", "restarts")}
    options |= {"seed": problem["seed"]} if problem["restarts"] else {}
    options |= {"weighting": problem["weighting"], "compare": problem["compare"]} if endless is None else {}
    options |= {"early_stopping": problem["early_stopping"]} if gold else {}
    options |= {"learn_from": source} if problem.has("input") and problem.has("train") else {}
    options |= {"max_length": problem["max_length"]} if "input" not in problem.values or source == "train" else {}
    subject = trn("Learning from {count} sentence", "Learning from {count} sentences", len(corpus))
    ways = sorted(methods().values(), key=lambda method: method.name != problem["weighting"])

    def begin(start: Start[Floats], method: Method) -> GrammarLearner:
        return GrammarLearner(GrammarTraining(rules, corpus, start, method, gold))

    frame = Solution([], dict, editor=editor, options=options, subject=subject if "max_length" in options else "")
    compared = ways if options.get("compare") else ways[:1]
    return train_all(problem, first, compared, begin, lambda given, seed: random_like(rules, given, seed), frame)
