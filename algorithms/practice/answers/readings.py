"""A typed number, and the stretch of numbers that it may stand for."""

from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from functools import cached_property

from algorithms.steps.values import WIDE, ZERO

_RELATIVE_NOISE = Decimal("1e-9")
_NOISE_OF_A_LOGARITHM = Decimal("1e-12")


@dataclass(frozen=True)
class Reading:
    """One thing that an answer may mean.

    >>> Reading(Decimal("0.67"), unit=Decimal("0.01"), digits=2).fits(Decimal(2) / 3)
    True
    """

    value: Decimal
    unit: Decimal = ZERO
    """The place of its last digit; 0 if it is exact."""
    digits: int = 0
    """How many of its digits are significant; 0 for the result of a calculation."""
    log: bool = False
    """Whether it is the logarithm of what was asked."""
    continues: bool = False
    """Whether it ends in dots, as 0.666… does, and so may be cut off instead of rounded."""
    from_rounded: bool = False
    """Whether it is the result of a calculation with numbers that may be rounded."""
    is_generous: bool = False
    """Whether it gives a calculation the benefit of the doubt, which a slip that fits exactly takes away."""

    @property
    def is_calculated(self) -> bool:
        return self.digits == 0

    @property
    def margin(self) -> Decimal:
        """How far rounding may have moved it. One digit is too few to be taken as rounded."""
        return ZERO if self.digits == 1 else WIDE.divide(self.unit, 2)

    @cached_property
    def span(self) -> tuple[Decimal, Decimal]:
        """The least and the greatest number that it stands for."""
        with localcontext(WIDE) as context:
            context.clear_traps()
            low = self.value
            high = self.value
            if self.value.is_finite():
                noise = _NOISE_OF_A_LOGARITHM if self.log else ZERO
                noise += _RELATIVE_NOISE * abs(self.value)
                low -= self.margin + noise
                high += self.margin + noise
            if self.continues and self.value > 0:
                high += self.margin
            if self.continues and self.value < 0:
                low -= self.margin
            return (low.exp(), high.exp()) if self.log else (low, high)

    def fits(self, low: Decimal, high: Decimal | None = None) -> bool:
        """Whether it is this number, or one of this stretch, rightly rounded."""
        high = low if high is None else high
        least, greatest = self.span
        return min(low, high) <= greatest and least <= max(low, high)

    def meant(self, offset: int = 0) -> Decimal:
        """The number itself; with an offset of ±1, the ends of what rounds to it."""
        with localcontext(WIDE) as context:
            context.clear_traps()
            value = self.value + offset * self.margin
            return value.exp() if self.log else value

    def times(self, factor: Decimal) -> "Reading":
        with localcontext(WIDE) as context:
            context.clear_traps()
            return replace(self, value=self.value * factor, unit=self.unit * abs(factor))

    def scaled(self, power: int) -> "Reading":
        """The reading times a power of ten."""
        return self.times(Decimal(1).scaleb(power, WIDE))

    def without_zeros(self) -> "Reading":
        """A whole number, read as if its last zeros were not significant. At least two digits stay."""
        last_zeros = int(self.value.normalize(WIDE).as_tuple().exponent)
        zeros = max(0, min(last_zeros, self.digits - 2))
        return replace(self, unit=self.unit.scaleb(zeros, WIDE), digits=self.digits - zeros)
