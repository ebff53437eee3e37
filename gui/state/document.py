"""The open problem's text. Every editor writes into it, so one undo history covers them all."""

import os
from collections.abc import Iterable
from dataclasses import replace
from os.path import commonprefix
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QPlainTextDocumentLayout

from algorithms.problems.files import read_text, stamp_of, write_atomically
from algorithms.problems.messages import Notice
from algorithms.problems.readings import Reading
from algorithms.problems.source import Source, edited, moved
from algorithms.steps.tables import Edits


class Document(QObject):
    """The text of the open problem, and whether it differs from its file."""

    changed = Signal()
    """The text has been edited."""
    opened = Signal()
    """Another problem has been opened."""
    saved = Signal()
    """The file has been written, reloaded or removed."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.contents = QTextDocument(self)
        self.contents.setDocumentLayout(QPlainTextDocumentLayout(self.contents))
        self.source = Source("")
        self._saved_text: str | None = ""
        self._versions: dict[str, Source] = {}
        """The sources before and after each `revise`, by their text, so that Undo also brings back their origins."""
        self.is_missing = False
        """Whether its file has been removed, so that the text is nowhere else."""
        self.contents.contentsChanged.connect(self._update_source)

    @property
    def name(self) -> str:
        return (self.source.data_file or Path(self.source.name)).name

    @property
    def has_edits(self) -> bool:
        """Whether the text differs from what was last read or saved."""
        return self.source.text != self._saved_text

    @property
    def modified(self) -> bool:
        """Whether closing it would lose text."""
        return self.has_edits or self.is_missing

    def has_line(self, notice: Notice) -> bool:
        """Whether a notice is about a line of this text, and not of a file that it names."""
        return bool(notice.line) and notice.file == self.source.name

    def open(self, source: Source, unsaved: bool = False) -> None:
        """Replace the text and its undo history. An `unsaved` text counts as modified from the start."""
        self.contents.contentsChanged.disconnect(self._update_source)
        self.contents.setPlainText(source.text)
        self.contents.contentsChanged.connect(self._update_source)
        self.source = replace(source, text=self._text())
        self._versions = {}
        self._saved_text = None if unsaved else self.source.text
        self.is_missing = False
        self.opened.emit()

    def _text(self) -> str:
        # toPlainText() would turn no-break spaces into spaces, and so change what the user wrote.
        return self.contents.toRawText().replace("\u2029", "\n").replace("\u2028", "\n")

    def _update_source(self) -> None:
        if (text := self._text()) != self.source.text:
            readings = tuple(notice for notice in self.source.notices if isinstance(notice, Reading))
            edited_source = replace(self.source, text=text, notices=readings)
            self.source = self._versions.get(text, edited_source).with_chosen(self.source.chosen_files)
            self.changed.emit()

    def edit(self, edits: Edits, joined: bool = False) -> None:
        """Set keys, as a new undo step or `joined` to the last one. Raises `ProblemError` if the text is not TOML."""
        self.rewrite(edited(self.source, edits).text, joined)

    def revise(self, source: Source) -> None:
        """Take another version of the problem, as one undo step. The document keeps its name and its file."""
        old = self.source
        new = replace(source, name=old.name)
        if old.path:
            new = replace(moved(new, old.path), name=old.name, newline=old.newline, disk_stamp=old.disk_stamp)
        self._versions[old.text] = old
        self._versions[new.text] = new
        self.source = replace(new, text=old.text)
        self.rewrite(new.text)

    def forget_history(self) -> None:
        self._versions = {}
        self.contents.clearUndoRedoStacks()

    def rewrite(self, new: str, joined: bool = False) -> None:
        """Change the text. Only the part that differs is replaced, so that the source editor keeps its place."""
        old = self.source.text
        if new == old:
            return
        cursor = QTextCursor(self.contents)
        if joined:
            cursor.joinPreviousEditBlock()
        else:
            cursor.beginEditBlock()
        replace_difference(cursor, old, new)
        cursor.endEditBlock()

    def save(self, path: Path) -> None:
        """Write the text to a file. If that fails, it raises `ProblemError`, and nothing has changed."""
        source = moved(self.source, path)
        data = source.text.replace("\n", source.newline).encode("utf-8", "replace")
        write_atomically(path, data)
        self.agree_with(replace(source, notices=(), disk_stamp=stamp_of(data)))

    def is_changed_outside(self) -> bool:
        """Whether its file is known to hold something other than what was last read or saved."""
        path = self.source.path
        try:
            return path is not None and path.is_file() and stamp_of(path.read_bytes()) != self.source.disk_stamp
        except OSError:
            return False

    def other_version(self) -> Source | None:
        """The file's text, if another program has changed it. Raises `ProblemError` if that cannot be read."""
        if self.source.path is None or not os.path.lexists(self.source.path):
            return None
        file = read_text(self.source.path)
        if file.stamp == self.source.disk_stamp:
            return None
        return replace(self.source, text=file.text, newline=file.newline, notices=file.notices, disk_stamp=file.stamp)

    def agree_with(self, on_disk: Source) -> None:
        """Take the text that the file has now. Undo brings back the text from before."""
        self._versions = {}
        self.source = replace(on_disk, text=self.source.text)
        self.rewrite(on_disk.text)
        self.source = replace(self.source, notices=on_disk.notices)
        self._saved_text = self.source.text
        self.is_missing = False
        self.saved.emit()

    def set_missing(self, is_missing: bool) -> None:
        if is_missing != self.is_missing:
            self.is_missing = is_missing
            self.saved.emit()

    def note_chosen(self, files: Iterable[Path]) -> None:
        """Remember that the user has picked these files, so that there is no warning about where they lie."""
        self.source = self.source.with_chosen(files)


def replace_difference(cursor: QTextCursor, old: str, new: str) -> None:
    """Turn the old text of the cursor's document into the new one. The cursor ends up behind what has changed."""
    same_start = len(commonprefix([old, new]))  # noqa: RUF071
    same_end = len(commonprefix([old[same_start:][::-1], new[same_start:][::-1]]))  # noqa: RUF071
    cursor.setPosition(utf16_length(old[:same_start]))
    cursor.setPosition(utf16_length(old[: len(old) - same_end]), QTextCursor.MoveMode.KeepAnchor)
    cursor.insertText(new[same_start : len(new) - same_end])


def utf16_length(text: str) -> int:
    """The length of a text in UTF-16 units, in which Qt counts positions."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
