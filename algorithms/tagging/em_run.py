"""A course of EM as a run: a step for each model, which opens into the iteration that made it."""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from algorithms.language import mark, tr
from algorithms.problems.symbols import quote
from algorithms.problems.table_edits import grid_text
from algorithms.steps.expressions import Operator, Over, Ref, Term
from algorithms.steps.formats import decimal_text, percent_text
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Phase, Run, Scene, Sentence, Step, Summary, table_summary
from algorithms.steps.tables import Edits, Table
from algorithms.steps.values import from_log
from algorithms.tagging import em
from algorithms.tagging.em_iteration import SENTENCE, Explanations, sentence_name
from algorithms.tagging.em_scenes import LIKELIHOOD, Course, scenes_of
from algorithms.tagging.evaluation_runs import ACCURACY, EvaluationRun
from algorithms.tagging.forward_backward import TOTAL
from algorithms.tagging.trellis import abridged

_ITERATION = Symbol("iteration", "")
_STILL = 1e-12
"""A relative change of the log-likelihood that is only rounding."""
_PRINTED_ROWS = 25
_STOPS = {
    em.ITERATIONS: mark("That is the number of iterations asked for."),
    em.TOLERANCE: mark("The gain is within the tolerance, so training stops."),
    em.DEV: mark("Accuracy has fallen, so training stops: the model before this one is the better tagger."),
    em.CANCELLED: mark("Training was cancelled here."),
}


class EmRun(Run):
    pseudocode = (
        mark("start with some model"),
        mark("repeat:"),
        mark("  E-step: expected counts, from every sentence's γ"),
        mark("  M-step: probabilities, from those counts"),
        mark("  L = the product of the sentences' probabilities"),
        mark("until it is time to stop"),
    )
    slow = has_models = True

    def __init__(self, course: Course, others: Sequence[Course] = ()) -> None:
        """`others` are drawn on the same axes: restarts, or the other method from the same start."""
        self.course, self._others, self.title = course, others, course.label
        self._explanations: Explanations = course.explanations
        self._training = course.explanations.training
        self.exact = self._explanations.is_exact(0)
        self._evaluation = lru_cache(maxsize=2)(self._evaluate)
        self._other_run = lru_cache(maxsize=2)(lambda place: EmRun(others[place]))
        super().__init__(
            Phase(tr("start"), [1], lambda *_: self._step(0)),
            Phase(tr("iterations"), [1] * course.updates, lambda group, _: self._step(group + 1)),
        )

    def prepare(self, index: int) -> None:
        self._explanations.model(index)
        self._training.history[index]

    def _step(self, done: int) -> Step:
        training, sentences = self._training, self._training.corpus.sentences

        def term(number: int) -> Term:
            name = sentence_name(number)
            return Term(name, self._explanations.sentence(done, number), f"{name}: {abridged(sentences[number], 8)}")

        pattern, scores = Ref(SENTENCE("W", index=[str(done)])), training.history[done].sentence_logs
        over = Over(Operator.PRODUCT, "W", pattern, Lazy(len(sentences), term), scores)
        value, line = from_log(training.log_likelihood[done]), 0 if not done else 5 if self._is_last(done) else 4
        opens, door = _ITERATION(done) if done else None, tr("iteration {number}", number=done)
        return Step(LIKELIHOOD(index=[str(done)]), value, over, self._caption(done), line, opens=opens, door=door)

    def _is_last(self, done: int) -> bool:
        return done == self.course.updates and self.course.stopped is not None

    def _caption(self, done: int) -> Sentence:
        training, log = self._training, self._training.log_likelihood[done]
        gain = log - training.log_likelihood[done - 1]
        template = mark("After iteration {number}, ln L is {log}, up by {gain}.")
        if not done:
            template = mark("{start} ln L is {log}.")
        elif abs(gain) <= _STILL * max(abs(log), 1):
            template = mark("Iteration {number} changes nothing: ln L stays at {log}.")
        elif gain < 0:
            template = mark("After iteration {number}, ln L is {log}, down by {gain}.")
        parts = [
            Sentence(
                template,
                number=done,
                log=decimal_text(Decimal(log), 6),
                gain=Decimal(abs(gain)),
                start=training.start.description,
            )
        ]
        if training.gold:
            parts.append(
                Sentence(mark("Accuracy is {share}."), share=Ref(ACCURACY(done), Decimal(training.accuracy[done])))
            )
        if self._is_last(done) and self.course.stopped not in (None, em.ITERATIONS):
            parts.append(Sentence(_STOPS[self.course.stopped or ""]))
        return Sentence(
            " ".join(f"{{part{n}}}" for n in range(len(parts))), **{f"part{n}": part for n, part in enumerate(parts)}
        )

    def find(self, quantity: Quantity) -> int | None:
        own = quantity.symbol == LIKELIHOOD and not quantity.arguments and int(quantity.index[0]) < len(self)
        return int(quantity.index[0]) if own else None

    def explain(self, quantity: Quantity) -> Run | None:
        symbol, explanations = quantity.symbol, self._explanations
        if symbol == LIKELIHOOD:
            labels = [other.label for other in self._others]
            return (
                self._other_run(labels.index(str(quantity.arguments[0])))
                if quantity.arguments and quantity.arguments[0] in labels
                else None
            )
        if symbol == SENTENCE and isinstance(quantity.key, int):
            return explanations.trellis(int(quantity.index[0]), quantity.key, False)
        if symbol == ACCURACY and self._training.gold:
            return self._evaluation(quantity.arguments[0])
        is_parameter = any(family.entry(quantity) for family in explanations.families) and quantity.index
        done = int(quantity.arguments[0] if symbol == _ITERATION else quantity.index[0] if is_parameter else 0)
        return explanations.iteration(done) if 0 < done < len(self) else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol == LIKELIHOOD:
            return LIKELIHOOD(index=quantity.index)
        return {SENTENCE: TOTAL(), ACCURACY: ACCURACY()}.get(quantity.symbol, quantity)

    def _evaluate(self, done: int) -> Run:
        assert self._training.gold is not None
        return EvaluationRun(self._training.gold.evaluation(lambda: self._training.history[done].parameters))

    def listed_before(self, index: int) -> tuple[Run | None, int]:
        return self._explanations.iteration(index) if index else None, index

    def traces(self, quantity: Quantity) -> bool:
        return any(quantity.symbol == family.probability for family in self._explanations.families)

    def tables(self, index: int) -> Sequence[Table]:
        return self._explanations.model(index).tables(())

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return scenes_of(self.course, self._others)

    def problem_at(self, index: int) -> Edits:
        training = self._training
        parameters = training.history[index].parameters
        transitions, emissions = self._explanations.families

        def word(text: str) -> str:
            return "_".join(text.split())  # A corpus may have a space inside a word, and `input` cannot.

        words, tags = [(word(each),) for each in emissions.outcomes], [(tag,) for tag in training.shape.tags]
        outcomes = [(tag,) for tag in transitions.outcomes]
        across = len(words) <= 12
        return {
            "kind": "hmm",
            "title": tr("{method}, iteration {number}", method=self.course.label, number=index),
            "algorithm": "viterbi",
            "input": "\n".join(
                " ".join(quote(word(w)) if w[0] in '"“„' and len(w) > 2 else word(w) for w in each)
                for each in training.corpus.sentences
            ),
            "transitions": grid_text(transitions.givens, outcomes, parameters.transitions[list(transitions.rows)]),
            "emissions": grid_text(tags, words, parameters.emissions)
            if across
            else grid_text(words, tags, parameters.emissions.T),
        }

    def summary(self) -> Summary:
        training, last = self._training, self.course.updates
        rows: list[list[str | Decimal]] = [
            [tr("iteration"), "ln L", tr("perplexity"), tr("accuracy") if training.gold else ""]
        ]
        for done in sorted({*range(0, last, 1 + last // _PRINTED_ROWS), last}):
            accuracy = percent_text(training.accuracy[done], 2) if training.gold else ""
            rows.append(
                [
                    str(done),
                    decimal_text(Decimal(training.log_likelihood[done]), 9),
                    from_log(self.course.log_perplexity(done)),
                    accuracy,
                ]
            )
        parts: list[Any] = [training.start.description, rows, Sentence(_STOPS[self.course.stopped or em.CANCELLED])]
        parts += [
            [[other.label, "ln L", decimal_text(Decimal(other.log_likelihood[-1]), 9)] for other in self._others]
        ] * bool(self._others)
        return [*parts, *(part for table in self.tables(last) for part in table_summary(table))]

    def result(self) -> dict[str, Any]:
        course, training = self.course, self._training
        model, emissions = (
            self._explanations.model(course.updates),
            training.history[course.updates].parameters.emissions,
        )
        words = training.shape.words
        return {
            "log_likelihood": list(course.log_likelihood),
            "perplexity": [math.exp(min(course.log_perplexity(done), 700)) for done in range(len(self))],
            "accuracy": training.accuracy[: len(self)] if training.gold else None,
            "stopped": course.stopped,
            "seed": training.start.seed,
            "transitions": model.transitions_json(),
            "emissions": {
                tag: {words[word]: float(row[word]) for word in np.flatnonzero(row).tolist()}
                for tag, row in zip(training.shape.tags, emissions, strict=True)
            },
            "others": [
                {
                    "algorithm": "viterbi-em" if each.hard else "em",
                    "seed": each.start.seed,
                    "log_likelihood": list(other.log_likelihood),
                }
                for other in self._others
                for each in [other.explanations.training]
            ],
        }
