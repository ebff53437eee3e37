"""Making a problem read files that the user has picked."""

import re
from collections.abc import Container, Sequence
from pathlib import Path

from algorithms.problems.keys import COMMON_KEYS, Key, Type
from algorithms.problems.paths import path_from
from algorithms.problems.problem import Problem
from algorithms.problems.source import FILE
from algorithms.steps.tables import Edits


def edits_for_files(problem: Problem | None, folder: Path, key: Key, paths: Sequence[Path]) -> Edits:
    """The `_file` keys that name these files. In a table of blocks, each file gets a block of its own.

    >>> edits_for_files(None, Path("texts"), Key("texts", Type.BLOCKS), [Path("texts/a.txt"), Path("texts/a.md")])
    {'texts.a_file': 'a.txt', 'texts.a-2_file': 'a.md'}
    """
    taken = set()
    if problem:
        taken.update(problem.members(key.name))
        taken.update(other.name for other in (*COMMON_KEYS, *problem.kind.keys))
    edits = {}
    for path in paths:
        block = key.name
        if key.type is Type.BLOCKS:
            name = _unused_name(path, taken)
            taken.add(name)
            block = f"{key.name}.{name}"
        edits[block + FILE] = path_from(folder, path)
    return edits


def _unused_name(path: Path, taken: Container[str]) -> str:
    """A name for a block that is made from its file's name, with a number if need be."""
    stem = re.sub(r"\W+", "-", path.stem).strip("-").removesuffix(FILE) or "text"
    name = stem
    number = 1
    while name in taken:
        number += 1
        name = f"{stem}-{number}"
    return name
