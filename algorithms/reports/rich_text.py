"""A document as the HTML that Qt shows. A user's text stays text, and nothing refers to a file or an address."""

from collections.abc import Iterable
from html import escape

from algorithms.display.typesetting import Span
from algorithms.reports.pages import Block, Cell, Code, Grid, Heading, Paragraph, Title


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


def _row(cells: Iterable[Cell]) -> str:
    texts = ["<br>".join(map(html_line, cell)) for cell in cells]
    return "<tr>" + "".join(f'<td style="padding: 2px 18px 2px 0">{text}</td>' for text in texts) + "</tr>"


def _block(block: Block) -> str:
    match block:
        case Title(text):
            return f"<h2>{escape(text)}</h2>"
        case Heading(text):
            return f"<h3>{escape(text)}</h3>"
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
