"""Frames as PNG, SVG and PDF."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPagedPaintDevice, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from gui.export.frames import Frame, Size
from gui.export.svg_text import with_portable_text

DPI = 96
_CONTROL_CHARACTERS = bytes({*range(32)} - {*b"\t\n\r"})


@contextmanager
def collected(data: bytearray) -> Iterator[QBuffer]:
    """What is written to the buffer ends up in `data`."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    yield buffer
    data += buffer.data().data()


def image(frame: Frame, size: Size, density: int = 1) -> QImage:
    """`density` gives more pixels to the same picture."""
    picture = QImage(size[0] * density, size[1] * density, QImage.Format.Format_RGB32)
    with QPainter(picture) as painter:
        painter.scale(density, density)
        frame(painter)
    return picture


def png(frame: Frame, size: Size, density: int = 1) -> bytes:
    data = bytearray()
    with collected(data) as buffer:
        image(frame, size, density).save(buffer, "PNG")  # type: ignore[call-overload]  # The stubs ask for bytes.
    return bytes(data)


def svg(frame: Frame, size: Size, title: str) -> bytes:
    data = bytearray()
    with collected(data) as buffer:
        generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # The default, SVG Tiny, cannot clip.
        generator.setOutputDevice(buffer)
        generator.setResolution(DPI)
        generator.setSize(QSize(*size))
        generator.setViewBox(QRectF(0, 0, *size))
        generator.setTitle(title)
        generator.setDescription("Trellis Lab")
        with QPainter(generator) as painter:
            frame(painter)
    # XML has no way to write the control characters that a corpus may hold.
    return with_portable_text(data.translate(None, _CONTROL_CHARACTERS).decode()).encode()


def pdf_writer(buffer: QBuffer, page: QPageSize, title: str) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setResolution(DPI)
    writer.setPageSize(page)
    writer.setPageMargins(QMarginsF())
    writer.setCreator("Trellis Lab")
    writer.setTitle(title)
    return writer


def paint_pages(device: QPagedPaintDevice, frames: Iterable[Frame], size: Size) -> None:
    """Paint each frame on a page of its own, as large as it fits."""
    scale = min(device.width() / size[0], device.height() / size[1])
    with QPainter(device) as painter:
        for number, frame in enumerate(frames):
            if number:
                device.newPage()
            painter.save()
            painter.scale(scale, scale)
            frame(painter)
            painter.restore()


def pdf_pages(frames: Iterable[Frame], size: Size, title: str) -> bytes:
    page = QPageSize(QSizeF(*size) * 72 / DPI, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
    data = bytearray()
    with collected(data) as buffer:
        paint_pages(pdf_writer(buffer, page, title), frames, size)
    return bytes(data)
