"""Numbers after a rule's #. Many courses put its probability there; others, a remark or the rule's number."""

import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from algorithms.language import tr
from algorithms.problems.messages import Block, Notice
from algorithms.problems.numbers import is_number, parse_number
from algorithms.problems.rules import Span, Spelling

_NAME = r"(?:p|pr|prob\w*+|wahrsch\w*+|weight|gewicht)(?:\([^()]*+\))?\s*+[=:]?"
_NUMBER = r"[-−]?[.,]?[0-9](?:[0-9]|[.,/][0-9]|[eE][-−]?[0-9]| / [0-9])*+(?: ?%)?|[½⅓⅔¼¾⅕⅙⅛]"
_ENTRY = re.compile(rf"[#,;|\s]*+(?:{_NAME}\s*+)?[\[(]?(?P<number>{_NUMBER})[\])]?(?![^\s,;|#])", re.IGNORECASE)


def numbers_after_hash(line: str, start: int) -> list[Span]:
    """Where the numbers stand with which the comment at `start` begins. “# 2 objects” has none.

    >>> numbers_after_hash("S -> A | B # 0.9, 0.1 by hand", 11)
    [(13, 16), (18, 21)]
    """
    spans = []
    position = start
    while (entry := _ENTRY.match(line, position)) and is_number(entry["number"]):
        spans.append(entry.span("number"))
        position = entry.end()
    has_words = bool(re.search(r"\w", line[position:].partition("#")[0]))
    if has_words and all(line[first:stop].isdecimal() for first, stop in spans):
        return []
    return spans


def take_hash_numbers(block: Block, lines: Sequence[str], rules: Sequence[tuple[str, Spelling]]) -> list[Notice]:
    """Make them the probabilities of the rules that have none, if they can be that. The notices tell of the guess."""
    values = _values(lines, [spelling for _, spelling in rules if spelling.number is None])
    if not values:
        return []
    first_offset = next(spelling.offset for _, spelling in rules if spelling.number is None and spelling.hash_number)
    has_fraction = any(0 < value < 1 for value in values)
    if has_fraction and min(values) >= 0 and _cover_whole_symbols(rules):
        for _, spelling in rules:
            spelling.number = spelling.number or spelling.hash_number
        message = tr(
            "The numbers after # are read as the rules' probabilities. Write them like [0.5] to say so, "
            "or like “# note 0.5” to keep them comments."
        )
        return [block.notice(first_offset, message)]
    is_numbering = all(1 <= value < following for value, following in pairwise(values))
    if not has_fraction and (is_numbering or set(values) == {1}):
        return []
    message = tr(
        "The number after # is read as a comment, so the rules of a symbol are equally likely. "
        "To give probabilities, write one like [0.5] after every rule of the symbol."
    )
    return [block.notice(first_offset, message)]


def _values(lines: Sequence[str], spellings: Sequence[Spelling]) -> list[Fraction]:
    values = []
    for spelling in spellings:
        if spelling.hash_number:
            try:
                values.append(parse_number(lines[spelling.offset][slice(*spelling.hash_number)]))
            except ValueError:
                spelling.hash_number = None
    return values


def _cover_whole_symbols(rules: Sequence[tuple[str, Spelling]]) -> bool:
    """Whether of each symbol's rules, all have a number or none has."""
    numbered = defaultdict(set)
    for left, spelling in rules:
        numbered[left].add(bool(spelling.number or spelling.hash_number))
    return all(len(answers) == 1 for answers in numbered.values())
