"""Every step of a solution, worked out, for the reports that list them."""

from collections.abc import Iterator
from typing import NamedTuple

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat, decimal_text
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import Working, work_out
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.progress import report
from algorithms.steps.runs import Cells, Run

MAX_STEPS = 500_000
LONGEST_INPUT = 400
MOST_TERMS = 12
"""A worked line on paper has at most so many terms. The rest are folded."""


class Listed(NamedTuple):
    """A step as a report lists it."""

    working: Working
    typesetter: Typesetter
    number: int
    """The step's number in the outermost run, from 1. A nested step has that of the step that it leads to."""
    iteration: int | None
    heading: str
    """The title of the phase, if this step begins one."""
    nested: bool

    @property
    def equations(self) -> list[Working]:
        """The step's working; for a system, that of each equation."""
        system = self.working.step.system
        if not system:
            return [self.working]
        return [work_out(equation, self.typesetter, MOST_TERMS) for equation in system]


def cell_texts(cells: Cells, numbers: NumberFormat) -> list[list[str]]:
    """A table of a summary, with its numbers written as decimals."""
    return [[cell if isinstance(cell, str) else decimal_text(cell, numbers.digits) for cell in row] for row in cells]


def check_length(outcome: Outcome) -> None:
    """Refuse to list more steps than anyone could use, before the first is written."""
    total = 0
    for run in outcome.solution.runs:
        inner, _ = run.listed_before(len(run) - 1)
        total += len(run)
        if inner is not None:
            total += (len(run) - 1) * len(inner)
        if total > MAX_STEPS:
            message = tr(
                "This solution is past the limit of {limit:,} listed steps. Use a shorter input, a lower order or "
                "fewer iterations, or step through it in the window.",
                limit=MAX_STEPS,
            )
            raise ProblemError(message, outcome.problem.source.name)


def listed(
    run: Run, numbers: NumberFormat, steps: range | None = None, first_iteration_only: bool = False
) -> Iterator[Listed]:
    """A run's steps in order, each after those of the iteration that leads to it."""
    task = tr("Writing the steps")
    typesetter = Typesetter(run, numbers)
    lists_iterations = True
    for index in steps or range(len(run)):
        report(task, index, len(run))
        inner, iteration = run.listed_before(index) if lists_iterations else (None, None)
        if inner is not None:
            lists_iterations = not first_iteration_only
            for step in listed(inner, numbers):
                heading = f"{inner.title}: {step.heading}" if step.heading else ""
                yield step._replace(number=index + 1, iteration=iteration, heading=heading, nested=True)
        phase, group, offset = run.place(index)
        begins_phase = phase.starts[group] + offset == 0
        heading = phase.title if begins_phase and inner is None else ""
        working = work_out(run[index], typesetter, MOST_TERMS)
        yield Listed(working, typesetter, number=index + 1, iteration=iteration, heading=heading, nested=False)
