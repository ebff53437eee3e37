"""The picture of a tagger's evaluation: the test sentences, in which the tokens of the current count are marked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from algorithms.hmm.evaluation.counts import LOSSES, TOKENS, WINS, Answers, TaggedTest
from algorithms.language import mark, tr
from algorithms.learning.scenes import LearningScene
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Quantity

_MOST_SENTENCES = 12
_HANDY_LENGTH = 8
_MOST_WORDS = 40
_SIGNS = {WINS(): "+", LOSSES(): "−"}


class Token(NamedTuple):
    """A word of the test."""

    word: str
    gold: str
    answers: Sequence[str]
    """The tag that each of the shown taggers gives it."""
    is_counted: bool
    target: Quantity
    """It opens the trellis at this word."""
    all_tags: frozenset[str]
    """The tags that any step may write under it, so that it need not move for them."""


class Marking(NamedTuple):
    """Some test sentences at one step."""

    heading: Caption
    taggers: Sequence[str]
    """The names of those whose answers are shown. With none, the words have their gold tags."""
    sentences: Sequence[Sequence[Token]]
    counted: str
    """What the legend calls the tokens that are counted."""
    sign: str
    """What the sign test writes at them."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ErrorsScene(LearningScene):
    """Tagged sentences with their errors."""

    marking: Callable[[int], Marking]


def marking(test: TaggedTest, counted: Quantity) -> Marking:
    """The picture of one count. Of a large test, it has a few handy sentences in which that count is not 0."""
    selection = test.selection(counted)
    taggers = _taggers(test, counted)
    items = _shown_items(test, counted)
    names = [tagger.name for tagger in taggers]
    template = mark("Test sentences, tagged by: {names}") if names else mark("Test sentences with their gold tags")
    heading = Caption(template, names=", ".join(names))
    if len(items) < len(test):
        size = Caption(mark("({count} of {total} sentences)"), count=len(items), total=len(test))
        heading = Caption.joined(heading, size)
    sentences = [_tokens(test, counted, taggers, item) for item in items]
    return Marking(heading, names, sentences, selection.legend, _SIGNS.get(counted, ""))


def _taggers(test: TaggedTest, counted: Quantity) -> list[Answers]:
    """Those whose answers a count looks at. The sign test looks at two."""
    if counted.symbol == TOKENS:
        return []
    tagger = Answers(tr("tagger"), test.evaluation.predicted)
    other = test.selection(counted).other
    if other is None:
        return [tagger]
    return [tagger, other] if counted in _SIGNS else [other]


def _shown_items(test: TaggedTest, counted: Quantity) -> list[int]:
    if len(test) <= _MOST_SENTENCES:
        return list(range(len(test)))
    misfit = np.abs(test.evaluation.test.words.lengths - _HANDY_LENGTH)
    best_first = np.lexsort((misfit, test.per_item(counted) == 0))
    return sorted(best_first[: _MOST_SENTENCES // 2].tolist())


def _tokens(test: TaggedTest, counted: Quantity, taggers: Sequence[Answers], item: int) -> list[Token]:
    evaluation = test.evaluation
    labels = evaluation.test.labels
    sentence = evaluation.test.corpus.sentences[item]
    start = evaluation.test.words.span(item).start
    others = [selection.other.tags for selection in test.selections.values() if selection.other]
    tokens = []
    for position, word in enumerate(sentence.words[:_MOST_WORDS]):
        token = start + position
        gold = sentence.tags[position]
        answers = [labels[tagger.tags[token]] for tagger in taggers]
        all_tags = frozenset([gold, *(labels[tags[token]] for tags in (evaluation.predicted, *others))])
        is_counted = counted != TOKENS() and bool(test.mask(counted)[token])
        tokens.append(Token(word, gold, answers, is_counted, test.tag_of(item, position), all_tags))
    return tokens
