"""The picture of a model that writes: its sentences so far, above the die that the last symbol came from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algorithms.language import mark
from algorithms.scenes.pictures import SideBySide
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene

MOST_SLICES = 30


@dataclass(frozen=True, eq=False)
class WritingScene(Scene):
    """Sentences that grow by a symbol at each step."""

    sentences: Sequence[Sequence[str]]
    factor: Callable[[int, int], Ref]
    """The probability with which a symbol was drawn, by the number of its sentence and its position, both from 0."""
    order: int
    is_spaced: bool
    """Whether the symbols are words, which have spaces between them."""
    name = "writing"
    title = ""


@dataclass(frozen=True)
class Die:
    """The line from 0 to 1 with a slice for each symbol that can follow a context, and the slice that u fell into."""

    context: Sequence[str]
    widest: Sequence[Ref]
    """The probabilities of the first slices."""
    count: int
    """How many slices there are."""
    rank: int
    drawn: Ref
    beginning: Ref
    end: Ref
    u: float


@dataclass(frozen=True, eq=False)
class DieScene(Scene):
    """The die of each step."""

    die: Callable[[int], Die]
    name = "die"
    title = ""
    reveals_answers = True


def draws_scene(writing: WritingScene, die: Callable[[int], Die]) -> Scene:
    return SideBySide("draws", mark("Draws"), [(writing, 1.25), (DieScene(die), 1)], stacked=True)
