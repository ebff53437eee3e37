"""`evaluate` and `sweep`, from a problem to its solution."""

from collections import Counter
from collections.abc import Collection
from functools import partial
from itertools import product

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.display.typesetting import as_text
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.evaluation.evaluation import EvaluationRun
from algorithms.hmm.evaluation.scoring import NO_TAG, Evaluation, Rival, TestSet
from algorithms.hmm.evaluation.sweep import SweepRun, Trial
from algorithms.hmm.models.reading import TRAINING_OPTIONS, read_corpus, read_model, train
from algorithms.hmm.trellis import Trellis
from algorithms.language import tr, trn
from algorithms.learning.scoring import scored_key
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.progress import publish, report, stoppable
from algorithms.steps.runs import Solution


def foreign_tags(problem: Problem, key: str, corpus: TaggedCorpus, known: Collection[str]) -> list[Notice]:
    """A warning if a corpus has tags that the model cannot give."""
    foreign = Counter(tag for sentence in corpus.sentences for tag in sentence.tags if tag not in known)
    if not foreign:
        return []
    share = foreign.total() / corpus.tokens
    message = tr(
        "The model lacks tags that “{key}” has on {share} of its tokens: {tags}. Those tokens count as wrong.",
        key=key,
        share=percent_text(share),
        tags=" ".join(tag for tag, _ in foreign.most_common(8)) + " …" * (len(foreign) > 8),
    )
    hint = " " + tr("It seems to use another tag set; for CoNLL-U, see the key “tags”.") if share > 0.2 else ""
    return [problem.notice(key, message + hint)]


def scored_on(key: str, corpus: TaggedCorpus) -> str:
    sentences = trn("{count} sentence", "{count} sentences", len(corpus.sentences))
    tokens = trn("{count} token", "{count} tokens", corpus.tokens)
    return tr("Scored on “{key}”: {sentences}, {tokens}", key=key, sentences=sentences, tokens=tokens)


def evaluate(problem: Problem, notices: list[Notice]) -> Solution:
    model, editor = read_model(problem, notices, trains=True)
    key = scored_key(problem)
    test = TestSet(read_corpus(problem, key, notices), model.tags)
    notices += foreign_tags(problem, key, test.corpus, model.tags)
    evaluation = Evaluation(test, lambda: model, test.unknown_to(model.vocabulary))
    options = {name: problem[name] for name in TRAINING_OPTIONS if editor is None}
    if problem.has("train"):
        evaluation.baseline = test.most_frequent_tags(read_corpus(problem, "train", notices))
        order = problem["versus_order"] if problem.has("versus_order") else model.order - 1
        suffix = problem["versus_suffix" if problem.has("versus_suffix") else "suffix"]
        evaluation.rival = Rival(tr("the baseline"), evaluation.baseline)
        options |= {"versus_order": order} | ({"versus_suffix": suffix} if order else {})
        if order:
            name = tr("order {order}, suffix {suffix}", order=order, suffix=suffix)
            evaluation.rival = Rival(name, test.tagged_by(train(problem, notices, order, suffix)).tags)
    if len(dead := np.flatnonzero(evaluation.predicted[test.words.starts] == test.numbers[NO_TAG])):
        message = tr(
            "Sentences with no path, whose words all count as wrong: {count}. This is the first. {reason}",
            count=len(dead),
            reason=as_text(why_no_path(Trellis(model, test.corpus.sentences[dead[0]].words))),
        )
        notices.append(Notice(test.corpus.file, test.corpus.sentences[dead[0]].line, message))
    return Solution(
        [EvaluationRun(evaluation)], evaluation.result, options=options, subject=scored_on(key, test.corpus)
    )


def sweep(problem: Problem, notices: list[Notice]) -> Solution:
    """Orders up to `order`, and at least 2; suffixes up to `suffix`."""
    corpus = read_corpus(problem, "train", notices)
    test = TestSet(read_corpus(problem, "dev", notices), corpus.tags)
    notices += foreign_tags(problem, "dev", test.corpus, corpus.tags)
    unknown = test.unknown_to({word for sentence in corpus.sentences for word in sentence.words})
    settings = list(product(range(1, max(problem["order"], 2) + 1), range(problem["suffix"] + 1)))
    trials: list[Trial] = []

    def solution(stopped: str | None = None) -> Solution:
        run = SweepRun(tuple(trials), stopped)
        options = {name: problem[name] for name in TRAINING_OPTIONS}
        return Solution([run], run.result, options=options, subject=scored_on("dev", test.corpus))

    with stoppable(tr("Sweep"), len(settings), lambda: len(trials)):
        for order, suffix in settings:
            report(tr("Sweep"), len(trials), len(settings))
            evaluation = Evaluation(test, partial(train, problem, [], order, suffix), unknown)
            run = EvaluationRun(evaluation, tr("order {order}, suffix {suffix}", order=order, suffix=suffix))
            _ = evaluation.predicted
            trials.append(Trial(order, suffix, run))
            publish(solution)
    return solution("finished" if len(trials) == len(settings) else "cancelled")
