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
"""Characters. A line that has grown past this is continued no further, which keeps the time linear."""


@dataclass(frozen=True)
class Joined:
    lines: list[str]
    guessed: list[int]
    """The offsets of lines that were joined to the rule above only because they are indented."""


def join_rules(lines: list[str]) -> Joined:
    """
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
        elif rule_offset is not None and _join(joined, rule_offset, offset):
            continue
        rule_offset = offset
    return joined


def _repeats_left_side(text: str) -> bool:
    """Whether a line begins with its only arrow."""
    arrow = _ARROW.match(text)
    return arrow is not None and not _ARROW.search(text, arrow.end())


def _join(joined: Joined, rule_offset: int, offset: int) -> bool:
    """Move a line up to the rule above it, if it is the rest of that rule's last right side."""
    rule = joined.lines[rule_offset]
    line = joined.lines[offset]
    if len(rule) > _LONGEST_LINE or line.lstrip().startswith("|") or _ARROW.search(line):
        return False
    backslash = _BACKSLASH.search(rule)
    beginning = rule[: backslash.start()].rstrip() if backslash else rule.rstrip()
    if beginning.endswith("|") or _PROBABILITY.search(beginning) or re.search(r"\s#", beginning):
        return False
    if not backslash:
        if not line[0].isspace() or not _PROBABILITY.search(line[-200:]):
            return False
        joined.guessed.append(offset)
    joined.lines[rule_offset] = f"{beginning} {line.strip()}"
    joined.lines[offset] = (backslash["comment"] or "") if backslash else ""
    return True
