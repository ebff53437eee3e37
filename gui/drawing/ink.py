"""The painter of all pictures. It draws boxes, strokes and typeset lines, and records what is where."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen, QPolygonF

from algorithms.display.maths.boxes import Face
from algorithms.display.typesetting import Line
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role
from algorithms.steps.tables import Edits
from gui.drawing.glide import Glide
from gui.drawing.glyphs import shaped
from gui.drawing.lettering import SMALLEST_TEXT, elided, font, line_width, size_of, text_width, wrapped
from gui.drawing.viewport import Viewport
from gui.state.theme import Theme

_FAR = 20_000
_NO_PEN = QPen(Qt.PenStyle.NoPen)
_NO_BRUSH = QBrush()
_SUBSCRIPT_DROP = 0.2
_EXPONENT_RISE = 0.32
BASELINE = 0.36
"""From the middle of a line of text down to its baseline, as a share of its size."""


class Align(float, Enum):
    """Which part of a text stands at its x. As a number, it is the share of the text that lies left of there."""

    LEFT = 0.0
    CENTRE = 0.5
    RIGHT = 1.0


class Hit(NamedTuple):
    """A place that answers to the pointer. A click follows `ref` to its source, unless there is an `action`."""

    rect: QRectF
    ref: Ref | None = None
    action: Callable[[], None] | None = None
    tip: str = ""
    resolve: "Callable[[QPointF], Hit | None] | None" = None
    """In a picture of many cells or points, finds the one under the pointer."""
    watch: bool = False
    """Whether a click draws the path of `ref`, and does not follow it."""
    edits: Edits | None = None
    """What a click writes into the problem."""
    place: Callable[[QPointF], Edits] | None = None
    """Gives what a click writes, where that depends on the point."""
    drop: Callable[[QPointF], Edits] | None = None
    """For something that can be dragged, gives what letting go at a point writes."""
    drag: Callable[[QPointF], Edits] | None = None
    """Like `drop`, but the edits are written all along the way."""
    stay: bool = False
    """Whether the player stays at its step after `edits`, and does not go to the last."""


class Ink:
    """A painter for one frame. Text is placed by its middle line."""

    def __init__(self, painter: QPainter, theme: Theme, hover: Quantity | None = None, still: bool = False) -> None:
        """A `still` picture is exported, and so has no controls."""
        self.painter = painter
        self.theme = theme
        self.hover = hover
        """The quantity that the user points at."""
        self.still = still
        self.hits: list[Hit] = []
        self.viewports: list[tuple[QRectF, Viewport]] = []
        """The plots that can be zoomed and panned, each with its place on the device."""
        self.faulty: Collection[Quantity] = ()
        """The factors that a diagnosis points at."""
        self.labels: list[tuple[str, QRectF]] | None = None
        """Set it to a list to learn where text lands on the device, as the layout tests do."""
        self.glide = Glide()
        """It moves lengths and places from their values at the last step to those at this one."""
        self.face = Face.SANS
        """The type in which text is written. Only a formula changes it, while it is being drawn."""
        self.is_noting = False
        """Whether what is drawn now will be repeated in later frames."""
        self.transform = painter.transform()
        """It maps the present frame to the device."""
        self.clip: QRectF | None = None
        """The part of the device to which drawing is cut."""
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    @contextmanager
    def frame(
        self, clip: QRectF | None = None, x: float = 0, y: float = 0, scale: float = 1, upright: bool = False
    ) -> Iterator[None]:
        """Inside the block, drawing is cut to `clip`, then moved, then scaled; `upright` text reads upwards."""
        outer_clip = self.clip
        outer_transform = self.transform
        self.painter.save()
        if clip is not None:
            self.clip = self.on_device(clip)
            if self.still:
                self._set_clip()
            else:
                self.painter.setClipRect(clip, Qt.ClipOperation.IntersectClip)
        if x or y:
            self.painter.translate(x, y)
        if scale != 1:
            self.painter.scale(scale, scale)
        if upright:
            self.painter.rotate(-90)
        self.transform = self.painter.transform()
        try:
            yield
        finally:
            self.painter.restore()
            self.transform = outer_transform
            self.clip = outer_clip
            if self.still and clip is not None:
                self._set_clip()

    def _set_clip(self) -> None:
        """Qt's writer of SVG neither intersects clips nor restores them."""
        everything = QRectF(-_FAR, -_FAR, 2 * _FAR, 2 * _FAR)
        from_device = self.transform.inverted()[0]
        self.painter.setClipRect(from_device.mapRect(everything if self.clip is None else self.clip))

    def on_device(self, rect: QRectF) -> QRectF:
        """Return where the visible part of a rectangle lies on the device."""
        mapped = self.transform.mapRect(rect)
        return mapped if self.clip is None else mapped & self.clip

    def hit(
        self, rect: QRectF, ref: Ref | None = None, action: Callable[[], None] | None = None, tip: str = ""
    ) -> None:
        """Let a rectangle answer to the pointer. A click goes to the step of `ref`, or calls the `action`."""
        self.hits.append(Hit(self.on_device(rect), ref, action, tip))

    def add(self, hit: Hit) -> None:
        self.hits.append(Hit(self.on_device(hit.rect), *hit[1:]))

    def add_viewport(self, rect: QRectF, viewport: Viewport) -> None:
        """Let the wheel and the pointer zoom and pan a plot that fills `rect`."""
        self.viewports.append((self.transform.mapRect(rect), viewport))

    def in_own_units(self, edits: Callable[[QPointF], Edits]) -> Callable[[QPointF], Edits]:
        """Adapt a function of points in this frame to a `Hit`, which is given points on the device."""
        inverse = self.transform.inverted()[0]
        return lambda point: edits(inverse.map(point))

    def hit_cells(self, rect: QRectF, resolve: Callable[[QPointF], Hit | None]) -> None:
        """Let many small things answer to the pointer at once. `resolve` is given a point in this frame."""
        inverse = self.transform.inverted()[0]
        self.hits.append(Hit(self.on_device(rect), resolve=lambda point: resolve(inverse.map(point))))

    def box(
        self,
        rect: QRectF,
        fill: QColor | None,
        border: QColor | None = None,
        width: float = 1,
        radius: float = 6,
        dashed: bool = False,
    ) -> None:
        self.painter.setPen(_NO_PEN if border is None else pen(border, width, dashed))
        self.painter.setBrush(_NO_BRUSH if fill is None else fill)
        self.painter.drawRoundedRect(rect, radius, radius)

    def circle(
        self, centre: QPointF, radius: float, fill: QColor | None = None, border: QColor | None = None, width: float = 1
    ) -> None:
        self.box(QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius), fill, border, width, radius)

    def strokes(self, lines: Sequence[QLineF], colour: QColor, width: float = 1, dashed: bool = False) -> None:
        """Draw lines of one style. One call for all of them is much faster than a call for each."""
        if lines:
            self.painter.setPen(pen(colour, width, dashed))
            self.painter.drawLines(lines)

    def fill(self, rect: QRectF, colour: QColor) -> None:
        self.painter.fillRect(rect, colour)

    def curve(self, path: QPainterPath, colour: QColor, width: float = 1, dashed: bool = False) -> None:
        self.painter.setPen(pen(colour, width, dashed))
        self.painter.setBrush(_NO_BRUSH)
        self.painter.drawPath(path)

    def polyline(self, points: Sequence[QPointF], colour: QColor, width: float, style: Qt.PenStyle) -> None:
        self.painter.setPen(QPen(colour, width, style))
        self.painter.drawPolyline(QPolygonF(points))

    def dots(self, points: Sequence[QPointF], colour: QColor, size: float) -> None:
        if self.still:  # Some viewers of vector graphics draw nothing for a line of no length.
            for point in points:
                self.circle(point, size / 2, colour)
        else:
            self.painter.setPen(QPen(colour, size, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
            self.painter.drawPoints(QPolygonF(points))

    def polygon(self, points: Sequence[QPointF], colour: QColor) -> None:
        self.painter.setPen(_NO_PEN)
        self.painter.setBrush(colour)
        self.painter.drawPolygon(QPolygonF(points))

    def arrowhead(self, tip: QPointF, tail: QPointF, colour: QColor, size: float) -> None:
        """Draw the head of an arrow that comes from `tail`. Its shaft is a stroke or a curve."""
        along = QLineF(tip, tail).unitVector()
        back = QPointF(along.dx(), along.dy()) * size
        side = QPointF(-along.dy(), along.dx()) * size * 0.42
        self.polygon([tip, tip + back + side, tip + back - side], colour)

    def changed_mark(self, corner: QPointF) -> None:
        """Draw a diamond, which says that a number is not what it was before the last edit."""
        offsets = ((0, -4.5), (4.5, 0), (0, 4.5), (-4.5, 0))
        self.polygon([corner + QPointF(*offset) for offset in offsets], self.theme.changed)

    def flag(self, x: float, y: float, height: float) -> None:
        """Draw a bookmark."""
        corners = ((0, 0), (0.7, 0), (0.7, 1), (0.35, 0.7), (0, 1))
        self.polygon([QPointF(x + right * height, y + down * height) for right, down in corners], self.theme.warning)

    def bar(self, rect: QRectF, share: float, colour: QColor) -> None:
        """Draw a share of a whole. A share above 0 always shows."""
        self.box(rect, self.theme.raised, radius=2)
        if share > 0:
            self.box(QRectF(rect.x(), rect.y(), max(2, rect.width() * min(share, 1)), rect.height()), colour, radius=2)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: int = 13,
        colour: QColor | None = None,
        align: Align = Align.LEFT,
        bold: bool = False,
        fit: float | None = None,
    ) -> float:
        """Draw a text and return its width. To `fit` a width it shrinks to the smallest type, and is then elided."""
        width = text_width(text, size, bold, self.face)
        if fit is not None and width > max(fit, 0):
            fit = max(fit, 0)
            size = max(int(size * fit / width), min(size, SMALLEST_TEXT))
            text = elided(text, size, fit, bold)
            width = text_width(text, size, bold)
        left = x - width * align
        self.write(QPointF(left, y + size * BASELINE), text, size, bold, colour or self.theme.text, align)
        if self.labels is not None and text.strip():
            rect = QRectF(left, y - size * 0.4, width, size * 0.8)
            visible = self.on_device(rect)
            if self.clip is None or not visible.isEmpty():
                self.labels.append((text, visible))
        return width

    def centred(
        self,
        rect: QRectF,
        text: str,
        size: int = 13,
        colour: QColor | None = None,
        bold: bool = False,
        fit: float | None = None,
    ) -> float:
        """Draw a text in the middle of a rectangle, and return its width."""
        centre = rect.center()
        return self.text(centre.x(), centre.y(), text, size, colour, Align.CENTRE, bold, fit)

    def write(self, start: QPointF, text: str, size: int, bold: bool, colour: QColor, align: Align) -> None:
        """Write a text from the left end of its baseline. `align` is for an ink whose letters have other widths."""
        painter = self.painter
        painter.setPen(colour)
        runs = None if self.still else shaped(text, size, bold, self.face).runs(self.is_noting)
        if runs is None:
            painter.setFont(font(size, bold, self.face))
            painter.drawText(start, text)
        else:
            for run in runs:
                painter.drawGlyphRun(start, run)

    def line(
        self, x: float, y: float, line: Line, size: int = 13, colour: QColor | None = None, align: Align = Align.LEFT
    ) -> float:
        """Draw typeset spans, each in its role's colour, and return where they end. They answer to the pointer."""
        if align is not Align.LEFT:
            x -= line_width(line, size) * align
        for span in line:
            if not span.text:
                continue
            span_size = size_of(span, size) if span.low or span.high else size
            if span.ref is not None:
                rect = QRectF(x, y - size * 0.7, text_width(span.text, span_size, span.strong), size * 1.45)
                self.mark_number(rect, span.role, span.ref)
            middle = y
            if span.low:
                middle += size * _SUBSCRIPT_DROP + (size - span_size) * BASELINE
            if span.high:
                middle -= size * _EXPONENT_RISE
            x += self.text(x, middle, span.text, span_size, colour or self.theme.of(span.role), bold=span.strong)
        return x

    def mark_number(self, rect: QRectF, role: Role, ref: Ref) -> None:
        """Let a name or a number answer to the pointer, and give it a ground if it is pointed at or faulty."""
        theme = self.theme
        self.hit(rect, ref)
        if self.hover is not None and ref.quantity == self.hover:
            self.box(rect, theme.tint(theme.of(role), 0.2), radius=0)
        if self.faulty and ref.quantity in self.faulty:
            self.box(rect, theme.tint(theme.error), radius=0)
            self.strokes([QLineF(rect.bottomLeft(), rect.bottomRight())], theme.error, 2)

    def cover(self, rect: QRectF) -> None:
        """Draw a card that hides what is under it, from the pointer too."""
        self.box(rect, self.theme.paper, self.theme.line)
        self.hit_cells(rect, lambda _: None)
        if self.labels:
            self.labels[:] = [label for label in self.labels if not label[1].intersects(self.on_device(rect))]

    def complaint(self, line: Line, width: float, bottom: float) -> float:
        """Say at the foot of a stage why there is no result, and return the height that this takes."""
        lines = wrapped(line, 13, width - 50)
        box = QRectF(0, bottom - 19 * len(lines) - 18, width, 19 * len(lines) + 12)
        self.box(box, self.theme.tint(self.theme.error, 0.1))
        self.text(12, box.center().y(), "✕", 14, self.theme.error)
        for place, part in enumerate(lines):
            self.line(34, box.y() + 15.5 + 19 * place, part, 13)
        return box.height() + 6

    def pill(
        self, centre: QPointF, text: str, colour: QColor, size: int = SMALLEST_TEXT, ref: Ref | None = None
    ) -> QRectF:
        """Draw a short text on a ground of its own, so that it can stand on an edge."""
        rect = pill_rect(centre, text, size)
        lit = ref is not None and ref.quantity == self.hover
        self.box(rect, self.theme.tint(colour, 0.2) if lit else self.theme.paper, colour, 2 if lit else 0.8, size / 2)
        self.text(centre.x(), centre.y(), text, size, colour, Align.CENTRE)
        if ref is not None:
            self.hit(rect, ref)
        return rect


def pill_rect(centre: QPointF, text: str, size: int = SMALLEST_TEXT) -> QRectF:
    """Return the rectangle that `Ink.pill` would cover."""
    width = text_width(text, size) + 9
    height = size + 5
    return QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height)


def pen(colour: QColor, width: float = 1, dashed: bool = False) -> QPen:
    """Return a pen with flat ends. It is shared, and must not be changed."""
    return _pen(colour.rgba(), width, dashed)


@lru_cache(maxsize=1024)
def _pen(rgba: int, width: float, dashed: bool) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(QColor.fromRgba(rgba), width, style, Qt.PenCapStyle.FlatCap)
