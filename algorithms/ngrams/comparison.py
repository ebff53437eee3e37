"""Which smoothing is best? The perplexity on held-out text, for every method and every order."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

from algorithms.display.summaries import table_summary
from algorithms.display.typesetting import as_text
from algorithms.engines.backoff.estimator import ABSOLUTE, ADD, INTERPOLATED, KATZ, KNESER_NEY, NONE, Smoothing
from algorithms.language import Wording, mark, tr, translate
from algorithms.ngrams.model import Ngrams, Scored, counted
from algorithms.ngrams.scenes.experiments import PerplexityCurve, perplexity_graph
from algorithms.ngrams.scoring import CROSS_ENTROPY, PERPLEXITY, perplexity
from algorithms.ngrams.scoring_run import TextRun
from algorithms.ngrams.smoothing.keys import METHOD_TITLES
from algorithms.problems.readers.corpora.streams import Stream
from algorithms.progress import leading, report
from algorithms.scenes.plots import Plot, PlotScene
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Role
from algorithms.steps.runs import Run
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    models=mark("for each method and each order:"),
    train=mark("  train on the one text"),
    cross_entropy=mark("  H = bits per symbol on the other"),
    perplexity=mark("  perplexity = 2 to the power of H"),
)
_ADD_ONE = "add-1"
_TITLES = {**METHOD_TITLES, _ADD_ONE: mark("add-1")}
_Model = tuple[str, int]
"""The name of a method, and an order."""


class _Measurement(NamedTuple):
    """How one model does on the held-out text."""

    bits: float
    why_zero: Caption | None
    unseen: int


def _methods(settings: Smoothing) -> dict[str, Smoothing]:
    """The methods to compare, all with the user's settings. Add-λ is left out if it is the same as add-1."""
    methods = {NONE: replace(settings, method=NONE), _ADD_ONE: replace(settings, method=ADD, added=Fraction(1))}
    if settings.added != 1:
        methods[ADD] = replace(settings, method=ADD)
    for name in (ABSOLUTE, KATZ, INTERPOLATED, KNESER_NEY):
        methods[name] = replace(settings, method=name)
    return methods


class ComparisonRun(Worksheet):
    """A phase for each method, with a step for each order from 0 to `highest`."""

    def __init__(self, train: Stream, test: Stream, settings: Smoothing, highest: int) -> None:
        self._train = train
        self._test = test
        self._counts = counted(train, highest)
        self._methods = _methods(settings)
        self._orders = range(highest + 1)
        self._evaluation = lru_cache(maxsize=2)(self._make_evaluation)
        self._measurements = self._measure_all()
        self.unseen = self._measurements[NONE, 0].unseen
        self._perplexities: dict[_Model, Ref] = {}
        sheet = Sheet()
        for method in self._methods:
            sheet.begin(translate(_TITLES[method]))
            for order in self._orders:
                self._perplexities[method, order] = self._add_perplexity(sheet, method, order)
        table = self._table()
        scenes = [
            PlotScene.of_plot("curves", mark("Curves"), cache(self._graph)),
            TablesScene("table", mark("Table"), lambda _: [table]),
        ]
        super().__init__(tr("Compare"), PSEUDOCODE, sheet, scenes, [table], table_summary(table))
        self.exact = False

    def _scored(self, method: str, order: int) -> Scored:
        """Train on the one text, and score the other."""
        return Ngrams(self._counts, self._methods[method], order, self._train).scored(self._test)

    def _measure_all(self) -> dict[_Model, _Measurement]:
        """The models of one order follow each other, because they share their counts."""
        measurements: dict[_Model, _Measurement] = {}
        task = tr("Comparing")
        with leading(task):
            for order in self._orders:
                for method in self._methods:
                    report(task, len(measurements), len(self._orders) * len(self._methods))
                    scored = self._scored(method, order)
                    unseen = int(scored.unseen.sum())
                    measurements[method, order] = _Measurement(scored.bits_per_symbol, scored.why_zero(), unseen)
        return measurements

    def _add_perplexity(self, sheet: Sheet, method: str, order: int) -> Ref:
        measurement = self._measurements[method, order]
        subscript = [Wording(method, _TITLES[method])]
        entropy = Ref(CROSS_ENTROPY(order, index=subscript, key=(method, order)), Decimal(measurement.bits))
        template = mark("{method} at order {order}. Lower is better.")
        return sheet.let(
            PERPLEXITY(order, index=subscript),
            perplexity(entropy),
            measurement.why_zero or Caption(template, method=translate(_TITLES[method]), order=order),
            opens=entropy.quantity,
            nested_title=tr("its sentences"),
        )

    def _table(self) -> Table:
        cells: dict[Entry, Ref] = {}
        for (method, order), ref in self._perplexities.items():
            cells[(translate(_TITLES[method]),), str(order)] = ref
        return table_of(tr("Perplexity"), tr("by order"), Role.EARLIER, cells)

    def _finite(self, method: str) -> dict[int, Ref]:
        """A method's perplexities by order, without those that are infinite."""
        orders = [order for order in self._orders if not self._measurements[method, order].why_zero]
        return {order: self._perplexities[method, order] for order in orders}

    def _infinite(self, method: str) -> dict[int, Ref]:
        finite = self._finite(method)
        return {order: self._perplexities[method, order] for order in self._orders if order not in finite}

    def _graph(self, index: int) -> Plot:
        curves = [
            PerplexityCurve(translate(_TITLES[method]), self._finite(method), self._infinite(method))
            for method in self._methods
        ]
        return perplexity_graph(curves, self._orders[-1], lambda ref: (self.find(ref.quantity) or 0) <= index)

    def _make_evaluation(self, method: str, order: int) -> Run:
        scored = self._scored(method, order)
        return TextRun(scored, [scored.model.estimator.table], f"{translate(_TITLES[method])}, {order}")

    def explain(self, quantity: Quantity) -> Run | None:
        model = quantity.key
        return self._evaluation(*model) if isinstance(model, tuple) and model in self._perplexities else None

    def inner_name(self, quantity: Quantity) -> Quantity:
        return CROSS_ENTROPY()

    def result(self) -> dict[str, Any]:
        by_method = {method: self._by_order(method) for method in self._methods}
        result: dict[str, Any] = {"perplexity": by_method, "unseen": self.unseen}
        reasons = [measurement.why_zero for measurement in self._measurements.values() if measurement.why_zero]
        if reasons:
            result["reason"] = as_text(reasons[0])
        return result

    def _by_order(self, method: str) -> Sequence[float | None]:
        finite = self._finite(method)
        return [float(finite[order].number) if order in finite else None for order in self._orders]
