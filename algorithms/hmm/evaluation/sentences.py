"""The test sentences that a count of an evaluation comes from. Each opens into its trellis."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.engines.arrays import Ints
from algorithms.hmm.evaluation.scoring import Evaluation, Mask
from algorithms.hmm.scenes import SentenceScene
from algorithms.hmm.symbols import BEST_TAG
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Operator, Over, Ref, Term
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, abridged
from algorithms.steps.runs import Phase, Run, Scene, Step

PSEUDOCODE = (
    mark("tag every test sentence with Viterbi"),
    mark("N = the tokens, E = those with a wrong tag"),
    mark("A = (N − E) / N"),
    mark("n₊ = the tokens that only this tagger gets right"),
    mark("n₋ = the tokens that only the other gets right"),
    mark("p = the chance of at least n₊ heads in n₊ + n₋ tosses"),
)


@dataclass(frozen=True)
class Selection:
    mask: Callable[[], Mask]
    caption: Caption
    line: int = 1
    other: tuple[str, Ints] | None = None
    """Another tagger's answers, to show beside this one's."""


class SentencesRun(Run):
    """The sentences that have some of the chosen tokens, a step for each."""

    pseudocode = PSEUDOCODE

    def __init__(self, evaluation: Evaluation, quantity: Quantity, selection: Selection) -> None:
        self.title = (
            tr("{gold} as {given}", gold=quantity.arguments[0], given=quantity.arguments[1])
            if quantity.arguments
            else tr("Sentences")
        )
        self._evaluation, self._quantity, self._selection, self._mask = (
            evaluation,
            quantity,
            selection,
            selection.mask(),
        )
        self._words = evaluation.test.words
        counts = np.add.reduceat(self._mask.astype(np.intp), self._words.starts)
        self._numbers, self._counts = np.flatnonzero(counts).tolist(), counts[counts > 0]
        self._trellis = lru_cache(2)(self._open)
        super().__init__(Phase(tr("sentence by sentence"), [1] * len(self._numbers), self._step))

    def _ref(self, place: int) -> Ref:
        quantity = replace(
            self._quantity, arguments=(*self._quantity.arguments, f"W{self._numbers[place] + 1}"), key=place
        )
        return Ref.exactly(quantity, int(self._counts[place]))

    def total(self) -> Step:
        """The step, in the run above this one, that adds up all the sentences."""

        def term(place: int) -> Term:
            number = self._numbers[place]
            name = f"W{number + 1}"
            return Term(name, self._ref(place), f"{name}: {abridged(self._words.sentences[number], 8)}")

        quantity = self._quantity
        over = Over.sum("W", Ref(replace(quantity, arguments=("W",))), Lazy(len(self), term), self._counts)
        opens = quantity if len(self) else None
        return Step(
            quantity,
            Decimal(int(self._counts.sum())),
            over,
            self._selection.caption,
            self._selection.line,
            opens=opens,
            nested_title=tr("the sentences"),
        )

    def _word(self, number: int, position: int) -> Quantity:
        return BEST_TAG(f"W{number + 1}", index=[str(position + 1)], key=number)

    def _step(self, place: int, offset: int) -> Step:
        number, ref, test = self._numbers[place], self._ref(place), self._evaluation.test
        span, sentence = self._words.span(number), test.corpus.sentences[number]
        chosen, given = np.flatnonzero(self._mask[span]).tolist(), self._evaluation.predicted[span]

        def term(k: int) -> Term:
            i = chosen[k]
            return Term(
                tr(
                    "{word}: {gold} as {given}",
                    word=sentence.words[i],
                    gold=sentence.tags[i],
                    given=test.labels[given[i]],
                ),
                Constant(1),
            )

        over = Over(Operator.SUM, "w", Constant(1), Lazy(len(chosen), term), np.zeros(len(chosen)))
        caption = Caption(
            mark("Sentence {number}, in line {line}. {what}"),
            number=number + 1,
            line=sentence.line,
            what=self._selection.caption,
        )
        return Step(
            ref.quantity,
            ref.value,
            over,
            caption,
            self._selection.line,
            opens=self._word(number, chosen[0]),
            nested_title=tr("its trellis"),
        )

    def find(self, quantity: Quantity) -> int | None:
        place = quantity.key
        return place if isinstance(place, int) and place < len(self) and self._ref(place).quantity == quantity else None

    def _open(self, number: int) -> Run:
        sentence = self._evaluation.test.corpus.sentences[number]
        run = ViterbiRun(self._evaluation.trellis(self._evaluation.model(), sentence.words), gold=sentence.tags)
        run.title = tr("Sentence {number}", number=number + 1)
        return run

    def explain(self, quantity: Quantity) -> Run | None:
        return self._trellis(quantity.key) if quantity.symbol == BEST_TAG and quantity.arguments else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, arguments=())

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        def content(index: int) -> SentenceScene.Content:
            number, test = self._numbers[index], self._evaluation.test
            span, sentence = self._words.span(number), test.corpus.sentences[number]
            answers = [(tr("tagger"), self._evaluation.predicted), *filter(None, [self._selection.other])]
            rows = [(name, [test.labels[tag] for tag in tags[span].tolist()]) for name, tags in answers]
            return SentenceScene.Content(
                sentence.words, sentence.tags, rows, self._mask[span].tolist(), partial(self._word, number)
            )

        return (SentenceScene(content),)
