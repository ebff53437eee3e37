"""Forward-backward as a run: α, β and γ cell by cell, and then posterior decoding beside Viterbi's answer."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.display.typesetting import choice_text
from algorithms.engines.arrays import Ints, tied_best
from algorithms.engines.lattice.lattice import Path
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.forward_backward import ForwardBackward
from algorithms.hmm.pictures.layers import Layer, Standing, Trail
from algorithms.hmm.pictures.shares import PosteriorShares
from algorithms.hmm.pictures.skipping import best_place
from algorithms.hmm.pictures.ties import nearest_best_path
from algorithms.hmm.scenes import Frame
from algorithms.hmm.symbols import ALPHA, BETA, DECODED, GAMMA
from algorithms.hmm.trellis import State, Trellis
from algorithms.hmm.trellis_run import ENDING, UNREACHED, CellRun, number_in_subscript
from algorithms.language import mark, tr
from algorithms.learning.results import check_listed
from algorithms.steps.captions import Caption
from algorithms.steps.loops import Block, Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import abridged, shown
from algorithms.steps.runs import Phase, Scene, Step, Summary
from algorithms.steps.values import json_log

PSEUDOCODE = Pseudocode(
    start=mark("α(start, 0) = 1"),
    forward=mark("for each position i = 1 … n, and then the end:"),
    alpha=mark("  for each state t: α(t, i) = Σ over t′ of"),
    alpha_terms=mark("    α(t′, i−1) · ‹p(t | t′)› · ‹p(word i | t)›"),
    ending=ENDING,
    total=mark("Z = Σ of α over the last column"),
    end=mark("β = 1 in the last column"),
    backward=mark("for each earlier position i, right to left, down to 0:"),
    beta=mark("  for each state t: β(t, i) = Σ over t′ of"),
    beta_terms=mark("    ‹p(t′ | t)› · ‹p(word i+1 | t′)› · β(t′, i+1)"),
    cells=mark("for each cell:"),
    gamma=mark("  γ(t, i) = α(t, i) · β(t, i) / Z"),
    edges=mark("for each edge:"),
    edge=mark("  γ(t′→t, i) = α(t′, i−1) · ‹p(t | t′)›"),
    edge_terms=mark("    · ‹p(word i | t)› · β(t, i) / Z"),
    words=mark("for each word:"),
    likeliest=mark("  its tag = the one with the largest γ"),
    decoded=mark("compare with Viterbi"),
)
_TAGS_IN_SUMMARY = 4


class ForwardBackwardRun(CellRun):
    def __init__(self, trellis: Trellis) -> None:
        self.trellis = trellis
        self._arrays = trellis.posteriors
        self._formulas = ForwardBackward(trellis)
        self._words = range(1, trellis.n + 1)
        self._start = self._start_phase(self._formulas.alpha)
        self._forward = self._forward_phase()
        self._backward = self._backward_phase()
        self._cells = self._cell_phase()
        self._edges = self._edge_phase()
        self._decoding = self._decoding_phase()
        phases = [self._start, self._forward]
        if self._arrays.has_path:
            phases += [self._backward, self._cells, self._edges, self._decoding]
        super().__init__(tr("Forward–backward"), PSEUDOCODE, *phases)

    def _forward_phase(self) -> Phase:
        alpha = Steps(self._formulas.alpha, self._describe_alpha)
        total = Steps(self._formulas.total, self._describe_total if self._arrays.has_path else self._describe_dead_end)
        return phase(tr("forward α"), self._left_to_right(alpha), total.at())

    def _backward_phase(self) -> Phase:
        trellis = self.trellis
        beta = Steps(self._formulas.beta, self._describe_beta)
        right_to_left = for_each(
            range(trellis.last, -1, -1),
            lambda i: beta.over(trellis.states(i), [i]),
            turn_of=trellis.position,
            sizes=trellis.lattice.sizes[::-1],
        )
        return phase(tr("backward β"), right_to_left)

    def _cell_phase(self) -> Phase:
        """Above order 1 a state is several tags, so each column's states are followed by its single tags."""
        trellis = self.trellis
        gamma = Steps(self._formulas.gamma, self._describe_gamma)
        tag_gamma = Steps(self._formulas.tag_gamma, self._describe_tag_gamma, line="gamma")

        def column(i: int) -> list[Block]:
            single_tags = trellis.candidates(i) if trellis.order > 1 else []
            return [gamma.over(trellis.states(i), [i]), tag_gamma.over(single_tags, [i])]

        return phase(tr("γ of tags"), for_each(self._words, column, turn_of=trellis.position))

    def _edge_phase(self) -> Phase:
        trellis = self.trellis
        edge = Steps(self._formulas.edge, self._describe_edge)
        positions = range(1, min(trellis.last, trellis.n + 1) + 1)
        columns = for_each(positions, lambda i: edge.each(trellis.edges(i)), turn_of=trellis.position)
        return phase(tr("γ of edges"), columns)

    def _decoding_phase(self) -> Phase:
        likeliest = Steps(self._formulas.likeliest, self._describe_likeliest)
        decoded = Steps(self._formulas.decoded, self._describe_decoded)
        words = for_each(self._words, likeliest.at, turn_of=number_in_subscript, sizes=[1] * len(self._words))
        return phase(tr("decode"), words, decoded.at())

    def _describe_alpha(self, step: Step, state: State, i: int) -> Step:
        template = mark("All the ways to reach {state} {place}, added up.") if step.value else UNREACHED
        caption = Caption(template, state=shown(*state), place=self.trellis.place(i))
        return self._with_best_edge(replace(step, caption=caption), state, i)

    def _describe_total(self, step: Step) -> Caption:
        template = mark("Every path ends in the last column, so this is the {measure} of the sentence.")
        return Caption(template, measure=self._measure)

    def _describe_beta(self, step: Step, state: State, i: int) -> Step:
        template = mark("All the ways on from {state} {place}, added up. Its own word is not counted.")
        if i == self.trellis.last:
            template = mark("Nothing is left to generate after {state} {place}.")
            step = replace(step, line="end")
        elif i == 0:
            template = mark("All the ways on from the start: the same total Z that the forward pass found.")
        return replace(step, caption=Caption(template, state=shown(*state), place=self.trellis.place(i)))

    def _describe_gamma(self, step: Step, state: State, i: int) -> Caption:
        template = mark("The paths through {state} at word {number}, {word}, as a share of all paths.")
        return Caption(template, state=shown(*state), number=i, word=self.trellis.words[i - 1])

    def _describe_tag_gamma(self, step: Step, tag: str, i: int) -> Caption:
        template = mark("The probability that {word} is {state}: add up the states that end in it.")
        return Caption(template, state=shown(tag), word=self.trellis.words[i - 1])

    def _describe_edge(self, step: Step, before: State, state: State, i: int) -> Step:
        tag = state[-1]
        template = mark("The paths on which {tag} follows {context} {place}, as a share of all paths.")
        caption = Caption(template, tag=shown(tag), context=shown(*before), place=self.trellis.place(i))
        return replace(step, caption=caption, opens=self.trellis.opens(i, before, tag))

    def _describe_likeliest(self, step: Step, i: int) -> Caption:
        assert isinstance(step.value, tuple)
        template = mark("Taken by itself, word {number}, {word}, is most likely {tags}.")
        if len(step.value) > 1:
            template = mark("A tie: taken by itself, word {number}, {word}, is as likely to be {tags}.")
        return Caption(template, number=i, word=self.trellis.words[i - 1], tags=choice_text(step.value))

    def _describe_decoded(self, step: Step) -> Step:
        return replace(step, caption=self._comparison, prompt=Caption(mark("Work out the path of the likeliest tags.")))

    @cached_property
    def _nearest_best(self) -> Path:
        """Of Viterbi's tied paths, the one that shares most cells with the likeliest tags."""
        return nearest_best_path(self.trellis, self._arrays.decoded)

    @cached_property
    def _comparison(self) -> Caption:
        """Whether the likeliest tags are also the best path."""
        trellis = self.trellis
        assert trellis.best is not None
        decoded_log = trellis.lattice.weights(self._arrays.decoded).sum()
        best_log = trellis.delta[-1].max()
        if decoded_log == -np.inf:
            template = mark("The likeliest tags, {own}, make an impossible sequence. Viterbi's answer is {best}.")
        elif tied_best(np.array([decoded_log, best_log]))[0]:
            template = mark(
                "The likeliest tags, {own}, are also a best path: here posterior decoding and Viterbi agree."
            )
        else:
            template = mark("The likeliest tags are {own}, but as a whole Viterbi's {best} is better, with {value}.")
        verdict = Caption(
            template,
            own=abridged(trellis.tags_of(self._arrays.decoded), 8),
            best=abridged(trellis.tags_of(self._nearest_best), 8),
            value=trellis.scored(DECODED(), best_log).number,
        )
        if trellis.ties > 1:
            tie = Caption(mark("Of {count} tied best paths, this is the most alike."), count=trellis.ties)
            verdict = Caption.joined(verdict, tie)
        if any(tied_best(self._arrays.of_tags(i)).sum() > 1 for i in self._words):
            return Caption.joined(verdict, Caption(mark("Where a word's tags are tied, the first is taken.")))
        return verdict

    @cached_property
    def _layers(self) -> list[Layer]:
        alpha = self._layer(ALPHA, self._arrays.alpha, self._forward)
        if not self._arrays.has_path:
            return [alpha]
        beta = Layer(BETA, self._arrays.beta, lambda i: self.index(self._backward, self.trellis.last - i))
        gamma = Layer(GAMMA, self._arrays.gamma, lambda i: self.index(self._cells, i - 1))
        return [alpha, beta, gamma]

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return self._pictures(self._layers, self._frame, answers=2)

    def _frame(self, index: int) -> Frame:
        trellis = self.trellis
        place = self.place(index)
        i = place.group + 1
        if place.phase is self._start:
            question = mark("{count} tag sequences lead through. What share goes through each cell?")
            return self._first_frame(self._layers[0], question)
        if place.phase is self._forward:
            return Frame(min(i, trellis.death or trellis.last), self._layers[0])
        _, beta, gamma = self._layers
        if place.phase is self._backward:
            return Frame(trellis.last - place.group, beta)
        shares = PosteriorShares(trellis, gamma, index, lambda column: self.index(self._edges, column - 1))
        if place.phase is not self._decoding:
            return Frame(i, gamma, shares=shares)
        if i <= trellis.n:
            so_far = Trail.along(tr("by γ"), trellis, self._arrays.decoded, Standing.RIVAL, until=i)
            return Frame(i, gamma, [so_far], shares)
        decoded = Trail.along(tr("by γ"), trellis, self._arrays.decoded, Standing.RIVAL)
        return Frame(0, gamma, [decoded, Trail.along(tr("Viterbi"), trellis, self._nearest_best)], shares)

    def _major_offsets(self, stretch: Phase, group: int) -> Ints | None:
        """A cell or an edge matters, in every pass, if it has the largest γ of its column. So do the best paths."""
        arrays = self._arrays
        last = self.trellis.last
        i = group + 1
        if stretch is self._forward and i <= (self.trellis.death or last):
            return self._major_cells(i, arrays.gamma if arrays.has_path else arrays.alpha)
        if stretch is self._backward:
            return self._major_cells(last - group, arrays.gamma)
        if stretch is self._cells:
            single_tags = self.trellis.lattice.sizes[i] + best_place(arrays.of_tags(i))
            states = self._major_cells(i, arrays.gamma)
            return np.concatenate([states, single_tags]) if self.trellis.order > 1 else states
        if stretch is self._edges:
            return best_place(arrays.of_edges(i))
        return None

    def posteriors(self) -> Iterator[dict[str, float]]:
        """For each word, γ of the tags that it can have."""
        for i in self._words:
            shares = zip(self.trellis.candidates(i), np.exp(self._arrays.of_tags(i)).tolist(), strict=True)
            yield {tag: min(share, 1.0) for tag, share in shares if share}

    def summary(self) -> Summary:
        trellis = self.trellis
        if trellis.best is None:
            return [why_no_path(trellis)]
        decoded = trellis.tags_of(self._arrays.decoded)
        best = trellis.tags_of(trellis.best.first)
        rows: list[list[str | Decimal]] = [["", tr("by γ"), tr("Viterbi"), "γ"]]
        for place, shares in enumerate(self.posteriors()):
            row: list[str | Decimal] = [trellis.words[place], decoded[place], best[place]]
            for tag in sorted(shares, key=shares.__getitem__, reverse=True)[:_TAGS_IN_SUMMARY]:
                row += [tag, Decimal(shares[tag])]
            rows.append(row)
        template = mark("{measure} of the sentence: {value} (ln: {log})")
        log = Decimal(self._arrays.log_total)
        return [Caption(template, measure=self._measure, value=self._formulas.total(), log=log), rows]

    def result(self) -> dict[str, Any]:
        trellis = self.trellis
        if trellis.best is None:
            posteriors: list[dict[str, float]] = [{} for _ in trellis.words]
            return {
                "log_total": None,
                "posteriors": posteriors,
                "posterior_best": None,
                "viterbi_best": None,
                **self._reason(),
            }
        check_listed(sum(map(len, trellis.lattice.candidates)))
        return {
            "log_total": json_log(self._arrays.log_total),
            "posteriors": list(self.posteriors()),
            "posterior_best": trellis.tags_of(self._arrays.decoded),
            "viterbi_best": trellis.tags_of(trellis.best.first),
        }
