"""From a `naive-bayes` problem to its runs."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np

from algorithms.counting.probability.bayes import Likelihoods
from algorithms.engines.arrays import tied_best
from algorithms.language import mark, tr
from algorithms.learning.results import check_listed
from algorithms.learning.scoring import scored_key
from algorithms.linear.evaluation import EvaluationRun, Trial, answers_of
from algorithms.naive_bayes.estimate import telling_words, training_run
from algorithms.naive_bayes.model import Counted, NaiveBayes, Selection, from_tables, trained
from algorithms.naive_bayes.naive_bayes import ClassifyRun, LinearRun
from algorithms.naive_bayes.pseudowords import WINDOW, Pseudoword
from algorithms.ngrams.estimator import Estimator
from algorithms.ngrams.options import controls, fallbacks, smoothing_of
from algorithms.problems.files import nfc
from algorithms.problems.messages import Notice, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.sentences import Sentences, per_sentence
from algorithms.problems.readers.examples.examples import Example, Labelled, tokens_of
from algorithms.problems.readers.examples.labelled import read_labelled
from algorithms.problems.readers.numbered_lines import warn_of_numbers
from algorithms.problems.readers.symbols import listed_words
from algorithms.progress import report
from algorithms.steps.quantities import abridged
from algorithms.steps.runs import Run, Solution
from algorithms.steps.tables import Noun
from algorithms.steps.ties import listed

MAX_CELLS, MAX_FACTORS = 50_000_000, 50_000
_NOUNS = (
    Noun("class", mark("Add a class"), mark("Rename {name}"), mark("Remove {name}")),
    Noun("word", mark("Add a word"), mark("Rename {name}"), mark("Remove {name}")),
)
_counted = lru_cache(maxsize=2)(Counted)


@dataclass(frozen=True)
class _Ready:
    model: NaiveBayes
    fields: dict[str, Any] = field(default_factory=dict)
    """What the solution offers for editing."""
    training: tuple[Counted, Estimator] | None = None
    pseudoword: Pseudoword | None = None


def _labelled(problem: Problem, key: str, notices: list[Notice]) -> Labelled:
    return read_labelled(problem.block(key, notices), problem["label_column"], problem["text_column"], prose=True)


def _most_frequent(problem: Problem, notices: list[Notice], counts: Counter[str]) -> set[str]:
    """The words that `stop_frequent` drops, with a warning if the counts alone do not decide which."""
    dropped = dict(counts.most_common(problem["stop_frequent"]))
    least = min(dropped.values(), default=0)
    tied = [word for word, count in counts.items() if count == least]
    if any(word not in dropped for word in tied):
        message = tr(
            "These words are tied for the last place among the most frequent: {tied}. "
            "Those that occur first are dropped: {dropped}.",
            tied=listed(tied),
            dropped=listed([word for word in tied if word in dropped]),
        )
        notices.append(problem.notice("stop_frequent", message))
    return set(dropped)


def _selection(problem: Problem, notices: list[Notice], examples: Sequence[Example], target: str) -> Selection:
    lowercase = problem["lowercase"] and (bool(examples) or problem.has("lowercase"))
    targets = frozenset(tokens_of(nfc(target).lower()))
    if problem["window"] and not targets:
        raise problem.error("window", tr('A window needs a word to stand around. Name it, like target = "bank".'))
    stop_words = listed_words(problem.block("stop_words", notices).text)
    if problem["stop_frequent"]:
        counts = Counter(word for each in examples for word in tokens_of(each.text.lower()) if word not in targets)
        stop_words |= _most_frequent(problem, notices, counts)
    return Selection(lowercase, targets, problem["window"], frozenset(stop_words))


def _ready(problem: Problem, notices: list[Notice], pseudo: bool = False) -> _Ready:
    if problem.has("likelihoods") and not pseudo:
        if not problem.has("prior"):
            raise problem.error("likelihoods", tr("The likelihoods need a “prior”, with lines like p(spam) = 0.4."))
        typed = Likelihoods(problem, notices, _NOUNS)
        selection = _selection(problem, notices, (), problem["target"] or "")
        return _Ready(from_tables(typed, selection, problem["end_symbol"]), {"editor": typed.editor})
    pseudoword, values, choices = None, dict[str, object](), {}
    if pseudo or not problem.has("train"):
        pseudoword, key = Pseudoword(problem, notices), "text"
        examples, values = (
            pseudoword.train,
            {"window": problem["window"] or WINDOW, "words": " ".join(pseudoword.words)},
        )
        selection = replace(_selection(problem, notices, examples, pseudoword.name), window=0)
    else:
        data, key = _labelled(problem, "train", notices), "train"
        examples, values = tuple(data.examples), {"window": problem["window"], "target": problem["target"]}
        selection = _selection(problem, notices, examples, problem["target"] or "")
        if len(data.columns) > 2:
            chosen = {key: name for key, name in zip(("label_column", "text_column"), data.chosen, strict=True) if name}
            values |= chosen
            choices = dict.fromkeys(chosen, data.columns)
    counted = _counted(examples, selection, problem["end_symbol"])
    if len(counted.classes) * len(counted.words) > MAX_CELLS:
        message = tr(
            "{classes:,} classes times {words:,} words is past the limit of {limit:,}. Check the labels' column.",
            classes=len(counted.classes),
            words=len(counted.words),
            limit=MAX_CELLS,
        )
        raise problem.error(key, message)
    if not (sizes := np.bincount(counted.gold[counted.owners], minlength=len(counted.classes))).all():
        raise problem.error(
            key, tr("No word is left in the examples of “{name}”.", name=counted.classes[sizes.argmin()])
        )
    if len(counted.classes) == 1:
        notices.append(
            problem.notice(key, tr("All the training examples have the one class “{name}”.", name=counted.classes[0]))
        )
    model, steps = trained(counted, smoothing_of(problem, len(counted.words)))
    notices += fallbacks(problem, [steps])
    fields = controls(problem, steps, "end_symbol", "lowercase", "stop_frequent")
    fields["options"] |= values
    return _Ready(model, fields | {"choices": choices}, (counted, steps), pseudoword)


def _per_line(problem: Problem, notices: list[Notice], run: Callable[[NaiveBayes, str], Run]) -> Solution:
    ready, block = _ready(problem, notices), problem.block("input", notices)
    warn_of_numbers(block)
    lines = {offset: line for offset, line in enumerate(nfc(block.text).split("\n")) if line.strip()}
    texts, model = list(lines.values()), ready.model
    if unseen := list(dict.fromkeys(word for text in texts[:1000] for word in model.words(text)[1])):
        notices.append(
            problem.notice(
                "input", tr("No class has seen these words, so they are left out: {words}", words=abridged(unseen, 8))
            )
        )
    sentences = Sentences([text.split() for text in texts], block.file, [*map(block.line, lines)])
    found = per_sentence(
        problem, sentences, lambda n: run(model, _short(model, texts[n])), lambda n: model.item(texts[n])
    )
    return replace(found, prompt=tr("Type a text to classify"), **ready.fields)


def _short(model: NaiveBayes, text: str) -> str:
    if len(model.words(text)[0]) * len(model.classes) > MAX_FACTORS:
        raise ProblemError(
            tr("This text has more than {limit:,} factors to step through. --json classifies it.", limit=MAX_FACTORS)
        )
    return text


def classify(problem: Problem, notices: list[Notice]) -> Solution:
    return _per_line(problem, notices, ClassifyRun)


def linear(problem: Problem, notices: list[Notice]) -> Solution:
    return _per_line(problem, notices, LinearRun)


def estimate(problem: Problem, notices: list[Notice]) -> Solution:
    ready = _ready(
        replace(
            problem, values={key: value for key, value in problem.values.items() if not key.startswith("likelihoods")}
        ),
        notices,
    )
    assert ready.training
    model, (counted, steps) = ready.model, ready.training

    def report() -> dict[str, Any]:
        check_listed(model.logs.size)
        rows = zip(model.classes, np.exp(model.logs).tolist(), strict=True)
        return {
            "prior": {name: float(ref.number) for name, ref in model.priors.items()},
            "likelihoods": {
                name: {word: p for word, p in zip(counted.words, row, strict=True) if p} for name, row in rows
            },
            "telling": {name: [word for word, _ in words] for name, words in telling_words(model, steps).items()},
        }

    return Solution(
        [training_run(model, counted, steps)], report, subject=tr("From counts to probabilities"), **ready.fields
    )


def _evaluation(ready: _Ready, test: Sequence[Example], subject: str) -> Solution:
    model, task = ready.model, tr("Classifying")
    best = np.zeros((len(test), len(model.classes)), bool)
    for done, example in enumerate(test):
        report(task, done, len(test))
        best[done] = model.best_classes(example.text)
    numbers = {name: number for number, name in enumerate(model.classes)}
    gold = np.array([numbers.get(example.label, -2) for example in test])

    def decision(number: int) -> Run:
        return ClassifyRun(model, _short(model, test[number].text), tr("Example {number}", number=number + 1))

    scenes = (
        [ready.pseudoword.lines([model.classes[n] if n >= 0 else "?" for n in answers_of(best).tolist()])]
        if ready.pseudoword and test is ready.pseudoword.test
        else []
    )
    run = EvaluationRun(
        Trial(
            model.classes,
            test,
            gold,
            best,
            np.flatnonzero(tied_best(model.log_priors)).tolist(),
            decision,
            model.explain,
            model.tables,
            scenes,
        )
    )
    return Solution([run], run.result, subject=subject, **ready.fields)


def evaluate(problem: Problem, notices: list[Notice]) -> Solution:
    ready, key = _ready(problem, notices), scored_key(problem)
    data = _labelled(problem, key, notices)
    for example in [each for each in data.examples if each.label not in ready.model.priors][:1]:
        notices.append(
            data.block.notice(
                example.offset,
                tr("The model has no class “{label}”, so such examples count as wrong.", label=example.label),
            )
        )
    return _evaluation(ready, data.examples, tr("Scored on “{key}”", key=key))


def pseudowords(problem: Problem, notices: list[Notice]) -> Solution:
    ready = _ready(problem, notices, pseudo=True)
    word = ready.pseudoword
    assert word
    subject = tr(
        "{name}: trained on its first {train:,} occurrences, and tried on the last {test:,}",
        name=word.name,
        train=len(word.train),
        test=len(word.test),
    )
    found = _evaluation(ready, word.test, subject)
    return replace(found, report=lambda: found.result | {"words": word.words})
