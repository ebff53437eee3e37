"""The letters of the quantities on a trellis."""

from dataclasses import replace

from algorithms.steps.quantities import Form, Role, Symbol

DELTA = Symbol("delta", "‹δ›", form=Form.CELL)
ADDED_DELTA = replace(DELTA, probability=False)
"""δ as a sum of scores, which has no logarithm to show."""
PSI = Symbol("psi", "‹ψ›", probability=False, form=Form.CELL)
BEST_SCORE = Symbol("best", "‹δ›*")
BEST_TAG = Symbol("tag", "t", probability=False)
PATH = Symbol("path", "P")

ALPHA = Symbol("alpha", "α", form=Form.CELL)
BETA = Symbol("beta", "β", Role.PATH, form=Form.CELL)
GAMMA = Symbol("gamma", "γ", form=Form.CELL)
TOTAL = Symbol("total", "Z")
LIKELIEST = Symbol("likeliest", "t", probability=False)
DECODED = Symbol("decoded", "P")
