"""What a picky reader would find wrong with the text in a window."""

import itertools
from functools import cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QSpinBox

from gui.drawing.canvas import Canvas
from gui.drawing.ink import Ink
from gui.drawing.lettering import text_width
from gui.panels.controls import ElidedLabel
from gui.state.theme import contrast


class Unlettered(Ink):
    """Draws all but the text, and notes each text's colour, so that the ground under it can be read."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.labels = []
        self.colours = {}
        self.clipped = []
        self.sizes = []

    def write(self, start, text, size, bold, colour, align):
        self._colour = colour
        if text.strip():
            scale = abs(self.painter.transform().determinant()) ** 0.5
            self.sizes.append((text, size * scale))
        rect = QRectF(start.x(), start.y() - size * 0.7, text_width(text, size, bold), size * 0.7)
        whole = self.painter.transform().mapRect(rect)
        shown = self.on_device(rect)
        if text.strip() and 0 < shown.width() * shown.height() < 0.9 * whole.width() * whole.height():
            self.clipped.append(text)

    def text(self, *arguments, **named):
        before = len(self.labels)
        width = super().text(*arguments, **named)
        self.colours |= {id(label): (label, self._colour) for label in self.labels[before:]}
        return width


@cache
def contrast_of(one, other):
    return contrast(QColor(one), QColor(other))


def painted(canvas):
    image = QImage(canvas.size(), QImage.Format.Format_RGB32)
    image.fill(canvas.session.theme.paper)
    with QPainter(image) as painter:
        ink = Unlettered(painter, canvas.session.theme)
        canvas.paint(ink)
    return ink, image


def too_small(ink):
    return [f"{text!r} has {size:.1f} px" for text, size in ink.sizes if size < 12.99]


def faults_of_canvas(canvas):
    ink, image = painted(canvas)
    inner = [(text, rect.adjusted(0.5, 0, -0.5, 0)) for text, rect in ink.labels]
    faults = [f"{text!r} is cut off" for text, rect in inner if not QRectF(canvas.rect()).contains(rect)]
    faults += [f"{text!r} is clipped" for text in ink.clipped]
    faults += too_small(ink)
    inner.sort(key=lambda label: label[1].top())
    for place, (text, rect) in enumerate(inner):
        near = itertools.takewhile(lambda label: label[1].top() < rect.bottom(), inner[place + 1 :])  # noqa: B023
        faults += [f"{text!r} overlaps {other!r}" for other, other_rect in near if other_rect.intersects(rect)]
    for label in ink.labels if not faults else ():
        (text, rect), colour = ink.colours[id(label)]
        # A line may run under a label; the ground is what most of it stands on.
        spots = [(rect.x() + rect.width() * x, rect.y() + rect.height() * y) for x, y in _SPOTS]
        ratios = sorted(contrast_of(colour.rgb(), image.pixel(int(x), int(y))) for x, y in spots)
        if ratios[3] < 4.5:
            faults.append(f"{text!r} has the contrast {ratios[3]:.1f}")
    return [f"{type(canvas).__name__}: {fault}" for fault in faults]


_SPOTS = [(0.1, 0.2), (0.3, 0.8), (0.5, 0.5), (0.7, 0.1), (0.9, 0.7)]


def faults_of_widgets(window):
    faults = []
    for widget in (
        *window.findChildren(QLabel),
        *window.findChildren(QAbstractButton),
        *window.findChildren(QComboBox),
    ):
        text = widget.currentText() if isinstance(widget, QComboBox) else widget.text()
        if not widget.isVisible() or not text:
            continue
        if isinstance(widget, ElidedLabel):
            is_cut = text != widget.full_text and widget.objectName() == "title"
        elif isinstance(widget, QLabel) and widget.wordWrap():
            is_cut = widget.heightForWidth(widget.width()) > widget.height() + 1
        else:
            room = {QLabel: 0, QComboBox: 22}.get(type(widget), 8)
            is_cut = widget.fontMetrics().size(Qt.TextFlag.TextShowMnemonic, text).width() + room > widget.width() + 1
        if is_cut:
            faults.append(f"{type(widget).__name__}: {text!r} is cut off")
    for field in filter(QSpinBox.isVisible, window.findChildren(QSpinBox)):
        is_cut = field.fontMetrics().horizontalAdvance(field.text()) + 4 > field.lineEdit().width()
        if is_cut:
            faults.append(f"QSpinBox: {field.text()!r} is cut off")
    return faults


def faults(window):
    canvases = filter(Canvas.isVisible, window.findChildren(Canvas))
    return [fault for canvas in canvases for fault in faults_of_canvas(canvas)] + faults_of_widgets(window)
