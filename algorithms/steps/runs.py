"""Steps, and runs of them with random access and nesting."""

from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

from algorithms.steps.calculation import evaluate
from algorithms.steps.captions import Caption
from algorithms.steps.confusions import Confusion
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity
from algorithms.steps.tables import Edits, ModelEditor, Table
from algorithms.steps.values import Value

_MOST_FOUND = 2000
_NOT_LOOKED_FOR = -1
Sentence = Caption
"""Extensions that were written for version 0.1 import `Caption` under this name."""


@dataclass(frozen=True, slots=True)
class Step:
    """One named quantity gets its value."""

    quantity: Quantity
    value: Value
    expression: Expression
    caption: Caption
    line: str | int
    """The name of its line in the run's `Pseudocode`. If the pseudocode is a plain list, the line's number from 0."""
    choice: Ref | None = None
    """For a maximum, the quantity that remembers which terms won: ψ beside δ."""
    opens: Quantity | None = None
    """The quantity whose nested run Enter leads into."""
    nested_title: str = ""
    """What the link to that run is called, if not by the name of the quantity."""
    system: Sequence["Step"] = ()
    """Equations that refer to each other, and so are solved at once. The first is this step's own."""
    prompt: Caption | None = None
    """What to ask in practice, where the caption would give the answer away."""
    options: Sequence[str] = ()
    """For practice: what its choice, or its `changes`, are picked from, where the expression does not tell."""
    changes: Ref | None = None
    """For the first step of an update: the names of all that the update changes."""
    confusions: Sequence[Confusion] = ()
    """For practice: the numbers that its own may be mistaken for."""
    in_words: bool = False
    """Set this if the expression is no formula that a lecturer would write. The caption then says what is done."""
    is_sentence: bool = False
    """Set this too if the value is a phrase that the caption has said already. Then nothing but the caption shows."""
    where: Sequence["Quantity | Step"] = ()
    """The nested calculations that are written out under this one. A quantity stands for the step that gives it."""

    @classmethod
    def of(cls, quantity: Quantity, expression: Expression, caption: Caption, line: str | int) -> "Step":
        """For a quantity that no kernel computes."""
        return cls(quantity, evaluate(expression), expression, caption, line)

    @property
    def ref(self) -> Ref:
        return Ref(self.quantity, self.value)

    @property
    def equations(self) -> Sequence["Step"]:
        return self.system or (self,)

    @property
    def results(self) -> list[Ref]:
        """Every quantity that gets its value here."""
        return [ref for step in self.equations for ref in (step.ref, step.choice) if ref]

    def giving(self, quantity: Quantity) -> Ref | None:
        """A quantity with its value, if it gets that here."""
        return next((ref for ref in self.results if ref.quantity == quantity), None)


@dataclass(frozen=True, eq=False)
class Phase:
    """A stretch of a run, in groups (a trellis column, a table row). `loops.phase` makes one."""

    title: str
    sizes: Sequence[int]
    """How many steps each group has."""
    make: Callable[[int, int], Step]
    """From a group and an offset within it to the step."""
    locate: Callable[[Quantity], tuple[int, int] | None]
    """From a quantity to the group and the offset of its step."""

    @cached_property
    def starts(self) -> list[int]:
        return [0, *accumulate(self.sizes)]

    def __len__(self) -> int:
        return self.starts[-1]


class Place(NamedTuple):
    """Where a step stands in its run."""

    phase: Phase
    group: int
    offset: int


class Scene:
    """What a picture of a run is made from. Each subclass has one stage in the window that draws it."""

    name: str
    """The name by which `export --view` picks this picture."""
    title: str
    """The name of this picture in the window, marked for translation."""
    reveals_answers = False
    """Set this if the picture shows an answer before its step, and practice mode will hide it."""

    def __init_subclass__(cls) -> None:
        """A scene that was written for version 0.1 sets `tells` in the place of `reveals_answers`."""
        if "tells" in vars(cls):
            cls.reveals_answers = vars(cls)["tells"]

    def tables_at(self, index: int) -> Sequence[Table]:
        """The tables that the picture shows at a step."""
        return ()


Cells = Sequence[Sequence[str | Decimal]]
Summary = Sequence[Caption | Cells]
"""A run's outcome for a reader: sentences, and small tables."""


class Run:
    """A sequence of steps, each of which is made when it is asked for.

    A subclass passes its phases to the constructor, and overrides `scenes`, `tables` and `summary` to be seen.
    """

    title = ""
    pseudocode: Sequence[str] = ()
    slow = False
    """Whether a step may take long to make, so that the window has it `prepare`d off its own thread."""
    quick_steps: Sequence[int] = ()
    """Steps of a slow run that can be had at once, and show how much room the others need."""
    exact = True
    """Whether it is worth looking for exact fractions in this run."""
    most_watched = 5
    """How many of the quantities that it `traces` the user can pick at once."""
    has_models = False
    """Whether `problem_at` gives the model at a step."""
    remark = ""
    """What a reader must be told about this one run."""
    autoplay_until = 0
    """When a bare data file is opened, the window plays quickly up to this step."""

    def __init__(self, *phases: Phase) -> None:
        self.phases = tuple(phase for phase in phases if len(phase))
        self._starts = [0, *accumulate(map(len, self.phases))]
        self._found: dict[tuple[Quantity, Hashable], int | None] = {}

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[Step]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> Step:
        phase, group, offset = self.place(range(len(self))[index])
        return phase.make(group, offset)

    def place(self, index: int) -> Place:
        number = bisect_right(self._starts, index) - 1
        phase = self.phases[number]
        within = index - self._starts[number]
        group = bisect_right(phase.starts, within) - 1
        return Place(phase, group, within - phase.starts[group])

    def index(self, phase: Phase, group: int = 0, offset: int = 0) -> int | None:
        """The inverse of `place`, or None if the run has no such step."""
        if phase not in self.phases or not (0 <= group < len(phase.sizes) and 0 <= offset < phase.sizes[group]):
            return None
        return self._starts[self.phases.index(phase)] + phase.starts[group] + offset

    def next_group(self, index: int) -> int:
        """The first step of the next column or phase."""
        phase, group, offset = self.place(index)
        return min(index - offset + phase.sizes[group], len(self) - 1)

    def previous_group(self, index: int) -> int:
        """The first step of this column or phase, or from there, of the one before."""
        index = max(index - 1, 0)
        return index - self.place(index).offset

    def find(self, quantity: Quantity) -> int | None:
        """The step of this run that gives a quantity its value. A picture asks for the same ones at every step."""
        name = (quantity, quantity.key)
        index = self._found.get(name, _NOT_LOOKED_FOR)
        if index == _NOT_LOOKED_FOR:
            if len(self._found) >= _MOST_FOUND:
                self._found.clear()
            index = self._look_for(quantity)
            self._found[name] = index
        return index

    def _look_for(self, quantity: Quantity) -> int | None:
        for phase, start in zip(self.phases, self._starts, strict=False):
            if place := phase.locate(quantity):
                group, offset = place
                return start + phase.starts[group] + offset
        return None

    def lit_line(self, step: Step) -> int:
        """The number of the step's line in the pseudocode, from 0."""
        if isinstance(step.line, int):
            return step.line
        assert isinstance(self.pseudocode, Pseudocode), "Only the lines of a Pseudocode have names."
        return self.pseudocode.number(step.line)

    def explain(self, quantity: Quantity) -> "Run | None":
        """The nested run that a quantity comes from."""
        return None

    def origin(self, quantity: Quantity) -> "tuple[Run, int] | None":
        """The step, here or in a nested run, that gives a quantity its value."""
        if (index := self.find(quantity)) is not None:
            return self, index
        inner = self.explain(quantity)
        return None if inner is None else inner.origin(self.inner_name(quantity))

    def inner_name(self, quantity: Quantity) -> Quantity:
        """What the nested run calls a quantity. For example, γ(3, W₂) of a corpus is γ(3) in its sentence."""
        return quantity

    def prepare(self, index: int) -> None:
        """Do now whatever is slow about a step and its pictures."""

    def listed_before(self, index: int) -> "tuple[Run | None, int | None]":
        """For a worked solution: the nested run to write out before a step, and the step's iteration."""
        return None, None

    def traces(self, quantity: Quantity) -> bool:
        """Whether the run's curves can show the path of this parameter."""
        return False

    def problem_at(self, index: int) -> Edits:
        """The keys of a new problem that has the model of a step as typed tables."""
        raise NotImplementedError

    @property
    def scenes(self) -> Sequence[Scene]:
        """The pictures of this run."""
        return ()

    def scene_at(self, index: int) -> Scene:
        """The picture that suits a step. It is shown unless the user picks another."""
        return self.scenes[0]

    def tables(self, index: int) -> Sequence[Table]:
        """The model as it is at a step."""
        return ()

    def summary(self) -> Summary:
        return ()


@dataclass(frozen=True)
class Level:
    """A place in a run, which may be nested in another."""

    run: Run
    index: int = 0
    opened_for: Quantity | None = None

    def at(self, index: int) -> "Level":
        return replace(self, index=max(0, min(index, len(self.run) - 1)))


@dataclass(frozen=True)
class Solution:
    """What an algorithm makes of a problem: one run per input line, or a single run."""

    runs: Sequence[Run]
    report: Callable[[], dict[str, Any]]
    items: Sequence[str] = ()
    """The input lines, if each has a run of its own."""
    editor: ModelEditor | None = None
    options: Mapping[str, object] = field(default_factory=dict)
    """The keys that bear on this solution, with the values in force: the window offers them as controls."""
    subject: str = ""
    """What the solution is about, where that is not the input: the window shows it in the input's place."""
    prompt: str = ""
    """What to type as the input, if not a sentence."""
    sliders: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """Those `options` that have a slider, with its two ends."""
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Those `options` that are picked from a list, which depends on the data."""
    follow_up: Callable[[Edits], Edits] = lambda edits: {}
    """What else must change when the user changes an option."""

    def run_number(self, item: int) -> int:
        """Which of the runs belongs to an input line. Some solutions have a single run for all lines."""
        return item if self.items else 0

    @cached_property
    def result(self) -> dict[str, Any]:
        """The `result` object of the JSON report."""
        return self.report()
