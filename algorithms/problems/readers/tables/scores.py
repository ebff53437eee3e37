"""The scores of two systems on the same cases."""

import re
from fractions import Fraction

from algorithms.language import tr
from algorithms.problems.messages import Block, Notice
from algorithms.problems.numbers import SUM_LABELS, is_number, parse_number
from algorithms.problems.readers.pasted import forgiving
from algorithms.problems.readers.tables.tables import content_lines

_Row = tuple[int, list[str]]
"""The offset of a line, and its cells."""


def _cells(line: str) -> list[str]:
    """Split a line at spaces, semicolons and bars. Commas separate only in a line that has none of those."""
    has_other_separator = re.search(r"[\s;|]", line.strip().replace(", ", ","))
    line = re.sub(r"(?<! ) ++%", "%", line.strip(" \t;|,"))
    return re.split(r"[\s;|]+" if has_other_separator else r",\s*", line)


def _with_a_case_per_row(block: Block, rows: list[_Row]) -> list[_Row]:
    """If the two systems are the two rows of a wide table, turn the table on its side."""
    numeric = [(offset, cells) for offset, cells in rows if len(cells) > 3 and all(map(is_number, cells[1:]))]
    if len(rows) > 3 or len(numeric) < 2 or numeric[-2:] != rows[-2:]:
        return rows
    (_, first), (offset, second) = rows[-2:]
    if len(first) != len(second):
        raise block.error(offset, tr("The two rows must have the same number of scores."))
    return [(offset, list(pair)) for pair in zip(first, second, strict=True) if all(map(is_number, pair))]


def _has_scores(cells: list[str]) -> bool:
    return len(cells) >= 2 and all(map(is_number, cells[-2:]))


def _starts_with_numeric_heading(rows: list[_Row]) -> bool:
    """Whether the first row is a heading that has numbers in it, such as the years 2023 and 2024."""
    (_, cells), *others = rows
    if not _has_scores(cells):
        return any(cell.isdecimal() for cell in cells[1:])
    are_years = all(re.fullmatch(r"(19|20)[0-9]{2}", cell) for cell in cells[-2:])
    return are_years and not any(re.fullmatch(r"[0-9]{4}", other[-1]) for _, other in others)


@forgiving(cells=True)
def read_leads(block: Block, notices: list[Notice]) -> list[tuple[str, Fraction]]:
    """Each case, with how far the first system leads. The systems are the last two columns, or else the two rows."""
    rows = [(offset, _cells(line)) for offset, line in content_lines(block) if line.strip(" \t;|,:-")]
    rows = _with_a_case_per_row(block, rows)
    leads = []
    warnings = []
    for index, (offset, cells) in enumerate(rows):
        is_first = index == 0
        if cells[0].lower() in SUM_LABELS or (is_first and _starts_with_numeric_heading(rows)):
            warnings.append(block.notice(offset, tr("This line is taken for a heading or a summary, and is no case.")))
        elif _has_scores(cells):
            try:
                leads.append((" ".join(cells), parse_number(cells[-2]) - parse_number(cells[-1])))
            except ValueError as error:
                raise block.error(offset, str(error)) from None
        elif not is_first or any(is_number(cell) and cell.strip("-–") for cell in cells[-2:]):
            raise block.error(offset, tr("Each line must end with two numbers: the scores of the two systems."))
    notices += warnings
    return leads
