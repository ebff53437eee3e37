"""The kinds `ngram` and `naive-bayes`, which are smoothed alike."""

from algorithms.kinds.conditions import any_block, has_any, has_grid, has_none
from algorithms.language import mark
from algorithms.problems.keys import Algorithm, Condition, Key, Kind, Type
from algorithms.problems.labelled import read_labelled
from algorithms.problems.messages import Block, ProblemError
from algorithms.problems.ngram_counts import MAX_ORDER
from algorithms.problems.problem import Problem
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


def _is_counted(problem: Problem, algorithm: str) -> bool:
    return not problem.has("likelihoods") or algorithm in ("estimate", "pseudowords")


def _adds(problem: Problem, algorithm: str) -> bool:
    return problem["smoothing"] == "add" or algorithm == "compare"


def _discounts(problem: Problem, algorithm: str) -> bool:
    return problem["smoothing"] not in ("none", "add") or algorithm in ("compare", "held-out")


def _has_somewhere_to_give(problem: Problem, algorithm: str) -> bool:
    """Without B, the empty context keeps its relative frequencies. `held-out` and `identify` choose a B."""
    has_context = problem.values.get("order") != 0
    return has_context or bool(problem["vocabulary"]) or algorithm in ("held-out", "identify")


def _can_end(problem: Problem, algorithm: str) -> bool:
    if not problem.has("counts") or not problem["end_symbol"] or algorithm == "identify":
        return True
    return any_block(problem, ["counts"], lambda block: "/" in block.text)


_COUNTED = Condition(
    _is_counted, mark("The typed likelihoods are used as they are. It counts for a classifier trained from “train”.")
)
_NO_LIKELIHOODS = Condition(_is_counted, mark("The typed likelihoods are used. Remove them to train on this data."))
_ADDS = Condition(_adds, mark('It counts only with smoothing = "add".'))
_DISCOUNTS = Condition(
    _discounts, mark('It counts only with the smoothings "absolute", "katz", "interpolated" and "kneser-ney".')
)
_GIVES = Condition(
    _has_somewhere_to_give, mark("At order 0 nothing is discounted. Raise “order”, or set “vocabulary”.")
)
_CAN_END = Condition(_can_end, mark("The counts have no </s>. Add counts such as f(a </s>) = 1."))
_HAS_SENTENCES = has_any(
    "train", "text", "test", "languages", reason=mark("It counts only for a text in “train” or “test”.")
)
_NO_TRAIN = has_none("train", reason=mark("The model is trained from “train”. Remove that to use this text."))
_HAS_LANGUAGES = has_any(
    "languages", reason=mark("It gives the chances of languages, and counts only with [languages].")
)
_HAS_LIKELIHOODS = has_any(
    "likelihoods", reason=mark("The classes' shares are counted in training. It counts only with typed “likelihoods”.")
)
_HAS_EXAMPLES = has_any("train", "dev", "test", reason=mark("It counts only for a table in “train”, “dev” or “test”."))
_HAS_TEXT = has_any("text", reason=mark("It counts only for pseudowords. Give a plain text in “text”."))
_HAS_OWN_TARGET = has_any(
    "train", "likelihoods", reason=mark("The target is the pseudoword. It counts for examples in “train”.")
)
_NO_TEST = has_none("test", reason=mark("The classifier is scored on “test”. Remove that to score it on this data."))
_NEVER_RANDOM = Condition(lambda problem, algorithm: False, mark("Naive Bayes leaves nothing to chance. Remove it."))

_SMOOTHING = (
    Key("smoothing", Type.CHOICE, "interpolated", mark("Smoothing"), choices=_METHODS, wide=True, counts_if=[_COUNTED]),
    Key("lambda", Type.NUMBER, 1.0, "λ", (1e-12, 10**6), counts_if=[_COUNTED, _ADDS]),
    Key("discount", Type.NUMBER, None, "δ", (0, 1), least=mark("auto"), counts_if=[_COUNTED, _DISCOUNTS, _GIVES]),
    Key("vocabulary", Type.INTEGER, None, mark("Size B"), (0, 2 * 10**9), least=mark("seen"), counts_if=[_COUNTED]),
    Key("end_symbol", Type.SWITCH, True, mark("End symbol"), counts_if=[_CAN_END]),
    Key("given", Type.CHOICE, choices={"rows": "", "columns": ""}, counts_if=[has_grid("counts", "likelihoods")]),
)
_TEXT = ("train", "text")
_MODEL = (*_TEXT, "counts")

NGRAM = Kind(
    "ngram",
    mark("Language model"),
    keys=(
        Key("train", Type.BLOCK, label=mark("Training text")),
        Key("text", Type.BLOCK, counts_if=[_NO_TRAIN]),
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
            counts_if=[_HAS_SENTENCES],
        ),
        Key("lowercase", Type.SWITCH, False, mark("Lower case")),
        Key("draws", Type.INTEGER, 5, mark("Draws"), (1, 200)),
        Key("max_length", Type.INTEGER, None, bounds=(1, 1000)),
        *_SMOOTHING,
        Key("prior", Type.BLOCK, counts_if=[_HAS_LANGUAGES]),
        Key("seed", Type.INTEGER, 0, mark("Seed")),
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
        Key("train", Type.BLOCK, label=mark("Training data"), counts_if=[_NO_LIKELIHOODS]),
        Key("dev", Type.BLOCK, label=mark("Development data"), counts_if=[_NO_TEST]),
        Key("test", Type.BLOCK, label=mark("Test data")),
        Key("label_column", Type.NAME, None, mark("Labels in"), wide=True, counts_if=[_HAS_EXAMPLES]),
        Key("text_column", Type.NAME, None, mark("Texts in"), wide=True, counts_if=[_HAS_EXAMPLES]),
        Key("lowercase", Type.SWITCH, True, mark("Lower case")),
        Key("target", Type.NAME, None, mark("Target"), counts_if=[_HAS_OWN_TARGET]),
        Key("window", Type.INTEGER, 0, mark("Window"), (0, 1000), least=mark("all")),
        Key("stop_words", Type.BLOCK, label=mark("Stop words")),
        Key("stop_frequent", Type.INTEGER, 0, mark("Stop top"), (0, 100_000), least=mark("none"), counts_if=[_COUNTED]),
        Key("text", Type.BLOCK, label=mark("Text for pseudowords")),
        Key("words", Type.NAME, None, mark("Two words"), counts_if=[_HAS_TEXT]),
        *_SMOOTHING,
        Key("prior", Type.BLOCK, counts_if=[_HAS_LIKELIHOODS]),
        Key("seed", Type.INTEGER, 0, mark("Seed"), counts_if=[_NEVER_RANDOM]),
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
