"""A worksheet of a few steps beside a run, which are too many or too small to have a place in it."""

from collections.abc import Sequence

from algorithms.language import tr
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run, Step
from algorithms.steps.worksheets import Sheet, Worksheet


class Aside(Worksheet):
    """It keeps its parent's picture and pseudocode, and leaves to the parent whatever else is asked of it."""

    def __init__(self, parent: Run, title: str, steps: Sequence[Step]) -> None:
        sheet = Sheet()
        sheet.begin(tr("result"))
        for step in steps:
            sheet.add(step)
        sheet.regroup([1] * len(steps))
        super().__init__(title, parent.pseudocode, sheet, explain=parent.explain)
        self.exact = parent.exact
        self._parent = parent

    def origin(self, quantity: Quantity) -> tuple[Run, int] | None:
        index = self.find(quantity)
        if index is None or self._parent.find(quantity) is not None:
            return self._parent.origin(quantity)
        return self, index

    def inner_name(self, quantity: Quantity) -> Quantity:
        return self._parent.inner_name(quantity)
