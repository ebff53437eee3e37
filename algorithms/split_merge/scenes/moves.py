"""The pictures of a single move of split and merge."""

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, tr
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.pcfg.scenes.trees import Drawn, LedgerLine, Mark, Section, TreeScene
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.tables import TablesScene
from algorithms.split_merge.graphs import Graph, Item, Node
from algorithms.split_merge.model import Cell, Model
from algorithms.split_merge.resizing import Merge, Prices, Spread
from algorithms.split_merge.scenes.subsymbols import FanScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role, Symbol, abridged, shown
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Entry, Label, Table

_RULES_ON_PAGE = 48
_VALUES_IN_LEDGER = 8
_WORDS_IN_TITLE = 4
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
    return TreeScene.Content([drawn], ledger=[_largest_values(graph, items[lit[0]], symbol, strips[lit[0]])])


def _largest_values(graph: Graph, item: Item, symbol: Symbol, strip: Sequence[tuple[Ref, float]]) -> Section:
    """The values of one item's subsymbols, in the colours of their bars in the tree."""
    by_size = sorted(range(len(strip)), key=lambda row: -strip[row][1])
    lines = []
    for row in sorted(by_size[:_VALUES_IN_LEDGER]):
        ref, share = strip[row]
        lines.append(LedgerLine(graph.name(Node(item, row)), ref, share, rival=row))
    words = abridged(graph.words[item.start : item.end], _WORDS_IN_TITLE)
    title = Caption(mark("{letter} over {words}"), letter=symbol.letter, words=words)
    return Section(title, lines, left_out=len(strip) - len(lines))
