"""Where the best path, parse or class changes, as one number of the model moves."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from algorithms.catalogue import parse, solve
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.problems.problem import Problem
from algorithms.problems.source import Source, edited
from algorithms.progress import report
from algorithms.steps.tables import Dial

Answer = tuple[str, ...] | str | None
"""The best tags, or the best tree or class. It is None where nothing is possible."""
_STRIDE = 5
"""Every so many notches are tried. Between two that differ, the flip is found by halving."""


class Stretch(NamedTuple):
    """The notches of a dial, from `low` to `high`, that all have one answer."""

    low: Fraction
    high: Fraction
    answer: Answer


def _result(source: Source, algorithm: str) -> dict[str, Any]:
    """The result for the one line of a problem's input."""
    items: list[dict[str, Any]] = solve(parse(source), algorithm).solution.result.get("items", [])
    return items[0] if items else {}


def stretches(problem: Problem, line: str, dial: Dial) -> list[Stretch]:
    """Solve one line of the input along a dial. The list is empty if there is no best answer to look for."""
    decider, *_ = problem.kind.algorithms
    if not line or problem.lacks(decider):
        return []
    source = edited(problem.written(), {"input_file": None, "input": line})
    if "best" not in _result(source, decider.name):
        return []

    @cache
    def answer_at(notch: int) -> Answer:
        report(tr("Looking for flips"), notch, len(dial.notches))
        try:
            best = _result(edited(source, dial.edits(dial.notches[notch])), decider.name)["best"]
        except ProblemError:
            return None  # At the end of a dial the model may be none, as when a cycle of rules is never left.
        return tuple(best) if isinstance(best, list) else best

    answers = _along(len(dial.notches), dial.notches.index(dial.value), answer_at)
    runs = (list(run) for _, run in groupby(range(len(answers)), key=answers.__getitem__))
    return [Stretch(dial.notches[run[0]], dial.notches[run[-1]], answers[run[0]]) for run in runs]


def _along(count: int, start: int, answer_at: Callable[[int], Answer]) -> Sequence[Answer]:
    """Return the answer at each notch, without asking for most of them."""
    answers = [answer_at(start)] * count
    pending = list(pairwise(sorted({*range(0, count, _STRIDE), start, count - 1})))
    while pending:
        low, high = pending.pop()
        if answer_at(low) == answer_at(high):
            answers[low : high + 1] = [answer_at(low)] * (high + 1 - low)
        elif high == low + 1:
            answers[low] = answer_at(low)
            answers[high] = answer_at(high)
        else:
            middle = (low + high) // 2
            pending += [(low, middle), (middle, high)]
    return answers
