"""Tables without a single number are no start for EM. They only say what the tags are."""

from algorithms.hmm.models.typed_tables import TypedTables, typed_tables
from algorithms.problems.editing.previews import with_edits
from algorithms.problems.messages import ProblemError
from algorithms.problems.problem import Problem

_OTHER_STARTS = ("lexicon", "states", "train")


def without_empty_tables(problem: Problem) -> Problem:
    """The same problem with another start: its lexicon if it has one, and else a random one for the tables' tags."""
    tables = _empty_tables(problem)
    if tables is None:
        return problem
    edits: dict[str, object] = {"transitions": None, "emissions": None, "end_symbol": tables.has_end}
    if not problem.has("order"):
        edits["order"] = tables.order
    if not any(map(problem.has, _OTHER_STARTS)):
        edits["states"] = tables.tags
    return with_edits(problem, edits)


def _empty_tables(problem: Problem) -> TypedTables | None:
    if not problem.has("transitions"):
        return None
    try:
        tables = typed_tables(problem, [])
    except ProblemError:
        return None
    cells = [*tables.transitions.cells.values(), *tables.emissions.cells.values()]
    return tables if tables.tags and not any(cell.value for cell in cells) else None
