"""Inside and outside probabilities, and the expected counts that follow from them."""

import math
from collections import defaultdict
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.display.typesetting import as_text
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.pcfg import failure
from algorithms.pcfg.forest import LEXICAL, Forest
from algorithms.pcfg.forest_run import DIVERGES, ForestRun
from algorithms.pcfg.models.grammar import RULE
from algorithms.pcfg.scenes import Frame
from algorithms.pcfg.terms import ALPHA, BETA, GAMMA, Terms
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Operator, Over, Ref, Term, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Phase, Run, Step, Summary
from algorithms.steps.values import from_log, json_log, log_of

COUNT = Symbol("count", "f", RULE.role, probability=False)
_PRINTED_RULES = 60


def result(forest: Forest) -> dict[str, Any]:
    counts, text = forest.log_counts if forest.has_posteriors else {}, forest.grammar.rules.text
    found = {
        "log_total": json_log(forest.log_total),
        "parses": forest.parses,
        "counts": {text(rule): count for rule, log in counts.items() if (count := math.exp(log))},
    }
    return found if forest.has_posteriors else found | {"reason": as_text(_why_not(forest))}


def _why_not(forest: Forest) -> Caption:
    return Caption(DIVERGES) if forest.parsed else failure.reason(Terms(forest))


class InsideOutsideRun(ForestRun):
    pseudocode = (
        mark("for each node A, bottom-up:"),
        mark("  ‹α›(A) = Σ p(A → X…) · Π ‹α›(X)"),
        mark("‹β›(root) = 1"),
        mark("for each node A, top-down:"),
        mark("  ‹β›(A) = Σ ‹β›(B) · p(B → … A …) · Π ‹α›(sisters)"),
        mark("γ(A) = ‹α›(A) · ‹β›(A) / ‹α›(root)"),
        mark("γ(A → X…) = ‹β›(A) · p(A → X…) · Π ‹α›(X) / ‹α›(root)"),
        mark("f(rule) = Σ of its γ, wherever it is used"),
        mark("p(t | s) = p(t) / ‹α›(root)"),
    )
    symbols = (ALPHA, BETA, GAMMA)

    def __init__(self, forest: Forest, title: str = "") -> None:
        super().__init__(forest, forest.nodes)
        self.title = title or tr("Inside–outside")
        phases = [self._pass(tr("inside ‹α›"), ALPHA, self._inside), self._failure(ALPHA)]
        self._shares = Phase(tr("γ of nodes"), self.nodes.by_width(turns=False) * forest.has_posteriors, self._share)
        if forest.has_posteriors:
            analyses = [
                [self.terms.of_analysis(each).quantity for each in own] for own in (forest.listed or {}).values()
            ]
            counts = defaultdict(list)
            for rule in forest.log_counts:
                counts[rule.left].append(self.count(rule))
            phases += [
                self._pass(tr("outside ‹β›"), BETA, self._outside, downwards=True),
                self._shares,
                self._steps(tr("γ of rules"), analyses, self._analysis_share),
                self._steps(tr("counts"), list(counts.values()), self._expected),
            ]
        self._begin(*phases)

    def count(self, rule: Rule) -> Quantity:
        return COUNT(self.forest.grammar.rules.text(rule), key=rule)

    def _inside(self, node: Node) -> Step:
        ref, over = self.terms.ref(ALPHA, node), self.terms.built(ALPHA, node)
        template = mark("{label} over {words} has several analyses. Its inside probability is their sum.")
        if len(over.terms) == 1:
            template = mark("{label} over {words} has one analysis: its rule, times what is inside its parts.")
            if isinstance(over.terms[0].expression, Ref):
                template = mark("{label} over {words} comes from a single rule.")
        if ref.number.is_infinite():
            template = DIVERGES
        elif node == self.forest.root:
            template = mark(
                "{label} over the whole sentence adds up all its parses: this is the sentence's probability."
            )
        caption = Caption(template, label=ref.quantity.index[0], words=self.words(node))
        return Step(ref.quantity, ref.value, over, caption, 1)

    def _outside(self, node: Node) -> Step:
        ref, expression = self.terms.ref(BETA, node), self.terms.used(node)
        template = mark(
            "Outside {label} over {words} lie its parent's outside, the parent's rule, and its sisters' inside."
        )
        if not isinstance(expression, Over):
            template = mark("Nothing lies outside {label} over the whole sentence.")
        elif len(expression.terms) > 1:
            template = mark("{label} over {words} is used in several places. Each gives parent × rule × sisters.")
        caption = Caption(template, label=ref.quantity.index[0], words=self.words(node))
        return Step(ref.quantity, ref.value, expression, caption, 4 if isinstance(expression, Over) else 2)

    @cached_property
    def _total(self) -> Ref:
        return self.terms.ref(ALPHA, self.forest.root)

    def _share(self, group: int, offset: int) -> Step:
        node = self.nodes[self._shares.starts[group] + offset]
        inside, outside, ref = (self.terms.ref(symbol, node) for symbol in self.symbols)
        template = mark("Inside times outside are all parses with {label} over {words}. γ is their share.")
        if self.forest.network.on_cycle[node.item] or node.start == node.end:
            template = mark("How often a parse is expected to have {label} over {words}. It can have it several times.")
        caption = Caption(template, label=ref.quantity.index[0], words=self.words(node))
        return Step(ref.quantity, ref.value, ratio(product(inside, outside), self._total), caption, 5)

    def _weight(self, node: Node, rule: Rule, parts: tuple[Node, ...]) -> Expression:
        return ratio(product(self.terms.ref(BETA, node), *self.terms.factors(ALPHA, rule, parts)), self._total)

    def _analysis_share(self, quantity: Quantity) -> Step:
        analysis, names = quantity.key, self.terms.names
        assert isinstance(analysis, Analysis)
        template = mark("The share of the parses that build {node} as {parts}.")
        caption = Caption(template, node=names([analysis.node]), parts=names(analysis.parts))
        return Step(quantity, self.terms.of_analysis(analysis).value, self._weight(*analysis), caption, 6)

    def _expected(self, quantity: Quantity) -> Step:
        rule = quantity.key
        assert isinstance(rule, Rule)
        over = self._over_spans(rule) if self.forest.listed is None else self._over_analyses(rule)
        template = mark("How often a parse is expected to use {rule}: its γ, added up over the forest.")
        caption = Caption(template, rule=shown(quantity.arguments[0]))
        return Step(quantity, from_log(self.forest.log_counts[rule]), over, caption, 7)

    def _over_analyses(self, rule: Rule) -> Over:
        analyses = [each for own in (self.forest.listed or {}).values() for each in own if each.rule == rule]
        refs = [*map(self.terms.of_analysis, analyses)]
        names = [f"{self.terms.name(each.node)} → {self.terms.names(each.parts)}" for each in analyses]
        pattern = Ref(GAMMA("…", index=refs[0].quantity.index))
        scores = np.array([log_of(ref.number) for ref in refs])
        return Over(Operator.SUM, "", pattern, [Term(n, ref, n) for n, ref in zip(names, refs, strict=True)], scores)

    def _over_spans(self, rule: Rule) -> Over:
        forest, item = self.forest, self.forest.grammar.rules.categories[rule.left]
        number = LEXICAL if rule.word is not None else forest.grammar.rules.numbers[rule]
        uses = np.full((forest.n + 1, forest.n + 1), -np.inf)
        for width in range(forest.n + 1) if number != LEXICAL else ():
            uses[width, : forest.n + 1 - width] = forest.uses_by_width(np.array([number]), width)[0]
        for start in (start for start, word in enumerate(forest.words) if word == rule.word):
            uses[1, start] = (
                forest.outside[Node(item, start, start + 1)] + forest.entries[start][item][1] - forest.log_total
            )
        widths, starts = np.nonzero(uses > -np.inf)

        def term(k: int) -> Term:
            node = Node(item, int(starts[k]), int(starts[k] + widths[k]))
            parts = self.terms.opened(ALPHA, forest.below(node, number))
            return Term(self.terms.name(node), self._weight(node, rule, parts), self.terms.name(node))

        inner = Ref(ALPHA("i", "k", index=["X…"]))
        pattern = ratio(product(Ref(BETA("i", "k", index=[rule.left])), forest.grammar.ref(rule), inner), self._total)
        return Over(Operator.SUM, "i, k", pattern, Lazy(len(widths), term), uses[widths, starts])

    def find(self, quantity: Quantity) -> int | None:
        node = self.terms.node_of(quantity) if quantity.symbol == GAMMA and len(self._shares) else None
        place = self.nodes.place(node) if node else None
        return super().find(quantity) if place is None else (self.index(self._shares) or 0) + place

    def frame(self, index: int) -> Frame:
        return Frame(self.symbols[: self.phases.index(self.place(index).phase) + 1] if self.forest.parsed else (ALPHA,))

    def summary(self) -> Summary:
        if not self.forest.has_posteriors:
            return [_why_not(self.forest)]
        counts, text = self.forest.log_counts, self.forest.grammar.rules.text
        rules = sorted(counts, key=counts.__getitem__, reverse=True) if len(counts) > _PRINTED_RULES else counts
        template = mark("The sentence has probability {total}, from {parses}. Expected rule counts:")
        rows: list[Any] = [[shown(text(rule)), from_log(counts[rule])] for rule in list(rules)[:_PRINTED_RULES]]
        rest = [Caption(mark("These are the largest. --json gives all."))] * (len(counts) > _PRINTED_RULES)
        return [Caption(template, total=self._total, parses=self.how_many), rows, *rest]


class WithInside(ForestRun):
    """A run that only quotes the sentence's probability, and lets it open into the inside algorithm."""

    @cached_property
    def _inside_run(self) -> Run:
        return InsideOutsideRun(self.forest)

    def explain(self, quantity: Quantity) -> Run | None:
        return self._inside_run if quantity.symbol in InsideOutsideRun.symbols else super().explain(quantity)
