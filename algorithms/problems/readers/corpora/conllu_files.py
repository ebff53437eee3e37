"""CoNLL-U, and CoNLL-U Plus, whose first line names its columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from algorithms.language import tr
from algorithms.problems.messages import Block, excerpt
from algorithms.problems.readers.symbols import unquote

Token = tuple[int, str, str] | None
"""A line's offset, a word and its tag; None ends a sentence."""
_ID = r"[0-9]+(?:[-.][0-9]+)?"
_TABBED_LINE = re.compile(rf"{_ID}(?:\t[^\t]*){{4}}")
_SPACED_LINE = re.compile(rf"{_ID}(?: +\S+){{9}}")
_COLUMNS_LINE = re.compile(r"#\s*global\.columns\s*=(?P<names>.*)|#?\s*(?P<header>ID\s+FORM\s.*)", re.IGNORECASE)
_TAG_NAMES = {"UPOSTAG": "UPOS", "CPOSTAG": "UPOS", "XPOSTAG": "XPOS", "POSTAG": "XPOS", "POS": "XPOS", "TAG": "XPOS"}
_STANDARD_WIDTH = 10
_HEAD_COLUMN = 6
_PREAMBLE_LINES = 20
_SAMPLE_LINES = 400


@dataclass(frozen=True)
class _Columns:
    """The indices of the columns. A file with one column of tags has it as both `upos` and `xpos`."""

    number: int | None = 0
    word: int = 1
    upos: int = 3
    xpos: int = 4


def is_conllu_line(line: str) -> bool:
    """Whether a line is a word in CoNLL-U. A numbered sentence may have ten tokens too, but no “_” and no head."""
    if _TABBED_LINE.match(line):
        return True
    if not _SPACED_LINE.match(line):
        return False
    fields = line.split()
    return "_" in fields or (len(fields) == _STANDARD_WIDTH and fields[_HEAD_COLUMN].isdecimal())


def columns_line(lines: Sequence[str]) -> tuple[int, list[str]] | None:
    """The offset of the line that names the columns, and their names."""
    for offset, line in enumerate(lines[:_PREAMBLE_LINES]):
        if match := _COLUMNS_LINE.fullmatch(line.strip()):
            names = (match["header"] or match["names"]).upper().split()
            return offset, [_TAG_NAMES.get(name, name) for name in names]
    return None


def conllu_tokens(block: Block, lines: Sequence[str], tags: str) -> Iterator[Token]:
    """The words of a file, with the tags of the column "xpos" or "upos". Without XPOS tags, UPOS is used."""
    if named := columns_line(lines):
        offset, names = named
        columns = _named_columns(block, offset, names)
        lines = [*lines[:offset], "", *lines[offset + 1 :]]
    else:
        columns = _guessed_columns(block, lines)
    # The column is chosen for the whole file, since a choice for each word would mix two tag sets.
    has_xpos = tags == "xpos" and any(row and _filled(row[columns.xpos]) for _, row in _rows(block, lines, columns))
    tag_column = columns.xpos if has_xpos else columns.upos
    for offset, row in _rows(block, lines, columns):
        if row is None:
            yield None
            continue
        word = row[columns.word].strip()
        tag = _filled(row[tag_column]) or _filled(row[columns.upos])
        if not tag:
            raise block.error(offset, untagged_message(word))
        yield offset, _unquoted(word), _unquoted(tag)


def untagged_message(word: str) -> str:
    return tr("“{word}” has no tag. Every word of a tagged corpus needs one.", word=excerpt(word))


def _named_columns(block: Block, offset: int, names: list[str]) -> _Columns:
    tag_columns = [names.index(name) for name in ("UPOS", "XPOS") if name in names]
    if "FORM" not in names or not tag_columns:
        raise block.error(offset, tr("The columns must include FORM for the word, and UPOS or XPOS for its tag."))
    number = names.index("ID") if "ID" in names else None
    return _Columns(number, names.index("FORM"), tag_columns[0], tag_columns[-1])


def _guessed_columns(block: Block, lines: Sequence[str]) -> _Columns:
    """A shortened file may have the numbers of the heads where the tags should be. Its tags stand before those."""
    rows = {
        offset: _fields(line) for offset, line in enumerate(lines[:_SAMPLE_LINES]) if re.match(r"\s*[0-9]+\s", line)
    }
    if not rows or not all(5 <= len(row) < _STANDARD_WIDTH for row in rows.values()):
        return _Columns()
    for head in (3, 4):
        if all(row[head].strip().isdecimal() for row in rows.values()):
            message = tr(
                "Column {numbers} has numbers, so the tags are read from column {tags}. "
                "A first line like “# global.columns = ID FORM UPOS HEAD” names the columns.",
                numbers=head + 1,
                tags=head,
            )
            block.warn(block.notice(min(rows), message))
            return _Columns(upos=head - 1, xpos=head - 1)
    return _Columns()


def _fields(line: str) -> list[str]:
    return line.strip().split("\t") if "\t" in line.strip() else line.split()


def _rows(block: Block, lines: Sequence[str], columns: _Columns) -> Iterator[tuple[int, list[str] | None]]:
    """The fields of each word, and None between sentences. Multiword lines and empty nodes are left out."""
    # The library's own line parser cannot say which line failed, and splits a word at a double space.
    from conllu.exceptions import ParseException
    from conllu.parser import parse_id_value

    width = max(columns.number or 0, columns.word, columns.upos, columns.xpos) + 1
    for offset, line in enumerate(lines):
        line = line.strip()
        if not line:
            yield offset, None
            continue
        if line.startswith("#") and (columns.word > 0 or "\t" not in line):
            continue
        fields = _fields(line)
        if len(fields) < width or not fields[columns.word].strip():
            raise block.error(offset, _faulty_line_message(columns))
        if columns.number is not None:
            try:
                number = parse_id_value(fields[columns.number])
            except ParseException:
                raise block.error(offset, _faulty_line_message(columns)) from None
            if not isinstance(number, int):
                continue
            if number == 1:
                yield offset, None
        yield offset, fields


def _faulty_line_message(columns: _Columns) -> str:
    if columns == _Columns():
        return tr("A CoNLL-U line needs a number, the word, its lemma and two tags, with tabs between them.")
    return tr("This line does not fit the columns of the file. Put a tab between its fields.")


def _filled(field: str) -> str:
    """A field's text; nothing for CoNLL-U's “_”."""
    text = field.strip()
    return "" if text == "_" else text


def _unquoted(text: str) -> str:
    """CoNLL-U quotes nothing, but a spreadsheet quotes a cell that has a separator or a quotation mark."""
    return unquote(text) if text[0] == '"' and re.search('[;,]|""', text[1:-1]) else text
