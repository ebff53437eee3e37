"""What the runs on one sentence's trellis have in common."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from algorithms.display.typesetting import as_text
from algorithms.engines.arrays import Ints, distinct
from algorithms.engines.lattice.lattice import Columns
from algorithms.hmm.dead_ends import why_no_path
from algorithms.hmm.pictures.layers import Layer
from algorithms.hmm.pictures.skipping import LARGE_COLUMN, best_place
from algorithms.hmm.scenes import DiagramScene, Frame, TrellisScene, TrellisTableScene
from algorithms.hmm.trellis import State, Trellis
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Over
from algorithms.steps.loops import Loop, Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol, leading_number, shown
from algorithms.steps.recurrences import Recurrence
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Table
from algorithms.steps.values import ZERO, from_log, log_of

UNREACHED = mark("No path reaches {state} {place}: every way in has a factor of 0.")
ENDING = mark("  the end, if the model has one, emits no word")
_MOST_CELLS_IN_A_TABLE = 500_000
_LARGEST_EXACT_COUNT = 10**7
_LONGEST_COUNT = 10**4000
"""Python's JSON reader, for one, refuses an integer much longer than this."""


class TrellisRun(Run):
    """A subclass sets `trellis`, makes its phases, and then passes them to this constructor."""

    trellis: Trellis

    def __init__(self, title: str, pseudocode: Pseudocode, *phases: Phase) -> None:
        super().__init__(*phases)
        self.title = title
        self.pseudocode = pseudocode.reworded(self.trellis.formulas)

    def explain(self, quantity: Quantity) -> Run | None:
        return self.trellis.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return self.trellis.tables

    def result(self) -> dict[str, Any]:
        """This sentence's entry in the JSON `items`."""
        raise NotImplementedError

    @property
    def _measure(self) -> Caption:
        """What a path's value is called."""
        return Caption(mark("score") if self.trellis.model.gives_scores else mark("probability"))

    def _reason(self) -> dict[str, str]:
        """The JSON field that says why there is no path, if there is none."""
        if self.trellis.death is None:
            return {}
        return {"reason": as_text(why_no_path(self.trellis))}

    def _pictures(self, layers: Sequence[Layer], frame: Callable[[int], Frame], answers: int) -> list[Scene]:
        """The trellis, the same as a table, and the model's state diagram."""
        trellis = self.trellis
        scenes: list[Scene] = [TrellisScene(trellis, layers, frame, answers)]
        if sum(trellis.lattice.sizes) <= _MOST_CELLS_IN_A_TABLE:
            scenes.append(TrellisTableScene(trellis, layers, frame, answers))
        if trellis.has_diagram:
            scenes.append(DiagramScene(trellis))
        return scenes

    def _first_frame(self, layer: Layer, question: str) -> Frame:
        """The model, laid over the sentence, under a question about its {count} tag sequences."""
        return Frame(0, layer, note=question_about(self.trellis, question), shows_model=True)

    def _start_phase(self, recurrence: Recurrence[State, int]) -> Phase:
        """The one cell of column 0."""

        def describe(step: Step, start: State, i: int) -> Step:
            caption = Caption(mark("Every path begins in {start}."), start=shown(*start))
            return replace(step, caption=caption, choice=None)

        start = Steps(recurrence, describe, line="start")
        return phase(tr("start"), start.over(self.trellis.states(0), [0]))

    def _left_to_right(self, cells: Steps[State, int]) -> Loop[int]:
        """Every cell from column 1 on, up to where the last path dies."""
        trellis = self.trellis
        last = trellis.death or trellis.last
        return for_each(
            range(1, last + 1),
            lambda i: cells.over(trellis.states(i), [i]),
            turn_of=trellis.position,
            sizes=trellis.lattice.sizes[1 : last + 1],
        )

    def _layer(self, symbol: Symbol, columns: Columns, fill: Phase) -> Layer:
        """The values that `fill` enters from left to right, after the start."""
        return Layer(symbol, columns, lambda i: self.index(fill, i - 1) if i else 0)

    def _with_best_edge(self, step: Step, state: State, i: int) -> Step:
        """Let Enter open a factor of the weightiest way into a cell, and write that out where it is the point."""
        assert isinstance(step.expression, Over)
        oldest = step.expression.terms[int(step.expression.scores.argmax())].label
        before = (oldest, *state[:-1])
        opens = self.trellis.opens(i, before, state[-1])
        return replace(step, opens=opens, where=self.trellis.written_out(before, state, i))

    def _describe_dead_end(self, step: Step) -> Step:
        """The last step of a sentence that has no path."""
        template = mark("No path is left {place}, so the whole sentence has probability 0.")
        return replace(step, value=ZERO, caption=Caption(template, place=self.trellis.place(self.trellis.death or 0)))


class CellRun(TrellisRun):
    """A run that goes cell by cell. The player can pass over all but the best cell of each column."""

    @property
    def has_minor_steps(self) -> bool:
        """Whether the trellis is large enough for skipping to be offered."""
        return max(self.trellis.lattice.sizes) >= LARGE_COLUMN

    def nearest_major_step(self, index: int, direction: int) -> int:
        """The first step that matters after this one (1) or before it (−1). The first and the last step do."""
        index += direction
        while 0 < index < len(self) - 1:
            stretch, group, offset = self.place(index)
            major = self._major_offsets(stretch, group)
            if major is None:
                return index
            distances = (major - offset) * direction
            if np.any(distances >= 0):
                return index + direction * int(distances[distances >= 0].min())
            index += stretch.sizes[group] - offset if direction > 0 else -offset - 1
        return max(0, min(index, len(self) - 1))

    def _major_cells(self, i: int, columns: Columns) -> Ints:
        """The cell with the largest value of column i, and those that lie on a best path."""
        states = best_place(columns[i])
        if not self.trellis.best:
            return states
        return distinct(np.concatenate([states, self.trellis.best.states[i]]))

    def _major_offsets(self, stretch: Phase, group: int) -> Ints | None:
        """Which steps of a group matter, or None if all of them do."""
        raise NotImplementedError


def question_about(trellis: Trellis, question: str) -> Caption | None:
    """Fill the {count} of tag sequences into a question, unless there is nothing to choose from."""
    choices = [len(tags) for tags in trellis.lattice.candidates]
    if min(choices) == 0 or max(choices) == 1:
        return None
    log_count = sum(map(math.log, choices))
    count = math.prod(choices) if log_count < math.log(_LARGEST_EXACT_COUNT) else from_log(log_count)
    return Caption(question, count=count)


def number_in_subscript(quantity: Quantity) -> int | None:
    """The 3 of t₃."""
    return leading_number(quantity.index)


def count_fields(name: str, count: int) -> dict[str, Any]:
    """A count for JSON; one of thousands of digits is given by its logarithm."""
    if count < _LONGEST_COUNT:
        return {name: count}
    return {name: None, f"log_{name}": log_of(Decimal(count))}
