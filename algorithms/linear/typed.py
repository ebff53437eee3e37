"""From typed weights to a matrix."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from algorithms.language import tr
from algorithms.linear.model import Space, Weights
from algorithms.problems.messages import Block, ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.readers.tables.weights import Admit, TypedWeight, WeightsEditor
from algorithms.steps.tables import Label, ModelEditor

_MOST_EDITABLE = 20_000


class Parsed(NamedTuple):
    """A typed weight, with the cue and the label that its name stands for."""

    weight: TypedWeight
    cue: Label
    label: str


def refuse_doubles(typed: Sequence[Parsed]) -> None:
    """Refuse a feature with two weights. This is for a weight that is being added, and so has no line to name yet."""
    if len({(cue, label) for _, cue, label in typed}) < len(typed):
        raise ProblemError(tr("This feature has a weight already. Click it in the list to change it."))


def typed_weights(
    problem: Problem, block: Block, space: Space, typed: Sequence[Parsed], admit: Admit
) -> tuple[Weights, ModelEditor | None]:
    """The weights, and their editor. A list too long to scroll through has none, and is shown like trained weights."""
    columns = {label: column for column, label in enumerate(space.labels)}
    by_feature: dict[int, TypedWeight] = {}
    for weight, cue, label in typed:
        feature = space.rows[cue] * len(columns) + columns[label]
        if feature in by_feature:
            line = block.line(by_feature[feature].offset)
            message = tr("This feature has a weight in line {line} already. Remove one.", line=line)
            raise block.error(weight.offset, message)
        by_feature[feature] = weight
    matrix = np.zeros(space.shape)
    matrix.reshape(-1)[list(by_feature)] = [float(weight.value) for weight in by_feature.values()]
    if not 0 < len(by_feature) <= _MOST_EDITABLE:
        return Weights(space, matrix), None
    by_name = {space.name(feature): weight for feature, weight in by_feature.items()}
    exact_values = {feature: weight.value for feature, weight in by_feature.items()}
    return Weights(space, matrix, typed=exact_values), WeightsEditor(problem, block, by_name, admit)
