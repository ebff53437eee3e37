"""The menu bar, and the keys that step."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QKeyCombination, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from algorithms.catalogue import KINDS
from algorithms.display.formats import MAX_DIGITS, Base, Mode
from algorithms.language import LANGUAGES, tr, translate
from algorithms.notation import COURSE, JURAFSKY_MARTIN, MANNING_SCHUETZE, notation
from algorithms.problems.keys import COMMON_KEYS, Type
from algorithms.problems.messages import excerpt
from gui.actions.exercising import Exercising
from gui.actions.exporting import Exporting
from gui.actions.files import Files
from gui.actions.preferences import Preferences
from gui.actions.presenting import Presenter
from gui.dialogs.forms import NoteForm, pop_up
from gui.dialogs.help import KEYS, HelpDialog
from gui.drawing.theme import DARK, LIGHT, SYSTEM
from gui.export.pdf import pdf
from gui.panels.controls import literal
from gui.state.tutor import Way
from gui.workspace import Workspace

Standard = QKeySequence.StandardKey


def _spelt(key: Standard | str) -> str:
    return QKeySequence(key).toString(QKeySequence.SequenceFormat.NativeText)


class Menus:
    def __init__(
        self, window: QMainWindow, workspace: Workspace, files: Files, preferences: Preferences, presenter: Presenter
    ) -> None:
        self._window, self._workspace, self._files, self._settings = window, workspace, files, preferences.settings
        self._session, self.exporting = workspace.session, Exporting(window, workspace, files)
        self._keys: dict[int, Callable[[], object]] = {}
        self.actions: dict[str, QAction] = {}
        """By their text, without the mark for the shortcut."""
        self._listed: dict[str, list[tuple[str, str]]] = {}
        """For the help: each menu's keys."""
        bar = window.menuBar()
        self._file_menu(bar.addMenu(tr("&File")))
        self._edit_menu(bar.addMenu(tr("&Edit")))
        self._step_menu(bar.addMenu(tr("&Step")))
        self._practice_menu(bar.addMenu(tr("&Practise")))
        self._teach_menu(bar.addMenu(tr("&Teach")), presenter)
        self._view_menu(bar.addMenu(tr("&View")), preferences)
        self._help_menu(bar.addMenu(tr("&Help")))

    def _add(self, menu: QMenu, text: str, slot: Callable[[], object], *keys: Standard | str) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: slot())
        self.actions[text.replace("&", "")] = action
        if keys:
            self._window.addAction(action)  # So that its key works while the menu bar is hidden.
            self._list(menu, text, keys[:1])
        return action

    def _add_plain(self, menu: QMenu, text: str, slot: Callable[[], object], *keys: str) -> QAction:
        """These keys are no shortcuts: they reach the window only when the editor in focus has no use for them."""
        action = self._add(menu, text, slot)
        action.setText(f"{text}\t{_spelt(keys[0])}")
        self._keys |= {QKeySequence(key)[0].toCombined(): slot for key in keys}  # type: ignore[index]
        self._list(menu, text, keys)
        return action

    def _list(self, menu: QMenu, text: str, keys: Sequence[Standard | str]) -> None:
        text = text.replace("&", "").removesuffix(" …")
        self._listed.setdefault(menu.title().replace("&", ""), []).append((",  ".join(map(_spelt, keys)), text))

    @staticmethod
    def _tick(menu: QMenu, action: QAction, is_on: Callable[[], bool]) -> None:
        action.setCheckable(True)
        menu.aboutToShow.connect(lambda: action.setChecked(is_on()))

    def _choices(
        self,
        menu: QMenu,
        choices: Sequence[tuple[str, object]],
        current: Callable[[], object],
        choose: Callable[..., None],
    ) -> None:
        for text, value in choices:
            action = self._add(menu, text, partial(choose, value))
            self._tick(menu, action, partial(lambda own: own == current(), value))

    def _file_menu(self, menu: QMenu) -> None:
        files, exporting = self._files, self.exporting
        new = menu.addMenu(tr("&New"))
        for kind in KINDS:
            self._add(new, translate(kind.title), partial(self.new, kind.name), *[Standard.New] * (kind is KINDS[0]))
        self._add(menu, tr("&Open …"), files.choose_and_open, Standard.Open)
        self._add(menu, tr("Open a folder as a &course …"), files.choose_course)
        close = self._add(menu, tr("C&lose the course"), files.close_course)
        menu.aboutToShow.connect(lambda: close.setEnabled(bool(self._settings.course)))
        self.recent = menu.addMenu(tr("&Recent"))
        self.attach = menu.addMenu(tr("&Use a file as"))
        menu.aboutToShow.connect(self.list_recent)
        menu.aboutToShow.connect(self.list_blocks)
        menu.addSeparator()
        self._add(menu, tr("&Save"), files.save, Standard.Save)
        self._add(menu, tr("Save &as …"), files.save_as, "Ctrl+Shift+S")
        self._add(menu, tr("&Export …"), exporting.with_subject(exporting.export), "Ctrl+E")
        self._add(menu, tr("&Print …"), exporting.with_subject(exporting.print), "Ctrl+P")
        menu.addSeparator()
        self._add(menu, tr("&Quit"), self._window.close, "Ctrl+Q")

    def new(self, kind: str = KINDS[0].name) -> None:
        if self._files.new(kind):
            self._workspace.show_line(1)

    def list_recent(self) -> None:
        self.recent.clear()
        for name in self._settings.recent:
            self.recent.addAction(literal(name), partial(self._files.open_path, Path(name)))
        self.recent.setEnabled(bool(self._settings.recent))

    def list_blocks(self) -> None:
        self.attach.clear()
        problem = self._session.problem
        for key in (*COMMON_KEYS, *problem.kind.keys) if problem else ():
            if key.type in (Type.BLOCK, Type.BLOCKS) and key.label:
                self.attach.addAction(translate(key.label) + " …", partial(self._files.attach, key))

    def list_tables(self) -> None:
        self.tables.clear()
        for table in self.exporting.tables():
            self.tables.addAction(literal(table.title), partial(self.exporting.copy_table, table))

    def _edit_menu(self, menu: QMenu) -> None:
        contents = self._session.document.contents
        undo = self._add(menu, tr("&Undo"), self._session.undo, Standard.Undo)
        redo = self._add(menu, tr("&Redo"), self._session.redo, "Ctrl+Shift+Z", "Ctrl+Y")
        for action, available in ((undo, contents.undoAvailable), (redo, contents.redoAvailable)):
            action.setEnabled(False)
            available.connect(action.setEnabled)
        menu.addSeparator()
        exporting = self.exporting
        self._add(menu, tr("Copy the &picture"), exporting.with_subject(exporting.copy_picture), "Ctrl+Shift+C")
        self._add(menu, tr("Copy the &formula"), partial(exporting.copy_formula, False), "Ctrl+Shift+F")
        self._add(menu, tr("Copy the formula as &LaTeX"), partial(exporting.copy_formula, True), "Ctrl+Shift+L")
        self.tables = menu.addMenu(tr("Copy a ta&ble"))
        self.tables.aboutToShow.connect(self.list_tables)
        menu.addSeparator()
        self._add(menu, tr("&Type a sentence"), self._type_sentence, "Ctrl+L")
        self._add(menu, tr("Use this &model"), self._files.use_model)
        self._add(menu, tr("Cancel the &work"), self._session.worker.cancel, "Ctrl+.")
        self._add(menu, tr("&Clear the marks of changes"), self._session.clear_changes)

    def _type_sentence(self) -> None:
        self._session.player.leave_to(0)
        self._workspace.sentence.field.setFocus()
        self._workspace.sentence.field.selectAll()

    def _step_menu(self, menu: QMenu) -> None:
        session, player = self._session, self._session.player
        for text, slot, keys in (
            (tr("&Next step"), self._workspace.audience.forward, ("Right", "PgDown")),
            (tr("&Previous step"), player.back, ("Left", "PgUp")),
            (tr("Next &column or phase"), player.next_group, ("Ctrl+Right",)),
            (tr("Previous column or p&hase"), player.previous_group, ("Ctrl+Left",)),
            (tr("&First step"), player.first, ("Home",)),
            (tr("&Last step"), player.last, ("End",)),
            (tr("Play &or pause"), player.toggle, ("Space",)),
            (tr("&Into the nested run"), player.open, ("Return", "Enter")),
            (tr("&Back out"), player.leave, ("Backspace",)),
            (tr("&More terms"), session.turn_page, ("M",)),
            (tr("Next &sentence"), lambda: session.choose_item(session.item + 1), ("Ctrl+Down",)),
            (tr("Previous sen&tence"), lambda: session.choose_item(session.item - 1), ("Ctrl+Up",)),
        ):
            self._add_plain(menu, text, slot, *keys)
        self._add(menu, tr("Next l&esson"), partial(self._workspace.lessons.turn, 1), "Alt+Down")
        self._add(menu, tr("P&revious lesson"), partial(self._workspace.lessons.turn, -1), "Alt+Up")

    def press(self, event: QKeyEvent) -> bool:
        """Act on a stepping key, if it is one."""
        modifiers = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        slot = self._keys.get(QKeyCombination(modifiers, Qt.Key(event.key())).toCombined())
        if slot:
            slot()
        return slot is not None

    def _practice_menu(self, menu: QMenu) -> None:
        tutor, bar = self._workspace.tutor, self._workspace.practice
        self.exercising = more = Exercising(self._window, tutor, self._files)
        self._add(menu, tr("Start or &end"), tutor.toggle, "F6")
        self._add(menu, tr("E&very step"), partial(tutor.start, Way.EVERY))
        self._add(menu, tr("A &sample of steps"), partial(tutor.start, Way.SAMPLE))
        self._add(menu, tr("&All at once"), partial(tutor.start, Way.AT_ONCE))
        menu.addSeparator()
        self._add(menu, tr("A &hint"), bar.give_hint, "Ctrl+H")
        self._add(menu, tr("Show the a&nswer"), bar.give_up, "Ctrl+G")
        self._add(menu, tr("&Check all"), bar.hand_in, "Ctrl+Return", "Ctrl+Enter")
        menu.addSeparator()
        self._add(menu, tr("&Why not mine?"), more.why_not)
        self._add(menu, tr("A &fresh exercise …"), more.fresh, "Ctrl+R")
        self._add(menu, tr("&Build the formula …"), more.formulas)
        self._add(menu, tr("A &mock exam …"), more.exam)
        self._add(menu, tr("Back to the e&xam"), more.review)
        self._add(menu, tr("Your &progress …"), more.progress)
        menu.addSeparator()
        self._add(menu, tr("An exercise shee&t …"), more.sheet)

    def _teach_menu(self, menu: QMenu, presenter: Presenter) -> None:
        """A clicker sends F5 or Shift+F5 to start, and a full stop or B for a blank screen."""
        audience, marks = self._workspace.audience, self._workspace.bookmarks
        self._add(menu, tr("&Present"), presenter.toggle, "F5", "Shift+F5")
        self._tick(
            menu, self._add_plain(menu, tr("&Ask the room"), audience.toggle, "A", ".", "B"), lambda: audience.asked
        )
        self._add_plain(menu, tr("&Spotlight"), presenter.toggle_spotlight, "S")
        menu.addSeparator()
        self._add(menu, tr("&Bookmark this step …"), self._bookmark, "Ctrl+B")
        remove = self._add(menu, tr("&Remove this bookmark"), marks.remove)
        menu.aboutToShow.connect(lambda: remove.setEnabled(marks.current is not None))
        self._add_plain(menu, tr("&Next bookmark"), partial(marks.turn, 1), "N")
        self._add_plain(menu, tr("Pre&vious bookmark"), partial(marks.turn, -1), "Shift+N")
        self.bookmarks = menu.addMenu(tr("&Go to a bookmark"))
        menu.aboutToShow.connect(self.list_bookmarks)

    def _bookmark(self) -> None:
        marks = self._workspace.bookmarks
        if marks.here:
            form = NoteForm(self._window, marks.current.note if marks.current else "")
            pop_up(form, lambda: marks.set(form.note.text()))

    def list_bookmarks(self) -> None:
        marks = self._workspace.bookmarks
        self.bookmarks.clear()
        self.bookmarks.setEnabled(bool(marks.all))
        for each in marks.all:
            text = f"{tr('step {number}', number=each.step)}   {excerpt(each.note or each.name, 60)}"
            self.bookmarks.addAction(literal(text), partial(marks.go, each))

    def _view_menu(self, menu: QMenu, own: Preferences) -> None:
        session, stage, lessons, settings = self._session, self._workspace.stage, self._workspace.lessons, own.settings
        modes = zip((tr("&Decimals"), tr("Exact &fractions"), tr("&Logarithms")), Mode, strict=True)
        self._choices(menu, list(modes), lambda: session.numbers.mode, own.set_mode)
        digits = [(str(count), count) for count in range(1, MAX_DIGITS + 1)]
        self._choices(menu.addMenu(tr("Di&gits")), digits, lambda: session.numbers.digits, own.set_digits)
        notations = [
            (tr("The course"), COURSE.name),
            (tr("Jurafsky and Martin: v, bt, a, b"), JURAFSKY_MARTIN.name),
            (tr("Manning and Schütze: inside β, outside α"), MANNING_SCHUETZE.name),
        ]
        self._choices(books := menu.addMenu(tr("&Notation")), notations, lambda: notation().name, own.set_notation)
        books.addSeparator()
        bases = [(tr("Logarithms to base {base}", base=base.value), base) for base in Base]
        self._choices(books, bases, lambda: session.numbers.base, own.set_base)
        menu.addSeparator()
        self._add(menu, tr("Zoom &in"), partial(stage.zoom_by, 1), "Ctrl++", "Ctrl+=")
        self._add(menu, tr("Zoom &out"), partial(stage.zoom_by, -1), "Ctrl+-")
        self._add(menu, tr("Fit to the &stage"), partial(stage.zoom_by, None), "Ctrl+0")
        self._add_plain(menu, tr("Next &view"), stage.turn_view, "V")
        self._tick(menu, self._add(menu, tr("&Animate the steps"), own.toggle_animation), lambda: settings.animate)
        menu.addSeparator()
        themes = [(tr("As the system"), SYSTEM), (tr("Light"), LIGHT), (tr("Dark"), DARK)]
        self._choices(menu.addMenu(tr("&Theme")), themes, lambda: settings.theme, own.set_theme)
        languages = [(tr("The system's language"), SYSTEM), *((name, code) for code, name in LANGUAGES.items())]
        self._choices(menu.addMenu(tr("Lang&uage")), languages, lambda: settings.language, own.set_language)
        self._add(menu, tr("Show or hide the l&essons"), lambda: lessons.setVisible(lessons.isHidden()), "F9")

    def _help_menu(self, menu: QMenu) -> None:
        def kind() -> str:
            return self._session.problem.kind.name if self._session.problem else KINDS[0].name

        self._add(menu, tr("The &keys"), lambda: self._help(KEYS), "F1")
        self._add(menu, tr("The &file format"), lambda: self._help(f"format {kind()}"))
        self._add(menu, tr("F&ormula sheet"), lambda: self._help(f"formulas {self.exercising.topic}"), "Shift+F1")

    def _help(self, page: str) -> None:
        everywhere = [
            (_spelt("Tab"), tr("The next control")),
            ("↓  ↑", tr("In a picture: the next thing that can be clicked. Enter clicks it")),
            (_spelt("Esc"), tr("Back to the stage")),
        ]
        dialog = HelpDialog(self._window, {tr("Everywhere"): everywhere, **self._listed}, page)
        dialog.save_wanted.connect(lambda blocks: self._files.write(tr("Help"), ".pdf", lambda: [pdf(blocks)]))
        pop_up(dialog)
