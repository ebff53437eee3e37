"""Whole paths as a run: their number, each path's product, and their maximum and sum."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.engines.arrays import Floats, log_sum, tied_best
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.paths import MAX_LISTED, Paths
from algorithms.hmm.pictures.layers import Layer, Standing, Trail
from algorithms.hmm.pictures.shares import PathShares
from algorithms.hmm.scenes import Frame, PathsScene, TrellisScene
from algorithms.hmm.symbols import DELTA
from algorithms.hmm.trellis import Trellis
from algorithms.hmm.trellis_run import TrellisRun, count_fields, number_in_subscript
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import mark, tr
from algorithms.scenes.pictures import SideBySide
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, abridged, lowered, shown
from algorithms.steps.runs import Run, Scene, Step, Summary
from algorithms.steps.values import from_log, json_log

PSEUDOCODE = Pseudocode(
    count=mark("N = the product of the words' numbers of tags"),
    paths=mark("for each tag sequence on the list:"),
    path=mark("  P = the product of its transitions and emissions"),
    largest=mark("the largest P is what Viterbi finds"),
    total=mark("the sum of all P is what the forward pass finds"),
)
_MOST_WORDS_SIDE_BY_SIDE = 5


class PathsRun(TrellisRun):
    def __init__(self, trellis: Trellis, k: int, every: bool) -> None:
        self.trellis = trellis
        paths = Paths(trellis, k, every)
        self._paths = paths
        self._shortcuts = (ViterbiRun(trellis), ForwardBackwardRun(trellis))
        count = Steps(paths.count, self._describe_count)
        path = Steps(paths.path, self._describe_path)
        largest = Steps(paths.largest, self._describe_largest)
        total = Steps(paths.total, self._describe_total)
        listing = tr("multiply out each path") if paths.is_complete else tr("the best paths")
        super().__init__(
            tr("Every path") if every else tr("k best"),
            PSEUDOCODE,
            phase(tr("count"), count.at()),
            phase(listing, for_each(range(1, len(paths.listed) + 1), path.at, turn_of=number_in_subscript)),
            phase(tr("max and sum"), largest.at(), total.at()),
        )

    def _describe_count(self, step: Step) -> Caption:
        if not self._paths.how_many:
            return why_no_path(self.trellis)
        if self._paths.how_many <= MAX_LISTED:
            return Caption(
                mark("Each word may have any tag that can emit it. The number of tag sequences is the product.")
            )
        lattice = self.trellis.lattice
        edges = sum(lattice.sizes[i] * lattice.fan_in(i) for i in range(1, lattice.last + 1))
        template = mark("{count} tag sequences are too many to list. The trellis covers them with {edges} edges.")
        return Caption(template, count=step.ref.number, edges=edges)

    def _describe_path(self, step: Step, k: int) -> Caption:
        paths = self._paths
        template = mark("Path {number} is {tags}: multiply its transitions and emissions.")
        if not step.value:
            template = mark("Path {number}, {tags}, is impossible: one of its factors is 0.")
        elif not paths.is_complete and k > 1 and tied_best(paths.scores[k - 2 : k])[1]:
            template = mark("Path {number} is {tags}, tied with the one before it.")
        caption = Caption(template, number=k, tags=abridged(paths.tags[k - 1]))
        if paths.is_cut_in_tie and k == len(paths.listed):
            return Caption.joined(caption, Caption(mark("The next path, which is not listed, is tied with it.")))
        return caption

    def _describe_largest(self, step: Step) -> Step:
        template = mark("No path beats the first: Viterbi has searched them all.")
        if self._paths.is_complete:
            template = mark("The largest product is what Viterbi finds without the list: {name} = {value}.")
        return self._beside(self._paths.viterbi_score, step, template)

    def _describe_total(self, step: Step) -> Step:
        template = mark("The forward pass adds up all the paths. Those on the list make up {share} of the total.")
        if self._paths.is_complete:
            template = mark("The sum of the products is the last α of the forward pass: {name} = {value}.")
        return self._beside(self._paths.forward_total, step, template)

    def _beside(self, shortcut: Ref, step: Step, template: str) -> Step:
        """A step that opens into the algorithm which gets the same value without a list."""
        if self.trellis.death:
            caption = why_no_path(self.trellis)
        else:
            log_share = float(log_sum(self._paths.scores)) - self.trellis.posteriors.log_total
            caption = Caption(template, name=shortcut.quantity, value=shortcut, share=from_log(min(log_share, 0)))
        return replace(step, caption=caption, opens=shortcut.quantity)

    def explain(self, quantity: Quantity) -> Run | None:
        for run in self._shortcuts:
            if run.find(quantity) is not None:
                return run
        return super().explain(quantity)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        trellis = self.trellis
        paths = self._paths
        layer = Layer(DELTA, trellis.delta)

        def frame(index: int) -> Frame:
            shares = PathShares(trellis, layer, paths.listed[:index], paths.scores[:index])
            if not index or not paths.listed:
                return Frame(trellis.death or 0, layer, shares=shares, shows_model=not index)
            k = index if index <= len(paths.listed) else int(np.argmax(paths.scores)) + 1
            standing = Standing.RIVAL if index <= len(paths.listed) else Standing.BEST
            trail = Trail.along(trellis.path_letter + lowered(k), trellis, paths.listed[k - 1], standing)
            return Frame(0, layer, [trail], shares)

        listing = PathsScene(
            trellis.words,
            paths.tags,
            values=Lazy(len(paths.listed), lambda place: paths.path(place + 1)),
            totals=[(tr("largest: ‹δ›"), paths.largest()), (tr("sum: α"), paths.total())],
            unlisted=paths.how_many - len(paths.listed),
            shares=self._shares,
            is_best=tied_best(paths.scores).tolist(),
        )
        drawn = TrellisScene(trellis, [], frame)
        if trellis.n > _MOST_WORDS_SIDE_BY_SIDE:
            return listing, drawn
        return SideBySide("both", mark("Both"), [(drawn, 1), (listing, 1)]), listing, drawn

    @property
    def _shares(self) -> Floats:
        """Each listed path's part of the sum over all paths."""
        if self.trellis.death:
            return np.zeros(len(self._paths.listed))
        shares: Floats = np.exp(self._paths.scores - self.trellis.posteriors.log_total)
        return shares

    def summary(self) -> Summary:
        paths = self._paths
        rows: list[list[str | Decimal]] = []
        for k, tags in enumerate(paths.tags, 1):
            rows.append([str(k), shown(*tags), paths.path(k).number])
        if self.trellis.death:
            verdict = why_no_path(self.trellis)
        else:
            template = mark("largest: {best}, sum of all: {total}")
            verdict = Caption(template, best=paths.viterbi_score, total=paths.forward_total)
        return [Caption(mark("tag sequences: {count}"), count=paths.count().number), rows, verdict]

    def result(self) -> dict[str, Any]:
        paths = self._paths
        listed = zip(paths.tags, paths.scores, strict=True)
        return {
            **count_fields("count", paths.how_many),
            "complete": len(paths.listed) == paths.how_many,
            "paths": [{"tags": tags, "log_score": json_log(score)} for tags, score in listed],
            "log_score": json_log(self.trellis.delta[-1].max(initial=-np.inf)),
            "log_total": json_log(self.trellis.posteriors.log_total),
            **self._reason(),
        }
