"""From a problem's keys to a smoothing, and from a smoothing to the controls that the window offers for it."""

from collections.abc import Iterable, Mapping

from algorithms.engines.backoff.estimator import ADD, NONE, Backoff, Smoothing
from algorithms.language import tr
from algorithms.ngrams.backoff_counts import BackoffCounts
from algorithms.problems.messages import Notice
from algorithms.problems.numbers import as_typed
from algorithms.problems.problem import Problem

_SLIDER_ENDS = {"lambda": (0.01, 1), "discount": (0, 1)}
_DISCOUNT_DECIMALS = 3


def smoothing_of(problem: Problem, types: int, vocabulary: int | None = None) -> Smoothing:
    """The smoothing for a corpus of so many different outcomes. `vocabulary` is B where the problem gives none."""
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


def discount_notices(problem: Problem, estimators: Iterable[BackoffCounts]) -> list[Notice]:
    """A warning if the formula for δ fails for some length of context."""
    lengths = {
        length for counts in estimators for length in counts.estimated_discounts if not counts.has_rare_counts(length)
    }
    if not lengths:
        return []
    message = tr(
        "For contexts of length {lengths}, no count is 1 or none is 2. N₁ / (N₁ + 2·N₂) fails, so the discount is 0.5.",
        lengths=", ".join(map(str, sorted(lengths))),
    )
    return [problem.notice("smoothing", message)]


def smoothing_options(problem: Problem, engine: Backoff, of_model: Mapping[str, object]) -> dict[str, object]:
    """The options of a solution, in their order: the method and its setting, those `of_model`, and B."""
    smoothing = engine.smoothing
    options: dict[str, object] = {"smoothing": smoothing.method}
    if smoothing.method == ADD:
        options["lambda"] = problem["lambda"]
    elif smoothing.method != NONE and (engine.order > 0 or smoothing.vocabulary):
        options["discount"] = round(float(engine.estimates[engine.order].discount), _DISCOUNT_DECIMALS)
    return {**options, **of_model, "vocabulary": smoothing.vocabulary or 0}


def sliders_for(options: Mapping[str, object]) -> dict[str, tuple[float, float]]:
    """The ends of the sliders, for those options that have one."""
    return {name: ends for name, ends in _SLIDER_ENDS.items() if name in options}
