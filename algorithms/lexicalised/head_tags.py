"""p(tag | D, C, the usual tag of h): which tag the head of a dependent has."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache

from algorithms.engines.forest.rules import Rule
from algorithms.lexicalised.heads import Headed, HeadFinder
from algorithms.lexicalised.interpolation import Context

SHORTER = 5
"""The estimate in a context that is one part shorter weighs as much as so many events."""


class HeadTags:
    def __init__(
        self,
        trees: Sequence[Headed],
        rules: Sequence[Rule],
        finder: HeadFinder,
        fold: Callable[[int], int],
        usual_tag: Callable[[str], str],
    ) -> None:
        self.possible: defaultdict[str, set[str]] = defaultdict(set)
        """For each category, the tags that its head can have by the rules."""
        self._counts = Counter[tuple[int | None, Context, str | None]]()
        """By fold, context and tag; None stands for all."""
        events = Counter[tuple[int, Context, str]]()
        for number, tree in enumerate(trees):
            for place, (rule, tag) in enumerate(zip(tree.tree.rules, tree.tags, strict=True)):
                self.possible[rule.left].add(tag)
                if tree.is_dependent(place):
                    given = rule.left, tree.parent_label(place), usual_tag(tree.parent_head(place))
                    events[fold(number), given, tag] += 1
        for (own, context, tag), count in events.items():
            for size in range(1, len(context) + 1):
                for key in ((f, context[:size], t) for f in (own, None) for t in (tag, None)):
                    self._counts[key] += count
        below = {(rule.left, part) for rule in rules if isinstance(part := rule.right[finder.find(rule).place], str)}
        while new := [(left, part) for left, part in below if self.possible[part] - self.possible[left]]:
            for left, part in new:
                self.possible[left] |= self.possible[part]
        self.probability = lru_cache(maxsize=100_000)(self._probability)

    def count(self, tag: str | None, given: Context, fold: int = -1) -> int:
        """Without the held-out fold."""
        return self._counts[None, given, tag] - self._counts[fold, given, tag]

    def _probability(self, tag: str, given: Context, fold: int = -1) -> float:
        count, total = self.count(tag, given, fold), self.count(None, given, fold)
        if len(given) == 1:
            return (count + 1) / (total + len(self.possible[given[0]]))
        return (count + SHORTER * self.probability(tag, given[:-1], fold)) / (total + SHORTER)
