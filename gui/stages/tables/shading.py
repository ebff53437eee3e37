"""The cells of a table that is shaded as a heat map. They show their numbers once they are large enough."""

from dataclasses import replace

from PySide6.QtGui import QColor

from algorithms.scenes.tables import HeatMap
from gui.drawing.ink import Align, Ink
from gui.stages.tables.grid import Grid
from gui.state.theme import Theme
from gui.state.view import View

_LOWEST_NUMBERED = 14
_NARROWEST_NUMBERED = 38
_NARROWEST_COUNTED = 24
"""The counts of a confusion matrix are shorter than probabilities."""


def draw_shaded_cells(ink: Ink, view: View, grid: Grid, heat: HeatMap) -> None:
    narrowest = _NARROWEST_COUNTED if heat.mistakes else _NARROWEST_NUMBERED
    has_numbers = grid.cell_height >= _LOWEST_NUMBERED and grid.cell_width >= narrowest
    for row in grid.rows:
        shades = heat.shades[row, grid.columns.start : grid.columns.stop].tolist()
        for column, shade in zip(grid.columns, shades, strict=True):
            rect = grid.cell(row, column).adjusted(0, 0, -1, -1)
            ink.fill(rect, _colour(heat, shade, row == column, has_numbers, ink.theme))
            if has_numbers and shade:
                text = view.text(heat.table.cell(row, column))
                centre = rect.center()
                ink.text(centre.x(), centre.y(), text, 10, align=Align.CENTRE, fit=grid.cell_width - 2)
    _outline_chosen_cells(ink, view, grid)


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
