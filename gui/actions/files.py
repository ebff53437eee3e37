"""New, Open and Save, with the questions that keep a user's work from being lost."""

import itertools
import re
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from algorithms.catalogue import open_file
from algorithms.course.folders import read_course
from algorithms.course.lessons import lesson_names, lesson_source, template
from algorithms.language import tr, translate
from algorithms.problems.files import write_atomically
from algorithms.problems.keys import Key, Type
from algorithms.problems.messages import ProblemError
from algorithms.problems.paths import is_same_file, path_from
from algorithms.problems.source import FILE, Source, edited
from algorithms.progress import Cancelled, watched_by
from algorithms.reports.model_file import long_blocks, write_problem
from algorithms.steps.tables import Edits
from gui.actions.file_names import FileNames
from gui.dialogs.questions import (
    Button,
    Choice,
    ask_to_save,
    choose_at_saving,
    complain,
    may_replace,
)
from gui.dialogs.waiting import Waiting
from gui.state.session import Session
from gui.state.settings import Settings

_READ_ENDINGS = (
    "toml txt text md csv tsv tab conllu conllup conll conllx tt pos tagged ptb mrg penn tree trees cfg pcfg gr"
)
"""A file is read by what it holds. These are the usual endings of the forms that can be read."""


class Files(QObject):
    about_to_save = Signal()
    """Editors should write what is still being typed into the document."""
    course_changed = Signal(object)
    """With the chapters of the user's own course."""

    def __init__(self, window: QWidget, session: Session, settings: Settings) -> None:
        super().__init__(window)
        self._window, self._session, self._settings = window, session, settings
        self.names = FileNames(window, session, settings)

    @property
    def _source(self) -> Source:
        return self._session.document.source

    @property
    def name(self) -> str:
        """What the open problem is called in the title bar and in questions."""
        return self._session.document.name

    def new(self, kind: str) -> bool:
        return self.replace(lambda: template(kind))

    def open_lesson(self, name: str) -> None:
        """A bundled one by its name, or one of the user's course by its path."""
        if name != self._source.name or self._session.document.modified:
            self.replace(lambda: open_file(Path(name)) if Path(name).is_absolute() else lesson_source(name))

    def choose_course(self) -> None:
        if name := QFileDialog.getExistingDirectory(
            self._window, tr("Open a folder as a course"), str(self.names.folder)
        ):
            self.open_course(Path(name))

    def open_course(self, folder: Path) -> None:
        try:
            chapters = read_course(folder)
        except ProblemError as error:
            complain(self._window, tr("The folder was not opened."), error)
            return
        self._settings.course = str(folder.resolve())
        self.course_changed.emit(chapters)
        self.open_lesson(chapters[0].lessons[0].name)

    def list_course(self) -> None:
        """Read the folder again. While it is away, as on a stick that is not plugged in, it is not listed."""
        try:
            self.course_changed.emit(read_course(Path(self._settings.course)) if self._settings.course else [])
        except ProblemError:
            self.course_changed.emit([])

    def close_course(self) -> None:
        self._settings.course = ""
        self.list_course()

    def use_model(self) -> None:
        """Open the model of the current step as a new problem. A large one is saved first, and stays in its files."""
        if not (level := self._session.modelled) or not self.may_discard():
            return
        QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            keys = level.run.problem_at(level.index)
        finally:
            QGuiApplication.restoreOverrideCursor()
        if not long_blocks(keys):
            # A lesson's model can be had again at once, so nobody needs to be asked whether to save it.
            source = edited(Source("", tr("untitled"), self._source.folder), keys)
            self._session.open(source, unsaved=self._source.name not in lesson_names())
            return
        title, kinds = tr("Save the model as"), tr("Problem files (*.toml)")
        if path := self.names.choose(title, kinds, ".toml", self.names.inputs(), "-model"):
            try:
                write_problem(keys, path)
                self.show(open_file(path))
            except ProblemError as error:
                complain(self._window, tr("The model was not saved."), error)

    def attach(self, key: Key) -> bool:
        """Let the user choose a file for a block of the problem."""
        name, _ = QFileDialog.getOpenFileName(self._window, translate(key.label), str(self.names.folder))
        return bool(name) and self._use_files(key, [Path(name)])

    def _use_files(self, key: Key, paths: Sequence[Path], to_end: bool = False) -> bool:
        self._session.document.note_chosen(paths)
        return self._session.edit(self._naming(key, paths), to_end)

    def _naming(self, key: Key, paths: Sequence[Path]) -> Edits:
        """In a table of blocks, each file is called by its own name."""
        taken = self._session.problem.members(key.name) if self._session.problem else []
        edits = {}
        for path in paths:
            stem = re.sub(r"\W+", "-", path.stem).strip("-").removesuffix(FILE) or "text"
            names = (stem + f"-{number}" * (number > 1) for number in itertools.count(1))
            taken.append(next(name for name in names if name not in taken and not self._is_key(name)))
            block = f"{key.name}.{taken[-1]}" if key.type is Type.BLOCKS else key.name
            edits[block + FILE] = path_from(self._source.folder, path)
        return edits

    def _is_key(self, name: str) -> bool:
        return bool(self._session.problem and self._session.problem.kind.key(name))

    def drop(self, paths: Sequence[Path]) -> None:
        """The first file is opened. The others join it, if its kind takes several. A folder is a course."""
        if paths[0].is_dir():
            self.open_course(paths[0])
            return
        problem = self._session.problem if self.open_path(paths[0]) else None
        several = next((key for key in problem.kind.keys if key.type is Type.BLOCKS), None) if problem else None
        if several and paths[1:]:
            self._use_files(several, paths[1:], to_end=True)

    def supply_and_run(self, name: str) -> None:
        """Choose an algorithm, after asking for the corpus that it lacks."""
        problem, outcome = self._session.problem, self._session.outcome
        if self._session.attempt and outcome and outcome.algorithm.name == name:
            self._session.solved.emit()  # Solving it again would end the practice.
            return
        lacks = problem.lacks(problem.algorithm(name)) if problem else ()
        key = problem.kind.key(lacks[0]) if problem and lacks else None
        if key is None or self.attach(key):
            self._session.choose_algorithm(name)

    def open_path(self, path: Path) -> bool:
        return self.replace(lambda: open_file(path, sample=True))

    def choose_and_open(self) -> None:
        patterns = " ".join(f"*.{ending}" for ending in _READ_ENDINGS.split())
        kinds = tr("Problems and data ({patterns})", patterns=patterns) + ";;" + tr("All files (*)")
        name, _ = QFileDialog.getOpenFileName(self._window, tr("Open"), str(self.names.folder), kinds)
        if name:
            self.open_path(Path(name))

    def replace(self, read: Callable[[], Source]) -> bool:
        """The file is tried first, so that nobody gives up their changes for one that does not open; and read again
        after the question, since the answer may have been to save this very file."""
        try:
            source, modified = read(), self._session.document.modified
            if not self.may_discard():
                return False
            self.show(read() if modified else source)
        except ProblemError as error:
            complain(self._window, tr("The file was not opened."), error)
            return False
        return True

    def show(self, source: Source) -> None:
        if path := source.path or source.data_file:
            self._settings.remember(path)
        self._session.open(source)

    def may_discard(self) -> bool:
        self.about_to_save.emit()
        if not self._session.document.modified:
            return True
        question = tr("Save the changes to “{name}”?", name=self.name)
        if self._source.data_file:
            question = tr("Save your input and options as a problem file? “{name}” stays as it is.", name=self.name)
        answer = ask_to_save(self._window, question)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def save(self) -> bool:
        if (path := self._source.path) is None:
            return self.save_as()
        if not self._session.document.is_changed_outside():
            return self._write(path)
        return self.carry_out(choose_at_saving(self._window, path.name), path)

    def save_as(self) -> bool:
        own = self._source.path
        others = [file for file in self.names.inputs() if not (own and is_same_file(file, own))]
        path = self.names.choose(tr("Save as"), tr("Problem files (*.toml)"), ".toml", others)
        return path is not None and self._write(path)

    def carry_out(self, choice: Choice, path: Path) -> bool:
        """Returns whether the window's text has been saved."""
        if choice is Choice.REPLACE:
            return self._write(path)
        if choice is Choice.SAVE_AS:
            return self.save_as()
        if choice is Choice.RELOAD:
            self.reload()
        return False

    def reload(self) -> None:
        """The file is read afresh, since it may have changed again while a question was open."""
        try:
            other = self._session.document.other_version()
        except ProblemError as error:
            complain(self._window, tr("The file was not opened."), error)
            return
        if other:
            self._session.document.agree_with(other)
            self._session.solve()
            self.list_course()
            self.tell_of_reload(self.name)

    def tell_of_reload(self, name: str) -> None:
        """An error in the new text is the more urgent message, so it is left in view."""
        if not self._session.error:
            self._session.told.emit(tr("“{name}” was changed by another program, and has been reloaded.", name=name))

    def _write(self, path: Path) -> bool:
        self.about_to_save.emit()
        self._session.catch_up()
        session, before = self._session, self._source
        try:
            if before.path is None and session.algorithm and not session.error:
                session.document.edit({"algorithm": session.algorithm})
            session.document.save(path)
        except ProblemError as error:
            complain(self._window, tr("The problem was not saved. Your text is still in the window."), error)
            return False
        self._settings.remember(path)
        self.list_course()
        if path != before.path:
            session.renamed()
        return True

    def write(
        self,
        title: str,
        suffix: str,
        contents: Callable[[], Sequence[bytes]],
        paths_for: Callable[[Path], Sequence[Path]] = lambda path: [path],
    ) -> None:
        """Ask for a name, and write one file or several. None is touched before all their contents are made."""
        path = self.names.choose(title, f"{suffix[1:].upper()} (*{suffix})", suffix, self.names.inputs())
        if path is None or not self.names.may_write(paths_for(path)[1:]):
            return
        taken = [each for each in paths_for(path)[1:] if each.exists()]
        if not all(may_replace(self._window, each.name) for each in taken):
            return

        def write() -> None:
            for name, content in zip(paths_for(path), contents(), strict=True):
                write_atomically(name, content)

        self.patiently(tr("The file was not written."), write)

    def patiently(self, failure: str, work: Callable[[], object]) -> None:
        """Do work that may take long, may be cancelled, and may be refused."""
        try:
            with closing(Waiting(self._window)) as waiting, watched_by(waiting):
                work()
        except ProblemError as error:
            complain(self._window, failure, error)
        except Cancelled:
            pass
