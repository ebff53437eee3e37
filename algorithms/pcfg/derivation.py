"""A leftmost derivation, rule by rule, with the product of the probabilities so far."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Any

from algorithms.display.typesetting import as_text
from algorithms.engines.forest.rules import EMPTY, Tree, Word, parts_text
from algorithms.language import Wording, mark, tr
from algorithms.pcfg.models.derivations import MAX_SAMPLED
from algorithms.pcfg.models.grammar import RULE, Grammar
from algorithms.pcfg.scenes.annotated import annotated_labels
from algorithms.pcfg.scenes.trees import Drawn, Mark, Offer, Section, TreeScene, probability_line
from algorithms.problems.readers.symbols import input_text
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Values, product_over
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol, abridged, shown
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.values import from_log, json_log, log_of

PRODUCT = Symbol("derivation", "P")


class LeftmostDerivation:
    """The rules of a tree, in the order in which they replace the leftmost category."""

    def __init__(self, grammar: Grammar, tree: Tree) -> None:
        self.p = [grammar.ref(rule) for rule in tree.rules]
        self.logs = [0.0, *accumulate(log_of(ref.number) for ref in self.p)]

    @recurrence(PRODUCT)
    def probability(self, done: int) -> Expression:
        """P: the probability of the derivation after so many rules."""
        if done == 0:
            return Constant(1)
        return self.probability(done - 1) * self.p[done - 1]

    @probability.kernel
    def _probability_from_logs(self, done: int) -> Decimal:
        return from_log(self.logs[done])

    @probability.name
    def _name_of_probability(self, done: int) -> Quantity:
        return PRODUCT(index=[str(done)])


PSEUDOCODE = Pseudocode(
    start=mark("begin with the start symbol, and P = 1"),
    loop=mark("while the sentential form has a category:"),
    expand=mark("  replace the leftmost by one of its rules"),
    probability=mark("  P = P · p(rule)"),
    product=mark("the tree's probability is P = Π p(rule)"),
)
_OFFERED_RULES = 60
_SYMBOLS_IN_FORM = 24
_RULES_IN_LEDGER = 12
_MOST_FACTORS_WRITTEN = 16


class DerivationRun(Run):
    """A step for the start symbol, and one for each rule. The tree need not be complete."""

    pseudocode = PSEUDOCODE

    def __init__(self, grammar: Grammar, tree: Tree, is_sampled: bool = False, reason: Caption | None = None) -> None:
        """`reason` says why there is no derivation of the sentence that was asked for."""
        self.title = tr("Derivation")
        self._grammar = grammar
        self._tree = tree
        self._is_sampled = is_sampled
        self._reason = reason
        self._derivation = LeftmostDerivation(grammar, tree)
        probability = Steps(self._derivation.probability, self._describe)
        super().__init__(phase(tr("leftmost derivation"), for_each(range(len(tree.rules) + 1), probability.at)))

    def _describe(self, step: Step, done: int) -> Caption | Step:
        if done == 0:
            caption = Caption(mark("Every derivation begins with the start symbol {start}."), start=self._grammar.start)
            return replace(step, caption=self._reason or caption, line="start")
        rule = self._tree.rules[done - 1]
        if self._is_complete(done):
            template = mark("After {rule}, only words are left. The product is the probability of the tree.")
            caption = Caption(template, rule=self._rule_text(done - 1))
            return replace(step, expression=self._product(), caption=caption, line="product")
        if done == MAX_SAMPLED and self._is_sampled:
            template = mark("Sampling stops at this limit. With these probabilities, a tree may grow for ever.")
        else:
            template = mark("{category} was the leftmost category, and {rule} has replaced it.")
        return Caption(template, category=rule.left, rule=self._rule_text(done - 1))

    def _is_complete(self, done: int) -> bool:
        return done == len(self._tree.rules) and self._tree.next_category is None

    def _rule_text(self, place: int) -> str:
        return shown(self._grammar.rules.text(self._tree.rules[place]))

    def _product(self) -> Expression:
        """All the factors of the tree, written out."""

        def name(factor: Ref) -> str:
            return shown(factor.quantity.arguments[0])

        factors = Values(self._derivation.p, general=Ref(RULE(Wording(mark("rule")))), label=name, heading=name)
        return product_over("", factors, lambda factor: factor)

    def explain(self, quantity: Quantity) -> Run | None:
        return self._grammar.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return (self._grammar.table,)

    def _so_far(self, done: int) -> Tree:
        return Tree(self._tree.rules[:done], self._grammar.start)

    def _form_text(self, done: int) -> str:
        """The sentential form after so many rules."""
        symbols = [parts_text([part], self._grammar.rules.categories) for part in self._so_far(done).form()]
        return abridged(symbols, _SYMBOLS_IN_FORM) or EMPTY

    def _offers(self, tree: Tree) -> list[Offer]:
        """The rules that the user can go on with. For a complete tree, the offer is to parse its sentence."""
        grammar = self._grammar
        category = tree.next_category
        if category is None and not tree.words:
            return []
        if category is None:
            edits = {"input": input_text([tree.words]), "algorithm": "forest"}
            return [Offer(tr("Find all parses of this sentence"), edits)]
        before = "".join(grammar.rules.text(rule) + "\n" for rule in tree.rules)
        rules = grammar.rules.with_left_side(category)
        rules.sort(key=lambda rule: -grammar.logs[grammar.rules.numbers[rule]])
        by_text = {grammar.rules.text(rule): rule for rule in rules[:_OFFERED_RULES]}
        return [
            Offer(shown(text), {"derivation": "chosen", "choices": f"{before}{text}\n"}, grammar.ref(rule))
            for text, rule in by_text.items()
        ]

    def _content(self, done: int) -> TreeScene.Content:
        labels = annotated_labels(self._tree, self._grammar.rules.origins)
        numbers = self._derivation.p.__getitem__
        drawn = Drawn(self._tree, marks={done - 1: Mark.CURRENT}, numbers=numbers, reached=done, labels=labels)
        drawn = replace(drawn, faint_words=True)
        offers = self._offers(self._so_far(done))
        return TreeScene.Content([drawn], self._footer(done), offers, ledger=[self._products(done)])

    def _footer(self, done: int) -> Caption:
        """The sentential form. Once that is the sentence on the baseline, the product takes its place."""
        if not self._is_complete(done) or done > _MOST_FACTORS_WRITTEN:
            return Caption(mark("Sentential form:   {form}"), form=self._form_text(done))
        factors = {f"p{place}": factor for place, factor in enumerate(self._derivation.p)}
        product = Caption(" · ".join(f"{{{name}}}" for name in factors), **factors)
        value = self._derivation.probability(done)
        return Caption(mark("The tree's probability:   {product} = {value}"), product=product, value=value)

    def _products(self, done: int) -> Section:
        """The product after each of the latest rules. Its bar shrinks by the rule's probability."""
        lines = []
        for count in range(max(done - _RULES_IN_LEDGER, 0) + 1, done + 1):
            line = probability_line(self._rule_text(count - 1), self._derivation.probability(count), count == done)
            lines.append(line._replace(note=Caption("· {p} =", p=self._derivation.p[count - 1])))
        if done < _RULES_IN_LEDGER:
            lines.insert(0, probability_line(self._grammar.start, self._derivation.probability(0), done == 0))
        return Section(Caption(mark("The product P after each rule")), lines, left_out=done + 1 - len(lines))

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return (TreeScene(lru_cache(maxsize=2)(self._content)),)

    def summary(self) -> Summary:
        if self._reason:
            return [self._reason]
        rows: list[list[str | Decimal]] = [[tr("rule"), "p", "P", tr("sentential form")]]
        rows.append(["", "", "1", self._grammar.start])
        for done, p in enumerate(self._derivation.p, 1):
            so_far = self._derivation.probability(done)
            rows.append([shown(p.quantity.arguments[0]), p.number, so_far.number, self._form_text(done)])
        return [rows, [[str(self._tree)]]]

    def result(self) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "rules": [self._grammar.rules.text(rule) for rule in self._tree.rules],
            "form": [part.text if isinstance(part, Word) else part for part in self._tree.form()],
            "tree": str(self._tree),
            "log_score": None if self._reason else json_log(self._derivation.logs[-1]),
            "complete": self._tree.next_category is None,
        }
        if self._reason:
            fields["reason"] = as_text(self._reason)
        return fields
