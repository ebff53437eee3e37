"""One iteration of gradient ascent as a run: for each batch, the weights that its gradient moves most."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints, denoised, difference
from algorithms.language import mark, tr
from algorithms.linear.gradient import LBFGS, Ascent
from algorithms.linear.model import WEIGHT, Weights
from algorithms.linear.scenes import Row, SignedBarsScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Over, Ref, Term, minus, plus, product
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Table

OBSERVED = Symbol("observed", "O", Role.TRANSITION, probability=False)
EXPECTED, SLOPE = Symbol("expected", "E", probability=False), Symbol("gradient", "g", probability=False)
_RATE, _L1, _L2 = (Symbol(*names, Role.PLAIN, False) for names in (("rate", "η"), ("l1", "μ₁"), ("l2", "μ₂")))
_OWN, _MOST, _LISTED = Symbol("own_count", "c", probability=False), 24, 300
PSEUDOCODE = (
    mark("for each iteration, and each batch:"),
    mark("  O = each feature's count with the gold answers"),
    mark("  E = its count with all answers, by their probability"),
    mark("  g = O − E − μ₂ · θ − μ₁ · sign(θ)"),
    mark("  θ = θ + η · g, or L-BFGS chooses the step"),
    mark("LL = Σ ln p(y | x)"),
)


class Tally(NamedTuple):
    """The counts of a batch under some weights."""

    weights: Weights
    batch: Ints
    observed: Floats
    expected: Floats

    @classmethod
    def of(cls, ascent: Ascent, weights: Weights, batch: Ints | None) -> "Tally":
        counts, dense = ascent.task.counts(weights.matrix, batch), np.zeros((2, *weights.matrix.shape))
        dense[:, counts.rows] = counts.observed, counts.expected
        return cls(weights, np.arange(len(ascent.task)) if batch is None else batch, *dense.reshape(2, -1))

    def ref(self, symbol: Symbol, feature: int) -> Ref:
        quantity = symbol(self.weights.space.name(feature), index=self.weights.stamp, key=feature)
        return Ref(quantity, Decimal((self.observed if symbol == OBSERVED else self.expected)[feature]))

    def rows(self, features: Sequence[int]) -> list[Row]:
        return [Row(self.weights.space.name(f), [self.ref(OBSERVED, f), self.ref(EXPECTED, f)]) for f in features]


class CountRun(Run):
    """An observed or expected count, example by example. Each of those opens into the example's probabilities."""

    pseudocode, slow, exact = PSEUDOCODE, True, False

    def __init__(self, ascent: Ascent, tally: Tally, quantity: Quantity) -> None:
        self.title, self._task, self._tally, self._quantity = tr("Count"), ascent.task, tally, quantity
        super().__init__(Phase(tr("result"), [1], lambda *_: self._step))

    def prepare(self, index: int) -> None:
        _ = self._step

    @cached_property
    def _step(self) -> Step:
        task, symbol, feature, terms, values = self._task, self._quantity.symbol, self._quantity.key, [], []
        assert isinstance(feature, int)
        row, column = divmod(feature, len(task.space.labels))
        for example in self._tally.batch.tolist():
            if task.has_cue(example, row):
                counts = task.counts(self._tally.weights.matrix, np.array([example]))
                if value := float(
                    (counts.observed if symbol == OBSERVED else counts.expected)[counts.rows == row, column].sum()
                ):
                    own = Ref(_OWN(example + 1, key=example), Decimal(value))
                    terms.append(Term(str(example), own, f"{example + 1}: {task.text(example)}"))
                    values.append(value)
        template = mark("How often the gold answers have {name}. An example adds c, the feature's value in it.")
        if symbol == EXPECTED:
            template = mark(
                "How often the model expects {name}. An example adds c: the feature's value times the probability of "
                "the answers that have it. Click a c for those probabilities."
            )
        caption, over = (
            Caption(template, name=task.space.name(feature)),
            Over.signed_sum("x", Ref(_OWN("x")), terms, values),
        )
        return Step(self._quantity, self._tally.ref(symbol, feature).value, over, caption, 1 + (symbol == EXPECTED))

    def find(self, quantity: Quantity) -> int | None:
        return 0 if quantity == self._quantity else None

    def explain(self, quantity: Quantity) -> Run | None:
        own = quantity.symbol == _OWN and isinstance(quantity.key, int)
        return self._task.distribution(self._tally.weights, int(quantity.arguments[0]) - 1) if own else None


class IterationRun(Run):
    pseudocode, slow, exact = PSEUDOCODE, True, False

    def __init__(self, ascent: Ascent, done: int, before: Callable[[], Weights], focus: int | None = None) -> None:
        """`before` are the weights that it starts from. The feature in `focus` is always among those shown."""
        self.title, self._ascent, self._done = tr("Iteration {number}", number=done), ascent, done
        self._before, self._focus, self._batches = before, focus, ascent.batches(done - 1)
        self._settings, self._shown = ascent.settings, min(len(ascent.free), _MOST)
        self._per_feature = 1 if ascent.settings.optimiser == LBFGS else 2
        self._weights, self._tally = lru_cache(maxsize=3)(self._weights_at), lru_cache(maxsize=2)(self._tally_of)
        self._features, self._listing = lru_cache(maxsize=8)(self._steepest), lru_cache(maxsize=1)(self._list)
        self._phase = Phase(tr("batch by batch"), [self._shown * self._per_feature] * len(self._batches), self._step)
        self._reached: tuple[int, Floats] | None = None
        super().__init__(self._phase)

    def _weights_at(self, batches: int) -> Weights:
        if not batches:
            return self._before()
        done, matrix = self._reached if self._reached and self._reached[0] <= batches else (0, self._before().matrix)
        matrix = matrix.copy()
        for batch in self._batches[done:batches]:
            self._ascent.update(matrix, self._ascent.task.counts(matrix, batch))
        self._reached = batches, matrix
        stamp = str(self._done) if batches == len(self._batches) else f"{self._done - 1}+{batches}"
        return Weights(self._ascent.task.space, matrix, (stamp,))

    def _tally_of(self, batch: int) -> Tally:
        return Tally.of(self._ascent, self._weights(batch), self._batches[batch])

    def _slopes(self, batch: int, features: Ints) -> Floats:
        tally, own = self._tally(batch), self._settings
        weights = tally.weights.matrix.take(features)
        terms = np.array(
            [tally.observed[features], -tally.expected[features], -own.l2 * weights, -own.l1 * np.sign(weights)]
        )
        return denoised(terms.sum(axis=0), np.abs(terms).max(axis=0))

    def _steepest(self, batch: int) -> list[int]:
        free = self._ascent.free
        sizes = np.where(free == self._focus, np.inf, np.abs(self._slopes(batch, free)).round(9))
        chosen: list[int] = np.sort(free[np.argpartition(-sizes, self._shown - 1)[: self._shown]]).tolist()
        return chosen

    def _list(self, batch: int) -> Sequence[Table]:
        return self._weights(batch).listing(_LISTED)

    def prepare(self, index: int) -> None:
        _ = self[index], self.tables(index)

    def _step(self, batch: int, offset: int) -> Step:
        place, moving = divmod(offset, self._per_feature)
        tally, own, feature = self._tally(batch), self._settings, self._features(batch)[place]
        old, name = tally.weights.ref(feature), tally.weights.space.name(feature)
        value = Decimal(self._slopes(batch, np.array([feature]))[0])
        slope = Ref(SLOPE(name, index=tally.weights.stamp, key=feature), value)
        if moving:
            new, rate = self._weights(batch + 1).ref(feature), Ref(_RATE(), Decimal(own.rate))
            caption = Caption(mark("{name} takes a step along its gradient."), name=name)
            return Step(new.quantity, new.value, plus(old, product(rate, slope)), caption, 4)
        observed, expected = tally.ref(OBSERVED, feature), tally.ref(EXPECTED, feature)
        expression: Expression = minus(observed, expected)
        if own.l2:
            expression = minus(expression, product(Ref(_L2(), Decimal(own.l2)), old))
        if own.l1:
            expression = minus(
                expression, product(Ref(_L1(), Decimal(own.l1)), Constant(int(np.sign(float(old.number)))))
            )
        surplus = difference(float(observed.number), float(expected.number))
        template = mark("{name} is observed exactly as often as the model expects it.")
        if surplus > 0:
            template = mark("{name} is observed more often than the model expects it.")
        elif surplus < 0:
            template = mark("{name} is observed less often than the model expects it.")
        return Step(
            slope.quantity,
            value,
            expression,
            Caption(template, name=name),
            3,
            opens=expected.quantity,
            nested_title="E",
        )

    def _batch_at(self, stamp: Sequence[str]) -> int | None:
        """How many batches lie before the weights with this stamp."""
        epoch, _, batches = stamp[0].partition("+") if len(stamp) == 1 else ("", "", "")
        if (epoch, batches) == (str(self._done), ""):
            return len(self._batches)
        return int(batches or 0) if epoch == str(self._done - 1) else None

    def find(self, quantity: Quantity) -> int | None:
        moved = quantity.symbol == WEIGHT
        batch = (
            self._batch_at(quantity.index) if quantity.symbol == SLOPE or (moved and self._per_feature > 1) else None
        )
        if (
            batch is None
            or not 0 <= batch - moved < len(self._batches)
            or quantity.key not in self._features(batch - moved)
        ):
            return None
        place = self._features(batch - moved).index(quantity.key)
        return self.index(self._phase, batch - moved, place * self._per_feature + moved)

    def explain(self, quantity: Quantity) -> Run | None:
        batch = self._batch_at(quantity.index) if quantity.symbol in (OBSERVED, EXPECTED) else None
        return None if batch in (None, len(self._batches)) else CountRun(self._ascent, self._tally(batch), quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return self._listing(self.place(index).group)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        def rows(index: int) -> list[Row]:
            return self._tally(batch := self.place(index).group).rows(self._features(batch))

        return (counts_scene(rows),)


def counts_scene(rows: Callable[[int], Sequence[Row]]) -> Scene:
    return SignedBarsScene("counts", mark("Counts"), [tr("observed"), tr("expected")], rows, paired=True)
