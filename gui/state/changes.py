"""Finding the numbers that an edit has changed, by looking them up in the run from before the edit."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Level
from algorithms.steps.values import log_of

EarlierValues = Callable[[Ref], Decimal | None]
"""A function that gives a number's value before the last edit, or None if the edit has not changed it."""
_ROUNDING_NOISE = 1e-9


def no_changes(ref: Ref) -> None:
    """The `EarlierValues` to use when there is no edit to compare with."""


def values_at(level: Level) -> EarlierValues:
    """The `EarlierValues` that compare with the run and the model at this level."""
    run = level.run
    tables = run.tables(level.index)

    @lru_cache(maxsize=4096)
    def old_value(quantity: Quantity) -> object:
        for table in tables:
            if place := table.locate(quantity):
                return table.cell(*place).value
        index = None if run.slow else run.find(quantity)
        ref = None if index is None else run[index].giving(quantity)
        return ref.value if ref else None

    def earlier_value(ref: Ref) -> Decimal | None:
        old = old_value(ref.quantity)
        if isinstance(old, Decimal) and isinstance(ref.value, Decimal) and _differ(old, ref.value):
            return old
        return None

    return earlier_value


def _differ(old: Decimal, new: Decimal) -> bool:
    """Whether two values differ by more than rounding noise."""
    if old == new:
        return False
    log_ratio = log_of(old.copy_abs()) - log_of(new.copy_abs())
    return abs(log_ratio) > _ROUNDING_NOISE or old.is_signed() != new.is_signed()
