"""The picture of a perceptron's update."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.language import mark
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Run, Scene


@dataclass(frozen=True, eq=False)
class UpdateScene(Scene):
    """A perceptron's update: its decision, and the features of the right and of the predicted answer."""

    class Feature(NamedTuple):
        name: str
        gold: float
        predicted: float
        change: float
        """What the update adds to the weight."""
        weight: Ref | None
        """The weight after the update, if it changes."""
        before: Ref

    class Content(NamedTuple):
        decision: Run
        """Its last picture is shown beside the features."""
        features: Sequence["UpdateScene.Feature"]
        opens: Ref
        """The number that opens into the decision."""
        is_after: bool = False
        """Whether the decision is made with the weights after the update."""

    content: Callable[[int], Content]
    is_decision_main: bool
    """Whether it is the decision that stays where there is no room for both."""
    glossary: Sequence[str]
    """What the names of the features mean."""
    name = "update"
    reveals_answers = True
    title = mark("Update")
