"""Slips that only an algorithm itself can work out. A step lists them, and practice mode names them."""

from typing import NamedTuple

from algorithms.steps.expressions import Expression
from algorithms.steps.quantities import Quantity

# Codes whose messages are in `practice/slips/names.py`.
TOKENS = "tokens-for-types"
CONTEXT_COUNT = "context-count"
NO_END_IN_VOCABULARY = "vocabulary-without-end"
END_NOT_COUNTED = "end-not-counted"
PRETERMINALS = "preterminals-counted"


class Confusion(NamedTuple):
    """A student takes something else for one quantity of a step."""

    slip: str
    """One of the codes above, or a `Wording` of a new code and its message."""
    quantity: Quantity
    """The step's own quantity, or one in its expression."""
    instead: Expression
