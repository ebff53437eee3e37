"""A run that is written down from top to bottom, as on paper."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import TypeVar

from algorithms.language import mark, tr
from algorithms.steps.calculation import evaluate
from algorithms.steps.captions import Caption
from algorithms.steps.confusions import Confusion
from algorithms.steps.exact import Fractions
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import is_general
from algorithms.steps.loops import Ready, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Table


@dataclass
class _Part:
    """One phase of a worksheet: steps that were written down, or a phase of recurrences."""

    title: str
    view: str
    steps: Sequence[Step] = field(default_factory=list)
    sizes: Sequence[int] = ()
    """Of its groups, if it has several."""
    included: Phase | None = None

    def __len__(self) -> int:
        return len(self.included or self.steps)

    def phase(self) -> Phase:
        if self.included is not None:
            return self.included
        starts = [0, *accumulate(self.sizes or [len(self.steps)])]
        groups = list(pairwise(starts))
        return phase(self.title, for_each(groups, lambda group: Ready(self.steps[group[0] : group[1]])))


class Sheet:
    """Collects the steps of a `Worksheet`."""

    def __init__(self) -> None:
        self.parts: list[_Part] = []
        self._steps: list[Step] = []
        self._fractions = Fractions(Run())

    def begin(self, title: str, view: str = "") -> None:
        """A new phase, which is shown in the scene of this name, or else in the first."""
        self._steps = []
        self.parts.append(_Part(title, view, self._steps))

    def include(self, included: Phase, view: str = "") -> None:
        """A whole phase of recurrences, whose steps are made only when they are asked for."""
        self.parts.append(_Part(included.title, view, included=included))

    def let(
        self,
        quantity: Quantity,
        expression: Expression,
        caption: Caption,
        line: str | int | None = None,
        opens: Quantity | None = None,
        nested_title: str = "",
    ) -> Ref:
        """Give a quantity the value of an expression, which may be a choice. A number stays exact as long as it can.

        `line` names the line of the pseudocode, if that is not named after the quantity's symbol.
        """
        line = quantity.symbol.name if line is None else line
        exact = self._fractions.of(expression)
        ref = Ref(quantity, evaluate(expression)) if exact is None else Ref.exactly(quantity, exact)
        self._steps.append(Step(quantity, ref.value, expression, caption, line, opens=opens, nested_title=nested_title))
        return ref

    def add(self, step: Step) -> Ref:
        """A step whose value a kernel has computed."""
        self._steps.append(step)
        return step.ref

    def recaption(self, caption: Caption) -> None:
        """Replace the last step's caption, once its value is known. Practice mode will not show the new one."""
        last = self._steps[-1]
        neutral = last.caption if last.caption.template else Caption(mark("Work out {name}."), name=last.quantity)
        self._steps[-1] = replace(last, caption=caption, prompt=neutral)

    def reprompt(self, prompt: Caption) -> None:
        """What practice asks in the place of the last step's caption."""
        self._steps[-1] = replace(self._steps[-1], prompt=prompt)

    def put_in_words(self) -> None:
        """Let the last step show its caption and its value, and no formula."""
        self._steps[-1] = replace(self._steps[-1], in_words=True)

    def write_out(self, *nested: Quantity | Step) -> None:
        """Write these nested calculations out under the last step."""
        self._steps[-1] = replace(self._steps[-1], where=nested)

    def add_confusion(self, confusion: Confusion) -> None:
        """A number that practice should recognise in the last step."""
        self._steps[-1] = replace(self._steps[-1], confusions=[*self._steps[-1].confusions, confusion])

    def regroup(self, sizes: Sequence[int]) -> None:
        """Divide the last phase into groups of so many steps."""
        self.parts[-1].sizes = sizes

    def step(self, index: int) -> Step:
        for part in self.parts:
            if index < len(part):
                return Run(part.included)[index] if part.included else part.steps[index]
            index -= len(part)
        raise IndexError(index)

    def __len__(self) -> int:
        return sum(map(len, self.parts))


class Worksheet(Run):
    """The steps of a `Sheet`, with their pictures, the tables of the model and the result."""

    def __init__(
        self,
        title: str,
        pseudocode: Sequence[str],
        sheet: Sheet,
        scenes: Sequence[Scene] = (),
        tables: Sequence[Table] = (),
        summary: Summary = (),
        explain: Callable[[Quantity], Run | None] = lambda quantity: None,
    ) -> None:
        self.title = title
        self.pseudocode = pseudocode
        self._scenes = scenes
        self._tables = tables
        self._summary = summary
        self._explain = explain
        self._views = {part.phase(): part.view for part in sheet.parts if len(part)}
        super().__init__(*self._views)

    def explain(self, quantity: Quantity) -> Run | None:
        return self._explain(quantity)

    @property
    def scenes(self) -> Sequence[Scene]:
        return self._scenes

    def scene_at(self, index: int) -> Scene:
        view = self._views[self.place(index).phase]
        return next((scene for scene in self._scenes if scene.name == view), self._scenes[0])

    def tables(self, index: int) -> Sequence[Table]:
        return self._tables

    def summary(self) -> Summary:
        return self._summary


def single_step(title: str, pseudocode: Sequence[str], step: Step, scenes: Sequence[Scene] = ()) -> Worksheet:
    """A run of one step: where a count came from."""
    sheet = Sheet()
    sheet.begin(title)
    sheet.add(step)
    return Worksheet(title, pseudocode, sheet, scenes)


Index = TypeVar("Index", bound=Hashable)


class Family(dict[Index, Ref]):
    """The quantities of one sort on a worksheet, such as h(x) for each outcome x.

    It is called like a function, so that it can stand in the term of a sum.
    """

    def __init__(self, sheet: Sheet, name: Callable[[Index], Quantity], line: str | None = None) -> None:
        """`line` names the line of the pseudocode, if that is not named after the quantities' symbol."""
        super().__init__()
        self._sheet = sheet
        self._name = name
        self._line = line

    def let(self, index: Index, expression: Expression, caption: Caption) -> Ref:
        """Write the step that gives one member its value."""
        self[index] = self._sheet.let(self._name(index), expression, caption, self._line)
        return self[index]

    def __call__(self, index: Index) -> Ref:
        return Ref(self._name(index)) if is_general(index) else self[index]


def nested_run(
    title: str,
    pseudocode: Pseudocode,
    phases: Sequence[Phase],
    scenes: Sequence[Scene],
    explain: Callable[[Quantity], Run | None],
) -> Run:
    """A run that shows where one number comes from. With no scenes, it keeps the picture that it was opened from."""
    sheet = Sheet()
    for included in phases:
        sheet.include(included)
    return Worksheet(title, pseudocode, sheet, list(scenes), explain=explain)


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
