"""A document as PDF, laid out and drawn with the window's own ink. It needs no TeX."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPageSize, QPainter

from algorithms.display.maths.boxes import Box
from algorithms.display.maths.breaking import broken
from algorithms.display.maths.layout import Compositor
from algorithms.display.maths.spelling import from_line
from algorithms.display.maths.tree import Math
from algorithms.display.typesetting import Line, Span, Typesetter
from algorithms.display.working import work_out
from algorithms.language import tr
from algorithms.reports.pages import Block, Code, Grid, Heading, Paragraph, Picture, Prompt, Title
from gui.drawing.formulas import draw_box
from gui.drawing.ink import BASELINE, Align, Ink
from gui.drawing.lettering import line_width, serif_scale, text_width, wrapped
from gui.export.pictures import collected, paint_pages, pdf_writer
from gui.stages.registry import stage_for
from gui.state.theme import LIGHT, load_theme
from gui.state.view import View

_PAGE = (794, 1123)
"""The size of an A4 page in pixels."""
_MARGIN = 58
_WIDTH = _PAGE[0] - 2 * _MARGIN
_HEIGHT = _PAGE[1] - 2 * _MARGIN
_SIZE = 12
_FORMULA_SIZE = 15
_SMALLEST_SCRIPT = 10
_FORMULA_GAP = 5
_PITCH = 18
_WRITING_PITCH = 25
"""The height of a line that a student fills in by hand."""
_INDENT = 18
_PADDING = 7
_ANSWER_WIDTH = 110
_LONGEST_GROUP = 0.7 * _HEIGHT
"""Pieces that should stay together are parted after all, if they are higher than this."""
PICTURE = (900, 400)
_COMPOSITOR = Compositor(text_width, _SMALLEST_SCRIPT)


class _Piece(NamedTuple):
    """A strip of the page, which is never broken."""

    height: float
    draw: Callable[[Ink], object]
    leads: bool = False
    """Whether it stays on one page with the next."""


class _Page(NamedTuple):
    footer: str
    pieces: list[_Piece]


def _draw_lines(ink: Ink, lines: Sequence[Line], x: float = 0, size: int = _SIZE, top: float = 0) -> None:
    for place, line in enumerate(lines):
        ink.line(x, top + (place + 0.5) * _PITCH, line, size)


def _set(math: Math, size: int = _SIZE) -> Box:
    """One line, whose mathematics looks as large as prose of this size."""
    formula_size = round((size + _FORMULA_SIZE - _SIZE) * serif_scale())
    return _COMPOSITOR.box(math, formula_size, size)


def _draw_boxes(ink: Ink, lines: Sequence[Box], x: float, top: float) -> None:
    for place, line in enumerate(lines):
        draw_box(ink, x, top + (place + 0.5) * _PITCH + _SIZE * BASELINE, line)


def _title(title: Title) -> _Piece:
    def draw(ink: Ink) -> None:
        used = ink.text(_WIDTH, 14, title.aside, 13, align=Align.RIGHT)
        ink.text(0, 12, title.text, 20, bold=True, fit=_WIDTH - used - 16)
        ink.strokes([QLineF(0, 32, _WIDTH, 32)], ink.theme.text)
        if title.signed:
            label_width = ink.text(0, 58, tr("Name:"), _SIZE)
            ink.strokes([QLineF(label_width + 8, 65, 330, 65)], ink.theme.muted, 0.7)

    return _Piece(80 if title.signed else 42, draw, leads=True)


def _prompt(prompt: Prompt) -> _Piece:
    """A question has its name, a line for the answer, and an explanation beside them or else below."""
    name_width = _set(from_line(prompt.name)).width
    left = max(name_width + _ANSWER_WIDTH + 16, _WIDTH * 0.42)
    first_line = 0
    if left > _WIDTH * 0.62:
        left = _INDENT
        first_line = 1
    words = broken(from_line(prompt.words), partial(_set, size=_SIZE - 1), _WIDTH - left) if prompt.words else []

    def draw(ink: Ink) -> None:
        _draw_boxes(ink, broken(from_line((*prompt.name, *prompt.answer)), _set, _WIDTH, most=1), x=0, top=8)
        if not prompt.answer:
            ink.strokes([QLineF(name_width, 25, min(name_width + _ANSWER_WIDTH, _WIDTH), 25)], ink.theme.muted, 0.7)
        _draw_boxes(ink, words, x=left, top=8 + _PITCH * first_line)

    return _Piece(11 + _PITCH * max(first_line + len(words), 1), draw)


def _column_widths(grid: Grid) -> list[float]:
    count = max(map(len, grid.rows))
    widths = []
    for column in range(count):
        lines = (line for row in grid.rows if column < len(row) for line in row[column])
        widths.append(max((line_width(line, _SIZE) for line in lines), default=0) + 2 * _PADDING)
    labels, *others = widths
    if grid.blank:  # There must be room to write.
        return [labels, *(max(width, min((_WIDTH - labels) / len(others), 170)) for width in others)]
    if grid.headed:
        return [labels, *[max([*others, 40])] * len(others)]
    return [width + 28 for width in widths]


def _grid(grid: Grid) -> Iterator[_Piece]:
    """A table that is wider than the page is drawn smaller."""
    widths = _column_widths(grid)
    scale = min(1.0, _WIDTH / sum(widths))
    for place in range(len(grid.rows)):
        yield _grid_row(grid, place, widths, scale)
    yield _Piece(10, lambda ink: None)


def _grid_row(grid: Grid, place: int, widths: Sequence[float], scale: float) -> _Piece:
    row = grid.rows[place]
    pitch = _WRITING_PITCH if grid.blank and place else _PITCH
    height = max(map(len, row)) * pitch + (4 if grid.headed else 0)

    def draw(ink: Ink) -> None:
        with ink.frame(scale=scale):
            for column, cell in enumerate(row):
                rect = QRectF(sum(widths[:column]), 0, widths[column], height)
                is_label = place == 0 or column == 0
                if grid.headed:
                    ground = ink.theme.panel if is_label or not cell else None
                    ink.box(rect, ground, ink.theme.muted, width=0.6, radius=0)
                align = Align.CENTRE if grid.headed and (is_label or not grid.blank) else Align.LEFT
                x = rect.x() + _PADDING + (rect.width() - 2 * _PADDING) * align.value
                top = (height - pitch * len(cell)) / 2
                for number, line in enumerate(cell):
                    ink.line(x, top + (number + 0.5) * pitch, line, _SIZE, align=align)

    return _Piece(height * scale, draw, leads=place < len(grid.rows) - 1)


def _paragraph(text: Line, indented: bool, leads: bool) -> Iterator[_Piece]:
    """A line that cannot be broken to the page's width gets smaller type."""
    left = _INDENT if indented else 0
    lines = wrapped(text, _SIZE, _WIDTH - left)
    for place, line in enumerate(lines):
        top = 5 if place == 0 and not indented else 0
        width = line_width(line, _SIZE)
        size = _SIZE if width <= _WIDTH else max(int(_SIZE * _WIDTH / width), 5)
        draw = partial(_draw_lines, lines=[line], x=left, size=size, top=top)
        yield _Piece(_PITCH + top, draw, leads=leads or place < len(lines) - 1)


def _typeset_paragraph(math: Math, indented: bool, leads: bool) -> Iterator[_Piece]:
    """Each line is as high as its fractions and limits need."""
    left = _INDENT if indented else 0
    lines = broken(math, _set, _WIDTH - left)
    for place, line in enumerate(lines):
        top = _FORMULA_GAP if place == 0 and not indented else 0
        height = max(line.height + _FORMULA_GAP, _PITCH)
        baseline = top + (height - line.height) / 2 + line.ascent
        draw = partial(draw_box, x=left, baseline=baseline, box=line)
        yield _Piece(top + height, draw, leads=leads or place < len(lines) - 1)


def _code(code: Code) -> Iterator[_Piece]:
    for number, text in enumerate(code.lines, start=1):
        left = _INDENT + 7 * (len(text) - len(text.lstrip()))
        lines = wrapped((Span(text.strip()),), _SIZE, _WIDTH - left)
        yield _Piece(_PITCH * len(lines), partial(_draw_lines, lines=lines, x=left), leads=number < len(code.lines))


def draw_picture(ink: Ink, picture: Picture) -> None:
    run = picture.run
    index = picture.index
    typesetter = Typesetter(run, picture.numbers)
    view = View(typesetter, index, work_out(run[index], typesetter))
    stage_for(picture.scene or run.scene_at(index)).paint(ink, view, QRectF(0, 0, *PICTURE))


def _picture(picture: Picture) -> _Piece:
    scale = _WIDTH / PICTURE[0]

    def draw(ink: Ink) -> None:
        with ink.frame(y=14, scale=scale):
            draw_picture(ink, picture)

    return _Piece(PICTURE[1] * scale + 14, draw)


def _pieces(block: Block) -> Iterator[_Piece]:
    match block:
        case Title():
            yield _title(block)
        case Heading(text):
            yield _Piece(38, lambda ink: ink.text(0, 23, text, 14, bold=True, fit=_WIDTH), leads=True)
        case Paragraph(line, indented, leads, math) if math or any(span.quantity for span in line):
            yield from _typeset_paragraph(math or from_line(line), indented, leads)
        case Paragraph(line, indented, leads):
            yield from _paragraph(line, indented, leads)
        case Code():
            yield from _code(block)
        case Prompt():
            yield _prompt(block)
        case Grid():
            yield from _grid(block)
        case Picture():
            yield _picture(block)


def _pages(blocks: Sequence[Block]) -> list[_Page]:
    """Break blocks into pages. A title starts a new page, and the pages are numbered from there."""
    pages: list[_Page] = []
    group: list[_Piece] = []
    title = ""
    number = 0
    used = 0.0
    for block in blocks:
        if isinstance(block, Title):
            title = " · ".join(filter(None, (block.text, block.aside)))
            number = 0
        for piece in _pieces(block):
            group.append(piece)
            height = sum(member.height for member in group)
            if piece.leads and height < _LONGEST_GROUP:
                continue
            if number == 0 or used + height > _HEIGHT:
                number += 1
                pages.append(_Page(f"{title} · {number}", []))
                used = 0
            pages[-1].pieces.extend(group)
            used += height
            group = []
    return pages


def _paint(page: _Page, painter: QPainter) -> None:
    ink = Ink(painter, load_theme(LIGHT), still=True)
    y = float(_MARGIN)
    for piece in page.pieces:
        with ink.frame(x=_MARGIN, y=y):
            piece.draw(ink)
        y += piece.height
    ink.text(_PAGE[0] / 2, _PAGE[1] - _MARGIN / 2, page.footer, 10, ink.theme.muted, Align.CENTRE, fit=_WIDTH)


def pdf(blocks: Sequence[Block]) -> bytes:
    title = next((block.text for block in blocks if isinstance(block, Title)), "")
    data = bytearray()
    with collected(data) as buffer:
        writer = pdf_writer(buffer, QPageSize(QPageSize.PageSizeId.A4), title)
        paint_pages(writer, (partial(_paint, page) for page in _pages(blocks)), _PAGE)
    return bytes(data)
