"""The transformation into a PCFG as a run on one tree, and the whole new grammar as a problem of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import Any

from algorithms.engines.forest.rules import Rule, Tree, penn_word, rule_text
from algorithms.language import Wording, mark, tr, translate
from algorithms.lexicalised import tree_scenes
from algorithms.lexicalised.interpolation_run import ExplainedModel
from algorithms.lexicalised.model.headed_tree import HeadedTree
from algorithms.lexicalised.model.treebank import Treebank
from algorithms.lexicalised.transformation import (
    DEPENDENCY,
    KINDS,
    LEXICAL,
    LEXICALISED,
    START,
    NewGrammar,
    NewRule,
    transformed,
)
from algorithms.pcfg.models.grammar import RULE, RuleSet
from algorithms.problems.readers.symbols import input_text
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Ref
from algorithms.steps.formulas import Values, product_over
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Symbol, shown
from algorithms.steps.runs import Cells, Summary
from algorithms.steps.tables import Edits, Entry, table_of
from algorithms.steps.values import json_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    symbols=mark("C:h is a C with the head h, and H its head daughter"),
    dependents=mark("D:C:h is a dependent D of C:h, and d its own head"),
    start=mark("start:        S → S:h"),
    lexicalised=mark("lexicalised:  C:h → … D:C:h … H:h …"),
    dependency=mark("dependency:   D:C:h → D:d"),
    lexical=mark("lexical:      C:w → w"),
    tree=mark("the tree's probability is the product of its rules'"),
)
_ABOUT = {
    START: mark("A start rule chooses the head of the sentence."),
    LEXICALISED: mark(
        "A lexicalised rule. Its head daughter keeps the head, and the others remember what they depend on."
    ),
    DEPENDENCY: mark("A dependency rule chooses the dependent's own head."),
    LEXICAL: mark("A lexical rule. The word was chosen already, as the head."),
}
_TREE = Symbol("tree", "p")
_MOST_RULES = 20_000
_MOST_TREEBANK_WORDS = 200
"""Past either of these limits, the grammar is written out only for the words of the input."""
_MOST_INPUT_WORDS = 30


class TransformationRun(Worksheet):
    """A step for each different rule of the new tree, and one for their product."""

    has_models = True

    def __init__(self, tree: HeadedTree, explained: ExplainedModel, sentences: Sequence[Sequence[str]]) -> None:
        """The new problem has the tree's own sentence as its input, and these further `sentences`."""
        self._explained = explained
        self._sentences = [tree.tree.words, *sentences]
        new_rules = transformed(explained.model.treebank, tree)
        self._tree = Tree(tuple(new.rule for _, new in new_rules))
        self._by_kind: dict[str, dict[str, float]] = {kind: {} for kind in KINDS}

        sheet = Sheet()
        sheet.begin(tr("rules"))
        refs: dict[Rule, Ref] = {}
        places = []
        for new_place, (old_place, new) in enumerate(new_rules):
            if new.rule not in refs:
                refs[new.rule] = self._add_rule(sheet, new)
                places.append((old_place, new_place))
            self._by_kind[new.kind][_text(new.rule)] = float(refs[new.rule].number)
        sheet.begin(tr("product"))
        self._probability = _add_product(sheet, [refs[rule] for rule in self._tree.rules])

        cells: dict[Entry, Ref] = {((_text(rule),), "p"): ref for rule, ref in refs.items()}
        table = replace(table_of(tr("New rules"), tr("of this tree"), RULE.role, cells), is_list=True)
        probability = Caption(mark("The tree's probability: {p}"), p=self._probability)
        summary: Summary = [_rows(self._by_kind), probability]
        origins = {new.rule.left: _old_category(new) for _, new in new_rules if new.kind != START}
        scene = tree_scenes.transformation(tree, self._tree, origins, places, [*refs.values(), self._probability])
        super().__init__(tr("As a PCFG"), PSEUDOCODE, sheet, [scene], [table], summary, explained.explain)

    def _add_rule(self, sheet: Sheet, new: NewRule) -> Ref:
        """The line of the pseudocode is named after the rule's kind."""
        factor = self._explained.p(new.factor) if new.factor else None
        probability = sheet.let(
            RULE(_text(new.rule)),
            factor or Constant(1),
            Caption(_ABOUT[new.kind]),
            line=new.kind,
            opens=factor.quantity if factor else None,
            nested_title=tr("the factor"),
        )
        if factor:
            sheet.write_out(factor.quantity)
        return probability

    def result(self) -> dict[str, Any]:
        log_score = json_log(log_of(self._probability.number))
        return {"tree": str(self._tree), "rules": self._by_kind, "log_score": log_score}

    def problem_at(self, index: int) -> Edits:
        model = self._explained.model
        sentences = [tuple(map(penn_word, words)) for words in self._sentences]
        rules = _written_rules(model.treebank, list(dict.fromkeys(word for words in sentences for word in words)))
        numbers = {new.rule: repr(model.probability(new.factor)) if new.factor else "1" for new in rules}
        origins = {new.rule.left: _old_category(new) for new in rules}
        about = tr(
            "A symbol's rules may sum to less than 1: the model gives some probability to rules that cannot have that "
            "head, and a large treebank's grammar is written out only for the words of the input."
        )
        keys = {
            "kind": "pcfg",
            "title": tr("A grammar with heads"),
            "about": about,
            "input": input_text(dict.fromkeys(sentences)),
        }
        return keys | RuleSet(list(numbers), model.treebank.grammar.start, origins).keys(numbers)


def _text(rule: Rule) -> str:
    return rule_text(rule, ())


def _add_product(sheet: Sheet, rules: Sequence[Ref]) -> Ref:
    def name(rule: Ref) -> str:
        return shown(*rule.quantity.arguments)

    factors = Values(rules, general=Ref(RULE(Wording(mark("rule")))), label=name, heading=name)
    caption = Caption(
        mark("The same factors as in the lexicalised model without the parent category, and so the same product.")
    )
    return sheet.let(_TREE("t"), product_over("", factors, lambda rule: rule), caption)


def _rows(by_kind: Mapping[str, Mapping[str, float]]) -> Cells:
    return [[translate(kind), shown(text), Decimal(p)] for kind, rules in by_kind.items() for text, p in rules.items()]


def _written_rules(treebank: Treebank, input_words: Sequence[str]) -> list[NewRule]:
    """The whole new grammar if it is small, and else the part that the words of the input need."""
    if len(treebank.words) <= _MOST_TREEBANK_WORDS:
        rules = list(islice(NewGrammar(treebank, dict.fromkeys([*input_words, *treebank.words])), _MOST_RULES))
        if len(rules) < _MOST_RULES:
            return rules
    return list(NewGrammar(treebank, input_words[:_MOST_INPUT_WORDS]))


def _old_category(new: NewRule) -> str | None:
    """What the left side of a new rule was in the treebank. A symbol that only chooses a head was nothing there."""
    if new.kind in (START, DEPENDENCY):
        return None
    return new.factor.given[0] if new.factor else new.rule.left.removesuffix(f":{new.rule.word}")
