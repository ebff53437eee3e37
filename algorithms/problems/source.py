"""The TOML text of a problem: parsing it, finding the line of a key, and changing keys without loss."""

import re
import uuid
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from algorithms.problems.bundled import BUNDLED
from algorithms.problems.messages import Notice, ProblemError
from algorithms.problems.paths import find_file, lies_in, path_after_move, real_path
from algorithms.problems.toml_syntax import STRING, read_toml
from algorithms.steps.tables import Edits

FILE = "_file"
_PIECE = re.compile(
    rf"^[^\S\n]*+\[*+[\"']?(?P<key>[\w-]++)[\"']?"
    rf"(?:\]|(?P<member>[\w.-]*+)[\w.\xa0 \t-]*+=[^\S\n]*+(?P<value>{STRING})?)"
    rf"|{STRING}|#[^\n]*",
    re.MULTILINE | re.DOTALL,
)


@dataclass(frozen=True)
class Source:
    text: str
    name: str = ""
    """What messages call the file."""
    folder: Path = Path()
    """What `X_file` is relative to."""
    path: Path | None = None
    """Where Save writes. A lesson, a template and the problem made for a data file have none."""
    newline: str = "\n"
    notices: tuple[Notice, ...] = ()
    disk_stamp: int = 0
    """The checksum of what `path` held when this text was read from it, or saved to it."""
    data_file: Path | None = None
    """The bare data file that this text was made up for."""
    chosen_files: frozenset[Path] = frozenset()
    """The real paths of the files that the user has picked, who needs no notice of where they lie."""

    def with_chosen(self, files: Iterable[Path]) -> "Source":
        return replace(self, chosen_files=self.chosen_files | {real_path(file) for file in files})


@dataclass(frozen=True)
class Lines:
    """Where a key stands, and where the text of its value begins and ends."""

    key: int
    first: int
    last: int


def key_lines(text: str) -> dict[str, Lines]:
    """The lines of every key. Neither TOML library keeps positions, so strings and comments are skipped here."""
    found: dict[str, Lines] = {}
    line, position, table = 1, 0, ""
    for match in _PIECE.finditer(text):
        if match["key"]:
            line, position = line + text.count("\n", position, match.start()), match.start()
            value = match["value"] or ""
            is_header = match[0].lstrip().startswith("[")
            name = f"{table}.{match['key']}" if table and not is_header else match["key"].lower()
            lines = Lines(line, line + (value[3:4] == "\n"), line + value.count("\n"))
            found.setdefault(name, lines)
            found.setdefault(name + (match["member"] or ""), lines)
            table = name if is_header else table
    return found


def flattened(values: Mapping[str, Any], tables: Container[str]) -> dict[str, Any]:
    """With the members of these tables as keys of their own.

    >>> flattened({"texts": {"de": "ja"}, "title": {"de": "Ja"}}, ["texts"])
    {'texts.de': 'ja', 'title': {'de': 'Ja'}}
    """
    flat: dict[str, Any] = {}
    for key, value in values.items():
        is_table = key in tables and isinstance(value, dict)
        flat |= {f"{key}.{name}": member for name, member in value.items()} if is_table else {key: value}
    return flat


def rivals(key: str) -> tuple[str, str]:
    """A block can be given in place or as a file; setting one way removes the other."""
    return key.removesuffix(FILE), key.removesuffix(FILE) + FILE


def edited(source: Source, edits: Edits) -> Source:
    """The source with keys set or removed. Everything else keeps its place, spelling and comments."""
    import tomlkit

    document, blocks = tomlkit.parse(read_toml(source.text, source.name)[1]), {}
    for key, value in edits.items():
        holder: Any = document
        spelt = {name.lower(): name for name in document}
        if "." in key:
            table, _, key = key.partition(".")
            if not isinstance(document.get(table := spelt.get(table, table)), dict):
                document[table] = tomlkit.table()
            holder = document[table]
            spelt = {name: name for name in holder}
        for rival in rivals(key):
            if rival in spelt and (rival != key or value is None):
                del holder[spelt[rival]]
        if isinstance(value, str) and "\n" in value:
            # tomlkit takes minutes over a long block, so it only gets to see a stand-in.
            literal, value = _block_literal(value if value.endswith("\n") else value + "\n"), uuid.uuid4().hex
            blocks[value] = literal
        if isinstance(value, list) and value and isinstance(value[0], dict):
            # Not as [[key]]: what the user then typed at the end of the file would belong to the last of them.
            tables, value = value, tomlkit.array().multiline(True)
            for each in tables:
                (inline := tomlkit.inline_table()).update(each)
                value.append(inline)
            if isinstance(holder.get(spelt.get(key, key)), tomlkit.items.AoT):
                del holder[spelt.get(key, key)]
        old = holder.get(spelt.get(key, key))
        is_literal = isinstance(old, tomlkit.items.String) and old.as_string().startswith("'")
        if is_literal and isinstance(value, str) and value.isprintable() and "'" not in value:
            value = tomlkit.string(value, literal=True)  # Early versions of tomlkit would change the quotes.
        if value is not None:
            holder[spelt.get(key, key)] = value
    text = tomlkit.dumps(document)
    for stand_in, literal in blocks.items():
        before, _, after = text.partition(stand_in)
        text = before.rstrip("\r\n").rstrip("'\"") + literal + after.lstrip("'\"")
    return replace(source, text=text)


def _block_literal(text: str) -> str:
    """Spelt out here, because versions of tomlkit differ on the line break after the opening quotes."""
    if "'''" not in text and not re.search(r"[\x00-\x08\x0b-\x1f\x7f]", text):
        return f"'''\n{text}'''"
    escaped = re.sub(r'[\x00-\x08\x0b-\x1f\x7f"\\]', lambda match: f"\\u{ord(match[0]):04x}", text)
    return f'"""\n{escaped}"""'


def typed_paths(values: Mapping[str, Any]) -> dict[str, str]:
    """The `X_file` keys among these, except those that name a bundled text."""
    return {
        key: value
        for key, value in values.items()
        if key.endswith(FILE) and isinstance(value, str) and not value.startswith(BUNDLED)
    }


def _paths_in(source: Source) -> dict[str, str]:
    """The `typed_paths` of a text that need not be a valid problem."""
    try:
        values, _ = read_toml(source.text, source.name)
    except ProblemError:
        return {}
    values = {key.lower(): value for key, value in values.items()}
    return typed_paths(flattened(values, values))


def named_files(source: Source) -> list[Path]:
    """The existing files that its `X_file` keys name."""
    found = (find_file(source.folder, typed) for typed in _paths_in(source).values())
    return [path for path in found if path]


def moved(source: Source, path: Path) -> Source:
    """The source as it must be saved at another path, so that its `X_file` keys still find their files."""
    folder = path.absolute().parent
    if folder != source.folder.absolute():
        left_behind = [file for file in named_files(source) if lies_in(source.folder, file)]
        old_paths = _paths_in(source)
        new_paths = {key: path_after_move(typed, source.folder, folder) for key, typed in old_paths.items()}
        edits = {key: typed for key, typed in new_paths.items() if typed != old_paths[key]}
        source = (edited(source, edits) if edits else source).with_chosen(left_behind)
    return replace(source, name=str(path), folder=folder, path=path, data_file=None)
