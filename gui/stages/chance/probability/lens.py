"""The stretch of all cases that is magnified around a hypothesis which is too thin to be seen."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

Strips = Mapping[str, tuple[float, float]]
"""The left and the right edge of each hypothesis, as shares of a width."""
_WIDEST = Decimal("0.1")
_NARROWEST = Decimal("0.008")
"""The thin hypothesis gets between these shares of the lens."""
_MOST_OF_THE_DARK = 0.25
_MARGIN = Decimal("0.25")


@dataclass(frozen=True)
class Lens:
    """It shows 1 / `factor` of the width of all cases, from `start` on."""

    factor: Decimal
    start: Decimal
    strips: Strips

    @property
    def end(self) -> Decimal:
        return self.start + 1 / self.factor


def lens_on(thin: str, masses: Mapping[str, Decimal], likelihoods: Mapping[str, float]) -> Lens:
    """Magnify by a round number, but if possible not so much that the thin strip has most of the dark area in view.

    >>> lens = lens_on("ill", {"ill": Decimal("0.0001"), "well": Decimal("0.9999")}, {"ill": 0.9, "well": 0.05})
    >>> int(lens.factor), lens.strips
    (100, {'ill': (0.0, 0.01), 'well': (0.01, 1.0)})
    """
    whole = sum(masses.values())
    shares = {name: mass / whole for name, mass in masses.items()}
    power = (_NARROWEST / shares[thin]).adjusted()
    factors = [Decimal(digit).scaleb(power) for digit in (100, 50, 20, 10, 5, 2, 1)]
    fitting = [factor for factor in factors if factor > 1 and _NARROWEST <= factor * shares[thin] <= _WIDEST]
    lenses = [_magnified(thin, shares, factor) for factor in fitting]
    modest = (lens for lens in lenses if _is_modest(thin, lens, likelihoods))
    return next(modest, lenses[-1])


def _is_modest(thin: str, lens: Lens, likelihoods: Mapping[str, float]) -> bool:
    areas = {name: (right - left) * likelihoods[name] for name, (left, right) in lens.strips.items()}
    return areas[thin] <= _MOST_OF_THE_DARK * sum(areas.values())


def _magnified(thin: str, shares: Mapping[str, Decimal], factor: Decimal) -> Lens:
    widths = {name: min(share * factor, Decimal(1)) for name, share in shares.items()}
    earlier = list(shares)[: list(shares).index(thin)]
    before = sum((widths[name] for name in earlier), Decimal(0))
    place = max(min(before, _MARGIN), 1 - (sum(widths.values()) - before))
    left = place - before
    strips = {}
    for name, width in widths.items():
        if left < 1 and left + width > 0:
            strips[name] = (float(max(left, Decimal(0))), float(min(left + width, Decimal(1))))
        left += width
    return Lens(factor, sum((shares[name] for name in earlier), Decimal(0)) - place / factor, strips)
