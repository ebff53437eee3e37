"""Every step of a solution, worked out, for the reports that list them."""

from collections.abc import Iterator
from typing import NamedTuple

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import Working, work_out
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.progress import report
from algorithms.steps.runs import Run

MAX_STEPS = 500_000
_TERMS = 12


class Listed(NamedTuple):
    working: Working
    typesetter: Typesetter
    number: int
    """Of the step in the outermost run, from 1. The steps of a nested run have that of the step they lead to."""
    iteration: int | None
    heading: str
    """The title of the phase, if this step begins one."""
    nested: bool

    @property
    def equations(self) -> list[Working]:
        """The step's working; for a system, that of each equation."""
        return [work_out(each, self.typesetter, _TERMS) for each in self.working.step.system] or [self.working]


def check_length(outcome: Outcome) -> None:
    """Refuse to list more steps than anyone could use, before the first is written."""
    total = 0
    for run in outcome.solution.runs:
        inner, _ = run.listed_before(len(run) - 1)
        if (total := total + len(run) + (len(run) - 1) * len(inner or ())) > MAX_STEPS:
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
    task, typesetter = tr("Writing the steps"), Typesetter(run, numbers)
    opens = True
    for index in steps or range(len(run)):
        report(task, index, len(run))
        inner, iteration = run.listed_before(index) if opens else (None, None)
        if inner is not None:
            opens = not first_iteration_only
            for each in listed(inner, numbers):
                heading = each.heading and f"{inner.title}: {each.heading}"
                yield each._replace(number=index + 1, iteration=iteration, heading=heading, nested=True)
        phase, group, offset = run.place(index)
        heading = phase.title if phase.starts[group] + offset == 0 and inner is None else ""
        yield Listed(work_out(run[index], typesetter, _TERMS), typesetter, index + 1, iteration, heading, False)
