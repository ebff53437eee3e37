"""A grid of text: finding its separator, cutting it into cells, and writing it back as it was."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from algorithms.language import tr, trn
from algorithms.problems.messages import Block, ProblemError, excerpt
from algorithms.problems.numbers import is_number, parse_number
from algorithms.problems.readers.pasted import FILLER
from algorithms.problems.readers.symbols import QUOTED, TOKEN, is_quoted, unquote

SPACES = " "
_SEPARATORS = ("\t", ";", "|", "&", ",")
_RULE = re.compile(
    rf"{FILLER.pattern}|[\s|:+]*+[-=─]{{3}}[-=─\s|:+]*+|\|[\s|:-]*+"
    r"|\s*+\\(?>hline|\w+rule|begin|end|centering)[^&]*+"
)
_LATEX_END = re.compile(r"(?<!\s)\s*+\\\\(\s*+\\(hline|\w+rule)){0,9}\s*+$")
_CORNER = re.compile(r"\s*[pP]\s*\([^()]*\)(?=\s)")


@dataclass
class GridLine:
    """A label and its cells, each as typed. The header's label is the corner."""

    offset: int
    label: str
    cells: list[str]
    before: str = ""
    after: str = ""


@dataclass
class Grid:
    separator: str
    header: GridLine
    rows: list[GridLine]
    others: dict[int, str] = field(default_factory=dict)
    """Comments, rules and blank lines, by offset."""
    title: int | None = None
    """The offset of a line above the header that was passed over."""

    def text(self) -> str:
        lines = [self.header, *self.rows]
        parts = [[line.label, *line.cells] for line in lines]
        if self.separator == SPACES:
            parts = [[cell.strip() or ("-" if place else "") for place, cell in enumerate(row)] for row in parts]
            widths = [max(map(len, column)) for column in zip(*parts, strict=True)]
            parts = [[cell.ljust(width + 1) for cell, width in zip(row, widths, strict=True)] for row in parts]
        written = [(offset, 0, self._ruled(text)) for offset, text in self.others.items()]
        for line, row in zip(lines, parts, strict=True):
            written.append((line.offset, 1, line.before + self.separator.join(row).rstrip(" ") + line.after))
        return "\n".join(text for _, _, text in sorted(written, key=lambda entry: entry[:2]))

    def _ruled(self, line: str) -> str:
        """Markdown's rule under the header must have as many cells as the header."""
        columns = len(self.header.cells) + 1
        markdown = self.separator == "|" and re.fullmatch(r"\|[\s|:-]*", line) and line.count("|") != columns + 1
        return "|" + "---|" * columns if markdown else line

    def cell(self, text: str) -> str:
        """A new cell's text, padded or quoted as the separator needs."""
        if self.separator == "," and "," in text and not is_quoted(text):
            return f'"{text}"'
        return f" {text} " if self.separator in "|&" else text


def is_comment(line: str) -> bool:
    """A line that starts with #, unless it is the row of the tag or word “#”."""
    if not line.lstrip().startswith("#"):
        return False
    first, *rest = re.split(r"[\s;|&]+", line.strip())
    return first != "#" or not rest or not all(map(is_number, rest))


def read_grid(block: Block) -> Grid:
    """Cut a block into a header and rows, with the first separator that gives every row its numbers."""
    lines = dict(enumerate(block.text.split("\n")))
    others = {offset: line for offset, line in lines.items() if is_comment(line) or _RULE.fullmatch(line)}
    content = [(offset, line) for offset, line in lines.items() if offset not in others]
    if len(content) < 2:
        message = tr("A table needs a header line and rows below it, or lines like p(NN | DT) = 0.5.")
        raise block.error(content[0][0] if content else 0, message)
    errors = []
    for title in (0, 1) if len(content) > 2 else (0,):
        for separator in _candidates(content[title:]):
            try:
                cut = _cut_spaces(content[title:]) if separator == SPACES else _cut(content[title:], separator)
                _check(block, cut)
            except ProblemError as error:
                errors.append(error)
                continue
            lone = len(cut[0].cells) == 1 and len(re.findall(r"[^\s;,|&]+", content[0][1])) == 2
            if title and (lone or any(map(is_number, cut[0].cells))):
                continue  # That is no header under a title, but a faulty row under the header.
            skipped = dict(content[:title])
            return Grid(separator, cut[0], cut[1:], others | skipped, next(iter(skipped), None))
    raise errors[0]


def _candidates(content: list[tuple[int, str]]) -> Iterator[str]:
    header, *rows = (re.sub(f'""(?=[,;])|{QUOTED}', "x", line).strip(" ") for _, line in content)
    for separator in _SEPARATORS:
        if separator in header and 2 * sum(separator in row.lstrip() for row in rows) >= len(rows):
            yield separator
    yield SPACES


def _split(line: str, separator: str) -> list[str]:
    mark = re.escape(separator)
    cell = re.compile(rf" *{QUOTED} *(?={mark}|$)|(?:\\[&|]|[pP]\([^()]*\)|[^{mark}])*")
    cells, position = [], 0
    while position <= len(line) and (match := cell.match(line, position)):
        cells.append("" if match[0] == '""' else match[0])
        position = match.end() + 1
    return cells


def _cut(content: list[tuple[int, str]], separator: str) -> list[GridLine]:
    framed = separator == "|" and all(line.lstrip().startswith("|") for _, line in content[1:])
    cut = []
    for offset, line in content:
        start = re.match(r"\s*\|" if framed else r"\s*\\hline|", line)
        end = re.search(r"\|\s*$", line) if framed else _LATEX_END.search(line)
        before, after = start[0] if start else "", end[0] if end else ""
        label, *cells = _split(line[len(before) : len(line) - len(after)], separator)
        cut.append(GridLine(offset, label, cells, before, after))
    return _squared(cut, ragged=separator == "\t")


def _squared(cut: list[GridLine], ragged: bool) -> list[GridLine]:
    """Without empty columns at either side, and with the header over its cells even if it has no corner."""
    while cut[1].cells and not any(line.label.strip() for line in cut):
        for line in cut:
            line.label, *line.cells = line.cells or [""]
    header, rows = cut[0], cut[1:]
    if header.label.strip() and max(map(_filled, rows)) == _filled(header) + 1 <= min(len(row.cells) for row in rows):
        header.label, header.cells = "", [header.label, *header.cells]
    width = _filled(header)
    for line in cut:
        # Editors strip the tabs of empty cells at the end of a line, so only there may cells be missing.
        missing = [""] * (width - len(line.cells)) if ragged and (line.cells or _is_label(line)) else []
        line.cells = line.cells[: max(width, _filled(line))] + missing
    return cut


def _is_label(line: GridLine) -> bool:
    """Whether a line's label is only a label, and not a whole row typed with another separator."""
    return not any(map(is_number, line.label.split()[1:]))


def _filled(line: GridLine) -> int:
    return max((place for place, cell in enumerate(line.cells, 1) if cell.strip()), default=0)


def _cut_spaces(content: list[tuple[int, str]]) -> list[GridLine]:
    (header_offset, header_line), *rest = content
    corner = match[0] if (match := _CORNER.match(header_line)) else ""
    header_line = " " * len(corner) + header_line[len(corner) :]
    remarks = [re.search(r"(?<=\S)\s++#\s.*|$", line) for _, line in rest]
    rows = [(offset, line[: at.start()], at[0]) for (offset, line), at in zip(rest, remarks, strict=True) if at]
    texts = [re.sub(r"(?<=[0-9]) (?=%|/ [0-9])|(?<=[0-9] /) (?=[0-9])", "\0", line) for _, line, _ in rows]
    tokens = [list(re.finditer(rf"{QUOTED},?(?=\s|$)|\S+", text)) for text in texts]
    widths = Counter(_trailing_numbers([token[0].replace("\0", " ") for token in row]) for row in tokens)
    width = max(widths, key=lambda width: (widths[width], width))
    heads = list(TOKEN.finditer(header_line))
    wide = list(re.finditer(r"\S+(?: \S+)*", header_line))
    indented = header_line[:1].isspace()
    # A column label may be a context of several tags, with single spaces inside and wider gaps between.
    if 1 < len(wide) < len(heads) and len(wide) - width in ((0,) if indented else (0, 1)):
        heads = wide
    if not indented and len(heads) > max(widths) and not is_number(heads[0][0]):
        extra = len(heads) - max(widths)
        if (
            extra == 1
            or extra <= len(tokens[0]) - max(widths)
            or heads[extra - 1].end() <= wide[0].end() < len(header_line)
        ):
            corner, heads = header_line[: heads[extra - 1].end()], heads[extra:]
    elif indented and len(heads) - 1 == max(widths) and heads[0].start() < tokens[0][0].end() and not corner:
        corner, heads = heads[0][0], heads[1:]
    cut = [GridLine(header_offset, corner.strip(), [head[0] for head in heads])]
    label_length = Counter(len(row) - len(heads) for row in tokens).most_common(1)[0][0]
    for (offset, line, remark), row in zip(rows, tokens, strict=True):
        words = [line[token.start() : token.end()] for token in row]
        length = max(1, min(len(words) - _trailing_numbers(words), len(words) - len(heads)))
        if len(words) - len(heads) == label_length > 1 and all(
            re.fullmatch(r"[0-9]+,?", w) for w in words[1:label_length]
        ):
            length = label_length  # States that are called 1, 2, 3.
        if len(words) - length < len(heads):
            length = max(1, len(words) - _trailing_numbers(words)) if label_length > 1 else 1
            cells = _by_alignment(row[length:], heads) if len(wide) > 1 else None
        else:
            cells = None
        label = line[row[0].start() : row[length - 1].end()]
        cut.append(GridLine(offset, label, cells or words[length:], after=remark))
    return cut


def _trailing_numbers(words: list[str]) -> int:
    """How many of a row's last tokens are numbers; the first is the label, whatever it looks like."""
    return next((count for count, word in enumerate(reversed(words[1:])) if not is_number(word)), len(words) - 1)


def _by_alignment(tokens: list[re.Match[str]], heads: list[re.Match[str]]) -> list[str] | None:
    """The cells of a row with blanks in it, if each stands flush under one label and a gap shows the blanks."""
    for edge in (re.Match.start, re.Match.end):
        columns = {edge(head): place for place, head in enumerate(heads)}
        if all(edge(token) in columns for token in tokens) and (not tokens or "  " in tokens[0].string):
            placed = {columns[edge(token)]: token[0].replace("\0", " ") for token in tokens}
            return [placed.get(place, "") for place in range(len(heads))]
    return None


def _check(block: Block, cut: list[GridLine]) -> None:
    header, *rows = cut
    labels = [cell.strip() for cell in header.cells]
    if not labels or (all(is_number(label) for label in labels) and not all(map(str.isdigit, labels))):
        raise block.error(header.offset, tr("The first line of a table must name its columns."))
    if not all(labels):
        raise block.error(header.offset, tr("Column {number} has no label.", number=labels.index("") + 1))
    for row in rows:
        if not row.label.strip() or (not _is_label(row) and not row.cells):
            raise block.error(row.offset, tr("This row needs a label, set off from its numbers like the others."))
        for cell in row.cells:
            try:
                parse_number(unquote(cell.strip()))
            except ValueError as error:
                raise block.error(row.offset, str(error)) from None
        if len(row.cells) != len(labels):
            message = trn(
                "The row “{label}” has {count} number, but the header has {columns} columns.",
                "The row “{label}” has {count} numbers, but the header has {columns} columns.",
                len(row.cells),
                label=excerpt(row.label),
                columns=len(labels),
            )
            hint = " " + tr("Write - for an empty cell.") if len(row.cells) < len(labels) else ""
            raise block.error(row.offset, message + hint)
