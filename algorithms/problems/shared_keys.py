"""What several kinds have in common."""

from collections import Counter
from collections.abc import Sequence

from algorithms.language import mark
from algorithms.problems.keys import Condition, Key, Type
from algorithms.problems.readers.symbols import input_text

_TEXTS = {"input": mark("input"), "train": mark("corpus")}
_STARTS_AT_RANDOM = Condition(
    lambda problem, algorithm: (
        algorithm not in ("em", "viterbi-em") or problem["restarts"] > 0 or "states" in problem.values
    ),
    mark("Nothing in this training is random. It counts with restarts."),
)
LEARNING = (
    Key("seed", Type.INTEGER, 0, mark("Seed"), counts_if=[_STARTS_AT_RANDOM]),
    Key("iterations", Type.INTEGER, 20, mark("Iterations"), (0, 100_000)),
    Key("tolerance", Type.NUMBER, None, mark("Tolerance")),
    Key("early_stopping", Type.SWITCH, False, mark("Stop early")),
    Key("restarts", Type.INTEGER, 0, mark("Restarts"), (0, 50)),
    Key("learn_from", Type.CHOICE, "input", mark("Learn from"), choices=_TEXTS),
)


def sample_input(sentences: Sequence[Sequence[str]], length: int) -> dict[str, object]:
    """A sentence of common words, and of a length that suits the stage."""
    spread = Counter(word for words in sentences for word in set(words))
    words = min(sentences, key=lambda words: abs(len(words) - length) + sum(spread[word] == 1 for word in words))
    return {"input": input_text([words[:40]])}


MINE = Key("mine", Type.NAME, None, mark("Mine"))
WHY_NOT = mark("Why not mine?")
