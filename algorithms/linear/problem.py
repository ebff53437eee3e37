"""The algorithms of the kind `linear`, from a problem to its solution."""

from collections.abc import Container, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from algorithms.language import Wording, mark, tr, trn
from algorithms.learning.scoring import scored_key
from algorithms.linear import trainers
from algorithms.linear.classify_run import ClassifyRun
from algorithms.linear.conventions import bias_reading, positive_reading, tie_reading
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
    Example,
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

NEGATIVE = Wording(mark("negative"))
POSITIVE = Wording(mark("positive"))
_EXAMPLES_OF_A_CORPUS = 100
_SIGNS = {"positive": 1, "pos": 1, "+": 1, "+1": 1, "1": 1, "negative": 0, "neg": 0, "-": 0, "−": 0, "-1": 0, "0": 0}
"""The ways to write the two classes of a model with one weight per feature."""


def classify(problem: Problem, notices: list[Notice]) -> Solution:
    """Classify each line of the input."""
    problem = _with_defaults(problem, notices)
    weights, editor = _model(problem, notices)
    block = problem.block("input", notices)
    warn_of_unseen(block)
    lines = {offset: nfc(line) for offset, line in enumerate(block.text.split("\n")) if line.strip()}
    offsets = list(lines)

    @lru_cache(maxsize=2)
    def run(item: int) -> ClassifyRun:
        offset = offsets[item]
        text = lines[offset]
        numeric = _is_meant_as_numbers(text, weights.space.rows)
        if numeric and not is_numeric(text):
            raise block.error(offset, not_numeric(text))
        return ClassifyRun(weights, _features(problem, text, numeric, block, offset))

    sentences = Sentences([line.split() for line in lines.values()], block.file, list(map(block.line, lines)))
    words = [tokens_of(line.lower() if problem["lowercase"] else line) for line in lines.values()]
    vocabulary = dict.fromkeys(cue[0] for cue in weights.space.rows)
    notices += near_misses(replace(sentences, words=words), vocabulary)
    solution = per_sentence(problem, sentences, run, lambda item: run(item).result())
    return replace(solution, editor=editor, options={} if editor else {"trainer": problem["trainer"]})


def perceptron(problem: Problem, notices: list[Notice]) -> Solution:
    """Train the classifier with the perceptron."""
    training = setup(problem, notices)
    notices.append(tie_reading(problem, _is_signed(training.task.space)))
    return trainers.perceptron(problem, notices, training)


def gradient(problem: Problem, notices: list[Notice]) -> Solution:
    """Train the classifier by gradient ascent."""
    return trainers.gradient(problem, notices, setup(problem, notices))


def evaluate(problem: Problem, notices: list[Notice]) -> Solution:
    """Score the classifier beside a baseline."""
    problem = _with_defaults(problem, notices)
    weights, editor = _model(problem, notices)
    key = scored_key(problem)
    training_classes = []
    if problem.has("train"):
        training_classes = _classes(problem, weights.space, read_labelled(problem.block("train", notices)))
    test = _held_out(problem, notices, key, weights.space)
    run = ClassifierEvaluationRun(ClassifiedTest.of(weights, test, training_classes))
    options = {} if editor else {name: problem[name] for name in ("trainer", "l2", "bias", "lowercase")}
    if problem["trainer"] == "perceptron":
        options.pop("l2", None)
    return Solution([run], run.result, editor=editor, options=options, subject=tr("Scored on “{key}”", key=key))


def setup(problem: Problem, notices: list[Notice]) -> trainers.Setup:
    """Read what a trainer needs: the examples, and the weights to start from."""
    problem = _with_defaults(problem, notices)
    data = read_labelled(problem.block("train", notices))
    notices += data.notices
    features = _all_features(problem, data)
    start, _ = _typed_model(problem, notices, [example.label for example in data.examples], features)
    task = _task(problem, "train", start.space, data, features)
    if example := _first_without_class(task):
        message = tr("Is “{label}” the positive class? Name that in the key “positive”.", label=example.label)
        raise data.block.error(example.offset, message)
    if problem["pairs"] == "seen" and not _is_signed(start.space):
        task.free &= (task.counts(start.matrix, None).observed != 0) | (start.matrix != 0)
    dev = _held_out(problem, notices, "dev", start.space) if problem.has("dev") else None
    notices.append(bias_reading(problem))
    if problem.has("positive") and _is_signed(start.space):
        notices.append(positive_reading(problem, (example.label for example in data.examples)))
    options = {"bias": problem["bias"]}
    if not data.numeric:
        options["lowercase"] = problem["lowercase"]
    subject = trn("Learning from {count} example", "Learning from {count} examples", len(task))
    return trainers.Setup(task, start.matrix, dev, options, subject)


def _with_defaults(problem: Problem, notices: list[Notice]) -> Problem:
    """A corpus is classified better with a bias and in lower case. An example that is worked on paper has neither."""
    if not problem.has("train") or problem.has("weights"):
        return problem
    if len(read_labelled(problem.block("train", notices)).examples) < _EXAMPLES_OF_A_CORPUS:
        return problem
    return replace(problem, values={"bias": True, "lowercase": True, **problem.values})


def _model(problem: Problem, notices: list[Notice]) -> tuple[Weights, ModelEditor | None]:
    """The typed weights if there are any, and else those that `train` gives."""
    if problem.has("weights"):
        return _typed_model(problem, notices)
    return trainers.trained(problem, notices, partial(setup, problem)), None


def _typed_model(
    problem: Problem, notices: list[Notice], labels: Sequence[str] = (), examples: Sequence[Features] = ()
) -> tuple[Weights, ModelEditor | None]:
    """The typed weights, in a space that also has the labels and the cues of the training examples."""
    block = problem.block("weights", notices)
    typed = _parsed(block)
    names = [weight.symbols[-1] for weight, _, _ in typed]
    capitalised = [weight for weight, (name,), _ in typed if name != name.lower()]
    if problem["lowercase"] and capitalised:
        message = tr("With “lowercase”, a word with a capital never occurs.")
        notices.append(block.notice(capitalised[0].offset, message))
    if BIAS in names:
        notices.append(bias_reading(problem))
    names += [name for features in examples for name in features]
    rows: dict[Label, int] = {(name,): row for row, name in enumerate(dict.fromkeys(names), 1)}
    if _has_one_weight_per_feature(problem, typed, labels):
        space = Space(rows, _two_sides(problem["positive"]), symbols=lambda cue, label: cue, has_one_vector=True)
    else:
        classes = [label for _, _, label in typed] + list(labels) + (problem["classes"] or "").split()
        space = Space(rows, list(dict.fromkeys(classes)), symbols=lambda cue, label: (label, *cue))
    check_weights(problem, *space.shape)
    return typed_weights(problem, block, space, typed, _admit)


def _two_sides(positive: str | None) -> list[str]:
    """The two classes keep their names in results, but are shown as the problem calls the positive one."""
    if not positive:
        return [NEGATIVE, POSITIVE]
    untranslated = "⟪a class⟫"
    other = tr("not {name}⟪a class⟫", name=positive)
    return [Wording(NEGATIVE, other + untranslated), Wording(POSITIVE, positive + untranslated)]


def _has_one_weight_per_feature(problem: Problem, typed: Sequence[Parsed], labels: Sequence[str]) -> bool:
    if typed:
        return len(typed[0].weight.symbols) == 1
    return problem.has("positive") or set(labels) <= set(_SIGNS)


def _is_signed(space: Space) -> bool:
    """Whether there is one weight per feature, which scores `positive` against a `negative` that stays at 0."""
    return list(space.labels) == [NEGATIVE, POSITIVE]


def _parsed(block: Block) -> list[Parsed]:
    """The weights of a block. One that names no class is a weight of the positive class."""
    weights = read_weights(block)
    parsed = []
    for weight in weights:
        if len(weight.symbols) != min(len(weights[0].symbols), 2):
            raise block.error(weight.offset, tr("Write all weights as “class feature = 1”, or all as “feature = 1”."))
        label = POSITIVE if len(weight.symbols) == 1 else weight.symbols[0]
        parsed.append(Parsed(weight, cue=weight.symbols[-1:], label=label))
    return parsed


def _admit(block: Block) -> Edits:
    """Check a weight that is added in the window. No other key has to change with it."""
    refuse_doubles(_parsed(block))
    return {}


def _is_meant_as_numbers(text: str, cues: Container[Label]) -> bool:
    """Whether every token is written like name:value, and the model knows at least one of the names."""
    tokens = text.split()
    if not all(":" in token[1:] for token in tokens):
        return False
    return any((token.partition(":")[0],) in cues for token in tokens)


def _features(problem: Problem, text: str, numeric: bool, block: Block, offset: int) -> Features:
    """The features of one line of a block."""
    try:
        features = features_of(text, numeric, problem["lowercase"])
    except ValueError as error:
        raise block.error(offset, str(error)) from None
    return {**features, BIAS: 1} if problem["bias"] else features


def _all_features(problem: Problem, data: Labelled) -> list[Features]:
    numeric = data.numeric
    return [_features(problem, example.text, numeric, data.block, example.offset) for example in data.examples]


def _classes(problem: Problem, space: Space, data: Labelled) -> list[int]:
    """The number of each example's class. It is −1 for a class that the model lacks."""
    if _is_signed(space) and problem.has("positive"):
        return [int(example.label == problem["positive"]) for example in data.examples]
    numbers = _SIGNS if _is_signed(space) else {label: number for number, label in enumerate(space.labels)}
    return [numbers.get(example.label, -1) for example in data.examples]


def _task(problem: Problem, key: str, space: Space, data: Labelled, features: Sequence[Features]) -> TextTask:
    check_scores(problem, key, len(features), len(space.labels))
    free = np.ones(space.shape, dtype=bool)
    free[0] = False  # This is the row of the unknown cues.
    saved_keys = {name: problem[name] for name in ("bias", "lowercase") if problem[name]}
    if _is_signed(space):
        free[:, 0] = False  # The negative class stays at 0.
    elif not any(" " in label for label in space.labels):
        saved_keys["classes"] = " ".join(space.labels)
    gold = np.array(_classes(problem, space, data))
    return TextTask(space, free, data, features, gold, saved_keys, problem["ties"])


def _held_out(problem: Problem, notices: list[Notice], key: str, space: Space) -> TextTask:
    """The examples of `dev` or `test`."""
    data = read_labelled(problem.block(key, notices))
    task = _task(problem, key, space, data, _all_features(problem, data))
    if example := _first_without_class(task):
        message = tr("The model has no class “{label}”, so such examples count as wrong.", label=example.label)
        notices.append(data.block.notice(example.offset, message))
    return task


def _first_without_class(task: TextTask) -> Example | None:
    """The first example whose class the model lacks."""
    places = np.flatnonzero(task.answers < 0)
    return task.data.examples[places[0]] if len(places) else None
