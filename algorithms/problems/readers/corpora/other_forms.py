"""Counts, tables, rules or trees that were given where plain text is wanted, and so would be read as words."""

import re

from algorithms.engines.forest.rules import ARROW
from algorithms.language import mark, translate
from algorithms.problems.messages import Block
from algorithms.problems.readers.numbered_lines import warn_of_numbers

_SAMPLE_CHARACTERS = 20_000
_SAMPLE_LINES = 50
_LONGEST_LINE = 300
_LEAST_SHARE = 2 / 3
"""The share of the lines that must have the form. The rest may be a title or a header."""
_COUNTS = mark(
    "These lines look like counts, but are read as text. Counts belong in the key “counts” of an ngram problem."
)
_CORPUS = mark(
    "These lines look like a tagged corpus, but are read as text. "
    "A corpus is written as word/TAG, or with a word, a tab and a tag on each line and no other column."
)
_TAG = r"(?:[A-Z]{2,}[A-Z$+-]*|\$?[.,:(])"
_FORMS = (
    (r"(?:[fFcC]|count)\s*\(.+\)\s*[=:]\s*[0-9][0-9.,]*[,;]?", 1, _COUNTS),
    (r"\S+(?:[ ,]\S+){0,4}(?: *[\t;=] *|: *| {2,})[0-9]+", 2, _COUNTS),
    (r"[^\s0-9]+(?: [^\s0-9]+){0,2}[ ,][0-9]+", 3, _COUNTS),
    (r"[0-9]+\t\S+(?: \S+){0,2}|[0-9]+ [^\s0-9]+", 4, _COUNTS),
    (
        r"[^\s0-9]\S*(?:[\s;|]+[0-9][0-9.,/]*){2,}",
        2,
        mark("These lines look like a table of numbers, but are read as text."),
    ),
    (
        r"[pP]\s*\(.+\)\s*=\s*\S+",
        1,
        mark("These lines look like probabilities, but are read as text. Give them under the key of their table."),
    ),
    (
        rf"\S+\s*{ARROW}.*|\|.*\[.*\]",
        1,
        mark("These lines look like rules, but are read as text. Rules belong in the key “grammar” of a pcfg problem."),
    ),
    (
        r"\(\s*\(?[A-Z][^\s()]*\s*\(.*|\([A-Z][^\s()]* [^\s()]+\).*",
        1,
        mark("These lines look like trees, but are read as text. Trees belong in the key “train” of a pcfg problem."),
    ),
    (
        rf"[\[(]?[0-9.,/]+[\])]?\s+\S+\s*{ARROW}.*",
        1,
        mark(
            "These lines look like rules with their probability in front, but are read as text. "
            "Write a rule like S -> NP VP [1.0]."
        ),
    ),
    (rf"(?:[0-9]+\s+\S+\s+{_TAG}|\S+\s+{_TAG}\s+\S+)(?:\s+\S+){{0,2}}", 3, _CORPUS),
    (rf"\S+[_|\\]{_TAG}(?:\s+\S+[_|\\]{_TAG})+", 1, _CORPUS),
    (
        r"[^\s,;]+(?:[,;\t][^\s,;]+){2,}",
        3,
        mark(
            "These lines look like a table of examples, but are read as text. "
            "To learn from them, give them as “train” of a linear or naive-bayes problem."
        ),
    ),
)
"""For each form: the pattern of a line, how many such lines it takes to be sure, and the warning."""
_TAGGED_LINE = re.compile(r"\S+/[^\sa-z0-9/]+(?:\s+\S+/[^\sa-z0-9/]+)+")
_TAGGED = mark("These words seem to have tags, which are read as part of them. Type the words alone.")


def _first_lines(block: Block) -> list[tuple[int, str]]:
    lines = enumerate(block.text[:_SAMPLE_CHARACTERS].split("\n"))
    filled = [(offset, line.strip()) for offset, line in lines if line.strip() and not line.startswith("#")]
    return filled[:_SAMPLE_LINES]


def _are_numbered(lines: list[str]) -> bool:
    """Whether the lines begin with 1, 2, 3 and so on. Such numbers are no counts."""
    return all(line.split()[0] == str(number) for number, line in enumerate(lines, 1))


def warn_of_other_form(block: Block) -> None:
    """Warn if a block that is read as plain text looks like something else."""
    lines = _first_lines(block)
    warn_of_numbers(block)
    if _are_numbered([line for _, line in lines]):
        return
    for pattern, least, message in _FORMS:
        offsets = [offset for offset, line in lines if re.fullmatch(pattern, line[:_LONGEST_LINE])]
        if len(offsets) >= max(least, _LEAST_SHARE * len(lines)):
            block.warn(block.notice(offsets[0], translate(message)))
            return


def warn_of_tags(block: Block) -> None:
    """Warn if typed sentences have tags. They are never read as a tagged corpus."""
    lines = _first_lines(block)
    if lines and all(_TAGGED_LINE.fullmatch(line[:_LONGEST_LINE]) for _, line in lines):
        block.warn(block.notice(lines[0][0], translate(_TAGGED)))
