"""The transformations as a run: each on one tree, with what it does to the whole grammar, and then all undone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from typing import Any

from algorithms.display.formats import percent_text
from algorithms.language import Wording, mark, tr, translate
from algorithms.pcfg.annotation.census import COVERAGE, COVERED, ONCE, RULES, SYMBOLS, Census, shown_rule
from algorithms.pcfg.annotation.changes import Change, restored
from algorithms.pcfg.annotation.pipeline import Transformed
from algorithms.pcfg.estimate_run import TreebankGrammar
from algorithms.pcfg.models.grammar import RULE, Grammar
from algorithms.pcfg.scenes.trees import Drawn, Mark, TreeScene
from algorithms.problems.readers.grammars.treebanks import Treebank
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.loops import Ready, Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Role, Symbol, figure
from algorithms.steps.recurrences import Recurrence
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Entry, Label, Table
from algorithms.steps.worksheets import Aside

PSEUDOCODE = Pseudocode(
    transformations=mark("for each transformation:"),
    change=mark("  change the nodes of every tree"),
    count=mark("  count the symbols and rules again"),
    parse=mark("parse with the grammar of the last trees"),
    undo=mark("undo all changes in the parse, and only then score it"),
)
_LABEL = figure("label", mark("label"))
_RESTORED = figure("restored", mark("tree"))
_FIGURES = {SYMBOLS: mark("symbols"), RULES: mark("rules"), ONCE: mark("seen once"), COVERAGE: mark("coverage")}
_CAPTIONS = {
    SYMBOLS: mark("The symbols of all trees."),
    RULES: mark("Their different rules, without those that give a word."),
    ONCE: mark("The rules that were seen only once. The more of these, the more rules are still unseen."),
}
_CAUSES_NAMED = 3
_READ_FUNCTION_TAGS = ("arguments", "gaps")
"""These transformations read the function tags and indices of the treebank."""


@dataclass(frozen=True, eq=False)
class _Stage:
    """The trees as they are read, which is stage 0, or after one more transformation."""

    number: int
    name: str
    title: str
    treebank: Treebank
    changes: Sequence[Change]
    """What the transformation does to the one tree that is shown."""
    census: Census

    @property
    def figures(self) -> dict[Symbol, Recurrence[()]]:
        census = self.census
        return {SYMBOLS: census.symbols, RULES: census.rules, ONCE: census.once, COVERAGE: census.coverage}

    @cached_property
    def grammar(self) -> Grammar:
        """Its probabilities have the name of the stage as their subscript."""
        counted = TreebankGrammar(self.treebank)
        return Grammar(counted.rules, counted.logs, counted.exact, stamp=(self.name,), origin=lambda: counted.counting)


class TransformRun(Run):
    """Each stage is a phase: first the changes to one tree, and then the figures of the whole grammar."""

    pseudocode = PSEUDOCODE
    slow = True

    def __init__(self, train: Transformed, held_out: Transformed | None, number: int) -> None:
        """It steps through the tree of this `number`, from 0."""
        self.title = tr("Transformations")
        self._train = train
        self._held_out = held_out
        self._number = number
        self._stages = [self._stage(stage) for stage in range(len(train.stages))]
        self._by_name = {stage.name: stage for stage in self._stages}
        undo = [self._undo_step()] if train.recipe.transformations else []
        self._undoing = phase(tr("undo"), Ready(undo))
        super().__init__(*map(self._stage_phase, self._stages), self._undoing)

    def _stage(self, number: int) -> _Stage:
        if number == 0:
            name = Wording(mark("plain"))
            title = tr("as read")
            changes = []
        else:
            transformation = self._train.recipe.transformations[number - 1]
            name = Wording(transformation.name, transformation.title)
            title = translate(transformation.title)
            changes = self._train.changes(number - 1, self._number)
        treebank = self._train.stages[number]
        held_out = self._held_out.stages[number] if self._held_out else None
        return _Stage(number, name, title, treebank, changes, Census(name, treebank, held_out))

    def _stage_phase(self, stage: _Stage) -> Phase:
        changes = [self._change_step(stage, number, change) for number, change in enumerate(stage.changes, 1)]
        describe = partial(self._describe_figure, stage)
        figures = [Steps(formula, describe, line="count").at() for formula in stage.figures.values()]
        return phase(stage.title, Ready(changes), figures)

    def _change_step(self, stage: _Stage, number: int, change: Change) -> Step:
        """The transformation is written as a function, from the old label and its causes to the new labels."""
        old = self._before(stage).treebank.trees[self._number].rules[change.place].left
        causes = [] if change.chain else change.cause.split()[:_CAUSES_NAMED]
        labels = " ".join((*change.chain, *change.tags)) or change.label
        transformation = figure(stage.name, stage.title, Role.TRANSITION)
        new = Ref(transformation(old, *causes), (labels,))
        caption = Caption(change.reason, old=old, new=change.label, cause=change.cause)
        return Step.of(_LABEL(number, index=[stage.name]), new, caption, line="change")

    def _before(self, stage: _Stage) -> _Stage:
        return self._stages[max(stage.number - 1, 0)]

    def _describe_figure(self, stage: _Stage, step: Step) -> Caption:
        symbol = step.quantity.symbol
        if symbol == COVERAGE:
            return self._describe_coverage(stage)
        what = Caption(_CAPTIONS[symbol])
        if stage.number == 0:
            return what
        return Caption(mark("{what} Before, there were {old}."), what=what, old=self._before(stage).figures[symbol]())

    def _describe_coverage(self, stage: _Stage) -> Caption:
        what = Caption(mark("The share of the trees whose rules all stand in other trees too."))
        if self._held_out:
            what = Caption(mark("The share of the held-out trees that have only rules of the grammar."))
        lacking = next(filter(None, stage.census.lacking), None)
        if lacking is None:
            return what
        return Caption(mark("{what} One that is lacking: {rule}."), what=what, rule=shown_rule(lacking))

    def _undo_step(self) -> Step:
        undone = restored(self._train.treebank.trees[self._number], self._train.labels.origins)
        verdict = (tr("as read") if undone == self._train.stages[0].trees[self._number] else tr("changed"),)
        undoing = Ref(figure("undo", tr("undo"), Role.TRANSITION)(self._stages[-1].title), verdict)
        caption = Caption(
            mark("Every label goes back to its category, and an auxiliary node gives way to its daughters.")
        )
        return Step(_RESTORED(), verdict, undoing, caption=caption, line="undo", options=verdict)

    def _stage_of(self, quantity: Quantity) -> _Stage | None:
        return self._by_name.get(quantity.index[0]) if quantity.index else None

    def _stage_at(self, index: int) -> _Stage:
        """The undoing belongs to the last stage."""
        current = self.place(index).phase
        return self._stages[-1] if current is self._undoing else self._stages[self.phases.index(current)]

    def explain(self, quantity: Quantity) -> Run | None:
        stage = self._stage_of(quantity)
        if stage and quantity.symbol == RULE:
            return stage.grammar.explain(quantity)
        if stage and quantity.symbol == COVERED:
            caption = Caption(mark("A tree counts if the grammar has all its rules."))
            covered = Steps(stage.census.covered, lambda _: caption, line="count")
            return Aside(self, tr("Coverage"), [covered()])
        return None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, index=()) if quantity.symbol == RULE else quantity

    def tables(self, index: int) -> Sequence[Table]:
        return (self._stage_at(index).grammar.table,)

    def prepare(self, index: int) -> None:
        self.tables(index)

    @cached_property
    def _table(self) -> Table:
        """A row for each stage, and a column for each figure."""
        rows: dict[Label, _Stage] = {(stage.title,): stage for stage in self._stages}
        columns = {translate(title): symbol for symbol, title in _FIGURES.items()}

        def cell(row: Label, column: str) -> Ref:
            return rows[row].figures[columns[column]]()

        def entry(quantity: Quantity) -> Entry | None:
            stage = self._stage_of(quantity)
            if stage is None or quantity.symbol not in _FIGURES:
                return None
            return (stage.title,), translate(_FIGURES[quantity.symbol])

        legend = tr("of all trees, after each transformation")
        return Table(tr("The grammar"), legend, RULE.role, list(rows), list(columns), cell, entry, zeros=True)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        trees = TreeScene(lru_cache(maxsize=2)(self._content))
        return trees, TablesScene("tables", mark("Grammar"), lambda _: [self._table])

    def _content(self, index: int) -> TreeScene.Content:
        place = self.place(index)
        stage = self._stage_at(index)
        tree = stage.treebank.trees[self._number]
        if place.phase is self._undoing:
            undone = Drawn(restored(tree, self._train.labels.origins), Caption(mark("Undone")))
            return TreeScene.Content([Drawn(tree, Caption(mark("Transformed"))), undone])
        if place.group == 0:
            done = stage.changes[: place.offset + 1]
            return TreeScene.Content(self._before_and_after(stage, done, done[-1].place), self._footer(stage, 0))
        footer = self._footer(stage, place.offset + 1)
        if stage.number == 0:
            title = Caption(mark("Tree {number} of {count}"), number=self._number + 1, count=len(stage.treebank.trees))
            return TreeScene.Content([Drawn(tree, title)], footer)
        return TreeScene.Content(self._before_and_after(stage, stage.changes, None), footer)

    def _before_and_after(self, stage: _Stage, done: Sequence[Change], current: int | None) -> list[Drawn]:
        """The tree without and with the changes that are `done`. `current` is the place of the constituent to mark."""
        shape = self._train.shape(stage.number - 1, self._number)
        changed, sources = shape.changed(done)
        old_marks = {} if current is None else {current: Mark.CURRENT}
        new_marks = {place: Mark.CURRENT for place, source in enumerate(sources) if source == current}
        notes = self._function_tags(shape.written) if stage.name in _READ_FUNCTION_TAGS else {}
        return [
            Drawn(shape.tree, Caption(mark("Before")), old_marks, notes=notes),
            Drawn(changed, Caption(mark("After: {name}"), name=stage.title), new_marks),
        ]

    def _function_tags(self, written: Sequence[str]) -> dict[int, str]:
        """What the file has in each label beyond the category that was read from it."""
        rules = self._train.stages[0].trees[self._number].rules
        return {
            place: label.removeprefix(rule.left) if label.startswith(rule.left) else f" {label}"
            for place, (rule, label) in enumerate(zip(rules, written, strict=True))
        }

    def _footer(self, stage: _Stage, count: int) -> Caption:
        """The first `count` figures, before and after the transformation."""
        template = "{name} {old} → {new}" if stage.number else "{name} {new}"
        parts: dict[str, Caption] = {}
        for symbol in list(_FIGURES)[:count]:
            old = self._before(stage).figures[symbol]()
            parts[symbol.name] = Caption(template, name=Caption(_FIGURES[symbol]), old=old, new=stage.figures[symbol]())
        return Caption("      ".join(f"{{{name}}}" for name in parts) or " ", **parts)

    def summary(self) -> Summary:
        rows: list[list[str | Decimal]] = [["", *self._table.columns]]
        for stage in self._stages:
            *counts, coverage = (formula().number for formula in stage.figures.values())
            rows.append([stage.title, *counts, percent_text(float(coverage), 1)])
        trees = [[stage.title, str(stage.treebank.trees[self._number])] for stage in self._stages]
        return [rows, Caption(mark("Tree {number}:"), number=self._number + 1), trees]

    def result(self) -> dict[str, Any]:
        def fields(stage: _Stage) -> dict[str, Any]:
            return {
                "name": stage.name,
                "symbols": int(stage.census.symbols().number),
                "rules": int(stage.census.rules().number),
                "once": int(stage.census.once().number),
                "coverage": float(stage.census.coverage().number),
                "tree": str(stage.treebank.trees[self._number]),
            }

        return {"stages": [fields(stage) for stage in self._stages]}
