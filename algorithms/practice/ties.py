"""The answers that score as well as the one that a perceptron goes on with."""

import math
from collections.abc import Iterator, Mapping
from itertools import islice

from algorithms.engines.arrays import TIE
from algorithms.steps.quantities import END, START, abridged
from algorithms.steps.runs import Run, Step
from algorithms.steps.values import Choice

_State = tuple[str, ...]
_Cells = Mapping[tuple[_State, int], Step]
"""The steps of a trellis, by state and position."""

_MOST_PATHS = 1000
_LONGEST_SENTENCE = 8
"""A longer prediction is abridged, and cannot be typed."""
_LONGEST_DECISION = 400


def best_answers(decision: Run) -> Choice:
    """All the best classes of a classifier's run, or the best tag sequences of a Viterbi run."""
    if len(decision) > _LONGEST_DECISION:
        return ()
    last = decision[-1]
    if isinstance(last.value, tuple) and last.quantity.symbol.name == "class":
        return last.value
    cells = {(step.quantity.index, int(step.quantity.arguments[0])): step for step in decision if step.choice}
    return tuple(map(abridged, islice(_best_paths(cells), _MOST_PATHS)))


def _best_paths(cells: _Cells) -> Iterator[list[str]]:
    end = max((position for _, position in cells), default=0)
    scores = {state: step.ref.number for (state, position), step in cells.items() if position == end}
    for state, score in scores.items():
        is_best = math.isclose(score, max(scores.values()), rel_tol=TIE, abs_tol=TIE)
        if is_best and end <= _LONGEST_SENTENCE + state.count(END):
            yield from _paths_to(cells, state, end)


def _paths_to(cells: _Cells, state: _State, position: int) -> Iterator[list[str]]:
    """The tags of each best path to a cell, along every tied back pointer."""
    step = cells.get((state, position))
    if step is None or step.choice is None or not isinstance(step.choice.value, tuple):
        yield []
        return
    last_tag = [] if state[-1] in (START, END) else [state[-1]]
    for before in step.choice.value:
        for path in _paths_to(cells, (before, *state[:-1]), position - 1):
            yield path + last_tag
