"""The transformations as a run: each on one tree, with what it does to the whole grammar; then all undone."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from algorithms.display.formats import percent_text
from algorithms.engines.forest.rules import Rule, rule_text
from algorithms.language import Wording, mark, tr, translate
from algorithms.pcfg.annotation.changes import restored
from algorithms.pcfg.annotation.pipeline import Census, Transformed
from algorithms.pcfg.estimate import TreebankGrammar
from algorithms.pcfg.models.grammar import RULE, Grammar
from algorithms.pcfg.scenes import Drawn, Mark, TreeScene
from algorithms.scenes.tables import TablesScene
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Operator, Over, Ref, Term, ones, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Entry, Label, Table

_SYMBOLS, _RULES, _ONCE, _COVERED = (
    Symbol(name, name, probability=False) for name in (mark("symbols"), mark("rules"), mark("once"), mark("covered"))
)
_COVERAGE, _TREES = (
    Symbol("coverage", mark("coverage"), probability=False, percent=True),
    Symbol("trees", "N", probability=False),
)
_LABEL, _RESTORED = (
    Symbol("label", mark("label"), probability=False),
    Symbol("restored", mark("tree"), probability=False),
)
_FIGURES = {_SYMBOLS: mark("symbols"), _RULES: mark("rules"), _ONCE: mark("seen once"), _COVERAGE: mark("coverage")}
_CAPTIONS = {
    _SYMBOLS: mark("The symbols of all trees."),
    _RULES: mark("Their different rules, without those that give a word."),
    _ONCE: mark("The rules that were seen only once. The more of these, the more rules are still unseen."),
}


def _text(rule: Rule) -> str:
    return shown(rule_text(rule, ()))


class TransformRun(Run):
    pseudocode = (
        mark("for each transformation:"),
        mark("  change the nodes of every tree"),
        mark("  count the symbols and rules again"),
        mark("parse with the grammar of the last trees"),
        mark("undo all changes in the parse, and only then score it"),
    )

    slow = True

    def __init__(self, train: Transformed, held_out: Transformed | None, number: int) -> None:
        """It steps through the tree of this `number`."""
        self.title, self._train, self._held_out, self._number = tr("Transformations"), train, held_out, number
        self._names: list[str] = [
            Wording(mark("plain")),
            *(Wording(each.name, each.title) for each in train.recipe.transformations),
        ]
        self._titles = [tr("as read"), *(translate(each.title) for each in train.recipe.transformations)]
        stages = range(len(self._names))
        self._changes = [[], *(train.changes(stage - 1, number) for stage in stages[1:])]
        self._censuses = [Census(train.stages[stage], held_out.stages[stage] if held_out else None) for stage in stages]
        self._stages = [
            Phase(self._titles[stage], [len(self._changes[stage]), len(_FIGURES)], partial(self._step, stage))
            for stage in stages
        ]
        self._grammar = lru_cache(maxsize=None)(self._grammar_of)
        self._undoing = Phase(tr("undo"), [1] * (len(stages) > 1), lambda *_: self._undo_step())
        super().__init__(*self._stages, self._undoing)

    def _step(self, stage: int, group: int, offset: int) -> Step:
        return self._figure(stage, list(_FIGURES)[offset]) if group else self._change_step(stage, offset)

    def _change_step(self, stage: int, offset: int) -> Step:
        change, tree = self._changes[stage][offset], self._train.stages[stage - 1].trees[self._number]
        old, labels = tree.rules[change.place].left, " ".join((*change.chain, *change.tags)) or change.label
        made = Ref(
            Symbol(self._names[stage], self._titles[stage], Role.TRANSITION, False)(
                old, *change.cause.split()[:3] * (not change.chain)
            ),
            (labels,),
        )
        caption = Caption(change.reason, old=old, new=change.label, cause=change.cause)
        return Step(_LABEL(offset + 1, index=[self._names[stage]], key=change), made.value, made, caption, 1)

    def _ref(self, stage: int, symbol: Symbol) -> Ref:
        census, quantity = self._censuses[stage], symbol(index=[self._names[stage]])
        if symbol == _COVERAGE:
            return Ref(quantity, Decimal(census.lacking.count(None)) / len(census.lacking))
        own = {_SYMBOLS: len(census.symbols), _RULES: len(census.counts), _ONCE: len(census.once)}
        return Ref.exactly(quantity, own.get(symbol, census.lacking.count(None)))

    def _figure(self, stage: int, symbol: Symbol) -> Step:
        census, ref = self._censuses[stage], self._ref(stage, symbol)
        if symbol == _COVERAGE:
            template = mark("The share of the held-out trees that have only rules of the grammar.")
            if not self._held_out:
                template = mark("The share of the trees whose rules all stand in other trees too.")
            caption, trees = Caption(template), Ref.exactly(_TREES(), len(census.lacking))
            if lacking := next(filter(None, census.lacking), None):
                caption = Caption(mark("{what} One that is lacking: {rule}."), what=caption, rule=_text(lacking))
            return Step(ref.quantity, ref.value, ratio(self._ref(stage, _COVERED), trees), caption, 2)
        rules = list(census.counts) if symbol == _RULES else census.once
        names = list(census.symbols) if symbol == _SYMBOLS else Lazy(len(rules), lambda k: _text(rules[k]))
        template = mark("{what} Before, there were {old}.") if stage else "{what}"
        caption = Caption(template, what=Caption(_CAPTIONS[symbol]), old=self._ref(max(stage - 1, 0), symbol))
        return Step(ref.quantity, ref.value, ones(names), caption, 2)

    def _undo_step(self) -> Step:
        back = restored(self._train.treebank.trees[self._number], self._train.labels.origins)
        value = (tr("as read") if back == self._train.stages[0].trees[self._number] else tr("changed"),)
        undone = Ref(Symbol("undo", tr("undo"), Role.TRANSITION, False)(self._titles[-1]), value)
        caption = Caption(
            mark("Every label goes back to its category, and an auxiliary node gives way to its daughters.")
        )
        return Step(_RESTORED(), value, undone, caption, 4, options=value)

    def find(self, quantity: Quantity) -> int | None:
        if quantity.symbol == _RESTORED:
            return self.index(self._undoing)
        if not quantity.index or quantity.index[0] not in self._names:
            return None
        phase = self._stages[self._names.index(quantity.index[0])]
        if quantity.symbol == _LABEL:
            return self.index(phase, 0, int(quantity.arguments[0]) - 1)
        return self.index(phase, 1, list(_FIGURES).index(quantity.symbol)) if quantity.symbol in _FIGURES else None

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol not in (_COVERED, RULE) or quantity.index[0] not in self._names:
            return None
        if quantity.symbol == RULE:
            return self._grammar(self._names.index(quantity.index[0])).explain(quantity)
        stage, trees = self._names.index(quantity.index[0]), (self._held_out or self._train).stages[0].trees
        lacking, ref = self._censuses[stage].lacking, self._ref(stage, _COVERED)

        def term(k: int) -> Term:
            what = tr("lacks {rule}", rule=_text(rule)) if (rule := lacking[k]) else abridged(trees[k].words, 7)
            return Term(str(k + 1), Constant(int(rule is None)), f"{k + 1}: {what}")

        over = Over(
            Operator.SUM, "", Constant(1), Lazy(len(lacking), term), np.where([x is None for x in lacking], 0, -np.inf)
        )
        caption = Caption(mark("A tree counts if the grammar has all its rules."))
        return Aside(self, tr("Coverage"), [Step(ref.quantity, ref.value, over, caption, 2)])

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, index=()) if quantity.symbol == RULE else quantity

    @cached_property
    def _table(self) -> Table:
        columns = {translate(title): symbol for symbol, title in _FIGURES.items()}

        def ref(row: Label, column: str) -> Ref:
            return self._ref(self._titles.index(row[0]), columns[column])

        def entry(quantity: Quantity) -> Entry | None:
            if quantity.symbol not in _FIGURES or quantity.index[0] not in self._names:
                return None
            return (self._titles[self._names.index(quantity.index[0])],), translate(_FIGURES[quantity.symbol])

        legend = tr("of all trees, after each transformation")
        return Table(
            tr("The grammar"),
            legend,
            RULE.role,
            [(title,) for title in self._titles],
            list(columns),
            ref,
            entry,
            zeros=True,
        )

    def tables(self, index: int) -> Sequence[Table]:
        return (self._grammar(self._stage_at(index)).table,)

    def prepare(self, index: int) -> None:
        self.tables(index)

    def _stage_at(self, index: int) -> int:
        phase = self.place(index).phase
        return len(self._stages) - 1 if phase is self._undoing else self._stages.index(phase)

    def _grammar_of(self, stage: int) -> Grammar:
        own = TreebankGrammar(self._train.stages[stage])
        return Grammar(own.rules, own.logs, own.exact, (self._names[stage],), lambda: own.counting)

    def _footer(self, stage: int, count: int) -> Caption:
        """The first few figures, before and after."""
        parts: dict[str, Caption] = {}
        for symbol in list(_FIGURES)[:count]:
            old, new = self._ref(max(stage - 1, 0), symbol), self._ref(stage, symbol)
            template = "{name} {old} → {new}" if stage else "{name} {new}"
            parts[symbol.name] = Caption(template, name=Caption(_FIGURES[symbol]), old=old, new=new)
        return Caption("      ".join(f"{{{name}}}" for name in parts) or " ", **parts)

    def _content(self, index: int) -> TreeScene.Content:
        (phase, group, offset), train, number = self.place(index), self._train, self._number
        if phase is self._undoing:
            last = train.treebank.trees[number]
            back = Drawn(restored(last, train.labels.origins), Caption(mark("Undone")))
            return TreeScene.Content([Drawn(last, Caption(mark("Transformed"))), back])
        footer = self._footer(stage := self._stage_at(index), (offset + 1) * group)
        if not stage:
            title = Caption(mark("Tree {number} of {count}"), number=number + 1, count=len(train.treebank.trees))
            return TreeScene.Content([Drawn(train.stages[0].trees[number], title)], footer)
        shape, done = train.shape(stage - 1, number), self._changes[stage][: None if group else offset + 1]
        tree, sources = shape.changed(done)
        current = None if group else done[-1].place
        marks = {place: Mark.CURRENT for place, source in enumerate(sources) if source == current}
        before = Drawn(
            shape.tree,
            Caption(mark("Before")),
            {} if current is None else {current: Mark.CURRENT},
            notes=self._notes(stage),
        )
        return TreeScene.Content(
            [before, Drawn(tree, Caption(mark("After: {name}"), name=self._titles[stage]), marks)], footer
        )

    def _notes(self, stage: int) -> dict[int, str]:
        """The function tags and indices that a transformation reads, where the labels have lost them."""
        shape = self._train.shape(stage - 1, self._number)
        if self._names[stage] not in ("arguments", "gaps"):
            return {}
        own = self._train.stages[0].trees[self._number].rules
        return {
            place: written.removeprefix(rule.left) if written.startswith(rule.left) else f" {written}"
            for place, (rule, written) in enumerate(zip(own, shape.written, strict=True))
        }

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return TreeScene(lru_cache(maxsize=2)(self._content)), TablesScene(
            "tables", mark("Grammar"), lambda _: [self._table]
        )

    def summary(self) -> Summary:
        rows: list[list[str | Decimal]] = [["", *self._table.columns]]
        for stage, title in enumerate(self._titles):
            *counts, coverage = (self._ref(stage, symbol).number for symbol in _FIGURES)
            rows.append([title, *counts, percent_text(float(coverage), 1)])
        trees = [
            [title, str(each.trees[self._number])] for title, each in zip(self._titles, self._train.stages, strict=True)
        ]
        return [rows, Caption(mark("Tree {number}:"), number=self._number + 1), trees]

    def result(self) -> dict[str, Any]:
        def stage_json(stage: int) -> dict[str, Any]:
            counts = {symbol.name: int(self._ref(stage, symbol).number) for symbol in (_SYMBOLS, _RULES, _ONCE)}
            tree, coverage = self._train.stages[stage].trees[self._number], float(self._ref(stage, _COVERAGE).number)
            return {"name": self._names[stage], **counts, "coverage": coverage, "tree": str(tree)}

        return {"stages": [*map(stage_json, range(len(self._names)))]}
