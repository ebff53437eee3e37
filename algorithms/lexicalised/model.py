"""Charniak's model: p(r | C, h, Cp) for each rule, and p(d | D, C, h) for each dependent."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from algorithms.engines.forest.rules import Rule, Tree, Word
from algorithms.language import mark
from algorithms.lexicalised.classes import Classes
from algorithms.lexicalised.head_tags import HeadTags
from algorithms.lexicalised.heads import TOP, Headed, HeadFinder
from algorithms.lexicalised.interpolation import FOLDS, Context, Event, Interpolation
from algorithms.pcfg.estimate import TreebankGrammar

PCFG, MINIMAL, NO_CLASSES, BASIC, FULL = "pcfg", "minimal", "no-classes", "basic", "full"
SYSTEMS = {
    PCFG: "PCFG",
    MINIMAL: mark("Minimal"),
    NO_CLASSES: mark("No Classes"),
    BASIC: mark("Basic"),
    FULL: mark("Full"),
}
RULE_PARTS, DEPENDENT_PARTS = ("C", "h", "class", "Cp"), ("D", "C", "h", "class")
"""Of the two kinds of context."""
_RULE_FIELDS = ((0, 1, 3), (0, 1), (0, 2), (0, 3), (0,))
_DEPENDENT_FIELDS = ((0, 1, 2), (0, 1, 3), (0, 1), (0,))
ITS_HEAD = Word("⟨head⟩")
_LARGE, _CLUSTERED = 10_000, 8
"""In a treebank of so many nodes, only words seen so often are clustered."""


@dataclass(frozen=True)
class Settings:
    system: str = BASIC
    parent: bool = True
    classes: int = 3
    by_expected: bool = False

    def fields(self, parts: Sequence[str], every: Sequence[tuple[int, ...]]) -> list[tuple[int, ...]]:
        if self.system == MINIMAL:
            every = [every[0], every[-1]] if "Cp" in parts else every[-1:]
        own = (tuple(n for n in fields if self.parent or parts[n] != "Cp") for fields in every)
        return list(
            dict.fromkeys(each for each in own if self.system != NO_CLASSES or parts.index("class") not in each)
        )


class Factor(NamedTuple):
    """A rule with its category, head and parent category; or a dependent's head with D, C and h."""

    outcome: Rule | str
    given: tuple[str, str, str]


class Treebank:
    """The trees with their heads, and what all five systems share."""

    def __init__(self, grammar: TreebankGrammar, finder: HeadFinder) -> None:
        self.grammar, self.finder = grammar, finder
        self.trees = [Headed(tree, finder) for tree in grammar.treebank.trees]
        self.phrasal = {rule.left for rule in grammar.counts if rule.word is None}
        self.words: defaultdict[str, Counter[str]] = defaultdict(Counter)
        """f(tag, word), by the word."""
        self.tag_totals, self._in_fold = Counter[str](), Counter[tuple[int, str, str]]()
        for number, tree in enumerate(self.trees):
            for place, (word, tag) in enumerate(zip(tree.heads, tree.tags, strict=True)):
                if tree.daughters[place][tree.head_places[place]] is None:
                    self.words[word][tag] += 1
                    self.tag_totals[tag] += 1
                    self._in_fold[self.fold(number), tag, word] += 1
        self._guesses, self.classes = lru_cache(maxsize=4096)(self._guess), lru_cache(maxsize=1)(self._cluster)
        self.usual_tag = lru_cache(maxsize=65_536)(self._usual_tag)
        self.tags = HeadTags(self.trees, list(grammar.counts), finder, self.fold, self.usual_tag)

    def fold(self, tree: int) -> int:
        """Neighbours share their topic, so they are held out together."""
        return tree * FOLDS // len(self.trees)

    def _guess(self, word: str) -> dict[str, float]:
        """For the tags that the word was not seen with."""
        if word in self.words and not self.grammar.open_words:
            return {}
        entries = self.grammar.entries(word).items()
        return {rule.left: math.exp(log) for rule, log in entries if rule not in self.grammar.counts}

    def by_tag(self, word: str, fold: int = -1) -> dict[str, float]:
        """p(word | tag). A word that only the held-out fold has counts as half seen."""
        seen = self.words.get(word, Counter[str]())
        own = {
            tag: max(count - self._in_fold[fold, tag, word], 0.5) / self.tag_totals[tag] for tag, count in seen.items()
        }
        return own if fold >= 0 else self._guesses(word) | own

    def _usual_tag(self, word: str) -> str:
        if word == TOP:
            return TOP
        own = self.words.get(word) or {tag: p * self.tag_totals[tag] for tag, p in self.by_tag(word).items()}
        return max(own, key=own.__getitem__, default="")

    def _cluster(self, most: int) -> Classes:
        is_large = sum(len(tree.heads) for tree in self.trees) >= _LARGE
        return Classes(self.trees, most, _CLUSTERED if is_large else 1, self.usual_tag)

    def form(self, rule: Rule) -> Rule | None:
        """The word of a lexical rule is the head, and so is given. For a pure tag, nothing is left to choose."""
        if rule.word is None:
            return rule
        return Rule(rule.left, (ITS_HEAD,)) if rule.left in self.phrasal else None

    def factors(self, tree: Headed) -> Iterator[tuple[int, Factor]]:
        """From the top down, each with the place of its constituent."""
        for place, (rule, head) in enumerate(zip(tree.tree.rules, tree.heads, strict=True)):
            if tree.is_dependent(place):
                yield place, Factor(head, (rule.left, tree.parent_label(place), tree.parent_head(place)))
            if form := self.form(rule):
                yield place, Factor(form, (rule.left, head, tree.parent_label(place)))


class Model:
    def __init__(self, treebank: Treebank, settings: Settings, parsed: Sequence[Tree] = ()) -> None:
        """`parsed` are further trees, which add to the counts and are never held out."""
        self.treebank, self.settings, self.classes = treebank, settings, treebank.classes(settings.classes)
        self.trees = [*treebank.trees, *(Headed(tree, treebank.finder) for tree in parsed)]
        rules, dependents = list[Event](), list[Event]()
        for number, tree in enumerate(self.trees):
            fold = treebank.fold(number) if number < len(treebank.trees) else -1
            for _, factor in treebank.factors(tree):
                (rules if isinstance(factor.outcome, Rule) else dependents).append(
                    Event(number, fold, factor.outcome, self.context(factor))
                )
        self.rules = Interpolation(rules, settings.fields(RULE_PARTS, _RULE_FIELDS), None, settings.by_expected)
        fields = settings.fields(DEPENDENT_PARTS, _DEPENDENT_FIELDS)
        self.dependents = Interpolation(dependents, fields, self._by_way_of_tags, settings.by_expected)
        self.log = lru_cache(maxsize=200_000)(self._log)

    def context(self, factor: Factor) -> Context:
        first, second, third = factor.given
        if isinstance(factor.outcome, Rule):
            return first, second, self.classes.of(second), third
        return first, second, third, self.classes.of(third)

    def tag_context(self, context: Context) -> Context:
        """What the tag of a dependent's head is predicted from."""
        return context[:1] if self.settings.system == MINIMAL else (*context[:2], self.treebank.usual_tag(context[2]))

    def _by_way_of_tags(self, word: str, context: Context, fold: int) -> float:
        """Σ p(tag | …) · p(word | tag)"""
        tags, given = self.treebank.tags, self.tag_context(context)
        own = self.treebank.by_tag(word, fold).items()
        return sum(tags.probability(tag, given, fold) * p for tag, p in own if tag in tags.possible[given[0]])

    def interpolation(self, factor: Factor) -> Interpolation:
        return self.rules if isinstance(factor.outcome, Rule) else self.dependents

    def probability(self, factor: Factor) -> float:
        return self.interpolation(factor).probability(factor.outcome, self.context(factor))

    def _log(self, outcome: Rule | str, *given: str) -> float:
        probability = self.probability(Factor(outcome, (given[0], given[1], given[2])))
        return math.log(probability) if probability else -math.inf

    def log_tree(self, tree: Tree) -> float:
        return sum(
            self.log(each.outcome, *each.given) for _, each in self.treebank.factors(Headed(tree, self.treebank.finder))
        )
