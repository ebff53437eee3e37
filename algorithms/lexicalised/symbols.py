"""The families of quantities of the lexicalised model's factors and weights."""

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role, Symbol, figure, shown

RULE = Symbol("lexical_rule", "p", Role.TRANSITION)
DEPENDENT = Symbol("dependent", "p", Role.EMISSION)

# The parts of an interpolation.
ESTIMATE = Symbol("estimate", "p′")
EVENT_COUNT = figure("event_count", "f")
CONTEXT_COUNT = figure("context_count", "f")
IN_TREE = figure("in_tree", "f")

# The estimate by way of tags.
TAG_OF_HEAD = Symbol("tag_of_head", "p")
WORD_OF_TAG = Symbol("tag_word", "p")
HEAD_TAG_COUNT = figure("head_tag", "f")
POSSIBLE_TAGS = figure("head_tags", "n")
DEPENDENTS = figure("dependents", "f")

# EM for the weights.
WEIGHT = figure("weight", "λ")
EXPECTED = figure("expected", "c")
EVENTS = figure("events", "n")
PRIOR = figure("prior", "½")
SHARE = Symbol("share", "γ")
HELD_OUT = Symbol("held_out", "p")
HELD_OUT_ESTIMATE = Symbol("held_out_estimate", "p′")
LOG_LIKELIHOOD = figure("log_likelihood", "L")


def factor_text(factor: Ref) -> str:
    """What stands between a factor's brackets, such as "profits | NP S rose"."""
    return f"{shown(factor.quantity.arguments[0])} | {' '.join(factor.quantity.given)}"
