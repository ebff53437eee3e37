"""The tabs at the right of the stage: the model, the source and the lesson's text, or a task and its answers."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget, QWidget

from algorithms.language import tr
from algorithms.practice.attempt import Attempt
from algorithms.steps.quantities import Quantity
from gui.panels.about import AboutPanel
from gui.panels.answers import AnswersPanel, TaskPanel
from gui.panels.drawers.drawer import Drawer
from gui.panels.model.panel import ModelPanel
from gui.panels.source import SourceEditor
from gui.state.session import Session
from gui.state.tutor import Tutor
from gui.state.what_if import WhatIf

_LEAST_WIDTH = 360
_SOURCE_WIDTH = 480
_LARGEST_SHARE = 0.5
"""The drawer takes at most this share of the width, unless the user drags it wider."""
_WIDTH_TO_SPARE = 1700
"""In a window this wide, the model stands beside the stage without being asked for."""


class SideTabs(QTabWidget):
    """The tabs lie in a `drawer`, which is as wide as the model's tables need."""

    def __init__(self, session: Session, tutor: Tutor, what_if: WhatIf) -> None:
        super().__init__(documentMode=False, usesScrollButtons=False)
        self.session = session
        self.model = ModelPanel(what_if)
        self.source = SourceEditor(session)
        self.about = AboutPanel(session)
        self.task = TaskPanel(session)
        self.answers = AnswersPanel(tutor)
        self.drawer = Drawer(self, Qt.Edge.RightEdge, _LEAST_WIDTH)
        self._window_width = 0
        self._is_volunteered = False
        """Whether the drawer is open only because there is width to spare."""
        self._is_declined = False
        """Whether the user has closed the drawer, so that it should not open by itself again."""
        self.setObjectName("side")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setCornerWidget(self.drawer.buttons)
        self.drawer.buttons.setContentsMargins(0, 0, 10, 3)
        self.tabBar().setAccessibleName(tr("Side panels"))
        self.tabBar().setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.addTab(self.model, tr("Model"))
        self.addTab(self.source, tr("Source"))
        self.addTab(self.about, tr("About"))
        self.addTab(self.task, tr("Task"))
        self.addTab(self.answers, tr("Answers"))
        self._offer_tabs()
        self.currentChanged.connect(self._fit_drawer)
        self.model.needs_changed.connect(self._fit_drawer)
        self.drawer.closer.clicked.connect(self._decline)
        session.document.opened.connect(self.dismiss)
        session.solved.connect(self._volunteer)

    def show_tab(self, panel: QWidget) -> None:
        """Bring a tab to the front, and slide the drawer in."""
        self._is_volunteered = False
        self.setCurrentWidget(panel)
        self.drawer.open()

    def toggle(self) -> None:
        if self.drawer.is_open:
            self._decline()
            self.drawer.shut()
        else:
            self._is_declined = False
            self.show_tab(self.model)

    def dismiss(self) -> None:
        """Slide the drawer out, unless it is pinned, or a student needs it for a question."""
        if not self.session.attempt and not self._is_volunteered:
            self.drawer.dismiss()

    def _decline(self) -> None:
        self._is_declined = True
        self._is_volunteered = False

    def show_parameter(self, quantity: Quantity) -> None:
        """Lead to a number's cell, if the model has one for it."""
        if self.session.table_with(quantity):
            self.show_tab(self.model)
            self.model.focus_on(quantity)

    def show_line(self, line: int) -> None:
        self.show_tab(self.source)
        self.source.show_line(line)

    def show_faulty_cell(self) -> None:
        self.show_tab(self.model)
        self.model.faulty_tables.focus_cell()

    def show_practice(self, attempt: Attempt | None) -> None:
        """Open the tab that has what the student needs for the first question. None ends the practice."""
        self._offer_tabs()
        if attempt is None:
            self.setCurrentWidget(self.model)
            self.dismiss()
            self._volunteer()
        elif self.task.has_data and (attempt.question.bare or not self.session.tables):
            self.show_tab(self.task)
        else:
            self.show_tab(self.model if self.session.tables else self.answers)

    def _offer_tabs(self) -> None:
        """Show the tabs that suit the mode. In practice, the source and the lesson's text would give answers away."""
        practising = self.session.attempt is not None
        visibility: dict[QWidget, bool] = {
            self.source: not practising,
            self.about: not practising,
            self.answers: practising,
            self.task: practising and bool(self.task.toPlainText()),
        }
        for panel, visible in visibility.items():
            self.setTabVisible(self.indexOf(panel), visible)

    def adapt_to(self, window_width: int) -> None:
        """Take account of the width that the stage and the drawer share. It is 0 during a presentation."""
        self._window_width = window_width
        self._fit_drawer()
        self._volunteer()

    def _volunteer(self) -> None:
        """Where there is width to spare, show the tables in which the steps light their numbers."""
        session = self.session
        if not session.player.levels:
            return
        is_welcome = self._window_width >= _WIDTH_TO_SPARE and bool(session.tables) and not self._is_declined
        if is_welcome and not self.drawer.is_open:
            self.show_tab(self.model)
            self.drawer.settle()
            self._is_volunteered = True
        elif self._is_volunteered and not is_welcome:
            self._is_volunteered = False
            self.dismiss()

    def _fit_drawer(self) -> None:
        widest = max(round(self._window_width * _LARGEST_SHARE), _LEAST_WIDTH)
        self.model.set_widest(widest)
        wanted = self.model.needed_width
        if self.currentWidget() is self.source:
            wanted = max(wanted, _SOURCE_WIDTH)
        self.drawer.fit_width(max(_LEAST_WIDTH, min(wanted, widest)))
