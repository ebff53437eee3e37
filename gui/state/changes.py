"""What an edit has changed: the numbers of the run before it."""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Level
from algorithms.steps.values import log_of

_NOISE = 1e-9


def comparison(level: Level) -> Callable[[Ref], Decimal | None]:
    """For a number, the one that it had here, if that was another."""
    run, tables = level.run, level.run.tables(level.index)

    @lru_cache(maxsize=4096)
    def old_value(quantity: Quantity) -> object:
        for table in tables:
            if place := table.locate(quantity):
                return table.cell(*place).value
        index = None if run.slow else run.find(quantity)
        ref = None if index is None else run[index].giving(quantity)
        return ref.value if ref else None

    def before(ref: Ref) -> Decimal | None:
        old, new = old_value(ref.quantity), ref.value
        if not isinstance(old, Decimal) or not isinstance(new, Decimal) or old == new:
            return None
        return (
            old
            if abs(log_of(old.copy_abs()) - log_of(new.copy_abs())) > _NOISE or old.is_signed() != new.is_signed()
            else None
        )

    return before
