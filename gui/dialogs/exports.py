"""What to export: the format, the steps, and for CSV the table."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QComboBox, QSpinBox, QWidget

from algorithms.language import tr, translate
from algorithms.problems.messages import excerpt
from gui.dialogs.forms import Form, choice
from gui.export.formats import FORMATS, PICTURES, STILLS


class ExportForm(Form):
    def __init__(self, parent: QWidget, index: int, count: int, tables: Sequence[str]) -> None:
        self._index, self._count = index, count
        self.format = choice({suffix: translate(title) for suffix, title in FORMATS.items()}, ".png")
        self.first, self.last = (QSpinBox(minimum=1, maximum=min(count, 2**31 - 1)) for _ in range(2))
        self.working, self.table = QCheckBox(), QComboBox()
        self.table.addItems([tr("All of them"), *(excerpt(title, 50) for title in tables)])
        fields: dict[str, QWidget] = {
            tr("Format"): self.format,
            tr("From step"): self.first,
            tr("To step"): self.last,
            tr("With the working"): self.working,
            tr("Table"): self.table,
        }
        text = tr("Pictures have the view, the numbers and the colours that the window has now.")
        super().__init__(parent, tr("Export"), text, tr("Save …"), fields)
        self.format.currentIndexChanged.connect(self._suit)
        self.first.valueChanged.connect(self.last.setMinimum)
        self._suit()

    @property
    def suffix(self) -> str:
        return str(self.format.currentData())

    @property
    def steps(self) -> range:
        return range(self.first.value() - 1, self.last.value())

    def _suit(self) -> None:
        is_one = self.suffix in (*STILLS, ".pdf")
        self.first.setValue(self._index + 1 if is_one else 1)
        self.last.setValue(self._index + 1 if is_one else self._count)
        self.working.setChecked(self.suffix in (".pdf", ".gif"))
        self.working.setEnabled(self.suffix in PICTURES)
        self.table.setEnabled(self.suffix == ".csv")
        for box in (self.first, self.last):
            box.setEnabled(self.suffix not in STILLS)
