"""Which of the tied best paths to draw beside another path, so that a tie does not look like a disagreement."""

from algorithms.engines.lattice.lattice import Path
from algorithms.hmm.trellis import Trellis

_MOST_TIED_CELLS = 5000
"""Among more tied cells than this, the first best path is taken without a search."""


def nearest_best_path(trellis: Trellis, other: Path) -> Path:
    """Return the best path that has the most cells in common with the `other` one."""
    best = trellis.best
    assert best is not None
    if best.count == 1 or sum(map(len, best.states)) > _MOST_TIED_CELLS:
        return best.first
    common = {0: 0}
    came_from: list[dict[int, int]] = []
    for i in range(1, trellis.last + 1):
        pointers: dict[int, int] = {}
        for predecessor, state in trellis.back_pointers(i, best.states[i]):
            if state not in pointers or common[predecessor] > common[pointers[state]]:
                pointers[state] = predecessor
        common = {state: common[predecessor] + (state == other[i]) for state, predecessor in pointers.items()}
        came_from.append(pointers)
    backwards = [max(common, key=common.__getitem__)]
    for pointers in reversed(came_from):
        backwards.append(pointers[backwards[-1]])
    return tuple(reversed(backwards))
