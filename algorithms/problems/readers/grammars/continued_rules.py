"""Rules that go on in the next line, rewritten so that each right side stands on one line.

No line is added or removed, so that messages name the lines of the file.
"""

import re
from dataclasses import dataclass

from algorithms.engines.forest.rules import ARROW

_ARROW = re.compile(ARROW)
_LEFT_SIDE = re.compile(rf"\s*+(\S+?)\s*+{ARROW}")
_BACKSLASH = re.compile(r"(?<!\\)\\\s*+(?P<comment>#.*)?$")
_PROBABILITY = re.compile(r"(?:\[[^\[\]]++\]|\([0-9.,/% ]++\)|[0-9]?[.,/][0-9]++)\s*+(?:#.*)?$")
_LONGEST_LINE = 10_000
"""A line that has grown past this many characters is continued no further, which keeps the time linear."""


@dataclass(frozen=True)
class Joined:
    """The lines of a grammar after its continued rules have been joined."""

    lines: list[str]
    guessed: list[int]
    """The offsets of lines that were joined to the rule above only because they are indented."""


def join_rules(lines: list[str]) -> Joined:
    """Move the rest of each continued rule up, and repeat the left side where a line begins with an arrow.

    >>> join_rules(["S -> NP \\\\", "     VP [0.9]", "  -> VP [0.1]"]).lines
    ['S -> NP VP [0.9]', '', 'S -> VP [0.1]']
    """
    joined = Joined(list(lines), [])
    left_side = ""
    rule_offset = None
    for offset, line in enumerate(lines):
        text = line.strip()
        if not text or text.startswith(("#", "%")):
            continue
        if left_side and _repeats_left_side(text):
            joined.lines[offset] = f"{left_side} {text}"
        elif head := _LEFT_SIDE.match(line[:500]):
            left_side = head[1]
        elif rule_offset is not None and _continues(line, joined.lines[rule_offset]):
            _move_up(joined, offset, rule_offset)
            continue
        rule_offset = offset
    return joined


def _repeats_left_side(text: str) -> bool:
    """Whether a line begins with its only arrow."""
    arrow = _ARROW.match(text)
    return arrow is not None and not _ARROW.search(text, arrow.end())


def _without_backslash(rule: str) -> str:
    backslash = _BACKSLASH.search(rule)
    return (rule[: backslash.start()] if backslash else rule).rstrip()


def _continues(line: str, rule: str) -> bool:
    """Whether a line is the rest of the last right side of the rule above it."""
    if len(rule) > _LONGEST_LINE or line.lstrip().startswith("|") or _ARROW.search(line):
        return False
    beginning = _without_backslash(rule)
    if beginning.endswith("|") or _PROBABILITY.search(beginning) or re.search(r"\s#", beginning):
        return False
    if _BACKSLASH.search(rule):
        return True
    return line[0].isspace() and _PROBABILITY.search(line[-200:]) is not None


def _move_up(joined: Joined, offset: int, rule_offset: int) -> None:
    """Append a line to the rule above it. A comment after the backslash takes the place of the line."""
    rule = joined.lines[rule_offset]
    joined.lines[rule_offset] = f"{_without_backslash(rule)} {joined.lines[offset].strip()}"
    if backslash := _BACKSLASH.search(rule):
        joined.lines[offset] = backslash["comment"] or ""
    else:
        joined.lines[offset] = ""
        joined.guessed.append(offset)
