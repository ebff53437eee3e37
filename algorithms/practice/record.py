"""A student's progress, in a versioned file of their counts."""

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
_LARGEST_COUNT = 10**12


def _is_count(value: object) -> bool:
    return type(value) is int and 0 <= value < _LARGEST_COUNT


def _is_sound(stored: Any) -> bool:
    """Whether the content of a file has the right shape. A later format is taken on trust."""
    try:
        if stored["format"] > FORMAT:
            return True
        return (
            all(_is_count(topic["asked"]) and _is_count(topic["right"]) for topic in stored["topics"].values())
            and all(map(_is_count, stored["slips"].values()))
            and isinstance(stored["exams"], list)
            and all(0 <= exam["points"] <= exam["of"] and isinstance(exam["date"], str) for exam in stored["exams"])
        )
    except (KeyError, TypeError, AttributeError):
        return False


def _decoded(content: bytes) -> Any:
    """The JSON in a file, or None if it is none."""
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        return None


class Record:
    """The answers, slips and mock exams so far.

    The file is read again before exam change, so that two windows do not undo exam other's changes.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self.trouble = ""
        """What the user should be told about the file."""
        self._stored: dict[str, Any] = {"format": FORMAT, "topics": {}, "slips": {}, "exams": []}

    def _load(self) -> bool:
        """Read the file, and return whether it may be written."""
        try:
            stored = _decoded(self.path.read_bytes())
            if not _is_sound(stored):
                self._set_aside()
                return True
        except FileNotFoundError:
            return True
        except OSError as error:
            self.trouble = tr("Your progress is not saved: {cause}.", cause=cause_of(error))
            return False
        if stored["format"] > FORMAT:
            self.trouble = tr("Your progress is not saved: its file is from a later Trellis Lab.")
            return False
        self._stored = stored
        return True

    def _set_aside(self) -> None:
        """Keep a damaged file under a name that is not taken."""
        paths = (self.path.with_stem(f"{self.path.stem}-damaged-{number}") for number in count(1))
        unused_path = next(path for path in paths if not path.exists())
        self.path.rename(unused_path)
        self.trouble = tr("Your progress file was damaged. It is kept as {name}.", name=unused_path)

    def _save(self) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self.path, json.dumps(self._stored, indent=1).encode("ascii"))
        except (OSError, ProblemError):
            self.trouble = tr("Your progress is not saved: {name} cannot be written.", name=self.path)

    def add(self, topic: str, verdict: Verdict) -> None:
        """Count an answer, and its likeliest slip."""
        writable = self._load()
        counts = self._stored["topics"].setdefault(topic, {"asked": 0, "right": 0})
        counts["asked"] += 1
        counts["right"] += verdict.correct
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
        """For each topic, how many answers were right, and how many were given."""
        self._load()
        return {name: (counts["right"], counts["asked"]) for name, counts in self._stored["topics"].items()}

    def slips(self) -> list[tuple[str, int]]:
        """How often each slip was made, the commonest first."""
        self._load()
        return Counter(self._stored["slips"]).most_common()

    def exams(self) -> list[tuple[str, float, int]]:
        """The date of each mock exam, its points, and how many there were to get."""
        self._load()
        return [(exam["date"], exam["points"], exam["of"]) for exam in self._stored["exams"]]
