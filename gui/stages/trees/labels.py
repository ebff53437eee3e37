"""How the label of a constituent looks, and the legend that says so. No difference is one of colour alone."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor

from algorithms.language import tr, translate
from algorithms.pcfg.scenes.trees import Added, Drawn, Mark, Piece
from gui.drawing.ink import Ink
from gui.drawing.legend import LegendEntry, box_swatch, line_swatch
from gui.drawing.lettering import SMALLEST_TEXT, elided, text_width
from gui.state.theme import Theme

Label = tuple[Piece, ...]
SIGNS = {Mark.MATCHED: "✓", Mark.MISSING: "−", Mark.EXTRA: "+", Mark.CROSSING: "+✕", Mark.UNSEEN: "✕"}
SPINE_WIDTH = 3.2
LINK_WIDTH = 1.6
_WIDEST_LABEL = 260
_REMEMBERED_LABELS = 2000
_CORNER = 5
_BORDER = 1.5
_CROSSING_BORDER = 2.4
_PALE = 0.3
"""How much of its colour an addition keeps on the dark ground of the current node."""


def colour_of(mark: Mark, theme: Theme) -> QColor:
    colours = {
        Mark.MATCHED: theme.emission,
        Mark.MISSING: theme.earlier,
        Mark.EXTRA: theme.warning,
        Mark.CROSSING: theme.error,
        Mark.UNSEEN: theme.error,
        Mark.LIT: theme.transition,
        Mark.KIN: theme.earlier,
    }
    return colours.get(mark, theme.text)


def colour_of_addition(added: Added, theme: Theme) -> QColor:
    colours = {
        Added.PARENT: theme.earlier,
        Added.FEATURE: theme.changed,
        Added.HEAD: theme.emission,
        Added.IN_FILE: theme.muted,
        Added.INSERTED: theme.path,
    }
    return colours[added]


def label_of(drawn: Drawn, category: str, place: int) -> Label:
    """Return a constituent's label with its sign, cut short if it is very long."""
    return _label(category, tuple(drawn.labels.get(place, ())), drawn.marks.get(place))


@lru_cache(maxsize=_REMEMBERED_LABELS)
def _label(category: str, annotated: Label, mark: Mark | None) -> Label:
    pieces = list(annotated or [Piece(category)])
    if mark in SIGNS:
        pieces.insert(0, Piece(f"{SIGNS[mark]} "))
    fitting: list[Piece] = []
    for piece in pieces:
        text = elided(piece.text, SMALLEST_TEXT, _WIDEST_LABEL - label_width(tuple(fitting)), bold=piece.added is None)
        fitting.append(Piece(text, piece.added))
        if text != piece.text:
            break
    return tuple(fitting)


@lru_cache(maxsize=_REMEMBERED_LABELS)
def label_width(pieces: Label) -> float:
    return sum(text_width(piece.text, SMALLEST_TEXT, bold=piece.added is None) for piece in pieces)


def draw_label(ink: Ink, box: QRectF, pieces: Label, mark: Mark | None, rival: QColor | None) -> None:
    """Draw a label on the ground of its mark, or else of its tree's colour. What was added is not bold."""
    theme = ink.theme
    colour = theme.text
    if mark is Mark.CURRENT:
        ink.box(box, theme.text, radius=_CORNER)
        colour = theme.paper
    elif mark is Mark.MATCHED:
        colour = colour_of(mark, theme)
    elif mark is Mark.CROSSING:
        colour = colour_of(Mark.EXTRA, theme)
        ink.box(box, theme.tint(colour), colour_of(mark, theme), _CROSSING_BORDER, _CORNER)
    elif mark:
        colour = colour_of(mark, theme)
        ink.box(box, theme.tint(colour), colour, _BORDER, _CORNER, dashed=mark in (Mark.MISSING, Mark.UNSEEN))
    elif rival:
        colour = rival
        ink.box(box, theme.tint(rival), radius=_CORNER)
    elif pieces[0].added is Added.INSERTED:
        ink.box(box, None, colour_of_addition(Added.INSERTED, theme), radius=_CORNER, dashed=True)
    x = box.center().x() - label_width(pieces) / 2
    for text, added in pieces:
        shade = colour
        if added:
            shade = colour_of_addition(added, theme)
        if added and mark is Mark.CURRENT:
            shade = theme.tint(shade, _PALE)
        x += ink.text(x, box.center().y(), text, SMALLEST_TEXT, shade, bold=added is None)


def legend_entries(trees: Sequence[Drawn], theme: Theme) -> list[LegendEntry]:
    """Return an entry for each kind of mark, addition and line that the trees have."""
    entries = []
    marks = {mark for drawn in trees for mark in drawn.marks.values()}
    marks |= {bracket.kind for drawn in trees for bracket in drawn.brackets if isinstance(bracket.kind, Mark)}
    if Mark.CROSSING in marks:
        marks.add(Mark.EXTRA)
    for mark in filter(marks.__contains__, SIGNS):
        entries.append(LegendEntry(f"{SIGNS[mark]} {translate(mark.value)}", colour=colour_of(mark, theme)))
    additions = {piece.added for drawn in trees for label in drawn.labels.values() for piece in label}
    for added in filter(additions.__contains__, Added):
        colour = colour_of_addition(added, theme)
        swatch = box_swatch(None, colour, dashed=True) if added is Added.INSERTED else box_swatch(colour)
        entries.append(LegendEntry(translate(added.value), swatch))
    if any(drawn.heads for drawn in trees):
        spine = line_swatch(colour_of_addition(Added.HEAD, theme), SPINE_WIDTH, Qt.PenStyle.SolidLine)
        entries.append(LegendEntry(tr("edge to the head daughter"), spine))
    if any(drawn.links for drawn in trees):
        arrow = line_swatch(theme.warning, LINK_WIDTH, Qt.PenStyle.DashLine)
        entries.append(LegendEntry(tr("from a trace to its filler"), arrow))
    if any(drawn.differing for drawn in trees):
        entries.append(LegendEntry(tr("In colour: where the trees differ")))
    if any(drawn.is_current for drawn in trees):
        entries.append(LegendEntry(tr("the tree of this step"), box_swatch(theme.panel, theme.line)))
    return entries
