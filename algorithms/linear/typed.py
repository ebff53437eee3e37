"""From typed weights to a matrix."""

from collections.abc import Sequence

import numpy as np

from algorithms.language import tr
from algorithms.linear.model import Space, Weights
from algorithms.problems.messages import Block, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.readers.tables.weights import Admit, TypedWeight, WeightsEditor
from algorithms.steps.tables import Label, ModelEditor

_EDITABLE = 20_000
Parsed = tuple[TypedWeight, Label, str]
"""A weight with its cue and its label."""


def refuse_doubles(typed: Sequence[Parsed]) -> None:
    """For a weight that is being added, and so has no line to be named yet."""
    if len({(cue, label) for _, cue, label in typed}) < len(typed):
        raise ProblemError(tr("This feature has a weight already. Click it in the list to change it."))


def typed_weights(
    problem: Problem, block: Block, space: Space, typed: Sequence[Parsed], admit: Admit
) -> tuple[Weights, ModelEditor | None]:
    """A list too long to scroll through is shown like trained weights."""
    columns, found = {label: column for column, label in enumerate(space.labels)}, dict[int, TypedWeight]()
    for weight, cue, label in typed:
        if (first := found.setdefault(space.rows[cue] * len(columns) + columns[label], weight)) is not weight:
            message = tr("This feature has a weight in line {line} already. Remove one.", line=block.line(first.offset))
            raise block.error(weight.offset, message)
    matrix = np.zeros(space.shape)
    matrix.reshape(-1)[list(found)] = [float(weight.value) for weight in found.values()]
    if not 0 < len(found) <= _EDITABLE:
        return Weights(space, matrix), None
    by_name = {space.name(feature): weight for feature, weight in found.items()}
    editor = WeightsEditor(problem, block, by_name, admit)
    return Weights(space, matrix, typed={feature: weight.value for feature, weight in found.items()}), editor
