"""Viterbi over a pruned forest, with a value for each node, head and parent category."""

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
from algorithms.language import tr
from algorithms.lexicalised.heads import TOP
from algorithms.lexicalised.model import Model
from algorithms.progress import report


class State(NamedTuple):
    node: Node
    label: str
    head: str
    parent: str


class Way(NamedTuple):
    log: float
    analysis: Analysis
    below: tuple[State, ...]


class Rescored:
    def __init__(self, model: Model, root: Node, analyses: Mapping[Node, Sequence[Analysis]]) -> None:
        self.model, self._analyses = model, analyses
        self._parents: defaultdict[Node, dict[str, None]] = defaultdict(dict, {root: {TOP: None}})
        self._best: defaultdict[tuple[Node, str], dict[str, Way]] = defaultdict(dict)
        """By node and parent category, and then by head."""
        self._dependent, spans = cache(self._best_dependent), defaultdict(list)
        for own in analyses.values():
            for analysis in own:
                spans[analysis.node.end - analysis.node.start, analysis.node.start].append(analysis)
                for part in analysis.parts:
                    self._parents[part][analysis.rule.left] = None
        for done, span in enumerate(sorted(spans)):
            report(tr("Rescoring"), done, len(spans))
            unary = [each for each in spans[span] if len(each.parts) == 1 and each.rule.word is None]
            for analysis in (each for each in spans[span] if len(each.parts) > 1 or each.rule.word is not None):
                self._offer(analysis)
            while sum(map(self._offer, unary)):
                pass  # Unary rules feed each other, perhaps in a cycle. Going round one only ever loses.
        self.start = model.treebank.grammar.start
        self.log, self.top = self._dependent(root, self.start, TOP, TOP)

    def dependents(self, node: Node, label: str, parent: str, head: str) -> list[tuple[float, State]]:
        """Each head that a node can have, with its δ times its probability as a dependent."""
        own = self._best[node, parent].items()
        return [
            (way.log + self.model.log(word, label, parent, head), State(node, label, word, parent)) for word, way in own
        ]

    def _best_dependent(self, node: Node, label: str, parent: str, head: str) -> tuple[float, State]:
        return max(
            self.dependents(node, label, parent, head),
            key=lambda each: each[0],
            default=(-math.inf, State(node, label, "", parent)),
        )

    def _headed(self, analysis: Analysis) -> Iterator[tuple[str, float, tuple[State, ...]]]:
        """For each head: the best daughters, and their value without the rule's own factor."""
        (_, rule, parts), place = analysis, self.model.treebank.finder.find(analysis.rule).place
        chief = rule.right[place]
        heads = (
            [(chief.text, 0.0)]
            if isinstance(chief, Word)
            else [(word, way.log) for word, way in self._best[parts[place], rule.left].items()]
        )
        for head, log in heads:
            below = []
            for n, (part, label) in enumerate(zip(parts, rule.right, strict=True)):
                if isinstance(label, str):
                    own, state = (
                        (0.0, State(part, label, head, rule.left))
                        if n == place
                        else self._dependent(part, label, rule.left, head)
                    )
                    log += own
                    below.append(state)
            yield head, log, tuple(below)

    def _with_rule(self, analysis: Analysis, head: str, parent: str, log: float) -> float:
        form = self.model.treebank.form(analysis.rule)
        return log + self.model.log(form, form.left, head, parent) if form and log > -math.inf else log

    def _offer(self, analysis: Analysis) -> bool:
        better = False
        for head, log, below in self._headed(analysis):
            for parent in self._parents[analysis.node]:
                best, own = self._best[analysis.node, parent], self._with_rule(analysis, head, parent, log)
                if own > (best[head].log + TIE / 100 if head in best else -math.inf):
                    best[head], better = Way(own, analysis, below), True
        return better

    def way(self, state: State) -> Way | None:
        return self._best[state.node, state.parent].get(state.head)

    def ways(self, state: State) -> list[Way]:
        """All that competed for a state, each with its best daughters."""
        found = (
            Way(self._with_rule(analysis, head, state.parent, log), analysis, below)
            for analysis in self._analyses.get(state.node, ())
            for head, log, below in self._headed(analysis)
            if head == state.head
        )
        return [way for way in found if way.log > -math.inf]

    def states(self) -> list[State]:
        """Those of the best tree, in the order of its rules."""
        found, pending = [], [self.top]
        while pending and (way := self.way(state := pending.pop())):
            found.append(state)
            pending += reversed(way.below)
        return found

    def tree(self) -> Tree | None:
        rules = tuple(way.analysis.rule for way in map(self.way, self.states()) if way)
        return Tree(rules) if rules else None

    def _as_dependent(self, state: State, head: str) -> list[State]:
        """The states that are as good as this one in its place."""
        own = self.dependents(state.node, state.label, state.parent, head)
        return list(compress((each for _, each in own), tied_best(np.array([log for log, _ in own]))))

    def _tied_ways(self, state: State) -> Iterator[list[list[State]]]:
        """For each best way, and each of its daughters, the states that are equally good."""
        ways = self.ways(state)
        for _, (_, rule, parts), below in compress(ways, tied_best(np.array([way.log for way in ways]))):
            chief = parts[self.model.treebank.finder.find(rule).place]
            yield [[each] if each.node == chief else self._as_dependent(each, state.head) for each in below]

    def ties(self) -> int:
        """How many trees are as good as the best. A way round a cycle is not counted."""
        tops, known = self._as_dependent(self.top, TOP), dict[State, int]()
        stack, opened = list(tops), dict[State, list[list[list[State]]]]()
        while stack:
            if (state := stack[-1]) in known:
                stack.pop()
            elif state in opened:
                ways = opened.pop(state)
                known[state] = sum(math.prod(sum(known.get(x, 0) for x in own) for own in way) for way in ways)
            else:
                opened[state] = list(self._tied_ways(state))
                stack += [each for way in opened[state] for own in way for each in own if each not in opened]
        return sum(known[each] for each in tops)
