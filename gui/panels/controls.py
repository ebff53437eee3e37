"""Small widgets that several panels use. None of them reads a user's text as markup."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLabel, QLayout, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from algorithms.display.typesetting import Span
from gui.drawing.canvas import as_html

Margins = tuple[int, int, int, int]


def literal(text: str) -> str:
    """Escape a text for a button or a menu, where & would mark a shortcut."""
    return text.replace("&", "&&")


def label(text: str = "", style: str = "", wrap: bool = False) -> QLabel:
    """A label of plain text. `style` is its name in the style sheet."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setObjectName(style)
    return widget


def button(text: str, action: Callable[[], object] | None = None, style: str = "", tip: str = "") -> QToolButton:
    """A button that does not take the focus when it is clicked, so that the arrow keys go on stepping."""
    widget = QToolButton()
    widget.setText(literal(text))
    widget.setObjectName(style)
    widget.setToolTip(as_html([Span(tip)]))
    widget.setAccessibleName(tip or text)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if action:
        widget.clicked.connect(lambda: action())
    return widget


def _fill(layout: QBoxLayout, parts: Sequence[QWidget | QLayout | None], margins: Margins, spacing: int) -> None:
    layout.setContentsMargins(*margins)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)


def row(*parts: QWidget | QLayout | None, margins: Margins = (0, 0, 0, 0), spacing: int = 6) -> QHBoxLayout:
    """Lay parts out side by side. None stands for stretchable space."""
    layout = QHBoxLayout()
    _fill(layout, parts, margins, spacing)
    return layout


def column(*parts: QWidget | QLayout | None, margins: Margins = (0, 0, 0, 0), spacing: int = 6) -> QVBoxLayout:
    """Lay parts out from top to bottom. None stands for stretchable space."""
    layout = QVBoxLayout()
    _fill(layout, parts, margins, spacing)
    return layout


def clear(layout: QLayout) -> None:
    """Delete the widgets of a layout.

    If one has the focus, its panel gets it. Qt would pass it to any field, which would swallow the next keys.
    """
    while item := layout.takeAt(0):
        if widget := item.widget():
            focused = widget.window().focusWidget()
            panel = layout.parentWidget()
            if panel and focused and widget.isAncestorOf(focused):
                panel.setFocus()
            widget.hide()
            widget.deleteLater()


class Option(NamedTuple):
    """One of the buttons of `Segments`."""

    name: str
    title: str
    tip: str = ""
    enabled: bool = True


class Segments(QWidget):
    """A row of buttons of which one is chosen."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._row = row(spacing=3)
        self.setLayout(self._row)
        self._options: Sequence[Option] = ()
        self.buttons: dict[str, QToolButton] = {}

    def offer(self, options: Sequence[Option], current: str | None) -> None:
        """Show these buttons, with the current one pressed."""
        if options != self._options:
            clear(self._row)
            self._options = options
            self.buttons = {option.name: self._button(option) for option in options}
        for name, segment in self.buttons.items():
            segment.setChecked(name == current)

    def _button(self, option: Option) -> QToolButton:
        segment = button(option.title, lambda: self.chosen.emit(option.name), tip=option.tip)
        segment.setCheckable(True)
        segment.setEnabled(option.enabled)
        self._row.addWidget(segment)
        return segment


class ElidedLabel(QLabel):
    """A label that shortens its text when room is short, rather than widening the window."""

    def __init__(self, style: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setObjectName(style)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.full_text = ""

    def set_full_text(self, text: str) -> None:
        self.full_text = text
        self.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width()))

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def minimumSizeHint(self) -> QSize:
        return QSize(40, self.fontMetrics().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.set_full_text(self.full_text)
