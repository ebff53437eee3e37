"""Short texts as mathematics: the limits of a sum, a number, the name of a quantity, a formula to learn."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import groupby
from operator import attrgetter

from algorithms.display.maths.tree import (
    CLOSING,
    OPENING,
    SPACE,
    Binomial,
    Fraction,
    Glyphs,
    Kind,
    Limits,
    Math,
    Node,
    Part,
    Scripts,
    outer_signs,
    prose,
    word,
)
from algorithms.display.typesetting import Line, Punctuation, Span, name_parts, quantity_line, shortened
from algorithms.steps.formulas import Variable
from algorithms.steps.quantities import TO, Form, Quantity, Role, shown

_LOWERED = "₀-₎ₐ-ₜᵢ-ᵥⱼ"
_RAISED = "⁰ⁱ⁴-ⁿ¹²³ʰ-ʸˡ-ˣᵃ-ᵛᶜᶠ"
_LETTER = rf"[^\W\d_{_LOWERED}{_RAISED}½][\u0300-\u036f]*"
_SIGNS = "=+−·×/|<>≤≥≠≈∈∉→←:∪∩‖"
_TOKEN = re.compile(
    rf"""(?P<lowered>[{_LOWERED}]+) | (?P<raised>[{_RAISED}]+)
    | \[(?P<index>[^\[\]]*)\]
    | (?P<script>[_^])(?:\((?P<long>[^()]*)\)|(?P<short>{_LETTER}|\d+))
    | C\((?P<upper>\w+),\ (?P<lower>\w+)\)
    | (?P<tag>⟨/?s⟩)
    | (?P<letters>(?:arg\ )?(?:{_LETTER})+(?:-(?:{_LETTER})+)*)
    | (?P<sign>\ [{_SIGNS}]\ | ,\ | ;\ )
    | (?P<space>\s+)
    | (?P<other>\d+(?:[.,]\d+)*|.)""",
    re.VERBOSE | re.DOTALL,
)
_BIG_SIGNS = ("Σ", "Π", "max", "min", "arg max", "arg min")
_FUNCTIONS = ("ln", "log", "exp", "erfc", "max", "min", "arg max", "arg min")
_INDEX_PAIRS = ("ij", "ik", "jk", "xy", "xx", "yy")
"""These are two variables, and no word."""
_DECORATED_LETTER = re.compile(rf"{_LETTER}[{_LOWERED}{_RAISED}′″‴]+|[α-ω]")
"""Such a symbol is a variable wherever it comes from."""
_NUMBER = re.compile(r"(?P<before>\(?−?)(?P<numerator>\d+)/(?P<denominator>\d+)(?P<after>\)?)")
_SIDES = ("≤", "≥")
"""The side of a tail is a subscript of its letter."""
_LOOSE_SIGNS = {"=", "≈", "←", "+", "−"}


@lru_cache(maxsize=4096)
def spelled(text: str) -> Math:
    """A text of the program's own as mathematics. A letter that stands alone is a variable, and a word is upright.

    A subscript is written `_k`, `_(k−1)`, `[k−1]` or `ₖ`, and an exponent `^n` or `ⁿ`.

    >>> [type(node).__name__ for node in spelled("w_k = 2")]
    ['Glyphs', 'Scripts', 'Glyphs', 'Glyphs']
    """
    nodes: list[Node] = []
    for token in _TOKEN.finditer(text):
        attach(nodes, _node(token))
    return tuple(nodes)


def _node(token: re.Match[str]) -> Node:
    text = token[0]
    if token.lastgroup == "other":
        return Glyphs(text)
    if token["lowered"]:
        return Scripts(low=spelled(unicodedata.normalize("NFKC", text)))
    if token["raised"]:
        return Scripts(high=spelled(unicodedata.normalize("NFKC", text)))
    if token["index"]:
        return Scripts(low=spelled(token["index"]))
    if token["script"]:
        content = spelled(token["long"] or token["short"] or "")
        return Scripts(low=content) if token["script"] == "_" else Scripts(high=content)
    if token["upper"]:
        return Binomial(spelled(token["upper"]), spelled(token["lower"]))
    if text in _FUNCTIONS:
        return Glyphs(text, Kind.FUNCTION)
    if token["letters"]:
        is_variable = re.fullmatch(_LETTER, text) or text in _INDEX_PAIRS
        return Glyphs(text, Kind.VARIABLE if is_variable else Kind.WORD)
    return Glyphs(text, Kind.WORD if token["tag"] or token["space"] else Kind.SYMBOL)


def attach(nodes: list[Node], node: Node) -> None:
    """Append a node to a row. A subscript and an exponent that follow each other stand one over the other."""
    last = nodes[-1] if nodes else None
    if isinstance(node, Scripts) and isinstance(last, Scripts):
        low = (*last.low, Glyphs(","), *node.low) if last.low and node.low else last.low + node.low
        nodes[-1] = Scripts(low, last.high + node.high)
    else:
        nodes.append(node)


def formula(text: str) -> Math:
    """A whole formula that is typed in one line, with its limits under Σ and max, and its divisions stacked."""
    nodes: list[Node] = []
    for node in spelled(text):
        last = nodes[-1] if nodes else None
        if isinstance(node, Scripts) and isinstance(last, Glyphs) and last.text in _BIG_SIGNS:
            nodes[-1] = Limits(last.text, node.low, node.high)
        elif node != SPACE or not isinstance(last, Limits):
            nodes.append(node)
    return _with_fractions(tuple(nodes))


def _with_fractions(math: Math) -> Math:
    """A stroke divides the product before it by the product after it."""
    signs = outer_signs(math)
    stroke = next((place for place, sign in signs.items() if sign == "/"), None)
    if stroke is None:
        return math
    ends = [place for place, sign in signs.items() if sign in _LOOSE_SIGNS]
    operators = [place for place, node in enumerate(math) if isinstance(node, Limits)]
    start = max((place + 1 for place in ends + operators if place < stroke), default=0)
    end = min((place for place in ends if place > stroke), default=len(math))
    fraction = Fraction(_without_brackets(math[start:stroke]), _without_brackets(math[stroke + 1 : end]))
    return (*math[:start], fraction, *_with_fractions(math[end:]))


def _without_brackets(math: Math) -> Math:
    is_enclosed = math[:1] == (OPENING,) and math[-1] == CLOSING and not outer_signs(math)
    return math[1:-1] if is_enclosed else math


@lru_cache(maxsize=4096)
def number(text: str) -> Math:
    """A printed number, with its fraction stacked and its power of ten raised."""
    fraction = _NUMBER.fullmatch(text)
    if fraction is None:
        return spelled(text)
    stacked = Fraction(spelled(fraction["numerator"]), spelled(fraction["denominator"]), is_number=True)
    return (*spelled(fraction["before"]), stacked, *spelled(fraction["after"]))


def name(quantity: Quantity, bound: Collection[str] = ()) -> Math:
    """The name of a quantity. Variables are italic, as are the letters that a sum has `bound`; the rest is upright."""
    if quantity.symbol.form is Form.BINOMIAL:
        upper, lower = quantity.arguments
        return (Binomial(spelled(shown(upper)), spelled(shown(lower))),)
    letter, raised, index, inside = name_parts(quantity)
    nodes = list(spelled(f"{letter[0]}[{letter[1]}]" if letter[1:] in _SIDES else letter))
    if raised or index:
        attach(nodes, Scripts(_symbols(index, bound), _symbols(raised, bound)))
    if inside:
        nodes += (OPENING, *_symbols(inside, bound), CLOSING)
    return tuple(nodes)


def _symbols(parts: Iterable[str | int], bound: Collection[str]) -> Math:
    math: Math = ()
    for part in parts:
        math += spelled(shown(part)) if part in bound else symbol(part)
    return math


def symbol(part: str | int) -> Math:
    """An index or an argument of a quantity."""
    if isinstance(part, Punctuation):
        return spelled(part)
    if isinstance(part, (int, Variable)) or part == TO:
        return spelled(shown(part))
    return _users_symbol(shown(part))


@lru_cache(maxsize=4096)
def _users_symbol(text: str) -> Math:
    if text.isdecimal() or _DECORATED_LETTER.fullmatch(text):
        return spelled(text)
    return word(shortened(text))


def from_line(line: Line, is_prose: bool = True) -> Math:
    """A line of spans, with the names of its quantities typeset. If it is no prose, the rest is numbers and signs."""
    if len(line) == 1 and line[0].quantity is None:
        return _from_span(line[0], is_prose)
    nodes: list[Node] = []
    for quantity, grouped in groupby(line, attrgetter("quantity")):
        spans = tuple(grouped)
        if quantity is not None and _is_whole_name(spans, quantity):
            nodes.append(Part(name(quantity), spans[0].role, spans[0].ref))
        else:
            for span in spans:
                for node in _from_span(span, is_prose):
                    attach(nodes, node)
    return tuple(nodes)


def _is_whole_name(spans: Line, quantity: Quantity) -> bool:
    return [span.text for span in spans] == [span.text for span in quantity_line(quantity)]


def _from_span(span: Span, is_prose: bool) -> Math:
    if is_prose:
        content = prose(span.text)
    elif span.ref and isinstance(span.ref.value, tuple):
        content = word(span.text)
    else:
        content = number(span.text)
    if span.ref or span.strong or span.role is not Role.PLAIN:
        content = (Part(content, span.role, span.ref, span.strong),)
    if span.low:
        return (Scripts(low=content),)
    return (Scripts(high=content),) if span.high else content
