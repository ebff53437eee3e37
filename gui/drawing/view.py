"""Everything that a picture of one step is drawn from."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from algorithms.display.typesetting import Line, Typesetter
from algorithms.display.working import Working
from algorithms.practice.attempt import Attempt
from algorithms.practice.hints import UNKNOWN
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run, Scene

LIT_TERMS = 16
"""A step with at most this many terms lights all of them up, also those that the working folds."""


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
    attempt: Attempt | None = None
    """In practice: it says what is hidden."""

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
        return (index is None or index <= self.index) and not self.hides(quantity)

    def hides(self, quantity: Quantity) -> bool:
        return self.attempt is not None and self.attempt.hides(quantity)

    def covers(self, scene: Scene) -> bool:
        return scene.reveals_answers and self.attempt is not None and not self.attempt.finished

    @property
    def asking(self) -> bool:
        """Whether the current step is a question. The picture is then that of the step before."""
        return self.attempt is not None and self.attempt.is_covered

    def entered(self, quantity: Quantity) -> str:
        """What stands in the place of a number that is not known: the student's own, or a question mark."""
        own = self.attempt.entered(quantity) if self.attempt else ""
        return own or UNKNOWN * (self.asking and quantity == self.current)

    def text(self, ref: Ref) -> str:
        return self.entered(ref.quantity) or UNKNOWN if self.hides(ref.quantity) else self.typesetter.text(ref)

    def sentence(self, sentence: Caption) -> Line:
        spans = self.typesetter.sentence(sentence)
        return tuple(
            span._replace(text=UNKNOWN) if span.ref and self.hides(span.ref.quantity) else span for span in spans
        )
