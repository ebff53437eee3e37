"""A few parses of each sentence that are followed through a training, with their weights under each model."""

import math
from functools import lru_cache
from typing import NamedTuple

from algorithms.engines.arrays import logs
from algorithms.engines.forest.rules import Tree
from algorithms.learning.learner import PosteriorKey
from algorithms.pcfg.em.models import Models
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.forest.symbols import POSTERIOR
from algorithms.pcfg.forest.trees import tree_name
from algorithms.steps.expressions import Ref
from algorithms.steps.values import from_log

_MOST_PARSES = 4
_REMEMBERED_SENTENCES = 64


class Followed(NamedTuple):
    """The parses of one sentence that are shown."""

    trees: list[Tree]
    others: int
    """How many more parses it has. It is 0 if they cannot be counted."""


class RivalParses:
    """Each parse keeps its name, t1 or t2, whatever its rank becomes."""

    def __init__(self, models: Models) -> None:
        self.models = models
        self.training = models.training
        self._followed = lru_cache(maxsize=_REMEMBERED_SENTENCES)(self._best_parses)

    def of(self, sentence: int) -> Followed:
        """The parses that are best at the start, and once the training has stopped, also those that are at its end."""
        last = len(self.training.log_likelihood) - 1 if self.training.stopped else 0
        return self._followed(sentence, last)

    def _best_parses(self, sentence: int, last_model: int) -> Followed:
        words = self.training.sentences[sentence]
        first = Forest(self.models.grammar(0), words)
        last = Forest(self.models.grammar(last_model), words)
        trees: list[Tree] = []
        for rank in range(_MOST_PARSES):
            for forest in (last, first):
                parse = forest.ranking.parse(rank) if forest.parsed else None
                if parse and parse.tree not in trees and len(trees) < _MOST_PARSES:
                    trees.append(parse.tree)
        return Followed(trees, others=(first.parses or len(trees)) - len(trees))

    def weight(self, model: int, sentence: int, place: int) -> Ref:
        """p(t | W): the share of one of those parses in the probability of its sentence."""
        iterate = self.training.history[model]
        numbers = [self.training.rules.numbers[rule] for rule in self.of(sentence).trees[place].rules]
        log_total = float(iterate.sentence_logs[sentence])
        log_weight = float(logs(iterate.parameters[numbers]).sum()) - log_total
        key = PosteriorKey("", model, sentence)
        name = POSTERIOR(tree_name(place), index=[str(model)], given=[self.training.examples.name(sentence)], key=key)
        return Ref(name, from_log(min(log_weight, 0) if math.isfinite(log_total) else -math.inf))
