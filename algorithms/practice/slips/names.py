"""What each slip is called, and what the student is told. The codes are public."""

from typing import NamedTuple

from algorithms.language import mark
from algorithms.steps.confusions import CONTEXT_COUNT, END_NOT_COUNTED, NO_END_IN_VOCABULARY, PRETERMINALS, TOKENS

FOLLOW_THROUGH = "follow-through"
FEW_DIGITS = "too-few-digits"
ROUNDED_EARLY = "rounded-too-early"
CUT_OFF = "cut-off"
DECIMAL_SHIFT = "decimal-shift"
WRONG_PREDECESSOR = "wrong-predecessor"
WRONG_BASE = "wrong-log-base"


class Explanation(NamedTuple):
    title: str
    message: str


_OF_THE_SUBJECT = {
    "sum-for-max": Explanation(
        mark("Sum for maximum"), mark("You added the terms up, but only the largest counts here.")
    ),
    "missing-end": Explanation(mark("End forgotten"), mark("You left out the transition to the end symbol.")),
    "missing-emission": Explanation(mark("Emission forgotten"), mark("You left out the emission.")),
    "missing-transition": Explanation(mark("Transition forgotten"), mark("You left out the transition.")),
    "missing-rule": Explanation(mark("Rule forgotten"), mark("You left out the rule's own probability.")),
    "likelihood-for-posterior": Explanation(
        mark("Likelihood for posterior"),
        mark("That is the probability of the evidence given the class. The question is the other way round."),
    ),
    "missing-prior": Explanation(mark("Prior forgotten"), mark("You left out the prior.")),
    "missing-discount": Explanation(mark("Discount forgotten"), mark("You left out the discount.")),
    "missing-backoff": Explanation(mark("α forgotten"), mark("You left out the backoff weight α.")),
    TOKENS: Explanation(mark("Tokens for types"), mark("You counted tokens, but here different things count once.")),
    CONTEXT_COUNT: Explanation(
        mark("Counted as a context"),
        mark("You counted how often the word stands first, as a context. Here it counts where it stands last."),
    ),
    NO_END_IN_VOCABULARY: Explanation(
        mark("End missing from B"), mark("Your B is one too small: the end symbol ⟨/s⟩ is an outcome too.")
    ),
    END_NOT_COUNTED: Explanation(
        mark("End not counted"),
        mark("You divided by the number of words. The end symbol ⟨/s⟩ is predicted too, and counts as well."),
    ),
    PRETERMINALS: Explanation(
        mark("Tags counted"), mark("You counted the tags above the words too, but only phrases are scored.")
    ),
    "kl-reversed": Explanation(
        mark("p and q swapped"), mark("You swapped the two distributions. Their order matters here.")
    ),
    "missing-mean": Explanation(
        mark("E(X²) for the variance"), mark("You took E(X²) for the variance. E(X)² must still be subtracted.")
    ),
    "wrong-side": Explanation(
        mark("Wrong side of the test"),
        mark("That belongs to another test. See whether this one is left-sided, right-sided or two-sided."),
    ),
    "missing-count": Explanation(
        mark("A feature's count ignored"), mark("You took a feature once, but it counts as often as it occurs.")
    ),
    "missing-exp": Explanation(mark("exp forgotten"), mark("You used a score as it is. It must go through exp first.")),
    "missing-penalty": Explanation(
        mark("Penalty forgotten"), mark("You left out the penalty, which pulls each weight towards 0.")
    ),
    "product-for-sum": Explanation(
        mark("Scores multiplied"), mark("You multiplied the scores. Unlike probabilities, they are added.")
    ),
    "max-for-sum": Explanation(
        mark("Maximum for sum"), mark("You kept only the largest term, but here all are added up.")
    ),
    WRONG_PREDECESSOR: Explanation(mark("Not the best predecessor"), mark("You took a term that is not the largest.")),
    "transposed": Explanation(mark("Table read the wrong way round"), mark("You read the table the wrong way round.")),
    "extra-emission": Explanation(mark("Emission counted twice"), mark("You counted a word's emission twice.")),
    "not-normalised": Explanation(mark("Not normalised"), mark("You did not divide by the total.")),
    "inside-for-outside": Explanation(mark("Inside and outside confused"), mark("You mixed up inside and outside.")),
    "forward-for-backward": Explanation(
        mark("Forward and backward confused"), mark("You mixed up forward and backward.")
    ),
    WRONG_BASE: Explanation(mark("Wrong base"), mark("You used another base for the logarithm or the power.")),
    "wrong-sign": Explanation(mark("Wrong sign"), mark("You turned a sign round.")),
}
_OF_ARITHMETIC = {
    "missing-term": Explanation(mark("A term left out"), mark("You left out a term of the sum.")),
    "missing-factor": Explanation(mark("A factor left out"), mark("You left out a factor.")),
    "missing-power": Explanation(mark("Square or root forgotten"), mark("You left out a power or a root.")),
    "inverted": Explanation(mark("Fraction upside down"), mark("You turned the fraction upside down.")),
    DECIMAL_SHIFT: Explanation(mark("Decimal point"), mark("Your digits are right, but the decimal point is not.")),
}
SLIPS = {
    FOLLOW_THROUGH: Explanation(
        mark("An earlier slip carried on"), mark("This follows rightly from your earlier wrong answer.")
    ),
    **_OF_THE_SUBJECT,
    **_OF_ARITHMETIC,
    ROUNDED_EARLY: Explanation(
        mark("Rounded too early"),
        mark("Your way is right, but the numbers that went in were rounded too far for it. Keep more of their digits."),
    ),
    CUT_OFF: Explanation(mark("Cut off, not rounded"), mark("You cut the last digits off. Round them instead.")),
    FEW_DIGITS: Explanation(
        mark("Too few digits"), mark("That is rounded too far. Give at least two significant digits.")
    ),
}
"""The likelier ones come first."""


def is_arithmetic(code: str) -> bool:
    """Whether a slip could happen in any calculation, and says nothing of what was misunderstood."""
    return code in _OF_ARITHMETIC
