"""Asking for the name of a file to write. It is never one that the problem reads."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.problems.source import Source
from algorithms.reports.outputs import inputs_of, is_input, protect_inputs, unused_name
from gui.dialogs.questions import complain, may_replace
from gui.state.session import Session
from gui.state.settings import Settings


class FileNames:
    def __init__(self, window: QWidget, session: Session, settings: Settings) -> None:
        self._window, self._session, self._settings = window, session, settings

    @property
    def _source(self) -> Source:
        return self._session.document.source

    @property
    def folder(self) -> Path:
        """Where a file dialog begins."""
        if self._source.path or self._source.data_file:
            return self._source.folder
        return Path(self._settings.recent[0]).parent if self._settings.recent else Path.home()

    def inputs(self) -> list[Path]:
        """While the text is invalid, the picture and the exports are those of the last good problem."""
        outcome = self._session.outcome
        last_good = inputs_of(outcome.problem.source, outcome.problem) if outcome else []
        return [*inputs_of(self._source, self._session.problem), *last_good]

    def may_write(self, paths: Sequence[Path], inputs: Sequence[Path] | None = None) -> bool:
        """Refuses, with a message, to replace a file that the problem reads."""
        try:
            protect_inputs(paths, self.inputs() if inputs is None else inputs)
        except ProblemError as error:
            complain(self._window, tr("The file was not written."), error)
            return False
        return True

    def choose(self, title: str, kinds: str, suffix: str, inputs: Sequence[Path], addition: str = "") -> Path | None:
        """None of the `inputs` is offered, or accepted."""
        offered = self.folder / (Path(self._session.document.name).stem + addition + suffix)
        if is_input(offered, inputs):
            offered = unused_name(offered, "export")
        name, _ = QFileDialog.getSaveFileName(self._window, title, str(offered), kinds)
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
