"""What the evaluations of all models have in common."""

from algorithms.problems.problem import Problem
from algorithms.steps.quantities import Symbol

ACCURACY = Symbol("accuracy", "A", probability=False, percent=True)


def scored_key(problem: Problem) -> str:
    """The block that a finished model is scored on."""
    return "test" if problem.has("test") else "dev"
