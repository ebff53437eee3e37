"""What the pictures of linear models are made from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.engines.arrays import Floats
from algorithms.language import mark
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits


class Row(NamedTuple):
    label: str
    cells: Sequence[Ref | None]
    strong: bool = False
    """A row that sums up those above it. Its bars have a scale of their own."""


@dataclass(frozen=True, eq=False)
class SignedBarsScene(Scene):
    """Rows of numbers that may be negative, each with a bar."""

    name: str
    title: str
    columns: Sequence[str]
    rows: Callable[[int], Sequence[Row]]
    paired: bool = False
    """Whether the two columns are to be compared, so that the second has a mark where the first ends."""


@dataclass(frozen=True, eq=False)
class UpdateScene(Scene):
    class Feature(NamedTuple):
        name: str
        gold: float
        predicted: float
        weight: Ref | None
        """After the update, if it changes."""

    class Content(NamedTuple):
        decision: Run
        """Its last picture is shown above the features."""
        features: Sequence["UpdateScene.Feature"]

    content: Callable[[int], Content]
    opens: Callable[[int], Ref]
    """What opens into the decision."""
    name = "update"
    reveals_answers = True
    title = mark("Update")


@dataclass(frozen=True, eq=False)
class PlaneScene(Scene):
    axes: Sequence[str]
    labels: Sequence[str]
    points: Floats
    """[example, axis]"""
    classes: Sequence[int]
    scores: Callable[[int], Floats]
    """At a step, each class's score as a · x + b · y + c: [a b c, class]."""
    before: Callable[[int], Floats]
    """The same before the step."""
    current: Callable[[int], int | None]
    put: Callable[[int | None, int, float, float], Edits] | None
    """Moves an example, or with None adds one; of a class, at x and y."""
    name = "plane"
    title = mark("Plane")


@dataclass(frozen=True, eq=False)
class ContourScene(Scene):
    class Path(NamedTuple):
        label: str
        points: Floats
        """[update, axis]"""
        per_step: int

    axes: Sequence[str]
    bounds: Floats
    """[low high, axis]"""
    heights: Callable[[], Floats]
    """The objective on a grid over the bounds: [x, y]."""
    paths: Sequence[Path]
    name = "contours"
    reveals_answers = True
    title = mark("Contours")
