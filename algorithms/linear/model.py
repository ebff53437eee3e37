"""What every linear model has: a matrix of weights, and examples that it can be trained on.

A feature is a *cue*, something that can be seen in the input, paired with a label. Cues are rows and labels are
columns. Row 0 stands for every cue that the model does not know, and stays 0.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Protocol

import numpy as np

from algorithms.display.summaries import table_summary
from algorithms.engines.arrays import Floats
from algorithms.engines.optimisers.examples import Examples
from algorithms.language import Wording, mark, tr
from algorithms.learning.results import check_listed
from algorithms.problems.readers.tables.weights import written
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role, figure, shown
from algorithms.steps.runs import Run, Summary
from algorithms.steps.tables import Edits, Entry, Label, Table

WEIGHT = figure("weight", "θ", Role.EMISSION)
TOY_EXAMPLES = 50
"""With up to so many examples, a training is best seen in its details. With more, it is best seen in its curves."""
_MEAN = Wording(mark("mean"))
_LISTED_WEIGHTS = 20_000
_LISTED_IN_TRAINING = 300
_PRINTED_WEIGHTS = 40


@dataclass(frozen=True, eq=False)
class Space:
    """The features of a model. A feature is known by its place in the flattened matrix."""

    rows: Mapping[Label, int]
    """The row of each cue, from 1."""
    labels: Sequence[str]
    symbols: Callable[[Label, str], Sequence[str]]
    """Gives the parts of the name of a cue with a label."""
    has_one_vector: bool = False
    """Whether each cue has one weight, which scores the second class against a first that stays at 0."""

    @property
    def names(self) -> list[str]:
        """The classes as a picture names them."""
        return [shown(label) for label in self.labels]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows) + 1, len(self.labels)

    @cached_property
    def _cues(self) -> list[Label]:
        return [(), *self.rows]

    def cue(self, row: int) -> Label:
        return self._cues[row]

    def name(self, feature: int) -> str:
        """A feature as it is written in a problem file. Those of the unknown cues have no name."""
        row, column = divmod(feature, len(self.labels))
        if row == 0:
            return ""
        return written(self.symbols(self._cues[row], self.labels[column]))


def stamp_of(updates: int, averaged: bool = False) -> Label:
    """The subscript of the weights after so many visits or iterations, or of their mean up to there."""
    return (str(updates), _MEAN) if averaged else (str(updates),)


@dataclass(frozen=True, eq=False)
class Weights:
    """θ: a number for each feature."""

    space: Space
    matrix: Floats
    stamp: Label = ()
    """In training, the subscript that says which weights these are."""
    origin: Callable[[Quantity], Run | None] = lambda quantity: None
    """Gives the run that shows how a weight was learnt."""
    typed: Mapping[int, Fraction] = field(default_factory=dict)
    """The exact values of the weights that the user has typed."""

    def ref(self, feature: int) -> Ref:
        """The weight of a feature. The `key` of its quantity is that feature."""
        quantity = WEIGHT(self.space.name(feature), index=self.stamp, key=feature)
        if feature in self.typed:
            return Ref.exactly(quantity, self.typed[feature])
        return Ref(quantity, Decimal(self.matrix.flat[feature]))

    def explain(self, quantity: Quantity) -> Run | None:
        """The run that shows how one of these weights was learnt."""
        return self.origin(quantity) if quantity.symbol == WEIGHT and quantity.index == self.stamp else None

    def as_dict(self) -> dict[str, float]:
        """The weights that are not 0, by their names."""
        features = np.flatnonzero(self.matrix)
        names = map(self.space.name, features.tolist())
        return dict(zip(names, self.matrix.flat[features].tolist(), strict=True))

    def as_json(self) -> dict[str, float]:
        """Like `as_dict`, but it refuses a list that is too long for JSON."""
        check_listed(int(np.count_nonzero(self.matrix)))
        return self.as_dict()

    def text(self) -> str:
        """The weights as a problem file has them. They have every digit, so that they give the same results."""
        return "".join(f"{name} = {value!r}\n" for name, value in self.as_dict().items())

    @cached_property
    def tables(self) -> list[Table]:
        """The list of a finished model's weights."""
        return self._listing(_LISTED_WEIGHTS)

    @cached_property
    def short_tables(self) -> list[Table]:
        """A shorter list, which is quick enough to make at every step of a training."""
        return self._listing(_LISTED_IN_TRAINING)

    def summary(self) -> Summary:
        """The largest weights, to be printed."""
        return [part for table in self._listing(_PRINTED_WEIGHTS) for part in table_summary(table)]

    def _listing(self, most: int) -> list[Table]:
        """A table of the typed weights in their order, or else of the weights that are furthest from 0."""
        features = list(self.typed) or self.largest(most)
        if not features:
            return []
        rows: dict[Label, int] = {(self.space.name(feature),): feature for feature in features}
        count = int(np.count_nonzero(self.matrix))
        legend = tr("the largest {shown:,} of {count:,}", shown=len(rows), count=count) if count > len(rows) else ""
        table = Table(
            title=tr("Weights"),
            legend=legend,
            role=WEIGHT.role,
            rows=list(rows),
            columns=["θ"],
            ref=lambda row, _: self.ref(rows[row]),
            entry=_entry_of,
            key="weights" if self.typed else "",
            nouns=("weight", ""),
            is_list=True,
        )
        return [table]

    def largest(self, most: int) -> list[int]:
        """The features whose weights are furthest from 0, the furthest first."""
        sizes = np.abs(self.matrix).ravel()
        features = np.flatnonzero(sizes)
        if len(features) > most:
            features = features[np.argpartition(-sizes[features], most)[:most]]
        largest: list[int] = features[np.argsort(-sizes[features], kind="stable")].tolist()
        return largest


def _entry_of(quantity: Quantity) -> Entry | None:
    return ((str(quantity.arguments[0]),), "θ") if quantity.symbol == WEIGHT else None


class Task(Examples, Protocol):
    """Labelled examples as a reader sees them: texts to classify, or sentences to tag."""

    @property
    def space(self) -> Space: ...

    @property
    def glossary(self) -> Sequence[str]:
        """What the names of its features mean, where they do not say so themselves."""

    def text(self, example: int) -> str:
        """An example, short enough for a caption."""

    def tie_rule(self, matrix: Floats, example: int) -> Caption | None:
        """If several answers are equally good, a caption that says how `predict` picks one."""

    def has_cue(self, example: int, row: int) -> bool:
        """Whether any answer for this example can have a feature of this row."""

    def decision(self, weights: Weights, example: int) -> Run:
        """The run that finds the best answer."""

    def distribution(self, weights: Weights, example: int) -> Run:
        """The run that finds the probabilities of the answers."""

    def problem(self, weights: Weights) -> Edits:
        """The keys of a new problem that has these weights."""
