"""`trellislab check`: answers that name their steps, marked in the order of the run."""

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import plain
from algorithms.language import tr
from algorithms.practice.formulas import formulas, typeset
from algorithms.practice.marking import Marker
from algorithms.practice.questions import Question, detour, questions_at
from algorithms.problems.files import nfc
from algorithms.problems.messages import ProblemError, excerpt, suggestion
from algorithms.progress import report
from algorithms.reports.listing import MAX_STEPS
from algorithms.steps.runs import Level, Run

_ANSWER = re.compile(r"\s*([^(=]+?(?:\(.*?\))?)\s*=(.*)", re.DOTALL)
_SUGGESTED = 2000


def _key(name: str) -> str:
    name = nfc(name).replace("→", "->").replace("⟨", "<").replace("⟩", ">")
    return re.sub(r" ?(->|[(),|]) ?", r"\1", " ".join(name.split()))


def _names(question: Question) -> list[str]:
    """Its name, and the same with its letter."""
    name, symbol = question.quantity.name, question.quantity.symbol
    return [_key(name), _key(symbol.letter + name.removeprefix(symbol.name))]


def _everything(run: Run, iteration: int | None) -> Iterator[tuple[tuple[int, int], Question]]:
    """Each with its place in the order of work. The run's own steps come before those nested in them."""
    indices, task = range(min(len(run), MAX_STEPS)), tr("Looking for the steps")
    if iteration is not None:
        indices = range(iteration, min(iteration + 1, len(run)))
    for nested in (False, True):
        for index in indices:
            report(task, index, len(run))
            level = Level(run, index)
            if not nested:
                yield from (((index, MAX_STEPS), each) for each in questions_at([level]))
                continue
            listed = run.listed_before(index)[0]
            if inner := detour(level, False) if listed is None else Level(listed):
                for n in range(min(len(inner.run), MAX_STEPS)):
                    yield from (((index, n), each) for each in questions_at([level, inner.at(n)]))


def _found(run: Run, names: Sequence[str], iteration: int | None) -> list[tuple[tuple[int, int], Question]]:
    wanted, found, seen = {*map(_key, names)}, {}, list[str]()
    for place, question in _everything(run, iteration):
        seen += [question.quantity.name] * (len(seen) < _SUGGESTED)
        for name in wanted.intersection(_names(question)):
            wanted.remove(name)
            found[name] = place, question
        if not wanted:
            return [found[_key(name)] for name in names]
    name = next(name for name in names if _key(name) in wanted)
    message = tr("No step is called “{name}”. “run --steps --json” lists the names.", name=excerpt(name))
    raise ValueError(message + suggestion(name, seen))


def _expected(question: Question) -> object:
    value = question.ref.value
    if not isinstance(value, Decimal):
        return list(value)
    return float(value) if math.isfinite(value) else None


def check_report(
    outcome: Outcome, answers: Sequence[str], item: int, iteration: int | None, numbers: NumberFormat
) -> dict[str, Any]:
    run, marker, entries = outcome.solution.runs[item], Marker(numbers), {}
    try:
        pairs = [_split(answer) for answer in answers]
        found = _found(run, [name for name, _ in pairs], iteration)
        for n in sorted(range(len(pairs)), key=lambda n: (found[n][0], found[n][1].is_number)):
            question = found[n][1]
            try:
                verdict = marker.mark(question, pairs[n][1])
            except ValueError as error:
                raise ValueError(f"{question.quantity.name}: {error}") from None
            entries[n] = {
                "name": question.quantity.name,
                "correct": verdict.correct,
                "expected": _expected(question),
                "diagnosis": next(iter(verdict.codes), None),
                "slips": list(verdict.codes),
                "message": plain(verdict.message),
            }
    except ValueError as error:
        raise ProblemError(str(error), outcome.problem.source.name) from None
    return {"answers": [entries[n] for n in sorted(entries)]}


def _split(answer: str) -> tuple[str, str]:
    if not (match := _ANSWER.fullmatch(answer)):
        raise ValueError(tr("“{text}” is no answer. Write it like delta(VB,3)=0.000705.", text=excerpt(answer)))
    return match[1], match[2]


def check_text(found: dict[str, Any]) -> str:
    lines = [f"{'✓' if each['correct'] else '✕'} {each['name']}: {each['message']}" for each in found["answers"]]
    right = sum(each["correct"] for each in found["answers"])
    return "\n".join([*lines, tr("{right} of {count} right", right=right, count=len(lines))])


def formula_text(name: str | None, numbers: Sequence[int]) -> str:
    """The formulas that there are; one of them with its parts; or the verdict on an order of those."""
    known = {each.name: each for each in formulas()}
    if name is None:
        return "\n".join(f"{each.name:<20}{each.question}" for each in known.values())
    if (formula := known.get(name)) is None:
        raise ProblemError(tr("There is no formula “{name}”.", name=excerpt(name)) + suggestion(name, known))
    parts = dict(enumerate(formula.parts, 1))
    if not numbers:
        listed = (f"  {number}  {plain(typeset(part))}" for number, part in parts.items())
        return "\n".join([formula.question, plain(formula.filled([])), *listed])
    if len(numbers) != len(formula.right) or not set(numbers) <= parts.keys():
        raise ProblemError(tr("Give {count} numbers from 1 to {last}.", count=len(formula.right), last=len(parts)))
    chosen = [parts[number] for number in numbers]
    return f"{plain(formula.filled(chosen))}\n{plain(formula.mark(chosen).message)}"
