"""The symbols that all evaluations share, and the data that they are made on. `evaluation.py` has the formulas."""

from algorithms.problems.problem import Problem
from algorithms.steps.quantities import Symbol, figure


def rate(name: str, letter: str) -> Symbol:
    """The symbol of a measure that is shown in per cent."""
    return Symbol(name, letter, probability=False, percent=True)


ACCURACY = rate("accuracy", "A")
PRECISION = rate("precision", "P")
RECALL = rate("recall", "R")
F1 = rate("f1", "F₁")
F_BETA = rate("f_beta", "Fᵦ")
ERRORS = figure("errors", "E")
TP = figure("matched", "TP")
FP = figure("extra", "FP")
FN = figure("missing", "FN")


def scored_key(problem: Problem) -> str:
    """The block that a finished model is scored on."""
    return "test" if problem.has("test") else "dev"
