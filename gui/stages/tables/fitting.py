"""Shaping a stage's few tables to their room, so that they fill it and need not scroll."""

from math import ceil
from typing import NamedTuple

from algorithms.scenes.tables import HeatMap
from algorithms.steps.tables import Table
from gui.stages.tables.grid import HEADER_HEIGHT, TITLE_HEIGHT, LabelWidths, title_width
from gui.stages.tables.panes import GAP, LARGEST_SCALE, Size

ROOMY_ROW = 26
BLOCK_GAP = 12
_TALLEST_ROW = 42
_TIGHT_ROW = 19
_FEWEST_BLOCK_ROWS = 4
_MOST_BLOCK_COLUMNS = 6
_MOST_WIDENING = 1.8
_WIDE_SHARE = 0.75
"""Tables that take this share of the room's width count as filling it."""


class Pane(NamedTuple):
    """A table, with the size that it would like its parts to have."""

    table: Table
    heat: HeatMap | None
    labels: LabelWidths
    cell: Size
    number_width: float
    """How narrow a column may be if its heading is turned upright."""
    header: float = HEADER_HEIGHT
    blocks: int = 1
    """A long table goes on at the top, in a further block beside the first."""

    @property
    def block_rows(self) -> int:
        return ceil(len(self.table.rows) / self.blocks)

    @property
    def block_width(self) -> float:
        return self.labels.gutter + self.cell.width * len(self.table.columns)

    @property
    def size(self) -> Size:
        width = max(self.blocks * (self.block_width + BLOCK_GAP) - BLOCK_GAP, title_width(self.table))
        return Size(width, TITLE_HEIGHT + self.header + self.cell.height * self.block_rows)


def fitted(panes: list[Pane], room: Size) -> list[Pane]:
    """Turn headings and break long tables where that saves scrolling. Then let the cells grow into the room."""
    panes = _turned_if_that_fits(panes, room)
    free_height = room.height - TITLE_HEIGHT - max(pane.header for pane in panes)
    for row_height in (ROOMY_ROW, _TIGHT_ROW):
        fitting_rows = max(int(free_height / row_height), _FEWEST_BLOCK_ROWS)
        broken = [_broken(pane, fitting_rows) for pane in panes]
        if _width(broken) <= room.width:
            panes = broken
            break
    widening = min(max(room.width * _WIDE_SHARE / LARGEST_SCALE / _width(panes), 1), _MOST_WIDENING)
    # Tables that are as wide as the room cannot be magnified, so their rows grow instead.
    tallest = _TALLEST_ROW if _width(panes) > room.width * _WIDE_SHARE else ROOMY_ROW
    pitch = max(_TIGHT_ROW, min(free_height / max(pane.block_rows for pane in panes), tallest))
    return [pane._replace(cell=Size(pane.cell.width * widening, pitch)) for pane in panes]


def _turned_if_that_fits(panes: list[Pane], room: Size) -> list[Pane]:
    if _width(panes) <= room.width or any(pane.heat for pane in panes):
        return panes
    header = max(HEADER_HEIGHT + 1, *(pane.labels.heading + 9 for pane in panes))
    turned = [pane._replace(cell=Size(pane.number_width, _TIGHT_ROW), header=header) for pane in panes]
    fits = _width(turned) <= room.width and all(pane.size.height <= room.height for pane in turned)
    return turned if fits else panes


def _broken(pane: Pane, fitting_rows: int) -> Pane:
    """Only a narrow table is broken into blocks. The rows of a wide one are better compared in one piece."""
    if pane.heat or len(pane.table.columns) > _MOST_BLOCK_COLUMNS:
        return pane
    return pane._replace(blocks=ceil(len(pane.table.rows) / fitting_rows))


def _width(panes: list[Pane]) -> float:
    return sum(pane.size.width + GAP for pane in panes) - GAP
