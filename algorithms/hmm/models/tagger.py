"""A tagger trained from a corpus: backed-off tag contexts, and p(t | w) / p(t) from words, endings and case."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property, lru_cache

import numpy as np

from algorithms.display.typesetting import plain, quantity_line
from algorithms.engines.arrays import Floats, Ints, logs
from algorithms.engines.backoff.counts import Context, Counts
from algorithms.engines.backoff.estimator import Backoff, Smoothing
from algorithms.engines.lattice.decoding import Factored, edges_of
from algorithms.hmm.models.concordance import Concordance
from algorithms.hmm.models.model import EMISSION, TRANSITION, TaggingModel
from algorithms.language import mark, tr
from algorithms.ngrams import backoff as backoff_steps
from algorithms.ngrams.backoff_refs import Phrasing
from algorithms.ngrams.backoff_views import ShownBackoff
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.progress import report
from algorithms.steps.captions import Caption
from algorithms.steps.derivations import Explanation, Section
from algorithms.steps.expressions import Ref, ratio
from algorithms.steps.quantities import END, START, Quantity, Role, Symbol, shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Entry, Label, Table

FACTOR = Symbol("factor", "lex", Role.EMISSION)
TAG_GIVEN_WORD = Symbol("lexical", "p", Role.EMISSION, subscript="lex")
"""The subscript is needed: p(t) over the words is not p(t) over the transitions, which count the end symbol too."""
PRIOR, CASE = "prior", "case"
PSEUDOCODE = (*backoff_steps.PSEUDOCODE, mark("p(w | t) = f(w, t) / f(t)"), mark("lex(w | t) = p(t | w) / p(t)"))
_CAPITAL, _SMALL = "X", "x"


class Tagger(TaggingModel):
    lexical_symbol = FACTOR
    gives_scores = True

    def __init__(
        self,
        corpus: TaggedCorpus,
        order: int = 1,
        suffix: int = 5,
        has_end: bool = True,
        any_case: bool = True,
        suffix_end: str = PRIOR,
    ) -> None:
        """`any_case` puts the word's counts in any letter case between its own and those of its ending.

        `suffix_end` says whether a word's chain ends at p(t), or at the relative frequency p(t | case).
        """
        self.corpus, self.suffix, self._any_case = corpus, suffix, suffix + 2 if any_case else None
        ngrams: Counter[tuple[Context, str]] = Counter()
        self.pairs: Counter[tuple[str, str]] = Counter()
        task = tr("Counting")
        for done, sentence in enumerate(corpus.sentences):
            report(task, done, len(corpus.sentences))
            tags = (START,) * order + sentence.tags + (END,) * has_end
            ngrams.update((tags[i - order : i], tags[i]) for i in range(order, len(tags)))
            self.pairs.update(zip(sentence.words, sentence.tags, strict=True))
        self.tag_backoff = Backoff(Counts.of(ngrams, corpus.tags + (END,) * has_end))
        by_context = {(self.context(word), tag): count for (word, tag), count in self.pairs.items()}
        word_counts = Counts.of(by_context, corpus.tags, pooled=self._any_case)
        self.word_backoff = Backoff(word_counts, Smoothing(shortest=1 if suffix_end == CASE else 0))
        self._prior: Floats = self.word_backoff.distributions([()])[0]
        super().__init__(corpus.tags, _log_transitions(self.tag_backoff, corpus.tags, order), has_end)
        places = Concordance(corpus, order)
        self.tag_steps = ShownBackoff(
            self.tag_backoff, Phrasing("", TRANSITION, "t", lambda context: context, _after, places.of_tags)
        )
        self.word_steps = ShownBackoff(
            self.word_backoff, Phrasing("word_", TAG_GIVEN_WORD, "t", self._label, self._phrase, places.of_word)
        )
        self._factors = lru_cache(maxsize=1024)(lambda word: self.lexical([word])[0].tolist())
        self._explanation = lru_cache(maxsize=256)(self._derive)

    def context(self, word: str) -> Context:
        """The word, its last letters and its case: dropping symbols from the front backs off as the course does.

        A word shorter than the suffix is padded with spaces.
        """
        ending = word.rjust(self.suffix)[-self.suffix :] if self.suffix else ""
        whole = (word, word.lower()) if self._any_case else (word,)
        return (*whole, *ending, _CAPITAL if word[0].isupper() else _SMALL)

    @cached_property
    def vocabulary(self) -> Collection[str]:
        return dict.fromkeys(word for word, _ in self.pairs)

    def lexical(self, words: Sequence[str]) -> Floats:
        """p(t | w) / p(t): [word, tag]."""
        return self.word_backoff.distributions([self.context(word) for word in words]) / self._prior

    def log_lexical(self, words: Sequence[str]) -> Floats:
        return logs(self.lexical(words))

    def _factored(self) -> Factored | None:
        if self.order == 1:
            return None  # Too many of its edges have been seen for the short cut to pay.
        edges, backoff = edges_of(self.log_transitions), self.tag_backoff
        weights = np.ones((len(edges),) * self.order)
        weights[_places(backoff.contexts(self.order), self.numbers)] = backoff.estimates[self.order].weights[:-1]
        lower = edges_of(_log_transitions(self.tag_backoff, self.tags, self.order - 1)).reshape(edges.shape[:2])
        return Factored(logs(weights).T.reshape(edges.shape[1:]), lower)

    def emission(self, word: str, tag: str) -> Ref:
        return Ref(FACTOR(word, given=[tag], key=word), Decimal(self._factors(word)[self.numbers[tag]]))

    def relative_frequency(self, word: str, tag: str) -> Ref:
        """p(w | t) as counted. Tagging does not use it: it is 0 for every unknown word."""
        frequency = Decimal(self.pairs[word, tag] / self.word_backoff.count((), tag))
        return Ref(EMISSION(word, given=[tag], key=word), frequency)

    def tables(self, words: Sequence[str]) -> Sequence[Table]:
        return (self.transition_table, self.factor_table(words)) if words else (self.transition_table,)

    def factor_table(self, words: Sequence[str]) -> Table:
        return self._by_word(tr("Lexical factors"), "lex(w | t) = p(t | w) / p(t)", FACTOR, words)

    def emission_table(self) -> Table:
        return self._by_word(tr("Emissions"), tr("p(row | column)"), EMISSION, list(self.vocabulary))

    def _by_word(self, title: str, legend: str, symbol: Symbol, words: Sequence[str]) -> Table:
        def entry(quantity: Quantity) -> Entry | None:
            return ((str(quantity.arguments[0]),), quantity.given[0]) if quantity.symbol == symbol else None

        ref = self.emission if symbol == FACTOR else self.relative_frequency
        rows = [(word,) for word in dict.fromkeys(words)]
        return Table(title, legend, Role.EMISSION, rows, self.tags, lambda row, tag: ref(row[0], tag), entry)

    def define(self, quantity: Quantity) -> Step:
        for steps in (self.tag_steps, self.word_steps):
            if steps.defines(quantity):
                return steps.define(quantity)
        word, tag, steps = str(quantity.arguments[0]), quantity.given[0], self.word_steps
        if quantity.symbol == EMISSION:
            ref, line = self.relative_frequency(word, tag), len(PSEUDOCODE) - 2
            expression = ratio(steps.count(self.context(word), tag), steps.count((), tag))
            caption = Caption(mark("The share of {word} among the words tagged {tag}."), word=word, tag=tag)
            return Step(ref.quantity, ref.value, expression, caption, line)
        ref, probability = self.emission(word, tag), steps.probability(self.context(word), tag)
        template = mark(
            "How much likelier {tag} is for {word} than for any word. Tagging uses this in place of p(w | t)."
        )
        caption = Caption(template, word=word, tag=tag)
        expression = ratio(probability, steps.probability((), tag))
        return Step(ref.quantity, ref.value, expression, caption, len(PSEUDOCODE) - 1, opens=ref.quantity)

    def explain(self, quantity: Quantity) -> Run | None:
        known = quantity.symbol in (FACTOR, EMISSION) or self.tag_steps.defines(quantity)
        return self._explanation(quantity, quantity.key) if known or self.word_steps.defines(quantity) else None

    def _derive(self, quantity: Quantity, key: Context) -> Run:
        title, outcome = plain(quantity_line(quantity)), str(quantity.arguments[-1]) if quantity.arguments else ""
        own = Section(tr("result"), [key], lambda _: [quantity])
        if quantity.symbol == FACTOR:
            section, scene = self.word_steps.chain(self.context(outcome), quantity.given[0])
            return Explanation(title, PSEUDOCODE, self, [section, replace(own, title=tr("factor"))], [scene])
        if quantity.symbol in (TRANSITION, TAG_GIVEN_WORD):
            section, scene = (self.tag_steps if quantity.symbol == TRANSITION else self.word_steps).chain(key, outcome)
            return Explanation(title, PSEUDOCODE, self, [section], [scene])
        return Explanation(title, PSEUDOCODE, self, [own], [])

    def _label(self, context: Context) -> Label:
        """A word as itself, and in any case as ~word; an ending as x…ing or X…ing, by the case of the first letter."""
        if len(context) == self._any_case:
            return (f"~{context[0]}",)
        if not context or len(context) > self.suffix + 1:
            return context[:1]
        return (f"{context[-1]}…{''.join(context[:-1]).replace(' ', '_')}",)

    def _phrase(self, context: Context) -> Caption:
        if not context:
            return Caption(mark("over all words"))
        if len(context) == self._any_case:
            return Caption(mark("for {word} in any case"), word=context[0])
        if len(context) > self.suffix + 1:
            return Caption(mark("for the word {word}"), word=context[0])
        ending, capital = "".join(context[:-1]).replace(" ", "_"), context[-1] == _CAPITAL
        if not ending:
            return Caption(mark("for capitalised words") if capital else mark("for lower-case words"))
        template = mark("for capitalised words in {ending}") if capital else mark("for lower-case words in {ending}")
        return Caption(template, ending="-" + ending)


def _after(context: Context) -> Caption:
    return Caption(mark("after {tags}"), tags=shown(*context)) if context else Caption(mark("after any tag"))


def _places(contexts: Iterable[Context], numbers: Mapping[str, int]) -> tuple[Ints, ...]:
    return tuple(np.array([[numbers[tag] for tag in context] for context in contexts], dtype=np.intp).T)


def _log_transitions(backoff: Backoff, tags: Sequence[str], order: int) -> Floats:
    """Level by level: an unseen context has the distribution of its shorter context."""
    numbers = {label: number for number, label in enumerate([*tags, START, END])}
    table = np.zeros(len(numbers))
    for length in range(order + 1):
        contexts = backoff.contexts(length)
        table = np.repeat(table[None], len(numbers), axis=0) if length else table
        rows = np.zeros((len(contexts), len(numbers)))
        rows[:, [numbers[outcome] for outcome in backoff.outcomes]] = backoff.distributions(contexts)
        table[_places(contexts, numbers)] = rows
    return logs(table)
