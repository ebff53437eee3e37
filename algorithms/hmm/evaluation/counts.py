"""What is counted when a tagger is scored: each count is a choice of tokens, added up sentence by sentence."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from algorithms.counting.significance.sign_test import P_VALUE
from algorithms.engines.arrays import Ints
from algorithms.hmm.evaluation.scoring import Evaluation, Mask, Rival
from algorithms.hmm.symbols import BEST_TAG
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import Wording, mark, tr
from algorithms.learning.evaluation import Group, Item, ScoredTest
from algorithms.learning.scoring import ACCURACY, ERRORS
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression
from algorithms.steps.formulas import Values, sum_over
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, abridged, figure
from algorithms.steps.runs import Run

PSEUDOCODE = Pseudocode(
    tagging=mark("tag every test sentence with Viterbi"),
    tokens=mark("N = the number of tokens that are scored"),
    errors=mark("E = those whose tag is not the gold one"),
    accuracy=mark("A = (N − E) / N"),
    rival=mark("tag the same sentences with the other tagger"),
    wins=mark("n₊ = the tokens that only this tagger gets right"),
    losses=mark("n₋ = the tokens that only the other gets right"),
    tosses=mark("n = n₊ + n₋"),
    p_value=mark("p = Σ over k from n₊ to n of C(n, k) / 2ⁿ"),
    verdict=mark("the lead is significant if p < 0.05"),
)
TOKENS = figure("tokens", "N")
WINS = figure("wins", "n₊")
LOSSES = figure("losses", "n₋")
CONFUSION = figure("confusion", "f")
UNKNOWN: Group = (Wording(mark("unknown")),)
BASELINE: Group = (Wording(mark("baseline")),)
RIVAL: Group = (Wording(mark("versus")),)
_NO_PARAMETERS = (TOKENS, ERRORS, ACCURACY, WINS, LOSSES, CONFUSION, P_VALUE)
_WORDS_IN_HEADING = 8


class Answers(NamedTuple):
    """A tagger's name, and the tag that it gives each token of the test."""

    name: str
    tags: Ints


@dataclass(frozen=True)
class Selection:
    """The tokens that one count counts."""

    mask: Callable[[], Mask]
    caption: Caption
    line: str = "errors"
    other: Answers | None = None
    """Another tagger's answers, to show beside this one's."""
    legend: str = ""
    """What a picture calls those tokens."""


class TaggedTest(ScoredTest):
    """The items are the sentences of the test corpus, and each opens into its trellis."""

    variable = "W"

    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation = evaluation
        self.selections = _selections(evaluation)
        self.mask = lru_cache(maxsize=8)(self._mask)
        self._words = evaluation.test.words
        self._sentences = evaluation.test.corpus.sentences
        self._viterbi_run = lru_cache(maxsize=2)(self._make_viterbi_run)

    def selection(self, counted: Quantity) -> Selection:
        """The tokens of one of the `selections`, or of a cell of the confusion matrix."""
        if counted.symbol != CONFUSION:
            return self.selections[counted]
        test = self.evaluation.test
        gold, given = map(str, counted.arguments)
        return Selection(
            lambda: (test.gold == test.numbers[gold]) & (self.evaluation.predicted == test.numbers[given]),
            Caption(mark("The tokens with the gold tag {gold} that were tagged {given}."), gold=gold, given=given),
        )

    def _mask(self, counted: Quantity) -> Mask:
        return self.selection(counted).mask()

    def positions(self, counted: Quantity, item: int) -> list[int]:
        """The positions, from 0, of the tokens of one sentence that a count counts."""
        positions: list[int] = np.flatnonzero(self.mask(counted)[self._words.span(item)]).tolist()
        return positions

    def tag_of(self, item: int, position: int) -> Quantity:
        """The tag that the tagger gives a word. It opens into the trellis of that word's sentence."""
        return BEST_TAG(self.item_name(item), index=[str(position + 1)], key=Item(item))

    def __len__(self) -> int:
        return len(self._sentences)

    def size(self, group: Group) -> Quantity:
        return TOKENS(index=UNKNOWN) if group == UNKNOWN else TOKENS()

    def per_item(self, counted: Quantity) -> Ints:
        counts: Ints = np.add.reduceat(self.mask(counted).astype(np.intp), self._words.starts)
        return counts

    def one_by_one(self, counted: Quantity, item: int) -> Expression:
        sentence = self._sentences[item]
        predicted = self.evaluation.predicted[self._words.span(item)]

        def label(i: int) -> str:
            given = self.evaluation.test.labels[predicted[i]]
            return tr("{word}: {gold} as {given}", word=sentence.words[i], gold=sentence.tags[i], given=given)

        positions = self.positions(counted, item)
        return sum_over("w", Values(positions, label=label, scores=np.zeros(len(positions))), lambda w: Constant(1))

    def item_name(self, item: int) -> str:
        return f"W{item + 1}"

    def heading(self, item: int) -> str:
        return f"{self.item_name(item)}: {abridged(self._words.sentences[item], _WORDS_IN_HEADING)}"

    def item_run(self, item: int) -> Run:
        return self._viterbi_run(item)

    def _make_viterbi_run(self, item: int) -> Run:
        sentence = self._sentences[item]
        trellis = self.evaluation.trellis(self.evaluation.model(), sentence.words)
        run = ViterbiRun(trellis, gold=sentence.tags)
        run.title = tr("Sentence {number}", number=item + 1)
        return run

    def parameter_run(self, quantity: Quantity) -> Run | None:
        if quantity.symbol in _NO_PARAMETERS:
            return None  # Asking for the model may mean training it again.
        return self.evaluation.model().explain(quantity)


def _selections(evaluation: Evaluation) -> dict[Quantity, Selection]:
    """The counts that an evaluation shows, in their order."""
    gold = evaluation.test.gold
    wrong = mark("The tokens whose tag is not the gold one.")
    if evaluation.many_to_one:
        wrong = mark(
            "Each state stands for the gold tag that it meets most often, or the first of tied ones. "
            "These tokens are still wrong."
        )
    selections = {
        TOKENS(): Selection(lambda: gold >= 0, Caption(mark("The tokens of the test corpus.")), "tokens"),
        ERRORS(): Selection(lambda: evaluation.wrong, Caption(wrong), legend=tr("an error")),
    }
    if evaluation.unknown is not None and evaluation.unknown.any():
        selections |= _of_unknown_words(evaluation, evaluation.unknown)
    if evaluation.baseline is not None:
        selections |= _of_baseline(gold, evaluation.baseline)
    if evaluation.rival:
        selections |= _of_rival(evaluation, evaluation.rival)
    return selections


def _of_unknown_words(evaluation: Evaluation, unknown: Mask) -> dict[Quantity, Selection]:
    tokens = Caption(mark("The tokens that the tagger never saw in training."))
    errors = Caption(mark("The unknown words with a wrong tag."))
    return {
        TOKENS(index=UNKNOWN): Selection(lambda: unknown, tokens, "tokens", legend=tr("an unknown word")),
        ERRORS(index=UNKNOWN): Selection(
            lambda: unknown & evaluation.wrong, errors, legend=tr("an error at an unknown word")
        ),
    }


def _of_baseline(gold: Ints, baseline: Ints) -> dict[Quantity, Selection]:
    template = mark(
        "The errors of the baseline, which gives every word its commonest tag in training. "
        "Of tied tags, it takes the one that it saw first."
    )
    other = Answers(tr("baseline"), baseline)
    errors = Selection(lambda: baseline != gold, Caption(template), "errors", other, tr("an error"))
    return {ERRORS(index=BASELINE): errors}


def _of_rival(evaluation: Evaluation, rival: Rival) -> dict[Quantity, Selection]:
    """The counts of the sign test. If the rival is the baseline, its errors have been counted already."""
    is_baseline = rival.tags is evaluation.baseline
    other = Answers(tr("baseline") if is_baseline else tr("other"), rival.tags)
    selections = {}
    if not is_baseline:
        errors = Caption(mark("The errors of the other tagger: {name}."), name=rival.name)
        is_wrong = partial(np.not_equal, rival.tags, evaluation.test.gold)
        selections[ERRORS(index=RIVAL)] = Selection(is_wrong, errors, "errors", other, tr("an error"))
    wins = Caption(mark("Right here, and wrong with {name}."), name=rival.name)
    losses = Caption(mark("Wrong here, and right with {name}."), name=rival.name)
    selections[WINS()] = Selection(
        lambda: evaluation.wins_against(rival), wins, "wins", other, tr("only this one right")
    )
    selections[LOSSES()] = Selection(
        lambda: evaluation.losses_against(rival), losses, "losses", other, tr("only the other right")
    )
    return selections
