"""Pictures side by side, of which only one stays on a narrow stage."""

from dataclasses import dataclass

from algorithms.scenes.pictures import SideBySide


@dataclass(frozen=True, eq=False)
class WithAside(SideBySide):
    """One of the parts makes the point, and the others add to it."""

    main: int = 0
    """The place of the part that stays."""
