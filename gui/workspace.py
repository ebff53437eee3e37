"""The layout of the window's panels, and the few connections between them."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QResizeEvent
from PySide6.QtWidgets import QLayout, QWidget

from algorithms.language import translate
from algorithms.practice.attempt import Attempt
from algorithms.problems.readings import Question
from algorithms.steps.quantities import Quantity
from gui.panels.banner import Banner
from gui.panels.centre.centre import Centre
from gui.panels.controls import Option, column, row
from gui.panels.drawers.lessons import LessonsPanel
from gui.panels.drawers.side import SideTabs
from gui.panels.header import Header
from gui.panels.lead import Lead
from gui.panels.note import NoteStrip
from gui.panels.practice import PracticeBar
from gui.panels.readings import ReadingsRow
from gui.panels.sentence import SentenceRow
from gui.panels.transport import Transport
from gui.panels.welcome import Welcome
from gui.stages.registry import preload
from gui.state.audience import Audience
from gui.state.bookmarks import Bookmarks
from gui.state.notice_places import NoticePlace, place_of
from gui.state.session import Session
from gui.state.tutor import Tutor
from gui.state.what_if import WhatIf

_SIDE_MARGIN = 14
_MARGINS = (_SIDE_MARGIN, 0, _SIDE_MARGIN, 6)
_GAP = 4
_SLIDE_MARGIN = 10


class Workspace(QWidget):
    """The stage and the working fill the middle. The lessons slide in from the left, and the model from the right."""

    field_wanted = Signal(str)
    """The user wants to see the field of this name in the problem's form."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.audience = Audience(session)
        self.bookmarks = Bookmarks(session)
        self.tutor = Tutor(session)
        self.what_if = WhatIf(session)
        self.note = NoteStrip(session, self.bookmarks)
        self.welcome = Welcome()
        self.lessons = LessonsPanel(session)
        self.header = Header(session)
        self.sentence = SentenceRow(session)
        self.lead = Lead(session)
        self.readings = ReadingsRow(session)
        self.centre = Centre(session, self.what_if)
        self.stage = self.centre.stage
        self.working = self.centre.working
        self.tabs = SideTabs(session, self.tutor, self.what_if)
        self.model = self.tabs.model
        self.banner = Banner(session, self.model.faulty_tables)
        self.transport = Transport(session, self.audience, self.bookmarks)
        self.practice = PracticeBar(self.tutor)
        self.is_presenting = False
        self._shown_attempt: Attempt | None = None
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        """A presentation hides the `_surroundings`, in which each panel stays as visible as it was."""
        self._introduction = column(self.lead, self.readings, self.welcome, spacing=_GAP)
        top = _holding(
            column(self.header, column(self.sentence, margins=(_SIDE_MARGIN, 0, _SIDE_MARGIN, _GAP)), spacing=0)
        )
        introduction = _holding(self._introduction)
        left = _holding(row(self.lessons.drawer))
        right = _holding(row(self.tabs.drawer))
        bottom = _holding(column(self.transport, self.practice, spacing=0))
        self._surroundings = (top, introduction, left, right, bottom)
        self._middle = column(introduction, self.banner, self.note, self.centre, margins=_MARGINS, spacing=_GAP)
        self._middle.setStretchFactor(self.centre, 1)
        body = row(self._middle, right, spacing=0)
        body.setStretch(0, 1)
        page = column(top, body, bottom, spacing=0)
        page.setStretch(1, 1)
        whole = row(left, page, spacing=0)
        whole.setStretch(1, 1)
        self.setLayout(whole)

    def _connect(self) -> None:
        session = self.session
        tabs = self.tabs
        self.header.lessons.clicked.connect(self.lessons.toggle)
        self.header.model.clicked.connect(tabs.toggle)
        self.sentence.pseudocode.toggled.connect(self.centre.show_pseudocode)
        for drawer in (self.lessons.drawer, tabs.drawer):
            drawer.switched.connect(self._follow_drawers)
        self.sentence.views.chosen.connect(self.stage.choose)
        self.sentence.field.done.connect(self.stage.setFocus)
        self.stage.scene_changed.connect(self._offer_views)
        self.banner.line_wanted.connect(tabs.show_line)
        self.banner.place_wanted.connect(self._show_place)
        self.banner.cell_wanted.connect(tabs.show_faulty_cell)
        tabs.currentChanged.connect(self._follow_drawers)
        self.lead.about_wanted.connect(lambda: tabs.show_tab(tabs.about))
        self.lead.switched.connect(self._place_readings)
        session.solved.connect(self._show_faulty_line)
        session.preload = preload
        session.practised.connect(self._show_practice)
        self.transport.practice_wanted.connect(self.tutor.start)
        session.parameter_wanted.connect(self._show_parameter)
        session.pointed.connect(self._hint_at_cell)

    def set_animated(self, is_animated: bool) -> None:
        self.stage.animated = is_animated
        self.lessons.drawer.animated = is_animated
        self.tabs.drawer.animated = is_animated

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_width()

    def _share_width(self) -> None:
        lessons = self.lessons.drawer
        self.tabs.adapt_to(self.width() - (lessons.full_width if lessons.is_pinned else 0))

    def _follow_drawers(self) -> None:
        """Let the header show which drawers are open. A drawer that closes hands the keyboard back."""
        lessons = self.lessons.drawer
        side = self.tabs.drawer
        self.header.lessons.setChecked(lessons.is_open)
        self.header.model.setChecked(side.is_open)
        self.banner.name_lines(side.is_open and self.tabs.currentWidget() is self.tabs.source)
        focused = self.window().focusWidget()
        if focused and any(drawer.isAncestorOf(focused) and not drawer.is_open for drawer in (lessons, side)):
            self.take_focus()

    def _place_readings(self) -> None:
        """The readings have a row of their own, unless a lesson's text needs that height."""
        slot = self.sentence.slot if self.lead.paragraph else self._introduction
        if slot.indexOf(self.readings) < 0:
            was_hidden = self.readings.isHidden()
            slot.insertWidget(0, self.readings)
            self.readings.setHidden(was_hidden)

    def return_to_stage(self) -> None:
        """Give the keyboard back. If the stage has it already, put away the slider and unpinned drawers."""
        self.lessons.drawer.dismiss()
        if self.stage.hasFocus():
            self.tabs.dismiss()
            self.what_if.close()
        self.take_focus()

    def present(self, factor: float) -> None:
        """Show only the stage and the working, enlarged by this factor."""
        margin = round(_SLIDE_MARGIN * factor)
        self._middle.setContentsMargins(margin, margin, margin, margin)
        self._show_as_slide(True, factor)

    def stop_presenting(self) -> None:
        """Show the panels again as they were."""
        if self.is_presenting:
            self._middle.setContentsMargins(*_MARGINS)
            self._show_as_slide(False, 1.0)

    def _show_as_slide(self, is_presenting: bool, factor: float) -> None:
        self.is_presenting = is_presenting
        for panel in self._surroundings:
            panel.setHidden(is_presenting)
        self.banner.suspend_warnings(is_presenting)
        self.note.enlarged = factor
        self.centre.enlarge(factor)
        self.stage.setFocus()
        self.session.stepped.emit()

    def _show_practice(self) -> None:
        attempt = self.session.attempt
        if attempt is self._shown_attempt:
            return
        self._shown_attempt = attempt
        # In practice, a click on a button must leave the cursor in the answer that is being typed.
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus if attempt else Qt.FocusPolicy.ClickFocus)
        self.transport.setVisible(attempt is None)
        self.tabs.show_practice(attempt)
        self._offer_views()
        self.take_focus()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """A click on a panel that takes no typing arrives here. The table or field that had the keyboard loses it."""
        self.take_focus()

    def take_focus(self) -> None:
        """Give the keyboard to the stage, or during practice to the field for the answer."""
        if self.session.attempt:
            self.practice.field.setFocus()
        else:
            self.stage.setFocus()

    def _offer_views(self) -> None:
        """Offer a button for each of the run's pictures, if it has several."""
        level = self.session.pictured
        options = []
        if level and len(level.run.scenes) > 1 and not self.session.attempt:
            options = [Option(scene.name, translate(scene.title)) for scene in level.run.scenes]
        stage = self.stage.stage
        self.sentence.views.offer(options, stage.scene.name if stage else None)

    def commit_typing(self) -> None:
        """Write what is still being typed, in the sentence or in a cell, into the document."""
        self.sentence.commit()
        self.model.commit()

    def _show_faulty_line(self) -> None:
        """If an invalid problem has no earlier picture to show, lead the user to the cell or the line at fault.

        What is only missing or ambiguous is settled from the banner instead.
        """
        error = self.session.error
        if not error or self.session.outcome is not None:
            return
        if isinstance(error, Question) or self.session.only_lacks_content or self.tabs.source.hasFocus():
            return
        if self.model.faulty_tables.cell:
            self.tabs.show_faulty_cell()
        elif self.session.document.has_line(error):
            is_written_by_user = self.session.document.source.path is not None
            if is_written_by_user or place_of(error, self.session) is None:
                self.tabs.show_line(error.line)

    def _show_place(self, place: NoticePlace) -> None:
        if place.quantity:
            self._show_parameter(place.quantity)
        elif place.key == "input" and self.sentence.field.isVisible():
            self.sentence.field.setFocus()
        else:
            self.field_wanted.emit(place.key)

    def _show_parameter(self, quantity: Quantity) -> None:
        """Lead to a number's cell. A presentation has no tables, and shows only the number's slider."""
        self.what_if.choose(quantity)
        if not self.is_presenting:
            self.tabs.show_parameter(quantity)

    def _hint_at_cell(self) -> None:
        """While the model is out of sight, its button lights up for a number that has a cell there."""
        quantity = self.session.hover
        has_cell = quantity is not None and self.session.table_with(quantity) is not None
        self.header.light_model(has_cell and not self.tabs.drawer.is_open)

    def toggle_what_if(self) -> None:
        """Lead the keyboard to the slider, and open that if need be. If the keyboard is there already, close it."""
        if self.what_if.parameter is None or self.centre.card.hasFocus():
            self.what_if.toggle()
        if self.what_if.parameter:
            self.centre.card.setFocus()


def _holding(layout: QLayout) -> QWidget:
    holder = QWidget()
    holder.setLayout(layout)
    return holder
