"""Everything that a picture of one step is drawn from."""

from dataclasses import dataclass, field
from functools import cached_property

from algorithms.display.typesetting import Line, Typesetter
from algorithms.display.working import Working
from algorithms.practice.attempt import Attempt
from algorithms.practice.hints import UNKNOWN
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run, Scene
from gui.state.changes import EarlierValues, no_changes

LIT_TERMS = 16
"""A step with at most this many terms lights all of them up, even those that the working folds away."""


@dataclass(frozen=True, eq=False)
class View:
    """A snapshot of the current step, which a stage draws from on the screen and in an export alike."""

    typesetter: Typesetter
    index: int
    working: Working
    """It decides what lights up. In a nested run without a picture, it is the step of that nested run."""
    before: EarlierValues = no_changes
    """A number's value before the last edit, if the edit changed it."""
    watched: tuple[Quantity, ...] = ()
    """The parameters whose values are plotted over a training."""
    attempt: Attempt | None = None
    """During practice, it decides which values are hidden."""
    asked_about: list[tuple[Quantity, int | None]] = field(default_factory=list)
    """The quantities of which a picture has asked whether they are `known`, each with its step."""

    @property
    def run(self) -> Run:
        return self.typesetter.run

    @cached_property
    def sources(self) -> frozenset[Quantity]:
        """The quantities that the current step is computed from."""
        return frozenset(ref.quantity for ref in self.working.refs)

    @cached_property
    def current(self) -> Quantity:
        """The quantity that gets its value in the current step."""
        return self.working.step.quantity

    def is_current(self, quantity: Quantity) -> bool:
        """Whether a quantity is the step's own, also while practice mode asks for its back pointer."""
        if quantity == self.current:
            return True
        if not self.asking or quantity.arguments != self.current.arguments:
            return False
        index = self.run.find(quantity)
        return index is not None and index == self.run.find(self.current)

    def known(self, quantity: Quantity) -> bool:
        """Whether a quantity has its value by now. One that the run does not compute is always known."""
        index = self.typesetter.run.find(quantity)
        self.asked_about.append((quantity, index))
        return (index is None or index <= self.index) and (self.attempt is None or not self.attempt.hides(quantity))

    def hides(self, quantity: Quantity) -> bool:
        return self.attempt is not None and self.attempt.hides(quantity)

    def covers(self, scene: Scene) -> bool:
        """Whether a whole picture must be hidden, because it would give answers away."""
        return scene.reveals_answers and self.attempt is not None and not self.attempt.finished

    @property
    def asking(self) -> bool:
        """Whether the current step is a question. The picture is then that of the step before."""
        return self.attempt is not None and self.attempt.is_covered

    def entered(self, quantity: Quantity) -> str:
        """What to show for a number that is not known: the student's entry, a question mark, or nothing."""
        entry = self.attempt.entered(quantity) if self.attempt else ""
        if not entry and self.asking and quantity == self.current:
            return UNKNOWN
        return entry

    def text(self, ref: Ref) -> str:
        """A number as it is printed, unless it is hidden."""
        if self.hides(ref.quantity):
            return self.entered(ref.quantity) or UNKNOWN
        return self.typesetter.text(ref)

    def caption(self, caption: Caption) -> Line:
        """A typeset caption, with question marks for its hidden numbers."""
        spans = self.typesetter.caption(caption)
        if self.attempt is None:
            return spans
        return tuple(
            span._replace(text=UNKNOWN) if span.ref and self.hides(span.ref.quantity) else span for span in spans
        )
