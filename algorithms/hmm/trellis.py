"""A sentence's trellis: the lattice of a model and its words, with names for its cells and the factors of its edges."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from algorithms.engines.arrays import Floats, Ints
from algorithms.engines.lattice.lattice import BestPaths, Columns, Lattice, Path, best_paths, pointers
from algorithms.engines.lattice.posteriors import SentencePosteriors
from algorithms.engines.semirings import VITERBI
from algorithms.hmm.limits import MAX_CELLS, MAX_TOKENS, check_cells, too_long
from algorithms.hmm.models.model import TRANSITION, TaggingModel
from algorithms.hmm.symbols import DELTA
from algorithms.language import mark
from algorithms.problems.messages import ProblemError
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import NO_FACTOR, Expression, Ref
from algorithms.steps.formulas import Values, Variable, is_general, product_of, product_over, sum_over
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Run
from algorithms.steps.tables import Label, Table
from algorithms.steps.ties import listed
from algorithms.steps.values import from_log

END_TAGS = "end-tags"
MAXIMUM = "maximum"
State = tuple[str, ...]
"""The last tags of a path, oldest first: as many as the order of the model."""
Cell = tuple[int, int]
"""A position, and the number of a state in its column."""
_VARIABLES = ("t′", "t″", "t‴")
_GENERAL_TAGS = tuple(map(Variable, ("tᵢ₋₃", "tᵢ₋₂", "tᵢ₋₁", "tᵢ")))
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
    """Position 0 holds the start, the positions 1 to `n` the words, and those up to `last` the end tags."""

    has_diagram = True
    adds_scores = False
    """Whether a path's value is the sum of the `score`s of its edges, and not a product."""

    def __init__(self, model: TaggingModel, words: Sequence[str], ending: str = END_TAGS) -> None:
        """With END_TAGS an order-k trellis closes with k end tags; with MAXIMUM, with one."""
        if len(words) > MAX_TOKENS:
            raise ProblemError(too_long(MAX_TOKENS))
        self.model = model
        self.words = tuple(words)
        self.n = len(words)
        self.order = model.order
        self.oldest_tag = Variable(_VARIABLES[self.order - 1])
        """The variable for the tag that a state forgets when the next one is added."""
        self.any_state = Variable("t" if self.order == 1 else "s")
        ends = 0
        if model.has_end:
            ends = model.order if ending == END_TAGS else 1
        if (self.n + ends + 1) * len(model.tags) ** self.order > MAX_CELLS:
            check_cells([*self._choices(), *[1] * ends], self.order)
        self.lattice = self._lattice(ends)
        self.last = self.lattice.last

    def _lexical_rows(self) -> Iterator[tuple[str, Floats]]:
        """Each distinct word, with the logarithm of its lexical factor for every tag."""
        distinct = list(dict.fromkeys(self.words))
        size = 1 + _AT_ONCE // len(self.model.tags)
        for first in range(0, len(distinct), size):
            words = distinct[first : first + size]
            yield from zip(words, self.model.log_lexical(words), strict=True)

    def _choices(self) -> list[int]:
        """How many candidate tags each word has."""
        counts = {word: int(np.count_nonzero(row > -np.inf)) for word, row in self._lexical_rows()}
        return [counts[word] for word in self.words]

    def _lattice(self, ends: int) -> Lattice:
        model = self.model
        every_tag = tuple(range(len(model.tags)))
        columns = {}
        for word, row in self._lexical_rows():
            possible = np.flatnonzero(row > -np.inf)
            tags = every_tag if len(possible) == len(every_tag) else tuple(possible.tolist())
            columns[word] = (tags, row[possible])
        start = ((model.start,), np.zeros(1))
        end = ((model.end,), np.zeros(1))
        candidates, lexical = zip(start, *(columns[word] for word in self.words), *[end] * ends, strict=True)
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

    def written_out(self, before: State, state: State, i: int) -> list[Quantity]:
        """What is worked out under a cell's step: an unknown word's factor, for the tag that it favours."""
        word = self.word(i)
        if word is None or not self.model.gives_scores or word in self.model.vocabulary:
            return []
        favourite = self.candidates(i)[int(self.lattice.lexical[i].argmax())]
        return [self.model.emission(word, favourite).quantity] if state[-1] == favourite else []

    def explain(self, quantity: Quantity) -> Run | None:
        return self.model.explain(quantity)

    @cached_property
    def delta(self) -> Columns:
        return self.lattice.forward(VITERBI)

    @cached_property
    def posteriors(self) -> SentencePosteriors:
        return SentencePosteriors(self.lattice)

    @cached_property
    def best(self) -> BestPaths | None:
        return best_paths(self.lattice, self.delta)

    def back_pointers(self, i: int, states: Ints) -> list[tuple[int, int]]:
        """ψ of some states of column i, ties included, as edges: predecessor, state."""
        which, previous = pointers(self.lattice, self.delta, i, states)
        return list(zip(previous.tolist(), states[which].tolist(), strict=True))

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

    def ends(self, i: int, edge: tuple[int, int]) -> tuple[State, State]:
        """The two states of an edge into column i, which is given by their numbers."""
        predecessor, state = edge
        return self.names(i - 1, predecessor), self.names(i, state)

    def tags_of(self, path: Path) -> list[str]:
        """The tag that a path gives each word."""
        return [self.names(i, path[i])[-1] for i in range(1, self.n + 1)]

    def position(self, quantity: Quantity) -> int | None:
        i = quantity.arguments[0] if len(quantity.arguments) == 1 else None
        return i if isinstance(i, int) and 0 <= i <= self.last else None

    def state(self, i: int, names: State) -> int | None:
        """The number of a state in column i, or None if the column does not have it."""
        if len(names) != self.order:
            return None
        return self.lattice.state(i, [self.model.numbers.get(name, -1) for name in names])

    def number(self, state: State, i: int) -> int:
        """The number of a state that column i is known to have."""
        number = self.state(i, state)
        assert number is not None
        return number

    def cell(self, quantity: Quantity) -> Cell | None:
        """The cell that a quantity like δ_VB(3) belongs to."""
        i = self.position(quantity)
        state = None if i is None else self.state(i, quantity.index)
        if i is None or state is None:
            return None
        return i, state

    def ref(self, symbol: Symbol, columns: Columns, i: int, state: int) -> Ref:
        """The value that some columns have in one cell."""
        quantity = symbol(i, index=self.names(i, state))
        log = float(columns[i][state])
        return self.scored(quantity, log) if symbol == DELTA else Ref(quantity, from_log(log))

    # What the variables of the recurrences range over. With `columns`, the engine gives the score of every term.

    def states(self, i: int) -> Sequence[State]:
        """The states of a column."""
        return Lazy(self.lattice.sizes[i], partial(self.names, i), place=partial(self.state, i))

    def edges(self, i: int) -> Sequence[tuple[State, State, int]]:
        """The edges into a column, each as its two states and the position i."""
        fan_in = self.lattice.fan_in(i)

        def edge(place: int) -> tuple[State, State, int]:
            state, oldest = divmod(place, fan_in)
            return self.names(i - 1, self.lattice.predecessors(i, state)[oldest]), self.names(i, state), i

        def place(edge: tuple[State, State, int]) -> int | None:
            before = self.state(i - 1, edge[0])
            state = self.state(i, edge[1])
            return None if before is None or state is None else state * fan_in + before % fan_in

        return Lazy(self.lattice.sizes[i] * fan_in, edge, place)

    def _some_states(self, i: int, numbers: range) -> Sequence[State]:
        return Lazy(len(numbers), lambda place: self.names(i, numbers[place]))

    def predecessors(self, state: State, i: int, columns: Columns, signed: bool = False) -> Values[State]:
        """The states of column i − 1 from which an edge leads to a state of column i."""
        number = self.number(state, i)
        return Values(
            self._some_states(i - 1, self.lattice.predecessors(i, number)),
            general=(self.oldest_tag, *state[:-1]),
            label=lambda before: before[0],
            scores=self.lattice.arriving(i, number, columns[i - 1]),
            signed=signed,
        )

    def successors(self, state: State, i: int, columns: Columns) -> Values[State]:
        """The states of column i + 1 to which an edge leads from a state of column i."""
        number = self.number(state, i)
        return Values(
            self._some_states(i + 1, self.lattice.successors(i, number)),
            general=(*state[1:], Variable("t′")),
            label=lambda after: after[-1],
            scores=self.lattice.leaving(i, number, columns[i + 1]),
        )

    def column(self, i: int, columns: Columns, signed: bool = False, ending_in: str | None = None) -> Values[State]:
        """The states of column i, or only those that end in one tag."""
        numbers = range(self.lattice.sizes[i])
        if ending_in is not None:
            first = self.candidates(i).index(ending_in) * self.lattice.shared(i)
            numbers = range(first, first + self.lattice.shared(i))
        scores = columns[i][numbers.start : numbers.stop]
        return Values(self._some_states(i, numbers), (self.any_state,), " ".join, scores=scores, signed=signed)

    # The factors of the edge from one state to the next at position i. Any of these may be a variable.

    def transition(self, before: State, state: State, i: int) -> Expression:
        """p(t | t′). After the first end tag, any further one is certain."""
        tag = state[-1]
        if not is_general(i) and i > self.n + 1:
            return NO_FACTOR
        if is_general(before, tag):
            return Ref(TRANSITION(tag, given=before, index=self.model.stamp))
        return self.model.transition(before, tag)

    def emission(self, state: State, i: int) -> Expression:
        """p(word i | t). The end tag has no word."""
        tag = state[-1]
        word = Variable("wᵢ") if is_general(i) else self.word(i)
        if word is None:
            return NO_FACTOR
        if is_general(tag, word):
            return Ref(self.model.lexical_symbol(word, given=[tag], index=self.model.stamp))
        return self.model.emission(word, tag)

    def score(self, before: State, state: State, i: int) -> Expression:
        """What the edge contributes to the value of a path."""
        return self.transition(before, state, i) * self.emission(state, i)

    def weights_on(self, before: State, state: State, i: int) -> list[Ref]:
        """The weights that add up to the score of an edge, in a model that has features."""
        return []

    def fires(self, weight: Quantity, before: State, state: State, i: int) -> bool:
        """Whether the feature of a weight fires on an edge, in a model that has features."""
        return False

    def along(self, path: Path) -> Expression:
        """The value of a path, from the `score`s of its edges."""

        def score(i: int) -> Expression:
            if is_general(i):
                return self.score(_GENERAL_TAGS[-self.order - 1 : -1], _GENERAL_TAGS[-self.order :], i)
            return self.score(self.names(i - 1, path[i - 1]), self.names(i, path[i]), i)

        positions = range(1, min(self.last, self.n + 1) + 1)
        weights = self.lattice.weights(path)[: len(positions)]
        if self.adds_scores:
            return sum_over("i", Values(positions, scores=weights, signed=True), score)
        if len(positions) <= _WRITTEN_OUT:
            return product_of(positions, score)
        return product_over("i", Values(positions, scores=weights), score)

    def value_of(self, quantity: Quantity, path: Path) -> Ref:
        """A quantity whose value is that of a path, as the engine computes it."""
        return self.scored(quantity, float(self.lattice.weights(path).sum()))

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
