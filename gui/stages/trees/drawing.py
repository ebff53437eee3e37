"""One tree, measured and drawn. Marks differ in their sign as well as their colour."""

from collections import defaultdict

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor

from algorithms.display.typesetting import Span, Typesetter
from algorithms.engines.forest.rules import Part, Word
from algorithms.pcfg.scenes import Drawn, Mark
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.drawing.theme import Theme
from gui.stages.trees.layout import Placed, tree_layout

_LABEL, _WORD, _NUMBER, _NODE, _WIDEST = 13, 14, 10, 19, 170
LEAST_PITCH, MOST_PITCH, _MOST_SPREAD = 29, 52, 1.7
_LOOSE_WORDS, _STRIP_BAR, _WIDEST_STRIP = 12, 8, 40
SIGNS = {Mark.MATCHED: "✓", Mark.MISSING: "−", Mark.EXTRA: "+", Mark.CROSSING: "✕"}


def colour_of(mark: Mark, theme: Theme) -> QColor:
    colours = {
        Mark.MATCHED: theme.emission,
        Mark.MISSING: theme.earlier,
        Mark.EXTRA: theme.transition,
        Mark.LIT: theme.path,
    }
    return theme.error if mark is Mark.CROSSING else colours.get(mark, theme.text)


class TreePicture:
    def __init__(self, drawn: Drawn, typesetter: Typesetter, room: float = 0) -> None:
        """It is spread out a little if there is `room`."""
        self.drawn, places = drawn, range(len(drawn.tree.rules))
        self._refs = [*map(drawn.numbers, places)] if drawn.numbers else []
        self._numbers = [*map(typesetter.text, self._refs)]
        self.nodes, self.width = tree_layout(drawn.tree, self._measure, len(drawn.tree.words) > _LOOSE_WORDS)
        spread = max(1, min(room / self.width, _MOST_SPREAD))
        self.width *= spread
        for node in self.nodes:
            node.x *= spread
        self.levels = max(node.depth for node in self.nodes)

    def height(self, pitch: float = LEAST_PITCH) -> float:
        return self.levels * pitch + _NODE + 4

    def pitch(self, height: float) -> float:
        """The distance between levels that fills a height, within reason."""
        return max(LEAST_PITCH, min((height - _NODE - 4) / max(self.levels, 1), MOST_PITCH))

    def _label(self, part: str, place: int) -> str:
        mark = self.drawn.marks.get(place)
        return (f"{SIGNS[mark]} " if mark in SIGNS else "") + part + self.drawn.notes.get(place, "")

    def _number_width(self, place: int) -> float:
        if size := self.drawn.strip_sizes.get(place):
            return min(size * _STRIP_BAR, _WIDEST_STRIP) + 3
        return text_width(self._numbers[place], _NUMBER) + 3 if place >= 0 and self._numbers else 0

    def _measure(self, part: Part, place: int) -> float:
        if isinstance(part, Word):
            return min(text_width(part.text, _WORD), _WIDEST)
        return (
            min(
                text_width(
                    part + self.drawn.room[place] if place in self.drawn.room else self._label(part, place),
                    _LABEL,
                    True,
                ),
                _WIDEST,
            )
            + 8
            + self._number_width(place)
        )

    def rect(self, node: Placed, pitch: float) -> QRectF:
        return QRectF(node.x - node.width / 2, 2 + node.depth * pitch, node.width, _NODE)

    @property
    def current(self) -> Placed | None:
        marks, focus = self.drawn.marks, self.drawn.focus
        return next((node for node in self.nodes if marks.get(node.place) is Mark.CURRENT or node.place == focus), None)

    def draw(self, ink: Ink, pitch: float, window: QRectF) -> None:
        """`window` is what shows of it; a label that it would cut is left out."""
        drawn, theme, nodes = self.drawn, ink.theme, self.nodes
        reached = len(drawn.tree.rules) if drawn.reached is None else drawn.reached
        lines, shown = defaultdict(list), []
        for node in nodes:
            parent = nodes[node.parent] if node.parent >= 0 else None
            there = parent is None or parent.place < reached
            if there or drawn.faint_rest:
                shown.append((node, there))
            if parent and (there or drawn.faint_rest):
                lit = drawn.marks.get(parent.place) is Mark.CURRENT
                top, bottom = self.rect(parent, pitch).bottom(), self.rect(node, pitch).top()
                lines[there, lit].append(QLineF(parent.x, top, node.x, bottom))
        for (there, lit), own in lines.items():
            ink.strokes(own, theme.transition if lit else theme.muted if there else theme.raised, 2.4 if lit else 1.1)
        unexpanded = (node for node, _ in shown if isinstance(node.part, str) and not 0 <= node.place < reached)
        leftmost = None if drawn.faint_rest else next(unexpanded, None)
        for node, there in shown:
            if window.contains(rect := self.rect(node, pitch)):
                self._node(ink, node, rect, there, 0 <= node.place < reached, node is leftmost)

    def _node(self, ink: Ink, node: Placed, rect: QRectF, there: bool, expanded: bool, is_next: bool) -> None:
        theme, middle = ink.theme, rect.center().y()
        colour = theme.text if there else theme.muted
        if isinstance(node.part, Word):
            ink.text(node.x, middle, node.part.text, _WORD, colour, Align.CENTRE, fit=rect.width())
            return
        number = self._number_width(node.place) * expanded
        box = QRectF(0, rect.y(), rect.width() - self._number_width(node.place), rect.height())
        box.moveLeft(node.x - (box.width() + number) / 2)
        if (mark := self.drawn.marks.get(node.place) if expanded else None) is Mark.CURRENT:
            ink.box(box, theme.text, radius=5)
            colour = theme.paper
        elif mark:
            colour, wrong = colour_of(mark, theme), mark is not Mark.MATCHED
            ink.box(box, theme.tint(colour) if wrong else None, colour if wrong else None, 1.6, 5, mark is Mark.MISSING)
        elif is_next:
            ink.box(box, theme.tint(theme.earlier), theme.earlier, 1.2, 5, dashed=True)
        label = self._label(node.part, node.place)
        ink.text(box.center().x(), middle, label, _LABEL, colour, Align.CENTRE, there, box.width() - 7.9)
        if size := self.drawn.strip_sizes.get(node.place):
            strip, pitch = self.drawn.strips.get(node.place), (number - 3) / size
            for place in range(size):
                slot = QRectF(box.right() + 2 + place * pitch, box.top() + 2, pitch * 0.85, box.height() - 4)
                ink.fill(slot, theme.raised)
                if strip:
                    ink.fill(slot.adjusted(0, slot.height() * (1 - strip[place][1]), 0, 0), theme.earlier)
                    ink.hit(slot, strip[place][0])
        elif number:
            ref = self._refs[node.place]
            ink.line(
                box.right() + 2,
                middle + 1,
                (Span(self._numbers[node.place], ref.quantity.symbol.role, ref=ref),),
                _NUMBER,
            )
