"""The picture of a model that writes: its sentences so far, above the die that the last symbol came from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats
from algorithms.language import mark, tr
from algorithms.scenes.pictures import Areas, AreasScene, SideBySide, Tile
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role, shown
from algorithms.steps.runs import Scene

_MOST_SLICES = 30
_SLICE_TOP = 0.1
_SLICE_HEIGHT = 0.9
_POINTER_WIDTH = 0.002
_POINTER_HEIGHT = 0.22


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


def draws_scene(writing: WritingScene, slices: Callable[[int], Areas]) -> Scene:
    return SideBySide("draws", mark("Draws"), [(writing, 1.4), (AreasScene("", "", slices), 1)], stacked=True)


def slices_picture(
    context: Sequence[str], symbols: Sequence[str], widths: Floats, ref: Callable[[str], Ref], drawn: int, u: float
) -> Areas:
    """The line from 0 to 1 with the widest slices, the slice of rank `drawn`, and a pointer at u."""
    ranks = list(range(min(_MOST_SLICES, int(np.count_nonzero(widths)))))
    if len(ranks) <= drawn < len(symbols):
        ranks.append(drawn)
    lefts = widths.cumsum() - widths
    tiles = [Tile((0, _SLICE_TOP, 1, _SLICE_HEIGHT), strength=0)]
    for rank in ranks:
        box = (lefts[rank], _SLICE_TOP, widths[rank], _SLICE_HEIGHT)
        tile = Tile(box, ref(symbols[rank]), shown(symbols[rank]), Role.TRANSITION, strength=0.15)
        tiles.append(replace(tile, strength=0.45) if rank == drawn else tile)
    pointer = (min(u, 1 - _POINTER_WIDTH), 0, _POINTER_WIDTH, _POINTER_HEIGHT)
    tiles.append(Tile(pointer, role=Role.PLAIN, strength=1))
    title = tr("What can follow “{context}”", context=shown(*context)) if context else tr("What can come")
    note = tr("A slice is as wide as its probability.")
    return Areas(title, tiles, columns=[(u, "u = " + number_text(u, ".3f"))], note=note)
