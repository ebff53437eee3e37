"""How large a linear model and its data may be."""

from algorithms.language import tr
from algorithms.problems.problem import Problem

MAX_WEIGHTS = 30_000_000
MAX_SCORES = 50_000_000
MAX_VISITS = 5_000_000
MAX_LBFGS = 10_000_000
"""L-BFGS keeps some forty numbers for each weight."""


def check_weights(problem: Problem, cues: int, labels: int) -> None:
    """Refuse a matrix of weights that is too large."""
    if cues * labels > MAX_WEIGHTS:
        message = tr("Features times labels are past the limit of {limit:,} weights. Use fewer.", limit=MAX_WEIGHTS)
        raise problem.error("train" if problem.has("train") else "weights", message)


def check_scores(problem: Problem, key: str, items: int, labels: int) -> None:
    """Refuse more examples or tokens than can be scored at once."""
    if items * labels > MAX_SCORES:
        message = tr(
            "{items:,} items times {labels:,} labels are past the limit of {limit:,} scores. Use less data.",
            items=items,
            labels=labels,
            limit=MAX_SCORES,
        )
        raise problem.error(key, message)


def check_lbfgs(problem: Problem, free: int) -> None:
    """Refuse more free weights than L-BFGS has room for. Under L1, each weight counts as two."""
    most = MAX_LBFGS // 2 if problem["l1"] else MAX_LBFGS
    if free > most:
        message = tr(
            '{count:,} weights are past the limit of {limit:,} for L-BFGS. Set pairs = "seen", or use the perceptron.',
            count=free,
            limit=most,
        )
        raise problem.error("train", message)


def check_visits(problem: Problem, epochs: int, examples: int) -> None:
    """Refuse a perceptron that would have too many updates to remember."""
    if epochs * examples > MAX_VISITS:
        raise problem.error(
            "iterations", tr("Epochs times examples are past the limit of {limit:,}.", limit=MAX_VISITS)
        )
