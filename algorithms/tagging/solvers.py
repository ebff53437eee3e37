"""The algorithms of the kind `hmm`, from a problem to its solution."""

import string
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from algorithms.language import tr
from algorithms.problems.corpora import TaggedCorpus, read_tagged
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.sentences import Sentences, per_sentence, read_sentences
from algorithms.steps.runs import Solution
from algorithms.steps.tables import ModelEditor
from algorithms.tagging import rival
from algorithms.tagging.editing import HmmEditor
from algorithms.tagging.estimate import EstimateRun
from algorithms.tagging.forward_backward import ForwardBackwardRun
from algorithms.tagging.hmm import TaggingModel, too_many_transitions
from algorithms.tagging.paths import PathsRun
from algorithms.tagging.tagger import Tagger
from algorithms.tagging.trellis import Trellis
from algorithms.tagging.trellis_runs import TrellisRun
from algorithms.tagging.typed import read_hmm
from algorithms.tagging.viterbi import ViterbiRun

TRAINING_OPTIONS = ("order", "suffix", "end_symbol", "any_case")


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


def read_corpus(problem: Problem, key: str, notices: list[Notice]) -> TaggedCorpus:
    return read_tagged(problem.block(key, notices), problem["tags"])


def train(problem: Problem, notices: list[Notice], order: int | None = None, suffix: int | None = None) -> Tagger:
    """The tagger of `train`, with the problem's order and suffix unless others are given."""
    corpus, order = read_corpus(problem, "train", notices), order or problem["order"]
    if refusal := too_many_transitions(len(corpus.tags), order):
        raise problem.error("order" if problem.has("order") else "train", refusal)
    return _trained(
        corpus, order, problem["suffix"] if suffix is None else suffix, problem["end_symbol"], problem["any_case"]
    )


@lru_cache(maxsize=2)
def _trained(corpus: TaggedCorpus, order: int, suffix: int, has_end: bool, any_case: bool) -> Tagger:
    """Typing another sentence does not train the tagger again."""
    return Tagger(corpus, order, suffix, has_end, any_case)


def read_model(
    problem: Problem, notices: list[Notice], trains: bool = False
) -> tuple[TaggingModel, ModelEditor | None]:
    """The typed tables if there are any, else the tagger that `train` gives.

    `trains` says that the caller has a use of its own for `train`.
    """
    typed = [key for key in ("transitions", "emissions") if problem.has(key)]
    if not typed:
        return train(problem, notices), None
    if len(typed) == 1:
        raise problem.error(typed[0], tr("A typed model needs both “transitions” and “emissions”."))
    for key in ("train", "suffix", "end_symbol", "any_case")[trains:]:
        if problem.has(key):
            notices.append(problem.notice(key, tr("“{key}” has no effect here: the typed tables are used.", key=key)))
    hmm = read_hmm(problem, notices)
    return hmm.model, HmmEditor(problem, hmm)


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
