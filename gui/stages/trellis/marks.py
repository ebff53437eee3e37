"""What a step lights up in a trellis, read off the references of its working."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from algorithms.display.working import Working
from algorithms.hmm.pictures.shares import Shares, parts_of
from algorithms.hmm.symbols import ALPHA, BETA, GAMMA
from algorithms.hmm.trellis import Cell, Trellis
from algorithms.steps.expressions import Operator, Over, Ref
from algorithms.steps.quantities import Role
from gui.state.view import View


class Edge(NamedTuple):
    """An edge from a cell to one in the next column, which is a term of the step."""

    left: Cell
    right: Cell
    transition: Ref | None
    counts: bool
    """It is false for a loser of a maximum."""
    share: float | None = None
    """On the scale of all other edges of the picture. It is not told while the step is a question."""


@dataclass
class Marks:
    """The cell that a step computes, and the cells and edges that it uses."""

    current: Cell | None
    sources: set[Cell] = field(default_factory=set)
    edges: list[Edge] = field(default_factory=list)
    """From the least important to the most."""
    emission: tuple[int, Ref] | None = None
    """The step's one lexical factor, with its column."""
    halves: tuple[Cell, Cell] | None = None
    """At a step of γ, the cell whose α it uses and the cell whose β it uses."""


def marks_of(trellis: Trellis, view: View, shares: Shares) -> Marks:
    working = view.working
    marks = Marks(trellis.cell(view.current))
    for refs, counts in _terms(working):
        indexed = (trellis.cell(ref.quantity) for ref in refs if ref.quantity.index)
        cells = set(filter(None, indexed))
        marks.sources |= cells
        ends = sorted(cells | {marks.current} if marks.current else cells)
        if len(ends) != 2:
            continue
        left, right = ends
        if left[0] + 1 == right[0]:
            transition = next((ref for ref in refs if ref.quantity.symbol.role is Role.TRANSITION), None)
            marks.edges.append(Edge(left, right, transition, counts))
    if not view.asking:
        marks.edges = _with_shares(trellis, working, marks, shares)
    marks.edges.sort(key=lambda edge: (edge.counts, edge.share or 0))
    emissions = {ref.quantity: ref for ref in working.refs if ref.quantity.symbol.role is Role.EMISSION}
    if len(emissions) == 1 and marks.edges:
        marks.emission = marks.edges[0].right[0], next(iter(emissions.values()))
    if view.current.symbol == GAMMA:
        marks.halves = (marks.current, marks.current) if marks.current else _halves_of_edge(trellis, working)
    return marks


def _terms(working: Working) -> list[tuple[Sequence[Ref], bool]]:
    """Return the numbers of each term, and whether it counts. A step without rows is one term."""
    if not working.rows:
        return [(tuple(working.refs), True)]
    return [(row.refs, working.operator is Operator.SUM or row.best) for row in working.rows]


def _with_shares(trellis: Trellis, working: Working, marks: Marks, shares: Shares) -> list[Edge]:
    """A term is to its cell's value as its edge is to that cell's share."""
    step = working.step
    if marks.current is None:
        return [edge._replace(share=float(step.ref.number)) for edge in marks.edges if step.quantity.symbol == GAMMA]
    i, state = marks.current
    of_column = shares.cells(i)
    if not isinstance(step.expression, Over) or state >= len(of_column) or shares.withholds(i):
        return marks.edges
    parts = parts_of(step.expression.scores)
    if step.expression.operator is not Operator.SUM:
        parts /= parts.max() or 1
    edges = []
    for edge in marks.edges:
        if edge.right == marks.current:
            place = trellis.lattice.predecessors(i, state).index(edge.left[1])
        else:
            place = trellis.lattice.successors(i, state).index(edge.right[1])
        edges.append(edge._replace(share=float(parts[place] * of_column[state])))
    return edges


def _halves_of_edge(trellis: Trellis, working: Working) -> tuple[Cell, Cell] | None:
    cells = {ref.quantity.symbol: trellis.cell(ref.quantity) for ref in working.refs}
    before = cells.get(ALPHA)
    after = cells.get(BETA)
    return (before, after) if before and after else None
