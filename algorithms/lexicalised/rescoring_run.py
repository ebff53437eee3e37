"""The rescoring of one sentence as a run, and the factors that set its tree apart from the plain one."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from algorithms.engines.forest.rules import Tree
from algorithms.language import Wording, mark, tr
from algorithms.lexicalised.heads import TOP, Headed
from algorithms.lexicalised.model import Factor
from algorithms.lexicalised.pruning import Pruned
from algorithms.lexicalised.rescoring import Rescored, State
from algorithms.lexicalised.terms import DEPENDENT, RULE, Terms, named
from algorithms.lexicalised.tree_runs import factors_run, head_notes
from algorithms.pcfg import viterbi
from algorithms.pcfg.inside_outside import InsideOutsideRun
from algorithms.pcfg.scenes import Drawn, Mark, TreeScene
from algorithms.scenes.charts import Bar, BarsScene
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Operator, Over, Ref, Term, ones, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, shown
from algorithms.steps.runs import Cells, Run, Scene, Step, Summary
from algorithms.steps.ties import one_of_the_best
from algorithms.steps.values import from_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("parse with the plain grammar"),
    mark("keep the analyses with a high posterior"),
    mark("for each node C, head h and parent, bottom-up:"),
    mark("  ‹δ› = max p(r | C, h, Cp) · Π ‹δ› · Π p(d | D, C, h)"),
    mark("the best tree: max p(h | S) · ‹δ›"),
    mark("compare it with the plain grammar's best"),
)
_DELTA, _BEST, _PLAIN, _ODDS = (
    Symbol("delta", "‹δ›"),
    Symbol("best", "p"),
    Symbol("plain", "p"),
    Symbol("odds", mark("odds"), probability=False),
)
_KEPT, _OWN = Symbol("kept", mark("kept"), probability=False), Symbol("own", "Π")
_BARS = 11


class RescoringRun(Worksheet):
    def __init__(self, terms: Terms, pruned: Pruned, rescored: Rescored, tree: Tree, plain: Tree, title: str) -> None:
        self._terms, self._pruned, self._rescored, sheet = terms, pruned, rescored, Sheet()
        treebank, states = terms.model.treebank, rescored.states()
        self._trees = [Headed(each, treebank.finder) for each in (plain, tree)]
        factors = [list(treebank.factors(each)) for each in self._trees]
        self._own = [_without(*factors), _without(*factors[::-1])]
        sheet.begin(tr("prune"))
        kept = [analysis for own in (pruned.analyses or {}).values() for analysis in own]
        names = Lazy(
            len(kept),
            lambda n: f"{shown(treebank.grammar.rules.text(kept[n].rule))}, {kept[n].node.start}–{kept[n].node.end}",
        )
        caption = Caption(mark("The analyses whose posterior under the plain grammar reaches the threshold."))
        sheet.add(
            Step(
                _KEPT(),
                Decimal(len(kept)),
                ones(names),
                caption,
                1,
                opens=_KEPT("forest"),
                nested_title=tr("the forest"),
            )
        )
        sheet.begin(tr("rescore"))
        self._order = [place for place in self._trees[1].bottom_up() if treebank.form(tree.rules[place])]
        for place in self._order:
            sheet.add(self._delta_step(states[place]))
        tops = rescored.dependents(pruned.forest.root, rescored.start, TOP, TOP)
        choices = [Term(state.head, product(self._as_dependent(state, TOP), *self._delta(state))) for _, state in tops]
        over = Over(
            Operator.MAX,
            "h",
            product(Ref(DEPENDENT("h", given=[rescored.start])), Ref(_DELTA(index=[f"{rescored.start}:h"]))),
            choices,
            np.array([log for log, _ in tops]),
        )
        caption = Caption(
            mark("The best tree under the lexicalised model. Its head is {head}."), head=rescored.top.head
        )
        tie = one_of_the_best(rescored.ties())
        best = sheet.add(
            Step(
                _BEST("t̂"),
                from_log(rescored.log),
                over,
                Caption.joined(caption, tie),
                4,
                opens=_BEST("t̂", "factors"),
                nested_title=tr("its factors"),
            )
        )
        verdict = self._compare(sheet) if plain != tree else Caption(mark("The plain grammar chooses the same tree."))
        scenes: list[Scene] = [
            TreeScene(self._content),
            *[BarsScene(self._bars, "difference", mark("Difference"))] * any(self._own),
        ]
        rows: Cells = [[tr("best parse:"), str(tree)], *[[tr("plain:"), str(plain)]] * (plain != tree)]
        summary: Summary = [rows, Caption(mark("probability: {p}"), p=best), Caption.joined(tie, verdict)]
        self._same = verdict if plain == tree else None
        super().__init__(
            title or tr("Viterbi"), PSEUDOCODE, sheet, scenes, [terms.table([each for _, each in factors[1]])], summary
        )

    def _delta(self, state: State) -> list[Ref]:
        """None for a tag, whose δ is 1."""
        way, treebank = self._rescored.way(state), self._terms.model.treebank
        quantity = _DELTA(
            state.node.start, state.node.end, index=[f"{state.label}:{state.head}"], given=[state.parent], key=state
        )
        return [Ref(quantity, from_log(way.log))] if way and treebank.form(way.analysis.rule) else []

    def _as_dependent(self, state: State, head: str) -> Ref:
        return self._terms.ref(Factor(state.head, (state.label, state.parent, head)))

    def _delta_step(self, state: State) -> Step:
        treebank, ways = self._terms.model.treebank, self._rescored.ways(state)

        def term(n: int) -> Term:
            _, (_, rule, parts), below = ways[n]
            chief, form = parts[treebank.finder.find(rule).place], treebank.form(rule)
            refs = [self._terms.ref(Factor(form or rule, (state.label, state.head, state.parent)))]
            for each in below:
                refs += [*([] if each.node == chief else [self._as_dependent(each, state.head)]), *self._delta(each)]
            return Term(str(n), product(*refs), " ".join(f"{each.label}:{each.head}" for each in below) or state.head)

        pattern = product(
            Ref(RULE("r", given=["C", "h", "Cp"])), Ref(DEPENDENT("d", given=["D", "C", "h"])), Ref(_DELTA("…"))
        )
        over, (ref,) = (
            Over(Operator.MAX, "", pattern, Lazy(len(ways), term), np.array([way.log for way in ways])),
            self._delta(state),
        )
        template = mark(
            "The best {label} over these words with the head {head}: its rule, each dependent, and what is below."
        )
        return Step(ref.quantity, ref.value, over, Caption(template, label=state.label, head=state.head), 3)

    def _compare(self, sheet: Sheet) -> Caption:
        sheet.begin(tr("compare"), "difference")
        products = []
        for name, own, template in zip(
            (Wording(mark("plain")), Wording(mark("heads"))),
            self._own,
            (
                mark("The factors that only the plain grammar's tree has."),
                mark("The factors that only the new tree has."),
            ),
            strict=True,
        ):
            refs = [self._terms.ref(factor) for _, factor in own]
            terms = [Term(str(n), ref, named(ref)) for n, ref in enumerate(refs)]
            over = Over(Operator.PRODUCT, "", Ref(RULE("…")), terms, np.array([log_of(ref.number) for ref in refs]))
            products.append(sheet.let(_OWN(index=[name]), over, Caption(template), 5))
        sheet.begin(tr("odds"))
        caption = Caption(
            mark("All other factors are the same. So the new tree is this many times as likely as the plain grammar's.")
        )
        odds = sheet.let(_ODDS(), ratio(products[1], products[0]), caption, 5, _PLAIN("t"), tr("the plain parse"))
        return Caption(mark("It is {odds} times as likely as the plain grammar's tree."), odds=odds)

    def _bars(self) -> list[tuple[str, list[Bar]]]:
        groups = []
        for title, own in zip(
            (tr("Only in the plain parse"), tr("Only in the lexicalised parse")), self._own, strict=True
        ):
            refs = sorted((self._terms.ref(factor) for _, factor in own), key=lambda ref: ref.number)[:_BARS]
            groups.append((title, [Bar(named(ref), ref, float(ref.number)) for ref in refs]))
        return [group for group in groups if group[1]]

    def _content(self, index: int) -> TreeScene.Content:
        marks = [{place: Mark.LIT for place, _ in own} for own in self._own]
        if 0 < index <= len(self._order):
            marks[1] = {self._order[index - 1]: Mark.CURRENT}
        titles = Caption(mark("Plain grammar")), Caption(mark("With heads"))
        trees = [
            Drawn(tree.tree, title, own, notes=head_notes(tree))
            for tree, title, own in zip(self._trees, titles, marks, strict=True)
        ]
        return TreeScene.Content(trees[1:], self._same) if self._same else TreeScene.Content(trees)

    def explain(self, quantity: Quantity) -> Run | None:
        if isinstance(quantity.key, State):
            return Aside(self, "‹δ›", [self._delta_step(quantity.key)]) if self._delta(quantity.key) else None
        if quantity.symbol == _KEPT:
            return InsideOutsideRun(self._pruned.forest)
        if quantity.symbol == _PLAIN:
            return viterbi.ViterbiRun(self._pruned.forest, tr("Plain grammar"))
        return factors_run(self._trees[1], self._terms) if quantity.symbol == _BEST else self._terms.explain(quantity)


def _without(own: Sequence[tuple[int, Factor]], other: Sequence[tuple[int, Factor]]) -> list[tuple[int, Factor]]:
    left, found = Counter(factor for _, factor in other), []
    for place, factor in own:
        left[factor] -= 1
        found += [(place, factor)] * (left[factor] < 0)
    return found
