"""Labelled examples: texts, or numeric features."""

import csv
import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from algorithms.language import tr
from algorithms.problems.files import nfc
from algorithms.problems.messages import Block, excerpt
from algorithms.problems.numbers import is_number, parse_number

MAX_VALUE = 10**9
_TOKEN = re.compile(r"\w+(?:['’-]\w+)*|[^\w\s]")
_NUMERIC = re.compile(r"([^\W\d][^\s:]*):([-+−]?[0-9.,/]+(?:[eE][-+]?[0-9]+)?)")
_LABELS = ("label", "class", "category", "klasse", "sense", "wordid", "topic")
_TEXTS = ("text", "sentence", "message", "document", "satz")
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


def features_of(text: str, numeric: bool, lowercase: bool) -> Features:
    """The values as given, or how often each word and each punctuation mark occurs. Raises ValueError."""
    if not numeric:
        return Counter(_TOKEN.findall(text.lower() if lowercase else text))
    pairs = [(name, parse_number(value)) for name, _, value in (token.partition(":") for token in text.split())]
    if max((abs(value) for _, value in pairs), default=0) > MAX_VALUE:
        raise ValueError(tr("A value is past the limit of ±{limit:,}. Scale it down.", limit=MAX_VALUE))
    return {name: math.fsum(float(v) for own, v in pairs if own == name) for name, _ in pairs}


def _heading(line: str, rest: Sequence[str]) -> tuple[str, list[str], bool] | None:
    """A table's separator, the names of its columns, and whether the line is a header that gives them."""
    for separator in "\t;,":
        names = [cell.strip().strip('"').lower() for cell in line.split(separator)]
        if len(names) > 1 and any(name in names for name in _LABELS):
            return separator, names, True
    for separator in "\t;,":
        label = r'"[^"]+"' if separator == "\t" else r'(?:"[^"]+"|[^\s;,]+)'
        if all(re.match(label + separator, each) for each in (line, *rest)):
            cells = next(csv.reader([line[:10_000]], delimiter=separator))
            return (
                separator,
                ["label", *(["text"] if len(cells) == 2 else map("x{}".format, range(1, len(cells))))],
                False,
            )
    return None


def _table(block: Block, lines: Sequence[str], used: Sequence[int]) -> Labelled | None:
    """CSV, with a header that names the labels' column, or with the labels first."""
    if (heading := _heading(lines[first := used[0]], [lines[offset] for offset in used[1:50]])) is None:
        return None
    separator, names, has_header = heading
    label = next(names.index(name) for name in _LABELS if name in names)
    text, examples = next((names.index(name) for name in _TEXTS if name in names), None), []
    # A tab-separated file that does not quote its header quotes nothing, and may have stray quotation marks.
    plain = separator == "\t" and '"' not in lines[first]
    rows = csv.reader((line + "\n" for line in lines[first:]), delimiter=separator, quoting=3 if plain else 0)
    try:
        header = [
            "_".join(cell.split()) * (place != label) for place, cell in enumerate(next(rows) if has_header else names)
        ]
        for cells in (cells for cells in rows if any(cell.strip() for cell in cells)):
            offset, cells = first + rows.line_num - 1, [cell.strip() for cell in cells]
            if len(cells) < len(names) or any(cells[len(names) :]):
                message = tr("This row has {own} cells, and the header {wanted}.", own=len(cells), wanted=len(names))
                raise block.error(offset, message)
            others = [(name, cell) for name, cell in zip(header, cells, strict=False) if name]
            numeric = text is None and any(is_number(cell) for _, cell in others)
            own = " ".join(f"{name}:{cell.replace(' ', '')}" if numeric else cell for name, cell in others)
            examples.append(Example(cells[label], own if text is None else cells[text], offset))
    except csv.Error:
        raise block.error(first + rows.line_num - 1, tr("A quotation mark before this line is not closed.")) from None
    return Labelled(examples, block, header, separator)


@lru_cache(maxsize=4)
def read_labelled(block: Block) -> Labelled:
    """`label TAB text` a line, or a table with a header. Where no line has a tab, the first word is the label."""
    lines = nfc(block.text).split("\n")
    used = [offset for offset, line in enumerate(lines) if line.strip() and not line.lstrip().startswith("# ")]
    found = _table(block, lines, used) if used else None
    if found is None:
        separator, examples = "\t" if "\t" in block.text else "  ", []
        for offset in used:
            label, *text = lines[offset].strip().split("\t" if separator == "\t" else None, 1)
            if not text:
                message = tr("“{text}” needs a label, a tab and a text.", text=excerpt(label))
                raise block.error(offset, message + " " + tr("A table needs a column named “label”."))
            examples.append(Example(label.strip().removesuffix(":"), text[0].strip(), offset))
        if all(is_number(token) for example in examples for token in example.text.split()):
            named = (" ".join(f"x{n}:{own}" for n, own in enumerate(each.text.split(), 1)) for each in examples)
            examples = [Example(each.label, text, each.offset) for each, text in zip(examples, named, strict=True)]
        found = Labelled(examples, block, (), separator)
    if not found.examples:
        raise block.error(0, tr("There is no example. Write a label, a tab and a text on each line."))
    if unlabelled := next((example for example in found.examples if not example.label), None):
        raise block.error(unlabelled.offset, tr("This example has no label."))
    odd = [example for example in found.examples if not is_numeric(example.text)]
    if odd and (
        2 * len(odd) <= len(found.examples) or (found.header and all(_NUMERIC.match(each.text) for each in odd))
    ):
        raise block.error(odd[0].offset, not_numeric(odd[0].text))
    return found


def not_numeric(text: str) -> str:
    token = next(token for token in text.split() if not is_numeric(token))
    return tr("“{text}” is no name with a number, such as x:1.5, though the features are numbers.", text=excerpt(token))
