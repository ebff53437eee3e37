"""What every linear model has: a matrix of weights, and examples that it can be trained on.

A feature is a *cue*, something that can be seen in the input, paired with a label. Cues are rows and labels are
columns. Row 0 stands for every cue that the model does not know, and stays 0.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from algorithms.engines.arrays import Floats, Ints
from algorithms.language import tr
from algorithms.learning.results import check_listed
from algorithms.problems.readers.tables.weights import written
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits, Entry, Label, Table

WEIGHT = Symbol("weight", "θ", Role.EMISSION, probability=False)
_LISTED = 20_000
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Space:
    """The features of a model. One is known by its place in the flattened matrix."""

    rows: Mapping[Label, int]
    """From 1."""
    labels: Sequence[str]
    symbols: Callable[[Label, str], Sequence[str]]
    """The name of a cue with a label."""

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows) + 1, len(self.labels)

    @cached_property
    def _cues(self) -> list[Label]:
        return [(), *self.rows]

    def name(self, feature: int) -> str:
        row, column = divmod(feature, len(self.labels))
        return written(self.symbols(self._cues[row], self.labels[column]))


@dataclass(frozen=True, eq=False)
class Weights:
    space: Space
    matrix: Floats
    stamp: Label = ()
    """In training, which weights these are."""
    origin: Callable[[Quantity], Run | None] = lambda quantity: None
    typed: Mapping[int, Fraction] = field(default_factory=dict)

    def ref(self, feature: int) -> Ref:
        quantity = WEIGHT(self.space.name(feature), index=self.stamp, key=feature)
        exact = self.typed.get(feature)
        return Ref(quantity, Decimal(self.matrix.flat[feature])) if exact is None else Ref.exactly(quantity, exact)

    def explain(self, quantity: Quantity) -> Run | None:
        return self.origin(quantity) if quantity.symbol == WEIGHT and quantity.index == self.stamp else None

    def as_dict(self) -> dict[str, float]:
        features = np.flatnonzero(self.matrix)
        return dict(zip(map(self.space.name, features.tolist()), self.matrix.flat[features].tolist(), strict=True))

    def as_json(self) -> dict[str, float]:
        check_listed(int(np.count_nonzero(self.matrix)))
        return self.as_dict()

    def text(self) -> str:
        """With every digit, so that it gives the same results."""
        return "".join(f"{name} = {value!r}\n" for name, value in self.as_dict().items())

    def listing(self, most: int) -> list[Table]:
        """The typed weights in their order; else those furthest from 0."""
        sizes = np.abs(self.matrix).ravel()
        found = np.flatnonzero(sizes)
        count = len(found)
        found = found[np.argpartition(-sizes[found], most)[:most]] if count > most else found
        features = list(self.typed) or found[np.argsort(-sizes[found], kind="stable")].tolist()
        rows: dict[Label, int] = {(self.space.name(feature),): feature for feature in features}

        def entry(quantity: Quantity) -> Entry | None:
            return ((str(quantity.arguments[0]),), "θ") if quantity.symbol == WEIGHT else None

        legend = tr("the largest {shown:,} of {count:,}", shown=len(rows), count=count) if count > len(rows) else ""
        key, nouns = "weights" if self.typed else "", ("weight", "")
        table = Table(
            tr("Weights"),
            legend,
            WEIGHT.role,
            [*rows],
            ["θ"],
            lambda row, _: self.ref(rows[row]),
            entry,
            key,
            nouns,
            True,
        )
        return [table] if rows else []

    @cached_property
    def tables(self) -> list[Table]:
        return self.listing(_LISTED)


class Counts(NamedTuple):
    """Of some rows only."""

    rows: Ints
    observed: Floats
    expected: Floats
    logs: Floats
    """ln p(y | x) of each example."""


class Task(Protocol):
    """Labelled examples in the terms of one space. An answer is a label for each part of an example."""

    @property
    def space(self) -> Space: ...

    @property
    def free(self) -> Mask:
        """The weights that training may change."""

    @property
    def value_sizes(self) -> Floats:
        """For each cue, the root mean square of its values where it occurs."""

    def __len__(self) -> int: ...

    def text(self, example: int) -> str: ...

    def gold(self, example: int) -> Ints: ...

    def predict(self, matrix: Floats, example: int) -> Ints: ...

    def tie_rule(self, matrix: Floats, example: int) -> Caption | None:
        """If several answers are equally good, a sentence that says how `predict` picks one."""

    def fired(self, example: int, answer: Ints) -> tuple[Ints, Floats]:
        """f(x, y): features, which may repeat, and their values."""

    def has_cue(self, example: int, row: int) -> bool: ...

    def counts(self, matrix: Floats, batch: Ints | None) -> Counts:
        """Summed over a batch; None is all examples."""

    def accuracy(self, matrix: Floats) -> float: ...

    def decision(self, weights: Weights, example: int) -> Run:
        """How the best answer is found."""

    def distribution(self, weights: Weights, example: int) -> Run:
        """How the answers' probabilities are found."""

    def problem(self, weights: Weights) -> Edits: ...

    def plane(self, weights: Callable[[int], Floats], example: Callable[[int], int | None]) -> Scene | None:
        """The examples as points, if they have two numbers each. The arguments take a step."""


def summed(features: Ints, values: Floats) -> tuple[Ints, Floats]:
    """Each feature once."""
    distinct, places = np.unique(features, return_inverse=True)
    return distinct, np.bincount(places, values, len(distinct)).astype(float)
