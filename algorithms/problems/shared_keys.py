"""Keys that several kinds have in common, and the sample input for a bare data file."""

from collections import Counter
from collections.abc import Sequence

from algorithms.language import mark
from algorithms.problems.keys import Condition, Key, Type
from algorithms.problems.problem import Problem
from algorithms.problems.readers.symbols import input_text

_TEXTS = {"input": mark("input"), "train": mark("corpus")}
_LONGEST_SAMPLE = 40


def _may_use_seed(problem: Problem, algorithm: str) -> bool:
    """EM starts at random only with restarts, or if it has nothing but a number of states."""
    return algorithm not in ("em", "viterbi-em") or problem["restarts"] > 0 or "states" in problem.values


_STARTS_AT_RANDOM = Condition(_may_use_seed, mark("Nothing in this training is random. It counts with restarts."))
LEARNING = (
    Key("seed", Type.INTEGER, 0, mark("Seed"), counts_if=[_STARTS_AT_RANDOM]),
    Key("iterations", Type.INTEGER, 20, mark("Iterations"), (0, 100_000)),
    Key("tolerance", Type.NUMBER, None, mark("Tolerance")),
    Key("early_stopping", Type.SWITCH, False, mark("Stop early")),
    Key("restarts", Type.INTEGER, 0, mark("Restarts"), (0, 50)),
    Key("learn_from", Type.CHOICE, "input", mark("Learn from"), choices=_TEXTS),
)
"""The keys of a training."""


def sample_input(sentences: Sequence[Sequence[str]], length: int) -> dict[str, object]:
    """An `input` for a corpus: one of its sentences that has about this length, and few rare words."""
    sentences_with = Counter(word for words in sentences for word in set(words))

    def unsuitability(words: Sequence[str]) -> int:
        return abs(len(words) - length) + sum(sentences_with[word] == 1 for word in words)

    best = min(sentences, key=unsuitability)
    return {"input": input_text([best[:_LONGEST_SAMPLE]])}


MINE = Key("mine", Type.NAME, None, mark("Mine"))
"""The student's own path or tree, which the algorithm with the title `WHY_NOT` compares with the best."""
WHY_NOT = mark("Why not mine?")
