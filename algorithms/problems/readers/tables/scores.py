"""The scores of two systems on the same cases."""

import re
from fractions import Fraction

from algorithms.language import tr
from algorithms.problems.messages import Block, Notice
from algorithms.problems.numbers import SUM_LABELS, is_number, parse_number
from algorithms.problems.readers.pasted import forgiving
from algorithms.problems.readers.tables.tables import content_lines


def _cells(line: str) -> list[str]:
    spaced = re.search(r"[\s;|]", line.strip().replace(", ", ","))
    return re.split(r"[\s;|]+" if spaced else r",\s*", re.sub(r"(?<! ) ++%", "%", line.strip(" \t;|,")))


@forgiving(cells=True)
def read_leads(block: Block, notices: list[Notice]) -> list[tuple[str, Fraction]]:
    """Each case with the first system's lead. The systems are the last two columns, or else the two rows."""
    rows = [(offset, _cells(line)) for offset, line in content_lines(block) if line.strip(" \t;|,:-")]
    numeric = [(offset, cells) for offset, cells in rows if len(cells) > 3 and all(map(is_number, cells[1:]))]
    if len(rows) <= 3 and len(numeric) >= 2 and numeric[-2:] == rows[-2:]:
        (_, first), (offset, second) = rows[-2:]
        if len(first) != len(second):
            raise block.error(offset, tr("The two rows must have the same number of scores."))
        rows = [(offset, [*pair]) for pair in zip(first, second, strict=True) if all(map(is_number, pair))]
    found, passed = [], []
    for place, (offset, cells) in enumerate(rows):
        scored = len(cells) >= 2 and all(map(is_number, cells[-2:]))
        years = scored and not place and all(re.fullmatch(r"(19|20)[0-9]{2}", cell) for cell in cells[-2:])
        if (years and not any(re.fullmatch(r"[0-9]{4}", own[-1]) for _, own in rows[1:])) or cells[
            0
        ].lower() in SUM_LABELS:
            passed.append(block.notice(offset, tr("This line is taken for a heading or a summary, and is no case.")))
        elif scored:
            try:
                found.append((" ".join(cells), parse_number(cells[-2]) - parse_number(cells[-1])))
            except ValueError as error:
                raise block.error(offset, str(error)) from None
        elif not place and any(cell.isdecimal() for cell in cells[1:]):
            passed.append(block.notice(offset, tr("This line is taken for a heading or a summary, and is no case.")))
        elif place or any(is_number(cell) and cell.strip("-–") for cell in cells[-2:]):
            raise block.error(offset, tr("Each line must end with two numbers: the scores of the two systems."))
    notices += passed
    return found
