"""A classifier's accuracy beside that of always answering the commonest class. An error opens into its decision."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from statistics import multimode
from typing import Any

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.engines.arrays import Ints
from algorithms.engines.optimisers.examples import Mask
from algorithms.language import Wording, mark, tr
from algorithms.learning import evaluation
from algorithms.learning.evaluation import WHOLE_TEST, Group, Item, Measures, ScoredTest, rate_bar
from algorithms.learning.scoring import ERRORS
from algorithms.linear.model import Weights
from algorithms.linear.scenes.listing import Heading, Line, Listing, ListingScene, Verdict, marked
from algorithms.linear.scenes.panels import Panel, PanelsScene
from algorithms.linear.scenes.tally import Tally, TallyScene
from algorithms.linear.texts import EXCERPT_LENGTH, TextTask
from algorithms.problems.messages import excerpt
from algorithms.problems.readers.examples.examples import Example
from algorithms.scenes.bars import Bar
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import is_general
from algorithms.steps.lazy import Lazy
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, figure
from algorithms.steps.runs import Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import first_is_taken

PSEUDOCODE = Pseudocode(
    size=mark("N = the number of test examples"),
    systems=mark("for the model, and then for the baseline,"),
    baseline=mark("which always answers the commonest class:"),
    count=mark("  E = the number of examples that get a wrong class"),
    accuracy=mark("  A = (N − E) / N"),
)
_EXAMPLES = figure("examples", "N")
_LISTING_WIDTH = 560
_LISTED_IN_ORDER = 100
_REMEMBERED_LINES = 128
_TALLY_WIDTH = 290
_WRONG = figure("wrong", "e")
_BASELINE: Group = (Wording(mark("baseline")),)


@dataclass(frozen=True, eq=False)
class ClassifiedTest(ScoredTest):
    """The answers of any classifier on a test. What is counted is the examples with a wrong class."""

    classes: Sequence[str]
    examples: Sequence[Example]
    gold: Ints
    """The class of each example. It is negative for a class that the model lacks."""
    best: Mask
    """[example, class]: the classes with the highest score. An example that is impossible in all has none."""
    commonest: Sequence[int]
    """The class that the baseline answers, and after it any that are as common."""
    decision: Callable[[int], Run]
    explain: Callable[[Quantity], Run | None]
    tables: Sequence[Table]
    names: Sequence[str]
    """The classes as a picture names them."""
    trained_on: Sequence[int] = ()
    """How many training examples each class had, if that is known."""
    introduction: Sequence[tuple[Heading, Sequence[Line]]] = ()
    """What is listed before the examples, to show how they were made."""
    pieces: Callable[[int], Sequence[str]] | None = None
    """Gives the text of an example around the word that is classified, if there is such a word."""
    scenes: Sequence[Scene] = ()

    variable = "x"

    @classmethod
    def of(cls, weights: Weights, test: TextTask, training_classes: Sequence[int]) -> "ClassifiedTest":
        """The answers of a linear model. Without `training_classes`, the baseline knows the classes of the test."""
        classes = training_classes or test.answers.tolist()
        return cls(
            classes=test.space.labels,
            examples=test.data.examples,
            gold=test.answers,
            best=test.best_classes(weights.matrix),
            commonest=multimode(label for label in classes if label >= 0) or [0],
            decision=partial(test.decision, weights),
            explain=weights.explain,
            tables=weights.tables,
            names=test.space.names,
            trained_on=_sizes(np.array(training_classes), len(test.space.labels)) if training_classes else (),
        )

    def __len__(self) -> int:
        return len(self.gold)

    def size(self, group: Group) -> Quantity:
        return _EXAMPLES()

    def per_item(self, counted: Quantity) -> Ints:
        if counted.symbol == _EXAMPLES:
            return np.ones(len(self), dtype=np.intp)
        answers = self.commonest[0] if counted.index == _BASELINE else answers_of(self.best)
        is_wrong: Mask = np.not_equal(answers, self.gold)
        return is_wrong.astype(np.intp)

    def one_by_one(self, counted: Quantity, item: int) -> Expression:
        return Constant(int(self.per_item(counted)[item]))

    def name_in(self, counted: Quantity, item: int) -> Quantity:
        if is_general(item):
            return _WRONG(item)
        return _WRONG(self.item_name(item), index=counted.index, key=Item(item))

    def heading(self, item: int) -> str:
        example = self.examples[item]
        return f"{example.label}: {excerpt(example.text, EXCERPT_LENGTH)}"

    def item_run(self, item: int) -> Run:
        return self.decision(item)

    def parameter_run(self, quantity: Quantity) -> Run | None:
        return self.explain(quantity)


def _sizes(labels: Ints, classes: int) -> list[int]:
    """How many of the labels each class has. Negative ones belong to no class."""
    sizes: list[int] = np.bincount(labels[labels >= 0], minlength=classes).tolist()
    return sizes


def answers_of(best: Mask) -> Ints:
    """For each example the first of its best classes, or −1 if it has none."""
    return np.where(best.any(axis=1), best.argmax(axis=1), -1)


class ClassifierEvaluationRun(evaluation.EvaluationRun):
    """The errors and the accuracy of a classifier, and then those of the baseline."""

    def __init__(self, test: ClassifiedTest) -> None:
        self._test = test
        self._measures = Measures(test)
        self._answers = answers_of(test.best)
        self._tied = int(np.count_nonzero(test.best.sum(axis=1) > 1))
        count = Steps(self._measures.count, self._describe_errors)
        accuracy = Steps(self._measures.accuracy, self._describe_accuracy)
        scores = for_each([WHOLE_TEST, _BASELINE], lambda group: [count.at(ERRORS(index=group)), accuracy.at(group)])
        super().__init__(tr("Evaluation"), PSEUDOCODE, test, phase(tr("scores"), scores))

    def _describe_errors(self, step: Step, errors: Quantity) -> Step:
        step = replace(step, nested_title=tr("the first error"), in_words=True)
        if errors.index == _BASELINE:
            commonest = [self._test.classes[label] for label in self._test.commonest]
            caption = Caption(mark("The errors of always answering {label}."), label=commonest[0])
            return replace(step, caption=Caption.joined(caption, first_is_taken(commonest)))
        wrong = self._measures.items_of(errors)
        first_error = self._test.name_in(errors, wrong[0]) if wrong else None
        caption = Caption(mark("So many test examples get a wrong class. Click one in the picture to see why."))
        return replace(step, caption=Caption.joined(caption, self._tie_remark), opens=first_error)

    def _describe_accuracy(self, step: Step, group: Group) -> Caption:
        remark = self._drift_remark if group == _BASELINE else None
        return Caption.joined(Caption(mark("The share that is right.")), remark)

    @property
    def _tie_remark(self) -> Caption | None:
        template = mark("Examples whose best classes are tied: {count}. Each gets the first of those.")
        return Caption(template, count=self._tied) if self._tied else None

    @cached_property
    def _commoner_in_test(self) -> int | None:
        """The commonest class of the test, unless the baseline answers it."""
        test = self._test
        in_test: list[int] = multimode(test.gold[test.gold >= 0].tolist())
        return in_test[0] if in_test and test.commonest[0] not in in_test else None

    @cached_property
    def _drift_remark(self) -> Caption | None:
        """The baseline may be worse than guessing, if the test has another commonest class than the training data."""
        test = self._test
        commoner = self._commoner_in_test
        if commoner is None:
            return None
        template = mark("{label} was the commonest class in training, but in the test {other} is commoner.")
        drift = Caption(template, label=test.classes[test.commonest[0]], other=test.classes[commoner])
        share = percent_text(float(np.mean(test.gold == commoner)), 2)
        return Caption.joined(drift, Caption(mark("Always answering that would get {share}."), share=share))

    def tables(self, index: int) -> Sequence[Table]:
        return self._test.tables

    @cached_property
    def _bars(self) -> list[Bar]:
        return [
            rate_bar(tr("this model"), self._measures.accuracy(WHOLE_TEST)),
            rate_bar(tr("commonest class"), self._measures.accuracy(_BASELINE)),
        ]

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        test = self._test
        title = tr("Test data")
        order = np.arange(len(test))
        if len(test) > _LISTED_IN_ORDER:
            title = tr("Test data, errors first")
            order = np.argsort(self._answers == test.gold, kind="stable")
        heading = Heading(title, tr("class y"), tr("predicted z"))
        line_at = lru_cache(maxsize=_REMEMBERED_LINES)(lambda place: self._line(int(order[place])))
        lines = Lazy(len(test), line_at)
        listing = Listing.of([*test.introduction, (heading, lines)])
        examples = ListingScene(test.names, lambda _: listing, True, is_concordance=test.pieces is not None)
        panels = [Panel(examples, _LISTING_WIDTH, rank=1), Panel(TallyScene(test.names, self._tallies()), _TALLY_WIDTH)]
        return (PanelsScene.of("scores", mark("Scores"), panels), *test.scenes)

    def _line(self, item: int) -> Line:
        test = self._test
        gold = int(test.gold[item])
        guess = int(self._answers[item])
        error = Ref(test.name_in(ERRORS(), item), Decimal(guess != gold))
        pieces = test.pieces(item) if test.pieces else marked(test.examples[item].text)
        return Line(pieces, gold if gold >= 0 else None, Verdict(error, guess == gold, guess if guess >= 0 else None))

    def _tallies(self) -> list[Tally]:
        test = self._test
        sizes = _sizes(test.gold, len(test.classes))
        tallies = [Tally(tr("The classes in the test"), sizes, len(test))]
        if test.trained_on:
            tallies.insert(0, Tally(tr("The classes in training"), test.trained_on, sum(test.trained_on)))
        headings = {
            WHOLE_TEST: tr("This model"),
            _BASELINE: tr("Baseline: always {label}", label=test.names[test.commonest[0]]),
        }
        for group, heading in headings.items():
            errors = ERRORS(index=group)
            right = _sizes(test.gold[test.per_item(errors) == 0], len(test.classes))
            tallies.append(
                Tally(heading, sizes, len(test), right, self._measures.count(errors), self._measures.accuracy(group))
            )
        if (commoner := self._commoner_in_test) is not None:
            heading = tr("In hindsight: always {label}", label=test.names[commoner])
            right = _sizes(test.gold[test.gold == commoner], len(test.classes))
            tallies.append(Tally(heading, sizes, len(test), right, shown_with=self._measures.accuracy(_BASELINE)))
        return tallies

    def summary(self) -> Summary:
        rows: list[list[str | Decimal]] = [[tr("examples"), str(len(self._test))]]
        rows += [[bar.label, bar.text] for bar in self._bars]
        remarks = [remark for remark in (self._tie_remark, self._drift_remark) if remark]
        return [rows, *remarks]

    def result(self) -> dict[str, Any]:
        return {
            "examples": len(self._test),
            "tied": self._tied,
            "accuracy": float(self._measures.accuracy(WHOLE_TEST).number),
            "baseline_accuracy": float(self._measures.accuracy(_BASELINE).number),
        }
