"""Forward, backward and the posteriors γ as a run, with posterior decoding beside Viterbi's answer."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np

from algorithms.display.typesetting import choice_text
from algorithms.engines.arrays import Floats, log_sum, tied_best
from algorithms.engines.lattice.lattice import ALL, Columns, Path
from algorithms.hmm.scenes import Frame, Layer, Trail, TrellisScene
from algorithms.hmm.trellis import ALPHA, BETA, GAMMA, Trellis
from algorithms.hmm.trellis_runs import LeftToRight, TrellisRun
from algorithms.language import mark, tr
from algorithms.learning.results import check_listed
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Operator, Over, Ref, Term, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import TO, Quantity, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Scene, Step, Summary
from algorithms.steps.values import from_log, json_log

TOTAL = Symbol("total", "Z")
LIKELIEST = Symbol("likeliest", "t", probability=False)
DECODED = Symbol("decoded", "P")


class ForwardBackwardRun(TrellisRun):
    pseudocode = (
        mark("α(start, 0) = 1"),
        mark("for each position i, left to right, and state t:"),
        mark("  α(t, i) = Σ over t′ of α(t′, i−1) · ‹p(t | t′)› · ‹p(word i | t)›"),
        mark("Z = Σ of α over the last column"),
        mark("β = 1 in the last column"),
        mark("for each position i, right to left, and state t:"),
        mark("  β(t, i) = Σ over t′ of ‹p(t′ | t)› · ‹p(word i+1 | t′)› · β(t′, i+1)"),
        mark("for each cell:"),
        mark("  γ(t, i) = α(t, i) · β(t, i) / Z"),
        mark("for each edge:"),
        mark("  γ(t′→t, i) = α(t′, i−1) · ‹p(t | t′)› · ‹p(word i | t)› · β(t, i) / Z"),
        mark("for each word:"),
        mark("  its tag = the one with the largest γ"),
        mark("compare with Viterbi"),
    )

    def __init__(self, trellis: Trellis) -> None:
        self.title = tr("Forward–backward")
        lattice, words = trellis.lattice, range(1, trellis.n + 1)
        self.alpha = lattice.forward(ALL)
        self.log_total = float(log_sum(self.alpha[-1]))
        fill = Phase(tr("forward α"), [*LeftToRight.sizes(trellis), 1], self._alpha_step)
        self._forward = LeftToRight(self, trellis, ALPHA, self.alpha, fill)
        self._backward = Phase(tr("backward β"), lattice.sizes[::-1], self._beta_step)
        # Above order 1 a state is several tags, so each column's states are followed by its single tags.
        sizes = [lattice.sizes[i] + len(lattice.candidates[i]) * (trellis.order > 1) for i in words]
        self._cells = Phase(tr("γ of tags"), sizes, self._gamma_step)
        edges = [lattice.sizes[i] * lattice.fan_in(i) for i in range(1, min(trellis.last, trellis.n + 1) + 1)]
        self._edges = Phase(tr("γ of edges"), edges, self._edge_step)
        self._decode = Phase(tr("decode"), [1] * (trellis.n + 1), self._decode_step)
        self._possible = trellis.death is None
        rest = (self._backward, self._cells, self._edges, self._decode) if self._possible else ()
        super().__init__(trellis, self._forward.start, fill, *rest)
        self.beta: Columns = lattice.backward(ALL) if self._possible else []
        self.gamma: Columns = [a + b - self.log_total for a, b in zip(self.alpha, self.beta, strict=False)]
        self._viterbi = trellis.best
        self._total = Ref(TOTAL(), from_log(self.log_total))

    def tag_gamma(self, i: int) -> Floats:
        """ln γ of each candidate tag of a word."""
        if self.trellis.order == 1:
            return self.gamma[i]
        return log_sum(self.gamma[i].reshape(len(self.trellis.lattice.candidates[i]), -1))

    def edge_gamma(self, i: int) -> Floats:
        """ln γ of the edges into a column: [state, predecessor]."""
        lattice = self.trellis.lattice
        arriving = lattice.arriving(i, np.arange(lattice.sizes[i]), self.alpha[i - 1])
        return arriving + self.beta[i][:, None] - self.log_total

    def dense_edges(self) -> Iterator[Floats]:
        """For each position from 1, γ of its edges: [context, outcome], with start and end one past the tags."""
        lattice, labels = self.trellis.lattice, len(self.trellis.model.tags) + 1
        for i in range(1, lattice.last + 1) if self._possible else ():
            window = [np.minimum(tags, labels - 1) for tags in lattice.window(i, lattice.order + 1)]
            edges = np.zeros((labels,) * len(window))
            edges[np.ix_(*window)] = np.exp(self.edge_gamma(i)).reshape([len(tags) for tags in window])
            yield edges.T.reshape(-1, labels)

    @cached_property
    def decoded(self) -> Path:
        """The path through each word's likeliest tag. It may have probability 0."""
        lattice = self.trellis.lattice
        picks = [int(np.argmax(tied_best(self.tag_gamma(i)))) for i in range(lattice.last + 1)]
        return lattice.path_through([tags[pick] for tags, pick in zip(lattice.candidates, picks, strict=True)])

    def _alpha_step(self, group: int, state: int) -> Step:
        trellis, i = self.trellis, group + 1
        if i == len(self._forward.fill.sizes):
            if not self._possible:
                return self._forward.dead_end(TOTAL(), Operator.SUM, 3)
            over = trellis.over_column(Operator.SUM, ALPHA, self.alpha, trellis.last)
            template = mark("Every path ends in the last column, so this is the {measure} of the sentence.")
            return Step(TOTAL(), self._total.value, over, Caption(template, measure=self.measure), 3)
        ref = trellis.ref(ALPHA, self.alpha, i, state)
        template = mark("All the ways to reach {state} {place}, added up.")
        if not ref.value:
            template = mark("No path reaches {state} {place}: every way in has a factor of 0.")
        caption = Caption(template, state=shown(*ref.quantity.index), place=trellis.place(i))
        over = trellis.arriving(Operator.SUM, ALPHA, self.alpha, i, state)
        return Step(ref.quantity, ref.value, over, caption, 2, opens=self.opens(i, state, over.scores))

    def _beta_step(self, group: int, state: int) -> Step:
        trellis, i = self.trellis, self.trellis.last - group
        ref = trellis.ref(BETA, self.beta, i, state)
        template = mark("All the ways on from {state} {place}, added up. Its own word is not counted.")
        if group == 0:
            template = mark("Nothing is left to generate after {state} {place}.")
        elif i == 0:
            template = mark("All the ways on from the start: the same total Z that the forward pass found.")
        caption = Caption(template, state=shown(*ref.quantity.index), place=trellis.place(i))
        expression: Expression = trellis.leaving(self.beta, i, state) if group else Constant(1)
        return Step(ref.quantity, ref.value, expression, caption, 6 if group else 4)

    def _tag_ref(self, i: int, place: int) -> Ref:
        return Ref(GAMMA(i, index=[self.trellis.candidates(i)[place]]), from_log(self.tag_gamma(i)[place]))

    def _gamma_step(self, group: int, offset: int) -> Step:
        trellis, i = self.trellis, group + 1
        expression: Expression
        if (place := offset - trellis.lattice.sizes[i]) >= 0:
            ref, shared = self._tag_ref(i, place), trellis.lattice.shared(i)
            states = range(place * shared, (place + 1) * shared)
            expression = trellis.over_column(Operator.SUM, GAMMA, self.gamma, i, states)
            template = mark("The probability that {word} is {state}: add up the states that end in it.")
        else:
            ref = trellis.ref(GAMMA, self.gamma, i, offset)
            through = product(trellis.ref(ALPHA, self.alpha, i, offset), trellis.ref(BETA, self.beta, i, offset))
            expression = ratio(through, self._total)
            template = mark("The paths through {state} at word {number}, {word}, as a share of all paths.")
        caption = Caption(template, state=shown(*ref.quantity.index), number=i, word=trellis.words[i - 1])
        return Step(ref.quantity, ref.value, expression, caption, 8)

    def _edge_step(self, group: int, offset: int) -> Step:
        trellis, lattice, i = self.trellis, self.trellis.lattice, group + 1
        state, place = divmod(offset, lattice.fan_in(i))
        alpha = trellis.ref(ALPHA, self.alpha, i - 1, lattice.predecessors(i, state)[place])
        beta = trellis.ref(BETA, self.beta, i, state)
        context, tag = alpha.quantity.index, beta.quantity.index[-1]
        log = lattice.arriving(i, state, self.alpha[i - 1])[place] + self.beta[i][state] - self.log_total
        expression = ratio(product(alpha, *trellis.factors(i, context, tag), beta), self._total)
        template = mark("The paths on which {tag} follows {context} {place}, as a share of all paths.")
        caption = Caption(template, tag=shown(tag), context=shown(*context), place=trellis.place(i))
        quantity = GAMMA(i, index=(*context, TO, tag))
        return Step(quantity, from_log(log), expression, caption, 10, opens=trellis.opens(i, context, tag))

    def _decode_step(self, group: int, offset: int) -> Step:
        trellis, i = self.trellis, group + 1
        if i > trellis.n:
            return self.path_step(
                DECODED(), self.decoded, self._comparison, 13, mark("Work out the path of the likeliest tags.")
            )
        scores, tags = self.tag_gamma(i), trellis.candidates(i)
        terms = Lazy(len(tags), lambda place: Term(tags[place], self._tag_ref(i, place)))
        over = Over(Operator.ARGMAX, "t", Ref(GAMMA(i, index="t")), terms, scores)
        best = tuple(tags[place] for place in over.winners())
        template = mark("Taken by itself, word {number}, {word}, is most likely {tags}.")
        if len(best) > 1:
            template = mark("A tie: taken by itself, word {number}, {word}, is as likely to be {tags}.")
        caption = Caption(template, number=i, word=trellis.words[i - 1], tags=choice_text(best))
        return Step(LIKELIEST(index=[str(i)]), best, over, caption, 12)

    @cached_property
    def _comparison(self) -> Caption:
        trellis = self.trellis
        assert self._viterbi is not None
        score, best = trellis.lattice.weights(self.decoded).sum(), trellis.delta[-1].max()
        if score == -np.inf:
            template = mark("The likeliest tags, {own}, make an impossible sequence. Viterbi's answer is {best}.")
        elif tied_best(np.array([score, best]))[0]:
            template = mark(
                "The likeliest tags, {own}, are also a best path: here posterior decoding and Viterbi agree."
            )
        else:
            template = mark("The likeliest tags are {own}, but as a whole Viterbi's {best} is better, with {value}.")
        own, viterbi = (abridged(trellis.tags_of(path), 8) for path in (self.decoded, self._viterbi.first))
        verdict = Caption(template, own=own, best=viterbi, value=trellis.scored(DECODED(), best).number)
        if any(tied_best(self.tag_gamma(i)).sum() > 1 for i in range(1, trellis.n + 1)):
            return Caption.joined(verdict, Caption(mark("Where a word's tags are tied, the first is taken.")))
        return verdict

    def find(self, quantity: Quantity) -> int | None:
        trellis, symbol = self.trellis, quantity.symbol
        if symbol == TOTAL:
            return self.index(self._forward.fill, len(self._forward.fill.sizes) - 1)
        if symbol.name == DECODED.name:
            return self.index(self._decode, trellis.n)
        if symbol == LIKELIEST and int(quantity.index[0]) <= trellis.n:
            return self.index(self._decode, int(quantity.index[0]) - 1)
        if symbol not in (ALPHA, BETA, GAMMA) or (i := trellis.position(quantity)) is None:
            return None
        if (state := trellis.state(i, quantity.index)) is None:
            return self._find_gamma(i, quantity.index) if symbol == GAMMA else None
        if symbol == ALPHA:
            return self._forward.step_of(i, state) if i < len(self._forward.fill.sizes) else None
        return self.index(*((self._backward, trellis.last - i) if symbol == BETA else (self._cells, i - 1)), state)

    def _find_gamma(self, i: int, index: tuple[str, ...]) -> int | None:
        """The step of a single tag above order 1, or of an edge."""
        trellis, lattice = self.trellis, self.trellis.lattice
        if len(index) == 1 and index[0] in trellis.candidates(i):
            return self.index(self._cells, i - 1, lattice.sizes[i] + trellis.candidates(i).index(index[0]))
        before, state = trellis.state(i - 1, index[:-2]), trellis.state(i, (*index[1:-2], index[-1]))
        if not i or before is None or state is None:
            return None
        return self.index(self._edges, i - 1, state * lattice.fan_in(i) + before % lattice.fan_in(i))

    @cached_property
    def _layers(self) -> list[Layer]:
        if not self._possible:
            return [self._forward.layer]
        beta = Layer(BETA, self.beta, lambda i: self.index(self._backward, self.trellis.last - i))
        return [self._forward.layer, beta, Layer(GAMMA, self.gamma, lambda i: self.index(self._cells, i - 1))]

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return TrellisScene(self.trellis, self._layers, self._frame, answers=2), *self._diagram

    def _frame(self, index: int) -> Frame:
        trellis, (phase, group, _) = self.trellis, self.place(index)
        if phase in (self._forward.start, self._forward.fill):
            return Frame(min(group + (phase is self._forward.fill), trellis.death or trellis.last), self._layers[0])
        if phase is self._backward:
            return Frame(trellis.last - group, self._layers[1])

        def flow(i: int) -> Floats | None:
            first = self.index(self._edges, i - 1)
            if first is None or first > index:
                return None
            shares = np.exp(self.edge_gamma(i))
            shares.flat[index - first + 1 :] = np.nan
            return shares

        if phase is not self._decode:
            return Frame(group + 1, self._layers[2], flow=flow)
        trails = [Trail.along(tr("by γ"), trellis, self.decoded, group + 1 if group < trellis.n else None)]
        if group == trellis.n and self._viterbi:
            trails.append(Trail.along(tr("Viterbi"), trellis, self._viterbi.first))
        return Frame(group + 1 if group < trellis.n else 0, self._layers[2], trails)

    def posteriors(self) -> Iterator[dict[str, float]]:
        for i in range(1, self.trellis.n + 1):
            shares = zip(self.trellis.candidates(i), np.exp(self.tag_gamma(i)).tolist(), strict=True)
            yield {tag: min(share, 1.0) for tag, share in shares if share}

    def summary(self) -> Summary:
        trellis = self.trellis
        if self._viterbi is None:
            return [trellis.reason]
        rows: list[list[str | Decimal]] = [["", tr("by γ"), tr("Viterbi"), "γ"]]
        columns = trellis.words, trellis.tags_of(self.decoded), trellis.tags_of(self._viterbi.first)
        for *names, shares in zip(*columns, self.posteriors(), strict=True):
            top = sorted(shares, key=shares.__getitem__, reverse=True)[:4]
            rows.append([*names, *(cell for tag in top for cell in (tag, Decimal(shares[tag])))])
        template = mark("{measure} of the sentence: {value} (ln: {log})")
        return [Caption(template, measure=self.measure, value=self._total, log=Decimal(self.log_total)), rows]

    def result(self) -> dict[str, Any]:
        check_listed(sum(map(len, self.trellis.lattice.candidates)) * self._possible)
        best = self._viterbi
        return {
            "log_total": json_log(self.log_total),
            "posteriors": list(self.posteriors()) if best else [{} for _ in self.trellis.words],
            "posterior_best": best and self.trellis.tags_of(self.decoded),
            "viterbi_best": best and self.trellis.tags_of(best.first),
            **self.reason(),
        }
