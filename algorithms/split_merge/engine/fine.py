"""Inside and outside over subsymbols on a pruned chart, and the tree whose rules have the highest posteriors."""

import math
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from algorithms.engines.arrays import Floats, Ints, logs, tied_best
from algorithms.engines.forest.rules import Rule, Tree, Word
from algorithms.engines.forest.ties import count_best
from algorithms.progress import Task, report
from algorithms.split_merge.engine.coarse import Pruned, check_values
from algorithms.split_merge.engine.grammar import Refined
from algorithms.split_merge.engine.passes import downwards, groups_of, upwards

WORD = -1
"""In place of a rule's number."""


class Use(NamedTuple):
    """A rule over a span. Unless it is binary, `middle` is the span's end."""

    category: int
    rule: int
    start: int
    middle: int
    end: int


class _Node(NamedTuple):
    category: int
    start: int
    end: int


class Prepared:
    """What parsing needs of a grammar besides its matrices. Subsymbols are numbered through, in a `flat` order."""

    def __init__(self, grammar: Refined) -> None:
        self.grammar, self.skeleton, layout = grammar, grammar.layout.skeleton, grammar.layout
        skeleton, self._unsplit = self.skeleton, Refined.unsplit(self.skeleton)
        self.flat = np.nonzero(np.arange(layout.widest) < layout.sizes[:-1, None])
        firsts = np.cumsum([0, *layout.sizes])
        self.unary = np.flatnonzero(skeleton.seconds == skeleton.nothing)
        self.unary_blocks = np.zeros((len(self.unary), layout.widest, layout.widest))
        self.mothers = np.flatnonzero(np.isin(self.flat[0], skeleton.mothers[self.unary]))
        links = np.zeros((len(self.mothers), layout.symbols))
        for place, rule in enumerate(self.unary.tolist()):
            (a, b, _), first = layout.shapes[rule], firsts[skeleton.firsts[rule]]
            row = self.mothers.searchsorted(firsts[skeleton.mothers[rule]])
            self.unary_blocks[place, :a, :b] = links[row : row + a, first : first + b] = grammar.blocks[rule]
        self.chains = _chains(links[:, self.mothers]) @ links
        """U + U² + …, for the subsymbols that have unary rules."""

    def unsplit_probability(self, category: int, token: str) -> float:
        return float(self._unsplit.matrices[category][0, self._unsplit.layout.word_column(category, token)])

    def word_scores(self, category: int, word: str, log_unsplit: float) -> Floats:
        """A rare word has its share of its class's probability. If the category lacks that too, it has the unsplit
        score under every subsymbol."""
        token, matrix = self.skeleton.token(word), self.grammar.matrices[category]
        if (column := self.grammar.layout.word_column(category, token)) is None:
            return np.full(len(matrix), math.exp(log_unsplit))
        share = 1 if token == word else math.exp(log_unsplit) / self.unsplit_probability(category, token)
        return matrix[:, column] * share


def _chains(links: Floats) -> Floats:
    """1 + U + U² + …, by repeated squaring. Unlike a matrix inverse it never subtracts, so zeros stay zeros."""
    total = np.eye(len(links))
    for _ in range(60):
        if not links.any():
            break
        total, links = total + total @ links, links @ links
        links[links < 1e-100] = 0
    return total


class FineChart:
    """Values are [width][start, category, subsymbol], in one array. Each word's scores are divided by a `log_unit`,
    so that the sentence's probability is near 1 and nothing underflows."""

    def __init__(self, prepared: Prepared, pruned: Pruned) -> None:
        self.prepared, self.pruned, self.grammar, self.skeleton = prepared, pruned, prepared.grammar, prepared.skeleton
        self.n, layout = pruned.n, self.grammar.layout
        self.bases = np.cumsum([0, 0, *range(self.n, 0, -1)])
        """The row of each width's first span."""
        check_values((int(self.bases[-1]) * self.skeleton.nothing + pruned.uses) * layout.widest)
        best = np.array([max(own.values(), default=0) for own in pruned.tags])
        self.log_units = np.cumsum([0, *best + (pruned.log_total - best.sum()) / self.n])
        self.lexical = np.zeros((self.n, self.skeleton.nothing, layout.widest))
        for start, (word, tags) in enumerate(zip(pruned.words, pruned.tags, strict=True)):
            unit = math.exp(self.log_units[start + 1] - self.log_units[start])
            for category, log in tags.items():
                self.lexical[start, category, : layout.sizes[category]] = (
                    prepared.word_scores(category, word, log) / unit
                )
        self.inside = np.zeros((self.bases[-1], self.skeleton.nothing, layout.widest))
        self.inside[: self.n], self._built = self.lexical, dict[int, Floats]()
        # What `best` leaves behind, for counting its ties.
        self._scores = np.full(self.inside.shape[:2], -np.inf)
        self._binary_scores: dict[int, Floats] = {}
        self._unary_posteriors: dict[int, Floats] = {}
        self._groups = {width: groups_of(edges.rules) for width, edges in pruned.edges.items()}
        for width in range(1, self.n + 1):
            report(Task.SUBSYMBOLS, width, 2 * self.n)
            if width > 1:
                mothers, firsts, seconds = self._nodes(width)
                self._built[width] = upwards(
                    self.grammar, self._groups[width], self.inside[firsts], self.inside[seconds]
                )
                np.add.at(self.inside, mothers, self._built[width])
            own, (categories, subsymbols), rows = self.inside[self._spans(width)], prepared.flat, prepared.mothers
            own[:, categories[rows], subsymbols[rows]] += own[:, categories, subsymbols] @ prepared.chains.T
        self.total = float(self.inside[-1, 0, 0])

    @property
    def log_total(self) -> float:
        return math.log(self.total) + float(self.log_units[-1])

    def _spans(self, width: int) -> slice:
        return slice(self.bases[width], self.bases[width + 1])

    def _nodes(self, width: int) -> tuple[tuple[Ints, Ints], ...]:
        """Of the edges' mothers, first daughters and second daughters: the span's row, and the category."""
        (rules, starts, middles), skeleton, bases = self.pruned.edges[width], self.skeleton, self.bases
        return (
            (bases[width] + starts, skeleton.mothers[rules]),
            (bases[middles - starts] + starts, skeleton.firsts[rules]),
            (bases[starts + width - middles] + middles, skeleton.seconds[rules]),
        )

    @cached_property
    def outside(self) -> Floats:
        """Divided by the total, so that α · β is a posterior."""
        outside, (categories, subsymbols), rows = np.zeros_like(self.inside), self.prepared.flat, self.prepared.mothers
        outside[-1, 0, 0] = 1 / self.total
        for width in range(self.n, 0, -1):
            report(Task.SUBSYMBOLS, 2 * self.n - width, 2 * self.n)
            own = outside[self._spans(width)]
            own[:, categories, subsymbols] += own[:, categories[rows], subsymbols[rows]] @ self.prepared.chains
            if width > 1:
                mothers, *daughters = self._nodes(width)
                sisters = (self.inside[each] for each in daughters)
                found = downwards(self.grammar, self._groups[width], outside[mothers], *sisters)
                for nodes, values in zip(daughters, found, strict=True):
                    np.add.at(outside, nodes, values)
        return outside

    @cached_property
    def best(self) -> list[Use]:
        """The tree with the largest product of its rules' posteriors, as a leftmost derivation."""
        skeleton, unary = self.skeleton, self.prepared.unary
        scores = self._scores
        rules, middles = np.full(scores.shape, WORD), np.zeros(scores.shape, np.intp)
        scores[: self.n] = logs((self.lexical * self.outside[: self.n]).sum(axis=2))
        for width in range(1, self.n + 1):
            if width > 1:
                (mothers, firsts, seconds), edges = self._nodes(width), self.pruned.edges[width]
                own = logs((self._built[width] * self.outside[mothers]).sum(axis=1)) + scores[firsts] + scores[seconds]
                self._binary_scores[width] = own
                np.maximum.at(scores, mothers, own)
                wins = np.flatnonzero(own == scores[mothers])
                winners = mothers[0][wins], mothers[1][wins]
                rules[winners], middles[winners] = edges.rules[wins], edges.middles[wins]
            spans, above, below = self._spans(width), skeleton.mothers[unary], skeleton.firsts[unary]
            handed = self.outside[spans][:, above].transpose(1, 0, 2) @ self.prepared.unary_blocks
            # On a cycle a posterior is an expected count. Held at 1, it never pays to go round.
            posteriors = logs(np.minimum((handed.transpose(1, 0, 2) * self.inside[spans][:, below]).sum(axis=2), 1))
            self._unary_posteriors[width] = posteriors
            while len(
                (better := np.nonzero((own := posteriors + scores[spans][:, below]) > scores[spans][:, above]))[0]
            ):
                rising = np.argsort(own[better])
                winners = spans.start + better[0][rising], above[better[1][rising]]
                scores[winners], rules[winners] = own[better][rising], unary[better[1][rising]]
        return self._traced(rules, middles) if scores[-1, 0] > -np.inf else []

    @cached_property
    def ties(self) -> int | None:
        """How many trees have as large a product of posteriors as the `best`; None if they are infinite."""
        return count_best(_Node(0, 0, self.n), self._best_ways) if self.best else 0

    def _best_ways(self, node: _Node) -> list[list[_Node]]:
        """The daughters of a node's tied best analyses, from the scores that `best` has left."""
        skeleton, (category, start, end) = self.skeleton, node
        row = self.bases[end - start] + start
        ways: list[tuple[float, list[_Node]]] = []
        if end - start == 1:
            ways.append((float(logs(self.lexical[start, category] @ self.outside[row, category])), []))
        else:
            rules, starts, middles = self.pruned.edges[end - start]
            for edge in np.flatnonzero((starts == start) & (skeleton.mothers[rules] == category)).tolist():
                first = _Node(int(skeleton.firsts[rules[edge]]), start, int(middles[edge]))
                second = _Node(int(skeleton.seconds[rules[edge]]), first.end, end)
                ways.append((self._binary_scores[end - start][edge], [first, second]))
        for place in np.flatnonzero(skeleton.mothers[self.prepared.unary] == category).tolist():
            daughter = _Node(int(skeleton.firsts[self.prepared.unary[place]]), start, end)
            score = self._unary_posteriors[end - start][start, place] + self._scores[row, daughter.category]
            ways.append((score, [daughter]))
        is_best = tied_best(np.array([score for score, _ in ways]))
        return [daughters for _, daughters in compress(ways, is_best)]

    def _traced(self, rules: Ints, middles: Ints) -> list[Use]:
        skeleton, uses, pending = self.skeleton, [], [(0, 0, self.n)]
        while pending:
            category, start, end = pending.pop()
            rule = int(rules[node := (self.bases[end - start] + start, category)])
            binary = rule != WORD and skeleton.seconds[rule] != skeleton.nothing
            uses.append(Use(category, rule, start, middle := int(middles[node]) if binary else end, end))
            pending += [(int(skeleton.seconds[rule]), middle, end)] if binary else []
            pending += [(int(skeleton.firsts[rule]), start, middle)] if rule != WORD else []
        return uses

    @property
    def log_best(self) -> float:
        """The probability of the `best` tree, with all choices of subsymbols added up."""
        layout, below = self.grammar.layout, list[Floats]()
        for category, rule, start, middle, end in reversed(self.best):
            if rule == WORD:
                below.append(self.lexical[start, category, : layout.sizes[category]])
            else:
                pairs = np.outer(below.pop(), below.pop() if middle < end else 1)
                below.append(self.grammar.blocks[rule] @ pairs.ravel())
        return float(logs(below[0])[0] + self.log_units[-1])

    def rule_of(self, use: Use) -> Rule:
        if use.rule == WORD:
            return Rule(self.skeleton.categories[use.category], (Word(self.pruned.words[use.start]),))
        return self.skeleton.rules[use.rule]

    @property
    def tree(self) -> Tree:
        return Tree(tuple(map(self.rule_of, self.best)))
