"""A document as PDF, laid out and drawn with the window's own ink. It needs no TeX."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPageSize, QPainter

from algorithms.display.typesetting import Line, Span, Typesetter
from algorithms.display.working import work_out
from algorithms.language import tr
from algorithms.reports.pages import Block, Code, Grid, Heading, Paragraph, Picture, Prompt, Title
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width, wrapped
from gui.drawing.theme import LIGHT, load_theme
from gui.drawing.view import View
from gui.export.pictures import collected, paint_pages, pdf_writer
from gui.stages.registry import stage_for

_PAGE, _MARGIN = (794, 1123), 58
_WIDTH, _HEIGHT = _PAGE[0] - 2 * _MARGIN, _PAGE[1] - 2 * _MARGIN
_SIZE, _PITCH, _WRITING, _INDENT, _PADDING, _ANSWER = 12, 18, 25, 18, 7, 110
PICTURE = (900, 400)


class _Piece(NamedTuple):
    """A strip of the page, which is never broken."""

    height: float
    draw: Callable[[Ink], object]
    leads: bool = False
    """Whether it stays with the next."""


def _lines(lines: Sequence[Line], x: float = 0, size: int = _SIZE, top: float = 0) -> Callable[[Ink], object]:
    return lambda ink: [ink.line(x, top + (n + 0.5) * _PITCH, line, size) for n, line in enumerate(lines)]


def _title(title: Title) -> _Piece:
    def draw(ink: Ink) -> None:
        used = ink.text(_WIDTH, 14, title.aside, 13, align=Align.RIGHT)
        ink.text(0, 12, title.text, 20, bold=True, fit=_WIDTH - used - 16)
        ink.strokes([QLineF(0, 32, _WIDTH, 32)], ink.theme.text)
        if title.signed:
            ink.strokes([QLineF(ink.text(0, 58, tr("Name:"), _SIZE) + 8, 65, 330, 65)], ink.theme.muted, 0.7)

    return _Piece(80 if title.signed else 42, draw, True)


def _prompt(prompt: Prompt) -> _Piece:
    used = line_width(prompt.name, _SIZE)
    left = max(used + _ANSWER + 16, _WIDTH * 0.42)
    below = left > _WIDTH * 0.62
    words = wrapped(prompt.words, _SIZE - 1, _WIDTH - (_INDENT if below else left)) if prompt.words else []

    def draw(ink: Ink) -> None:
        _lines(wrapped((*prompt.name, *prompt.answer), _SIZE, _WIDTH)[:1], top=8)(ink)
        ink.strokes([QLineF(used, 25, min(used + _ANSWER, _WIDTH), 25)] * (not prompt.answer), ink.theme.muted, 0.7)
        _lines(words, _INDENT if below else left, _SIZE - 1, 8 + _PITCH * below)(ink)

    return _Piece(11 + _PITCH * max(len(words) + below, 1), draw)


def _grid(grid: Grid) -> Iterator[_Piece]:
    count = max(map(len, grid.rows))
    columns = [[line for row in grid.rows if n < len(row) for line in row[n]] for n in range(count)]
    widths = [max((line_width(line, _SIZE) for line in own), default=0) + 2 * _PADDING for own in columns]
    if grid.blank:
        widths[1:] = [max(width, min((_WIDTH - widths[0]) / (count - 1), 170)) for width in widths[1:]]
    elif grid.headed:
        widths[1:] = [max(*widths[1:], 40)] * (count - 1)
    else:
        widths = [width + 28 for width in widths]
    scale = min(1.0, _WIDTH / sum(widths))
    for place, row in enumerate(grid.rows):
        pitch = _WRITING if grid.blank and place else _PITCH
        height = max(map(len, row)) * pitch + 4 * grid.headed

        def draw(ink: Ink, place: int = place, pitch: int = pitch, height: int = height) -> None:
            with ink.frame(scale=scale):
                for n, cell in enumerate(grid.rows[place]):
                    rect, is_label = QRectF(sum(widths[:n]), 0, widths[n], height), not (place and n)
                    if grid.headed:
                        ink.box(rect, ink.theme.panel if is_label or not cell else None, ink.theme.muted, 0.6, 0)
                    align = Align.CENTRE if grid.headed and (is_label or not grid.blank) else Align.LEFT
                    x = rect.x() + _PADDING + (rect.width() - 2 * _PADDING) * align.value
                    for k, line in enumerate(cell):
                        ink.line(x, (height - pitch * len(cell)) / 2 + (k + 0.5) * pitch, line, _SIZE, None, align)

        yield _Piece(height * scale, draw, place < len(grid.rows) - 1)
    yield _Piece(10, lambda ink: None)


def draw_picture(ink: Ink, picture: Picture) -> None:
    run, index, typesetter = picture.run, picture.index, Typesetter(picture.run, picture.numbers)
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
            yield _Piece(38, lambda ink: ink.text(0, 23, text, 14, bold=True, fit=_WIDTH), True)
        case Paragraph(line, indented, leads):
            lines = wrapped(line, _SIZE, _WIDTH - _INDENT * indented)
            for n, own in enumerate(lines):
                top = 5 * (not n and not indented)
                size = (
                    _SIZE if line_width(own, _SIZE) <= _WIDTH else max(int(_SIZE * _WIDTH / line_width(own, _SIZE)), 5)
                )
                yield _Piece(_PITCH + top, _lines([own], _INDENT * indented, size, top), leads or n < len(lines) - 1)
        case Code():
            for n, text in enumerate(block.lines, 1):
                left = _INDENT + 7 * (len(text) - len(text.lstrip()))
                lines = wrapped((Span(text.strip()),), _SIZE, _WIDTH - left)
                yield _Piece(_PITCH * len(lines), _lines(lines, left), n < len(block.lines))
        case Prompt():
            yield _prompt(block)
        case Grid():
            yield from _grid(block)
        case Picture():
            yield _picture(block)


def _pages(blocks: Sequence[Block]) -> list[tuple[str, list[_Piece]]]:
    """Each with what its foot says."""
    pages, used, run, title, first = list[tuple[str, list[_Piece]]](), 0.0, list[_Piece](), "", 0
    for block in blocks:
        if isinstance(block, Title):
            title, first, used = " · ".join(filter(None, (block.text, block.aside))), len(pages), 2 * _HEIGHT
        for piece in _pieces(block):
            run.append(piece)
            if piece.leads and (height := sum(each.height for each in run)) < _HEIGHT * 0.7:
                continue
            if used + (height := sum(each.height for each in run)) > _HEIGHT:
                pages.append((f"{title} · {len(pages) - first + 1}", []))
                used = 0
            pages[-1][1].extend(run)
            used, run = used + height, []
    return pages


def _paint(foot: str, pieces: Sequence[_Piece], painter: QPainter) -> None:
    ink, y = Ink(painter, load_theme(LIGHT), still=True), float(_MARGIN)
    for piece in pieces:
        with ink.frame(x=_MARGIN, y=y):
            piece.draw(ink)
        y += piece.height
    ink.text(_PAGE[0] / 2, _PAGE[1] - _MARGIN / 2, foot, 10, ink.theme.muted, Align.CENTRE, fit=_WIDTH)


def pdf(blocks: Sequence[Block]) -> bytes:
    title = next((block.text for block in blocks if isinstance(block, Title)), "")
    with collected(data := bytearray()) as buffer:
        writer = pdf_writer(buffer, QPageSize(QPageSize.PageSizeId.A4), title)
        paint_pages(writer, (partial(_paint, *page) for page in _pages(blocks)), _PAGE)
    return bytes(data)
