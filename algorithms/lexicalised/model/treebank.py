"""A treebank with its heads, and the factors that the probability of a tree consists of."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from algorithms.engines.forest.rules import Rule, Word
from algorithms.lexicalised.model.classes import Classes
from algorithms.lexicalised.model.estimates import FOLDS, NO_FOLD
from algorithms.lexicalised.model.head_tags import HeadTags
from algorithms.lexicalised.model.headed_tree import TOP, HeadedTree
from algorithms.lexicalised.model.heads import HeadFinder
from algorithms.pcfg.estimate_run import TreebankGrammar

_ITS_HEAD = Word("⟨head⟩")
_LARGE_TREEBANK = 10_000
"""From this many constituents on, rare words are not clustered."""
_LEAST_CLUSTERED = 8
_HALF_SEEN = 0.5


class Factor(NamedTuple):
    """p(r | C, h, Cp) for a rule r, or p(d | D, C, h) for the head d of a dependent."""

    outcome: Rule | str
    given: tuple[str, str, str]


class Treebank:
    """What all five systems share: the trees with their heads, the words' tags, and the classes."""

    def __init__(self, grammar: TreebankGrammar, finder: HeadFinder) -> None:
        self.grammar = grammar
        self.finder = finder
        self.trees = [HeadedTree(tree, finder) for tree in grammar.treebank.trees]
        self.phrasal = {rule.left for rule in grammar.counts if rule.word is None}
        """The categories that are more than tags."""
        self.words: defaultdict[str, Counter[str]] = defaultdict(Counter)
        """f(tag, word), by the word and then by the tag."""
        self._tag_totals = Counter[str]()
        self._in_fold = Counter[tuple[int, str, str]]()
        self._count_words()
        self._guesses = lru_cache(maxsize=4096)(self._guess)
        self.classes = lru_cache(maxsize=1)(self._cluster)
        self.usual_tag = lru_cache(maxsize=65_536)(self._usual_tag)
        self.head_tags = HeadTags(self.trees, list(grammar.counts), finder, self.fold, self.usual_tag)

    def factors(self, tree: HeadedTree) -> Iterator[tuple[int, Factor]]:
        """The factors of a tree from the top down, each with the place of its constituent."""
        for place, (rule, head) in enumerate(zip(tree.tree.rules, tree.heads, strict=True)):
            if tree.is_dependent(place):
                yield place, Factor(head, (rule.left, tree.parent_label(place), tree.parent_head(place)))
            if outcome := self.as_outcome(rule):
                yield place, Factor(outcome, (rule.left, head, tree.parent_label(place)))

    def as_outcome(self, rule: Rule) -> Rule | None:
        """What is left to choose about a rule once its head is given.

        The word of a lexical rule is that head. So a pure tag has no choice and no factor, and gives None.
        """
        if rule.word is None:
            return rule
        return Rule(rule.left, (_ITS_HEAD,)) if rule.left in self.phrasal else None

    def fold(self, tree: int) -> int:
        """The tenth that a tree is in. Neighbours share their topic, so they are held out together."""
        return tree * FOLDS // len(self.trees)

    def by_tag(self, word: str, fold: int = NO_FOLD) -> dict[str, float]:
        """p(word | tag) for each tag. A word that only the held-out fold has counts as half seen."""
        counts: Mapping[str, int] = self.words.get(word) or {}
        seen = {
            tag: max(count - self._in_fold[fold, tag, word], _HALF_SEEN) / self._tag_totals[tag]
            for tag, count in counts.items()
        }
        return self._guesses(word) | seen if fold == NO_FOLD else seen

    def _count_words(self) -> None:
        for number, tree in enumerate(self.trees):
            fold = self.fold(number)
            for place, (word, tag) in enumerate(zip(tree.heads, tree.tags, strict=True)):
                if tree.head_daughter(place) is None:
                    self.words[word][tag] += 1
                    self._tag_totals[tag] += 1
                    self._in_fold[fold, tag, word] += 1

    def _guess(self, word: str) -> dict[str, float]:
        """p(word | tag) for the tags that the word was not seen with, as the plain grammar guesses it."""
        if word in self.words and not self.grammar.open_words:
            return {}
        entries = self.grammar.entries(word).items()
        return {rule.left: math.exp(log) for rule, log in entries if rule not in self.grammar.counts}

    def _usual_tag(self, word: str) -> str:
        """The most frequent tag of a word, or the likeliest one of an unseen word."""
        if word == TOP:
            return TOP
        counts = self.words.get(word) or {tag: p * self._tag_totals[tag] for tag, p in self.by_tag(word).items()}
        return max(counts, key=counts.__getitem__, default="")

    def _cluster(self, most: int) -> Classes:
        is_large = sum(len(tree.heads) for tree in self.trees) >= _LARGE_TREEBANK
        return Classes(self.trees, most, _LEAST_CLUSTERED if is_large else 1, self.usual_tag)
