"""How several trees share a stage. Pure geometry: they stand in rows, and the rows are broken into pages."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from PySide6.QtCore import QRectF

TREE_GAP = 6
GROUP_GAP = 28
_ROW_GAP = 8
_ROW_SHARES = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0)


class Need(NamedTuple):
    """The room that a tree needs with its heading, and the number of its group."""

    width: float
    height: float
    group: int = 0


Row = list[int]
"""The numbers of the trees that stand side by side."""


def pages_of(needs: Sequence[Need], width: float, height: float) -> list[list[Row]]:
    """Return the rows of each page. A page has at least one row, and a row has at least one tree.

    >>> pages_of([Need(40, 60)] * 5, 100, 130)
    [[[0, 1], [2, 3]], [[4]]]
    """
    pages: list[list[Row]] = []
    for row in _rows_of(needs, width):
        if not pages or height_of([*pages[-1], row], needs) > height:
            pages.append([])
        pages[-1].append(row)
    if len(pages) == 1 and len(pages[0]) > 1:
        even = _even_rows(needs, width, len(pages[0]))
        return [even] if height_of(even, needs) <= height else pages
    return pages


def _even_rows(needs: Sequence[Need], width: float, count: int) -> list[Row]:
    """Return so many rows that are about equally full.

    >>> _even_rows([Need(20, 60)] * 4, 80, 2)
    [[0, 1], [2, 3]]
    """
    attempts = (_rows_of(needs, width * share) for share in _ROW_SHARES)
    return next(rows for rows in attempts if len(rows) <= count)


def _rows_of(needs: Sequence[Need], width: float) -> list[Row]:
    """A group begins a new row, unless all of it fits behind the one before."""
    rows: list[Row] = []
    for _, members in groupby(range(len(needs)), key=lambda number: needs[number].group):
        group = list(members)
        if rows and width_of(rows[-1] + group, needs) <= width:
            rows[-1] += group
            continue
        rows.append(group[:1])
        for number in group[1:]:
            if width_of([*rows[-1], number], needs) > width:
                rows.append([])
            rows[-1].append(number)
    return rows


def _gaps_in(row: Row, needs: Sequence[Need]) -> list[float]:
    """Return the gap before each tree of a row."""
    gaps = [0.0]
    for left, right in pairwise(row):
        gaps.append(TREE_GAP if needs[left].group == needs[right].group else GROUP_GAP)
    return gaps


def width_of(row: Row, needs: Sequence[Need]) -> float:
    return sum(needs[number].width for number in row) + sum(_gaps_in(row, needs))


def height_of(rows: Sequence[Row], needs: Sequence[Need]) -> float:
    return sum(max(needs[number].height for number in row) for row in rows) + _ROW_GAP * (len(rows) - 1)


def fits(rows: Sequence[Row], needs: Sequence[Need], width: float, height: float) -> bool:
    return height_of(rows, needs) <= height and all(width_of(row, needs) <= width for row in rows)


def panes_of(rows: Sequence[Row], needs: Sequence[Need], width: float, height: float) -> dict[int, QRectF]:
    """Share a page among its trees, in proportion to what they need. All rows are stretched alike."""
    stretch = min((width - sum(_gaps_in(row, needs))) / sum(needs[number].width for number in row) for row in rows)
    heights = [max(needs[number].height for number in row) for row in rows]
    rise = (height - _ROW_GAP * (len(rows) - 1)) / sum(heights)
    panes = {}
    y = 0.0
    for row, row_height in zip(rows, heights, strict=True):
        used = sum(needs[number].width * stretch for number in row) + sum(_gaps_in(row, needs))
        x = (width - used) / 2
        for number, gap in zip(row, _gaps_in(row, needs), strict=True):
            panes[number] = QRectF(x + gap, y, needs[number].width * stretch, row_height * rise)
            x = panes[number].right()
        y += row_height * rise + _ROW_GAP
    return panes
