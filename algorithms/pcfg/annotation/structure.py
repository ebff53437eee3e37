"""The two transformations that need no knowledge of a language: more context from above, and less from the side."""

from collections.abc import Iterator, Sequence
from itertools import islice

from algorithms.engines.forest.rules import Rule, Word
from algorithms.language import mark
from algorithms.pcfg.annotation.changes import Change, Labels, Shape


def parents(shape: Shape, labels: Labels, vertical: int, tags: bool) -> Iterator[Change]:
    """Every constituent but the root gets the categories of its `vertical` − 1 nearest ancestors.

    A node over a single word gets them only with `tags`.
    """
    for place, rule in enumerate(shape.rules):
        if place > 0 and (tags or rule.word is None):
            ancestors = islice(shape.ancestors(place), vertical - 1)
            above = [labels.origin(shape.rules[ancestor].left) for ancestor in ancestors]
            label = labels.extended(rule.left, "".join(f"/{category}" for category in above))
            yield Change(place, label, mark("{old} stands under {cause}, and becomes {new}."), cause=" ".join(above))


def binarised(shape: Shape, labels: Labels, horizontal: int | None) -> Iterator[Change]:
    """A long rule gives up its daughters one at a time, from the right.

    An auxiliary symbol remembers its mother and the last `horizontal` daughters that were given up. If it remembers
    all of them, the tree's probability stays as it was.
    """
    for place, rule in enumerate(shape.rules):
        if len(rule.right) < 2:
            continue
        tags = tuple(labels.made(f"“{part.text}”", None) for part in rule.right if isinstance(part, Word))
        if len(rule.right) > 2:
            chain = _auxiliaries(rule, tags, labels, horizontal)
            reason = mark("{old} has more than two daughters. All but the last go under {cause}, and so on.")
            yield Change(place, rule.left, reason, cause=chain[0], tags=tags, chain=chain)
        elif tags:
            reason = mark("A word that has a sister gets a node of its own under {old}.")
            yield Change(place, rule.left, reason, tags=tags)


def _auxiliaries(rule: Rule, tags: Sequence[str], labels: Labels, horizontal: int | None) -> tuple[str, ...]:
    """The auxiliary labels for a long rule, from the top down. `tags` are the labels over its words."""
    unused_tags = iter(tags)
    daughters = [part if isinstance(part, str) else next(unused_tags) for part in rule.right]
    remembered = len(daughters)
    if horizontal is not None:
        daughters = [labels.origin(daughter) for daughter in daughters]
        remembered = horizontal
    chain = []
    for given_up in range(len(daughters) - 1, 1, -1):
        memory = ",".join(daughters[given_up : given_up + remembered])
        chain.append(labels.made(f"{rule.left}'[{memory}]" if memory else f"{rule.left}'", None))
    return tuple(chain)
