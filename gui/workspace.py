"""The panels in their places, and the few connections between them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from algorithms.language import tr, translate
from algorithms.steps.quantities import Quantity
from gui.panels.about import AboutPanel
from gui.panels.answers import AnswersPanel, TaskPanel
from gui.panels.banner import Banner
from gui.panels.controls import Option, column, row
from gui.panels.header import Header
from gui.panels.lessons import LessonsPanel
from gui.panels.model.panel import ModelPanel
from gui.panels.note import NoteStrip
from gui.panels.practice import PracticeBar
from gui.panels.pseudocode import PseudocodePanel
from gui.panels.sentence import SentenceRow
from gui.panels.source import SourceEditor
from gui.panels.transport import Transport
from gui.panels.welcome import Welcome
from gui.panels.working import FEWEST_ROWS, WorkingPanel
from gui.stages.area import StageArea
from gui.stages.registry import preload
from gui.stages.working import height_for
from gui.state.audience import Audience
from gui.state.bookmarks import Bookmarks
from gui.state.session import Session
from gui.state.tutor import Tutor

_SIDE_WIDTH, _MARGINS = 344, (16, 0, 16, 8)
_SLIDE_MARGIN = 10


class Workspace(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.audience, self.bookmarks = session, Audience(session), Bookmarks(session)
        self.note, self.welcome = NoteStrip(session, self.bookmarks), Welcome()
        self.lessons, self.header, self.sentence = LessonsPanel(session), Header(session), SentenceRow(session)
        self.banner, self.stage, self.working = Banner(session), StageArea(session), WorkingPanel(session)
        self.model, self.source = ModelPanel(session), SourceEditor(session)
        self.transport = Transport(session, self.audience, self.bookmarks)
        self.pseudocode, self.about = PseudocodePanel(session), AboutPanel(session)
        self.tutor = Tutor(session)
        self.practice, self.answers, self.task = PracticeBar(self.tutor), AnswersPanel(self.tutor), TaskPanel(session)
        self._practising: object = None
        self.tabs = QTabWidget(documentMode=False, usesScrollButtons=False)
        self.tabs.tabBar().setAccessibleName(tr("Side panels"))
        self.tabs.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.tabs.addTab(self.model, tr("Model"))
        self.tabs.addTab(self.source, tr("Source"))
        self.tabs.addTab(self.pseudocode, tr("Pseudocode"))
        self.tabs.addTab(self.about, tr("About"))
        self.tabs.addTab(self.task, tr("Task"))
        self.tabs.addTab(self.answers, tr("Answers"))
        self._show_tabs()

        self._rows = rows = _splitter(Qt.Orientation.Vertical, self.stage, self.working, 6)
        rows.setStretchFactor(0, 5)
        rows.setStretchFactor(1, 1)
        rows.setSizes([404, self.working.sizeHint().height()])
        middle = QWidget()
        self._middle = column(self.sentence, self.welcome, self.banner, self.note, rows, margins=_MARGINS)
        self._middle.setStretchFactor(rows, 1)
        middle.setLayout(self._middle)
        self._put_away: tuple[list[QWidget], list[int]] | None = None
        """While presenting: the panels that were shown, and the heights of the stage and the working."""
        columns = _splitter(Qt.Orientation.Horizontal, middle, self.tabs, 1)
        columns.setObjectName("columns")
        columns.setStretchFactor(0, 1)
        columns.setCollapsible(1, True)
        columns.setSizes([10 * _SIDE_WIDTH, _SIDE_WIDTH])
        right = column(self.header, columns, self.transport, self.practice, spacing=0)
        right.setStretch(1, 1)
        self.setLayout(row(self.lessons, right, spacing=0))

        self.sentence.views.chosen.connect(self.stage.choose)
        self.sentence.field.done.connect(self.stage.setFocus)
        self.stage.scene_changed.connect(self._offer_views)
        self.banner.line_wanted.connect(self.show_line)
        self.lessons.about_wanted.connect(lambda: self.tabs.setCurrentWidget(self.about))
        session.solved.connect(self._show_fault)
        session.preload = preload
        session.practised.connect(self._show_practice)
        self.transport.practice_wanted.connect(self.tutor.start)
        session.parameter_wanted.connect(self._show_parameter)

    def enlarge(self, factor: float | None) -> None:
        """Show the stage and the working alone, this much larger; or, for None, all the panels again."""
        if factor and not self._put_away:
            others = (self.lessons, self.header, self.sentence, self.welcome, self.tabs, self.transport)
            self._put_away = [each for each in others if not each.isHidden()], self._rows.sizes()
        if not self._put_away:
            return
        panels, heights = self._put_away
        for canvas in (self.stage, self.working, self.note):
            canvas.enlarged = factor or 1.0
        for panel in panels:
            panel.setVisible(not factor)
        self._middle.setContentsMargins(*[round(_SLIDE_MARGIN * factor)] * 4 if factor else _MARGINS)
        self.working.setMinimumHeight(round(height_for(FEWEST_ROWS) * (factor or 1)))
        self._rows.setSizes([10**6, 1] if factor else heights)
        self._put_away = self._put_away if factor else None
        self.working.count_rows()
        self.stage.setFocus()
        self.session.stepped.emit()

    def _show_tabs(self) -> None:
        """In practice, the source and the lesson's text would tell too much."""
        practising = self.session.attempt is not None
        shown: dict[QWidget, bool] = dict.fromkeys((self.source, self.pseudocode, self.about), not practising)
        shown |= {self.answers: practising, self.task: practising and bool(self.task.toPlainText())}
        for panel, visible in shown.items():
            self.tabs.setTabVisible(self.tabs.indexOf(panel), visible)

    def _show_practice(self) -> None:
        attempt = self.session.attempt
        if attempt is not self._practising:
            self._practising = attempt
            self._show_tabs()
            self.transport.setVisible(attempt is None)
            has_model = attempt is None or (self.session.tables and not (self.task.has_data and attempt.question.bare))
            self.tabs.setCurrentWidget(self.model if has_model else self.task if self.task.has_data else self.answers)
            self._offer_views()
            (self.practice.field if attempt else self.stage).setFocus()

    def _offer_views(self) -> None:
        level, stage = self.session.pictured, self.stage.stage
        scenes = level.run.scenes if level and len(level.run.scenes) > 1 and not self.session.attempt else ()
        self.sentence.views.offer(
            [Option(each.name, translate(each.title)) for each in scenes], stage.scene.name if stage else None
        )

    def commit_typing(self) -> None:
        """Write what is still being typed, in the sentence or in a cell, into the document."""
        self.sentence.commit()
        for grid in self.model.grids:
            if grid.state() == grid.State.EditingState:
                grid.commitData(grid.focusWidget())

    def _show_fault(self) -> None:
        """With no picture to keep, the faulty line is what there is to see."""
        error = self.session.error
        if (
            error
            and self.session.outcome is None
            and self.session.document.has_line(error)
            and not self.source.hasFocus()
        ):
            self.show_line(error.line)

    def show_line(self, line: int) -> None:
        self.tabs.setCurrentWidget(self.source)
        self.source.show_line(line)

    def _show_parameter(self, quantity: Quantity) -> None:
        if any(table.locate(quantity) for table in self.session.tables):
            self.tabs.setCurrentWidget(self.model)
            self.model.focus_on(quantity)


def _splitter(orientation: Qt.Orientation, first: QWidget, second: QWidget, handle: int) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=handle)
    splitter.addWidget(first)
    splitter.addWidget(second)
    return splitter
