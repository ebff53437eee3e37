"""A document as the HTML that Qt shows. A user's text stays text, and nothing refers to a file or an address."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import groupby

from algorithms.display.maths.tree import (
    Binomial,
    Fraction,
    Glyphs,
    Kind,
    Limits,
    Math,
    Part,
    Scripts,
    is_tall,
    unstacked,
)
from algorithms.display.typesetting import Span
from algorithms.reports.pages import Block, Cell, Code, Grid, Heading, Paragraph, Title

_FORMULA = "margin: 2px 0 8px 18px; font-size: 20px; font-family: 'Times New Roman', serif"
_LIMIT = "font-size: 14px"
_BIG_SIGN = "font-size: 28px"
_LARGE_BRACKET = "font-size: 40px"


def html_line(line: Iterable[Span]) -> str:
    pieces = []
    for span in line:
        text = escape(span.text)
        if span.strong:
            text = f"<b>{text}</b>"
        if span.low:
            text = f"<sub>{text}</sub>"
        if span.high:
            text = f"<sup>{text}</sup>"
        pieces.append(text)
    return "".join(pieces)


def _inline(math: Math) -> str:
    """A part of a formula that is no higher than a line."""
    pieces = []
    for node in unstacked(math):
        match node:
            case Glyphs(text, kind):
                text = escape(text).replace(" ", "&nbsp;")
                pieces.append(f"<i>{text}</i>" if kind is Kind.VARIABLE else text)
            case Scripts(low, high):
                pieces.append(f"<sub>{_inline(low)}</sub><sup>{_inline(high)}</sup>")
            case Limits(sign, below, above):
                pieces.append(escape(sign) + _inline((Scripts(below, above),)) + "&nbsp;")
            case Part(content):
                pieces.append(_inline(content))
    return "".join(pieces)


def _cells(math: Math) -> Iterator[str]:
    """Qt's rich text can stack things only in a table, so each tall part of a formula is a cell with a table in it."""
    for tall, grouped in groupby(math, lambda node: is_tall((node,))):
        if not tall:
            yield _inline(tuple(grouped))
            continue
        for node in grouped:
            match node:
                case Fraction(numerator, denominator):
                    yield _stack((_inline(numerator), "border-bottom: 1px solid gray"), (_inline(denominator), ""))
                case Binomial(upper, lower):
                    yield f'<span style="{_LARGE_BRACKET}">(</span>'
                    yield _stack((_inline(upper), ""), (_inline(lower), ""))
                    yield f'<span style="{_LARGE_BRACKET}">)</span>'
                case Limits(sign, below, above):
                    style = _BIG_SIGN if len(sign) == 1 else ""
                    yield _stack((_inline(above) or "&nbsp;", _LIMIT), (escape(sign), style), (_inline(below), _LIMIT))
                    yield "&nbsp;"


def _stack(*lines: tuple[str, str]) -> str:
    """Lines over each other, each with its style."""
    rows = "".join(f'<tr><td align="center" style="{style}">{text}</td></tr>' for text, style in lines)
    return f'<table cellspacing="0" style="border-collapse: collapse">{rows}</table>'


def _formula(math: Math) -> str:
    cells = "".join(f'<td valign="middle" style="white-space: nowrap">{cell}</td>' for cell in _cells(math))
    return f'<table cellspacing="0" style="{_FORMULA}"><tr>{cells}</tr></table>'


def _row(cells: Iterable[Cell]) -> str:
    texts = ["<br>".join(map(html_line, cell)) for cell in cells]
    return "<tr>" + "".join(f'<td style="padding: 2px 18px 2px 0">{text}</td>' for text in texts) + "</tr>"


def _block(block: Block) -> str:
    match block:
        case Title(text):
            return f"<h2>{escape(text)}</h2>"
        case Heading(text):
            return f"<h3>{escape(text)}</h3>"
        case Paragraph(math=math) if math:
            return _formula(math)
        case Paragraph(line, indented):
            style = "margin: 2px 0 8px 18px; font-size: 17px" if indented else "margin: 6px 0 0 0"
            return f'<p style="{style}">{html_line(line)}</p>'
        case Code(lines):
            return '<pre style="margin-left: 18px">' + "\n".join(map(escape, lines)) + "</pre>"
        case Grid(rows):
            return "<table>" + "".join(map(_row, rows)) + "</table>"
    return ""


def html(blocks: Iterable[Block]) -> str:
    return "".join(map(_block, blocks))
