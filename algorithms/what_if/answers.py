"""Short names for rival answers, which say only how they differ."""

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from algorithms.engines.forest.rules import Tree, Word
from algorithms.language import tr
from algorithms.problems.messages import Block
from algorithms.steps.quantities import shown
from algorithms.what_if.flips import Answer

_MOST_WHOLE_TAGS = 4
_MOST_WORDS = 3


def in_full(answer: Answer) -> str:
    if answer is None:
        return tr("impossible")
    return shown(*answer) if isinstance(answer, tuple) else answer


class _Part(NamedTuple):
    """A tagged word of a path; or of a tree, a rule with the word at which its last daughter begins, or a phrase."""

    length: int
    """Short parts are preferred. A rule counts as the shortest, since it says what is attached to what."""
    start: int
    name: str


def short_names(answers: Sequence[Answer], words: Sequence[str]) -> list[str]:
    """Name each answer by as few of its tags or phrases as tell it from the others.

    >>> short_names([tuple("NVDNP"), tuple("NNDNP"), None], "a b c d e".split())
    ['b/V', 'b/N', 'impossible']
    """
    parts = {answer: _parts_of(answer, words) for answer in answers}
    names = []
    for answer in answers:
        rivals = [parts[other] for other in parts if other != answer and parts[other]]
        telling = _telling_parts(parts[answer], rivals)
        names.append(", ".join(part.name for part in telling) or _whole_name(answer, has_rivals=bool(rivals)))
    return names


def _whole_name(answer: Answer, has_rivals: bool) -> str:
    """A tree is too long to be written out under a slider."""
    if isinstance(answer, str) and _is_tree(answer):
        return tr("another parse") if has_rivals else tr("the same parse")
    return in_full(answer)


def _is_tree(answer: str) -> bool:
    return answer.startswith("(") and answer.endswith(")") and " " in answer


def _telling_parts(parts: Set[_Part], rivals: Sequence[Set[_Part]]) -> list[_Part]:
    """Choose short parts, until each rival lacks one of them."""
    chosen: list[_Part] = []
    for rival in rivals:
        lacking = parts - rival
        if lacking and lacking.isdisjoint(chosen):
            chosen.append(min(lacking))
    return sorted(chosen, key=lambda part: part.start)


def _parts_of(answer: Answer, words: Sequence[str]) -> set[_Part]:
    """A class has no parts, and a short path is not cut into any."""
    if isinstance(answer, tuple) and _MOST_WHOLE_TAGS < len(answer) == len(words):
        return {_Part(1, place, f"{words[place]}/{tag}") for place, tag in enumerate(answer)}
    if not isinstance(answer, str) or not _is_tree(answer):
        return set()
    from algorithms.problems.readers.grammars.treebanks import read_treebank

    tree, *_ = read_treebank(Block(answer), function_tags=True, traces=True).trees
    return set(_parts_of_tree(tree, words))


def _parts_of_tree(tree: Tree, words: Sequence[str]) -> Iterator[_Part]:
    nodes = tree.constituents()
    last_daughters = {node.parent: node for node in nodes}
    for place, (rule, start, end, _) in enumerate(nodes):
        yield _Part(end - start, start, f"[{rule.left} {_shortened(words[start:end])}]")
        daughter = last_daughters.get(place)
        if daughter and start < daughter.start < daughter.end == end:
            right_side = " ".join(part.text if isinstance(part, Word) else part for part in rule.right)
            yield _Part(0, daughter.start, f"{rule.left} → {right_side} ({words[daughter.start]})")


def _shortened(words: Sequence[str]) -> str:
    if len(words) <= _MOST_WORDS:
        return " ".join(words)
    return " ".join([words[0], "…", words[-1]])
