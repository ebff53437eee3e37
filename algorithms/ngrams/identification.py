"""Language identification: one model for each language, and a race between them as the text is read."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

import numpy as np

from algorithms.display.typesetting import as_text
from algorithms.engines.arrays import Floats, tied_best
from algorithms.language import mark, tr
from algorithms.ngrams.model import Ngrams, Scored
from algorithms.ngrams.scoring import PREFIX, SYMBOLS, reason, sentence_run
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Axis, Graph, GraphScene, SideBySide, Strip, StripScene, Style, Trace
from algorithms.steps.asides import Aside
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Operator, Over, Ref, Term, apply, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import START, Quantity, Role, Symbol, shown
from algorithms.steps.runs import Cells, Run, Step
from algorithms.steps.tables import Table
from algorithms.steps.ties import first_is_taken
from algorithms.steps.values import from_log, json_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("for each symbol of the text:"),
    mark("  for each language L: P(i) = P(i − 1) · p(a | C)"),
    mark("  the leader is arg max P(i) · p(L)"),
    mark("H = −log₂ P(n) / n, in bits per symbol"),
    mark("the best language leads at the end"),
)
_LEADER, _BEST, _BITS = Symbol("leader", "L̂"), Symbol("best", "L̂"), Symbol("bits", "H", probability=False)
_COLOURED, _MOST_POINTS = 4, 400


class Guesser:
    def __init__(self, models: Mapping[str, Ngrams], scored: Mapping[str, Scored], prior: Mapping[str, Ref]) -> None:
        self.models, self.scored, self.prior, self.names = models, scored, prior, list(models)
        self.stream = next(iter(scored.values())).stream
        self.log_prior = np.array([log_of(prior[name].number) if prior else 0 for name in models])

    def item(self, number: int) -> dict[str, Any]:
        first, stop = self.stream.bounds[number : number + 2].tolist()
        sums = np.array([each.sums[number] for each in self.scored.values()])
        joint, bits = sums + self.log_prior, 0 - sums / math.log(2) / (stop - first)
        found: dict[str, Any] = {
            "best": self.names[int(tied_best(joint).argmax())] if joint.max() > -np.inf else None,
            "bits": {name: own if own < np.inf else None for name, own in zip(self.names, bits.tolist(), strict=True)},
            "log_scores": dict(zip(self.names, map(json_log, joint), strict=True)),
        }
        zeros = (
            reason(self.models[name], self.scored[name], first, stop)
            for name, own in zip(self.names, sums, strict=True)
            if own == -np.inf
        )
        return found | ({"reason": as_text(why)} if (why := next(zeros, None)) else {})


class RaceRun(Worksheet):
    def __init__(self, guesser: Guesser, number: int, tables: Sequence[Table]) -> None:
        self._guesser, self._symbols, names, sheet = guesser, guesser.stream.sentence(number), guesser.names, Sheet()
        own, last = slice(*guesser.stream.bounds[number : number + 2]), len(self._symbols) - 1
        self._sums: Floats = np.cumsum([each.logs[own] for each in guesser.scored.values()], axis=1)
        """[language, position]"""
        self._bits = (0 - self._sums) / math.log(2) / np.arange(1, last + 2)
        self._ranked = np.argsort(-(self._sums[:, -1] + guesser.log_prior), kind="stable").tolist()
        self._factors = lru_cache(maxsize=4)(
            lambda name: sentence_run(
                guesser.models[name], guesser.scored[name], number, [guesser.models[name].steps.table], name
            )
        )

        def find(quantity: Quantity) -> int | None:
            return n - 1 if quantity.symbol == _LEADER and (n := int(quantity.arguments[0])) <= last + 1 else None

        def leader(at: int) -> Step:
            caption = Caption(
                mark("After {symbol}: the language under which the text so far is likeliest."),
                symbol=shown(self._symbols[at]),
            )
            return self._choice(_LEADER(at + 1), at, caption, 2)

        sheet.many(tr("read"), Lazy(last + 1, leader), find)
        sheet.begin(tr("bits"))
        totals = [sheet.add(self._bits_step(language, last)) for language in range(len(names))]
        sheet.begin(tr("best"))
        found = guesser.item(number)
        template = mark("The text is likeliest in {name}: its model needs the fewest bits.")
        if guesser.prior:
            template = mark("With the priors, {name} is the likeliest language.")
        caption = Caption(
            template if found["best"] else mark("The text has probability 0 in every language."),
            name=found["best"] or "",
        )
        verdict = self._choice(_BEST(), last, caption, 4)
        sheet.add(verdict)
        order = guesser.models[names[0]].order
        strip = StripScene(lambda index: Strip([*[START] * order, *self._symbols], order, min(index, last) + order))
        race = [
            (ColumnsScene("", "", lambda index: self._bars(min(index, last))), 1.0),
            (GraphScene("", "", lambda index: self._graph(min(index, last))), 1.0),
        ]
        scene = SideBySide("race", mark("Race"), [(strip, 1), (SideBySide("", "", race), 5)], stacked=True)
        rows: Cells = [[names[n], totals[n].number] for n in self._ranked]
        super().__init__(
            tr("Identify"), PSEUDOCODE, sheet, [scene], tables, [verdict.caption, [["", tr("bits per symbol")], *rows]]
        )

    def _prefix(self, language: int, at: int) -> Ref:
        name = self._guesser.names[language]
        return Ref(PREFIX(at + 1, index=[name]), from_log(self._sums[language, at]))

    def _choice(self, quantity: Quantity, at: int, caption: Caption, line: int) -> Step:
        names, prior = self._guesser.names, self._guesser.prior

        def weighted(prefix: Ref, belief: Ref | None) -> Expression:
            return product(prefix, belief) if belief else prefix

        terms = [Term(name, weighted(self._prefix(n, at), prior.get(name))) for n, name in enumerate(names)]
        general = Ref(next(iter(prior.values())).quantity.symbol("L")) if prior else None
        over = Over(
            Operator.ARGMAX,
            "L",
            weighted(Ref(PREFIX(at + 1, index="L")), general),
            terms,
            self._sums[:, at] + self._guesser.log_prior,
        )
        winners = over.winners()
        opens = self._prefix(winners[0] if winners else 0, at).quantity
        leaders = tuple(names[n] for n in winners)
        caption = Caption.joined(caption, first_is_taken(leaders))
        return Step(quantity, leaders, over, caption, line, opens=opens, nested_title=tr("its factors"))

    def _bits_ref(self, language: int, at: int) -> Ref:
        return Ref(_BITS(at + 1, index=[self._guesser.names[language]]), Decimal(self._bits[language, at]))

    def _bits_step(self, language: int, at: int) -> Step:
        ref, prefix = self._bits_ref(language, at), self._prefix(language, at)
        caption = Caption(
            mark("The bits per symbol that the model of {name} needs."), name=self._guesser.names[language]
        )
        expression = ratio(apply(Operator.BITS, prefix), Ref.exactly(SYMBOLS(), at + 1))
        return Step(
            ref.quantity, ref.value, expression, caption, 3, opens=prefix.quantity, nested_title=tr("its factors")
        )

    def _bars(self, at: int) -> list[Columns]:
        refs, lead = (
            [self._bits_ref(n, at) for n in range(len(self._sums))],
            tied_best(self._sums[:, at] + self._guesser.log_prior),
        )
        layer = Layer.of("", refs)
        layers = [
            replace(layer, heights=np.where(lead == leads, layer.heights, np.nan), role=role, faint=not leads)
            for leads, role in ((False, Role.PLAIN), (True, Role.EARLIER))
        ]
        return [
            Columns(
                tr("Bits per symbol so far"),
                self._guesser.names,
                layers,
                named=True,
                ceiling=self._ceiling,
                spoilers=True,
            )
        ]

    @property
    def _ceiling(self) -> float:
        later = self._bits[:, min(3, self._bits.shape[1] - 1) :]
        return float(later[np.isfinite(later)].max(initial=1)) * 1.05

    def _graph(self, at: int) -> Graph:
        traces, places = [], np.unique(np.linspace(0, at, _MOST_POINTS).astype(int))
        for rank, language in sorted(enumerate(self._ranked), key=lambda each: each[0] < _COLOURED):
            name, own = self._guesser.names[language], places[np.isfinite(self._bits[language, places])]
            point, coloured = partial(self._point, language, own), rank < _COLOURED
            traces.append(
                Trace(
                    name * coloured,
                    own + 1.0,
                    self._bits[language, own],
                    Style.LINE if coloured else Style.STIPPLE,
                    rank if coloured else None,
                    point,
                )
            )
        return Graph(
            tr("The race: lower is better"),
            Axis(tr("symbols read"), 0.5, len(self._symbols) + 0.5, whole=True),
            Axis("", 0, self._ceiling),
            traces,
        )

    def _point(self, language: int, places: np.ndarray, place: int) -> tuple[str, Ref]:
        return self._guesser.names[language], self._bits_ref(language, int(places[place]))

    def explain(self, quantity: Quantity) -> Run | None:
        names = self._guesser.names
        if (
            quantity.symbol not in (PREFIX, _BITS)
            or not quantity.index
            or quantity.index[0] not in names
            or int(quantity.arguments[0]) > len(self._symbols)
        ):
            return None
        if quantity.symbol == PREFIX:
            return self._factors(quantity.index[0])
        step = self._bits_step(names.index(quantity.index[0]), int(quantity.arguments[0]) - 1)
        return Aside(self, tr("bits"), [step])

    def inner_name(self, quantity: Quantity) -> Quantity:
        return replace(quantity, index=()) if quantity.symbol == PREFIX else quantity
