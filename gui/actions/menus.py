"""The menu bar, and the keys that step."""

from functools import partial
from pathlib import Path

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
from gui.actions.menu_builder import MenuBuilder, Standard, key_text
from gui.actions.own_problem import OwnProblem
from gui.actions.preferences import Preferences
from gui.actions.presenting import Presenter
from gui.dialogs.forms import NoteForm, pop_up
from gui.dialogs.help import KEYS, HelpDialog
from gui.panels.controls import literal
from gui.state.theme import DARK, LIGHT, SYSTEM
from gui.state.tutor import PracticeMode
from gui.workspace import Workspace


class Menus(MenuBuilder):
    """The entries of each menu, and what they do."""

    def __init__(
        self,
        window: QMainWindow,
        workspace: Workspace,
        files: Files,
        own_problem: OwnProblem,
        preferences: Preferences,
        presenter: Presenter,
    ) -> None:
        super().__init__(window)
        self._own_problem = own_problem
        self._workspace = workspace
        self._files = files
        self._settings = preferences.settings
        self._session = workspace.session
        self.exporting = Exporting(window, workspace, files)
        own_problem.switched.connect(self._for_open_problem.setDisabled)
        bar = window.menuBar()
        self._file_menu(bar.addMenu(tr("&File")))
        self._edit_menu(bar.addMenu(tr("&Edit")))
        self._step_menu(bar.addMenu(tr("&Step")))
        self._practice_menu(bar.addMenu(tr("&Practise")))
        self._teach_menu(bar.addMenu(tr("&Teach")), presenter)
        self._view_menu(bar.addMenu(tr("&View")), preferences)
        self._help_menu(bar.addMenu(tr("&Help")))

    def _file_menu(self, menu: QMenu) -> None:
        files = self._files
        exporting = self.exporting
        new = self._add(menu, tr("&New …"), self._own_problem.new, Standard.New)
        templates = menu.addMenu(tr("New from a &template"))
        for kind in KINDS:
            self._add(templates, translate(kind.title), partial(self.open_template, kind.name))
        open_file = self._add(menu, tr("&Open …"), files.choose_and_open, Standard.Open)
        open_course = self._add(menu, tr("Open a folder as a &course …"), files.course.choose)
        close = self._add(menu, tr("C&lose the course"), files.course.close)
        menu.aboutToShow.connect(lambda: close.setEnabled(bool(self._settings.course)))
        self.recent = menu.addMenu(tr("&Recent"))
        self.attach = self._add_problem_menu(menu, tr("&Use a file as"))
        menu.aboutToShow.connect(self.list_recent)
        menu.aboutToShow.connect(self.list_blocks)
        menu.addSeparator()
        save = self._add(menu, tr("&Save"), self._save, Standard.Save)
        save_as = self._add(menu, tr("Save &as …"), partial(self._save, asks_for_name=True), "Ctrl+Shift+S")
        self._add(menu, tr("&Export …"), exporting.with_subject(exporting.export), "Ctrl+E")
        self._add(menu, tr("&Print …"), exporting.with_subject(exporting.print), "Ctrl+P")
        menu.addSeparator()
        leave = self._add(menu, tr("&Quit"), self._window.close, "Ctrl+Q")
        self._keep_enabled(new, *templates.actions(), open_file, open_course, close, save, save_as, leave)

    def _save(self, asks_for_name: bool = False) -> None:
        """Save what the user sees: the draft on the screen "Your own problem", or else the open problem."""
        if self._own_problem.is_open:
            self._own_problem.save(asks_for_name)
        elif asks_for_name:
            self._files.save_as()
        else:
            self._files.save()

    def open_template(self, kind: str) -> None:
        """Open a kind's template, and show its source."""
        is_opened = self._files.new(kind)
        if is_opened:
            self._workspace.tabs.show_line(1)

    def list_recent(self) -> None:
        self.recent.clear()
        for name in self._settings.recent:
            self.recent.addAction(literal(name), partial(self._files.open_path, Path(name)))
        self.recent.setEnabled(bool(self._settings.recent))

    def list_blocks(self) -> None:
        """List the keys of the problem for which a file can be chosen."""
        self.attach.clear()
        problem = self._session.problem
        if problem is None:
            return
        for key in (*COMMON_KEYS, *problem.kind.keys):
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
        own_problem = self._own_problem
        paste = self._add_with_plain_keys(menu, tr("Paste &an exercise"), own_problem.paste, "Ctrl+V", "Shift+Ins")
        self._keep_enabled(paste)
        self._add(menu, tr("&Edit the problem …"), own_problem.edit, "Ctrl+Shift+E")
        back = self._add(menu, tr("Back to the pasted te&xt"), own_problem.back_to_text)
        menu.aboutToShow.connect(lambda: back.setEnabled(own_problem.has_text))
        menu.addSeparator()
        exporting = self.exporting
        self._add(menu, tr("Copy the &picture"), exporting.with_subject(exporting.copy_picture), "Ctrl+Shift+C")
        self._add(menu, tr("Copy the &formula"), partial(exporting.copy_formula, as_latex=False), "Ctrl+Shift+F")
        self._add(
            menu, tr("Copy the formula as &LaTeX"), partial(exporting.copy_formula, as_latex=True), "Ctrl+Shift+L"
        )
        self.tables = self._add_problem_menu(menu, tr("Copy a ta&ble"))
        self.tables.aboutToShow.connect(self.list_tables)
        menu.addSeparator()
        self._add(menu, tr("&Type a sentence"), self._type_sentence, "Ctrl+L")
        self._add_with_plain_keys(menu, tr("What &if …"), self._workspace.toggle_what_if, "W")
        self._add(menu, tr("Use this &model"), self._files.use_model)
        self._add(menu, tr("Cancel the &work"), self._session.worker.cancel, "Ctrl+.")
        self._add(menu, tr("&Clear the marks of changes"), self._session.clear_changes)

    def _type_sentence(self) -> None:
        self._session.player.leave_to(0)
        self._workspace.sentence.field.setFocus()
        self._workspace.sentence.field.selectAll()

    def _step_menu(self, menu: QMenu) -> None:
        session = self._session
        player = self._session.player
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
            self._add_with_plain_keys(menu, text, slot, *keys)
        skip = self._add_with_plain_keys(menu, tr("S&kip unlikely cells"), self._workspace.transport.skip.toggle, "K")
        self._make_checkable(menu, skip, lambda: player.skips)
        self._add(menu, tr("Next l&esson"), partial(self._workspace.lessons.turn, 1), "Alt+Down")
        self._add(menu, tr("P&revious lesson"), partial(self._workspace.lessons.turn, -1), "Alt+Up")

    def _practice_menu(self, menu: QMenu) -> None:
        tutor = self._workspace.tutor
        bar = self._workspace.practice
        exercising = Exercising(self._window, tutor, self._files)
        self.exercising = exercising
        self._add(menu, tr("Start or &end"), tutor.toggle, "F6")
        self._add(menu, tr("E&very step"), partial(tutor.start, PracticeMode.EVERY))
        self._add(menu, tr("A &sample of steps"), partial(tutor.start, PracticeMode.SAMPLE))
        self._add(menu, tr("&All at once"), partial(tutor.start, PracticeMode.AT_ONCE))
        menu.addSeparator()
        self._add(menu, tr("A &hint"), bar.give_hint, "Ctrl+H")
        self._add(menu, tr("Show the a&nswer"), bar.give_up, "Ctrl+G")
        self._add(menu, tr("&Check all"), bar.hand_in, "Ctrl+Return", "Ctrl+Enter")
        menu.addSeparator()
        self._add(menu, tr("&Why not mine?"), exercising.why_not)
        self._add(menu, tr("A &fresh exercise …"), exercising.fresh, "Ctrl+R")
        self._add(menu, tr("&Build the formula …"), exercising.formulas)
        self._add(menu, tr("A &mock exam …"), exercising.exam)
        self._add(menu, tr("Back to the e&xam"), exercising.review)
        self._add(menu, tr("Your &progress …"), exercising.progress)
        menu.addSeparator()
        self._add(menu, tr("An exercise shee&t …"), exercising.sheet)

    def _teach_menu(self, menu: QMenu, presenter: Presenter) -> None:
        """The keys suit a remote clicker.

        It sends F5 or Shift+F5 to start, and a full stop or B to blank the screen.
        """
        audience = self._workspace.audience
        bookmarks = self._workspace.bookmarks
        self._add(menu, tr("&Present"), presenter.toggle, "F5", "Shift+F5")
        ask = self._add_with_plain_keys(menu, tr("&Ask the room"), audience.toggle, "A", ".", "B")
        self._make_checkable(menu, ask, lambda: audience.asked)
        self._add_with_plain_keys(menu, tr("&Spotlight"), presenter.toggle_spotlight, "S")
        menu.addSeparator()
        self._add(menu, tr("&Bookmark this step …"), self._bookmark, "Ctrl+B")
        remove = self._add(menu, tr("&Remove this bookmark"), bookmarks.remove)
        menu.aboutToShow.connect(lambda: remove.setEnabled(bookmarks.current is not None))
        self._add_with_plain_keys(menu, tr("&Next bookmark"), partial(bookmarks.turn, 1), "N")
        self._add_with_plain_keys(menu, tr("Pre&vious bookmark"), partial(bookmarks.turn, -1), "Shift+N")
        self.bookmarks = self._add_problem_menu(menu, tr("&Go to a bookmark"))
        menu.aboutToShow.connect(self.list_bookmarks)

    def _bookmark(self) -> None:
        bookmarks = self._workspace.bookmarks
        if bookmarks.here:
            form = NoteForm(self._window, bookmarks.current.note if bookmarks.current else "")
            pop_up(form, lambda: bookmarks.set(form.note.text()))

    def list_bookmarks(self) -> None:
        bookmarks = self._workspace.bookmarks
        self.bookmarks.clear()
        self.bookmarks.setEnabled(bool(bookmarks.all))
        for bookmark in bookmarks.all:
            text = f"{tr('step {number}', number=bookmark.step)}   {excerpt(bookmark.note or bookmark.name, 60)}"
            self.bookmarks.addAction(literal(text), partial(bookmarks.go, bookmark))

    def _view_menu(self, menu: QMenu, preferences: Preferences) -> None:
        session = self._session
        stage = self._workspace.stage
        settings = preferences.settings
        modes = zip((tr("&Decimals"), tr("Exact &fractions"), tr("&Logarithms")), Mode, strict=True)
        self._add_choices(menu, list(modes), lambda: session.numbers.mode, preferences.set_mode)
        digits = [(str(count), count) for count in range(1, MAX_DIGITS + 1)]
        self._add_choices(menu.addMenu(tr("Di&gits")), digits, lambda: session.numbers.digits, preferences.set_digits)
        notations = [
            (tr("The course"), COURSE.name),
            (tr("Jurafsky and Martin: v, bt, a, b"), JURAFSKY_MARTIN.name),
            (tr("Manning and Schütze: inside β, outside α"), MANNING_SCHUETZE.name),
        ]
        notation_menu = menu.addMenu(tr("&Notation"))
        self._add_choices(notation_menu, notations, lambda: notation().name, preferences.set_notation)
        notation_menu.addSeparator()
        bases = [(tr("Logarithms to base {base}", base=base.value), base) for base in Base]
        self._add_choices(notation_menu, bases, lambda: session.numbers.base, preferences.set_base)
        menu.addSeparator()
        self._add(menu, tr("Zoom &in"), partial(stage.zoom_by, 1), "Ctrl++", "Ctrl+=")
        self._add(menu, tr("Zoom &out"), partial(stage.zoom_by, -1), "Ctrl+-")
        self._add(menu, tr("Fit to the &stage"), partial(stage.zoom_by, None), "Ctrl+0")
        self._add_with_plain_keys(menu, tr("Next &view"), stage.turn_view, "V")
        animate = self._add(menu, tr("&Animate the steps"), preferences.toggle_animation)
        self._make_checkable(menu, animate, lambda: settings.animate)
        menu.addSeparator()
        themes = [(tr("As the system"), SYSTEM), (tr("Light"), LIGHT), (tr("Dark"), DARK)]
        theme_menu = menu.addMenu(tr("&Theme"))
        self._add_choices(theme_menu, themes, lambda: settings.theme, preferences.set_theme)
        languages = [(tr("The system's language"), SYSTEM), *((name, code) for code, name in LANGUAGES.items())]
        language_menu = menu.addMenu(tr("Lang&uage"))
        self._add_choices(language_menu, languages, lambda: settings.language, preferences.set_language)
        self._keep_enabled(*theme_menu.actions(), *language_menu.actions())
        menu.addSeparator()
        self._add_panels(menu)

    def _add_panels(self, menu: QMenu) -> None:
        workspace = self._workspace
        switch = workspace.sentence.pseudocode
        lessons = self._add(menu, tr("L&essons"), workspace.lessons.toggle, "F9")
        model = self._add(menu, tr("&Model"), workspace.tabs.toggle, "F8")
        pseudocode = self._add_with_plain_keys(menu, tr("&Pseudocode"), switch.toggle, "P")
        self._make_checkable(menu, lessons, lambda: workspace.lessons.drawer.is_open)
        self._make_checkable(menu, model, lambda: workspace.tabs.drawer.is_open)
        self._make_checkable(menu, pseudocode, switch.isChecked)

    def _help_menu(self, menu: QMenu) -> None:
        def kind() -> str:
            return self._session.problem.kind.name if self._session.problem else KINDS[0].name

        self._add(menu, tr("The &keys"), lambda: self._help(KEYS), "F1")
        self._add(menu, tr("The &file format"), lambda: self._help(f"format {kind()}"))
        self._add(menu, tr("F&ormula sheet"), lambda: self._help(f"formulas {self.exercising.topic}"), "Shift+F1")
        self._keep_enabled(*menu.actions())

    def _help(self, page: str) -> None:
        from gui.export.pdf import pdf

        everywhere = [
            (key_text("Tab"), tr("The next control")),
            ("↓  ↑", tr("In a picture: the next thing that can be clicked. Enter clicks it")),
            (key_text("Esc"), tr("Back to the stage")),
        ]
        dialog = HelpDialog(self._window, {tr("Everywhere"): everywhere, **self._keys_for_help}, page)
        dialog.save_wanted.connect(lambda blocks: self._files.outputs.write(tr("Help"), ".pdf", lambda: [pdf(blocks)]))
        pop_up(dialog)
