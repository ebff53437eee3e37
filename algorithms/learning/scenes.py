"""What the pictures of a training are made from. Each shows what is learnt, with a curve and bars beside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.scenes.plots import PlotScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role
from algorithms.steps.runs import Scene

COLOURS = 6
"""So many alternatives have a colour of their own. Any others are grey."""


class Part(NamedTuple):
    """One stretch of a bar that several alternatives share, such as a tag with its γ."""

    label: str
    colour: int | None
    """Its place among the colours of rivals, or None for grey."""
    ref: Ref

    @property
    def share(self) -> float:
        return float(self.ref.number)


class Outcome(NamedTuple):
    """One bar of a distribution."""

    label: str
    ref: Ref
    earlier: Ref | None = None
    """The value to compare with."""


class Distribution(NamedTuple):
    """The probabilities or the counts of one tag or category. Of many, it has only some."""

    title: str
    colour: int | Role | None
    """A place among the colours of rivals, the role whose colour it has, or None for grey."""
    outcomes: Sequence[Outcome]
    earlier_title: str = ""
    """What the values to compare with are called."""


@dataclass(frozen=True, eq=False, kw_only=True)
class LearningScene(Scene):
    """What all pictures of a training have at their side."""

    name: str
    title: str
    curves: PlotScene | None = None
    """A picture of a single iteration has none."""
    distributions: Callable[[int, str], Sequence[Distribution]] = lambda index, chosen: ()
    """It is given the index of the step, and the name that the user has clicked, which may be empty."""
    featured: Callable[[int], Sequence[Quantity]] = lambda index: ()
    """The new probability and the expected count of the parameter that the picture is about."""
    prepare: Callable[[int], object] = lambda index: None
    """It does whatever is slow about the picture of a step, so that the window need not."""

    @property
    def reveals_answers(self) -> bool:  # type: ignore[override]
        return self.curves is not None


@dataclass(frozen=True, eq=False, kw_only=True)
class FramedScene(LearningScene):
    """Any other scene as the picture of what is learnt."""

    learnt: Scene

    @property
    def reveals_answers(self) -> bool:  # type: ignore[override]
        return self.curves is not None or self.learnt.reveals_answers


class Word(NamedTuple):
    """A word with the γ of its tags."""

    text: str
    tags: Sequence[Part]
    is_ambiguous: bool
    earlier: Sequence[Part] = ()
    """The same under the model before."""
    gold: str = ""
    """Its gold tag, if the model gives it another."""


class Ring(NamedTuple):
    """A word whose γ is a term of the current count."""

    sentence: int
    """The place of its sentence in the picture."""
    word: int
    term: Ref
    label: str
    """The tag, or the edge into the word, that the term belongs to."""


class Sentences(NamedTuple):
    """Some sentences under one model."""

    heading: Caption
    sentences: Sequence[Sequence[Word]]
    rings: Sequence[Ring] = ()
    current: int | None = None
    """The place of the sentence that the step is about. Those after it have not been reached."""


@dataclass(frozen=True, eq=False, kw_only=True)
class PosteriorsScene(LearningScene):
    """Sentences with a bar of γ under each word. Several trainings are shown beside each other."""

    panels: Callable[[int], Sequence[Sentences]]


class Emissions(NamedTuple):
    """What each state of one model emits."""

    heading: Caption
    states: Sequence[tuple[str, Sequence[Part]]]


@dataclass(frozen=True, eq=False, kw_only=True)
class EmissionsScene(LearningScene):
    """A bar for each state, which its words share. Several trainings are shown under each other."""

    panels: Callable[[int], Sequence[Emissions]]
