"""Everything that a picture of one step is drawn from."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run
from algorithms.steps.typesetting import Typesetter
from algorithms.steps.working import Working


@dataclass(frozen=True, eq=False)
class View:
    typesetter: Typesetter
    index: int
    working: Working
    """Says what lights up. Inside a nested run that has no picture of its own, it is that run's step."""
    before: Callable[[Ref], Decimal | None] = lambda ref: None
    """A number's value before the last edit, if the edit changed it."""
    watched: tuple[Quantity, ...] = ()
    """The parameters whose paths the user wants to see."""

    @property
    def run(self) -> Run:
        return self.typesetter.run

    @cached_property
    def sources(self) -> frozenset[Quantity]:
        return frozenset(ref.quantity for ref in self.working.refs)

    @property
    def current(self) -> Quantity:
        return self.working.step.quantity

    def known(self, quantity: Quantity) -> bool:
        """Whether a quantity has its value by now; one that the run does not compute always has."""
        index = self.run.find(quantity)
        return index is None or index <= self.index

    def text(self, ref: Ref) -> str:
        return self.typesetter.text(ref)
