"""The pictures of an HMM in training: the paths of its parameters, heat maps, and the table of f and p."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.display.typesetting import plain, quantity_line
from algorithms.engines.em import Iterate
from algorithms.hmm.em.em import Explanations
from algorithms.hmm.em.families import Family, Spot
from algorithms.hmm.em.parameters import Parameters
from algorithms.language import mark, tr
from algorithms.learning.curves import TrainingHistory, path_plot, stamped
from algorithms.scenes.charts import CurvesScene, HeatMap, HeatScene, Plot
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Entry, Label, Table

_SUGGESTED, _TABLE_ROWS = 3, 300


class Pictures:
    def __init__(self, course: TrainingHistory, explanations: Explanations) -> None:
        self._course, self._families, self._training = course, explanations.families, explanations.training
        self.paths, self.maps = lru_cache(maxsize=1)(self._paths), lru_cache(maxsize=1)(self._maps)
        self._tables = lru_cache(maxsize=1)(self._table)

    def scenes(self) -> Sequence[Scene]:
        paths = CurvesScene(tr("iteration"), lambda index, watched: [self.paths(index, tuple(watched))], int)
        return (
            HeatScene("heat", mark("Heat maps"), self.maps, paths),
            TablesScene("tables", mark("f and p"), self.tables, partial(stamped, "p")),
        )

    @cached_property
    def _suggested(self) -> list[tuple[Family, Spot]]:
        """Until the user picks some: from different rows, the parameters whose change moved the most counts."""
        first, last, found = self._course.kept[0], self._course.kept[self._course.updates], []
        for family in self._families:
            rows = list(family.rows)
            change = np.abs(last.parameters[family.number][rows] - first.parameters[family.number][rows])
            moved = change.max(axis=1) * (np.sqrt(last.totals[family.number][rows]) if last.totals else 1)
            best = np.argsort(-moved, kind="stable")[:_SUGGESTED].tolist()
            found += [(-moved[given], family.number, (given, int(change[given].argmax()))) for given in best]
        return [(self._families[number], spot) for _, number, spot in sorted(found)[:_SUGGESTED]]

    def _paths(self, index: int, watched: Sequence[Quantity]) -> Plot:
        spots = [
            (family, spot) for each in watched for family in self._families if (spot := family.spot(family.entry(each)))
        ]
        states, paths = self._course.at_hand(index), {}
        for family, spot in spots or self._suggested:
            name = family.probability(family.outcomes[spot[1]], given=family.givens[spot[0]])
            paths[plain(quantity_line(name))] = [family.value(state.parameters, spot) for state in states.values()]
        return path_plot(paths, list(states), bool(spots))

    def _probability(self, family: Family, done: int, state: Iterate[Parameters], spot: Spot) -> Ref:
        quantity = family.quantity(family.probability, done, spot)
        exact = (
            None
            if done
            else self._training.start.exact.get(family.probability(*quantity.arguments, given=quantity.given))
        )
        return Ref(quantity, Decimal(family.value(state.parameters, spot)), exact)

    def _maps(self, index: int) -> Sequence[HeatMap]:
        """The commonest words come first."""
        state, maps = self._training.history[index], []
        frequencies = np.bincount(self._training.corpus.words, minlength=len(self._training.shape.words))
        for family in self._families:
            order = np.argsort(-frequencies, kind="stable") if family.number else np.arange(len(family.outcomes))
            table = family.table(
                family.title,
                tr("p(column | row)"),
                family.probability,
                partial(self._probability, family, index, state),
            )
            table = table.with_columns([family.outcomes[column] for column in order.tolist()])
            maps.append(
                HeatMap(table, np.sqrt(np.minimum(state.parameters[family.number][list(family.rows)][:, order], 1)))
            )
        return maps

    def tables(self, index: int) -> Sequence[Table]:
        return [self._tables(None if index in self._course.kept else index)]

    def _table(self, extra: int | None) -> Table:
        """A row per parameter that has a count in the first iteration, the largest if they are many."""
        states = self._course.at_hand(extra or 0)
        counted = states[min((done for done in states if done), default=0)]
        rows: dict[Label, tuple[Family, Spot]] = {}
        for family in reversed(self._families):
            counts = counted.parameters[family.number][list(family.rows)]
            counts = counts * counted.totals[family.number][list(family.rows), None] if counted.totals else counts
            cells = np.flatnonzero(counts)
            if len(cells) > _TABLE_ROWS:
                cells = cells[np.argpartition(-counts.flat[cells], _TABLE_ROWS)[:_TABLE_ROWS]]
            for given, outcome in (divmod(cell, counts.shape[1]) for cell in sorted(cells.tolist())):
                rows[*family.givens[given], ":" if family.number else "→", family.outcomes[outcome]] = (
                    family,
                    (given, outcome),
                )
        columns = {stamped(letter, done): (letter, done) for done in states for letter in "fp" if done or letter == "p"}
        labels = {(family.number, spot): label for label, (family, spot) in rows.items()}

        def cell(row: Label, column: str) -> Ref:
            (family, spot), (letter, done) = rows[row], columns[column]
            ref = self._probability(family, done, states[done], spot)
            if letter == "p":
                return ref
            total = states[done].totals[family.number][family.rows[spot[0]]]
            return Ref(family.quantity(family.count, done, spot), Decimal(float(ref.number) * total))

        def entry(quantity: Quantity) -> Entry | None:
            for family in self._families:
                if (
                    (spot := family.spot(family.entry(quantity)))
                    and (label := labels.get((family.number, spot)))
                    and quantity.index
                ):
                    return label, stamped(quantity.symbol.letter, quantity.index[0])
            return None

        return Table(
            tr("Counts and probabilities"),
            tr("f and p after each iteration"),
            Role.EARLIER,
            list(rows),
            list(columns),
            cell,
            entry,
        )
