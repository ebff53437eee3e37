"""For each chapter, a way to draw a small problem, and a test of whether there is something to learn from it.

A generator takes a source of random numbers and a level: `EASY`, `MEDIUM` or `HARD`. A seed gives the same exercise in
every version, as long as the generator draws its numbers in the same order.
"""

from collections.abc import Callable
from random import Random

from algorithms.practice.generators import classifiers, counting, grammars, sequences
from algorithms.practice.generators.drafts import Draft

GENERATORS: dict[str, Callable[[Random, int], Draft]] = {
    "counting": counting.types_and_tokens,
    "probability": counting.bayes,
    "information": counting.entropy,
    "tests": counting.significance,
    "language-models": sequences.bigrams,
    "smoothing": sequences.smoothing,
    "naive-bayes": classifiers.naive_bayes,
    "hmm": sequences.viterbi,
    "tagger-learning": sequences.tagger_learning,
    "parsing": grammars.parsing,
    "better-grammars": grammars.parent_annotation,
    "lexicalised": grammars.heads,
    "perceptron": classifiers.perceptron,
    "log-linear": classifiers.log_linear,
}
"""The generators, by the names of the chapters."""
