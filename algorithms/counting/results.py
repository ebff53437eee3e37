"""The results of a worksheet, as lines of its summary and as fields of JSON."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref

Figure = tuple[str, Ref]
"""A result, and the word that a reader sees with it."""


def equations(refs: Iterable[Ref]) -> list[Caption]:
    """A line like "H(p) = 1.5" for each result."""
    return [Caption("{name} = {value}", name=ref.quantity, value=ref) for ref in refs]


def labelled(figures: Sequence[Figure]) -> list[Caption]:
    """A line like "entropy: 1.5" for each result."""
    return [Caption("{word}: {value}", word=word, value=ref) for word, ref in figures]


def as_floats(refs: Mapping[str, Ref]) -> dict[str, float]:
    return {name: float(ref.number) for name, ref in refs.items()}


def by_symbol(refs: Iterable[Ref]) -> dict[str, Any]:
    """Fields of JSON that are named after the symbols of the results."""
    return {ref.quantity.symbol.name: float(ref.number) for ref in refs}


def with_reason(result: dict[str, Any], reason: str) -> dict[str, Any]:
    """JSON has no infinity. So an infinite value becomes `null`, and the field `reason` says why."""
    infinite = [name for name, value in result.items() if isinstance(value, float) and math.isinf(value)]
    if not infinite:
        return result
    return result | dict.fromkeys(infinite) | {"reason": reason}
