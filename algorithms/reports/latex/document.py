"""A document as LaTeX. It compiles with pdfLaTeX, XeLaTeX and LuaLaTeX, and a user's text stays text."""

from collections.abc import Callable, Iterable

from algorithms.language import tr
from algorithms.reports.latex.maths import displayed, typeset
from algorithms.reports.latex.text import command, escaped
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
\usepackage{amsmath,amssymb,array,graphicx,tikz}
\newsavebox{\fitted}
\newcommand{\fit}[1]{\sbox{\fitted}{#1}%
  \ifdim\wd\fitted>\linewidth\resizebox{\linewidth}{!}{\usebox{\fitted}}\else\usebox{\fitted}\fi}
\newcommand{\lines}[1]{\begin{tabular}{@{}l@{}}#1\end{tabular}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\lineskip}{4pt}
\setlength{\lineskiplimit}{2pt}
\raggedright"""
_ROOM_TO_WRITE = r"\rule[-2.2mm]{0pt}{7mm}"
_BLANK_COLUMNS_WIDTH = 0.78
_WIDEST_BLANK_COLUMN = 0.22
"""Both are shares of the width of a line."""


def _cell(cell: Cell, is_written_in: bool) -> str:
    room = _ROOM_TO_WRITE if is_written_in else ""
    lines = [typeset(line) + room for line in cell]
    if len(lines) > 1:
        return command(r"\lines", r" \\ ".join(lines))
    return "".join(lines)


def _columns(grid: Grid) -> str:
    """The argument of `tabular` that lays out the columns."""
    count = max(map(len, grid.rows))
    if not grid.headed:
        return r"l@{\qquad}" * count
    column = "c"
    if grid.blank:
        width = min(_BLANK_COLUMNS_WIDTH / max(count - 1, 1), _WIDEST_BLANK_COLUMN)
        column = command("p", rf"{width:.3f}\linewidth")
    return "|l|" + f"{column}|" * (count - 1)


def _grid(grid: Grid) -> str:
    rule = r" \hline" if grid.headed else ""
    lines = [r"\fit{" + command(r"\begin{tabular}", _columns(grid)) + rule]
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
    text = displayed(paragraph.math) if paragraph.math else typeset(paragraph.line)
    if paragraph.indented:
        text = rf"{{\leftskip=1.5em\parskip=3pt\hangindent=2em {text}\par}}"
    if paragraph.leads:
        text += r"\par\nopagebreak"
    return text


def _prompt(prompt: Prompt) -> str:
    answer = typeset(prompt.answer) or r"\rule[-1mm]{2.8cm}{0.4pt}"
    left = command(r"\parbox[t]{0.46\linewidth}", r"\raggedright\rule{0pt}{6mm}" + typeset(prompt.name) + answer)
    right = command(r"\parbox[t]{0.52\linewidth}", r"\raggedright\small\strut " + typeset(prompt.words))
    return left + r"\hfill" + right


def _code(code: Code) -> str:
    lines = [r"{\parskip=0pt"]
    for line in code.lines:
        spaces = len(line) - len(line.lstrip())
        lines.append(command(r"\hspace*", f"{1.5 + spaces / 2}em") + escaped(line.strip()) + r"\par")
    lines.append("}")
    return "\n".join(lines)


def _block(block: Block, tikz: Callable[[Picture], str]) -> str:
    match block:
        case Title():
            return _title(block)
        case Heading():
            return command(r"\subsection*", escaped(block.text))
        case Paragraph():
            return _paragraph(block)
        case Prompt():
            return _prompt(block)
        case Grid():
            return _grid(block)
        case Picture():
            drawing = tikz(block)
            return command(r"\medskip\fit", drawing) if drawing else ""
        case Code():
            return _code(block)


def latex(blocks: Iterable[Block], tikz: Callable[[Picture], str] = lambda picture: "") -> str:
    """A whole document. A picture is left out if `tikz` gives nothing for it."""
    body = filter(None, [_block(block, tikz) for block in blocks])
    return "\n\n".join([_PREAMBLE, r"\begin{document}", *body, "\\end{document}\n"])
