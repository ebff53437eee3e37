"""The picture of a gradient: how far each feature's expected count is from its observed one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.language import mark
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene


class FeatureCounts(NamedTuple):
    name: str
    observed: Ref
    expected: Ref
    surplus: Ref
    """Observed minus expected."""
    gradient: Ref
    is_written_out: bool
    """Whether the working of the step has its gradient."""


@dataclass(frozen=True, eq=False)
class CountsScene(Scene):
    """A row for each of some features."""

    rows: Callable[[int], Sequence[FeatureCounts]]
    has_penalty: bool
    """Without a penalty, the gradient is the surplus."""
    glossary: Sequence[str]
    """What the names of the features mean."""
    examples: Sequence[str]
    """The examples with their right answers, if they are few."""
    name = "counts"
    title = mark("Counts")
