"""What each slip is called, and what the student is told. The codes are public."""

from typing import NamedTuple

from algorithms.language import Wording, mark
from algorithms.steps.confusions import CONTEXT_COUNT, END_NOT_COUNTED, NO_END_IN_VOCABULARY, PRETERMINALS, TOKENS

FOLLOW_THROUGH = "follow-through"
FEW_DIGITS = "too-few-digits"
ROUNDED_EARLY = "rounded-too-early"
CUT_OFF = "cut-off"
DECIMAL_SHIFT = "decimal-shift"
WRONG_PREDECESSOR = "wrong-predecessor"
NOT_THE_SMALLEST = Wording(WRONG_PREDECESSOR, mark("You took a term that is not the smallest."))
"""The same slip in a minimum, where it needs another message."""
WRONG_BASE = "wrong-log-base"


class Description(NamedTuple):
    """A slip's name in a list, and what a student is told about it. Both are marked for translation."""

    title: str
    message: str


class _Slips(dict[str, Description]):
    """The descriptions by their codes. A code that is a `Wording`, as an algorithm's own is, brings its message."""

    def __getitem__(self, code: str) -> Description:
        if not isinstance(code, Wording):
            return super().__getitem__(code)
        title = super().__getitem__(code).title if code in self else code.marked
        return Description(title, code.marked)


_OF_THE_SUBJECT = {
    "sum-for-max": Description(
        mark("Sum for maximum"), mark("You added the terms up, but only the largest counts here.")
    ),
    "sum-for-min": Description(
        mark("Sum for minimum"), mark("You added the terms up, but only the smallest counts here.")
    ),
    "max-for-min": Description(
        mark("Maximum for minimum"), mark("You took the largest term, but here the smallest is the best.")
    ),
    "missing-end": Description(mark("End forgotten"), mark("You left out the transition to the end symbol.")),
    "missing-emission": Description(mark("Emission forgotten"), mark("You left out the emission.")),
    "missing-transition": Description(mark("Transition forgotten"), mark("You left out the transition.")),
    "missing-rule": Description(mark("Rule forgotten"), mark("You left out the rule's own probability.")),
    "likelihood-for-posterior": Description(
        mark("Likelihood for posterior"),
        mark("That is the probability of the evidence given the class. The question is the other way round."),
    ),
    "missing-prior": Description(mark("Prior forgotten"), mark("You left out the prior.")),
    "missing-discount": Description(mark("Discount forgotten"), mark("You left out the discount.")),
    "missing-backoff": Description(mark("α forgotten"), mark("You left out the backoff weight α.")),
    TOKENS: Description(mark("Tokens for types"), mark("You counted tokens, but here different things count once.")),
    CONTEXT_COUNT: Description(
        mark("Counted as a context"),
        mark("You counted how often the word stands first, as a context. Here it counts where it stands last."),
    ),
    NO_END_IN_VOCABULARY: Description(
        mark("End missing from B"), mark("Your B is one too small: the end symbol ⟨/s⟩ is an outcome too.")
    ),
    END_NOT_COUNTED: Description(
        mark("End not counted"),
        mark("You divided by the number of words. The end symbol ⟨/s⟩ is predicted too, and counts as well."),
    ),
    PRETERMINALS: Description(
        mark("Tags counted"), mark("You counted the tags above the words too, but only phrases are scored.")
    ),
    "kl-reversed": Description(
        mark("p and q swapped"), mark("You swapped the two distributions. Their order matters here.")
    ),
    "missing-mean": Description(
        mark("E(X²) for the variance"), mark("You took E(X²) for the variance. E(X)² must still be subtracted.")
    ),
    "wrong-side": Description(
        mark("Wrong side of the test"),
        mark("That belongs to another test. See whether this one is left-sided, right-sided or two-sided."),
    ),
    "missing-count": Description(
        mark("A feature's count ignored"), mark("You took a feature once, but it counts as often as it occurs.")
    ),
    "missing-exp": Description(mark("exp forgotten"), mark("You used a score as it is. It must go through exp first.")),
    "missing-penalty": Description(
        mark("Penalty forgotten"), mark("You left out the penalty, which pulls each weight towards 0.")
    ),
    "product-for-sum": Description(
        mark("Scores multiplied"), mark("You multiplied the scores. Unlike probabilities, they are added.")
    ),
    "max-for-sum": Description(
        mark("Maximum for sum"), mark("You kept only the largest term, but here all are added up.")
    ),
    WRONG_PREDECESSOR: Description(mark("Not the best predecessor"), mark("You took a term that is not the largest.")),
    "min-for-max": Description(
        mark("Minimum for maximum"), mark("You took the smallest term, but here the largest is the best.")
    ),
    "transposed": Description(mark("Table read the wrong way round"), mark("You read the table the wrong way round.")),
    "extra-emission": Description(mark("Emission counted twice"), mark("You counted a word's emission twice.")),
    "not-normalised": Description(mark("Not normalised"), mark("You did not divide by the total.")),
    "inside-for-outside": Description(mark("Inside and outside confused"), mark("You mixed up inside and outside.")),
    "forward-for-backward": Description(
        mark("Forward and backward confused"), mark("You mixed up forward and backward.")
    ),
    WRONG_BASE: Description(mark("Wrong base"), mark("You used another base for the logarithm or the power.")),
    "wrong-sign": Description(mark("Wrong sign"), mark("You turned a sign round.")),
}
_OF_ARITHMETIC = {
    "missing-term": Description(mark("A term left out"), mark("You left out a term of the sum.")),
    "missing-factor": Description(mark("A factor left out"), mark("You left out a factor.")),
    "missing-power": Description(mark("Square or root forgotten"), mark("You left out a power or a root.")),
    "inverted": Description(mark("Fraction upside down"), mark("You turned the fraction upside down.")),
    DECIMAL_SHIFT: Description(mark("Decimal point"), mark("Your digits are right, but the decimal point is not.")),
}
_OF_ROUNDING = {
    ROUNDED_EARLY: Description(
        mark("Rounded too early"),
        mark("Your way is right, but the numbers that went in were rounded too far for it. Keep more of their digits."),
    ),
    CUT_OFF: Description(mark("Cut off, not rounded"), mark("You cut the last digits off. Round them instead.")),
    FEW_DIGITS: Description(
        mark("Too few digits"), mark("That is rounded too far. Give at least two significant digits.")
    ),
}
_CARRIED_ON = Description(
    mark("An earlier slip carried on"), mark("This follows rightly from your earlier wrong answer.")
)
SLIPS = _Slips({FOLLOW_THROUGH: _CARRIED_ON, **_OF_THE_SUBJECT, **_OF_ARITHMETIC, **_OF_ROUNDING})
"""The likelier ones come first."""
_RANKS = {code: rank for rank, code in enumerate(SLIPS)}
_OF_A_MINIMUM = ("sum-for-min", "max-for-min")


def rank_of(code: str) -> int:
    """The smaller the rank, the likelier the slip. One that an algorithm has named for itself is the likeliest."""
    return _RANKS.get(code, 0)


def is_always_tried(code: str) -> bool:
    """Whether a slip is named even in a small whole number, which may meet it by chance.

    Costs and distances are nearly always such numbers, so their few typical slips could otherwise never be named.
    """
    return code in _OF_A_MINIMUM or code not in SLIPS


def is_arithmetic(code: str) -> bool:
    """Whether a slip could happen in any calculation, and says nothing of what was misunderstood."""
    return code in _OF_ARITHMETIC
