"""Changing the open problem from its tables and controls."""

import sys
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject

from algorithms.catalogue import parse, with_choice
from algorithms.language import tr
from algorithms.problems.editing.set_aside import SetAside
from algorithms.problems.messages import Notice, ProblemError
from algorithms.steps.tables import Edits, ModelEditor
from gui.state.solver import Solver

_LAST_STEP = sys.maxsize


class EditableSolver(Solver):
    """Each change is written into the document, and solved at once."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._set_aside = SetAside()
        self._is_dragging = False
        self._drag_has_edited = False
        self.document.opened.connect(self._set_aside.clear)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """The outcome's notices, without those about settings that only wait for a control or another algorithm."""
        if self.outcome is None:
            return ()
        idle_keys = self.outcome.idle_keys
        waiting = [idle_keys[name] for name in idle_keys if self._set_aside.is_waiting(self.outcome.problem, name)]
        return tuple(notice for notice in self.outcome.notices if notice not in waiting)

    def edit(self, edits: Edits | Callable[[ModelEditor], Edits], to_end: bool = False) -> bool:
        """Change keys of the problem and solve it at once. With `to_end`, the player goes to the last step.

        Returns False if the edit is refused. The user is then told why, and nothing has changed.
        """
        try:
            if self.attempt:
                raise ProblemError(tr("The problem cannot be changed during practice. End it first."))
            if callable(edits):
                edits = edits(self._current_editor())
            old_text = self.document.source.text
            self.document.edit(edits, joined=self._drag_has_edited)
        except ProblemError as error:
            self.remarked.emit(error.notice.message)
            return False
        if self._is_dragging:
            if self.document.source.text == old_text:
                return True
            self._drag_has_edited = True
        if to_end:
            self._start_at = _LAST_STEP
        self.solve()
        return True

    def choose_reading(self, edits: Edits) -> None:
        """Read the problem in another way, by the edits of an `Alternative`. It is one step of the undo history."""
        try:
            self.document.revise(with_choice(self.document.source, edits))
        except ProblemError as error:
            self.remarked.emit(error.notice.message)
        else:
            self.solve()

    def _current_editor(self) -> ModelEditor:
        """The editor for the text as it stands now. Raises `ProblemError` while that text is invalid."""
        self.catch_up()
        if self.outcome is None or self.outcome.problem is not self.problem:
            self.worker.wait()
        if self.error or self.editor is None:
            raise ProblemError(tr("The tables cannot be changed until the source is valid again."))
        return self.editor

    def annotate(self, edits: Edits) -> None:
        """Change keys on which no number depends, such as the bookmarks, without solving again."""
        if self.outcome is None or not self.is_solved or self._typing.isActive() or self.attempt:
            self.edit(edits)
            return
        self.document.edit(edits)
        self._typing.stop()
        self.problem = parse(self.document.source)
        self.outcome = replace(self.outcome, problem=self.problem)
        self.solved.emit()

    def set_option(self, name: str, value: object) -> None:
        """Set a key from its control, together with the keys that must change with it."""
        self.edit(self.with_follow_up({name: value}))

    def with_follow_up(self, edits: Edits) -> Edits:
        """The edits of a control, together with the keys that must change with them."""
        self.catch_up()
        all_edits = dict(edits)
        if self.outcome:
            all_edits.update(self.outcome.solution.follow_up(all_edits))
        if self.problem:
            algorithm = self.algorithm or self.problem.algorithm_name
            all_edits.update(self._set_aside.follow_up(self.problem, algorithm, all_edits))
        return all_edits

    def begin_gesture(self) -> None:
        """Start dragging a bar or a slider. All edits until `end_gesture` are one step of the undo history."""
        self._is_dragging = True
        self._drag_has_edited = False

    def end_gesture(self) -> None:
        self._is_dragging = False
        self._drag_has_edited = False

    def undo(self) -> None:
        self.document.contents.undo()
        self._restored_text = None if self.document.has_edits else self.document.source.text
        self.solve()

    def redo(self) -> None:
        self.document.contents.redo()
        self.solve()
