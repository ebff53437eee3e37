"""How dark the cells of a table are. Those of a heat map show their numbers once they are large enough."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from math import isfinite

from PySide6.QtGui import QColor

from algorithms.scenes.tables import HeatMap
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Symbol
from algorithms.steps.tables import Table
from gui.drawing.ink import Ink
from gui.drawing.lettering import text_width
from gui.stages.tables.grid import LABEL_SIZE, Grid
from gui.state.theme import Theme
from gui.state.view import View

_LOWEST_NUMBERED = 15
_NARROWEST_NUMBERED = 46
_NARROWEST_COUNTED = 24
"""The counts of a confusion matrix are shorter than probabilities."""
_NEXT_TO_NOTHING = 0.001
_MOST_COMPARED = 40
"""The largest number is looked for in this many rows and columns, since a table may have millions of cells."""


def full_shades(table: Table) -> dict[Symbol, float]:
    """Return the number that gets the darkest shade, for each family that the table has several numbers of.

    That is 1 for probabilities, and else the largest of all families that are written with the same letter, so that
    their columns can be compared. A family with negative numbers is not shaded.
    """
    families: dict[Symbol, list[float]] = defaultdict(list)
    for row in range(min(len(table.rows), _MOST_COMPARED)):
        for column in range(min(len(table.columns), _MOST_COMPARED)):
            ref = table.cell(row, column)
            families[ref.quantity.symbol].append(_magnitude(ref))
    full = {}
    for symbol, numbers in families.items():
        if len(numbers) > 1 and min(numbers) >= 0:
            alike = [other for other in families if (other.spelling, other.form) == (symbol.spelling, symbol.form)]
            full[symbol] = max(*numbers, 1) if symbol.probability else max(max(families[other]) for other in alike)
    return full


def share_of(ref: Ref, full: Mapping[Symbol, float], view: View) -> float:
    """Return how dark a cell is, from 0 to 1. In practice counts have no shade, which would hint at the largest."""
    symbol = ref.quantity.symbol
    if not ref.value or not full.get(symbol) or (view.attempt and not symbol.probability):
        return 0
    return min(_magnitude(ref) / full[symbol], 1)


def _magnitude(ref: Ref) -> float:
    """Return a cell's number, or 0 if it is a word or is not finite."""
    number = float(ref.value) if isinstance(ref.value, Decimal) else 0
    return number if isfinite(number) else 0


def draw_shaded_cells(ink: Ink, view: View, grid: Grid, heat: HeatMap) -> None:
    narrowest = _NARROWEST_COUNTED if heat.mistakes else _NARROWEST_NUMBERED
    has_numbers = grid.cell_height >= _LOWEST_NUMBERED and grid.cell_width >= narrowest
    for row in grid.rows:
        shades = heat.shades[row, grid.columns.start : grid.columns.stop].tolist()
        for column, shade in zip(grid.columns, shades, strict=True):
            rect = grid.cell(row, column).adjusted(0, 0, -1, -1)
            ink.fill(rect, _colour(heat, shade, row == column, has_numbers, ink.theme))
            if has_numbers and shade:
                ref = heat.table.cell(row, column)
                text = view.text(ref)
                if text_width(text, LABEL_SIZE) <= rect.width():
                    ink.centred(rect, text, LABEL_SIZE)
                elif _is_next_to_nothing(ref) and not view.hides(ref.quantity):
                    ink.centred(rect, "≈0", LABEL_SIZE, ink.theme.muted)
    _outline_chosen_cells(ink, view, grid)


def _is_next_to_nothing(ref: Ref) -> bool:
    return _magnitude(ref) < _NEXT_TO_NOTHING


def _colour(heat: HeatMap, shade: float, on_diagonal: bool, has_numbers: bool, theme: Theme) -> QColor:
    """Under a number the shades stay pale, so that it can be read."""
    if not shade:
        return theme.panel
    if heat.mistakes and on_diagonal:
        return theme.tint(theme.muted, 0.25)
    colour = theme.error if heat.mistakes else theme.of(heat.table.role)
    return theme.tint(colour, 0.06 + (0.42 if has_numbers else 0.94) * shade)


def _outline_chosen_cells(ink: Ink, view: View, grid: Grid) -> None:
    """Outline the cell under the pointer, and those whose paths the user watches, at whatever iteration."""
    iteration = grid.table.cell(0, 0).quantity.index
    chosen = [replace(quantity, index=iteration) for quantity in view.watched]
    if ink.hover:
        chosen.append(ink.hover)
    for place in map(grid.table.locate, chosen):
        if place and grid.shows(*place):
            ink.box(grid.cell(*place).adjusted(0, 0, -1, -1), None, ink.theme.text, width=2, radius=2)
