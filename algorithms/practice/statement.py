"""What a student must be told of a problem, apart from the tables of its model."""

from collections.abc import Iterator, Sequence

from algorithms.catalogue import Outcome
from algorithms.display.formats import number_text
from algorithms.language import tr, translate
from algorithms.problems.keys import COMMON_KEYS, Key, Type
from algorithms.problems.problem import Problem
from algorithms.problems.source import FILE
from algorithms.steps.tables import Table

_ALWAYS_STATED = ("smoothing", "order", "lambda")
_NEVER_STATED = ("seed", "compare", "mine")
_MOST_LINES = 40
_LONGEST_LINE = 400
_LINES_OF_AN_EXCERPT = 3


def settings(outcome: Outcome) -> str:
    """The options that were set, and those that one cannot do without."""
    problem = outcome.problem
    statements = []
    for name, value in outcome.solution.options.items():
        key = problem.kind.key(name)
        if key is None or not key.label or value is None or name in _NEVER_STATED:
            continue
        if problem.has(name) or name in _ALWAYS_STATED:
            statements.append(f"{translate(key.label)}: {_value_text(key, value)}")
    return "; ".join(statements)


def _value_text(key: Key, value: object) -> str:
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, str):
        choices = key.choices or {}
        return translate(choices.get(value, value))
    if isinstance(value, list):
        return ", ".join(value)
    if isinstance(value, float):
        return number_text(value, "g")
    return str(value)


def data(outcome: Outcome, tables: Sequence[Table]) -> Iterator[tuple[str, list[str]]]:
    """The label and the lines of each block that is not among the tables."""
    problem = outcome.problem
    in_tables = {table.key for table in tables}
    for key in (*problem.kind.keys, *COMMON_KEYS):
        if key.type is not Type.BLOCK or key.name in in_tables or not problem.has(key.name):
            continue
        if key.name == "input" and outcome.solution.items:
            continue
        yield translate(key.label) or key.name, _block_lines(problem, key.name)


def _block_lines(problem: Problem, name: str) -> list[str]:
    """The lines of a block. A long one is cut short, and a file is only named."""
    text = problem.values.get(name, "")
    lines = [line.expandtabs(4).rstrip() for line in text.splitlines() if line.strip()]
    if not lines:
        path = problem.values[name + FILE].replace("\\", "/")
        return [path.rpartition("/")[2]]
    if len(lines) > _MOST_LINES or max(map(len, lines)) > _LONGEST_LINE:
        beginning = [line[:_LONGEST_LINE] for line in lines[:_LINES_OF_AN_EXCERPT]]
        return [*beginning, "…"]
    return lines
