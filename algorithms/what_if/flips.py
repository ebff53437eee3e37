"""Where the best path, parse or class changes, as one number of the model moves."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from algorithms.catalogue import parse, solve
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.problems.problem import Problem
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


class _Undecided(Exception):
    """The problem's kind chooses no best answer."""


def stretches(problem: Problem, line: str, dial: Dial) -> list[Stretch]:
    """Solve one line of the input along a dial. The list is empty if there is no best answer to look for."""
    decider, *_ = problem.kind.algorithms

    @cache
    def answer_at(notch: int) -> Answer:
        report(tr("Looking for flips"), notch, len(dial.notches))
        overrides = {**dial.edits(dial.notches[notch]), "input_file": None, "input": line}
        item, *_ = solve(parse(problem.source, overrides), decider.name).solution.result.get("items") or [{}]
        if "best" not in item:
            raise _Undecided
        best = item["best"]
        return tuple(best) if isinstance(best, list) else best

    if not line or problem.lacks(decider):
        return []
    try:
        answers = _along(len(dial.notches), dial.notches.index(dial.value), answer_at)
    except (_Undecided, ProblemError):
        return []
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
