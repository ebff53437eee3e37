"""From a `naive-bayes` problem to its solutions."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from algorithms.engines.arrays import tied_best
from algorithms.language import tr
from algorithms.learning.scoring import scored_key
from algorithms.linear.evaluation import ClassifiedTest, ClassifierEvaluationRun, answers_of
from algorithms.naive_bayes.as_linear import LinearRun
from algorithms.naive_bayes.estimate_run import EstimateRun
from algorithms.naive_bayes.model import NaiveBayes
from algorithms.naive_bayes.naive_bayes_run import ClassifyRun
from algorithms.naive_bayes.pseudowords import Pseudoword
from algorithms.naive_bayes.reading import pseudoword_classifier, read_classifier, read_examples, read_trained
from algorithms.problems.files import nfc
from algorithms.problems.messages import Notice, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import Sentences, per_sentence
from algorithms.problems.readers.examples.examples import Example
from algorithms.problems.readers.numbered_lines import warn_of_numbers
from algorithms.progress import report
from algorithms.steps.quantities import abridged, shown
from algorithms.steps.runs import Run, Solution

MAX_FACTORS = 50_000
"""The most factors that one text may have as a run."""
_LINES_CHECKED_FOR_UNSEEN = 1000
_LISTED_UNSEEN = 8
_UNKNOWN_CLASS = -2
"""The number of a label that the model lacks. It differs from the −1 of an example that gets no answer."""


def classify(problem: Problem, notices: list[Notice]) -> Solution:
    return _per_line(problem, notices, ClassifyRun)


def linear(problem: Problem, notices: list[Notice]) -> Solution:
    return _per_line(problem, notices, LinearRun)


def estimate(problem: Problem, notices: list[Notice]) -> Solution:
    classifier = read_trained(problem, notices)
    assert classifier.training is not None
    run = EstimateRun(classifier.training)
    return classifier.with_controls(Solution([run], run.result, subject=tr("From counts to probabilities")))


def evaluate(problem: Problem, notices: list[Notice]) -> Solution:
    classifier = read_classifier(problem, notices)
    key = scored_key(problem)
    data = read_examples(problem, key, notices)
    stranger = next((example for example in data.examples if example.label not in classifier.model.priors), None)
    if stranger is not None:
        message = tr("The model has no class “{label}”, so such examples count as wrong.", label=stranger.label)
        notices.append(data.block.notice(stranger.offset, message))
    run = ClassifierEvaluationRun(_classified(classifier.model, data.examples))
    return classifier.with_controls(Solution([run], run.result, subject=tr("Scored on “{key}”", key=key)))


def pseudowords(problem: Problem, notices: list[Notice]) -> Solution:
    pseudoword = Pseudoword(problem, notices)
    classifier = pseudoword_classifier(problem, pseudoword, notices)
    test = _classified(classifier.model, pseudoword.test)
    guessed = [test.classes[answer] if answer >= 0 else "?" for answer in answers_of(test.best).tolist()]
    introduction = pseudoword.construction(test.classes)
    scenes = [pseudoword.scene(guessed)]
    run = ClassifierEvaluationRun(replace(test, introduction=introduction, pieces=pseudoword.pieces, scenes=scenes))
    subject = tr(
        "{name}: trained on its first {train:,} occurrences, and tried on the last {test:,}",
        name=pseudoword.name,
        train=len(pseudoword.train),
        test=len(pseudoword.test),
    )
    solution = Solution([run], lambda: {**run.result(), "words": pseudoword.words}, subject=subject)
    return classifier.with_controls(solution)


def _per_line(problem: Problem, notices: list[Notice], make_run: Callable[[NaiveBayes, str], Run]) -> Solution:
    """A run for each line of the input."""
    classifier = read_classifier(problem, notices)
    model = classifier.model
    block = problem.block("input", notices)
    warn_of_numbers(block)
    lines = {offset: line for offset, line in enumerate(nfc(block.text).split("\n")) if line.strip()}
    texts = list(lines.values())
    unseen = dict.fromkeys(word for text in texts[:_LINES_CHECKED_FOR_UNSEEN] for word in model.words(text).unseen)
    if unseen:
        listed = abridged(list(unseen), _LISTED_UNSEEN)
        message = tr("No class has seen these words, so they are left out: {words}", words=listed)
        notices.append(problem.notice("input", message))

    def run(number: int) -> Run:
        _check_length(model, texts[number])
        return make_run(model, texts[number])

    sentences = Sentences([text.split() for text in texts], block.file, [block.line(offset) for offset in lines])
    solution = per_sentence(problem, sentences, run, lambda number: model.result(texts[number]))
    return classifier.with_controls(replace(solution, prompt=tr("Type a text to classify")))


def _check_length(model: NaiveBayes, text: str) -> None:
    if len(model.words(text).used) * len(model.classes) > MAX_FACTORS:
        raise ProblemError(
            tr("This text has more than {limit:,} factors to step through. --json classifies it.", limit=MAX_FACTORS)
        )


def _classified(model: NaiveBayes, test: Sequence[Example]) -> ClassifiedTest:
    """Classify every example of a test."""
    best = np.zeros((len(test), len(model.classes)), bool)
    task = tr("Classifying")
    for done, example in enumerate(test):
        report(task, done, len(test))
        best[done] = model.best_classes(example.text)
    numbers = {name: number for number, name in enumerate(model.classes)}

    def decision(number: int) -> Run:
        _check_length(model, test[number].text)
        return ClassifyRun(model, test[number].text, title=tr("Example {number}", number=number + 1))

    return ClassifiedTest(
        classes=model.classes,
        examples=test,
        gold=np.array([numbers.get(example.label, _UNKNOWN_CLASS) for example in test]),
        best=best,
        commonest=np.flatnonzero(tied_best(model.log_priors)).tolist(),
        decision=decision,
        explain=model.explain,
        tables=model.tables,
        names=[shown(c) for c in model.classes],
        trained_on=model.source.sizes if model.source else (),
    )
