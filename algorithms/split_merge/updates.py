"""What every move of split and merge has as a run: the counts of the new grammar, and its probabilities."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Protocol

import numpy as np

from algorithms.engines.forest.rules import Rule, Word
from algorithms.language import mark, tr
from algorithms.pcfg.inside_outside import COUNT
from algorithms.pcfg.models.counted import TOTAL
from algorithms.pcfg.models.grammar import RULE
from algorithms.scenes.tables import TablesScene
from algorithms.split_merge.engine.operations import Split
from algorithms.split_merge.model import Cell, Model, Subsymbol
from algorithms.split_merge.training import Training
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, Term, minus, plus, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Entry, Label, Table

_WEIGHT = Symbol("smoothing", "λ", probability=False)
_PAGE = 48
_DIVIDING = (mark("f(A/x) = Σ f(A/x → …)"), mark("p(A/x → …) = f(A/x → …) / f(A/x)"))


class Library(Protocol):
    """The models and nested runs of a training, by the number of their grammar."""

    training: Training

    def model(self, number: int) -> Model: ...

    def tree_run(self, number: int, tree: int, split: Split | None = None) -> Run: ...

    def explain(self, quantity: Quantity) -> Run | None: ...


class Update(Run):
    slow, exact = True, False
    counting: Sequence[str] = ()
    """The pseudocode up to the counts."""

    def __init__(self, library: Library, number: int, title: str) -> None:
        """A subclass makes its phases, and then calls `_begin`."""
        self.title, self.library, self.number, self.pseudocode = title, library, number, (*self.counting, *_DIVIDING)
        self.new, self.old, self.layout = (
            library.model(number),
            library.model(max(number - 1, 0)),
            library.model(number).layout,
        )
        self._subsymbols = [Subsymbol(n, row) for n, own in enumerate(self.layout.paths) for row in range(len(own))]
        self._groups = {each: group for group, each in enumerate(self._subsymbols)}
        self._widths = [int(self.layout.widths[category]) for category, _ in self._subsymbols]
        self.counts = Phase(tr("counts"), self._widths, lambda group, column: self.count_step(self.cell(group, column)))
        self.totals = Phase(tr("totals"), [*map(len, self.layout.paths)], self._total_step)
        self.ratios = Phase(
            tr("probabilities"), self._widths, lambda group, column: self.ratio_step(self.cell(group, column))
        )

    def _begin(self, *phases: Phase) -> None:
        super().__init__(*phases)

    def prepare(self, index: int) -> None:
        _ = self.old.grammar, self.new.grammar, self.old.table, self[index]

    def cell(self, group: int, column: int) -> Cell:
        return Cell(*self._subsymbols[group], column)

    def count_step(self, cell: Cell) -> Step:
        raise NotImplementedError

    def count_index(self, cell: Cell) -> int | None:
        return self.index(self.counts, self._groups[Subsymbol(*cell[:2])], cell.column)

    def _total_step(self, category: int, row: int) -> Step:
        ref, counts = self.new.total(category, row), self.new.grammar.matrices[category][row]

        def term(column: int) -> Term:
            own = self.new.count(Cell(category, row, column))
            return Term(str(column), own, shown(own.quantity.arguments[0]))

        pattern = Ref(COUNT(f"{ref.quantity.arguments[0]} → …", index=self.new.stamp))
        over = Over.sum("", pattern, Lazy(len(counts), term), counts * float(ref.number))
        caption = Caption(
            mark("How often {category} occurs: the counts of all its rules."), category=self.layout.name(category, row)
        )
        return Step(ref.quantity, ref.value, over, caption, len(self.counting))

    def ratio_step(self, cell: Cell) -> Step:
        ref, total, line = self.new.rule(cell), self.new.total(*cell[:2]), len(self.counting) + 1
        names = {"rule": shown(self.new.text(cell)), "category": self.layout.name(*cell[:2])}
        if not total.value:
            kept = Ref(RULE(self.new.text(cell), index=[tr("before")]), ref.value)
            return Step(
                ref.quantity,
                ref.value,
                kept,
                Caption(mark("{category} got no counts, so it keeps its old probabilities."), **names),
                line,
            )
        caption = Caption(mark("The share of {rule} among the rules of {category}."), **names)
        return Step(ref.quantity, ref.value, ratio(self.new.count(cell), total), caption, line)

    def find(self, quantity: Quantity) -> int | None:
        key = quantity.key
        if quantity.index != self.new.stamp or not isinstance(key, Cell | Subsymbol) or key[:2] not in self._groups:
            return None
        if isinstance(key, Subsymbol):
            return self.index(self.totals, *key) if quantity.symbol == TOTAL else None
        if quantity.symbol == COUNT and key.column < self.layout.widths[key.category]:
            return self.count_index(key)
        return (
            self.index(self.ratios, self._groups[Subsymbol(*key[:2])], key.column) if quantity.symbol == RULE else None
        )

    def explain(self, quantity: Quantity) -> Run | None:
        return self.library.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return (self.old.table,)

    def shown_tables(self, phase: Phase) -> Sequence[tuple[str, Model, Symbol]]:
        return (tr("Counts"), self.new, COUNT), (tr("Probabilities"), self.new, RULE)

    def _pages(self, phase: Phase, category: int, page: int) -> Sequence[Table]:
        """A column for each subsymbol, and a row for each of some right sides."""
        names = {self.layout.name(category, row): row for row in range(len(self.layout.paths[category]))}
        columns = range(self.layout.widths[category])[page * _PAGE :][:_PAGE]
        rows: dict[Label, int] = {("-> " + self.new.text(Cell(category, 0, n)).split(" ", 2)[2],): n for n in columns}
        labels = {column: label for label, column in rows.items()}

        def table(title: str, model: Model, symbol: Symbol) -> Table:
            def entry(quantity: Quantity) -> Entry | None:
                cell, own = quantity.key, quantity.symbol == symbol and quantity.index == model.stamp
                if own and isinstance(cell, Cell) and cell.category == category and cell.column in labels:
                    return labels[cell.column], self.layout.name(category, cell.row)
                return None

            def ref(row: Label, name: str) -> Ref:
                return (model.count if symbol == COUNT else model.rule)(Cell(category, names[name], rows[row]))

            return Table(title, "", RULE.role, list(rows), list(names), ref, entry)

        return [table(*each) for each in self.shown_tables(phase)]

    def cell_at(self, index: int) -> Cell:
        """The rule that a step is about, or the nearest."""
        phase, group, offset = self.place(index)
        if phase is self.totals:
            return Cell(group, offset, 0)
        return self.cell(group, offset) if phase in (self.ratios, self.counts) else Cell(0, 0, 0)

    @cached_property
    def tables_scene(self) -> Scene:
        pages = lru_cache(maxsize=2)(self._pages)
        return TablesScene(
            "tables",
            mark("Tables"),
            lambda n: pages(self.place(n).phase, (cell := self.cell_at(n)).category, cell.column // _PAGE),
        )

    @property
    def scenes(self) -> Sequence[Scene]:
        return (self.tables_scene,)


class StartRun(Update):
    counting = (mark("count the rules of the binarised trees"), mark("  rare words count as their class"))

    def __init__(self, library: Library, number: int) -> None:
        super().__init__(library, number, tr("The unsplit grammar"))
        self._begin(self.counts, self.totals, self.ratios)

    def count_step(self, cell: Cell) -> Step:
        rule, ref, coarse = self.layout.spelt(*cell), self.new.count(cell), self.library.training.coarse
        own, template, line = [rule], mark("How often the trees have {rule}."), 0
        if rule not in coarse.counts:
            words = (coarse.rules.rules[number].word for number in coarse.rules.of_category[rule.left])
            own = [
                Rule(rule.left, (Word(word),))
                for word in words
                if word and self.layout.skeleton.token(word) == rule.word
            ]
            template, line = mark("{rule} stands for the rare words of one shape and ending."), 1
        refs = [Ref.exactly(COUNT(coarse.rules.text(each), key=each), coarse.counts[each]) for each in own]
        terms = [Term(text := shown(each.quantity.arguments[0]), each, text) for each in refs]
        over = Over(
            Operator.SUM, "w", Ref(COUNT(f"{rule.left} → w")), terms, np.log([coarse.counts[each] for each in own])
        )
        return Step(ref.quantity, ref.value, over, Caption(template, rule=shown(self.new.text(cell))), line)


class SmoothRun(Update):
    def __init__(self, library: Library, number: int) -> None:
        super().__init__(library, number, tr("Smoothing"))
        self.pseudocode = (
            mark("for each rule of each subsymbol A/x:"),
            mark("  p = (1 − λ) · p + λ · its mean over all x"),
            mark("  f = p · f(A/x), for the next split"),
        )
        self._begin(self.ratios, self.counts)

    def ratio_step(self, cell: Cell) -> Step:
        ref, size = self.new.rule(cell), len(self.layout.paths[cell.category])
        weight = Ref(_WEIGHT(), Decimal(repr(self.library.training.settings.smoothing.of(self.layout, cell.category))))
        mean: Expression = ratio(plus(*(self.old.rule(cell._replace(row=row)) for row in range(size))), Constant(size))
        expression = plus(product(minus(Constant(1), weight), self.old.rule(cell)), product(weight, mean))
        template = mark("{rule} moves a little towards the mean of all subsymbols, so none is too sure of itself.")
        if size == 1:
            expression, template = self.old.rule(cell), mark("{rule} stays as it is: its category is not split.")
        return Step(ref.quantity, ref.value, expression, Caption(template, rule=shown(self.new.text(cell))), 1)

    def count_step(self, cell: Cell) -> Step:
        ref, expression = self.new.count(cell), product(self.new.rule(cell), self.new.total(*cell[:2]))
        caption = Caption(mark("The count that goes with the smoothed {rule}."), rule=shown(self.new.text(cell)))
        return Step(ref.quantity, ref.value, expression, caption, 2)

    def shown_tables(self, phase: Phase) -> Sequence[tuple[str, Model, Symbol]]:
        first = (tr("Before"), self.old, RULE) if phase is self.ratios else (tr("Counts"), self.new, COUNT)
        return first, (tr("Smoothed"), self.new, RULE)
