"""Inside one iteration of gradient ascent: the update of each batch, and the counts that an update is made of."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.engines.arrays import Floats, Ints, difference
from algorithms.engines.optimisers.ascent import LBFGS, Ascent
from algorithms.language import mark, tr
from algorithms.linear.gradient import COUNT_IN_EXAMPLE, EXPECTED, GRADIENT, OBSERVED, SURPLUS, Gradient
from algorithms.linear.model import WEIGHT, Task, Weights, stamp_of
from algorithms.linear.scenes.counts import CountsScene, FeatureCounts
from algorithms.steps.captions import Caption
from algorithms.steps.loops import Block, Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol, abridged
from algorithms.steps.runs import Run, Scene, Step
from algorithms.steps.tables import Label, Table
from algorithms.steps.worksheets import Aside

PSEUDOCODE = Pseudocode(
    start=mark("θ = 0, or the given weights"),
    iterations=mark("for each iteration:"),
    batches=mark("  for each batch of examples (x, y), and each feature:"),
    observed=mark("    O = Σ f(x, y), its count with the right answers"),
    expected=mark("    E = Σ Σ p(y′ | x) · f(x, y′), over all answers y′"),
    gradient=mark("    g = O − E − μ₂ · θ − μ₁ · sign(θ)"),
    penalties=mark("      where μ₂ and μ₁ are the penalties"),
    weight=mark("    θ = θ + η · g at the rate η, or L-BFGS steps"),
    likelihood=mark("  LL = Σ ln p(y | x) over all examples"),
    result=mark("return θ, or if averaged the mean of all θ"),
)
_SHOWN_FEATURES = 24
_NAMED_EXAMPLES = 3
_COMPARED_DIGITS = 9


class BatchTimeline:
    """The weights after each batch of one iteration. They are worked out again from those before the iteration."""

    def __init__(self, task: Task, ascent: Ascent, iteration: int, before: Callable[[], Weights]) -> None:
        self.batches = ascent.batches(iteration - 1)
        self._task = task
        self._ascent = ascent
        self._iteration = iteration
        self._before = before
        self._weights = lru_cache(maxsize=3)(self._replay)
        self._reached: tuple[int, Floats] | None = None

    def weights(self, t: int) -> Weights:
        return self._weights(t)

    def _replay(self, t: int) -> Weights:
        if t == 0:
            return self._before()
        reached = self._reached
        if reached is None or reached[0] > t:
            reached = (0, self._before().matrix)
        done, matrix = reached
        matrix = matrix.copy()
        for batch in self.batches[done:t]:
            self._ascent.update(matrix, self._task.counts(matrix, batch))
        self._reached = (t, matrix)
        return Weights(self._task.space, matrix, self.stamp(t))

    def batch(self, t: int) -> Ints | None:
        return self.batches[t]

    def stamp(self, t: int) -> Label:
        """The weights after 2 iterations and 3 more batches have the subscript 2+3."""
        if t == 0:
            return stamp_of(self._iteration - 1)
        if t == len(self.batches):
            return stamp_of(self._iteration)
        return (f"{self._iteration - 1}+{t}",)

    def time_of(self, stamp: Label) -> int | None:
        if len(stamp) != 1:
            return None
        if stamp == stamp_of(self._iteration):
            return len(self.batches)
        iterations, _, batches = stamp[0].partition("+")
        return int(batches or 0) if iterations == str(self._iteration - 1) else None


class BatchUpdatesRun(Run):
    """For each batch of an iteration, the gradient and the new weight of the features with the steepest slopes."""

    pseudocode = PSEUDOCODE
    slow = True
    exact = False

    def __init__(
        self, task: Task, ascent: Ascent, iteration: int, before: Callable[[], Weights], focus: int | None = None
    ) -> None:
        """`before` gives the weights that it starts from. The feature in `focus` is always among those shown."""
        self.title = tr("Iteration {number}", number=iteration)
        self._free = ascent.free
        self._focus = focus
        self._timeline = BatchTimeline(task, ascent, iteration, before)
        self._formulas = Gradient(task, ascent.settings, self._timeline)
        self._features = lru_cache(maxsize=8)(self._steepest)
        gradient = Steps(self._formulas.gradient, partial(describe_gradient, self._formulas))
        weight = Steps(self._formulas.weight, self._describe_weight)
        shows_weights = ascent.settings.optimiser != LBFGS  # No formula gives the step that L-BFGS takes.

        def steps_of(t: int) -> list[Block]:
            if not shows_weights:
                return [gradient.over(self._features(t), [t])]
            blocks = []
            for feature in self._features(t):
                blocks.append(gradient.at(feature, t))
                blocks.append(weight.at(feature, t + 1))
            return blocks

        batches = range(len(self._timeline.batches))
        size = min(len(self._free), _SHOWN_FEATURES) * (2 if shows_weights else 1)
        updates = for_each(batches, steps_of, turn_of=self._batch_of, sizes=[size] * len(batches))
        super().__init__(phase(tr("batch by batch"), updates))

    def _steepest(self, t: int) -> list[int]:
        steepness = np.abs(self._formulas.slopes(self._free, t))
        steepness[self._free == self._focus] = np.inf
        return largest(self._free, steepness, _SHOWN_FEATURES)

    def _batch_of(self, quantity: Quantity) -> int | None:
        """A gradient belongs to the batch after its weights, and a weight to the batch that has made it."""
        t = self._timeline.time_of(quantity.index) if quantity.symbol in (GRADIENT, WEIGHT) else None
        if t is None:
            return None
        return t - 1 if quantity.symbol == WEIGHT else t

    def prepare(self, index: int) -> None:
        _ = self[index]
        self.tables(index)

    def _describe_weight(self, step: Step, feature: int, t: int) -> Caption:
        return Caption(mark("{name} takes a step along its gradient."), name=step.quantity.arguments[0])

    def explain(self, quantity: Quantity) -> Run | None:
        indices = self._formulas.indices(quantity) if quantity.symbol in (OBSERVED, EXPECTED, SURPLUS) else None
        if indices is None:
            return None
        feature, t = indices
        if t >= len(self._timeline.batches):
            return None
        if quantity.symbol == SURPLUS:
            return surplus_run(self, self._formulas, feature, t)
        return CountRun(self._formulas, quantity.symbol, feature, t)

    def tables(self, index: int) -> Sequence[Table]:
        return self._timeline.weights(self.place(index).group).short_tables

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return (counts_scene(self._formulas, lambda index: self.place(index).group, self._features),)


class CountRun(Run):
    """An observed or an expected count, example by example. Each of those opens into the example's probabilities."""

    pseudocode = PSEUDOCODE
    slow = True
    exact = False

    def __init__(self, formulas: Gradient, symbol: Symbol, feature: int, t: int) -> None:
        self.title = tr("Count")
        self._formulas = formulas
        self._t = t
        count = Steps(formulas.observed if symbol == OBSERVED else formulas.expected, self._describe)
        super().__init__(phase(tr("result"), count.at(feature, t)))

    def prepare(self, index: int) -> None:
        _ = self[index]

    def _describe(self, step: Step, feature: int, t: int) -> Caption:
        template = mark("How often the gold answers have {name}. An example adds c, the feature's value in it.")
        if step.quantity.symbol == EXPECTED:
            template = mark(
                "How often the model expects {name}. An example adds c: the feature's value times the probability of "
                "the answers that have it. Click a c for those probabilities."
            )
        return Caption(template, name=step.quantity.arguments[0])

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol != COUNT_IN_EXAMPLE or not isinstance(quantity.key, int):
            return None
        return self._formulas.task.distribution(self._formulas.timeline.weights(self._t), quantity.key)


def describe_gradient(formulas: Gradient, step: Step, feature: int, t: int) -> Step:
    """Say which way the counts pull a weight."""
    expected = formulas.expected(feature, t)
    surplus = difference(float(formulas.observed(feature, t).number), float(expected.number))
    if surplus > 0:
        template = mark("{name} is observed more often than the model expects it.")
    elif surplus < 0:
        template = mark("{name} is observed less often than the model expects it.")
    else:
        template = mark("{name} is observed exactly as often as the model expects it.")
    caption = Caption(template, name=step.quantity.arguments[0])
    return replace(step, caption=caption, opens=expected.quantity, nested_title="E")


def largest(features: Ints, sizes: Floats, most: int) -> list[int]:
    """So many of the features with the largest sizes, in their own order. Rounding errors decide nothing."""
    if not len(features):
        return []
    places = np.argpartition(-sizes.round(_COMPARED_DIGITS), min(most, len(features)) - 1)[:most]
    chosen: list[int] = np.sort(features[places]).tolist()
    return chosen


def counts_scene(
    formulas: Gradient,
    time_at: Callable[[int], int],
    features: Callable[[int], Sequence[int]],
    written_out: Callable[[], Sequence[int]] = tuple,
) -> Scene:
    """Observed against expected. `time_at` takes the number of a step, and `features` the time that it gives."""
    space = formulas.task.space

    @lru_cache(maxsize=3)
    def rows(t: int) -> list[FeatureCounts]:
        numbers = (formulas.observed, formulas.expected, formulas.surplus, formulas.gradient)
        marked = written_out()
        rows = []
        for k in features(t):
            observed, expected, surplus, gradient = (number(k, t) for number in numbers)
            rows.append(FeatureCounts(space.name(k), observed, expected, surplus, gradient, k in marked))
        return rows

    task = formulas.task
    examples = [_with_answer(task, example) for example in range(len(task))] if len(task) <= _NAMED_EXAMPLES else []
    return CountsScene(lambda index: rows(time_at(index)), formulas.has_penalty, task.glossary, examples)


def _with_answer(task: Task, example: int) -> str:
    answer = [task.space.labels[label] for label in task.gold(example)]
    return f"{task.text(example)} ({abridged(answer)})"


def surplus_run(parent: Run, formulas: Gradient, feature: int, t: int) -> Run:
    """The one step that takes the expected count from the observed one."""
    caption = Caption(mark("The observed count less the expected one."))
    return Aside(parent, tr("Gradient"), [Steps(formulas.surplus, lambda *_: caption, line="gradient")(feature, t)])
