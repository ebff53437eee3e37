"""A linear-chain conditional random field, as a model for the same lattice as an HMM's."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import chain, product

import numpy as np

from algorithms.crf.templates import NEIGHBOURS, NO_WORD, cues_beside, word_cues
from algorithms.engines.arrays import Floats, Ints, denoised, signed_total
from algorithms.engines.lattice.batches import Corpus
from algorithms.engines.lattice.decoding import Decoding
from algorithms.engines.lattice.lattice import Lattice
from algorithms.hmm.models.model import TaggingModel
from algorithms.hmm.trellis import MAXIMUM, State, Trellis
from algorithms.language import mark, tr
from algorithms.linear.model import WEIGHT, Space, Weights
from algorithms.linear.scenes import Row, SignedBarsScene
from algorithms.problems.readers.corpora.lexicon import Lexicon
from algorithms.steps.captions import Caption
from algorithms.steps.derivations import Explanation, Section
from algorithms.steps.expressions import NO_FACTOR, Constant, Expression, Over, Ref, Term, exp
from algorithms.steps.formulas import is_general
from algorithms.steps.quantities import END, START, Quantity, Role, Symbol, shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Label, Table
from algorithms.steps.values import from_log

EDGE, POTENTIAL = Symbol("edge", "s", Role.TRANSITION, probability=False), Symbol("potential", "eˢ", Role.TRANSITION)
_KEPT_PAIRS = 1 << 24
_PSEUDOCODE = (mark("s(t′, t, i) = Σ θ of the features that fire on the edge"), mark("eˢ = exp(s)"))


@dataclass(frozen=True, eq=False)
class Design:
    """Which rows of the weights fire where. Tags are numbered as the columns; one past them is the start in a
    context, and the end as an outcome."""

    space: Space
    templates: Collection[str]
    lexicon: Lexicon
    order: int

    @property
    def tags(self) -> Sequence[str]:
        return self.space.labels[:-1]

    def _row(self, template: str, *symbols: str) -> int:
        return self.space.rows.get((template, *symbols), 0) if template in self.templates else 0

    @cached_property
    def contexts(self) -> Ints:
        """The rows of TT and of TTT: [template, context]."""
        contexts = list(product([*self.tags, START], repeat=self.order))
        return np.array(
            [[self._row("TT", each[-1]) for each in contexts], [self._row("TTT", *each) for each in contexts]]
        )

    @cached_property
    def end_row(self) -> int:
        return self._row("TW", NO_WORD)

    def pairs(self, word: str) -> Ints:
        """The rows of TTW, by the tag before."""
        return np.array([self._row("TTW", tag, word) for tag in (*self.tags, START)])

    def cues(self, sentences: Sequence[Sequence[str]]) -> Ints:
        return cue_rows(self.templates, self.lexicon, sentences, lambda cue: self.space.rows.get(cue, 0))

    def transitions(self, matrix: Floats) -> Floats:
        """[context, outcome]"""
        found: Floats = matrix[self.contexts[0]] + matrix[self.contexts[1]]
        found[:, -1] += matrix[self.end_row, -1]
        return found


def cue_rows(
    templates: Collection[str], lexicon: Lexicon, sentences: Sequence[Sequence[str]], row_of: Callable[[Label], int]
) -> Ints:
    """The rows that need no other tag: [token, any]. A word's own come first, filled up with row 0."""
    corpus, own = Corpus(sentences), word_cues(templates, lexicon)
    types = [[*map(row_of, own(word))] for word in corpus.vocabulary]
    width = max(1, *map(len, types))
    alone = np.array([rows + [0] * (width - len(rows)) for rows in types])[corpus.words]
    beside = (
        np.fromiter(map(row_of, chain.from_iterable(cues_beside(name, words) for words in sentences)), np.intp)
        for name in NEIGHBOURS
        if name in templates
    )
    return np.column_stack([alone, *beside])


def tokens_apart(lengths: Sequence[int]) -> Corpus:
    """A corpus in which every token is a word of its own, since a CRF's scores depend on more than the word."""
    ends = np.cumsum(lengths).tolist()
    return Corpus([range(end - length, end) for end, length in zip(ends, lengths, strict=True)])  # type: ignore[misc]


class Crf(TaggingModel):
    gives_scores = True

    def __init__(self, design: Design, weights: Weights) -> None:
        self.design, self.weights, count = design, weights, len(design.tags)
        table = np.full((count + 2,) * (design.order + 1), -np.inf)
        places = np.ix_(*[np.arange(count + 1)] * design.order, np.array([*range(count), count + 1]))
        table[places] = design.transitions(weights.matrix).reshape((count + 1,) * (design.order + 1))
        super().__init__(design.tags, table, has_end=True)

    @cached_property
    def vocabulary(self) -> Collection[str]:
        return {cue[-1] for cue in self.design.space.rows if cue[0] in ("TW", "TTW")}

    def log_lexical(self, words: Sequence[str]) -> Floats:
        """Of the words of one sentence."""
        return self.own_scores([words])

    def own_scores(self, sentences: Sequence[Sequence[str]]) -> Floats:
        scores: Floats = sum(self.weights.matrix[rows, :-1] for rows in self.design.cues(sentences).T)  # type: ignore[assignment]
        return scores

    def trellis(self, words: Sequence[str]) -> "CrfTrellis":
        return CrfTrellis(self, words)

    def tag_all(self, corpus: Corpus) -> Decoding:
        if "TTW" not in self.design.templates:
            return self.decoder.decode(tokens_apart(corpus.lengths.tolist()), self.own_scores(corpus.sentences))
        tags, tied = [], []
        for trellis in map(self.trellis, corpus.sentences):
            tags.append(trellis.best_tags())
            tied.append(trellis.ties > 1)
        return Decoding(np.concatenate(tags), np.array(tied))

    def tables(self, words: Sequence[str]) -> Sequence[Table]:
        return self.weights.tables

    def explain(self, quantity: Quantity) -> Run | None:
        return self.weights.explain(quantity)


class CrfTrellis(Trellis):
    """Every edge has one score, s. δ adds them up; α and β multiply their exponentials."""

    model: Crf
    formulas: Mapping[str, str] = {
        mark("‹δ›(start, 0) = 1"): mark("‹δ›(start, 0) = 0"),
        mark("  for each state t that can emit word i:"): mark("  for each state t:"),
        mark("    ‹δ›(t, i) = max over t′ of ‹δ›(t′, i−1) · ‹p(t | t′)› · ‹p(word i | t)›"): mark(
            "    ‹δ›(t, i) = max over t′ of ‹δ›(t′, i−1) + s(t′, t, i)"
        ),
        mark("  α(t, i) = Σ over t′ of α(t′, i−1) · ‹p(t | t′)› · ‹p(word i | t)›"): mark(
            "  α(t, i) = Σ over t′ of α(t′, i−1) · eˢ(t′, t, i)"
        ),
        mark("  β(t, i) = Σ over t′ of ‹p(t′ | t)› · ‹p(word i+1 | t′)› · β(t′, i+1)"): mark(
            "  β(t, i) = Σ over t′ of eˢ(t, t′, i+1) · β(t′, i+1)"
        ),
        mark("  γ(t′→t, i) = α(t′, i−1) · ‹p(t | t′)› · ‹p(word i | t)› · β(t, i) / Z"): mark(
            "  γ(t′→t, i) = α(t′, i−1) · eˢ(t′, t, i) · β(t, i) / Z"
        ),
    }
    has_diagram = False
    adds_scores = True

    def __init__(self, model: Crf, words: Sequence[str], allowed: Sequence[Ints] | None = None) -> None:
        """`allowed` are the tags that pruning has left each word."""
        self._allowed = allowed
        super().__init__(model, words, MAXIMUM)

    def _choices(self) -> list[int]:
        return [*map(len, self._allowed)] if self._allowed else [len(self.model.tags)] * self.n

    def _lattice(self, ends: int) -> Lattice:
        model, scores = self.model, self.model.log_lexical(self.words)
        tags, lexical = [tuple(range(len(model.tags)))] * self.n, list(scores)
        if self._allowed:
            tags = [tuple(own.tolist()) for own in self._allowed]
            lexical = [row[own] for row, own in zip(scores, self._allowed, strict=True)]
        candidates, lexical = [(model.start,), *tags, (model.end,)], [np.zeros(1), *lexical, np.zeros(1)]

        @lru_cache(maxsize=1 + _KEPT_PAIRS // len(model.tags) ** 2)
        def pairs(i: int) -> Floats:
            block = model.weights.matrix[model.design.pairs(self.word(i) or NO_WORD)]
            own: Floats = block[np.ix_(np.array(candidates[i - 1]), np.minimum(candidates[i], model.start))].T
            return own

        return Lattice(model.log_transitions.T, candidates, lexical, pairs if "TTW" in model.design.templates else None)

    def best_tags(self) -> Ints:
        assert self.best is not None
        return np.array([self.lattice.tags(i, self.best.first[i])[-1] for i in range(1, self.n + 1)])

    @cached_property
    def _cues(self) -> Ints:
        return self.model.design.cues([self.words])

    def fired(self, i: int, context: Label, tag: str) -> list[int]:
        """The features of an edge that have a weight."""
        design, size = self.model.design, len(self.model.tags) + 1
        numbers = [self.model.numbers[each] for each in context]
        rows = [*design.contexts[:, np.ravel_multi_index(numbers, [size] * self.order)]]
        rows += [
            design.pairs(self.word(i) or NO_WORD)[numbers[-1]],
            *(self._cues[i - 1] if tag != END else [design.end_row]),
        ]
        features = (int(row) * size + min(self.model.numbers[tag], size - 1) for row in rows)
        return [feature for feature in features if self.model.weights.matrix.flat[feature]]

    def edge(self, symbol: Symbol, i: int, context: Label, tag: str) -> Ref:
        score = signed_total(self.model.weights.matrix.take(self.fired(i, context, tag)))
        quantity = symbol(*context, tag, i, key=EDGE)
        return Ref(quantity, Decimal(score) if symbol == EDGE else from_log(score))

    @property
    def path_letter(self) -> str:
        return "s"

    def scored(self, quantity: Quantity, log: float) -> Ref:
        """Scores are added here, so a path's value is its logarithm in the lattice."""
        symbol = replace(self.lettered(quantity.symbol), probability=False)
        return Ref(replace(quantity, symbol=symbol), Decimal(float(denoised(log, self._largest_score))))

    @cached_property
    def _largest_score(self) -> float:
        """Of a word or a transition. A sum of scores that is next to nothing beside it has cancelled."""
        transitions = self.model.log_transitions
        largest_transition = np.abs(transitions[np.isfinite(transitions)]).max()
        return float(max(largest_transition, np.abs(self.model.log_lexical(self.words)).max(), 1))

    def transition(self, before: State, state: State, i: int) -> Expression:
        """The one factor of an edge: the exponential of its score."""
        return self._edge_or_general(POTENTIAL, before, state[-1], i)

    def emission(self, state: State, i: int) -> Expression:
        return NO_FACTOR

    def score(self, before: State, state: State, i: int) -> Expression:
        return self._edge_or_general(EDGE, before, state[-1], i)

    def _edge_or_general(self, symbol: Symbol, before: State, tag: str, i: int) -> Ref:
        if is_general(i):
            return Ref(symbol(before[-1], tag, i))
        if is_general(before, tag):
            return Ref(symbol(*before, tag, i))
        return self.edge(symbol, i, before, tag)

    def opens(self, i: int, context: Label, tag: str) -> Quantity | None:
        return self.edge(EDGE, i, context, tag).quantity

    def _parts(self, quantity: Quantity) -> tuple[int, Label, str]:
        *context, tag, i = quantity.arguments
        return int(i), tuple(map(str, context)), str(tag)

    def define(self, quantity: Quantity) -> Step:
        i, context, tag = place = self._parts(quantity)
        score, refs = self.edge(EDGE, *place), [*map(self.model.weights.ref, self.fired(*place))]
        if quantity.symbol == POTENTIAL:
            caption = Caption(mark("exp turns the sum of weights into a factor above 0."))
            return Step(quantity, self.edge(POTENTIAL, *place).value, exp(score), caption, 1)
        terms = [Term(name := str(ref.quantity.arguments[0]), ref, name) for ref in refs]
        over = Over.signed_sum("f", Ref(WEIGHT("f")), terms, [float(ref.number) for ref in refs])
        template = mark("The features that fire where {tag} follows {context} {place}, and have a weight.")
        caption = Caption(template, tag=shown(tag), context=shown(*context), place=self.place(i))
        return Step(quantity, score.value, over if refs else Constant(0), caption, 0)

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol not in (EDGE, POTENTIAL) or quantity.key != EDGE:
            return self.model.explain(quantity)
        i, context, tag = place = self._parts(quantity)
        if i > self.last or len(context) != self.order or not set(self.model.labels) >= {*context, tag}:
            return None
        score, weights = self.edge(EDGE, *place), self.model.weights
        rows = [Row(weights.space.name(each), [weights.ref(each)]) for each in self.fired(*place)]
        name = f"{shown(*context)} → {shown(tag)}"
        scene = SignedBarsScene("bars", mark("Features"), [name], lambda _: [*rows, Row(tr("score"), [score], True)])
        section = Section(tr("features"), [EDGE], lambda _: list(dict.fromkeys([score.quantity, quantity])))
        return Explanation(name, _PSEUDOCODE, self, [section], [scene])
