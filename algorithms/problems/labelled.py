"""Labelled examples: texts, or numeric features."""

import csv
import itertools
import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.numbers import is_number, parse_number
from algorithms.problems.pasted import FILLER, forgiving, is_title, title_notice
from algorithms.problems.prose_tables import (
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

MAX_VALUE = 10**9
_TOKEN = re.compile(r"\w+(?:['’-]\w+)*|[^\w\s]")
_NUMERIC = re.compile(r"([^\W\d][^\s:]*):([-+−–\u2011]?[0-9.,/]+(?:[eE][-+−–\u2011]?[0-9]+)?)")
Features = Mapping[str, float]


@dataclass(frozen=True, slots=True)
class Example:
    label: str
    text: str
    offset: int


@dataclass(frozen=True, eq=False)
class Labelled:
    examples: Sequence[Example]
    block: Block
    header: Sequence[str] = ()
    """Of a table, with "" for the labels' column."""
    separator: str = "\t"
    columns: Sequence[str] = ()
    chosen: tuple[str, str] = ("", "")
    """Of a table's `columns`, those with the labels and with the texts."""
    notices: Sequence[Notice] = ()

    @property
    def numeric(self) -> bool:
        return all(is_numeric(example.text) for example in self.examples)

    def line_for(self, label: str, values: Mapping[str, str]) -> str:
        """A numeric example, written as the others are."""
        if self.header:
            return self.separator.join(values[name] if name else label for name in self.header)
        return label + self.separator + " ".join(f"{name}:{value}" for name, value in values.items())


def is_numeric(text: str) -> bool:
    """Whether it is all name:value. In prose, "call:0800" is no measurement."""
    return all((match := _NUMERIC.fullmatch(token)) and is_number(match[2]) for token in text.split())


def tokens_of(text: str) -> list[str]:
    """Words and punctuation marks."""
    return _TOKEN.findall(text)


def features_of(text: str, numeric: bool, lowercase: bool) -> Features:
    """The values as given, or how often each word and each punctuation mark occurs. Raises ValueError."""
    if not numeric:
        return Counter(tokens_of(text.lower() if lowercase else text))
    pairs = [(name, parse_number(value)) for name, _, value in (token.partition(":") for token in text.split())]
    if max((abs(value) for _, value in pairs), default=0) > MAX_VALUE:
        raise ValueError(tr("A value is past the limit of ±{limit:,}. Scale it down.", limit=MAX_VALUE))
    values = defaultdict(list)
    for name, value in pairs:
        values[name].append(float(value))
    return {name: math.fsum(own) for name, own in values.items()}


def _heading(line: str, rest: Sequence[str]) -> tuple[str, list[str], bool] | None:
    """A table's separator, the names of its columns, and whether the line is a header that gives them."""
    for separator in "\t;,":
        names = [cell.strip().strip('"').lower() for cell in line.split(separator)]
        if len(names) > 1 and any(name in names for name in LABELS):
            return separator, names, True
    for separator in "\t;,":
        label = r'"[^"]+"' if separator == "\t" else r'(?:"[^"]+"|[^\s;,]+)'
        if all(re.match(label + separator, each) for each in (line, *rest)):
            rows = [next(csv.reader([each[:10_000]], delimiter=separator)) for each in (line, *rest)]
            width = min(len(rows[0]), max(2, filled_width(rows)))
            return separator, ["label", *(["text"] if width == 2 else map("x{}".format, range(1, width)))], False
    return None


def _table(block: Block, lines: Sequence[str], used: Sequence[int]) -> Labelled | None:
    """CSV, with a header that names the labels' column, or with the labels first."""
    if (heading := _heading(lines[first := used[0]], [lines[offset] for offset in used[1:50]])) is None:
        return None
    separator, names, has_header = heading
    label = next(names.index(name) for name in LABELS if name in names)
    text, examples = next((names.index(name) for name in TEXTS if name in names), None), []
    # A tab-separated file that does not quote its header quotes nothing, and may have stray quotation marks.
    rows = rows_of(block, lines, first, separator, plain=separator == "\t" and '"' not in lines[first])
    titles = next(rows)[1] if has_header else names
    header = ["_".join(cell.split()) * (place != label) for place, cell in enumerate(titles)]
    for offset, cells in rows:
        _check_width(block, offset, cells, len(names), len(names))
        others = [(name, cell) for name, cell in zip(header, cells, strict=False) if name]
        numeric = text is None and any(is_number(cell) for _, cell in others)
        own = " ".join(f"{name}:{cell.replace(' ', '')}" if numeric else cell for name, cell in others)
        examples.append(Example(cells[label], own if text is None else cells[text], offset))
    return Labelled(examples, block, header, separator)


def _check_width(block: Block, offset: int, cells: Sequence[str], least: int, most: int) -> None:
    if len(cells) < least or any(cells[most:]):
        raise block.error(offset, tr("This row has {own} cells, and the header {wanted}.", own=len(cells), wanted=most))


def _picked(block: Block, lines: Sequence[str], first: int, wanted: tuple[str | None, str | None]) -> Labelled | None:
    """A table of prose, with the columns that are wanted, or that are named as usual, or that look right."""
    if (sampled := sample_of(lines[first:])) is None:
        return None
    (separator, rows), notices = sampled, []
    names, guessed = [cell.strip() for cell in rows[0]], guess_columns(sampled[1])
    lowered = [name.lower() for name in names]
    usual = [next((lowered.index(name) for name in own if name in lowered), None) for own in (LABELS, TEXTS)]
    unique = (
        len(rows) > 9
        and len(names[guessed[1]].split()) <= 2
        and all(row[guessed[0]] != rows[0][guessed[0]] for row in rows[1:])
    )
    has_header = unique or usual[0] is not None or any(each and each.strip().lower() in lowered for each in wanted)
    if (
        not has_header
        and not any(wanted)
        and (len(names) == 2 or not looks_labelled("\n".join(lines[first : first + 300])))
    ):
        return None
    names = [name if has_header and name else str(number) for number, name in enumerate(names, 1)]
    label, text = (
        column_named(block, first, names, own) if own else known if known is not None and has_header else guess
        for own, known, guess in zip(wanted, usual, guessed, strict=True)
    )
    if len(names) > 2 and not all(own or known is not None for own, known in zip(wanted, usual, strict=True)):
        message = tr(
            "Labels are read from column “{label}”, texts from “{text}”. label_column and text_column choose others.",
            label=names[label],
            text=names[text],
        )
        notices.append(block.notice(first, message))
    examples = []
    for offset, cells in itertools.islice(
        rows_of(block, lines, first, separator, quotes_nothing(lines[first], separator)), has_header, None
    ):
        _check_width(block, offset, cells, max(label, text) + 1, len(names))
        examples.append(Example(cells[label], cells[text], offset))
    return Labelled(examples, block, (), separator, names, (names[label], names[text]), notices)


def _has_title(lines: Sequence[str]) -> bool:
    """Whether a line of one cell stands above a table."""
    heading = _heading(lines[1], lines[2:]) if len(lines) > 2 and is_title(lines[0]) else None
    return bool(
        heading and heading[0] not in lines[0].rstrip(";,\t ") and all(heading[0] in line for line in lines[1:])
    )


@forgiving()
@lru_cache(maxsize=4)
def read_labelled(
    block: Block, label_column: str | None = None, text_column: str | None = None, prose: bool = False
) -> Labelled:
    """`label TAB text` a line, or a table with a header. Where no line has a tab, the first word is the label.

    With `prose`, a table's columns can be picked, and nothing is taken for numeric features.
    """
    lines = nfc(block.text).split("\n")
    lines = ["" if line.startswith("```") or FILLER.fullmatch(line) else line for line in lines]
    header = named_header(lines) or 0
    lines[:header] = [""] * header
    used = [offset for offset, line in enumerate(lines) if line.strip() and not line.lstrip().startswith("# ")]
    titles = [title_notice(block, used.pop(0))] if _has_title([lines[offset] for offset in used[:50]]) else []
    found = _picked(block, lines, used[0], (label_column, text_column)) if prose and used else None
    found = found or (_table(block, lines, used) if used else None)
    if found is None:
        separator, examples = "\t" if "\t" in block.text else "  ", []
        for offset in used:
            label, *text = lines[offset].strip().split("\t" if separator == "\t" else None, 1)
            if not text:
                message = tr("“{text}” needs a label, a tab and a text.", text=excerpt(label))
                raise block.error(offset, message + " " + tr("A table needs a column named “label”."))
            examples.append(Example(label.strip().removesuffix(":"), text[0].strip(), offset))
        if not prose and all(is_number(token) for example in examples for token in example.text.split()):
            named = (" ".join(f"x{n}:{own}" for n, own in enumerate(each.text.split(), 1)) for each in examples)
            examples = [Example(each.label, text, each.offset) for each, text in zip(examples, named, strict=True)]
        found = Labelled(examples, block, (), separator)
    if not found.examples:
        raise block.error(0, tr("There is no example. Write a label, a tab and a text on each line."))
    if unlabelled := next((example for example in found.examples if not example.label), None):
        raise block.error(unlabelled.offset, tr("This example has no label."))
    found = replace(found, notices=[*titles, *found.notices, *_lone_first_label(found)])
    spellings: dict[str, str] = {}
    for example in found.examples:
        if (other := spellings.setdefault(example.label.casefold().rstrip("."), example.label)) != example.label:
            message = tr("“{label}” and “{other}” are two different classes.", label=example.label, other=other)
            found = replace(found, notices=[*found.notices, block.notice(example.offset, message)])
            break
    odd = [example for example in found.examples if not prose and not is_numeric(example.text)]
    if odd and (
        2 * len(odd) <= len(found.examples) or (found.header and all(_NUMERIC.match(each.text) for each in odd))
    ):
        raise block.error(odd[0].offset, not_numeric(odd[0].text))
    return found


def _lone_first_label(found: Labelled) -> list[Notice]:
    """Where the first word is the label, a title looks like an example."""
    sizes, first = Counter(example.label for example in found.examples), found.examples[0]
    if found.separator != "  " or len(sizes) < 3 or [label for label in sizes if sizes[label] == 1] != [first.label]:
        return []
    message = tr(
        "Only this line has the label “{label}”. If it is a title, put # before it.", label=excerpt(first.label)
    )
    return [found.block.notice(first.offset, message)]


def not_numeric(text: str) -> str:
    token = next(token for token in text.split() if not is_numeric(token))
    return tr("“{text}” is no name with a number, such as x:1.5, though the features are numbers.", text=excerpt(token))
