"""A stage as TikZ: an ink that writes down what it is asked to draw, with each label as a node that can be edited."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPicture

from algorithms.display.maths.boxes import Face
from algorithms.display.typesetting import Line
from algorithms.reports.latex.maths import typeset
from algorithms.reports.latex.text import escaped
from algorithms.reports.pages import Picture
from gui.drawing.ink import BASELINE, Align, Ink
from gui.drawing.lettering import line_width, text_width
from gui.export.pdf import PICTURE, draw_picture
from gui.state.theme import LIGHT, load_theme

_POINTS = 0.53
"""The size of a pixel in points, so that the picture is as wide as the text."""
_FAR = 9000
_MOST_COMMANDS = 4000
_MOST_POINTS = 400
_LONGEST_LINE = 1000
"""TeX's memory is fixed, and so is the length of a line that it reads."""
_FACES = {Face.SANS: "", Face.SERIF: r"\rmfamily ", Face.ITALIC: r"\rmfamily\itshape "}
_ANCHORS = {Align.LEFT: "base west", Align.CENTRE: "base", Align.RIGHT: "base east"}


class TikzInk(Ink):
    """An ink that collects TikZ commands. Its painter only keeps track of the frames."""

    def __init__(self, painter: QPainter) -> None:
        super().__init__(painter, load_theme(LIGHT), still=True)
        self.commands: list[str] = []
        self.colours: dict[str, str] = {}
        self._names = {colour.name(): "tl" + name for name, colour in self.theme.named.items()}

    def _colour(self, colour: QColor) -> str:
        code = colour.name()[1:].upper()
        name = self._names.get(colour.name(), "tl" + code)
        self.colours[name] = code
        return name

    def _length(self, length: float) -> str:
        transform = self.painter.transform()
        return f"{length * math.hypot(transform.m11(), transform.m12()) * _POINTS:.2f}pt"

    def _at(self, point: QPointF) -> str:
        mapped = self.painter.transform().map(point)
        x = max(-_FAR, min(mapped.x(), _FAR))
        y = max(-_FAR, min(mapped.y(), _FAR))
        return f"({x:.1f},{y:.1f})"

    def _rectangle(self, rect: QRectF) -> str:
        return f"{self._at(rect.topLeft())} rectangle {self._at(rect.bottomRight())}"

    def _through(self, points: Sequence[QPointF]) -> str:
        stride = len(points) // _MOST_POINTS + 1
        return " -- ".join(map(self._at, [*points[:-1:stride], points[-1]]))

    def _stroke(self, colour: QColor, width: float, dashed: bool) -> list[str]:
        options = [*self._paint("draw", colour), f"line width={self._length(width)}"]
        if dashed:  # As in Qt, the dashes grow with the line.
            options.append(f"dash pattern=on {self._length(4 * width)} off {self._length(2 * width)}")
        return options

    def _paint(self, use: str, colour: QColor) -> list[str]:
        """The options that give a colour to lines ("draw"), to areas ("fill") or to "text"."""
        opacity = [f"{use} opacity={colour.alphaF():.2f}"] if colour.alphaF() < 1 else []
        return [f"{use}={self._colour(colour)}", *opacity]

    def _path(self, options: Iterable[str], path: str) -> None:
        self.commands.append(rf"\path[{', '.join(options)}] {path};")

    @contextmanager
    def frame(
        self, clip: QRectF | None = None, x: float = 0, y: float = 0, scale: float = 1, upright: bool = False
    ) -> Iterator[None]:
        if clip is not None:
            self.commands.append(rf"\begin{{scope}}\clip {self._rectangle(clip)};")
        with super().frame(clip, x, y, scale, upright):
            yield
        if clip is not None:
            self.commands.append(r"\end{scope}")

    def box(
        self,
        rect: QRectF,
        fill: QColor | None,
        border: QColor | None = None,
        width: float = 1,
        radius: float = 6,
        dashed: bool = False,
    ) -> None:
        options = [] if border is None else self._stroke(border, width, dashed)
        if fill is not None:
            options += self._paint("fill", fill)
        if not options or self.on_device(rect).isEmpty():
            return
        radius = min(radius, abs(rect.width()) / 2, abs(rect.height()) / 2)
        if radius > 0:
            options.append(f"rounded corners={self._length(radius)}")
        self._path(options, self._rectangle(rect))

    def fill(self, rect: QRectF, colour: QColor) -> None:
        self.box(rect, colour, radius=0)

    def strokes(self, lines: Sequence[QLineF], colour: QColor, width: float = 1, dashed: bool = False) -> None:
        for line in lines:
            self._path(self._stroke(colour, width, dashed), self._through([line.p1(), line.p2()]))

    def polyline(self, points: Sequence[QPointF], colour: QColor, width: float, style: Qt.PenStyle) -> None:
        self._path(self._stroke(colour, width, style != Qt.PenStyle.SolidLine), self._through(points))

    def polygon(self, points: Sequence[QPointF], colour: QColor) -> None:
        self._path(self._paint("fill", colour), self._through(points) + " -- cycle")

    def curve(self, path: QPainterPath, colour: QColor, width: float = 1, dashed: bool = False) -> None:
        pieces: list[str] = []
        for element in map(path.elementAt, range(path.elementCount())):
            if element.isMoveTo():
                pieces.append("")
            elif element.isLineTo():
                pieces.append("--")
            elif element.isCurveTo():
                pieces.append(".. controls")
            else:  # Qt lists a curve's second control point, and then its end.
                pieces.append("and" if pieces[-2] == ".. controls" else "..")
            pieces.append(self._at(QPointF(element.x, element.y)))
        if route := " ".join(pieces).strip():
            self._path(self._stroke(colour, width, dashed), textwrap.fill(route, _LONGEST_LINE, break_on_hyphens=False))

    def _node(self, start: QPointF, width: float, text: str, size: int, colour: QColor, align: Align) -> None:
        if self.on_device(QRectF(start.x(), start.y() - size, width, size)).isEmpty():
            return
        options = [f"anchor={_ANCHORS[align]}", *self._paint("text", colour), f"size={self._length(size * 1.08)}"]
        if self.painter.transform().isRotating():
            options.append("rotate=90")
        self.commands.append(
            rf"\node[{', '.join(options)}] at {self._at(start + QPointF(width * align.value, 0))} {{{text}}};"
        )

    def write(self, start: QPointF, text: str, size: int, bold: bool, colour: QColor, align: Align) -> None:
        if text.strip():
            weight = r"\bfseries " if bold else ""
            width = text_width(text, size, bold, self.face)
            self._node(start, width, _FACES[self.face] + weight + escaped(text), size, colour, align)

    def line(
        self, x: float, y: float, line: Line, size: int = 13, colour: QColor | None = None, align: Align = Align.LEFT
    ) -> float:
        width = line_width(line, size)
        runs = groupby(line, lambda span: self._colour(colour or self.theme.of(span.role)))
        text = "".join(rf"\textcolor{{{name}}}{{{typeset(tuple(spans))}}}" for name, spans in runs)
        self._node(QPointF(x - width * align.value, y + size * BASELINE), width, text, size, self.theme.text, align)
        return x + width * (1 - align.value)


def tikz(picture: Picture) -> str:
    """Return a tikzpicture, or nothing for a picture that is too much for TeX."""
    scratch = QPicture()
    with QPainter(scratch) as painter:
        ink = TikzInk(painter)
        draw_picture(ink, picture)
    if len(ink.commands) > _MOST_COMMANDS:
        return ""
    return "\n".join(
        [
            rf"\begin{{tikzpicture}}[x={_POINTS}pt, y=-{_POINTS}pt, inner sep=0pt, line join=bevel,",
            r"  size/.style={font=\sffamily\fontsize{#1}{#1}\selectfont}]",
            *(rf"\definecolor{{{name}}}{{HTML}}{{{code}}}" for name, code in ink.colours.items()),
            r"\useasboundingbox (0,0) rectangle ({},{});".format(*PICTURE),
            *ink.commands,
            r"\end{tikzpicture}",
        ]
    )
