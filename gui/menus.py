"""The menu bar, and the keys that step."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QKeyCombination, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from algorithms.catalogue import KINDS
from algorithms.language import tr, translate
from algorithms.problems.keys import COMMON_KEYS, Type
from algorithms.steps.formats import MAX_DIGITS, Mode
from gui.controls import literal
from gui.exercising import Exercising
from gui.export.picture import stage_image
from gui.files import Files
from gui.settings import Settings
from gui.theme import DARK, LIGHT, SYSTEM, load_theme
from gui.tutor import Way
from gui.workspace import Workspace

Standard = QKeySequence.StandardKey
_EXPORT_DENSITY = 2


class Menus:
    def __init__(self, window: QMainWindow, workspace: Workspace, files: Files, settings: Settings) -> None:
        self._window, self._workspace, self._files, self._settings = window, workspace, files, settings
        self._session = workspace.session
        self._keys: dict[int, Callable[[], object]] = {}
        self.actions: dict[str, QAction] = {}
        """By their text, without the mark for the shortcut."""
        bar = window.menuBar()
        self._file_menu(bar.addMenu(tr("&File")))
        self._edit_menu(bar.addMenu(tr("&Edit")))
        self._step_menu(bar.addMenu(tr("&Step")))
        self._practice_menu(bar.addMenu(tr("&Practise")))
        self._view_menu(bar.addMenu(tr("&View")))

    def _add(self, menu: QMenu, text: str, slot: Callable[[], object], *keys: Standard | str) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.triggered.connect(lambda: slot())
        self.actions[text.replace("&", "").partition("\t")[0]] = action
        return action

    def _choices(
        self,
        menu: QMenu,
        choices: Sequence[tuple[str, object]],
        current: Callable[[], object],
        choose: Callable[..., None],
    ) -> None:
        actions = {self._add(menu, text, partial(choose, value)): value for text, value in choices}

        def tick() -> None:
            for action, value in actions.items():
                action.setCheckable(True)
                action.setChecked(value == current())

        menu.aboutToShow.connect(tick)

    def _file_menu(self, menu: QMenu) -> None:
        files = self._files
        new = menu.addMenu(tr("&New"))
        for kind in KINDS:
            self._add(new, translate(kind.title), partial(self.new, kind.name), *[Standard.New] * (kind is KINDS[0]))
        self._add(menu, tr("&Open …"), files.choose_and_open, Standard.Open)
        self.recent = menu.addMenu(tr("&Recent"))
        self.attach = menu.addMenu(tr("&Use a file as"))
        menu.aboutToShow.connect(self.list_recent)
        menu.aboutToShow.connect(self.list_blocks)
        menu.addSeparator()
        self._add(menu, tr("&Save"), files.save, Standard.Save)
        self._add(menu, tr("Save &as …"), files.save_as, "Ctrl+Shift+S")
        self._add(menu, tr("&Export picture …"), self._export, "Ctrl+E")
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

    def _export(self) -> None:
        area, session = self._workspace.stage, self._session
        if area.stage:
            size = area.width() + 24, area.height() + 24
            self._files.export(
                stage_image(area.stage, session.view(session.pictured), session.theme, size, _EXPORT_DENSITY)
            )

    def _edit_menu(self, menu: QMenu) -> None:
        contents = self._session.document.contents
        undo = self._add(menu, tr("&Undo"), self._session.undo, Standard.Undo)
        redo = self._add(menu, tr("&Redo"), self._session.redo, "Ctrl+Shift+Z", "Ctrl+Y")
        for action, available in ((undo, contents.undoAvailable), (redo, contents.redoAvailable)):
            action.setEnabled(False)
            available.connect(action.setEnabled)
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
        """These keys are no shortcuts: they reach the window only when the editor in focus has no use for them."""
        session, player = self._session, self._session.player
        for text, slot, keys in (
            (tr("&Next step"), player.forward, ("Right", "PgDown")),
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
            self._add(menu, f"{text}\t{QKeySequence(keys[0]).toString(QKeySequence.SequenceFormat.NativeText)}", slot)
            self._keys |= {QKeySequence(key)[0].toCombined(): slot for key in keys}  # type: ignore[index]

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

    def _view_menu(self, menu: QMenu) -> None:
        session, stage = self._session, self._workspace.stage
        modes = [
            (tr("&Decimals"), Mode.DECIMAL),
            (tr("Exact &fractions"), Mode.FRACTION),
            (tr("&Logarithms"), Mode.LOG),
        ]
        self._choices(
            menu,
            modes,
            lambda: session.numbers.mode,
            lambda mode: session.set_numbers(replace(session.numbers, mode=mode)),
        )
        digits = [(str(count), count) for count in range(1, MAX_DIGITS + 1)]
        self._choices(
            menu.addMenu(tr("Di&gits")),
            digits,
            lambda: session.numbers.digits,
            lambda count: session.set_numbers(replace(session.numbers, digits=count)),
        )
        menu.addSeparator()
        self._add(menu, tr("Zoom &in"), partial(stage.zoom_by, 1), "Ctrl++", "Ctrl+=")
        self._add(menu, tr("Zoom &out"), partial(stage.zoom_by, -1), "Ctrl+-")
        self._add(menu, tr("Fit to the &stage"), partial(stage.zoom_by, None), "Ctrl+0")
        menu.addSeparator()
        themes = [(tr("As the system"), SYSTEM), (tr("Light"), LIGHT), (tr("Dark"), DARK)]
        self._choices(menu.addMenu(tr("&Theme")), themes, lambda: self._settings.theme, self._set_theme)
        lessons = self._workspace.lessons
        self._add(menu, tr("Show or hide the l&essons"), lambda: lessons.setVisible(lessons.isHidden()), "F9")

    def _set_theme(self, name: str) -> None:
        self._settings.theme = name
        self._session.set_theme(load_theme(name))
