"""Unsaved text is kept on disk while the program runs, so that it comes back after a crash."""

import uuid
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from algorithms.problems.source import Source
from gui.state.document import Document
from gui.state.settings import home, read_json, write_json

FORMAT = 1
_WRITE_DELAY_MILLISECONDS = 400


class Recovery(QObject):
    """Each window has a draft file and holds its lock. A draft whose lock is free was left by a crash."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._path = home() / "unsaved" / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_of(self._path)
        self._timer = QTimer(self, singleShot=True, interval=_WRITE_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._write_soon)
        document.opened.connect(self.write)
        document.saved.connect(self.write)

    def _write_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def write(self) -> None:
        """Store the draft, or remove it if the document has nothing to lose."""
        if not self._document.modified:
            self.discard()
            return
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        source = self._document.source
        draft = {
            "format": FORMAT,
            "text": source.text,
            "name": source.name,
            "newline": source.newline,
            "disk_stamp": source.disk_stamp,
            "folder": str(source.folder.absolute()),
            "path": str(source.path.absolute()) if source.path else "",
        }
        write_json(self._path, draft)

    def discard(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self._path.unlink(missing_ok=True)
        self._lock.unlock()

    def adopt(self, problem_file: Path | None = None) -> Source | None:
        """Take over a draft that a crash has left, of this problem file or else of any.

        The draft stays on disk until its text is saved or discarded.
        """
        for path in self._path.parent.glob("*.json"):
            lock = _lock_of(path)
            is_orphan = lock.tryLock(0)
            if not is_orphan:
                continue
            draft = read_json(path)
            is_complete = all(isinstance(draft.get(key), str) for key in ("text", "name", "folder", "path", "newline"))
            if is_complete and (problem_file is None or draft["path"] == str(problem_file.absolute())):
                self._path = path
                self._lock = lock
                saved_at = Path(draft["path"]) if draft["path"] else None
                return Source(
                    draft["text"],
                    draft["name"],
                    Path(draft["folder"]),
                    saved_at,
                    draft["newline"],
                    disk_stamp=draft.get("disk_stamp", 0),
                )
            lock.unlock()
        return None


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Stale when its process is gone, and never by age.
    return lock
