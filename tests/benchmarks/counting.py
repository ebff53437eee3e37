"""Zipf's law at scale, and collocations beside NLTK."""

import itertools
import statistics
import tempfile
from pathlib import Path

import numpy as np
from nltk.collocations import BigramAssocMeasures, BigramCollocationFinder

from algorithms import run
from algorithms.catalogue import open_file
from algorithms.problems.files import read_text
from algorithms.problems.readers.corpora.texts import Tokenisation
from tests.benchmarks.timing import race, speed_row
from tests.benchmarks.window import longest_stall, shown_window, step_times

_fresh = itertools.count()


def write_text(path, tokens):
    """Ranks drawn by Zipf's law, so that the vocabulary grows as that of real text does."""
    rng = np.random.default_rng(0)
    ranks = (np.exp(rng.random(tokens) ** 1.3 * np.log(1_000_000))).astype(int).tolist()
    ends = rng.choice([" ", ", ", ". ", "\n"], tokens, p=[0.8, 0.07, 0.05, 0.08]).tolist()
    path.write_text("".join(f"w{rank:x}{end}" for rank, end in zip(ranks, ends, strict=True)))
    return path


def changed(path):
    """So that nothing is taken from a cache."""
    with path.open("a") as file:
        file.write(" ")
    return path


def measure(data):
    with tempfile.TemporaryDirectory() as folder:
        small, large = (write_text(Path(folder, f"{n}.txt"), n) for n in (10**6, 10**7))
        one, ten = race(lambda: run(changed(small)), lambda: run(changed(large)), rounds=3)
        yield (
            "Zipf, 10 million tokens",
            f"{ten / one:.1f} × 1 million ({ten:.2f} s, {one:.2f} s)",
            "≤ 12",
            ten <= 12 * one,
        )
        stall = longest_stall(open_file(changed(large)))
        yield "longest stall of the window in reading those", f"{stall * 1000:.0f} ms", "", True
        with shown_window() as (app, window):
            times = step_times(app, window.session, open_file(large), lambda n: range(1, n))
        figure = f"{statistics.median(times) * 1000:.1f} ms (slowest {max(times) * 1000:.0f} ms)"
        yield "painted step on those", figure, "", True
    book = read_text(data / "text" / "tom-sawyer.txt").text
    words = Tokenisation().words(book)

    def ours():
        run("collocations", settings={"text": book + " " * next(_fresh), "lowercase": False})

    def theirs():
        BigramCollocationFinder.from_words(words).nbest(BigramAssocMeasures.likelihood_ratio, 100)

    yield speed_row("collocations of Tom Sawyer, NLTK's finder", *race(ours, theirs, rounds=9), goal=5)
