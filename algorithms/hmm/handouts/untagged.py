"""Pasted sentences without tags, perhaps with a lexicon, as a problem for EM."""

import re
from collections.abc import Iterator

from algorithms.language import tr
from algorithms.problems.handouts.handout import Handout, Part, Proposal
from algorithms.problems.handouts.proposing.drafts import Draft, Line, open_lines
from algorithms.problems.handouts.wording import is_exercise

_ENTRY = re.compile(r"\s*([^\s:]+)\s*:((?:\s+[A-Z][A-Z$]*)+)\s*")
_FEWEST_ENTRIES = 3
_LEARNING = ("em", "viterbi-em")
_CERTAIN = 1.0
_POSSIBLE = 0.6


def untagged(handout: Handout) -> Iterator[Proposal]:
    """Beside a lexicon, a sentence is a line of its words. Without one, the user must have asked for EM."""
    lines = [line for line in open_lines(handout, "lexicon", "input") if line.text.strip()]
    entries = [line for line in lines if _ENTRY.fullmatch(line.text)]
    algorithm = handout.wishes.keys.get("algorithm")
    if len(entries) >= _FEWEST_ENTRIES:
        words = {line.text.partition(":")[0].strip() for line in entries}
        sentences = [line for line in lines if words.issuperset(line.text.split())]
        if sentences and algorithm in (None, *_LEARNING):
            draft = _draft(handout, lexicon=entries, input=sentences)
            yield draft.proposal(tr("a lexicon, and sentences for EM to learn from"), _CERTAIN)
    elif algorithm in _LEARNING and lines and not handout.data and not is_exercise(handout):
        yield _draft(handout, input=lines).proposal(tr("sentences for EM to learn from"), _POSSIBLE)


def _draft(handout: Handout, **blocks: list[Line]) -> Draft:
    """Neighbouring lines of one block make one part."""
    parts: list[Part] = []
    for key, lines in blocks.items():
        for line in lines:
            continues = bool(parts) and parts[-1].key == key and parts[-1].last == line.number - 1
            first = parts.pop().first if continues else line.number
            parts.append(Part(key, first, line.number))
    return Draft(handout, {"algorithm": "em"}, blocks, parts)
