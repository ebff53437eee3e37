"""A Kneser-Ney trigram model beside `nltk.lm`, and the accuracy of the language guesser and of naive Bayes."""

import random
import tempfile
import tracemalloc
from pathlib import Path

from nltk.lm import KneserNeyInterpolated
from nltk.lm.preprocessing import padded_everygram_pipeline

from algorithms import run
from algorithms.engines.backoff.estimator import KNESER_NEY, Smoothing
from algorithms.ngrams.model import Ngrams, counted
from algorithms.problems.files import read_text
from algorithms.problems.messages import Block
from algorithms.problems.readers.corpora.streams import Units, as_lines, read_stream
from tests.benchmarks.timing import race, speed_row

SCORED = 30
"""Sentences for NLTK. We score all of the held-out tenth, and the times are compared per token."""


def stream(text):
    return read_stream.__wrapped__(Block(text), Units())


def fit(text):
    training = stream(text)
    return Ngrams(counted.__wrapped__(training, 2), Smoothing(KNESER_NEY), 2, training)


def peer_fit(sentences):
    peer = KneserNeyInterpolated(3)
    peer.fit(*padded_everygram_pipeline(3, sentences))
    return peer


def peak(work):
    tracemalloc.start()
    work()
    _, most_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return most_bytes / 2**20


def speeds(data):
    lines = as_lines(Block(read_text(data / "text" / "tom-sawyer.txt").text), True, [])
    book = read_stream(lines, Units(punctuation=True))
    sentences = [book.sentence(n)[:-1] for n in range(len(book))]
    train = [words for n, words in enumerate(sentences) if n % 10]
    test = sentences[::10]
    text = "\n".join(map(" ".join, train))
    held = "\n".join(map(" ".join, test))
    yield speed_row("fitting Kneser-Ney trigrams, nltk.lm", *race(lambda: fit(text), lambda: peer_fit(train)), goal=10)
    model = fit(text)
    peer = peer_fit(train)
    grams = []
    for words in test[:SCORED]:
        padded = ("<s>", "<s>", *words, "</s>")
        grams += [padded[i : i + 3] for i in range(len(words) + 1)]
    ours, theirs = race(
        lambda: model.scored(stream(held)), lambda: [peer.score(gram[-1], gram[:-1]) for gram in grams], rounds=3
    )
    yield speed_row("scoring, per token", ours / len(stream(held).codes), theirs / len(grams), goal=1000)
    # Ten copies would add no n-gram, so each has its words shuffled.
    rng = random.Random(0)
    tenfold = "\n".join(" ".join(rng.sample(words, len(words))) for words in train * 10)
    one, ten = race(lambda: fit(text), lambda: fit(tenfold))
    yield "fitting ten times the text", f"{ten / one:.1f} × the time", "≤ 12", ten <= 12 * one
    one = peak(lambda: fit(text))
    ten = peak(lambda: fit(tenfold))
    yield "peak memory of that", f"{ten / one:.1f} × ({ten:.0f} MB, {one:.1f} MB)", "≤ 12", ten <= 12 * one


def measure(data):
    yield from speeds(data)
    lines = {path.stem: path.read_text(encoding="utf-8").splitlines() for path in (data / "languages").glob("??.txt")}
    held = [(name, line) for name, text in lines.items() for line in text[-100:] if len(line) >= 40]
    with tempfile.TemporaryDirectory() as folder:
        (empty := Path(folder, "empty.toml")).write_text("kind = 'ngram'")
        trained = {name: "\n".join(text[:-100]) for name, text in lines.items()}
        bundled = {f"{name}_file": f"bundled:{name}" for name in lines}
        for what, languages, goal in (("ten languages", trained, 0.995), ("the bundled samples", bundled, 0)):
            keys = {"languages": languages, "order": 3, "input": "\n".join(line for _, line in held)}
            items = run(empty, settings=keys)["result"]["items"]
            right = sum(item["best"] == name for item, (name, _) in zip(items, held, strict=True))
            yield (
                f"identified, {what}",
                f"{right} of {len(held)}",
                f"≥ {goal:.1%}" if goal else "",
                right >= goal * len(held),
            )
    sms = read_text(path := data / "classify" / "sms-spam.tsv").text.rstrip("\n").split("\n")
    result = run(path, "evaluate", settings={"train": sms[:-1000], "test": sms[-1000:]})["result"]
    yield "naive Bayes, last 1,000 SMS", f"{result['accuracy']:.1%}", "≥ 98.3%", result["accuracy"] >= 0.983
    paths = (data / "senses").glob("*-train.tsv")
    results = [
        run(path, "evaluate", settings={"test_file": str(path).replace("-train", "-eval")})["result"] for path in paths
    ]
    right = round(sum(result["accuracy"] * result["examples"] for result in results))
    baseline = round(sum(result["baseline_accuracy"] * result["examples"] for result in results))
    size = sum(result["examples"] for result in results)
    yield "naive Bayes, eight homographs", f"{right} of {size}, baseline {baseline}", "> baseline", right > baseline
