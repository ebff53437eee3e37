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
from algorithms.steps.expressions import CHOOSING, Operator, Over, Ref, leaves
from algorithms.steps.quantities import Quantity
from algorithms.steps.rewriting import Written, size_of, written_out
from algorithms.steps.runs import Level, Run, Step
from algorithms.steps.tables import Table
from algorithms.steps.values import Choice

MOST_STEPS = 400
"""Questions are made for at most so many steps of a run."""
SHORT_RUN = 30
"""A nested run of at most so many steps is worked through on the way."""
_SAMPLE_SIZE = 8
_MOST_NUMBERS = 40
"""A formula with more numbers is too long for a pencil."""
_MOST_OPTIONS = 60
_LONG_ITERATION = 150
_NAME = re.compile(r"[^\s,(]+(?:\([^()]*\))?")
"""A name in the key `ask`, such as delta or delta(VB,3)."""
_MOST_UNTOUCHED_WEIGHTS = 4
_MOST_TIED_SEQUENCES = 3


@dataclass(frozen=True, eq=False)
class Question:
    """One number or choice of a step, which the student is to give."""

    levels: tuple[Level, ...]
    """Where its step is, from the outermost run inwards."""
    step: Step
    """In a system of equations, this is the equation of the quantity that is asked."""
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
        """Every right answer to a choice. That may be more than its value, if a perceptron has broken a tie."""
        value = self.ref.value
        assert isinstance(value, tuple)
        if self.quantity.symbol.name != "prediction" or self.step.opens is None:
            return value
        decision = self.run.explain(self.step.opens)
        return value if decision is None else tuple(dict.fromkeys([*value, *best_answers(decision)]))

    @cached_property
    def tables(self) -> Sequence[Table]:
        """The model that it is worked out from."""
        for level in reversed(self.levels):
            # An update starts from the weights of the step before.
            index = max(level.index - 1, 0) if self.wants_all else level.index
            if tables := level.run.tables(index):
                return tables
        return ()

    def is_in_model(self, ref: Ref) -> bool:
        return any(table.locate(ref.quantity) for table in self.tables)

    @cached_property
    def contest(self) -> Over | None:
        """The maximum or minimum in which a choice is made, here or in the step that it is read off from."""
        if self.is_number:
            return None
        expression = self.step.expression
        if isinstance(expression, Over) and expression.operator is Operator.UNION:
            expression = expression.terms[0].expression
        if isinstance(expression, Ref) and (origin := self.run.origin(expression.quantity)):
            run, index = origin
            expression = run[index].expression
        if isinstance(expression, Over) and expression.operator in CHOOSING:
            return expression
        return None

    @cached_property
    def options(self) -> Sequence[str]:
        """What there is to choose from. It is empty if the answer must be typed."""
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
        labels = {term.label for term in terms if any(ref.quantity == quantity for ref in leaves(term.expression))}
        return labels.pop() if len(labels) == 1 else None


def questions_at(levels: Sequence[Level]) -> list[Question]:
    """A question for all that a step gives a value to. In a maximum or a minimum, the choice comes first."""
    level = levels[-1]
    questions = []
    for step in level.run[level.index].equations:
        for ref in (step.changes, step.choice, step.ref):
            if ref:
                questions.append(Question(tuple(levels), step, ref))
    return questions


def _is_open_to_any_answer(question: Question) -> bool:
    """Whether all the options are right. Of tag sequences, which have no options, whether more than a few tie."""
    options = question.options
    right = question.right_labels
    if options:
        return len(options) > 1 and set(options) <= set(right)
    return question.quantity.symbol.name == "prediction" and len(right) > _MOST_TIED_SEQUENCES


def _is_short(step: Step) -> bool:
    return size_of(step.expression, _MOST_NUMBERS) <= _MOST_NUMBERS


def is_worth_asking(question: Question) -> bool:
    """Whether a question takes some thought, and can be answered with a pencil.

    That leaves out what is so by definition, what is only copied, and what cannot be got wrong.
    """
    if not _is_short(question.step):
        return False
    return _is_number_worth_asking(question) if question.is_number else _is_choice_worth_asking(question)


def _is_choice_worth_asking(question: Question) -> bool:
    if not question.ref.value or _is_open_to_any_answer(question):
        return False
    expression = question.step.expression
    is_forced = len(question.options) == 1 and (isinstance(expression, Over) or not question.contest)
    if is_forced:
        return False
    if isinstance(expression, Ref) and question.contest:
        source = expression.quantity
        is_copy = source.index == question.quantity.index and source.arguments == question.quantity.arguments
        return not is_copy
    return True


def _is_number_worth_asking(question: Question) -> bool:
    if not question.ref.number.is_finite() or size_of(question.step.expression, _MOST_NUMBERS) == 0:
        return False
    expression = written_out(question.step.expression)
    if isinstance(expression, Ref):
        return question.is_in_model(expression)
    is_count = isinstance(expression, Written) and len(question.levels) == 1
    return is_count or any(leaves(expression))


def detour(level: Level, first_iteration: bool) -> Level | None:
    """The nested run to work through before a step: a short one for one of its numbers, or a first iteration."""
    run = level.run
    step = run[level.index]
    if step.opens is None:
        return None
    iteration, _ = run.listed_before(level.index)
    if iteration is not None:
        is_wanted = first_iteration
        longest = _LONG_ITERATION
    else:
        is_wanted = not run.slow and _is_short(step) and _uses(step, step.opens)
        longest = SHORT_RUN
    inner = run.explain(step.opens) if is_wanted else None
    if inner is None or len(inner) > longest:
        return None
    return Level(inner, opened_for=step.opens)


def _uses(step: Step, quantity: Quantity) -> bool:
    return any(ref.quantity == quantity for ref in leaves(step.expression))


def questions_inside(levels: Sequence[Level], inner: Level, most_steps: int) -> Iterator[Question]:
    """The questions about the first steps of a run that is nested in the step at `levels`."""
    for index in range(min(len(inner.run), most_steps)):
        yield from questions_at([*levels, inner.at(index)])


def _walk(levels: Sequence[Level], indices: Sequence[int]) -> Iterator[Question]:
    """The questions about some steps of the innermost run, each after those of its `detour`."""
    *outer, innermost = levels
    asked_in_detours: set[Quantity] = set()
    task = tr("Making the questions")
    for done, index in enumerate(indices):
        report(task, done, len(indices))
        here = [*outer, innermost.at(index)]
        if inner := detour(here[-1], first_iteration=not asked_in_detours):
            for question in questions_inside(here, inner, MOST_STEPS):
                if question.quantity not in asked_in_detours:
                    asked_in_detours.add(question.quantity)
                    yield question
        yield from questions_at(here)


def questions_for(problem: Problem, levels: Sequence[Level]) -> list[Question]:
    """The questions about the innermost run. In a very long one, they begin at its current step.

    The problem's key `ask` may name the quantities, or their families.
    """
    length = len(levels[-1].run)
    first = max(0, min(levels[-1].index, length - MOST_STEPS))
    questions = list(_walk(levels, range(first, min(first + MOST_STEPS, length))))
    names = _NAME.findall(problem["ask"] or "")
    named = [replace(question, bare=True) for question in questions if _is_named(question, names)]
    return named or list(filter(is_worth_asking, questions))


def _is_named(question: Question, names: Sequence[str]) -> bool:
    """Whether `ask` names a question. A cell that is so by definition is not asked even then."""
    quantity = question.quantity
    if quantity.name not in names and quantity.symbol.name not in names:
        return False
    return not (question.is_number and quantity.is_cell) or is_worth_asking(question)


def sample_of(questions: Sequence[Question], seed: int) -> list[Question]:
    """A few of the questions, drawn at random and kept in their order."""
    places = random.Random(seed).sample(range(len(questions)), min(_SAMPLE_SIZE, len(questions)))
    return [questions[place] for place in sorted(places)]
