"""Remarks for a caption where an algorithm has had to pick one of several equally good things."""

import math
from collections.abc import Sequence

from algorithms.engines.arrays import TIE
from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import shown

_MOST_LISTED = 6


def are_tied(first: float, second: float) -> bool:
    """Whether two plain numbers are equal but for rounding. For logarithms, there is `tied_best`.

    >>> are_tied(0.1 * 3, 0.3)
    True
    """
    return math.isclose(first, second, rel_tol=TIE)


def listed(names: Sequence[str]) -> str:
    """The first few names, with commas between them."""
    texts = [shown(name) for name in names[:_MOST_LISTED]]
    if len(names) > _MOST_LISTED:
        texts.append("…")
    return ", ".join(texts)


def first_is_taken(tied: Sequence[str]) -> Caption | None:
    """For a choice that goes to the first of the `tied` best; None if there is only one."""
    if len(tied) < 2:
        return None
    return Caption(mark("A tie between {names}: the first is taken."), names=listed(tied))


def one_of_the_best(count: int | None) -> Caption | None:
    """For a path or a tree that is one of `count` equally good ones. A count of None is infinite."""
    if count is not None and count < 2:
        return None
    return Caption(mark("A tie: {count} answers are equally good, and this is one of them."), count=count or "∞")
