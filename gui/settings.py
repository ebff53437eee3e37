"""What the program remembers between starts, in `settings.json`."""

import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from PySide6.QtCore import QStandardPaths

from algorithms.problems.files import write_atomically
from algorithms.problems.messages import ProblemError

FORMAT = 1
MAX_RECENT = 10


def home() -> Path:
    """The folder for settings and for unsaved text."""
    if folder := os.environ.get("TRELLISLAB_HOME"):
        return Path(folder)
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation), "trellislab")


def read_json(path: Path) -> dict[str, Any]:
    """A stored object; empty if the file is missing or damaged."""
    try:
        stored = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    return stored if isinstance(stored, dict) else {}


def write_json(path: Path, stored: dict[str, Any]) -> None:
    """Store an object if the folder allows it: the program must work where it does not."""
    with suppress(OSError, ProblemError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, json.dumps(stored, indent=1).encode("ascii"))


@dataclass
class Settings:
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

    @classmethod
    def load(cls) -> "Settings":
        """A value of the wrong type gives way to the default."""
        stored, settings = read_json(home() / "settings.json"), cls()
        for name in (each.name for each in fields(cls)):
            if type(stored.get(name)) is type(getattr(settings, name)):
                setattr(settings, name, stored[name])
        settings.recent = [path for path in settings.recent if isinstance(path, str)]
        return settings

    def save(self) -> None:
        """Keys that a later release wrote are kept."""
        path = home() / "settings.json"
        write_json(path, {"format": FORMAT} | read_json(path) | asdict(self))

    def remember(self, path: Path) -> None:
        name = str(path.absolute())
        self.recent = [name, *(other for other in self.recent if other != name)][:MAX_RECENT]
