"""What the runs on one sentence's trellis have in common."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from algorithms.display.typesetting import as_text
from algorithms.engines.arrays import Floats
from algorithms.engines.lattice.lattice import Columns, Path
from algorithms.hmm.scenes import DiagramScene, Layer
from algorithms.hmm.trellis import Trellis
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Operator
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Table
from algorithms.steps.values import ZERO, log_of

_LONGEST_COUNT = 10**4000
"""Python's JSON reader, for one, refuses an integer much longer than this."""


class TrellisRun(Run):
    def __init__(self, trellis: Trellis, *phases: Phase) -> None:
        super().__init__(*phases)
        self.trellis, self.pseudocode = trellis, [trellis.formulas.get(line, line) for line in self.pseudocode]

    def explain(self, quantity: Quantity) -> Run | None:
        return self.trellis.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return self.trellis.tables

    def result(self) -> dict[str, Any]:
        """This sentence's entry in the JSON `items`."""
        raise NotImplementedError

    @property
    def measure(self) -> Caption:
        """What a path's value is called."""
        return Caption(mark("score") if self.trellis.model.gives_scores else mark("probability"))

    def reason(self) -> dict[str, str]:
        """The JSON field that says why there is no path, if there is none."""
        if self.trellis.death is None:
            return {}
        return {"reason": as_text(self.trellis.reason)}

    def opens(self, i: int, state: int, scores: Floats) -> Quantity | None:
        """What Enter opens from a cell, by the `scores` of the ways into it."""
        trellis = self.trellis
        context = trellis.names(i - 1, trellis.lattice.predecessors(i, state)[int(scores.argmax())])
        return trellis.opens(i, context, trellis.names(i, state)[-1])

    def path_step(self, quantity: Quantity, path: Path, caption: Caption, line: int, prompt: str = "") -> Step:
        weights = self.trellis.lattice.weights(path)
        ref = self.trellis.scored(quantity, float(weights.sum()))
        expression = self.trellis.product_along(path, weights)
        return Step(ref.quantity, ref.value, expression, caption, line, prompt=Caption(prompt) if prompt else None)

    @property
    def _diagram(self) -> list[Scene]:
        return [DiagramScene(self.trellis)] if self.trellis.has_diagram else []


class LeftToRight:
    """The two phases that fill a trellis from the start, for δ and for α, up to where the last path dies."""

    def __init__(self, run: TrellisRun, trellis: Trellis, symbol: Symbol, columns: Columns, fill: Phase) -> None:
        self._run, self._trellis, self._symbol, self._columns, self.fill = run, trellis, symbol, columns, fill
        self.start = Phase(tr("start"), [1], self._start)
        self.layer = Layer(symbol, columns, lambda i: self.step_of(i, 0))

    @staticmethod
    def sizes(trellis: Trellis) -> list[int]:
        return trellis.lattice.sizes[1 : (trellis.death or trellis.last) + 1]

    def _start(self, group: int, offset: int) -> Step:
        ref = self._trellis.ref(self._symbol, self._columns, 0, 0)
        caption = Caption(mark("Every path begins in {start}."), start=shown(*ref.quantity.index))
        return Step(ref.quantity, ref.value, Constant(int(ref.number)), caption, 0)

    def step_of(self, i: int, state: int) -> int | None:
        return self._run.index(self.fill, i - 1, state) if i else 0

    def dead_end(self, quantity: Quantity, operator: Operator, line: int) -> Step:
        """The last step of a sentence that has no path."""
        column = self._trellis.over_column(operator, self._symbol, self._columns, self._trellis.death or 0)
        template = mark("No path is left {place}, so the whole sentence has probability 0.")
        return Step(
            quantity, ZERO, column, Caption(template, place=self._trellis.place(self._trellis.death or 0)), line
        )


def count_fields(name: str, count: int) -> dict[str, Any]:
    """A count for JSON; one of thousands of digits is given by its logarithm."""
    return {name: count} if count < _LONGEST_COUNT else {name: None, f"log_{name}": log_of(Decimal(count))}
