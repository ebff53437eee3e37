"""Breaks a formula or a sentence that is too wide into lines, or cuts it short."""

import re
from collections.abc import Callable
from dataclasses import replace

from algorithms.display.maths.boxes import Box, beside, space
from algorithms.display.maths.tree import EQUALS, Glyphs, Kind, Math, Node, Part, unstacked

SetLine = Callable[[Math], Box]
"""Lays out one line, in some size of type."""
_ELLIPSIS = Glyphs(" …")
_LONGEST_INDENT = 0.2
"""Later lines begin under the first equals sign, if that is within this share of the width."""
_LONGEST_TEXT = 400
"""No line has room for more characters."""


def broken(math: Math, set_line: SetLine, width: float, most: int | None = None) -> list[Box]:
    """The lines of a formula or a sentence, none wider than `width`. What does not fit into `most` lines is cut off."""
    whole = set_line(math)
    if whole.width <= width:
        return [whole]
    indent = 0.0
    if EQUALS in math:
        indent = min(set_line(math[: math.index(EQUALS)]).width, width * _LONGEST_INDENT)
    lines: list[Math] = [()]
    used = 0.0
    for piece, piece_width in _fitting_pieces(math, set_line, width - indent):
        if lines[-1] and used + piece_width > width:
            lines.append(())
            used = indent
        lines[-1] += piece
        used += piece_width
        if most is not None and len(lines) > most:
            rest = lines.pop()
            lines[-1] += (*rest, _ELLIPSIS)
            break
    first, *later = lines
    boxes = [cut_short(first, set_line, width)]
    return boxes + [beside([space(indent), cut_short(line, set_line, width - indent)]) for line in later]


def _fitting_pieces(math: Math, set_line: SetLine, width: float) -> list[tuple[Math, float]]:
    """The pieces with their widths. A side of an equation stays whole if it can, and a wide fraction gets a stroke."""
    pieces = []
    for side in _sides(math):
        side_width = set_line(side).width
        if side_width <= width:
            pieces.append((side, side_width))
            continue
        for piece in _pieces(side):
            piece_width = set_line(piece).width
            if piece_width <= width:
                pieces.append((piece, piece_width))
            else:
                pieces += [(part, set_line(part).width) for part in _pieces(unstacked(piece))]
    return pieces


def _sides(math: Math) -> list[Math]:
    starts = [0, *(place for place, node in enumerate(math) if node == EQUALS)]
    return [math[start:end] for start, end in zip(starts, [*starts[1:], len(math)], strict=True)]


def _pieces(math: Math) -> list[Math]:
    """A line may break before a sign, after a comma, and after a space in prose."""
    pieces: list[list[Node]] = [[]]
    for node in (word for whole in math for word in _words(whole)):
        text = node.text if isinstance(node, Glyphs) else ""
        is_sign = isinstance(node, Glyphs) and node.kind is Kind.SYMBOL and text.startswith(" ")
        if is_sign or text.startswith("  "):
            pieces.append([])
        pieces[-1].append(node)
        if not is_sign and _ends_a_word(node):
            pieces.append([])
    return [tuple(piece) for piece in pieces if piece]


def _words(node: Node) -> list[Node]:
    """Prose is split after its spaces, also where it is bold."""
    match node:
        case Glyphs(text, Kind.PROSE):
            return [Glyphs(word, Kind.PROSE) for word in re.split("(?<= )(?! )", text) if word]
        case Part((Glyphs(_, Kind.PROSE) as glyphs,), ref=None):
            return [replace(node, content=(word,)) for word in _words(glyphs)]
    return [node]


def _ends_a_word(node: Node) -> bool:
    if isinstance(node, Part):
        return bool(node.content) and _ends_a_word(node.content[-1])
    return isinstance(node, Glyphs) and node.kind is not Kind.WORD and node.text.endswith(" ")


def cut_short(math: Math, set_line: SetLine, width: float) -> Box:
    """One line. If it is wider than `width`, as much of it as fits, and an ellipsis."""
    box = set_line(math)
    if box.width <= width + 0.01:
        return box
    fitting = 0
    too_long = min(_length(math), _LONGEST_TEXT)
    while too_long - fitting > 1:
        middle = (fitting + too_long) // 2
        if set_line((*_beginning(math, middle), Glyphs("…"))).width <= width:
            fitting = middle
        else:
            too_long = middle
    return set_line((*_beginning(math, fitting), Glyphs("…")))


def _length(math: Math) -> int:
    return sum(map(_node_length, math))


def _node_length(node: Node) -> int:
    """Words can be cut after any character. A number cannot, since it would be another number."""
    if isinstance(node, Glyphs) and node.kind in (Kind.WORD, Kind.PROSE):
        return len(node.text)
    if isinstance(node, Part) and any(_node_length(inner) > 1 for inner in node.content) and not _is_number(node):
        return _length(node.content)
    return 1


def _is_number(part: Part) -> bool:
    return part.ref is not None and len(part.content) == 1 and not isinstance(part.ref.value, tuple)


def _beginning(math: Math, length: int) -> Math:
    nodes: list[Node] = []
    for node in math:
        if length <= 0:
            break
        if _node_length(node) <= length:
            nodes.append(node)
        elif isinstance(node, Glyphs):
            nodes.append(Glyphs(node.text[:length], node.kind))
        elif isinstance(node, Part):
            nodes.append(replace(node, content=_beginning(node.content, length)))
        length -= _node_length(node)
    return tuple(nodes)
