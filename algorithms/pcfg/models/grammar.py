"""A probabilistic context-free grammar."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.forest.closure import Closure
from algorithms.engines.forest.network import Network
from algorithms.engines.forest.rules import Rule, rule_text
from algorithms.engines.semirings import VITERBI, WHOLE, Semiring
from algorithms.language import tr
from algorithms.pcfg.annotation.changes import Origins, origins_text
from algorithms.pcfg.models.limits import limits_explained
from algorithms.problems.readers.grammars.grammars import grammar_text
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import TO, Quantity, Role, Symbol
from algorithms.steps.runs import Run
from algorithms.steps.tables import Entry, Label, Table
from algorithms.steps.values import from_fraction, from_log, log_of

RULE = Symbol("rule", "p", Role.TRANSITION)
COUNT = Symbol("count", "f", RULE.role, probability=False)
_TOLL = 1e-11
"""What Viterbi takes off the log probability of a rule on a cycle that may have probability 1. It is too small to
break a tie, but the best tree never goes round the cycle."""


def left_side_of(quantity: Quantity) -> str | None:
    """The category that a quantity such as f(NP -> D N) or f(NP) is about.

    >>> left_side_of(COUNT("NP -> D N"))
    'NP'
    """
    match quantity.arguments:
        case [str() as text]:
            return text.partition(f" {TO} ")[0]
    return None


class RuleSet:
    """The rules without their probabilities. They stay the same while a grammar learns."""

    def __init__(self, rules: Sequence[Rule], start: str, origins: Origins | None = None) -> None:
        """`origins` lead from a parse back to a tree with the treebank's own labels."""
        self.rules = rules
        self.start = start
        self.origins = origins or {}
        self.numbers = {rule: number for number, rule in enumerate(rules)}
        on_the_left = [rule.left for rule in rules]
        on_the_right = [part for rule in rules for part in rule.right if isinstance(part, str)]
        self.categories = {name: number for number, name in enumerate(dict.fromkeys(on_the_left + on_the_right))}
        self.lefts = np.array([self.categories[left] for left in on_the_left], dtype=np.intp)
        self.of_word: dict[str, list[int]] = defaultdict(list)
        """The numbers of the rules that give just this word."""
        self.of_category: dict[str, list[int]] = {name: [] for name in self.categories}
        """The numbers of the rules that have this left side."""
        for number, rule in enumerate(rules):
            self.of_category[rule.left].append(number)
            if rule.word is not None:
                self.of_word[rule.word].append(number)
        self._last_network: tuple[bytes, Network] | None = None

    def text(self, rule: Rule) -> str:
        return rule_text(rule, self.categories)

    def with_left_side(self, category: str) -> list[Rule]:
        return [self.rules[number] for number in self.of_category.get(category, ())]

    def keys(self, numbers: Mapping[Rule, str]) -> dict[str, str]:
        """The keys of a problem file that has these rules, with these numbers, as its typed grammar."""
        keys = {"grammar": grammar_text(numbers, self.start)}
        if origins := origins_text(self.origins, self.categories):
            keys["origins"] = origins
        return keys

    @cached_property
    def labels(self) -> dict[Label, Rule]:
        """The rules by their labels as rows of a table."""
        return {(self.text(rule),): rule for rule in self.rules}

    def network(self, logs: Floats) -> Network:
        """The network of the rules that are not 0. It is made anew only if those differ from the last time."""
        used = logs > -np.inf
        last = self._last_network
        if last is not None and last[0] == used.tobytes():
            return last[1]
        with limits_explained():
            network = Network(list(self.categories), self.rules, used)
        self._last_network = (used.tobytes(), network)
        return network

    def table(
        self, title: str, legend: str, role: Role, ref: Callable[[Rule], Ref], symbol: Symbol, key: str = ""
    ) -> Table:
        """A list of the rules, with one number each."""

        def cell(row: Label, column: str) -> Ref:
            return ref(self.labels[row])

        def entry(quantity: Quantity) -> Entry | None:
            if quantity.symbol != symbol:
                return None
            return (str(quantity.arguments[0]),), symbol.letter

        rows = list(self.labels)
        return Table(title, legend, role, rows, [symbol.letter], cell, entry, key, nouns=("rule", ""), is_list=True)


class Grammar:
    """A set of rules with a probability for each."""

    def __init__(
        self,
        rules: RuleSet,
        logs: Floats,
        exact: Mapping[Rule, Fraction] | None = None,
        stamp: Label = (),
        origin: Callable[[], Run | None] | None = None,
        key: str = "",
    ) -> None:
        """`logs` are the log probabilities, and `exact` the fractions where they are known.

        In training, `stamp` says which model this is, and `origin` gives the run that made it. `key` is the block
        of the problem file that the grammar was typed in.
        """
        self.rules = rules
        self.logs = logs
        self.exact = exact or {}
        self.stamp = stamp
        self.start = rules.start
        self._origin = origin
        self._key = key
        self._closures: dict[Semiring, Closure] = {}

    @staticmethod
    def logs_of(probabilities: Mapping[Rule, Fraction]) -> Floats:
        """The logarithms of typed probabilities, which may be too small for a float."""
        known = {p: log_of(from_fraction(p)) for p in set(probabilities.values())}
        return np.array([known[p] for p in probabilities.values()])

    @cached_property
    def network(self) -> Network:
        return self.rules.network(self.logs)

    def closure(self, semiring: Semiring) -> Closure:
        """The network with this grammar's weights in a semiring."""
        if semiring not in self._closures:
            logs = self.logs.copy()
            looping = self.network.looping_rules
            if semiring is WHOLE:
                logs[looping] = -np.inf
            elif semiring is VITERBI:
                may_be_sure = (logs[looping] > -100 * _TOLL) | (logs.max() > 0)
                logs[looping[may_be_sure]] -= _TOLL
            self._closures[semiring] = Closure(self.network, semiring, logs)
        return self._closures[semiring]

    def spelling(self, word: str) -> str:
        """A word of the input as the rules have it."""
        return word

    def entries(self, word: str) -> dict[Rule, float]:
        """The rules that give just this word, with their log probabilities."""
        numbers = self.rules.of_word.get(word, ())
        return {self.rules.rules[n]: float(self.logs[n]) for n in numbers if self.logs[n] > -np.inf}

    def ref(self, rule: Rule) -> Ref:
        """p(rule), with its value."""
        quantity = RULE(self.rules.text(rule), index=self.stamp, key=rule)
        exact = self.exact.get(rule)
        if exact is not None:
            return Ref.exactly(quantity, exact)
        return Ref(quantity, from_log(self.logs[self.rules.numbers[rule]]))

    def explain(self, quantity: Quantity) -> Run | None:
        """The run that one of its probabilities comes from, if that was not typed."""
        if self._origin and quantity.symbol == RULE and quantity.index == self.stamp:
            return self._origin()
        return None

    @cached_property
    def table(self) -> Table:
        return self.rules.table(tr("Grammar"), tr("p(rule | its left side)"), RULE.role, self.ref, RULE, self._key)
