"""The lexicalised model, without the parent category, as an ordinary PCFG over symbols that carry heads.

C:h is a constituent of category C with the head h. D:C:h is a dependent of C:h whose own head is not yet chosen.
"""

from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple

from algorithms.engines.forest.rules import Part, Rule, Word
from algorithms.language import mark
from algorithms.lexicalised.model.headed_tree import TOP, HeadedTree
from algorithms.lexicalised.model.treebank import Factor, Treebank

START = mark("start")
LEXICALISED = mark("lexicalised")
DEPENDENCY = mark("dependency")
LEXICAL = mark("lexical")
KINDS = (START, LEXICALISED, DEPENDENCY, LEXICAL)


class NewRule(NamedTuple):
    """A rule of the new grammar, its kind, and the factor that is its probability. Without a factor, that is 1."""

    rule: Rule
    kind: str
    factor: Factor | None


def dependency_rule(word: str, dependent: str, category: str, head: str) -> NewRule:
    """D:C:h → D:d has the probability p(d | D, C, h). At the root it is the start rule S → S:d."""
    right = (f"{dependent}:{word}",)
    factor = Factor(word, (dependent, category, head))
    if category == TOP:
        return NewRule(Rule(dependent, right), START, factor)
    return NewRule(Rule(f"{dependent}:{category}:{head}", right), DEPENDENCY, factor)


def lexicalised_rule(treebank: Treebank, rule: Rule, head: str) -> NewRule:
    """C:h → … D:C:h … H:h … has the probability p(r | C, h)."""
    head_place = treebank.finder.choose(rule).place
    right: list[Part] = []
    for place, part in enumerate(rule.right):
        if isinstance(part, Word):
            right.append(part)
        elif place == head_place:
            right.append(f"{part}:{head}")
        else:
            right.append(f"{part}:{rule.left}:{head}")
    outcome = treebank.as_outcome(rule)
    factor = Factor(outcome, (rule.left, head, TOP)) if outcome else None
    return NewRule(Rule(f"{rule.left}:{head}", tuple(right)), LEXICALISED if rule.word is None else LEXICAL, factor)


def transformed(treebank: Treebank, tree: HeadedTree) -> list[tuple[int, NewRule]]:
    """The rules of the new tree, each with the place of the constituent that it comes from."""
    rules = []
    for place, (rule, head) in enumerate(zip(tree.tree.rules, tree.heads, strict=True)):
        if tree.is_dependent(place):
            rules.append((place, dependency_rule(head, rule.left, tree.parent_label(place), tree.parent_head(place))))
        rules.append((place, lexicalised_rule(treebank, rule, head)))
    return rules


class NewGrammar:
    """The rules that can be reached from the start with some words, and whose head can be the word that they name."""

    def __init__(self, treebank: Treebank, words: Collection[str]) -> None:
        self._treebank = treebank
        self._tags = {word: treebank.by_tag(word).keys() for word in words}
        self._heads_of = cache(self._list_heads)
        self._phrasal_rules = cache(self._list_phrasal_rules)

    def __iter__(self) -> Iterator[NewRule]:
        """The symbols D:C:h and C:h that are still to be expanded wait on two stacks."""
        dependents = [(self._treebank.grammar.start, TOP, TOP)]
        done: set[tuple[str, ...]] = set()
        while dependents:
            dependent = dependents.pop()
            if dependent in done:
                continue
            done.add(dependent)
            constituents = []
            for word in self._heads_of(dependent[0]):
                yield dependency_rule(word, *dependent)
                constituents.append((dependent[0], word))
            while constituents:
                category, head = constituents.pop()
                if (category, head) in done:
                    continue
                done.add((category, head))
                for rule in self._rules_with_head(category, head):
                    yield lexicalised_rule(self._treebank, rule, head)
                    head_place = self._treebank.finder.choose(rule).place
                    daughters = [(place, part) for place, part in enumerate(rule.right) if isinstance(part, str)]
                    constituents += [(part, head) for place, part in daughters if place == head_place]
                    dependents += [(part, category, head) for place, part in daughters if place != head_place]

    def _rules_with_head(self, category: str, head: str) -> Iterator[Rule]:
        """The rules of a category that can have this head, and whose other daughters can have any."""
        lexical = Rule(category, (Word(head),))
        if lexical in self._treebank.grammar.entries(head):
            yield lexical
        for rule in self._phrasal_rules(category):
            head_part = rule.right[self._treebank.finder.choose(rule).place]
            fits = head_part.text == head if isinstance(head_part, Word) else head in self._heads_of(head_part)
            if fits and all(self._heads_of(part) for part in rule.right if isinstance(part, str)):
                yield rule

    def _list_heads(self, category: str) -> dict[str, None]:
        """The words that can head a category, as an ordered set."""
        possible = self._treebank.head_tags.possible[category]
        return dict.fromkeys(word for word, tags in self._tags.items() if not tags.isdisjoint(possible))

    def _list_phrasal_rules(self, category: str) -> list[Rule]:
        rule_set = self._treebank.grammar.rules
        rules = [rule_set.rules[number] for number in rule_set.of_category[category]]
        return [rule for rule in rules if rule.word is None]
