"""The pictures of a lexicalised model's training: the classes, and EM for the weights."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from algorithms.language import mark, tr
from algorithms.lexicalised.model.classes import Classes
from algorithms.lexicalised.model.estimates import ITERATIONS
from algorithms.lexicalised.weights import Weights
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Entry, RankingScene, SideBySide
from algorithms.scenes.plots import Axis, Plot, PlotScene, Trace
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, figure
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Table

_WORD_COUNT = figure("word_count", "f")
_MOST_MEMBERS = 60
_CURVE_MARGIN = 0.08
_BARS_TO_CURVES = 2.6


def class_lists(classes: Classes, sizes: Sequence[Quantity]) -> Scene:
    """The most frequent words of each class. `sizes` are the quantities of the classes' steps."""

    def entry(word: str) -> Entry:
        count = Ref.exactly(_WORD_COUNT(word), classes.counts[word])
        return Entry((word,), count, count)

    lists = [(name, [entry(word) for word in words[:_MOST_MEMBERS]]) for name, words in classes.members.items()]
    return RankingScene(mark("Classes"), lists, heads=sizes)


def training(by_title: Mapping[str, Weights], first_step: int) -> Scene:
    """The λ of each distribution's fullest bucket as they are learned, and its log-likelihood small beside them.

    From `first_step` on, each step is one more iteration of the distributions in turn.
    """
    stride = len(by_title)

    def bars(index: int) -> list[Columns]:
        charts = []
        for turn, (what, weights) in enumerate(by_title.items()):
            iteration = max(index - first_step - turn, 0) // stride
            if weights.estimates.buckets:
                charts.append(_weight_bars(what, weights, iteration))
        return charts

    graphs = []
    for turn, (what, weights) in enumerate(by_title.items()):
        points = [weights.log_likelihood(iteration) for iteration in range(ITERATIONS + 1)]
        graph = partial(_curve, tr("{what}: log-likelihood", what=what), points, first_step + turn, stride)
        graphs.append((PlotScene.of_plot("", "", graph).small(), 1.0))
    curves = SideBySide("", "", graphs, stacked=True)
    return SideBySide("curves", mark("Training"), [(ColumnsScene("", "", bars), _BARS_TO_CURVES), (curves, 1)])


def _weight_bars(what: str, weights: Weights, iteration: int) -> Columns:
    bucket = weights.fullest_bucket
    refs = weights.weights_after(bucket, iteration)
    layer = Layer("", np.array([float(ref.number) for ref in refs]), refs.__getitem__)
    title = tr("{what}: λ of each context, for {bucket}", what=what, bucket=weights.bucket_text(bucket))
    return Columns(title, weights.level_names(), [layer], ceiling=1)


def _curve(title: str, points: Sequence[Ref], first_step: int, stride: int, index: int) -> Plot:
    y = np.array([float(point.number) for point in points])
    x = np.arange(len(points), dtype=float)
    reached = len(range(first_step, index + 1, stride))
    trace = Trace("", x[:reached], y[:reached], point=lambda iteration: (f"L({iteration})", points[iteration]))
    margin = (np.ptp(y) or 1) * _CURVE_MARGIN
    x_axis = Axis(tr("iteration"), 0, len(points) - 1, whole=True)
    return Plot(title, x_axis, Axis("", y.min() - margin, y.max() + margin), [trace])


def weight_tables(tables: Sequence[Table]) -> list[Scene]:
    """A scene for the λ of the rules, and one for those of the dependents."""

    def scene(number: int, title: str, table: Table) -> Scene:
        return TablesScene(f"weights{number}", title, lambda _: [table])

    titles = (mark("λ of rules"), mark("λ of dependents"))
    return [scene(number, titles[number], table) for number, table in enumerate(tables)]
