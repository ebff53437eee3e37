"""The answers that score as well as the one that a perceptron goes on with."""

from collections.abc import Iterator
from itertools import islice

from algorithms.steps.quantities import END, START, abridged
from algorithms.steps.runs import Run
from algorithms.steps.values import Choice

_MOST_PATHS = 1000
_LONGEST_SENTENCE = 8
"""A longer prediction is abridged, and cannot be typed."""
_LONGEST_DECISION = 400


def best_answers(decision: Run) -> Choice:
    """All the best classes of a classifier's run, or the best tag sequences of a Viterbi run."""
    if len(decision) > _LONGEST_DECISION:
        return ()
    pointers: dict[tuple[tuple[str, ...], int], Choice] = {}
    for step in decision:
        if step.quantity.symbol.name == "class" and isinstance(step.value, tuple):
            return step.value
        if step.choice and isinstance(step.choice.value, tuple) and step.quantity.is_cell:
            pointers[step.quantity.index, int(step.quantity.arguments[0])] = step.choice.value

    def paths_to(state: tuple[str, ...], position: int) -> Iterator[tuple[str, ...]]:
        if position == 0:
            yield ()
        for before in pointers.get((state, position), ()):
            for path in paths_to((before, *state[:-1]), position - 1):
                yield (*path, state[-1])

    if not pointers:
        return ()
    last_state, last_position = max(pointers, key=lambda cell: cell[1])
    if last_position > _LONGEST_SENTENCE + len(last_state):
        return ()
    paths = islice(paths_to(last_state, last_position), _MOST_PATHS)
    return tuple(abridged([tag for tag in path if tag not in (START, END)]) for path in paths)
