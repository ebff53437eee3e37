"""The lexicalised model, without the parent category, as an ordinary PCFG over symbols that carry heads."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from algorithms.engines.forest.rules import Rule, Tree, Word, penn_word, rule_text
from algorithms.language import Wording, mark, tr, translate
from algorithms.lexicalised.heads import TOP, Headed
from algorithms.lexicalised.model import Factor, Model
from algorithms.lexicalised.terms import Terms
from algorithms.lexicalised.tree_runs import head_notes
from algorithms.pcfg.models.grammar import RULE, RuleSet
from algorithms.pcfg.scenes import Drawn, Mark, TreeScene
from algorithms.problems.readers.symbols import input_text
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Operator, Over, Ref, Term
from algorithms.steps.quantities import Symbol, shown
from algorithms.steps.runs import Cells
from algorithms.steps.tables import Edits, Entry, table_of
from algorithms.steps.values import json_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("start:        S → S:h"),
    mark("lexicalised:  C:h → … D:C:h … H:h …"),
    mark("dependency:   D:C:h → D:d"),
    mark("lexical:      C:w → w"),
    mark("the tree's probability is the product of its rules'"),
)
START, LEXICALISED, DEPENDENCY, LEXICAL = range(4)
KINDS = (mark("start"), mark("lexicalised"), mark("dependency"), mark("lexical"))
_CAPTIONS = (
    mark("A start rule chooses the head of the sentence."),
    mark("A lexicalised rule. Its head daughter keeps the head, and the others remember what they depend on."),
    mark("A dependency rule chooses the dependent's own head."),
    mark("A lexical rule. The word was chosen already, as the head."),
)
_TREE = Symbol("tree", "p")
_WHOLE_GRAMMAR, _MOST_WORDS = 20_000, 30
"""A grammar with more rules than that is written out only for so many words."""


class Made(NamedTuple):
    rule: Rule
    kind: int
    factor: Factor | None
    """None for a rule of probability 1."""


def _dependency(word: str, category: str, parent: str, head: str) -> Made:
    left = category if parent == TOP else f"{category}:{parent}:{head}"
    return Made(
        Rule(left, (f"{category}:{word}",)),
        START if parent == TOP else DEPENDENCY,
        Factor(word, (category, parent, head)),
    )


def _lexicalised(model: Model, rule: Rule, head: str) -> Made:
    chief, form = model.treebank.finder.find(rule).place, model.treebank.form(rule)
    right = (
        part if isinstance(part, Word) else f"{part}:{head}" if n == chief else f"{part}:{rule.left}:{head}"
        for n, part in enumerate(rule.right)
    )
    kind = LEXICALISED if rule.word is None else LEXICAL
    return Made(Rule(f"{rule.left}:{head}", tuple(right)), kind, Factor(form, (rule.left, head, TOP)) if form else None)


def transformed(model: Model, tree: Headed) -> list[tuple[int, Made]]:
    """The rules of the new tree, each with the place of the constituent that it comes from."""
    made = []
    for place, (rule, head) in enumerate(zip(tree.tree.rules, tree.heads, strict=True)):
        if tree.is_dependent(place):
            made.append((place, _dependency(head, rule.left, tree.parent_label(place), tree.parent_head(place))))
        made.append((place, _lexicalised(model, rule, head)))
    return made


def all_rules(model: Model, words: Collection[str]) -> Iterator[Made]:
    """Those that can be reached from the start with these words, and whose head can be the word that they name."""
    treebank, grammar = model.treebank, model.treebank.grammar
    tags = {word: treebank.by_tag(word) for word in words}

    @cache
    def heads_of(category: str) -> dict[str, None]:
        return dict.fromkeys(
            word for word in words if not tags[word].keys().isdisjoint(treebank.tags.possible[category])
        )

    @cache
    def phrasal(category: str) -> list[Rule]:
        return [rule for n in grammar.rules.of_category[category] if (rule := grammar.rules.rules[n]).word is None]

    pending, done = [(grammar.start, TOP, TOP)], set[tuple[str, ...]]()
    while pending:
        if (slot := pending.pop()) in done:
            continue
        done.add(slot)
        below = [(slot[0], word) for word in heads_of(slot[0])]
        yield from (_dependency(word, *slot) for _, word in below)
        while below:
            if (state := below.pop()) in done:
                continue
            done.add(state)
            category, head = state
            if (own := Rule(category, (Word(head),))) in grammar.entries(head):
                yield _lexicalised(model, own, head)
            for rule in phrasal(category):
                chief = treebank.finder.find(rule).place
                parts = [(n, part) for n, part in enumerate(rule.right) if isinstance(part, str)]
                fits = rule.right[chief] == Word(head) or (
                    isinstance(part := rule.right[chief], str) and head in heads_of(part)
                )
                if fits and all(heads_of(part) for _, part in parts):
                    yield _lexicalised(model, rule, head)
                    below += [(part, head) for n, part in parts if n == chief]
                    pending += [(part, category, head) for n, part in parts if n != chief]


class TransformationRun(Worksheet):
    has_models = True

    def __init__(self, tree: Headed, terms: Terms, sentences: Sequence[Sequence[str]]) -> None:
        self._terms, self._sentences, self._made, sheet = (
            terms,
            [tree.tree.words, *sentences],
            transformed(terms.model, tree),
            Sheet(),
        )
        new, refs, at = Tree(tuple(made.rule for _, made in self._made)), dict[Rule, Ref](), list[int]()
        sheet.begin(tr("rules"))
        for place, (_, (rule, kind, factor)) in enumerate(self._made):
            if rule not in refs:
                ref = terms.ref(factor) if factor else None
                refs[rule] = sheet.let(
                    RULE(rule_text(rule, ())),
                    ref or Constant(1),
                    Caption(_CAPTIONS[kind]),
                    kind,
                    ref.quantity if ref else None,
                    tr("the factor"),
                )
                at.append(place)
        sheet.begin(tr("product"))
        parts = [Term(str(n), refs[rule], shown(rule_text(rule, ()))) for n, rule in enumerate(new.rules)]
        over = Over(
            Operator.PRODUCT,
            "",
            Ref(RULE(Wording(mark("rule")))),
            parts,
            np.array([log_of(refs[rule].number) for rule in new.rules]),
        )
        caption = Caption(
            mark("The same factors as in the lexicalised model without the parent category, and so the same product.")
        )
        self._whole = sheet.let(_TREE("t"), over, caption, 4)
        notes = head_notes(tree)

        def content(index: int) -> TreeScene.Content:
            place = at[index] if index < len(at) else None
            after = Drawn(
                new,
                Caption(mark("Transformed")),
                {} if place is None else {place: Mark.CURRENT},
                reached=None if place is None else place + 1,
                faint_rest=True,
            )
            before = Drawn(
                tree.tree,
                Caption(mark("With heads")),
                {} if place is None else {self._made[place][0]: Mark.CURRENT},
                notes=notes,
            )
            return TreeScene.Content([before, after])

        cells: dict[Entry, Ref] = {((rule_text(rule, ()),), "p"): ref for rule, ref in refs.items()}
        table = replace(table_of(tr("New rules"), tr("of this tree"), RULE.role, cells), is_list=True)
        self._rules = {
            KINDS[kind]: {
                rule_text(made.rule, ()): float(refs[made.rule].number) for _, made in self._made if made.kind == kind
            }
            for kind in range(len(KINDS))
        }
        rows: Cells = [
            [translate(kind), shown(text), Decimal(p)] for kind, own in self._rules.items() for text, p in own.items()
        ]
        self._tree = new
        super().__init__(
            tr("As a PCFG"),
            PSEUDOCODE,
            sheet,
            [TreeScene(content)],
            [table],
            [rows, Caption(mark("The tree's probability: {p}"), p=self._whole)],
            terms.explain,
        )

    def result(self) -> dict[str, Any]:
        return {"tree": str(self._tree), "rules": self._rules, "log_score": json_log(log_of(self._whole.number))}

    def problem_at(self, index: int) -> Edits:
        model, sentences = self._terms.model, [[*map(penn_word, words)] for words in self._sentences]
        own = dict.fromkeys(word for words in sentences for word in words)
        made = list(
            islice(
                all_rules(model, own | dict.fromkeys(islice(model.treebank.words, _WHOLE_GRAMMAR // 100))),
                _WHOLE_GRAMMAR,
            )
        )
        if len(made) == _WHOLE_GRAMMAR or len(model.treebank.words) > _WHOLE_GRAMMAR // 100:
            made = list(all_rules(model, list(own)[:_MOST_WORDS]))
        numbers = {each.rule: repr(model.probability(each.factor)) if each.factor else "1" for each in made}
        origins: dict[str, str | None] = {}
        for each in made:
            category = each.factor.given[0] if each.factor else each.rule.left.removesuffix(f":{each.rule.word}")
            origins[each.rule.left] = category if each.kind in (LEXICALISED, LEXICAL) else None
        about = tr(
            "A symbol's rules may sum to less than 1: the model gives some probability to rules that cannot have that "
            "head, and a large treebank's grammar is written out only for the words of the input."
        )
        keys = {
            "kind": "pcfg",
            "title": tr("A grammar with heads"),
            "about": about,
            "input": input_text(dict.fromkeys(map(tuple, sentences))),
        }
        return keys | RuleSet(list(numbers), model.treebank.grammar.start, origins).keys(numbers)
