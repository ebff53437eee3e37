"""The algorithms of the kind `hmm`, from a problem to its solution."""

import string
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from algorithms.language import tr
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.sentences import Sentences, per_sentence, read_sentences
from algorithms.steps.runs import Solution
from algorithms.tagging import rival
from algorithms.tagging.estimate import EstimateRun
from algorithms.tagging.forward_backward import ForwardBackwardRun
from algorithms.tagging.hmm import TaggingModel
from algorithms.tagging.models import TRAINING_OPTIONS, read_model, train
from algorithms.tagging.paths import PathsRun
from algorithms.tagging.trellis import Trellis
from algorithms.tagging.trellis_runs import TrellisRun
from algorithms.tagging.viterbi import ViterbiRun


def viterbi(problem: Problem, notices: list[Notice]) -> Solution:
    return _per_sentence(problem, notices, ViterbiRun)


def why_not(problem: Problem, notices: list[Notice]) -> Solution:
    (model, editor), sentences = read_model(problem, notices), read_sentences(problem, notices, problem["tags"])
    solution = rival.why_not(
        problem, notices, sentences, model.tags, lambda words: Trellis(model, words, problem["ending"])
    )
    return replace(solution, editor=editor, options={"mine": None})


def forward_backward(problem: Problem, notices: list[Notice]) -> Solution:
    return _per_sentence(problem, notices, ForwardBackwardRun)


def k_best(problem: Problem, notices: list[Notice]) -> Solution:
    return _per_sentence(problem, notices, lambda trellis: PathsRun(trellis, problem["k"], every=False), "k")


def every_path(problem: Problem, notices: list[Notice]) -> Solution:
    return _per_sentence(problem, notices, lambda trellis: PathsRun(trellis, problem["k"], every=True))


def estimate(problem: Problem, notices: list[Notice]) -> Solution:
    sentences = read_sentences(problem, notices, problem["tags"]).words
    run = EstimateRun(train(problem, notices), [word for words in sentences for word in words])
    return Solution([run], run.result, options={name: problem[name] for name in TRAINING_OPTIONS})


def _per_sentence(
    problem: Problem, notices: list[Notice], make: Callable[[Trellis], TrellisRun], *options: str
) -> Solution:
    model, editor = read_model(problem, notices)
    sentences = read_sentences(problem, notices, problem["tags"])
    if model.gives_scores:
        notices += _attached_punctuation(model, sentences)
    run = lru_cache(maxsize=2)(lambda item: make(Trellis(model, sentences.words[item], problem["ending"])))
    options += TRAINING_OPTIONS * (editor is None) + ("ending",) * (model.order > 1 and model.has_end)
    solution = per_sentence(problem, sentences, run, lambda item: run(item).result())
    return replace(solution, editor=editor, options={name: problem[name] for name in options})


def _attached_punctuation(model: TaggingModel, sentences: Sentences) -> list[Notice]:
    """A trained tagger would take “dog.” for an unknown word without complaint, so the first such word is named."""
    for number, words in enumerate(sentences.words if sentences.corpus is None else ()):
        for word in words:
            bare = word.rstrip(string.punctuation)
            if word not in model.vocabulary and bare[-1:].isalpha() and word[len(bare) :] in model.vocabulary:
                message = tr("“{word}” counts as one unknown word. Put a space before its punctuation.", word=word)
                return [sentences.notice(number, message)]
    return []
