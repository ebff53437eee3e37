"""A stage as a PNG file."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QBuffer, QIODevice, QRectF
from PySide6.QtGui import QImage, QPainter

from algorithms.language import tr
from algorithms.problems.files import write_atomically
from algorithms.problems.messages import ProblemError
from gui.ink import Ink
from gui.stages.stage import Stage
from gui.theme import Theme
from gui.view import View

_MARGIN = 0.015
"""Of the picture's width."""


def stage_image(stage: Stage[Any], view: View, theme: Theme, size: tuple[int, int], density: int = 1) -> QImage:
    """`density` gives more pixels to the same picture."""
    image = QImage(size[0] * density, size[1] * density, QImage.Format.Format_RGB32)
    image.fill(theme.paper)
    margin = round(size[0] * _MARGIN)
    with QPainter(image) as painter:
        painter.scale(density, density)
        stage.paint(Ink(painter, theme), view, QRectF(0, 0, *size).adjusted(margin, margin, -margin, -margin))
    return image


def check_suffix(path: Path) -> None:
    if path.suffix.lower() != ".png":
        raise ProblemError(tr("Pictures are written as PNG. End the name in .png."), str(path))


def write_png(image: QImage, path: Path) -> None:
    check_suffix(path)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]  # The stubs ask for bytes, which Qt refuses.
    write_atomically(path, bytes(buffer.data().data()))
