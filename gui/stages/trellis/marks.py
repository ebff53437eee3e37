"""What a step lights up in a trellis, read off the references of its working."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from algorithms.display.working import Working
from algorithms.hmm.trellis import Cell, Trellis
from algorithms.steps.expressions import Operator, Ref
from algorithms.steps.quantities import Role
from gui.state.view import View


class Edge(NamedTuple):
    """An edge from a cell to one in the next column."""

    left: Cell
    right: Cell
    transition: Ref | None
    strength: float
    """1 for a winner of a maximum, 0 for a loser; for a sum, the term's share."""


@dataclass
class Marks:
    """The cell that a step computes, and the cells and edges that it uses."""

    current: Cell | None
    sources: set[Cell] = field(default_factory=set)
    edges: list[Edge] = field(default_factory=list)
    emission: tuple[int, Ref] | None = None
    """The step's one lexical factor, with its column."""


def marks_of(trellis: Trellis, view: View) -> Marks:
    working = view.working
    marks = Marks(trellis.cell(view.current))
    for refs, strength in _terms(working):
        indexed = (trellis.cell(ref.quantity) for ref in refs if ref.quantity.index)
        cells = set(filter(None, indexed))
        marks.sources |= cells
        ends = sorted(cells | {marks.current} if marks.current else cells)
        if len(ends) != 2:
            continue
        left, right = ends
        if left[0] + 1 == right[0]:
            transition = next((ref for ref in refs if ref.quantity.symbol.role is Role.TRANSITION), None)
            marks.edges.append(Edge(left, right, transition, strength))
    marks.edges.sort(key=lambda edge: edge.strength)
    emissions = {ref.quantity: ref for ref in working.refs if ref.quantity.symbol.role is Role.EMISSION}
    if len(emissions) == 1 and marks.edges:
        marks.emission = marks.edges[0].right[0], next(iter(emissions.values()))
    return marks


def _terms(working: Working) -> list[tuple[Sequence[Ref], float]]:
    """Return the numbers of each term, with the strength of its edge. A step without rows is one term."""
    if not working.rows:
        return [(tuple(working.refs), 1 if working.step.value else 0)]
    if working.operator is Operator.SUM:
        return [(row.refs, row.share or 0) for row in working.rows]
    return [(row.refs, 1 if row.best else 0) for row in working.rows]
