"""The transformations as a run: each on one tree, with what it does to the whole grammar, and then all undone."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from typing import Any

from algorithms.display.formats import percent_text
from algorithms.language import Wording, mark, tr, translate
from algorithms.pcfg.annotation.census import COVERAGE, COVERED, ONCE, RULES, SYMBOLS, Census, shown_rule
from algorithms.pcfg.annotation.changes import Change, restored
from algorithms.pcfg.annotation.pipeline import BINARY, Transformed
from algorithms.pcfg.models.grammar import RULE
from algorithms.pcfg.scenes.trees import Section, TreeScene
from algorithms.pcfg.transforming.pictures import StagePictures, features_explained, with_rules_lit
from algorithms.pcfg.transforming.stages import Stage, cut_of, most_changed, phrasal_rules, split_of
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.loops import Ready, Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Role, figure
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Entry, Label, Table
from algorithms.steps.worksheets import Aside

PSEUDOCODE = Pseudocode(
    transformations=mark("for each transformation:"),
    change=mark("  change the nodes of every tree"),
    count=mark("  count the different symbols and rules"),
    coverage=mark("  coverage = trees with only known rules / all trees"),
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
        self._pictures = StagePictures(train, held_out, number)
        self._content_at = lru_cache(maxsize=2)(self._explained_content)
        self._by_name = {stage.name: stage for stage in self._stages}
        undo = [self._undo_step()] if train.recipe.transformations else []
        self._undoing = phase(tr("undo"), Ready(undo))
        super().__init__(*map(self._stage_phase, self._stages), self._undoing)

    def _stage(self, number: int) -> Stage:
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
        origins = self._train.labels.origins
        held_out = self._held_out.stages[number] if self._held_out else None
        return Stage(number, name, title, treebank, origins, changes, Census(name, treebank, held_out))

    def _stage_phase(self, stage: Stage) -> Phase:
        changes = [self._change_step(stage, number, change) for number, change in enumerate(stage.changes, 1)]
        describe = partial(self._describe_figure, stage)
        figures = []
        for symbol, formula in stage.figures.items():
            figures.append(Steps(formula, describe, line="coverage" if symbol == COVERAGE else "count").at())
        return phase(stage.title, Ready(changes), figures)

    def _change_step(self, stage: Stage, number: int, change: Change) -> Step:
        """The transformation is written as a function, from the old label and its causes to the new labels."""
        old = self._before(stage).treebank.trees[self._number].rules[change.place].left
        causes = [] if change.chain else change.cause.split()[:_CAUSES_NAMED]
        labels = " ".join((*change.chain, *change.tags)) or change.label
        transformation = figure(stage.name, stage.title, Role.TRANSITION)
        new = Ref(transformation(old, *causes), (labels,))
        caption = Caption(change.reason, old=old, new=change.label, cause=change.cause)
        return replace(
            Step.of(_LABEL(number, index=[stage.name]), new, caption, line="change"), in_words=True, is_sentence=True
        )

    def _before(self, stage: Stage) -> Stage:
        return self._stages[max(stage.number - 1, 0)]

    def _describe_figure(self, stage: Stage, step: Step) -> Caption:
        symbol = step.quantity.symbol
        if symbol == COVERAGE:
            return self._describe_coverage(stage)
        what = Caption(_CAPTIONS[symbol])
        if stage.number == 0:
            return what
        return Caption(mark("{what} Before, there were {old}."), what=what, old=self._before(stage).figures[symbol]())

    def _describe_coverage(self, stage: Stage) -> Caption:
        what = Caption(mark("The share of the trees whose rules all stand in other trees too."))
        if self._held_out:
            what = Caption(mark("The share of the held-out trees that have only rules of the grammar."))
        lacking = next(filter(None, stage.census.lacking), None)
        if lacking is None:
            return what
        return Caption(mark("{what} One that is lacking: {rule}."), what=what, rule=shown_rule(lacking))

    def _undo_step(self) -> Step:
        undone = restored(self._train.treebank.trees[self._number], self._train.labels.origins)
        is_same = undone == self._train.stages[0].trees[self._number]
        verdict = (tr("as read") if is_same else tr("changed"),)
        undoing = Ref(figure("undo", tr("undo"), Role.TRANSITION)(self._stages[-1].title), verdict)
        caption = Caption(
            mark("Every label goes back to its category, and an auxiliary node gives way to its daughters.")
        )
        outcome = mark("That gives back the tree as it was read.")
        if not is_same:
            outcome = mark("The tree is not as it was read.")
        caption = Caption.joined(caption, Caption(outcome))
        step = Step(_RESTORED(), verdict, undoing, caption=caption, line="undo", options=verdict)
        return replace(step, in_words=True, is_sentence=True)

    def _stage_of(self, quantity: Quantity) -> Stage | None:
        return self._by_name.get(quantity.index[0]) if quantity.index else None

    def _stage_at(self, index: int) -> Stage:
        """The undoing belongs to the last stage."""
        current = self.place(index).phase
        return self._stages[-1] if current is self._undoing else self._stages[self.phases.index(current)]

    def explain(self, quantity: Quantity) -> Run | None:
        stage = self._stage_of(quantity)
        if stage and quantity.symbol == RULE:
            return stage.grammar.explain(quantity)
        if stage and quantity.symbol == COVERED:
            caption = Caption(mark("A tree counts if the grammar has all its rules."))
            covered = Steps(stage.census.covered, lambda _: caption, line="coverage")
            return Aside(self, tr("Coverage"), [replace(covered(), in_words=True)])
        return None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, index=()) if quantity.symbol == RULE else quantity

    def tables(self, index: int) -> Sequence[Table]:
        return (self._stage_at(index).grammar.table,)

    def prepare(self, index: int) -> None:
        self.tables(index)
        self._content_at(index)

    @cached_property
    def _table(self) -> Table:
        """A row for each stage, and a column for each figure."""
        rows: dict[Label, Stage] = {(stage.title,): stage for stage in self._stages}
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
        trees = TreeScene(self._content_at)
        return trees, TablesScene("tables", mark("Grammar"), lambda _: [self._table])

    def _explained_content(self, index: int) -> TreeScene.Content:
        content = self._content(index)
        return replace(content, ledger=[*content.ledger, *features_explained(content.trees)])

    def _content(self, index: int) -> TreeScene.Content:
        place = self.place(index)
        stage = self._stage_at(index)
        if place.phase is self._undoing:
            footer = self._footer(self._stages[0], stage, len(_FIGURES))
            return TreeScene.Content(self._pictures.undone(), footer, ledger=self._gain() or self._ledger(stage))
        if place.group == 0:
            done = stage.changes[: place.offset + 1]
            trees = self._pictures.before_and_after(stage, done, done[-1].place)
            footer = self._footer(self._before(stage), stage, 0)
            return TreeScene.Content(trees, footer, ledger=self._ledger(stage, done[-1].place))
        footer = self._footer(self._before(stage), stage, place.offset + 1)
        symbol = list(_FIGURES)[place.offset]
        if symbol == COVERAGE and (item := self._telling_tree(stage)) is not None:
            return self._coverage_content(stage, item, footer)
        trees = [self._pictures.as_read()]
        if stage.number > 0:
            trees = self._pictures.before_and_after(stage, stage.changes, None)
        if symbol == ONCE:
            trees[-1] = with_rules_lit(trees[-1], stage.census.seen_once)
        return TreeScene.Content(trees, footer, ledger=self._ledger(stage))

    def _gain(self) -> list[Section]:
        """A held-out rule that the plain grammar lacks, and its tree's rules now, if all of those are known."""
        plain = self._stages[0]
        last = self._stages[-1]
        for item, rule in enumerate(plain.census.lacking if self._held_out else ()):
            if self._held_out and rule and last.census.lacking[item] is None:
                rules = phrasal_rules(self._held_out.stages[last.number].trees[item])
                return [
                    plain.section(Caption(mark("Held-out tree {number} needs"), number=item + 1), [rule]),
                    last.section(Caption(mark("Transformed, it needs only known rules")), rules),
                ]
        return []

    def _telling_tree(self, stage: Stage) -> int | None:
        """The first tree that is not covered, or else the first that this transformation has covered."""
        for census in (stage.census, self._before(stage).census):
            for item, rule in enumerate(census.lacking):
                if rule:
                    return item
        return None

    def _coverage_content(self, stage: Stage, item: int, footer: Caption) -> TreeScene.Content:
        stages = self._stages[max(stage.number - 1, 0) : stage.number + 1]
        trees = self._pictures.coverage(stages, item)
        title = Caption(mark("The rules of this tree, in the training trees"))
        return TreeScene.Content(trees, footer, ledger=[stage.section(title, phrasal_rules(trees[-1].tree))])

    def _ledger(self, stage: Stage, place: int | None = None) -> list[Section]:
        """What a stage does to the rule at a place of the tree, or else to the rule that it changes most."""
        plain = self._stages[0]
        tree = stage.treebank.trees[self._number]
        if stage.number == 0:
            title = Caption(mark("The rules of this tree, in the training trees"))
            return [stage.section(title, phrasal_rules(tree)), *self._gain()[:1]]
        if stage.name != BINARY:
            rule = most_changed(plain, stage, tree) if place is None else tree.rules[place]
            return split_of(plain, stage, rule)
        if not stage.changes:
            return self._ledger(self._before(stage))
        if place is None:
            place = max(stage.changes, key=lambda change: len(change.chain)).place
        shape = self._train.shape(stage.number - 1, self._number)
        _, sources = shape.changed(stage.changes)
        pieces = [rule for rule, source in zip(tree.rules, sources, strict=True) if source == place]
        return cut_of(self._before(stage), stage, shape.rules[place], pieces)

    def _footer(self, before: Stage, stage: Stage, count: int) -> Caption:
        """The first `count` figures, at an earlier stage and at this one."""
        template = "{name} {old} → {new}" if stage.number else "{name} {new}"
        parts: dict[str, Caption] = {}
        for symbol in list(_FIGURES)[:count]:
            old = before.figures[symbol]()
            name = Caption(mark("coverage (trees with only known rules)") if symbol == COVERAGE else _FIGURES[symbol])
            parts[symbol.name] = Caption(template, name=name, old=old, new=stage.figures[symbol]())
        return Caption("      ".join(f"{{{name}}}" for name in parts) or " ", **parts)

    def summary(self) -> Summary:
        rows: list[list[str | Decimal]] = [["", *self._table.columns]]
        for stage in self._stages:
            *counts, coverage = (formula().number for formula in stage.figures.values())
            rows.append([stage.title, *counts, percent_text(float(coverage), 1)])
        trees = [[stage.title, str(stage.treebank.trees[self._number])] for stage in self._stages]
        return [rows, Caption(mark("Tree {number}:"), number=self._number + 1), trees]

    def result(self) -> dict[str, Any]:
        def fields(stage: Stage) -> dict[str, Any]:
            return {
                "name": stage.name,
                "symbols": int(stage.census.symbols().number),
                "rules": int(stage.census.rules().number),
                "once": int(stage.census.once().number),
                "coverage": float(stage.census.coverage().number),
                "tree": str(stage.treebank.trees[self._number]),
            }

        return {"stages": [fields(stage) for stage in self._stages]}
