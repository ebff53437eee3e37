"""Texts that have been turned into glyphs. Choosing and placing the glyphs takes longer than painting them."""

from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGlyphRun, QTextLayout, QTextOption

from algorithms.display.maths.boxes import Face
from gui.drawing.lettering import font

_FLUSH_LEFT = QTextOption(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
_MOST_REMEMBERED = 4000
_USES_BEFORE_SHAPING = 2
"""Keeping glyphs costs as much as writing a text a few times, and many a text is written only once."""


class ShapedText:
    """A text in one type. It is for the screen only, since an export must have the letters themselves."""

    def __init__(self, text: str, size: int, bold: bool, face: Face) -> None:
        self._text = text
        self._font = font(size, bold, face)
        self._uses = 0
        self._runs: list[QGlyphRun] | None = None

    def runs(self, is_repeated: bool) -> list[QGlyphRun] | None:
        """Return the glyphs, placed from the left end of the baseline, or None if they are not worth keeping yet."""
        if self._runs is None:
            self._uses += 1
            if (is_repeated or self._uses > _USES_BEFORE_SHAPING) and self._text.isprintable():
                self._runs = self._shape()
        return self._runs

    def _shape(self) -> list[QGlyphRun]:
        layout = QTextLayout(self._text, self._font)
        layout.setTextOption(_FLUSH_LEFT)
        layout.beginLayout()
        line = layout.createLine()
        layout.endLayout()
        line.setPosition(QPointF(0, -line.ascent()))
        return layout.glyphRuns()


@lru_cache(maxsize=_MOST_REMEMBERED)
def shaped(text: str, size: int, bold: bool, face: Face) -> ShapedText:
    return ShapedText(text, size, bold, face)
