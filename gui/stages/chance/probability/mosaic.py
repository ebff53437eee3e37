"""The cells of a joint distribution as areas, which keep their size while they are cut by rows or by columns."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF, QRectF

from algorithms.counting.probability.dice import Piece
from algorithms.counting.probability.joint_scenes import Cut, Joint, MosaicScene
from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from algorithms.steps.tables import Label
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.stages.chance.labels import HEADING_HEIGHT, LINE, TEXT, Labels
from gui.stages.chance.marks import (
    GROUND,
    PALE,
    SMALLEST_PIECE,
    bracket,
    draw_pieces,
    gliding,
    outline,
    piece_size,
    upright_bracket,
)
from gui.stages.stage import Stage
from gui.state.view import View

_HEADER = 24
_VERDICT = 28
_BETWEEN_SQUARES = 22
_LARGEST_PIECE = 44
_SMALLEST_TILE = 0.5
_SMALLEST_MEASURED = 32
_BRACKET_INSET = 9


def tiles_of(joint: Joint, square: QRectF, by_rows: bool, independent: bool = False) -> dict[Label, QRectF]:
    """Cut a rectangle into strips by one margin, and each strip by the probabilities that are conditioned on it."""
    outer = joint.p_x if by_rows else joint.p_y
    inner = joint.p_y if by_rows else joint.p_x
    whole = sum(ref.number for ref in outer.values())
    tiles = {}
    start = 0.0
    for first, margin in outer.items():
        if not margin.value:
            continue
        thickness = float(margin.number / whole)
        along = 0.0
        for second, other in inner.items():
            outcome: Label = (first, second) if by_rows else (second, first)
            length = float(other.number / whole if independent else joint.p(outcome).number / margin.number)
            unit = QRectF(along, start, length, thickness) if by_rows else QRectF(start, along, thickness, length)
            corner = square.topLeft() + QPointF(unit.x() * square.width(), unit.y() * square.height())
            tiles[outcome] = QRectF(
                corner.x(), corner.y(), unit.width() * square.width(), unit.height() * square.height()
            )
            along += length
        start += thickness
    return tiles


class MosaicStage(Stage[MosaicScene]):
    """Each value of Y has a colour. A tile is pale until its number is known."""

    def __init__(self, scene: MosaicScene) -> None:
        super().__init__(scene)
        self._pieces = scene.joint.pieces()
        self._colours = {y: place for place, y in enumerate(scene.joint.p_y)}

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        joint = scene.joint
        cut = scene.cut_at(view.index)
        labels = Labels(ink, view, width, height)
        gutter = min(max(text_width(shown(x), TEXT) for x in joint.p_x) + 12, width * 0.2)
        square = QRectF(gutter, HEADING_HEIGHT + _HEADER, width - gutter - 2, 0)
        square.setBottom(height - _VERDICT)
        if cut is Cut.BESIDE_PRODUCTS:
            square.setWidth((square.width() - _BETWEEN_SQUARES) / 2)
            self._draw_comparison(ink, view, labels, square)
            if view.known(scene.verdict.ref.quantity):
                verdict = (Span(scene.verdict.text, strong=True),)
                labels.write(width / 2, height - _VERDICT / 2, verdict, scene.verdict.text, colour=ink.theme.path)
            return
        by_rows = cut is Cut.ROWS_FIRST
        heading = tr("Height p(x) times width p(y | x)") if by_rows else tr("Width p(y) times height p(x | y)")
        labels.heading(heading, square.left())
        labels.note(square.left(), height - _VERDICT / 2, tr("The area of a tile is p(x, y)."))
        tiles = tiles_of(joint, square, by_rows)
        self._draw_tiles(ink, view, labels, tiles, scene.given_row if by_rows else scene.given_column, "actual", cut)
        self._name_rows(labels, tiles)
        self._name_columns(ink, labels, tiles)
        for value, margin in (joint.p_x if by_rows else joint.p_y).items():
            if margin.quantity == view.current:
                strip = QRectF()
                for (x, y), tile in tiles.items():
                    strip |= tile if value == (x if by_rows else y) else QRectF()
                outline(ink, view, strip, margin)
        for (_, y), tile in tiles.items():
            if by_rows and joint.p_y[y].quantity == view.current:
                outline(ink, view, tile, joint.p_y[y])

    def _draw_comparison(self, ink: Ink, view: View, labels: Labels, square: QRectF) -> None:
        joint = self.scene.joint
        other = square.translated(square.width() + _BETWEEN_SQUARES, 0)
        labels.heading(tr("As it is"), square.left(), square.width())
        labels.heading(tr("If independent"), other.left(), other.width())
        actual = tiles_of(joint, square, by_rows=True)
        independent = tiles_of(joint, other, by_rows=True, independent=True)
        self._draw_tiles(ink, view, labels, actual, {outcome: joint.p(outcome) for outcome in actual}, "actual")
        self._draw_tiles(ink, view, labels, independent, self.scene.products, "independent")
        self._name_rows(labels, actual)
        self._name_columns(ink, labels, actual)
        self._name_columns(ink, labels, independent)

    def _draw_tiles(
        self,
        ink: Ink,
        view: View,
        labels: Labels,
        tiles: Mapping[Label, QRectF],
        refs: Mapping[Label, Ref],
        key: str,
        cut: Cut = Cut.BESIDE_PRODUCTS,
    ) -> None:
        """The `refs` are the widths of the tiles, their heights or their areas, as the `cut` has it."""
        theme = ink.theme
        for outcome, place in tiles.items():
            if min(place.width(), place.height()) < _SMALLEST_TILE:
                continue
            tile = gliding(ink, (key, outcome), place)
            ref = refs[outcome]
            is_known = view.known(ref.quantity)
            colour = theme.tint(theme.rival(self._colours[outcome[1]]), GROUND if is_known else PALE)
            gap = min(1, tile.width() / 4, tile.height() / 4)
            ink.fill(tile.adjusted(gap, gap, -gap, -gap), colour)
            outline(ink, view, tile.adjusted(1.5, 1.5, -1.5, -1.5), ref)
            ink.hit(tile, ref)
            pieces = self._pieces.get(outcome, []) if key == "actual" else []
            if cut is Cut.BESIDE_PRODUCTS:
                _label_area(ink, labels, tile, pieces, ref if is_known else None)
            else:
                rest = _measure_side(ink, labels, tile, ref, is_width=cut is Cut.ROWS_FIRST) if is_known else tile
                _label_area(ink, labels, rest, pieces, self.scene.joint.p(outcome))

    def _name_rows(self, labels: Labels, tiles: Mapping[Label, QRectF]) -> None:
        """The values of X are named at the tiles that touch the left edge."""
        left = min(tile.left() for tile in tiles.values())
        for (x, _), tile in tiles.items():
            if tile.left() == left and not tile.isEmpty():
                labels.name(left - 8, tile.center().y(), x, left - 10, align=Align.RIGHT)

    def _name_columns(self, ink: Ink, labels: Labels, tiles: Mapping[Label, QRectF]) -> None:
        top = min(tile.top() for tile in tiles.values())
        for (_, y), tile in tiles.items():
            if tile.top() == top and not tile.isEmpty():
                colour = ink.theme.rival(self._colours[y])
                labels.name(tile.center().x(), top - _HEADER / 2, y, max(tile.width(), 90), colour=colour, bold=True)


def _measure_side(ink: Ink, labels: Labels, tile: QRectF, ref: Ref, is_width: bool) -> QRectF:
    """Put a bracket along the side that is a conditional probability, and return the room that is left."""
    if min(tile.width(), tile.height()) < _SMALLEST_MEASURED:
        return QRectF()
    colour = ink.theme.text
    y = tile.bottom() - _BRACKET_INSET - LINE * 0.7
    if is_width:
        bracket(ink, tile.left() + 3, tile.right() - 3, tile.bottom() - _BRACKET_INSET, colour)
        labels.measure(tile.center().x(), y, ref, tr("width"), room=tile.width() - 10)
    else:
        x = tile.left() + _BRACKET_INSET
        upright_bracket(ink, x, tile.top() + 3, tile.bottom() - 3, colour)
        labels.measure(x + 9, y, ref, tr("height"), room=tile.right() - x - 12, align=Align.LEFT)
    return tile.adjusted(0, 0, 0, -_BRACKET_INSET - LINE - 4)


def _label_area(ink: Ink, labels: Labels, room: QRectF, pieces: Sequence[Piece], area: Ref | None) -> None:
    centre = room.center()
    size = piece_size(max(len(pieces), 1), room.width() - 10, min(room.height() - LINE - 14, _LARGEST_PIECE))
    if pieces and size >= SMALLEST_PIECE:
        draw_pieces(ink, pieces, centre - QPointF(0, LINE / 2 + 2), size)
        centre += QPointF(0, size / 2 + 3)
    if area and room.height() >= LINE:
        labels.measure(centre.x(), centre.y(), area, tr("area"), room=room.width() - 6)
