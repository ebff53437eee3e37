"""The pictures of a course of EM: curves, heat maps, and the table of f and p."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache, partial

import numpy as np

from algorithms.language import mark, tr
from algorithms.steps.charts import CurvesScene, HeatMap, HeatScene, Plot, Series
from algorithms.steps.derivations import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Entry, Label, Table
from algorithms.steps.typesetting import plain, quantity_line
from algorithms.tagging.em import Iterate
from algorithms.tagging.em_families import Family, Spot
from algorithms.tagging.em_iteration import Explanations

LIKELIHOOD = Symbol("likelihood", "L")
_SUGGESTED, _TABLE_ROWS = 3, 300
_SUBSCRIPT = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True, eq=False)
class Course:
    """A training as far as it had come at one moment."""

    label: str
    explanations: Explanations
    log_likelihood: Sequence[float]
    kept: Mapping[int, Iterate]
    stopped: str | None

    @classmethod
    def of(cls, label: str, explanations: Explanations) -> "Course":
        training = explanations.training
        return cls(label, explanations, tuple(training.log_likelihood), training.history.kept, training.stopped)

    @property
    def updates(self) -> int:
        return len(self.log_likelihood) - 1

    def log_perplexity(self, done: int) -> float:
        """Per symbol; a sentence's end is one, if the model has it."""
        training = self.explanations.training
        return -self.log_likelihood[done] / (
            len(training.corpus.words) + training.shape.has_end * len(training.corpus.sentences)
        )


def scenes_of(course: Course, others: Sequence[Course]) -> Sequence[Scene]:
    pictures = _Pictures(course, others)
    curves = CurvesScene(tr("iteration"), pictures.plots, lambda index: index)
    paths = CurvesScene(
        tr("iteration"), lambda index, watched: [pictures.paths(index, tuple(watched))], lambda index: index
    )
    return (
        curves,
        HeatScene("heat", mark("Heat maps"), pictures.maps, paths),
        TablesScene("tables", mark("f and p"), pictures.tables, pictures.column_of),
    )


class _Pictures:
    def __init__(self, course: Course, others: Sequence[Course]) -> None:
        self._course, self._others, self._families = course, others, course.explanations.families
        self._training = course.explanations.training
        self.paths, self.maps = lru_cache(maxsize=1)(self._paths), lru_cache(maxsize=1)(self._maps)
        self._tables = lru_cache(maxsize=1)(self._table)

    def _with(self, index: int) -> dict[int, Iterate]:
        """The iterations that are at hand: the snapshots, and the current one."""
        return dict(sorted({**self._course.kept, index: self._training.history[index]}.items()))

    def plots(self, index: int, watched: Sequence[Quantity]) -> Sequence[Plot]:
        return [*self._scores, self.paths(index, tuple(watched))]

    @cached_property
    def _scores(self) -> list[Plot]:
        def plot(
            title: str, values: Sequence[Sequence[float]], percent: bool = False, alternative: Plot | None = None
        ) -> Plot:
            series = []
            for course, y in zip(courses, values, strict=True):
                own, same_method = course is self._course, course.explanations.training.hard == self._training.hard
                target = partial(_likelihood, () if own else (course.label,))
                series.append(Series(course.label, range(len(y)), y, target, faint=same_method and not own))
            return Plot(title, series, percent, alternative)

        courses = [self._course, *self._others]
        perplexities = [
            [math.exp(min(each.log_perplexity(n), 700)) for n in range(each.updates + 1)] for each in courses
        ]
        plots = [
            plot(
                tr("Log-likelihood"),
                [each.log_likelihood for each in courses],
                alternative=plot(tr("Perplexity"), perplexities),
            )
        ]
        if gold := self._training.gold:
            accuracies = [each.explanations.training.accuracy[: each.updates + 1] for each in courses]
            plots.append(
                plot(tr("Accuracy, many-to-one") if gold.unnamed else tr("Accuracy"), accuracies, percent=True)
            )
        return plots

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
        states, series = self._with(index), []
        for family, spot in spots or self._suggested:
            name = family.probability(family.outcomes[spot[1]], given=family.givens[spot[0]])
            values = [family.value(state.parameters, spot) for state in states.values()]
            series.append(Series(plain(quantity_line(name)), list(states), values, partial(_likelihood, ())))
        return Plot(tr("Parameters") if spots else tr("Parameters: click any in the model"), series)

    def _probability(self, family: Family, done: int, state: Iterate, spot: Spot) -> Ref:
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

    def column_of(self, index: int) -> str:
        return "p" + str(index).translate(_SUBSCRIPT)

    def _table(self, extra: int | None) -> Table:
        """A row per parameter that has a count in the first iteration, the largest if they are many."""
        states = self._with(extra or 0)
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
        columns = {
            letter + str(done).translate(_SUBSCRIPT): (letter, done)
            for done in states
            for letter in "fp"
            if done or letter == "p"
        }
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
                    return label, quantity.symbol.letter + quantity.index[0].translate(_SUBSCRIPT)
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


def _likelihood(course: tuple[str, ...], done: int) -> Quantity:
    return LIKELIHOOD(*course, index=[str(done)])
