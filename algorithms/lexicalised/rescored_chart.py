"""The chart behind `rescoring.py`: Viterbi over a pruned forest in plain logarithms, from the shortest spans up."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import TIE, tied_best
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import Tree, Word
from algorithms.engines.forest.ties import count_best
from algorithms.language import tr
from algorithms.lexicalised.model.charniak import Model
from algorithms.lexicalised.model.headed_tree import TOP
from algorithms.progress import report

_LEAST_GAIN = TIE / 100
"""A way replaces the best one only if it is better by more than rounding."""


class State(NamedTuple):
    """What has a δ: a node of the forest with its category, one of its possible heads, and its parent's category."""

    node: Node
    label: str
    head: str
    parent: str


class Way(NamedTuple):
    """One way to build a state: an analysis, and the best state for each daughter that is no word."""

    log: float
    analysis: Analysis
    below: tuple[State, ...]


class _Dependent(NamedTuple):
    """A state in its place under the head word of its mother. Other heads of its node compete for that place."""

    state: State
    mothers_head: str


class RescoredChart:
    """The best way to build each state. `log` and `top` are the logarithm and the state of the best tree."""

    def __init__(self, model: Model, root: Node, analyses: Mapping[Node, Sequence[Analysis]]) -> None:
        self.model = model
        self._analyses = analyses
        self._parents: defaultdict[Node, dict[str, None]] = defaultdict(dict, {root: {TOP: None}})
        """The categories that a node's mother can have, as an ordered set."""
        self._best: defaultdict[tuple[Node, str], dict[str, Way]] = defaultdict(dict)
        """By node and parent category, and then by head."""
        self._best_dependent = cache(self._choose_dependent)

        by_span = defaultdict(list)
        for node, of_node in analyses.items():
            for analysis in of_node:
                by_span[node.end - node.start, node.start].append(analysis)
                for part in analysis.parts:
                    self._parents[part][analysis.rule.left] = None
        for done, span in enumerate(sorted(by_span)):
            report(tr("Rescoring"), done, len(by_span))
            self._fill(by_span[span])
        self.log, self.top = self._best_dependent(root, model.treebank.grammar.start, TOP, TOP)

    def _fill(self, analyses: Sequence[Analysis]) -> None:
        """Fill in the states over one span."""
        unary = []
        for analysis in analyses:
            if len(analysis.parts) == 1 and analysis.rule.word is None:
                unary.append(analysis)
            else:
                self._offer(analysis)
        # Unary rules feed each other, perhaps in a cycle. Going round one only ever loses, so this comes to an end.
        has_improved = True
        while has_improved:
            improvements = [self._offer(analysis) for analysis in unary]
            has_improved = any(improvements)

    def _offer(self, analysis: Analysis) -> bool:
        """Enter an analysis for each state that it builds better than before, and say whether there was one."""
        has_improved = False
        for head, log_below, below in self._headed(analysis):
            for parent in self._parents[analysis.node]:
                best = self._best[analysis.node, parent]
                log = self._with_rule(analysis, head, parent, log_below)
                if log > (best[head].log + _LEAST_GAIN if head in best else -math.inf):
                    best[head] = Way(log, analysis, below)
                    has_improved = True
        return has_improved

    def _headed(self, analysis: Analysis) -> Iterator[tuple[str, float, tuple[State, ...]]]:
        """Each head that an analysis can have, with its value before the rule's factor and with its best daughters."""
        _, rule, parts = analysis
        head_place = self.model.treebank.finder.choose(rule).place
        head_part = rule.right[head_place]
        if isinstance(head_part, Word):
            heads = [(head_part.text, 0.0)]
        else:
            heads = [(head, way.log) for head, way in self._best[parts[head_place], rule.left].items()]
        for head, log in heads:
            below = []
            for place, (node, label) in enumerate(zip(parts, rule.right, strict=True)):
                if not isinstance(label, str):
                    continue
                if place == head_place:
                    below.append(State(node, label, head, rule.left))
                else:
                    log_dependent, dependent = self._best_dependent(node, label, rule.left, head)
                    log += log_dependent
                    below.append(dependent)
            yield head, log, tuple(below)

    def _with_rule(self, analysis: Analysis, head: str, parent: str, log: float) -> float:
        """Add ln p(r | C, h, Cp)."""
        rule = self.model.treebank.as_outcome(analysis.rule)
        if rule is None or log == -math.inf:
            return log
        return log + self.model.log(rule, rule.left, head, parent)

    def dependents(self, node: Node, label: str, parent: str, head: str) -> list[tuple[float, State]]:
        """A node's state for each head d that it can have, with ln δ + ln p(d | D, C, h)."""
        return [
            (way.log + self.model.log(word, label, parent, head), State(node, label, word, parent))
            for word, way in self._best[node, parent].items()
        ]

    def _choose_dependent(self, node: Node, label: str, parent: str, head: str) -> tuple[float, State]:
        impossible = (-math.inf, State(node, label, "", parent))
        return max(self.dependents(node, label, parent, head), key=lambda scored: scored[0], default=impossible)

    def way(self, state: State) -> Way | None:
        """The best way to build a state."""
        return self._best[state.node, state.parent].get(state.head)

    def ways(self, state: State) -> list[Way]:
        """All the ways that competed for a state."""
        ways = (
            Way(self._with_rule(analysis, head, state.parent, log), analysis, below)
            for analysis in self._analyses.get(state.node, ())
            for head, log, below in self._headed(analysis)
            if head == state.head
        )
        return [way for way in ways if way.log > -math.inf]

    def head_daughter(self, way: Way) -> State | None:
        """The daughter that passes its head up. There is none if the head is a word of the rule itself."""
        _, rule, parts = way.analysis
        node = parts[self.model.treebank.finder.choose(rule).place]
        return next((daughter for daughter in way.below if daughter.node == node), None)

    def best_ways(self) -> list[tuple[State, Way]]:
        """The states of the best tree with their ways, in the order of its rules."""
        chosen = []
        pending = [self.top]
        while pending:
            state = pending.pop()
            way = self.way(state)
            if way is None:
                break
            chosen.append((state, way))
            pending += reversed(way.below)
        return chosen

    def tree(self) -> Tree | None:
        """The best tree, if pruning has left any."""
        rules = tuple(way.analysis.rule for _, way in self.best_ways())
        return Tree(rules) if rules else None

    def ties(self) -> int | None:
        """How many trees are as good as the best."""
        root: State | _Dependent = _Dependent(self.top, TOP)
        return count_best(root, self._tied_choices)

    def _tied_choices(self, item: State | _Dependent) -> list[list[State | _Dependent]]:
        """A dependent chooses among its heads, and a state among its ways. Each choice is a list of what lies below."""
        if isinstance(item, _Dependent):
            node, label, _, parent = item.state
            scored = self.dependents(node, label, parent, item.mothers_head)
            return [[state] for _, state in compress(scored, tied_best(np.array([log for log, _ in scored])))]
        ways = self.ways(item)
        choices: list[list[State | _Dependent]] = []
        for way in compress(ways, tied_best(np.array([way.log for way in ways]))):
            head_daughter = self.head_daughter(way)
            choices.append([state if state == head_daughter else _Dependent(state, item.head) for state in way.below])
        return choices
