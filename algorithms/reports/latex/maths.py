"""Formulas in LaTeX's math mode, with `amsmath`. A user's words stand in \\text, where they are escaped."""

import re
import unicodedata
from itertools import groupby

from algorithms.display.maths.spelling import from_line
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
from algorithms.display.typesetting import Line
from algorithms.reports.latex.text import command, escaped, math_command

_BIG_SIGNS = {"Σ": r"\sum", "Π": r"\prod", "∪": r"\bigcup", "max": r"\max", "min": r"\min"}
_FUNCTIONS = ("ln", "log", "exp", "max", "min")
"""LaTeX has a command for each of these."""
_ACCENTS = {"\u0302": r"\hat", "\u0304": r"\bar", "\u0303": r"\tilde"}
_SIGNS = {
    " | ": r" \mid ",
    ", ": r",\; ",
    "; ": r";\; ",
    "·": r"{\cdot}",
    "*": "{}^{*}",
    "%": r"\%",
    "…": r"\dots ",
    "-": r"\text{-}",
}
_HARMLESS = re.compile(r"[A-Za-z0-9()+=/<>.:;!?| ]")
"""These characters mean in math mode what they say."""
_SPACED_SIGN = re.compile(" .*|[,;].*")
_SIGN_AMONG_WORDS = re.compile("([⟨⟩]| → )")
_LONGEST_STACKED = 400
"""A fraction with more characters of LaTeX over or under its bar might not fit into a line, and gets a stroke."""


def math_mode(math: Math, strong: bool = False) -> str:
    r"""A formula as it stands between dollar signs.

    >>> from algorithms.display.maths.spelling import formula
    >>> print(math_mode(formula("Σ[x] p(x) / N₁")))
    \sum_{x} \frac{p(x)}{N_{1}}
    """
    pieces: list[str] = []
    for node in _with_words_joined(math):
        piece = _node(node, strong)
        if isinstance(node, Scripts) and (not pieces or _ends_in_a_script(pieces[-1])):
            piece = "{}" + piece
        if pieces and piece.startswith(("_", "^", "(", ")")) and not _SPACED_SIGN.fullmatch(pieces[-1]):
            pieces[-1] = pieces[-1].rstrip()
        pieces.append(piece)
    return re.sub(" +", " ", "".join(pieces)).strip()


def _ends_in_a_script(latex: str) -> bool:
    """TeX refuses a second exponent on one letter."""
    return latex.rstrip().endswith(("'", "^{*}"))


def _with_words_joined(math: Math) -> list[Node]:
    """The words of a phrase stand in one \\text. The space after the name of a function is TeX's to set."""
    nodes: list[Node] = []
    for is_word, grouped in groupby(math, lambda node: isinstance(node, Glyphs) and node.kind is Kind.WORD):
        if not is_word:
            nodes += grouped
            continue
        text = "".join(node.text for node in grouped if isinstance(node, Glyphs))
        if text != " " or not any(isinstance(node, Glyphs) and node.kind is Kind.FUNCTION for node in nodes[-2:]):
            nodes.append(Glyphs(text, Kind.WORD))
    return nodes


def _node(node: Node, strong: bool) -> str:
    match node:
        case Glyphs():
            return _glyphs(node, strong)
        case Part(content):
            latex = math_mode(content, strong or node.strong)
            return "{" + latex + "}" if _has_scripts_at_its_end(content) or latex.startswith("-") else latex + " "
        case Scripts(low, high):
            scripts = (("_", low), ("^", high))
            return "".join(command(sign, math_mode(unstacked(script), strong)) for sign, script in scripts if script)
        case Fraction():
            return _fraction(node, strong)
        case Binomial(upper, lower):
            return command(r"\binom", math_mode(upper)) + command("", math_mode(lower))
        case Limits(sign, below, above):
            operator = _BIG_SIGNS.get(sign) or command(r"\operatorname*", escaped(sign).replace(" ", r"\,"))
            return operator + _node(Scripts(below, above), strong=False) + " "
        case Brackets(content):
            return rf"\left({math_mode(content, strong)}\right)"
        case Brace(lines):
            rows = (f"{{}}{math_mode(formula)} & {math_mode(condition)}" for formula, condition in lines)
            return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
        case Root(content):
            return command(r"\sqrt", math_mode(content, strong))
        case Labelled(content, label):
            return command(r"\underset", math_mode(label)) + command("", math_mode(content))


def _has_scripts_at_its_end(math: Math) -> bool:
    return bool(math) and isinstance(math[-1], Scripts)


def _fraction(fraction: Fraction, strong: bool) -> str:
    numerator = math_mode(fraction.numerator, strong)
    denominator = math_mode(fraction.denominator, strong)
    if max(len(numerator), len(denominator)) > _LONGEST_STACKED:
        return math_mode(unstacked((fraction,)), strong)
    return command(r"\frac", numerator) + command("", denominator)


def _glyphs(glyphs: Glyphs, strong: bool) -> str:
    text = glyphs.text
    if glyphs.kind is Kind.FUNCTION:
        return f"\\{text} " if text in _FUNCTIONS else command(r"\operatorname", escaped(text).replace(" ", r"\,"))
    if glyphs.kind in (Kind.WORD, Kind.PROSE):
        return _words(text, r"\textbf" if strong else r"\text")
    if text in _SIGNS:
        return _SIGNS[text]
    letters: list[str] = []
    for letter in unicodedata.normalize("NFD", text) if glyphs.kind is Kind.VARIABLE else text:
        if letter in _ACCENTS and letters:
            letters[-1] = command(_ACCENTS[letter], letters[-1])
        elif unicodedata.combining(letter):
            return command(r"\textit", escaped(text))
        else:
            letters.append(_letter(letter))
    latex = "".join(letters)
    return command(r"\mathbf", latex) if strong and text[0].isdecimal() else latex


def _words(text: str, text_command: str) -> str:
    """Words as text. The arrow of a rule and the brackets of ⟨s⟩ are signs."""
    pieces = []
    for piece in filter(None, _SIGN_AMONG_WORDS.split(text)):
        if _SIGN_AMONG_WORDS.fullmatch(piece):
            pieces.append("".join(map(_letter, piece)))
        else:
            pieces.append(command(text_command, escaped(piece)))
    return "".join(pieces)


def _letter(letter: str) -> str:
    if _HARMLESS.fullmatch(letter):
        return letter
    if letter == ",":
        return "{,}"
    if sign := math_command(letter):
        return sign + " " if sign[-1].isalpha() else sign
    return command(r"\text", escaped(letter))


def displayed(math: Math) -> str:
    """A formula in a line of its own, with its limits under the operators. It may break after a sign or a comma."""
    clauses: list[list[Node]] = [[]]
    for node in math:
        clauses[-1].append(node)
        if isinstance(node, Glyphs) and node.kind is Kind.SYMBOL and node.text in (", ", "; "):
            clauses.append([])
    return r"$\displaystyle " + r"\allowbreak ".join(math_mode(tuple(clause)) for clause in clauses) + "$"


def typeset(line: Line) -> str:
    """A line of text, in which the names of quantities are in math mode."""
    return _prose(from_line(line))


def _prose(math: Math, strong: bool = False) -> str:
    pieces = []
    for node in math:
        match node:
            case Glyphs(text):
                pieces.append(command(r"\textbf", escaped(text)) if strong else escaped(text))
            case Part((Glyphs(_, Kind.PROSE),)):
                pieces.append(_prose(node.content, node.strong))
            case Scripts(low, high):
                scripts = ((r"\textsubscript", low), (r"\textsuperscript", high))
                pieces += [command(name, _prose(script)) for name, script in scripts if script]
            case Part(content):
                pieces.append(f"${math_mode(content)}$")
    return "".join(pieces)
