"""Where the place of a word or a rule between the two halves of its symbol comes from."""

from algorithms.engines.arrays import logs
from algorithms.language import mark, tr
from algorithms.pcfg.models.grammar import COUNT
from algorithms.split_merge.model import ANY, Cell, Library, Model
from algorithms.split_merge.scenes.drift import SideKey, share_name
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression
from algorithms.steps.formulas import Values, sum_over
from algorithms.steps.runs import Run, Step
from algorithms.steps.worksheets import Aside


def shares_run(parent: Run, library: Library, key: SideKey) -> Run | None:
    """The count of a right side in each half, and each half's share. After an edit, the halves may be gone."""
    training = library.training
    model = library.model(key.grammar)
    paths = model.layout.paths[key.category] if key.category < len(model.layout.paths) else ()
    if f"{key.path}0" not in paths or key.rank >= training.states[key.grammar].side_counts[key.category].shape[1]:
        return None
    line = training.settings.move(key.grammar).value
    side = training.right_sides.text(key.category, key.rank)
    columns = training.right_sides.columns(model.layout, key.category, key.rank)
    rows = [paths.index(f"{key.path}{half}") for half in (0, 1)]
    names = [model.layout.name(key.category, row) for row in rows]
    steps = []
    counts = []
    for name, row in zip(names, rows, strict=True):
        cells = [Cell(key.category, row, column) for column in columns]
        if len(cells) == 1:
            counts.append(model.count(cells[0]))
            continue
        template = mark("How often {half} is expected over {side}, whichever subsymbols those have.")
        quantity = COUNT(f"{name} -> {side}", index=model.stamp)
        steps.append(Step.of(quantity, _sum_of_counts(model, cells), Caption(template, half=name, side=side), line))
        counts.append(steps[-1].ref)
    for half, name in enumerate(names):
        caption = Caption(mark("The share of {half} in the count of {side}."), half=name, side=side)
        steps.append(Step.of(share_name(library, key, half), counts[half] / (counts[0] + counts[1]), caption, line))
    return Aside(parent, tr("Shares of the halves"), steps)


def _sum_of_counts(model: Model, cells: list[Cell]) -> Expression:
    first = cells[0]
    probabilities = model.grammar.matrices[first.category][first.row, first.column : first.column + len(cells)]
    scores = logs(probabilities * model.digest.totals[first.category][first.row])
    return sum_over("", Values(cells, first._replace(column=ANY), label=model.right_side, scores=scores), model.count)
