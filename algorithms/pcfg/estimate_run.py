"""The grammar of a treebank, and the run that shows how it is counted."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any

from algorithms.display.summaries import table_summary
from algorithms.engines.forest.rules import Rule, Tree, penn_word
from algorithms.language import mark, mark_plural, tr
from algorithms.pcfg.annotation.changes import Origins
from algorithms.pcfg.estimate import RelativeFrequencies
from algorithms.pcfg.models.counted import CountedGrammar
from algorithms.pcfg.models.grammar import COUNT, RULE, left_side_of
from algorithms.pcfg.models.unknown import GUESS
from algorithms.pcfg.scenes.counting import CountingPictures
from algorithms.pcfg.scenes.trees import TreeScene
from algorithms.problems.readers.grammars.treebanks import Treebank
from algorithms.problems.readers.symbols import input_text
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.loops import Block, Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Cells, Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Edits, Entry, Label, Table


class TreebankGrammar(CountedGrammar):
    """A grammar that is counted from trees, and can show how."""

    def __init__(
        self, treebank: Treebank, start: str | None = None, origins: Origins | None = None, open_words: int = 0
    ) -> None:
        counts = Counter(rule for tree in treebank.trees for rule in tree.rules)
        super().__init__(counts, start or treebank.start, origins, open_words)
        self.treebank = treebank

    @cached_property
    def counting(self) -> Run:
        return EstimateRun(self, ())


PSEUDOCODE = Pseudocode(
    start=mark("f(rule) = 0 for all rules"),
    trees=mark("for each tree, and each rule in it:"),
    count=mark("  add to f(rule) how often it is there"),
    total=mark("f(A) = Σ f(A → X…), over the rules of A"),
    probability=mark("p(A → X…) = f(A → X…) / f(A)"),
    guess=mark("u(A → unknown w) = p(A | shape, ending) / f(A)"),
)
_GUESSES_SHOWN = 4


class EstimateRun(Run):
    """It counts the rules of each tree, and then divides the counts of each category by their sum."""

    pseudocode = PSEUDOCODE
    has_models = True

    def __init__(self, grammar: TreebankGrammar, sentences: Sequence[Sequence[str]]) -> None:
        """The likeliest guesses for the unknown words of the `sentences` come last."""
        self.title = tr("Training")
        self._grammar = grammar
        self._rules = grammar.rules
        self._trees = grammar.treebank.trees
        self._sentences = sentences
        self._formulas = RelativeFrequencies(grammar, self._trees)
        words = dict.fromkeys(penn_word(word) for sentence in sentences for word in sentence)
        self._guesses = {word: self._best_guesses(word) for word in words if grammar.is_unknown(word)}
        self._counts_at = lru_cache(maxsize=2)(self._make_counts_at)
        self._counting = self._counting_phase()
        self._guessing = self._guessing_phase()
        super().__init__(self._counting, self._dividing_phase(), self._guessing)

    def _best_guesses(self, word: str) -> list[Rule]:
        scores = self._grammar.unknown.scores(word)
        return sorted(scores, key=lambda rule: -scores[rule] * self._grammar.totals[rule.left])[:_GUESSES_SHOWN]

    def _rules_in(self, tree: Tree) -> list[Rule]:
        return list(dict.fromkeys(tree.rules))

    def _counting_phase(self) -> Phase:
        count = Steps(self._formulas.count, self._describe_count)

        def tree_of(quantity: Quantity) -> int | None:
            indices = self._formulas.count.indices(quantity)
            return None if indices is None else indices[1]

        trees = for_each(
            range(1, len(self._trees) + 1),
            lambda number: count.over(self._rules_in(self._trees[number - 1]), [number]),
            turn_of=tree_of,
            sizes=[len(set(tree.rules)) for tree in self._trees],
        )
        return phase(tr("count, tree by tree"), trees)

    def _dividing_phase(self) -> Phase:
        total = Steps(self._formulas.total, self._describe_total)
        probability = Steps(self._formulas.probability, self._describe_probability)

        def divide(category: str) -> list[Block]:
            return [total.at(category), probability.over(self._rules.with_left_side(category))]

        categories = [category for category, numbers in self._rules.of_category.items() if numbers]
        return phase(tr("divide"), for_each(categories, divide, turn_of=left_side_of))

    def _guessing_phase(self) -> Phase:
        """`models/unknown.py` has the formula of a guess."""

        def guesses(word: str) -> Block:
            return Steps(self._grammar.unknown.guess, self._describe_guess).over(self._guesses[word])

        return phase(tr("unknown words"), for_each(list(self._guesses), guesses))

    def _describe_count(self, step: Step, rule: Rule, number: int) -> Step:
        times = self._trees[number - 1].rules.count(rule)
        template = mark_plural("Tree {tree} has {rule} once.", "Tree {tree} has {rule} {n} times.", times)
        caption = Caption(template, tree=number, rule=shown(self._rules.text(rule)), n=times)
        return replace(step, caption=caption, prompt=Caption(mark("Count {rule} up to tree {tree}."), **caption.parts))

    def _describe_total(self, step: Step, category: str) -> Caption:
        return Caption(mark("How often {category} occurs: the counts of all its rules."), category=category)

    def _describe_probability(self, step: Step, rule: Rule) -> Caption:
        template = mark("The share of {rule} among the rules of {category}.")
        return Caption(template, rule=shown(self._rules.text(rule)), category=rule.left)

    def _describe_guess(self, step: Step, rule: Rule) -> Step:
        unknown = self._grammar.unknown
        chain = unknown.chain(rule)
        return replace(unknown.steps(rule), opens=chain, nested_title=tr("its backoff chain"), where=[chain])

    def explain(self, quantity: Quantity) -> Run | None:
        if self._guesses and self._grammar.unknown.explains(quantity):
            return self._grammar.unknown.explain(quantity)
        return None

    def tables(self, index: int) -> Sequence[Table]:
        return (self._counts_at(index) if index < len(self._counting) else self._grammar.table,)

    def _make_counts_at(self, index: int) -> Table:
        _, trees_done, offset = self.place(index)
        counted = set(self._rules_in(self._trees[trees_done])[: offset + 1])

        def count_so_far(rule: Rule) -> Ref:
            return self._formulas.count(rule, trees_done + 1 if rule in counted else trees_done)

        return self._rules.table(tr("Counts"), tr("so far"), RULE.role, count_so_far, COUNT)

    @cached_property
    def _rule_table(self) -> Table:
        return self._table(tr("Rules"), self._rules.labels, ["f", "f(A)", "p"])

    @cached_property
    def _guess_table(self) -> Table:
        rules = [rule for guesses in self._guesses.values() for rule in guesses]
        labels: dict[Label, Rule] = {(self._rules.text(rule),): rule for rule in rules}
        return self._table(tr("Unknown words"), labels, ["f(A)", "u"])

    def _table(self, title: str, rules: dict[Label, Rule], columns: Sequence[str]) -> Table:
        def cell(row: Label, column: str) -> Ref:
            if column == "f":
                return self._formulas.count(rules[row], len(self._trees))
            if column == "f(A)":
                return self._grammar.total(rules[row].left)
            return self._grammar.ref(rules[row])

        def entry(quantity: Quantity) -> Entry | None:
            if quantity.symbol not in (RULE, COUNT, GUESS):
                return None
            return (str(quantity.arguments[0]),), quantity.symbol.letter

        return Table(title, "", RULE.role, list(rules), columns, cell, entry)

    def _tree_content(self, index: int) -> TreeScene.Content:
        """A guess at an unknown word is divided by the count of its category, and so shows that category."""
        pictures = CountingPictures(self._formulas)
        place = self.place(index)
        if place.phase is self._counting:
            counted = self._rules_in(self._trees[place.group])[: place.offset + 1]
            return pictures.counting(counted[-1], place.group, counted)
        quantity = self[index].quantity
        rule = quantity.key
        if not isinstance(rule, Rule):
            return pictures.dividing(str(quantity.arguments[0]), None)
        return pictures.dividing(rule.left, rule if rule in self._grammar.counts else None)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        def tables(index: int) -> Sequence[Table]:
            is_guessing = self.place(index).phase is self._guessing
            return [self._rule_table, self._guess_table] if is_guessing else [self._rule_table]

        return TreeScene(lru_cache(maxsize=2)(self._tree_content)), TablesScene("tables", mark("Rules"), tables)

    def scene_at(self, index: int) -> Scene:
        """The last step shows the whole grammar."""
        trees, tables = self.scenes
        is_guessing = self.place(index).phase is self._guessing
        return tables if is_guessing or index == len(self) - 1 else trees

    def problem_at(self, index: int) -> Edits:
        sentences = self._sentences or [min((tree.words for tree in self._trees), key=len)]
        keys = {"kind": "pcfg", "title": tr("A treebank's grammar"), "input": input_text(sentences)}
        return keys | self._rules.keys({rule: str(p) for rule, p in self._grammar.exact.items()})

    def summary(self) -> Summary:
        tree_count = len(self._trees)
        rule_count = len(self._rules.rules)
        rules = Caption(mark_plural("{count} rule", "{count} different rules", rule_count), count=rule_count)
        template = mark_plural("{count} tree has {rules}.", "{count} trees have {rules}.", tree_count)
        parts: list[Caption | Cells] = [Caption(template, count=tree_count, rules=rules)]
        parts += table_summary(self._rule_table)
        if self._guesses:
            parts += table_summary(self._guess_table)
        return parts

    def result(self) -> dict[str, Any]:
        text = self._rules.text
        return {
            "rules": {text(rule): float(p) for rule, p in self._grammar.exact.items()},
            "counts": {text(rule): count for rule, count in self._grammar.counts.items()},
            "start": self._grammar.start,
            "trees": len(self._trees),
        }
