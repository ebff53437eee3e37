"""Zipf's law as a run on one or several texts: reading, f · r, the frequencies of frequencies, and the fitted line."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from algorithms.counting.words import scenes, zipf
from algorithms.counting.words.counted_text import FREQUENCY, NEW, RANK, TOKENS, CountedText
from algorithms.counting.words.scenes import Findings
from algorithms.language import mark, tr
from algorithms.problems.readers.corpora.texts import Tokens
from algorithms.steps import confusions
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Role
from algorithms.steps.runs import Cells, Run, Step
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet, single_step

PSEUDOCODE = Pseudocode(
    start=mark("V = 0, and f(w) = 0 for every word w"),
    read=mark("for each token w of the text:"),
    frequency=mark("  f(w) = f(w) + 1"),
    types=mark("  if w is new: V = V + 1"),
    rank=mark("sort the words by f; a word's place is its rank r"),
    product=mark("Zipf's law: f · r is about the same for all"),
    spectrum=mark("fₙ = how many words have the frequency n"),
    fit=mark("fit ln f = A + s · ln r by least squares:"),
    mean_x=mark("  x̄ = the mean of x = ln r over all V words"),
    mean_y=mark("  ȳ = the mean of y = ln f"),
    sxy="  Sxy = Σ (x − x̄) · (y − ȳ)",
    sxx="  Sxx = Σ (x − x̄)²",
    slope="  s = Sxy / Sxx",
    intercept="  A = ȳ − x̄ · s",
)
_QUOTED_TOKENS = 4
_MOST_IN_TABLE = 20_000
_MOST_IN_JSON = 100


class ZipfRun(Worksheet):
    """Each phase goes through all the texts in turn."""

    exact = False

    def __init__(self, texts: Sequence[CountedText]) -> None:
        self._findings = [Findings(text) for text in texts]
        sheet = Sheet()
        sheet.begin(tr("read"), "ranks")
        for findings in self._findings:
            _add_reading(sheet, findings)
        self.autoplay_until = len(sheet) - 1
        sheet.begin("f · r", "table")
        for findings in self._findings:
            _add_products(sheet, findings)
        sheet.begin(tr("spectrum"), "spectrum")
        for findings in self._findings:
            findings.spectrum = zipf.add_spectrum(sheet, findings.text)
        sheet.begin(tr("fit"), "ranks")
        for findings in self._findings:
            findings.line = zipf.add_fit(sheet, findings.text)

        pictures = scenes.zipf_scenes(self._findings, last_reading_step=self.autoplay_until)
        tables = [_sizes_table(self._findings), _frequency_table(texts[0])]
        summary = [part for findings in self._findings for part in _summary(findings)]
        super().__init__(tr("Zipf"), PSEUDOCODE, sheet, pictures, tables, summary)

    def explain(self, quantity: Quantity) -> Run | None:
        for findings in self._findings:
            if run := _explain(findings.text, quantity):
                return run
        return None

    def result(self) -> dict[str, Any]:
        """The figures of the first text. If there are several, `texts` has those of each."""
        results = {findings.text.name: _result(findings) for findings in self._findings}
        first = next(iter(results.values()))
        return first | {"texts": results} if len(results) > 1 else first


def _add_reading(sheet: Sheet, findings: Findings) -> None:
    findings.first_reading_step = len(sheet)
    text = findings.text
    if text.reading.tokens is None:
        sheet.add(_list_step(text))
        return
    for stop in range(len(text.reading.stops)):
        sheet.add(_reading_step(text, text.reading.tokens, stop))


def _list_step(text: CountedText) -> Step:
    """The number of types in a frequency list."""
    template = mark(
        "The list has counted the words already, and V is the number of its words. The rarest has the count {least}. "
        "How the vocabulary grows cannot be seen without the running text."
    )
    caption = Caption(template, least=int(text.reading.whole.counts[-1]))
    return replace(text.types.step(0), caption=caption, opens=text.new(0).quantity, nested_title=tr("the new words"))


def _reading_step(text: CountedText, tokens: Tokens, stop: int) -> Step:
    """The number of types at a stop."""
    n = text.reading.stops[stop]
    start = text.reading.stops[stop - 1] if stop else 0
    new = text.new(stop)
    if n - start > 1:
        template = mark("Up to token {n}, “… {text}”. V counts the types: the different words so far.")
    elif new.value:
        template = mark("Token {n} is {text}, a new word.")
    else:
        template = mark("Token {n} is {text}, which has come before.")
    step = text.types.step(stop)
    return replace(
        step,
        caption=Caption(template, n=n, text=tokens.text(max(start, n - _QUOTED_TOKENS), n)),
        opens=new.quantity if new.value else None,
        nested_title=tr("the new words"),
        prompt=Caption(mark("How many types are among the first {n} tokens?"), n=n),
        confusions=[confusions.Confusion(confusions.TOKENS, step.quantity, Ref.exactly(TOKENS(n), n))],
    )


def _add_products(sheet: Sheet, findings: Findings) -> None:
    """The number of tokens, and then f · r for a sample of the ranks and for the words that the user has typed."""
    text = findings.text
    findings.first_table_step = len(sheet)
    caption = Caption(mark("The tokens are all the occurrences. A few words make up much of the text."))
    sheet.add(replace(text.tokens.step(), caption=caption, line="rank"))
    for rank in sorted({*text.reading.sample_ranks(), *map(text.reading.rank_of, text.sought)}):
        findings.rank_at_step[len(sheet)] = rank
        findings.products[rank] = zipf.add_product(sheet, text, rank)


def _explain(text: CountedText, quantity: Quantity) -> Run | None:
    """What was counted for a frequency, a number of new words or a rank, if the quantity is one of this text."""
    reading = text.reading
    match quantity.key:
        case (text.name, int(code), int(stop)) if code < len(text.words) and stop <= reading.last:
            word = text.words[code]
            if reading.tokens is None:
                caption = Caption(mark("The count that the list gives for {word}."), word=word)
                return single_step(word, PSEUDOCODE, replace(text.frequency.step(code, stop), caption=caption))
            places = text.places(reading.tokens, code, stop)
            caption = Caption(mark("Every occurrence of {word}, with its line."), word=word)
            step = replace(text.frequency.step(code, stop), caption=caption)
            return single_step(word, PSEUDOCODE, step, [scenes.concordance(reading.tokens, places, places, [word])])
        case (text.name, int(stop)) if quantity.symbol == NEW and stop <= reading.last:
            caption = Caption(mark("The words that first occur in this stretch of the text."))
            return single_step(tr("new words"), PSEUDOCODE, replace(text.new.step(stop), caption=caption, line="types"))
        case (text.name, int(rank)) if quantity.symbol == RANK and rank <= len(text.words):
            template = mark("{word} and all before it: more frequent words, and its equals that occur earlier.")
            caption = Caption(template, word=text.word_at(rank))
            return single_step(tr("rank"), PSEUDOCODE, replace(text.rank.step(rank), caption=caption))
    return None


def _sizes_table(all_findings: Sequence[Findings]) -> Table:
    cells: dict[Entry, Ref] = {}
    all_have_slopes = all(findings.slope for findings in all_findings)
    for findings in all_findings:
        text = findings.text
        row = (text.name,)
        cells[row, tr("tokens")] = text.tokens()
        cells[row, tr("types")] = text.types(text.reading.last)
        cells[row, tr("hapaxes")] = findings.spectrum[zipf.HAPAXES]
        if findings.slope and all_have_slopes:
            cells[row, tr("slope")] = findings.slope
    return table_of(tr("The whole text"), "", Role.EARLIER, cells)


def _frequency_table(text: CountedText) -> Table:
    rows = [(text.words[code],) for code in text.reading.whole.codes[:_MOST_IN_TABLE].tolist()]

    def ref(row: Sequence[str], column: str) -> Ref:
        return text.frequency(text.reading.numbers[row[0]], text.reading.last)

    def entry(quantity: Quantity) -> Entry | None:
        if quantity.symbol.name != FREQUENCY.name or quantity.index != text.subscript:
            return None
        return (str(quantity.arguments[0]),), "f"

    return Table(tr("Most frequent words"), "", Role.EMISSION, rows, ["f"], ref, entry, is_list=True)


def _summary(findings: Findings) -> list[Caption | Cells]:
    text = findings.text
    sizes = Caption(
        mark("{name}: tokens {tokens}, types {types}, hapaxes {hapaxes}."),
        name=text.name,
        tokens=int(text.tokens().number),
        types=len(text.words),
        hapaxes=int(findings.spectrum[zipf.HAPAXES].number),
    )
    fit = Caption(mark("The fitted slope is {slope}."), slope=findings.slope) if findings.slope else zipf.NO_LINE
    products: list[list[str | Decimal]] = [["", "f", "r", "f·r"]]
    for rank, product in findings.products.items():
        products.append([text.word_at(rank), text.frequency_at(rank).number, Decimal(rank), product.number])
    spectrum: Cells = [["n", *findings.spectrum], ["fₙ", *(ref.number for ref in findings.spectrum.values())]]
    return [Caption.joined(sizes, fit), products, spectrum]


def _result(findings: Findings) -> dict[str, Any]:
    text = findings.text
    counts = text.reading.whole.counts
    top_ranks = range(1, min(len(counts), _MOST_IN_JSON) + 1)
    sought_ranks = [rank for rank in findings.products if text.code_at(rank) in text.sought]
    return {
        "tokens": text.reading.stops[-1],
        "types": len(text.words),
        "hapaxes": int(findings.spectrum[zipf.HAPAXES].number),
        "slope": text.reading.fit.slope,
        "top": [[text.word_at(rank), int(counts[rank - 1])] for rank in top_ranks],
        "spectrum": {label: int(ref.number) for label, ref in findings.spectrum.items()},
        "found": {text.word_at(rank): {"rank": rank, "count": int(counts[rank - 1])} for rank in sought_ranks},
    }
