"""The keys that choose a smoothing, in every kind that has them."""

from collections.abc import Iterable
from typing import Any

from algorithms.engines.backoff.estimator import ADD, NONE, Smoothing
from algorithms.language import tr
from algorithms.ngrams.estimator import Estimator
from algorithms.problems.messages import Notice
from algorithms.problems.numbers import as_typed
from algorithms.problems.problem import Problem


def smoothing_of(problem: Problem, types: int, vocabulary: int | None = None) -> Smoothing:
    """`vocabulary` is B where the problem gives none."""
    size = problem["vocabulary"] if problem.has("vocabulary") else vocabulary
    if size and size < types:
        message = tr(
            "“vocabulary” is {size:,}, but {types:,} different symbols were seen. Raise it, or remove it.",
            size=size,
            types=types,
        )
        raise problem.error("vocabulary", message)
    discount = None if problem["discount"] is None else as_typed(problem["discount"])
    return Smoothing(problem["smoothing"], as_typed(problem["lambda"]), discount, size or None)


def fallbacks(problem: Problem, estimators: Iterable[Estimator]) -> list[Notice]:
    lengths = {
        n
        for each in estimators
        for n in each.discounted_lengths
        if not (each.rare(n, 1).value and each.rare(n, 2).value)
    }
    message = tr(
        "For contexts of length {lengths}, no count is 1 or none is 2. N₁ / (N₁ + 2·N₂) fails, so the discount is 0.5.",
        lengths=", ".join(map(str, sorted(lengths))),
    )
    return [problem.notice("smoothing", message)] if lengths else []


def controls(problem: Problem, estimator: Estimator, *names: str, **values: object) -> dict[str, Any]:
    """The `options` and `sliders` of a solution: those of the smoothing, and then these."""
    smoothing = estimator.smoothing
    options: dict[str, object] = {"smoothing": smoothing.method}
    if smoothing.method == ADD:
        options["lambda"] = problem["lambda"]
    elif smoothing.method != NONE and (estimator.backoff.order > 0 or smoothing.vocabulary):
        options["discount"] = round(float(estimator.backoff.estimates[estimator.backoff.order].discount), 3)
    options |= values | {"vocabulary": smoothing.vocabulary or 0} | {name: problem[name] for name in names}
    return {
        "options": options,
        "sliders": {name: ends for name, ends in (("lambda", (0.01, 1)), ("discount", (0, 1))) if name in options},
    }
