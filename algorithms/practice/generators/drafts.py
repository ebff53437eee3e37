"""What all generators share: the draft of a problem, some words, and ways to write its blocks."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from random import Random
from typing import Any, NamedTuple

from algorithms.language import with_decimal_sign

EASY = 1
MEDIUM = 2
HARD = 3
NOUNS = ("cats", "dogs", "birds", "cooks", "kids", "fans")
VERBS = ("see", "like", "feed", "hear", "draw")
NOUNS_OR_VERBS = ("fish", "can", "book", "fly", "watch", "light", "park", "play")

Values = Mapping[str, Any]
"""The values of a run's quantities, by their names."""


class Draft(NamedTuple):
    """A drawn problem, which may still be rejected."""

    keys: Mapping[str, object]
    task: str
    """What the student is to do, marked for translation."""
    teaches: Callable[[Values], bool] = lambda values: True
    """Whether the solution shows the point of the chapter."""


def shares(rng: Random, count: int, parts: int = 10) -> list[float]:
    """So many probabilities that sum to 1, none of them 0. They are tenths, unless there are more `parts`."""
    cuts = sorted(rng.sample(range(1, parts), count - 1))
    return [(end - start) / parts for start, end in pairwise([0, *cuts, parts])]


def written(value: object) -> str:
    return with_decimal_sign(str(value))


def block(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def grid(columns: Sequence[str], rows: Mapping[str, Sequence[object]]) -> str:
    """A table with a header and aligned columns."""
    width = max(map(len, [*columns, *rows, "0.25"])) + 2
    lines = [["", *columns]]
    for name, cells in rows.items():
        lines.append([name, *map(written, cells)])
    return block("".join(cell.ljust(width) for cell in line).rstrip() for line in lines)


def distribution(outcomes: Sequence[str], probabilities: Sequence[object]) -> str:
    """A line such as p(a) = 0.5 for each outcome."""
    return block(f"p({outcome}) = {written(p)}" for outcome, p in zip(outcomes, probabilities, strict=True))


def greedy_fails(tags: Sequence[str], length: int) -> Callable[[Values], bool]:
    """The test of whether the best path through a trellis leaves out the best cell of some column."""

    def teaches(values: Values) -> bool:
        for i in range(1, length + 1):
            tag_on_path = values[f"tag({i})"][0]
            if values[f"delta({tag_on_path},{i})"] < max(values[f"delta({tag},{i})"] for tag in tags):
                return True
        return False

    return teaches
