"""Looking back: at an exam, and at all practice so far."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QTreeWidget, QTreeWidgetItem, QWidget

from algorithms.course.lessons import chapters
from algorithms.display.formats import percent_text
from algorithms.display.typesetting import Span, Typesetter, plain, quantity_line
from algorithms.language import tr, translate
from algorithms.practice.attempt import points
from algorithms.practice.record import Record
from algorithms.practice.slips import SLIPS
from gui.drawing.canvas import as_html
from gui.panels.answers import SIGNS
from gui.panels.controls import column, label, row
from gui.panels.practice import score_text
from gui.state.tutor import Tutor


def _list(heads: Sequence[str], rows: Iterable[Sequence[str]] = ()) -> QTreeWidget:
    tree = QTreeWidget()
    tree.setRootIsDecorated(False)
    tree.setIndentation(10)
    tree.setHeaderLabels(list(heads))
    tree.setAccessibleName(heads[0])
    tree.header().setSectionResizeMode(tree.header().ResizeMode.ResizeToContents)
    for cells in rows:
        QTreeWidgetItem(tree, list(cells))
    return tree


def closing(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox()
    buttons.addButton(tr("Close"), QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
    buttons.rejected.connect(dialog.reject)
    return buttons


class ExamReview(QDialog):
    wanted = Signal(int, int)
    """An exercise, and a question of it."""

    def __init__(self, parent: QWidget, tutor: Tutor) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Your mock exam"))
        self.tree = _list([tr("Question"), tr("Yours"), tr("Right"), tr("Slip")])
        for number, part in enumerate(tutor.exam):
            attempt = part.attempt
            title = f"{part.outcome.problem.title} – {score_text(attempt.score, len(attempt.questions))}"
            head = QTreeWidgetItem(self.tree, [title])
            head.setData(0, Qt.ItemDataRole.UserRole, (number, 0))
            head.setFirstColumnSpanned(True)
            (bold := head.font(0)).setBold(True)
            head.setFont(0, bold)
            for place, verdict in attempt.verdicts.items():
                question = attempt.questions[place]
                name = (Span(SIGNS[points(verdict)] + "\xa0\xa0"), *quantity_line(question.quantity))
                right = Typesetter(question.run, attempt.marker.numbers).text(question.ref)
                between = " + " if verdict.together else tr(" or ")
                slips = between.join(translate(SLIPS[code].title) for code in verdict.codes)
                item = QTreeWidgetItem(head, ["", attempt.entries.get(place) or "–", right, slips])
                item.setData(0, Qt.ItemDataRole.UserRole, (number, place))
                item.setData(0, Qt.ItemDataRole.AccessibleTextRole, plain(name))
                (typeset := QLabel(as_html(list(name)))).setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
                self.tree.setItemWidget(item, 0, typeset)
        self.tree.expandAll()
        self.tree.itemActivated.connect(self._open)
        self.score = label(score_text(*tutor.exam_score), "title")
        note = label(tr("Enter or a double click opens the working of a question."), "muted")
        self.setLayout(column(self.score, self.tree, row(note, closing(self)), margins=(16, 14, 16, 14)))
        self.resize(760, 520)

    def _open(self, item: QTreeWidgetItem) -> None:
        self.accept()
        self.wanted.emit(*item.data(0, Qt.ItemDataRole.UserRole))


class Progress(QDialog):
    def __init__(self, parent: QWidget, record: Record) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Your progress"))
        topics, rows = record.topics(), []
        for chapter in chapters():
            right, asked = topics.get(chapter.name, (0, 0))
            rows.append([chapter.title, str(asked), percent_text(right / asked) if asked else "–"])
        self.topics = _list([tr("Chapter"), tr("Answers"), tr("Right")], rows)
        slips = ([translate(SLIPS[code].title), str(count)] for code, count in record.slips() if code in SLIPS)
        self.slips = _list([tr("Your commonest slips"), tr("Times")], slips)
        exams = ([day, score_text(score, of)] for day, score, of in reversed(record.exams()))
        self.exams = _list([tr("Mock exams"), tr("Points")], exams)
        note = label(record.trouble or tr("It is kept only on this computer."), "muted", True)
        lists = row(self.topics, column(self.slips, self.exams), spacing=16)
        self.setLayout(column(lists, row(note, closing(self)), margins=(16, 14, 16, 14)))
        self.resize(780, 520)
