"""What the user is told when a grammar or a sentence is past a limit of the forest engine."""

from collections.abc import Iterator
from contextlib import contextmanager

from algorithms.engines.forest.limits import Limit, PastLimit
from algorithms.language import mark, tr
from algorithms.problems.messages import ProblemError

_MESSAGES = {
    Limit.WORDS: mark("This sentence is past the limit of {limit} words. Split it."),
    Limit.SCRATCH: mark("The grammar's size times the words is past the limit of {limit:,}. Use a shorter sentence."),
    Limit.CELLS: mark("The chart is past the limit of {limit:,} entries. Use a shorter sentence."),
    Limit.CYCLE: mark("A cycle of rules is past the limit of {limit} symbols."),
    Limit.PAIRS: mark("The cycles of rules are past the limit of {limit:,} pairs of symbols."),
}


@contextmanager
def limits_explained() -> Iterator[None]:
    """Inside the block, the engine's `PastLimit` becomes a `ProblemError` with its message."""
    try:
        yield
    except PastLimit as error:
        raise ProblemError(tr(_MESSAGES[error.limit], limit=error.most)) from None
