"""The families of quantities in a parse forest."""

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
