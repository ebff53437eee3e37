"""A document as LaTeX. It compiles with pdfLaTeX, XeLaTeX and LuaLaTeX, and a user's text stays text."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from algorithms.display.typesetting import Line
from algorithms.language import tr
from algorithms.reports.pages import Block, Cell, Code, Grid, Heading, Paragraph, Picture, Prompt, Title

_PREAMBLE = r"""\documentclass[a4paper,10pt]{article}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \newcommand{\foreign}[2]{{\small[U+#2]}} % For these letters, use LuaLaTeX and a font that has them.
\else
  \usepackage{fontspec}
  \newcommand{\foreign}[2]{#1}
\fi
\usepackage[margin=2cm]{geometry}
\usepackage{amssymb,array,graphicx,tikz}
\newsavebox{\fitted}
\newcommand{\fit}[1]{\sbox{\fitted}{#1}%
  \ifdim\wd\fitted>\linewidth\resizebox{\linewidth}{!}{\usebox{\fitted}}\else\usebox{\fitted}\fi}
\newcommand{\lines}[1]{\begin{tabular}{@{}l@{}}#1\end{tabular}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\raggedright"""
_SIGNS = r"""
    −:- ·:\cdot ×:\times →:\rightarrow ←:\leftarrow ⟨:\langle ⟩:\rangle ≈:\approx ≤:\leq ≥:\geq ≠:\neq ∞:\infty
    ∪:\cup ∩:\cap ∈:\in √:\surd ∇:\nabla ⊤:\top □:\square ∗:\ast ′:{}' ″:{}'' ‴:{}''{}' ℓ:\ell ✓:\checkmark ✕:\times
    ∂:\partial ±:\pm ∅:\emptyset ∑:\Sigma ⋅:\cdot ¬:\neg ‖:\| ∼:\sim
    ⇒:\Rightarrow ↔:\leftrightarrow ▸:\triangleright ↑:\uparrow ↓:\downarrow
"""
_MATH = {pair[0]: pair[2:] for pair in _SIGNS.split()}
_TEXT = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    "\xa0": "~",
    "\u202f": r"\,",
    "␣": r"\textvisiblespace{}",
    "…": r"\dots{}",
}
_LATIN = re.compile("[ -~¡-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž–—‘’‚“”„‹›€•]")
_ACCENTS = {"\u0302": r"\^", "\u0304": r"\=", "\u0303": r"\~"}


def _letter(letter: str) -> str:
    name, parts = unicodedata.name(letter, ""), unicodedata.decomposition(letter).split()
    if letter in _TEXT:
        return _TEXT[letter]
    if letter in _MATH:
        return rf"\ensuremath{{{_MATH[letter]}}}"
    if parts[:1] in (["<super>"], ["<sub>"]):
        return rf"\text{parts[0][1:-1]}script{{{escaped(unicodedata.normalize('NFKC', letter))}}}"
    if letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ":
        greek = name.split()[-1].lower().replace("lamda", "lambda")
        return rf"\ensuremath{{\{greek.title() if letter.isupper() else greek}}}"
    if _LATIN.fullmatch(letter):
        return letter
    if len(parts) == 2 and parts[0][0] != "<" and (accent := _ACCENTS.get(chr(int(parts[1], 16)))):
        return f"{accent}{{{_letter(chr(int(parts[0], 16)))}}}"
    return rf"\foreign{{{letter}}}{{{ord(letter):04X}}}" if letter.isprintable() else " "


def escaped(text: str) -> str:
    r"""
    >>> print(escaped(r"100% \input{x} δ"))
    100\% \textbackslash{}input\{x\} \ensuremath{\delta}
    """
    pieces: list[str] = []
    for letter in text:
        if letter in _ACCENTS and pieces:
            pieces[-1] = f"{_ACCENTS[letter]}{{{pieces[-1]}}}"
        else:
            pieces.append("{}" * (letter in "-," and pieces[-1:] == [letter]) + _letter(letter))
    return re.sub("  +", r"\\quad{}", "".join(pieces))


def typeset(line: Line) -> str:
    pieces = []
    for (low, high, strong), spans in groupby(line, lambda span: (span.low, span.high, span.strong)):
        text = escaped("".join(span.text for span in spans))
        for command in ["textbf"] * strong + ["textsubscript"] * low + ["textsuperscript"] * high:
            text = rf"\{command}{{{text}}}"
        pieces.append(text)
    return "".join(pieces)


def _cell(cell: Cell, roomy: bool) -> str:
    lines = [typeset(line) + r"\rule[-2.2mm]{0pt}{7mm}" * roomy for line in cell]
    return lines[0] if len(lines) == 1 else r"\lines{" + r" \\ ".join(lines) + "}" if lines else ""


def _grid(grid: Grid) -> str:
    count = max(map(len, grid.rows))
    column = rf"p{{{min(0.78 / max(count - 1, 1), 0.22):.3f}\linewidth}}" if grid.blank else "c"
    columns = "|l|" + f"{column}|" * (count - 1) if grid.headed else "l@{\\qquad}" * count
    rule = r" \hline" * grid.headed
    rows = [
        " & ".join(_cell(cell, grid.blank and bool(r and c)) for c, cell in enumerate(row)) + rf" \\{rule}"
        for r, row in enumerate(grid.rows)
    ]
    return "\n".join([rf"\fit{{\begin{{tabular}}{{{columns}}}{rule}", *rows, r"\end{tabular}}\smallskip"])


def _block(block: Block, tikz: Callable[[Picture], str]) -> str:
    match block:
        case Title(text, aside, signed):
            name = "\n\n" + rf"\medskip {escaped(tr('Name:'))} \rule{{7cm}}{{0.4pt}}\medskip" if signed else ""
            return (
                rf"\clearpage\setcounter{{page}}{{1}}{{\Large\bfseries {escaped(text)}}}\hfill {escaped(aside)}{name}"
            )
        case Heading(text):
            return rf"\subsection*{{{escaped(text)}}}"
        case Paragraph(line, indented, leads):
            text = rf"{{\leftskip=1.5em\parskip=1pt {typeset(line)}\par}}" if indented else typeset(line)
            return text + r"\par\nopagebreak" * leads
        case Prompt(name, answer, words):
            value = typeset(answer) or r"\rule[-1mm]{2.8cm}{0.4pt}"
            left = rf"\parbox[t]{{0.46\linewidth}}{{\raggedright\rule{{0pt}}{{6mm}}{typeset(name)}{value}}}"
            return left + rf"\hfill\parbox[t]{{0.52\linewidth}}{{\raggedright\small\strut {typeset(words)}}}"
        case Grid():
            return _grid(block)
        case Picture():
            return rf"\medskip\fit{{{drawing}}}" if (drawing := tikz(block)) else ""
        case Code(lines):
            own = (rf"\hspace*{{{1.5 + (len(x) - len(x.lstrip())) / 2}em}}{escaped(x.strip())}\par" for x in lines)
            return "\n".join([r"{\parskip=0pt", *own, "}"])


def latex(blocks: Iterable[Block], tikz: Callable[[Picture], str] = lambda picture: "") -> str:
    """A picture is left out if `tikz` gives nothing for it."""
    body: Sequence[str] = [*filter(None, (_block(block, tikz) for block in blocks))]
    return "\n\n".join([_PREAMBLE, r"\begin{document}", *body, "\\end{document}\n"])
