"""Picking a step from the command line, and writing its model as a problem file."""

import os
from itertools import count
from pathlib import Path

from algorithms.catalogue import Outcome
from algorithms.language import tr
from algorithms.problems.files import write_atomically
from algorithms.problems.messages import ProblemError
from algorithms.problems.source import FILE, Source, edited
from algorithms.steps.tables import Edits

_LONGEST_BLOCK = 1_000_000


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
        raise ProblemError(
            tr("“{name}” makes no model to write. A training does.", name=outcome.algorithm.name), source.name
        )
    write_problem(run.problem_at(index), path)


def long_blocks(keys: Edits) -> dict[str, str]:
    """Those that are too long for an editor."""
    return {key: value for key, value in keys.items() if isinstance(value, str) and len(value) > _LONGEST_BLOCK}


def write_problem(keys: Edits, path: Path) -> None:
    """A long block goes into a file of its own beside the problem, under a name that is not taken."""
    own = dict(keys)
    for key, text in long_blocks(keys).items():
        names = (path.with_name(f"{path.stem}.{key}{number or ''}.txt") for number in count())
        write_atomically(beside := next(name for name in names if not os.path.lexists(name)), text.encode("utf-8"))
        own |= {key: None, key + FILE: beside.name}
    write_atomically(path, edited(Source(""), own).text.encode("utf-8"))
