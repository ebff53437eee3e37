"""The families of quantities in a parse forest."""

from collections.abc import Container

from algorithms.steps.quantities import Role, Symbol

DELTA = Symbol("delta", "‹δ›")
PSI = Symbol("psi", "‹ψ›", probability=False)
TAKEN = Symbol("analysis", "t", probability=False)
"""The analysis that a node has in the best tree."""

ALPHA = Symbol("alpha", "‹α›")
BETA = Symbol("beta", "‹β›", Role.PATH)
GAMMA = Symbol("gamma", "γ")

WAYS = Symbol("ways", "n", probability=False)
"""How many trees a node has."""
PARSES = Symbol("parses", "N", probability=False)
"""How many trees the sentence has."""

TREE = Symbol("tree", "p")
POSTERIOR = Symbol("posterior", "p")


def free_letter(letters: str, categories: Container[str]) -> str:
    """Return the first of some letters that can stand for any category, because it is not the name of one.

    >>> free_letter("XYZ", {"S", "X"})
    'Y'
    """
    return next((letter for letter in letters if letter not in categories), letters[0] + "′")


def any_part(categories: Container[str]) -> str:
    """Return the letter for a part of a right side."""
    return free_letter("XYZ", categories)


def any_parent(categories: Container[str]) -> str:
    """Return the letter for the parent of a node."""
    return free_letter("BMQ", categories)
