"""The pictures of split and merge: those of a single move, and those of the training as a whole."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, tr
from algorithms.learning.curves import likelihood_of
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.pcfg.scenes.subsymbols import FamilyScene, FanScene
from algorithms.pcfg.scenes.trees import Drawn, Mark, TreeScene
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.plots import Plot, PlotScene, Trace
from algorithms.scenes.tables import TablesScene
from algorithms.split_merge.graphs import Graph, Item
from algorithms.split_merge.model import Cell, Library, Model
from algorithms.split_merge.resizing import Merge, Prices, Spread
from algorithms.split_merge.training import Move
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role, Symbol, shown
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Entry, Label, Table

CATEGORY = Symbol("category", "")
SIZE = Symbol("subsymbols", "n", probability=False)
_MARKS = {Move.SPLIT: mark("split"), Move.MERGE: mark("merge")}
_RULES_ON_PAGE = 48
_VALUES_IN_WORDS = 4
# With more splits than this and a larger loss than this, the losses are drawn on a logarithmic scale.
_MANY_SPLITS = 20
_LARGE_LOSS = 100


class Grid(NamedTuple):
    """What a table shows of each rule: its count or its probability in some grammar."""

    title: str
    model: Model
    symbol: Symbol


def counts_and_probabilities(model: Model) -> tuple[Grid, Grid]:
    return Grid(tr("Counts"), model, COUNT), Grid(tr("Probabilities"), model, RULE)


def rule_tables(rule_at: Callable[[int], Cell], grids_at: Callable[[int], tuple[Grid, Grid]]) -> Scene:
    """Two tables of the rules around the one that a step is about."""
    page = lru_cache(maxsize=4)(_page)

    def tables(index: int) -> list[Table]:
        rule = rule_at(index)
        return [page(grid, rule.category, rule.column // _RULES_ON_PAGE) for grid in grids_at(index)]

    return TablesScene("tables", mark("Tables"), tables)


def _page(grid: Grid, category: int, page: int) -> Table:
    """The table has a column for each subsymbol of the category, and a row for each of some right sides."""
    title, model, symbol = grid
    layout = model.layout
    subsymbols = {layout.name(category, row): row for row in range(layout.sizes[category])}
    on_page = range(layout.widths[category])[page * _RULES_ON_PAGE :][:_RULES_ON_PAGE]
    labels: dict[int, Label] = {column: ("-> " + model.right_side(Cell(category, 0, column)),) for column in on_page}
    right_sides = {label: column for column, label in labels.items()}

    def ref(right_side: Label, subsymbol: str) -> Ref:
        rule = Cell(category, subsymbols[subsymbol], right_sides[right_side])
        return model.count(rule) if symbol == COUNT else model.rule(rule)

    def entry(quantity: Quantity) -> Entry | None:
        rule = quantity.key
        if quantity.symbol != symbol or quantity.index != model.stamp or not isinstance(rule, Cell):
            return None
        if rule.category != category or rule.column not in labels:
            return None
        return labels[rule.column], layout.name(category, rule.row)

    return Table(title, "", RULE.role, list(right_sides), list(subsymbols), ref, entry)


def _labelled_count(model: Model, rule: Cell) -> tuple[str, Ref]:
    return shown(model.text(rule)), model.count(rule)


def split_fan(spread: Spread, old_rule: Cell) -> FanScene.Content:
    """An old rule, and the new rules that its count is spread over."""
    new_rules = spread.parts(old_rule)
    many = [_labelled_count(spread.new, rule) for rule in new_rules]
    notes = [spread.noise(rule) for rule in new_rules]
    return FanScene.Content(_labelled_count(spread.old, old_rule), many, outward=True, notes=notes)


def merge_fan(merge: Merge, new_rule: Cell) -> FanScene.Content:
    """A new rule, and the old rules that fall together in it."""
    many = [_labelled_count(merge.old, rule) for rule in merge.parts(new_rule)]
    return FanScene.Content(_labelled_count(merge.new, new_rule), many, outward=False)


def loss_columns(prices: Prices) -> Columns:
    """A column for the loss of each split, and the cut between those that are undone and those that stay."""

    def loss(place: int) -> Ref:
        return prices.loss(prices.splits[place])

    is_undone = np.arange(len(prices.losses)) < prices.cut
    layers = [
        Layer(tr("merged again"), np.where(is_undone, prices.losses, np.nan), loss, Role.TRANSITION, faint=True),
        Layer(tr("stays split"), np.where(is_undone, np.nan, prices.losses), loss),
    ]
    cut = (prices.cut, tr("cut at {share}", share=percent_text(prices.share)))
    is_steep = len(prices.losses) > _MANY_SPLITS and prices.losses[-1] > _LARGE_LOSS
    return Columns(tr("Loss of ln L if a split is undone"), prices.names, layers, cuts=[cut], logarithmic=is_steep)


def losses_scene(columns_at: Callable[[int], Columns]) -> Scene:
    return ColumnsScene("losses", mark("Losses"), lambda index: [columns_at(index)])


def tree_with_strips(
    graph: Graph, tree: Tree, items: Sequence[Item], symbol: Symbol, lit: Sequence[int], reached: Collection[Item]
) -> TreeScene.Content:
    """A tree with α, β or γ of the subsymbols beside the items that are reached. `lit` are places among its items."""
    strips = {place: graph.strip(symbol, item) for place, item in enumerate(items) if item in reached}
    sizes = {place: len(graph.model.layout.paths[item.category]) for place, item in enumerate(items)}
    title = Caption(mark("Beside each node: {letter} of its subsymbols"), letter=symbol.letter)
    drawn = Drawn(tree, title, dict.fromkeys(lit, Mark.CURRENT), strips=strips, strip_sizes=sizes)
    return TreeScene.Content([drawn], _largest_values(strips[lit[0]]))


def _largest_values(strip: Sequence[tuple[Ref, float]]) -> Caption:
    by_size = sorted(range(len(strip)), key=lambda row: -strip[row][1])
    equations = []
    parts: dict[str, Quantity | Ref] = {}
    for row in sorted(by_size[:_VALUES_IN_WORDS]):
        ref, _ = strip[row]
        equations.append(f"{{name{row}}} = {{value{row}}}")
        parts[f"name{row}"] = ref.quantity
        parts[f"value{row}"] = ref
    return Caption("     ".join(equations), **parts)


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
        curve = PlotScene.of_curves(tr("grammar"), lambda *_: self._plots[:1], int)
        scenes: list[Scene] = [FamilyScene(lambda index, watched: family(index, self._chosen(watched)), curve)]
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

    def _family(self, index: int, category: int) -> FamilyScene.Content:
        all_paths = self._states[index].digest.layout.paths
        paths = {leaf[:length] for leaf in all_paths[category] for length in range(len(leaf) + 1)}
        members = [self._member(index, category, path) for path in sorted(paths)]
        names = self._skeleton.categories
        order = sorted(self._by_frequency, key=lambda number: number != self._first)
        choices = [(Ref(CATEGORY(names[number])), len(all_paths[number])) for number in order]
        return FamilyScene.Content(choices, names[category], members)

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
            rules=model.likeliest(category, row),
            living=number == index,
        )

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
