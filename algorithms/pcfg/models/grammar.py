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
from algorithms.problems.readers.grammars.grammars import grammar_text
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.runs import Run
from algorithms.steps.tables import Entry, Label, Table
from algorithms.steps.values import from_fraction, from_log, log_of

RULE = Symbol("rule", "p", Role.TRANSITION)
_TOLL = 1e-11
"""What Viterbi charges on a cycle that may be sure. It breaks no tie, but the best tree never goes round."""


class RuleSet:
    """The rules without their probabilities: what stays the same while a grammar learns."""

    def __init__(self, rules: Sequence[Rule], start: str, origins: Origins | None = None) -> None:
        """`origins` lead from a parse back to a tree with the treebank's own labels."""
        self.rules, self.start, self.origins = rules, start, origins or {}
        self.numbers = {rule: number for number, rule in enumerate(rules)}
        used = (part for rule in rules for part in rule.right if isinstance(part, str))
        self.categories = {name: n for n, name in enumerate(dict.fromkeys([*(rule.left for rule in rules), *used]))}
        self.lefts = np.array([self.categories[rule.left] for rule in rules], dtype=np.intp)
        self.of_word: dict[str, list[int]] = defaultdict(list)
        self.of_category: dict[str, list[int]] = {name: [] for name in self.categories}
        for number, rule in enumerate(rules):
            self.of_category[rule.left].append(number)
            if rule.word is not None:
                self.of_word[rule.word].append(number)
        self._network: tuple[bytes, Network] | None = None

    def text(self, rule: Rule) -> str:
        return rule_text(rule, self.categories)

    def keys(self, numbers: Mapping[Rule, str]) -> dict[str, str]:
        """Those of a problem file that has these rules as its typed grammar."""
        origins = origins_text(self.origins, self.categories)
        return {"grammar": grammar_text(numbers, self.start)} | ({"origins": origins} if origins else {})

    @cached_property
    def labels(self) -> dict[Label, Rule]:
        """As the rows of a table."""
        return {(self.text(rule),): rule for rule in self.rules}

    def network(self, logs: Floats) -> Network:
        used, last = logs > -np.inf, self._network
        if last is None or last[0] != used.tobytes():
            self._network = last = used.tobytes(), Network(list(self.categories), self.rules, used)
        return last[1]

    def table(
        self, title: str, legend: str, role: Role, ref: Callable[[Rule], Ref], symbol: Symbol, key: str = ""
    ) -> Table:
        """A list of the rules, with one number each."""

        def entry(quantity: Quantity) -> Entry | None:
            return ((str(quantity.arguments[0]),), symbol.letter) if quantity.symbol == symbol else None

        rows, labels = list(self.labels), self.labels
        return Table(
            title, legend, role, rows, [symbol.letter], lambda row, _: ref(labels[row]), entry, key, ("rule", ""), True
        )


class Grammar:
    def __init__(
        self,
        rules: RuleSet,
        logs: Floats,
        exact: Mapping[Rule, Fraction] | None = None,
        stamp: Label = (),
        origin: Callable[[], Run | None] | None = None,
        key: str = "",
    ) -> None:
        """In training, `stamp` says which model this is and `origin` is the run that made it. `key` is the block
        that it was typed in."""
        self.rules, self.logs, self.exact, self.stamp = rules, logs, exact or {}, stamp
        self.start, self._origin, self._key = rules.start, origin, key
        self._closures: dict[Semiring, Closure] = {}

    @staticmethod
    def logs_of(probabilities: Mapping[Rule, Fraction]) -> Floats:
        known = {p: log_of(from_fraction(p)) for p in set(probabilities.values())}
        return np.array([known[p] for p in probabilities.values()])

    @cached_property
    def network(self) -> Network:
        return self.rules.network(self.logs)

    def closure(self, semiring: Semiring) -> Closure:
        if semiring not in self._closures:
            logs, looping = self.logs.copy(), self.network.looping_rules
            if semiring is WHOLE:
                logs[looping] = -np.inf
            elif semiring is VITERBI:
                logs[looping] -= _TOLL * ((logs[looping] > -100 * _TOLL) | (logs.max() > 0))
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
        quantity = RULE(self.rules.text(rule), index=self.stamp, key=rule)
        if (exact := self.exact.get(rule)) is not None:
            return Ref.exactly(quantity, exact)
        return Ref(quantity, from_log(self.logs[self.rules.numbers[rule]]))

    def explain(self, quantity: Quantity) -> Run | None:
        return self._origin() if self._origin and quantity.symbol == RULE and quantity.index == self.stamp else None

    @cached_property
    def table(self) -> Table:
        return self.rules.table(tr("Grammar"), tr("p(rule | its left side)"), RULE.role, self.ref, RULE, self._key)
