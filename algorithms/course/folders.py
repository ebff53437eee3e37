"""A lecturer's own course: a folder of problem files. Each folder inside it is a chapter."""

import re
from pathlib import Path

from algorithms.catalogue import open_file, parse
from algorithms.course.lessons import Chapter, Lesson
from algorithms.language import tr
from algorithms.problems.files import cause_of
from algorithms.problems.messages import ProblemError

MAX_FILES = 1000
_READ_BYTES = 2**20
"""A larger file is listed by its name, and not read for its title."""


def _in_order(folder: Path) -> list[Path]:
    """2-forest comes before 10-exam."""
    shown = (path for path in folder.iterdir() if not path.name.startswith("."))
    return sorted(shown, key=lambda path: re.sub("[0-9]+", lambda number: number[0].zfill(20), path.name.casefold()))


def _lesson(path: Path) -> Lesson:
    """A faulty file is listed too: opening it says what is wrong."""
    try:
        if path.stat().st_size <= _READ_BYTES:
            problem = parse(open_file(path))
            return Lesson(str(path), problem.title, problem.about, problem.kind.name, problem["algorithm"])
    except ProblemError:
        pass
    return Lesson(str(path), path.stem, "", "", None)


def read_course(folder: Path) -> list[Chapter]:
    """The name of each of its lessons is the file's path."""
    folder = folder.resolve()
    try:
        folders = [folder, *filter(Path.is_dir, _in_order(folder))]
        found = {each: [p for p in _in_order(each) if p.suffix.lower() == ".toml" and p.is_file()] for each in folders}
        if not 0 < (count := sum(map(len, found.values()))) <= MAX_FILES:
            message = tr(
                "A course has 1 to {limit:,} problem files (*.toml). This folder has {count:,}.",
                limit=MAX_FILES,
                count=count,
            )
            raise ProblemError(message, str(folder))
        return [Chapter(str(each), each.name, [*map(_lesson, paths)]) for each, paths in found.items() if paths]
    except OSError as error:
        raise ProblemError(tr("The folder cannot be read: {cause}.", cause=cause_of(error)), str(folder)) from None
