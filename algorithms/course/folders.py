"""A lecturer's own course: a folder of problem files. Each folder inside it is a chapter."""

import re
from pathlib import Path

from algorithms.catalogue import open_file, parse
from algorithms.course.lessons import Chapter, Lesson
from algorithms.language import tr
from algorithms.problems.files import cause_of
from algorithms.problems.messages import ProblemError

MAX_FILES = 1000
_PADDED_DIGITS = 20
_READ_BYTES = 2**20
"""A larger file is listed by its name, and not read for its title."""


def _natural_order(path: Path) -> str:
    """A name with its numbers padded, so that 2-forest comes before 10-exam."""
    return re.sub("[0-9]+", lambda number: number[0].zfill(_PADDED_DIGITS), path.name.casefold())


def _contents(folder: Path) -> list[Path]:
    """What is in a folder and not hidden, in order."""
    visible = [path for path in folder.iterdir() if not path.name.startswith(".")]
    return sorted(visible, key=_natural_order)


def _problem_files(folder: Path) -> list[Path]:
    return [path for path in _contents(folder) if path.suffix.lower() == ".toml" and path.is_file()]


def _lesson(path: Path) -> Lesson:
    """The lesson for a file. A faulty file is listed too, since opening it says what is wrong."""
    try:
        if path.stat().st_size <= _READ_BYTES:
            problem = parse(open_file(path))
            return Lesson(str(path), problem.title, problem.about, problem.kind.name, problem["algorithm"])
    except ProblemError:
        pass
    return Lesson(str(path), title=path.stem, about="", kind="", algorithm=None)


def _chapters(folder: Path) -> list[Chapter]:
    inner_folders = [path for path in _contents(folder) if path.is_dir()]
    files = {chapter: _problem_files(chapter) for chapter in [folder, *inner_folders]}
    count = sum(map(len, files.values()))
    if not 0 < count <= MAX_FILES:
        message = tr(
            "A course has 1 to {limit:,} problem files (*.toml). This folder has {count:,}.",
            limit=MAX_FILES,
            count=count,
        )
        raise ProblemError(message, str(folder))
    return [Chapter(str(chapter), chapter.name, list(map(_lesson, paths))) for chapter, paths in files.items() if paths]


def read_course(folder: Path) -> list[Chapter]:
    """The chapters in a folder. The name of each lesson is the path of its file."""
    folder = folder.resolve()
    try:
        return _chapters(folder)
    except OSError as error:
        raise ProblemError(tr("The folder cannot be read: {cause}.", cause=cause_of(error)), str(folder)) from None
