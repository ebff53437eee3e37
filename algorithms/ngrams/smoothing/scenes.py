"""The pictures of smoothing: the backoff chain behind a probability, a word's contexts, and the mass that is moved."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from algorithms.engines.backoff.counts import Context
from algorithms.language import mark, tr
from algorithms.ngrams.backoff_names import OWN_SHARE
from algorithms.scenes.columns import Columns, Layer
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.steps.runs import Scene

Focus = tuple[Context, str | None]
"""The context that a picture is about, and perhaps an outcome that must have a bar."""


@dataclass(frozen=True)
class Link:
    """One level of a backoff chain."""

    phrase: Caption
    count: Ref
    total: Ref
    discounted: Ref | None
    weight: Ref | None
    probability: Ref
    kept: float
    """The part of the probability that comes from this level's counts."""


@dataclass(frozen=True, eq=False)
class ChainScene(Scene):
    """The levels that one probability draws on."""

    outcome: str
    links: Sequence[Link]
    """From the shortest context to the longest."""
    name = "chain"
    title = mark("Backoff chain")


@dataclass(frozen=True, eq=False)
class ChainsScene(Scene):
    """The chain behind the factor that each step of a run takes. A step without a factor has none."""

    chain: Callable[[int], ChainScene | None]
    name = "chain"
    title = mark("Backoff chain")
    reveals_answers = True


@dataclass(frozen=True)
class Tally:
    """One way to count a word: its count, that of all words, and the share that this gives it."""

    count: Ref
    total: Ref
    share: Ref


@dataclass(frozen=True)
class Fan:
    """A word, with the different words that were seen before it."""

    word: str
    kept: tuple[str, ...]
    """The part of the context that stands between it and its predecessors."""
    predecessors: Sequence[tuple[str, Ref]]
    """The most frequent ones, each with its count."""
    occurrences: Tally
    different: Tally
    is_current: bool


@dataclass(frozen=True, eq=False)
class ContextsScene(Scene):
    """A few words, each counted by its occurrences and by its different contexts."""

    fans: Callable[[int], Sequence[Fan]]
    counts_contexts: bool
    """Whether the method backs off to the different contexts, and not to the occurrences."""
    name = "contexts"
    title = mark("Contexts")
    reveals_answers = True


@dataclass(frozen=True)
class MassBar:
    """What smoothing does to one outcome."""

    outcome: str
    relative: Ref
    taken: Ref
    kept: Ref | None
    """It is None for an outcome that was not seen."""
    poured: Ref
    probability: Ref


def unsmoothed_chart(title: str, bars: Sequence[MassBar], role: Role) -> Columns:
    """The probabilities alone, for a model that moves no mass."""
    return Columns(title, [bar.outcome for bar in bars], [Layer.of("", [bar.probability for bar in bars], role)])


def shares_chart(title: str, shares: Mapping[str, Ref], role: Role, ceiling: float) -> Columns:
    """Relative frequencies from which nothing is taken. With the plain role, they are there only for comparison."""
    layer = Layer.of("", list(shares.values()), role)
    return Columns(title, list(shares), [replace(layer, faint=role is Role.PLAIN)], ceiling=ceiling)


def counted_chart(title: str, bars: Sequence[MassBar], role: Role, rest: Ref | None) -> Columns:
    """The relative frequencies, parted into the kept and the taken. `rest` is that of all outcomes without a bar."""
    kept = Layer.of(tr("kept"), [bar.kept for bar in bars], OWN_SHARE)
    taken = Layer.of(tr("taken off"), [_unless_zero(bar.taken) for bar in bars], role)
    return _chart(title, bars, [kept, replace(taken, faint=True)], [bar.relative for bar in bars], rest)


def smoothed_chart(title: str, bars: Sequence[MassBar], role: Role, rest: Ref | None) -> Columns:
    """The probabilities, parted into the kept and the poured on, in the same columns."""
    kept = Layer.of(tr("kept"), [bar.kept for bar in bars], OWN_SHARE)
    poured = Layer.of(tr("poured on"), [_unless_zero(bar.poured) for bar in bars], role)
    return _chart(title, bars, [kept, poured], [bar.probability for bar in bars], rest)


def _chart(title: str, bars: Sequence[MassBar], layers: list[Layer], totals: list[Ref], rest: Ref | None) -> Columns:
    labels = [bar.outcome for bar in bars]
    ceiling = _tallest(bars)
    if rest is None:
        return Columns(title, labels, layers, ceiling=ceiling, totals=totals)
    # The rest may be far taller than any one outcome, so it is cut off at the top.
    heights = np.append(np.full(len(bars), np.nan), min(float(rest.number), ceiling))
    layers = [replace(layer, heights=np.append(layer.heights, np.nan)) for layer in layers]
    layers.append(Layer("", heights, lambda _: rest, Role.PLAIN, faint=True))
    return Columns(title, [*labels, tr("all others")], layers, ceiling=ceiling, totals=[*totals, rest])


def _tallest(bars: Sequence[MassBar]) -> float:
    return max(float(ref.number) for bar in bars for ref in (bar.relative, bar.probability))


def _unless_zero(ref: Ref) -> Ref | None:
    return ref if ref.value else None
