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


def check_item(outcome: Outcome, item: int) -> None:
    """Raise `ProblemError` if the input has no line with the number that `--item` asks for."""
    last = len(outcome.solution.runs)
    if not 1 <= item <= last:
        raise ProblemError(tr("--item must be from 1 to {last}.", last=last), outcome.problem.source.name)


def chosen_step(outcome: Outcome, item: int, step: int | None) -> int:
    """The index of the step that `--item` and `--step` ask for. Both count from 1."""
    check_item(outcome, item)
    last = len(outcome.solution.runs[item - 1])
    if step is not None and not 1 <= step <= last:
        raise ProblemError(tr("--step must be from 1 to {last}.", last=last), outcome.problem.source.name)
    return (step or last) - 1


def write_model(outcome: Outcome, item: int, index: int, path: Path) -> None:
    """Write the model that a training has at a step as a problem file."""
    run = outcome.solution.runs[item]
    if not run.has_models:
        message = tr("“{name}” makes no model to write. A training does.", name=outcome.algorithm.name)
        raise ProblemError(message, outcome.problem.source.name)
    write_problem(run.problem_at(index), path)


def long_blocks(keys: Edits) -> dict[str, str]:
    """The blocks that are too long for an editor."""
    return {key: value for key, value in keys.items() if isinstance(value, str) and len(value) > _LONGEST_BLOCK}


def write_problem(keys: Edits, path: Path) -> None:
    """Write a problem file. A long block goes into a file of its own beside it, under a name that is not taken."""
    edits = dict(keys)
    for key, text in long_blocks(keys).items():
        names = (path.with_name(f"{path.stem}.{key}{number or ''}.txt") for number in count())
        beside = next(name for name in names if not os.path.lexists(name))
        write_atomically(beside, text.encode("utf-8"))
        edits[key] = None
        edits[key + FILE] = beside.name
    write_atomically(path, edited(Source(""), edits).text.encode("utf-8"))
