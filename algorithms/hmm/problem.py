"""The algorithms of the kind `hmm`, from a problem to its solution."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from algorithms.hmm import rival
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.models.conventions import smoothing_readings, trained_readings
from algorithms.hmm.models.reading import read_corpus, read_model, trained_model, training_options
from algorithms.hmm.paths_run import PathsRun
from algorithms.hmm.trellis import Trellis
from algorithms.hmm.trellis_run import TrellisRun
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.problems.messages import Notice, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import near_misses, per_sentence, read_sentences
from algorithms.steps.runs import Solution


def viterbi(problem: Problem, notices: list[Notice]) -> Solution:
    right_tags = _right_tags(problem)
    return _per_sentence(problem, notices, lambda trellis: ViterbiRun(trellis, right_tags.get(trellis.words, ())))


def _right_tags(problem: Problem) -> dict[tuple[str, ...], tuple[str, ...]]:
    """The tags that `test` gives its sentences, beside typed tables. Only `evaluate` reports its faults."""
    if problem.has("test") and problem.has("transitions"):
        with suppress(ProblemError):
            return {sentence.words: sentence.tags for sentence in read_corpus(problem, "test", []).sentences}
    return {}


def why_not(problem: Problem, notices: list[Notice]) -> Solution:
    model, editor = read_model(problem, notices)
    sentences = read_sentences(problem, notices, problem["tags"])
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
    from algorithms.hmm.estimate import EstimateRun  # It loads the smoothing, which a typed model does not need.

    sentences = read_sentences(problem, notices, problem["tags"]).words
    run = EstimateRun(trained_model(problem, notices), [word for words in sentences for word in words])
    notices += [*trained_readings(problem), *smoothing_readings(problem)]
    return Solution([run], run.result, options={name: problem[name] for name in training_options(problem)})


def _per_sentence(
    problem: Problem, notices: list[Notice], make: Callable[[Trellis], TrellisRun], *options: str
) -> Solution:
    """A run for each sentence of the input. The window offers a control for each of the `options`."""
    model, editor = read_model(problem, notices)
    sentences = read_sentences(problem, notices, problem["tags"])
    if model.gives_scores:
        notices += near_misses(sentences, model.vocabulary, problem["any_case"])
    run = lru_cache(maxsize=2)(lambda item: make(Trellis(model, sentences.words[item], problem["ending"])))
    if editor is None:
        options += training_options(problem)
    if model.order > 1 and model.has_end:
        options += ("ending",)
    solution = per_sentence(problem, sentences, run, lambda item: run(item).result())
    return replace(solution, editor=editor, options={name: problem[name] for name in options})
