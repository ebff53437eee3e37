"""The kinds of problem and their algorithms, and the way from a file to a solution."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from algorithms.language import mark, tr, translate
from algorithms.problems.corpora import read_tagged, tagged_form
from algorithms.problems.files import disk_stamp, read_text
from algorithms.problems.grammars import looks_like_grammar
from algorithms.problems.keys import Algorithm, Key, Kind, Type
from algorithms.problems.messages import Block, Notice, ProblemError
from algorithms.problems.problem import Problem, read_problem
from algorithms.problems.source import FILE, Source, edited, key_lines
from algorithms.problems.symbols import input_text
from algorithms.problems.treebanks import looks_like_trees, read_treebank
from algorithms.progress import published_as
from algorithms.steps.runs import Solution
from algorithms.steps.tables import Edits
from algorithms.tagging.templates import TEMPLATES

_HMM_MODEL = ("transitions", "emissions", "train")
_HMM_TRELLIS = (_HMM_MODEL, ("input",))
_HMM_LEARNING = (("lexicon", "states", *_HMM_MODEL), ("input", "train"))
_TEXTS = {"input": mark("input"), "train": mark("corpus")}
_LEARNING = (
    Key("seed", Type.INTEGER, 0, mark("Seed")),
    Key("iterations", Type.INTEGER, 20, mark("Iterations"), (0, 100_000)),
    Key("tolerance", Type.NUMBER, None, mark("Tolerance")),
    Key("early_stopping", Type.SWITCH, False, mark("Stop early")),
    Key("restarts", Type.INTEGER, 0, mark("Restarts"), (0, 50)),
    Key("learn_from", Type.CHOICE, "input", mark("Learn from"), choices=_TEXTS),
)
_ENDINGS = {"end-tags": mark("end tags"), "maximum": mark("maximum")}


def _sample(sentences: Sequence[Sequence[str]], length: int) -> dict[str, object]:
    """A sentence of common words, and of a length that suits the stage."""
    spread = Counter(word for words in sentences for word in set(words))
    words = min(sentences, key=lambda words: abs(len(words) - length) + sum(spread[word] == 1 for word in words))
    return {"input": input_text([words[:40]])}


def _sample_sentence(text: str) -> Edits:
    """EM still learns from the whole corpus."""
    try:
        sentences = read_tagged(Block(text[: text.rfind("\n", 0, 60_000) + 1 or None])).sentences
    except ProblemError:
        return {}
    return _sample([sentence.words for sentence in sentences[:-1] or sentences], 10) | {"learn_from": "train"}


HMM = Kind(
    "hmm",
    mark("Hidden Markov model"),
    keys=(
        Key("transitions", Type.BLOCK),
        Key("emissions", Type.BLOCK),
        Key("given", Type.CHOICE, choices={"rows": "", "columns": ""}),
        Key("train", Type.BLOCK, label=mark("Training corpus")),
        Key("tags", Type.CHOICE, "xpos", choices={"xpos": "", "upos": ""}),
        Key("order", Type.INTEGER, 1, mark("Order"), (1, 3)),
        Key("suffix", Type.INTEGER, 5, mark("Suffix"), (0, 20)),
        Key("end_symbol", Type.SWITCH, True, mark("End symbol")),
        Key("any_case", Type.SWITCH, True, mark("Any case")),
        Key("ending", Type.CHOICE, "end-tags", mark("Ending"), choices=_ENDINGS),
        Key("lexicon", Type.BLOCK, label=mark("Lexicon")),
        Key("dev", Type.BLOCK, label=mark("Development corpus")),
        Key("test", Type.BLOCK, label=mark("Test corpus")),
        Key("states", Type.INTEGER, None, mark("States"), (1, 1000)),
        *_LEARNING,
        Key("compare", Type.SWITCH, None, mark("Both methods")),
        Key("versus_order", Type.INTEGER, None, mark("Other order"), (0, 3)),
        Key("versus_suffix", Type.INTEGER, None, mark("Other suffix"), (0, 20)),
        Key("k", Type.INTEGER, 5, mark("Paths"), (1, 500)),
    ),
    algorithms=(
        Algorithm("viterbi", mark("Viterbi"), "tagging.solvers:viterbi", _HMM_TRELLIS),
        Algorithm("forward-backward", mark("Forward–backward"), "tagging.solvers:forward_backward", _HMM_TRELLIS),
        Algorithm("k-best", mark("k best"), "tagging.solvers:k_best", _HMM_TRELLIS),
        Algorithm("every-path", mark("Every path"), "tagging.solvers:every_path", _HMM_TRELLIS),
        Algorithm("estimate", mark("Training"), "tagging.solvers:estimate", [("train",)]),
        Algorithm("em", mark("EM"), "tagging.em_solvers:em", _HMM_LEARNING),
        Algorithm("viterbi-em", mark("Viterbi-EM"), "tagging.em_solvers:viterbi_em", _HMM_LEARNING),
        Algorithm("evaluate", mark("Evaluation"), "tagging.evaluation_solvers:evaluate", [_HMM_MODEL, ("test", "dev")]),
        Algorithm("sweep", mark("Sweep"), "tagging.evaluation_solvers:sweep", [("train",), ("dev",)]),
    ),
    data_key=lambda text: "train" if tagged_form(text) else None,
    sample=_sample_sentence,
)

_PCFG_MODEL = ("grammar", "train", "refined")
_MODELS = {"plain": mark("plain"), "split-merge": mark("split-merge")}
_ANNOTATIONS = ("arguments", "verb-form", "number", "gaps")
_PCFG_FOREST = (_PCFG_MODEL, ("input",))
_DERIVATIONS = {"best": mark("best parse"), "sampled": mark("by chance"), "chosen": mark("my choice")}
_WEIGHTINGS = {"posterior": mark("posterior"), "sentence": mark("per sentence"), "alike": mark("all alike")}


def _sample_tree(text: str) -> Edits:
    """A grammar needs none: it opens on a derivation."""
    try:
        trees = read_treebank(Block(text[: text.rfind("\n(", 0, 200_000) + 1 or None])).trees
    except ProblemError:
        return {}
    return _sample([tree.words for tree in trees], 7)


PCFG = Kind(
    "pcfg",
    mark("Probabilistic grammar"),
    keys=(
        Key("grammar", Type.BLOCK, label=mark("Grammar")),
        Key("start", Type.NAME),
        Key("train", Type.BLOCK, label=mark("Training treebank")),
        Key("function_tags", Type.SWITCH, False, mark("Function tags")),
        Key("traces", Type.SWITCH, False, mark("Traces")),
        Key("origins", Type.BLOCK),
        Key("model", Type.CHOICE, "plain", mark("Model"), choices=_MODELS),
        Key("vertical", Type.INTEGER, 1, mark("Vertical"), (1, 10)),
        Key("horizontal", Type.INTEGER, -1, mark("Horizontal"), (-1, 100), least=mark("all")),
        Key("binarise", Type.SWITCH, False, mark("Binarise")),
        Key("annotate_tags", Type.SWITCH, True, mark("Tags too")),
        Key("annotations", Type.SET, [], mark("Features"), choices=dict.fromkeys(_ANNOTATIONS, "")),
        Key("tree", Type.INTEGER, None, mark("Tree"), (1, 10**7)),
        Key("rare", Type.INTEGER, None, mark("Rare up to"), (0, 1000)),
        Key("rounds", Type.INTEGER, 4, mark("Rounds"), (0, 100)),
        Key("noise", Type.NUMBER, 0.01, mark("Noise"), (0, 0.99)),
        Key("merge", Type.NUMBER, 0.5, mark("Merge share"), (0, 1)),
        Key("smoothing", Type.NUMBER, 0.01, mark("Smoothing"), (0, 1)),
        Key("word_smoothing", Type.NUMBER, 0.1, mark("… of words"), (0, 1)),
        Key("threshold", Type.NUMBER, 0.0001, mark("Threshold"), (0, 1)),
        Key("category", Type.NAME),
        Key("refined", Type.BLOCK, label=mark("Saved grammar")),
        Key("k", Type.INTEGER, 5, mark("Parses"), (1, 500)),
        Key("derivation", Type.CHOICE, None, mark("Rules"), choices=_DERIVATIONS),
        Key("choices", Type.BLOCK),
        *_LEARNING,
        Key("weighting", Type.CHOICE, "posterior", mark("Weighting"), choices=_WEIGHTINGS),
        Key("compare", Type.SWITCH, True, mark("All three")),
        Key("dev", Type.BLOCK, label=mark("Development treebank")),
        Key("test", Type.BLOCK, label=mark("Test treebank")),
        Key("parsed", Type.BLOCK, label=mark("Parsed trees")),
        Key("max_length", Type.INTEGER, 0, mark("Most words"), (0, 100_000), least=mark("any")),
        Key("ignore_punctuation", Type.SWITCH, False, mark("As LP2/LR2")),
        Key("beta", Type.NUMBER, 1, "β", (0, 1000)),
    ),
    algorithms=(
        Algorithm("viterbi", mark("Viterbi"), "parsing.solvers:viterbi", _PCFG_FOREST),
        Algorithm("inside-outside", mark("Inside–outside"), "parsing.solvers:inside_outside", _PCFG_FOREST),
        Algorithm("forest", mark("All parses"), "parsing.solvers:forest", _PCFG_FOREST),
        Algorithm(
            "evaluate",
            mark("Evaluation"),
            "parsing.corpus_solvers:evaluate",
            [("test", "dev"), (*_PCFG_MODEL, "parsed")],
        ),
        Algorithm("estimate", mark("Training"), "parsing.solvers:estimate", [("train",)]),
        Algorithm("transform", mark("Transform"), "parsing.solvers:transform", [("train",)]),
        Algorithm("split-merge", mark("Split–merge"), "parsing.refining:split_merge", [("train",)]),
        Algorithm("derive", mark("Derivation"), "parsing.solvers:derive", [_PCFG_MODEL]),
        Algorithm("em", mark("EM"), "parsing.corpus_solvers:em", [_PCFG_MODEL, ("input", "train")]),
    ),
    data_key=lambda text: "train" if looks_like_trees(text) else "grammar" if looks_like_grammar(text) else None,
    sample=_sample_tree,
)

_OPTIMISERS = {"lbfgs": "L-BFGS", "batch": mark("batch"), "minibatch": mark("minibatch"), "sgd": mark("stochastic")}
_TRAINERS = {"gradient": mark("gradient"), "perceptron": mark("perceptron")}
_WEIGHTED = ("weights", "train")
_TRAINING = (
    Key("weights", Type.BLOCK, label=mark("Weights")),
    Key("train", Type.BLOCK, label=mark("Training data")),
    Key("dev", Type.BLOCK, label=mark("Development data")),
    Key("test", Type.BLOCK, label=mark("Test data")),
    Key("trainer", Type.CHOICE, "gradient", mark("Trainer"), choices=_TRAINERS),
    Key("optimiser", Type.CHOICE, "lbfgs", mark("Ascent"), choices=_OPTIMISERS),
    Key("iterations", Type.INTEGER, None, mark("Iterations"), (0, 100_000)),
    Key("averaged", Type.SWITCH, None, mark("Averaged")),
    Key("shuffle", Type.SWITCH, True, mark("Shuffle")),
    Key("seed", Type.INTEGER, 0, mark("Seed")),
    Key("rate", Type.NUMBER, 0.1, mark("Rate η"), (0, 1e100)),
    Key("l1", Type.NUMBER, 0.0, "L1"),
    Key("l2", Type.NUMBER, 0.3, "L2"),
    Key("batch_size", Type.INTEGER, 10, mark("Batch size"), (1, 10**7)),
    Key("early_stopping", Type.SWITCH, False, mark("Stop early")),
    Key("pairs", Type.CHOICE, "all", mark("Pairs"), choices={"all": mark("all"), "seen": mark("seen")}),
    Key("compare", Type.BLOCK),
)

LINEAR = Kind(
    "linear",
    mark("Linear classifier"),
    keys=(
        *_TRAINING,
        Key("bias", Type.SWITCH, False, mark("Bias")),
        Key("lowercase", Type.SWITCH, False, mark("Lower case")),
        Key("positive", Type.NAME),
        Key("classes", Type.NAME),
    ),
    algorithms=(
        Algorithm("classify", mark("Classify"), "linear.solvers:classify", [_WEIGHTED, ("input",)]),
        Algorithm("gradient", mark("Gradient"), "linear.solvers:gradient", [("train",)]),
        Algorithm("perceptron", mark("Perceptron"), "linear.solvers:perceptron", [("train",)]),
        Algorithm("evaluate", mark("Evaluation"), "linear.solvers:evaluate", [_WEIGHTED, ("test", "dev")]),
    ),
)

CRF = Kind(
    "crf",
    mark("Conditional random field"),
    keys=(
        *_TRAINING,
        Key("features", Type.SET, None, mark("Features"), choices=dict.fromkeys(TEMPLATES, "")),
        Key("order", Type.INTEGER, 1, mark("Order"), (1, 2)),
        Key("tags", Type.CHOICE, "xpos", choices={"xpos": "", "upos": ""}),
        Key("tagset", Type.NAME),
        Key("lexicon", Type.BLOCK, label=mark("Lexicon")),
        Key("end_symbol", Type.SWITCH, True, mark("End symbol")),
        Key("threshold", Type.NUMBER, 0.001, mark("Threshold"), (0, 1)),
        Key("versus_order", Type.INTEGER, 2, mark("HMM order"), (1, 3)),
    ),
    algorithms=(
        Algorithm("viterbi", mark("Viterbi"), "tagging.crf_solvers:viterbi", [_WEIGHTED, ("input",)]),
        Algorithm(
            "forward-backward",
            mark("Forward–backward"),
            "tagging.crf_solvers:forward_backward",
            [_WEIGHTED, ("input",)],
        ),
        Algorithm("gradient", mark("Gradient"), "tagging.crf_solvers:gradient", [("train",)]),
        Algorithm("perceptron", mark("Perceptron"), "tagging.crf_solvers:perceptron", [("train",)]),
        Algorithm("prune", mark("Pruning"), "tagging.crf_solvers:prune", [_WEIGHTED, ("input",)]),
        Algorithm("evaluate", mark("Evaluation"), "tagging.crf_solvers:evaluate", [_WEIGHTED, ("test", "dev")]),
    ),
)

KINDS = (HMM, PCFG, LINEAR, CRF)


@dataclass(frozen=True)
class Outcome:
    """A problem, solved by one algorithm."""

    problem: Problem
    algorithm: Algorithm
    solution: Solution
    notices: tuple[Notice, ...]


def open_file(path: Path, sample: bool = False) -> Source:
    """A problem file; or, for a bare data file, the problem that its content suggests, with a `sample` input."""
    file, folder = read_text(path), path.absolute().parent
    if path.suffix.lower() != ".toml" and "kind" not in key_lines(file.text[:100_000]):
        # A tagged corpus has the loosest form, so it is tried last.
        for kind in reversed(KINDS):
            if key := kind.data_key(file.text):
                keys = {
                    "kind": kind.name,
                    "title": path.name,
                    key + FILE: path.name,
                    **(kind.sample(file.text) if sample else {}),
                }
                return edited(Source("", tr("{file} (as a problem)", file=path), folder, data_file=path), keys)
        message = tr(
            'This is neither a problem file (with a line like kind = "hmm") nor a tagged corpus '
            "(CoNLL-U, a word and its tag on each line, or word/TAG), a treebank in brackets, or a grammar."
        )
        raise ProblemError(message, str(path), 1)
    return Source(file.text, str(path), folder, path, file.newline, file.notices, disk_stamp=disk_stamp(path))


def parse(source: Source, overrides: Edits | None = None) -> Problem:
    return read_problem(source, KINDS, overrides)


def solve(problem: Problem, name: str | None = None) -> Outcome:
    """Run the algorithm of this name, or the problem's default."""
    algorithm = problem.algorithm(name)
    if missing := problem.lacks(algorithm):
        message = tr(
            "{algorithm} needs {keys}, which this problem does not have.",
            algorithm=translate(algorithm.title),
            keys=tr(" or ").join(f"“{key}”" for key in missing),
        )
        raise problem.error(missing[0], message)
    module, _, function = algorithm.function.partition(":")
    notices = list(problem.source.notices)
    solver = getattr(import_module(f"algorithms.{module}"), function)
    with published_as(lambda partial: Outcome(problem, algorithm, partial, tuple(notices))):
        solution = solver(problem, notices)
    return Outcome(problem, algorithm, solution, tuple(notices))
