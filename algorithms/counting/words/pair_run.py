"""One pair of a text as a run: its contingency table is counted, and then measured like any other."""

import numpy as np

from algorithms.counting.significance.association_run import AssociationRun
from algorithms.counting.significance.contingency import ALL, Cell, Contingency
from algorithms.counting.words.concordance import occurrences
from algorithms.counting.words.pairs import Pairs
from algorithms.counting.words.scenes import concordance
from algorithms.engines.arrays import Floats, Ints
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Values, sum_over
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Role, figure
from algorithms.steps.runs import Run, Step
from algorithms.steps.worksheets import Sheet

PAIR_COUNT = figure("pairs", "f", Role.TRANSITION)
_ANY_WORD = "∗"
_LEVEL = 0.05


def pair_run(pairs: Pairs, pair: int) -> Run:
    """The nested run that a pair in a ranking opens into."""
    first, second = pairs.words(pair)
    table = pairs.table(pair)
    firsts, lasts = pairs.places(pair)
    sheet = Sheet()

    def add_count(cell: Cell, formula: Expression, template: str) -> None:
        count = table.observed(*cell)
        caption = Caption(template, first=first, second=second)
        sheet.add(Step(count.quantity, count.value, formula, caption=caption, line="observed"))

    sheet.begin(tr("count"), "lines")
    add_count((1, 1), occurrences(pairs.tokens, firsts, lasts), mark("Every place where {second} follows {first}."))
    sheet.begin(tr("observed"), "cells")
    add_count((1, ALL), _row_sum(pairs, pair), mark("All the pairs that begin with {first}."))
    add_count((ALL, 1), _column_sum(pairs, pair), mark("All the pairs that end with {second}."))
    add_count((ALL, ALL), _total(pairs), mark("All the pairs of the text."))
    _add_differences(sheet, table)

    rows = [first, tr("not {word}", word=first)]
    columns = [second, tr("not {word}", word=second)]
    heading = [first, "…", second] if pairs.window > 1 else [first, second]
    lines = concordance(pairs.tokens, firsts, lasts, heading)
    return AssociationRun(f"{first} {second}", sheet, table, rows, columns, _LEVEL, further_scenes=[lines])


def _row_sum(pairs: Pairs, pair: int) -> Expression:
    first, _ = pairs.words(pair)
    in_row = pairs.first == pairs.first[pair]
    followers = _words(pairs, pairs.second[in_row], pairs.counts[in_row])
    return sum_over("w", followers, lambda w: _frequency(pairs, first, w))


def _column_sum(pairs: Pairs, pair: int) -> Expression:
    _, second = pairs.words(pair)
    in_column = pairs.second == pairs.second[pair]
    predecessors = _words(pairs, pairs.first[in_column], pairs.counts[in_column])
    return sum_over("w", predecessors, lambda w: _frequency(pairs, w, second))


def _total(pairs: Pairs) -> Expression:
    def frequency_as_first(word: str) -> Ref:
        code = pairs.tokens.numbers.get(word)
        return Ref.exactly(PAIR_COUNT(word, _ANY_WORD), 0 if code is None else int(pairs.as_first[code]))

    codes = np.flatnonzero(pairs.as_first)
    return sum_over("w", _words(pairs, codes, pairs.as_first[codes]), frequency_as_first)


def _frequency(pairs: Pairs, first: str, second: str) -> Ref:
    pair = pairs.look_up(first, second)
    return Ref.exactly(PAIR_COUNT(first, second), 0 if pair is None else int(pairs.counts[pair]))


def _words(pairs: Pairs, codes: Ints, counts: Floats) -> Values[str]:
    """The words that a sum goes over. `counts` has the value of each term."""
    return Values(Lazy(len(codes), lambda place: pairs.tokens.words[codes[place]]), scores=np.log(counts))


def _add_differences(sheet: Sheet, table: Contingency) -> None:
    """The other cells and margins follow from the four that were counted."""
    o = table.observed
    differences = [
        (o(1, 2), o(1, ALL) - o(1, 1)),
        (o(2, 1), o(ALL, 1) - o(1, 1)),
        (o(2, ALL), o(ALL, ALL) - o(1, ALL)),
        (o(ALL, 2), o(ALL, ALL) - o(ALL, 1)),
        (o(2, 2), o(2, ALL) - o(2, 1)),
    ]
    for count, difference in differences:
        sheet.let(count.quantity, difference, Caption(mark("The rest follows from the sums.")), line="observed")
