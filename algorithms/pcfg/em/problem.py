"""`em` for grammars, from a problem to its solution."""

import math
from functools import partial

import numpy as np

from algorithms.display.typesetting import as_text
from algorithms.engines.arrays import Floats
from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, tr, trn
from algorithms.learning.em_training import Method, Start
from algorithms.learning.trainings import data_options, left_out, source_key, train_all, training_options
from algorithms.pcfg.em.learner import GrammarLearner
from algorithms.pcfg.em.training import POSTERIOR, GrammarTraining, methods, normalised, random_like
from algorithms.pcfg.forest import failure
from algorithms.pcfg.forest.failure import DIVERGES
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.forest.terms import Terms
from algorithms.pcfg.models.grammar import Grammar, RuleSet
from algorithms.pcfg.reading import read_input, read_model, read_trees, short_enough, short_trees, words_of
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import Sentences
from algorithms.progress import leading, report
from algorithms.steps.captions import Caption
from algorithms.steps.runs import Solution

_MOST_PARSES = math.log(1e200)
"""Past this, the parses of a sentence cannot be weighted by their number."""


def em(problem: Problem, notices: list[Notice]) -> Solution:
    source = source_key(problem)
    grammar, editor = read_model(problem, notices, trains=source == "train")
    sentences = read_input(problem, notices) if source == "input" else words_of(read_trees(problem, source, notices))
    with leading(tr("Parsing the sentences")):
        kept, uncountable = _possible(problem, grammar, sentences, notices)
    corpus = [[grammar.spelling(word) for word in sentences.words[number]] for number in kept]
    rules, first = _start(grammar, {word for words in corpus for word in words})
    gold = _gold(problem, notices)
    if uncountable is not None and problem["weighting"] != POSTERIOR:
        message = tr("This sentence has too many parses to weight them alike. Only weighting by posterior works.")
        raise sentences.error(uncountable, message)

    options = training_options(problem, is_random=False)
    weightings = [methods()[problem["weighting"]]]
    if uncountable is None:
        options["weighting"] = problem["weighting"]
        options["compare"] = problem["compare"]
        if problem["compare"]:
            weightings += [method for method in methods().values() if method.name != problem["weighting"]]
    options |= data_options(problem, has_gold=bool(gold))
    subject = ""
    if source == "train" or "input" not in problem.values:
        options["max_length"] = problem["max_length"]
        subject = trn("Learning from {count} sentence", "Learning from {count} sentences", len(corpus))

    def begin(start: Start[Floats], method: Method) -> GrammarLearner:
        return GrammarLearner(GrammarTraining(rules, corpus, start, method, gold))

    frame = Solution([], dict, editor=editor, options=options, subject=subject)
    return train_all(problem, first, weightings, begin, partial(random_like, rules), frame)


def _gold(problem: Problem, notices: list[Notice]) -> list[Tree]:
    """The trees to score against, if there are any."""
    if problem.has("dev"):
        return short_trees(problem, read_trees(problem, "dev", notices), notices)
    if problem["early_stopping"]:
        raise problem.error("early_stopping", tr("Stopping when F₁ falls needs trees in “dev”."))
    return []


def _start(grammar: Grammar, words: set[str]) -> tuple[RuleSet, Start[Floats]]:
    """A treebank's grammar gets rules for the text's unknown words, and is made to sum to 1 again."""
    rules = grammar.rules
    probabilities = np.exp(grammar.logs)
    unknown = sorted(words - set(rules.of_word))
    guessed = {rule: log for word in unknown for rule, log in grammar.entries(word).items()}
    if not guessed:
        description = Caption(mark("The start is the given grammar."))
        return rules, Start(probabilities, tr("given"), description, grammar.exact)
    rules = RuleSet([*rules.rules, *guessed], rules.start, rules.origins)
    weights = np.append(probabilities, np.exp(list(guessed.values())))
    description = Caption(mark("The start is the treebank's grammar, with rules for the unknown words."))
    return rules, Start(normalised(rules, weights, weights), tr("given"), description)


def _possible(
    problem: Problem, grammar: Grammar, sentences: Sentences, notices: list[Notice]
) -> tuple[list[int], int | None]:
    """The numbers of the sentences to learn from, and of the first one that has too many parses to count."""
    numbers = short_enough(problem, sentences, notices)
    words = [sentences.words[number] for number in numbers]
    tried = Sentences(words, sentences.file, [sentences.lines[number] for number in numbers])
    parsed = []
    uncountable = None
    for place, number in enumerate(numbers):
        report(tr("Parsing the sentences"), place, len(numbers))
        forest = Forest(grammar, words[place])
        if forest.parsed:
            if not forest.has_posteriors:
                raise sentences.error(number, as_text(Caption(DIVERGES)))
            parsed.append(place)
        if uncountable is None and forest.counting[forest.root] > _MOST_PARSES:
            uncountable = number

    def reason(place: int) -> str:
        return as_text(failure.reason(Terms(Forest(grammar, words[place]))))

    notices += left_out(tried, parsed, reason)
    return [numbers[place] for place in parsed], uncountable
