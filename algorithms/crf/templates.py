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
_SUFFIXES, _PREFIXES = 4, 2


class Template(NamedTuple):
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
    """Capitals as X, other letters as x, digits as 0, and each run as one.

    >>> shape("McDonald's"), shape("1990-ies")
    ("XxXx'x", '0-x')
    """
    kinds = ("X" if c.isupper() else "x" if c.isalpha() else "0" if c.isdigit() else c for c in word)
    return re.sub(r"(.)\1+", r"\1", "".join(kinds))


def can_fire(cue: Label) -> bool:
    template, seen = cue[0], cue[-1]
    if template in ("suffix", "prefix", "lower"):
        return seen == seen.lower() and len(seen) <= {"suffix": _SUFFIXES, "prefix": _PREFIXES}.get(template, len(seen))
    return template != "shape" or seen == shape(seen)


def feature_symbols(cue: Label, tag: str) -> Sequence[str]:
    """A cue is a feature without its own tag."""
    split = 1 + TEMPLATES[cue[0]].context
    return (*cue[:split], tag, *cue[split:])


def word_cues(templates: Collection[str], lexicon: Lexicon) -> Callable[[str], list[Label]]:
    """What the chosen templates see in a word by itself. Prefixes and suffixes are in lower case."""

    def cues(word: str) -> list[Label]:
        lower = word.lower()
        found: list[Label] = [("TW", word), ("lower", lower), ("shape", shape(word))]
        found += [("suffix", lower[-size:]) for size in range(1, min(len(lower), _SUFFIXES) + 1)]
        found += [("prefix", lower[:size]) for size in range(1, min(len(lower), _PREFIXES) + 1)]
        found += [("lexicon", tag) for tag in lexicon.get(word, ())]
        return [cue for cue in found if cue[0] in templates]

    return cues


def cues_beside(template: str, words: Sequence[str]) -> list[Label]:
    """The cue of one of the `NEIGHBOURS` at each word."""
    seen = [*map(shape, words)] if template.endswith("shape") else words
    pairs = pairwise([START, *seen] if template.startswith("previous") else [*seen, END])
    if TEMPLATES[template].seen == 2:
        return [(template, *pair) for pair in pairs]
    return [(template, pair[template == "next"]) for pair in pairs]


def neighbour_cues(templates: Collection[str], words: Sequence[str]) -> list[list[Label]]:
    """For each chosen template that looks at a neighbour, its cue at each word."""
    return [cues_beside(name, words) for name in NEIGHBOURS if name in templates]
