"""Inside and outside over the subsymbols of one given tree."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property, lru_cache

import numpy as np

from algorithms.engines.arrays import Floats, log_sum, logs
from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, tr
from algorithms.pcfg.annotation.changes import Shape
from algorithms.pcfg.models.grammar import RULE
from algorithms.pcfg.scenes import Drawn, Mark, TreeScene
from algorithms.pcfg.terms import ALPHA, BETA, GAMMA
from algorithms.split_merge.engine.fine import WORD
from algorithms.split_merge.engine.operations import Split, node_losses
from algorithms.split_merge.engine.passes import Batch, Passes
from algorithms.split_merge.model import Cell, Model
from algorithms.split_merge.terms import PSEUDOCODE, Item, Link, SubsymbolTerms, Valued
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import (
    Constant,
    Expression,
    Operator,
    Over,
    Ref,
    Term,
    ln,
    minus,
    plus,
    product,
    ratio,
)
from algorithms.steps.quantities import Quantity, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Table
from algorithms.steps.values import from_log

OWN_COUNT, NODE_LOSS = Symbol("tree_count", "f", RULE.role, False), Symbol("node_loss", mark("loss"), probability=False)
_JOINT_INSIDE, _JOINT_OUTSIDE = Symbol("merged_alpha", "‹α›"), Symbol("merged_beta", "‹β›")
_IN_WORDS = 4


def items_of(tree: Tree, numbers: dict[str, int]) -> list[Item]:
    seen, items = Counter[Item](), []
    for rule, start, end, _ in tree.constituents():
        items.append(Item(numbers[rule.left], start, end, seen[plain := Item(numbers[rule.left], start, end)]))
        seen[plain] += 1
    return items


class GivenTree:
    """A `Graph` in which each node has one link below it."""

    def __init__(self, model: Model, tree: Tree) -> None:
        self.model, self.tree, self._skeleton = model, tree, model.layout.skeleton
        self.words: Sequence[str] = tree.words
        self.items, self._shape = items_of(tree, self._skeleton.numbers), Shape(tree, ())
        self.root, self.places = self.items[0], {item: place for place, item in enumerate(self.items)}

    @cached_property
    def passes(self) -> Passes:
        return Passes(Batch(self._skeleton, [self.tree]), self.model.grammar)

    def _row(self, table: Floats, item: Item) -> tuple[Floats, float]:
        node = self.passes.batch.places[self.places[item]]
        return logs(table[node, : self.model.layout.sizes[item.category]]), float(self.passes.log_scales[node])

    def log_inside(self, item: Item) -> Floats:
        values, scale = self._row(self.passes.inside, item)
        return values + scale

    def log_outside(self, item: Item) -> Floats:
        values, scale = self._row(self.passes.outside, item)
        return values + float(self.passes.tree_logs[0]) - scale

    def below(self, item: Item) -> Sequence[Link]:
        daughters = tuple(self.items[each] for each in self._shape.daughters[self.places[item]])
        return [Link(self._skeleton.rule_numbers.get(self.tree.rules[self.places[item]], WORD), item, daughters)]

    def above(self, item: Item) -> Sequence[tuple[Link, int]]:
        mother = self._shape.parents[self.places[item]]
        return [(link, link.daughters.index(item)) for link in self.below(self.items[mother])] if mother >= 0 else []

    def word_column(self, item: Item) -> int:
        column = self.model.layout.word_column(item.category, self._skeleton.token(self.words[item.start]))
        assert column is not None
        return column

    def word_logs(self, item: Item) -> Floats:
        return logs(self.model.grammar.matrices[item.category][:, self.word_column(item)])

    def word_factors(self, item: Item, row: int) -> list[Expression]:
        return [self.model.rule(Cell(item.category, row, self.word_column(item)))]


class TreeRun(Run):
    """It ends with the tree's expected counts; or, given a `split`, with what undoing that would cost."""

    pseudocode = (
        *PSEUDOCODE,
        mark("f(rule) = Σ ‹β›(A/x) · p(rule) · Π ‹α›(daughters) / ‹α›(root)"),
        mark("if two subsymbols were one, at one node:"),
        mark("  ‹α› = their mean, weighted by frequency;  ‹β› = their sum"),
        mark("  loss = ln(p(tree) / p(tree so changed))"),
    )
    slow, exact = True, False

    def __init__(self, model: Model, tree: Tree, title: str, split: Split | None = None) -> None:
        self.title, self._model, self._split, self._graph = title, model, split, GivenTree(model, tree)
        self._terms, layout, items = SubsymbolTerms(self._graph), model.layout, self._graph.items
        upwards = [items[place] for place, part in tree.walk() if part is None]
        self._passes = {
            ALPHA: self._pass(tr("inside ‹α›"), ALPHA, upwards),
            BETA: self._pass(tr("outside ‹β›"), BETA, items),
            GAMMA: self._pass("γ", GAMMA, items),
        }
        self._links: dict[tuple[int, int], list[Link]] = defaultdict(list)
        """By the category and the first column of their rule."""
        for link in (link for item in items for link in self._graph.below(item)):
            column = self._graph.word_column(link.mother) if link.rule == WORD else layout.column(link.rule, 0, 0)
            self._links[link.mother.category, column].append(link)
        self._rules, self._merged = list(self._links), [each for each in items if split and each.category == split[0]]
        sizes = [int(np.prod(self._shape(own[0]))) for own in self._links.values()]
        self._last = (
            Phase(tr("as one"), [3] * len(self._merged), self._merge_step)
            if split
            else Phase(tr("counts"), sizes, self._count_step)
        )
        super().__init__(*(phase for phase, _ in self._passes.values()), self._last)

    def prepare(self, index: int) -> None:
        _ = self._graph.passes.outside, self._model.table

    def _pass(self, title: str, symbol: Symbol, items: Sequence[Item]) -> tuple[Phase, Sequence[Item]]:
        def make(group: int, row: int) -> Step:
            return self._terms.define(self._terms.quantity(symbol, items[group], row))

        return Phase(title, [len(self._model.layout.paths[item.category]) for item in items], make), items

    def _shape(self, link: Link) -> list[int]:
        return [len(self._model.layout.paths[item.category]) for item in (link.mother, *link.daughters)]

    def _count_step(self, group: int, offset: int) -> Step:
        (category, first), terms = self._rules[group], self._terms
        links, shape = self._links[category, first], self._shape(self._links[category, first][0])
        row, column = divmod(offset, int(np.prod(shape[1:])))
        cell, rows = Cell(category, row, first + column), [*map(int, np.unravel_index(offset, shape))]
        scores = np.array([terms.scores(link, None)[tuple(rows)] for link in links]) - self._graph.passes.tree_logs[0]
        headings = [abridged(self._graph.words[link.mother.start : link.mother.end], 5) for link in links]
        parts = [
            Term(heading, ratio(product(*terms.factors(link, rows, None)), terms.total), heading)
            for link, heading in zip(links, headings, strict=True)
        ]
        pattern = ratio(product(Ref(BETA()), self._model.rule(cell), Ref(ALPHA(index=[tr("daughters")]))), terms.total)
        template = mark("How often this tree is expected to have {rule}.")
        caption, over = (
            Caption(template, rule=shown(self._model.text(cell))),
            Over(Operator.SUM, "", pattern, parts, scores),
        )
        return Step(OWN_COUNT(self._model.text(cell), key=cell), from_log(float(log_sum(scores))), over, caption, 5)

    def _merge_step(self, group: int, offset: int) -> Step:
        assert self._split
        item, terms, (category, first) = self._merged[group], self._terms, self._split
        inside, outside = ([terms.ref(symbol, item, first + n) for n in (0, 1)] for symbol in (ALPHA, BETA))
        totals = [self._model.total(category, first + n) for n in (0, 1)]
        weights: Sequence[Expression] = totals if any(each.value for each in totals) else [Constant(1)] * 2
        mean, both = ratio(plus(*map(product, weights, inside)), plus(*weights)), plus(*outside)
        names = {"first": terms.name(item, first), "second": terms.name(item, first + 1)}
        joint = [self._merged_name(symbol, item) for symbol in (_JOINT_INSIDE, _JOINT_OUTSIDE, NODE_LOSS)]
        caption = Caption(
            mark("As one, {first} and {second} have the mean of their ‹α›, weighted by frequency."), **names
        )
        steps = [Step.of(joint[0], mean, caption, 7)]
        steps.append(Step.of(joint[1], both, Caption(mark("What is outside either is outside the one."), **names), 7))
        apart = plus(*map(product, inside, outside))
        changed = plus(minus(terms.total, apart), product(steps[0].ref, steps[1].ref))
        passes = self._graph.passes
        node = np.flatnonzero(passes.batch.by_category[category] == passes.batch.places[self._graph.places[item]])
        loss = float(node_losses(passes, self._split)[node[0]])
        caption = Caption(mark("The tree's probability, against what it would be with the two as one at this node."))
        return [*steps, Step(joint[2], Decimal(loss), ln(ratio(terms.total, changed)), caption, 8)][offset]

    def _merged_name(self, symbol: Symbol, item: Item) -> Quantity:
        assert self._split
        name = self._model.layout.mother_name(*self._split) + "′" * item.twin
        return symbol(item.start, item.end, index=[name], key=item)

    def find(self, quantity: Quantity) -> int | None:
        symbol, key = quantity.symbol, quantity.key
        if symbol in self._passes and isinstance(key, Valued) and key.item in self._graph.places:
            phase, items = self._passes[symbol]
            return self.index(phase, items.index(key.item), key.row)
        if symbol in (_JOINT_INSIDE, _JOINT_OUTSIDE, NODE_LOSS) and isinstance(key, Item) and key in self._merged:
            return self.index(
                self._last, self._merged.index(key), (_JOINT_INSIDE, _JOINT_OUTSIDE, NODE_LOSS).index(symbol)
            )
        if symbol == OWN_COUNT and isinstance(key, Cell) and not quantity.index and not self._split:
            for group, (category, first) in enumerate(self._rules):
                width = int(np.prod(self._shape(self._links[category, first][0])[1:]))
                if category == key.category and 0 <= key.column - first < width:
                    return self.index(self._last, group, key.row * width + key.column - first)
        return None

    def explain(self, quantity: Quantity) -> Run | None:
        return self._model.origin(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return (self._model.table,)

    def _content(self, phase: Phase, group: int) -> TreeScene.Content:
        symbol, items = next(((s, own) for s, (each, own) in self._passes.items() if each is phase), (GAMMA, ()))
        graph, done = self._graph, set(items[: group + 1] or self._graph.items)
        lit = [*items[group : group + 1]] or self._merged[group : group + 1]
        lit = lit or [link.mother for link in self._links[self._rules[group]]]
        strips = {graph.places[item]: self._terms.strip(symbol, item) for item in graph.items if item in done}
        title = Caption(mark("Beside each node: {letter} of its subsymbols"), letter=symbol.letter)
        room = {place: len(self._model.layout.paths[item.category]) for place, item in enumerate(graph.items)}
        marks = {graph.places[item]: Mark.CURRENT for item in lit}
        return TreeScene.Content(
            [Drawn(graph.tree, title, marks, strips=strips, strip_sizes=room)], in_words(strips[next(iter(marks))])
        )

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        content = lru_cache(maxsize=2)(self._content)
        return (TreeScene(lambda index: content(*self.place(index)[:2])),)


def in_words(strip: Sequence[tuple[Ref, float]]) -> Caption:
    """The largest values of a node."""
    largest = sorted(sorted(range(len(strip)), key=lambda row: -strip[row][1])[:_IN_WORDS])
    parts = {f"name{row}": strip[row][0].quantity for row in largest} | {
        f"value{row}": strip[row][0] for row in largest
    }
    return Caption("     ".join(f"{{name{row}}} = {{value{row}}}" for row in largest), **parts)
