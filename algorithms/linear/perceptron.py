"""The perceptron, for any task. Its history is its updates: any earlier weights can be added up from those."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from algorithms.engines.arrays import Floats, Ints, denoised
from algorithms.language import tr
from algorithms.linear.model import Task, summed
from algorithms.progress import report


def visiting_order(size: int, epoch: int, seed: int | None) -> Ints:
    """Without a seed, as they stand."""
    return np.arange(size) if seed is None else np.random.default_rng([seed, epoch]).permutation(size)


@dataclass(frozen=True, eq=False)
class Epoch:
    order: Ints
    wrong: Ints
    """The visits, from 0, that were mistakes."""
    visits: Ints
    """For each change of a weight: its visit, its feature and its amount."""
    features: Ints
    amounts: Floats


class Perceptron:
    def __init__(self, task: Task, start: Floats, averaged: bool, seed: int | None, dev: Task | None) -> None:
        self.task, self.start, self.averaged, self._seed, self._dev = task, start, averaged, seed, dev
        self.epochs: list[Epoch] = []
        self.accuracy: list[float] = []

    def run(self, epochs: int) -> Iterator[int]:
        task, matrix, free, name = self.task, self.start.copy(), self.task.free.ravel(), tr("Perceptron")
        flat, size = matrix.reshape(-1), len(self.task)
        late = np.zeros(len(flat) * (self._dev is not None))  # The updates, each times the visits before it.
        for epoch in range(epochs):
            order, wrong, changes = visiting_order(size, epoch, self._seed), [], [(np.empty(0, int), np.empty(0))]
            for visit, example in enumerate(order.tolist()):
                if not visit % 64:
                    report(name, epoch * size + visit, epochs * size)
                gold, answer = task.gold(example), task.predict(matrix, example)
                if (gold != answer).any():
                    (up, gained), (down, lost) = task.fired(example, gold), task.fired(example, answer)
                    if len(up) == len(down):  # Most features of a sentence cancel, place by place.
                        kept = np.flatnonzero((up != down) | (gained != lost))
                        up, gained, down, lost = up[kept], gained[kept], down[kept], lost[kept]
                    features, amounts = summed(np.concatenate([up, down]), np.concatenate([gained, -lost]))
                    changed = free[features] & (amounts != 0)
                    flat[features[changed]] += amounts[changed]
                    wrong.append(visit)
                    changes.append((features[changed], amounts[changed]))
            visits = np.repeat(np.array(wrong, int), [len(features) for features, _ in changes[1:]])
            features, amounts = (np.concatenate(each) for each in zip(*changes, strict=True))
            done = Epoch(order, np.array(wrong, int), visits, features, amounts)
            if self._dev is not None:
                np.add.at(late, features, amounts * (visits + epoch * size))
                mean = matrix - late.reshape(matrix.shape) / ((epoch + 1) * size)
                self.accuracy.append(self._dev.accuracy(mean if self.averaged else matrix))
            self.epochs.append(done)
            yield epoch + 1

    def after(self, time: int, averaged: bool = False) -> Floats:
        """The weights after so many visits; or the mean of those after each visit up to then."""
        matrix, size = self.start.copy(), len(self.task)
        flat = matrix.reshape(-1)
        for number, epoch in enumerate(self.epochs[: -(-time // size)]):
            end = epoch.visits.searchsorted(time - number * size)
            # An update counts towards the mean for the share of the time that it has been in force.
            shares = 1 - (epoch.visits[:end] + number * size) / time if averaged else 1
            features, amounts = epoch.features[:end], epoch.amounts[:end]
            np.add.at(flat, features, amounts * shares)
            has_cancelled = denoised(flat[features], amounts) == 0
            flat[features[has_cancelled]] = 0
        return matrix

    def best(self, epochs: int) -> int:
        """Of the first so many, the one that is best on dev; without dev, the last."""
        return int(np.argmax(self.accuracy[:epochs])) + 1 if self.accuracy else epochs
