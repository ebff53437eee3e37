"""What the command `what-if` prints."""

from fractions import Fraction
from typing import Any

from algorithms.catalogue import Outcome
from algorithms.display.formats import decimal_text
from algorithms.display.typesetting import plain, quantity_line
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.problems.numbers import parse_number
from algorithms.problems.source import edited
from algorithms.steps.values import from_fraction
from algorithms.what_if.answers import in_full
from algorithms.what_if.flips import Stretch, stretches
from algorithms.what_if.parameters import Parameter, parameter_named

_DIGITS = 6


def value_text(value: Fraction) -> str:
    return decimal_text(from_fraction(value), _DIGITS)


def stretch_text(stretch: Stretch) -> str:
    """Say for which values an answer is the best."""
    answer = in_full(stretch.answer)
    if stretch.low == stretch.high:
        return tr("at {value}: {answer}", value=value_text(stretch.low), answer=answer)
    low = value_text(stretch.low)
    return tr("from {low} to {high}: {answer}", low=low, high=value_text(stretch.high), answer=answer)


class WhatIfReport:
    """One number of a solved problem, for one line of its input."""

    def __init__(self, outcome: Outcome, item: int, name: str) -> None:
        solution = outcome.solution
        self._problem = outcome.problem
        self._line = solution.items[item] if solution.items else ""
        run = solution.runs[solution.run_number(item)]
        self._parameter: Parameter = parameter_named(name, run.tables(0), solution.editor)

    def text(self) -> str:
        quantity, dial = self._parameter
        lines = [f"{plain(quantity_line(quantity))} = {value_text(dial.value)}", dial.remark]
        ranges = stretches(self._problem, self._line, dial)
        lines += [f"  {stretch_text(stretch)}" for stretch in ranges]
        if not ranges:
            lines.append(tr("This problem has no best path, parse or class that could flip."))
        return "\n".join(lines)

    def as_json(self) -> dict[str, Any]:
        quantity, dial = self._parameter
        ranges = [
            {"from": float(low), "to": float(high), "best": answer}
            for low, high, answer in stretches(self._problem, self._line, dial)
        ]
        return {"name": quantity.name, "value": float(dial.value), "ranges": ranges}

    def problem_with(self, typed: str) -> str:
        """The text of the problem file, with the number at this value and its row adjusted."""
        dial = self._parameter.dial
        try:
            value = parse_number(typed)
        except ValueError as error:
            raise ProblemError(str(error)) from None
        if self._parameter.quantity.symbol.probability and not 0 <= value <= 1:
            raise ProblemError(tr("A probability lies between 0 and 1."))
        return edited(self._problem.written(), dial.edits(value)).text
