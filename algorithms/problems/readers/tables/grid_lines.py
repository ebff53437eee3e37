"""Cutting the lines of a grid into labels and cells, at a separator or at spaces."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from algorithms.problems.numbers import is_number
from algorithms.problems.readers.symbols import QUOTED, TOKEN

_LATEX_END = re.compile(r"(?<!\s)\s*+\\\\(\s*+\\(hline|\w+rule)){0,9}\s*+$")
_CORNER = re.compile(r"\s*[pP]\s*\([^()]*\)(?=\s)")
"""A corner such as p(w | t), which may have spaces inside."""
_COMMENT = re.compile(r"(?<=\S)\s++#\s.*")
_PHRASE = re.compile(r"\S+(?: \S+)*")
"""Words with single spaces between them."""
_ROW_TOKEN = re.compile(rf"{QUOTED},?(?=\s|$)|\S+")
_SPACE_IN_NUMBER = re.compile(r"(?<=[0-9]) (?=%|/ [0-9])|(?<=[0-9] /) (?=[0-9])")
_GLUE = "\0"
"""It stands in for the spaces of `25 %` and `1 / 4` while a row is cut into tokens."""


@dataclass
class GridLine:
    """A label and its cells, each as typed.

    The header's label is the grid's corner. `before` and `after` are the text around them, such as Markdown's bars or a
    comment.
    """

    offset: int
    label: str
    cells: list[str]
    before: str = ""
    after: str = ""


@dataclass(frozen=True)
class _Row:
    """A line below the header, cut into tokens at its spaces."""

    offset: int
    text: str
    comment: str
    tokens: list[re.Match[str]]

    @cached_property
    def words(self) -> list[str]:
        return [self.text[token.start() : token.end()] for token in self.tokens]


def _split(line: str, separator: str) -> list[str]:
    """Split a line at a separator, except inside quotes and inside p(…)."""
    mark = re.escape(separator)
    cell = re.compile(rf" *{QUOTED} *(?={mark}|$)|(?:\\[&|]|[pP]\([^()]*\)|[^{mark}])*")
    cells = []
    position = 0
    while position <= len(line) and (match := cell.match(line, position)):
        cells.append("" if match[0] == '""' else match[0])
        position = match.end() + 1
    return cells


def cut_at_separator(content: list[tuple[int, str]], separator: str) -> list[GridLine]:
    """Cut lines at a separator. The outer bars of Markdown and the line ends of LaTeX are set apart."""
    has_outer_bars = separator == "|" and all(line.lstrip().startswith("|") for _, line in content[1:])
    cut = []
    for offset, line in content:
        start = re.match(r"\s*\|" if has_outer_bars else r"\s*\\hline|", line)
        end = re.search(r"\|\s*$", line) if has_outer_bars else _LATEX_END.search(line)
        before = start[0] if start else ""
        after = end[0] if end else ""
        label, *cells = _split(line[len(before) : len(line) - len(after)], separator)
        cut.append(GridLine(offset, label, cells, before, after))
    return _squared(cut, ragged=separator == "\t")


def _squared(cut: list[GridLine], ragged: bool) -> list[GridLine]:
    """Remove empty columns at either side, and put the header over its cells even if it has no corner."""
    while cut[1].cells and not any(line.label.strip() for line in cut):
        for line in cut:
            line.label, *line.cells = line.cells or [""]
    header = cut[0]
    rows = cut[1:]
    row_width = max(map(_filled_width, rows))
    lacks_corner = row_width == _filled_width(header) + 1 and all(len(row.cells) >= row_width for row in rows)
    if header.label.strip() and lacks_corner:
        header.cells = [header.label, *header.cells]
        header.label = ""
    width = _filled_width(header)
    for line in cut:
        # Editors strip the tabs of empty cells at the end of a line, so only there may cells be missing.
        missing = [""] * (width - len(line.cells)) if ragged and (line.cells or is_only_label(line)) else []
        line.cells = line.cells[: max(width, _filled_width(line))] + missing
    return cut


def is_only_label(line: GridLine) -> bool:
    """Whether a line's label is only a label, and not a whole row typed with another separator."""
    return not any(map(is_number, line.label.split()[1:]))


def _filled_width(line: GridLine) -> int:
    """The number of cells up to the last that is not empty."""
    return max((place for place, cell in enumerate(line.cells, 1) if cell.strip()), default=0)


def cut_at_spaces(content: list[tuple[int, str]]) -> list[GridLine]:
    """Cut the header and the rows, which are given with their offsets, into labels and cells."""
    (header_offset, header_line), *row_lines = content
    corner_match = _CORNER.match(header_line)
    corner = corner_match[0] if corner_match else ""
    header_line = " " * len(corner) + header_line[len(corner) :]
    rows = [_tokenised(offset, line) for offset, line in row_lines]
    corner, headings = _corner_and_headings(header_line, corner, rows)
    usual_label_length = Counter(len(row.tokens) - len(headings) for row in rows).most_common(1)[0][0]
    has_wide_gaps = len(_PHRASE.findall(header_line)) > 1
    header = GridLine(header_offset, corner.strip(), [heading[0] for heading in headings])
    return [header, *(_cut_row(row, headings, usual_label_length, has_wide_gaps) for row in rows)]


def _tokenised(offset: int, line: str) -> _Row:
    comment = _COMMENT.search(line)
    text = line[: comment.start()] if comment else line
    glued = _SPACE_IN_NUMBER.sub(_GLUE, text)
    return _Row(offset, text, line[len(text) :], list(_ROW_TOKEN.finditer(glued)))


def _corner_and_headings(header_line: str, corner: str, rows: list[_Row]) -> tuple[str, list[re.Match[str]]]:
    """Tell the header's corner from the labels of its columns, by how many numbers the rows have."""
    widths = Counter(_trailing_numbers(row.words) for row in rows)
    usual_width = max(widths, key=lambda width: (widths[width], width))
    widest = max(widths)
    headings = list(TOKEN.finditer(header_line))
    phrases = list(_PHRASE.finditer(header_line))
    is_indented = header_line[:1].isspace()
    # A column label may be a context of several tags, with single spaces inside and wider gaps between.
    corner_phrases = len(phrases) - usual_width
    if 1 < len(phrases) < len(headings) and (corner_phrases == 0 or (corner_phrases == 1 and not is_indented)):
        headings = phrases
    extra = len(headings) - widest
    first_row = rows[0].tokens
    if not is_indented and extra > 0 and not is_number(headings[0][0]):
        corner_end = headings[extra - 1].end()
        is_one_phrase = corner_end <= phrases[0].end() < len(header_line)
        if extra == 1 or extra <= len(first_row) - widest or is_one_phrase:
            return header_line[:corner_end], headings[extra:]
    elif is_indented and extra == 1 and headings[0].start() < first_row[0].end() and not corner:
        return headings[0][0], headings[1:]
    return corner, headings


def _cut_row(row: _Row, headings: list[re.Match[str]], usual_label_length: int, has_wide_gaps: bool) -> GridLine:
    """Decide how many of a row's tokens are its label. The others are its cells."""
    words = row.words
    before_numbers = len(words) - _trailing_numbers(words)
    before_columns = len(words) - len(headings)
    label_length = max(1, min(before_numbers, before_columns))
    # States may be called 1, 2, 3, and then a label of several states ends in numbers.
    has_usual_long_label = before_columns == usual_label_length > 1
    if has_usual_long_label and all(re.fullmatch(r"[0-9]+,?", word) for word in words[1:usual_label_length]):
        label_length = usual_label_length
    aligned_cells = None
    if len(words) - label_length < len(headings):
        label_length = max(1, before_numbers) if usual_label_length > 1 else 1
        if has_wide_gaps:
            aligned_cells = _by_alignment(row.tokens[label_length:], headings)
    label = row.text[row.tokens[0].start() : row.tokens[label_length - 1].end()]
    return GridLine(row.offset, label, aligned_cells or words[label_length:], after=row.comment)


def _trailing_numbers(words: list[str]) -> int:
    """How many of a row's last tokens are numbers; the first is the label, whatever it looks like."""
    return next((count for count, word in enumerate(reversed(words[1:])) if not is_number(word)), len(words) - 1)


def _by_alignment(tokens: list[re.Match[str]], headings: list[re.Match[str]]) -> list[str] | None:
    """The cells of a row with blanks in it, if each stands flush under one label and a gap shows the blanks."""
    for edge in (re.Match.start, re.Match.end):
        columns = {edge(heading): place for place, heading in enumerate(headings)}
        if all(edge(token) in columns for token in tokens) and (not tokens or "  " in tokens[0].string):
            placed = {columns[edge(token)]: token[0].replace(_GLUE, " ") for token in tokens}
            return [placed.get(place, "") for place in range(len(headings))]
    return None
