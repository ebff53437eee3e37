"""Exercises on n-gram models and hidden Markov models."""

from itertools import product
from random import Random

from algorithms.language import mark
from algorithms.practice.generators.drafts import (
    EASY,
    HARD,
    MEDIUM,
    NOUNS,
    NOUNS_OR_VERBS,
    VERBS,
    Draft,
    Values,
    block,
    greedy_fails,
    grid,
    shares,
)

_SHARE_WITH_OBJECT = 0.7
_LEAST_PERPLEXITY = 1.5
_MOST_PERPLEXITY = 100
_SMOOTHING = {EASY: "add", MEDIUM: "interpolated", HARD: "kneser-ney"}


def bigrams(rng: Random, level: int) -> Draft:
    """A sentence that is not in the training text, but all of whose bigrams are."""
    nouns = rng.sample(NOUNS, 2 if level == EASY else 3)
    verbs = rng.sample(VERBS, 2)

    def draw_sentence() -> str:
        words = [rng.choice(nouns), rng.choice(verbs)]
        if rng.random() < _SHARE_WITH_OBJECT:
            words += rng.choices(nouns)
        return " ".join(words)

    train = [draw_sentence() for _ in range(2 + 2 * level)]
    sentence = draw_sentence()
    keys = {
        "kind": "ngram",
        "algorithm": "score",
        "smoothing": "none",
        "input": sentence,
        "train": block(train),
        "ask": "p prefix cross_entropy perplexity",
    }

    def teaches(values: Values) -> bool:
        return sentence not in train and _LEAST_PERPLEXITY < values.get("perplexity", 0) < _MOST_PERPLEXITY

    task = mark("Estimate a bigram model from the text, with start and end symbols, and score the sentence.")
    return Draft(keys, task, teaches)


def smoothing(rng: Random, level: int) -> Draft:
    """Bigram counts in which a third of the pairs are unseen."""
    outcomes = "abc"
    contexts = "abc" if level == HARD else "ab"
    pairs = list(product(contexts, outcomes))
    seen = sorted(rng.sample(pairs, len(pairs) * 2 // 3))
    counts = {pair: rng.choice([1, 1, 2, 2, 3, 4]) for pair in seen}
    keys: dict[str, object] = {"kind": "ngram", "algorithm": "estimate", "smoothing": _SMOOTHING[level]}
    if level == EASY:
        keys["lambda"] = rng.choice([0.5, 1])
    keys["ask"] = "p" if level == EASY else "p discount backoff"
    keys["counts"] = block(f"f({context} {outcome}) = {count}" for (context, outcome), count in counts.items())
    has_discount = {1, 2} <= set(counts.values())
    has_every_outcome = {outcome for _, outcome in seen} == set(outcomes)
    task = mark("Smooth these bigram counts, so that the unseen pairs get a probability too.")
    return Draft(keys, task, teaches=lambda _: has_discount and has_every_outcome)


def _hmm(rng: Random, tags: str, length: int, algorithm: str) -> dict[str, object]:
    """The keys of an HMM in which every tag emits every word. Each letter of `tags` is a tag."""
    words = rng.sample(NOUNS_OR_VERBS, 3)
    transitions: dict[str, list[object]] = {"<s>": [*shares(rng, len(tags)), "-"]}
    for tag in tags:
        transitions[tag] = list(shares(rng, len(tags) + 1))
    emissions = {tag: shares(rng, len(words)) for tag in tags}
    return {
        "kind": "hmm",
        "algorithm": algorithm,
        "input": " ".join([*words, *words][:length]),
        "transitions": grid([*tags, "</s>"], transitions),
        "emissions": grid(words, emissions),
    }


def viterbi(rng: Random, level: int) -> Draft:
    """A sentence on which the greedy choice of tags fails."""
    tags = "NVA" if level == HARD else "NV"
    length = 1 + level
    task = mark("Find the best tags for the sentence with the Viterbi algorithm.")
    return Draft(_hmm(rng, tags, length, "viterbi"), task, teaches=greedy_fails(tags, length))


def tagger_learning(rng: Random, level: int) -> Draft:
    """An E-step in which β overturns α at the first word, or a whole iteration of EM."""
    tags = "NV"
    if level == HARD:
        keys = _hmm(rng, tags, length=3, algorithm="em") | {"iterations": 1, "compare": False}
        task = mark("Make one iteration of EM: from the γ to the expected counts, and from those to a new model.")
        return Draft(keys, task)

    def teaches(values: Values) -> bool:
        best_by_alpha = max(tags, key=lambda tag: values[f"alpha({tag},1)"])
        best_by_gamma: str = values["likeliest(1)"][0]
        return best_by_gamma != best_by_alpha

    task = mark("Make the E-step: find α and β, and from them the posteriors γ.")
    return Draft(_hmm(rng, tags, length=1 + level, algorithm="forward-backward"), task, teaches)
