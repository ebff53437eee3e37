"""The pictures that every perceptron has, whether it classifies or tags: its update, and its curves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from algorithms.engines.optimisers.perceptron import PerceptronTraining
from algorithms.language import tr
from algorithms.learning.scoring import ERRORS
from algorithms.linear.model import Task
from algorithms.linear.perceptron import Perceptron, arg_max_at
from algorithms.linear.scenes.update import UpdateScene
from algorithms.scenes.plots import Axis, Palette, Plot, PlotScene, Trace
from algorithms.steps.expressions import Ref


@dataclass(frozen=True)
class Revisit:
    """The `key` of the decision that the weights after a visit make for its example."""

    t: int


def free_features(task: Task, perceptron: Perceptron, t: int) -> list[int]:
    """The features of the gold answer and of the prediction, as far as training may change their weights."""
    fired = perceptron.gold_values(t) | perceptron.predicted_values(t)
    return [feature for feature in sorted(fired) if task.free.flat[feature]]


def update_content(task: Task, training: PerceptronTraining, perceptron: Perceptron, t: int) -> UpdateScene.Content:
    """The decision of a visit, and what it does to each feature."""
    features = []
    for feature in free_features(task, perceptron, t):
        gold = perceptron.gold_values(t).get(feature, 0)
        predicted = perceptron.predicted_values(t).get(feature, 0)
        new_weight = perceptron.weight(feature, t) if gold != predicted else None
        change = training.rate * (gold - predicted)
        old_weight = perceptron.weights(t - 1).ref(feature)
        features.append(UpdateScene.Feature(task.space.name(feature), gold, predicted, change, new_weight, old_weight))
    decision = task.decision(perceptron.weights(t - 1), training.example_at(t))
    return UpdateScene.Content(decision, features, Ref(arg_max_at(t)))


def error_curves(errors: Sequence[int], accuracy: Sequence[float], epoch_at: Callable[[int], int]) -> PlotScene:
    """The errors of each epoch, and the accuracy on dev if there is any."""

    def plot(title: str, values: Sequence[float], y: Axis) -> Plot:
        curve = Trace.curve(tr("Perceptron"), range(1, len(values) + 1), values, ERRORS)
        return Plot(title, Axis("", low=0, whole=True), y, [replace(curve, palette=Palette.PLAIN)])

    plots = [plot(tr("Errors"), errors, Axis("", low=0, whole=True))]
    if accuracy:
        plots.append(plot(tr("Accuracy on dev"), accuracy, Axis("", percent=True)))
    return PlotScene.of_curves(tr("epoch"), lambda *_: plots, epoch_at)
