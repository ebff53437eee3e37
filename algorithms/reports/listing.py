"""Every step of a solution, worked out, for the reports that list them."""

from collections.abc import Iterator

from algorithms.catalogue import Outcome
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.progress import report
from algorithms.steps.runs import Run
from algorithms.steps.typesetting import Typesetter
from algorithms.steps.working import Working, work_out

MAX_STEPS = 500_000
_TERMS = 12


def check_length(outcome: Outcome) -> None:
    """Refuse to list more steps than anyone could use, before the first is written."""
    total = 0
    for run in outcome.solution.runs:
        if (total := total + len(run)) > MAX_STEPS:
            message = tr(
                "This solution is past the limit of {limit:,} listed steps. Use a shorter input or a lower order, "
                "or step through it in the window.",
                limit=MAX_STEPS,
            )
            raise ProblemError(message, outcome.problem.source.name)


def workings(run: Run, typesetter: Typesetter) -> Iterator[Working]:
    task = tr("Writing the steps")
    for index, step in enumerate(run):
        report(task, index, len(run))
        yield work_out(step, typesetter, _TERMS)
