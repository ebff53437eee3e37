"""How large a JSON result may be."""

from algorithms.language import tr
from algorithms.problems.messages import ProblemError

MAX_NUMBERS = 10_000_000


def check_listed(numbers: int) -> None:
    """Refuse a result that would list so many numbers, if they are too many."""
    if numbers > MAX_NUMBERS:
        message = tr(
            "The result has {count:,} numbers, past the limit of {limit:,} for JSON. Leave out --json.",
            count=numbers,
            limit=MAX_NUMBERS,
        )
        raise ProblemError(message)
