"""The picture of the sum over all texts, by their length, without an end symbol and with one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algorithms.language import mark
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene


@dataclass(frozen=True)
class ByLength:
    """What one model gives to all texts of each length, from 0."""

    has_end: bool
    totals: Sequence[Ref]
    sums: Sequence[Ref]
    """For each length, the sum of the totals up to it."""


@dataclass(frozen=True, eq=False)
class LengthsScene(Scene):
    """The same training text under two models."""

    models: Callable[[], Sequence[ByLength]]
    """They are worked out only when they are drawn."""
    has_end: bool
    """Whether the run's own model has an end symbol."""
    only_symbol: str | None
    """If the language has just one symbol, there is one text of each length, which is written out."""
    length_at: Callable[[int], int]
    """How many symbols have been read at a step, without the end symbol."""
    factor_count: int
    """The rows appear as the text grows. After this many steps, all of them show."""
    name = "lengths"
    title = mark("All texts")
    reveals_answers = True
