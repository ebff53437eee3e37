"""A tagger's evaluation as a run. Every count in it opens into the sentences that it counts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache, partial

from algorithms.counting.significance.scenes import binomial_bars
from algorithms.counting.significance.sign_test import P_VALUE, fair_tosses, sign_test
from algorithms.display.formats import percent_text
from algorithms.hmm.evaluation.confusion import ConfusionMatrix
from algorithms.hmm.evaluation.counts import BASELINE, CONFUSION, LOSSES, PSEUDOCODE, RIVAL, UNKNOWN, WINS, TaggedTest
from algorithms.hmm.evaluation.scenes import ErrorsScene, marking
from algorithms.hmm.evaluation.scoring import Evaluation
from algorithms.hmm.evaluation.sentences import SentencesRun, confusion_title
from algorithms.language import mark, tr
from algorithms.learning.evaluation import WHOLE_TEST, EvaluationRun, Group, Item, Measures, rate_bar
from algorithms.learning.scenes import Distribution, FramedScene, Outcome
from algorithms.learning.scoring import ERRORS
from algorithms.scenes.bars import Bar, scores_scene
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression
from algorithms.steps.loops import Block, Steps, phase
from algorithms.steps.quantities import Quantity, Role
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Cells, Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.values import Value

_MISTAKES_IN_BARS = 8
_MISTAKES_AT_THE_SIDE = 3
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

    def inner_name(self, quantity: Quantity) -> Quantity:
        """The trellis of a sentence does not name that sentence in its tags."""
        return replace(quantity, arguments=()) if isinstance(quantity.key, Item) else quantity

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

    @cached_property
    def _commonest_mistakes(self) -> list[Bar]:
        cells = ConfusionMatrix(self.evaluation).commonest_mistakes(_MISTAKES_IN_BARS)
        return [Bar(confusion_title(cell.quantity), cell, float(cell.number / cells[0].number)) for cell in cells]

    def _bars(self) -> list[tuple[str, Sequence[Bar]]]:
        groups: list[tuple[str, Sequence[Bar]]] = [(tr("Accuracy"), self._accuracy_bars())]
        if rival := self.evaluation.rival:
            groups.append((tr("Sign test against {name}", name=rival.name), self._sign_test_bars()))
        if mistakes := self._commonest_mistakes:
            groups.append((tr("Commonest mistakes"), mistakes))
        return groups

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        heat_map = cache(lambda: ConfusionMatrix(self.evaluation).heat_map())
        markings = cache(partial(marking, self._test))
        figures = lru_cache(maxsize=2)(self._figures)
        sentences = ErrorsScene(
            name="sentences",
            title=mark("Sentences"),
            distributions=figures,
            marking=lambda index: markings(self._count_at(index)),
        )
        confusion = TablesScene("confusion", mark("Confusion matrix"), lambda _: [heat_map()])
        scenes: list[Scene] = [sentences, scores_scene(cache(self._bars)), confusion]
        if self.evaluation.rival:
            wins = self._measures.total(WINS())
            tosses = fair_tosses(wins + self._measures.total(LOSSES()))
            binomial = binomial_bars("sign", mark("Sign test"), tosses, {}, wins, self._measures.p_value())
            scenes.append(FramedScene(name="sign", title=mark("Sign test"), distributions=figures, learnt=binomial))
        return scenes

    def scene_at(self, index: int) -> Scene:
        return self.scenes[-1] if self.find(P_VALUE()) == index else self.scenes[0]

    def _count_at(self, index: int) -> Quantity:
        """The count of a step. A step that calculates with counts keeps the picture of the last of them."""
        begun = {counted: step for counted, step in self._steps_of_counts.items() if step <= index}
        return max(begun, key=begun.__getitem__)

    @cached_property
    def _steps_of_counts(self) -> dict[Quantity, int]:
        steps = {counted: self.find(counted) for counted in self._test.selections}
        return {counted: step for counted, step in steps.items() if step is not None}

    def _figures(self, index: int, chosen: str) -> list[Distribution]:
        """The figures beside the sentences. They fill in at their steps."""
        accuracies = [Outcome(bar.label, bar.ref) for bar in self._accuracy_bars()]
        figures = [Distribution(tr("Accuracy"), Role.EARLIER, accuracies)]
        if rival := self.evaluation.rival:
            count = self._measures.count
            signs = [Outcome(tr("n₊ better"), count(WINS())), Outcome(tr("n₋ worse"), count(LOSSES()))]
            figures.append(Distribution(tr("Against {name}", name=rival.name), Role.EARLIER, signs))
        if index >= self._steps_of_counts[ERRORS()] and self._commonest_mistakes:
            mistakes = [Outcome(bar.label, bar.ref) for bar in self._commonest_mistakes[:_MISTAKES_AT_THE_SIDE]]
            figures.append(Distribution(tr("Commonest mistakes"), Role.EARLIER, mistakes))
        return figures

    def summary(self) -> Summary:
        parts: list[Caption | Cells] = [Caption(mark("test tokens: {count}"), count=len(self.evaluation.test.gold))]
        if tie := self._tie_remark():
            parts.append(tie)
        for title, bars in self._bars():
            parts.append(Caption("{title}:", title=title))
            parts.append([["", bar.label, bar.text] for bar in bars])
        return parts
