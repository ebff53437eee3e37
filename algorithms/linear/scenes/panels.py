"""A picture with further ones beside it, which give way where the stage is narrow."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.scenes.pictures import SideBySide
from algorithms.steps.runs import Scene


class Panel(NamedTuple):
    scene: Scene
    least_width: float
    """The room that it needs, in pixels."""
    rank: int = 0
    """The panels of the highest rank are the first to be left out."""


@dataclass(frozen=True, eq=False)
class PanelsScene(SideBySide):
    """Scenes in a row. The share of each part is the width that it needs at least."""

    ranks: Sequence[int] = ()

    @staticmethod
    def of(name: str, title: str, panels: Sequence[Panel]) -> "PanelsScene":
        parts = [(panel.scene, panel.least_width) for panel in panels]
        return PanelsScene(name, title, parts, ranks=[panel.rank for panel in panels])
