"""The pictures of an HMM in training: the paths of its parameters, heat maps, and the table of f and p."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.display.typesetting import plain, quantity_line
from algorithms.engines.arrays import Floats
from algorithms.engines.em import Iterate
from algorithms.hmm.em.families import Family, Pair
from algorithms.hmm.em.parameters import Parameters
from algorithms.hmm.em.training import HmmTraining
from algorithms.language import mark, tr
from algorithms.learning.curves import (
    HISTORY_ROWS,
    SUGGESTED_PATHS,
    Column,
    history_columns,
    history_table,
    path_plot,
    stamped,
)
from algorithms.learning.learner import TrainingHistory
from algorithms.scenes.plots import Plot, PlotScene
from algorithms.scenes.tables import HeatMap, TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Label, Table

Parameter = tuple[Family, Pair]


class Pictures:
    """The pictures of one training, as far as its history goes."""

    def __init__(self, history: TrainingHistory, training: HmmTraining, families: Sequence[Family]) -> None:
        self._history = history
        self._training = training
        self._families = families
        self.paths = lru_cache(maxsize=1)(self._paths)
        self._table = lru_cache(maxsize=1)(self._table_with)

    def scenes(self) -> Sequence[Scene]:
        paths = PlotScene.of_curves(tr("iteration"), lambda index, watched: [self.paths(index, tuple(watched))], int)
        return (
            TablesScene("heat", mark("Heat maps"), lru_cache(maxsize=1)(self._heat_maps), paths=paths),
            TablesScene("tables", mark("f and p"), self._tables, partial(stamped, "p")),
        )

    def _parameter_of(self, quantity: Quantity) -> Parameter | None:
        for family in self._families:
            pair = family.pair_of(quantity)
            if pair is not None:
                return family, pair
        return None

    def _paths(self, model: int, watched: Sequence[Quantity]) -> Plot:
        chosen = [parameter for parameter in map(self._parameter_of, watched) if parameter is not None]
        iterates = self._history.kept_and(model)
        paths = {}
        for family, pair in chosen or self._suggested:
            name = plain(quantity_line(family.probability_name(pair)))
            paths[name] = [family.value(iterate.parameters, pair) for iterate in iterates.values()]
        return path_plot(paths, list(iterates), chosen=bool(chosen))

    @cached_property
    def _suggested(self) -> list[Parameter]:
        """The parameters whose change has moved the most counts, each from another row."""
        first = self._history.kept[0]
        last = self._history.kept[self._history.updates]
        moves: dict[Parameter, float] = {}
        for family in self._families:
            change = np.abs(family.matrix(last.parameters) - family.matrix(first.parameters))
            moved = change.max(axis=1) * np.sqrt(_totals(family, last))
            for row in np.argsort(-moved, kind="stable")[:SUGGESTED_PATHS].tolist():
                pair = Pair(family.givens[row], family.outcomes[change[row].argmax()])
                moves[family, pair] = moved[row]
        return sorted(moves, key=lambda parameter: -moves[parameter])[:SUGGESTED_PATHS]

    def _probability(self, family: Family, model: int, iterate: Iterate[Parameters], pair: Pair) -> Ref:
        exact = self._training.start.exact.get(family.probability_name(pair)) if model == 0 else None
        return Ref(family.probability_name(pair, model), Decimal(family.value(iterate.parameters, pair)), exact)

    def _heat_maps(self, model: int) -> Sequence[HeatMap]:
        """A map for each family. Among the emissions, the commonest words come first."""
        iterate = self._training.history[model]
        frequencies = np.bincount(self._training.corpus.words, minlength=len(self._training.shape.words))
        maps = []
        for family in self._families:
            order = np.argsort(-frequencies, kind="stable") if family.is_emission else np.arange(len(family.outcomes))
            table = family.probability_table(partial(self._probability, family, model, iterate))
            table = table.with_columns([family.outcomes[column] for column in order.tolist()])
            shades = np.sqrt(np.minimum(family.matrix(iterate.parameters)[:, order], 1))
            maps.append(HeatMap(table, shades))
        return maps

    def _tables(self, model: int) -> Sequence[Table]:
        """All models that are kept share one table. Any other model has to be added to it."""
        return [self._table(0 if model in self._history.kept else model)]

    def _table_with(self, model: int) -> Table:
        """The table has a row for each parameter with a count in the first iteration, or for the largest of them."""
        iterates = self._history.kept_and(model)
        first_counted = min((number for number in iterates if number > 0), default=0)
        rows: dict[Label, Parameter] = {}
        for family in reversed(self._families):
            for pair in _most_counted(family, iterates[first_counted]):
                rows[_row_label(family, pair)] = (family, pair)

        def row_of(quantity: Quantity) -> Label | None:
            parameter = self._parameter_of(quantity)
            return None if parameter is None else _row_label(*parameter)

        title = tr("Counts and probabilities")
        legend = tr("f and p after each iteration")
        return history_table(title, legend, rows, history_columns(iterates), self._cell, row_of)

    def _cell(self, parameter: Parameter, column: Column) -> Ref:
        family, pair = parameter
        model = int(column.subscript[0])
        probability = self._probability(family, model, column.iterate, pair)
        if not column.has_counts:
            return probability
        total = column.iterate.totals[family.place][family.rows[pair.given]]
        return Ref(family.count_name(pair, model), Decimal(float(probability.number) * total))


def _row_label(family: Family, pair: Pair) -> Label:
    return (*pair.given, ":" if family.is_emission else "→", pair.outcome)


def _totals(family: Family, iterate: Iterate[Parameters]) -> Floats:
    """The total count of each given. The start has no counts, so all its givens weigh the same."""
    if not iterate.totals:
        return np.ones(len(family.givens))
    return iterate.totals[family.place][list(family.rows.values())]


def _most_counted(family: Family, iterate: Iterate[Parameters]) -> list[Pair]:
    """The pairs that have a count, in the order of the table. If they are many, only those with the largest."""
    counts = family.matrix(iterate.parameters) * _totals(family, iterate)[:, None]
    cells = np.flatnonzero(counts)
    if len(cells) > HISTORY_ROWS:
        cells = cells[np.argpartition(-counts.flat[cells], HISTORY_ROWS)[:HISTORY_ROWS]]
    places = (divmod(cell, len(family.outcomes)) for cell in sorted(cells.tolist()))
    return [Pair(family.givens[row], family.outcomes[column]) for row, column in places]
