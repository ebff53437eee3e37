"""What the ways to draw a trellis share."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from PySide6.QtGui import QColor

from algorithms.hmm.pictures.layers import Layer, Standing, Trail
from algorithms.hmm.pictures.shares import Shares, shares_of
from algorithms.hmm.scenes import Frame, TrellisScene
from algorithms.hmm.symbols import ALPHA, BETA, DELTA
from algorithms.hmm.trellis import Cell
from algorithms.steps.expressions import Ref
from gui.drawing.ink import Ink
from gui.drawing.kept import KeptParts
from gui.drawing.legend import LINE_HEIGHT, Legend, LegendEntry
from gui.stages.trellis.marks import Marks, marks_of
from gui.state.view import View

CROSS = "✕"
LEGEND = LINE_HEIGHT + 6
"""The height of the legend, with room for a scroll bar under it."""
RIVAL = 2
"""Of the colours for alternatives, the one that is furthest from all others in a trellis."""


@dataclass(frozen=True)
class TrellisStep:
    """Everything that one frame of a trellis is drawn from."""

    ink: Ink
    view: View
    scene: TrellisScene
    frame: Frame
    shares: Shares
    marks: Marks
    kept: KeptParts
    explained: dict[str, LegendEntry] = field(default_factory=dict)
    """The signs that have been drawn in this frame, by their words in the legend."""

    @classmethod
    def of(cls, ink: Ink, view: View, scene: TrellisScene, kept: KeptParts) -> "TrellisStep":
        frame = scene.frame(view.index)
        shares = frame.shares or shares_of(scene.trellis, frame.layer, view.index, view.attempt is not None)
        marks = marks_of(scene.trellis, view, shares)
        if view.attempt:
            frame = frame._replace(shows_model=False)  # Its numbers may be asked for.
        if view.asking and marks.current:
            frame = frame._replace(focus=marks.current[0])
        return cls(ink, view, scene, frame, shares, marks, kept)


class TrellisPainter:
    """The painter of a part of one frame."""

    def __init__(self, step: TrellisStep) -> None:
        self.step = step
        self.ink = step.ink
        self.view = step.view
        self.scene = step.scene
        self.frame = step.frame
        self.marks = step.marks
        self.trellis = step.scene.trellis
        self.lattice = self.trellis.lattice
        self.theme = step.ink.theme

    def columns_with_edges(self, visible: range) -> range:
        """Return the columns whose incoming edges are in view."""
        return range(max(visible.start, 1), min(visible.stop, self.trellis.last) + 1)

    @property
    def share_colour(self) -> QColor:
        """What has come before is blue and what lies ahead is purple. A share of whole paths is grey."""
        colours = {DELTA: self.theme.earlier, ALPHA: self.theme.earlier, BETA: self.theme.path}
        return colours.get(self.frame.layer.symbol, self.theme.muted) if self.scene.layers else self.theme.muted

    @property
    def trails_best_first(self) -> list[Trail]:
        return sorted(self.frame.trails, key=lambda trail: trail.standing is not Standing.BEST)

    def trail_colour(self, trail: Trail) -> QColor:
        return self.theme.path if trail.standing is Standing.BEST else self.theme.rival(RIVAL)

    def ref(self, layer: Layer, cell: Cell) -> Ref:
        """Return the value that a layer has in a cell."""
        return self.trellis.ref(layer.symbol, layer.columns, *cell)

    def is_known(self, layer: Layer, cell: Cell) -> bool:
        i, state = cell
        return state < layer.known(self.view.index, i)

    def explain(self, entry: LegendEntry) -> None:
        """Ask for an entry in the legend, for something that is being drawn."""
        self.step.explained.setdefault(entry.label, entry)

    def draw_kept(self, name: Hashable, key: object, draw: Callable[[], None]) -> None:
        """Draw a part through `KeptParts`. If it is only repeated, it still gets its entries in the legend."""
        explained = self.step.explained

        def draw_and_explain() -> list[LegendEntry]:
            earlier = dict(explained)
            explained.clear()
            draw()
            entries = list(explained.values())
            explained.clear()
            explained.update(earlier)
            return entries

        for entry in self.step.kept.draw(self.ink, self.view, name, key, draw_and_explain):
            self.explain(entry)

    def draw_legend(self, first: list[LegendEntry], top: float, width: float) -> None:
        """Draw one line that explains what has been drawn. Entries that do not fit are left out."""
        entries = [*first, *self.step.explained.values()]
        labels = [entry.label for entry in entries]
        samples = (self.share_colour, [entry.indent for entry in entries])

        def draw() -> None:
            Legend(entries, width - 8, most_lines=1).draw(self.ink, 4, top + 2)

        self.step.kept.draw(self.ink, self.view, ("legend", *labels), (samples, top, width), draw)
