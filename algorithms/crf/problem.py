"""The algorithms of the kind `crf`, from a problem to its solution."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

from algorithms.crf.conventions import end_reading, tagset_reading, templates_reading
from algorithms.crf.design import Design, order_of
from algorithms.crf.model import Crf
from algorithms.crf.probability import ProbabilityRun
from algorithms.crf.pruning import CorpusTrial, cascade
from algorithms.crf.pruning_run import PruningRun
from algorithms.crf.reading import chosen_templates, lexicon_of, read_crf
from algorithms.crf.task import CrfTask
from algorithms.crf.templates import tags_before
from algorithms.crf.trellis import CrfTrellis
from algorithms.hmm import rival
from algorithms.hmm.evaluation.problem import foreign_tags, scored_on
from algorithms.hmm.evaluation.run import TaggerEvaluationRun
from algorithms.hmm.evaluation.scoring import Evaluation, Rival, TestSet
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.limits import MAX_CLIMBED, check_lengths
from algorithms.hmm.models.model import too_many_transitions
from algorithms.hmm.models.reading import read_corpus
from algorithms.hmm.models.tagger import Tagger
from algorithms.hmm.trellis import Trellis
from algorithms.hmm.trellis_run import TrellisRun
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import tr, trn
from algorithms.learning.scoring import scored_key
from algorithms.linear import trainers
from algorithms.linear.limits import check_scores
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.problems.readers.corpora.sentences import Sentences, near_misses, per_sentence, read_sentences
from algorithms.steps.quantities import START
from algorithms.steps.runs import Solution
from algorithms.steps.tables import ModelEditor


def viterbi(problem: Problem, notices: list[Notice]) -> Solution:
    """The best tags for each input sentence."""
    return _per_sentence(problem, notices, ViterbiRun)


def forward_backward(problem: Problem, notices: list[Notice]) -> Solution:
    """The probabilities of the tags of each input sentence."""
    return _per_sentence(problem, notices, ForwardBackwardRun)


def _per_sentence(problem: Problem, notices: list[Notice], make_run: Callable[[Trellis], TrellisRun]) -> Solution:
    model, editor, options = _model(problem, notices)
    sentences = read_sentences(problem, notices, problem["tags"])
    notices += near_misses(sentences, model.vocabulary)
    run = lru_cache(maxsize=2)(lambda item: make_run(CrfTrellis(model, sentences.words[item])))
    solution = per_sentence(problem, sentences, run, lambda item: run(item).result())
    return replace(solution, editor=editor, options=options)


def probability(problem: Problem, notices: list[Notice]) -> Solution:
    """The probability of the tags in `mine`. A sentence that they do not fit gets its best tags."""
    model, editor, options = _model(problem, notices)
    sentences = read_sentences(problem, notices, problem["tags"])
    notices += near_misses(sentences, model.vocabulary)
    mine = rival.my_tags(problem, model.tags)
    if mine and any(len(words) != len(mine) for words in sentences.words):
        message = tr("“mine” needs one tag for each word. Where it does not fit, the best tags are shown.")
        notices.append(problem.notice("mine", message))

    @lru_cache(maxsize=2)
    def run(item: int) -> ProbabilityRun:
        trellis = CrfTrellis(model, sentences.words[item])
        assert trellis.best is not None
        return ProbabilityRun(trellis, mine if len(mine) == trellis.n else trellis.tags_of(trellis.best.first))

    solution = per_sentence(problem, sentences, run, lambda item: run(item).result())
    return replace(solution, editor=editor, options={"mine": problem["mine"], **options})


def why_not(problem: Problem, notices: list[Notice]) -> Solution:
    """The user's own tags beside the best ones."""
    model, editor, _ = _model(problem, notices)
    sentences = read_sentences(problem, notices, problem["tags"])
    solution = rival.why_not(problem, notices, sentences, model.tags, partial(CrfTrellis, model))
    return replace(solution, editor=editor, options={"mine": None})


def prune(problem: Problem, notices: list[Notice]) -> Solution:
    """Tag each input sentence from coarse to fine. With `test` or `dev`, also measure what each stage costs."""
    model, editor, options = _model(problem, notices)
    sentences = read_sentences(problem, notices, problem["tags"])
    models = cascade(model)
    threshold = problem["threshold"]
    key = scored_key(problem)
    trial = CorpusTrial(read_corpus(problem, key, notices), models, threshold) if problem.has(key) else None
    run = lru_cache(maxsize=2)(lambda item: PruningRun(models, sentences.words[item], threshold, trial))
    solution = per_sentence(problem, sentences, run, lambda item: run(item).result())

    def result() -> dict[str, Any]:
        return solution.result | {"stages": _stages_result(trial) if trial else None}

    return replace(solution, report=result, editor=editor, options={"threshold": threshold, **options})


def _stages_result(trial: CorpusTrial) -> list[dict[str, float]]:
    return [
        {"edges": stage.edges, "seconds": stage.seconds, "accuracy": stage.right / trial.tokens}
        for stage in trial.stages
    ]


def evaluate(problem: Problem, notices: list[Notice]) -> Solution:
    """Score the CRF. If there is a training corpus, compare it with an HMM that is trained on that."""
    model, editor, options = _model(problem, notices)
    key = scored_key(problem)
    test = TestSet(_held_out(problem, key, notices, model), model.tags)
    evaluation = Evaluation(test, lambda: model, test.unknown_to(model.vocabulary), trellis=CrfTrellis)
    if problem.has("train"):
        corpus = read_corpus(problem, "train", notices)
        order = problem["versus_order"]
        if refusal := too_many_transitions(len(corpus.tags), order):
            raise problem.error("versus_order", refusal)
        hmm = Tagger(corpus, order)
        evaluation.unknown = test.unknown_to(hmm.vocabulary)
        evaluation.baseline = test.most_frequent_tags(corpus)
        evaluation.rival = Rival(tr("the HMM of order {order}", order=order), test.tagged_by(hmm).tags)
        options = {**options, "versus_order": order}
    _ = evaluation.predicted  # The tagging is done here, where it can be cancelled.
    run = TaggerEvaluationRun(evaluation)
    return Solution([run], evaluation.result, editor=editor, options=options, subject=scored_on(key, test.corpus))


def perceptron(problem: Problem, notices: list[Notice]) -> Solution:
    """Train the weights with the perceptron."""
    return trainers.perceptron(problem, notices, setup(problem, notices, "perceptron"))


def gradient(problem: Problem, notices: list[Notice]) -> Solution:
    """Train the weights by gradient ascent."""
    return trainers.gradient(problem, notices, setup(problem, notices, "gradient"))


def setup(problem: Problem, notices: list[Notice], trainer: str = "gradient") -> trainers.Setup:
    """Read what a trainer needs: the sentences with their features, and the weights to start from."""
    corpus = read_corpus(problem, "train", notices)
    if trainer == "gradient":
        check_scores(problem, "train", corpus.tokens, len(corpus.tags))
        if corpus.tokens > MAX_CLIMBED:
            message = tr("The corpus is past the limit of {limit:,} tokens for gradient ascent.", limit=MAX_CLIMBED)
            raise problem.error("train", message)
    model, _, token_rows = read_crf(problem, notices, corpus)
    task = CrfTask(model.design, corpus, token_rows)
    start = model.weights.matrix
    if problem["pairs"] == "seen":
        task.free &= task.observed > 0
    if not problem["end_symbol"]:
        rows_after_start = [row for cue, row in task.space.rows.items() if START in tags_before(cue)]
        task.free[rows_after_start] = False
        task.free[:, -1] = False
    task.free |= start != 0
    dev = CrfTask(model.design, _held_out(problem, "dev", notices, model)) if problem.has("dev") else None
    notices += [templates_reading(problem, model.design.templates), end_reading(problem)]
    options = {"features": list(model.design.templates), "pairs": problem["pairs"]}
    subject = trn("Learning from {count} sentence", "Learning from {count} sentences", len(task))
    return trainers.Setup(task, start, dev, options, subject)


def _held_out(problem: Problem, key: str, notices: list[Notice], model: Crf) -> TaggedCorpus:
    """The sentences of `dev` or `test`."""
    corpus = read_corpus(problem, key, notices)
    check_lengths(Sentences.of(corpus), len(model.tags), model.order)
    check_scores(problem, key, corpus.tokens, len(model.tags))
    notices += foreign_tags(problem, key, corpus, model.tags)
    return corpus


class _Finished(NamedTuple):
    """A model that is ready for use, and what the window offers with it."""

    model: Crf
    editor: ModelEditor | None
    options: Mapping[str, object]


def _model(problem: Problem, notices: list[Notice]) -> _Finished:
    """The typed weights if there are any, and else those that `train` gives."""
    if problem.has("weights"):
        model, editor = _typed_model(problem, notices)
        notices.append(tagset_reading(problem, model.tags))
        return _Finished(model, editor, {"features": list(model.design.templates), "tagset": " ".join(model.tags)})
    weights = trainers.trained(problem, notices, partial(setup, problem, trainer=problem["trainer"]))
    templates = chosen_templates(problem)
    lexicon = lexicon_of(problem, [], templates)  # The training has given its warnings already.
    design = Design(weights.space, templates, lexicon, order_of(templates))
    return _Finished(Crf(design, weights), editor=None, options={"features": templates, "trainer": problem["trainer"]})


_last_typed: dict[object, Crf] = {}


def _typed_model(problem: Problem, notices: list[Notice]) -> tuple[Crf, ModelEditor | None]:
    """Weights that are too many to edit take long to read, so typing another sentence does not read them again."""
    blocks = [problem.block(name, notices) for name in ("weights", "lexicon")]
    settings = [str(problem[name]) for name in ("features", "order", "tagset")]
    key = (*blocks, *settings)
    if key in _last_typed:
        return _last_typed[key], None
    model, editor, _ = read_crf(problem, notices)
    _last_typed.clear()
    if editor is None:
        _last_typed[key] = model
    return model, editor
