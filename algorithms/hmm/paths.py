"""Whole paths, one by one: the k best, and every path, to show what δ and α are shortcuts for."""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.engines.arrays import log_sum, tied_best
from algorithms.engines.lattice.lattice import k_best
from algorithms.hmm.forward_backward import TOTAL, ForwardBackwardRun
from algorithms.hmm.scenes import Frame, Layer, PathsScene, Trail, TrellisScene
from algorithms.hmm.trellis import DELTA, PATH, Trellis
from algorithms.hmm.trellis_runs import TrellisRun, count_fields
from algorithms.hmm.viterbi import BEST_SCORE, ViterbiRun
from algorithms.language import mark, tr
from algorithms.problems.messages import ProblemError
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, Term, product
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.values import WIDE, from_log, json_log

MAX_LISTED, MAX_TAGS = 500, 1_000_000
COUNT = Symbol("paths", "N", probability=False)
LARGEST, SUM = Symbol("largest", "max P"), Symbol("sum", "Σ P")


class PathsRun(TrellisRun):
    """How many paths there are, some or all of them with their products, and their maximum and sum."""

    pseudocode = (
        mark("N = the product of the words' numbers of tags"),
        mark("for each tag sequence on the list:"),
        mark("  P = the product of its transitions and emissions"),
        mark("the largest P is what Viterbi finds"),
        mark("the sum of all P is what the forward pass finds"),
    )

    def __init__(self, trellis: Trellis, k: int, every: bool) -> None:
        """With `every`, all paths are listed if they are few; otherwise the `k` best are."""
        self.title = tr("Every path") if every else tr("k best")
        lattice = trellis.lattice
        self._choices = [len(tags) for tags in lattice.candidates[1 : trellis.n + 1]]
        self.count = math.prod(size**words for size, words in Counter(self._choices).items())
        self.complete = every and self.count <= MAX_LISTED
        if (self.count if self.complete else min(k, self.count)) * trellis.n > MAX_TAGS:
            raise ProblemError(
                tr("Paths times words are past the limit of {limit:,}. Lower k, or split the line.", limit=MAX_TAGS)
            )
        self._is_cut_in_tie = False
        if self.complete:
            self.paths = [lattice.path_through(tags) for tags in itertools.product(*lattice.candidates)]
        else:
            # One more than is listed shows whether the list ends in the middle of a tie.
            ranked = [*k_best(lattice, trellis.delta, k + 1)]
            self.paths = [path for _, path in ranked[:k]]
            self._is_cut_in_tie = len(ranked) > k and bool(tied_best(np.array([log for log, _ in ranked[-2:]])).all())
        self.scores = np.array([lattice.weights(path).sum() for path in self.paths])
        self._viterbi, self._forward = ViterbiRun(trellis), ForwardBackwardRun(trellis)
        self._best = Ref(BEST_SCORE(), from_log(trellis.delta[-1].max(initial=-np.inf)))
        self._total = Ref(TOTAL(), from_log(self._forward.log_total))
        self._counting = Phase(tr("count"), [1], self._count_step)
        listing = tr("multiply out each path") if self.complete else tr("the best paths")
        self._listing = Phase(listing, [1] * len(self.paths), self._path_step)
        self._totals = Phase(tr("max and sum"), [1, 1], self._total_step)
        super().__init__(trellis, self._counting, self._listing, self._totals)

    @cached_property
    def _tags(self) -> list[list[str]]:
        return [self.trellis.tags_of(path) for path in self.paths]

    def _ref(self, place: int) -> Ref:
        return self.trellis.scored(PATH(index=[str(place + 1)]), self.scores[place])

    @cached_property
    def _count(self) -> Decimal:
        return WIDE.create_decimal(self.count) if self.count < 10**300 else from_log(math.log(self.count))

    def _count_step(self, group: int, offset: int) -> Step:
        sizes, words = self._choices, self.trellis.words
        symbol = Symbol("tags", mark("tags"), probability=False)
        terms = Lazy(len(sizes), lambda i: Term(words[i], Ref.exactly(symbol(words[i]), sizes[i])))
        expression: Expression = product(*map(Constant, sizes))
        if len(sizes) > 12:
            scores = np.array([math.log(size) if size else -np.inf for size in sizes])
            expression = Over(Operator.PRODUCT, "w", Ref(symbol("w")), terms, scores)
        lattice = self.trellis.lattice
        edges = sum(lattice.sizes[i] * lattice.fan_in(i) for i in range(1, lattice.last + 1))
        template = mark("Each word may have any tag that can emit it. The number of tag sequences is the product.")
        if self.count > MAX_LISTED:
            template = mark("{count} tag sequences are too many to list. The trellis covers them with {edges} edges.")
        caption = Caption(template, count=self._count, edges=edges) if self.count else self.trellis.reason
        return Step(COUNT(), self._count, expression, caption, 0)

    def _path_step(self, place: int, offset: int) -> Step:
        template = mark("Path {number} is {tags}: multiply its transitions and emissions.")
        if self.scores[place] == -np.inf:
            template = mark("Path {number}, {tags}, is impossible: one of its factors is 0.")
        elif not self.complete and place and tied_best(self.scores[place - 1 : place + 1])[1]:
            template = mark("Path {number} is {tags}, tied with the one before it.")
        caption = Caption(template, number=place + 1, tags=abridged(self._tags[place]))
        if self._is_cut_in_tie and place == len(self.paths) - 1:
            caption = Caption.joined(caption, Caption(mark("The next path, which is not listed, is tied with it.")))
        return self.path_step(self._ref(place).quantity, self.paths[place], caption, 2)

    def _total_step(self, group: int, offset: int) -> Step:
        symbol, operator, shortcut = ((LARGEST, Operator.MAX, self._best), (SUM, Operator.SUM, self._total))[group]
        expression: Expression = shortcut
        template = (
            mark("No path beats the first: Viterbi has searched them all."),
            mark("The forward pass adds up all the paths. Those on the list make up {share} of the total."),
        )[group]
        if self.complete:
            terms = Lazy(len(self.paths), lambda i: Term(f"{i + 1}: {abridged(self._tags[i], 7)}", self._ref(i)))
            expression = Over(operator, "k", Ref(self.trellis.lettered(PATH)(index="k")), terms, self.scores)
            template = (
                mark("The largest product is what Viterbi finds without the list: {name} = {value}."),
                mark("The sum of the products is the last α of the forward pass: {name} = {value}."),
            )[group]
        caption = self.trellis.reason if self.trellis.death else None
        if caption is None:
            share = from_log(min(float(log_sum(self.scores)) - self._forward.log_total, 0))
            caption = Caption(template, name=shortcut.quantity, value=shortcut, share=share)
        return Step(
            self.trellis.lettered(symbol)(), shortcut.value, expression, caption, 3 + group, opens=shortcut.quantity
        )

    def find(self, quantity: Quantity) -> int | None:
        if quantity.symbol.name == PATH.name:
            return self.index(self._listing, int(quantity.index[0]) - 1)
        return {COUNT.name: 0, LARGEST.name: len(self) - 2, SUM.name: len(self) - 1}.get(quantity.symbol.name)

    def explain(self, quantity: Quantity) -> Run | None:
        inner = (run for run in (self._viterbi, self._forward) if run.find(quantity) is not None)
        return next(inner, None) or super().explain(quantity)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        trellis, layer = self.trellis, Layer(DELTA, self.trellis.delta)

        def frame(index: int) -> Frame:
            if not index or not self.paths:
                return Frame(trellis.death or 0, layer)
            place = index - 1 if index <= len(self.paths) else int(np.argmax(self.scores))
            return Frame(0, layer, [Trail.along(f"{trellis.path_letter}{place + 1}", trellis, self.paths[place])])

        values = Lazy(len(self.paths), self._ref)
        totals = [
            (tr("largest: ‹δ›"), Ref(trellis.lettered(LARGEST)(), self._best.value)),
            (tr("sum: α"), Ref(trellis.lettered(SUM)(), self._total.value)),
        ]
        listed = PathsScene(trellis.words, self._tags, values, totals, self.count - len(self.paths))
        return listed, TrellisScene(trellis, [layer], frame)

    def summary(self) -> Summary:
        rows: list[list[str | Decimal]] = [
            [str(place + 1), shown(*tags), self._ref(place).number] for place, tags in enumerate(self._tags)
        ]
        totals = mark("largest: {best}, sum of all: {total}")
        return [
            Caption(mark("tag sequences: {count}"), count=self._count),
            rows,
            self.trellis.reason if self.trellis.death else Caption(totals, best=self._best, total=self._total),
        ]

    def result(self) -> dict[str, Any]:
        pairs = zip(self._tags, self.scores, strict=True)
        return {
            **count_fields("count", self.count),
            "complete": len(self.paths) == self.count,
            "paths": [{"tags": tags, "log_score": json_log(score)} for tags, score in pairs],
            "log_score": json_log(self.trellis.delta[-1].max(initial=-np.inf)),
            "log_total": json_log(self._forward.log_total),
            **self.reason(),
        }
