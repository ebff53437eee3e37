"""Three lines for the first start."""

from PySide6.QtWidgets import QFrame, QSizePolicy

from algorithms.language import tr
from gui.panels.controls import button, label, row


class Welcome(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("note")
        lines = (
            tr("→ and ← step through the algorithm; Space plays it."),
            tr("Click any number to see where it came from."),
            tr("Change the sentence or a table, and all follows. F1 has more."),
        )
        self.text, self.done = label("\n".join(lines)), button(tr("Got it"), self.hide, "link")
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setLayout(layout := row(self.text, self.done, margins=(10, 5, 6, 5)))
        layout.setStretch(0, 1)
        self.hide()
