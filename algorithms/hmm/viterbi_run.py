"""Viterbi as a run: δ and ψ cell by cell, then the way back, with a caption and a picture for each step."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.display.typesetting import choice_text
from algorithms.engines.arrays import Ints, tied_best
from algorithms.engines.lattice.lattice import BestPaths
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.pictures.layers import Standing, Trail
from algorithms.hmm.scenes import Frame
from algorithms.hmm.symbols import DELTA
from algorithms.hmm.trellis import State, Trellis
from algorithms.hmm.trellis_run import ENDING, UNREACHED, CellRun, count_fields, number_in_subscript
from algorithms.hmm.viterbi import viterbi_on
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import abridged, shown
from algorithms.steps.runs import Phase, Scene, Step, Summary
from algorithms.steps.values import json_log

PSEUDOCODE = Pseudocode(
    start=mark("‹δ›(start, 0) = 1"),
    positions=mark("for each position i = 1 … n, and then the end:"),
    states=mark("  for each state t that can emit word i:"),
    delta=mark("    ‹δ›(t, i) = max over t′ of"),
    terms=mark("      ‹δ›(t′, i−1) · ‹p(t | t′)› · ‹p(word i | t)›"),
    psi=mark("    ‹ψ›(t, i) = the t′ that gave the maximum"),
    ending=ENDING,
    best=mark("‹δ›* = the largest ‹δ› of the last column"),
    choose=mark("choose the state that has it"),
    words=mark("for each word, right to left:"),
    tag=mark("  its tag = ‹ψ› of the state chosen after it"),
    path=mark("return the tags"),
)


class ViterbiRun(CellRun):
    def __init__(self, trellis: Trellis, gold: Sequence[str] = (), in_training: bool = False) -> None:
        """The `gold` tags, if given, are drawn beside the best path.

        `in_training`, the last step shows only the one path z that the perceptron takes, and no ties.
        """
        self.trellis = trellis
        self._gold = gold
        self._in_training = in_training
        self._viterbi = viterbi_on(trellis)
        delta = Steps(self._viterbi.delta, self._describe_delta)
        self._start = self._start_phase(self._viterbi.delta)
        self._fill = phase(tr("fill the trellis"), self._left_to_right(delta))
        self._back = self._way_back()
        self._deltas = self._layer(DELTA, trellis.delta, self._fill)
        super().__init__(tr("Viterbi"), PSEUDOCODE, self._start, self._fill, self._back)

    def _way_back(self) -> Phase:
        """δ*, a step for each word from the last, and the path as a whole."""
        if self.trellis.best is None:
            return phase(tr("no path"), Steps(self._viterbi.best, self._describe_dead_end).at())
        best = Steps(self._viterbi.best, self._describe_best)
        tag = Steps(self._viterbi.tag, self._describe_tag)
        path = Steps(self._viterbi.path, self._describe_path)
        words = range(self.trellis.n, 0, -1)
        tags = for_each(words, tag.at, turn_of=number_in_subscript, sizes=[1] * len(words))
        return phase(tr("follow ‹ψ› back"), best.at(), tags, path.at())

    def _describe_delta(self, step: Step, state: State, i: int) -> Step:
        assert isinstance(step.expression, Over)
        assert step.choice is not None and isinstance(step.choice.value, tuple)
        winners = step.choice.value
        if not winners:
            template = UNREACHED
        elif len(winners) > 1:
            template = mark("A tie: {state} {place} is reached equally well from {best}. ‹ψ› keeps them all.")
        elif len(step.expression.terms) == 1:
            template = mark("The only way to reach {state} {place} comes from {best}.")
        elif i > self.trellis.n + 1:
            template = mark("A further end tag costs nothing, and picks the best cell before it: {best}.")
        else:
            template = mark("The best way to reach {state} {place} comes from {best}.")
        best = choice_text(" ".join((tag, *state[:-1])) for tag in winners)
        caption = Caption(template, state=shown(*state), place=self.trellis.place(i), best=best)
        return self._with_best_edge(replace(step, caption=caption), state, i)

    def _describe_best(self, step: Step) -> Caption:
        template = mark("The last column has the {measure} of the best path. The way back begins at its best cell.")
        return Caption(template, measure=self._measure)

    def _describe_tag(self, step: Step, j: int) -> Step:
        assert isinstance(step.value, tuple)
        if len(step.value) > 1:
            template = mark("A tie: word {number}, {word}, is {tags} on equally good paths.")
        elif j + self.trellis.order > self.trellis.last:
            template = mark("The best cell of the last column gives word {number}, {word}, the tag {tags}.")
        else:
            template = mark("‹ψ› points back to {tags}: that is the tag of word {number}, {word}.")
        caption = Caption(template, tags=choice_text(step.value), number=j, word=self.trellis.words[j - 1])
        prompt = Caption(mark("Which tag has word {number}, {word}, on the best path?"), **caption.parts)
        return replace(step, caption=caption, prompt=prompt)

    def _describe_path(self, step: Step) -> Step:
        best = self.trellis.best
        assert best is not None
        template = mark("The best path is {tags}. Edge by edge, it comes to ‹δ›*.")
        if best.count > 1:
            template = mark("{count} paths are tied for best, and each is a right answer. One is {tags}.")
        caption = Caption(template, tags=abridged(self.trellis.tags_of(best.first)), count=best.count)
        return replace(step, caption=caption, prompt=Caption(mark("Work out the best path, edge by edge.")))

    def _major_offsets(self, stretch: Phase, group: int) -> Ints | None:
        """A cell matters if it has the best δ of its column, or lies on a best path."""
        if stretch is not self._fill:
            return None
        return self._major_cells(group + 1, self.trellis.delta)

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return self._pictures([self._deltas], self._frame, answers=1 + len(self._rivals))

    @cached_property
    def _rivals(self) -> list[Trail]:
        """The gold tags. A CRF without those shows what each word would choose alone, if that is something else."""
        trellis = self.trellis
        if self._gold:
            title = tr("gold y") if self._in_training else tr("gold")
            return [Trail.of(title, trellis, self._gold, Standing.GOLD)]
        if not trellis.adds_scores or trellis.best is None:
            return []
        alone = []
        for i in range(1, trellis.n + 1):
            favourites = np.flatnonzero(tied_best(trellis.lattice.lexical[i]))
            if len(favourites) != 1:
                return []
            alone.append(trellis.candidates(i)[favourites[0]])
        if alone == trellis.tags_of(trellis.best.first):
            return []
        return [Trail.of(tr("words alone"), trellis, alone, Standing.RIVAL)]

    def _frame(self, index: int) -> Frame:
        trellis = self.trellis
        place = self.place(index)
        if place.phase is self._start:
            return self._first_frame(self._deltas, mark("{count} tag sequences lead through. Which is the best?"))
        if place.phase is self._fill:
            return Frame(place.group + 1, self._deltas)
        if trellis.best is None:
            return Frame(trellis.death or 0, self._deltas)
        word = trellis.n + 1 - place.group
        if place.group == 0:
            front = trellis.last
        elif word == 0:
            front = 0
        else:
            # Knowing the tag of a word completes the states that begin with it.
            front = min(word + trellis.order - 1, trellis.last)
        if self._in_training and word == 0:
            trail = Trail.along(tr("best z"), trellis, trellis.best.first)
        else:
            trail = self._trail_back(trellis.best, front, word)
        rivals = self._rivals if word == 0 else []
        return Frame(front, self._deltas, [trail, *rivals])

    def _trail_back(self, best: BestPaths, front: int, word: int) -> Trail:
        """All the best paths from the end back to the column `front`, with their tags back to `word`."""
        return Trail(
            tr("best"),
            states=lambda i: best.states[i].tolist() if i >= front else [],
            links=lambda i: self.trellis.back_pointers(i, best.states[i]) if i > front else [],
            tags=lambda i: self._viterbi.best_tags(i) if i >= word else (),
        )

    def summary(self) -> Summary:
        paths = self.trellis.best
        if paths is None:
            return [why_no_path(self.trellis)]
        best = self._viterbi.best()
        log = Decimal(float(self.trellis.delta[-1].max()))
        template = "{measure}: {value} (ln: {log})" if best.quantity.symbol.probability else "{measure}: {value}"
        lines = [
            Caption(mark("best tags: {tags}"), tags=shown(*self.trellis.tags_of(paths.first))),
            Caption(template, measure=self._measure, value=best.number, log=log),
        ]
        if paths.count > 1:
            lines.append(Caption(mark("{count} paths are tied for best."), count=paths.count))
        return lines

    def result(self) -> dict[str, Any]:
        paths = self.trellis.best
        return {
            "best": self.trellis.tags_of(paths.first) if paths else None,
            "log_score": json_log(self.trellis.delta[-1].max(initial=-np.inf)),
            **count_fields("ties", self.trellis.ties),
            **self._reason(),
        }
