"""A tagger trained from a corpus: backed-off tag contexts, and p(t | w) / p(t) from words, endings and case."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from algorithms.display.typesetting import plain, quantity_line
from algorithms.engines.arrays import Floats, Ints, logs
from algorithms.engines.backoff.counts import Context, Counts
from algorithms.engines.backoff.estimator import Backoff, Smoothing
from algorithms.engines.lattice.decoding import Factored, edges_of
from algorithms.hmm.models.concordance import Concordance
from algorithms.hmm.models.lexical import FACTOR, Lexical
from algorithms.hmm.models.model import EMISSION, TRANSITION, TaggingModel
from algorithms.hmm.models.word_contexts import WordContexts
from algorithms.language import mark, tr
from algorithms.ngrams.backoff_names import Phrasing
from algorithms.ngrams.smoothing.captions import BackoffSteps
from algorithms.ngrams.smoothing.phases import backoff_chain, key_of
from algorithms.ngrams.smoothing.pseudocode import INTERPOLATED_BACKOFF
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.progress import report
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.loops import Steps, phase
from algorithms.steps.quantities import END, START, Quantity, Role, Symbol, shown
from algorithms.steps.recurrences import Recurrence
from algorithms.steps.runs import Phase, Run, Scene, Step
from algorithms.steps.tables import Entry, Table
from algorithms.steps.worksheets import nested_run

TAG_GIVEN_WORD = Symbol("lexical", "p", Role.EMISSION, subscript="lex")
"""The subscript is needed: p(t) over the words is not p(t) over the transitions, which count the end symbol too."""
PRIOR = "prior"
CASE = "case"
EMISSION_LINE = mark("p(w | t) = f(w, t) / f(t)")


class Tagger(TaggingModel):
    """It has two backoff estimators: one for a tag after other tags, and one for a tag given a word."""

    lexical_symbol = FACTOR
    gives_scores = True
    tag_smoothing = Smoothing()
    pseudocode = INTERPOLATED_BACKOFF.with_lines(emission=EMISSION_LINE, factor=mark("lex(w | t) = p(t | w) / p(t)"))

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
        self.corpus = corpus
        end = (END,) if has_end else ()
        tag_counts, self.pairs = _count(corpus, order, end)
        self.tag_backoff = Backoff(Counts.of(tag_counts, corpus.tags + end), self.tag_smoothing)
        super().__init__(corpus.tags, _log_transitions(self.tag_backoff, corpus.tags, order), has_end)

        contexts = WordContexts(suffix, any_case)
        self.word_contexts = contexts
        by_context = {(contexts.of(word), tag): count for (word, tag), count in self.pairs.items()}
        word_counts = Counts.of(by_context, corpus.tags, pooled=contexts.any_case_length)
        self.word_backoff = Backoff(word_counts, Smoothing(shortest=1 if suffix_end == CASE else 0))

        concordance = Concordance(corpus, order)
        of_tags = Phrasing(TRANSITION, "t", _after, concordance.of_tags)
        of_words = Phrasing(TAG_GIVEN_WORD, "t", contexts.phrase, concordance.of_word, contexts.label, prefix="word_")
        self.tag_steps = BackoffSteps(self.tag_backoff, of_tags)
        self.word_steps = BackoffSteps(self.word_backoff, of_words)
        self._lexical = Lexical(self.word_steps.formulas, contexts)
        self.emission_steps = Steps(self._lexical.emission, _describe_emission)
        self.factor_steps = Steps(self._lexical.factor, self._describe_factor)
        self._explanation = lru_cache(maxsize=256)(self._make_explanation)

    @cached_property
    def vocabulary(self) -> Collection[str]:
        return dict.fromkeys(word for word, _ in self.pairs)

    def log_lexical(self, words: Sequence[str]) -> Floats:
        return logs(self._lexical.factors(words))

    def emission(self, word: str, tag: str) -> Ref:
        return self._lexical.factor(word, tag)

    def stand_in(self, word: str) -> str:
        """The longest ending of the word that the corpus has, written as in the formulas."""
        context = self._longest_seen_context(word)
        return "" if self.is_unsmoothed or len(context) == 1 else self.word_contexts.label(context)[0]

    def _longest_seen_context(self, word: str) -> Context:
        """It ends at the case of the word's first letter, seen or not."""
        context = self.word_contexts.of(word)
        while len(context) > 1 and not self.word_backoff.total(context):
            context = context[1:]
        return context

    def _describe_factor(self, step: Step, word: str, tag: str) -> Step:
        """The backoff is written out for the context that decides it."""
        template = mark(
            "How much likelier {tag} is for {word} than for any word. Tagging uses this in place of p(w | t)."
        )
        decisive = self.word_steps.formulas.p(self._longest_seen_context(word), tag)
        caption = Caption(template, word=word, tag=tag)
        return replace(step, caption=caption, opens=step.quantity, where=[decisive.quantity])

    def _factored(self) -> Factored | None:
        if self.order == 1 or self.is_unsmoothed:
            return None  # The short cut pays only where most edges come from a shorter context.
        edges = edges_of(self.log_transitions)
        seen = _places(self.tag_backoff.contexts(self.order), self.numbers)
        weights = np.ones((len(edges),) * self.order)
        weights[seen] = self.tag_backoff.estimates[self.order].weights[:-1]
        shorter = edges_of(_log_transitions(self.tag_backoff, self.tags, self.order - 1))
        return Factored(logs(weights).T.reshape(edges.shape[1:]), shorter.reshape(edges.shape[:2]))

    def tables(self, words: Sequence[str]) -> Sequence[Table]:
        return (self.transition_table, self.factor_table(words)) if words else (self.transition_table,)

    def factor_table(self, words: Sequence[str]) -> Table:
        return self._by_word(tr("Lexical factors"), "lex(w | t) = p(t | w) / p(t)", self._lexical.factor, words)

    def emission_table(self) -> Table:
        return self._by_word(tr("Emissions"), tr("p(row | column)"), self._lexical.emission, self.vocabulary)

    def _by_word(self, title: str, legend: str, cells: Recurrence[str, str], words: Iterable[str]) -> Table:
        """A table with a row for each word and a column for each tag."""

        def entry(quantity: Quantity) -> Entry | None:
            if quantity.symbol != cells.symbol:
                return None
            word, tag = self._lexical.word_and_tag(quantity)
            return (word,), tag

        rows = [(word,) for word in dict.fromkeys(words)]
        return Table(title, legend, Role.EMISSION, rows, self.tags, lambda row, tag: cells(row[0], tag), entry)

    def explain(self, quantity: Quantity) -> Run | None:
        return self._explanation(quantity, quantity.key)

    def _make_explanation(self, quantity: Quantity, key: Hashable) -> Run | None:
        """The `key` is for the cache, since equal quantities may have different keys."""
        if quantity.symbol == FACTOR:
            word, tag = self._lexical.word_and_tag(quantity)
            chain, scene = backoff_chain(self.word_steps, self.word_contexts.of(word), tag)
            return self._nested(quantity, [chain, phase(tr("factor"), self.factor_steps.at(word, tag))], [scene])
        if quantity.symbol == EMISSION:
            word, tag = self._lexical.word_and_tag(quantity)
            return self._nested(quantity, [phase(tr("result"), self.emission_steps.at(word, tag))])
        for steps in (self.tag_steps, self.word_steps):
            step = steps.step_of(quantity)
            if step and quantity.symbol in (TRANSITION, TAG_GIVEN_WORD) and not self.is_unsmoothed:
                chain, scene = backoff_chain(steps, key_of(quantity), str(quantity.arguments[-1]))
                return self._nested(quantity, [chain], [scene])
            if step:
                return self._nested(quantity, [phase(tr("result"), step)])
        return None

    def _nested(self, quantity: Quantity, phases: Sequence[Phase], scenes: Sequence[Scene] = ()) -> Run:
        return nested_run(plain(quantity_line(quantity)), self.pseudocode, phases, scenes, self.explain)


def _count(
    corpus: TaggedCorpus, order: int, end: tuple[str, ...]
) -> tuple[Counter[tuple[Context, str]], Counter[tuple[str, str]]]:
    """How often each tag follows each context of tags, and how often each word has each tag."""
    tag_counts: Counter[tuple[Context, str]] = Counter()
    pairs: Counter[tuple[str, str]] = Counter()
    task = tr("Counting")
    for done, sentence in enumerate(corpus.sentences):
        report(task, done, len(corpus.sentences))
        tags = (START,) * order + sentence.tags + end
        tag_counts.update((tags[i - order : i], tags[i]) for i in range(order, len(tags)))
        pairs.update(zip(sentence.words, sentence.tags, strict=True))
    return tag_counts, pairs


def _describe_emission(step: Step, word: str, tag: str) -> Caption:
    return Caption(mark("The share of {word} among the words tagged {tag}."), word=word, tag=tag)


def _after(context: Context) -> Caption:
    return Caption(mark("after {tags}"), tags=shown(*context)) if context else Caption(mark("after any tag"))


def _places(contexts: Iterable[Context], numbers: Mapping[str, int]) -> tuple[Ints, ...]:
    """The contexts as an index into an array that has an axis for each of their tags."""
    return tuple(np.array([[numbers[tag] for tag in context] for context in contexts], dtype=np.intp).T)


def _log_transitions(backoff: Backoff, tags: Sequence[str], order: int) -> Floats:
    """The array of all transitions, made level by level: an unseen context has the distribution of its shorter one."""
    numbers = {label: number for number, label in enumerate([*tags, START, END])}
    columns = [numbers[outcome] for outcome in backoff.outcomes]
    table = np.zeros(len(numbers))
    for length in range(order + 1):
        if length > 0:
            table = np.repeat(table[None], len(numbers), axis=0)
        if length not in backoff.estimates:
            continue
        contexts = backoff.contexts(length)
        rows = np.zeros((len(contexts), len(numbers)))
        rows[:, columns] = backoff.distributions(contexts)
        table[_places(contexts, numbers)] = rows
    return logs(table)
