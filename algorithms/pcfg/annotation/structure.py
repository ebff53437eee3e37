"""The two transformations that need no knowledge of a language: more context from above, and less from the side."""

from collections.abc import Iterator
from itertools import islice

from algorithms.engines.forest.rules import Word
from algorithms.language import mark
from algorithms.pcfg.annotation.changes import Change, Labels, Shape


def parents(shape: Shape, labels: Labels, vertical: int, tags: bool) -> Iterator[Change]:
    """Every constituent gets the categories of its `vertical` − 1 nearest ancestors."""
    for place, rule in enumerate(shape.rules):
        if place and (tags or rule.word is None):
            above = [labels.origin(shape.rules[each].left) for each in islice(shape.ancestors(place), vertical - 1)]
            label = labels.extended(rule.left, "".join(f"/{each}" for each in above))
            yield Change(place, label, mark("{old} stands under {cause}, and becomes {new}."), " ".join(above))


def binarised(shape: Shape, labels: Labels, horizontal: int | None) -> Iterator[Change]:
    """A long rule gives up its daughters one at a time, from the right. An auxiliary symbol remembers its mother
    and the last `horizontal` of them. One that remembers all leaves the tree's probability as it was."""
    for place, rule in enumerate(shape.rules):
        words = [part.text for part in rule.right if isinstance(part, Word)] if len(rule.right) > 1 else []
        if len(rule.right) <= 2 and not words:
            continue
        tags = tuple(labels.made(f"“{word}”", None) for word in words)
        own_tags = iter(tags)
        sisters = [part if isinstance(part, str) else next(own_tags) for part in rule.right]
        sisters = sisters if horizontal is None else [*map(labels.origin, sisters)]
        remembered = len(sisters) if horizontal is None else horizontal
        memories = [",".join(sisters[first : first + remembered]) for first in range(len(sisters) - 1, 1, -1)]
        chain = tuple(labels.made(f"{rule.left}'" + f"[{each}]" * bool(each), None) for each in memories)
        reason = mark("{old} has more than two daughters. All but the last go under {cause}, and so on.")
        if not chain:
            reason = mark("A word that has a sister gets a node of its own under {old}.")
        yield Change(place, rule.left, reason, chain[0] if chain else "", tags, chain)
