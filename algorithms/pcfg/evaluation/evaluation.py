"""Scoring parses as a run: the spans of each sentence, their sums, and the scores made of those."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np

from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, tr, translate
from algorithms.pcfg.evaluation.scoring import Comparison, Span, compare, compare_tags
from algorithms.pcfg.parser import Parser
from algorithms.pcfg.scenes import Drawn, Mark, TreeScene
from algorithms.scenes.charts import Bar, BarsScene
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.confusions import PRETERMINALS, Confusion
from algorithms.steps.expressions import (
    Constant,
    Expression,
    Over,
    Ref,
    Term,
    number_of,
    ones,
    plus,
    product,
    ratio,
)
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged, figure
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Table


def _rate(name: str, letter: str) -> Symbol:
    return Symbol(name, letter, probability=False, percent=True)


_TP, _FP, _FN, _CROSSED = (
    figure("matched", "TP"),
    figure("extra", "FP"),
    figure("missing", "FN"),
    figure("crossed", "C"),
)
_SENTENCES, _BETA, _FOREST = figure("sentences", "N"), figure("weight", "β"), figure("forest", "")
_CB, _THOSE = figure("crossing", "CB"), figure("those", "N")
_P, _R, F1, _F_BETA = _rate("precision", "P"), _rate("recall", "R"), _rate("f1", "F₁"), _rate("f_beta", "Fᵦ")
_EXACT, _ZERO_CB, _TWO_CB = _rate("exact", "EX"), _rate("zero_crossing", "0CB"), _rate("two_crossing", "2CB")
_LP2, _LR2 = _rate("lp2", "LP2"), _rate("lr2", "LR2")
_LENIENT = ("2",)
_SPANS: dict[Symbol, tuple[str, Callable[[Comparison], Iterable[int]]]] = {
    _TP: (mark("Matched: the spans of the parse that the gold tree has too."), lambda each: each.matched),
    _FP: (
        mark("Extra: the spans of the parse that the gold tree lacks."),
        lambda each: each.parsed.keys() - each.matched,
    ),
    _FN: (mark("Missing: the gold spans that the parse lacks."), lambda each: each.gold.keys() - each.found),
    _CROSSED: (mark("Crossing: the spans of the parse that cut into a gold span."), lambda each: each.crossing),
}
_CONDITIONS: dict[Symbol, tuple[str, Callable[[Comparison], bool]]] = {
    _EXACT: (mark("The sentences with no extra and no missing span."), lambda each: each.exact),
    _ZERO_CB: (mark("The sentences with no crossing span."), lambda each: not each.crossing),
    _TWO_CB: (mark("The sentences with at most two crossing spans."), lambda each: len(each.crossing) <= 2),
}
_SCORES = {
    _P: (mark("precision"), mark("Precision: how much of what the parser says is right."), 3),
    _R: (mark("recall"), mark("Recall: how much of the gold trees the parser finds."), 4),
    F1: (mark("F₁"), mark("F₁ is the harmonic mean of the two. It is high only if both are."), 5),
    _F_BETA: (mark("Fᵦ"), mark("Fᵦ gives recall β times the weight of precision."), 5),
    _LP2: (mark("LP2"), mark("Precision again, without punctuation, and with PRT taken for ADVP."), 3),
    _LR2: (mark("LR2"), mark("Recall again, without punctuation, and with PRT taken for ADVP."), 4),
    _EXACT: (mark("exact match"), mark("The share of the sentences whose spans are all right."), 6),
    _ZERO_CB: (mark("no crossing"), mark("The share of the sentences with no crossing span."), 6),
    _TWO_CB: (mark("at most 2 crossing"), mark("The share of the sentences with at most two crossing spans."), 6),
    _CB: (mark("crossing per sentence"), mark("The mean number of crossing spans in a sentence."), 6),
}


@dataclass(frozen=True)
class Evaluation:
    gold: Sequence[Tree]
    parses: Sequence[Tree | None]
    """Of the first so many gold trees; None where there is no parse."""
    parser: Parser | None = None
    """What made them, unless they were given."""
    lenient: bool = False
    beta: Fraction = Fraction(1)
    tied: Collection[int] = ()
    """The sentences, from 0, whose parse is one of several equally good ones."""

    @classmethod
    def of(cls, gold: Sequence[Tree], parser: Parser, lenient: bool = False) -> "Evaluation":
        """With every sentence parsed."""
        parses, tied = [], set()
        for number, tree in enumerate(gold):
            parses.append(parser.tree(tree.words))
            if is_tied(parser, tree.words):
                tied.add(number)
        return cls(gold, parses, parser, lenient, tied=tied)


def is_tied(parser: Parser, words: Sequence[str]) -> bool:
    return parser.ties(words) not in (0, 1)


class EvaluationRun(Run):
    pseudocode = (
        mark("for each sentence, compare the labelled spans:"),
        mark("  TP match, FP are extra, FN are missing, C cross"),
        mark("add them up over all sentences"),
        mark("P = TP / (TP + FP)"),
        mark("R = TP / (TP + FN)"),
        mark("Fᵦ = (1 + β²) · P · R / (β² · P + R)"),
        mark("exact match, 0CB, 2CB and CB are per sentence"),
    )
    slow = True

    def __init__(self, evaluation: Evaluation) -> None:
        self.title, self.evaluation = tr("Without punctuation") if evaluation.lenient else tr("Evaluation"), evaluation
        self._size, self._sums = len(evaluation.parses), [symbol() for symbol in _SPANS]
        self._scores = [each() for each in _SCORES if each != _F_BETA or evaluation.beta != 1]
        self._compare, self._defined = lru_cache(None)(self._comparison), lru_cache(64)(self._define)
        self._one_by_one = Phase(tr("sentence by sentence"), [len(_SPANS)] * self._size, self._spans_step)
        self._adding = Phase(tr("add up"), [len(self._sums)], lambda _, offset: self._defined(self._sums[offset]))
        self._scoring = Phase(tr("scores"), [len(self._scores)], lambda _, offset: self._defined(self._scores[offset]))
        super().__init__(self._one_by_one, self._adding, self._scoring)

    def prepare(self, index: int) -> None:
        _ = self[index], self._bars if index >= len(self._one_by_one) else None

    def _comparison(self, number: int) -> Comparison:
        return compare(self.evaluation.gold[number], self.evaluation.parses[number], self.evaluation.lenient)

    def _spans(self, symbol: Symbol, number: int) -> Ref:
        return Ref.exactly(symbol(number + 1), len(list(_SPANS[symbol][1](self._compare(number)))))

    def _spans_step(self, number: int, offset: int) -> Step:
        symbol, comparison = list(_SPANS)[offset], self._compare(number)
        (template, places), ref = _SPANS[symbol], self._spans(symbol, number)
        spans = comparison.gold if symbol == _FN else comparison.parsed
        names = ["{}({},{})".format(*spans[place]) for place in sorted(places(comparison))]
        caption = Caption("{what} {which}", what=Caption(template), which=abridged(names, 8) if len(names) == 1 else "")
        if symbol == _TP and number in self.evaluation.tied:
            caption = Caption.joined(caption, Caption(mark("The best parses are tied, and the first is scored.")))
        opens = _FOREST(number + 1) if self.evaluation.parser else None
        step = Step(ref.quantity, ref.value, ones(names), caption, 1, opens=opens, nested_title=tr("its forest"))
        return replace(step, confusions=self._with_tags(number))

    def _with_tags(self, number: int | None = None) -> Sequence[Confusion]:
        """TP, FP, FN, P and R if preterminals were counted too: of one sentence, or of all."""
        numbers, arguments = (range(self._size), ()) if number is None else ([number], (number + 1,))

        @cache
        def values() -> list[Fraction]:
            tags = [compare_tags(self.evaluation.gold[n], self.evaluation.parses[n]) for n in numbers]
            spans = [[int(self._spans(symbol, n).number) for symbol in (_TP, _FP, _FN)] for n in numbers]
            matched, extra, missing = np.sum([(0, 0, 0), *tags, *spans], axis=0).tolist()
            precision = Fraction(matched, max(matched + extra, 1))
            recall = Fraction(matched, max(matched + missing, 1))
            return [matched, extra, missing, precision, recall]

        quantities = [symbol(*arguments) for symbol in (_TP, _FP, _FN, _P, _R)]
        return Lazy(
            len(quantities), lambda n: Confusion(PRETERMINALS, quantities[n], Ref.exactly(quantities[n], values()[n]))
        )

    def _heading(self, number: int) -> str:
        return f"{number + 1}: {abridged(self.evaluation.gold[number].words, 7)}"

    def _ref(self, quantity: Quantity) -> Ref:
        if quantity.index == _LENIENT:
            return replace(self._lenient._ref(replace(quantity, index=())), quantity=quantity)
        step = self._defined(quantity)
        return step.ref if quantity in self._scores else Ref.exactly(quantity, int(step.ref.number))

    def _define(self, quantity: Quantity) -> Step:
        symbol, numbers = quantity.symbol, range(self._size)
        if symbol in _SPANS:
            counts = np.array([int(self._spans(symbol, number).number) for number in numbers])
            terms = Lazy(self._size, lambda n: Term(str(n + 1), self._spans(symbol, n), self._heading(n)))
            over = Over.sum("s", Ref(symbol("s")), terms, counts)
            caption = Caption(mark("{what} Added up over all sentences."), what=Caption(_SPANS[symbol][0]))
            return Step(quantity, Decimal(int(counts.sum())), over, caption, 2, confusions=self._with_tags())
        if symbol == _THOSE:
            template, holds = next(each for own, each in _CONDITIONS.items() if own.letter == quantity.index[0])
            names = [self._heading(number) for number in numbers if holds(self._compare(number))]
            return Step(quantity, Decimal(len(names)), ones(names), Caption(template), 6)
        (_, template, line), (above, below) = _SCORES[symbol], self._fraction(symbol)
        if not number_of(below):
            return Step(
                quantity, Decimal(0), Constant(0), Caption(mark("This would be 0 / 0, and is taken as 0.")), line
            )
        share = ratio(above, below)
        return Step(quantity, number_of(share), share, Caption(template), line, confusions=self._with_tags())

    def _fraction(self, symbol: Symbol) -> tuple[Expression, Expression]:
        if symbol in (_P, _R, _LP2, _LR2):
            index = _LENIENT if symbol in (_LP2, _LR2) and not self.evaluation.lenient else ()
            matched, wrong = self._ref(_TP(index=index)), _FP if symbol in (_P, _LP2) else _FN
            return matched, plus(matched, self._ref(wrong(index=index)))
        if symbol in (F1, _F_BETA):
            precision, recall, beta = self._ref(_P()), self._ref(_R()), Ref.exactly(_BETA(), self.evaluation.beta)
            if symbol == F1:
                return product(Constant(2), precision, recall), plus(precision, recall)
            weight = plus(Constant(1), product(beta, beta))
            return product(weight, precision, recall), plus(product(beta, beta, precision), recall)
        counted = _CROSSED() if symbol == _CB else _THOSE(index=[symbol.letter])
        return self._ref(counted), Ref.exactly(_SENTENCES(), self._size)

    def scored(self, name: str) -> Step:
        return self._defined(next(symbol for symbol in _SCORES if symbol.name == name)())

    def score(self, symbol: Symbol) -> float:
        return float(self._defined(symbol()).ref.number)

    @cached_property
    def _lenient(self) -> "EvaluationRun":
        return EvaluationRun(replace(self.evaluation, lenient=True))

    def find(self, quantity: Quantity) -> int | None:
        for phase, quantities in ((self._adding, self._sums), (self._scoring, self._scores)):
            if quantity in quantities:
                return self.index(phase, 0, quantities.index(quantity))
        if quantity.symbol in _SPANS and quantity.arguments and isinstance(number := quantity.arguments[0], int):
            return self.index(self._one_by_one, number - 1, list(_SPANS).index(quantity.symbol))
        return None

    def explain(self, quantity: Quantity) -> Run | None:
        parser = self.evaluation.parser
        if quantity.symbol == _FOREST and parser and (number := int(quantity.arguments[0])) <= self._size:
            return parser.run(self.evaluation.gold[number - 1].words, tr("Sentence {number}", number=number))
        if quantity.symbol == _THOSE:
            return Aside(self, tr("Sentences"), [self._defined(quantity)])
        if quantity.symbol in _SPANS and quantity.index == _LENIENT:
            return self._lenient
        return parser.explain(quantity) if parser else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, index=()) if quantity.index == _LENIENT else quantity

    def tables(self, index: int) -> Sequence[Table]:
        return (self.evaluation.parser.table,) if self.evaluation.parser else ()

    def _content(self, number: int) -> TreeScene.Content:
        each, parse = self._compare(number), self.evaluation.parses[number]
        gold = {place: Mark.MATCHED if place in each.found else Mark.MISSING for place in each.gold}
        given = dict.fromkeys(each.parsed, Mark.EXTRA) | dict.fromkeys(each.crossing, Mark.CROSSING)
        title = Caption(mark("Gold tree {number} of {count}"), number=number + 1, count=self._size)
        trees = [Drawn(self.evaluation.gold[number], title, gold, notes=_notes(each.gold, each.found))]
        if parse is None:
            return TreeScene.Content(trees, Caption(mark("The sentence has no parse, so all its spans are missing.")))
        marks = given | dict.fromkeys(each.matched, Mark.MATCHED)
        return TreeScene.Content(
            [*trees, Drawn(parse, Caption(mark("Parse")), marks, notes=_notes(each.parsed, each.matched))]
        )

    @cached_property
    def _bars(self) -> Sequence[tuple[str, Sequence[Bar]]]:
        def bar(quantity: Quantity) -> Bar:
            ref = self._ref(quantity)
            return Bar(
                translate(_SCORES[quantity.symbol][0]), ref, float(ref.number) if quantity.symbol != _CB else None
            )

        bars, per_sentence = [*map(bar, self._scores)], self._scores.index(_EXACT())
        return (tr("Spans"), bars[:per_sentence]), (tr("Sentences"), bars[per_sentence:])

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        content = lru_cache(maxsize=2)(self._content)
        trees = TreeScene(lambda index: content(min(index // len(_SPANS), self._size - 1)))
        return trees, BarsScene(lambda: self._bars)

    def scene_at(self, index: int) -> Scene:
        return self.scenes[self.place(index).phase is self._scoring and self._size > 1]

    def summary(self) -> Summary:
        rows: list[list[str | Decimal]] = [[tr("sentences"), str(self._size)]]
        rows += [[tr("with no parse"), str(unparsed)] for unparsed in [self.evaluation.parses.count(None)] if unparsed]
        if self.evaluation.tied:
            rows.append([tr("with tied best parses"), str(len(self.evaluation.tied))])
        return [rows + [[bar.label, bar.text] for _, bars in self._bars for bar in bars]]

    def result(self) -> dict[str, Any]:
        counts = {symbol.name: int(self.score(symbol)) for symbol in (_TP, _FP, _FN)}
        scores = {symbol.name: self.score(symbol) for symbol in _SCORES}
        unparsed, tied = self.evaluation.parses.count(None), len(self.evaluation.tied)
        return {"sentences": self._size, "unparsed": unparsed, "tied": tied, **counts, **scores}


def _notes(spans: Mapping[int, Span], right: Collection[int]) -> dict[int, str]:
    return {place: f" {span.start}–{span.end}" for place, span in spans.items() if place not in right}
