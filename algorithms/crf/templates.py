"""A CRF's feature templates. A feature is written as its template, its tags, and what it sees of the words."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from algorithms.problems.readers.corpora.lexicon import Lexicon
from algorithms.steps.quantities import END, START
from algorithms.steps.tables import Label

NO_WORD = "ε"
"""The word of the end tag."""
DEFAULT = ("TT", "TW", "suffix", "prefix", "shape", "previous", "next", "lower", "previous-shape", "next-shape")
NEIGHBOURS = ("previous", "next", "next-word", "previous-shape", "next-shape")
"""The templates that look at another word."""
_LONGEST_SUFFIX = 4
_LONGEST_PREFIX = 2


class Template(NamedTuple):
    """The form of the features of one template."""

    context: int
    """How many earlier tags it has."""
    seen: int
    """How many symbols follow its tag."""


TEMPLATES = {
    "TT": Template(1, 0),
    "TW": Template(0, 1),
    "TTT": Template(2, 0),
    "TTW": Template(1, 1),
    **dict.fromkeys(("suffix", "prefix", "shape", "previous", "next"), Template(0, 1)),
    "next-word": Template(0, 2),
    "lexicon": Template(0, 1),
    "lower": Template(0, 1),
    "previous-shape": Template(0, 2),
    "next-shape": Template(0, 2),
}


@lru_cache(maxsize=100_000)
def shape(word: str) -> str:
    """A word with its capitals as X, its other letters as x and its digits as 0. Repetitions are written once.

    >>> shape("McDonald's"), shape("1990-ies")
    ("XxXx'x", '0-x')
    """
    return re.sub(r"(.)\1+", r"\1", "".join(map(_shape_of_character, word)))


def _shape_of_character(character: str) -> str:
    if character.isupper():
        return "X"
    if character.isalpha():
        return "x"
    return "0" if character.isdigit() else character


def can_fire(cue: Label) -> bool:
    """Whether any word can have this cue. A cue is a feature without its own tag."""
    template = cue[0]
    seen = cue[-1]
    if template in ("suffix", "prefix", "lower") and seen != seen.lower():
        return False
    if template == "suffix":
        return len(seen) <= _LONGEST_SUFFIX
    if template == "prefix":
        return len(seen) <= _LONGEST_PREFIX
    return template != "shape" or seen == shape(seen)


def tags_before(cue: Label) -> Label:
    """The earlier tags that a cue looks at."""
    return cue[1 : 1 + TEMPLATES[cue[0]].context]


def feature_symbols(cue: Label, tag: str) -> Sequence[str]:
    """The parts of a feature's name. Its own tag stands between the earlier tags and the words."""
    split = 1 + TEMPLATES[cue[0]].context
    return (*cue[:split], tag, *cue[split:])


def word_cues(templates: Collection[str], lexicon: Lexicon) -> Callable[[str], list[Label]]:
    """A function that gives what the chosen templates see in a word by itself. Affixes are in lower case."""

    def cues_of(word: str) -> list[Label]:
        lower = word.lower()
        cues: list[Label] = [("TW", word), ("lower", lower), ("shape", shape(word))]
        cues += [("suffix", lower[-size:]) for size in range(1, min(len(lower), _LONGEST_SUFFIX) + 1)]
        cues += [("prefix", lower[:size]) for size in range(1, min(len(lower), _LONGEST_PREFIX) + 1)]
        cues += [("lexicon", tag) for tag in lexicon.get(word, ())]
        return [cue for cue in cues if cue[0] in templates]

    return cues_of


def neighbour_templates(templates: Collection[str]) -> list[str]:
    """Those of the chosen templates that look at another word."""
    return [name for name in NEIGHBOURS if name in templates]


def cues_beside(template: str, words: Sequence[str]) -> list[Label]:
    """The cue of one of the `NEIGHBOURS` at each word."""
    seen = list(map(shape, words)) if template.endswith("shape") else words
    pairs = pairwise([START, *seen] if template.startswith("previous") else [*seen, END])
    if template == "previous":
        return [(template, previous) for previous, _ in pairs]
    if template == "next":
        return [(template, following) for _, following in pairs]
    return [(template, *pair) for pair in pairs]
