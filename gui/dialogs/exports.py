"""What to export: the format, the steps, and for CSV the table."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QComboBox, QSpinBox, QWidget

from algorithms.language import tr, translate
from algorithms.problems.messages import excerpt
from gui.dialogs.forms import Form, choice
from gui.export.formats import FORMATS, PICTURES, STILLS

_SPIN_BOX_LIMIT = 2**31 - 1


class ExportForm(Form):
    """`index` is the current step, and `count` the number of steps in the run."""

    def __init__(self, parent: QWidget, index: int, count: int, tables: Sequence[str]) -> None:
        self._index = index
        self._count = count
        self.format = choice({suffix: translate(title) for suffix, title in FORMATS.items()}, ".png")
        self.first = QSpinBox(minimum=1, maximum=min(count, _SPIN_BOX_LIMIT))
        self.last = QSpinBox(minimum=1, maximum=min(count, _SPIN_BOX_LIMIT))
        self.working = QCheckBox()
        self.table = QComboBox()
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
        self.format.currentIndexChanged.connect(self._adapt_to_format)
        self.first.valueChanged.connect(self.last.setMinimum)
        self._adapt_to_format()

    @property
    def suffix(self) -> str:
        return str(self.format.currentData())

    @property
    def steps(self) -> range:
        return range(self.first.value() - 1, self.last.value())

    def _adapt_to_format(self) -> None:
        is_single_step = self.suffix in (*STILLS, ".pdf")
        self.first.setValue(self._index + 1 if is_single_step else 1)
        self.last.setValue(self._index + 1 if is_single_step else self._count)
        self.working.setChecked(self.suffix in (".pdf", ".gif"))
        self.working.setEnabled(self.suffix in PICTURES)
        self.table.setEnabled(self.suffix == ".csv")
        for box in (self.first, self.last):
            box.setEnabled(self.suffix not in STILLS)
