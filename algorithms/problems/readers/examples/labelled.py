"""Reading labelled examples from lines and from tables."""

import csv
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.numbers import is_number
from algorithms.problems.readers.examples.attribute_tables import attribute_layout
from algorithms.problems.readers.examples.examples import SPACES, Example, Labelled, is_numeric, not_numeric
from algorithms.problems.readers.examples.label_columns import (
    LIKELY_TEXTS,
    is_figure,
    label_is_second,
    last_may_be_labels,
    looks_like_header,
    names_are_known,
    numeric_layout,
)
from algorithms.problems.readers.examples.label_doubts import doubts_about
from algorithms.problems.readers.examples.prose_tables import (
    LABELS,
    TEXTS,
    column_named,
    filled_width,
    guess_columns,
    looks_labelled,
    named_header,
    quotes_nothing,
    rows_of,
    sample_of,
)
from algorithms.problems.readers.pasted import FILLER, forgiving, is_title, title_notice

_CUT_NUMBER = re.compile(r"^[0-9]+ |[ :]-?[0-9]+$")
"""What is left in a label if a line is cut at a decimal comma."""
_SAMPLE_LINES = 300
Row = tuple[int, list[str]]
"""The offset of its line, and its cells."""


def _named_columns(line: str) -> tuple[str, list[str]] | None:
    """The separator and the names of a header that names the labels' column."""
    for separator in "\t;,":
        names = [cell.strip().strip('"').lower() for cell in line.split(separator)]
        if len(names) > 1 and any(name in names for name in LABELS):
            return separator, names
    return None


def _heading(line: str, rest: Sequence[str]) -> tuple[str, list[str], bool] | None:
    """A table's separator, the names of its columns, and whether the line is a header that gives them."""
    if named := _named_columns(line):
        return *named, True
    for separator in "\t;,":
        label = r'"[^"]+"' if separator == "\t" else r'(?:"[^"]+"|[^\s;,]+)'
        if all(re.match(label + separator, each) for each in (line, *rest)):
            rows = [next(csv.reader([each[:10_000]], delimiter=separator)) for each in (line, *rest)]
            width = min(len(rows[0]), max(2, filled_width(rows)))
            return separator, ["label", *(["text"] if width == 2 else map("x{}".format, range(1, width)))], False
    return None


def _table(block: Block, lines: Sequence[str], used: Sequence[int]) -> Labelled | None:
    """CSV, with a header that names the labels' column, or with the labels first."""
    first = used[0]
    heading = _heading(lines[first], [lines[offset] for offset in used[1:50]])
    if heading is None:
        return None
    separator, names, has_header = heading
    label = next(names.index(name) for name in LABELS if name in names)
    text = next((names.index(name) for name in TEXTS if name in names), None)
    # A tab-separated file that does not quote its header quotes nothing, and may have stray quotation marks.
    rows = _rows(block, lines, first, separator, plain=separator == "\t" and '"' not in lines[first])
    titles = next(rows)[1] if has_header else names
    return _from_rows(block, list(rows), titles, separator, label, text)


def _rows(block: Block, lines: Sequence[str], first: int, separator: str, plain: bool) -> Iterator[Row]:
    for offset, cells in rows_of(block, lines, first, separator, plain):
        is_comment = cells[0].startswith("# ") and not any(cells[1:])
        if not is_comment:
            yield offset, cells


def _from_rows(
    block: Block, rows: Sequence[Row], titles: Sequence[str], separator: str, label: int, text: int | None
) -> Labelled:
    """Without a column of texts, the other columns are numeric features, or else together they are the text."""
    header = ["_".join(title.replace(":", " ").split()) for title in titles]
    header[label] = ""
    for offset, cells in rows:
        _check_width(block, offset, cells, len(header), len(header))
    columns = [column for column, name in enumerate(header) if name]
    sample = [cells for _, cells in rows[:_SAMPLE_LINES]]
    numeric = [column for column in columns if 2 * sum(is_figure(cells[column]) for cells in sample) >= len(sample)]
    if text is None and numeric:
        text = next((column for column in columns if _is_likely_text(header[column], column, numeric)), None)
    measured = text is None and bool(numeric) and bool(rows)
    if measured and len({header[column] for column in columns}) < len(columns):
        twice = next(name for name in header if name and header.count(name) > 1)
        raise block.error(max(rows[0][0] - 1, 0), tr("Two columns are called “{label}”.", label=excerpt(twice)))
    examples = []
    for offset, cells in rows:
        if text is not None:
            parts = [cells[text]]
        elif measured:
            parts = [f"{header[column]}:{cells[column].replace(' ', '')}" for column in columns]
        else:
            parts = [cells[column] for column in columns]
        examples.append(Example(cells[label], " ".join(parts), offset))
    return Labelled(examples, block, header, separator, measured=measured)


def _is_likely_text(name: str, column: int, numeric_columns: Sequence[int]) -> bool:
    return name.lower() in LIKELY_TEXTS and column not in numeric_columns


def _check_width(block: Block, offset: int, cells: Sequence[str], least: int, most: int) -> None:
    if len(cells) < least or any(cells[most:]):
        raise block.error(offset, tr("This row has {own} cells, and the header {wanted}.", own=len(cells), wanted=most))


def _guess_notice(block: Block, offset: int, label: str, text: str | None, prose: bool) -> Notice:
    if prose:
        message = tr(
            "Labels are read from column “{label}”, texts from “{text}”. label_column and text_column choose others.",
            label=label,
            text=text,
        )
    else:
        message = tr(
            "Labels are read from column “{label}”. To choose, call a column “label” in a header.", label=label
        )
    return block.notice(offset, message)


def _numbers(block: Block, lines: Sequence[str], used: Sequence[int]) -> Labelled | None:
    """A table of numeric features whose header, if it has one, calls no column “label”."""
    first = used[0]
    separator, sample = sample_of([lines[offset] for offset in used[:_SAMPLE_LINES]]) or (SPACES, [])
    layout = numeric_layout(sample) if sample else None
    if layout and separator == "," and any(_CUT_NUMBER.search(row[layout[1]]) for row in sample):
        layout = None
    if layout is None and "\t" not in lines[first].strip():
        separator = SPACES
        sample = [lines[offset].split() for offset in used[:_SAMPLE_LINES]]
        is_table = len({len(row) for row in sample}) == 1 and len(sample[0]) > 1
        layout = numeric_layout(sample) if is_table else None
    if layout is None:
        return None
    has_header, label = layout
    if separator == SPACES:
        rows = [(offset, [cell.removesuffix(":") for cell in lines[offset].split()]) for offset in used]
    else:
        rows = list(_rows(block, lines, first, separator, quotes_nothing(lines[first], separator)))
    titles = [f"x{number}" for number in range(1, len(sample[0]))]
    titles.insert(label, str(label + 1))
    if has_header:
        titles = sample[0]
        rows = rows[1:]
    table = _from_rows(block, rows, titles, separator, label, None)
    all_numbers = all(is_figure(example.label) for example in table.examples)
    if all_numbers and (label > 0 or has_header or last_may_be_labels(sample)):
        return replace(table, notices=[_guess_notice(block, first, titles[label], None, prose=False)])
    return table


def _attributes(
    block: Block, lines: Sequence[str], first: int, wanted: tuple[str | None, str | None], prose: bool
) -> Labelled | None:
    """A table of attributes. The values of a row are together the text of its example."""
    wanted_label, wanted_text = wanted
    sampled = None if wanted_text else sample_of(lines[first:])
    layout = attribute_layout(sampled[1]) if sampled else None
    if sampled is None or layout is None:
        return None
    separator, sample = sampled
    names = [name if layout.has_header and name else str(number) for number, name in enumerate(sample[0], 1)]
    label = column_named(block, first, names, wanted_label) if wanted_label else layout.label
    columns = [column for column in layout.attributes if column != label]
    examples = []
    rows = _rows(block, lines, first, separator, quotes_nothing(lines[first], separator))
    for offset, cells in itertools.islice(rows, layout.has_header, None):
        _check_width(block, offset, cells, len(names), len(names))
        examples.append(Example(cells[label], " ".join(cells[column] for column in columns), offset))
    notices = []
    if not wanted_label and names[label].lower() not in LABELS:
        message = tr(
            "Labels are read from column “{label}”, and the values of {others} as words.",
            label=names[label],
            others=excerpt(", ".join(names[column] for column in columns), 80),
        )
        advice = tr("label_column chooses another.") if prose else tr("To choose, call a column “label” in a header.")
        notices.append(block.notice(first, f"{message} {advice}"))
    return Labelled(examples, block, (), separator, names, (names[label], ""), notices)


def _picked(
    block: Block, lines: Sequence[str], first: int, wanted: tuple[str | None, str | None], prose: bool
) -> Labelled | None:
    """A table of prose, with the columns that are wanted, or that are named as usual, or that look right."""
    if (sampled := sample_of(lines[first:])) is None:
        return None
    separator, rows = sampled
    first_lines = lines[first : first + _SAMPLE_LINES]
    names = [cell.strip() for cell in rows[0]]
    lowered = [name.lower() for name in names]
    usual = [next((lowered.index(name) for name in known if name in lowered), None) for known in (LABELS, TEXTS)]
    guessed = _guessed_columns(rows, separator, first_lines)
    is_named = usual[0] is not None or names_are_known(rows, *guessed)
    is_named = is_named or any(name and name.strip().lower() in lowered for name in wanted)
    has_header = is_named or looks_like_header(rows, *guessed)
    if not has_header and not any(wanted):
        label_is_first = guessed[0] == 0 and (len(names) == 2 or not prose)
        if label_is_first or (len(names) > 2 and not looks_labelled("\n".join(first_lines))):
            return None
    names = [name if has_header and name else str(number) for number, name in enumerate(names, 1)]
    chosen = [column_named(block, first, names, name) if name else None for name in wanted]
    if has_header:
        chosen = [named if column is None else column for column, named in zip(chosen, usual, strict=True)]
    label, text = _completed(chosen[0], chosen[1], guessed)
    notices = []
    if has_header and not is_named:
        message = tr("This line is read as a header. If it is an example, put a header that names “label” above it.")
        notices.append(block.notice(first, message))
    is_plain = len(names) == 2 and (label == 0 or is_named or chosen != [None, None])
    if None in chosen and not is_plain:
        notices.append(_guess_notice(block, first, names[label], names[text], prose))
    examples = []
    all_rows = _rows(block, lines, first, separator, quotes_nothing(lines[first], separator))
    for offset, cells in itertools.islice(all_rows, has_header, None):
        _check_width(block, offset, cells, max(label, text) + 1, len(names))
        examples.append(Example(cells[label], cells[text], offset))
    return Labelled(examples, block, (), separator, names, (names[label], names[text]), notices, label > text)


def _guessed_columns(rows: Sequence[Sequence[str]], separator: str, lines: Sequence[str]) -> tuple[int, int]:
    """Those of the labels and of the texts."""
    if len(rows[0]) > 2:
        return guess_columns(rows)
    if names_are_known(rows, 0, 1):
        return 0, 1
    body = rows[1:] if looks_like_header(rows, 1, 0) else rows
    return (1, 0) if names_are_known(rows, 1, 0) or label_is_second(body, separator, lines) else (0, 1)


def _completed(label: int | None, text: int | None, guessed: tuple[int, int]) -> tuple[int, int]:
    """A guess never takes the column that has been chosen for the other purpose."""
    if label is None:
        label = guessed[0] if guessed[0] != text else guessed[1]
    if text is None:
        text = guessed[1] if guessed[1] != label else guessed[0]
    return label, text


def _has_title(lines: Sequence[str]) -> bool:
    """Whether a line of one cell stands above a table."""
    heading = _heading(lines[1], lines[2:]) if len(lines) > 2 and is_title(lines[0]) else None
    return bool(
        heading and heading[0] not in lines[0].rstrip(";,\t ") and all(heading[0] in line for line in lines[1:])
    )


@forgiving()
def read_labelled(
    block: Block, label_column: str | None = None, text_column: str | None = None, prose: bool = False
) -> Labelled:
    """`label TAB text` a line, or a table. Where no line has a tab, the first word is the label.

    With `prose`, a table's columns can be picked, and nothing is taken for numeric features.
    """
    labelled = _read(block, (label_column, text_column), prose)
    block.warn(*labelled.notices)
    return labelled


@lru_cache(maxsize=4)
def _read(block: Block, wanted: tuple[str | None, str | None], prose: bool) -> Labelled:
    lines = nfc(block.text).split("\n")
    lines = ["" if line.startswith("```") or FILLER.fullmatch(line) else line for line in lines]
    header = named_header(lines) or 0
    lines[:header] = [""] * header
    used = [offset for offset, line in enumerate(lines) if line.strip() and not line.lstrip().startswith("# ")]
    titles = [title_notice(block, used.pop(0))] if _has_title([lines[offset] for offset in used[:50]]) else []
    labelled = _any_table(block, lines, used, wanted, prose) or _plain_lines(block, lines, used, prose)
    if not labelled.examples:
        raise block.error(0, tr("There is no example. Write a label, a tab and a text on each line."))
    if unlabelled := next((example for example in labelled.examples if not example.label), None):
        raise block.error(unlabelled.offset, tr("This example has no label."))
    if not prose and not labelled.header:
        labelled = _with_named_numbers(labelled)
    odd = [example for example in labelled.examples if not prose and not is_numeric(example.text)]
    if odd and (labelled.measured or 2 * len(odd) <= len(labelled.examples)):
        message = not_numeric(odd[0].text)
        if labelled.measured and odd[0].offset == used[0]:
            message += " " + tr("A table needs a column named “label”.")
        raise block.error(odd[0].offset, message)
    return replace(labelled, notices=[*titles, *labelled.notices, *doubts_about(labelled)])


def _any_table(
    block: Block, lines: Sequence[str], used: Sequence[int], wanted: tuple[str | None, str | None], prose: bool
) -> Labelled | None:
    if not used:
        return None
    if not prose and _named_columns(lines[used[0]]):
        return _table(block, lines, used)
    if not prose and (numbers := _numbers(block, lines, used)):
        return numbers
    return (
        _attributes(block, lines, used[0], wanted, prose)
        or _picked(block, lines, used[0], wanted, prose)
        or _table(block, lines, used)
    )


def _plain_lines(block: Block, lines: Sequence[str], used: Sequence[int], prose: bool) -> Labelled:
    separator = "\t" if "\t" in block.text else SPACES
    splitter = "\t" if separator == "\t" else None
    label_last = not prose and bool(used) and all(_ends_in_label(lines[offset]) for offset in used)
    examples = []
    for offset in used:
        line = lines[offset].strip()
        cells = line.rsplit(None, 1)[::-1] if label_last else line.split(splitter, 1)
        if len(cells) < 2:
            message = tr("“{text}” needs a label, a tab and a text.", text=excerpt(line))
            raise block.error(offset, message + " " + tr("A table needs a column named “label”."))
        examples.append(Example(cells[0].strip().removesuffix(":"), cells[1].strip(), offset))
    return Labelled(examples, block, (), separator, label_last=label_last)


def _with_named_numbers(labelled: Labelled) -> Labelled:
    """Texts of nothing but numbers are the features x1, x2 …"""
    if not all(is_number(token) for example in labelled.examples for token in example.text.split()):
        return labelled
    examples = []
    for example in labelled.examples:
        features = [f"x{place}:{number}" for place, number in enumerate(example.text.split(), 1)]
        examples.append(replace(example, text=" ".join(features)))
    return replace(labelled, examples=examples)


def _ends_in_label(line: str) -> bool:
    """As in “x:1 y:2 spam”."""
    features, _, label = " ".join(line.split()).rpartition(" ")
    return bool(features) and is_numeric(features) and not is_numeric(label)
