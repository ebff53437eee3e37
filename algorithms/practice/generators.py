"""For each chapter, a way to draw a small problem, and a test of whether there is something to learn from it."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise, product
from random import Random
from typing import Any, NamedTuple

from algorithms.language import mark, with_decimal_sign

Values = Mapping[str, Any]
"""Of a run's quantities, by their names."""
_NOUNS, _VERBS = ("cats", "dogs", "birds", "cooks", "kids", "fans"), ("see", "like", "feed", "hear", "draw")
_AMBIGUOUS = ("fish", "can", "book", "fly", "watch", "light", "park", "play")
_TOPICS = {"sport": ("goal", "match", "team", "coach"), "politics": ("vote", "party", "law", "debate")}


class Draft(NamedTuple):
    keys: dict[str, object]
    task: str
    """Marked for translation."""
    teaches: Callable[[Values], bool] = lambda values: True


def _shares(rng: Random, count: int, whole: int = 10) -> list[float]:
    """Tenths that sum to 1, none of them 0."""
    return [(b - a) / whole for a, b in pairwise([0, *sorted(rng.sample(range(1, whole), count - 1)), whole])]


def _written(value: object) -> str:
    return with_decimal_sign(str(value))


def _grid(columns: Sequence[str], rows: Mapping[str, Sequence[object]]) -> str:
    width = max(map(len, [*columns, *rows, "0.25"])) + 2
    lines = [["", *columns], *([name, *map(_written, cells)] for name, cells in rows.items())]
    return "".join("".join(cell.ljust(width) for cell in line).rstrip() + "\n" for line in lines)


def _listed(names: Sequence[str], values: Sequence[object]) -> str:
    return "".join(f"p({name}) = {_written(value)}\n" for name, value in zip(names, values, strict=True))


def _lines(lines: Sequence[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def _largest(values: Values, prefix: str) -> str:
    """What is in the brackets of the largest of some quantities."""
    return max((name for name in values if name.startswith(prefix)), key=values.__getitem__).removeprefix(prefix)


def counting(rng: Random, level: int) -> Draft:
    words = ["the", *rng.sample(_NOUNS, 2 + level), *rng.sample(_VERBS, level)]
    text = " ".join(rng.choices(words, [1 / rank for rank in range(1, len(words) + 1)], k=6 + 4 * level))
    task = mark("Count the types and the tokens of this text, and see whether f · r stays the same.")
    keys: dict[str, object] = {"kind": "text", "algorithm": "zipf", "text": text}
    keys["ask"] = f"types({len(text.split()) // 2}) types({len(text.split())}) product spectrum(1) spectrum(2)"
    return Draft(keys, task, lambda _: len(set(text.split())) > 3)


def probability(rng: Random, level: int) -> Draft:
    causes, signs = ["noun", "verb", "adjective"][: 2 + (level > 1)], ["ends-in-s", "other"]
    likelihoods = {cause: _shares(rng, 2) for cause in causes}
    keys: dict[str, object] = {"kind": "distribution", "algorithm": "bayes", "input": signs[0]}
    keys |= {"prior": _listed(causes, _shares(rng, len(causes), 100 if level > 2 else 10))}
    likeliest = max(causes, key=lambda cause: likelihoods[cause][0])
    task = mark("A word ends in s. Use Bayes' theorem to find how likely each word class is.")
    return Draft(
        keys | {"likelihoods": _grid(signs, likelihoods)},
        task,
        lambda values: not _largest(values, "posterior(").startswith(likeliest),
    )


def information(rng: Random, level: int) -> Draft:
    halves = [2, 2]
    while len(halves) < 4 + (level == 1) * rng.randrange(2):
        halves += [2 * halves.pop(rng.randrange(len(halves)))] * 2
    names, keys = "abcde"[: len(halves)], {"kind": "distribution", "algorithm": "entropy"}
    dyadic = _listed(names, [f"1/{each}" for each in rng.sample(halves, len(halves))])
    if level == 1:
        return Draft({**keys, "p": dyadic}, mark("Find the entropy in bits, and the perplexity."))
    if level == 2:
        task = mark("The symbols follow p, but their code was made for q. How many bits does that waste?")
        return Draft({**keys, "p": _listed(names, _shares(rng, 4)), "q": dyadic}, task)
    cells = _shares(rng, 4)
    task = mark("How much does one variable tell about the other? Find their entropies in bits.")
    joint = _grid(["c", "d"], {"a": cells[:2], "b": cells[2:]})
    return Draft({**keys, "p": joint}, task, lambda values: values["mutual_information"] > 0.03)


def tests(rng: Random, level: int) -> Draft:
    if level == 1:
        trials = rng.randint(5, 9)
        keys = {
            "algorithm": "binomial-test",
            "trials": trials,
            "successes": trials - rng.randint(1, 2),
            "side": "right",
        }
        task = mark("A coin shows heads in most of its throws. Find the p-value: could it still be fair?")
        return Draft({"kind": "counts", **keys, "probability": 0.5}, task)
    whole, first, second = 10 ** (level - 1) * rng.choice([10, 20]), 10 * rng.randint(1, 4), 10 * rng.randint(1, 4)
    both = rng.randint(3, min(first, second) - 1)
    rows = {"strong": [both, first - both], "other": [second - both, whole - first - second + both]}
    task = mark("Is “strong tea” a collocation? Compare the observed counts with the expected ones.")
    keys = {"kind": "counts", "algorithm": "association", "contingency": _grid(["tea", "other"], rows)}
    keys["ask"] = "margin expected chi_square t_score pmi" + " llr" * (level > 2)
    return Draft(keys, task, lambda _: both * whole > 1.3 * first * second)


def language_models(rng: Random, level: int) -> Draft:
    nouns, verbs = rng.sample(_NOUNS, 2 + (level > 1)), rng.sample(_VERBS, 2)

    def sentence() -> str:
        return " ".join([rng.choice(nouns), rng.choice(verbs), *rng.choices(nouns, k=rng.random() < 0.7)])

    train, own = [sentence() for _ in range(2 + 2 * level)], sentence()
    keys = {"kind": "ngram", "algorithm": "score", "smoothing": "none", "input": own, "train": _lines(train)}
    keys["ask"] = "p prefix cross_entropy perplexity"
    task = mark("Estimate a bigram model from the text, with start and end symbols, and score the sentence.")
    return Draft(dict(keys), task, lambda values: own not in train and 1.5 < values.get("perplexity", 0) < 100)


def smoothing(rng: Random, level: int) -> Draft:
    pairs = list(product("ab" if level < 3 else "abc", "abc"))
    counts = {pair: rng.choice([1, 1, 2, 2, 3, 4]) for pair in sorted(rng.sample(pairs, len(pairs) * 2 // 3))}
    method = ("add", "interpolated", "kneser-ney")[level - 1]
    keys: dict[str, object] = {"kind": "ngram", "algorithm": "estimate", "smoothing": method}
    keys |= {"lambda": rng.choice([0.5, 1])} if level == 1 else {}
    keys["ask"] = "p" + " discount backoff" * (level > 1)
    keys["counts"] = _lines([f"f({first} {second}) = {count}" for (first, second), count in counts.items()])
    task = mark("Smooth these bigram counts, so that the unseen pairs get a probability too.")
    return Draft(keys, task, lambda _: {1, 2} <= {*counts.values()} and len({second for _, second in counts}) == 3)


def naive_bayes(rng: Random, level: int) -> Draft:
    classes, words = list(_TOPICS), [*rng.sample(_TOPICS["sport"], 2), *rng.sample(_TOPICS["politics"], 2)]
    prior = _shares(rng, 2)
    keys = {"kind": "naive-bayes", "algorithm": "classify", "input": " ".join(rng.choices(words, k=1 + level))}
    keys |= {"prior": _listed(classes, prior), "likelihoods": _grid(words, {each: _shares(rng, 4) for each in classes})}
    task = mark("Classify the text with naive Bayes, and find the posterior of each class.")
    return Draft(dict(keys), task, lambda values: prior[classes.index(values["best"][0])] < 0.5)


def _hmm(rng: Random, tags: Sequence[str], length: int, algorithm: str) -> dict[str, object]:
    words = rng.sample(_AMBIGUOUS, 3)
    rows = {"<s>": [*_shares(rng, len(tags)), "-"]} | {tag: [*_shares(rng, len(tags) + 1)] for tag in tags}
    return {
        "kind": "hmm",
        "algorithm": algorithm,
        "input": " ".join([*words, *words][:length]),
        "transitions": _grid([*tags, "</s>"], rows),
        "emissions": _grid(words, {tag: _shares(rng, 3) for tag in tags}),
    }


def _greedy_fails(tags: Sequence[str], length: int) -> Callable[[Values], bool]:
    """Whether the best path leaves out the best cell of some column."""

    def teaches(values: Values) -> bool:
        cells = ((values[f"tag({i})"][0], i) for i in range(1, length + 1))
        return any(values[f"delta({own},{i})"] < max(values[f"delta({t},{i})"] for t in tags) for own, i in cells)

    return teaches


def hmm(rng: Random, level: int) -> Draft:
    tags, length = "NVA"[: 2 + (level > 2)], (2, 3, 4)[level - 1]
    task = mark("Find the best tags for the sentence with the Viterbi algorithm.")
    return Draft(_hmm(rng, tags, length, "viterbi"), task, _greedy_fails(tags, length))


def tagger_learning(rng: Random, level: int) -> Draft:
    if level == 3:
        task = mark("Make one iteration of EM: from the γ to the expected counts, and from those to a new model.")
        return Draft(_hmm(rng, "NV", 3, "em") | {"iterations": 1, "compare": False}, task)

    def teaches(values: Values) -> bool:
        return bool(values["likeliest(1)"][0] != max("NV", key=lambda tag: values[f"alpha({tag},1)"]))

    task = mark("Make the E-step: find α and β, and from them the posteriors γ.")
    return Draft(_hmm(rng, "NV", 1 + level, "forward-backward"), task, teaches)


def parsing(rng: Random, level: int) -> Draft:
    (first, second, third), verb = rng.sample(_NOUNS, 3), rng.choice(_VERBS)
    rules = {
        "S": ["NP VP"],
        "VP": ["V NP", "V NP PP" if level == 1 else "VP PP"],
        "NP": ["NP PP", first, second, third],
        "PP": ["P NP"],
        "V": [verb],
        "P": ["with"],
    }
    lines = [
        f"{left} → {right}  {_written(f'{p:g}')}"
        for left, rights in rules.items()
        for right, p in zip(rights, _shares(rng, len(rights)), strict=True)
    ]
    keys = {"kind": "pcfg", "input": f"{first} {verb} {second} with {third}", "grammar": _lines(lines)}
    if level < 3:
        task = mark("The sentence is ambiguous. Find its best parse with the Viterbi algorithm.")
        return Draft({**keys, "algorithm": "viterbi"}, task)
    task = mark("The sentence is ambiguous. Find the inside and outside probabilities, and the posteriors γ.")
    return Draft({**keys, "algorithm": "inside-outside"}, task)


def _tree(rng: Random, phrases: int) -> str:
    """With so many prepositional phrases."""

    def noun() -> str:
        return f"(NP {rng.choice(['', '(D the) ', '(D the) (A old) '])}(N {rng.choice(_NOUNS)}))"

    own, rest = noun(), ""
    for _ in range(phrases):
        phrase = f"(PP (P {rng.choice(['with', 'near'])}) {noun()})"
        own, rest = (f"(NP {own} {phrase})", rest) if rest or rng.random() < 0.5 else (own, f" {phrase}")
    return f"(S {noun()} (VP (V {rng.choice(_VERBS)}) {own}{rest}))"


def better_grammars(rng: Random, level: int) -> Draft:
    trees = [_tree(rng, level > 1), *(_tree(rng, 0) for _ in range(1 + (level > 2)))]
    keys = {"kind": "pcfg", "algorithm": "transform", "vertical": 2, "annotate_tags": False, "tree": 1}
    keys["ask"] = "label symbols rules"
    task = mark("Annotate the phrases of the first tree with their parents, like NP/S. How does the grammar grow?")
    return Draft({**keys, "train": _lines(trees)}, task)


def lexicalised(rng: Random, level: int) -> Draft:
    heads = _lines(["S left VP", "VP left V", "NP right N", "NP left NP", "PP left P"])
    keys = {"kind": "pcfg", "algorithm": "heads", "model": "lexicalised", "heads": heads}
    return Draft({**keys, "train": _lines([_tree(rng, level - 1)])}, mark("Find the head word of each constituent."))


def _labelled(rng: Random, count: int) -> str:
    words = {topic: rng.sample(own, 2) for topic, own in _TOPICS.items()}
    every, topics = [word for own in words.values() for word in own], list(_TOPICS) * count
    return _lines([f"{topic}\t{rng.choice(words[topic])} {rng.choice(every)}" for topic in topics[:count]])


def _weights(rng: Random, names: Sequence[str], values: Sequence[float] = (-2, -1, 1, 2, 3)) -> str:
    return _lines([f"{name} = {_written(rng.choice(values))}" for name in names])


def perceptron(rng: Random, level: int) -> Draft:
    train = _labelled(rng, 1 + level)
    words = list(dict.fromkeys(word for line in train.splitlines() for word in line.split()[1:]))
    keys = {"kind": "linear", "algorithm": "perceptron", "iterations": 1, "averaged": False, "shuffle": False}
    weights = _weights(rng, [f"{topic} {word}" for topic in _TOPICS for word in words], (-1.5, -0.4, 0.3, 0.8, 1.2))
    task = mark("Make one epoch of the perceptron, from these weights and in this order.")
    return Draft({**keys, "train": train, "weights": weights}, task, lambda values: 0 < values["errors(1)"] <= level)


def log_linear(rng: Random, level: int) -> Draft:
    if level == 1:
        words = [rng.choice(own) for own in _TOPICS.values()]
        keys: dict[str, object] = {"kind": "linear", "algorithm": "classify", "input": " ".join([*words, words[0]])}
        keys["weights"] = _weights(rng, [f"{t} {word}" for t in _TOPICS for word in words], (-1, -0.5, 0.5, 1, 1.5))
        task = mark("Find the score of each class, and its probability under the log-linear model.")
        return Draft(keys, task, lambda values: values["score(sport)"] != values["score(politics)"])
    words = rng.sample(_AMBIGUOUS, level)
    names = [*(f"TW {tag} {word}" for word in words for tag in "NV"), *(f"TT {a} {b}" for a in "NV" for b in "NV")]
    keys = {"kind": "crf", "algorithm": "viterbi", "input": " ".join(words), "features": ["TT", "TW"]}
    task = mark("Find the best tags under this CRF with the Viterbi algorithm.")
    return Draft(keys | {"weights": _weights(rng, names)}, task, _greedy_fails("NV", level))


GENERATORS: dict[str, Callable[[Random, int], Draft]] = {
    "counting": counting,
    "probability": probability,
    "information": information,
    "tests": tests,
    "language-models": language_models,
    "smoothing": smoothing,
    "naive-bayes": naive_bayes,
    "hmm": hmm,
    "tagger-learning": tagger_learning,
    "parsing": parsing,
    "better-grammars": better_grammars,
    "lexicalised": lexicalised,
    "perceptron": perceptron,
    "log-linear": log_linear,
}
"""By the names of the chapters."""
