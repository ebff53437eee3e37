"""The transformations that a problem asks for, in their order, on a whole treebank."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.pcfg.annotation import features, structure
from algorithms.pcfg.annotation.changes import Change, Labels, Shape
from algorithms.problems.messages import ProblemError
from algorithms.problems.readers.grammars.treebanks import Treebank
from algorithms.progress import report


class Transformation(NamedTuple):
    name: str
    title: str
    """Marked for translation."""
    changes: Callable[[Shape, Labels], Iterable[Change]]


MAX_DAUGHTERS = 1000
"""Where auxiliary symbols remember all sisters, their labels grow with the square of a rule's length."""
_SHOWN_WORDS = 7
_FEATURES = (
    Transformation("arguments", mark("arguments"), features.arguments),
    Transformation("verb-form", mark("verb form"), features.verb_forms),
    Transformation("number", mark("number"), features.numbers),
    Transformation("gaps", mark("trace features"), features.gaps),
)


@dataclass(frozen=True)
class Recipe:
    annotations: frozenset[str] = frozenset()
    vertical: int = 1
    tags: bool = True
    """Whether preterminals get their parents too."""
    binarise: bool = False
    horizontal: int | None = None

    @cached_property
    def transformations(self) -> list[Transformation]:
        found = [each for each in _FEATURES if each.name in self.annotations]
        if self.vertical > 1:
            changes = partial(structure.parents, vertical=self.vertical, tags=self.tags)
            found.append(Transformation("parent", mark("parents"), changes))
        if self.binarise:
            title = mark("binarised") if self.horizontal is None else mark("markovised")
            found.append(Transformation("binary", title, partial(structure.binarised, horizontal=self.horizontal)))
        return found


def _check_daughters(treebank: Treebank) -> None:
    for tree, line in zip(treebank.trees, treebank.lines, strict=True):
        if any(len(rule.right) > MAX_DAUGHTERS for rule in tree.rules):
            message = tr(
                "A node is past the limit of {limit:,} daughters to binarise. Set “horizontal”.", limit=MAX_DAUGHTERS
            )
            raise ProblemError(message, treebank.file, line)


class Transformed:
    """A treebank as it is read, and after each transformation."""

    def __init__(self, treebank: Treebank, recipe: Recipe, labels: Labels | None = None) -> None:
        """Held-out trees take the `labels` of the training trees."""
        self.recipe, self.stages = recipe, [treebank]
        self.labels = labels or Labels(rule.left for tree in treebank.trees for rule in tree.rules)
        if recipe.binarise and recipe.horizontal is None:
            _check_daughters(treebank)
        known: dict[Rule, Rule] = {}
        for done, transformation in enumerate(recipe.transformations):
            trees, written = [], []
            for number in range(size := len(treebank.trees)):
                report(tr("Transforming the trees"), done * size + number, len(recipe.transformations) * size)
                shape = self.shape(done, number)
                tree, sources = shape.changed(transformation.changes(shape, self.labels))
                trees.append(replace(tree, rules=tuple(known.setdefault(rule, rule) for rule in tree.rules)))
                written.append(tuple(shape.written[place] for place in sources))
            self.stages.append(replace(treebank, trees=tuple(trees), written=tuple(written)))

    @property
    def treebank(self) -> Treebank:
        return self.stages[-1]

    def shape(self, stage: int, number: int) -> Shape:
        return Shape(self.stages[stage].trees[number], self.stages[stage].written[number])

    def changes(self, stage: int, number: int) -> list[Change]:
        """What makes a tree of this stage into that of the next."""
        return list(self.recipe.transformations[stage].changes(self.shape(stage, number), self.labels))

    def showcase(self) -> int:
        """Of the first trees, a small one that many of the transformations change."""

        def merit(number: int) -> tuple[bool, int, int]:
            trees = [stage.trees[number] for stage in self.stages]
            return len(trees[0].words) <= _SHOWN_WORDS, len(set(trees)), -abs(len(trees[0].words) - _SHOWN_WORDS)

        return max(range(min(len(self.treebank.trees), 500)), key=merit)


transformed = lru_cache(maxsize=2)(Transformed)
