"""The kind `linear`."""

from algorithms.language import mark
from algorithms.linear import conditions as when
from algorithms.linear.training_keys import TRAINING_KEYS, WEIGHTED
from algorithms.problems.keys import Algorithm, Key, Kind, Type

LINEAR = Kind(
    "linear",
    mark("Linear classifier"),
    keys=(
        *TRAINING_KEYS,
        Key("bias", Type.SWITCH, False, mark("Bias"), counts_if=[when.BIAS_HAS_WEIGHT]),
        Key("lowercase", Type.SWITCH, False, mark("Lower case"), counts_if=[when.HAS_WORDS]),
        Key("positive", Type.NAME, counts_if=[when.ONE_WEIGHT_PER_FEATURE]),
        Key("classes", Type.NAME, counts_if=[when.WEIGHTS_PER_CLASS]),
    ),
    algorithms=(
        Algorithm("classify", mark("Classify"), "linear.problem:classify", [WEIGHTED, ("input",)]),
        Algorithm("gradient", mark("Gradient"), "linear.problem:gradient", [("train",)]),
        Algorithm("perceptron", mark("Perceptron"), "linear.problem:perceptron", [("train",)]),
        Algorithm("evaluate", mark("Evaluation"), "linear.problem:evaluate", [WEIGHTED, ("test", "dev")]),
    ),
)
