"""The training of a lexicalised model as a run: the classes of the heads, and EM for the weights λ."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any

from algorithms.display.summaries import table_summary
from algorithms.language import mark, tr
from algorithms.lexicalised import scenes
from algorithms.lexicalised.model.charniak import MINIMAL, NO_CLASSES, Model
from algorithms.lexicalised.model.classes import Classes
from algorithms.lexicalised.model.estimates import ITERATIONS
from algorithms.lexicalised.weights import EventKey, ShareKey, WeightKey, Weights
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, ones
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Role, figure
from algorithms.steps.runs import Cells, Phase, Run, Scene, Step
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet, single_step

PSEUDOCODE = Pseudocode(
    classes=mark("cluster the head words of each tag"),
    hold_out=mark("hold out each tenth of the trees in turn"),
    start=mark("start with equal λ, and repeat:"),
    log_likelihood=mark("  L = Σ ln Σ λ · p′ over the held-out events"),
    expected=mark("  c = each estimate's shares of their probability"),
    weight=mark("  λ = (c + ½) / (events + ½ for each estimate)"),
)
_MEMBERS = figure("members", "n")
_PRINTED_MEMBERS = 10
_ALL_ITERATIONS = range(ITERATIONS + 1)
"""Iteration 0 is the start."""


class WeightsRun(Worksheet):
    """A step for each class, and then for each iteration the log-likelihood of the rules and of the dependents."""

    exact = False

    def __init__(self, model: Model, both: Sequence[Weights]) -> None:
        """`both` are the weights of the rules and those of the dependents."""
        self._classes = model.classes
        self._both = both
        sheet = Sheet()
        pictures: list[Scene] = []
        shows_classes = model.settings.system not in (MINIMAL, NO_CLASSES) and bool(model.classes.members)
        if shows_classes:
            pictures.append(scenes.class_lists(model.classes, _add_classes(sheet, model.classes)))
        pictures.append(scenes.training({_title(weights): weights for weights in both}, first_step=len(sheet)))
        sheet.include(_em_phase(both), "curves")

        tables = [_weights_table(weights) for weights in both if weights.estimates.buckets]
        pictures += scenes.weight_tables(tables)
        summary: list[Caption | Cells] = [part for table in tables for part in table_summary(table)]
        if shows_classes:
            members = model.classes.members.items()
            summary.append([[name, " ".join(words[:_PRINTED_MEMBERS])] for name, words in members])
        explain = partial(explain_weights, both)
        super().__init__(tr("Weights and classes"), PSEUDOCODE, sheet, pictures, tables, summary, explain)

    def result(self) -> dict[str, Any]:
        rules, dependents = self._both
        return {"rules": _result(rules), "dependents": _result(dependents), "classes": self._classes.members}


def _add_classes(sheet: Sheet, classes: Classes) -> list[Quantity]:
    """Write the size of each class, and return the quantities of those steps."""
    sheet.begin(tr("classes"), "rankings")
    template = mark("The class {name}: words of one tag that head like rules, and depend in like places.")
    sizes = []
    for name, words in classes.members.items():
        caption = Caption(template, name=name)
        size = sheet.add(Step(_MEMBERS(name), Decimal(len(words)), ones(words), caption=caption, line="classes"))
        sizes.append(size.quantity)
    return sizes


def _em_phase(both: Sequence[Weights]) -> Phase:
    likelihoods = [Steps(weights.log_likelihood, partial(_describe_likelihood, weights)) for weights in both]
    return phase(tr("EM"), for_each(_ALL_ITERATIONS, lambda iteration: [steps.at(iteration) for steps in likelihoods]))


def _describe_likelihood(weights: Weights, step: Step, iteration: int) -> Caption:
    if weights.are_of_rules:
        return Caption(mark("The log-likelihood of the held-out rules after {count} iterations."), count=iteration)
    return Caption(mark("The log-likelihood of the held-out dependents after {count} iterations."), count=iteration)


def _title(weights: Weights) -> str:
    return tr("Rules") if weights.are_of_rules else tr("Dependents")


def _weights_table(weights: Weights) -> Table:
    """A row for each bucket, from the best known contexts on, and a column for each level."""
    buckets = sorted(weights.estimates.buckets, key=lambda bucket: (bucket.seen.index(True), -bucket.size, bucket.seen))
    cells: dict[Entry, Ref] = {
        ((weights.bucket_text(bucket),), name): weights.weight(bucket, level)
        for bucket in buckets
        for level, name in enumerate(weights.level_names())
    }
    return replace(table_of(_title(weights), tr("λ by bucket; fᵢ counts context i"), Role.EARLIER, cells), zeros=False)


def _result(weights: Weights) -> dict[str, Any]:
    estimates = weights.estimates
    by_bucket = {weights.bucket_text(bucket): list(estimates.weights(bucket)) for bucket in estimates.buckets}
    return {"estimates": weights.level_names(), "weights": by_bucket, "log_likelihood": estimates.log_likelihoods}


def explain_weights(both: Sequence[Weights], quantity: Quantity) -> Run | None:
    """The nested run of a λ, a γ or a held-out event. A key that is left over from another model gives None."""
    key = quantity.key
    if not isinstance(key, WeightKey | ShareKey | EventKey):
        return None
    weights = next(weights for weights in both if weights.letter == key.letter)
    if not isinstance(key, WeightKey):
        return _event_run(weights, key)
    if len(key.bucket.seen) != weights.estimates.levels:
        return None
    return Worksheet("λ", PSEUDOCODE, _weight_sheet(weights, key), explain=partial(explain_weights, both))


def _weight_sheet(weights: Weights, key: WeightKey) -> Sheet:
    """The last update of one λ."""
    _, bucket, level = key
    sheet = Sheet()
    sheet.begin(tr("last iteration"))
    if not bucket.seen[level]:
        caption = Caption(mark("In this bucket the context was not seen, so there is nothing to weigh."))
    elif bucket not in weights.estimates.buckets:
        caption = Caption(mark("No held-out event fell into this bucket, so its estimates weigh the same."))
    else:
        caption = Caption(mark("How much of each held-out event of the bucket this estimate accounts for."))
        sheet.add(replace(weights.expected.step(bucket, level), caption=caption))
        caption = Caption(mark("Its share of the bucket's n events. The ½ keeps every λ above 0."))
        sheet.add(replace(weights.weight.step(bucket, level), caption=caption))
        return sheet
    sheet.let(weights.weight.quantity(bucket, level), weights.weight.formula(bucket, level), caption, line="start")
    return sheet


def _event_run(weights: Weights, key: ShareKey | EventKey) -> Run | None:
    """The probability of one held-out event, or one level's share of it."""
    held_out = weights.estimates.held_out
    if key.event >= len(held_out.events):
        return None
    if isinstance(key, EventKey):
        step = replace(weights.p.step(key.event, key.iteration), line="log_likelihood")
    else:
        first_weights = weights.estimates.history[0][held_out.buckets[key.event]]
        if key.level >= len(first_weights) or not first_weights[key.level]:
            return None
        step = replace(weights.share.step(key.event, key.level), line="expected")
    template = mark("{event}, from the counts without its tenth of the trees.")
    caption = Caption(template, event=weights.event_text(key.event))
    return single_step(tr("event"), PSEUDOCODE, replace(step, caption=caption))
