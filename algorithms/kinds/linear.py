"""The kinds `linear` and `crf`, which are trained alike."""

from algorithms.kinds import linear_conditions as when
from algorithms.kinds.conditions import HAS_CONLLU, HAS_TRAIN
from algorithms.kinds.shared import MINE, WHY_NOT
from algorithms.language import mark
from algorithms.problems.keys import Algorithm, Key, Kind, Type
from algorithms.tagging.templates import TEMPLATES

_OPTIMISERS = {"lbfgs": "L-BFGS", "batch": mark("batch"), "minibatch": mark("minibatch"), "sgd": mark("stochastic")}
_TRAINERS = {"gradient": mark("gradient"), "perceptron": mark("perceptron")}
_WEIGHTED = ("weights", "train")
_ASCENT = (HAS_TRAIN, when.ASCENDS)
_PAIRS = {"all": mark("all"), "seen": mark("seen")}
_TRAINING = (
    Key("weights", Type.BLOCK, label=mark("Weights")),
    Key("train", Type.BLOCK, label=mark("Training data")),
    Key("dev", Type.BLOCK, label=mark("Development data")),
    Key("test", Type.BLOCK, label=mark("Test data")),
    Key("trainer", Type.CHOICE, "gradient", mark("Trainer"), choices=_TRAINERS, counts_if=[when.NO_WEIGHTS]),
    Key("optimiser", Type.CHOICE, "lbfgs", mark("Ascent"), choices=_OPTIMISERS, counts_if=_ASCENT),
    Key("iterations", Type.INTEGER, None, mark("Iterations"), (0, 100_000)),
    Key("averaged", Type.SWITCH, None, mark("Averaged"), counts_if=[HAS_TRAIN]),
    Key("shuffle", Type.SWITCH, True, mark("Shuffle"), counts_if=[HAS_TRAIN]),
    Key("seed", Type.INTEGER, 0, mark("Seed"), counts_if=[HAS_TRAIN, when.SHUFFLES]),
    Key("rate", Type.NUMBER, 0.1, mark("Rate η"), (0, 1e100), counts_if=[*_ASCENT, when.HAS_RATE]),
    Key("l1", Type.NUMBER, 0.0, "L1", counts_if=_ASCENT),
    Key("l2", Type.NUMBER, 0.3, "L2", counts_if=_ASCENT),
    Key("batch_size", Type.INTEGER, 10, mark("Batch size"), (1, 10**7), counts_if=[*_ASCENT, when.HAS_MINIBATCHES]),
    Key("early_stopping", Type.SWITCH, False, mark("Stop early"), counts_if=_ASCENT),
    Key("pairs", Type.CHOICE, "all", mark("Pairs"), choices=_PAIRS, counts_if=[HAS_TRAIN, when.WEIGHTS_PER_CLASS]),
    Key("compare", Type.BLOCK, counts_if=[HAS_TRAIN]),
)

LINEAR = Kind(
    "linear",
    mark("Linear classifier"),
    keys=(
        *_TRAINING,
        Key("bias", Type.SWITCH, False, mark("Bias"), counts_if=[when.BIAS_HAS_WEIGHT]),
        Key("lowercase", Type.SWITCH, False, mark("Lower case"), counts_if=[when.HAS_WORDS]),
        Key("positive", Type.NAME, counts_if=[when.ONE_WEIGHT_PER_FEATURE]),
        Key("classes", Type.NAME, counts_if=[when.WEIGHTS_PER_CLASS]),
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
        Key("order", Type.INTEGER, 1, mark("Order"), (1, 2), counts_if=[when.ORDER_FITS_FEATURES]),
        Key("tags", Type.CHOICE, "xpos", choices={"xpos": "", "upos": ""}, counts_if=[HAS_CONLLU]),
        Key("tagset", Type.NAME, label=mark("Tagset")),
        Key("lexicon", Type.BLOCK, label=mark("Lexicon"), counts_if=[when.LEXICON_IS_A_FEATURE]),
        Key("end_symbol", Type.SWITCH, True, mark("End symbol"), counts_if=[HAS_TRAIN]),
        Key("threshold", Type.NUMBER, 0.001, mark("Threshold"), (0, 1)),
        Key("versus_order", Type.INTEGER, 2, mark("HMM order"), (1, 3), counts_if=[HAS_TRAIN]),
        MINE,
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
        Algorithm("why-not", WHY_NOT, "tagging.crf_solvers:why_not", [_WEIGHTED, ("input",)]),
        Algorithm("prune", mark("Pruning"), "tagging.crf_solvers:prune", [_WEIGHTED, ("input",)]),
        Algorithm("evaluate", mark("Evaluation"), "tagging.crf_solvers:evaluate", [_WEIGHTED, ("test", "dev")]),
    ),
)
