"""A student's progress, in a versioned file of their own."""

import json
from collections import Counter
from itertools import count
from pathlib import Path
from typing import Any

from algorithms.language import tr
from algorithms.practice.verdicts import Verdict
from algorithms.problems.files import cause_of, write_atomically
from algorithms.problems.messages import ProblemError

FORMAT = 1
_KEPT_EXAMS = 100


def _is_count(value: object) -> bool:
    return type(value) is int and 0 <= value < 10**12


def _is_sound(stored: Any) -> bool:
    """A later format is taken on trust."""
    try:
        if stored["format"] > FORMAT:
            return True
        return (
            all(_is_count(each["asked"]) and _is_count(each["right"]) for each in stored["topics"].values())
            and all(map(_is_count, stored["slips"].values()))
            and isinstance(stored["exams"], list)
            and all(0 <= each["points"] <= each["of"] and isinstance(each["date"], str) for each in stored["exams"])
        )
    except (KeyError, TypeError, AttributeError):
        return False


class Record:
    """The file is read again before each change, so that two windows do not undo each other's."""

    def __init__(self, path: Path) -> None:
        self.path, self.trouble = path, ""
        """What the user should be told about the file."""
        self._stored: dict[str, Any] = {"format": FORMAT, "topics": {}, "slips": {}, "exams": []}

    def _load(self) -> bool:
        """Returns whether the file may be written."""
        try:
            try:
                stored = json.loads(self.path.read_bytes())
            except FileNotFoundError:
                return True
            except (ValueError, RecursionError):
                stored = None
            if not _is_sound(stored):
                names = (self.path.with_name(f"{self.path.stem}-damaged-{n}{self.path.suffix}") for n in count(1))
                self.path.rename(aside := next(name for name in names if not name.exists()))
                self.trouble = tr("Your progress file was damaged. It is kept as {name}.", name=aside)
                return True
        except OSError as error:
            self.trouble = tr("Your progress is not saved: {cause}.", cause=cause_of(error))
            return False
        if stored["format"] > FORMAT:
            self.trouble = tr("Your progress is not saved: its file is from a later Trellis Lab.")
            return False
        self._stored = stored
        return True

    def _save(self) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self.path, json.dumps(self._stored, indent=1).encode("ascii"))
        except (OSError, ProblemError):
            self.trouble = tr("Your progress is not saved: {name} cannot be written.", name=self.path)

    def add(self, topic: str, verdict: Verdict) -> None:
        writable = self._load()
        own = self._stored["topics"].setdefault(topic, {"asked": 0, "right": 0})
        own["asked"] += 1
        own["right"] += verdict.correct
        for code in verdict.codes[:1]:
            self._stored["slips"][code] = self._stored["slips"].get(code, 0) + 1
        if writable:
            self._save()

    def add_exam(self, date: str, points: float, of: int) -> None:
        writable = self._load()
        self._stored["exams"] = [*self._stored["exams"], {"date": date, "points": points, "of": of}][-_KEPT_EXAMS:]
        if writable:
            self._save()

    def topics(self) -> dict[str, tuple[int, int]]:
        """How many answers were right, and how many were given."""
        self._load()
        return {name: (own["right"], own["asked"]) for name, own in self._stored["topics"].items()}

    def slips(self) -> list[tuple[str, int]]:
        """The commonest first."""
        self._load()
        return Counter(self._stored["slips"]).most_common()

    def exams(self) -> list[tuple[str, float, int]]:
        self._load()
        return [(each["date"], each["points"], each["of"]) for each in self._stored["exams"]]
