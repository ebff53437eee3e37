"""How wide text is, and how it is cut or broken to fit."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF

from algorithms.display.maths.boxes import Face
from algorithms.display.typesetting import Line, Span
from algorithms.steps.quantities import Role

SMALLEST_TEXT = 13
"""The smallest type in any picture, in pixels. It can still be read from the back of a lecture hall."""
_SUBSCRIPT_SCALE = 0.72
_SERIF_FAMILIES = ("STIX Two Text", "Times New Roman", "Liberation Serif", "Nimbus Roman", "FreeSerif", "DejaVu Serif")
"""Formulas are set in the first of these that the system has."""
_SANS = Face.SANS
_SPECIMEN = "p(can | AUX) = 0.0125"
_WIDTH_IN_TIMES = 9.3
"""That of the specimen, in units of the size of the type."""


@cache
def _serif_families() -> list[str]:
    return [family for family in _SERIF_FAMILIES if QFontDatabase.hasFamily(family)] or ["serif"]


@cache
def serif_scale() -> float:
    """Return by what factor the system's serif type must shrink, if it runs much wider than Times."""
    return min(1.0, 1.08 * _WIDTH_IN_TIMES * 100 / text_width(_SPECIMEN, 100, face=Face.SERIF))


@lru_cache(maxsize=256)
def font(size: int, bold: bool = False, face: Face = Face.SANS) -> QFont:
    made = QFont()
    if face is not Face.SANS:
        made.setFamilies(_serif_families())
        made.setStyleHint(QFont.StyleHint.Serif)
        made.setItalic(face is Face.ITALIC)
    made.setPixelSize(size)
    made.setBold(bold)
    made.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)  # Widths must not change with zoom.
    return made


@lru_cache(maxsize=256)
def _metrics(size: int, bold: bool, face: Face = Face.SANS) -> QFontMetricsF:
    return QFontMetricsF(font(size, bold, face))


@lru_cache(maxsize=50_000)
def text_width(text: str, size: int, bold: bool = False, face: Face = Face.SANS) -> float:
    return _metrics(size, bold, face).horizontalAdvance(text)


def size_of(span: Span, size: int) -> int:
    """Return the size of a span's type, in a line of this size."""
    if span.low or span.high:
        return max(round(size * _SUBSCRIPT_SCALE), min(size, SMALLEST_TEXT))
    return size


def line_width(line: Iterable[Span], size: int) -> float:
    width = 0.0
    for span in line:
        width += text_width(span.text, size_of(span, size), span.strong, _SANS)
    return width


def elided(
    text: str, size: int, width: float, bold: bool = False, side: Qt.TextElideMode = Qt.TextElideMode.ElideRight
) -> str:
    """Cut a text short with an ellipsis, if it is wider than `width`."""
    if text_width(text, size, bold) <= width + 0.01:
        return text
    return _metrics(size, bold).elidedText(text, side, width)


def wrapped(line: Line, size: int, width: float, indent: float = 0) -> list[Line]:
    """Break a line at its plain spaces, and never inside a quantity or a number. Later lines have an `indent`."""
    if line_width(line, size) <= width:
        return [line]
    lines: list[list[Span]] = [[]]
    used = 0.0
    for word in _words(line):
        room = width - indent if len(lines) > 1 else width
        word_width = line_width(word, size)
        if lines[-1] and used + word_width > room:
            lines.append([])
            used = 0.0
        lines[-1] += word
        used += word_width
    return [_merged(spans) for spans in lines]


def _words(line: Line) -> list[list[Span]]:
    """Split a line after each of its plain spaces."""
    words: list[list[Span]] = [[]]
    for span in line:
        is_breakable = span.role is Role.PLAIN and not span.ref
        pieces = re.split("(?<= )", span.text) if is_breakable else [span.text]
        for place, piece in enumerate(pieces):
            if place and any(part.text.strip() for part in words[-1]):
                words.append([])
            words[-1].append(Span(piece, *span[1:]))
    return words


def _merged(spans: list[Span]) -> Line:
    """Join neighbouring spans that differ only in their text."""
    merged: list[Span] = []
    for span in spans:
        if merged and merged[-1][1:] == span[1:]:
            merged[-1] = Span(merged[-1].text + span.text, *span[1:])
        elif span.text:
            merged.append(span)
    return tuple(merged)


def missing_signs() -> list[str]:
    """Return the signs that no font of this system has. Without its minus, 10⁻⁴ would be another number."""
    return [sign for sign in "⁻⁰₁⟨−δ→" if not _metrics(13, False).inFontUcs4(ord(sign))]
