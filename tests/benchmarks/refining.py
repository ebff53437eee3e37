"""Better grammars: their scores, and split-merge beside NLTK's parser and in the window."""

from algorithms import run
from algorithms.catalogue import open_file, parse, solve
from algorithms.problems.files import read_text
from algorithms.problems.messages import Block
from algorithms.problems.readers.grammars.treebanks import read_treebank
from algorithms.problems.source import edited
from tests.benchmarks.parsing import nltk_parser
from tests.benchmarks.timing import peak_megabytes, seconds, speed_row
from tests.benchmarks.window import longest_stall

FEATURES = ["arguments", "verb-form", "number"]
MODELS = [
    ("plain", {}, None),
    ("horizontal = 2", {"horizontal": 2}, None),
    ("vertical = 2", {"vertical": 2}, None),
    ("vertical = 2, horizontal = 2", {"vertical": 2, "horizontal": 2}, 0.76),
    ("three features, horizontal = 2", {"annotations": FEATURES, "horizontal": 2}, None),
    *((f"split-merge, rounds = {n}", {"model": "split-merge", "rounds": n}, None) for n in (1, 2, 3)),
    ("split-merge", {"model": "split-merge"}, 0.81),
]


def three_rounds(path):
    """From reading the file on."""
    return solve(parse(open_file(path), {"rounds": 3}), "split-merge")


def measure(data):
    path = data / "treebank" / "gum-train.ptb"
    ours = seconds(lambda: three_rounds(path))
    treebank = read_treebank(Block(read_text(path).text))
    peer = nltk_parser(treebank)
    sentences = [tree.words for tree in treebank.trees if len(tree.words) == 10][:10]
    theirs = seconds(lambda: [next(peer.parse(words)) for words in sentences])
    yield speed_row("three rounds, NLTK's Viterbi on ten sentences", ours, theirs, goal=1)
    script = f"from pathlib import Path; from tests.benchmarks.refining import *; three_rounds(Path({str(path)!r}))"
    yield "peak memory of those", f"{(peak := peak_megabytes(script)):.0f} MB", "≤ 2,000 MB", peak <= 2000
    stall = longest_stall(edited(open_file(path), {"algorithm": "split-merge", "rounds": 3, "seed": 1}))
    yield "longest stall of the window in those", f"{stall * 1000:.0f} ms", "", True
    for name, keys, goal in MODELS:
        keys |= {"test_file": path.with_name("gum-test.ptb"), "ignore_punctuation": True}
        short, long = (run(path, "evaluate", settings=keys | {"max_length": n})["result"]["f1"] for n in (20, 40))
        figure = f"{short:.1%} up to 20 words, {long:.1%} up to 40"
        yield f"F₁, {name}", figure, f"≥ {goal:.0%}" if goal else "", short >= (goal or 0)
