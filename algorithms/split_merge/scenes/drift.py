"""How the words and rules of a symbol drift towards one of its halves in the course of a round."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.split_merge.engine.grammar import subsymbol_name
from algorithms.split_merge.model import Library
from algorithms.split_merge.resizing import Prices
from algorithms.split_merge.scenes.subsymbols import Halves, RightSide
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Symbol

_SHARE = Symbol("half_share", "p")
_MOST_SIDES = 10
_FEWEST_SYMBOLS = 4
"""If the chosen category has fewer symbols than this, those of the commonest categories follow."""
_REMEMBERED_SYMBOLS = 128
_EVEN = 0.5


class SideKey(NamedTuple):
    """The key of a half's share of a right side."""

    grammar: int
    category: int
    path: str
    """That of the symbol that the halves were split from."""
    rank: int
    """That of the right side, among the commonest of its category."""


def share_name(library: Library, key: SideKey, half: int) -> Quantity:
    """p(A/0 | A → w): how much of a right side's count one half has."""
    training = library.training
    category = training.skeleton.categories[key.category]
    rule = f"{subsymbol_name(category, key.path)} -> {training.right_sides.text(key.category, key.rank)}"
    return _SHARE(subsymbol_name(category, f"{key.path}{half}"), index=[str(key.grammar)], given=[rule], key=key)


class Drifts:
    """Throughout a round, a symbol shows the same right sides in the same order."""

    def __init__(self, library: Library, count: int, by_frequency: Sequence[int]) -> None:
        """It shows the first `count` grammars. The categories are given with the commonest first."""
        self._library = library
        self._training = library.training
        self._states = library.training.states
        self._settings = library.training.settings
        self._count = count
        self._by_frequency = by_frequency
        self._ranks = lru_cache(maxsize=_REMEMBERED_SYMBOLS)(self._telling_ranks)
        self._prices = lru_cache(maxsize=2)(partial(Prices, library.training))

    def at(self, grammar: int, chosen: int) -> list[Halves]:
        """The symbols that the round of a grammar splits: all those of the chosen category, and perhaps some more."""
        round_ = max(self._settings.place(grammar).round, 1)
        paths = self._states[self._settings.end_of(round_ - 1)].digest.layout.paths
        symbols = [(chosen, path) for path in paths[chosen]]
        for category in self._by_frequency[:_FEWEST_SYMBOLS]:
            missing = _FEWEST_SYMBOLS - len(symbols)
            if category != chosen and missing > 0:
                symbols += [(category, path) for path in paths[category][:missing]]
        return [self._halves(grammar, round_, category, path, category == chosen) for category, path in symbols]

    def _halves(self, grammar: int, round_: int, category: int, path: str, is_chosen: bool) -> Halves:
        name = self._training.skeleton.categories[category]
        symbol = subsymbol_name(name, path)
        places = self._places(grammar, category, path)
        sides = []
        for rank in self._ranks(round_, category, path):
            text = self._training.right_sides.text(category, rank)
            if places is None or np.isnan(places[rank]):
                sides.append(RightSide(text, _EVEN, None))
                continue
            place = float(places[rank])
            leading = share_name(self._library, SideKey(grammar, category, path, rank), half=int(place > _EVEN))
            sides.append(RightSide(text, place, Ref(leading, Decimal(max(place, 1 - place)))))
        names = None if places is None else (subsymbol_name(name, f"{path}0"), subsymbol_name(name, f"{path}1"))
        return Halves(symbol, names, sides, self._loss(grammar, round_, symbol), is_chosen)

    def _places(self, grammar: int, category: int, path: str) -> Floats | None:
        """The second half's share of each right side, if the grammar has the halves. Without a count it is NaN."""
        state = self._states[grammar]
        paths = state.digest.layout.paths[category]
        if f"{path}0" not in paths:
            return None
        row = paths.index(f"{path}0")
        first, second = state.side_counts[category][row : row + 2]
        both = first + second
        places: Floats = np.divide(second, both, out=np.full(len(both), np.nan), where=both > 0)
        return places

    def _telling_ranks(self, round_: int, category: int, path: str) -> list[int]:
        """The right sides in whose counts the halves differ most after EM, in the order of their places then."""
        before = self._states[self._settings.end_of(round_ - 1)]
        counts = before.side_counts[category][before.digest.layout.paths[category].index(path)]
        last_iteration = min(self._merge_of(round_), self._count) - 1
        places = self._places(last_iteration, category, path)
        final = np.full(len(counts), _EVEN) if places is None else np.nan_to_num(places, nan=_EVEN).round(2)
        differences = counts * np.abs(final - _EVEN)
        ranks: list[int] = np.argsort(-differences.round(9), kind="stable")[:_MOST_SIDES].tolist()
        return sorted(ranks, key=lambda rank: (final[rank], rank))

    def _merge_of(self, round_: int) -> int:
        """The number of the grammar that a round's merge makes."""
        return self._settings.end_of(round_) - 1

    def _loss(self, grammar: int, round_: int, symbol: str) -> Ref | None:
        if grammar < self._merge_of(round_):
            return None
        prices = self._prices(self._merge_of(round_))
        return prices.loss(prices.splits[prices.names.index(symbol)]) if symbol in prices.names else None
