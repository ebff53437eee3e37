"""Collocations: the pairs of a text, ranked by each of the measures in `significance/association.py`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial

from algorithms.counting.significance.association import CHI_SQUARE, FREQUENCY, LLR, MEASURES, PMI, T_SCORE
from algorithms.counting.significance.contingency import OBSERVED, Contingency
from algorithms.counting.words.pair_run import PAIR_COUNT, pair_run
from algorithms.counting.words.pairs import Pairs, Ranked
from algorithms.counting.words.pattern_scenes import PairFocus, pattern_scene
from algorithms.language import mark, tr, translate
from algorithms.scenes.pictures import Entry, RankingScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.loops import Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity
from algorithms.steps.recurrences import Recurrence
from algorithms.steps.runs import Cells, Phase, Run, Scene, Step, Summary
from algorithms.steps.ties import are_tied

PSEUDOCODE = Pseudocode(
    count=mark("count each word with each of the next few"),
    pattern=mark("keep the pairs whose tags fit the pattern, if any"),
    measures=mark("for each measure:"),
    score=mark("  score each pair from its contingency table"),
    sort=mark("  sort the pairs by that score"),
)
_STEPS_OF_OTHERS = 12
"""So many pairs get a step under each measure that is not the chosen one."""
_PRINTED_PAIRS = 15
_PRINTED_OF_OTHERS = 5
_FROM_FREQUENT_TO_RARE = (FREQUENCY, T_SCORE, LLR, CHI_SQUARE, PMI)
"""The measures by the pairs that they favour, so that neighbours in the picture have the most pairs in common."""


class JoinedRankings(RankingScene):
    """Rankings of the same pairs, with a line from each pair to its place in the next list."""


def shared_place(entries: Sequence[Entry], rank: int) -> int:
    """The place, from 1, of the entry with this index. Tied entries share the place of the first of them."""
    score = float(entries[rank].score.number)
    while rank and are_tied(float(entries[rank - 1].score.number), score):
        rank -= 1
    return rank + 1


class PairRanking:
    """The best pairs by one measure. A pair is known by its place in this ranking, from 0."""

    def __init__(self, pairs: Pairs, name: str, ranked: Ranked) -> None:
        self._name = name
        self._measure = MEASURES[name]
        self.title = translate(self._measure.title)
        self.symbol = self._measure.symbol
        self._tables = [replace(pairs.table(pair), pair=pairs.words(pair)) for pair in ranked.pairs.tolist()]
        self.entries = list(map(self._entry, self._tables, ranked.scores.tolist()))

    def score(self, place: int) -> Expression:
        """A pair's score is the measure's formula on its contingency table."""
        return self._measure.formula(self._tables[place])

    def phase(self, length: int | None) -> Phase:
        """A step for each of the first pairs, or for all if the length is None."""
        scores = Recurrence(
            self._measure.symbol,
            self.score,
            kernel=lambda place: self.entries[place].score,
            name=lambda place: self.entries[place].score.quantity,
        )
        places = range(len(self.entries))[:length]
        return phase(self.title, Steps(scores, self._describe).over(places))

    def _entry(self, table: Contingency, score: float) -> Entry:
        count = table.observed(1, 1)
        exact = count.exact if self._name == FREQUENCY else None
        return Entry(table.pair, count, Ref(self._measure.symbol(*table.pair), Decimal(score), exact))

    def _describe(self, step: Step, place: int) -> Step:
        entry = self.entries[place]
        caption = Caption(
            mark("Place {place}: {pair}, {count} × in the text. {about}"),
            place=shared_place(self.entries, place),
            pair=" ".join(entry.words),
            count=entry.count,
            about=Caption(self._measure.about),
        )
        caption = Caption.joined(caption, self._describe_tie(place))
        return replace(step, caption=caption, opens=entry.count.quantity, nested_title=tr("the pair"))

    def _describe_tie(self, place: int) -> Caption | None:
        score = float(self.entries[place].score.number)
        neighbours = [self.entries[other] for other in (place - 1, place + 1) if 0 <= other < len(self.entries)]
        tied = [entry for entry in neighbours if are_tied(float(entry.score.number), score)]
        if not tied:
            return None
        template = mark("It is tied with {other}. Of tied pairs the more frequent comes first, and then the earlier.")
        return Caption(template, other=" ".join(tied[0].words))


class CollocationsRun(Run):
    """The rankings side by side. A pair opens into its contingency table and the lines in which it occurs."""

    pseudocode = PSEUDOCODE

    def __init__(self, pairs: Pairs, ranked: Mapping[str, Ranked], measure: str) -> None:
        """The chosen measure is stepped through to the end of its list, and the others for a few pairs."""
        self.title = tr("Collocations")
        self._pairs = pairs
        self._pair_run = lru_cache(maxsize=16)(partial(pair_run, pairs))
        rankings = {name: PairRanking(pairs, name, best) for name, best in ranked.items()}
        self._chosen = rankings[measure]
        self._others = [ranking for name, ranking in rankings.items() if name != measure]
        names = sorted(rankings, key=_FROM_FREQUENT_TO_RARE.index)
        lists = [(rankings[name].title, rankings[name].entries) for name in names]
        self._scenes: list[Scene] = [JoinedRankings(mark("Rankings"), lists, chosen=names.index(measure))]
        self._rankings = [self._chosen, *self._others]
        if pairs.has_pattern:
            focus = lru_cache(maxsize=1)(self._focus)  # Both pictures of the scene ask for it.
            self._scenes.insert(0, pattern_scene(pairs, [ranking.entries for ranking in self._rankings], focus))
        super().__init__(self._chosen.phase(None), *(ranking.phase(_STEPS_OF_OTHERS) for ranking in self._others))

    def _focus(self, index: int) -> PairFocus:
        """The ranking that a step belongs to, and its pair."""
        pair = self[index].quantity
        ranking = next(ranking for ranking in self._rankings if ranking.symbol == pair.symbol)
        first, second = map(str, pair.arguments)
        return PairFocus(ranking.title, ranking.entries, (first, second))

    def explain(self, quantity: Quantity) -> Run | None:
        if len(quantity.arguments) != 2 or quantity.symbol == PAIR_COUNT:
            return None
        pair = self._pairs.look_up(*map(str, quantity.arguments))
        return None if pair is None else self._pair_run(pair)

    def inner_name(self, quantity: Quantity) -> Quantity:
        if quantity.symbol == MEASURES[FREQUENCY].symbol:
            return OBSERVED(index=["11"])
        return replace(quantity, arguments=())

    @property
    def scenes(self) -> Sequence[Scene]:
        return self._scenes

    def summary(self) -> Summary:
        best: list[list[str | Decimal]] = [["", "f", self._chosen.title]]
        for entry in self._chosen.entries[:_PRINTED_PAIRS]:
            best.append([" ".join(entry.words), entry.count.number, entry.score.number])
        others: Cells = [
            [f"{ranking.title}:", ", ".join(" ".join(entry.words) for entry in ranking.entries[:_PRINTED_OF_OTHERS])]
            for ranking in self._others
        ]
        return [best, Caption(mark("The best by the other measures:")), others]
