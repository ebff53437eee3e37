"""The joint table of two variables, with a bar in each cell."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.probability.joint_scenes import MARGIN, Derived, JointScene
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.tables import Label
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.chance.labels import HEADING_HEIGHT, LINE, TEXT, Labels
from gui.stages.chance.marks import SMALLEST_PIECE, SOLID, draw_pieces, outline, piece_size
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 24
_LOWEST_CELL = 36
_HIGHEST_CELL = 160
_NARROWEST_CELL = 62
_BAR = 8
_LARGEST_PIECE = 34


class JointStage(Stage[JointScene]):
    """The bars of the cells and of the margins lie on tracks from 0 to 1."""

    def __init__(self, scene: JointScene) -> None:
        super().__init__(scene)
        self._cells = scene.joint.cells()
        self._pieces = scene.joint.pieces()
        self._rows = [*scene.joint.p_x, MARGIN]
        self._columns = [*scene.joint.p_y, MARGIN]
        del self._cells[MARGIN, MARGIN]

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        derived = self.scene.derived_at(view.index)
        labels = Labels(ink, view, width, height)
        labels.heading(tr("Joint distribution p(x, y)"))
        has_derived = len(self.scene.derived) > 1
        labels.note(0, height - LINE / 2, derived.legend)
        gutter = min(max(text_width(shown(x), TEXT) for x in self._rows) + 12, width * 0.3)
        room = QRectF(gutter, HEADING_HEIGHT + _HEADER, width - gutter, 0)
        room.setBottom(height - (LINE + 2 if has_derived else 2))
        across = max(room.width() / len(self._columns), _NARROWEST_CELL)
        lowest = _LOWEST_CELL + (LINE if has_derived else 0)
        down = max(lowest, min(room.height() / len(self._rows), _HIGHEST_CELL))
        self.across.fit_items(across, len(self._columns), room.width())
        self.down.fit_items(down, len(self._rows), room.height())
        if self.following:
            self._reveal_current(view, derived, across, down)
        columns = [self._columns[place] for place in self.across.items_in_view(across, len(self._columns))]
        rows = [self._rows[place] for place in self.down.items_in_view(down, len(self._rows))]
        first = QRectF(room.left(), room.top(), across, down)
        labels.part(self.kept, "names", (rows, columns, first), partial(_write_names, rows, columns, first))
        for row, x in enumerate(rows):
            for column, y in enumerate(columns):
                if (x, y) in self._cells:
                    cell = first.translated(column * across, row * down).adjusted(1, 1, -2, -2)
                    below = derived.refs.get((x, y))
                    if below and not view.known(below.quantity) and below.quantity != view.current:
                        below = None
                    self._draw_cell(ink, view, Labels(ink, view, width, height), (x, y), cell, derived, below)

    def _reveal_current(self, view: View, derived: Derived, across: float, down: float) -> None:
        for (x, y), ref in [*self._cells.items(), *derived.refs.items()]:
            if ref.quantity == view.current:
                self.down.reveal_item(self._rows.index(x), down)
                self.across.reveal_item(self._columns.index(y), across)

    def _draw_cell(
        self, ink: Ink, view: View, labels: Labels, outcome: Label, cell: QRectF, derived: Derived, below: Ref | None
    ) -> None:
        theme = ink.theme
        ref = self._cells[outcome]
        ink.fill(cell, theme.raised if MARGIN in outcome else theme.panel)
        outline(ink, view, cell, ref, below)
        ink.hit(cell, ref)
        bottom = cell.bottom() - 5 - (LINE if len(self.scene.derived) > 1 else 0)
        track = QRectF(cell.left() + 5, bottom - _BAR, cell.width() - 10, _BAR)
        ink.fill(track, theme.paper)
        share = min(float(ref.number), 1) if view.known(ref.quantity) else 0
        bar = QRectF(track.left(), track.top(), ink.glide(("cell", outcome), share) * track.width(), _BAR)
        ink.fill(bar, theme.tint(theme.of(ref.quantity.symbol.role), SOLID))
        middle = cell.center().x()
        labels.number(middle, track.top() - 11, ref, named=False, room=cell.width() - 2)
        if outcome in self._pieces:
            above = QRectF(QPointF(track.left(), cell.top() + 4), track.topRight() - QPointF(0, 23))
            self.kept.draw(ink, view, outcome, above, partial(self._draw_pieces, ink, outcome, above))
        if below is None:
            return
        labels.number(
            middle,
            bottom + LINE / 2 + 2,
            below,
            named=False,
            size=SMALLEST_TEXT,
            colour=theme.emission,
            room=cell.width() - 2,
        )
        if derived.marks_chance and view.known(below.quantity):
            joint = self.scene.joint
            by_chance = float(joint.p_x[outcome[0]].number * joint.p_y[outcome[1]].number)
            x = track.left() + track.width() * min(by_chance, 1)
            ink.strokes([QLineF(x, track.top() - 3, x, track.bottom() + 3)], theme.text, 2)

    def _draw_pieces(self, ink: Ink, outcome: Label, room: QRectF) -> None:
        if pieces := self._pieces.get(outcome):
            size = piece_size(len(pieces), room.width(), min(room.height(), _LARGEST_PIECE))
            if size >= SMALLEST_PIECE:
                draw_pieces(ink, pieces, room.center(), size)


def _write_names(rows: Sequence[str], columns: Sequence[str], first: QRectF, labels: Labels) -> None:
    """Name the rows and the columns that are in view. `first` is the cell in their upper left corner."""
    centre = first.center()
    for column, y in enumerate(columns):
        labels.name(centre.x() + column * first.width(), first.top() - _HEADER / 2, y, first.width() - 4)
    for row, x in enumerate(rows):
        labels.name(first.left() - 8, centre.y() + row * first.height(), x, first.left() - 10, align=Align.RIGHT)
