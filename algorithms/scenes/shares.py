"""Scenes in which numbers are lengths on one scale, and in which a mean is an area."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene


@dataclass(frozen=True)
class Length:
    """A number whose bar appears at its step."""

    ref: Ref
    role: Role = Role.PATH
    """The colour of its bar."""
    begins_group: bool = False


@dataclass(frozen=True)
class Verdict:
    """A conclusion, which is shown from the step of `ref` on."""

    ref: Ref
    text: str


@dataclass(frozen=True, eq=False)
class MeasuresScene(Scene):
    """Named numbers in a column, each over its bar. All bars have one axis, which for probabilities ends at 1."""

    heading: str
    lengths: Callable[[int], Sequence[Length]]
    verdict: Verdict | None = None
    name = "lengths"
    title = ""


@dataclass(frozen=True)
class Block:
    """One term of a mean. It is as wide as its probability, so its area is what it adds to the mean."""

    name: Sequence[str]
    """The lines of its label."""
    width: Ref
    height: float
    revealed_by: Ref
    """The block rises at the step of this number."""
    height_ref: Ref | None = None
    area: Ref | None = None
    code: str = ""
    """A code word, with a bit for each unit of the height."""
    best_height: float = 0
    """How high the block would be in the best code. It is drawn if there is a `waste`."""
    waste: Ref | None = None
    """The area between the two heights."""


@dataclass(frozen=True, eq=False)
class MeanScene(Scene):
    """Blocks side by side on a base of width 1. Their whole area, made level, is as high as the mean."""

    heading: str
    blocks: Sequence[Block]
    levels: Sequence[tuple[str, Ref]]
    """One or two means, each with a word for it. They are drawn as lines."""
    figures: Sequence[tuple[str, Ref]] = ()
    """Results that are written at the foot."""
    perplexity: Ref | None = None
    """It is drawn as the base, cut into that many equal parts."""
    name = "mean"
    title = ""
