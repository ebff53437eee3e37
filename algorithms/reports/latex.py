"""A document as LaTeX. It compiles with pdfLaTeX, XeLaTeX and LuaLaTeX, and a user's text stays text."""

import re
import unicodedata
from collections.abc import Callable, Iterable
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
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_LIGATURES = "-,"
"""TeX would join two of these in a row into another sign."""
_ROOM_TO_WRITE = r"\rule[-2.2mm]{0pt}{7mm}"
_BLANK_COLUMNS_WIDTH = 0.78
_WIDEST_BLANK_COLUMN = 0.22
"""Both are shares of the width of a line."""


def _command(name: str, argument: str) -> str:
    return name + "{" + argument + "}"


def _letter(letter: str) -> str:
    """One character as LaTeX."""
    if letter in _TEXT:
        return _TEXT[letter]
    if letter in _MATH:
        return rf"\ensuremath{{{_MATH[letter]}}}"
    parts = unicodedata.decomposition(letter).split()
    if parts and parts[0] in _SCRIPTS:
        return _command(_SCRIPTS[parts[0]], escaped(unicodedata.normalize("NFKC", letter)))
    if letter in _GREEK:
        greek = unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
        return rf"\ensuremath{{\{greek.title() if letter.isupper() else greek}}}"
    if _LATIN.fullmatch(letter):
        return letter
    if len(parts) == 2 and not parts[0].startswith("<"):
        base, accent = (chr(int(code, 16)) for code in parts)
        if accent in _ACCENTS:
            return _command(_ACCENTS[accent], _letter(base))
    return rf"\foreign{{{letter}}}{{{ord(letter):04X}}}" if letter.isprintable() else " "


def escaped(text: str) -> str:
    r"""Any text as LaTeX that prints it.

    >>> print(escaped(r"100% \input{x} δ"))
    100\% \textbackslash{}input\{x\} \ensuremath{\delta}
    """
    pieces: list[str] = []
    for letter in text:
        if letter in _ACCENTS and pieces:
            pieces[-1] = _command(_ACCENTS[letter], pieces[-1])
        elif letter in _LIGATURES and pieces[-1:] == [letter]:
            pieces.append("{}" + letter)
        else:
            pieces.append(_letter(letter))
    return re.sub("  +", r"\\quad{}", "".join(pieces))


def typeset(line: Line) -> str:
    pieces = []
    for (low, high, strong), spans in groupby(line, lambda span: (span.low, span.high, span.strong)):
        text = escaped("".join(span.text for span in spans))
        if strong:
            text = _command(r"\textbf", text)
        if low:
            text = _command(r"\textsubscript", text)
        if high:
            text = _command(r"\textsuperscript", text)
        pieces.append(text)
    return "".join(pieces)


def _cell(cell: Cell, is_written_in: bool) -> str:
    room = _ROOM_TO_WRITE if is_written_in else ""
    lines = [typeset(line) + room for line in cell]
    if len(lines) > 1:
        return _command(r"\lines", r" \\ ".join(lines))
    return "".join(lines)


def _columns(grid: Grid) -> str:
    """The argument of `tabular` that lays out the columns."""
    count = max(map(len, grid.rows))
    if not grid.headed:
        return r"l@{\qquad}" * count
    column = "c"
    if grid.blank:
        width = min(_BLANK_COLUMNS_WIDTH / max(count - 1, 1), _WIDEST_BLANK_COLUMN)
        column = _command("p", rf"{width:.3f}\linewidth")
    return "|l|" + f"{column}|" * (count - 1)


def _grid(grid: Grid) -> str:
    rule = r" \hline" if grid.headed else ""
    lines = [r"\fit{" + _command(r"\begin{tabular}", _columns(grid)) + rule]
    for row_number, row in enumerate(grid.rows):
        is_written_in = grid.blank and row_number > 0
        cells = [_cell(cell, is_written_in and column > 0) for column, cell in enumerate(row)]
        lines.append(" & ".join(cells) + r" \\" + rule)
    lines.append(r"\end{tabular}}\smallskip")
    return "\n".join(lines)


def _title(title: Title) -> str:
    text = rf"\clearpage\setcounter{{page}}{{1}}{{\Large\bfseries {escaped(title.text)}}}\hfill {escaped(title.aside)}"
    if title.signed:
        label = escaped(tr("Name:"))
        text += "\n\n" + rf"\medskip {label} \rule{{7cm}}{{0.4pt}}\medskip"
    return text


def _paragraph(paragraph: Paragraph) -> str:
    text = typeset(paragraph.line)
    if paragraph.indented:
        text = rf"{{\leftskip=1.5em\parskip=1pt {text}\par}}"
    if paragraph.leads:
        text += r"\par\nopagebreak"
    return text


def _prompt(prompt: Prompt) -> str:
    answer = typeset(prompt.answer) or r"\rule[-1mm]{2.8cm}{0.4pt}"
    left = _command(r"\parbox[t]{0.46\linewidth}", r"\raggedright\rule{0pt}{6mm}" + typeset(prompt.name) + answer)
    right = _command(r"\parbox[t]{0.52\linewidth}", r"\raggedright\small\strut " + typeset(prompt.words))
    return left + r"\hfill" + right


def _code(code: Code) -> str:
    lines = [r"{\parskip=0pt"]
    for line in code.lines:
        spaces = len(line) - len(line.lstrip())
        lines.append(_command(r"\hspace*", f"{1.5 + spaces / 2}em") + escaped(line.strip()) + r"\par")
    lines.append("}")
    return "\n".join(lines)


def _block(block: Block, tikz: Callable[[Picture], str]) -> str:
    match block:
        case Title():
            return _title(block)
        case Heading():
            return _command(r"\subsection*", escaped(block.text))
        case Paragraph():
            return _paragraph(block)
        case Prompt():
            return _prompt(block)
        case Grid():
            return _grid(block)
        case Picture():
            drawing = tikz(block)
            return _command(r"\medskip\fit", drawing) if drawing else ""
        case Code():
            return _code(block)


def latex(blocks: Iterable[Block], tikz: Callable[[Picture], str] = lambda picture: "") -> str:
    """A whole document. A picture is left out if `tikz` gives nothing for it."""
    body = filter(None, [_block(block, tikz) for block in blocks])
    return "\n\n".join([_PREAMBLE, r"\begin{document}", *body, "\\end{document}\n"])
