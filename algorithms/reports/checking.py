"""`trellislab check`: answers that name their steps, marked in the order of the run."""

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import plain
from algorithms.language import tr
from algorithms.practice.formulas import formulas, typeset
from algorithms.practice.marking import Marker
from algorithms.practice.questions import Question, detour, questions_at, questions_inside
from algorithms.problems.files import nfc
from algorithms.problems.messages import ProblemError, excerpt, suggestion
from algorithms.progress import report
from algorithms.reports.listing import MAX_STEPS
from algorithms.steps.runs import Level, Run

_ANSWER = re.compile(r"\s*([^(=]+?(?:\(.*?\))?)\s*=(.*)", re.DOTALL)
_MOST_SUGGESTED = 2000


class _Placed(NamedTuple):
    """A question with its place in the order of work."""

    question: Question
    outer_index: int
    inner_index: int = MAX_STEPS
    """Its index in a nested run. A step of the outer run comes after all that is nested in it."""

    @property
    def order(self) -> tuple[int, int, bool]:
        """Within one step, the choice comes before the number."""
        return self.outer_index, self.inner_index, self.question.is_number


def _key(name: str) -> str:
    """A name in the one spelling in which names are compared."""
    name = nfc(name).replace("→", "->").replace("⟨", "<").replace("⟩", ">")
    return re.sub(r" ?(->|[(),|]) ?", r"\1", " ".join(name.split()))


def _keys(question: Question) -> list[str]:
    """The name of what is asked, and the same with its letter: delta(VB,3) and δ(VB,3)."""
    name = question.quantity.name
    symbol = question.quantity.symbol
    return [_key(name), _key(symbol.letter + name.removeprefix(symbol.name))]


def _all_questions(run: Run, iteration: int | None) -> Iterator[_Placed]:
    """The questions about the run's own steps, and then those about the steps that are nested in them."""
    indices = range(min(len(run), MAX_STEPS))
    if iteration is not None:
        indices = range(iteration, min(iteration + 1, len(run)))
    task = tr("Looking for the steps")
    for index in indices:
        report(task, index, len(run))
        for question in questions_at([Level(run, index)]):
            yield _Placed(question, index)
    for index in indices:
        report(task, index, len(run))
        level = Level(run, index)
        listed, _ = run.listed_before(index)
        inner = detour(level, first_iteration=False) if listed is None else Level(listed)
        if inner is not None:
            for question in questions_inside([level], inner, MAX_STEPS):
                yield _Placed(question, index, question.index)


def _questions_named(run: Run, names: Sequence[str], iteration: int | None) -> list[_Placed]:
    """The first question for formula name. It raises ValueError if a name has none."""
    missing = set(map(_key, names))
    by_key = {}
    suggestions: list[str] = []
    for placed in _all_questions(run, iteration):
        if len(suggestions) < _MOST_SUGGESTED:
            suggestions.append(placed.question.quantity.name)
        for key in missing.intersection(_keys(placed.question)):
            missing.remove(key)
            by_key[key] = placed
        if not missing:
            return [by_key[_key(name)] for name in names]
    name = next(name for name in names if _key(name) in missing)
    message = tr("No step is called “{name}”. “run --steps --json” lists the names.", name=excerpt(name))
    raise ValueError(message + suggestion(name, suggestions))


def _expected(question: Question) -> object:
    value = question.ref.value
    if not isinstance(value, Decimal):
        return list(value)
    return float(value) if math.isfinite(value) else None


def _entry(marker: Marker, question: Question, text: str) -> dict[str, Any]:
    """Mark one answer, and return its entry in the report."""
    try:
        verdict = marker.mark(question, text)
    except ValueError as error:
        raise ValueError(f"{question.quantity.name}: {error}") from None
    return {
        "name": question.quantity.name,
        "correct": verdict.correct,
        "expected": _expected(question),
        "diagnosis": verdict.codes[0] if verdict.codes else None,
        "slips": list(verdict.codes),
        "message": plain(verdict.message),
    }


def check_report(
    outcome: Outcome, answers: Sequence[str], item: int, iteration: int | None, numbers: NumberFormat
) -> dict[str, Any]:
    """The JSON report on answers of the form NAME=VALUE. It lists them in the order in which they were given."""
    marker = Marker(numbers)
    entries = {}
    try:
        pairs = [_name_and_text(answer) for answer in answers]
        placed = _questions_named(outcome.solution.runs[item], [name for name, _ in pairs], iteration)
        for place in sorted(range(len(pairs)), key=lambda place: placed[place].order):
            _, text = pairs[place]
            entries[place] = _entry(marker, placed[place].question, text)
    except ValueError as error:
        raise ProblemError(str(error), outcome.problem.source.name) from None
    return {"answers": [entries[place] for place in sorted(entries)]}


def _name_and_text(answer: str) -> tuple[str, str]:
    match = _ANSWER.fullmatch(answer)
    if match is None:
        raise ValueError(tr("“{text}” is no answer. Write it like delta(VB,3)=0.000705.", text=excerpt(answer)))
    return match[1], match[2]


def check_text(checked: dict[str, Any]) -> str:
    """The result of `check_report` as text."""
    entries = checked["answers"]
    lines = []
    for entry in entries:
        sign = "✓" if entry["correct"] else "✕"
        lines.append(f"{sign} {entry['name']}: {entry['message']}")
    right = sum(entry["correct"] for entry in entries)
    lines.append(tr("{right} of {count} right", right=right, count=len(entries)))
    return "\n".join(lines)


def formula_text(name: str | None, numbers: Sequence[int]) -> str:
    """Without a name, the list of formulas. Without numbers, one formula's parts. With both, the verdict."""
    known = {formula.name: formula for formula in formulas()}
    if name is None:
        return "\n".join(f"{formula.name:<20}{formula.question}" for formula in known.values())
    if name not in known:
        raise ProblemError(tr("There is no formula “{name}”.", name=excerpt(name)) + suggestion(name, known))
    formula = known[name]
    parts = dict(enumerate(formula.parts, 1))
    if not numbers:
        listed = (f"  {number}  {plain(typeset(part))}" for number, part in parts.items())
        return "\n".join([formula.question, plain(formula.filled([])), *listed])
    if len(numbers) != len(formula.right) or not set(numbers) <= parts.keys():
        raise ProblemError(tr("Give {count} numbers from 1 to {last}.", count=len(formula.right), last=len(parts)))
    chosen = [parts[number] for number in numbers]
    return f"{plain(formula.filled(chosen))}\n{plain(formula.mark(chosen).message)}"
