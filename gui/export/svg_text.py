"""Makes the text of an SVG look right on a machine that has other fonts."""

import re
from html import escape, unescape

from PySide6.QtGui import QFont, QFontInfo, QPainterPath

from algorithms.display.maths.boxes import Face
from gui.drawing.lettering import font, text_width

_TEXT = re.compile(r"<text ([^>]*)>([^<]*)</text>")
_ATTRIBUTE = re.compile(r'([\w:-]+)="([^"]*)"')
_REGULAR_WEIGHT = 400
_OUTLINE_SIZE = 100
"""Outlines are taken from large type, which is not fitted to pixels."""


def with_portable_text(svg: str) -> str:
    """Each text keeps the width that it has here. Mathematics becomes outlines, under a text that can be searched."""
    return _TEXT.sub(_portable, svg)


def _portable(element: re.Match[str]) -> str:
    attributes = dict(_ATTRIBUTE.findall(element[1]))
    text = unescape(element[2])
    size = round(float(attributes["font-size"]))
    is_bold = int(attributes["font-weight"]) > _REGULAR_WEIGHT
    face = _face(attributes)
    attributes["textLength"] = f"{text_width(text, size, is_bold, face):.2f}"
    attributes["lengthAdjust"] = "spacingAndGlyphs"
    outlines = ""
    if face is Face.SANS:
        # Qt names the font as the system's settings do, which means nothing to a browser.
        attributes["font-family"] = f"'{escape(QFontInfo(QFont()).family())}', sans-serif"
    else:
        place = f"translate({attributes['x']} {attributes['y']}) scale({size / _OUTLINE_SIZE})"
        paint = f'fill="{attributes["fill"]}" fill-opacity="{attributes["fill-opacity"]}" stroke="none"'
        outlines = f'<path {paint} transform="{place}" d="{_outlines(text, is_bold, face)}"/>'
        attributes["font-family"] = "serif"
        attributes["fill-opacity"] = "0"
    written = " ".join(f'{name}="{value}"' for name, value in attributes.items())
    return f"{outlines}<text {written}>{element[2]}</text>"


def _face(attributes: dict[str, str]) -> Face:
    serif_family = font(_OUTLINE_SIZE, face=Face.SERIF).family()
    if unescape(attributes["font-family"]).split(",")[0] != serif_family:
        return Face.SANS
    return Face.ITALIC if attributes["font-style"] == "italic" else Face.SERIF


def _outlines(text: str, is_bold: bool, face: Face) -> str:
    """Return the letters of a text as the data of a path, which begins at the left end of the baseline."""
    path = QPainterPath()
    path.addText(0, 0, font(_OUTLINE_SIZE, is_bold, face), text)
    commands = []
    for number in range(path.elementCount()):
        point = path.elementAt(number)
        kinds = {"M": point.isMoveTo(), "L": point.isLineTo(), "C": point.isCurveTo()}
        command = next((letter for letter, holds in kinds.items() if holds), " ")
        commands.append(f"{command}{point.x:.1f} {point.y:.1f}")
    return "".join(commands)
