"""Labelled examples, and their features: the words of a text, or named numbers."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from algorithms.language import tr
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.numbers import is_number, parse_number

MAX_VALUE = 10**9
_TOKEN = re.compile(r"\w+(?:['’-]\w+)*|[^\w\s]")
_NUMERIC = re.compile(r"([^\s:]+):([-+−–\u2011]?(?:[0-9.,/]+(?:[eE][-+−–\u2011]?[0-9]+)?%?|[½⅓⅔¼¾⅕⅙⅛]))")
SPACES = "  "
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
    """Of a table's `columns`, those with the labels and with the texts. A table of attributes has no texts."""
    notices: Sequence[Notice] = ()
    label_last: bool = False
    """For lines of a label and a text."""
    measured: bool = False
    """Whether it is a table with a column of numbers."""

    @property
    def numeric(self) -> bool:
        return all(is_numeric(example.text) for example in self.examples)

    def line_for(self, label: str, values: Mapping[str, str]) -> str:
        """A numeric example, written as the others are."""
        if self.header:
            return self.separator.join(values[name] if name else label for name in self.header)
        text = " ".join(f"{name}:{value}" for name, value in values.items())
        return self.separator.join([text, label] if self.label_last else [label, text])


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


def not_numeric(text: str) -> str:
    token = next(token for token in text.split() if not is_numeric(token))
    return tr("“{text}” is no name with a number, such as x:1.5, though the features are numbers.", text=excerpt(token))
