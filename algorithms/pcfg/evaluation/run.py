"""Scoring parses as a run: the spans of each sentence, their sums, and the measures that are made of those."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from algorithms.language import mark, tr, translate
from algorithms.learning.evaluation import WHOLE_TEST, EvaluationRun, Item, rate_bar
from algorithms.learning.scoring import F1, F_BETA, FN, FP, PRECISION, RECALL, TP
from algorithms.pcfg.evaluation.measures import (
    CROSSED,
    CROSSING_PER_SENTENCE,
    EXACT_MATCH,
    LENIENT,
    LENIENT_PRECISION,
    LENIENT_RECALL,
    NO_CROSSING,
    SENTENCES_WITH,
    TWO_CROSSING,
    ParsedTest,
    ParsingMeasures,
)
from algorithms.pcfg.evaluation.pictures import MARKS, MARKS_BEHIND, count_section, marked_trees
from algorithms.pcfg.evaluation.scoring import compare_tags
from algorithms.pcfg.scenes.trees import LedgerLine, Section, TreeScene
from algorithms.scenes.bars import Bar, scores_scene
from algorithms.steps.captions import Caption
from algorithms.steps.confusions import PRETERMINALS, Confusion
from algorithms.steps.expressions import Constant, Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.loops import Block, Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol, abridged, figure
from algorithms.steps.runs import Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.worksheets import Aside

PSEUDOCODE = Pseudocode(
    spans=mark("a span is a phrase's label, first gap and last gap"),
    sentences=mark("for each sentence, compare the labelled spans:"),
    count_in=mark("  TP match, FP are extra, FN are missing, C cross"),
    count=mark("add them up over all sentences"),
    precision=mark("P = TP / (TP + FP)"),
    recall=mark("R = TP / (TP + FN)"),
    f_score=mark("Fᵦ = (1 + β²) · P · R / (β² · P + R)"),
    per_sentence=mark("EX, 0CB, 2CB = share of the sentences that are"),
    conditions=mark("  exact, have C = 0, have C ≤ 2"),
    crossing=mark("CB = C / number of sentences"),
)


class _Texts(NamedTuple):
    """What is said about a measure."""

    label: str
    caption: str


_COUNTS = {
    TP: mark("Matched: the spans of the parse that the gold tree has too."),
    FP: mark("Extra: the spans of the parse that the gold tree lacks."),
    FN: mark("Missing: the gold spans that the parse lacks."),
    CROSSED: mark("Crossing: the spans of the parse that cut into a gold span."),
}
_CONDITIONS = {
    EXACT_MATCH: mark("The sentences with no extra and no missing span."),
    NO_CROSSING: mark("The sentences with no crossing span."),
    TWO_CROSSING: mark("The sentences with at most two crossing spans."),
}
_OF_SPANS = {
    PRECISION: _Texts(mark("precision"), mark("Precision: how much of what the parser says is right.")),
    RECALL: _Texts(mark("recall"), mark("Recall: how much of the gold trees the parser finds.")),
    F1: _Texts(mark("F₁"), mark("F₁ is the harmonic mean of the two. It is high only if both are.")),
    F_BETA: _Texts(mark("Fᵦ"), mark("Fᵦ gives recall β times the weight of precision.")),
    LENIENT_PRECISION: _Texts(mark("LP2"), mark("Precision again, without punctuation, and with PRT taken for ADVP.")),
    LENIENT_RECALL: _Texts(mark("LR2"), mark("Recall again, without punctuation, and with PRT taken for ADVP.")),
}
_OF_SENTENCES = {
    EXACT_MATCH: _Texts(mark("exact match"), mark("The share of the sentences whose spans are all right.")),
    NO_CROSSING: _Texts(mark("no crossing"), mark("The share of the sentences with no crossing span.")),
    TWO_CROSSING: _Texts(
        mark("at most 2 crossing"), mark("The share of the sentences with at most two crossing spans.")
    ),
    CROSSING_PER_SENTENCE: _Texts(
        mark("crossing per sentence"), mark("The mean number of crossing spans in a sentence.")
    ),
}
_MEASURES = _OF_SPANS | _OF_SENTENCES
_FOREST = figure("forest", "")


class ParserEvaluationRun(EvaluationRun):
    """Each sentence has a step for TP, FP, FN and C, which opens into its forest."""

    slow = True

    def __init__(self, test: ParsedTest) -> None:
        self.test = test
        self._measures = ParsingMeasures(test, test.beta)
        self._blocks = self._measure_blocks()
        self._shown = [symbol for symbol in _MEASURES if symbol != F_BETA or test.beta != 1]
        counts = [symbol() for symbol in _COUNTS]
        count_in = Steps(self._measures.count_in, self._describe_count_in)
        count = Steps(self._measures.count, self._describe_count)
        sentences = for_each(
            range(len(test)),
            lambda item: count_in.over(counts, [item]),
            turn_of=_sentence_of,
            sizes=[len(counts)] * len(test),
        )
        self._one_by_one = phase(tr("sentence by sentence"), sentences)
        adding = phase(tr("add up"), count.over(counts))
        self._scoring = phase(tr("scores"), [self._blocks[symbol] for symbol in self._shown])
        title = tr("Without punctuation") if test.lenient else tr("Evaluation")
        super().__init__(title, PSEUDOCODE, test, self._one_by_one, adding, self._scoring)

    def _measure_blocks(self) -> dict[Symbol, Block]:
        """The step of each measure."""
        measures = self._measures
        describe = self._describe_measure
        share_of_sentences = Steps(measures.share_of_sentences, describe, line="per_sentence")
        return {
            PRECISION: Steps(measures.precision, describe).at(WHOLE_TEST),
            RECALL: Steps(measures.recall, describe).at(WHOLE_TEST),
            F1: Steps(measures.f1, describe, line="f_score").at(),
            F_BETA: Steps(measures.f_beta, describe, line="f_score").at(),
            LENIENT_PRECISION: Steps(measures.lenient_precision, describe, line="precision").at(),
            LENIENT_RECALL: Steps(measures.lenient_recall, describe, line="recall").at(),
            **{condition: share_of_sentences.at(condition) for condition in _CONDITIONS},
            CROSSING_PER_SENTENCE: Steps(measures.crossing_per_sentence, describe, line="crossing").at(),
        }

    def scored(self, name: str) -> Step:
        """The step of the measure that has this name in JSON."""
        return next(block.step(0) for symbol, block in self._blocks.items() if symbol.name == name)

    def score(self, symbol: Symbol) -> float:
        """The value of a measure."""
        return float(self.scored(symbol.name).ref.number)

    def prepare(self, index: int) -> None:
        _ = self[index]
        if index >= len(self._one_by_one):
            _ = self._bars

    def _describe_count_in(self, step: Step, counted: Quantity, item: int) -> Step:
        spans = self.test.spans(counted, item)
        only_span = abridged([spans[0].name]) if len(spans) == 1 else ""
        caption = Caption("{what} {which}", what=Caption(_COUNTS[counted.symbol]), which=only_span)
        if counted.symbol == TP and item in self.test.tied:
            caption = Caption.joined(caption, Caption(mark("The best parses are tied, and the first is scored.")))
        return replace(
            step,
            caption=caption,
            opens=_FOREST(item + 1, key=Item(item)) if self.test.parser else None,
            nested_title=tr("its forest"),
            confusions=self._with_preterminals([item], step.quantity.arguments),
        )

    def _describe_count(self, step: Step, counted: Quantity) -> Step:
        caption = Caption(mark("{what} Added up over all sentences."), what=Caption(_COUNTS[counted.symbol]))
        return replace(step, caption=caption, confusions=self._with_preterminals(range(len(self.test))))

    def _describe_measure(self, step: Step, *indices: object) -> Step:
        if isinstance(step.expression, Constant):
            return replace(step, caption=Caption(mark("This would be 0 / 0, and is taken as 0.")))
        caption = Caption(_MEASURES[step.quantity.symbol].caption)
        return replace(step, caption=caption, confusions=self._with_preterminals(range(len(self.test))))

    def _with_preterminals(self, items: Sequence[int], arguments: Sequence[str | int] = ()) -> Sequence[Confusion]:
        """What TP, FP, FN, P and R of these sentences come to for a student who counts preterminals too."""
        test = self.test
        quantities = [symbol(*arguments) for symbol in (TP, FP, FN, PRECISION, RECALL)]

        @cache
        def values() -> list[Fraction]:
            counts = np.zeros(3, dtype=int)
            for item in items:
                counts += compare_tags(test.gold[item], test.parses[item])
                counts += [len(test.spans(symbol(), item)) for symbol in (TP, FP, FN)]
            matched, extra, missing = counts.tolist()
            precision = Fraction(matched, max(matched + extra, 1))
            recall = Fraction(matched, max(matched + missing, 1))
            return [matched, extra, missing, precision, recall]

        def confusion(place: int) -> Confusion:
            return Confusion(PRETERMINALS, quantities[place], Ref.exactly(quantities[place], values()[place]))

        return Lazy(len(quantities), confusion)

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == SENTENCES_WITH:
            return self._sentences_behind(quantity)
        if quantity.symbol in _COUNTS and quantity.index == LENIENT:
            return self._lenient_run
        return super().explain(quantity)

    def _sentences_behind(self, quantity: Quantity) -> Run:
        condition = next(symbol for symbol in _CONDITIONS if (symbol.letter,) == quantity.index)
        caption = Caption(_CONDITIONS[condition])
        sentences_with = Steps(self._measures.sentences_with, lambda step, _: caption, line="per_sentence")
        return Aside(self, tr("Sentences"), [sentences_with(condition)])

    @cached_property
    def _lenient_run(self) -> Run:
        return ParserEvaluationRun(replace(self.test, lenient=True))

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, index=()) if quantity.index == LENIENT else quantity

    def tables(self, index: int) -> Sequence[Table]:
        return (self.test.parser.table,) if self.test.parser else ()

    def _bar(self, symbol: Symbol) -> Bar:
        label = translate(_MEASURES[symbol].label)
        ref = self._blocks[symbol].step(0).ref
        return rate_bar(label, ref) if symbol.percent else Bar(label, ref, None)

    @cached_property
    def _bars(self) -> Sequence[tuple[str, Sequence[Bar]]]:
        of_spans = [self._bar(symbol) for symbol in _OF_SPANS if symbol in self._shown]
        of_sentences = [self._bar(symbol) for symbol in _OF_SENTENCES]
        return (tr("Spans"), of_spans), (tr("Sentences"), of_sentences)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return TreeScene(lru_cache(maxsize=2)(self._trees_at)), scores_scene(lambda: self._bars)

    def _trees_at(self, index: int) -> TreeScene.Content:
        """The marks of a sentence appear one kind at a step. Later, a step shows just those that it is made of."""
        place = self.place(index)
        symbol = self[index].quantity.symbol
        kinds = list(MARKS.values())
        if place.phase is self._one_by_one:
            counts = [self._measures.count_in(counted(), place.group) for counted in _COUNTS]
            title = Caption(mark("The spans of sentence {number}"), number=place.group + 1)
            so_far = kinds[: place.offset + 1]
            return marked_trees(self.test, place.group, so_far, so_far, [count_section(title, counts, symbol)])
        counts = [self._measures.count(counted()) for counted in _COUNTS]
        ledger = [count_section(Caption(mark("The spans of all sentences")), counts, symbol)]
        if place.phase is self._scoring:
            ledger.append(self._score_section(symbol))
        in_gold, in_parse = MARKS_BEHIND.get(symbol, (kinds, kinds))
        return marked_trees(self.test, len(self.test) - 1, in_gold, in_parse, ledger)

    def _score_section(self, current: Symbol) -> Section:
        """The main scores, and the step's own."""
        lines = []
        for symbol in dict.fromkeys([PRECISION, RECALL, F1, current]):
            bar = self._bar(symbol)
            share = float(bar.ref.number) if symbol.percent else None
            lines.append(LedgerLine(bar.label, bar.ref, share, is_current=symbol == current, is_answer=True))
        return Section(Caption(mark("Scores")), lines)

    def scene_at(self, index: int) -> Scene:
        trees, bars = self.scenes
        is_scoring = self.place(index).phase is self._scoring
        return bars if is_scoring and len(self.test) > 1 else trees

    def summary(self) -> Summary:
        rows: list[list[str | Decimal]] = [[tr("sentences"), str(len(self.test))]]
        if unparsed := self.test.parses.count(None):
            rows.append([tr("with no parse"), str(unparsed)])
        if self.test.tied:
            rows.append([tr("with tied best parses"), str(len(self.test.tied))])
        rows += [[bar.label, bar.text] for _, bars in self._bars for bar in bars]
        return [rows]

    def result(self) -> dict[str, Any]:
        return {
            "sentences": len(self.test),
            "unparsed": self.test.parses.count(None),
            "tied": len(self.test.tied),
            **{symbol.name: self._measures.total(symbol()) for symbol in (TP, FP, FN)},
            **{symbol.name: self.score(symbol) for symbol in _MEASURES},
        }


def _sentence_of(quantity: Quantity) -> int | None:
    """The sentence, from 0, that a count like TP(3) belongs to."""
    number = quantity.arguments[0] if quantity.arguments else None
    return number - 1 if isinstance(number, int) else None
