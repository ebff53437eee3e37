"""An HMM from the `transitions` and `emissions` that a user typed."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from algorithms.hmm.models.model import EMISSION, MAX_ORDER, TRANSITION, Hmm, too_many_transitions
from algorithms.language import tr
from algorithms.problems.messages import Notice, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.symbols import NAMED_BOUNDARIES
from algorithms.problems.readers.tables.tables import COLUMNS, ROWS, Sides, TypedTable, by_known_symbols, read_table
from algorithms.steps.quantities import END, START, Quantity, shown
from algorithms.steps.tables import Label


@dataclass(frozen=True)
class TypedHmm:
    model: Hmm
    transitions: TypedTable
    emissions: TypedTable


def read_hmm(problem: Problem, notices: list[Notice]) -> TypedHmm:
    given = problem["given"]
    transitions = read_table(problem.block("transitions", notices), _by_boundaries, given, NAMED_BOUNDARIES)
    order = _order(problem, transitions)
    named = [*transitions.outcomes, *(tag for context in transitions.givens for tag in context)]
    tags = [tag for tag in dict.fromkeys(named) if tag not in (START, END)]
    if not tags:
        raise transitions.block.error(0, tr("The transitions name no tag, only start and end."))
    if refusal := too_many_transitions(len(tags), order):
        raise problem.error("transitions", refusal)
    emissions = read_table(problem.block("emissions", notices), by_known_symbols(tags), given)
    _check_emissions(emissions, tags)

    numbers = {label: number for number, label in enumerate([*tags, START, END])}
    words = {word: number for number, word in enumerate(emissions.outcomes)}
    log_transitions = np.full((len(numbers),) * (order + 1), -np.inf)
    log_emissions = np.full((len(words), len(tags)), -np.inf)
    typed: dict[Quantity, Fraction] = {}
    for (context, tag), cell in transitions.cells.items():
        if cell.value and END not in context:
            quantity = TRANSITION(tag, given=padded(context, order))
            if quantity in typed:
                raise transitions.block.error(cell.offset, tr("This context is given twice. Remove one."))
            typed[quantity] = cell.value
            log_transitions[tuple(numbers[label] for label in (*quantity.given, tag))] = _log(cell.value)
    for ((tag,), word), cell in emissions.cells.items():
        if cell.value and tag in tags:
            typed[EMISSION(word, given=[tag])] = cell.value
            log_emissions[words[word], numbers[tag]] = _log(cell.value)

    notices += transitions.notices(exempt=[context for context in transitions.givens if END in context])
    notices += emissions.notices(exempt=[label for label in emissions.givens if label[0] not in tags])
    for tag in tags:
        offset = transitions.outcomes.get(tag, transitions.givens.get((tag,), 0))
        leads_on = any(context[-1] == tag for context in transitions.givens)
        if (tag,) not in emissions.givens and not leads_on:
            message = tr("“{tag}” has no row and no emissions. If it is the end of the sentence, write </s>.", tag=tag)
            raise transitions.block.error(offset, message + suggestion(tag, set(tags) - {tag}))
        if (tag,) not in emissions.givens:
            notices.append(transitions.block.notice(offset, tr("{tag} has no emissions, so no word gets it.", tag=tag)))
        elif not leads_on:
            notices.append(transitions.block.notice(offset, tr("No transition leads on from {tag}.", tag=tag)))
    model = Hmm(tags, list(words), log_transitions, log_emissions, END in transitions.outcomes, typed)
    model.listed = {padded(context, order) for context in transitions.givens}
    return TypedHmm(model, transitions, emissions)


def padded(context: Label, order: int) -> Label:
    """A context at the start may be typed with a single start tag."""
    return (START,) * (order - len(context)) + context


def _log(value: Fraction) -> float:
    return math.log(value) if 1e-300 < value < 1e300 else math.log(value.numerator) - math.log(value.denominator)


def _by_boundaries(sides: Sides) -> str | None:
    """The given are the side that has longer contexts, or that leaves the start, or that does not reach the end."""
    columns = [list(column) for column in zip(*sides.values, strict=True)]

    def evidence(labels: list[Label], lines: list[list[Fraction]]) -> tuple[int, bool, bool, bool]:
        used = {label for label, line in zip(labels, lines, strict=True) if any(line)}
        return max(map(len, labels)), (START,) in used, (END,) not in used, (START,) in labels

    for_rows, for_columns = evidence(sides.rows, sides.values), evidence(sides.columns, columns)
    return None if for_rows == for_columns else ROWS if for_rows > for_columns else COLUMNS


def _order(problem: Problem, table: TypedTable) -> int:
    """The length of the contexts, once they have been found to make sense."""
    order = max(map(len, table.givens))
    for context, offset in table.givens.items():
        if not context:
            raise table.block.error(offset, tr("A transition needs a context, as in p(NN | <s>) = 0.5."))
        if len(context) > MAX_ORDER:
            message = tr(
                "“{context}” is a context of more than {limit} tags.", context=shown(*context), limit=MAX_ORDER
            )
            raise table.block.error(offset, message)
    lengths = [len(context) for context in table.givens if context[0] != START] or [order]
    usual = max(lengths, key=lengths.count)
    for context, offset in table.givens.items():
        if len(context) > usual or (len(context) < usual and context[0] != START):
            message = tr(
                "The context “{context}” has length {length}, but the others have length {order}.",
                context=shown(*context),
                length=len(context),
                order=usual,
            )
            raise table.block.error(offset, message)
        if START in context[context.count(START) :]:
            raise table.block.error(offset, tr("<s> can only stand at the front of a context."))
    if not any(set(context) == {START} for context in table.givens):
        message = tr(
            "No transition leaves the start. Add a row for it, labelled {start}.", start=" ".join([START] * order)
        )
        raise table.block.error(0, message)
    for (context, tag), cell in table.cells.items():
        if cell.value and tag == START:
            raise table.block.error(cell.offset, tr("Nothing can lead to <s>. The end of a sentence is </s>."))
        if cell.value and END in context and tag != END:
            raise table.block.error(cell.offset, tr("Nothing can follow </s>. The start of a sentence is <s>."))
    if problem.has("order") and problem["order"] != order:
        message = tr("The typed transitions have order {order}. Remove “order”, or change the table.", order=order)
        raise problem.error("order", message)
    return order


def _check_emissions(table: TypedTable, tags: list[str]) -> None:
    totals = table.totals()
    for label, offset in table.givens.items():
        if len(label) != 1:
            raise table.block.error(offset, tr("A word depends on one tag, as in p(can | AUX) = 0.5."))
        if label[0] not in (*tags, *NAMED_BOUNDARIES, START, END) and totals[label]:
            message = tr("The tag “{tag}” has emissions, but is not in the transitions.", tag=label[0])
            raise table.block.error(
                offset, message + (suggestion(label[0], tags) or " " + tr("Make the two tables agree on their tags."))
            )
