"""The pictures of gradient ascent: the hill over two weights, and how sure a classifier is of each example."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, log_sum
from algorithms.engines.optimisers.ascent import Ascent
from algorithms.language import mark, tr
from algorithms.linear.model import Space, Weights
from algorithms.linear.scenes.listing import Heading, Line, Listing, ListingScene, Verdict, marked
from algorithms.linear.scenes.panels import Panel, PanelsScene
from algorithms.linear.scenes.plane import ContourScene
from algorithms.linear.texts import TextTask
from algorithms.scenes.plots import PlotScene
from algorithms.steps.expressions import Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Symbol
from algorithms.steps.runs import Scene
from algorithms.steps.values import from_log

GOLD_POSTERIOR = Symbol("gold_posterior", "p")
_MOST_ODD_ONES = 3
_REMEMBERED_LINES = 128
_HILL_WIDTH = 380
_CURVES_WIDTH = 380
_GRID = (57, 35)
_MARGIN = 0.26
"""The map reaches this share of the paths' extent beyond them."""
_SURVEYED_REACH = (2.2, 0.9)
"""From the middle of the paths, the heights are known up to so many times their extent, along each axis."""
_SHORTEST_EXTENT = 0.7


@dataclass(frozen=True)
class ScoredExample:
    """The `key` of the probability that the weights after an iteration give to an example's right class."""

    is_dev: bool
    number: int
    iteration: int


class OddOnes(NamedTuple):
    """The training examples that go against the others, and the words by which a model learns them by heart."""

    numbers: Sequence[int] = ()
    words: Sequence[str] = ()


def odd_ones(task: TextTask, early: Weights, final: Weights) -> OddOnes:
    """An example is odd if the `early` weights, which follow the majority, get it wrong, and only a few are."""
    numbers = np.flatnonzero(task.best_classes(early.matrix).argmax(axis=1) != task.answers).tolist()
    if len(numbers) > _MOST_ODD_ONES:
        return OddOnes()
    words: list[str] = []
    for number in numbers:
        rows = [row for row in task.rows_of(number).tolist() if final.matrix[row].argmax() == task.answers[number]]
        words += [word for row in rows for word in task.space.cue(row)]
    return OddOnes(numbers, words)


def examples_scene(
    task: TextTask, dev: TextTask | None, weights: Callable[[int], Weights], odd: OddOnes
) -> ListingScene:
    """Each example with the probability of its right class. `weights` takes the number of an iteration."""

    @lru_cache(maxsize=_REMEMBERED_LINES)
    def pieces_of(examples: TextTask, number: int) -> list[str]:
        return marked(examples.data.examples[number].text, odd.words, task.lowercase)

    def line(examples: TextTask, iteration: int, number: int) -> Line:
        pieces = pieces_of(examples, number)
        gold = int(examples.answers[number])
        if gold < 0:
            return Line(pieces)
        scores = examples.scores(weights(iteration).matrix, number)
        key = ScoredExample(examples is dev, number, iteration)
        quantity = GOLD_POSTERIOR(task.space.labels[gold], index=[str(iteration)], given=["x"], key=key)
        ref = Ref(quantity, from_log(scores[gold] - log_sum(scores)))
        return Line(pieces, gold, Verdict(ref, is_right=int(scores.argmax()) == gold, is_probability=True))

    def section(
        title: str, examples: TextTask, numbers: Sequence[int], iteration: int
    ) -> tuple[Heading, Sequence[Line]]:
        lines = Lazy(len(numbers), lambda place: line(examples, iteration, numbers[place]))
        return Heading(title, tr("class y"), "p(y | x)"), lines

    @lru_cache(maxsize=2)
    def listing(iteration: int) -> Listing:
        """Odd examples stand for all the training data, so that the development data stay in view under them."""
        development = [] if dev is None else [section(tr("Development data"), dev, range(len(dev)), iteration)]
        if odd.numbers:
            return Listing.of([section(tr("Odd in training"), task, odd.numbers, iteration), *development])
        return Listing.of([*development, section(tr("Training data"), task, range(len(task)), iteration)])

    return ListingScene(task.space.names, listing, reveals_answers=True)


def hill_panels(
    space: Space,
    ascents: Sequence[tuple[str, Ascent]],
    gradient: Callable[[int], Sequence[Ref]] | None,
    curves: PlotScene,
) -> Scene:
    """For a model with two weights: a map of what the first ascent maximises, with the path that each one takes."""
    _, ascent = ascents[0]
    paths = [
        ContourScene.Path(title, np.array(drawn.path), per_step=len(drawn.batches(0)))
        for title, drawn in ascents
        if drawn.path
    ]
    points = np.concatenate([path.points for path in paths])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    extent = max(float(np.ptp(points, axis=0).max()), _SHORTEST_EXTENT)
    reach = np.maximum(np.ptp(points, axis=0), extent / 2) / 2 + extent * _MARGIN
    surveyed = middle + np.outer([-extent, extent], _SURVEYED_REACH)

    def height(weights: Floats) -> float:
        return float(ascent.logs(weights).sum()) - ascent.penalty(weights)

    @cache
    def heights() -> Floats:
        xs = np.linspace(surveyed[0, 0], surveyed[1, 0], _GRID[0])
        ys = np.linspace(surveyed[0, 1], surveyed[1, 1], _GRID[1])
        return np.array([[height(np.array([x, y])) for y in ys] for x in xs])

    axes = [f"θ({space.name(feature)})" for feature in ascent.free.tolist()]
    hill = ContourScene(axes, np.array([middle - reach, middle + reach]), surveyed, heights, paths, gradient)
    panels = [Panel(hill, _HILL_WIDTH), Panel(curves.small(), _CURVES_WIDTH, rank=1)]
    return PanelsScene.of("contours", mark("Contours"), panels)
