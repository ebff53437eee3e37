"""A pasted exercise as a problem of the kind `counts`: a contingency table, paired scores, or successes in trials."""

from collections.abc import Iterator

from algorithms.language import tr
from algorithms.problems.handouts.handout import Handout, Piece, Proposal
from algorithms.problems.handouts.proposing.drafts import TABLE_SHAPES, Draft, pieces_for
from algorithms.problems.handouts.proposing.settings import AMOUNT, IS, amount_in, first_mentioned, mentions, stated
from algorithms.problems.messages import Block, ProblemError
from algorithms.problems.numbers import ungrouped
from algorithms.problems.readers.tables.distributions import read_contingency
from algorithms.problems.readers.tables.scores import read_leads

_NAMED = 0.94
_WITH_NEGATED_LABELS = 0.8
_ANY_FOUR_COUNTS = 0.5
_MOST_TABLE_CHARACTERS = 2000
_ASSOCIATION = (
    r"contingency|kontingenz|vierfelder|chi[- ]?(?:squ|quad)|χ|collocation|kollokation|t-score|t-test"
    r"|likelihood[- ]ratio|\bPMI\b|pointwise|punktweise|associat|assoziat"
)
_NEGATION = r"¬|≠|!=|\b(?:not|other|nicht|andere)\b"
_SIGN_TEST = r"sign[- ]test|vorzeichen-?test"
_BINOMIAL_TEST = r"binomial-? ?test"
_SIGNIFICANCE = r"signifi[ck]an"
_SIDES = {"both": r"two[- ](?:sided|tailed)|zweiseitig|beidseitig", "left": r"left[- ](?:sided|tailed)|linksseitig"}
_TRIALS = r"(?:coin )?(?:tosses|flips|trials|throws|rolls|(?:münz)?würfen?|versuchen?)"
_TIMES = r"[- ]?(?:times|mal)\b"
_SUCCESS = r"(?:heads?|six(?:es)?|success(?:es)?|kopf|sechs(?:en)?|erfolge?|treffer)\b"
_COMES_UP = r"(?:(?:comes?|came|turns?|turned) up|appear\w*|occur\w*|fällt|fiel|kommt|kam)"
_TRIAL_COUNTS = (
    rf"\bn ?={IS}{AMOUNT}",
    rf"{AMOUNT} {_TRIALS}",
    rf"(?:tossed|flipped|thrown|rolled) {AMOUNT}",
    rf"\b(?:toss|flip|throw|roll|wirf|werfe)\w* (?:\w+ ){{0,3}}?{AMOUNT}{_TIMES}",
    rf"{AMOUNT}{_TIMES} (?:geworfen|gewürfelt)",
)
_SUCCESS_COUNTS = (
    rf"\b[kr] ?={IS}{AMOUNT}",
    rf"{AMOUNT}{_TIMES} (?:a |eine |die )?[„“\"]?{_SUCCESS}",
    rf"{_SUCCESS}[“”\"]? (?:{_COMES_UP} )?{AMOUNT}{_TIMES}",
    rf"{AMOUNT} ?{_SUCCESS}",
)
_SIXES = r"\bsixes\b|\ba six\b|\bsechsen\b|\b(?:eine|die) sechs\b"


def propose(handout: Handout) -> Iterator[Proposal]:
    """A test for each kind of data that the handout has."""
    yield from _association(handout)
    yield from _sign_test(handout)
    yield from _binomial_test(handout)


def _level(prose: str) -> float | None:
    level = amount_in(
        prose,
        rf"(?:α|\balpha) ?={IS}{AMOUNT}",
        rf"(?:level of significance|\blevel|niveau|irrtumswahrscheinlichkeit){IS}{AMOUNT}",
        rf"{AMOUNT}[- ](?:significance |signifikanz)?(?:level|niveau)",
    )
    return level if level is not None and 0 < level <= 0.5 else None


def _is_contingency(piece: Piece) -> bool:
    if piece.shape not in TABLE_SHAPES or len(piece.text) > _MOST_TABLE_CHARACTERS:
        return False
    try:
        read_contingency(Block(piece.text))
    except ProblemError:
        return False
    return True


def _association(handout: Handout) -> Iterator[Proposal]:
    for piece in pieces_for(handout, "contingency", _is_contingency)[:1]:
        draft = Draft(handout, stated(algorithm="association", level=_level(handout.prose)))
        draft.add_piece("contingency", piece)
        confidence = _WITH_NEGATED_LABELS if mentions(piece.text, _NEGATION) else _ANY_FOUR_COUNTS
        if piece.key or mentions(handout.prose, _ASSOCIATION):
            confidence = _NAMED
        yield draft.proposal(tr("a contingency table"), confidence)


def _has_scores(piece: Piece) -> bool:
    try:
        return piece.shape in TABLE_SHAPES and len(read_leads(Block(piece.text), [])) > 2
    except ProblemError:
        return False


def _sign_test(handout: Handout) -> Iterator[Proposal]:
    prose = handout.prose
    is_named = mentions(prose, _SIGN_TEST)
    may_be_meant = is_named or mentions(prose, _SIGNIFICANCE) or handout.wishes.keys.get("kind") == "counts"
    for piece in pieces_for(handout, "scores", lambda piece: may_be_meant and _has_scores(piece))[:1]:
        draft = Draft(handout, stated(algorithm="sign-test", level=_level(prose), side=first_mentioned(prose, _SIDES)))
        draft.add_piece("scores", piece)
        yield draft.proposal(tr("paired scores for a sign test"), _NAMED if is_named or piece.key else _ANY_FOUR_COUNTS)


def _chance(prose: str) -> float | None:
    """The probability of a success under the null hypothesis. Where sixes are counted, it is that of a fair die."""
    chance = amount_in(prose, rf"\bp_?[0₀]? ?={IS}{AMOUNT}")
    if chance is None and mentions(prose, _SIXES):
        return 1 / 6
    return chance


def _binomial_test(handout: Handout) -> Iterator[Proposal]:
    prose = handout.prose
    if not mentions(prose, _BINOMIAL_TEST):
        return
    whole = ungrouped(prose)
    trials = amount_in(whole, *_TRIAL_COUNTS)
    successes = amount_in(whole, *_SUCCESS_COUNTS)
    if isinstance(trials, int) and isinstance(successes, int):
        keys = stated(
            algorithm="binomial-test",
            successes=successes,
            trials=trials,
            probability=_chance(prose),
            level=_level(prose),
            side=first_mentioned(prose, _SIDES),
        )
        yield Draft(handout, keys).proposal(tr("a binomial test"), _NAMED)
