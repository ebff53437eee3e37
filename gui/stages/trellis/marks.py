"""What a step lights up in a trellis, read off the references of its working."""

from dataclasses import dataclass, field
from typing import NamedTuple

from algorithms.hmm.trellis import Cell, Trellis
from algorithms.steps.expressions import Operator, Ref
from algorithms.steps.quantities import Role
from gui.drawing.view import View


class Edge(NamedTuple):
    """From a cell to one in the next column."""

    left: Cell
    right: Cell
    transition: Ref | None
    strength: float
    """1 for a winner of a maximum, 0 for a loser; for a sum, the term's share."""


@dataclass
class Marks:
    current: Cell | None
    sources: set[Cell] = field(default_factory=set)
    edges: list[Edge] = field(default_factory=list)
    emission: tuple[int, Ref] | None = None
    """The step's one lexical factor, with its column."""


def marks_of(trellis: Trellis, view: View) -> Marks:
    working = view.working
    marks = Marks(trellis.cell(view.current))
    summed = working.operator is Operator.SUM
    terms = [(row.refs, (row.share or 0) if summed else float(row.best)) for row in working.rows]
    for refs, strength in terms or [(working.refs, float(bool(working.step.value)))]:
        cells = {cell for ref in refs if ref.quantity.index and (cell := trellis.cell(ref.quantity))}
        marks.sources |= cells
        ends = sorted(cells | {marks.current} if marks.current else cells)
        if len(ends) == 2 and ends[0][0] + 1 == ends[1][0]:
            transition = next((ref for ref in refs if ref.quantity.symbol.role is Role.TRANSITION), None)
            marks.edges.append(Edge(ends[0], ends[1], transition, strength))
    marks.edges.sort(key=lambda edge: edge.strength)
    emissions = {ref.quantity: ref for ref in working.refs if ref.quantity.symbol.role is Role.EMISSION}
    if len(emissions) == 1 and marks.edges:
        marks.emission = marks.edges[0].right[0], next(iter(emissions.values()))
    return marks
