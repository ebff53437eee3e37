"""The help: the keys, the file format by example, and a formula sheet for each chapter."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QTextEdit, QTreeWidget, QTreeWidgetItem, QWidget

from algorithms.catalogue import KINDS
from algorithms.course.lessons import chapters
from algorithms.language import tr, translate
from algorithms.reports.pages import Block, Grid, Heading, Title, text_line
from algorithms.reports.reference import file_format, formula_sheet
from algorithms.reports.rich_text import html
from gui.dialogs.forms import close_button
from gui.panels.controls import button, column, row

KEYS = "keys"
Keys = Mapping[str, Sequence[tuple[str, str]]]
"""For each heading, its keys with what they do."""


def _keys_page(keys: Keys) -> Iterator[Block]:
    yield Title(tr("Keys⟪of the keyboard⟫"))
    for heading, entries in keys.items():
        yield Heading(heading)
        yield Grid([[[text_line(key, strong=True)], [text_line(text)]] for key, text in entries], headed=False)


class HelpDialog(QDialog):
    """A list of contents beside the chosen page."""

    save_wanted = Signal(object)
    """The user wants to save the page with these blocks as a PDF."""

    def __init__(self, parent: QWidget, keys: Keys, start: str) -> None:
        """`start` is `KEYS`, "format KIND" or "formulas CHAPTER"."""
        super().__init__(parent)
        self.setWindowTitle(tr("Help"))
        self.tree = QTreeWidget()
        self.page = QTextEdit(readOnly=True)
        self.tree.setHeaderHidden(True)
        self.tree.setRootIsDecorated(False)
        self.tree.setIndentation(10)
        self.tree.setFixedWidth(240)
        self.tree.setAccessibleName(tr("Contents"))
        self.page.setAccessibleName(tr("Help"))
        self.page.document().setDocumentMargin(12)
        self.pages: dict[QTreeWidgetItem, Callable[[], Iterable[Block]]] = {}
        self.blocks: list[Block] = []
        self.tree.currentItemChanged.connect(self._show)
        first = self._add(self.tree, tr("Keys⟪of the keyboard⟫"), partial(_keys_page, keys))
        by_name = {KEYS: first}
        group = self._group(tr("The file format"))
        for kind in KINDS:
            by_name[f"format {kind.name}"] = self._add(group, translate(kind.title), partial(file_format, kind))
        group = self._group(tr("Formula sheets"))
        for chapter in chapters():
            by_name[f"formulas {chapter.name}"] = self._add(group, chapter.title, partial(formula_sheet, chapter))
        self.tree.expandAll()
        self.tree.setCurrentItem(by_name.get(start, first))
        self.save = button(tr("Save as PDF …"), lambda: self.save_wanted.emit(self.blocks))
        self.setLayout(column(row(self.tree, self.page), row(self.save, close_button(self)), margins=(12, 12, 12, 12)))
        self.resize(980, 640)

    def _group(self, title: str) -> QTreeWidgetItem:
        group = QTreeWidgetItem(self.tree, [title])
        group.setFlags(Qt.ItemFlag.ItemIsEnabled)
        bold = group.font(0)
        bold.setBold(True)
        group.setFont(0, bold)
        return group

    def _add(
        self, parent: QTreeWidget | QTreeWidgetItem, title: str, page: Callable[[], Iterable[Block]]
    ) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent, [title])
        self.pages[item] = page
        return item

    def _show(self, item: QTreeWidgetItem) -> None:
        if item in self.pages:
            self.blocks = list(self.pages[item]())
            self.page.setHtml(html(self.blocks))
