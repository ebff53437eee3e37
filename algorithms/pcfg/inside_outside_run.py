"""Inside-outside as a run: α upwards, β downwards, then γ and the expected counts, with their captions."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from algorithms.display.typesetting import as_text
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.pcfg.forest import failure
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.forest.symbols import ALPHA, BETA, GAMMA
from algorithms.pcfg.forest.terms import Terms, width_of
from algorithms.pcfg.forest_run import NODES_AND_ANALYSES, ForestRun
from algorithms.pcfg.inside_outside import InsideOutside
from algorithms.pcfg.models.grammar import left_side_of
from algorithms.pcfg.scenes.forest import Frame
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over, Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Cells, Phase, Run, Step, Summary
from algorithms.steps.values import from_log, json_log

PSEUDOCODE = NODES_AND_ANALYSES.with_lines(
    words=mark("‹α›(w) = 1 for each word w"),
    nodes=mark("for each node A, after all its parts:"),
    alpha=mark("  ‹α›(A) = Σ p(A → X…) · Π ‹α›(X) over its analyses"),
    root=mark("‹β›(root) = 1, for the start symbol over all words"),
    downwards=mark("for each other node A, after all its parents B:"),
    beta=mark("  ‹β›(A) = Σ ‹β›(B) · p(B → … A …) · Π ‹α›(sisters)"),
    cycle=mark("(solve the equations of a cycle together)"),
    gamma=mark("γ(A) = ‹α›(A) · ‹β›(A) / ‹α›(root)"),
    rule_gamma=mark("γ(A → X…) = ‹β›(A) · p(A → X…) · Π ‹α›(X) / ‹α›(root)"),
    count=mark("f(rule) = Σ γ(A → X…) over the analyses that use it"),
    tree=mark("for a parse t, p(t) = Π p(rule) over its rules"),
    posterior=mark("p(t | s) = p(t) / ‹α›(root)"),
)
_RULES_IN_SUMMARY = 60


class InsideOutsideRun(ForestRun):
    """A pass upwards for α, a pass downwards for β, then γ of the nodes and analyses, and at last the counts."""

    pseudocode = PSEUDOCODE
    symbols = (ALPHA, BETA, GAMMA)

    def __init__(self, forest: Forest, title: str = "") -> None:
        super().__init__(Terms(forest), forest.nodes)
        self.title = title or tr("Inside–outside")
        self._formulas = InsideOutside(self.terms)
        self._sequences = {
            ALPHA: Steps(self._formulas.alpha, self._describe_sequence),
            BETA: Steps(self._formulas.beta, self._describe_sequence, line="alpha"),
        }
        self._dead_ends = {ALPHA: self._formulas.alpha}
        phases = [self._pass(tr("inside ‹α›"), self._formulas.alpha, self._describe_alpha), self._failure(ALPHA)]
        if forest.has_posteriors:
            phases += [
                self._pass(tr("outside ‹β›"), self._formulas.beta, self._describe_beta, downwards=True),
                self._node_phase(),
                self._analysis_phase(),
                self._count_phase(),
            ]
        self._begin(*phases)

    def _node_phase(self) -> Phase:
        gamma = Steps(self._formulas.gamma, self._describe_gamma)
        widths = for_each(self.nodes.widths, lambda width: gamma.over(self.nodes.of_width(width)), turn_of=width_of)
        return phase(tr("γ of nodes"), widths)

    def _analysis_phase(self) -> Phase:
        """A large forest has too many analyses for a step each, and so has none of these steps."""
        rule_gamma = Steps(self._formulas.rule_gamma, self._describe_rule_gamma)
        listed = self.forest.listed or {}
        return phase(tr("γ of rules"), for_each(list(listed), lambda node: rule_gamma.over(listed[node])))

    @cached_property
    def _rules_of(self) -> dict[str, list[Rule]]:
        """The rules that have an expected count, by their left sides."""
        rules_of = defaultdict(list)
        if self.forest.has_posteriors:
            for rule in self.forest.log_counts:
                rules_of[rule.left].append(rule)
        return rules_of

    def _count_phase(self) -> Phase:
        count = Steps(self._formulas.count, self._describe_count)
        rules_of = self._rules_of
        categories = for_each(list(rules_of), lambda left: count.over(rules_of[left]), turn_of=left_side_of)
        return phase(tr("counts"), categories)

    def _describe_alpha(self, step: Step, node: Node) -> Caption:
        assert isinstance(step.expression, Over)
        terms = step.expression.terms
        if step.ref.number.is_infinite():
            template = failure.DIVERGES
        elif node == self.forest.root:
            template = mark(
                "{label} over the whole sentence adds up all its parses: this is the sentence's probability."
            )
        elif len(terms) != 1:
            template = mark("{label} over {words} has several analyses. Its inside probability is their sum.")
        elif isinstance(terms[0].expression, Ref):
            template = mark("{label} over {words} comes from a single rule.")
        else:
            template = mark("{label} over {words} has one analysis: its rule, times what is inside its parts.")
        return self._about(node, template)

    def _describe_beta(self, step: Step, node: Node) -> Caption | Step:
        if not isinstance(step.expression, Over):
            caption = self._about(node, mark("Nothing lies outside {label} over the whole sentence."))
            return replace(step, caption=caption, line="root")
        template = mark(
            "Outside {label} over {words} lie its parent's outside, the parent's rule, and its sisters' inside."
        )
        if len(step.expression.terms) > 1:
            template = mark("{label} over {words} is used in several places. Each gives parent × rule × sisters.")
        return self._about(node, template)

    def _describe_gamma(self, step: Step, node: Node) -> Caption:
        template = mark("Inside times outside are all parses with {label} over {words}. γ is their share.")
        if self.forest.can_repeat(node):
            template = mark(
                "A parse can have {label} over {words} several times. So this γ is an expected count, and may exceed 1."
            )
        elif self.forest.has_cycles:
            template = mark("With cycles, γ is an expected count: how often a parse has {label} over {words}.")
        return self._about(node, template)

    def _describe_rule_gamma(self, step: Step, analysis: Analysis) -> Caption:
        template = mark("The share of the parses that build {node} as {parts}.")
        if self.forest.can_repeat(analysis.node):
            template = mark("How often a parse is expected to build {node} as {parts}. It can do so several times.")
        elif self.forest.has_cycles:
            template = mark("The expected count of {node} built as {parts}.")
        return Caption(template, node=self.terms.name(analysis.node), parts=self.terms.names(analysis.parts))

    def _describe_count(self, step: Step, rule: Rule) -> Caption:
        template = mark("How often a parse is expected to use {rule}: its γ, added up over the forest.")
        return Caption(template, rule=shown(self.forest.grammar.rules.text(rule)))

    def frame(self, index: int) -> Frame:
        """Each of the first three phases adds its quantity to the nodes."""
        if not self.forest.parsed:
            return Frame((ALPHA,))
        phases_begun = self.phases.index(self.place(index).phase) + 1
        counted = max(index + 1 - (len(self) - len(self._counted_rules)), 0)
        return Frame(self.symbols[:phases_begun], counts=self._largest_counts(counted))

    @cached_property
    def _counted_rules(self) -> list[Rule]:
        """The rules in the order of the steps of their counts, which are the last of the run."""
        return [rule for rules in self._rules_of.values() for rule in rules]

    def _largest_counts(self, counted: int) -> Sequence[Ref]:
        """The counts of the first few rules, from the largest downwards."""
        rules = sorted(self._counted_rules[:counted], key=lambda rule: -self.forest.log_counts[rule])
        return Lazy(len(rules), lambda place: self._formulas.count(rules[place]))

    def summary(self) -> Summary:
        if not self.forest.has_posteriors:
            return [_why_no_counts(self.forest)]
        counts = self.forest.log_counts
        rules = list(counts)
        if len(counts) > _RULES_IN_SUMMARY:
            rules = sorted(counts, key=counts.__getitem__, reverse=True)[:_RULES_IN_SUMMARY]
        template = mark("The sentence has probability {total}, from {parses}. Expected rule counts:")
        heading = Caption(template, total=self._formulas.alpha(self.forest.root), parses=self.how_many)
        rows: Cells = [[shown(self.forest.grammar.rules.text(rule)), from_log(counts[rule])] for rule in rules]
        if len(rules) < len(counts):
            return [heading, rows, Caption(mark("These are the largest. --json gives all."))]
        return [heading, rows]


class WithInside(ForestRun):
    """A run that only quotes the sentence's probability, and lets it open into the inside algorithm."""

    @cached_property
    def _inside_run(self) -> Run:
        return InsideOutsideRun(self.forest)

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol in InsideOutsideRun.symbols:
            return self._inside_run
        return super().explain(quantity)


def result(forest: Forest) -> dict[str, Any]:
    """The sentence's probability and the expected counts, for the JSON report."""
    log_counts = forest.log_counts if forest.has_posteriors else {}
    counts = {forest.grammar.rules.text(rule): math.exp(log) for rule, log in log_counts.items()}
    fields: dict[str, Any] = {
        "log_total": json_log(forest.log_total),
        "parses": forest.parses,
        "counts": {rule: count for rule, count in counts.items() if count},
    }
    if not forest.has_posteriors:
        fields["reason"] = as_text(_why_no_counts(forest))
    return fields


def _why_no_counts(forest: Forest) -> Caption:
    return Caption(failure.DIVERGES) if forest.parsed else failure.reason(Terms(forest))
