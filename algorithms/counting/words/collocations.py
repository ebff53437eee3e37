"""The rankings of a text's pairs side by side. A pair opens into its contingency table and its lines."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial

import numpy as np

from algorithms.counting.significance.association import Association
from algorithms.counting.significance.contingency import CAPTIONS, FREQUENCY, SYMBOLS, Contingency
from algorithms.counting.words import concordance
from algorithms.counting.words.pairs import Pairs, Ranked
from algorithms.engines.arrays import Floats, Ints
from algorithms.language import mark, tr, translate
from algorithms.scenes.pictures import Entry, RankingScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Operator, Over, Ref, Term, minus
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.runs import Cells, Phase, Run, Scene, Step, Summary
from algorithms.steps.ties import are_tied
from algorithms.steps.worksheets import Sheet

PSEUDOCODE = (
    mark("count each word with each of the next few"),
    mark("for each measure:"),
    mark("  score each pair from its contingency table"),
    mark("  sort the pairs by that score"),
)
TITLES = {
    "frequency": mark("frequency"),
    "t-score": mark("t-score"),
    "chi-square": "χ²",
    "llr": mark("log-likelihood"),
    "pmi": mark("PMI"),
}
_PAIRS = Symbol("pairs", "f", Role.TRANSITION, False)
_STEPPED, _PRINTED, _LEVEL = 12, 15, 0.05


class CollocationsRun(Run):
    pseudocode = PSEUDOCODE

    def __init__(self, pairs: Pairs, rankings: Mapping[str, Ranked], measure: str) -> None:
        """The chosen measure is stepped through to the end of its list, and the others for a few pairs."""
        self.title, self._pairs, self._measure = tr("Collocations"), pairs, measure
        self._entries = {
            name: [*map(partial(self._entry, name), each.pairs.tolist(), each.scores.tolist())]
            for name, each in rankings.items()
        }
        self._order = sorted(rankings, key=lambda name: name != measure)
        stepped = {name: self._entries[name][: None if name == measure else _STEPPED] for name in self._order}
        self._places = {
            entry.score.quantity: index for index, entry in enumerate(each for own in stepped.values() for each in own)
        }
        super().__init__(
            *(Phase(translate(TITLES[name]), [len(own)], partial(self._step, name)) for name, own in stepped.items())
        )
        lists = [(translate(TITLES[name]), own) for name, own in self._entries.items()]
        self._scenes = [RankingScene(mark("Rankings"), lists, list(rankings).index(measure))]
        self._opened = lru_cache(maxsize=16)(self._open)

    def _entry(self, measure: str, pair: int, score: float) -> Entry:
        words = self._pairs.words(pair)
        count = replace(self._pairs.table(pair), pair=words).observed(1, 1)
        return Entry(
            words, count, Ref(SYMBOLS[measure](*words), Decimal(score), count.exact if measure == FREQUENCY else None)
        )

    def _step(self, measure: str, _: int, place: int) -> Step:
        entry = self._entries[measure][place]
        table = replace(self._pairs.table(self._pairs.find(entry.words) or 0), pair=entry.words)
        template = mark("Place {place}: {pair}, {count} × in the text. {about}")
        caption = Caption(
            template, place=place + 1, pair=" ".join(entry.words), count=entry.count, about=Caption(CAPTIONS[measure])
        )
        score = entry.score
        return Step(
            score.quantity,
            score.value,
            table.formula(measure),
            Caption.joined(caption, self._tie(measure, place)),
            2,
            opens=entry.count.quantity,
            nested_title=tr("the pair"),
        )

    def _tie(self, measure: str, place: int) -> Caption | None:
        entries = self._entries[measure]
        score = float(entries[place].score.number)
        neighbours = [entries[other] for other in (place - 1, place + 1) if 0 <= other < len(entries)]
        tied = [entry for entry in neighbours if are_tied(float(entry.score.number), score)]
        if not tied:
            return None
        template = mark("It is tied with {other}. Of tied pairs the more frequent comes first, and then the earlier.")
        return Caption(template, other=" ".join(tied[0].words))

    def find(self, quantity: Quantity) -> int | None:
        return self._places.get(quantity)

    def explain(self, quantity: Quantity) -> Run | None:
        pair = (
            self._pairs.find(quantity.arguments) if len(quantity.arguments) == 2 and quantity.symbol != _PAIRS else None
        )
        return None if pair is None else self._opened(pair)

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol == SYMBOLS[FREQUENCY]:
            return Contingency([[0, 0], [0, 0]]).observed(1, 1).quantity
        return replace(quantity, arguments=())

    def _open(self, pair: int) -> Run:
        pairs, (first, second) = self._pairs, self._pairs.words(pair)
        table, places = pairs.table(pair), pairs.places(pair)
        rows, columns = ([word, tr("not {word}", word=word)] for word in (first, second))
        found = Association(table, rows, columns, _LEVEL, partial(self._count, pair, table, places))
        lines = concordance.lines(pairs.tokens, *places, [first, *["…"] * (pairs.window > 1), second])
        return found.run(f"{first} {second}", (), [lines])

    def _count(self, pair: int, table: Contingency, places: tuple[Ints, Ints], sheet: Sheet) -> None:
        pairs, at, (first, second) = self._pairs, table.observed, self._pairs.words(pair)

        def add(ref: Ref, over: Over, template: str) -> None:
            sheet.add(Step(ref.quantity, ref.value, over, Caption(template, first=first, second=second), 0))

        def summed(codes: Ints, counts: Floats, arguments: Callable[[str], tuple[str, str]]) -> Over:
            def term(n: int) -> Term:
                word = pairs.tokens.words[codes[n]]
                return Term(word, Ref.exactly(_PAIRS(*arguments(word)), int(counts[n])))

            return Over(Operator.SUM, "w", Ref(_PAIRS(*arguments("w"))), Lazy(len(codes), term), np.log(counts))

        sheet.begin(tr("count"), "lines")
        add(at(1, 1), concordance.counted(pairs.tokens, *places), mark("Every place where {second} follows {first}."))
        sheet.begin(tr("observed"), "tables")
        row, column, starters = (
            pairs.first == pairs.first[pair],
            pairs.second == pairs.second[pair],
            np.flatnonzero(pairs.as_first),
        )
        add(
            at(1, 0),
            summed(pairs.second[row], pairs.counts[row], lambda w: (first, w)),
            mark("All the pairs that begin with {first}."),
        )
        add(
            at(0, 1),
            summed(pairs.first[column], pairs.counts[column], lambda w: (w, second)),
            mark("All the pairs that end with {second}."),
        )
        add(
            at(0, 0), summed(starters, pairs.as_first[starters], lambda w: (w, "∗")), mark("All the pairs of the text.")
        )
        for cell, whole, part in (
            ((1, 2), (1, 0), (1, 1)),
            ((2, 1), (0, 1), (1, 1)),
            ((2, 0), (0, 0), (1, 0)),
            ((0, 2), (0, 0), (0, 1)),
            ((2, 2), (2, 0), (2, 1)),
        ):
            sheet.let(
                at(*cell).quantity, minus(at(*whole), at(*part)), Caption(mark("The rest follows from the sums.")), 0
            )

    @property
    def scenes(self) -> Sequence[Scene]:
        return self._scenes

    def summary(self) -> Summary:
        rows: Cells = [
            [" ".join(each.words), each.count.number, each.score.number]
            for each in self._entries[self._measure][:_PRINTED]
        ]
        others: Cells = [
            [translate(TITLES[name]) + ":", ", ".join(" ".join(each.words) for each in self._entries[name][:5])]
            for name in self._order[1:]
        ]
        return [
            [["", "f", translate(TITLES[self._measure])], *rows],
            Caption(mark("The best by the other measures:")),
            others,
        ]
