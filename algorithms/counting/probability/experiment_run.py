"""What the runs of all experiments share: a step at each stop, the counts behind it, and the summary."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from algorithms.counting.probability.experiment import RELATIVE, Experiment
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.loops import Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, shown
from algorithms.steps.runs import Cells, Phase, Run, Step
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    start=mark("f(x) = 0 for each outcome x"),
    repeat=mark("for n = 1, 2, …: do the experiment once more"),
    count=mark("  add 1 to f(x) for the outcome x that comes"),
    relative=mark("  p̃(x) = f(x) / n"),
)


def repetitions(title: str, experiment: Experiment, watched: Sequence[int], caption: Callable[[int], Caption]) -> Phase:
    """A step at each stop, with the relative frequency of the outcome that is `watched` there."""

    def describe(step: Step, stop: int, outcome: int) -> Step:
        count = experiment.count.quantity(stop, outcome)
        return replace(step, caption=caption(stop), opens=count, nested_title=tr("the count"))

    return phase(title, Steps(experiment.relative, describe).each(list(enumerate(watched))))


def explain(experiment: Experiment, quantity: Quantity) -> Run | None:
    """Where a count comes from, or a relative frequency that has no step of its own."""
    if not isinstance(quantity.key, tuple):
        return None
    stop, outcome = quantity.key
    if stop >= len(experiment.stops) or outcome >= len(experiment.names):
        return None
    name = shown(experiment.names[outcome])
    sheet = Sheet()
    sheet.begin(tr("count"))
    caption = Caption(mark("The repetitions in which {x} came."), x=name)
    sheet.add(replace(experiment.count.step(stop, outcome), caption=caption))
    if quantity.symbol == RELATIVE:
        caption = Caption(mark("Its relative frequency."))
        sheet.add(replace(experiment.relative.step(stop, outcome), caption=caption, nested_title=tr("the count")))
    return Worksheet(name, PSEUDOCODE, sheet)


def final_table(experiment: Experiment) -> Cells:
    """Each outcome's count and relative frequency at the end, beside its probability."""
    last = len(experiment.stops) - 1
    rows: list[list[str | Decimal]] = [["", "f", "f / n", "p"]]
    for outcome, name in enumerate(experiment.names):
        refs = (experiment.count(last, outcome), experiment.relative(last, outcome), experiment.chances[outcome])
        rows.append([shown(name), *(ref.number for ref in refs)])
    return rows


def final_result(experiment: Experiment) -> dict[str, Any]:
    """The counts and the relative frequencies at the end, for JSON."""
    last = len(experiment.stops) - 1
    names = list(enumerate(experiment.names))
    return {
        "draws": len(experiment.draws),
        "counts": {name: int(experiment.counts[last, outcome]) for outcome, name in names},
        "relative": {name: float(experiment.relative(last, outcome).number) for outcome, name in names},
    }
