"""The pictures of models with two numbers: points in a plane, weights as arrows, and the hill of the likelihood."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.engines.arrays import Floats
from algorithms.linear.model import Weights
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits


class Moment(NamedTuple):
    """Where a training stands at one step."""

    weights: Weights
    before: Weights | None = None
    """At the steps of an update, the weights that it starts from."""
    mean: Callable[[], Weights] | None = None
    """Gives the mean of the perceptron's weights so far, where that is of interest."""
    example: int | None = None
    prediction: Ref | None = None
    """What the perceptron has predicted for that example."""
    is_mistake: bool = False
    row: int | None = None
    """The row of the weight that the step changes."""
    mean_is_result: bool = False

    @property
    def result(self) -> Weights:
        """The weights that count: the last ones, but at the end of an averaged training their mean."""
        return self.mean() if self.mean and self.mean_is_result else self.weights


@dataclass(frozen=True, eq=False)
class PlaneScene(Scene):
    """Examples with two numbers each as points, and the region that the weights give to each class."""

    axes: Sequence[str]
    labels: Sequence[str]
    points: Floats
    """[example, axis]"""
    classes: Sequence[int]
    rows: Sequence[int]
    """The rows of the weights that belong to the two axes and to the bias. Without a bias, the last is 0."""
    moment: Callable[[int], Moment]
    mistakes: Callable[[Weights], int]
    """Counts the examples that some weights get wrong."""
    put: Callable[[int | None, int, float, float], Edits] | None
    """Takes an example, its class, x and y, and moves the example there. With None it adds a new one."""
    name = "points"
    title = ""


@dataclass(frozen=True, eq=False)
class VectorsScene(Scene):
    """The weights of a plane as arrows from the origin, and an update as the sum of two arrows."""

    plane: PlaneScene
    trained: Sequence[int]
    """The classes whose weights are trained."""
    bounds: Callable[[], Floats]
    """What the arrows stay within during the whole training: [low high, axis]."""
    step_name: str
    """What an update adds, such as "x"."""
    has_mean: bool
    """Whether its moments have a mean, once a visit has been made."""
    name = "vectors"
    title = ""


@dataclass(frozen=True, eq=False)
class ContourScene(Scene):
    """The objective over two weights, and the path that each training took across it."""

    class Path(NamedTuple):
        label: str
        points: Floats
        """[update, axis]"""
        per_step: int

    axes: Sequence[str]
    bounds: Floats
    """What must be in view: [low high, axis]."""
    surveyed: Floats
    """The larger rectangle that `heights` covers."""
    heights: Callable[[], Floats]
    """The objective on a grid: [x, y]."""
    paths: Sequence[Path]
    gradient: Callable[[int], Sequence[Ref]] | None
    """Gives the slopes along both axes, where the first path stands at a step."""
    name = "hill"
    title = ""
    reveals_answers = True
