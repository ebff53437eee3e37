"""Asking for the name of a file to write. It is never one that the problem reads."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.problems.source import Source
from algorithms.reports.outputs import inputs_of, is_input, protect_inputs, unused_name
from gui.dialogs.questions import may_replace, show_error
from gui.state.session import Session
from gui.state.settings import Settings


class FileNames:
    """Shows the Save dialog, and protects the problem's input files from being overwritten."""

    def __init__(self, window: QWidget, session: Session, settings: Settings) -> None:
        self._window = window
        self._session = session
        self._settings = settings

    @property
    def _source(self) -> Source:
        return self._session.document.source

    @property
    def folder(self) -> Path:
        """The folder in which a file dialog starts."""
        if self._source.path or self._source.data_file:
            return self._source.folder
        return Path(self._settings.recent[0]).parent if self._settings.recent else Path.home()

    def inputs(self) -> list[Path]:
        """The files that must not be overwritten.

        They include those of the last valid problem, which is still shown.
        """
        outcome = self._session.outcome
        last_good = inputs_of(outcome.problem.source, outcome.problem) if outcome else []
        return [*inputs_of(self._source, self._session.problem), *last_good]

    def may_write(self, paths: Sequence[Path], inputs: Sequence[Path] | None = None) -> bool:
        """Whether none of these paths is an input of the problem. If one is, the user is told so."""
        try:
            protect_inputs(paths, self.inputs() if inputs is None else inputs)
        except ProblemError as error:
            show_error(self._window, tr("The file was not written."), error)
            return False
        return True

    def choose(
        self, title: str, filters: str, suffix: str, inputs: Sequence[Path], stem_ending: str = ""
    ) -> Path | None:
        """Ask for a path with this suffix. Returns None if the user cancels, or picks one of the `inputs`."""
        offered = self.folder / (Path(self._session.document.name).stem + stem_ending + suffix)
        if is_input(offered, inputs):
            offered = unused_name(offered, "export")
        name, _ = QFileDialog.getSaveFileName(self._window, title, str(offered), filters)
        if not name:
            return None
        has_suffix = name.lower().endswith(suffix)
        path = Path(name if has_suffix else name + suffix)
        if not self.may_write([path], inputs):
            return None
        # The dialog asked about the name as typed, not about the one with its ending added.
        if not has_suffix and path.exists() and not may_replace(self._window, path.name):
            return None
        return path
