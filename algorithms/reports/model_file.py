"""Picking a step from the command line, and writing its model as a problem file."""

from pathlib import Path

from algorithms.catalogue import Outcome
from algorithms.language import tr
from algorithms.problems.files import write_atomically
from algorithms.problems.messages import ProblemError
from algorithms.problems.source import Source, edited


def chosen_step(outcome: Outcome, item: int, step: int | None) -> int:
    """The index of the step that `--item` and `--step` ask for; they count from 1."""
    runs, file = outcome.solution.runs, outcome.problem.source.name
    if not 1 <= item <= len(runs):
        raise ProblemError(tr("--item must be from 1 to {last}.", last=len(runs)), file)
    last = len(runs[item - 1])
    if step is not None and not 1 <= step <= last:
        raise ProblemError(tr("--step must be from 1 to {last}.", last=last), file)
    return (step or last) - 1


def write_model(outcome: Outcome, item: int, index: int, path: Path) -> None:
    run, source = outcome.solution.runs[item], outcome.problem.source
    if not run.has_models:
        raise ProblemError(tr("“{name}” makes no model to write. EM does.", name=outcome.algorithm.name), source.name)
    if source.path and path.exists() and path.samefile(source.path):
        raise ProblemError(tr("This is the problem's own file. Choose another name."), str(path))
    write_atomically(path, edited(Source(""), run.problem_at(index)).text.encode("utf-8"))
