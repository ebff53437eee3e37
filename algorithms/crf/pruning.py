"""Coarse to fine: the words' own features prune the tags, order 1 prunes them further, and order 2 decides.

These are the stages 0, 1 and 2. `pruning_run.py` puts their steps in order.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from algorithms.crf.model import Crf
from algorithms.crf.templates import TEMPLATES
from algorithms.crf.trellis import CrfTrellis
from algorithms.engines.arrays import Floats, Ints, log_sum
from algorithms.engines.semirings import INSIDE
from algorithms.hmm.trellis import Trellis
from algorithms.language import tr
from algorithms.problems.readers.corpora.corpora import TaggedCorpus
from algorithms.progress import leading, report

COARSE_STAGES = (0, 1)
FINE_STAGE = 2
_MOST_UNPRUNED_EDGES = 5_000_000


def cascade(model: Crf) -> list[Crf]:
    """The model of each stage. A coarse one is the full one without the templates that look further back."""
    design = model.design
    models = []
    for stage in COARSE_STAGES:
        templates = [name for name in design.templates if TEMPLATES[name].context <= stage]
        models.append(Crf(replace(design, templates=templates, order=1), model.weights))
    models.append(Crf(replace(design, order=2), model.weights))
    return models


def survivors(trellis: Trellis, log_gamma: Sequence[Floats], threshold: float) -> list[Ints]:
    """For each word, the tags whose γ reaches the threshold. A word's best tag always stays."""
    kept = []
    for i in range(1, trellis.n + 1):
        floor = min(log_threshold(threshold), log_gamma[i].max())
        kept.append(np.array(trellis.lattice.candidates[i])[log_gamma[i] >= floor])
    return kept


def log_threshold(threshold: float) -> float:
    """The logarithm of a threshold, and −∞ for 0."""
    return math.log(threshold) if threshold else -math.inf


def edges_of(trellis: Trellis) -> list[int]:
    """How many edges lead into each column, from column 1 on."""
    return [trellis.lattice.sizes[i] * trellis.lattice.fan_in(i) for i in range(1, trellis.last + 1)]


@dataclass
class StageScore:
    """What one stage costs on a corpus, and how many tokens would be right if tagging stopped after it."""

    edges: int = 0
    seconds: float = 0
    right: int = 0


class CorpusTrial:
    """A whole corpus, taken through all stages."""

    def __init__(self, corpus: TaggedCorpus, models: Sequence[Crf], threshold: float) -> None:
        self.tokens = corpus.tokens
        self.stages = [StageScore() for _ in models]
        self.unpruned_edges = 0
        """The edges that order 2 would have without pruning."""
        self._models = models
        self._threshold = threshold
        title = tr("Pruning")
        with leading(title):
            for done, sentence in enumerate(corpus.sentences):
                report(title, done, len(corpus.sentences))
                self._add(sentence.words, sentence.tags)
        self.unpruned_right: int | None = None
        """How many tokens order 2 gets right without pruning. It is found out only for a small corpus."""
        if self.unpruned_edges <= _MOST_UNPRUNED_EDGES:
            self.unpruned_right = sum(self._right_unpruned(line.words, line.tags) for line in corpus.sentences)

    def _right_unpruned(self, words: Sequence[str], gold: Sequence[str]) -> int:
        model = self._models[FINE_STAGE]
        tags = CrfTrellis(model, words).best_tags().tolist()
        return sum(model.tags[tag] == gold_tag for tag, gold_tag in zip(tags, gold, strict=True))

    def _add(self, words: Sequence[str], gold: Sequence[str]) -> None:
        tagset = self._models[0].tags
        choices = [1, 1, *[len(tagset)] * len(words), 1]  # Two start tags, the words, and the end tag.
        self.unpruned_edges += sum(math.prod(choices[i : i + 3]) for i in range(len(choices) - 2))
        allowed = None
        for stage, model in enumerate(self._models):
            start = time.perf_counter()
            trellis = CrfTrellis(model, words, allowed)
            if stage == FINE_STAGE:
                tags = trellis.best_tags().tolist()
            else:
                log_gamma = _log_gamma(trellis, stage)
                allowed = survivors(trellis, log_gamma, self._threshold)
                tags = [trellis.lattice.candidates[i][log_gamma[i].argmax()] for i in range(1, trellis.n + 1)]
            score = self.stages[stage]
            score.seconds += time.perf_counter() - start
            score.right += sum(tagset[tag] == gold_tag for tag, gold_tag in zip(tags, gold, strict=True))
            if stage > 0:
                score.edges += sum(edges_of(trellis))


def _log_gamma(trellis: Trellis, stage: int) -> list[Floats]:
    """ln γ of each column. Words alone need no edges: their γ is a softmax of their scores."""
    lattice = trellis.lattice
    scores = lattice.lexical
    if stage > 0:
        scores = [alpha + beta for alpha, beta in zip(lattice.forward(INSIDE), lattice.backward(INSIDE), strict=True)]
    return [column - log_sum(column) for column in scores]
