"""A factor of the lexicalised model, opened into its interpolation and that into counts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

from algorithms.engines.forest.rules import Rule, Word
from algorithms.language import mark, tr
from algorithms.lexicalised.head_tags import SHORTER
from algorithms.lexicalised.heads import TOP
from algorithms.lexicalised.interpolation import Context
from algorithms.lexicalised.model import DEPENDENT_PARTS, RULE_PARTS, Factor, Model
from algorithms.lexicalised.training import Training, bucket_text
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Over, Ref, Term, plus, product, ratio, total
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Role, Symbol, abridged, shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet, single_step

PSEUDOCODE = (
    mark("for each context, from the most specific:"),
    mark("  count the outcome in it, and all outcomes"),
    mark("  p′ = their ratio"),
    mark("the contexts' counts choose a bucket of λ"),
    mark("p = Σ λ · p′"),
)
RULE, DEPENDENT = Symbol("lexical_rule", "p", Role.TRANSITION), Symbol("dependent", "p", Role.EMISSION)
_SHARE, _COUNT, _TOTAL = (
    Symbol("estimate", "p′"),
    Symbol("event_count", "f", probability=False),
    Symbol("context_count", "f", probability=False),
)
_HERE, _TAGGED, _OF_TAG = (
    Symbol("in_tree", "f", probability=False),
    Symbol("head_tag", "f", probability=False),
    Symbol("tag_word", "p"),
)
_SIZE, _DEPENDENTS = Symbol("head_tags", "n", probability=False), Symbol("dependents", "f", probability=False)
_TAG = Symbol("tag_of_head", "p")


class _HeadTag(NamedTuple):
    tag: str
    given: Context


class _Counted(NamedTuple):
    factor: Factor
    fields: tuple[int, ...]


def named(factor: Ref) -> str:
    return f"{shown(factor.quantity.arguments[0])} | {' '.join(factor.quantity.given)}"


class Terms:
    def __init__(self, model: Model) -> None:
        self.model, self._opened = model, lru_cache(maxsize=64)(self._interpolated)

    @cached_property
    def training(self) -> Training:
        return Training(self.model)

    def _outcome(self, factor: Factor) -> str:
        return (
            self.model.treebank.grammar.rules.text(factor.outcome)
            if isinstance(factor.outcome, Rule)
            else factor.outcome
        )

    def ref(self, factor: Factor) -> Ref:
        is_rule, (first, second, _) = isinstance(factor.outcome, Rule), factor.given
        given = (
            factor.given[: 3 if self.model.settings.parent else 2]
            if is_rule
            else (first,)
            if second == TOP
            else factor.given
        )
        quantity = (RULE if is_rule else DEPENDENT)(self._outcome(factor), given=given, key=factor)
        return Ref(quantity, Decimal(self.model.probability(factor)))

    @staticmethod
    def caption(factor: Factor) -> Caption:
        first, second, third = factor.given
        if isinstance(factor.outcome, Rule):
            return Caption(mark("The rule that expands {category}:{head}."), category=first, head=second)
        if second == TOP:
            return Caption(mark("The head of the whole sentence, {word}, depends on nothing."), word=factor.outcome)
        template = mark("The dependent {category} of {parent}:{head} has the head {word}.")
        return Caption(template, word=factor.outcome, category=first, head=third, parent=second)

    def _label(self, factor: Factor, fields: Sequence[int]) -> Context:
        context = self.model.context(factor)
        return tuple(context[n] for n in fields)

    def _counts(self, factor: Factor, level: int) -> tuple[Ref, Ref]:
        own, context = self.model.interpolation(factor), self.model.context(factor)
        label, key = self._label(factor, own.fields[level]), _Counted(factor, own.fields[level])
        index = ["r" if own is self.model.rules else "d"]
        count = Ref.exactly(
            _COUNT(self._outcome(factor), given=label, index=[str(level + 1)], key=key),
            own.counts(factor.outcome, context)[level],
        )
        return count, Ref.exactly(
            _TOTAL(" ".join(label), index=[f"{index[0]}{level + 1}"], key=key), own.totals(context)[level]
        )

    def _tag(self, tag: str, given: Context) -> Ref:
        value = self.model.treebank.tags.probability(tag, given)
        return Ref(_TAG(tag, given=given, key=_HeadTag(tag, given)), Decimal(value))

    def _tag_step(self, tag: str, given: Context) -> Step:
        tags, ref = self.model.treebank.tags, self._tag(tag, given)
        count = Ref.exactly(_TAGGED(tag, given=given), tags.count(tag, given))
        whole = Ref.exactly(_DEPENDENTS(" ".join(given)), tags.count(None, given))
        if len(given) == 1:
            possible = Ref.exactly(_SIZE(*given), len(tags.possible[given[0]]))
            expression = ratio(plus(count, Constant(1)), plus(whole, possible))
            template = mark("How often such a dependent has a head with this tag, with 1 added for each of its n tags.")
        else:
            shorter = product(Constant(SHORTER), self._tag(tag, given[:-1]))
            expression = ratio(plus(count, shorter), plus(whole, Constant(SHORTER)))
            template = mark("How often such a dependent has a head with this tag, smoothed with a shorter context.")
        return Step(ref.quantity, ref.value, expression, Caption(template), 2)

    def _by_tags(self, word: str, given: Context) -> Expression:
        treebank, terms = self.model.treebank, []
        for tag, p in treebank.by_tag(word).items():
            rule = Rule(tag, (Word(word),))
            own = (
                treebank.grammar.ref(rule)
                if tag not in treebank.phrasal or tag not in treebank.words.get(word, ())
                else Ref(_OF_TAG(word, given=[tag]), Decimal(p))
            )
            terms += [Term(tag, product(self._tag(tag, given), own))] if tag in treebank.tags.possible[given[0]] else []
        return total("t", product(Ref(_TAG("t", given=given)), Ref(_OF_TAG(word, given="t"))), terms)

    def _interpolated(self, factor: Factor) -> Run:
        own, sheet, cells = self.model.interpolation(factor), Sheet(), dict[Entry, Ref]()
        bucket, _, _ = own.parts(factor.outcome, self.model.context(factor))
        parts, outcome, terms = RULE_PARTS if own is self.model.rules else DEPENDENT_PARTS, self._outcome(factor), []
        sheet.begin(tr("estimates"))
        for level, seen in enumerate(bucket.seen):
            if level < len(own.fields):
                (count, whole), label = self._counts(factor, level), self._label(factor, own.fields[level])
                template = (
                    mark("The relative frequency given {parts}.")
                    if seen
                    else mark("Given {parts}, nothing was counted, so this estimate gets no weight.")
                )
                caption = Caption(template, parts=", ".join(parts[n] for n in own.fields[level]))
                share = sheet.let(
                    _SHARE(outcome, given=label, index=[str(level + 1)]),
                    ratio(count, whole) if seen else Constant(0),
                    caption,
                    2,
                    count.quantity if count.value else None,
                    tr("the trees"),
                )
                row = (f"{level + 1}: {' '.join(label)}",)
            else:
                caption = Caption(
                    mark("By way of its tags, any word can head a {category}. So an unseen head never gets 0."),
                    category=factor.given[0],
                )
                given = self.model.tag_context(self.model.context(factor))
                share = sheet.let(
                    _SHARE(outcome, given=given, index=[str(level + 1)]),
                    self._by_tags(outcome, given),
                    caption,
                    2,
                )
                count = whole = Ref(_COUNT("–"))
                row = (tr("{number}: by tags", number=level + 1),)
            weight = self.training.weight(own, bucket, level)
            cells |= {(row, "f"): count, (row, tr("of")): whole, (row, "p′"): share, (row, "λ"): weight}
            terms += [Term(str(level + 1), product(weight, share), row[0])] * seen
        sheet.begin(tr("interpolate"))
        template = mark("The weighted mean. The λ are those of the bucket “{bucket}”.")
        if own.by_expected:
            template = mark(
                "The λ are those of the bucket “{bucket}”. They depend on the outcome, so p is not normalised."
            )
        ref, name = self.ref(factor), bucket_text(own, bucket)
        over = total(
            "i", product(Ref(replace(weight.quantity, index=("i",), arguments=())), Ref(_SHARE(index="i"))), terms
        )
        sheet.add(Step(ref.quantity, ref.value, over, Caption(template, bucket=name), 4))
        table = replace(
            table_of(shown(outcome), tr("bucket: {name}", name=name), ref.quantity.symbol.role, cells), zeros=False
        )
        scene = TablesScene("interpolation", mark("Interpolation"), lambda _: [table])
        return Worksheet(shown(outcome), PSEUDOCODE, sheet, [scene], explain=self.explain)

    def _occurrences(self, quantity: Quantity, key: _Counted) -> Run | None:
        own = self.model.interpolation(key.factor)
        if key.fields not in own.fields:
            return None
        events = own.matching(level := own.fields.index(key.fields), self.model.context(key.factor))
        found = list(
            Counter(
                each.tree for each in events if quantity.symbol == _TOTAL or each.outcome == key.factor.outcome
            ).items()
        )

        def term(n: int) -> Term:
            tree, count = found[n]
            return Term(
                str(tree + 1),
                Ref.exactly(_HERE(index=[str(tree + 1)]), count),
                f"{tree + 1}: {abridged(self.model.trees[tree].tree.words, 8)}",
            )

        ref = self._counts(key.factor, level)[quantity.symbol == _TOTAL]
        over = Over.sum("t", Ref(_HERE(index="t")), Lazy(len(found), term), [count for _, count in found])
        return single_step(
            tr("count⟪the noun⟫"),
            PSEUDOCODE,
            Step(ref.quantity, ref.value, over, Caption(mark("Counted tree by tree.")), 1),
        )

    def explain(self, quantity: Quantity) -> Run | None:
        key = quantity.key
        if isinstance(key, Factor):
            return self._opened(key) if key.given[0] in self.model.treebank.grammar.totals else None
        if isinstance(key, _HeadTag):
            is_known = key.tag in self.model.treebank.tags.possible[key.given[0]]
            return single_step(key.tag, PSEUDOCODE, self._tag_step(*key)) if is_known else None
        if isinstance(key, _Counted):
            return self._occurrences(quantity, key)
        return self.training.explain_weight(quantity) or self.model.treebank.grammar.explain(quantity)

    def table(self, factors: Sequence[Factor]) -> Table:
        cells: dict[Entry, Ref] = {((named(ref),), "p"): ref for ref in map(self.ref, factors)}
        return replace(table_of(tr("Factors"), "", Role.TRANSITION, cells), is_list=True)
