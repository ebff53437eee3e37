"""What a student must be told of a problem, apart from the tables of its model."""

from collections.abc import Iterator, Sequence

from algorithms.catalogue import Outcome
from algorithms.display.formats import number_text
from algorithms.language import tr, translate
from algorithms.problems.keys import COMMON_KEYS, Type
from algorithms.problems.source import FILE
from algorithms.steps.tables import Table

_ALWAYS, _NEVER = ("smoothing", "order", "lambda"), ("seed", "compare", "mine")
_MOST_LINES, _LONGEST_LINE = 40, 400


def settings(outcome: Outcome) -> str:
    """The options that were set, and those that one cannot do without."""
    problem, said = outcome.problem, []
    for name, value in outcome.solution.options.items():
        key = problem.kind.key(name)
        if key and key.label and value is not None and name not in _NEVER and (problem.has(name) or name in _ALWAYS):
            text = translate((key.choices or {}).get(value, value)) if isinstance(value, str) else value
            text = (
                ", ".join(value)
                if isinstance(value, list)
                else number_text(value, "g")
                if isinstance(value, float)
                else text
            )
            said.append(
                f"{translate(key.label)}: {(tr('yes') if value else tr('no')) if isinstance(value, bool) else text}"
            )
    return "; ".join(said)


def data(outcome: Outcome, tables: Sequence[Table]) -> Iterator[tuple[str, list[str]]]:
    """Each block that is not among the tables, under its label. One that is long, or a file, is only named."""
    problem, shown = outcome.problem, {table.key for table in tables}
    for key in (*problem.kind.keys, *COMMON_KEYS):
        if key.type is not Type.BLOCK or key.name in shown or not problem.has(key.name):
            continue
        if key.name == "input" and outcome.solution.items:
            continue
        lines = [line.expandtabs(4).rstrip() for line in problem.values.get(key.name, "").splitlines() if line.strip()]
        if not lines:
            lines = [problem.values[key.name + FILE].replace("\\", "/").rpartition("/")[2]]
        elif len(lines) > _MOST_LINES or max(map(len, lines)) > _LONGEST_LINE:
            lines = [*(line[:_LONGEST_LINE] for line in lines[:3]), "…"]
        yield translate(key.label) or key.name, lines
