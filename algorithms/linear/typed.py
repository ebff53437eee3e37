"""From typed weights to a matrix."""

from collections.abc import Sequence

import numpy as np

from algorithms.language import tr
from algorithms.linear.model import Space, Weights
from algorithms.problems.messages import Block
from algorithms.problems.problem import Problem
from algorithms.problems.weights import TypedWeight, WeightsEditor
from algorithms.steps.tables import Label, ModelEditor

_EDITABLE = 20_000


def typed_weights(
    problem: Problem, block: Block, space: Space, typed: Sequence[tuple[TypedWeight, Label, str]]
) -> tuple[Weights, ModelEditor | None]:
    """Each comes with its cue and its label. A list too long to scroll through is shown like trained weights."""
    columns, found = {label: column for column, label in enumerate(space.labels)}, dict[int, TypedWeight]()
    for weight, cue, label in typed:
        if (first := found.setdefault(space.rows[cue] * len(columns) + columns[label], weight)) is not weight:
            message = tr("This feature has a weight in line {line} already. Remove one.", line=block.line(first.offset))
            raise block.error(weight.offset, message)
    matrix = np.zeros(space.shape)
    matrix.reshape(-1)[list(found)] = [float(weight.value) for weight in found.values()]
    if not 0 < len(found) <= _EDITABLE:
        return Weights(space, matrix), None
    editor = WeightsEditor(problem, block, {space.name(feature): weight for feature, weight in found.items()})
    return Weights(space, matrix, typed={feature: weight.value for feature, weight in found.items()}), editor
