"""Charniak's model: a tree's probability is p(r | C, h, Cp) for each rule times p(d | D, C, h) for each dependent.

C is a constituent's category, h its head word and Cp its parent's category. D and d are those of a dependent.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from algorithms.engines.forest.rules import Rule, Tree
from algorithms.language import mark
from algorithms.lexicalised.model.estimates import NO_FOLD, Context, Estimates, Event
from algorithms.lexicalised.model.headed_tree import HeadedTree
from algorithms.lexicalised.model.treebank import Factor, Treebank

RULE_PARTS = ("C", "h", "class", "Cp")
DEPENDENT_PARTS = ("D", "C", "h", "class")
"""The parts of the two kinds of context. The class is that of h."""
_RULE_LEVELS = (("C", "h", "Cp"), ("C", "h"), ("C", "class"), ("C", "Cp"), ("C",))
_DEPENDENT_LEVELS = (("D", "C", "h"), ("D", "C", "class"), ("D", "C"), ("D",))
"""What each of the interpolated estimates is conditioned on."""
_MINIMAL_RULE_LEVELS = (("C", "h", "Cp"), ("C",))
_MINIMAL_DEPENDENT_LEVELS = (("D",),)

PCFG = "pcfg"
MINIMAL = "minimal"
NO_CLASSES = "no-classes"
BASIC = "basic"
FULL = "full"
SYSTEMS = {
    PCFG: "PCFG",
    MINIMAL: mark("Minimal"),
    NO_CLASSES: mark("No Classes"),
    BASIC: mark("Basic"),
    FULL: mark("Full"),
}


@dataclass(frozen=True)
class Settings:
    """Which variant of the model is trained."""

    system: str = BASIC
    parent: bool = True
    """Whether a rule is conditioned on Cp."""
    classes: int = 3
    """The most classes that a tag gets."""
    by_expected: bool = False

    def rule_fields(self) -> list[tuple[int, ...]]:
        return self._fields(RULE_PARTS, _MINIMAL_RULE_LEVELS if self.system == MINIMAL else _RULE_LEVELS)

    def dependent_fields(self) -> list[tuple[int, ...]]:
        return self._fields(DEPENDENT_PARTS, _MINIMAL_DEPENDENT_LEVELS if self.system == MINIMAL else _DEPENDENT_LEVELS)

    def _fields(self, parts: Sequence[str], levels: Sequence[Sequence[str]]) -> list[tuple[int, ...]]:
        """For each level that these settings keep, the places of its parts in a context."""
        fields = []
        for level in levels:
            if self.system == NO_CLASSES and "class" in level:
                continue
            fields.append(tuple(parts.index(part) for part in level if self.parent or part != "Cp"))
        return list(dict.fromkeys(fields))


class Model:
    """The two trained distributions. `log(outcome, *given)` is the logarithm of a factor, and remembers its answers."""

    def __init__(self, treebank: Treebank, settings: Settings, parsed: Sequence[Tree] = ()) -> None:
        """`parsed` are further trees, which add to the counts and are never held out."""
        self.treebank = treebank
        self.settings = settings
        self.classes = treebank.classes(settings.classes)
        self.trees = [*treebank.trees, *(HeadedTree(tree, treebank.finder) for tree in parsed)]
        rules, dependents = self._events()
        self.rules = Estimates(rules, settings.rule_fields(), by_expected=settings.by_expected)
        self.dependents = Estimates(
            dependents, settings.dependent_fields(), floor=self._by_way_of_tags, by_expected=settings.by_expected
        )
        self.log = lru_cache(maxsize=200_000)(self._log)

    def log_tree(self, tree: Tree) -> float:
        """The logarithm of a tree's probability, which is the product of its factors."""
        factors = self.treebank.factors(HeadedTree(tree, self.treebank.finder))
        return sum(self.log(factor.outcome, *factor.given) for _, factor in factors)

    def probability(self, factor: Factor) -> float:
        return self.estimates(factor).probability(factor.outcome, self.context(factor))

    def estimates(self, factor: Factor) -> Estimates:
        """The distribution that a factor is from."""
        return self.rules if isinstance(factor.outcome, Rule) else self.dependents

    def context(self, factor: Factor) -> Context:
        """What a factor is given, with the class of the head h. It has the `RULE_PARTS` or the `DEPENDENT_PARTS`."""
        if isinstance(factor.outcome, Rule):
            category, head, parent = factor.given
            return category, head, self.classes.of(head), parent
        dependent, category, head = factor.given
        return dependent, category, head, self.classes.of(head)

    def tag_context(self, context: Context) -> Context:
        """What the tag of a dependent's head is predicted from."""
        dependent, category, head, _ = context
        if self.settings.system == MINIMAL:
            return (dependent,)
        return dependent, category, self.treebank.usual_tag(head)

    def outcome_text(self, outcome: Rule | str) -> str:
        return self.treebank.grammar.rules.text(outcome) if isinstance(outcome, Rule) else outcome

    def _by_way_of_tags(self, word: str, context: Context, fold: int) -> float:
        """Σ p(tag | …) · p(word | tag): the last estimate of a dependent, which gives an unseen word a chance."""
        tags = self.treebank.head_tags
        given = self.tag_context(context)
        possible = tags.possible[given[0]]
        by_tag = self.treebank.by_tag(word, fold)
        return sum(tags.probability(tag, given, fold) * p for tag, p in by_tag.items() if tag in possible)

    def _events(self) -> tuple[list[Event], list[Event]]:
        """The rules of all the trees, and their dependents."""
        rules = []
        dependents = []
        for number, tree in enumerate(self.trees):
            fold = self.treebank.fold(number) if number < len(self.treebank.trees) else NO_FOLD
            for _, factor in self.treebank.factors(tree):
                event = Event(number, fold, factor.outcome, self.context(factor))
                if isinstance(factor.outcome, Rule):
                    rules.append(event)
                else:
                    dependents.append(event)
        return rules, dependents

    def _log(self, outcome: Rule | str, first: str, second: str, third: str) -> float:
        probability = self.probability(Factor(outcome, (first, second, third)))
        return math.log(probability) if probability else -math.inf
