"""Tables in which each column is an attribute with a few values, such as outlook, wind and play. None holds a text."""

from collections.abc import Sequence
from typing import NamedTuple

from algorithms.problems.readers.examples.label_columns import LIKELY_LABELS, LIKELY_TEXTS, Rows
from algorithms.problems.readers.examples.prose_tables import LABELS, TEXTS

_LEAST_ROWS = 4


class AttributeLayout(NamedTuple):
    """What the columns of a table of attributes hold."""

    has_header: bool
    label: int
    """The column that looks most like the labels'."""
    attributes: Sequence[int]
    """The columns whose values vary and recur, unlike a running number or a constant. The labels' is among them."""


def attribute_layout(rows: Rows) -> AttributeLayout | None:
    """The layout of a table of attributes. It is None unless there are at least two beside the labels.

    >>> lines = ["sky wind sail", "blue calm no", "blue stiff yes", "grey calm no", "grey stiff no"]
    >>> attribute_layout([line.split() for line in lines])
    AttributeLayout(has_header=True, label=2, attributes=[0, 1, 2])
    """
    if len(rows) < _LEAST_ROWS:
        return None
    columns = list(zip(*rows, strict=True))
    names = [cell.lower() for cell in rows[0]]
    has_header = all(column[0] not in column[1:] for column in columns if any(column))
    if has_header and set(names) & {*TEXTS, *LIKELY_TEXTS} - {"name"}:
        return None
    bodies = [column[1:] if has_header else column for column in columns]
    most_words = 2 if has_header else 1
    if any(len(cell.split()) > most_words for body in bodies for cell in body):
        return None
    sizes = [len(set(body)) for body in bodies]
    attributes = [column for column, body in enumerate(bodies) if 1 < sizes[column] < len(body)]
    if len(attributes) < 3:
        return None
    first = attributes[0]
    last = attributes[-1]
    named = [names.index(name) for name in (*LABELS, *LIKELY_LABELS) if name in names]
    if has_header and named:
        label = named[0]
    elif sizes[first] != sizes[last]:
        label = min(first, last, key=sizes.__getitem__)
    else:
        label = last if has_header else first
    return AttributeLayout(has_header, label, attributes)
