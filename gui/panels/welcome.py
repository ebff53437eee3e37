"""A line of advice that is shown at the first start."""

from PySide6.QtWidgets import QFrame, QSizePolicy

from algorithms.language import tr
from gui.panels.controls import button, label, row


class Welcome(QFrame):
    """A note above the stage, which its button hides."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("note")
        hints = (
            tr("→ and ← step through the algorithm; Space plays it."),
            tr("Click any number to see where it came from."),
            tr("Change the sentence or a table, and all follows. F1 has more."),
        )
        self.text = label("   ".join(hints), wrap=True)
        self.done = button(tr("Got it"), self.hide, "slim_link")
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = row(self.text, self.done, margins=(10, 3, 6, 3))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()
