"""`em` and `evaluate` for grammars, from a problem to its solution."""

import math
from fractions import Fraction

import numpy as np

from algorithms.language import mark, tr, trn
from algorithms.learning.scoring import scored_key
from algorithms.learning.training import Method, Start
from algorithms.learning.trainings import left_out, source_key, train_all
from algorithms.parsing import failure
from algorithms.parsing.em import POSTERIOR, GrammarTraining, methods, normalised, random_like
from algorithms.parsing.em_learner import GrammarLearner
from algorithms.parsing.evaluation import Evaluation, EvaluationRun, is_tied
from algorithms.parsing.forest import Forest
from algorithms.parsing.forest_run import DIVERGES
from algorithms.parsing.grammar import Grammar, RuleSet
from algorithms.parsing.models import read_input, read_model, read_trees, short_enough, short_trees, words_of
from algorithms.parsing.refining import read_parser
from algorithms.parsing.terms import Terms
from algorithms.problems.messages import Notice, ProblemError, excerpt
from algorithms.problems.problem import Problem
from algorithms.problems.rules import Tree, penn_word
from algorithms.problems.sentences import Sentences
from algorithms.problems.treebanks import Treebank
from algorithms.progress import leading, publish, report, stoppable
from algorithms.steps.runs import Sentence, Solution
from algorithms.steps.typesetting import as_text
from algorithms.steps.values import Floats

_MOST_PARSES = math.log(1e200)
"""Past this, the parses of a sentence cannot be weighted by their number."""


def _start(grammar: Grammar, words: set[str]) -> tuple[RuleSet, Start[Floats]]:
    """A treebank's grammar gets rules for the text's unknown words, and is made to sum to 1 again."""
    rules, known = grammar.rules, np.exp(grammar.logs)
    guessed = {rule: log for word in sorted(words - set(rules.of_word)) for rule, log in grammar.entries(word).items()}
    if not guessed:
        return rules, Start(known, tr("given"), Sentence(mark("The start is the given grammar.")), grammar.exact)
    rules, weights = (
        RuleSet([*rules.rules, *guessed], rules.start, rules.origins),
        np.append(known, np.exp([*guessed.values()])),
    )
    description = Sentence(mark("The start is the treebank's grammar, with rules for the unknown words."))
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
            raise ProblemError(as_text(Sentence(DIVERGES)), sentences.file, sentences.lines[number])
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


def _given_parses(problem: Problem, gold: Treebank, notices: list[Notice]) -> Treebank:
    parsed = read_trees(problem, "parsed", notices)
    for own, wanted, line in zip(parsed.trees, gold.trees, parsed.lines, strict=False):
        if [*map(penn_word, own.words)] != [*map(penn_word, wanted.words)]:
            message = tr(
                "This tree has the words “{own}”, but its gold tree has “{wanted}”. Give both in the same order.",
                own=excerpt(" ".join(own.words), 60),
                wanted=excerpt(" ".join(wanted.words), 60),
            )
            raise ProblemError(message, parsed.file, line)
    if len(parsed.trees) != len(gold.trees):
        message = tr(
            "The numbers of trees differ: {own} parsed, {wanted} gold.", own=len(parsed.trees), wanted=len(gold.trees)
        )
        raise problem.error("parsed", message)
    return parsed


def evaluate(problem: Problem, notices: list[Notice]) -> Solution:
    key = scored_key(problem)
    treebank = read_trees(problem, key, notices)
    kept = short_enough(problem, words_of(treebank), notices)
    gold, parses = [treebank.trees[number] for number in kept], list[Tree | None]()
    parser, editor, options = (None, None, {}) if problem.has("parsed") else read_parser(problem, notices)
    options |= {name: problem[name] for name in ("beta", "ignore_punctuation", "max_length")}
    tied: set[int] = set()

    def solution(stopped: str | None = None) -> Solution:
        beta = Fraction(problem["beta"]).limit_denominator(10**6)
        run = EvaluationRun(
            Evaluation(gold, tuple(parses), parser, problem["ignore_punctuation"], beta, frozenset(tied))
        )
        subject = tr(
            "Scored on “{key}”; sentences: {done:,} of {count:,}", key=key, done=len(parses), count=len(treebank.trees)
        )
        return Solution([run], lambda: run.result() | {"stopped": stopped}, (), editor, options, subject)

    if parser is None:
        given = _given_parses(problem, treebank, notices)
        parses += [given.trees[number] for number in kept]
        return solution("finished")
    with stoppable(task := tr("Parsing the sentences"), len(gold), lambda: len(parses)):
        for tree in gold:
            if is_tied(parser, tree.words):
                tied.add(len(parses))
            parses.append(parser.tree(tree.words))
            publish(solution)
            report(task, len(parses), len(gold))
    if None in parses:
        message = tr(
            "Sentences with no parse, which count against recall: {count}. This is the first. {reason}",
            count=parses.count(None),
            reason=as_text(parser.why_not(gold[parses.index(None)].words)),
        )
        notices.append(Notice(treebank.file, treebank.lines[kept[parses.index(None)]], message))
    return solution("finished" if len(parses) == len(gold) else "cancelled")
