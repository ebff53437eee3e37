"""Zipf's law: frequency times rank is about constant, so ln f falls along a line in ln r with the slope −1."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from algorithms.counting.words.counted_text import CountedText
from algorithms.counting.words.scenes import FittedLine
from algorithms.engines.arrays import Floats
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref, ln
from algorithms.steps.formulas import Values, sum_over
from algorithms.steps.quantities import Symbol, figure
from algorithms.steps.runs import Step
from algorithms.steps.worksheets import Sheet

_PRODUCT = figure("product", "f·r")
_SPECTRUM = figure("spectrum", "f")
_MEAN_X = figure("mean_x", "x̄")
_MEAN_Y = figure("mean_y", "ȳ")
_SXY = figure("sxy", "Sxy")
_SXX = figure("sxx", "Sxx")
_SLOPE = figure("slope", "s")
_INTERCEPT = figure("intercept", "A")


def add_product(sheet: Sheet, text: CountedText, rank: int) -> Ref:
    """Write f · r for the word at a rank."""
    f = text.frequency_at(rank)
    r = text.rank(rank)
    quantity = _PRODUCT(text.word_at(rank), index=text.subscript)
    nested_title = tr("its count") if text.reading.tokens is None else tr("its lines")
    return sheet.let(quantity, f * r, _describe_product(text, rank), opens=f.quantity, nested_title=nested_title)


def add_fit(sheet: Sheet, text: CountedText) -> FittedLine | None:
    """Write the least-squares line ln f = A + s · ln r. A single point has none."""
    f = text.frequency_at
    r = text.rank
    types = text.types(text.reading.last)
    fit = text.reading.fit

    x = _add_sum(sheet, text, _MEAN_X, lambda w: ln(r(w)) / types, fit.x / len(fit.x))
    y = _add_sum(sheet, text, _MEAN_Y, lambda w: ln(f(w)) / types, fit.y / len(fit.y))
    mean_step = len(sheet) - 1
    if fit.slope is None:
        sheet.recaption(NO_LINE)
        return None
    if fit.slope:
        sxy = _add_sum(sheet, text, _SXY, lambda w: (ln(r(w)) - x) * (ln(f(w)) - y), fit.products)
        sxx = _add_sum(sheet, text, _SXX, lambda w: (ln(r(w)) - x) ** 2, fit.squares)
        slope = sheet.add(_fit_step(text, _SLOPE, sxy / sxx, fit.slope))
    else:
        slope = sheet.add(replace(_fit_step(text, _SLOPE, Constant(0), 0), caption=Caption(_ABOUT_FLAT)))
    slope_step = len(sheet) - 1
    intercept = sheet.let(_INTERCEPT(index=text.subscript), y - x * slope, Caption(_ABOUT[_INTERCEPT]))
    return FittedLine(y, slope, intercept, mean_step, slope_step)


def _add_sum(sheet: Sheet, text: CountedText, symbol: Symbol, term: Callable[[int], Expression], values: Floats) -> Ref:
    """Write Σ term(w) over all words, which are given by their ranks. `values` has the value of each term."""
    words = Values(range(1, len(values) + 1), label=text.word_at, scores=values, signed=True)
    return sheet.add(_fit_step(text, symbol, sum_over("w", words, term), float(values.sum())))


def _fit_step(text: CountedText, symbol: Symbol, formula: Expression, value: float) -> Step:
    """A step of the fit, whose value has been computed from the arrays."""
    return Step(
        symbol(index=text.subscript), Decimal(value), formula, caption=Caption(_ABOUT[symbol]), line=symbol.name
    )


_CLASSES = {
    **{str(n): (n, n) for n in range(1, 11)},
    "11–50": (11, 50),
    "51–100": (51, 100),
    ">100": (101, None),
}
"""The classes of the spectrum by their labels, each with its least and its greatest frequency."""
HAPAXES = "1"


def add_spectrum(sheet: Sheet, text: CountedText) -> dict[str, Ref]:
    """Write the frequencies of frequencies: fₙ is the number of words that occur n times."""
    spectrum = {}
    for label, (least, most) in _CLASSES.items():
        ranks = text.reading.ranks_with(least, most)
        count = Ref.exactly(_SPECTRUM(index=(*text.subscript, label)), len(ranks))
        caption = Caption(_ABOUT_HAPAXES if label == HAPAXES else _ABOUT_CLASS, label=label)
        sheet.add(Step(count.quantity, count.value, text.count_ranks(ranks), caption=caption, line="spectrum"))
        spectrum[label] = count
    return spectrum


NO_LINE = Caption(mark("The text has only one type. One point fixes no line, so there is no slope."))
_ABOUT = {
    _MEAN_X: mark("On the log-log plot, a word stands at x = ln r. This is the mean x."),
    _MEAN_Y: mark("It stands at y = ln f. The line goes through the two means."),
    _SXY: mark("How x and y vary together."),
    _SXX: mark("How x varies by itself."),
    _SLOPE: mark("The slope of the best line. Zipf's law, f ∼ 1/r, would make it −1."),
    _INTERCEPT: mark(
        "ln f where the line meets rank 1. Every type counts alike, so the many rare words set its course."
    ),
}
_ABOUT_FLAT = mark("All words are equally frequent, so the line is flat.")
_ABOUT_HAPAXES = mark("The words that occur only once: the hapax legomena.")
_ABOUT_CLASS = mark("The words that occur {label} times.")


def _describe_product(text: CountedText, rank: int) -> Caption:
    template = mark("{word} has rank {rank}. By Zipf's law, this product is about the same at every rank.")
    caption = Caption(template, word=text.word_at(rank), rank=rank)
    frequency = int(text.frequency_at(rank).number)
    equals = len(text.reading.ranks_with(frequency, frequency))
    if equals == 1:
        return caption
    tie = mark("{count} words are tied at this frequency, and are ranked as they first occur.")
    return Caption.joined(caption, Caption(tie, count=equals))
