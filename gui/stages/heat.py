"""Tables as heat maps, side by side. Cells show their numbers once they are large enough."""

from dataclasses import replace
from typing import Self

from PySide6.QtCore import QPointF, QRectF

from algorithms.scenes.charts import HeatMap, HeatScene
from algorithms.steps.quantities import shown
from algorithms.steps.tables import Table
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import text_width
from gui.drawing.view import View
from gui.stages.curves import CurvesStage
from gui.stages.stage import Scroll, Stage
from gui.stages.tables.panes import arrange

_TITLE, _HEADER, _SIZE = 24, 20, 11
_SMALLEST, _NATURAL, _NAMED = (26, 15), (50, 26), 11
"""A cell's width and height; below `_NAMED`, rows and columns lose their labels."""
_PATH_SLOT, _PATH_SHARE = 8, 0.42


def _label_widths(table: Table) -> tuple[float, float]:
    """Of the rows, with their margin, and of the columns."""
    gutter = min(max(text_width(shown(*row), _SIZE) for row in table.rows[:300]), 90) + 8
    return gutter, min(max(text_width(shown(name), _SIZE) for name in table.columns[:60]), 64)


def _natural_size(table: Table) -> tuple[float, float]:
    gutter, longest = _label_widths(table)
    return (
        gutter + max(_NATURAL[0], longest + 5) * len(table.columns),
        _TITLE + _HEADER + _NATURAL[1] * len(table.rows),
    )


class HeatStage(Stage[HeatScene]):
    def __init__(self, scene: HeatScene) -> None:
        super().__init__(scene)
        self._scrolls = [(Scroll(), Scroll()), (Scroll(), Scroll())]
        self._paths = CurvesStage(scene.paths, _PATH_SLOT) if scene.paths else None

    def take_over(self, old: Self) -> None:
        self.zoom, self._scrolls = old.zoom, old._scrolls

    def pan(self, right: float, down: float) -> None:
        for across, vertical in self._scrolls:
            across.move(right / self.scale)
            vertical.move(down / self.scale)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        if self._paths and view.watched:
            with ink.frame(y=height * (1 - _PATH_SHARE)):
                self._paths.draw(ink, view, width, height * _PATH_SHARE)
            height *= 1 - _PATH_SHARE
        maps = self.scene.maps(view.index)
        wanted = [_natural_size(each.table) for each in maps]
        scale, panes = arrange(wanted, (width - 6, height - 8))
        self.scale *= scale
        for each, pane, scrolls in zip(maps, panes, self._scrolls, strict=False):
            with ink.frame(x=pane.x() * scale, y=pane.y() * scale, scale=scale):
                self._map(ink, view, each, scrolls, pane.width(), pane.height())
            self.across, self.down = scrolls

    def _map(
        self, ink: Ink, view: View, heat: HeatMap, scrolls: tuple[Scroll, Scroll], width: float, height: float
    ) -> None:
        table, theme, (across, down) = heat.table, ink.theme, scrolls
        gutter, longest = _label_widths(table)
        wide = max(_SMALLEST[0], (width - gutter) / len(table.columns)) * self.zoom
        top = _TITLE + (_HEADER if longest + 4 <= wide else longest + 8)
        tall = max(_SMALLEST[1], (height - top) / len(table.rows)) * self.zoom
        counts = max(1, int((width - gutter + 0.01) / wide)), max(1, int((height - top + 0.01) / tall))
        across.fit(wide * len(table.columns), wide * counts[0])
        down.fit(tall * len(table.rows), tall * counts[1])
        columns = range(len(table.columns))[round(across.offset / wide) :][: counts[0]]
        rows = range(len(table.rows))[round(down.offset / tall) :][: counts[1]]
        used = ink.text(0, _TITLE / 2 - 1, table.title, 13, theme.of(table.role), bold=True, fit=width)
        if used + 10 + text_width(table.legend, _SIZE) <= width:
            ink.text(used + 10, _TITLE / 2 - 1, table.legend, _SIZE, theme.muted)

        def cell(row: int, column: int) -> QRectF:
            return QRectF(gutter + (column - columns.start) * wide, top + (row - rows.start) * tall, wide - 1, tall - 1)

        for column in columns if wide >= _NAMED else ():
            x, name = cell(rows.start, column).center().x(), shown(table.columns[column])
            if longest + 4 <= wide:
                ink.text(x, top - 10, name, _SIZE, theme.muted, Align.CENTRE, fit=wide - 2)
            else:
                with ink.frame(x=x, y=top - 4, upright=True):
                    ink.text(0, 0, name, _SIZE, theme.muted, fit=longest)
        for row in rows if tall >= _NAMED else ():
            ink.text(
                gutter - 6,
                cell(row, 0).center().y(),
                shown(*table.rows[row]),
                _SIZE,
                theme.muted,
                Align.RIGHT,
                fit=gutter - 7,
            )
        numbered = tall >= 14 and (wide >= 38 or (heat.mistakes and wide >= 24))
        for row in rows:
            for column, shade in zip(columns, heat.shades[row, columns.start : columns.stop].tolist(), strict=True):
                colour = theme.of(table.role) if not heat.mistakes else theme.muted if row == column else theme.error
                strength = 0.25 if heat.mistakes and row == column else 0.06 + (0.42 if numbered else 0.94) * shade
                ink.fill(rect := cell(row, column), theme.tint(colour, strength) if shade else theme.panel)
                if numbered and shade:
                    text, centre = view.text(table.cell(row, column)), rect.center()
                    ink.text(
                        centre.x(),
                        centre.y(),
                        text,
                        10,
                        theme.text,
                        Align.CENTRE,
                        fit=wide - 2,
                    )
        stamp = table.cell(0, 0).quantity.index
        for quantity in (*(replace(each, index=stamp) for each in view.watched), ink.hover):
            if quantity and (place := table.locate(quantity)) and place[0] in rows and place[1] in columns:
                ink.box(cell(*place), None, theme.text, 2, 2)

        def under(point: QPointF) -> Hit | None:
            row, column = rows.start + int((point.y() - top) / tall), columns.start + int((point.x() - gutter) / wide)
            inside = row in rows and column in columns
            return Hit(cell(row, column), table.cell(row, column), watch=bool(self._paths)) if inside else None

        ink.hit_cells(QRectF(gutter, top, wide * len(columns), tall * len(rows)), under)
