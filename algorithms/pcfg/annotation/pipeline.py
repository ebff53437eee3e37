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
    """One way to change trees. `changes` says what it does to a tree."""

    name: str
    title: str
    """It is marked for translation."""
    changes: Callable[[Shape, Labels], Iterable[Change]]


ARGUMENTS = "arguments"
GAPS = "gaps"
BINARY = "binary"
MAX_DAUGHTERS = 1000
"""Where auxiliary symbols remember all sisters, their labels grow with the square of a rule's length."""
_SHOWCASE_WORDS = 7
_SHOWCASE_CANDIDATES = 500
_FEATURES = (
    Transformation(ARGUMENTS, mark("arguments"), features.arguments),
    Transformation("verb-form", mark("verb form"), features.verb_forms),
    Transformation("number", mark("number"), features.numbers),
    Transformation(GAPS, mark("trace features"), features.gaps),
)


@dataclass(frozen=True)
class Recipe:
    """Which transformations are switched on."""

    annotations: frozenset[str] = frozenset()
    vertical: int = 1
    tags: bool = True
    """Whether preterminals get their parents too."""
    binarise: bool = False
    horizontal: int | None = None
    """How many sisters an auxiliary symbol remembers. With None, it remembers all."""

    @cached_property
    def transformations(self) -> list[Transformation]:
        """They are in the order in which they are applied."""
        chosen = [feature for feature in _FEATURES if feature.name in self.annotations]
        if self.vertical > 1:
            changes = partial(structure.parents, vertical=self.vertical, tags=self.tags)
            chosen.append(Transformation("parent", mark("parents"), changes))
        if self.binarise:
            title = mark("binarised") if self.horizontal is None else mark("markovised")
            chosen.append(Transformation(BINARY, title, partial(structure.binarised, horizontal=self.horizontal)))
        return chosen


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
        self.recipe = recipe
        self.stages = [treebank]
        self.labels = labels or Labels(rule.left for tree in treebank.trees for rule in tree.rules)
        if recipe.binarise and recipe.horizontal is None:
            _check_daughters(treebank)
        # Equal rules become one object, which saves much memory.
        shared: dict[Rule, Rule] = {}
        size = len(treebank.trees)
        for stage, transformation in enumerate(recipe.transformations):
            trees = []
            written = []
            for number in range(size):
                report(tr("Transforming the trees"), stage * size + number, len(recipe.transformations) * size)
                shape = self.shape(stage, number)
                tree, sources = shape.changed(transformation.changes(shape, self.labels))
                trees.append(replace(tree, rules=tuple(shared.setdefault(rule, rule) for rule in tree.rules)))
                written.append(tuple(shape.written[place] for place in sources))
            self.stages.append(replace(treebank, trees=tuple(trees), written=tuple(written)))

    @property
    def treebank(self) -> Treebank:
        """The trees after the last transformation."""
        return self.stages[-1]

    def shape(self, stage: int, number: int) -> Shape:
        """One tree at one stage."""
        return Shape(self.stages[stage].trees[number], self.stages[stage].written[number])

    def changes(self, stage: int, number: int) -> list[Change]:
        """The changes that make a tree of this stage into that of the next."""
        return list(self.recipe.transformations[stage].changes(self.shape(stage, number), self.labels))

    def showcase(self) -> int:
        """The place of a small tree near the beginning that many of the transformations change."""

        def merit(number: int) -> tuple[bool, int, int]:
            versions = [stage.trees[number] for stage in self.stages]
            length = len(versions[0].words)
            return length <= _SHOWCASE_WORDS, len(set(versions)), -abs(length - _SHOWCASE_WORDS)

        return max(range(min(len(self.treebank.trees), _SHOWCASE_CANDIDATES)), key=merit)


transformed = lru_cache(maxsize=2)(Transformed)
"""It remembers the last two results, so that another sentence or algorithm does not transform the trees again."""
