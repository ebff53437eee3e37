"""A run that is written down from top to bottom, as on paper."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise

from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.confusions import Confusion
from algorithms.steps.exact import Fractions
from algorithms.steps.expressions import Expression, Ref, number_of
from algorithms.steps.loops import Ready, for_each, phase
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Table


@dataclass
class _Part:
    """One phase of a worksheet: steps that were written down, or a phase of recurrences."""

    title: str
    view: str
    steps: Sequence[Step] = field(default_factory=list)
    find: Callable[[Quantity], int | None] | None = None
    sizes: Sequence[int] = ()
    """Of its groups, if it has several."""
    included: Phase | None = None

    def __len__(self) -> int:
        return len(self.included or self.steps)

    def phase(self) -> Phase:
        if self.included is not None:
            return self.included
        starts = [0, *accumulate(self.sizes or [len(self.steps)])]
        if self.find:
            find = self.find

            def locate(quantity: Quantity) -> tuple[int, int] | None:
                index = find(quantity)
                return None if index is None else (0, index)

            sizes = self.sizes or [len(self.steps)]
            return Phase(self.title, sizes, lambda group, offset: self.steps[starts[group] + offset], locate)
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
        """Give a quantity the value of an expression. It stays exact as long as it can.

        `line` names the line of the pseudocode, if that is not named after the quantity's symbol.
        """
        line = quantity.symbol.name if line is None else line
        exact = self._fractions.of(expression)
        ref = Ref(quantity, number_of(expression)) if exact is None else Ref.exactly(quantity, exact)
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

    def add_confusion(self, confusion: Confusion) -> None:
        """A number that practice should recognise in the last step."""
        self._steps[-1] = replace(self._steps[-1], confusions=[*self._steps[-1].confusions, confusion])

    def many(
        self,
        title: str,
        steps: Sequence[Step],
        find: Callable[[Quantity], int | None],
        view: str = "",
        sizes: Sequence[int] = (),
    ) -> None:
        """A phase whose steps are made when they are asked for."""
        self.parts.append(_Part(title, view, steps, find, sizes))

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
