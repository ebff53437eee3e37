"""The model's tables and options."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QInputDialog, QToolButton, QWidget

from algorithms.language import tr, translate
from algorithms.problems.editing.normalising import TypedNumbersError
from algorithms.problems.messages import ProblemError
from algorithms.problems.source import FILE
from algorithms.steps.quantities import Quantity
from algorithms.steps.tables import ModelEditor, Noun, Table
from gui.panels.controls import button, clear, column, label, row
from gui.panels.editing.sheet import removal_title
from gui.panels.model.arrangement import PIECE_GAP
from gui.panels.model.faulty_tables import FaultyTables
from gui.panels.model.options import OptionsPanel
from gui.panels.model.stack import TableStack
from gui.panels.model.table_view import TableView
from gui.state.what_if import WhatIf

_BUILDING_PAUSE_MILLISECONDS = 40
_FRAME_WIDTH = 4
_MARGINS = (12, 6, 8, 2)


class ModelPanel(QWidget):
    """The Model tab: the options, a section for each table, a status line, and buttons that change the model."""

    use_wanted = Signal()
    """The user wants to open the model of the current step as a problem of its own."""
    edit_wanted = Signal()
    """The user wants the full form of the problem."""
    needs_changed = Signal()
    """`needed_width` has changed."""

    def __init__(self, what_if: WhatIf) -> None:
        super().__init__()
        session = what_if.session
        self.session = session
        self._what_if = what_if
        self.options = OptionsPanel(session)
        self.status = label(style="muted", wrap=True)
        self.needed_width = 0
        """The width in which small tables show whole. It does not shrink during a run, so that nothing jumps."""
        self._widest = 0
        self._stack = TableStack(what_if, self)
        self._actions = row(spacing=8)
        self.faulty_tables = FaultyTables(session)
        self.edit_link = button(tr("Edit the problem …"), self.edit_wanted.emit, "link")
        self.remove_link = button("", self._remove_selected, "link")
        self.remove_link.hide()
        self._selecting: TableView | None = None
        """The table in which the user has last selected something."""
        self._links = row(self._actions, self.edit_link, None, spacing=8)
        layout = column(
            self.options,
            self._stack.layout,
            self.faulty_tables,
            self.status,
            self._links,
            row(self.remove_link, None),
            None,
            margins=_MARGINS,
            spacing=PIECE_GAP,
        )
        layout.setStretchFactor(self._stack.layout, 1000)
        layout.setStretchFactor(self.faulty_tables, 1000)
        self.setLayout(layout)
        self._shown_status: object = None
        self._last_normalised: ModelEditor | None = None
        """The model as it was opened, or when it last summed to 1. Normalise keeps the numbers that differ from it."""
        self._refused: dict[Noun, str] = {}
        """The name that could not be added. It is offered again, so that the user can correct it."""
        self._stack.rebuilt.connect(self._forget_selection)
        self._stack.selected.connect(self._offer_removal)
        session.document.opened.connect(self._forget_typing)
        session.document.opened.connect(self._forget_width)
        session.solved.connect(self._note_normalised)
        session.solved.connect(self._show_status)
        session.stepped.connect(self._show_status)
        session.stepped.connect(self._show_soon)
        session.solved.connect(self._show_soon)
        session.themed.connect(self._show_tables)
        session.pointed.connect(self._show_hover)
        session.solved.connect(self._show_fault)
        session.practised.connect(lambda: self.edit_link.setHidden(bool(session.attempt)))

    @property
    def grids(self) -> list[TableView]:
        return self._stack.grids

    def showEvent(self, event: QShowEvent) -> None:
        self._show_fault()
        self._show_status()
        self._show_tables()

    def commit(self) -> None:
        """Write what is still being typed into a cell or over a label."""
        self.faulty_tables.commit()
        for grid in self.grids:
            grid.label_editor.finish()
            if grid.state() == grid.State.EditingState:
                grid.commitData(grid.focusWidget())

    def _show_fault(self) -> None:
        """While a table is wrong or unfinished, the typed tables take the place of the last valid ones."""
        was_hidden = self.faulty_tables.isHidden()
        if self.isVisible():
            self.faulty_tables.refresh()
        if self.faulty_tables.isHidden() != was_hidden:
            self._show_tables()
            self._show_status()

    @property
    def _shown_tables(self) -> Sequence[Table]:
        return self.session.tables if self.faulty_tables.isHidden() else ()

    def _offer_removal(self, grid: TableView) -> None:
        side, sections = grid.labels.removable()
        if sections or grid is self._selecting:
            self._selecting = grid
            self.remove_link.setText(removal_title(side, len(sections)))
            self.remove_link.setAccessibleName(self.remove_link.text())
            self.remove_link.setVisible(bool(sections))

    def _remove_selected(self) -> None:
        if self._selecting:
            self._selecting.labels.remove_selected()

    def _show_soon(self) -> None:
        """Show the tables. At a training's first result, they wait a moment so that the picture is drawn first."""
        if self.session.worker.progress and not self._stack.sections:
            QTimer.singleShot(_BUILDING_PAUSE_MILLISECONDS, self, self._show_tables)
        else:
            self._show_tables()

    def set_widest(self, width: int) -> None:
        """Note how wide the panel may become for its tables."""
        if width != self._widest:
            self._widest = width
            left, _, right, _ = _MARGINS
            self.options.set_widest(width - left - right - _FRAME_WIDTH)
            self._show_tables()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a taller panel a list may need fewer columns, and so less width."""
        if event.size().height() > event.oldSize().height():
            self._forget_width()
        self._show_tables()

    def _show_tables(self) -> None:
        if not self.isVisible():
            return
        left, _, right, _ = _MARGINS
        stack = self._stack
        stack.show_tables(self._shown_tables, self._widest - left - right - _FRAME_WIDTH, self._height_for_tables())
        needed_width = max(stack.arrangement.width, self.options.sizeHint().width(), self._links.sizeHint().width())
        needed_width += left + right + _FRAME_WIDTH
        if needed_width > self.needed_width:
            self.needed_width = needed_width
            self.needs_changed.emit()

    def _height_for_tables(self) -> int:
        left, top, right, bottom = _MARGINS
        status_width = max(self.width(), self.needed_width) - left - right
        heights = [self.status.heightForWidth(status_width), self._links.sizeHint().height()]
        if not self.options.isHidden():
            heights.append(self.options.sizeHint().height())
        return self.height() - top - bottom - sum(heights) - PIECE_GAP * len(heights)

    def _forget_selection(self) -> None:
        self._selecting = None
        self.remove_link.hide()

    def _forget_width(self) -> None:
        self.needed_width = 0

    def _show_hover(self) -> None:
        for grid in self.grids:
            if self.session.hover and not grid.underMouse():
                grid.reveal(self.session.hover)
            grid.viewport().update()

    def focus_on(self, quantity: Quantity) -> None:
        for grid in self.grids:
            if (index := grid.reveal(quantity)) is not None:
                grid.setCurrentIndex(index)
                grid.setFocus()

    def _show_status(self) -> None:
        if not self.isVisible():
            return
        session = self.session
        editor = session.editor if any(table.key for table in self._shown_tables) else None
        status = (editor, bool(self._shown_tables), bool(session.model_level), bool(session.attempt), session.is_stale)
        if status != self._shown_status:
            self._shown_status = status
            self.status.setText(self._status_text(editor))
            self._show_buttons(editor)

    def _status_text(self, editor: ModelEditor | None) -> str:
        session = self.session
        if session.is_stale and self._shown_tables:
            return "⚠ " + tr("These are the last valid numbers. The problem has changed since then.")
        if editor:
            sign = "✓" if editor.normalised else "⚠"
            return f"{sign} {editor.verdict} {self._editing_hint()}"
        if not self._shown_tables or session.attempt:
            return ""
        hint = tr("Double-click a number to see where it came from.")
        if session.model_level and session.model_level.run.traces(session.tables[0].cell(0, 0).quantity):
            return tr("Click a number to draw its path.") + " " + hint
        return hint

    def _show_buttons(self, editor: ModelEditor | None) -> None:
        clear(self._actions)
        links = []
        if self.session.model_level:
            tip = tr("Open it as a problem of its own")
            links.append(button(tr("Use this model"), self.use_wanted.emit, "link", tip))
        elif editor:
            links += [button(translate(noun.add), partial(self._add, noun), "link") for noun in editor.nouns]
        if editor and not editor.normalised:
            links.append(self._normalising_button(editor))
        for link in links:
            self._actions.addWidget(link)
            link.show()  # Until it shows, it would not count towards the width that the panel needs.

    def _normalising_button(self, editor: ModelEditor) -> QToolButton:
        """Normalise never changes a typed number. Where it would have to, the button is another, and says so."""
        try:
            editor.normalise(self._last_normalised)
        except TypedNumbersError:
            tip = tr("This also changes what you have typed, since the other numbers cannot make up for it")
            return button(tr("Divide by the sum"), self.divide_by_sums, "link", tip)
        except ProblemError:
            pass  # A click gives the message.
        tip = tr("Keep what you have just typed, and scale the other numbers so that the sum is 1")
        return button(tr("Normalise"), self.normalise, "link", tip)

    @property
    def _has_dials(self) -> bool:
        first_cells = (table.cell(0, 0) for table in self.session.tables if table.key and table.rows)
        return any(self._what_if.parameter_of(ref.quantity) for ref in first_cells)

    def _editing_hint(self) -> str:
        values = self.session.outcome.problem.values if self.session.outcome else {}
        paths = [values.get(table.key + FILE) for table in self.session.tables if table.key]
        if all(paths):
            return tr("To change a number, edit the file “{path}”. The window follows it.", path=paths[0])
        if self._has_dials:
            return tr("Click a number, then type or drag.")
        return tr("Click a number and type to change it.")

    def _add(self, noun: Noun) -> None:
        """Ask for the names of new tags, words or the like, and add them to the model."""

        def add(name: str) -> bool:
            return self.session.edit(lambda editor: editor.add(noun.name, name))

        def add_all(text: str) -> None:
            names = [text] if noun.prompt else text.split()
            for name in names:
                is_added = add(name)
                if not is_added:
                    self._refused = {noun: text}
                    return
            self._refused = {}

        self.session.catch_up()
        if self.session.error:
            self.session.remarked.emit(tr("The tables cannot be changed until the source is valid again."))
            return
        prompt = translate(noun.prompt) or tr("Name:")
        text, is_accepted = QInputDialog.getText(self, translate(noun.add), prompt, text=self._refused.get(noun, ""))
        if is_accepted and text.strip():
            add_all(text)

    def _note_normalised(self) -> None:
        editor = self.session.editor
        if editor and self.session.is_solved and (self._last_normalised is None or editor.normalised):
            self._last_normalised = editor

    def _forget_typing(self) -> None:
        self._last_normalised = None
        self._refused = {}

    def divide_by_sums(self) -> None:
        self.session.edit(lambda editor: editor.normalise())

    def normalise(self) -> None:
        before = self._last_normalised
        self._last_normalised = None
        is_edited = self.session.edit(lambda editor: editor.normalise(before))
        if not is_edited:
            self._last_normalised = before
