"""The course's lessons, in a drawer at the left."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from algorithms.course.lessons import Chapter, chapters, search
from algorithms.display.typesetting import Span
from algorithms.language import tr
from gui.drawing.canvas import as_html
from gui.panels.controls import button, column, label, row
from gui.panels.drawers.drawer import Drawer
from gui.state.session import Session

_NAME_ROLE = Qt.ItemDataRole.UserRole
_WIDTH = 250
_INTO_THE_LIST = (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter)


class LessonsPanel(QWidget):
    """A search field and a tree of chapters and lessons. Choosing one closes the `drawer`, unless it is pinned."""

    chosen = Signal(str)
    """The user has chosen the lesson of this name."""
    new_wanted = Signal()
    open_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.setObjectName("sidebar")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.drawer = Drawer(self, Qt.Edge.LeftEdge, _WIDTH)
        self.search = QLineEdit(placeholderText=tr("Search lessons"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search lessons"))
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(8)
        self.tree.setRootIsDecorated(False)
        self.tree.setAccessibleName(tr("Lessons"))
        self.tree.setExpandsOnDoubleClick(False)
        self.items: dict[str, QTreeWidgetItem] = {}
        self._chapter_titles: dict[QTreeWidgetItem, str] = {}
        self._user_chapters: Sequence[Chapter] = []
        self._course: Sequence[Chapter] = []
        self._best_match: QTreeWidgetItem | None = None
        """The lesson that suits the search best."""
        self.no_match = label(tr("No lesson has these words."), "muted", wrap=True)
        self.no_match.setContentsMargins(5, 4, 2, 0)
        self.no_match.hide()
        links = (
            button(tr("New problem"), self.new_wanted.emit, "link"),
            button(tr("Open a file …"), self.open_wanted.emit, "link"),
        )
        heading = row(label(tr("Lessons"), "strong"), None, self.drawer.buttons, margins=(4, 0, 0, 2))
        self.setLayout(column(heading, self.search, self.no_match, self.tree, *links, margins=(9, 8, 9, 10), spacing=4))
        self._connect()

    def _connect(self) -> None:
        session = self.session
        self.search.textChanged.connect(self._filter)
        self.search.textChanged.connect(self._mark_best)
        self.tree.itemClicked.connect(self._choose)
        self.tree.itemActivated.connect(self._choose)
        session.solved.connect(self.show_current)
        session.document.opened.connect(self.drawer.dismiss)
        session.document.opened.connect(lambda: self._filter(self.search.text()))
        self.tree.itemExpanded.connect(self._show_arrow)
        self.tree.itemCollapsed.connect(self._show_arrow)

    def toggle(self) -> None:
        """Slide in, ready for a search, or slide out."""
        self.drawer.toggle()
        if self.drawer.is_open:
            self.search.setFocus()
            self.search.selectAll()

    def show_course(self, user_chapters: Sequence[Chapter]) -> None:
        """List the chapters of the user's own course above the bundled ones."""
        if user_chapters != self._user_chapters:
            self._user_chapters = user_chapters
            if self._course:
                self._fill_tree()

    def showEvent(self, event: QShowEvent) -> None:
        """The tree is filled when it is first shown, since reading all lessons would delay the start."""
        if not self._course:
            self._fill_tree()

    def _fill_tree(self) -> None:
        self.items = {}
        self._chapter_titles = {}
        self.tree.clear()
        bold = self.font()
        bold.setBold(True)
        self._course = [*self._user_chapters, *chapters()]
        for chapter in self._course:
            parent = QTreeWidgetItem(self.tree)
            self._chapter_titles[parent] = chapter.title
            parent.setFlags(Qt.ItemFlag.ItemIsEnabled)
            parent.setFont(0, bold)
            self._show_arrow(parent)
            for lesson in chapter.lessons:
                item = QTreeWidgetItem(parent, [lesson.title])
                self.items[lesson.name] = item
                item.setToolTip(0, as_html([Span(lesson.title)]))
                item.setData(0, _NAME_ROLE, lesson.name)
        self._filter(self.search.text())
        self.show_current()

    def turn(self, direction: int) -> None:
        """Choose the next (1) or the previous (−1) lesson. If no lesson is open, choose the first."""
        if not self._course:
            self._fill_tree()
        names = list(self.items)
        current = self.session.document.source.name
        index = names.index(current) + direction if current in names else 0
        if 0 <= index < len(names):
            self.chosen.emit(names[index])

    def _show_arrow(self, chapter: QTreeWidgetItem) -> None:
        if chapter in self._chapter_titles:
            chapter.setText(0, ("▾ " if chapter.isExpanded() else "▸ ") + self._chapter_titles[chapter])

    def _choose(self, item: QTreeWidgetItem) -> None:
        name = item.data(0, _NAME_ROLE)
        if name is None:
            item.setExpanded(not item.isExpanded())
        else:
            self.chosen.emit(name)
            self.show_current()
            self.drawer.dismiss()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """In the search field, Enter opens the best match, and ↓ moves the focus to it."""
        if self._best_match is None or not self.search.hasFocus() or event.key() not in _INTO_THE_LIST:
            super().keyPressEvent(event)
        elif event.key() == Qt.Key.Key_Down:
            self.tree.setCurrentItem(self._best_match)
            self.tree.setFocus()
        elif self.search.text().strip():
            self._choose(self._best_match)

    def _filter(self, text: str) -> None:
        matches = [lesson.name for lesson in search(text, self._course)]
        for name, item in self.items.items():
            item.setHidden(name not in matches)
        self._best_match = self.items[matches[0]] if matches else None
        self.no_match.setVisible(not matches)
        current = self.items.get(self.session.document.source.name)
        for chapter in self._chapter_titles:
            chapter.setHidden(all(lesson.isHidden() for lesson in self.items.values() if lesson.parent() is chapter))
            # Only the open lesson's chapter is unfolded, or all that a search finds something in.
            chapter.setExpanded(bool(text.strip()) or (current is not None and current.parent() is chapter))

    def _mark_best(self, text: str) -> None:
        """Select the best match, so that the user sees which lesson Enter will open."""
        if text.strip() and self._best_match:
            self.tree.setCurrentItem(self._best_match)
            self.tree.scrollToItem(self._best_match)
        else:
            self.show_current()

    def show_current(self) -> None:
        """Select the open lesson."""
        source = self.session.document.source
        self.tree.clearSelection()
        item = self.items.get(source.name)
        if item and (source.path is None or source.path.is_absolute()):
            self.tree.setCurrentItem(item)
