"""The picture of one iteration over subsymbols: some trees with their γ, in which the current rule is marked."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from algorithms.language import mark, tr
from algorithms.learning.scenes import Distribution, FramedScene, Outcome
from algorithms.pcfg.forest.symbols import GAMMA
from algorithms.pcfg.models.grammar import RULE
from algorithms.pcfg.scenes.trees import Drawn, Mark, TreeScene
from algorithms.split_merge.em import SubsymbolEm
from algorithms.split_merge.engine.best import WORD
from algorithms.split_merge.graphs import GivenTree, Item, Node
from algorithms.split_merge.model import Cell
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown

_MOST_TREES = 4
_MOST_WORDS = 14
"""Further trees are shown only while all of them together have at most so many words."""
_MOST_RULES = 4


class TreeNodeKey(NamedTuple):
    """The key of a γ in one of several trees, which leads into the run of that tree."""

    tree: int
    node: Node


class IterationPictures:
    """It shows the shortest trees that have the current rule."""

    def __init__(self, em: SubsymbolEm, subject: Callable[[int], int | Cell]) -> None:
        """`subject` says what a step is about. In the E-step, that is the number of a tree."""
        self._em = em
        self._subject = subject
        self._examples = em.library.trees
        self._skeleton = em.library.training.skeleton
        self._given_tree = lru_cache(maxsize=2 * _MOST_TREES)(self._make_given_tree)
        self._drawn = lru_cache(maxsize=2 * _MOST_TREES)(self._draw)
        self.trees = lru_cache(maxsize=2)(self._trees)

    def scene(self) -> FramedScene:
        distributions = lru_cache(maxsize=1)(self._distributions)
        return FramedScene(name="tree", title=mark("Tree"), distributions=distributions, learnt=TreeScene(self.trees))

    def _trees(self, index: int) -> TreeScene.Content:
        subject = self._subject(index)
        footer = Caption(mark("Beside each node: {letter} of its subsymbols"), letter=GAMMA.letter)
        if isinstance(subject, int):
            latest = self._as_many_as_fit(range(subject, -1, -1))
            return TreeScene.Content([self._drawn(number, ()) for number in sorted(latest)], footer)
        using = self._em.trees_with(subject).items or [0]
        numbers = self._as_many_as_fit(sorted(using, key=self._lengths.__getitem__))
        return TreeScene.Content([self._drawn(number, self._uses(number, subject)) for number in numbers], footer)

    @cached_property
    def _lengths(self) -> list[int]:
        return [len(words) for words in self._examples.words]

    def _as_many_as_fit(self, numbers: Sequence[int]) -> Sequence[int]:
        numbers = numbers[:_MOST_TREES]
        while len(numbers) > 1 and sum(self._lengths[number] for number in numbers) > _MOST_WORDS:
            numbers = numbers[:-1]
        return numbers

    def _make_given_tree(self, number: int) -> GivenTree:
        return GivenTree(self._em.old, self._em.library.training.trees[number])

    def _uses(self, number: int, rule: Cell) -> tuple[int, ...]:
        """The places at which a tree has a rule, with whichever subsymbols."""
        tree = self._given_tree(number)
        layout = self._em.old.layout
        phrasal = layout.rule_at(rule.category, rule.column)

        def has_rule(link_rule: int, item: Item) -> bool:
            if phrasal is not None:
                return link_rule == phrasal[0]
            if link_rule != WORD or item.category != rule.category:
                return False
            return layout.word_column(item.category, self._skeleton.token(tree.words[item.start])) == rule.column

        return tuple(place for place, link in enumerate(tree.links) if has_rule(link.rule, link.mother))

    def _draw(self, number: int, lit: tuple[int, ...]) -> Drawn:
        tree = self._given_tree(number)
        strips = {place: self._strip(number, item) for place, item in enumerate(tree.items)}
        sizes = {place: len(strip) for place, strip in strips.items()}
        title = Caption("{name}", name=self._examples.name(number))
        return Drawn(tree.tree, title, dict.fromkeys(lit, Mark.CURRENT), strips=strips, strip_sizes=sizes, key=number)

    def _strip(self, number: int, item: Item) -> list[tuple[Ref, float]]:
        """The γ of an item's subsymbols. Their names say which tree they belong to."""
        strip = []
        for row, (gamma, share) in enumerate(self._given_tree(number).strip(GAMMA, item)):
            arguments = (*gamma.quantity.arguments, self._examples.name(number))
            name = replace(gamma.quantity, arguments=arguments, key=TreeNodeKey(number, Node(item, row)))
            strip.append((Ref(name, gamma.value), share))
        return strip

    def _distributions(self, index: int, chosen: str) -> list[Distribution]:
        """The counts and the new probabilities of a few rules of the current subsymbol. They fill in at their steps."""
        subject = self._subject(index)
        if isinstance(subject, int):
            return []
        old = self._em.old
        new = self._em.new
        first = subject.column - subject.column % _MOST_RULES
        columns = range(new.layout.widths[subject.category])[first : first + _MOST_RULES]
        cells = [subject._replace(column=column) for column in columns]
        rules = {shown("->", new.right_side(cell)): cell for cell in cells}
        counts = [Outcome(label, new.count(rule)) for label, rule in rules.items()]
        counts.append(Outcome(tr("in all"), new.total(*subject.left)))
        shares = [Outcome(label, new.rule(rule), old.rule(rule)) for label, rule in rules.items()]
        name = new.layout.name(*subject.left)
        return [
            Distribution(tr("Expected counts of {category}", category=name), RULE.role, counts),
            Distribution(tr("The rules of {category}", category=name), RULE.role, shares, tr("the old model")),
        ]
