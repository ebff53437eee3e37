"""The keys that say how a linear model is trained. Classifiers and CRFs share them."""

from algorithms.language import mark
from algorithms.linear import conditions as when
from algorithms.problems.conditions import HAS_TRAIN
from algorithms.problems.keys import Key, Type

_OPTIMISERS = {"lbfgs": "L-BFGS", "batch": mark("batch"), "minibatch": mark("minibatch"), "sgd": mark("stochastic")}
_TRAINERS = {"gradient": mark("gradient"), "perceptron": mark("perceptron")}
_PAIRS = {"all": mark("all"), "seen": mark("seen")}
WEIGHTED = ("weights", "train")
_ASCENT = (HAS_TRAIN, when.ASCENDS)
TRAINING_KEYS = (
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
