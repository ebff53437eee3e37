"""The kinds `ngram` and `naive-bayes`, which are smoothed alike."""

from algorithms.language import mark
from algorithms.problems.keys import Algorithm, Key, Kind, Type
from algorithms.problems.labelled import read_labelled
from algorithms.problems.messages import Block, ProblemError
from algorithms.problems.ngram_counts import MAX_ORDER
from algorithms.problems.prose_tables import looks_labelled
from algorithms.steps.tables import Edits

_METHODS = {
    "none": mark("none"),
    "add": mark("add-λ"),
    "absolute": mark("absolute"),
    "katz": mark("Katz"),
    "interpolated": mark("interpolated"),
    "kneser-ney": mark("Kneser-Ney"),
}
_SHARED = (
    Key("smoothing", Type.CHOICE, "interpolated", mark("Smoothing"), choices=_METHODS, wide=True),
    Key("lambda", Type.NUMBER, 1.0, "λ", (1e-12, 10**6)),
    Key("discount", Type.NUMBER, None, "δ", (0, 1), least=mark("auto")),
    Key("vocabulary", Type.INTEGER, None, mark("Size B"), (0, 2 * 10**9), least=mark("seen")),
    Key("end_symbol", Type.SWITCH, True, mark("End symbol")),
    Key("given", Type.CHOICE, choices={"rows": "", "columns": ""}),
    Key("prior", Type.BLOCK),
    Key("seed", Type.INTEGER, 0, mark("Seed")),
)
_TEXT = ("train", "text")
_MODEL = (*_TEXT, "counts")

NGRAM = Kind(
    "ngram",
    mark("Language model"),
    keys=(
        Key("train", Type.BLOCK, label=mark("Training text")),
        Key("text", Type.BLOCK),
        Key("counts", Type.BLOCK, label=mark("Counts")),
        Key("test", Type.BLOCK, label=mark("Test text")),
        Key("languages", Type.BLOCKS, label=mark("A language")),
        Key("unit", Type.CHOICE, None, mark("Unit"), choices={"word": mark("word"), "char": mark("char")}),
        Key("order", Type.INTEGER, 1, mark("Order"), (0, MAX_ORDER)),
        Key(
            "sentences",
            Type.CHOICE,
            None,
            mark("Sentences"),
            choices={"lines": mark("lines"), "running": mark("running")},
        ),
        Key("lowercase", Type.SWITCH, False, mark("Lower case")),
        Key("draws", Type.INTEGER, 5, mark("Draws"), (1, 200)),
        Key("max_length", Type.INTEGER, None, bounds=(1, 1000)),
        *_SHARED,
    ),
    algorithms=(
        Algorithm("score", mark("Score"), "markov.ngram_solvers:score", [_MODEL, ("input", "test")]),
        Algorithm("estimate", mark("Training"), "markov.ngram_solvers:estimate", [_MODEL]),
        Algorithm("generate", mark("Generate"), "markov.ngram_solvers:generate", [_MODEL]),
        Algorithm("compare", mark("Compare"), "markov.ngram_solvers:compare", [_TEXT]),
        Algorithm("held-out", mark("Held out"), "markov.ngram_solvers:held_out", [_TEXT]),
        Algorithm("evaluate", mark("Evaluation"), "markov.ngram_solvers:evaluate", [_MODEL, ("test",)]),
        Algorithm("identify", mark("Identify"), "markov.ngram_solvers:identify", [("languages",), ("input",)]),
    ),
)


def _sample_text(text: str) -> Edits:
    try:
        examples = read_labelled(Block(text[: text.rfind("\n", 0, 60_000) + 1 or None]), prose=True).examples
    except ProblemError:
        return {}
    return {
        "input": " ".join(min((each.text.split() for each in examples), key=lambda words: abs(len(words) - 9))[:40])
    }


_CLASSIFIER = ("train", "likelihoods", "text")
NAIVE_BAYES = Kind(
    "naive-bayes",
    mark("Naive Bayes classifier"),
    keys=(
        Key("likelihoods", Type.BLOCK),
        Key("train", Type.BLOCK, label=mark("Training data")),
        Key("dev", Type.BLOCK, label=mark("Development data")),
        Key("test", Type.BLOCK, label=mark("Test data")),
        Key("label_column", Type.NAME, None, mark("Labels in"), wide=True),
        Key("text_column", Type.NAME, None, mark("Texts in"), wide=True),
        Key("lowercase", Type.SWITCH, True, mark("Lower case")),
        Key("target", Type.NAME, None, mark("Target")),
        Key("window", Type.INTEGER, 0, mark("Window"), (0, 1000), least=mark("all")),
        Key("stop_words", Type.BLOCK, label=mark("Stop words")),
        Key("stop_frequent", Type.INTEGER, 0, mark("Stop top"), (0, 100_000), least=mark("none")),
        Key("text", Type.BLOCK, label=mark("Text for pseudowords")),
        Key("words", Type.NAME, None, mark("Two words")),
        *_SHARED,
    ),
    algorithms=(
        Algorithm("classify", mark("Classify"), "markov.naive_bayes_solvers:classify", [_CLASSIFIER, ("input",)]),
        Algorithm(
            "evaluate", mark("Evaluation"), "markov.naive_bayes_solvers:evaluate", [_CLASSIFIER, ("test", "dev")]
        ),
        Algorithm("pseudowords", mark("Pseudowords"), "markov.naive_bayes_solvers:pseudowords", [("text",)]),
        Algorithm("estimate", mark("Training"), "markov.naive_bayes_solvers:estimate", [_TEXT]),
        Algorithm("linear", mark("As linear"), "markov.naive_bayes_solvers:linear", [_CLASSIFIER, ("input",)]),
    ),
    data_key=lambda text: "train" if looks_labelled(text) else None,
    sample=_sample_text,
)
