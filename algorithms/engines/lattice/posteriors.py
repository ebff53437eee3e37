"""The forward and the backward pass over one lattice, and the posteriors that follow from them, in logarithms."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats, log_sum, tied_best
from algorithms.engines.lattice.lattice import Columns, Lattice, Path
from algorithms.engines.semirings import INSIDE


class SentencePosteriors:
    """`alpha`, `beta` and `gamma` have a column for each position. Without any path, the last two are empty."""

    def __init__(self, lattice: Lattice) -> None:
        self._lattice = lattice
        self.alpha = lattice.forward(INSIDE)
        self.log_total = float(log_sum(self.alpha[-1]))
        self.has_path = self.log_total > -np.inf
        self.beta: Columns = lattice.backward(INSIDE) if self.has_path else []
        self.gamma: Columns = [
            alpha + beta - self.log_total for alpha, beta in zip(self.alpha, self.beta, strict=False)
        ]

    def of_tags(self, i: int) -> Floats:
        """ln γ of each candidate tag at a position."""
        if self._lattice.order == 1:
            return self.gamma[i]
        return log_sum(self.gamma[i].reshape(len(self._lattice.candidates[i]), -1))

    def of_edges(self, i: int) -> Floats:
        """ln γ of the edges into a column: [state, predecessor]."""
        arriving = self._lattice.arriving(i, np.arange(self._lattice.sizes[i]), self.alpha[i - 1])
        return arriving + self.beta[i][:, None] - self.log_total

    def of_edge(self, i: int, predecessor: int, state: int) -> float:
        """ln γ of one edge into a column."""
        arriving = self._lattice.arriving(i, state, self.alpha[i - 1])
        return float(arriving[predecessor % len(arriving)] + self.beta[i][state] - self.log_total)

    def dense_edges(self, tags: int) -> Iterator[Floats]:
        """For each position from 1, γ of its edges: [context, outcome]. Start and end have the number `tags`."""
        if not self.has_path:
            return
        lattice = self._lattice
        for i in range(1, lattice.last + 1):
            window = [np.minimum(candidates, tags) for candidates in lattice.window(i, lattice.order + 1)]
            edges = np.zeros((tags + 1,) * len(window))
            edges[np.ix_(*window)] = np.exp(self.of_edges(i)).reshape([len(candidates) for candidates in window])
            yield edges.T.reshape(-1, tags + 1)

    @cached_property
    def decoded(self) -> Path:
        """The path through each word's likeliest tag. It may have probability 0."""
        tags = []
        for i, candidates in enumerate(self._lattice.candidates):
            first_best = int(np.argmax(tied_best(self.of_tags(i))))
            tags.append(candidates[first_best])
        return self._lattice.path_through(tags)
