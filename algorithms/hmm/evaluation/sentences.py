"""The test sentences that one count of an evaluation comes from. Each opens into its trellis."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

from algorithms.hmm.evaluation.counts import CONFUSION, PSEUDOCODE, Answers, TaggedTest
from algorithms.hmm.scenes import SentenceScene
from algorithms.language import mark, tr
from algorithms.learning.evaluation import EvaluationRun, Measures
from algorithms.steps.captions import Caption
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Scene, Step


class SentencesRun(EvaluationRun):
    """It has a step for each sentence in which the count is not 0."""

    def __init__(self, test: TaggedTest, measures: Measures, counted: Quantity) -> None:
        self._test = test
        self._counted = counted
        self._selection = test.selection(counted)
        self._items = measures.items_of(counted)
        count_in = Steps(measures.count_in, self._describe, line=self._selection.line)
        sentences = for_each(
            self._items,
            lambda item: count_in.at(counted, item),
            turn_of=lambda quantity: quantity.key,
            sizes=[1] * len(self._items),
        )
        title = confusion_title(counted) if counted.symbol == CONFUSION else tr("Sentences")
        super().__init__(title, PSEUDOCODE, test, phase(tr("sentence by sentence"), sentences))

    def _describe(self, step: Step, counted: Quantity, item: int) -> Step:
        sentence = self._test.evaluation.test.corpus.sentences[item]
        template = mark("Sentence {number}, in line {line}. {what}")
        caption = Caption(template, number=item + 1, line=sentence.line, what=self._selection.caption)
        first_tag = self._test.tag_of(item, self._test.positions(counted, item)[0])
        return replace(step, caption=caption, opens=first_tag, nested_title=tr("its trellis"))

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, arguments=())

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return (SentenceScene(self._tagged_sentence),)

    def _tagged_sentence(self, index: int) -> SentenceScene.Content:
        item = self._items[index]
        evaluation = self._test.evaluation
        span = evaluation.test.words.span(item)
        sentence = evaluation.test.corpus.sentences[item]
        taggers = [Answers(tr("tagger"), evaluation.predicted)]
        if self._selection.other:
            taggers.append(self._selection.other)
        rows = [(name, [evaluation.test.labels[tag] for tag in tags[span].tolist()]) for name, tags in taggers]
        is_counted = self._test.mask(self._counted)[span].tolist()
        return SentenceScene.Content(sentence.words, sentence.tags, rows, is_counted, partial(self._test.tag_of, item))


def confusion_title(cell: Quantity) -> str:
    """What a cell of the confusion matrix is called."""
    gold, given = cell.arguments
    return tr("{gold} as {given}", gold=gold, given=given)
