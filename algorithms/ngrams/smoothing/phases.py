"""The order of a backoff estimator's steps: all of them for a training, or the chain behind one probability."""

from collections.abc import Collection, Sequence
from functools import cache, cached_property
from operator import attrgetter
from typing import Any

from algorithms.engines.backoff.counts import Context
from algorithms.engines.backoff.estimator import NONE, Backoff
from algorithms.language import tr
from algorithms.ngrams.backoff import InterpolatedBackoff
from algorithms.ngrams.smoothing.captions import AnySteps, BackoffSteps
from algorithms.ngrams.smoothing.scenes import ChainScene, Link
from algorithms.steps.expressions import leaves
from algorithms.steps.loops import Block, for_each, phase
from algorithms.steps.quantities import START, Quantity
from algorithms.steps.runs import Phase, Step

key_of = attrgetter("key")
"""The context, or the length of context, that a quantity of the estimator belongs to."""
_MOST_WRITTEN_OUT = 3
"""Of a longer chain, only the level of the longest context is written out under a step."""
_Member = tuple[AnySteps, tuple[Any, ...]]
"""A family of steps, and the indices of one of them."""


class Mixed:
    """A block in which the steps of several recurrences take turns: r(a | C), p(a | C), r(b | C), p(b | C)."""

    def __init__(self, members: Sequence[_Member]) -> None:
        self._members = members

    def __len__(self) -> int:
        return len(self._members)

    def step(self, offset: int) -> Step:
        steps, indices = self._members[offset]
        return steps(*indices)

    def offset(self, quantity: Quantity) -> int | None:
        for steps in self._families:
            indices = steps.recurrence.indices(quantity)
            if indices is not None and steps.recurrence.quantity(*indices) == quantity:
                return self._offset_of_member.get((steps, indices))
        return None

    @property
    def offsets(self) -> dict[Quantity, int]:
        return {steps.recurrence.quantity(*indices): offset for offset, (steps, indices) in enumerate(self._members)}

    @cached_property
    def _families(self) -> set[AnySteps]:
        return {steps for steps, _ in self._members}

    @cached_property
    def _offset_of_member(self) -> dict[_Member, int]:
        return {member: offset for offset, member in enumerate(self._members)}


def seen_contexts(engine: Backoff, lengths: Sequence[int]) -> list[Context]:
    """The contexts that were seen, by length. Those at the start of a sentence come first."""
    contexts = []
    for length in lengths:
        contexts += sorted(engine.contexts(length), key=lambda context: (-context.count(START), context))
    return contexts


def counting(
    steps: BackoffSteps, title: str, contexts: Sequence[Context], among: Collection[str] | None = None
) -> Phase:
    """For each context, its counts unless they were typed, and its total. `among` limits it to some outcomes."""
    engine = steps.engine
    were_typed = steps.formulas.phrasing.occurrences is None

    def row(context: Context) -> list[Block]:
        if were_typed and len(context) == engine.order:
            return [steps.total.at(context)]
        return [steps.count.over([context], _seen_among(engine, context, among)), steps.total.at(context)]

    if among or were_typed:
        return phase(title, for_each(contexts, cache(row), turn_of=key_of))
    sizes = [engine.types(context) + 1 for context in contexts]
    return phase(title, for_each(contexts, row, turn_of=key_of, sizes=sizes))


def discounting(steps: BackoffSteps) -> Phase:
    """For each length of context, N₁, N₂ and δ."""

    def row(length: int) -> list[Block]:
        return [steps.once.at(length), steps.twice.at(length), steps.discount.at(length)]

    return phase(tr("discounts"), for_each(steps.formulas.estimated_discounts, row, turn_of=key_of))


def estimating(steps: BackoffSteps, contexts: Sequence[Context], among: Collection[str] | None = None) -> Phase:
    """For each context, α, and then r and p for each outcome. `among` limits it to some outcomes."""
    engine = steps.engine
    weights = [steps.covered, steps.weight] if steps.covered else [steps.weight]

    def row(context: Context) -> Block:
        members: list[_Member] = []
        seen: Collection[str] = ()
        if _has_weight(steps.formulas, context):
            seen = set(_seen_among(engine, context, among))
            members += [(weight, (context,)) for weight in weights]
        for w in among or engine.outcomes:
            if w in seen:
                members.append((steps.discounted, (context, w)))
            members.append((steps.probability, (context, w)))
        return Mixed(members)

    def size(context: Context) -> int:
        if _has_weight(steps.formulas, context):
            return len(weights) + engine.types(context) + len(engine.outcomes)
        return len(engine.outcomes)

    title = tr("divide") if engine.smoothing.method == NONE else tr("smooth")
    if among:
        return phase(title, for_each(contexts, cache(row), turn_of=key_of))
    sizes = [size(context) for context in contexts]
    return phase(title, for_each(contexts, row, turn_of=key_of, sizes=sizes))


def backoff_chain(steps: BackoffSteps, context: Context, w: str) -> tuple[Phase, ChainScene]:
    """The steps of one probability, from the shortest context up, and their picture."""
    links = {level: _link(steps.formulas, level, w) for level in _contexts_behind(steps.engine, context)}

    def row(level: Context) -> list[Block]:
        blocks = []
        if links[level].discounted:
            blocks.append(steps.discounted.at(level, w))
        if links[level].weight:
            blocks.append(steps.weight.at(level))
        return [*blocks, steps.probability.at(level, w)]

    chain = phase(tr("back off"), for_each(list(links), row, turn_of=key_of))
    return chain, ChainScene(w, list(links.values()))


def written_out(steps: BackoffSteps, context: Context, w: str) -> list[Step]:
    """One probability as on paper: p = r + α · p for each level from the longest, and then the first r and α."""
    formulas = steps.formulas
    lines = []
    parts: list[Step] = []
    levels = _contexts_behind(steps.engine, context)
    if len(levels) > _MOST_WRITTEN_OUT:
        levels = levels[-1:]
    for level in reversed(levels):
        step = steps.probability(level, w)
        lines.append(step)
        symbols = {ref.quantity.symbol for ref in leaves(step.expression)}
        if not parts:
            if formulas.r.symbol in symbols and formulas.was_seen_with(level, w):
                parts.append(steps.discounted(level, w))
            if formulas.alpha.symbol in symbols:
                parts.append(steps.weight(level))
        if formulas.p.symbol not in symbols:
            break
    return lines + parts


def _seen_among(engine: Backoff, context: Context, among: Collection[str] | None) -> list[str]:
    seen = engine.seen(context)
    return seen if among is None else [w for w in seen if w in among]


def _has_weight(formulas: InterpolatedBackoff, context: Context) -> bool:
    """Whether r and α get steps of their own in a context."""
    smoothing = formulas.smoothing
    return smoothing.backs_off and smoothing.discounts(len(context)) and formulas.was_seen(context)


def _contexts_behind(engine: Backoff, context: Context) -> list[Context]:
    """The contexts that a probability draws on, from the one at which backing off ends."""
    shortest = engine.smoothing.shortest
    if len(context) < shortest or not engine.total(context[len(context) - shortest :]):
        shortest = 0
    return [context[len(context) - length :] for length in engine.estimates if shortest <= length <= len(context)]


def _link(formulas: InterpolatedBackoff, context: Context, w: str) -> Link:
    has_weight = _has_weight(formulas, context)
    was_seen = formulas.was_seen_with(context, w)
    uses_discounted = has_weight and (was_seen or formulas.smoothing.interpolates)
    uses_weight = has_weight and (not was_seen or formulas.smoothing.interpolates)
    return Link(
        phrase=formulas.phrasing.phrase(context),
        count=formulas.f(context, w),
        total=formulas.f_total(context),
        discounted=formulas.r(context, w) if uses_discounted else None,
        weight=formulas.alpha(context) if uses_weight else None,
        probability=formulas.p(context, w),
        kept=formulas.engine.discounted(context, w),
    )
