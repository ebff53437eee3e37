"""A typed distribution as numbers for steps, as a table to edit, and as bars to drag."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from algorithms.language import mark, tr
from algorithms.problems.editing.table_editor import LIST_COLUMN, TableEditor
from algorithms.problems.editing.table_edits import with_cells
from algorithms.problems.messages import Notice
from algorithms.problems.numbers import spell
from algorithms.problems.problem import Problem
from algorithms.problems.readers.tables.distributions import read_distribution
from algorithms.problems.source import FILE
from algorithms.scenes.columns import Layer
from algorithms.steps.expressions import Expression, Over, Ref, Term, total
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Run, Solution
from algorithms.steps.tables import Edits, Label, Noun, Table, table_of

OUTCOME, ROW, COLUMN = "outcome", "row", "column"
_RENAME, _REMOVE = mark("Rename {name}"), mark("Remove {name}")
_NOUNS = {
    OUTCOME: Noun(OUTCOME, mark("Add an outcome"), _RENAME, _REMOVE),
    ROW: Noun(ROW, mark("Add a row"), _RENAME, _REMOVE),
    COLUMN: Noun(COLUMN, mark("Add a column"), _RENAME, _REMOVE),
}
_ROLES = {"q": Role.EMISSION}


def name_of(outcome: Label) -> str:
    return ",".join(outcome)


class Distribution:
    def __init__(self, problem: Problem, key: str, notices: list[Notice]) -> None:
        self.problem, self.key = problem, key
        self.typed = read_distribution(problem.block(key, notices))
        notices += self.typed.table.notices()
        self.symbol = Symbol(key, "q" if key == "q" else "p", _ROLES.get(key, Role.TRANSITION))
        self.outcomes, self.variables = list(self.typed.entries), self.typed.variables
        self.is_grid = len(self.typed.table.givens) > 1

    def ref(self, outcome: Label) -> Ref:
        return Ref.exactly(self.symbol(*outcome), self.typed.probabilities.get(outcome, 0))

    def values(self, variable: int) -> list[str]:
        return list(dict.fromkeys(outcome[variable] for outcome in self.outcomes))

    @property
    def letters(self) -> Label:
        """A general outcome."""
        return tuple("xyz"[: self.variables]) if self.variables <= 3 else ("x",)

    def sum_over(self, pattern: Expression, terms: Mapping[Label, Expression]) -> Over:
        return total(",".join(self.letters), pattern, [Term(name_of(each), term) for each, term in terms.items()])

    def mass(self, outcomes: Sequence[Label], variable: str) -> Over:
        terms = [Term(name_of(each), self.ref(each), name_of(each)) for each in outcomes]
        return total(variable, self.ref(self.letters), terms)

    def require(self, fits: bool, message: str) -> None:
        if not fits:
            raise self.problem.error(self.key, message)

    @property
    def sides(self) -> tuple[str, str]:
        return (ROW, COLUMN) if self.is_grid else ("", OUTCOME)

    def table(self, title: str = "", noun: str = OUTCOME) -> Table:
        role, entries = self.symbol.role, self.typed.entries
        title = title or tr("Distribution {letter}", letter=self.symbol.letter)
        if self.is_grid:
            cells = {entry: self.ref(outcome) for outcome, entry in entries.items()}
            return table_of(title, tr("x in rows, y in columns"), role, cells, self.key, self.sides)
        cells = {((entry[1],), LIST_COLUMN): self.ref(outcome) for outcome, entry in entries.items()}
        return replace(table_of(title, "", role, cells, self.key, (noun * (self.variables == 1), "")), is_list=True)

    @property
    def ceiling(self) -> float:
        """A height for the axis that leaves room to drag, and does not change with every move."""
        return 1 if len(self.outcomes) <= 4 else 0.5 if len(self.outcomes) <= 12 else 0.25

    def bars(self, outcomes: Sequence[Label | None]) -> Layer:
        layer = Layer.of(self.symbol.letter, [self.ref(each) if each else None for each in outcomes], self.symbol.role)
        if self.key + FILE in self.problem.values or self.typed.table.margins:
            return layer
        return replace(layer, drag=lambda place, height: self.pulled(outcomes[place] or (), height))

    def pulled(self, outcome: Label, height: float) -> Edits:
        """One probability is set, and the others share the rest in their old proportions."""
        others = {each: p for each, p in self.typed.probabilities.items() if each != outcome}
        if not others or outcome not in self.typed.entries:
            return {}
        own = Fraction(round(100 * max(0, min(height, 1))), 100)
        shares = dict(zip(others, shared_out(1 - own, list(others.values())), strict=True)) | {outcome: own}
        return {self.key: with_cells(self.typed.table, {self.typed.entries[x]: spell(p) for x, p in shares.items()})}


def shared_out(amount: Fraction, weights: Sequence[Fraction]) -> list[Fraction]:
    """Short decimals in proportion to the weights, whose sum is exactly the amount.

    >>> [*map(float, shared_out(Fraction(1), [Fraction(1)] * 3))]
    [0.334, 0.333, 0.333]
    """
    unit, whole = Fraction(1, 1000 if len(weights) < 20 else 100_000), sum(weights)
    wanted = [amount / unit * (weight / whole if whole else Fraction(1, len(weights))) for weight in weights]
    units = [int(each) for each in wanted]
    for place in sorted(range(len(units)), key=lambda n: units[n] - wanted[n])[: int(amount / unit) - sum(units)]:
        units[place] += 1
    return [each * unit for each in units]


def solution(
    run: Run, result: dict[str, Any], subject: str, *distributions: Distribution, options: Sequence[str] = ()
) -> Solution:
    """One run about typed distributions, whose tables can be edited."""
    problem = distributions[0].problem
    sides = {each.key: each.sides for each in distributions}
    named = [noun for each in distributions if each.is_grid or each.variables == 1 for noun in each.sides if noun]
    tables = {each.key: each.typed.table for each in distributions}
    editor = TableEditor(problem, tables, [_NOUNS[noun] for noun in dict.fromkeys(named)], sides)
    return Solution([run], lambda: result, (), editor, {name: problem[name] for name in options}, subject)


def with_reason(result: dict[str, Any], reason: str) -> dict[str, Any]:
    """As JSON must have it: an infinite value is `null`, and the reason is given."""
    infinite = [name for name, value in result.items() if isinstance(value, float) and abs(value) == float("inf")]
    return result | dict.fromkeys(infinite) | ({"reason": reason} if infinite else {})
