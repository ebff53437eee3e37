"""What the pictures of a trellis run are made from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.engines.arrays import Floats
from algorithms.hmm.pictures.layers import Layer, Trail
from algorithms.hmm.pictures.shares import Shares
from algorithms.hmm.trellis import Trellis
from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits


class Frame(NamedTuple):
    """What a trellis shows at one step, beyond the step's own working."""

    focus: int
    """The column to keep in view."""
    layer: Layer
    """The one being filled."""
    trails: Sequence[Trail] = ()
    shares: Shares | None = None
    """The shades and the widths, if they are not simply those of the layer."""
    note: Caption | None = None
    """A line under the words that says what the picture shows."""
    shows_model: bool = False
    """Before anything is computed, the boxes have their lexical factors and the edges their transitions."""


@dataclass(frozen=True, eq=False)
class TrellisScene(Scene):
    """A box for each state under each word, and the edges between them."""

    trellis: Trellis
    layers: Sequence[Layer]
    """The values that the boxes print. Without any, they have only their names."""
    frame: Callable[[int], Frame]
    answers: int = 1
    """The most trails that a frame has, so that room is kept for their tags."""
    name: str = "trellis"
    title: str = mark("Trellis")
    pick: Callable[[int, int], Edits] | None = None
    """What a click on a cell writes into the problem."""


@dataclass(frozen=True, eq=False)
class TrellisTableScene(TrellisScene):
    """The same values as on paper: a row for each state, a column for each word, and ψ beside δ."""

    name: str = "table"
    title: str = mark("Table")


@dataclass(frozen=True, eq=False)
class DiagramScene(Scene):
    trellis: Trellis
    name = "diagram"
    title = mark("State diagram")


@dataclass(frozen=True, eq=False)
class PathsScene(Scene):
    words: Sequence[str]
    tags: Sequence[Sequence[str]]
    values: Sequence[Ref]
    """Of each listed path."""
    totals: Sequence[tuple[str, Ref]]
    """Lines under the list, each with its label."""
    unlisted: int
    shares: Floats
    """Each listed path's part of the sum over all paths."""
    is_best: Sequence[bool]
    name = "paths"
    title = mark("List")


@dataclass(frozen=True, eq=False)
class SentenceScene(Scene):
    """A sentence with its gold tags, and taggers' answers under them."""

    class Content(NamedTuple):
        words: Sequence[str]
        gold: Sequence[str]
        answers: Sequence[tuple[str, Sequence[str]]]
        marked: Sequence[bool]
        target: Callable[[int], Quantity]
        """For a word, what a click on it opens."""

    content: Callable[[int], Content]
    name = "sentence"
    title = mark("Sentence")
