"""A few steps beside a run, which are too many or too small to have a place in it."""

from collections.abc import Sequence

from algorithms.language import tr
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Phase, Run, Step


class Aside(Run):
    """It keeps its parent's picture and pseudocode, and leaves to the parent whatever else is asked of it."""

    def __init__(self, parent: Run, title: str, steps: Sequence[Step]) -> None:
        self.title, self.pseudocode, self.exact = title, parent.pseudocode, parent.exact
        self._parent, self._steps = parent, steps
        super().__init__(Phase(tr("result"), [1] * len(steps), lambda group, _: steps[group]))

    def find(self, quantity: Quantity) -> int | None:
        return next((index for index, step in enumerate(self._steps) if step.giving(quantity)), None)

    def explain(self, quantity: Quantity) -> Run | None:
        return self._parent.explain(quantity)

    def origin(self, quantity: Quantity) -> tuple[Run, int] | None:
        own = self.find(quantity) if self._parent.find(quantity) is None else None
        return self._parent.origin(quantity) if own is None else (self, own)

    def inner_name(self, quantity: Quantity) -> Quantity:
        return self._parent.inner_name(quantity)
