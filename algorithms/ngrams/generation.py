"""Text from an n-gram model, one draw at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np

from algorithms.display.formats import number_text
from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.backoff.counts import Context
from algorithms.language import mark, tr
from algorithms.ngrams.model import PROBABILITY, Ngrams
from algorithms.problems.readers.corpora.streams import SPACE, WORD
from algorithms.progress import report
from algorithms.scenes.pictures import Areas, AreasScene, SideBySide, Strip, StripScene, Tile
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over, Ref, Term
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, START, Quantity, Role, Symbol, shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Table
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("begin with the start symbols as the context C"),
    mark("until the end symbol comes:"),
    mark("  draw u between 0 and 1"),
    mark("  add up p(w | C), largest first, until past u"),
    mark("  write that w, and slide the context on"),
)
UNKNOWN = "<unk>"
_REACHED = Symbol("reached", "c")
_SLICES = 30


@dataclass(frozen=True)
class _Draw:
    symbols: Sequence[str]
    """The whole sentence."""
    at: int
    u: float
    rank: int


class Generation:
    def __init__(self, model: Ngrams, unit: str, count: int, longest: int, seed: int) -> None:
        self._model, self._unit, self.draws, self.sentences = model, unit, list[_Draw](), list[tuple[list[str], str]]()
        self._slices, generator = lru_cache(maxsize=16)(self._sorted), np.random.default_rng(seed)
        for done in range(count):
            symbols, stopped = list[str](), "length"
            while len(symbols) < longest:
                report(tr("Drawing"), done, count)
                order, shares = self._slices(model.context(symbols, len(symbols)))
                if not shares[0]:
                    stopped = "dead-end"
                    break
                rank = int(np.searchsorted(shares.cumsum(), u := generator.random(), "right"))
                rank = rank if model.backoff.size > len(order) else min(rank, int(np.count_nonzero(shares)) - 1)
                self.draws.append(_Draw(symbols, len(symbols), u, rank))
                symbols.append(model.backoff.outcomes[order[rank]] if rank < len(order) else UNKNOWN)
                if symbols[-1] == END:
                    stopped = "end"
                    break
            self.sentences.append((symbols, stopped))

    def _sorted(self, context: Context) -> tuple[Ints, Floats]:
        shares = self._model.backoff.distributions([context])[0]
        order = np.argsort(-shares.round(12), kind="stable")
        return order, shares[order]

    def _text(self, symbols: Sequence[str]) -> str:
        own = [symbol for symbol in symbols if symbol != END]
        return " ".join(own) if self._unit == WORD else "".join(own).replace(SPACE, " ")

    def _step(self, index: int) -> Step:
        draw, model = self.draws[index], self._model
        context, symbol = model.context(draw.symbols, draw.at), draw.symbols[draw.at]
        order, shares = (each[: draw.rank + 1] for each in self._slices(context))

        def term(n: int) -> Term:
            return Term(name := model.backoff.outcomes[int(order[n])], model.steps.probability(context, name))

        template = mark("u = {u} falls into the slice of {symbol}, which ends here.")
        if draw.rank >= len(order):
            template = mark("u = {u} lies beyond all the words that were seen: the draw is an unseen one.")
        elif draw.at == len(draw.symbols) - 1 and symbol != END:
            template = mark("u = {u} falls into the slice of {symbol}. Here the sentence is broken off.")
        over = Over.sum("w", Ref(PROBABILITY("w", given=context)), Lazy(len(order), term), shares)
        caption, opens = (
            Caption(template, u=Decimal(draw.u), symbol=shown(symbol)),
            model.steps.probability(context, symbol).quantity,
        )
        return Step(_REACHED(index + 1), Decimal(float(shares.sum())), over, caption, 3, opens=opens)

    def _strip(self, index: int) -> Strip:
        draw, model = self.draws[index], self._model

        def value(place: int) -> Ref | None:
            at = place - model.order
            return model.steps.probability(model.context(draw.symbols, at), draw.symbols[at]) if at >= 0 else None

        return Strip([*[START] * model.order, *draw.symbols[: draw.at + 1]], model.order, draw.at + model.order, value)

    def _areas(self, index: int) -> Areas:
        draw, model = self.draws[index], self._model
        context = model.context(draw.symbols, draw.at)
        order, shares = self._slices(context)
        lefts, tiles = shares.cumsum() - shares, [Tile((0, 0.1, 1, 0.9), strength=0)]
        for n in dict.fromkeys(
            [*range(min(_SLICES, int(np.count_nonzero(shares)))), *[draw.rank] * (draw.rank < len(order))]
        ):
            name, chosen = model.backoff.outcomes[order[n]], n == draw.rank
            role = Role.EMISSION if chosen else Role.TRANSITION
            tiles.append(
                Tile(
                    (lefts[n], 0.1, shares[n], 0.9),
                    model.steps.probability(context, name),
                    shown(name),
                    role,
                    0.4 if chosen else 0.15,
                )
            )
        tiles.append(Tile((min(draw.u, 0.998), 0, 0.002, 0.22), role=Role.PLAIN, strength=1))
        title = tr("What can follow “{context}”", context=shown(*context)) if context else tr("What can come")
        return Areas(
            title,
            tiles,
            [(draw.u, "u = " + number_text(draw.u, ".3f"))],
            note=tr("From 0 to 1, each symbol has a slice as wide as its probability."),
        )

    def run(self, tables: Sequence[Table]) -> Run:
        sheet = Sheet()

        def find(quantity: Quantity) -> int | None:
            return (
                n - 1 if quantity.symbol == _REACHED and (n := int(quantity.arguments[0])) <= len(self.draws) else None
            )

        sheet.many(
            tr("draw"), Lazy(len(self.draws), self._step), find, sizes=[len(symbols) for symbols, _ in self.sentences]
        )
        scene = SideBySide(
            "draws", mark("Draws"), [(StripScene(self._strip), 1), (AreasScene("", "", self._areas), 1.3)], stacked=True
        )
        summary = [[[self._text(symbols) + " …" * (stopped != "end")] for symbols, stopped in self.sentences]]
        return Worksheet(tr("Generate"), PSEUDOCODE, sheet, [scene], tables, summary, self._model.steps.explain)

    def result(self) -> dict[str, Any]:
        return {"sentences": [{"text": self._text(symbols), "stopped": stopped} for symbols, stopped in self.sentences]}
