"""What an optimiser needs to know about its training examples.

Weights are a matrix. A row belongs to a *cue*, which is something that can be seen in the input, and a column to a
label. A feature is a cue paired with a label, and is known by its place in the flattened matrix.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from algorithms.engines.arrays import Floats, Ints

Mask = NDArray[np.bool_]
Progress = Callable[[int, int], None]
"""It is told how many parts of some work are done, and how many there are. It may raise to cancel the work."""


class Counts(NamedTuple):
    """The counts of the features in some rows of the matrix. In all other rows they are 0."""

    rows: Ints
    observed: Floats
    expected: Floats
    logs: Floats
    """ln p(y | x) of each example."""


class Examples(Protocol):
    """Labelled examples, numbered from 0. An answer is a label for each part of an example."""

    @property
    def free(self) -> Mask:
        """The weights that training may change."""

    @property
    def value_sizes(self) -> Floats:
        """For each cue, the root mean square of its values where it occurs."""

    def __len__(self) -> int: ...

    def gold(self, example: int) -> Ints:
        """y: the right answer."""

    def predict(self, matrix: Floats, example: int) -> Ints:
        """z: the answer with the highest score."""

    def fired(self, example: int, answer: Ints) -> tuple[Ints, Floats]:
        """f(x, y): the features of an answer, which may repeat, and their values."""

    def counts(self, matrix: Floats, batch: Ints | None) -> Counts:
        """The counts of a batch of examples. A batch of None is all examples."""

    def accuracy(self, matrix: Floats) -> float:
        """The share of the labels that these weights get right."""


def summed(features: Ints, values: Floats) -> tuple[Ints, Floats]:
    """Each feature once, in rising order, with the sum of its values."""
    distinct, places = np.unique(features, return_inverse=True)
    return distinct, np.bincount(places, values, len(distinct)).astype(float)


def visiting_order(size: int, epoch: int, seed: int | None) -> Ints:
    """The order in which an epoch visits the examples: shuffled, if there is a seed."""
    if seed is None:
        return np.arange(size)
    return np.random.default_rng([seed, epoch]).permutation(size)


def ignore_progress(done: int, total: int) -> None:
    """The `Progress` of work that nobody watches."""
