"""A tagger's evaluation as a run. Every count in it opens into the sentences that it counts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache

from algorithms.counting.significance.sign_test import P_VALUE, sign_test
from algorithms.display.formats import percent_text
from algorithms.hmm.evaluation.confusion import ConfusionMatrix
from algorithms.hmm.evaluation.counts import BASELINE, CONFUSION, LOSSES, PSEUDOCODE, RIVAL, UNKNOWN, WINS, TaggedTest
from algorithms.hmm.evaluation.scoring import Evaluation
from algorithms.hmm.evaluation.sentences import SentencesRun, confusion_title
from algorithms.language import mark, tr
from algorithms.learning.evaluation import WHOLE_TEST, EvaluationRun, Group, Measures, rate_bar
from algorithms.learning.scoring import ERRORS
from algorithms.scenes.bars import Bar, scores_scene
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression
from algorithms.steps.loops import Block, Steps, phase
from algorithms.steps.quantities import Quantity
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Cells, Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.values import Value

_MISTAKES_IN_BARS = 8
_WORDS_IN_TABLES = 200


class TaggingMeasures(Measures):
    """The usual measures, and the sign test between two taggers."""

    @recurrence(P_VALUE)
    def p_value(self) -> Expression:
        """p: the chance of at least n₊ heads in n₊ + n₋ tosses of a fair coin."""
        return self.sign_test.expression

    @p_value.kernel
    def _tail_of_binomial(self) -> Value:
        return self.sign_test.value

    @cached_property
    def sign_test(self) -> Step:
        return sign_test(self.total(WINS()), self.total(LOSSES()), line="p_value")


class TaggerEvaluationRun(EvaluationRun):
    """The accuracy on all words and on the unknown ones, that of the baseline, and a sign test against a rival."""

    slow = True

    def __init__(self, evaluation: Evaluation, title: str = "", shows_model: bool = True) -> None:
        self.evaluation = evaluation
        self._shows_model = shows_model
        self._test = TaggedTest(evaluation)
        self._measures = TaggingMeasures(self._test)
        self._count = Steps(self._measures.count, self._describe_count)
        self._sentences_run = lru_cache(maxsize=8)(lambda counted: SentencesRun(self._test, self._measures, counted))
        super().__init__(
            title or tr("Evaluation"),
            PSEUDOCODE,
            self._test,
            phase(tr("all words"), self._accuracy_steps(WHOLE_TEST)),
            phase(tr("unknown words"), self._accuracy_steps(UNKNOWN)),
            phase(tr("baseline"), self._accuracy_steps(BASELINE)),
            phase(tr("sign test"), self._accuracy_steps(RIVAL) + self._sign_test_steps()),
        )

    def _is_scored(self, group: Group) -> bool:
        return ERRORS(index=group) in self._test.selections

    def _accuracy_steps(self, group: Group) -> list[Block]:
        """N where the group has one of its own, then E, then A."""
        if not self._is_scored(group):
            return []
        size = self._test.size(group)
        errors = ERRORS(index=group)
        counts = [size, errors] if size.index == group else [errors]
        accuracy = Steps(self._measures.accuracy, self._describe_accuracy)
        return [self._count.over(counts), accuracy.at(group)]

    def _sign_test_steps(self) -> list[Block]:
        if not self.evaluation.rival:
            return []
        p_value = Steps(self._measures.p_value, lambda step: self._measures.sign_test.caption)
        return [self._count.over([WINS(), LOSSES()]), p_value.at()]

    def prepare(self, index: int) -> None:
        self._measures.total(ERRORS())
        _ = self._tables

    def _describe_count(self, step: Step, counted: Quantity) -> Step:
        selection = self._test.selection(counted)
        return replace(
            step,
            caption=selection.caption,
            line=selection.line,
            opens=counted if step.value else None,
            nested_title=tr("the sentences"),
        )

    def _describe_accuracy(self, step: Step, group: Group) -> Caption:
        share = percent_text(float(step.ref.number), 2)
        caption = Caption(mark("The share of these tokens that is tagged rightly: {share}."), share=share)
        return Caption.joined(caption, self._tie_remark() if group == WHOLE_TEST else None)

    def _tie_remark(self) -> Caption | None:
        template = mark("Sentences whose best paths are tied: {count}. For each, the first of them is scored.")
        return Caption(template, count=self.evaluation.tied) if self.evaluation.tied else None

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == CONFUSION:
            return self._sentences_run(quantity)
        in_whole_test = replace(quantity, arguments=())
        if in_whole_test in self._test.selections:
            return self._sentences_run(in_whole_test)
        return super().explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return self._tables if self._shows_model else ()

    @cached_property
    def _tables(self) -> Sequence[Table]:
        return self.evaluation.model().tables(self.evaluation.test.words.vocabulary[:_WORDS_IN_TABLES])

    def _accuracy_bars(self) -> list[Bar]:
        labels = {
            WHOLE_TEST: tr("all words"),
            UNKNOWN: tr("unknown words"),
            BASELINE: tr("baseline"),
            RIVAL: tr("other tagger"),
        }
        return [rate_bar(labels[group], self._measures.accuracy(group)) for group in labels if self._is_scored(group)]

    def _sign_test_bars(self) -> list[Bar]:
        wins = self._measures.count(WINS())
        losses = self._measures.count(LOSSES())
        tosses = max(int(wins.number + losses.number), 1)
        return [
            Bar(tr("only this one right"), wins, float(wins.number / tosses)),
            Bar(tr("only the other right"), losses, float(losses.number / tosses)),
            Bar(tr("p-value"), self._measures.p_value(), None),
        ]

    def _mistake_bars(self) -> list[Bar]:
        cells = ConfusionMatrix(self.evaluation).commonest_mistakes(_MISTAKES_IN_BARS)
        return [Bar(confusion_title(cell.quantity), cell, float(cell.number / cells[0].number)) for cell in cells]

    def _bars(self) -> list[tuple[str, Sequence[Bar]]]:
        groups: list[tuple[str, Sequence[Bar]]] = [(tr("Accuracy"), self._accuracy_bars())]
        if rival := self.evaluation.rival:
            groups.append((tr("Sign test against {name}", name=rival.name), self._sign_test_bars()))
        if mistakes := self._mistake_bars():
            groups.append((tr("Commonest mistakes"), mistakes))
        return groups

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        heat_map = cache(lambda: ConfusionMatrix(self.evaluation).heat_map())
        return scores_scene(cache(self._bars)), TablesScene(
            "confusion", mark("Confusion matrix"), lambda _: [heat_map()]
        )

    def summary(self) -> Summary:
        parts: list[Caption | Cells] = [Caption(mark("test tokens: {count}"), count=len(self.evaluation.test.gold))]
        if tie := self._tie_remark():
            parts.append(tie)
        for title, bars in self._bars():
            parts.append(Caption("{title}:", title=title))
            parts.append([["", bar.label, bar.text] for bar in bars])
        return parts
