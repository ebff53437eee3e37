"""A coarse-to-fine parse as a run: the pruned chart, the sentence's probability, and the posteriors of the tree."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache

import numpy as np

from algorithms.engines.arrays import Floats, log_sum, logs
from algorithms.engines.forest.rules import Rule, Word
from algorithms.language import mark, tr
from algorithms.pcfg.annotation.changes import restored
from algorithms.pcfg.forest import Forest, Nodes
from algorithms.pcfg.inside_outside import InsideOutsideRun
from algorithms.pcfg.models.grammar import RULE
from algorithms.pcfg.scenes import ChartScene, Drawn, Frame, Mark, TreeScene
from algorithms.pcfg.terms import ALPHA, BETA, GAMMA, Terms
from algorithms.split_merge.engine.fine import WORD, FineChart, Use
from algorithms.split_merge.model import Cell, Model
from algorithms.split_merge.terms import PSEUDOCODE, Item, Link, SubsymbolTerms, Valued
from algorithms.split_merge.tree_run import in_words
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, Term, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.ties import one_of_the_best
from algorithms.steps.values import from_log, log_of

_COARSE, _KEPT = Symbol("unsplit", "p"), Symbol("kept", mark("kept"), probability=False)
_USE, _SCORE, _CLASS = Symbol("rule_posterior", "q"), Symbol("score", "Q"), Symbol("class", "p", RULE.role)


class PrunedGraph:
    """A fine chart as a `Graph`."""

    def __init__(self, model: Model, chart: FineChart, coarse: Forest) -> None:
        self.model, self._chart, self._coarse, self._skeleton = model, chart, coarse, chart.skeleton
        self.words: Sequence[str] = chart.pruned.words
        self.root = Item(0, 0, chart.n)

    def _row(self, table: Floats, item: Item) -> tuple[Floats, float]:
        chart, (category, start, end, _) = self._chart, item
        values = table[chart.bases[end - start] + start, category, : self.model.layout.sizes[category]]
        return logs(values), float(chart.log_units[end] - chart.log_units[start])

    def log_inside(self, item: Item) -> Floats:
        values, unit = self._row(self._chart.inside, item)
        return values + unit

    def log_outside(self, item: Item) -> Floats:
        values, unit = self._row(self._chart.outside, item)
        return values + self._chart.log_total - unit

    def link(self, use: Use) -> Link:
        skeleton, mother = self._skeleton, Item(use.category, use.start, use.end)
        if use.rule == WORD:
            return Link(WORD, mother, ())
        first = Item(int(skeleton.firsts[use.rule]), use.start, use.middle)
        second = Item(int(skeleton.seconds[use.rule]), use.middle, use.end)
        return Link(use.rule, mother, (first,) if second.category == skeleton.nothing else (first, second))

    @cached_property
    def _binary(self) -> tuple[dict[Item, list[Link]], dict[Item, list[tuple[Link, int]]]]:
        below, above = defaultdict(list), defaultdict(list)
        for width, edges in self._chart.pruned.edges.items():
            for rule, start, middle in zip(*(each.tolist() for each in edges), strict=True):
                link = self.link(Use(int(self._skeleton.mothers[rule]), rule, start, middle, start + width))
                below[link.mother].append(link)
                for place, daughter in enumerate(link.daughters):
                    above[daughter].append((link, place))
        return below, above

    def _unary(self, item: Item, sides: np.ndarray) -> list[Link]:
        unary, mothers = self._chart.prepared.unary, self._skeleton.mothers
        rules = unary[sides[unary] == item.category].tolist()
        return [self.link(Use(int(mothers[rule]), rule, item.start, item.end, item.end)) for rule in rules]

    def below(self, item: Item) -> Sequence[Link]:
        is_tag = item.end == item.start + 1 and item.category in self._chart.pruned.tags[item.start]
        return [*[Link(WORD, item, ())] * is_tag, *self._binary[0][item], *self._unary(item, self._skeleton.mothers)]

    def above(self, item: Item) -> Sequence[tuple[Link, int]]:
        return [*self._binary[1][item], *((link, 0) for link in self._unary(item, self._skeleton.firsts))]

    def word_logs(self, item: Item) -> Floats:
        log = self._chart.pruned.tags[item.start][item.category]
        return logs(self._chart.prepared.word_scores(item.category, self.words[item.start], log))

    def word_factors(self, item: Item, row: int) -> list[Expression]:
        """A rare or unknown word has the subsymbol's probability of its class, times its own share of that."""
        word, name, prepared = self.words[item.start], self._skeleton.categories[item.category], self._chart.prepared
        token, unsplit = self._skeleton.token(word), self._coarse.grammar.ref(Rule(name, (Word(word),)))
        if (column := self.model.layout.word_column(item.category, token)) is None:
            return [unsplit]
        own = self.model.rule(Cell(item.category, row, column))
        whole = Ref(_CLASS(f"{name} -> {token}"), Decimal(prepared.unsplit_probability(item.category, token)))
        return [own] if token == word else [own, ratio(unsplit, whole)]


class CoarseToFineRun(Run):
    pseudocode = (
        *PSEUDOCODE,
        mark("all this only where the unsplit grammar's γ ≥ threshold"),
        mark("q(A → B C) = Σ ‹β›(A/x) · p · ‹α›(B/y) · ‹α›(C/z) / ‹α›(root)"),
        mark("take the tree with the largest Q = Π q"),
    )
    exact = False

    def __init__(self, model: Model, coarse: Forest, chart: FineChart, title: str = "") -> None:
        self.title, self._model, self._coarse, self._chart = title or tr("Coarse to fine"), model, coarse, chart
        self._graph, self._use_step = PrunedGraph(model, chart, coarse), lru_cache(maxsize=None)(self._make_use_step)
        self._terms, self._uses = SubsymbolTerms(self._graph), [*map(self._use_name, chart.best)]
        self._first = [_COARSE("s"), _KEPT(), self._terms.total.quantity]
        super().__init__(
            Phase(tr("prune"), [2], lambda _, offset: (self._unsplit_step, self._kept_step)[offset]()),
            Phase(tr("subsymbols"), [1], lambda *_: self._terms.define(self._first[2])),
            Phase(tr("the tree's rules"), [len(chart.best)], lambda _, place: self._use_step(place)),
            Phase(tr("result"), [1], lambda *_: self._score_step()),
        )

    def _unsplit_step(self) -> Step:
        inside = Terms(self._coarse).ref(ALPHA, self._coarse.root)
        symbol = replace(inside.quantity.symbol, subscript=tr("unsplit"))
        total = replace(inside, quantity=replace(inside.quantity, symbol=symbol))
        caption = Caption(mark("First the unsplit grammar parses the sentence, and gives every node its γ."))
        return Step(self._first[0], total.value, total, caption, 5, opens=self._first[0], nested_title=tr("its forest"))

    def _kept_step(self) -> Step:
        pruned = self._chart.pruned
        template = mark("{kept} of {found} nodes have a γ of at least {threshold}. Only their rules get subsymbols.")
        caption = Caption(template, kept=pruned.kept, found=pruned.found, threshold=Decimal(repr(pruned.threshold)))
        return Step.of(self._first[1], Constant(pruned.kept), caption, 5)

    def _use_name(self, use: Use) -> Quantity:
        text = self._coarse.grammar.rules.text(self._chart.rule_of(use))
        return _USE(*dict.fromkeys((use.start, use.middle, use.end)), index=[text], key=use)

    def _make_use_step(self, place: int) -> Step:
        use, total = self._chart.best[place], self._terms.total
        pattern = ratio(
            product(Ref(BETA(index=["A/x"])), Ref(RULE("A/x → …")), Ref(ALPHA(index=[tr("daughters")]))), total
        )
        over = self._terms.summed(
            [(self._graph.link(use), None)], 0, pattern, lambda term: ratio(term, total), -self._chart.log_total
        )
        template = mark("How probable {rule} is over {words}, with all choices of subsymbols added up.")
        words = abridged(self._graph.words[use.start : use.end], 6)
        caption = Caption(template, rule=shown(self._uses[place].index[0]), words=words)
        return Step(self._uses[place], from_log(float(log_sum(over.scores))), over, caption, 6)

    def _score_step(self) -> Step:
        refs = [self._use_step(place).ref for place in range(len(self._uses))]
        terms = Lazy(len(refs), lambda k: Term(str(k), refs[k], shown(refs[k].quantity.index[0])))
        over = Over(Operator.PRODUCT, "r", Ref(_USE(index="r")), terms, np.array([log_of(ref.number) for ref in refs]))
        caption = Caption(
            mark("No tree has a larger product of posteriors. Without its auxiliary nodes, it is the parse.")
        )
        caption = Caption.joined(caption, one_of_the_best(self._chart.ties))
        return Step(_SCORE(), from_log(float(over.scores.sum())), over, caption, 7)

    def find(self, quantity: Quantity) -> int | None:
        own = [*self._first, *self._uses, _SCORE()]
        is_coarse = quantity.symbol == ALPHA and not isinstance(quantity.key, Valued)
        return own.index(quantity) if quantity in own and not is_coarse else None

    @cached_property
    def _forest_run(self) -> Run:
        return InsideOutsideRun(self._coarse, tr("The unsplit grammar"))

    def explain(self, quantity: Quantity) -> Run | None:
        if isinstance(key := quantity.key, Valued):
            if key.item.end > self._chart.n:
                return None
            rows = range(self._model.layout.sizes[key.item.category])
            steps = Lazy(
                len(rows), lambda row: self._terms.define(self._terms.quantity(quantity.symbol, key.item, row))
            )
            return Aside(self, self._chart.skeleton.categories[key.item.category], list(steps))
        if quantity.symbol in (_COARSE, *InsideOutsideRun.symbols):
            return self._forest_run
        return self._model.origin(quantity) or self._coarse.grammar.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return (self._model.table,)

    def _content(self, index: int) -> TreeScene.Content:
        tree, place = self._chart.tree, index - len(self._first)
        if index == len(self) - 1:
            parse = restored(tree, self._chart.skeleton.origins)
            return TreeScene.Content([Drawn(parse, Caption(mark("The parse")))])
        items = (Item(use.category, use.start, use.end) for use in self._chart.best)
        strips = {number: self._terms.strip(GAMMA, item) for number, item in enumerate(items)}
        title = Caption(mark("Beside each node: {letter} of its subsymbols"), letter=GAMMA.letter)
        sizes = {number: len(strip) for number, strip in strips.items()}
        drawn = Drawn(tree, title, {max(place, 0): Mark.CURRENT}, strips=strips, strip_sizes=sizes)
        return TreeScene.Content([drawn], in_words(strips[max(place, 0)]))

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        def chart(nodes: Nodes) -> ChartScene:
            return ChartScene(Terms(self._coarse), nodes, lambda _: Frame((GAMMA,)), None, (), lambda _: len(nodes))

        kept = chart(Nodes(self._coarse, alive=True, least=self._chart.pruned.limit))
        return (
            chart(self._coarse.nodes),
            replace(kept, name="pruned", title=mark("Pruned")),
            TreeScene(lru_cache(maxsize=2)(self._content)),
        )

    def scene_at(self, index: int) -> Scene:
        return self.scenes[min(index, 2)]

    def summary(self) -> Summary:
        template = mark("The parse whose rules are most probable has probability {score}:")
        parse = restored(self._chart.tree, self._chart.skeleton.origins)
        parts: Summary = [Caption(template, score=from_log(self._chart.log_best)), [[str(parse)]]]
        tie = one_of_the_best(self._chart.ties)
        return [*parts, tie] if tie else parts
