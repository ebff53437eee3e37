"""Scoring as runs: a sentence factor by factor, and a whole text sentence by sentence."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from algorithms.display.typesetting import as_text
from algorithms.engines.backoff.estimator import NONE
from algorithms.language import mark, tr
from algorithms.ngrams.lengths import AllTexts
from algorithms.ngrams.model import WHOLE_TEXT, Scored, after
from algorithms.ngrams.scenes.sentence import ProductScene, ReadingScene, sentences_scene, window_at
from algorithms.ngrams.scoring import (
    CROSS_ENTROPY,
    PERPLEXITY,
    PREFIX,
    SENTENCE,
    SYMBOLS,
    SentenceProbability,
    TextProbability,
    cross_entropy,
    perplexity,
)
from algorithms.ngrams.smoothing.phases import backoff_chain, written_out
from algorithms.ngrams.smoothing.scenes import ChainScene, ChainsScene, Focus
from algorithms.scenes.pictures import Strip
from algorithms.steps.captions import Caption
from algorithms.steps.confusions import END_NOT_COUNTED, Confusion
from algorithms.steps.expressions import Ref
from algorithms.steps.loops import Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import END, Quantity, abridged, figure, shown
from algorithms.steps.runs import Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.values import json_log
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    start=mark("P(0) = 1"),
    symbols=mark("for the i-th of the n symbols w, ⟨/s⟩ included:"),
    context=mark("  C = the symbols just before w, filled up with ⟨s⟩"),
    prefix=mark("  P(i) = P(i − 1) · p(w | C)"),
    cross_entropy=mark("H = −log₂ P(n) / n"),
    perplexity=mark("perplexity = 2 to the power of H"),
)
_SENTENCE_ENTROPY = figure("sentence_entropy", "H")
_MOST_BARS = 400
_REMEMBERED_FACTORS = 256
_EXACT_BELOW = 100
"""A text of fewer symbols than this is worth showing in fractions."""
_LARGEST_EXPONENT = 1023
"""A float cannot hold a higher power of 2."""


class _Figures(NamedTuple):
    """What a sentence or a text comes to."""

    probability: Ref
    cross_entropy: Ref
    perplexity: Ref


class SentenceRun(Worksheet):
    """The probability of one sentence, and its perplexity."""

    def __init__(
        self, scored: Scored, number: int, tables: Sequence[Table], title: str = "", more: Summary = ()
    ) -> None:
        """It is the sentence with this number from 0. `more` is added to the summary."""
        self._scored = scored
        self._model = scored.model
        self._span = scored.span(number)
        self._sentence = SentenceProbability(scored, number)
        self._factor = lru_cache(maxsize=_REMEMBERED_FACTORS)(self._sentence.factor)
        self._all_texts = AllTexts.of(self._model)
        symbols = self._sentence.symbols
        prefix = Steps(self._sentence.prefix, self._describe_prefix)
        sheet = Sheet()
        sheet.include(phase(tr("factors"), prefix.over(range(1, len(symbols) + 1))))
        figures = _add_entropy(sheet, self._sentence.prefix(len(symbols)), scored, self._span, symbols.count(END))
        summary = [*_summary(figures, scored, self._span), *more]
        super().__init__(title or tr("Score"), PSEUDOCODE, sheet, self._pictures(figures), tables, summary)

    def explain(self, quantity: Quantity) -> Run | None:
        sum_over_texts = self._all_texts.explain(quantity) if self._all_texts else None
        return sum_over_texts or self._model.estimator.explain(quantity)

    def _pictures(self, figures: _Figures) -> list[Scene]:
        """The first picture is the one that says most about the model's method."""
        estimator = self._model.estimator
        sentence = self._sentence

        def under_text(name: str, title: str, body: Scene) -> Scene:
            return ReadingScene(name, title, self._strip, body, figures)

        pictures = [
            under_text("factors", mark("Factors"), estimator.mass.scene(self._focus)),
            ProductScene(sentence.symbols, self._factor, sentence.prefix, sentence.lowest_log, figures),
        ]
        if self._model.backoff.smoothing.backs_off and self._model.order:
            chains = ChainsScene(lru_cache(maxsize=_REMEMBERED_FACTORS)(self._chain))
            contexts = estimator.predecessors.scene(self._shortened_focus)
            pictures.append(under_text("chain", mark("Backoff chain"), chains))
            pictures.append(under_text("contexts", mark("Contexts"), contexts))
        if self._all_texts:
            pictures.append(self._all_texts.scene(self._length_at, len(sentence.symbols)))
        first = self._first_view()
        return sorted(pictures, key=lambda picture: picture.name != first)

    def _first_view(self) -> str:
        smoothing = self._model.backoff.smoothing
        if self._all_texts and self._all_texts.only_symbol:
            return "lengths"
        if smoothing.method == NONE or (smoothing.backs_off and not self._model.order):
            return "product"
        if not smoothing.backs_off:
            return "factors"
        return "contexts" if self._model.order == 1 else "chain"

    def _describe_prefix(self, step: Step, i: int) -> Step:
        symbol = self._sentence.symbols[i - 1]
        context = self._model.context(self._sentence.symbols, i - 1)
        count = self._model.backoff.count(context, symbol)
        opens = None if self._sentence.left_out[i - 1] else self._model.p.quantity(context, symbol)
        if opens is None:
            template = mark(
                "{symbol} was never seen at all, and is left out. A vocabulary size B would give it a share."
            )
        elif not count:
            template = mark("{symbol} was never seen {context}: it owes its probability to smoothing.")
        elif symbol == END:
            template = mark("That the text ends here is predicted too. It ended {count} × {context}.")
        else:
            template = mark("{symbol} was seen {count} × {context}.")
        position = self._span.start + i - 1
        why_zero = self._scored.why_zero(slice(position, position + 1))
        caption = why_zero or Caption(template, symbol=shown(symbol), count=count, context=after(context))
        where = written_out(self._model.estimator.steps, context, symbol) if opens else []
        if self._all_texts and self._all_texts.only_symbol:
            where.append(self._all_texts.sum_up_to(self._length_at(i - 1)))
        return replace(step, caption=caption, opens=opens, nested_title=tr("the factor"), where=where)

    def _position_at(self, index: int) -> int:
        """The symbol that a step is about, from 0. The steps after the factors stay at the last."""
        return min(index, len(self._sentence.symbols) - 1)

    def _focus(self, index: int) -> Focus:
        position = self._position_at(index)
        context = self._model.context(self._sentence.symbols, position)
        return context, None if self._sentence.left_out[position] else self._sentence.symbols[position]

    def _shortened_focus(self, index: int) -> Focus:
        context, symbol = self._focus(index)
        return context[1:], symbol

    def _chain(self, index: int) -> ChainScene | None:
        context, symbol = self._focus(index)
        if symbol is None:
            return None
        _, scene = backoff_chain(self._model.estimator.steps, context, symbol)
        return scene

    def _length_at(self, index: int) -> int:
        position = self._position_at(index)
        return position if self._sentence.symbols[position] == END else position + 1

    def _strip(self, index: int) -> Strip:
        def factor(position: int) -> Ref | None:
            return self._factor(position + 1)

        return window_at(self._sentence.symbols, self._model.order, self._position_at(index), factor)


class TextRun(Worksheet):
    """The probability of a whole text, and its perplexity. Its sentences open into their factors."""

    def __init__(self, scored: Scored, tables: Sequence[Table], title: str = "") -> None:
        self._scored = scored
        self._text = TextProbability(scored)
        self._sentence_run = lru_cache(maxsize=8)(self._make_sentence_run)
        sheet = Sheet()
        sheet.include(phase(tr("sentences"), Steps(self._text.text, self._describe_text, line="prefix").at()))
        sentence_count = len(scored.stream)
        ends = sentence_count if END in scored.stream.sentence(0) else 0
        figures = _add_entropy(sheet, self._text.text(), scored, WHOLE_TEXT, ends)
        scene = sentences_scene(self._sentence_entropies(), sentence_count, figures.cross_entropy, figures.perplexity)
        summary = _summary(figures, scored, WHOLE_TEXT)
        explain = scored.model.estimator.explain
        super().__init__(title or tr("Evaluation"), PSEUDOCODE, sheet, [scene], tables, summary, explain)
        self.exact = len(scored.logs) < _EXACT_BELOW

    def _describe_text(self, step: Step) -> Step:
        template = mark("The product over all {count} sentences. Click one for its factors.")
        caption = self._scored.why_zero() or Caption(template, count=len(self._scored.stream))
        least_likely = self._text.sentence(int(self._scored.sums.argmin()) + 1)
        return replace(step, caption=caption, opens=least_likely.quantity, nested_title=tr("the least likely"))

    def _sentence_entropies(self) -> list[Ref]:
        """The bits per symbol of the sentences that get a bar."""
        scored = self._scored
        predicted = np.add.reduceat(~scored.left_out, scored.stream.bounds[:-1], dtype=np.intp).clip(1)
        bits = 0 - scored.sums / math.log(2) / predicted
        return [Ref(_SENTENCE_ENTROPY(s, key=s), Decimal(value)) for s, value in enumerate(bits[:_MOST_BARS], 1)]

    def _make_sentence_run(self, s: int) -> Run:
        return SentenceRun(self._scored, s - 1, self.tables(0), tr("Sentence {number}", number=s))

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol in (SENTENCE, _SENTENCE_ENTROPY) and isinstance(quantity.key, int):
            return self._sentence_run(quantity.key) if quantity.key <= len(self._scored.stream) else None
        return super().explain(quantity)

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol == SENTENCE and isinstance(quantity.key, int):
            span = self._scored.span(quantity.key - 1)
            return PREFIX(span.stop - span.start)
        return CROSS_ENTROPY() if quantity.symbol == _SENTENCE_ENTROPY else quantity


def _add_entropy(sheet: Sheet, probability: Ref, scored: Scored, span: slice, ends: int) -> _Figures:
    """Add the steps from the probability of a span, which has `ends` end symbols, to its perplexity."""
    left_out = int(scored.left_out[span].sum())
    predicted = len(scored.logs[span]) - left_out
    why_zero = scored.why_zero(span)
    sheet.begin(tr("per symbol"))
    template = mark("The mean bits per symbol. n counts the end symbol, if there is one.")
    if left_out:
        template = mark("The mean bits per symbol. n does not count the {left_out} that are unseen and left out.")
    caption = why_zero or Caption(template, left_out=left_out)
    entropy = sheet.let(CROSS_ENTROPY(), cross_entropy(probability, predicted), caption)
    sheet.add_confusion(Confusion(END_NOT_COUNTED, SYMBOLS(), Ref.exactly(SYMBOLS(), predicted - ends)))
    template = mark("The model is as unsure as if it had to choose among this many symbols each time.")
    caption = why_zero or Caption(template)
    return _Figures(probability, entropy, sheet.let(PERPLEXITY(), perplexity(entropy), caption))


def _summary(figures: _Figures, scored: Scored, span: slice) -> Summary:
    template = mark("probability {whole}; {bits} bits per symbol; perplexity {perplexity}")
    result = Caption(template, whole=figures.probability, bits=figures.cross_entropy, perplexity=figures.perplexity)
    lines = [scored.why_zero(span) or result]
    if unseen := scored.unseen_symbols(span):
        template = mark("unseen, {count}: {words}")
        if scored.left_out.any():
            template = mark("unseen and left out, {count}: {words}")
        lines.append(Caption(template, count=int(scored.unseen[span].sum()), words=abridged(unseen)))
    return lines


def text_result(scored: Scored) -> dict[str, Any]:
    """The figures of a whole text, for JSON."""
    counts = {"symbols": scored.count, "unseen": int(scored.unseen.sum())}
    why_zero = scored.why_zero()
    if why_zero or not scored.count:
        reason = why_zero or Caption(mark("Every symbol is unseen."))
        return {"cross_entropy": None, "perplexity": None, **counts, "reason": as_text(reason)}
    bits = scored.bits_per_symbol
    return {"cross_entropy": bits, "perplexity": 2 ** min(bits, _LARGEST_EXPONENT), **counts}


def sentence_result(scored: Scored, number: int) -> dict[str, Any]:
    """The figures of one sentence, for JSON."""
    span = scored.span(number)
    result: dict[str, Any] = {"log_score": json_log(scored.sums[number]), "unseen": scored.unseen_symbols(span)}
    if why_zero := scored.why_zero(span):
        result["reason"] = as_text(why_zero)
    return result
