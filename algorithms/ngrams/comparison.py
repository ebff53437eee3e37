"""Perplexity on held-out text, for every method of smoothing and every order."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import numpy as np

from algorithms.display.summaries import table_summary
from algorithms.display.typesetting import as_text
from algorithms.engines.backoff.estimator import ABSOLUTE, ADD, INTERPOLATED, KATZ, KNESER_NEY, NONE, Smoothing
from algorithms.language import Wording, mark, tr, translate
from algorithms.ngrams.model import Ngrams
from algorithms.ngrams.scoring import CROSS_ENTROPY, PERPLEXITY, TextRun, reason
from algorithms.problems.readers.corpora.streams import Stream
from algorithms.progress import leading, report
from algorithms.scenes.pictures import Axis, Graph, GraphScene, Style, Trace
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Ref, power
from algorithms.steps.quantities import Quantity, Role
from algorithms.steps.runs import Run
from algorithms.steps.tables import Entry, table_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("for each method and each order:"),
    mark("  train on the one text"),
    mark("  H = bits per symbol on the other"),
    mark("  perplexity = 2 to the power of H"),
)
_TITLES = {
    NONE: mark("none"),
    "add-1": mark("add-1"),
    ADD: mark("add-λ"),
    ABSOLUTE: mark("absolute"),
    KATZ: mark("Katz"),
    INTERPOLATED: mark("interpolated"),
    KNESER_NEY: mark("Kneser-Ney"),
}


class ComparisonRun(Worksheet):
    def __init__(self, make: Callable[[Smoothing, int], Ngrams], base: Smoothing, highest: int, test: Stream) -> None:
        self._make, self._test, self._orders, sheet = make, test, range(highest + 1), Sheet()
        self._methods = {name: replace(base, method=name) for name in _TITLES if name != ADD or base.added != 1}
        self._methods["add-1"] = replace(base, method=ADD, added=Fraction(1))
        self._opened, task = lru_cache(maxsize=2)(self._open), tr("Comparing")
        measured: dict[tuple[str, int], tuple[float, Caption | None]] = {}
        with leading(task):
            for order in self._orders:
                for name, smoothing in self._methods.items():
                    report(task, len(measured), len(self._orders) * len(self._methods))
                    scored = (model := make(smoothing, order)).scored(test)
                    measured[name, order] = (
                        0 - float(scored.logs.sum()) / math.log(2) / max(scored.count, 1),
                        reason(model, scored),
                    )
        self.unseen, self._cells = int(scored.unseen.sum()), dict[tuple[str, int], Ref]()
        self._reasons = {key: why for key, (_, why) in measured.items() if why}
        for name in self._methods:
            sheet.begin(title := translate(_TITLES[name]))
            for order in self._orders:
                bits = Ref(
                    CROSS_ENTROPY(order, index=[Wording(name, _TITLES[name])], key=(name, order)),
                    Decimal(measured[name, order][0]),
                )
                caption = self._reasons.get((name, order)) or Caption(
                    mark("{method} at order {order}. Lower is better."), method=title, order=order
                )
                self._cells[name, order] = sheet.let(
                    PERPLEXITY(order, index=[Wording(name, _TITLES[name])]),
                    power(Constant(2), bits),
                    caption,
                    3,
                    bits.quantity,
                    tr("its sentences"),
                )
        cells: dict[Entry, Ref] = {
            ((translate(_TITLES[name]),), str(order)): ref for (name, order), ref in self._cells.items()
        }
        table = table_of(tr("Perplexity"), tr("by order"), Role.EARLIER, cells)
        scenes = [
            GraphScene("curves", mark("Curves"), self._graph),
            TablesScene("table", mark("Table"), lambda _: [table]),
        ]
        super().__init__(tr("Compare"), PSEUDOCODE, sheet, scenes, [table], table_summary(table))
        self.exact = False

    def _graph(self, index: int) -> Graph:
        finite = {key: float(ref.number) for key, ref in self._cells.items() if key not in self._reasons}
        traces = []
        for colour, name in enumerate(reversed(self._methods)):
            orders = [
                n
                for n in self._orders
                if (name, n) in finite and (self.find(self._cells[name, n].quantity) or 0) <= index
            ]
            x, y = np.array(orders, float), np.array([finite[name, n] for n in orders])
            own, point = None if name == NONE else colour, partial(self._point, name, orders)
            traces += [
                Trace("", x, y, Style.DOTS, own, point),
                Trace(translate(_TITLES[name]), x, y, Style.DASHES if colour % 2 else Style.LINE, own),
            ]
        low, high = min(finite.values(), default=1), max(finite.values(), default=1)
        axes = (
            Axis(tr("order"), -0.1, self._orders[-1] + 0.1, whole=True),
            Axis(tr("perplexity"), low / 1.25, high * 1.25, high > 4 * low),
        )
        return Graph(tr("Perplexity on held-out text; a curve stops where it is infinite"), *axes, traces)

    def _point(self, name: str, orders: Sequence[int], place: int) -> tuple[str, Ref]:
        return translate(_TITLES[name]), self._cells[name, orders[place]]

    def _open(self, name: str, order: int) -> Run:
        model = self._make(self._methods[name], order)
        return TextRun(model, model.scored(self._test), [model.steps.table], f"{translate(_TITLES[name])}, {order}")

    def explain(self, quantity: Quantity) -> Run | None:
        return self._opened(*quantity.key) if isinstance(quantity.key, tuple) and quantity.key in self._cells else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return CROSS_ENTROPY()

    def result(self) -> dict[str, Any]:
        def value(key: tuple[str, int]) -> float | None:
            return None if key in self._reasons else float(self._cells[key].number)

        found = {"perplexity": {name: [value((name, order)) for order in self._orders] for name in self._methods}}
        why = {"reason": as_text(next(iter(self._reasons.values())))} if self._reasons else {}
        return {**found, "unseen": self.unseen, **why}
