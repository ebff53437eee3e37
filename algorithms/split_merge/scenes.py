"""The pictures of split and merge as a whole."""

from collections.abc import Sequence
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.language import mark, tr
from algorithms.learning.curves import likelihood_of
from algorithms.pcfg.evaluation.evaluation import F1
from algorithms.pcfg.scenes import FamilyScene, FanScene
from algorithms.scenes.charts import CurvesScene, Plot, Series
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.split_merge.library import TrainingLibrary
from algorithms.split_merge.model import Cell, Model
from algorithms.split_merge.split_merge import Prices, SplitRun
from algorithms.split_merge.training import Move
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Scene

CATEGORY, SIZE = Symbol("category", ""), Symbol("subsymbols", "n", probability=False)
_MARKS = {Move.SPLIT: mark("split"), Move.MERGE: mark("merge")}


def size_ref(model: Model, category: int) -> Ref:
    name = model.layout.skeleton.categories[category]
    return Ref.exactly(SIZE(name, index=model.stamp, key=category), len(model.layout.paths[category]))


class Pictures:
    def __init__(self, library: TrainingLibrary, count: int, scores: Sequence[float], category: str | None) -> None:
        """Of the first `count` grammars. `scores` are F₁ before the first round and after each."""
        self._library, self._training, self._count, self._scores = library, library.training, count, scores
        self._settings, skeleton = library.training.settings, library.training.skeleton
        totals = self._training.states[0].digest.totals
        self._order = sorted(range(1, skeleton.nothing), key=lambda each: -totals[each][0]) or [0]
        self._first = skeleton.numbers.get(category or "", self._order[0])
        self._family, self._fan = lru_cache(maxsize=2)(self._family_at), lru_cache(maxsize=2)(self._fan_at)
        self._prices, self._sizes = lru_cache(maxsize=2)(partial(Prices, library)), lru_cache(maxsize=2)(self._sizes_at)

    def _chosen(self, watched: Sequence[Quantity]) -> int:
        return (
            self._training.skeleton.numbers.get(str(watched[-1].arguments[0]), self._first) if watched else self._first
        )

    def _latest(self, move: Move, index: int) -> int | None:
        """The grammar that this move made in the step's round; or if there is none yet, in the round before."""
        found = [number for number in range(self._count) if self._settings.place(number)[2] is move]
        return next(
            (n for n in reversed(found) if self._settings.place(n)[0] <= max(self._settings.place(index)[0], 1)), None
        )

    @cached_property
    def _plots(self) -> list[Plot]:
        numbers, states, target = range(self._count), self._training.states, likelihood_of
        marks = [(n, _MARKS[move]) for n in numbers if (move := self._settings.place(n)[2]) in _MARKS]
        logs = Series("ln L", numbers, [states[n].log_likelihood for n in numbers], target)
        plots = [Plot(tr("Log-likelihood"), [logs], marks=marks)]
        if self._scores:
            ends = [*map(self._settings.end_of, range(len(self._scores)))]
            series = Series(tr("after each round"), ends, self._scores, lambda number: F1(ends.index(number)))
            plots.append(Plot(tr("F₁ on dev"), [series], percent=True))
        sizes = Series(tr("all categories"), numbers, [states[n].digest.layout.symbols for n in numbers], target)
        return [*plots, Plot(tr("Subsymbols"), [sizes])]

    def _family_at(self, index: int, category: int) -> FamilyScene.Content:
        """An ancestor is shown as it was at the end of the last round in which it was not split."""
        model, members = self._library.model(index), []
        leaves, skeleton = model.layout.paths[category], model.layout.skeleton
        earlier = [n for n in range(index, -1, -1) if n == index or n % self._settings.end_of(1) == 0]
        for path in sorted({leaf[:length] for leaf in leaves for length in range(len(leaf) + 1)}):
            number = next(n for n in earlier if path in self._training.states[n].digest.layout.paths[category])
            row = (own := self._library.model(number)).layout.paths[category].index(path)
            total = own.total(category, row)
            share = float(total.number) / float(own.digest.totals[category].sum())
            members.append(
                FamilyScene.Member(
                    own.layout.name(category, row),
                    len(path),
                    total,
                    share,
                    own.likeliest(category, row),
                    path in leaves,
                )
            )
        order = sorted(self._order, key=lambda each: each != self._first)
        choices = [(Ref(CATEGORY(skeleton.categories[each])), len(model.layout.paths[each])) for each in order]
        return FamilyScene.Content(choices, skeleton.categories[category], members)

    def split_run(self, index: int) -> SplitRun | None:
        run = None if (number := self._latest(Move.SPLIT, index)) is None else self._library.update(number)
        return run if isinstance(run, SplitRun) else None

    def _fan_at(self, index: int, category: int) -> FanScene.Content:
        """Of the rules that the category is in, the most frequent of those that spread widest."""
        run = self.split_run(index)
        assert run is not None
        grammar, skeleton = run.old.grammar, self._training.skeleton
        sides = np.array([skeleton.mothers, skeleton.firsts, skeleton.seconds])
        widths = ((sides > 0) & (sides < skeleton.nothing)).sum(axis=0)
        rules = np.flatnonzero((sides == category).any(axis=0)).tolist()
        if not rules:
            return run.fan(Cell(category, 0, 0))
        rule = max(rules, key=lambda each: (widths[each], skeleton.counts[skeleton.rules[each]]))
        counts = grammar.blocks[rule] * grammar.totals[mother := int(skeleton.mothers[rule])][:, None]
        row, column = divmod(int(counts.argmax()), counts.shape[1])
        return run.fan(Cell(mother, row, int(grammar.layout.starts[rule]) + column))

    def _sizes_at(self, index: int) -> Columns:
        model = self._library.model(index)
        order = sorted([*self._order, *[0] * (self._order != [0])], key=lambda each: -model.layout.sizes[each])
        layer = Layer("", model.layout.sizes[order].astype(float), lambda place: size_ref(model, order[place]))
        labels = [model.layout.skeleton.categories[each] for each in order]
        return Columns(tr("Subsymbols per category"), labels, [layer], named=True)

    @cached_property
    def scenes(self) -> dict[str, Scene]:
        curve = CurvesScene(tr("grammar"), lambda *_: self._plots[:1], int)
        found: list[Scene] = [FamilyScene(lambda index, watched: self._family(index, self._chosen(watched)), curve)]
        if self._latest(Move.SPLIT, 0):
            found.append(
                FanScene(lambda index, watched: self._fan(self._latest(Move.SPLIT, index), self._chosen(watched)))
            )
        if self._latest(Move.MERGE, 0):
            found.append(
                ColumnsScene("losses", mark("Losses"), lambda n: [self._prices(self._latest(Move.MERGE, n)).columns])
            )
        found.append(CurvesScene(tr("grammar"), lambda *_: self._plots, int))
        found.append(ColumnsScene("sizes", mark("Sizes"), lambda index: [self._sizes(index)]))
        return {scene.name: scene for scene in found}
