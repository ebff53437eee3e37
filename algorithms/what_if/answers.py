"""Short names for rival answers, which say only how they differ."""

from collections.abc import Sequence

from algorithms.language import tr
from algorithms.problems.messages import Block
from algorithms.problems.readers.grammars.treebanks import read_treebank
from algorithms.steps.quantities import shown
from algorithms.what_if.flips import Answer

_MOST_WHOLE_TAGS = 4
_MOST_WORDS = 4


def in_full(answer: Answer) -> str:
    if answer is None:
        return tr("impossible")
    return shown(*answer) if isinstance(answer, tuple) else answer


def short_names(answers: Sequence[Answer], words: Sequence[str]) -> list[str]:
    """Name each answer by the tags or the phrases that not all of the others have.

    >>> short_names([tuple("NVDNP"), tuple("NNDNP"), None], "a b c d e".split())
    ['b/V', 'b/N', 'impossible']
    """
    parts = {answer: _parts_of(answer, words) for answer in answers if answer is not None}
    common = set.intersection(*map(set, parts.values())) if parts else set()
    names = []
    for answer in answers:
        special = [name for place, name in parts.get(answer, ()) if (place, name) not in common] if answer else []
        names.append(", ".join(special) or in_full(answer))
    return names


def _parts_of(answer: tuple[str, ...] | str, words: Sequence[str]) -> list[tuple[object, str]]:
    """What an answer consists of: each part's place in the sentence, and its name. A short answer is not cut up."""
    if isinstance(answer, tuple):
        if len(answer) <= _MOST_WHOLE_TAGS or len(answer) != len(words):
            return []
        return [(place, f"{word}/{tag}") for place, (word, tag) in enumerate(zip(words, answer, strict=True))]
    if not answer.startswith("("):
        return []
    tree, *_ = read_treebank(Block(answer), function_tags=True, traces=True).trees
    return [
        ((node.start, node.end), f"[{node.rule.left} {_shortened(words[node.start : node.end])}]")
        for node in tree.constituents()
    ]


def _shortened(words: Sequence[str]) -> str:
    if len(words) <= _MOST_WORDS:
        return " ".join(words)
    return " ".join([*words[:2], "…", words[-1]])
