"""Exercises on words, probability, information and significance."""

from random import Random

from algorithms.language import mark
from algorithms.practice.generators.drafts import (
    EASY,
    HARD,
    MEDIUM,
    NOUNS,
    VERBS,
    Draft,
    Values,
    distribution,
    grid,
    shares,
)

_FEWEST_TYPES = 4
_LEAST_MUTUAL_INFORMATION = 0.03
_LEAST_OBSERVED_PER_EXPECTED = 1.3


def types_and_tokens(rng: Random, level: int) -> Draft:
    """A short text whose words are drawn by Zipf's law."""
    words = ["the", *rng.sample(NOUNS, 2 + level), *rng.sample(VERBS, level)]
    weights = [1 / rank for rank in range(1, len(words) + 1)]
    tokens = rng.choices(words, weights, k=6 + 4 * level)
    keys = {
        "kind": "text",
        "algorithm": "zipf",
        "text": " ".join(tokens),
        "ask": f"types({len(tokens) // 2}) types({len(tokens)}) product spectrum(1) spectrum(2)",
    }
    task = mark("Count the types and the tokens of this text, and see whether f · r stays the same.")
    return Draft(keys, task, teaches=lambda _: len(set(tokens)) >= _FEWEST_TYPES)


def bayes(rng: Random, level: int) -> Draft:
    """A case in which the prior overturns the likelihood."""
    causes = ["noun", "verb"] if level == EASY else ["noun", "verb", "adjective"]
    likelihoods = {cause: shares(rng, 2) for cause in causes}
    prior = shares(rng, len(causes), parts=100 if level == HARD else 10)
    keys = {
        "kind": "distribution",
        "algorithm": "bayes",
        "input": "ends-in-s",
        "prior": distribution(causes, prior),
        "likelihoods": grid(["ends-in-s", "other"], likelihoods),
    }

    def teaches(values: Values) -> bool:
        best_by_likelihood = max(causes, key=lambda cause: likelihoods[cause][0])
        best_by_posterior = max(causes, key=lambda cause: values[f"posterior({cause}|ends-in-s)"])
        return best_by_posterior != best_by_likelihood

    task = mark("A word ends in s. Use Bayes' theorem to find how likely each word class is.")
    return Draft(keys, task, teaches)


def _powers_of_a_half(rng: Random, may_be_five: bool) -> list[str]:
    """Four or five fractions that sum to 1. They come of halving one of them again and again."""
    denominators = [2, 2]
    while True:
        wants_five = rng.randrange(2) == 1 and may_be_five
        if len(denominators) >= (5 if wants_five else 4):
            break
        halved = denominators.pop(rng.randrange(len(denominators)))
        denominators += [2 * halved, 2 * halved]
    return [f"1/{denominator}" for denominator in rng.sample(denominators, len(denominators))]


def entropy(rng: Random, level: int) -> Draft:
    """An entropy, a cross-entropy or a mutual information."""
    fractions = _powers_of_a_half(rng, may_be_five=level == EASY)
    outcomes = "abcde"[: len(fractions)]
    dyadic = distribution(outcomes, fractions)
    keys = {"kind": "distribution", "algorithm": "entropy"}
    if level == EASY:
        return Draft({**keys, "p": dyadic}, mark("Find the entropy in bits, and the perplexity."))
    p = shares(rng, 4)
    if level == MEDIUM:
        task = mark("The symbols follow p, but their code was made for q. How many bits does that waste?")
        return Draft({**keys, "p": distribution(outcomes, p), "q": dyadic}, task)
    joint = grid(["c", "d"], {"a": p[:2], "b": p[2:]})
    task = mark("How much does one variable tell about the other? Find their entropies in bits.")
    return Draft(
        {**keys, "p": joint}, task, teaches=lambda values: values["mutual_information"] > _LEAST_MUTUAL_INFORMATION
    )


def significance(rng: Random, level: int) -> Draft:
    return _coin(rng) if level == EASY else _collocation(rng, level)


def _coin(rng: Random) -> Draft:
    trials = rng.randint(5, 9)
    keys = {
        "kind": "counts",
        "algorithm": "binomial-test",
        "trials": trials,
        "successes": trials - rng.randint(1, 2),
        "side": "right",
        "probability": 0.5,
    }
    return Draft(keys, mark("A coin shows heads in most of its throws. Find the p-value: could it still be fair?"))


def _collocation(rng: Random, level: int) -> Draft:
    """Two words that come together clearly more often than by chance."""
    total = 10 ** (level - 1) * rng.choice([10, 20])
    strong = 10 * rng.randint(1, 4)
    tea = 10 * rng.randint(1, 4)
    both = rng.randint(3, min(strong, tea) - 1)
    rows = {"strong": [both, strong - both], "other": [tea - both, total - strong - tea + both]}
    asked = "margin expected chi_square t_score pmi"
    keys = {
        "kind": "counts",
        "algorithm": "association",
        "contingency": grid(["tea", "other"], rows),
        "ask": f"{asked} llr" if level == HARD else asked,
    }
    task = mark("Is “strong tea” a collocation? Compare the observed counts with the expected ones.")
    return Draft(keys, task, teaches=lambda _: both * total > _LEAST_OBSERVED_PER_EXPECTED * strong * tea)
