"""Hidden Markov models: what a trellis needs of a model, and the model that is two tables."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import product

import numpy as np

from algorithms.engines.arrays import Floats
from algorithms.engines.lattice.batches import Corpus
from algorithms.engines.lattice.decoding import Decoder, Decoding, Factored
from algorithms.language import tr
from algorithms.notation import notation
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import END, START, Form, Quantity, Role, Symbol
from algorithms.steps.runs import Run
from algorithms.steps.tables import Entry, Label, Table
from algorithms.steps.values import from_log

TRANSITION = Symbol("transition", "p", Role.TRANSITION, form=Form.TRANSITION)
EMISSION = Symbol("emission", "p", Role.EMISSION, form=Form.EMISSION)
TAG = "tag"
WORD = "word"
MAX_ORDER = 3
MAX_TRANSITIONS = 50_000_000


class TaggingModel(ABC):
    """What a trellis needs of a model. Tags are numbered as in `labels`: the model's tags, then start, then end."""

    lexical_symbol = EMISSION
    gives_scores = False
    """Whether the lexical factor is no probability, so that results are scores."""
    is_unsmoothed = False
    """Whether it was counted from a corpus, and gives probability 0 to all that the corpus lacks."""
    stamp: Label = ()
    """The subscript of its parameters, where a run has several models: the iteration."""
    editable = False
    listed: Collection[Label] = ()
    """Contexts that its table shows even if they are all zero."""
    transposes_transitions = False
    """Whether the table is shown with the contexts as its columns, because the user has typed it so."""

    def __init__(self, tags: Sequence[str], log_transitions: Floats, has_end: bool) -> None:
        """`log_transitions[oldest tag of the context, …, newest, next tag]`."""
        self.tags = tuple(tags)
        self.log_transitions = log_transitions
        self.has_end = has_end
        self.order = log_transitions.ndim - 1
        self.labels = (*self.tags, START, END)
        self.numbers = {label: number for number, label in enumerate(self.labels)}
        self.start = len(self.tags)
        self.end = len(self.tags) + 1
        self.outcomes = (*self.tags, END) if has_end else self.tags
        log_transitions[..., self.end, self.end] = 0.0  # After one end tag, further ones are certain.

    @property
    @abstractmethod
    def vocabulary(self) -> Collection[str]:
        """The words that the model knows."""

    @abstractmethod
    def log_lexical(self, words: Sequence[str]) -> Floats:
        """The logarithm of each word's lexical factor: [word, tag]."""

    def emission(self, word: str, tag: str) -> Ref:
        """The lexical factor of a word, in a model whose edges are a transition times such a factor."""
        raise NotImplementedError

    def stand_in(self, word: str) -> str:
        """What the model goes by in the place of an unknown word, such as its ending. It may be nothing."""
        return ""

    @abstractmethod
    def tables(self, words: Sequence[str]) -> Sequence[Table]:
        """The parameters, at least those that these words need."""

    def transition(self, context: Label, tag: str) -> Ref:
        """p(tag | context)."""
        log = self.log_transitions[self._place((*context, tag))]
        return Ref(TRANSITION(tag, given=context, index=self.stamp, key=context), from_log(log))

    def _place(self, labels: Label) -> tuple[int, ...]:
        """Some tags as an index into `log_transitions`."""
        return tuple(self.numbers[label] for label in labels)

    @cached_property
    def decoder(self) -> Decoder:
        return Decoder(self.log_transitions, self.has_end, self._factored())

    def _factored(self) -> Factored | None:
        """The transitions in a form that spares Viterbi most edges, if they have one."""
        return None

    def tag_all(self, corpus: Corpus) -> Decoding:
        """Viterbi's tag for every token, by number."""
        return self.decoder.decode(corpus, self.log_lexical(corpus.vocabulary))

    def explain(self, quantity: Quantity) -> Run | None:
        """The run that a parameter comes from, unless it was simply typed."""
        return None

    @cached_property
    def contexts(self) -> list[Label]:
        return contexts_of(self.tags, self.order)

    @cached_property
    def transition_table(self) -> Table:
        return Table(
            tr("Transitions"),
            _legend("a"),
            Role.TRANSITION,
            self._contexts_in_use(),
            self.outcomes,
            ref=self.transition,
            entry=lambda quantity: self._entry(quantity, TRANSITION),
            key="transitions" if self.editable else "",
            nouns=(TAG, TAG),
            transposed=self.transposes_transitions,
            transposed_legend=tr("p(row | column)"),
        )

    def _entry(self, quantity: Quantity, symbol: Symbol) -> Entry | None:
        """Where a quantity stands in this model's table of transitions or of emissions."""
        if quantity.symbol != symbol or quantity.index != self.stamp:
            return None
        return quantity.given, str(quantity.arguments[0])

    def _contexts_in_use(self) -> list[Label]:
        """Above order 1 a typed model leaves most contexts out: nothing leads to them, or on from them."""
        possible = self.log_transitions > -np.inf
        used = np.asarray(possible.any(axis=-1) | possible.any(axis=0) | (self.order == 1))
        used[(self.start,) * self.order] = True
        return [context for context in self.contexts if context in self.listed or used[self._place(context)]]

    def transitions_json(self, contexts: Sequence[Label] | None = None) -> dict[str, dict[str, float]]:
        """The transitions that are not 0, from these contexts or else from all."""
        table = {}
        for context in self.contexts if contexts is None else contexts:
            row = np.exp(self.log_transitions[self._place(context)]).tolist()
            if entries := {label: p for label, p in zip(self.labels, row, strict=True) if p}:
                table[" ".join(context)] = entries
        return table


def _legend(matrix: str) -> str:
    """The legend of a table. It names the matrix if the reader's notation does."""
    cells = tr("p(column | row)")
    return f"{matrix} = {cells}" if notation().matrices else cells


def contexts_of(tags: Sequence[str], order: int) -> list[Label]:
    """Every context that can occur: start tags come only first.

    >>> contexts_of(["A"], 2)
    [('<s>', '<s>'), ('<s>', 'A'), ('A', 'A')]
    """
    return [(START,) * (order - n) + rest for n in range(order + 1) for rest in product(tags, repeat=n)]


def too_many_transitions(tags: int, order: int) -> str | None:
    """Why a model of this size is refused, if it is."""
    if (tags + 2) ** (order + 1) <= MAX_TRANSITIONS:
        return None
    return tr(
        "{tags:,} tags at order {order} are past the limit of {limit:,} transitions. Use a lower order or fewer tags.",
        tags=tags,
        order=order,
        limit=MAX_TRANSITIONS,
    )


class Hmm(TaggingModel):
    """p(tag | context) and p(word | tag) as arrays. `typed` keeps the exact numbers of a model that was typed."""

    transposes_emissions = False

    def __init__(
        self,
        tags: Sequence[str],
        words: Sequence[str],
        log_transitions: Floats,
        log_emissions: Floats,
        has_end: bool,
        typed: Mapping[Quantity, Fraction] | None = None,
        stamp: Label = (),
        origin: Callable[[], Run] | None = None,
    ) -> None:
        """`log_emissions[word, tag]`. `origin` gives the run that computed the parameters."""
        super().__init__(tags, log_transitions, has_end)
        self.words = {word: number for number, word in enumerate(words)}
        self.log_emissions = log_emissions
        self.typed = typed or {}
        self.stamp = stamp
        self.editable = bool(typed)
        self._origin = origin

    @property
    def vocabulary(self) -> Collection[str]:
        return self.words

    def log_lexical(self, words: Sequence[str]) -> Floats:
        rows = np.array([self.words.get(word, -1) for word in words], dtype=np.intp)
        return np.where(rows[:, None] < 0, -np.inf, self.log_emissions[rows])

    def transition(self, context: Label, tag: str) -> Ref:
        return self._exactly(super().transition(context, tag))

    def emission(self, word: str, tag: str) -> Ref:
        quantity = EMISSION(word, given=[tag], index=self.stamp)
        log = self.log_emissions[self.words[word], self.numbers[tag]] if word in self.words else -np.inf
        return self._exactly(Ref(quantity, from_log(log)))

    def _exactly(self, ref: Ref) -> Ref:
        """A parameter with the fraction that was typed for it, if there is one."""
        if not self.typed:
            return ref
        as_typed = replace(ref.quantity, index=()) if self.stamp else ref.quantity
        exact = self.typed.get(as_typed)
        return ref if exact is None else Ref.exactly(ref.quantity, exact)

    def explain(self, quantity: Quantity) -> Run | None:
        is_parameter = quantity.symbol in (TRANSITION, EMISSION) and quantity.index == self.stamp
        return self._origin() if is_parameter and self._origin else None

    def tables(self, words: Sequence[str]) -> Sequence[Table]:
        return self.transition_table, self._emission_table

    @cached_property
    def _emission_table(self) -> Table:
        return Table(
            tr("Emissions"),
            _legend("b"),
            Role.EMISSION,
            [(tag,) for tag in self.tags],
            list(self.words),
            ref=lambda row, word: self.emission(word, row[0]),
            entry=lambda quantity: self._entry(quantity, EMISSION),
            key="emissions" if self.editable else "",
            nouns=(TAG, WORD),
            transposed=self.transposes_emissions,
            transposed_legend=tr("p(row | column)"),
        )
