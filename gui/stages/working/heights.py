"""The height that the working of a whole run needs, found from a sample of its steps."""

from collections.abc import Iterable
from typing import NamedTuple

from algorithms.display.typesetting import Typesetter
from algorithms.display.working import TOY_TERMS, Working, terms_shown, work_out
from algorithms.steps.expressions import Operation, Over
from algorithms.steps.runs import Run, Step
from gui.stages.working.drawing import link_room, link_text
from gui.stages.working.layout import LOWEST, USUAL, Arranger

_SHORT_RUN = 600
"""The steps of a longer run may be costly to make."""
_SAMPLE_OF_A_SHORT_RUN = 120
_SAMPLE_OF_A_LONG_RUN = 24
_MOST_MEASURED = 20
_FOLDED_TERMS = 6
_HIGHEST_FOR_MANY_TERMS = 175


class RunHeight(NamedTuple):
    pixels: int
    is_toy: bool
    """Whether the run deserves more room if one of its steps turns out to need it."""


def run_height(typesetter: Typesetter, width: float, index: int = 0) -> RunHeight:
    """Return the height for the typesetter's run. Of a slow run, only the step at `index` and the quick ones count."""
    run = typesetter.run
    indices = [index, *run.quick_steps] if run.slow else _sample(run)
    steps = _most_demanding(run[index] for index in indices)
    if len(run) > _SHORT_RUN and any(map(_is_folded, steps)):
        return RunHeight(USUAL, is_toy=False)
    return RunHeight(max((_step_height(step, typesetter, width) for step in steps), default=LOWEST), is_toy=True)


def needed_height(working: Working, width: float, link: str = "") -> int:
    """Return the height for one working. More terms than a toy has are folded before they take much room."""
    height = Arranger(working, width, link_room(link)).needed_height()
    if working.folded or (len(working.rows) > TOY_TERMS and height > _HIGHEST_FOR_MANY_TERMS):
        return min(height, USUAL)
    return height


def _step_height(step: Step, typesetter: Typesetter, width: float) -> int:
    working = work_out(step, typesetter, _FOLDED_TERMS if _is_folded(step) else terms_shown(step))
    return needed_height(working, width, link_text(step, step.opens) if step.opens else "")


def _sample(run: Run) -> list[int]:
    """Some steps of each phase, evenly spread, with its first and its last."""
    size = _SAMPLE_OF_A_SHORT_RUN if len(run) <= _SHORT_RUN else _SAMPLE_OF_A_LONG_RUN
    if len(run) <= size:
        return list(range(len(run)))
    phases = run.phases[:: len(run.phases) // size + 1]
    share = max(size // len(phases), 2)
    indices = set()
    for phase in phases:
        first = next(index for group in range(len(phase.sizes)) if (index := run.index(phase, group)) is not None)
        indices |= {first + (len(phase) - 1) * part // (share - 1) for part in range(share)}
    return sorted(indices)


def _most_demanding(steps: Iterable[Step]) -> list[Step]:
    """Steps of one sort look alike, so only the one with the most terms is measured."""
    by_sort: dict[tuple[object, ...], Step] = {}
    for step in steps:
        sort = (step.quantity.symbol, step.line, step.caption.template, type(step.expression), _is_folded(step))
        if sort not in by_sort or _bulk(step) > _bulk(by_sort[sort]):
            by_sort[sort] = step
    return sorted(by_sort.values(), key=_bulk, reverse=True)[:_MOST_MEASURED]


def _is_folded(step: Step) -> bool:
    return isinstance(step.expression, Over) and len(step.expression.terms) > terms_shown(step)


def _bulk(step: Step) -> int:
    """Roughly how many things a step has to show."""
    expression = step.expression
    parts = len(expression.operands) if isinstance(expression, Operation) else 0
    if isinstance(expression, Over):
        parts = min(len(expression.terms), terms_shown(step))
    return parts + len(step.system) + len(step.where)
