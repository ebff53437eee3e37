"""What the user is told when a grammar or a sentence is past a limit of the forest engine."""

from collections.abc import Iterator
from contextlib import contextmanager

from algorithms.engines.forest.limits import Limit, PastLimit
from algorithms.language import tr
from algorithms.problems.messages import ProblemError


@contextmanager
def limits_explained() -> Iterator[None]:
    """Inside the block, the engine's `PastLimit` becomes a `ProblemError` with its message."""
    try:
        yield
    except PastLimit as error:
        raise ProblemError(_message(error.limit, error.most)) from None


def _message(limit: Limit, most: int) -> str:
    match limit:
        case Limit.WORDS:
            return tr("This sentence is past the limit of {limit} words. Split it.", limit=most)
        case Limit.SCRATCH:
            return tr(
                "The grammar's size times the words is past the limit of {limit:,}. Use a shorter sentence.", limit=most
            )
        case Limit.CELLS:
            return tr("The chart is past the limit of {limit:,} entries. Use a shorter sentence.", limit=most)
        case Limit.CYCLE:
            return tr("A cycle of rules is past the limit of {limit} symbols.", limit=most)
        case Limit.PAIRS:
            return tr("The cycles of rules are past the limit of {limit:,} pairs of symbols.", limit=most)
