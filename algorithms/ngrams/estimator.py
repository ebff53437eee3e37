"""An estimator as the subject of a run: its training, and the picture of the mass that smoothing moves."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from algorithms.display.typesetting import plain, quantity_line
from algorithms.engines.backoff.counts import Context
from algorithms.engines.backoff.estimator import NONE, Backoff
from algorithms.language import mark, tr
from algorithms.learning.results import check_listed
from algorithms.ngrams.backoff_refs import Phrasing
from algorithms.ngrams.backoff_views import ShownBackoff
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.tables import TablesScene
from algorithms.steps.derivations import Derivation, Explanation, Section
from algorithms.steps.expressions import Constant, Expression, Over, Ref, Term, minus, product, ratio
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import START, Quantity, Role, Symbol, shown
from algorithms.steps.runs import Run, Scene, Step
from algorithms.steps.tables import Table
from algorithms.steps.worksheets import Sheet

MAX_LISTED = 1_000_000
"""Probabilities in the JSON result; past this, it lists only those of the pairs that were seen."""
_STEPPED_CONTEXTS, _STEPPED_OUTCOMES = 60, 60
_SEEN_BARS, _BARS = 7, 11


@dataclass(frozen=True)
class _Drawn:
    context: Context
    outcomes: tuple[str, ...]


class Estimator(ShownBackoff):
    def __init__(self, backoff: Backoff, phrasing: Phrasing) -> None:
        super().__init__(backoff, phrasing)
        self._relative, self._taken = (
            self.symbol("relative", "p̃", probability=True),
            self.symbol("taken", "taken", probability=True),
        )
        self._poured, self._rest = (
            self.symbol("poured", "poured", probability=True),
            self.symbol("rest", "p", probability=True),
        )
        for symbol in (self._relative, self._taken, self._poured):
            self.by_outcome[symbol] = partial(self._define_part, symbol)
        self.mass, self._explanation = lru_cache(maxsize=8)(self._mass), lru_cache(maxsize=64)(self._derive)

    def _part(self, symbol: Symbol, context: Context, outcome: str) -> Ref:
        backoff, own = self.backoff, self.backoff.discounted(context, outcome)
        share = backoff.count(context, outcome) / (backoff.total(context) or 1)
        value = {
            self._relative: share,
            self._taken: share - own,
            self._poured: backoff.probability(context, outcome) - own,
        }
        return Ref(symbol(outcome, given=self.phrasing.label(context), key=context), Decimal(max(value[symbol], 0)))

    def _define_part(self, symbol: Symbol, context: Context, outcome: str) -> Step:
        expression: Expression = ratio(self.count(context, outcome), self.total(context))
        template = self.share_caption(context)
        if symbol == self._taken:
            expression = minus(expression, self.discounted(context, outcome))
            template = mark("What smoothing takes from {outcome} {context}.")
        elif symbol == self._poured:
            gets = self.smoothing.interpolates or not self.backoff.count(context, outcome)
            expression = product(self.weight(context), self.lower(context, outcome)) if gets else Constant(0)
            template = mark("What {outcome} gets of all that was taken {context}.")
        return self.step(
            self._part(symbol, context, outcome), expression, template, "probability", context, outcome=shown(outcome)
        )

    def _define_rest(self, drawn: _Drawn) -> Step:
        refs = [self.probability(drawn.context, outcome) for outcome in drawn.outcomes]
        values, terms = [float(ref.number) for ref in refs], [*map(Term, drawn.outcomes, refs)]
        variable, label = self.phrasing.variable, self.phrasing.label(drawn.context)
        expression = minus(
            Constant(1), Over.sum(variable, Ref(self.phrasing.probability(variable, given=label)), terms, values)
        )
        ref = Ref(self._rest("…", given=label, key=drawn), Decimal(max(1 - sum(values), 0)))
        return self.step(
            ref,
            expression,
            mark("All the outcomes {context} that have no bar of their own."),
            "probability",
            drawn.context,
        )

    def define(self, quantity: Quantity) -> Step:
        return self._define_rest(quantity.key) if isinstance(quantity.key, _Drawn) else super().define(quantity)

    def explain(self, quantity: Quantity) -> Run | None:
        drawn = isinstance(quantity.key, _Drawn) and len(quantity.key.context) in self.backoff.estimates
        return self._explanation(quantity, quantity.key) if drawn or self.defines(quantity) else None

    def _derive(self, quantity: Quantity, key: Context) -> Run:
        title = plain(quantity_line(quantity))
        if quantity.symbol != self.phrasing.probability:
            return Explanation(title, self.pseudocode, self, [Section(tr("result"), [key], lambda _: [quantity])], [])
        outcome = str(quantity.arguments[-1])
        section, chain = self.chain(key, outcome)
        mass = self.mass_scene(lambda index: (run[index].quantity.key, outcome))
        run: Run = Explanation(
            title, self.pseudocode, self, [section], [chain, mass] if self.smoothing.backs_off else [mass]
        )
        return run

    def mass_scene(self, about: Callable[[int], tuple[Any, str | None]]) -> ColumnsScene:
        """`about` gives a step's context, and the outcome that must have a bar."""
        return ColumnsScene("mass", mark("Mass"), lambda index: self.mass(*about(index)))

    def _drawn(self, context: Context, outcome: str | None) -> tuple[list[str], int]:
        """The likeliest of the seen, then the likeliest of the unseen; and how many are seen."""
        backoff, level = self.backoff, self.backoff.levels[len(context)]
        seen = np.zeros(len(backoff.outcomes), bool)
        seen[level.columns[level.entries(backoff.counts.row(context))]] = True
        order = np.argsort(-backoff.distributions([context])[0].round(12), kind="stable")
        first = [backoff.outcomes[n] for n in order[seen[order]][: max(_SEEN_BARS, _BARS - int((~seen).sum()))]]
        second = [backoff.outcomes[n] for n in order[~seen[order]][: _BARS - len(first)]]
        if outcome is not None and outcome not in first + second:
            (first if backoff.count(context, outcome) else second).append(outcome)
        return first + second, len(first)

    def _mass(self, context: Context, outcome: str | None) -> list[Columns]:
        backoff, role = self.backoff, self.phrasing.probability.role
        general = plain(
            quantity_line(self.phrasing.probability(self.phrasing.variable, given=self.phrasing.label(context)))
        )
        names, seen = self._drawn(context, outcome)
        kept = [self.discounted(context, each) if n < seen else None for n, each in enumerate(names)]
        relative, taken, poured = (
            [self._part(symbol, context, each) for each in names]
            for symbol in (self._relative, self._taken, self._poured)
        )
        whole = [self.probability(context, each) for each in names]
        top = max(float(ref.number) for ref in (*relative, *whole))
        layers = [
            Layer.of(tr("kept"), kept, role),
            replace(Layer.of(tr("taken off"), [ref if ref.value else None for ref in taken], role), faint=True),
        ]
        title = tr("Counted {p}", p=general) if seen else tr("Nothing counted")
        if seen and self.counts_contexts(len(context)):
            title = tr("{p} by different contexts", p=general)
        if self.smoothing.method == NONE:
            return [Columns(title, names, [Layer.of("", whole, role)])]
        counted = Columns(
            title,
            names[: max(seen, 1)],
            [replace(each, heights=each.heights[: max(seen, 1)]) for each in layers],
            ceiling=top,
            totals=relative,
        )
        smoothed = [layers[0], Layer.of(tr("poured on"), [ref if ref.value else None for ref in poured], Role.EARLIER)]
        rest = self._define_rest(_Drawn(context, tuple(names))).ref
        if backoff.size > len(names) and rest.number > 1e-9 and any(ref.value for ref in whole):
            # It may be far taller than any one outcome, so it is cut off at the top.
            others = Layer(
                "", np.array([*[np.nan] * len(names), min(float(rest.number), top)]), lambda _: rest, Role.PLAIN, True
            )
            smoothed = [*(replace(each, heights=np.append(each.heights, np.nan)) for each in smoothed), others]
            names, whole = [*names, tr("all others")], [*whole, rest]
        return [counted, Columns(tr("Smoothed {p}", p=general), names, smoothed, ceiling=top, totals=whole)]

    @cached_property
    def frequent_outcomes(self) -> dict[str, None]:
        """All of them in a small model."""
        level = self.backoff.levels[0]
        frequencies = np.bincount(level.columns, level.frequencies, len(self.backoff.outcomes))
        order = np.argsort(-frequencies, kind="stable")[:_STEPPED_OUTCOMES]
        return dict.fromkeys(
            self.backoff.outcomes[n] for n in (order if len(order) < len(self.backoff.outcomes) else sorted(order))
        )

    def frequent_contexts(self, length: int) -> list[Context]:
        totals = self.backoff.levels[length].totals
        if len(totals) > _STEPPED_CONTEXTS:
            return self.backoff.counts.contexts(length, np.argsort(-totals, kind="stable")[:_STEPPED_CONTEXTS])
        return sorted(self.backoff.contexts(length), key=lambda each: -each.count(START))

    @cached_property
    def table(self) -> Table:
        contexts = [each for length in reversed(self.backoff.estimates) for each in self.frequent_contexts(length)]
        return self.probability_table(tr("Probabilities"), contexts, self.frequent_outcomes)

    def add_training(self, sheet: Sheet) -> list[Scene]:
        """From the counts to the probabilities, for the frequent contexts and outcomes."""
        among, by_length = self.frequent_outcomes, [*map(self.frequent_contexts, self.backoff.estimates)]
        downwards, upwards = ([each for own in levels for each in own] for levels in (by_length[::-1], by_length))
        counts, stretches = self.count_table(tr("Counts"), downwards, among), []
        beside = [counts], [counts, self.discount_table()] if self.discounted_lengths else [], [counts, self.table]
        sections = self.counting(tr("add up"), downwards, among), self.discounting(), self.estimating(upwards, among)
        for section, view in zip(sections, ("tables", "tables", "mass"), strict=True):
            part = Derivation("", self, section)
            sheet.many(
                section.title,
                Lazy(len(part), part.__getitem__),
                part.find,
                view,
                part.phases[0].sizes if len(part) else (),
            )
            stretches.append(len(sheet))

        def about(index: int) -> tuple[Context, str | None]:
            quantity = sheet.step(index).quantity
            if not stretches[1] <= index < stretches[2] or not isinstance(quantity.key, tuple):
                return downwards[0], None
            return quantity.key, str(quantity.arguments[-1]) if quantity.symbol in self.by_outcome else None

        tables = TablesScene("tables", mark("Tables"), lambda index: beside[sum(index >= end for end in stretches[:2])])
        return [tables, self.mass_scene(about)]

    def result(self) -> dict[str, Any]:
        backoff, probabilities, weights = self.backoff, dict[str, dict[str, float]](), dict[str, float]()
        check_listed(sum(len(backoff.levels[n].columns) + len(backoff.levels[n].totals) for n in backoff.estimates))
        complete = sum(len(backoff.levels[n].totals) for n in backoff.estimates) * len(backoff.outcomes) <= MAX_LISTED
        for length, estimate in backoff.estimates.items():
            contexts, level = backoff.contexts(length), backoff.levels[length]
            names = [" ".join(each) for each in contexts]
            if complete:
                rows, columns = np.nonzero(matrix := backoff.distributions(contexts))
                values = matrix[rows, columns]
            else:
                rows, columns = level.rows, level.columns
                values = backoff.probabilities(backoff.counts.encoded(contexts)[:, rows] if length else (), columns)
            for row, column, value in zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True):
                probabilities.setdefault(names[row], {})[backoff.outcomes[column]] = value
            if self.smoothing.backs_off and self.smoothing.discounts(length):
                weights |= zip(names, estimate.weights.tolist(), strict=False)
        discounts = {
            str(n): float(each.discount) for n, each in backoff.estimates.items() if self.smoothing.discounts(n)
        }
        return {"probabilities": probabilities, "backoff": weights, "discounts": discounts, "complete": complete}
