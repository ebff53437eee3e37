"""Numbers that a student may take for a step's own, and that only its algorithm can work out. Practice names them."""

from typing import NamedTuple

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity

TOKENS = "tokens-for-types"
CONTEXT_COUNT = "context-count"
NO_END_IN_VOCABULARY = "vocabulary-without-end"
END_NOT_COUNTED = "end-not-counted"
PRETERMINALS = "preterminals-counted"
CONFUSIONS = (TOKENS, CONTEXT_COUNT, NO_END_IN_VOCABULARY, END_NOT_COUNTED, PRETERMINALS)


class Confusion(NamedTuple):
    slip: str
    quantity: Quantity
    """The step's own, or one in its expression."""
    instead: Ref
