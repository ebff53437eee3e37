"""A distribution that the user has typed: as numbers for formulas, as a table to edit, and as bars to drag."""

from collections.abc import Callable, Mapping, Sequence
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
from algorithms.steps.expressions import Expression, Over, Ref
from algorithms.steps.formulas import Values, Variable, is_general, sum_over
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Run, Solution
from algorithms.steps.tables import Edits, Label, Noun, Table, table_of

OUTCOME = "outcome"
ROW = "row"
COLUMN = "column"
_RENAME = mark("Rename {name}")
_REMOVE = mark("Remove {name}")
_NOUNS = {
    OUTCOME: Noun(OUTCOME, mark("Add an outcome"), _RENAME, _REMOVE),
    ROW: Noun(ROW, mark("Add a row"), _RENAME, _REMOVE),
    COLUMN: Noun(COLUMN, mark("Add a column"), _RENAME, _REMOVE),
}
_LETTERS = (Variable("x"), Variable("y"), Variable("z"))
_CEILINGS = {4: 1, 12: 0.5}
"""The height of the axis for at most so many outcomes."""
_LOWEST_CEILING = 0.25
_MANY_SHARES = 20
"""From this many shares on, they are written with five decimal places and not with three."""


def name_of(outcome: Label) -> str:
    """An outcome has a value for each variable. Its name is these values, with commas between them."""
    return ",".join(outcome)


def label_of(outcome: Label) -> str:
    """An outcome for a reader. A pair has brackets, so that it cannot be taken for a number with a decimal comma.

    >>> label_of(("2", "6")), label_of(("sun",))
    ('(2, 6)', 'sun')
    """
    return outcome[0] if len(outcome) == 1 else f"({', '.join(outcome)})"


class Distribution:
    """The distribution under one key of a problem. `p(x)` is the probability of the outcome x."""

    def __init__(self, problem: Problem, key: str, notices: list[Notice]) -> None:
        self.problem = problem
        self.key = key
        self.typed = read_distribution(problem.block(key, notices))
        notices += self.typed.table.notices()
        self.symbol = Symbol(key, "q", Role.EMISSION) if key == "q" else Symbol(key, "p", Role.TRANSITION)
        self.outcomes = list(self.typed.entries)
        self.variables = self.typed.variables
        self.is_grid = len(self.typed.table.givens) > 1

    def ref(self, outcome: Label) -> Ref:
        """The probability of an outcome. It is 0 for one that was not typed."""
        return Ref.exactly(self.symbol(*outcome), self.typed.probabilities.get(outcome, 0))

    __call__ = ref

    @property
    def possible(self) -> list[Label]:
        """The outcomes whose probability is above 0."""
        return [x for x in self.outcomes if self.typed.probabilities[x]]

    def values(self, variable: int) -> list[str]:
        """The values that one of the variables takes, in the order in which they were typed."""
        return list(dict.fromkeys(outcome[variable] for outcome in self.outcomes))

    def likeliest(self, beginning: Label = ()) -> Label:
        """The most probable of the outcomes that begin with these values."""
        candidates = [x for x in self.outcomes if x[: len(beginning)] == beginning]
        return max(candidates, key=self.typed.probabilities.__getitem__)

    @property
    def letters(self) -> Label:
        """What stands for any outcome in the general term of a sum."""
        return _LETTERS[: self.variables] if self.variables <= len(_LETTERS) else _LETTERS[:1]

    def sum(self, outcomes: Sequence[Label], term: Callable[[Label], Expression]) -> Over:
        """Σ term(x) over some outcomes x."""
        values = Values(outcomes, general=self.letters, label=name_of)
        if self.variables > 1:
            values = replace(values, heading=label_of)
        return sum_over(name_of(self.letters), values, term)

    def sum_over(self, pattern: Expression, terms: Mapping[Label, Expression]) -> Over:
        """Σ over terms that have been written down already. `pattern` is their general term."""
        return self.sum(list(terms), lambda x: pattern if is_general(x) else terms[x])

    def mass(self, outcomes: Sequence[Label], event: str) -> Over:
        """Σ p(x) over a set of outcomes. If they are an event that has a name, that is written under the Σ."""
        variable = f"{label_of(self.letters)}∈{event}" if event else ""
        return sum_over(variable, Values(outcomes, general=self.letters, label=name_of, heading=label_of), self.ref)

    def require(self, fits: bool, message: str) -> None:
        """Refuse the problem with this message, unless the distribution fits the algorithm."""
        if not fits:
            raise self.problem.error(self.key, message)

    @property
    def sides(self) -> tuple[str, str]:
        """What the editor calls the rows and the columns of the typed table."""
        return (ROW, COLUMN) if self.is_grid else ("", OUTCOME)

    def table(self, title: str = "", noun: str = OUTCOME) -> Table:
        """The distribution as it was typed: a grid, or a list."""
        role = self.symbol.role
        entries = self.typed.entries
        title = title or tr("Distribution {letter}", letter=self.symbol.letter)
        if self.is_grid:
            cells = {entry: self.ref(outcome) for outcome, entry in entries.items()}
            return table_of(title, tr("x in rows, y in columns"), role, cells, self.key, self.sides)
        cells = {((column,), LIST_COLUMN): self.ref(outcome) for outcome, (_, column) in entries.items()}
        row_noun = noun if self.variables == 1 else ""
        return replace(table_of(title, "", role, cells, self.key, nouns=(row_noun, "")), is_list=True)

    @property
    def ceiling(self) -> float:
        """A height for the axis that leaves room to drag, and does not change with every move."""
        for most, height in _CEILINGS.items():
            if len(self.outcomes) <= most:
                return height
        return _LOWEST_CEILING

    @property
    def can_be_pulled(self) -> bool:
        """Whether the typed text can be rewritten when a bar is dragged."""
        return self.key + FILE not in self.problem.values and not self.typed.table.margins

    def bars(self, outcomes: Sequence[Label | None]) -> Layer:
        """A bar for each outcome, and a gap for None. They are dragged to change the problem."""
        layer = Layer.of(self.symbol.letter, [self.ref(x) if x else None for x in outcomes], self.symbol.role)
        if not self.can_be_pulled:
            return layer
        return replace(layer, drag=lambda place, height: self.pulled(outcomes[place] or (), height))

    def pulled(self, outcome: Label, height: float) -> Edits:
        """The edit that sets one probability. The others share the rest in their old proportions."""
        others = {x: p for x, p in self.typed.probabilities.items() if x != outcome}
        if not others or outcome not in self.typed.entries:
            return {}
        percent = round(100 * max(0, min(height, 1)))
        probability = Fraction(percent, 100)
        shares = dict(zip(others, shared_out(1 - probability, list(others.values())), strict=True))
        shares[outcome] = probability
        cells = {self.typed.entries[x]: spell(p) for x, p in shares.items()}
        return {self.key: with_cells(self.typed.table, cells)}


def shared_out(amount: Fraction, weights: Sequence[Fraction]) -> list[Fraction]:
    """Short decimals in proportion to the weights, whose sum is exactly the amount.

    >>> [*map(float, shared_out(Fraction(1), [Fraction(1)] * 3))]
    [0.334, 0.333, 0.333]
    """
    unit = Fraction(1, 1000 if len(weights) < _MANY_SHARES else 100_000)
    whole = sum(weights)
    proportions = [weight / whole if whole else Fraction(1, len(weights)) for weight in weights]
    wanted = [amount / unit * proportion for proportion in proportions]
    units = [int(share) for share in wanted]
    left_over = int(amount / unit) - sum(units)
    by_remainder = sorted(range(len(units)), key=lambda place: units[place] - wanted[place])
    for place in by_remainder[:left_over]:
        units[place] += 1
    return [count * unit for count in units]


def solution(
    run: Run, result: dict[str, Any], subject: str, *distributions: Distribution, options: Sequence[str] = ()
) -> Solution:
    """The solution that consists of one run about typed distributions. Their tables can be edited."""
    problem = distributions[0].problem
    sides = {p.key: p.sides for p in distributions}
    tables = {p.key: p.typed.table for p in distributions}
    extensible = [p for p in distributions if p.is_grid or p.variables == 1]
    nouns = dict.fromkeys(noun for p in extensible for noun in p.sides if noun)
    editor = TableEditor(problem, tables, [_NOUNS[noun] for noun in nouns], sides)
    values = {name: problem[name] for name in options}
    return Solution([run], lambda: result, editor=editor, options=values, subject=subject)
