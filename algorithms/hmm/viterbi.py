"""The Viterbi algorithm as a run: δ and ψ cell by cell, then the way back."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.display.typesetting import choice_text
from algorithms.engines.arrays import tied_best
from algorithms.engines.lattice.lattice import pointers
from algorithms.hmm.scenes import Frame, Trail, TrellisScene
from algorithms.hmm.trellis import DELTA, PATH, PSI, Trellis
from algorithms.hmm.trellis_runs import LeftToRight, TrellisRun, count_fields
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Operator, Over, Ref, Term
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Scene, Step, Summary
from algorithms.steps.values import Choice, json_log

BEST_SCORE = Symbol("best", "‹δ›*")
BEST_TAG = Symbol("tag", "t", probability=False)


class ViterbiRun(TrellisRun):
    pseudocode = (
        mark("‹δ›(start, 0) = 1"),
        mark("for each position i, left to right:"),
        mark("  for each state t that can emit word i:"),
        mark("    ‹δ›(t, i) = max over t′ of ‹δ›(t′, i−1) · ‹p(t | t′)› · ‹p(word i | t)›"),
        mark("    ‹ψ›(t, i) = the t′ that gave the maximum"),
        mark("‹δ›* = the largest ‹δ› of the last column"),
        mark("for each word, right to left:"),
        mark("  its tag = ‹ψ› of the state chosen after it"),
        mark("return the tags"),
    )

    def __init__(self, trellis: Trellis, gold: Sequence[str] = (), one_path: bool = False) -> None:
        """The `gold` tags, if given, are drawn beside the best path. With `one_path`, the last step shows no ties."""
        self._one_path = one_path
        self.title, self._gold = tr("Viterbi"), gold
        self.best = trellis.best
        fill = Phase(tr("fill the trellis"), LeftToRight.sizes(trellis), self._cell)
        self._forward = LeftToRight(self, trellis, DELTA, trellis.delta, fill)
        # The way back: δ*, a step for each word from the last, and the path as a whole.
        self._back = Phase(tr("follow ‹ψ› back"), [1] * (trellis.n + 2), self._back_step)
        if self.best is None:
            self._back = Phase(tr("no path"), [1], lambda *_: self._forward.dead_end(BEST_SCORE(), Operator.MAX, 5))
        super().__init__(trellis, self._forward.start, fill, self._back)

    def _psi(self, i: int, state: int, scores: Any = None) -> Ref:
        trellis = self.trellis
        scores = trellis.lattice.arriving(i, state, trellis.delta[i - 1]) if scores is None else scores
        oldest = trellis.candidates(max(i - trellis.order, 0))
        best = tuple(oldest[place] for place in np.flatnonzero(tied_best(scores)).tolist())
        return Ref(PSI(i, index=trellis.names(i, state)), best)

    def _cell(self, group: int, state: int) -> Step:
        trellis, i = self.trellis, group + 1
        ref = trellis.ref(DELTA, trellis.delta, i, state)
        over = trellis.arriving(Operator.MAX, DELTA, trellis.delta, i, state)
        psi, names = self._psi(i, state, over.scores), ref.quantity.index
        assert isinstance(psi.value, tuple)
        if not psi.value:
            template = mark("No path reaches {state} {place}: every way in has a factor of 0.")
        elif len(psi.value) > 1:
            template = mark("A tie: {state} {place} is reached equally well from {best}. ‹ψ› keeps them all.")
        elif len(over.terms) == 1:
            template = mark("The only way to reach {state} {place} comes from {best}.")
        elif i > trellis.n + 1:
            template = mark("A further end tag costs nothing, and picks the best cell before it: {best}.")
        else:
            template = mark("The best way to reach {state} {place} comes from {best}.")
        best = choice_text(" ".join((tag, *names[:-1])) for tag in psi.value)
        caption = Caption(template, state=shown(*names), place=trellis.place(i), best=best)
        return Step(ref.quantity, ref.value, over, caption, 3, psi, self.opens(i, state, over.scores))

    def _back_step(self, group: int, offset: int) -> Step:
        trellis = self.trellis
        assert self.best is not None
        if group == 0:
            over = trellis.over_column(Operator.MAX, DELTA, trellis.delta, trellis.last)
            template = mark("The last column has the {measure} of the best path. The way back begins at its best cell.")
            caption = Caption(template, measure=self.measure)
            ref = trellis.scored(BEST_SCORE(), float(trellis.delta[-1].max()))
            return Step(ref.quantity, ref.value, over, caption, 5)
        if group > trellis.n:
            template = mark("The best path is {tags}. Edge by edge, it comes to ‹δ›*.")
            if self.best.count > 1:
                template = mark("{count} paths are tied for best, and each is a right answer. One is {tags}.")
            caption = Caption(template, tags=abridged(trellis.tags_of(self.best.first)), count=self.best.count)
            return self.path_step(
                PATH(index="1"), self.best.first, caption, 8, mark("Work out the best path, edge by edge.")
            )
        j = trellis.n + 1 - group
        tags = self._tags(j)
        template = mark("‹ψ› points back to {tags}: that is the tag of word {number}, {word}.")
        if len(tags) > 1:
            template = mark("A tie: word {number}, {word}, is {tags} on equally good paths.")
        elif j + trellis.order > trellis.last:
            template = mark("The best cell of the last column gives word {number}, {word}, the tag {tags}.")
        caption = Caption(template, tags=choice_text(tags), number=j, word=trellis.words[j - 1])
        prompt = Caption(mark("Which tag has word {number}, {word}, on the best path?"), **caption.parts)
        return Step(BEST_TAG(index=[str(j)]), tags, self._pointing_at(j), caption, 7, prompt=prompt)

    def _tags(self, j: int) -> Choice:
        assert self.best is not None
        candidates = self.trellis.candidates(j)
        return tuple(candidates[place] for place in np.unique(self.best.states[j] // self.trellis.lattice.shared(j)))

    def _pointing_at(self, j: int) -> Expression:
        """Where the tag of word j is read off: ψ, k columns later, or else the best cells of the last column."""
        trellis, i = self.trellis, j + self.trellis.order
        assert self.best is not None
        if i > trellis.last:
            over = trellis.over_column(Operator.ARGMAX, DELTA, trellis.delta, trellis.last)

            def term(state: int) -> Term:
                return replace(over.terms[state], label=trellis.names(trellis.last, state)[j - trellis.last - 1])

            return replace(over, variable="t", terms=Lazy(len(over.terms), term))
        states = self.best.states[i].tolist()
        terms = Lazy(len(states), lambda k: Term(" ".join(trellis.names(i, states[k])), self._psi(i, states[k])))
        if len(states) == 1:
            return terms[0].expression
        return Over(Operator.UNION, "s", Ref(PSI(i, index="s")), terms, np.zeros(len(states)))

    def find(self, quantity: Quantity) -> int | None:
        if quantity.symbol in (DELTA, PSI):
            cell = self.trellis.cell(quantity)
            return None if cell is None else self._forward.step_of(*cell)
        if quantity.symbol == BEST_TAG and int(quantity.index[0]) <= self.trellis.n:
            return self.index(self._back, self.trellis.n + 1 - int(quantity.index[0]))
        if quantity.name == PATH(index="1").name:
            return self.index(self._back, self.trellis.n + 1)
        return self.index(self._back) if quantity.symbol == BEST_SCORE else None

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        answers = 1 + bool(self._gold)
        return TrellisScene(self.trellis, [self._forward.layer], self._frame, answers, True), *self._diagram

    @cached_property
    def _gold_trails(self) -> list[Trail]:
        return [Trail.of(tr("gold"), self.trellis, self._gold)] if self._gold else []

    def _frame(self, index: int) -> Frame:
        trellis, layer, best = self.trellis, self._forward.layer, self.best
        phase, group, _ = self.place(index)
        if phase is not self._back:
            return Frame(0 if phase is self._forward.start else group + 1, layer)
        if best is None:
            return Frame(trellis.death or 0, layer)
        j = trellis.n + 1 - group
        if self._one_path and not j:
            return Frame(0, layer, [Trail.along(tr("best"), trellis, best.first), *self._gold_trails])
        # Knowing the tag of word j completes the states that begin with it.
        front = trellis.last if group == 0 else min(j + trellis.order - 1, trellis.last) if j else 0

        def links(i: int) -> list[tuple[int, int]]:
            if i <= front:
                return []
            which, previous = pointers(trellis.lattice, trellis.delta, i, best.states[i])
            return list(zip(previous.tolist(), best.states[i][which].tolist(), strict=True))

        trail = Trail(
            tr("best"),
            lambda i: best.states[i].tolist() if i >= front else [],
            links,
            lambda i: self._tags(i) if i >= j else (),
        )
        return Frame(front, layer, [trail, *self._gold_trails])

    def summary(self) -> Summary:
        if self.best is None:
            return [self.trellis.reason]
        log = float(self.trellis.delta[-1].max())
        tags = shown(*self.trellis.tags_of(self.best.first))
        best = self.trellis.scored(BEST_SCORE(), log)
        template = "{measure}: {value} (ln: {log})" if best.quantity.symbol.probability else "{measure}: {value}"
        lines = [
            Caption(mark("best tags: {tags}"), tags=tags),
            Caption(template, measure=self.measure, value=best.number, log=Decimal(log)),
        ]
        if self.best.count > 1:
            lines.append(Caption(mark("{count} paths are tied for best."), count=self.best.count))
        return lines

    def result(self) -> dict[str, Any]:
        return {
            "best": self.best and self.trellis.tags_of(self.best.first),
            "log_score": json_log(self.trellis.delta[-1].max(initial=-np.inf)),
            **count_fields("ties", self.trellis.ties),
            **self.reason(),
        }
