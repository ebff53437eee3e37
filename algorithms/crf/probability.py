"""The probability of one tag sequence under a CRF: p(y | x) = exp(s(y)) / Z."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from algorithms.crf.trellis import ABOUT_EDGES, CrfTrellis
from algorithms.hmm.forward_backward import ForwardBackward
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.pictures.layers import Trail
from algorithms.hmm.scenes import Frame, TrellisScene
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, exp, plus
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import END, START, Symbol, abridged, figure
from algorithms.steps.runs import Run, Scene, Summary
from algorithms.steps.values import log_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = Pseudocode(
    start=mark("α(start, 0) = 1"),
    forward=mark("for each position i = 1 … n, and then the end:"),
    alpha=mark("  for each state t: α(t, i) = Σ over t′ of"),
    alpha_terms=mark("    α(t′, i−1) · eˢ(t′, t, i)"),
    edge=ABOUT_EDGES,
    total=mark("Z = Σ of α over the last column"),
    score=mark("s(y) = Σ of s(t′, t, i) along the tags y"),
    probability=mark("p(y | x) = exp(s(y)) / Z"),
)
_SCORE = figure("score", "s")
_PROBABILITY = Symbol("probability", "p")
_TAGS_IN_CAPTION = 8


def score_of(trellis: CrfTrellis, tags: Sequence[str]) -> Expression:
    """s(y): the sum of the scores of the edges along the tags, from the start to the end."""
    order = trellis.order
    padded = (*[START] * order, *tags, END)
    positions = range(1, len(tags) + 2)
    return plus(*(trellis.score(padded[i - 1 : i - 1 + order], padded[i : i + order], i) for i in positions))


class ProbabilityRun(Worksheet):
    """The forward pass gives Z, the total of all tag sequences. The probability of one is its share of Z."""

    def __init__(self, trellis: CrfTrellis, tags: Sequence[str]) -> None:
        self._tags = tags
        name = abridged(tags, _TAGS_IN_CAPTION)
        forward_backward = ForwardBackwardRun(trellis)
        start, forward, *_ = forward_backward.phases
        sheet = Sheet()
        sheet.include(start)
        sheet.include(forward)
        self._total = ForwardBackward(trellis).total()
        scene = _scene(forward_backward, len(sheet), Trail.of("y", trellis, tags))

        sheet.begin(tr("probability"))
        self._score = sheet.let(_SCORE("y"), score_of(trellis, tags), Caption(_ABOUT_SCORE, tags=name))
        share = exp(self._score) / self._total
        self._probability = sheet.let(_PROBABILITY("y", given=["x"]), share, Caption(_ABOUT_PROBABILITY, tags=name))

        summary: Summary = [
            Caption(mark("probability of the tags {tags}: {value}"), tags=name, value=self._probability),
            Caption("s(y) = {score}, Z = {total}", score=self._score, total=self._total),
        ]
        title = tr("Probability of tags")
        super().__init__(title, PSEUDOCODE, sheet, [scene], trellis.tables, summary, trellis.explain)

    def result(self) -> dict[str, Any]:
        return {
            "tags": list(self._tags),
            "log_score": float(self._score.number),
            "log_total": log_of(self._total.number),
            "probability": min(float(self._probability.number), 1.0),
        }


def _scene(forward_backward: Run, forward_steps: int, trail: Trail) -> Scene:
    """The trellis as the forward pass fills it, and after that with the path of the tags."""
    scene = forward_backward.scenes[0]
    assert isinstance(scene, TrellisScene)
    alpha = scene.layers[0]

    def frame(index: int) -> Frame:
        return scene.frame(index) if index < forward_steps else Frame(0, alpha, [trail])

    return replace(scene, layers=[alpha], frame=frame, answers=1)


_ABOUT_SCORE = mark("The score of the tags y = {tags}: add up the scores of their edges.")
_ABOUT_PROBABILITY = mark("The probability of {tags} is its share of Z, which adds up exp(s) of all tag sequences.")
