"""The algorithms of the kind `linear`, from a problem to its solution."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from algorithms.language import Wording, mark, tr, trn
from algorithms.learning.scoring import scored_key
from algorithms.linear import trainers
from algorithms.linear.classify import ClassifyRun
from algorithms.linear.evaluation import ClassifiedTest, ClassifierEvaluationRun
from algorithms.linear.limits import check_scores, check_weights
from algorithms.linear.model import Space, Weights
from algorithms.linear.texts import BIAS, TextTask
from algorithms.linear.typed import Parsed, refuse_doubles, typed_weights
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, Notice
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import Sentences, near_misses, per_sentence
from algorithms.problems.readers.examples.examples import (
    Features,
    Labelled,
    features_of,
    is_numeric,
    not_numeric,
    tokens_of,
)
from algorithms.problems.readers.examples.labelled import read_labelled
from algorithms.problems.readers.pasted import warn_of_unseen
from algorithms.problems.readers.tables.weights import read_weights
from algorithms.steps.runs import Solution
from algorithms.steps.tables import Edits, Label, ModelEditor

NEGATIVE, POSITIVE = Wording(mark("negative")), Wording(mark("positive"))
_CORPUS = 100
_SIGNS = {"positive": 1, "pos": 1, "+": 1, "+1": 1, "1": 1, "negative": 0, "neg": 0, "-": 0, "−": 0, "-1": 0, "0": 0}


def _with_defaults(problem: Problem, notices: list[Notice]) -> Problem:
    """An example that is worked on paper has no bias and keeps its spelling. A corpus is classified better with a
    bias, and in lower case."""
    is_corpus = problem.has("train") and not problem.has("weights")
    if is_corpus and len(read_labelled(problem.block("train", notices)).examples) >= _CORPUS:
        return replace(problem, values={"bias": True, "lowercase": True, **problem.values})
    return problem


def _features(problem: Problem, text: str, numeric: bool, block: Block, offset: int) -> Features:
    try:
        return {**features_of(text, numeric, problem["lowercase"]), **({BIAS: 1} if problem["bias"] else {})}
    except ValueError as error:
        raise block.error(offset, str(error)) from None


def _all_features(problem: Problem, data: Labelled) -> list[Features]:
    numeric = data.numeric
    return [_features(problem, each.text, numeric, data.block, each.offset) for each in data.examples]


def _is_signed(space: Space) -> bool:
    """Whether one weight per feature scores `positive` against `negative` at 0."""
    return list(space.labels) == [NEGATIVE, POSITIVE]


def _classes(problem: Problem, space: Space, data: Labelled) -> list[int]:
    numbers = {label: number for number, label in enumerate(space.labels)}
    if _is_signed(space) and problem.has("positive"):
        return [int(each.label == problem["positive"]) for each in data.examples]
    return [(_SIGNS if _is_signed(space) else numbers).get(each.label, -1) for each in data.examples]


def _parsed(block: Block) -> list[Parsed]:
    """A weight that names no class is that of the positive one."""
    typed, parsed = read_weights(block), []
    for weight in typed:
        if len(weight.symbols) != min(len(typed[0].symbols), 2):
            raise block.error(weight.offset, tr("Write all weights as “class feature = 1”, or all as “feature = 1”."))
        label = POSITIVE if len(weight.symbols) == 1 else weight.symbols[0]
        parsed.append((weight, weight.symbols[-1:], label))
    return parsed


def _admit(block: Block) -> Edits:
    refuse_doubles(_parsed(block))
    return {}


def _start(
    problem: Problem, notices: list[Notice], labels: Sequence[str] = (), cues: Sequence[Features] = ()
) -> tuple[Weights, ModelEditor | None]:
    """The typed weights, in a space that also has the labels and the cues of the training data."""
    block = problem.block("weights", notices)
    parsed = _parsed(block)
    typed = [weight for weight, _, _ in parsed]
    if problem["lowercase"] and (odd := next((w for w in typed if w.symbols[-1] != w.symbols[-1].lower()), None)):
        notices.append(block.notice(odd.offset, tr("With “lowercase”, a word with a capital never occurs.")))
    signed = len(typed[0].symbols) == 1 if typed else problem.has("positive") or set(labels) <= set(_SIGNS)
    own = dict.fromkeys([*(each.symbols[0] for each in typed), *labels, *(problem["classes"] or "").split()])
    names = dict.fromkeys([*(each.symbols[-1] for each in typed), *(name for each in cues for name in each)])
    rows: dict[Label, int] = {(name,): row for row, name in enumerate(names, 1)}
    space = Space(rows, [NEGATIVE, POSITIVE] if signed else list(own), lambda cue, y: cue if signed else (y, *cue))
    check_weights(problem, *space.shape)
    return typed_weights(problem, block, space, parsed, _admit)


def _task(problem: Problem, key: str, space: Space, data: Labelled, features: Sequence[Features]) -> TextTask:
    check_scores(problem, key, len(features), len(space.labels))
    free = np.ones(space.shape, bool)
    free[0] = free[:, : _is_signed(space)] = False
    keys = {name: problem[name] for name in ("bias", "lowercase") if problem[name]}
    keys |= {} if _is_signed(space) or any(" " in y for y in space.labels) else {"classes": " ".join(space.labels)}
    return TextTask(space, free, data, features, np.array(_classes(problem, space, data)), keys)


def _held_out(problem: Problem, notices: list[Notice], key: str, space: Space) -> TextTask:
    data = read_labelled(problem.block(key, notices))
    task = _task(problem, key, space, data, _all_features(problem, data))
    for place in np.flatnonzero(task.answers < 0)[:1].tolist():
        message = tr(
            "The model has no class “{label}”, so such examples count as wrong.", label=data.examples[place].label
        )
        notices.append(data.block.notice(data.examples[place].offset, message))
    return task


def _setup(problem: Problem, notices: list[Notice]) -> trainers.Setup:
    problem = _with_defaults(problem, notices)
    data = read_labelled(problem.block("train", notices))
    notices += data.notices
    features = _all_features(problem, data)
    start, _ = _start(problem, notices, [each.label for each in data.examples], features)
    task = _task(problem, "train", start.space, data, features)
    for place in np.flatnonzero(task.answers < 0)[:1].tolist():
        message = tr(
            "Is “{label}” the positive class? Name that in the key “positive”.", label=data.examples[place].label
        )
        raise data.block.error(data.examples[place].offset, message)
    if problem["pairs"] == "seen" and not _is_signed(start.space):
        task.free &= (task.counts(start.matrix, None).observed != 0) | (start.matrix != 0)
    dev = _held_out(problem, notices, "dev", start.space) if problem.has("dev") else None
    options = {name: problem[name] for name in ("bias", *["lowercase"] * (not data.numeric))}
    subject = trn("Learning from {count} example", "Learning from {count} examples", len(task))
    return trainers.Setup(task, start.matrix, dev, Solution([], dict, options=options, subject=subject))


def perceptron(problem: Problem, notices: list[Notice]) -> Solution:
    return trainers.perceptron(problem, notices, _setup(problem, notices))


def gradient(problem: Problem, notices: list[Notice]) -> Solution:
    return trainers.gradient(problem, notices, _setup(problem, notices))


def _model(problem: Problem, notices: list[Notice]) -> tuple[Weights, ModelEditor | None]:
    if problem.has("weights"):
        return _start(problem, notices)
    return trainers.trained(problem, notices, lambda: _setup(problem, notices)), None


def classify(problem: Problem, notices: list[Notice]) -> Solution:
    problem = _with_defaults(problem, notices)
    (weights, editor), block = _model(problem, notices), problem.block("input", notices)
    warn_of_unseen(block)
    lines = {offset: nfc(line) for offset, line in enumerate(block.text.split("\n")) if line.strip()}
    offsets, options = list(lines), {} if editor else {"trainer": problem["trainer"]}

    @lru_cache(maxsize=2)
    def run(item: int) -> ClassifyRun:
        text = lines[offsets[item]]
        named = [(token.partition(":")[0],) in weights.space.rows for token in text.split() if ":" in token[1:]]
        if (numeric := any(named) and len(named) == len(text.split())) and not is_numeric(text):
            raise block.error(offsets[item], not_numeric(text))
        return ClassifyRun(weights, _features(problem, text, numeric, block, offsets[item]))

    sentences = Sentences([line.split() for line in lines.values()], block.file, [*map(block.line, lines)])
    words = [tokens_of(line.lower() if problem["lowercase"] else line) for line in lines.values()]
    notices += near_misses(replace(sentences, words=words), dict.fromkeys(cue[0] for cue in weights.space.rows))
    return replace(
        per_sentence(problem, sentences, run, lambda item: run(item).result()), editor=editor, options=options
    )


def evaluate(problem: Problem, notices: list[Notice]) -> Solution:
    problem = _with_defaults(problem, notices)
    (weights, editor), key = _model(problem, notices), scored_key(problem)
    seen = (
        _classes(problem, weights.space, read_labelled(problem.block("train", notices))) if problem.has("train") else []
    )
    run = ClassifierEvaluationRun(ClassifiedTest.of(weights, _held_out(problem, notices, key, weights.space), seen))
    options = {} if editor else {name: problem[name] for name in ("trainer", "l2", "bias", "lowercase")}
    if problem["trainer"] == "perceptron":
        options.pop("l2", None)
    return Solution([run], run.result, (), editor, options, tr("Scored on “{key}”", key=key))
