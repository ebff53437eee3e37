"""What can be asked about a run: one question for each number or choice that a person could work out."""

import random
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from algorithms.language import tr
from algorithms.practice.ties import best_answers
from algorithms.problems.problem import Problem
from algorithms.progress import report
from algorithms.steps.expressions import Operator, Over, Ref, leaves
from algorithms.steps.quantities import Quantity
from algorithms.steps.rewriting import Written, size_of, written_out
from algorithms.steps.runs import Level, Run, Step
from algorithms.steps.tables import Table
from algorithms.steps.values import Choice

MOST_STEPS, SAMPLE = 400, 8
SHORT_RUN = 30
_MOST_NUMBERS, _MOST_OPTIONS, _LONG_ITERATION = 40, 60, 150
_MOST_UNTOUCHED_WEIGHTS = 4
_MOST_TIED_SEQUENCES = 3


@dataclass(frozen=True, eq=False)
class Question:
    levels: tuple[Level, ...]
    """Where its step is, from the outermost run inwards."""
    step: Step
    """In a system of equations, its own."""
    ref: Ref
    """What is asked, with the answer: the step's number, its choice, or what it changes."""
    bare: bool = False
    """Whether the student starts from the problem's data, and is given nothing that lies in between."""

    @property
    def run(self) -> Run:
        return self.levels[-1].run

    @property
    def index(self) -> int:
        return self.levels[-1].index

    @property
    def quantity(self) -> Quantity:
        return self.ref.quantity

    @property
    def is_number(self) -> bool:
        return isinstance(self.ref.value, Decimal)

    @property
    def wants_all(self) -> bool:
        """Whether every label of the answer must be given, and not just one of the tied."""
        return self.ref is self.step.changes

    @cached_property
    def right_labels(self) -> Choice:
        """For a choice: every right answer. A perceptron's prediction has only the one that broke a tie."""
        value = self.ref.value
        assert isinstance(value, tuple)
        if self.quantity.symbol.name != "prediction" or self.step.opens is None:
            return value
        decision = self.run.explain(self.step.opens)
        return value if decision is None else tuple(dict.fromkeys([*value, *best_answers(decision)]))

    @cached_property
    def tables(self) -> Sequence[Table]:
        """The model that it is worked out from."""
        found = (level.run.tables(max(level.index - self.wants_all, 0)) for level in reversed(self.levels))
        return next((tables for tables in found if tables), ())

    def is_in_model(self, ref: Ref) -> bool:
        return any(table.locate(ref.quantity) for table in self.tables)

    @cached_property
    def contest(self) -> Over | None:
        """For a choice: the terms among which it is made, here or in the step that it is read off from."""
        expression, run = self.step.expression, self.run
        if isinstance(expression, Over) and expression.operator is Operator.UNION:
            expression = expression.terms[0].expression
        if isinstance(expression, Ref) and (origin := run.origin(expression.quantity)):
            expression = origin[0][origin[1]].expression
        is_one = isinstance(expression, Over) and expression.operator in (Operator.MAX, Operator.ARGMAX)
        return expression if is_one and isinstance(expression, Over) and not self.is_number else None

    @cached_property
    def options(self) -> Sequence[str]:
        """For a choice, what there is to choose from; nothing if it must be typed."""
        if self.is_number:
            return ()
        if self.wants_all and set(self.step.options) <= set(self.right_labels):
            return self._with_untouched_weights(self.step.options)
        if self.step.options:
            return self.step.options
        terms = self.contest.terms if self.contest else ()
        return list(dict.fromkeys(term.label for term in terms)) if len(terms) <= _MOST_OPTIONS else ()

    def _with_untouched_weights(self, names: Sequence[str]) -> Sequence[str]:
        """The weights that change, among some of the model's that do not."""
        listed = (row[0] for table in self.tables if table.is_list for row in table.rows)
        untouched = [name for name in listed if name not in names][:_MOST_UNTOUCHED_WEIGHTS]
        return sorted([*names, *untouched]) if untouched else names

    def option_at(self, quantity: Quantity) -> str | None:
        """The option that a click on a number stands for."""
        terms = self.contest.terms if self.contest and self.options else ()
        found = {term.label for term in terms if any(ref.quantity == quantity for ref in leaves(term.expression))}
        return found.pop() if len(found) == 1 else None


def questions_at(levels: Sequence[Level]) -> list[Question]:
    """All that a step gives a value to. Of a maximum, the choice comes first."""
    whole = levels[-1].run[levels[-1].index]
    refs = ((step, ref) for step in whole.equations for ref in (step.changes, step.choice, step.ref))
    return [Question(tuple(levels), step, ref) for step, ref in refs if ref]


def _is_open_to_any_answer(question: Question) -> bool:
    """Whether all the options are right. Of tag sequences, which have no options, whether more than a few tie."""
    options, right = question.options, question.right_labels
    if options:
        return len(options) > 1 and set(options) <= set(right)
    return question.quantity.symbol.name == "prediction" and len(right) > _MOST_TIED_SEQUENCES


def is_worth_asking(question: Question) -> bool:
    """Not what is so by definition, what is only copied, what has too many terms for a pencil, or what cannot be
    got wrong."""
    expression, value = question.step.expression, question.ref.value
    if isinstance(value, tuple):
        if _is_open_to_any_answer(question):
            return False
        is_forced = len(question.options) == 1 and (isinstance(expression, Over) or not question.contest)
        own = question.quantity.index, question.quantity.arguments
        is_copy = (
            isinstance(expression, Ref)
            and question.contest
            and own == (expression.quantity.index, expression.quantity.arguments)
        )
        return bool(value) and not is_forced and not is_copy and size_of(expression, _MOST_NUMBERS) <= _MOST_NUMBERS
    if not value.is_finite() or not 0 < size_of(expression, _MOST_NUMBERS) <= _MOST_NUMBERS:
        return False
    expression = written_out(expression)
    if isinstance(expression, Ref):
        return question.is_in_model(expression)
    is_count = isinstance(expression, Written) and len(question.levels) == 1
    return is_count or any(leaves(expression))


def detour(level: Level, first_iteration: bool) -> Level | None:
    """The nested run to work through before a step: a short one for one of its numbers, or a first iteration."""
    step, run = level.run[level.index], level.run
    if step.opens is None:
        return None
    if run.listed_before(level.index)[0] is not None:
        inner = run.explain(step.opens) if first_iteration else None
        return Level(inner, 0, step.opens) if inner is not None and len(inner) <= _LONG_ITERATION else None
    if run.slow or size_of(step.expression, _MOST_NUMBERS) > _MOST_NUMBERS:
        return None
    is_used = any(ref.quantity == step.opens for ref in leaves(step.expression))
    inner = run.explain(step.opens) if is_used else None
    return Level(inner, 0, step.opens) if inner is not None and len(inner) <= SHORT_RUN else None


def _walk(levels: Sequence[Level], indices: Sequence[int]) -> Iterator[Question]:
    *outer, own = levels
    seen, task = set[Quantity](), tr("Making the questions")
    for done, index in enumerate(indices):
        report(task, done, len(indices))
        here = (*outer, own.at(index))
        if inner := detour(here[-1], not seen):
            for question in (each for n in range(len(inner.run)) for each in questions_at((*here, inner.at(n)))):
                if question.quantity not in seen:
                    seen.add(question.quantity)
                    yield question
        yield from questions_at(here)


def questions_for(problem: Problem, levels: Sequence[Level]) -> list[Question]:
    """About the innermost run; of a very long one, about the stretch that begins at its current step.
    The problem's key `ask` may name the quantities, or their families."""
    size, names = len(levels[-1].run), re.findall(r"[^\s,(]+(?:\([^()]*\))?", problem["ask"] or "")
    first = max(0, min(levels[-1].index, size - MOST_STEPS))
    every = list(_walk(levels, range(first, min(first + MOST_STEPS, size))))

    def is_named(question: Question) -> bool:
        is_plain = question.is_number and not is_worth_asking(question) and question.quantity.is_cell
        return not is_plain and (question.quantity.name in names or question.quantity.symbol.name in names)

    named = [replace(each, bare=True) for each in every if is_named(each)]
    return named or list(filter(is_worth_asking, every))


def sample_of(questions: Sequence[Question], seed: int) -> list[Question]:
    places = random.Random(seed).sample(range(len(questions)), min(SAMPLE, len(questions)))
    return [questions[place] for place in sorted(places)]
