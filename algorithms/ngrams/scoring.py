"""A sentence's probability, factor by factor; and the cross-entropy of a whole text."""

import math
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np

from algorithms.display.typesetting import as_text
from algorithms.language import mark, tr
from algorithms.ngrams.model import Ngrams, Scored
from algorithms.problems.messages import excerpt
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import SideBySide, Strip, StripScene, with_figures
from algorithms.steps.captions import Caption
from algorithms.steps.confusions import END_NOT_COUNTED, Confusion
from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, Term, apply, power, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, START, Quantity, Role, Symbol, abridged, shown
from algorithms.steps.runs import Run, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.values import from_log, json_log
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("P(0) = 1"),
    mark("for each symbol w, after its context C:"),
    mark("  P(i) = P(i − 1) · p(w | C)"),
    mark("H = −log₂ P / n"),
    mark("perplexity = 2 to the power of H"),
)
PREFIX, _SENTENCE, _TEXT = Symbol("prefix", "P"), Symbol("sentence", "P"), Symbol("text", "P")
CROSS_ENTROPY, PERPLEXITY = (
    Symbol("cross_entropy", "H", probability=False),
    Symbol("perplexity", "perp", probability=False),
)
SYMBOLS, _OWN = Symbol("symbols", "n", Role.PLAIN, False), Symbol("sentence_entropy", "H", probability=False)
_MOST_BARS = 400


def reason(model: Ngrams, scored: Scored, first: int = 0, stop: int | None = None) -> Caption | None:
    """The first n-gram of probability 0 in a stretch."""
    zeros = np.flatnonzero(np.isneginf(scored.logs[first:stop]))
    if not len(zeros):
        return None
    number = int(np.searchsorted(scored.stream.bounds, first + zeros[0], "right")) - 1
    symbols, at = scored.stream.sentence(number), first + int(zeros[0]) - int(scored.stream.bounds[number])
    context = model.context(symbols, at)
    template = mark("{gram} was never seen, so its probability is 0. Smoothing would give it some.")
    if model.backoff.count(context, symbols[at]):
        template = mark("The discount takes all that {gram} has, so its probability is 0.")
    elif not model.backoff.total(context) and not model.backoff.smoothing.backs_off:
        template = mark("Not even the context of {gram} was seen, so its probability is 0. Backing off would help.")
    elif model.backoff.smoothing.discount == 0:
        template = mark("{gram} was never seen, and a discount of 0 leaves nothing for it.")
    elif model.backoff.smoothing.backs_off and not model.backoff.count((), symbols[at]):
        template = mark("{symbol} has the count 0 in every context. A vocabulary size B would give it a share.")
    return Caption(template, gram=shown(*context, symbols[at]), symbol=shown(symbols[at]))


def figures(model: Ngrams, scored: Scored) -> dict[str, Any]:
    """Of a whole text, for JSON."""
    why = reason(model, scored)
    bits = None if why or not scored.count else 0 - float(scored.logs.sum()) / math.log(2) / scored.count
    found = {
        "cross_entropy": bits,
        "perplexity": None if bits is None else 2 ** min(bits, 1023),
        "symbols": scored.count,
        "unseen": int(scored.unseen.sum()),
    }
    return found if bits is not None else found | {"reason": as_text(why or Caption(mark("Every symbol is unseen.")))}


def item(model: Ngrams, scored: Scored, number: int) -> dict[str, Any]:
    first, stop = scored.stream.bounds[number : number + 2].tolist()
    found = {"log_score": json_log(scored.sums[number]), "unseen": scored.unseen_symbols(first, stop)}
    return found | ({"reason": as_text(why)} if (why := reason(model, scored, first, stop)) else {})


def _add_entropy(sheet: Sheet, whole: Ref, count: int, ends: int, left_out: int, why: Caption | None) -> list[Ref]:
    """`count` symbols were predicted, and `ends` of them are end symbols."""
    sheet.begin(tr("per symbol"))
    template = mark("The mean bits per symbol. n counts the end symbol, if there is one.")
    if left_out:
        template = mark("The mean bits per symbol. n does not count the {left_out} that are unseen and left out.")
    expression = ratio(apply(Operator.BITS, whole), Ref.exactly(SYMBOLS(), count))
    bits = sheet.let(CROSS_ENTROPY(), expression, why or Caption(template, left_out=left_out), 3)
    sheet.add_confusion(Confusion(END_NOT_COUNTED, SYMBOLS(), Ref.exactly(SYMBOLS(), count - ends)))
    caption = Caption(mark("The model is as unsure as if it had to choose among this many symbols each time."))
    return [bits, sheet.let(PERPLEXITY(), power(Constant(2), bits), why or caption, 4)]


def _summary(
    whole: Ref, refs: Sequence[Ref], why: Caption | None, scored: Scored, first: int, stop: int | None
) -> Summary:
    template = mark("probability {whole}; {bits} bits per symbol; perplexity {perplexity}")
    parts = [why or Caption(template, whole=whole, bits=refs[0], perplexity=refs[1])]
    if unseen := scored.unseen_symbols(first, stop):
        template = (
            mark("unseen and left out, {count}: {words}") if scored.left_out.any() else mark("unseen, {count}: {words}")
        )
        parts.append(Caption(template, count=int(scored.unseen[first:stop].sum()), words=abridged(unseen)))
    return parts


def sentence_run(
    model: Ngrams, scored: Scored, number: int, tables: Sequence[Table], title: str = "", more: Summary = ()
) -> Run:
    first, stop = scored.stream.bounds[number : number + 2].tolist()
    symbols, sheet, steps = scored.stream.sentence(number), Sheet(), model.steps
    sums, left_out = np.cumsum(scored.logs[first:stop]), scored.left_out[first:stop]

    def factor(at: int) -> Ref | None:
        return None if at < 0 or left_out[at] else steps.probability(model.context(symbols, at), symbols[at])

    def prefix(at: int) -> Ref:
        return Ref(PREFIX(at + 1), from_log(sums[at]))

    def step(at: int) -> Step:
        own, context, before = factor(at), model.context(symbols, at), [prefix(at - 1)] if at else []
        template = mark("{symbol} was seen {count} × {context}.")
        if own is None:
            template = mark(
                "{symbol} was never seen at all, and is left out. A vocabulary size B would give it a share."
            )
        elif symbols[at] == END and model.backoff.count(context, END):
            template = mark("That the text ends here is predicted too. It ended {count} × {context}.")
        elif not model.backoff.count(context, symbols[at]):
            template = mark("{symbol} was never seen {context}: it owes its probability to smoothing.")
        caption = Caption(
            template,
            symbol=shown(symbols[at]),
            count=model.backoff.count(context, symbols[at]),
            context=steps.phrasing.phrase(context),
        )
        factors: list[Expression] = [*before, *filter(None, [own])] or [Constant(1)]
        caption = reason(model, scored, first + at, first + at + 1) or caption
        return Step(
            PREFIX(at + 1),
            prefix(at).value,
            product(*factors),
            caption,
            2,
            opens=own.quantity if own else None,
            nested_title=tr("the factor"),
        )

    def find(quantity: Quantity) -> int | None:
        return (
            int(quantity.arguments[0]) - 1
            if quantity.symbol == PREFIX and int(quantity.arguments[0]) <= len(symbols)
            else None
        )

    def about(index: int) -> tuple[Any, str | None]:
        at = min(index, len(symbols) - 1)
        return model.context(symbols, at), None if left_out[at] else symbols[at]

    def strip(index: int) -> Strip:
        return Strip(
            [*[START] * model.order, *symbols],
            model.order,
            min(index, len(symbols) - 1) + model.order,
            lambda place: factor(place - model.order),
        )

    sheet.many(tr("factors"), Lazy(len(symbols), step), find)
    why, whole = reason(model, scored, first, stop), prefix(len(symbols) - 1)
    refs = _add_entropy(sheet, whole, len(symbols) - int(left_out.sum()), symbols.count(END), int(left_out.sum()), why)
    scene = SideBySide(
        "factors", mark("Factors"), [(StripScene(strip), 1), (steps.mass_scene(about), 2.9)], stacked=True
    )
    summary = [*_summary(whole, refs, why, scored, first, stop), *more]
    return Worksheet(title or tr("Score"), PSEUDOCODE, sheet, [scene], tables, summary, steps.explain)


class TextRun(Worksheet):
    """Its sentences open into their factors."""

    def __init__(self, model: Ngrams, scored: Scored, tables: Sequence[Table], title: str = "") -> None:
        self._scored, stream, sheet = scored, scored.stream, Sheet()
        self._sentence = lru_cache(maxsize=8)(
            lambda n: sentence_run(model, scored, n, tables, tr("Sentence {number}", number=n + 1))
        )

        def term(number: int) -> Term:
            ref = Ref(_SENTENCE(number + 1, key=number), from_log(scored.sums[number]))
            return Term(str(number + 1), ref, f"{number + 1}: {excerpt(stream.written(stream.sentence(number)), 44)}")

        sheet.begin(tr("sentences"))
        over, why = (
            Over(Operator.PRODUCT, "s", Ref(_SENTENCE("s")), Lazy(len(stream), term), scored.sums),
            reason(model, scored),
        )
        caption = why or Caption(
            mark("The product over all {count} sentences. Click one for its factors."), count=len(stream)
        )
        worst = _SENTENCE((number := int(scored.sums.argmin())) + 1, key=number)
        whole = sheet.add(
            Step(
                _TEXT(),
                from_log(float(scored.sums.sum())),
                over,
                caption,
                2,
                opens=worst,
                nested_title=tr("the least likely"),
            )
        )
        sentences = len(scored.sums)
        ends = sentences if sentences and END in scored.stream.sentence(0) else 0
        refs = _add_entropy(sheet, whole, scored.count, ends, int(scored.left_out.sum()), why)
        counts = np.add.reduceat(~scored.left_out, stream.bounds[:-1], dtype=np.intp)[:_MOST_BARS].clip(1)
        bits = [
            Ref(_OWN(n + 1, key=n), Decimal(0 - scored.sums[n] / math.log(2) / count)) for n, count in enumerate(counts)
        ]
        heading = (
            tr("Bits per symbol, by sentence")
            if len(stream) <= _MOST_BARS
            else tr("Bits per symbol in the first {count} sentences", count=_MOST_BARS)
        )
        charts = [Columns(heading, [str(n + 1) for n in range(len(bits))], [Layer.of("", bits)])]
        scene = with_figures(
            ColumnsScene("sentences", mark("Sentences"), lambda _: charts),
            [(tr("cross-entropy"), refs[0]), (tr("perplexity"), refs[1])],
        )
        super().__init__(
            title or tr("Evaluation"),
            PSEUDOCODE,
            sheet,
            [scene],
            tables,
            _summary(whole, refs, why, scored, 0, None),
            model.steps.explain,
        )
        self.exact = len(scored.logs) < 100

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol in (_SENTENCE, _OWN) and isinstance(quantity.key, int):
            return self._sentence(quantity.key) if quantity.key < len(self._scored.stream) else None
        return super().explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol == _SENTENCE and isinstance(quantity.key, int):
            return PREFIX(int(np.diff(self._scored.stream.bounds[quantity.key : quantity.key + 2])[0]))
        return CROSS_ENTROPY() if quantity.symbol == _OWN else quantity
