"""The dialogs with the results of a mock exam, and of all practice so far."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QLabel, QTreeWidget, QTreeWidgetItem, QWidget

from algorithms.course.lessons import chapters
from algorithms.display.formats import percent_text
from algorithms.display.typesetting import Span, Typesetter, plain, quantity_line
from algorithms.language import tr, translate
from algorithms.practice.attempt import Attempt, points
from algorithms.practice.record import Record
from algorithms.practice.slips import SLIPS
from gui.dialogs.forms import DIALOG_MARGINS, close_button
from gui.drawing.canvas import as_html
from gui.panels.answers import SIGNS
from gui.panels.controls import column, label, row
from gui.panels.practice import score_text
from gui.state.tutor import ExamPart, Tutor


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]] = ()) -> QTreeWidget:
    tree = QTreeWidget()
    tree.setRootIsDecorated(False)
    tree.setIndentation(10)
    tree.setHeaderLabels(list(headings))
    tree.setAccessibleName(headings[0])
    tree.header().setSectionResizeMode(tree.header().ResizeMode.ResizeToContents)
    for cells in rows:
        QTreeWidgetItem(tree, list(cells))
    return tree


class ExamReview(QDialog):
    """Lists every question of the exam, with the student's answer, the right one, and the slip that was made."""

    wanted = Signal(int, int)
    """The user wants to see the working of a question. The arguments are the indices of its exercise and of it."""

    def __init__(self, parent: QWidget, tutor: Tutor) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Your mock exam"))
        self.tree = _table([tr("Question"), tr("Yours"), tr("Right"), tr("Slip")])
        for number, part in enumerate(tutor.exam):
            heading = self._add_exercise(number, part)
            for place in part.attempt.verdicts:
                item = self._add_question(heading, part.attempt, place)
                item.setData(0, Qt.ItemDataRole.UserRole, (number, place))
        self.tree.expandAll()
        self.tree.itemActivated.connect(self._open)
        self.score = label(score_text(*tutor.exam_score), "title")
        note = label(tr("Enter or a double click opens the working of a question."), "muted")
        self.setLayout(column(self.score, self.tree, row(note, close_button(self)), margins=DIALOG_MARGINS))
        self.resize(760, 520)

    def _add_exercise(self, number: int, part: ExamPart) -> QTreeWidgetItem:
        score = score_text(part.attempt.score, len(part.attempt.questions))
        heading = QTreeWidgetItem(self.tree, [f"{part.outcome.problem.title} – {score}"])
        heading.setData(0, Qt.ItemDataRole.UserRole, (number, 0))
        heading.setFirstColumnSpanned(True)
        bold = heading.font(0)
        bold.setBold(True)
        heading.setFont(0, bold)
        return heading

    def _add_question(self, heading: QTreeWidgetItem, attempt: Attempt, place: int) -> QTreeWidgetItem:
        question = attempt.questions[place]
        verdict = attempt.verdicts[place]
        name = (Span(SIGNS[points(verdict)] + "\xa0\xa0"), *quantity_line(question.quantity))
        right_answer = Typesetter(question.run, attempt.marker.numbers).text(question.ref)
        separator = " + " if verdict.together else tr(" or ")
        slips = separator.join(translate(SLIPS[code].title) for code in verdict.codes)
        item = QTreeWidgetItem(heading, ["", attempt.entries.get(place) or "–", right_answer, slips])
        item.setData(0, Qt.ItemDataRole.AccessibleTextRole, plain(name))
        typeset_name = QLabel(as_html(list(name)))
        typeset_name.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.tree.setItemWidget(item, 0, typeset_name)
        return item

    def _open(self, item: QTreeWidgetItem) -> None:
        self.accept()
        self.wanted.emit(*item.data(0, Qt.ItemDataRole.UserRole))


class Progress(QDialog):
    """Shows the share of right answers in each chapter, the commonest slips, and the past exams."""

    def __init__(self, parent: QWidget, record: Record) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Your progress"))
        topics = record.topics()
        rows = []
        for chapter in chapters():
            right, asked = topics.get(chapter.name, (0, 0))
            rows.append([chapter.title, str(asked), percent_text(right / asked) if asked else "–"])
        self.topics = _table([tr("Chapter"), tr("Answers"), tr("Right")], rows)
        slips = ([translate(SLIPS[code].title), str(count)] for code, count in record.slips() if code in SLIPS)
        self.slips = _table([tr("Your commonest slips"), tr("Times")], slips)
        exams = ([day, score_text(score, possible)] for day, score, possible in reversed(record.exams()))
        self.exams = _table([tr("Mock exams"), tr("Points")], exams)
        note = label(record.trouble or tr("It is kept only on this computer."), "muted", wrap=True)
        lists = row(self.topics, column(self.slips, self.exams), spacing=16)
        self.setLayout(column(lists, row(note, close_button(self)), margins=DIALOG_MARGINS))
        self.resize(780, 520)
