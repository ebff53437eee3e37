"""A course of EM as a run: a step for each model, which opens into the iteration that made it."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache, cached_property, lru_cache
from typing import Any

from algorithms.display.formats import decimal_text, percent_text
from algorithms.display.summaries import table_summary
from algorithms.engines.em import CANCELLED, DEV, ITERATIONS, TOLERANCE
from algorithms.language import mark, tr
from algorithms.learning.curves import (
    LIKELIHOOD,
    SENTENCE,
    TrainingHistory,
    is_still,
    score_plots,
    sentence_name,
    sentence_ref,
)
from algorithms.scenes.charts import CurvesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Operator, Over, Ref, Term
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Table
from algorithms.steps.ties import are_tied, first_is_taken
from algorithms.steps.values import from_log

_ITERATION = Symbol("iteration", "")
_PRINTED_ROWS = 25
_STOPS = {
    ITERATIONS: mark("That is the number of iterations asked for."),
    TOLERANCE: mark("The gain is within the tolerance, so training stops."),
    DEV: mark("Accuracy has fallen, so training stops: the model before this one is the better one."),
    CANCELLED: mark("Training was cancelled before it was finished."),
}


class EmRun(Run):
    pseudocode = (
        mark("start with some model"),
        mark("repeat:"),
        mark("  E-step: expected counts, from every sentence's γ; in Viterbi-EM, from its best analysis alone"),
        mark("  M-step: probabilities, from those counts"),
        mark("  L = the product of the sentences' probabilities"),
        mark("until it is time to stop"),
    )
    slow = has_models = True

    def __init__(self, course: TrainingHistory, others: Sequence[TrainingHistory] = ()) -> None:
        """`others` are drawn on the same axes: restarts, or the other method from the same start."""
        self.course, self._others, self.title = course, others, course.label
        self._learner, self._training = course.learner, course.learner.training
        self.exact = self._learner.is_exact(0)
        self._evaluation = lru_cache(maxsize=2)(self._learner.evaluation)
        self._other_run = lru_cache(maxsize=2)(lambda place: EmRun(others[place]))
        super().__init__(
            Phase(tr("start"), [1], lambda *_: self._step(0)),
            Phase(tr("iterations"), [1] * course.updates, lambda group, _: self._step(group + 1)),
        )

    def prepare(self, index: int) -> None:
        self._learner.tables(index)
        self._training.history[index]

    def _step(self, done: int) -> Step:
        training, sentences = self._training, self._training.sentences

        def term(number: int) -> Term:
            name = sentence_name(number)
            return Term(name, sentence_ref(training, done, number), f"{name}: {abridged(sentences[number], 8)}")

        pattern, scores = Ref(SENTENCE("W", index=[str(done)])), training.history[done].sentence_logs
        over = Over(Operator.PRODUCT, "W", pattern, Lazy(len(sentences), term), scores)
        value, line = from_log(training.log_likelihood[done]), 0 if not done else 5 if self._is_last(done) else 4
        opens, nested_title = _ITERATION(done) if done else None, tr("iteration {number}", number=done)
        return Step(
            LIKELIHOOD(index=[str(done)]),
            value,
            over,
            self._caption(done),
            line,
            opens=opens,
            nested_title=nested_title,
        )

    def _is_last(self, done: int) -> bool:
        return done == self.course.updates and self.course.stopped is not None

    def _caption(self, done: int) -> Caption:
        training, log = self._training, self._training.log_likelihood[done]
        gain = log - training.log_likelihood[done - 1]
        template = mark("After iteration {number}, ln L is {log}, up by {gain}.")
        if not done:
            template = mark("{start} ln L is {log}.")
        elif is_still(log, gain):
            template = mark("Iteration {number} changes nothing: ln L stays at {log}.")
        elif gain < 0:
            template = mark("After iteration {number}, ln L is {log}, down by {gain}.")
        parts = [
            Caption(
                template,
                number=done,
                log=decimal_text(Decimal(round(log, 13)), 6),
                gain=Decimal(abs(gain)),
                start=training.start.description,
            )
        ]
        if training.accuracy:
            share = Ref(self._learner.score[0](done), Decimal(training.accuracy[done]))
            parts.append(Caption(mark("Accuracy is {share}."), share=share))
        if self._is_last(done) and self.course.stopped not in (None, ITERATIONS):
            parts.append(Caption(_STOPS[self.course.stopped or ""]))
        return Caption.joined(*parts, self._tied_restarts() if self._is_last(done) else None)

    def _tied_restarts(self) -> Caption | None:
        """This course is shown because it ends highest of its method. Others may end as high."""
        height = self.course.log_likelihood[-1]
        rivals = [other for other in self._others if other.learner.training.method == self._training.method]
        tied = [other for other in rivals if are_tied(other.log_likelihood[-1], height)]
        return first_is_taken([course.learner.training.start.label for course in (self.course, *tied)])

    def find(self, quantity: Quantity) -> int | None:
        own = quantity.symbol == LIKELIHOOD and not quantity.arguments and int(quantity.index[0]) < len(self)
        return int(quantity.index[0]) if own else None

    def explain(self, quantity: Quantity) -> Run | None:
        """A number of another course has that course's label: L as its argument, a parameter after its iteration."""
        symbol, learner, labels = quantity.symbol, self._learner, [other.label for other in self._others]
        if symbol == LIKELIHOOD:
            label = str(quantity.arguments[0]) if quantity.arguments else ""
            return self._other_run(labels.index(label)) if label in labels else None
        if symbol == SENTENCE and isinstance(quantity.key, int):
            return learner.sentence_run(int(quantity.index[0]), quantity.key)
        if symbol == learner.score[0] and self._training.accuracy:
            return self._evaluation(quantity.arguments[0])
        is_learnt = learner.is_learnt(quantity) and quantity.index
        if is_learnt and quantity.index[-1] in labels:
            learner = self._others[labels.index(quantity.index[-1])].learner
        done = int(quantity.arguments[0] if symbol == _ITERATION else quantity.index[0] if is_learnt else 0)
        return learner.iteration(done) if 0 < done < len(self) else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        score = self._learner.score[0]
        names = {LIKELIHOOD: LIKELIHOOD(index=quantity.index), score: score()}
        if quantity.symbol == SENTENCE and isinstance(quantity.key, int):
            return self._learner.total(quantity.key)
        return names.get(quantity.symbol, replace(quantity, index=quantity.index[:1]))

    def listed_before(self, index: int) -> tuple[Run | None, int]:
        return self._learner.iteration(index) if index else None, index

    def traces(self, quantity: Quantity) -> bool:
        return self._learner.traces(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return self._learner.tables(index)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        paths, own = self._learner.pictures(self.course, self._others)
        scores = cache(lambda: score_plots(self.course, self._others))
        return CurvesScene(tr("iteration"), lambda index, watched: [*scores(), paths(index, (*watched,))], int), *own

    def problem_at(self, index: int) -> Edits:
        title = tr("{method}, iteration {number}", method=self.course.label, number=index)
        keys = self._learner.problem(index)
        return {"kind": keys["kind"], "title": title, **keys}

    def summary(self) -> Summary:
        training, last = self._training, self.course.updates
        rows: list[list[str | Decimal]] = [
            [tr("iteration"), "ln L", tr("perplexity"), tr("accuracy") if training.accuracy else ""]
        ]
        for done in sorted({*range(0, last, 1 + last // _PRINTED_ROWS), last}):
            accuracy = percent_text(training.accuracy[done], 2) if training.accuracy else ""
            rows.append(
                [
                    str(done),
                    decimal_text(Decimal(round(training.log_likelihood[done], 13)), 9),
                    from_log(self.course.log_perplexity(done)),
                    accuracy,
                ]
            )
        parts: list[Any] = [training.start.description, rows, Caption(_STOPS[self.course.stopped or CANCELLED])]
        parts += [
            [[other.label, "ln L", decimal_text(Decimal(other.log_likelihood[-1]), 9)] for other in self._others]
        ] * bool(self._others)
        return [*parts, *(part for table in self.tables(last) for part in table_summary(table))]

    def result(self) -> dict[str, Any]:
        course = self.course
        return {
            "log_likelihood": list(course.log_likelihood),
            "perplexity": course.perplexity,
            "accuracy": course.accuracy or None,
            "stopped": course.stopped,
            "seed": self._training.start.seed,
            **self._learner.model_json(course.updates),
            "others": [
                {each.method.key: each.method.name, "seed": each.start.seed, "log_likelihood": [*other.log_likelihood]}
                for other in self._others
                for each in [other.learner.training]
            ],
        }
