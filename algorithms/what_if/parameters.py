"""Finding the typed number that the user wants to move."""

from collections.abc import Sequence
from typing import NamedTuple

from algorithms.display.typesetting import plain, quantity_line
from algorithms.language import tr
from algorithms.problems.messages import ProblemError, suggestion
from algorithms.steps.quantities import Quantity
from algorithms.steps.tables import Dial, ModelEditor, Table

_MOST_CELLS = 100_000


class Parameter(NamedTuple):
    """A number of the model, with the way to move it."""

    quantity: Quantity
    dial: Dial


def parameter_of(quantity: Quantity, tables: Sequence[Table], editor: ModelEditor | None) -> Parameter | None:
    """Return None for a number that is calculated, and not typed."""
    if editor is None:
        return None
    for table in tables:
        if table.key and (place := table.locate(quantity)):
            row, column = place
            dial = editor.dial(table.key, (table.rows[row], table.columns[column]))
            return Parameter(table.cell(row, column).quantity, dial) if dial else None
    return None


def nothing_to_move() -> str:
    return tr("This problem has no typed probabilities or weights that could be moved.")


def _simplified(name: str) -> str:
    """A name without what differs between the screen and a keyboard."""
    name = name.replace("→", "->").replace("⟨", "<").replace("⟩", ">")
    return "".join(letter for letter in name if not letter.isspace() and letter not in "'\"")


def parameter_named(name: str, tables: Sequence[Table], editor: ModelEditor | None) -> Parameter:
    """Find a number by its name on the screen, such as p(VB | AUX) or just VB | AUX, or by its name in JSON."""
    quantities = [
        table.cell(row, column).quantity
        for table in tables
        if table.key and len(table.rows) * len(table.columns) <= _MOST_CELLS
        for row in range(len(table.rows))
        for column in range(len(table.columns))
    ]
    by_name = {plain(quantity_line(quantity)): quantity for quantity in reversed(quantities)}
    wanted = _simplified(name)
    matches = [quantity for quantity in quantities if _simplified(quantity.name) == wanted]
    matches += [quantity for shown, quantity in by_name.items() if _simplified(shown) == wanted]
    matches += [quantity for shown, quantity in by_name.items() if _simplified(shown).endswith(f"({wanted})")]
    if quantities and not matches:
        example = plain(quantity_line(quantities[0]))
        message = tr(
            "The model has no number “{name}”. Its numbers have names such as {example}.", name=name, example=example
        )
        raise ProblemError(message + suggestion(name, by_name))
    parameter = parameter_of(matches[0], tables, editor) if matches else None
    if parameter is None:
        raise ProblemError(nothing_to_move())
    return parameter
