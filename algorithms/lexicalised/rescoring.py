"""Rescoring: Viterbi over a pruned forest, with a value δ for each node, head and parent category.

`rescored_chart.py` computes the values, and `rescoring_run.py` puts the steps in order.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from algorithms.engines.forest.chart import Node
from algorithms.engines.forest.rules import Rule
from algorithms.lexicalised.interpolation import Interpolation
from algorithms.lexicalised.model.headed_tree import TOP
from algorithms.lexicalised.rescored_chart import RescoredChart, State
from algorithms.steps.expressions import NO_FACTOR, Expression, Ref
from algorithms.steps.formulas import Values, Variable, is_general, maximum
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.recurrences import recurrence
from algorithms.steps.values import Value, from_log

_DELTA = Symbol("delta", "‹δ›")
BEST = Symbol("best", "p")


class Rescoring:
    """A state is a constituent with its category C, its head h, and its parent's category Cp."""

    def __init__(self, interpolation: Interpolation, chart: RescoredChart) -> None:
        self._chart = chart
        self._p_rule = interpolation.p_rule
        self._p_dependent = interpolation.p_dependent

    @recurrence(_DELTA)
    def delta(self, state: State) -> Expression:
        """δ: the probability of the best subtree for a state, given its head and its parent's category."""
        return maximum("", self._expansions(state), self._probability)

    def _probability(self, expansion: "Expansion") -> Expression:
        """p(r | C, h, Cp), times δ of each daughter, times p(d | D, C, h) of each that is a dependent."""
        mother = expansion.mother
        probability: Expression = self._p_rule(expansion.rule, mother.label, mother.head, mother.parent)
        for daughter in expansion.daughters:
            if daughter != expansion.head_daughter:
                probability *= self._p_dependent(daughter.head, daughter.label, mother.label, mother.head)
            probability *= self._below(daughter)
        return probability

    @recurrence(BEST)
    def best(self) -> Expression:
        """The probability of the best tree: the maximum of p(h | S) · δ over the heads h of the sentence."""
        return maximum("h", self._roots(), lambda s: self._p_dependent(s.head, s.label, TOP, TOP) * self._below(s))

    def p_rule(self, state: State) -> Ref:
        """The factor of the rule that wins at a state."""
        way = self._chart.way(state)
        assert way is not None
        rule = self._chart.model.treebank.as_outcome(way.analysis.rule) or way.analysis.rule
        return self._p_rule(rule, state.label, state.head, state.parent)

    def _below(self, state: State) -> Expression:
        return self.delta(state) if is_general(state.head) or self.has_delta(state) else NO_FACTOR

    def has_delta(self, state: State) -> bool:
        """A tag has none. Its word is its head, so nothing is left to choose below it."""
        way = self._chart.way(state)
        return way is not None and self._chart.model.treebank.as_outcome(way.analysis.rule) is not None

    def _expansions(self, state: State) -> Values["Expansion"]:
        ways = self._chart.ways(state)
        expansions = []
        for number, way in enumerate(ways):
            rule = self._chart.model.treebank.as_outcome(way.analysis.rule) or way.analysis.rule
            expansions.append(Expansion(number, state, rule, way.below, self._chart.head_daughter(way)))
        return Values(
            expansions,
            general=_ANY_EXPANSION,
            label=lambda expansion: str(expansion.number),
            heading=Expansion.text,
            scores=np.array([way.log for way in ways]),
        )

    def _roots(self) -> Values[State]:
        top = self._chart.top
        scored = self._chart.dependents(top.node, top.label, TOP, TOP)
        return Values(
            [state for _, state in scored],
            general=top._replace(head=Variable("h")),
            label=lambda state: state.head,
            scores=np.array([log for log, _ in scored]),
        )

    @delta.kernel
    def _delta_in_chart(self, state: State) -> Value:
        way = self._chart.way(state)
        assert way is not None
        return from_log(way.log)

    @delta.name
    def _name_of_delta(self, state: State) -> Quantity:
        if is_general(state.label):
            return _DELTA("…")
        index = [f"{state.label}:{state.head}"]
        if is_general(state.head):
            return _DELTA(index=index)
        return _DELTA(state.node.start, state.node.end, index=index, given=[state.parent], key=state)

    @best.kernel
    def _best_in_chart(self) -> Value:
        return from_log(self._chart.log)

    @best.name
    def _name_of_best(self) -> Quantity:
        return BEST("t̂")


class Expansion(NamedTuple):
    """One of the ways to build a state: a rule, with the best state for each daughter that is no word."""

    number: int
    mother: State
    rule: Rule | Variable
    daughters: Sequence[State]
    head_daughter: State | None

    def text(self) -> str:
        return " ".join(f"{daughter.label}:{daughter.head}" for daughter in self.daughters) or self.mother.head


_ANY_NODE = Node(0, 0, 0)
_ANY_EXPANSION = Expansion(
    number=0,
    mother=State(_ANY_NODE, Variable("C"), Variable("h"), Variable("Cp")),
    rule=Variable("r"),
    daughters=[State(_ANY_NODE, Variable("D"), Variable("d"), Variable("C"))],
    head_daughter=None,
)
"""It gives the general term of δ."""
