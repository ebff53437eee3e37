"""From a path as it is typed in a problem to the file that it means, and back."""

import os
import unicodedata
from pathlib import Path, PureWindowsPath


def _plain(typed: str) -> str:
    """A typed path without quotes around it, and with forward slashes."""
    return typed.strip().strip('"').replace("\\", "/")


def find_file(folder: Path, typed: str) -> Path | None:
    """The file that a problem in this folder names, as typed or as another system spells it."""
    plain = _plain(typed)
    for spelling in (typed, plain, unicodedata.normalize("NFC", plain), unicodedata.normalize("NFD", plain)):
        try:
            path = folder / Path(spelling).expanduser()
            path.stat()
        except (OSError, ValueError, RuntimeError):
            continue
        return path
    return None


def real_path(path: Path) -> Path:
    """Where a path leads, through all symbolic links."""
    return Path(os.path.realpath(path))


def is_same_file(one: Path, other: Path) -> bool:
    """Whether both exist and are one file, whatever links and spellings lead to it."""
    try:
        # Writing follows real_path, which also gets through “missing/../name”.
        return real_path(one).samefile(real_path(other))
    except (OSError, ValueError):
        return False


def lies_in(folder: Path, file: Path) -> bool:
    """Whether the file itself is in the folder or below it. A link to a file elsewhere is not."""
    return real_path(file).is_relative_to(real_path(folder))


def path_from(folder: Path, file: Path) -> str:
    """How a problem in this folder names a file. The path is relative if the file lies below the folder."""
    folder = folder.absolute()
    file = file.absolute()
    if ".." in file.parts:
        file = real_path(file.parent) / file.name
    return (file.relative_to(folder) if file.is_relative_to(folder) else file).as_posix()


def path_after_move(typed: str, old_folder: Path, new_folder: Path) -> str:
    """What a problem must say in its new folder to mean the same file.

    >>> path_after_move("corpus.txt", Path("course/week-1"), Path("course"))
    'week-1/corpus.txt'
    >>> path_after_move("~/corpus.txt", Path("course/week-1"), Path("course"))
    '~/corpus.txt'
    """
    plain = _plain(typed)
    starts_at_home = os.path.expanduser(plain) != plain  # noqa: PTH111
    if not plain or starts_at_home or PureWindowsPath(plain).root:
        return typed
    return path_from(new_folder, find_file(old_folder, typed) or old_folder / plain)
