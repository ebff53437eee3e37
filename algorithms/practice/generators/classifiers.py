"""Exercises on naive Bayes, the perceptron, and log-linear models of classes and of tag sequences."""

from collections.abc import Sequence
from itertools import cycle, islice
from random import Random

from algorithms.language import mark
from algorithms.practice.generators.drafts import (
    EASY,
    NOUNS_OR_VERBS,
    Draft,
    block,
    distribution,
    greedy_fails,
    grid,
    shares,
    written,
)

_TOPICS = {"sport": ("goal", "match", "team", "coach"), "politics": ("vote", "party", "law", "debate")}


def naive_bayes(rng: Random, level: int) -> Draft:
    """A text whose words overturn the prior."""
    classes = list(_TOPICS)
    words = [word for topic in classes for word in rng.sample(_TOPICS[topic], 2)]
    prior = shares(rng, len(classes))
    text = rng.choices(words, k=1 + level)
    likelihoods = {topic: shares(rng, len(words)) for topic in classes}
    keys = {
        "kind": "naive-bayes",
        "algorithm": "classify",
        "input": " ".join(text),
        "prior": distribution(classes, prior),
        "likelihoods": grid(words, likelihoods),
    }
    task = mark("Classify the text with naive Bayes, and find the posterior of each class.")
    return Draft(keys, task, teaches=lambda values: prior[classes.index(values["best"][0])] < 0.5)


def _examples(rng: Random, count: int) -> list[tuple[str, list[str]]]:
    """Texts of the topics in turn. Each has a word of its topic, and a word of any."""
    words_of = {topic: rng.sample(words, 2) for topic, words in _TOPICS.items()}
    all_words = [word for words in words_of.values() for word in words]
    topics = islice(cycle(_TOPICS), count)
    return [(topic, [rng.choice(words_of[topic]), rng.choice(all_words)]) for topic in topics]


def _weights(rng: Random, features: Sequence[str], choices: Sequence[float]) -> str:
    return block(f"{feature} = {written(rng.choice(choices))}" for feature in features)


def _topic_features(words: Sequence[str]) -> list[str]:
    return [f"{topic} {word}" for topic in _TOPICS for word in words]


def perceptron(rng: Random, level: int) -> Draft:
    """An epoch in which some predictions are wrong, but not all."""
    examples = _examples(rng, 1 + level)
    words = list(dict.fromkeys(word for _, text in examples for word in text))
    keys = {
        "kind": "linear",
        "algorithm": "perceptron",
        "iterations": 1,
        "averaged": False,
        "shuffle": False,
        "train": block(topic + "\t" + " ".join(text) for topic, text in examples),
        "weights": _weights(rng, _topic_features(words), choices=(-1.5, -0.4, 0.3, 0.8, 1.2)),
    }
    task = mark("Make one epoch of the perceptron, from these weights and in this order.")
    return Draft(keys, task, teaches=lambda values: 0 < values["errors(1)"] < len(examples))


def log_linear(rng: Random, level: int) -> Draft:
    return _softmax(rng) if level == EASY else _crf(rng, length=level)


def _softmax(rng: Random) -> Draft:
    """A text in which one word comes twice."""
    words = [rng.choice(topic_words) for topic_words in _TOPICS.values()]
    keys = {
        "kind": "linear",
        "algorithm": "classify",
        "input": " ".join([*words, words[0]]),
        "weights": _weights(rng, _topic_features(words), choices=(-1, -0.5, 0.5, 1, 1.5)),
    }
    task = mark("Find the score of each class, and its probability under the log-linear model.")
    return Draft(keys, task, teaches=lambda values: values["score(sport)"] != values["score(politics)"])


def _crf(rng: Random, length: int) -> Draft:
    """A sentence on which the greedy choice of tags fails."""
    tags = "NV"
    words = rng.sample(NOUNS_OR_VERBS, length)
    word_features = [f"TW {tag} {word}" for word in words for tag in tags]
    tag_features = [f"TT {previous} {tag}" for previous in tags for tag in tags]
    keys = {
        "kind": "crf",
        "algorithm": "viterbi",
        "input": " ".join(words),
        "features": ["TT", "TW"],
        "weights": _weights(rng, word_features + tag_features, choices=(-2, -1, 1, 2, 3)),
    }
    task = mark("Find the best tags under this CRF with the Viterbi algorithm.")
    return Draft(keys, task, teaches=greedy_fails(tags, length))
