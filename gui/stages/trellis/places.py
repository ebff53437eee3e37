"""Where the boxes of a trellis stand, and the curves between them. All this is kept from frame to frame."""

import sys
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainterPath

from algorithms.hmm.pictures.layers import Layer, Link
from algorithms.hmm.pictures.rows import StateRows, is_centred
from algorithms.hmm.pictures.shares import Flow, all_paths, shares_of
from algorithms.hmm.trellis import Cell, Trellis
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.stages.trellis.layout import NAME_LINE, VALUE_LINE, BoxLayout

_REMEMBERED_COLUMNS = 128
_REMEMBERED_CURVES = 8192
_CENTRED_PADDING = 9


def ribbon(ends: QLineF) -> QPainterPath:
    """Return a curve that leaves its start and meets its end level."""
    path = QPainterPath(ends.p1())
    middle = ends.center().x()
    path.cubicTo(QPointF(middle, ends.y1()), QPointF(middle, ends.y2()), ends.p2())
    return path


class Places:
    """The geometry of one layout, and what stands in its boxes, column by column."""

    def __init__(self, trellis: Trellis, rows: StateRows, layout: BoxLayout) -> None:
        self._trellis = trellis
        self._lattice = trellis.lattice
        self.rows = rows
        self.layout = layout
        self.boxes = lru_cache(maxsize=_REMEMBERED_COLUMNS)(self._boxes)
        self.names = lru_cache(maxsize=_REMEMBERED_COLUMNS)(self._names)
        self.refs = lru_cache(maxsize=_REMEMBERED_COLUMNS)(self._refs)
        self.possible = lru_cache(maxsize=_REMEMBERED_COLUMNS)(self._possible)
        self.mesh = lru_cache(maxsize=_REMEMBERED_COLUMNS)(self._mesh)
        self.thinned_mesh = lru_cache(maxsize=_REMEMBERED_COLUMNS)(self._thinned_mesh)
        self.all_paths = lru_cache(maxsize=_REMEMBERED_COLUMNS)(self._all_paths)
        self.full_flow = lru_cache(maxsize=_REMEMBERED_COLUMNS)(self._full_flow)
        self.curve = lru_cache(maxsize=_REMEMBERED_CURVES)(self._curve)

    def rect(self, cell: Cell) -> QRectF:
        i, state = cell
        return self.boxes(i)[state]

    def _boxes(self, i: int) -> list[QRectF]:
        layout = self.layout
        width = layout.box_widths[i]
        height = layout.box_height
        if is_centred(self._trellis, i) and layout.form.values:
            height = NAME_LINE + layout.form.values * VALUE_LINE + _CENTRED_PADDING
        left = layout.columns.centre(i) - width / 2
        tops = (layout.middle(row) - height / 2 for row in self.rows.of(i))
        return [QRectF(left, max(0, min(top, layout.height - height)), width, height) for top in tops]

    def _names(self, i: int) -> list[str]:
        return [shown(*names) for names in self._trellis.states(i)]

    def _refs(self, layer: Layer, i: int) -> list[Ref]:
        return [self._trellis.ref(layer.symbol, layer.columns, i, state) for state in range(self._lattice.sizes[i])]

    def _possible(self, i: int) -> frozenset[Link]:
        """Return the edges into column i whose transition is not 0."""
        lattice = self._lattice
        if not lattice.sizes[i] or not lattice.sizes[i - 1]:
            return frozenset()
        ways = np.argwhere(lattice.edges(i).reshape(lattice.sizes[i], -1) > -np.inf).tolist()
        return frozenset((lattice.predecessors(i, state)[place], state) for state, place in ways)

    def _mesh(self, i: int) -> QPainterPath:
        """Return all possible edges into column i as one path."""
        mesh = QPainterPath()
        for link in sorted(self.possible(i)):
            mesh.addPath(self.curve(i, link))
        return mesh

    def _thinned_mesh(self, layer: Layer, i: int, known_before: int, known: int) -> QPainterPath:
        """Return the edges into column i as one path, without those of the known cells that are dropped."""
        dropped_before = {state for state in range(known_before) if layer.is_dead(i - 1, state)}
        dropped = {state for state in range(known) if layer.is_dead(i, state)}
        mesh = QPainterPath()
        for predecessor, state in sorted(self.possible(i)):
            if predecessor not in dropped_before and state not in dropped:
                mesh.addPath(self.curve(i, (predecessor, state)))
        return mesh

    def _full_flow(self, layer: Layer, i: int) -> Flow:
        """Return the shares of the edges into column i, once a layer has filled that column and the one before."""
        return shares_of(self._trellis, layer, sys.maxsize).edges(i)

    def _all_paths(self, i: int) -> list[tuple[Link, float]]:
        return list(all_paths(self._trellis, i).items())

    def _curve(self, i: int, link: Link) -> QPainterPath:
        predecessor, state = link
        left = self.boxes(i - 1)[predecessor]
        right = self.boxes(i)[state]
        return ribbon(QLineF(left.right(), left.center().y(), right.left(), right.center().y()))
