"""What the program remembers between starts, in `settings.json`."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile, QStandardPaths

from algorithms.problems.files import write_atomically
from algorithms.problems.messages import ProblemError

FORMAT = 1
MAX_RECENT = 10
_PLACE_FIELDS = ("file", "algorithm", "item", "step", "geometry")
"""These fields make sense only together, so the window that closes last writes all of them."""
_LOCK_MILLISECONDS = 500


def home() -> Path:
    """The folder for settings and for unsaved text."""
    if folder := os.environ.get("TRELLISLAB_HOME"):
        return Path(folder)
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation), "trellislab")


def read_json(path: Path) -> dict[str, Any]:
    """Read a stored JSON object. The result is empty if the file is missing or damaged."""
    try:
        stored = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return stored if isinstance(stored, dict) else {}


def write_json(path: Path, stored: dict[str, Any]) -> None:
    """Store a JSON object. Failure is ignored, since the program must also work in a read-only folder."""
    with suppress(OSError, ProblemError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, json.dumps(stored, indent=1).encode("ascii"))


@dataclass
class Settings:
    """The user's choices, and the place where the user was. Several windows may share the file."""

    theme: str = "system"
    numbers: str = "decimal"
    digits: int = 3
    speed: float = 1.0
    recent: list[str] = field(default_factory=list)
    file: str = ""
    """The lesson's name or the file's path that was open last, with the place in it."""
    algorithm: str = ""
    item: int = 0
    step: int = 0
    geometry: str = ""
    language: str = "system"
    notation: str = "course"
    base: str = "e"
    animate: bool = True
    course: str = ""
    """The folder of the user's own course."""
    welcomed: bool = False
    lessons_pinned: bool = False
    model_pinned: bool = False
    pseudocode: bool = False

    def __post_init__(self) -> None:
        self._saved = asdict(self)
        """The values as this window last read or wrote them."""

    @classmethod
    def load(cls) -> "Settings":
        """Read the stored settings. A value of the wrong type is replaced by its default."""
        stored = read_json(_path())
        defaults = asdict(cls())
        values = {name: stored[name] for name, default in defaults.items() if type(stored.get(name)) is type(default)}
        values["recent"] = [path for path in values.get("recent", []) if isinstance(path, str)]
        return cls(**values)

    def save(self, with_place: bool = False) -> None:
        """Write only what this window has changed. What another window or a later release wrote is kept."""
        values = asdict(self)
        changes = {name: value for name, value in values.items() if value != self._saved[name]}
        if with_place:
            changes |= {name: values[name] for name in _PLACE_FIELDS}
        if changes:
            with _locked():
                self._write(changes)
            self._saved = values

    def remember(self, path: Path) -> None:
        """Put a file at the top of the recent ones, which all windows share."""
        name = str(path.absolute())
        with _locked():
            names = dict.fromkeys([name, *Settings.load().recent, *self.recent])
            self.recent = list(names)[:MAX_RECENT]
            self._write({"recent": self.recent})
        self._saved["recent"] = list(self.recent)

    def _write(self, changes: dict[str, Any]) -> None:
        write_json(_path(), {"format": FORMAT} | asdict(self) | read_json(_path()) | changes)


def _path() -> Path:
    return home() / "settings.json"


@contextmanager
def _locked() -> Iterator[None]:
    """Let windows that close at the same moment write in turn. If the lock cannot be had, writing goes ahead."""
    with suppress(OSError):
        home().mkdir(parents=True, exist_ok=True)
    lock = QLockFile(str(home() / "settings.lock"))
    lock.tryLock(_LOCK_MILLISECONDS)
    try:
        yield
    finally:
        lock.unlock()
