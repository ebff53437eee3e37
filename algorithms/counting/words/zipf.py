"""The steps of one text: reading it, f·r, the frequencies of frequencies, and the fitted line."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from algorithms.counting.words import concordance
from algorithms.counting.words.frequencies import CLASSES, Reading
from algorithms.engines.arrays import Floats
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.confusions import TOKENS, Confusion
from algorithms.steps.expressions import (
    Constant,
    Expression,
    Operator,
    Over,
    Ref,
    Term,
    ln,
    minus,
    ones,
    plus,
    power,
    product,
    ratio,
)
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol, figure
from algorithms.steps.runs import Run, Step
from algorithms.steps.worksheets import Sheet, single_step

PSEUDOCODE = (
    mark("for each token w of the text:"),
    mark("  f(w) = f(w) + 1"),
    mark("  if w is new: V = V + 1"),
    mark("sort the words by f; a word's place is its rank r"),
    mark("Zipf's law: f · r is about the same for all"),
    mark("fₙ = how many words have the frequency n"),
    mark("fit ln f = A + s · ln r by least squares"),
)


_FREQUENCY, _SO_FAR = figure("frequency", "f", Role.EMISSION), figure("so_far", "f", Role.EMISSION)
_RANK, _PRODUCT = figure("rank", "r", Role.TRANSITION), figure("product", "f·r")
_TYPES, _NEW, _TOKENS, _SPECTRUM = (
    figure("types", "V"),
    figure("new", mark("new")),
    figure("tokens", "N"),
    figure("spectrum", "f"),
)
_MEAN_X, _MEAN_Y, _SXY, _SXX = figure("mean_x", "x̄"), figure("mean_y", "ȳ"), figure("sxy", "Sxy"), figure("sxx", "Sxx")
_SLOPE, _INTERCEPT = figure("slope", "s"), figure("intercept", "A")
NO_LINE = Caption(mark("The text has only one type. One point fixes no line, so there is no slope."))


class ExplainedText:
    def __init__(self, reading: Reading, name: str, alone: bool, sought: Sequence[int]) -> None:
        """`sought` are the words that the user has typed."""
        self.reading, self.name, self.sought = reading, name, sought
        self._index, self.words, self.first = () if alone else (name,), reading.tokens.words, 0
        ranks = [int(np.flatnonzero(reading.whole.codes == code)[0]) + 1 for code in sought]
        self.ranks = sorted({*reading.sample_ranks(), *ranks})
        self.products: dict[int, Ref] = {}
        self.spectrum: dict[str, Ref] = {}
        self.tokens = Ref.exactly(_TOKENS(index=self._index), len(reading.tokens.codes))
        slope = reading.fit.slope
        self.slope = None if slope is None else Ref(_SLOPE(index=self._index), Decimal(slope))

    def word_at(self, rank: int) -> str:
        return self.words[int(self.reading.whole.codes[rank - 1])]

    def frequency(self, code: int, stop: int | None = None) -> Ref:
        stop = self.reading.last if stop is None else stop
        key, word = (self.name, code, stop), self.words[code]
        quantity = _FREQUENCY(word, index=self._index, key=key)
        if stop < self.reading.last:
            quantity = _SO_FAR(word, index=(*self._index, str(self.reading.stops[stop])), key=key)
        return Ref.exactly(quantity, self.reading.count(stop, code))

    def frequency_at(self, rank: int) -> Ref:
        return self.frequency(int(self.reading.whole.codes[rank - 1]))

    def rank(self, rank: int) -> Ref:
        return Ref.exactly(_RANK(self.word_at(rank), index=self._index, key=(self.name, rank)), rank)

    def types(self, stop: int) -> Ref:
        return Ref.exactly(_TYPES(self.reading.stops[stop], index=self._index), self.reading.types[stop])

    def _new(self, stop: int) -> tuple[Ref, range]:
        codes = range(self.reading.types[stop - 1] if stop else 0, self.reading.types[stop])
        return Ref.exactly(_NEW(self.reading.stops[stop], index=self._index, key=(self.name, stop)), len(codes)), codes

    def stop_at(self, index: int) -> int:
        """How far this text has been read at a step; −1 for not at all."""
        return max(-1, min(index - self.first, self.reading.last))

    def add_reading(self, sheet: Sheet) -> None:
        self.first, stops = len(sheet), self.reading.stops
        for stop, n in enumerate(stops):
            new, first = self._new(stop)[0], stops[stop - 1] if stop else 0
            template = (
                mark("Token {n} is {text}, a new word.")
                if new.value
                else mark("Token {n} is {text}, which has come before.")
            )
            if n - first > 1:
                template = mark("Up to token {n}, “… {text}”. V counts the types: the different words so far.")
            caption = Caption(template, n=n, text=self.reading.tokens.text(max(first, n - 4), n))
            expression = plus(self.types(stop - 1), new) if stop else new
            ref, prompt = self.types(stop), Caption(mark("How many types are among the first {n} tokens?"), n=n)
            step = Step(ref.quantity, ref.value, expression, caption, 2, opens=new.quantity if new.value else None)
            tokens = Confusion(TOKENS, ref.quantity, Ref.exactly(_TOKENS(n), n))
            sheet.add(replace(step, nested_title=tr("the new words"), prompt=prompt, confusions=[tokens]))

    def add_products(self, sheet: Sheet) -> None:
        counts = self.reading.whole.counts
        terms = Lazy(len(counts), lambda n: Term(self.word_at(n + 1), self.frequency_at(n + 1)))
        over = Over(Operator.SUM, "w", Ref(_FREQUENCY("w", index=self._index)), terms, np.log(counts))
        caption = Caption(mark("The tokens are all the occurrences. A few words make up much of the text."))
        sheet.add(Step(self.tokens.quantity, self.tokens.value, over, caption, 3))
        for rank in self.ranks:
            frequency, word = self.frequency_at(rank), self.word_at(rank)
            caption = Caption(
                mark("{word} has rank {rank}. By Zipf's law, this product is about the same at every rank."),
                word=word,
                rank=rank,
            )
            self.products[rank] = sheet.let(
                _PRODUCT(word, index=self._index),
                product(frequency, self.rank(rank)),
                Caption.joined(caption, self._tie(int(frequency.number))),
                4,
                frequency.quantity,
                tr("its lines"),
            )

    def _tie(self, frequency: int) -> Caption | None:
        equals = len(self.reading.ranks_with(frequency, frequency))
        if equals == 1:
            return None
        template = mark("{count} words are tied at this frequency, and are ranked as they first occur.")
        return Caption(template, count=equals)

    def add_spectrum(self, sheet: Sheet) -> None:
        for least, most in CLASSES:
            places = self.reading.ranks_with(least, most)
            label = str(least) if least == most else f"{least}–{most}" if most else f">{least - 1}"
            template = (
                mark("The words that occur {label} times.")
                if least > 1
                else mark("The words that occur only once: the hapax legomena.")
            )
            ref = self.spectrum[label] = Ref.exactly(_SPECTRUM(index=(*self._index, label)), len(places))
            sheet.add(Step(ref.quantity, ref.value, self._listed(places), Caption(template, label=label), 5))

    def _listed(self, places: range) -> Over:
        return ones(Lazy(len(places), lambda n: self.word_at(places[n] + 1)))

    def add_fit(self, sheet: Sheet) -> None:
        fit, index, types = self.reading.fit, self._index, self.types(self.reading.last)

        def summed(symbol: Symbol, term: Callable[[Ref, Ref], Expression], values: Floats, caption: str) -> Ref:
            terms = Lazy(
                len(values), lambda n: Term(self.word_at(n + 1), term(self.rank(n + 1), self.frequency_at(n + 1)))
            )
            over = Over.signed_sum("w", term(Ref(_RANK("w")), Ref(_FREQUENCY("w"))), terms, values)
            return sheet.add(Step(symbol(index=index), Decimal(float(values.sum())), over, Caption(caption), 6))

        size = len(fit.x)
        x = summed(
            _MEAN_X,
            lambda r, f: ratio(ln(r), types),
            fit.x / size,
            mark("On the log-log plot, a word stands at x = ln r. This is the mean x."),
        )
        y = summed(
            _MEAN_Y,
            lambda r, f: ratio(ln(f), types),
            fit.y / size,
            mark("It stands at y = ln f. The line goes through the two means."),
        )
        if self.slope is None:
            sheet.recaption(NO_LINE)
            return
        slope: Expression = Constant(0)
        template = mark("All words are equally frequent, so the line is flat.")
        if fit.slope:
            sxy = summed(
                _SXY,
                lambda r, f: product(minus(ln(r), x), minus(ln(f), y)),
                fit.products,
                mark("How x and y vary together."),
            )
            sxx = summed(
                _SXX, lambda r, f: power(minus(ln(r), x), Constant(2)), fit.squares, mark("How x varies by itself.")
            )
            slope, template = (
                ratio(sxy, sxx),
                mark("The slope of the best line. Zipf's law, f ∼ 1/r, would make it −1."),
            )
        sheet.add(Step(self.slope.quantity, self.slope.value, slope, Caption(template), 6))
        caption = Caption(
            mark("ln f where the line meets rank 1. Every type counts alike, so the many rare words set its course.")
        )
        sheet.let(_INTERCEPT(index=index), minus(y, product(self.slope, x)), caption, 6)

    def explain(self, quantity: Quantity) -> Run | None:
        tokens, reading = self.reading.tokens, self.reading
        match quantity.key:
            case (self.name, int(code), int(stop)) if code < len(self.words) and stop <= reading.last:
                places, word = np.flatnonzero(tokens.codes[: reading.stops[stop]] == code), self.words[code]
                ref, caption = (
                    self.frequency(code, stop),
                    Caption(mark("Every occurrence of {word}, with its line."), word=word),
                )
                step = Step(ref.quantity, ref.value, concordance.counted(tokens, places, places), caption, 1)
                return single_step(word, PSEUDOCODE, step, [concordance.lines(tokens, places, places, [word])])
            case (self.name, int(stop)) if quantity.symbol == _NEW and stop <= reading.last:
                ref, codes = self._new(stop)
                caption = Caption(mark("The words that first occur in this stretch of the text."))
                return single_step(
                    tr("new words"),
                    PSEUDOCODE,
                    Step(ref.quantity, ref.value, ones(self.words[codes.start : codes.stop]), caption, 2),
                )
            case (self.name, int(rank)) if quantity.symbol == _RANK and rank <= len(self.words):
                ref, template = (
                    self.rank(rank),
                    mark("{word} and all before it: more frequent words, and its equals that occur earlier."),
                )
                return single_step(
                    tr("rank"),
                    PSEUDOCODE,
                    Step(
                        ref.quantity,
                        ref.value,
                        self._listed(range(rank)),
                        Caption(template, word=self.word_at(rank)),
                        3,
                    ),
                )
        return None
