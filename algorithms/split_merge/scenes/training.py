"""The pictures of split and merge as a whole."""

from collections.abc import Sequence
from functools import cached_property, lru_cache, partial
from typing import cast

import numpy as np

from algorithms.language import mark, tr
from algorithms.learning.curves import in_plain_colour, likelihood_of
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.plots import Plot, PlotScene, Trace
from algorithms.split_merge.model import Cell, Library, Model
from algorithms.split_merge.resizing import Prices, Spread
from algorithms.split_merge.scenes.drift import Drifts
from algorithms.split_merge.scenes.moves import loss_columns, losses_scene, split_fan
from algorithms.split_merge.scenes.subsymbols import Choices, DriftScene, FamilyScene, FanScene
from algorithms.split_merge.training import Move
from algorithms.steps.expressions import Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Scene

CATEGORY = Symbol("category", "")
SIZE = Symbol("subsymbols", "n", probability=False)
_MARKS = {Move.SPLIT: mark("split"), Move.MERGE: mark("merge")}


def size_ref(model: Model, category: int) -> Ref:
    """How many subsymbols a category has."""
    name = model.layout.skeleton.categories[category]
    return Ref.exactly(SIZE(name, index=model.stamp, key=category), len(model.layout.paths[category]))


class Pictures:
    """The pictures of a training as a whole. The number of a step is that of its grammar."""

    def __init__(self, library: Library, count: int, scores: Sequence[Ref], category: str | None) -> None:
        """It shows the first `count` grammars, and `category` until the user picks another.

        The `scores` are F₁ before the first round and after each.
        """
        self._library = library
        self._states = library.training.states
        self._settings = library.training.settings
        self._skeleton = library.training.skeleton
        self._count = count
        self._scores = scores
        totals = self._states[0].digest.totals
        below_root = range(1, self._skeleton.nothing)
        self._by_frequency = sorted(below_root, key=lambda number: -totals[number][0]) or [0]
        self._first = self._skeleton.numbers.get(category or "", self._by_frequency[0])
        self._spread = lru_cache(maxsize=2)(partial(Spread, library))

    @cached_property
    def scenes(self) -> dict[str, Scene]:
        """The scenes by their names. Those of a split and of a merge appear once the training has made one."""
        family = lru_cache(maxsize=2)(self._family)
        fan = lru_cache(maxsize=2)(self._fan)
        losses = lru_cache(maxsize=2)(lambda number: loss_columns(Prices(self._library.training, number)))
        sizes = lru_cache(maxsize=2)(self._sizes)
        curves = PlotScene.of_curves(tr("grammar"), lambda *_: self._small_plots, int)
        drifts = lru_cache(maxsize=2)(Drifts(self._library, self._count, self._by_frequency).at)
        scenes: list[Scene] = [
            DriftScene(
                name="drift",
                title=mark("Halves"),
                curves=curves,
                choices=self._choices,
                splits=lambda index, watched: drifts(index, self._chosen(watched)),
            ),
            FamilyScene(
                name="family",
                title=mark("Family"),
                curves=curves,
                choices=self._choices,
                members=lambda index, watched: family(index, self._chosen(watched)),
            ),
        ]
        if self._latest(Move.SPLIT, 0):
            scenes.append(FanScene(lambda index, watched: fan(self._latest(Move.SPLIT, index), self._chosen(watched))))
        if self._latest(Move.MERGE, 0):
            scenes.append(losses_scene(lambda index: losses(self._latest(Move.MERGE, index))))
        scenes.append(PlotScene.of_curves(tr("grammar"), lambda *_: self._plots, int))
        scenes.append(ColumnsScene("sizes", mark("Sizes"), lambda index: [sizes(index)]))
        return {scene.name: scene for scene in scenes}

    def prepare(self, index: int) -> None:
        """Load the grammars before and after the split that a step shows."""
        number = self._latest(Move.SPLIT, index)
        if number is not None:
            _ = self._spread(number).old.grammar
            _ = self._spread(number).new.grammar

    def _chosen(self, watched: Sequence[Quantity]) -> int:
        if not watched:
            return self._first
        return self._skeleton.numbers.get(str(watched[-1].arguments[0]), self._first)

    def _latest(self, move: Move, index: int) -> int | None:
        """The grammar that this move made in the step's round, or if there is none yet, in the round before."""
        last_round = max(self._settings.place(index).round, 1)
        end = min(self._count, self._settings.end_of(last_round) + 1)
        return next((number for number in reversed(range(end)) if self._settings.move(number) is move), None)

    @cached_property
    def _plots(self) -> list[Plot]:
        numbers = range(self._count)
        states = self._states[: self._count]
        moves = enumerate(map(self._settings.move, numbers))
        marks = [(number, _MARKS[move]) for number, move in moves if move in _MARKS]
        likelihood = Trace.curve("ln L", numbers, [state.log_likelihood for state in states], likelihood_of)
        plots = [Plot.of_curves(tr("Log-likelihood"), [likelihood], events=marks)]
        if self._scores:
            scores = {self._settings.end_of(rounds): score for rounds, score in enumerate(self._scores)}
            heights = [float(score.number) for score in self._scores]
            series = Trace.curve(tr("after each round"), list(scores), heights, lambda number: scores[number].quantity)
            plots.append(Plot.of_curves(tr("F₁ on dev"), [series], percent=True))
        symbols = [state.digest.layout.symbols for state in states]
        sizes = Trace.curve(tr("all categories"), numbers, symbols, likelihood_of)
        return [*plots, Plot.of_curves(tr("Subsymbols"), [sizes])]

    @cached_property
    def _small_plots(self) -> list[Plot]:
        """The likelihood, and F₁ if there is any, or else the number of subsymbols."""
        return [in_plain_colour(plot) for plot in self._plots[:2]]

    def _choices(self, index: int, watched: Sequence[Quantity]) -> Choices:
        sizes = self._states[index].digest.layout.sizes
        names = self._skeleton.categories
        order = sorted(self._by_frequency, key=lambda number: number != self._first)
        categories = Lazy(len(order), lambda place: (Ref(CATEGORY(names[order[place]])), int(sizes[order[place]])))
        return Choices(categories, names[self._chosen(watched)])

    def _family(self, index: int, category: int) -> list[FamilyScene.Member]:
        all_paths = self._states[index].digest.layout.paths
        paths = {leaf[:length] for leaf in all_paths[category] for length in range(len(leaf) + 1)}
        return [self._member(index, category, path) for path in sorted(paths)]

    def _member(self, index: int, category: int, path: str) -> FamilyScene.Member:
        """An ancestor is shown as it was at the end of the last round in which it was not split."""
        ends_of_rounds = range(0, index, self._settings.round_length)
        candidates = [index, *reversed(ends_of_rounds)]
        number = next(number for number in candidates if path in self._states[number].digest.layout.paths[category])
        model = self._library.model(number)
        row = model.layout.paths[category].index(path)
        total = model.total(category, row)
        return FamilyScene.Member(
            name=model.layout.name(category, row),
            depth=len(path),
            total=total,
            share=float(total.number) / float(model.digest.totals[category].sum()),
            rules=self._in_lasting_order(number, category, row),
            living=number == index,
        )

    def _last_alike(self, number: int) -> int:
        """The last grammar that EM makes from this one. It has the same subsymbols."""
        while number + 1 < self._count and self._settings.move(number + 1) is Move.EM:
            number += 1
        return number

    def _in_lasting_order(self, number: int, category: int, row: int) -> list[Ref]:
        """The likeliest rules of a subsymbol, in the order that they have once the iterations are over."""
        final = self._states[self._last_alike(number)].digest.columns[category][row].tolist()
        ranks = {Cell(category, row, column): rank for rank, column in enumerate(final)}
        rules = self._library.model(number).likeliest(category, row)
        return sorted(rules, key=lambda rule: ranks.get(cast(Cell, rule.quantity.key), len(ranks)))

    def featured(self, index: int) -> list[Quantity]:
        """The probability and the count of the rule that the first half of the first category ends up liking best."""
        if self._settings.move(index) is not Move.EM or not self._library.trees.are_few:
            return []
        column = self._states[self._last_alike(index)].digest.columns[self._first][0][0]
        rule = Cell(self._first, 0, int(column))
        return [self._library.model(index).name(symbol, rule) for symbol in (RULE, COUNT)]

    def _fan(self, number: int, category: int) -> FanScene.Content:
        """Of the rules that the category is in, it shows the most frequent of those that are spread widest."""
        spread = self._spread(number)
        skeleton = self._skeleton
        sides = np.array([skeleton.mothers, skeleton.firsts, skeleton.seconds])
        split_sides = ((sides > 0) & (sides < skeleton.nothing)).sum(axis=0)
        rules = np.flatnonzero((sides == category).any(axis=0)).tolist()
        if not rules:
            return split_fan(spread, Cell(category, 0, 0))
        widest = max(rules, key=lambda rule: (split_sides[rule], skeleton.counts[skeleton.rules[rule]]))
        mother = int(skeleton.mothers[widest])
        grammar = spread.old.grammar
        counts = grammar.blocks[widest] * grammar.totals[mother][:, None]
        row, offset = divmod(int(counts.argmax()), counts.shape[1])
        return split_fan(spread, Cell(mother, row, grammar.layout.column(widest) + offset))

    def _sizes(self, index: int) -> Columns:
        model = self._library.model(index)
        with_root = dict.fromkeys([*self._by_frequency, 0])
        order = sorted(with_root, key=lambda category: -model.layout.sizes[category])
        layer = Layer("", model.layout.sizes[order].astype(float), lambda place: size_ref(model, order[place]))
        labels = [self._skeleton.categories[category] for category in order]
        return Columns(tr("Subsymbols per category"), labels, [layer], named=True)
