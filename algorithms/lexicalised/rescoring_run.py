"""The rescoring of one sentence as a run, and the factors that set its tree apart from the plain grammar's."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, partial

from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Tree
from algorithms.language import Wording, mark, tr
from algorithms.lexicalised.comparison import Compared, Rescored, comparison
from algorithms.lexicalised.interpolation_run import ExplainedModel
from algorithms.lexicalised.model.headed_tree import HeadedTree
from algorithms.lexicalised.pruning import Pruned
from algorithms.lexicalised.rescored_chart import RescoredChart, State
from algorithms.lexicalised.rescoring import BEST, Rescoring
from algorithms.lexicalised.symbols import RULE, factor_text
from algorithms.lexicalised.tree_runs import factors_run
from algorithms.pcfg import viterbi_run
from algorithms.pcfg.forest.symbols import GAMMA
from algorithms.pcfg.forest.terms import Terms
from algorithms.pcfg.inside_outside_run import InsideOutsideRun
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, ones
from algorithms.steps.formulas import Values, product_over
from algorithms.steps.lazy import Lazy
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol, figure, shown
from algorithms.steps.runs import Run, Step, Summary
from algorithms.steps.ties import one_of_the_best
from algorithms.steps.worksheets import Aside, Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    parse=mark("parse with the plain grammar"),
    prune=mark("keep the analyses with a high posterior"),
    states=mark("for each node C, head h and parent Cp, bottom-up:"),
    delta=mark("  ‹δ› = max p(r | C, h, Cp) · Π ‹δ› · Π p(d | D, C, h)"),
    daughters=mark("    over rules r and the heads d of dependents D"),
    tags=mark("    with a ‹δ› for each daughter, which is 1 for a tag"),
    best=mark("the best tree: max p(h | S) · ‹δ›"),
    compare=mark("compare it with the plain grammar's best"),
)
_KEPT = figure("kept", mark("kept"))
_PLAIN = Symbol("plain", "p")
_ONLY = Symbol("own", "Π")
_ODDS = figure("odds", mark("odds"))


class RescoringRun(Worksheet):
    """It has a step of δ for each constituent of the best tree. The other states open from the terms of those."""

    def __init__(
        self, explained: ExplainedModel, pruned: Pruned, chart: RescoredChart, tree: Tree, plain: Tree, title: str
    ) -> None:
        """`tree` is the best by the chart, and `plain` the best by the plain grammar."""
        self._explained = explained
        self._pruned = pruned
        self._rescoring = Rescoring(explained.interpolation, chart)
        finder = explained.model.treebank.finder
        self._tree = HeadedTree(tree, finder)
        plain_tree = HeadedTree(plain, finder)
        old = self._compared(plain_tree, self._tree)
        new = self._compared(self._tree, plain_tree)

        sheet = Sheet()
        sheet.begin(tr("prune"))
        sheet.add(self._pruning_step())
        sheet.begin(tr("rescore"))
        place_at_step = self._add_deltas(sheet, chart)
        tie = one_of_the_best(chart.ties())
        best = sheet.add(self._best_step(chart.top.head, tie))

        parses = [[tr("best parse:"), str(tree)]]
        products: Sequence[Ref] = ()
        first_product = len(sheet)
        if plain == tree:
            verdict = Caption(mark("The plain grammar chooses the same tree."))
        else:
            products = _add_products(sheet, old.only_here, new.only_here)
            verdict = _add_odds(sheet, *products)
            parses.append([tr("plain:"), str(plain)])
        product_steps = range(first_product, first_product + len(products))
        posteriors = [partial(self._posterior, headed) for headed in (plain_tree, self._tree)]
        steps = Rescored(place_at_step, product_steps, products, *posteriors)
        pictures = comparison(explained, chart, old, new, steps)
        summary: Summary = [parses, Caption(mark("probability: {p}"), p=best), Caption.joined(tie, verdict)]
        table = explained.table([factor for _, factor in explained.model.treebank.factors(self._tree)])
        super().__init__(title or tr("Viterbi"), PSEUDOCODE, sheet, pictures, [table], summary)

    def _compared(self, tree: HeadedTree, other: HeadedTree) -> Compared:
        """A tree, with those of its factors that the other tree lacks or has less often."""
        factors = self._explained.model.treebank.factors
        unmatched = Counter(factor for _, factor in factors(other))
        refs = []
        for _, factor in factors(tree):
            if unmatched[factor]:
                unmatched[factor] -= 1
            else:
                refs.append(self._explained.p(factor))
        return Compared(tree, refs)

    @cached_property
    def _terms(self) -> Terms:
        return Terms(self._pruned.forest)

    def _posterior(self, tree: HeadedTree, place: int) -> Ref:
        """γ of a constituent's analysis under the plain grammar. For a rule with words it is that of its node."""
        forest = self._pruned.forest

        def node_at(other: int) -> Node:
            rule, start, end, _ = tree.constituents[other]
            return Node(forest.grammar.rules.categories[rule.left], start, end)

        node = node_at(place)
        rule = tree.tree.rules[place]
        daughters = [daughter for daughter in tree.daughters[place] if daughter is not None]
        if len(daughters) < len(rule.right):
            return self._terms.ref(GAMMA, node)
        return self._terms.of_analysis(Analysis(node, rule, tuple(map(node_at, daughters))))

    def _pruning_step(self) -> Step:
        rules = self._explained.model.treebank.grammar.rules
        kept = [analysis for of_node in (self._pruned.analyses or {}).values() for analysis in of_node]

        def name(number: int) -> str:
            node, rule, _ = kept[number]
            return f"{shown(rules.text(rule))}, {node.start}–{node.end}"

        return Step(
            _KEPT(),
            Decimal(len(kept)),
            ones(Lazy(len(kept), name)),
            caption=Caption(mark("The analyses whose posterior under the plain grammar reaches the threshold.")),
            line="prune",
            opens=_KEPT("forest"),
            nested_title=tr("the forest"),
        )

    def _add_deltas(self, sheet: Sheet, chart: RescoredChart) -> dict[int, int]:
        """Write δ for the best tree from the bottom up, and return the place of each step's constituent."""
        states = [state for state, _ in chart.best_ways()]
        place_at_step = {}
        for place in self._tree.bottom_up():
            if self._rescoring.has_delta(states[place]):
                place_at_step[len(sheet)] = place
                sheet.add(self._delta_step(states[place]))
        return place_at_step

    def _delta_step(self, state: State) -> Step:
        template = mark(
            "The best {label} over these words with the head {head}: its rule, each dependent, and what is below."
        )
        caption = Caption(template, label=state.label, head=state.head)
        return replace(
            self._rescoring.delta.step(state), caption=caption, where=[self._rescoring.p_rule(state).quantity]
        )

    def _best_step(self, head: str, tie: Caption | None) -> Step:
        caption = Caption(mark("The best tree under the lexicalised model. Its head is {head}."), head=head)
        return replace(
            self._rescoring.best.step(),
            caption=Caption.joined(caption, tie),
            opens=BEST("t̂", "factors"),
            nested_title=tr("its factors"),
        )

    def explain(self, quantity: Quantity) -> Run | None:
        state = quantity.key
        if isinstance(state, State):
            return Aside(self, "‹δ›", [self._delta_step(state)]) if self._rescoring.has_delta(state) else None
        if quantity.symbol in (_KEPT, GAMMA):
            return InsideOutsideRun(self._pruned.forest)
        if quantity.symbol == _PLAIN:
            return viterbi_run.ViterbiRun(self._pruned.forest, tr("Plain grammar"))
        if quantity.symbol == BEST:
            return factors_run(self._tree, self._explained)
        return self._explained.explain(quantity)


def _add_products(sheet: Sheet, only_in_old: Sequence[Ref], only_in_new: Sequence[Ref]) -> tuple[Ref, Ref]:
    """Multiply the factors that only the plain grammar's tree has, and those that only the new one has."""

    def add_product(name: str, factors: Sequence[Ref], template: str) -> Ref:
        domain = Values(factors, general=Ref(RULE("…")), label=factor_text, heading=factor_text)
        product = product_over("", domain, lambda factor: factor)
        return sheet.let(_ONLY(index=[Wording(name)]), product, Caption(template), line="compare")

    sheet.begin(tr("compare"))
    old = add_product(mark("plain"), only_in_old, mark("The factors that only the plain grammar's tree has."))
    new = add_product(mark("heads"), only_in_new, mark("The factors that only the new tree has."))
    return old, new


def _add_odds(sheet: Sheet, old: Ref, new: Ref) -> Caption:
    """Write how much likelier the new tree is than the plain grammar's, and return that in words."""
    sheet.begin(tr("odds"))
    caption = Caption(
        mark("All other factors are the same. So the new tree is this many times as likely as the plain grammar's.")
    )
    odds = sheet.let(_ODDS(), new / old, caption, line="compare", opens=_PLAIN("t"), nested_title=tr("the plain parse"))
    return Caption(mark("It is {odds} times as likely as the plain grammar's tree."), odds=odds)
