"""The pseudocode of each method of smoothing."""

from algorithms.engines.backoff.estimator import ABSOLUTE, ADD, INTERPOLATED, KATZ, KNESER_NEY, NONE, Smoothing
from algorithms.language import mark
from algorithms.steps.pseudocode import Pseudocode

_COUNT = mark("count f(C, x) in the corpus")
_TOTAL = mark("f(C, ·) = Σ f(C, x)")
_TYPES = mark("n(C) = how many different x were seen after C")
_SIZE = mark("B = how many different x there are")
_RARE = mark("  N₁, N₂ = how many were seen once, twice")
_DISCOUNT = mark("  δ = N₁ / (N₁ + 2·N₂), or ½ if N₁ or N₂ is 0")

INTERPOLATED_BACKOFF = Pseudocode(
    count=_COUNT,
    shorter=mark("C′ is C without its first symbol"),
    shorter_count=mark("shorter contexts: f(C′, x) = Σ f(C, x)"),
    total=_TOTAL,
    types=_TYPES,
    lengths=mark("for each length of context:"),
    rare=_RARE,
    discount=_DISCOUNT,
    unigram=mark("p(x) = f(x) / f(·)"),
    contexts=mark("for each context C, shortest first:"),
    unseen_context=mark("  if f(C, ·) = 0: p(x | C) = p(x | C′), and go on"),
    full=mark("  if every x was seen after C: take δ = 0 for it"),
    weight=mark("  α(C) = δ · n(C) / f(C, ·)"),
    discounted=mark("  r(x | C) = max(0, f(C, x) − δ) / f(C, ·)"),
    probability=mark("  p(x | C) = r(x | C) + α(C) · p(x | C′)"),
)
_BY_METHOD = {
    NONE: Pseudocode(count=_COUNT, total=_TOTAL, probability=mark("p(x | C) = f(C, x) / f(C, ·)")),
    ADD: Pseudocode(
        count=_COUNT, total=_TOTAL, size=_SIZE, probability=mark("p(x | C) = (f(C, x) + λ) / (f(C, ·) + λ · B)")
    ),
    ABSOLUTE: Pseudocode(
        count=_COUNT,
        total=_TOTAL,
        types=_TYPES,
        size=_SIZE,
        length=mark("for the one length of context:"),
        rare=_RARE,
        discount=_DISCOUNT,
        discounted=mark("seen: p(x | C) = (f(C, x) − δ) / f(C, ·)"),
        probability=mark("unseen: p(x | C) = δ · n(C) / ((B − n(C)) · f(C, ·))"),
    ),
    KATZ: INTERPOLATED_BACKOFF.with_lines(
        weight=mark("  α(C) = δ · n(C) / f(C, ·) / (1 − Σ seen p(x | C′))"),
        probability=mark("  p(x | C) = r(x | C) if seen, else α(C) · p(x | C′)"),
    ),
    INTERPOLATED: INTERPOLATED_BACKOFF,
    KNESER_NEY: INTERPOLATED_BACKOFF.with_lines(
        shorter_count=mark("shorter contexts: f*(C′, x) = how many C"),
        unigram=mark("p(x) = f*(x) / f*(·)"),
    ),
}


def pseudocode_of(smoothing: Smoothing, is_excerpt: bool = False) -> Pseudocode:
    pseudocode = _BY_METHOD[smoothing.method]
    if is_excerpt:
        return pseudocode.with_lines(total=mark("f(C, ·) = the typed count of C"))
    if smoothing.backs_off and smoothing.vocabulary:
        return pseudocode.with_lines(unigram=mark("the empty context backs off to 1 / B"))
    return pseudocode


def line_in(pseudocode: Pseudocode, name: str) -> str:
    """The line that a step lights. If a simple method has no line of this name, it is that of the probability."""
    try:
        pseudocode.number(name)
    except KeyError:
        return "probability"
    return name
