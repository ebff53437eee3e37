"""p(tag | D, C, the usual tag of h): which tag the head of a dependent has."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache

from algorithms.engines.forest.rules import Rule
from algorithms.lexicalised.model.estimates import NO_FOLD, Context
from algorithms.lexicalised.model.headed_tree import HeadedTree
from algorithms.lexicalised.model.heads import HeadFinder

SHORTER_WEIGHT = 5
"""The estimate in a context that is one part shorter weighs as much as so many events."""


class HeadTags:
    """A context is (D, C, the usual tag of h), or a beginning of that. `probability` remembers its answers."""

    def __init__(
        self,
        trees: Sequence[HeadedTree],
        rules: Sequence[Rule],
        finder: HeadFinder,
        fold_of: Callable[[int], int],
        usual_tag: Callable[[str], str],
    ) -> None:
        self.possible = _possible_tags(trees, rules, finder)
        """For each category, the tags that its head can have by the rules."""
        self._counts = Counter[tuple[int | None, Context, str | None]]()
        """By fold, context and tag. None stands for all folds, or for all tags."""
        for (fold, context, tag), count in _events(trees, fold_of, usual_tag).items():
            for length in range(1, len(context) + 1):
                for folds in (fold, None):
                    self._counts[folds, context[:length], tag] += count
                    self._counts[folds, context[:length], None] += count
        self.probability = lru_cache(maxsize=100_000)(self._probability)

    def _probability(self, tag: str, given: Context, fold: int = NO_FOLD) -> float:
        count = self.count(tag, given, fold)
        total = self.count(None, given, fold)
        if len(given) == 1:
            return (count + 1) / (total + len(self.possible[given[0]]))
        return (count + SHORTER_WEIGHT * self.probability(tag, given[:-1], fold)) / (total + SHORTER_WEIGHT)

    def count(self, tag: str | None, given: Context, fold: int = NO_FOLD) -> int:
        """How often a tag was seen in a context, outside the fold that is held out. None counts all tags."""
        return self._counts[None, given, tag] - self._counts[fold, given, tag]


def _events(
    trees: Sequence[HeadedTree], fold_of: Callable[[int], int], usual_tag: Callable[[str], str]
) -> Counter[tuple[int, Context, str]]:
    """Count the dependents by their fold, their context and the tag of their head."""
    events = Counter[tuple[int, Context, str]]()
    for number, tree in enumerate(trees):
        fold = fold_of(number)
        for place, (rule, tag) in enumerate(zip(tree.tree.rules, tree.tags, strict=True)):
            if tree.is_dependent(place):
                context = (rule.left, tree.parent_label(place), usual_tag(tree.parent_head(place)))
                events[fold, context, tag] += 1
    return events


def _possible_tags(
    trees: Sequence[HeadedTree], rules: Sequence[Rule], finder: HeadFinder
) -> defaultdict[str, set[str]]:
    """A category can have the tags that it was seen with, and all that its head daughters can have."""
    possible: defaultdict[str, set[str]] = defaultdict(set)
    for tree in trees:
        for rule, tag in zip(tree.tree.rules, tree.tags, strict=True):
            possible[rule.left].add(tag)
    heads = {(rule.left, rule.right[finder.choose(rule).place]) for rule in rules}
    head_daughters = [(mother, daughter) for mother, daughter in heads if isinstance(daughter, str)]
    has_grown = True
    while has_grown:
        has_grown = False
        for mother, daughter in head_daughters:
            if not possible[daughter] <= possible[mother]:
                possible[mother] |= possible[daughter]
                has_grown = True
    return possible
