"""Time and memory at a usual size and at ten times that, each in a new process with 4 GB."""

from tests.large import grammar, labelled, measured, tagged, text, trees

_ROOM = 15
"""Ten times the job may cost so many times as much: sorting and the caches take a little more."""
_UNRESOLVED_SECONDS, _UNRESOLVED_MEGABYTES = 0.1, 10
JOBS = [
    ("Zipf", 500_000, "tokens", lambda n: {"kind": "text", "text": text(n)}),
    ("collocations", 200_000, "tokens", lambda n: {"kind": "text", "algorithm": "collocations", "text": text(n)}),
    ("trigrams", 300_000, "tokens", lambda n: {"kind": "ngram", "order": 2, "train": text(n), "input": "w1 w2"}),
    ("naive Bayes", 200_000, "tokens", lambda n: {"kind": "naive-bayes", "train": labelled(n, 2), "input": "w1"}),
    ("Viterbi", 10_000, "words", lambda n: {"kind": "hmm", "train": tagged(2000, 17), "input": text(n, n)}),
    ("tagging", 25_000, "tokens", lambda n: {"kind": "hmm", "algorithm": "evaluate", **_corpora(n)}),
    ("EM", 25_000, "tokens", lambda n: {"kind": "hmm", "algorithm": "em", "iterations": 3, "train": tagged(n, 17)}),
    ("CRF", 10_000, "tokens", lambda n: {"kind": "crf", "algorithm": "gradient", "iterations": 3, **_corpora(n)}),
    ("perceptron", 30_000, "tokens", lambda n: {"kind": "linear", "algorithm": "perceptron", "train": labelled(n, 2)}),
    ("100 words", 10_000, "rules", lambda n: {"kind": "pcfg", "grammar": grammar(n), "input": "a " * 100}),
    ("a treebank's grammar", 3000, "trees", lambda n: {"kind": "pcfg", "algorithm": "estimate", "train": trees(n)}),
]


def _corpora(tokens):
    return dict.fromkeys(("train", "test"), tagged(tokens, 17))


def measure(data):
    for name, size, unit, keys in JOBS:
        usual, large = measured(keys(size)), measured(keys(10 * size))
        figure = f"{usual.seconds:.1f} → {large.seconds:.1f} s, {usual.megabytes:.0f} → {large.megabytes:.0f} MB"
        slower = large.seconds / max(usual.seconds, _UNRESOLVED_SECONDS)
        larger = large.megabytes / max(usual.megabytes, _UNRESOLVED_MEGABYTES)
        met = not large.refusal and max(slower, larger) <= _ROOM
        yield f"{name}, {size:,} → {10 * size:,} {unit}", large.refusal or figure, f"≤ {_ROOM} ×", met
