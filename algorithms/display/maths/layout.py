"""Lays a formula out in boxes. All lengths that are named here are shares of the size of the type."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from algorithms.display.maths.boxes import (
    Box,
    Contents,
    Face,
    Measure,
    Point,
    Stroke,
    Text,
    beside,
    centred,
    curly_bracket,
    group,
    round_bracket,
    space,
    under,
)
from algorithms.display.maths.tree import (
    Binomial,
    Brace,
    Brackets,
    Fraction,
    Glyphs,
    Kind,
    Labelled,
    Limits,
    Math,
    Node,
    Part,
    Root,
    Scripts,
    unstacked,
)
from algorithms.steps.quantities import Role

_ASCENT = 0.78
_DESCENT = 0.22
_AXIS = 0.26
"""How high the bar of a fraction and the middle of a minus stand over the baseline."""
_SCRIPT = 0.7
_SUBSCRIPT_DROP = 0.22
_EXPONENT_RISE = 0.38
_BIG_SIGN = 1.55
_CAPITAL = 0.68
_GAP = 0.1
_THIN_SPACE = 0.18
_BRACKET_WIDTH = 0.3
_ROOT_WIDTH = 0.6
_STROKE = 0.055
_OVERHANGS = {"f": 0.14}
"""An italic letter leans into what follows it."""
_OVERHANG = 0.04
_MOST_REMEMBERED = 5000
_FACES = dict.fromkeys(Kind, Face.SERIF) | {Kind.VARIABLE: Face.ITALIC, Kind.PROSE: Face.SANS}
_UPRIGHT_LETTERS = frozenset("ΓΔΘΛΞΠΣΦΨΩα")
"""Greek capitals are upright by custom. So is α here, since in the italics of Times it looks like an a."""


class Style(NamedTuple):
    size: int
    prose_size: int
    role: Role | None = Role.PLAIN
    """It decides the colour. None is faint."""
    strong: bool = False


_style = cache(Style)
"""There are only a few styles, and looking one up is quicker than making it."""


class Compositor:
    """Sets formulas in one family of type, whose letters `measure` knows, and never in type under `smallest`."""

    def __init__(self, measure: Measure, smallest: int) -> None:
        self._measure = measure
        self._smallest = smallest
        self._glyphs = lru_cache(maxsize=_MOST_REMEMBERED)(self._measured_glyphs)
        self._simple_row = lru_cache(maxsize=_MOST_REMEMBERED)(self._set_row)

    def box(self, math: Math, size: int, prose_size: int | None = None) -> Box:
        """A formula in one line. Prose in it has the `prose_size`, if that is given."""
        return self._row(math, _style(size, prose_size or size))

    def _row(self, math: Math, style: Style) -> Box:
        """The same names and numbers come again at every step, so their boxes are remembered."""
        return self._simple_row(math, style) if _is_simple(math) else self._set_row(math, style)

    def _set_row(self, math: Math, style: Style) -> Box:
        """Neighbouring characters of one face are measured and drawn at once."""
        boxes: list[Box] = []
        text = ""
        face: Face | None = None
        for node in math:
            next_face = _face(node) if type(node) is Glyphs else None
            if face is not None and next_face is not face:
                boxes.append(self._glyphs(text, face, style))
                text = ""
            face = next_face
            if type(node) is Glyphs:
                text += node.text
            elif type(node) is Part:
                boxes.append(self._part(node, style))
            elif type(node) is Scripts:
                boxes.append(self._scripts(node, boxes[-1] if boxes else space(0), style))
            else:
                boxes.append(self._compound(node, style))
        if face is not None:
            boxes.append(self._glyphs(text, face, style))
        return beside(boxes)

    def _measured_glyphs(self, text: str, face: Face, style: Style) -> Box:
        size = style.prose_size if face is Face.SANS else style.size
        width = self._measure(text, size, style.strong, face)
        if face is Face.ITALIC:
            width += size * _OVERHANGS.get(text[-1:], _OVERHANG)
        return Box(width, size * _ASCENT, size * _DESCENT, [(0, 0, Text(text, size, face, style.strong, style.role))])

    def _compound(self, node: Node, style: Style) -> Box:
        match node:
            case Fraction():
                return self._fraction(node, style)
            case Binomial(upper, lower):
                return _in_brackets(self._stack(upper, lower, style, gap=0), style)
            case Limits():
                return self._limits(node, style)
            case Brackets(content):
                return _in_brackets(self._row(content, style), style)
            case Brace():
                return self._brace(node, style)
            case Root(content):
                return _under_a_root(self._row(content, style), style)
            case Labelled():
                return self._labelled(node, style)
        raise TypeError(f"{node!r} cannot stand alone")

    def _part(self, part: Part, style: Style) -> Box:
        role = style.role
        if part.faint:
            role = None
        elif role is not None and part.role is not Role.PLAIN:
            role = part.role
        box = self._row(part.content, _style(style.size, style.prose_size, role, part.strong or style.strong))
        return box if part.ref is None else Box(box.width, box.ascent, box.descent, box.contents, part.ref)

    def _small(self, math: Math, style: Style) -> Box:
        """A script or a limit, in which fractions are never stacked."""
        size = max(round(style.size * _SCRIPT), min(style.size, self._smallest))
        prose_size = max(round(style.prose_size * _SCRIPT), min(style.prose_size, self._smallest))
        return self._row(unstacked(math), _style(size, prose_size, style.role, style.strong))

    def _scripts(self, scripts: Scripts, base: Box, style: Style) -> Box:
        drop = style.size * _SUBSCRIPT_DROP
        rise = max(style.size * _EXPONENT_RISE, base.ascent - style.size * (_ASCENT - _EXPONENT_RISE + 2 * _GAP))
        placed = []
        if scripts.low:
            low = self._small(scripts.low, style)
            placed.append((0.0, drop, low))
            rise = max(rise, low.ascent - drop + style.size * _GAP)
        if scripts.high:
            placed.append((0.0, -rise, self._small(scripts.high, style)))
        box = group(placed) if placed else space(0)
        return Box(box.width + style.size * _OVERHANG, box.ascent, box.descent, box.contents)

    def _stack(self, upper: Math, lower: Math, style: Style, gap: float) -> Box:
        """Two rows over each other, with the gap between them on the axis. A fraction in them has a stroke."""
        top = self._row(unstacked(upper), style)
        bottom = self._row(unstacked(lower), style)
        axis = -style.size * _AXIS
        return centred([(axis - gap - top.descent, top), (axis + gap + bottom.ascent, bottom)], style.size * _GAP)

    def _fraction(self, fraction: Fraction, style: Style) -> Box:
        gap = style.size * _GAP * (0.4 if fraction.is_number else 1.2)
        stack = self._stack(fraction.numerator, fraction.denominator, style, gap)
        axis = -style.size * _AXIS
        margin = style.size * _GAP
        bar = _stroke([(0, axis), (stack.width, axis)], style)
        return Box(stack.width + 2 * margin, stack.ascent, stack.descent, [(margin, 0, stack), (margin, 0, bar)])

    def _limits(self, limits: Limits, style: Style) -> Box:
        if len(limits.sign) == 1:
            size = round(style.size * _BIG_SIGN)
            y = size * _CAPITAL / 2 - style.size * _AXIS
            sign = self._glyphs(limits.sign, Face.SERIF, style._replace(size=size))._replace(descent=size * _GAP)
        else:
            y = 0
            sign = self._glyphs(limits.sign, Face.SERIF, style)
        placed = [(y, sign)]
        if limits.below:
            below = self._small(limits.below, style)
            placed.append((y + sign.descent + below.ascent, below))
        if limits.above:
            above = self._small(limits.above, style)
            placed.append((y - sign.ascent - above.descent / 3, above))
        return beside([centred(placed), space(style.size * _THIN_SPACE)])

    def _brace(self, brace: Brace, style: Style) -> Box:
        size = max(round(style.size * 0.9), min(style.size, self._smallest))
        inner = style._replace(size=size)
        formulas = [self._row(unstacked(formula), inner) for formula, _ in brace.lines]
        conditions = [self._row(unstacked(condition), inner) for _, condition in brace.lines]
        column = max(formula.width for formula in formulas) + size
        pairs = zip(formulas, conditions, strict=True)
        lines = under([group([(0, 0, formula), (column, 0, condition)]) for formula, condition in pairs], size * 0.15)
        top = -style.size * _AXIS - lines.height / 2
        width = style.size * _BRACKET_WIDTH * 1.5
        left = width + style.size * _THIN_SPACE
        stroke = _stroke(curly_bracket(top, top + lines.height, width), style)
        contents: Contents = [(0, 0, stroke), (left, top + lines.ascent, lines)]
        return Box(left + lines.width + size * _THIN_SPACE, -top, top + lines.height, contents)

    def _labelled(self, labelled: Labelled, style: Style) -> Box:
        term = self._row(labelled.content, style)
        label = self._small(labelled.label, _style(style.size, style.prose_size, None, style.strong))
        return centred([(0, term), (term.descent + style.size * 2 * _GAP + label.ascent, label)])


def _is_simple(math: Math) -> bool:
    """Whether it has only characters and their scripts."""
    for node in math:
        if type(node) is not Glyphs and not (type(node) is Scripts and _is_simple(node.low + node.high)):
            return False
    return True


def _face(glyphs: Glyphs) -> Face:
    return Face.SERIF if glyphs.text in _UPRIGHT_LETTERS and glyphs.kind is Kind.VARIABLE else _FACES[glyphs.kind]


def _stroke(points: Sequence[Point], style: Style) -> Stroke:
    return Stroke(points, max(style.size * _STROKE, 0.8), style.role)


def _in_brackets(content: Box, style: Style) -> Box:
    width = style.size * _BRACKET_WIDTH
    room = width * 1.3
    left = _stroke(round_bracket(-content.ascent, content.descent, width, opens=True), style)
    right = _stroke(round_bracket(-content.ascent, content.descent, width, opens=False), style)
    contents: Contents = [
        (0, 0, left),
        (room, 0, content),
        (room + content.width, 0, right),
    ]
    return Box(content.width + 2 * room, content.ascent, content.descent, contents)


def _under_a_root(content: Box, style: Style) -> Box:
    width = style.size * _ROOT_WIDTH
    top = -content.ascent - style.size * _GAP
    bottom = content.descent * 0.7
    hook = bottom - min(style.size * 0.5, content.height / 2)
    end = width + content.width + style.size * 2 * _GAP
    points = [(1, hook + 2), (width * 0.25, hook), (width * 0.55, bottom), (width, top), (end, top)]
    contents: Contents = [
        (0, 0, _stroke(points, style)),
        (width + style.size * _GAP, 0, content),
    ]
    return Box(end + 1, 1 - top, content.descent, contents)
