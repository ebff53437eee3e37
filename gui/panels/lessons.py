"""The sidebar: the course's lessons, and what to watch for in the open one."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QTreeWidget, QTreeWidgetItem, QWidget

from algorithms.course.lessons import Chapter, chapters, search
from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.problems.messages import excerpt
from gui.drawing.canvas import as_html
from gui.panels.about import paragraphs
from gui.panels.controls import button, column, label
from gui.state.session import Session

_NAME = Qt.ItemDataRole.UserRole
_INTO_THE_LIST = (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter)


class LessonsPanel(QWidget):
    chosen = Signal(str)
    new_wanted = Signal()
    open_wanted = Signal()
    about_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.setObjectName("sidebar")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setFixedWidth(208)
        self.search = QLineEdit(placeholderText=tr("Search lessons"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search lessons"))
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(8)
        self.tree.setRootIsDecorated(False)
        self.tree.setAccessibleName(tr("Lessons"))
        self.tree.setExpandsOnDoubleClick(False)
        self.items: dict[str, QTreeWidgetItem] = {}
        self._chapters: dict[QTreeWidgetItem, str] = {}
        self._own: Sequence[Chapter] = []
        self._course: Sequence[Chapter] = []
        self._best: QTreeWidgetItem | None = None
        """The lesson that suits the search best."""
        self.no_hit = label(tr("No lesson has these words."), "muted", wrap=True)
        self.no_hit.setContentsMargins(5, 4, 2, 0)
        self.no_hit.hide()
        self.blurb, self.more = label(style="muted", wrap=True), button(tr("Read on …"), self.about_wanted.emit, "link")
        self.blurb.setContentsMargins(5, 0, 2, 0)
        self.blurb.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        links = (
            button(tr("New problem"), self.new_wanted.emit, "link"),
            button(tr("Open a file …"), self.open_wanted.emit, "link"),
        )
        layout = column(
            self.search, self.no_hit, self.tree, self.blurb, self.more, *links, margins=(9, 10, 9, 10), spacing=4
        )
        layout.insertSpacing(5, 14)
        self.setLayout(layout)
        self.search.textChanged.connect(self._filter)
        self.search.textChanged.connect(self._mark_best)
        self.tree.itemClicked.connect(self._choose)
        self.tree.itemActivated.connect(self._choose)
        session.solved.connect(self.show_current)
        session.practised.connect(self.show_current)
        session.document.opened.connect(lambda: self._filter(self.search.text()))
        self.tree.itemExpanded.connect(self._show_arrow)
        self.tree.itemCollapsed.connect(self._show_arrow)
        self._list()

    def show_course(self, own: Sequence[Chapter]) -> None:
        """The user's own chapters stand first."""
        if own != self._own:
            self._own = own
            self._list()
            self._filter(self.search.text())
            self.show_current()

    def _list(self) -> None:
        self.items, self._chapters = {}, {}
        self.tree.clear()
        bold = self.font()
        bold.setBold(True)
        bold.setPixelSize(12)
        self._course = [*self._own, *chapters()]
        for chapter in self._course:
            parent = QTreeWidgetItem(self.tree)
            self._chapters[parent] = chapter.title
            parent.setFlags(Qt.ItemFlag.ItemIsEnabled)
            parent.setFont(0, bold)
            self._show_arrow(parent)
            for lesson in chapter.lessons:
                self.items[lesson.name] = item = QTreeWidgetItem(parent, [lesson.title])
                item.setToolTip(0, as_html([Span(lesson.title)]))
                item.setData(0, _NAME, lesson.name)

    def turn(self, direction: int) -> None:
        """Choose the next lesson or the one before."""
        names, now = list(self.items), self.session.document.source.name
        if 0 <= (place := names.index(now) + direction if now in names else 0) < len(names):
            self.chosen.emit(names[place])

    def _show_arrow(self, chapter: QTreeWidgetItem) -> None:
        if chapter in self._chapters:
            chapter.setText(0, ("▾ " if chapter.isExpanded() else "▸ ") + self._chapters[chapter])

    def _choose(self, item: QTreeWidgetItem) -> None:
        name = item.data(0, _NAME)
        if name is None:
            item.setExpanded(not item.isExpanded())
        else:
            self.chosen.emit(name)
            self.show_current()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """From the search, Enter opens the lesson that suits it best, and ↓ goes to that."""
        if self._best is None or not self.search.hasFocus() or event.key() not in _INTO_THE_LIST:
            super().keyPressEvent(event)
        elif event.key() == Qt.Key.Key_Down:
            self.tree.setCurrentItem(self._best)
            self.tree.setFocus()
        elif self.search.text().strip():
            self._choose(self._best)

    def _filter(self, text: str) -> None:
        found = [lesson.name for lesson in search(text, self._course)]
        for name, item in self.items.items():
            item.setHidden(name not in found)
        self._best = self.items[found[0]] if found else None
        self.no_hit.setVisible(not found)
        current = self.items.get(self.session.document.source.name)
        for chapter in self._chapters:
            chapter.setHidden(all(each.isHidden() for each in self.items.values() if each.parent() is chapter))
            # Only the open lesson's chapter is unfolded, or all that a search finds something in.
            chapter.setExpanded(bool(text.strip()) or (current is not None and current.parent() is chapter))

    def _mark_best(self, text: str) -> None:
        """So that the user sees which lesson Enter will open."""
        if text.strip() and self._best:
            self.tree.setCurrentItem(self._best)
            self.tree.scrollToItem(self._best)
        else:
            self.show_current()

    def show_current(self) -> None:
        source, problem = self.session.document.source, self.session.problem
        self.tree.clearSelection()
        if (item := self.items.get(source.name)) and (source.path is None or source.path.is_absolute()):
            self.tree.setCurrentItem(item)
        about = paragraphs(problem.task if self.session.attempt else problem.about or problem.task) if problem else []
        self.blurb.setText(excerpt(about[0], 220) if about else "")
        self.more.setVisible(bool(problem and problem.about) and not self.session.attempt)
