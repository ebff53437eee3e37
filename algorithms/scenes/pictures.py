"""Scenes that any algorithm can fill: areas, named figures, texts and rankings, alone or side by side."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Table


@dataclass(frozen=True)
class Tile:
    """A rectangle in the unit square, measured from the top left."""

    box: tuple[float, float, float, float]
    ref: Ref | None = None
    label: str = ""
    role: Role = Role.EARLIER
    strength: float = 0.35
    """How strong its colour is. At 0 it is grey."""


@dataclass(frozen=True, eq=False)
class Areas:
    """Tiles that divide a rectangle, to show probabilities as areas."""

    title: str
    tiles: Sequence[Tile]
    columns: Sequence[tuple[float, str]] = ()
    rows: Sequence[tuple[float, str]] = ()
    """Labels along the top and the left, each at its middle."""
    note: str = ""
    legend: Sequence[tuple[str, Role]] = ()
    rule: float | None = None
    """Where a line runs down through all tiles."""
    aspect: float = 0
    """Its width over its height, if it should not fill its room."""


@dataclass(frozen=True, eq=False)
class AreasScene(Scene):
    """A picture of areas for each step."""

    name: str
    title: str
    areas: Callable[[int], Areas]
    reveals_answers = True


@dataclass(frozen=True, eq=False)
class FiguresScene(Scene):
    """A few numbers, each under a word for it. They appear as they are computed."""

    figures: Sequence[tuple[str, Ref]]
    name = "figures"
    title = ""


@dataclass(frozen=True)
class Quotation:
    """A line of a text, and where it stands."""

    place: str
    pieces: Sequence[str]
    """Plain and marked text in turn. The lines are aligned at the first marked piece."""


@dataclass(frozen=True, eq=False)
class LinesScene(Scene):
    """The lines of a text in which some words occur."""

    name: str
    title: str
    heading: str
    lines: Sequence[Quotation]


@dataclass(frozen=True, eq=False)
class Strip:
    """A text under a window, which covers the current symbol and the `order` before it."""

    symbols: Sequence[str]
    order: int
    current: int
    value: Callable[[int], Ref | None] | None = None
    """The number under a symbol."""


@dataclass(frozen=True, eq=False)
class StripScene(Scene):
    """A text with a window that moves along it."""

    strip: Callable[[int], Strip]
    name = "strip"
    title = ""


@dataclass(frozen=True)
class Entry:
    """One line of a ranking."""

    words: tuple[str, ...]
    count: Ref
    """A click on the words goes to it."""
    score: Ref


@dataclass(frozen=True, eq=False)
class RankingScene(Scene):
    """Ranked lists side by side, each with its heading."""

    title: str
    lists: Sequence[tuple[str, Sequence[Entry]]]
    chosen: int | None = None
    heads: Sequence[Quantity] = ()
    """For each list, the quantity at whose step it is the chosen one."""
    name = "rankings"
    reveals_answers = True


@dataclass(frozen=True, eq=False)
class SideBySide(Scene):
    """Several scenes in a row, or in a column if they are `stacked`."""

    name: str
    title: str
    parts: Sequence[tuple[Scene, float]]
    """The scenes, each with its share of the room."""
    stacked: bool = False
    asides: Sequence[Scene] = ()
    """The parts that are left out in a narrow room."""

    @property
    def reveals_answers(self) -> bool:  # type: ignore[override]
        return all(part.reveals_answers for part, _ in self.parts)

    def tables_at(self, index: int) -> Sequence[Table]:
        return [table for part, _ in self.parts for table in part.tables_at(index)]


def with_figures(scene: Scene, figures: Sequence[tuple[str, Ref | None]]) -> SideBySide:
    """Put a picture's results at its side."""
    known = FiguresScene([(label, ref) for label, ref in figures if ref])
    return SideBySide(scene.name, scene.title, [(scene, 3.4), (known, 1)])
