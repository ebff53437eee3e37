"""Writing results without destroying what the problem reads, or a file that the user has not named."""

import os
from collections.abc import Iterable
from itertools import chain, count
from pathlib import Path

from algorithms.course.lessons import lesson_names, lesson_path
from algorithms.language import tr
from algorithms.problems.files import cause_of, write_atomically
from algorithms.problems.messages import ProblemError
from algorithms.problems.paths import is_same_file
from algorithms.problems.problem import Problem
from algorithms.problems.source import Source, named_files


def inputs_of(source: Source, problem: Problem | None = None) -> list[Path]:
    """The problem's own file and those that it names, in its text or in keys that were set from outside."""
    files = [source.path, source.data_file, *named_files(source)]
    if source.path is None and source.name in lesson_names():
        files.append(lesson_path(source.name))
    if problem:
        files.extend(problem.files.values())
    return [file for file in files if file]


def is_input(path: Path, inputs: Iterable[Path]) -> bool:
    return any(is_same_file(path, file) for file in inputs)


def protect_inputs(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Raise `ProblemError` if writing an output would replace an input."""
    files = list(inputs)
    for output in outputs:
        if is_input(output, files):
            message = tr("The problem is read from this file, so it is not replaced. Choose another name.")
            raise ProblemError(message, str(output))


def unused_name(path: Path, addition: str) -> Path:
    """The first of `NAME-addition`, `NAME-addition-2` and so on that nothing in the folder has."""
    numbers = chain([""], (f"-{number}" for number in count(2)))
    names = (path.with_stem(f"{path.stem}-{addition}{number}") for number in numbers)
    return next(name for name in names if not os.path.lexists(name))


def keep_copy(path: Path, new_content: bytes) -> Path | None:
    """Before a file gets other content, copy it to an unused name. Return that name, if a copy was needed."""
    try:
        old_content = path.read_bytes() if path.is_file() else new_content
    except OSError as error:
        raise ProblemError(tr("The file cannot be read: {cause}.", cause=cause_of(error)), str(path)) from None
    if old_content == new_content:
        return None
    copy = unused_name(path, "old")
    write_atomically(copy, old_content)
    return copy
