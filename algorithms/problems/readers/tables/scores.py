"""The scores of two systems on the same cases."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations
from typing import NamedTuple

from algorithms.language import tr
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.numbers import SUM_LABELS, is_number, parse_number
from algorithms.problems.readers.pasted import forgiving
from algorithms.problems.readers.tables.tables import content_lines
from algorithms.problems.readings import Alternative, Reading

_MOST_SYSTEMS = 8
_LONGEST_NAME = 14
_NO_SYSTEM = re.compile(
    r"#|id|nr\.?|no\.?|case|fold|run|fall|diff.*|delta|Δ|sign|vorzeichen|winner|better|besser|size|length|tokens",
    re.IGNORECASE,
)
"""Headings of columns that number the cases, or describe or compare them."""
_Row = tuple[int, list[str]]
"""The offset of a line, and its cells."""


class ScoredCase(NamedTuple):
    """One line of the table. Its last two cells are the scores."""

    cells: Sequence[str]
    first: Fraction
    second: Fraction

    @property
    def name(self) -> str:
        return " ".join(self.cells[:-2])


class Scores(NamedTuple):
    """The cases, and the names of the two systems if the table has any."""

    systems: Sequence[str]
    cases: Sequence[ScoredCase]

    @property
    def leads(self) -> list[tuple[str, Fraction]]:
        """The whole line of each case, with how far the first system leads."""
        return [(" ".join(case.cells), case.first - case.second) for case in self.cases]


def _tabbed_cells(line: str) -> list[str]:
    return [cell.strip() for cell in re.split(r"\t++", line.strip())]


def _cells(line: str) -> list[str]:
    """Split a line at spaces, semicolons and bars. Commas separate only in a line that has none of those."""
    has_other_separator = re.search(r"[\s;|]", re.sub(r" ?, ?", ",", line.strip()))
    if "\t" in line.strip() and not any(" " in cell and is_number(cell.split()[-1]) for cell in _tabbed_cells(line)):
        return _tabbed_cells(line)
    line = re.sub(r"(?<! ) ++%", "%", line.strip(" \t;|,"))
    return re.split(r"[\s;|]+" if has_other_separator else r" ?,\s*", line)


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
    return len(cells) >= 2 and all(cell and is_number(cell) for cell in cells[-2:])


def _starts_with_numeric_heading(rows: list[_Row]) -> bool:
    """Whether the first row is a heading that has numbers in it, such as the years 2023 and 2024."""
    (_, cells), *others = rows
    if not _has_scores(cells):
        return any(cell.isdecimal() for cell in cells[1:])
    are_years = all(re.fullmatch(r"(19|20)[0-9]{2}", cell) for cell in cells[-2:])
    return are_years and not any(re.fullmatch(r"[0-9]{4}", other[-1]) for _, other in others)


def _systems(header: list[str], cases: list[_Row]) -> dict[str, int]:
    """The headings of the columns that can be scores, each with its place, counted from the right."""
    shortest = min(len(header), *(len(cells) for _, cells in cases))
    systems = {}
    for place in range(-shortest, 0):
        column = [cells[place] for _, cells in cases]
        counts_up = column == [str(number) for number in range(1, len(cases) + 1)]
        numbers_the_cases = counts_up and place == -shortest < -2
        is_signs = not any(re.search(r"[1-9]", cell) for cell in column) and "-" in column
        has_numbers = 2 * sum(map(is_number, column)) > len(column)
        if has_numbers and not (is_signs or numbers_the_cases or _NO_SYSTEM.fullmatch(header[place])):
            systems[header[place]] = place
    return systems


def _with_systems_last(block: Block, rows: list[_Row]) -> tuple[list[_Row], Sequence[str]]:
    """The rows of a table with a header, cut down to a name and the two systems that are compared, and their names."""
    if len(rows) < 2 or any(map(is_number, rows[0][1])):
        return rows, ()
    (header_offset, header), *body = rows
    cases = [row for row in body if row[1][0].lower() not in SUM_LABELS]
    has_a_heading_per_column = cases and all(len(header) <= len(cells) for _, cells in cases)
    systems = _systems(header, cases) if has_a_heading_per_column else {}
    wanted = block.pinned("systems")
    pairs = {f"{first}, {second}": (first, second) for first, second in permutations(list(systems)[-_MOST_SYSTEMS:], 2)}
    if wanted and wanted not in pairs:
        message = tr(
            "“systems” must name two columns of scores, with a comma between them. There are: {names}.",
            names=", ".join(systems),
        )
        raise block.error(header_offset, message)
    if not pairs:
        return rows, ()
    chosen = wanted or ", ".join(list(systems)[-2:])
    phrases = {
        value: tr(
            "{first} against {second}", first=excerpt(first, _LONGEST_NAME), second=excerpt(second, _LONGEST_NAME)
        )
        for value, (first, second) in pairs.items()
    }
    alternatives = [Alternative(phrase, {"systems": value}) for value, phrase in phrases.items() if value != chosen]
    block.warn(Reading(block.file, block.line(header_offset), phrases[chosen], "systems", chosen, alternatives))
    places = [systems[name] for name in pairs[chosen]]
    if places == [-2, -1]:
        return rows, pairs[chosen]

    def cut_down(cells: list[str]) -> list[str]:
        if cells[0].lower() in SUM_LABELS:
            return cells
        name = [] if -len(cells) in places else cells[:1]
        return [*name, *(cells[place] for place in places)]

    return [(offset, cut_down(cells)) for offset, cells in body], pairs[chosen]


@forgiving(cells=True)
def read_scores(block: Block, notices: list[Notice]) -> Scores:
    """Each case with its two scores. The systems are the last two columns of scores, or two rows."""
    rows = [(offset, _cells(line)) for offset, line in content_lines(block) if line.strip(" \t;|,:-")]
    rows, systems = _with_systems_last(block, _with_a_case_per_row(block, rows))
    cases = []
    warnings = []
    for index, (offset, cells) in enumerate(rows):
        is_first = index == 0
        if cells[0].lower() in SUM_LABELS or (is_first and _starts_with_numeric_heading(rows)):
            warnings.append(block.notice(offset, tr("This line is taken for a heading or a summary, and is no case.")))
        elif _has_scores(cells):
            try:
                cases.append(ScoredCase(cells, parse_number(cells[-2]), parse_number(cells[-1])))
            except ValueError as error:
                raise block.error(offset, str(error)) from None
        elif not is_first or any(is_number(cell) and cell.strip("-–") for cell in cells[-2:]):
            raise block.error(offset, tr("Each line must end with two numbers: the scores of the two systems."))
    notices += warnings
    return Scores(systems, cases)


def read_leads(block: Block, notices: list[Notice]) -> list[tuple[str, Fraction]]:
    """Each case, with how far the first system leads."""
    return read_scores(block, notices).leads
