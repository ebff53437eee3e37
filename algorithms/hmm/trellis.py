"""A sentence's trellis: the lattice of a model and its words, with names for its cells and terms for its edges."""

import math
import string
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.lattice.lattice import BEST, BestPaths, Columns, Lattice, Path, best_paths
from algorithms.hmm.limits import MAX_CELLS, MAX_TOKENS, check_cells, too_long
from algorithms.hmm.models.model import TRANSITION, TaggingModel
from algorithms.language import mark, tr
from algorithms.problems.messages import ProblemError, nearest
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Operator, Over, Ref, Term, product
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, START, Form, Quantity, Role, Symbol, shown
from algorithms.steps.runs import Run
from algorithms.steps.tables import Label, Table
from algorithms.steps.ties import listed
from algorithms.steps.values import from_log

DELTA = Symbol("delta", "‹δ›", form=Form.CELL)
PSI = Symbol("psi", "‹ψ›", probability=False, form=Form.CELL)
ALPHA, BETA, GAMMA = (Symbol(*each, form=Form.CELL) for each in (("alpha", "α"), ("beta", "β"), ("gamma", "γ")))
PATH = Symbol("path", "P", Role.EARLIER)
END_TAGS, MAXIMUM = "end-tags", "maximum"
Cell = tuple[int, int]
"""A position and a state."""
_VARIABLES = ("t′", "t″", "t‴")
_AT_ONCE = 1 << 20
"""Lexical factors that are computed in one go."""
_WRITTEN_OUT = 6
"""A path over at most this many positions is shown as one product; a longer one, as a row per position."""
_WITH_SCORES = {
    mark("  P = the product of its transitions and emissions"): mark(
        "  S = the product of its transitions and lexical scores"
    ),
    mark("the largest P is what Viterbi finds"): mark("the largest S is what Viterbi finds"),
    mark("the sum of all P is what the forward pass finds"): mark("the sum of all S is what the forward pass finds"),
}


class Trellis:
    has_diagram = True

    def __init__(self, model: TaggingModel, words: Sequence[str], ending: str = END_TAGS) -> None:
        """With END_TAGS an order-k trellis closes with k end tags; with MAXIMUM, with one."""
        if len(words) > MAX_TOKENS:
            raise ProblemError(too_long(MAX_TOKENS))
        self.model, self.words, self.n, self.order = model, tuple(words), len(words), model.order
        ends = (model.order if ending == END_TAGS else 1) if model.has_end else 0
        if (self.n + ends + 1) * len(model.tags) ** self.order > MAX_CELLS:
            check_cells([*self._choices(), *[1] * ends], self.order)
        self.lattice = self._lattice(ends)
        self.last = self.lattice.last

    def _lexical_rows(self) -> Iterator[tuple[str, Floats]]:
        types, size = list(dict.fromkeys(self.words)), 1 + _AT_ONCE // len(self.model.tags)
        for first in range(0, len(types), size):
            yield from zip(some := types[first : first + size], self.model.log_lexical(some), strict=True)

    def _choices(self) -> list[int]:
        """How many candidate tags each word has."""
        counts = {word: int(np.count_nonzero(row > -np.inf)) for word, row in self._lexical_rows()}
        return [counts[word] for word in self.words]

    def _lattice(self, ends: int) -> Lattice:
        model, words = self.model, self.words
        columns, every = {}, tuple(range(len(model.tags)))
        for word, row in self._lexical_rows():
            possible = np.flatnonzero(row > -np.inf)
            columns[word] = every if len(possible) == len(every) else tuple(possible.tolist()), row[possible]
        start, end = ((model.start,), np.zeros(1)), ((model.end,), np.zeros(1))
        candidates, lexical = zip(start, *(columns[word] for word in words), *[end] * ends, strict=True)
        return Lattice(model.log_transitions.T, candidates, lexical)

    @property
    def formulas(self) -> Mapping[str, str]:
        """Lines of pseudocode that read differently for this kind of model."""
        return _WITH_SCORES if self.model.gives_scores else {}

    @property
    def path_letter(self) -> str:
        """A path's value is called P only where it is a probability."""
        return "S" if self.model.gives_scores else "P"

    def lettered(self, symbol: Symbol) -> Symbol:
        """A symbol that is spelt with the P of a path, with this model's letter in its place."""
        if "P" not in symbol.spelling:
            return symbol
        return replace(symbol, spelling=symbol.spelling.replace("P", self.path_letter))

    def scored(self, quantity: Quantity, log: float) -> Ref:
        """δ, or the value of a path."""
        return Ref(replace(quantity, symbol=self.lettered(quantity.symbol)), from_log(log))

    def opens(self, i: int, context: Label, tag: str) -> Quantity | None:
        """What Enter opens from an edge: its lexical factor, where that was not simply typed."""
        word = self.word(i)
        return self.model.emission(word, tag).quantity if word is not None and self.model.gives_scores else None

    def explain(self, quantity: Quantity) -> Run | None:
        return self.model.explain(quantity)

    @cached_property
    def delta(self) -> Columns:
        return self.lattice.forward(BEST)

    @cached_property
    def best(self) -> BestPaths | None:
        return best_paths(self.lattice, self.delta)

    @property
    def ties(self) -> int:
        """How many paths are the best; 0 if there is no path."""
        return self.best.count if self.best else 0

    @property
    def tie_rule(self) -> Caption | None:
        """If several paths are the best, how the first of them is picked, for an algorithm that can use only one."""
        if self.ties < 2:
            return None
        template = mark(
            "{count} paths are tied. From the last word backwards, the earliest tag in this order is taken: {order}."
        )
        return Caption(template, count=self.ties, order=listed(self.model.tags))

    @cached_property
    def tables(self) -> Sequence[Table]:
        return self.model.tables(self.words)

    def word(self, i: int) -> str | None:
        return self.words[i - 1] if 1 <= i <= self.n else None

    def candidates(self, i: int) -> list[str]:
        return [self.model.labels[tag] for tag in self.lattice.candidates[i]]

    def names(self, i: int, state: int) -> Label:
        """The tags of a state, oldest first."""
        return tuple(self.model.labels[tag] for tag in self.lattice.tags(i, state))

    def tags_of(self, path: Path) -> list[str]:
        """The tag that a path gives each word."""
        return [self.names(i, path[i])[-1] for i in range(1, self.n + 1)]

    def position(self, quantity: Quantity) -> int | None:
        i = quantity.arguments[0] if len(quantity.arguments) == 1 else None
        return i if isinstance(i, int) and 0 <= i <= self.last else None

    def state(self, i: int, names: Label) -> int | None:
        if len(names) != self.order:
            return None
        return self.lattice.state(i, [self.model.numbers.get(name, -1) for name in names])

    def cell(self, quantity: Quantity) -> Cell | None:
        """The cell that a quantity like δ_VB(3) belongs to."""
        if (i := self.position(quantity)) is None or (state := self.state(i, quantity.index)) is None:
            return None
        return i, state

    def ref(self, symbol: Symbol, columns: Columns, i: int, state: int) -> Ref:
        quantity, log = symbol(i, index=self.names(i, state)), float(columns[i][state])
        return self.scored(quantity, log) if symbol == DELTA else Ref(quantity, from_log(log))

    def factors(self, i: int, context: Label, tag: str) -> tuple[Ref, ...]:
        """What the edge from a context to a tag at position i multiplies in. Factors that are 1 by definition,
        the end tag's word and any further end tag, are left out."""
        if i > self.n + 1:
            return ()
        transition = self.model.transition(context, tag)
        return (transition, self.model.emission(self.words[i - 1], tag)) if i <= self.n else (transition,)

    def scores(self, i: int, context: Label, tag: str) -> tuple[Ref, ...]:
        """What an edge contributes to the value of a path."""
        return self.factors(i, context, tag)

    def general_factors(self, i: int, context: Label, tag: str, word: str | None = None) -> list[Ref]:
        """`factors` for a general term, in which tags may be variables."""
        stamp, word = self.model.stamp, word or self.word(i) or ""
        factors = [
            TRANSITION(tag, given=context, index=stamp),
            self.model.lexical_symbol(word, given=[tag], index=stamp),
        ]
        return [Ref(factor) for factor in factors[: max(0, min(2, self.n + 2 - i))]]

    def arriving(self, operator: Operator, symbol: Symbol, columns: Columns, i: int, state: int) -> Over:
        """The recurrence for δ and α: over the predecessors of a cell."""
        *shared, tag = self.names(i, state)
        predecessors, variable = self.lattice.predecessors(i, state), _VARIABLES[self.order - 1]

        def term(place: int) -> Term:
            earlier = self.ref(symbol, columns, i - 1, predecessors[place])
            return Term(earlier.quantity.index[0], product(earlier, *self.factors(i, earlier.quantity.index, tag)))

        context = (variable, *shared)
        pattern = product(Ref(symbol(i - 1, index=context)), *self.general_factors(i, context, tag))
        scores = self.lattice.arriving(i, state, columns[i - 1])
        return Over(operator, variable, pattern, Lazy(len(predecessors), term), scores)

    def leaving(self, columns: Columns, i: int, state: int) -> Over:
        """The recurrence for β: over the successors of a cell."""
        context, successors = self.names(i, state), self.lattice.successors(i, state)

        def term(place: int) -> Term:
            later = self.ref(BETA, columns, i + 1, successors[place])
            tag = later.quantity.index[-1]
            return Term(tag, product(*self.factors(i + 1, context, tag), later))

        pattern = product(*self.general_factors(i + 1, context, "t′"), Ref(BETA(i + 1, index=(*context[1:], "t′"))))
        scores = self.lattice.leaving(i, state, columns[i + 1])
        return Over(Operator.SUM, "t′", pattern, Lazy(len(successors), term), scores)

    def over_column(
        self, operator: Operator, symbol: Symbol, columns: Columns, i: int, states: range | None = None
    ) -> Over:
        """Σ, max or arg max over the cells of a column, or over a stretch of them."""
        cells = range(len(columns[i])) if states is None else states

        def term(place: int) -> Term:
            ref = self.ref(symbol, columns, i, cells[place])
            return Term(" ".join(ref.quantity.index), ref)

        variable = "t" if self.order == 1 else "s"
        scores = columns[i][cells.start : cells.stop]
        return Over(operator, variable, Ref(symbol(i, index=[variable])), Lazy(len(cells), term), scores)

    def product_along(self, path: Path, weights: Floats) -> Expression:
        """A path's probability, factor by factor. `weights` are the lattice's for the path."""
        positions = min(self.last, self.n + 1)

        def factors(i: int) -> tuple[Ref, ...]:
            return self.factors(i, self.names(i - 1, path[i - 1]), self.names(i, path[i])[-1])

        if positions <= _WRITTEN_OUT:
            return product(*(factor for i in range(1, positions + 1) for factor in factors(i)))
        terms = Lazy(positions, lambda place: Term(str(place + 1), product(*factors(place + 1))))
        pattern = product(*self.general_factors(1, ("tᵢ₋₃", "tᵢ₋₂", "tᵢ₋₁")[-self.order :], "tᵢ", "wᵢ"))
        return Over(Operator.PRODUCT, "i", pattern, terms, weights[:positions])

    def place(self, i: int) -> Caption:
        """A position as a caption names it."""
        if i > self.n:
            return Caption(mark("at the end"))
        return Caption(mark("at word {number}"), number=i) if i else Caption(mark("at the start"))

    @cached_property
    def death(self) -> int | None:
        """The first column that no path reaches."""
        if self.delta[-1].max(initial=-math.inf) > -math.inf:
            return None
        return next(i for i, column in enumerate(self.delta) if column.max(initial=-math.inf) == -math.inf)

    @cached_property
    def reason(self) -> Caption:
        """Why the last path died, and what would keep it alive."""
        i = self.death
        assert i is not None
        if (word := self.word(i)) is not None and not self.lattice.candidates[i]:
            return self._no_tag(word, i)
        alive = int(np.argmax(self.delta[i - 1]))
        context, tag = self.names(i - 1, alive), self.candidates(i)[0]
        reached = [shown(*self.names(i - 1, s)) for s in np.flatnonzero(self.delta[i - 1] > -np.inf)[:7].tolist()]
        zero = TRANSITION(tag, given=context)
        if word is None:
            template = mark("No path can end: none may stop after {reached}. Give {zero} a value above 0.")
            return Caption(template, reached=_listed(reached), zero=zero)
        template = mark(
            "No path gets to word {number}: {word} can only be {tags}, which never follows {reached}. "
            "Give {zero} a value above 0."
        )
        return Caption(
            template, number=i, word=word, tags=_listed(self.candidates(i)), reached=_listed(reached), zero=zero
        )

    def _no_tag(self, word: str, i: int) -> Caption:
        vocabulary = self.model.vocabulary
        if word in vocabulary:
            template = mark("No path gets to word {number}: every tag emits {word} with probability 0. Raise one.")
        elif word in (START, END):
            template = mark("Word {number} is {word}. Leave it out: start and end are added for you.")
        elif (bare := word.strip(string.punctuation + "„“”‘’…")) in vocabulary:
            template = mark("Word {number}, {word}, is not in the emissions, but {meant} is. Take the punctuation off.")
            return Caption(template, number=i, word=word, meant=bare)
        elif meant := nearest(word, vocabulary):
            template = mark("Word {number}, {word}, is not in the emissions. Add it there, or did you mean {meant}?")
            return Caption(template, number=i, word=word, meant=meant)
        else:
            template = mark("Word {number}, {word}, is not in the emissions, so no tag can emit it. Add it there.")
        return Caption(template, number=i, word=word)


def _listed(names: Sequence[str], most: int = 6) -> str:
    return tr(" or ").join(names[:most]) + (" …" if len(names) > most else "")
