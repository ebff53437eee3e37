"""The grammar of a treebank: relative frequencies, counted tree by tree."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from algorithms.display.summaries import table_summary
from algorithms.engines.forest.rules import Rule, penn_word
from algorithms.language import mark, tr
from algorithms.pcfg.annotation.changes import Origins
from algorithms.pcfg.inside_outside import COUNT
from algorithms.pcfg.models.counted import TOTAL, CountedGrammar
from algorithms.pcfg.models.grammar import RULE
from algorithms.pcfg.models.unknown import GUESS
from algorithms.pcfg.scenes import Drawn, Mark, TreeScene
from algorithms.problems.readers.grammars.treebanks import Treebank
from algorithms.problems.readers.symbols import input_text
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, Term, plus, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Entry, Label, Table

_GUESSES_SHOWN = 4


class TreebankGrammar(CountedGrammar):
    def __init__(
        self, treebank: Treebank, start: str | None = None, origins: Origins | None = None, open_words: int = 0
    ) -> None:
        counts = Counter(rule for tree in treebank.trees for rule in tree.rules)
        super().__init__(counts, start or treebank.start, origins, open_words)
        self.treebank = treebank
        self.last_tree = {rule: number for number, tree in enumerate(treebank.trees) for rule in tree.rules}

    @cached_property
    def counting(self) -> Run:
        return EstimateRun(self, ())


class EstimateRun(Run):
    pseudocode = (
        mark("for each tree, and each rule in it:"),
        mark("  add to f(rule) how often it is there"),
        mark("f(A) = Σ f(A → X…)"),
        mark("p(A → X…) = f(A → X…) / f(A)"),
        mark("u(A → unknown w) = p(A | shape, ending) / f(A)"),
    )
    has_models = True

    def __init__(self, grammar: TreebankGrammar, sentences: Sequence[Sequence[str]]) -> None:
        """The likeliest guesses for the unknown words of the `sentences` come last."""
        self.title, self._grammar, self._rules, self._sentences = tr("Training"), grammar, grammar.rules, sentences
        self._trees, self._lefts = (
            grammar.treebank.trees,
            [left for left, own in self._rules.of_category.items() if own],
        )
        words = dict.fromkeys(word for each in sentences for word in map(penn_word, each) if grammar.is_unknown(word))
        self._guesses = (
            [
                sorted(own, key=lambda rule: -own[rule] * grammar.totals[rule.left])[:_GUESSES_SHOWN]
                for own in map(grammar.unknown.scores, words)
            ]
            if words
            else []
        )
        self._counting = Phase(tr("count, tree by tree"), [len(set(tree.rules)) for tree in self._trees], self._count)
        sizes = [len(self._rules.of_category[left]) + 1 for left in self._lefts]
        self._dividing = Phase(tr("divide"), sizes, self._divide)
        self._guessing = Phase(tr("unknown words"), [*map(len, self._guesses)], self._guess)
        self._count_table, self._table_of = lru_cache(maxsize=2)(self._counts_at), lru_cache(maxsize=2)(self._ratios)
        super().__init__(self._counting, self._dividing, self._guessing)

    @cached_property
    def _trees_with(self) -> dict[Rule, list[int]]:
        """A tree's number for each time that it has the rule."""
        found = defaultdict(list)
        for number, tree in enumerate(self._trees):
            for rule in tree.rules:
                found[rule].append(number)
        return found

    def _count_after(self, rule: Rule, trees: int) -> Ref:
        """A count is named by the last tree that added to it."""
        numbers, text = self._trees_with[rule], self._rules.text(rule)
        count = int(np.searchsorted(numbers, trees)) if trees <= numbers[-1] else len(numbers)
        index = [f"≤{numbers[count - 1] + 1 if count else 0}"] * (count < len(numbers))
        return Ref.exactly(COUNT(text, index=index, key=rule), count)

    def _rule_at(self, tree: int, offset: int) -> Rule:
        return list(dict.fromkeys(self._trees[tree].rules))[offset]

    def _count(self, tree: int, offset: int) -> Step:
        rule = self._rule_at(tree, offset)
        before, ref = self._count_after(rule, tree), self._count_after(rule, tree + 1)
        here = Constant(int(ref.number - before.number))
        expression: Expression = plus(before, here) if before.value else here
        template = (
            mark("Tree {tree} has {rule} once.") if here.value == 1 else mark("Tree {tree} has {rule} {n} times.")
        )
        caption = Caption(template, tree=tree + 1, rule=shown(self._rules.text(rule)), n=here.value)
        prompt = Caption(mark("Count {rule} up to tree {tree}."), **caption.parts)
        return Step(ref.quantity, ref.value, expression, caption, 1, prompt=prompt)

    def _final(self, number: int) -> Ref:
        return self._count_after(self._rules.rules[number], len(self._trees))

    def _divide(self, group: int, offset: int) -> Step:
        left = self._lefts[group]
        numbers, total = self._rules.of_category[left], self._grammar.total(left)
        if offset:
            ref = self._grammar.ref(self._rules.rules[numbers[offset - 1]])
            template = mark("The share of {rule} among the rules of {category}.")
            caption = Caption(template, rule=shown(ref.quantity.arguments[0]), category=left)
            return Step(ref.quantity, ref.value, ratio(self._final(numbers[offset - 1]), total), caption, 3)

        def term(k: int) -> Term:
            return Term(str(k), ref := self._final(numbers[k]), shown(ref.quantity.arguments[0]))

        scores = self._grammar.logs[numbers] + math.log(total.number)
        over = Over(Operator.SUM, "", Ref(COUNT(f"{left} → X…")), Lazy(len(numbers), term), scores)
        caption = Caption(mark("How often {category} occurs: the counts of all its rules."), category=left)
        return Step(total.quantity, total.value, over, caption, 2)

    def _guess(self, word: int, offset: int) -> Step:
        unknown, rule = self._grammar.unknown, self._guesses[word][offset]
        step = unknown.define(unknown.ref(rule).quantity)
        return replace(step, line=4, opens=unknown.chain(rule), nested_title=tr("its backoff chain"))

    def find(self, quantity: Quantity) -> int | None:
        symbol, rule = quantity.symbol, quantity.key
        if symbol == TOTAL and quantity.arguments[0] in self._lefts:
            return self.index(self._dividing, self._lefts.index(str(quantity.arguments[0])))
        if symbol == GUESS:
            places = ((word, own.index(rule)) for word, own in enumerate(self._guesses) if rule in own)
            return next((self.index(self._guessing, *place) for place in places), None)
        if not isinstance(rule, Rule) or rule not in self._grammar.counts:
            return None
        if symbol == RULE:
            first = self._rules.of_category[rule.left][0]
            return self.index(self._dividing, self._lefts.index(rule.left), self._rules.numbers[rule] - first + 1)
        tree = int(quantity.index[0][1:]) - 1 if quantity.index else self._grammar.last_tree[rule]
        own = list(dict.fromkeys(self._trees[tree].rules)) if symbol == COUNT and 0 <= tree < len(self._trees) else []
        return self.index(self._counting, tree, own.index(rule)) if rule in own else None

    def explain(self, quantity: Quantity) -> Run | None:
        own = self._guesses and self._grammar.unknown.explains(quantity)
        return self._grammar.unknown.explain(quantity) if own else None

    def _counts_at(self, index: int) -> Table:
        _, tree, offset = self.place(index)
        done = set(list(dict.fromkeys(self._trees[tree].rules))[: offset + 1])
        return self._rules.table(
            tr("Counts"), tr("so far"), RULE.role, lambda rule: self._count_after(rule, tree + (rule in done)), COUNT
        )

    def tables(self, index: int) -> Sequence[Table]:
        return (self._count_table(index) if index < len(self._counting) else self._grammar.table,)

    def _ratios(self, guesses: bool) -> Table:
        labels = self._rules.labels
        if guesses:
            labels = {(self._rules.text(rule),): rule for own in self._guesses for rule in own}

        def cell(row: Label, column: str) -> Ref:
            if column == "f(A)":
                return self._grammar.total(labels[row].left)
            return self._final(self._rules.numbers[labels[row]]) if column == "f" else self._grammar.ref(labels[row])

        def entry(quantity: Quantity) -> Entry | None:
            own = quantity.symbol in (RULE, COUNT, GUESS)
            return ((str(quantity.arguments[0]),), quantity.symbol.letter) if own else None

        title, columns = (tr("Unknown words"), ["f(A)", "u"]) if guesses else (tr("Rules"), ["f", "f(A)", "p"])
        return Table(title, "", RULE.role, list(labels), columns, cell, entry)

    def _content(self, index: int) -> TreeScene.Content:
        """While dividing, the last tree that has the rule."""
        rule = self[index].quantity.key
        number = self._grammar.last_tree.get(rule, 0) if isinstance(rule, Rule) else 0
        number = self.place(index).group if index < len(self._counting) else number
        marks = {place: Mark.CURRENT for place, own in enumerate(self._trees[number].rules) if own == rule}
        title = Caption(mark("Tree {number} of {count}"), number=number + 1, count=len(self._trees))
        return TreeScene.Content([Drawn(self._trees[number], title, marks)])

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        def tables(index: int) -> Sequence[Table]:
            return [self._table_of(self.place(index).phase is self._guessing)]

        return TreeScene(lru_cache(maxsize=2)(self._content)), TablesScene("tables", mark("Rules"), tables)

    def scene_at(self, index: int) -> Scene:
        return self.scenes[index >= len(self._counting)]

    def problem_at(self, index: int) -> Edits:
        grammar, sentences = self._grammar, self._sentences or [min((tree.words for tree in self._trees), key=len)]
        keys = {"kind": "pcfg", "title": tr("A treebank's grammar"), "input": input_text(sentences)}
        return keys | grammar.rules.keys({rule: str(p) for rule, p in grammar.exact.items()})

    def summary(self) -> Summary:
        counts = Caption(
            mark("{trees} trees have {rules} different rules."), trees=len(self._trees), rules=len(self._rules.rules)
        )
        return [
            counts,
            *(
                part
                for guesses in range(1 + bool(self._guesses))
                for part in table_summary(self._ratios(bool(guesses)))
            ),
        ]

    def result(self) -> dict[str, Any]:
        grammar, text = self._grammar, self._rules.text
        return {
            "rules": {text(rule): float(p) for rule, p in grammar.exact.items()},
            "counts": {text(rule): count for rule, count in grammar.counts.items()},
            "start": grammar.start,
            "trees": len(self._trees),
        }
