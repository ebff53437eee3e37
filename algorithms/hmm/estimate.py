"""Supervised training as a run: from the counts of a tagged corpus to the tagger's probabilities."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from algorithms.display.summaries import table_summary
from algorithms.hmm.models.model import EMISSION
from algorithms.hmm.models.tagger import FACTOR, PSEUDOCODE, Tagger
from algorithms.language import mark, tr
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.derivations import Derivation, Section
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Scene, Summary
from algorithms.steps.tables import Table

MAX_LISTED = 1_000_000
"""Transitions in the JSON result; past this, it lists only the contexts that the corpus has."""


class EstimateRun(Derivation):
    pseudocode = PSEUDOCODE

    def __init__(self, tagger: Tagger, words: Sequence[str]) -> None:
        """`words` are those of the input: their lexical factors are worked out at the end."""
        self.tagger, self._words = tagger, list(dict.fromkeys(words))
        tag_steps, word_steps, known = tagger.tag_steps, tagger.word_steps, list(tagger.vocabulary)
        counted = tag_steps.contexts(range(tagger.order, -1, -1))
        smoothed = tag_steps.contexts(range(tagger.order + 1))
        word_contexts = [*map(tagger.context, known), ()]

        def emissions(word: str) -> list[Quantity]:
            return [EMISSION(word, given=[tag], key=word) for tag in tagger.word_backoff.seen(tagger.context(word))]

        def factors(word: str) -> list[Quantity]:
            return [FACTOR(word, given=[tag], key=word) for tag in tagger.tags]

        word_counting = word_steps.counting(tr("count words"), word_contexts)
        emission_sizes = [size - 1 for size in (word_counting.sizes or ())[:-1]]
        super().__init__(
            tr("Training"),
            tagger,
            tag_steps.counting(tr("count tags"), counted),
            tag_steps.discounting(),
            tag_steps.estimating(smoothed),
            word_counting,
            Section(tr("emissions"), known, emissions, emission_sizes),
            Section(tr("lexical factors"), self._words, factors, [len(tagger.tags)] * len(self._words)),
        )
        tag_counts = tag_steps.count_table(tr("Tag counts"), counted)
        word_counts = word_steps.count_table(tr("Word counts"), word_contexts)
        transitions, emission_table = tag_steps.probability_table(tr("Transitions"), smoothed), tagger.emission_table()
        self._shown = [
            (tag_counts,),
            (tag_counts, tag_steps.discount_table()),
            (tag_counts, transitions),
            (word_counts,),
            (word_counts, emission_table),
            (tagger.factor_table(self._words),),
        ]
        self._tables = tagger.transition_table, emission_table

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        def tables(index: int) -> Sequence[Table]:
            return self._shown[self.phases.index(self.place(index).phase)]

        return (TablesScene("tables", mark("Tables"), tables),)

    def tables(self, index: int) -> Sequence[Table]:
        return self._tables

    def summary(self) -> Summary:
        corpus = self.tagger.corpus
        size = Caption(
            mark("Counted: sentences {sentences}, tokens {tokens}, different words {words}, tags {tags}."),
            sentences=len(corpus.sentences),
            tokens=corpus.tokens,
            words=len(self.tagger.vocabulary),
            tags=len(corpus.tags),
        )
        return [size, *(part for table in self._tables for part in table_summary(table))]

    def result(self) -> dict[str, Any]:
        tagger = self.tagger
        emissions: dict[str, dict[str, float]] = defaultdict(dict)
        for (word, tag), count in tagger.pairs.items():
            emissions[tag][word] = count / tagger.word_backoff.count((), tag)
        complete = len(tagger.tags) ** (tagger.order + 1) <= MAX_LISTED
        contexts = None if complete else tagger.tag_steps.contexts([tagger.order])
        return {"transitions": tagger.transitions_json(contexts), "emissions": emissions, "all_contexts": complete}
