"""An estimator as the subject of a run: its training, the nested runs behind its numbers, and its JSON result."""

from collections.abc import Callable, Hashable, Iterator
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np

from algorithms.display.typesetting import plain, quantity_line
from algorithms.engines.backoff.counts import Context
from algorithms.engines.backoff.estimator import NONE, Backoff
from algorithms.language import mark, tr
from algorithms.learning.results import check_listed
from algorithms.ngrams.backoff_names import Phrasing
from algorithms.ngrams.scenes.aside import WithAside
from algorithms.ngrams.smoothing.captions import BackoffSteps
from algorithms.ngrams.smoothing.contexts import Predecessors
from algorithms.ngrams.smoothing.mass import MovedMass
from algorithms.ngrams.smoothing.phases import backoff_chain, counting, discounting, estimating, key_of
from algorithms.ngrams.smoothing.scenes import Focus
from algorithms.ngrams.smoothing.tables import count_table, discount_table, probability_table
from algorithms.scenes.tables import TablesScene
from algorithms.steps.loops import phase
from algorithms.steps.quantities import START, Quantity
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Table
from algorithms.steps.worksheets import Sheet, nested_run

MAX_LISTED = 1_000_000
"""With more probabilities than this, the JSON result lists only those of the pairs that were seen."""
_STEPPED_CONTEXTS = 60
"""A training steps through this many contexts of each length, the most frequent ones."""
_STEPPED_OUTCOMES = 60
_OUTCOMES_BESIDE_MASS = 4
"""A table with at most this many outcomes has room beside the picture of the mass."""


class Estimator:
    """What a language model and naive Bayes show of their smoothing."""

    def __init__(self, engine: Backoff, phrasing: Phrasing) -> None:
        self.engine = engine
        self.steps = BackoffSteps(engine, phrasing)
        self.formulas = self.steps.formulas
        self.predecessors = Predecessors(self.steps)
        self.mass = MovedMass(self.steps, self.predecessors)
        self._explanation = lru_cache(maxsize=64)(self._make_explanation)

    def explain(self, quantity: Quantity) -> Run | None:
        """The nested run that one of the estimator's numbers comes from."""
        return self._explanation(quantity, quantity.key)

    def _make_explanation(self, quantity: Quantity, key: Hashable) -> Run | None:
        """The `key` is for the cache, since equal quantities may have different keys."""
        step = self.steps.step_of(quantity) or self.mass.step_of(quantity) or self.predecessors.step_of(quantity)
        if step is None:
            return None
        title = plain(quantity_line(quantity))
        if quantity.symbol == self.formulas.phrasing.probability:
            return self._chain_run(title, key_of(quantity), str(quantity.arguments[-1]))
        return nested_run(title, self.steps.pseudocode, [phase(tr("result"), step)], [], self.explain)

    def _chain_run(self, title: str, context: Context, w: str) -> Run:
        chain, chain_scene = backoff_chain(self.steps, context, w)
        mass_scene = self.mass.scene(lambda index: (key_of(run[index].quantity), w))
        scenes = [chain_scene, mass_scene] if self.engine.smoothing.backs_off else [mass_scene]
        run = nested_run(title, self.steps.pseudocode, [chain], scenes, self.explain)
        return run

    @cached_property
    def _frequent_outcomes(self) -> dict[str, None]:
        """The outcomes that are stepped through, as an ordered set. A small model has them all, in its order."""
        outcomes = self.engine.outcomes
        if len(outcomes) <= _STEPPED_OUTCOMES:
            return dict.fromkeys(outcomes)
        unigrams = self.engine.levels[0]
        frequencies = np.bincount(unigrams.columns, unigrams.frequencies, len(outcomes))
        ranking = np.argsort(-frequencies, kind="stable")
        return dict.fromkeys(outcomes[column] for column in ranking[:_STEPPED_OUTCOMES])

    @cached_property
    def _frequent_contexts(self) -> list[list[Context]]:
        """The contexts that are stepped through, for each length from the shortest."""
        return [self._frequent_of_length(length) for length in self.engine.estimates]

    def _frequent_of_length(self, length: int) -> list[Context]:
        totals = self.engine.levels[length].totals
        if len(totals) <= _STEPPED_CONTEXTS:
            return sorted(self.engine.contexts(length), key=lambda context: -context.count(START))
        ranking = np.argsort(-totals, kind="stable")
        return self.engine.counts.contexts(length, ranking[:_STEPPED_CONTEXTS])

    @property
    def _longest_first(self) -> list[Context]:
        return [context for contexts in reversed(self._frequent_contexts) for context in contexts]

    @property
    def _shortest_first(self) -> list[Context]:
        return [context for contexts in self._frequent_contexts for context in contexts]

    @cached_property
    def table(self) -> Table:
        """The probabilities of the frequent contexts and outcomes."""
        return probability_table(self.formulas, tr("Probabilities"), self._longest_first, self._frequent_outcomes)

    def add_training(self, sheet: Sheet) -> list[Scene]:
        """Add the steps from the counts to the probabilities to a sheet, and return their pictures."""
        outcomes = self._frequent_outcomes
        longest_first = self._longest_first
        counts_contexts = self.engine.order > 0 and self.formulas.names.counts_contexts(self.engine.order - 1)
        counting_view = "contexts" if counts_contexts else "tables"
        estimating_view = "tables" if self.engine.smoothing.method == NONE else "mass"
        sheet.include(counting(self.steps, tr("add up"), longest_first, outcomes), view=counting_view)
        end_of_counting = len(sheet)
        sheet.include(discounting(self.steps), view="tables")
        end_of_discounting = len(sheet)
        sheet.include(estimating(self.steps, self._shortest_first, outcomes), view=estimating_view)
        end_of_estimating = len(sheet)
        counts = count_table(self.formulas, tr("Counts"), longest_first, outcomes)
        discounts = [discount_table(self.formulas)] if self.formulas.estimated_discounts else []

        def tables(index: int) -> list[Table]:
            if index < end_of_counting:
                return [counts]
            if index < end_of_discounting:
                return [counts, *discounts]
            return [counts, self.table]

        @cache
        def focus(index: int) -> Focus:
            if not end_of_discounting <= index < end_of_estimating:
                return longest_first[0], None
            quantity = sheet.step(index).quantity
            has_outcome = quantity.symbol in (self.formulas.p.symbol, self.formulas.r.symbol)
            return key_of(quantity), str(quantity.arguments[-1]) if has_outcome else None

        @cache
        def counted_at(index: int) -> Focus:
            quantity = sheet.step(index).quantity
            if quantity.symbol == self.formulas.names.continuations and len(key_of(quantity)) == self.engine.order - 1:
                return key_of(quantity), str(quantity.arguments[-1])
            return longest_first[0][1:], None

        scenes = [TablesScene("tables", mark("Tables"), tables), self._mass_beside_table(focus)]
        if counts_contexts:
            parts = [(TablesScene("", "", lambda _: [counts]), 1.0), (self.predecessors.scene(counted_at), 2.4)]
            scenes.append(WithAside("contexts", mark("Contexts"), parts, main=1))
        return scenes

    def _mass_beside_table(self, focus: Callable[[int], Focus]) -> Scene:
        """Without smoothing there is only one chart, which leaves room for a table of any size."""
        mass = self.mass.scene(focus)
        if self.engine.smoothing.method != NONE and len(self.engine.outcomes) > _OUTCOMES_BESIDE_MASS:
            return mass
        return WithAside(mass.name, mass.title, [(TablesScene("", "", lambda _: [self.table]), 1), (mass, 1.6)], main=1)

    def result(self) -> dict[str, Any]:
        """The whole model, for JSON."""
        engine = self.engine
        levels = [engine.levels[length] for length in engine.estimates]
        context_count = sum(len(level.totals) for level in levels)
        check_listed(context_count + sum(len(level.columns) for level in levels))
        complete = context_count * len(engine.outcomes) <= MAX_LISTED
        probabilities: dict[str, dict[str, float]] = {}
        weights: dict[str, float] = {}
        discounts: dict[str, float] = {}
        for length, estimate in engine.estimates.items():
            contexts = engine.contexts(length)
            names = [" ".join(context) for context in contexts]
            for row, column, probability in self._listed(contexts, complete):
                probabilities.setdefault(names[row], {})[engine.outcomes[column]] = probability
            if engine.smoothing.discounts(length):
                discounts[str(length)] = float(estimate.discount)
                if engine.smoothing.backs_off:
                    weights |= zip(names, estimate.weights[:-1].tolist(), strict=True)
        return {"probabilities": probabilities, "backoff": weights, "discounts": discounts, "complete": complete}

    def _listed(self, contexts: list[Context], complete: bool) -> Iterator[tuple[int, int, float]]:
        """Rows, columns and probabilities for all contexts of one length: all that are not 0, or only the seen."""
        engine = self.engine
        if complete:
            matrix = engine.distributions(contexts)
            rows, columns = np.nonzero(matrix)
            probabilities = matrix[rows, columns]
        else:
            length = len(contexts[0])
            rows = engine.levels[length].rows
            columns = engine.levels[length].columns
            earlier = engine.counts.encoded(contexts)[:, rows] if length else ()
            probabilities = engine.probabilities(earlier, columns)
        return zip(rows.tolist(), columns.tolist(), probabilities.tolist(), strict=True)
