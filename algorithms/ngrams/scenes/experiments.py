"""The pictures of the experiments on held-out text: which smoothing is best, and what becomes of a count."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from algorithms.display.formats import decimal_text
from algorithms.language import mark, tr
from algorithms.ngrams.scenes.aside import WithAside
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.plots import Axis, Guide, Mark, Palette, Plot, PlotScene, Style, Trace
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Table

_HEADROOM = 1.05
_PERPLEXITY_MARGIN = 1.25
_ROOM_FOR_INFINITY = 1.6
_LOGARITHMIC_FROM = 4
"""The axis of perplexities is logarithmic if the highest is more than this many times the lowest."""


@dataclass(frozen=True)
class PerplexityCurve:
    """One method of smoothing in a comparison."""

    title: str
    by_order: Mapping[int, Ref]
    """Its perplexities, without those that are infinite."""
    infinite: Mapping[int, Ref]


def perplexity_graph(curves: Sequence[PerplexityCurve], highest: int, is_known: Callable[[Ref], bool]) -> Plot:
    """The perplexities that are known so far, by order. The axes have room for all of them.

    A method that is finite at one order at most has no line and no label. Marks at the top say what became of it.
    """
    with_line = [curve for curve in curves if len(curve.by_order) > min(highest, 1)]
    without_line = [curve for curve in curves if curve not in with_line]
    traces = [replace(_trace_of(curve.title, curve.by_order, is_known), label="") for curve in without_line]
    for place, curve in enumerate(reversed(with_line)):
        dots = replace(_trace_of(curve.title, curve.by_order, is_known), colour=place)
        line = replace(dots, style=Style.DASHES if place % 2 else Style.LINE, point=None)
        traces += [replace(dots, label=""), line]
    values = [float(ref.number) for curve in curves for ref in curve.by_order.values()]
    low = min(values, default=1)
    high = max(values, default=1) * (_ROOM_FOR_INFINITY if any(curve.infinite for curve in curves) else 1)
    x = Axis(tr("order"), -0.1, highest + 0.1, whole=True)
    is_wide = high > _LOGARITHMIC_FROM * low
    y = Axis(tr("perplexity"), low / _PERPLEXITY_MARGIN, high * _PERPLEXITY_MARGIN, logarithmic=is_wide)
    marks = [_infinite_mark(curves, order, high, is_known) for order in range(highest + 1)]
    return Plot(tr("Perplexity on held-out text: lower is better"), x, y, traces, list(filter(None, marks)))


def _infinite_mark(
    curves: Sequence[PerplexityCurve], order: int, top: float, is_known: Callable[[Ref], bool]
) -> Mark | None:
    """Names the methods that are infinite at an order, at the top of the plot."""
    infinite = [curve for curve in curves if order in curve.infinite and is_known(curve.infinite[order])]
    if not infinite:
        return None
    return Mark(order, top, "∞: " + ", ".join(curve.title for curve in infinite), infinite[-1].infinite[order])


@dataclass(frozen=True)
class HeldOutMeans:
    """The mean counts in the second text, each by the count i in the first."""

    observed: Mapping[int, Ref]
    add_one: Mapping[int, Ref]
    discounted: Mapping[int, Ref]
    gaps: Mapping[int, Ref]
    """How far each observed mean lies below its i."""
    discount: Ref


def held_out_graphs(means: HeldOutMeans, highest: int, is_known: Callable[[Ref], bool]) -> list[Plot]:
    """The observed means and two predictions under the diagonal, and in a second plot the gaps to it, enlarged."""
    observed = replace(_trace_of(tr("observed"), means.observed, is_known), colour=0)
    add_one = replace(_trace_of(tr("add-1"), means.add_one, is_known), style=Style.DASHES, colour=2)
    delta = decimal_text(means.discount.number)
    title = tr("discounted, δ = {delta}", delta=delta)
    discounted = replace(_trace_of(title, means.discounted, is_known), style=Style.LINE, colour=1)
    gaps = {i: gap for i, gap in means.gaps.items() if is_known(means.observed[i])}
    gap_dots = replace(_trace_of(tr("gap"), gaps, is_known), label="", colour=0)
    drops = [_upright(i, float(means.observed[i].number), i) for i in gaps]
    stems = [_upright(i, 0, float(gap.number)) for i, gap in gaps.items()]
    refs = [*means.observed.values(), *means.add_one.values(), *means.discounted.values()]
    top = max([highest, *(float(ref.number) for ref in refs)])
    x = Axis(tr("first count i"), -0.2, highest + 0.2, whole=True)
    y = Axis("", 0, _HEADROOM * top)
    traces = [*drops, discounted, add_one, observed]
    heights = [0, float(means.discount.number), *(float(gap.number) for gap in means.gaps.values())]
    gap_axis = Axis("", _HEADROOM * min(heights), _HEADROOM * max(heights) or 1)
    discount = Guide(f"δ = {delta}", y=float(means.discount.number), ref=means.discount)
    return [
        Plot(tr("Mean count in the second text"), x, y, traces, guides=[Guide(tr("as often again: i"))]),
        Plot(tr("The gap to i"), x, gap_axis, [*stems, gap_dots], guides=[discount]),
    ]


def _upright(x: float, low: float, high: float) -> Trace:
    return Trace("", np.array([x, x], float), np.array([low, high], float), palette=Palette.PLAIN)


def experiment_scenes(sizes: Mapping[str, Ref], table: Table, graphs: Callable[[int], Sequence[Plot]]) -> list[Scene]:
    """The graph of the held-out experiment beside its table, the `sizes` that it starts from, and its gaps."""
    means = PlotScene.of_plot("", "", lambda index: graphs(index)[0])
    layer = Layer.of("", list(sizes.values()), Role.EARLIER)
    chart = Columns(tr("Few of the possible n-grams are ever seen"), list(sizes), [layer], horizontal=True)
    return [
        WithAside("experiment", mark("Experiment"), [(means, 1.9), (TablesScene("", "", lambda _: [table]), 1)]),
        ColumnsScene("sizes", mark("Sizes"), lambda _: [chart]),
        PlotScene.of_plot("gaps", mark("Gaps ⟪between counts⟫"), lambda index: graphs(index)[1]),
    ]


def _trace_of(title: str, points: Mapping[int, Ref], is_known: Callable[[Ref], bool]) -> Trace:
    """Grey dots for the points that are known."""
    known = {x: ref for x, ref in points.items() if is_known(ref)}
    refs = list(known.values())
    y = np.array([float(ref.number) for ref in refs])
    return Trace(title, np.array(list(known), float), y, Style.DOTS, None, point=lambda place: (title, refs[place]))
