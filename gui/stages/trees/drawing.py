"""One tree, measured and drawn. Marks differ in their sign as well as their colour."""

from collections import defaultdict

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor

from algorithms.display.typesetting import Span, Typesetter
from algorithms.engines.forest.rules import Part, Word
from algorithms.pcfg.scenes.trees import Drawn, Mark
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import text_width
from gui.stages.trees.layout import Placed, tree_layout
from gui.state.theme import Theme

_LABEL_SIZE = 13
_WORD_SIZE = 14
_NUMBER_SIZE = 10
_NODE_HEIGHT = 19
_WIDEST_NODE = 170
LEAST_PITCH = 29
MOST_PITCH = 52
_MOST_SPREAD = 1.7
_MOST_LOOSE_WORDS = 12
"""A tree with more words is packed tightly."""
_STRIP_BAR = 8
_WIDEST_STRIP = 40
SIGNS = {Mark.MATCHED: "✓", Mark.MISSING: "−", Mark.EXTRA: "+", Mark.CROSSING: "✕"}


def colour_of(mark: Mark, theme: Theme) -> QColor:
    colours = {
        Mark.MATCHED: theme.emission,
        Mark.MISSING: theme.earlier,
        Mark.EXTRA: theme.transition,
        Mark.CROSSING: theme.error,
        Mark.LIT: theme.path,
    }
    return colours.get(mark, theme.text)


class TreePicture:
    """A tree with the places of its nodes."""

    def __init__(self, drawn: Drawn, typesetter: Typesetter, room: float = 0) -> None:
        """The tree is spread out a little if there is `room`."""
        self.drawn = drawn
        self._refs = [*map(drawn.numbers, range(len(drawn.tree.rules)))] if drawn.numbers else []
        self._numbers = [*map(typesetter.text, self._refs)]
        self._reached = len(drawn.tree.rules) if drawn.reached is None else drawn.reached
        is_tight = len(drawn.tree.words) > _MOST_LOOSE_WORDS
        self.nodes, self.width = tree_layout(drawn.tree, self._measure, is_tight)
        spread = max(1, min(room / self.width, _MOST_SPREAD))
        self.width *= spread
        for node in self.nodes:
            node.x *= spread
        self.levels = max(node.depth for node in self.nodes)

    def height(self, pitch: float = LEAST_PITCH) -> float:
        return self.levels * pitch + _NODE_HEIGHT + 4

    def pitch(self, height: float) -> float:
        """Return the distance between levels that fills a height, within reason."""
        return max(LEAST_PITCH, min((height - _NODE_HEIGHT - 4) / max(self.levels, 1), MOST_PITCH))

    def _label(self, category: str, place: int) -> str:
        mark = self.drawn.marks.get(place)
        sign = f"{SIGNS[mark]} " if mark in SIGNS else ""
        return sign + category + self.drawn.notes.get(place, "")

    def _number_width(self, place: int) -> float:
        """Return the room beside a label, for its number or its strip of bars."""
        bars = self.drawn.strip_sizes.get(place)
        if bars:
            return min(bars * _STRIP_BAR, _WIDEST_STRIP) + 3
        if place >= 0 and self._numbers:
            return text_width(self._numbers[place], _NUMBER_SIZE) + 3
        return 0

    def _measure(self, part: Part, place: int) -> float:
        if isinstance(part, Word):
            return min(text_width(part.text, _WORD_SIZE), _WIDEST_NODE)
        label = part + self.drawn.room[place] if place in self.drawn.room else self._label(part, place)
        return min(text_width(label, _LABEL_SIZE, bold=True), _WIDEST_NODE) + 8 + self._number_width(place)

    def rect(self, node: Placed, pitch: float) -> QRectF:
        return QRectF(node.x - node.width / 2, 2 + node.depth * pitch, node.width, _NODE_HEIGHT)

    @property
    def current(self) -> Placed | None:
        """The node that the step is about."""
        for node in self.nodes:
            if self.drawn.marks.get(node.place) is Mark.CURRENT or node.place == self.drawn.focus:
                return node
        return None

    def _is_derived(self, node: Placed) -> bool:
        """Tell whether the derivation has come as far as a node."""
        return node.parent < 0 or self.nodes[node.parent].place < self._reached

    def _is_expanded(self, node: Placed) -> bool:
        return 0 <= node.place < self._reached

    def draw(self, ink: Ink, pitch: float, window: QRectF) -> None:
        """`window` is the part that shows. A label that it would cut is left out."""
        visible = [node for node in self.nodes if self.drawn.faint_rest or self._is_derived(node)]
        self._draw_edges(ink, visible, pitch)
        unexpanded = (node for node in visible if isinstance(node.part, str) and not self._is_expanded(node))
        next_node = None if self.drawn.faint_rest else next(unexpanded, None)
        for node in visible:
            rect = self.rect(node, pitch)
            if window.contains(rect):
                self._draw_node(ink, node, rect, is_next=node is next_node)

    def _draw_edges(self, ink: Ink, nodes: list[Placed], pitch: float) -> None:
        theme = ink.theme
        batches = defaultdict(list)
        for node in nodes:
            if node.parent >= 0:
                parent = self.nodes[node.parent]
                is_lit = self.drawn.marks.get(parent.place) is Mark.CURRENT
                line = QLineF(parent.x, self.rect(parent, pitch).bottom(), node.x, self.rect(node, pitch).top())
                batches[self._is_derived(node), is_lit].append(line)
        for (is_derived, is_lit), lines in batches.items():
            if is_lit:
                ink.strokes(lines, theme.transition, 2.4)
            else:
                ink.strokes(lines, theme.muted if is_derived else theme.raised, 1.1)

    def _draw_node(self, ink: Ink, node: Placed, rect: QRectF, is_next: bool) -> None:
        middle = rect.center().y()
        is_derived = self._is_derived(node)
        colour = ink.theme.text if is_derived else ink.theme.muted
        if isinstance(node.part, Word):
            ink.text(node.x, middle, node.part.text, _WORD_SIZE, colour, Align.CENTRE, fit=rect.width())
            return
        is_expanded = self._is_expanded(node)
        number_width = self._number_width(node.place) if is_expanded else 0
        box = QRectF(0, rect.y(), rect.width() - self._number_width(node.place), rect.height())
        box.moveLeft(node.x - (box.width() + number_width) / 2)
        mark = self.drawn.marks.get(node.place) if is_expanded else None
        if mark:
            colour = _draw_mark(ink, box, mark)
        elif is_next:
            ink.box(box, ink.theme.tint(ink.theme.earlier), ink.theme.earlier, width=1.2, radius=5, dashed=True)
        label = self._label(node.part, node.place)
        ink.centred(box, label, _LABEL_SIZE, colour, bold=is_derived, fit=box.width() - 7.9)
        if self.drawn.strip_sizes.get(node.place):
            self._draw_strip(ink, node.place, box, number_width - 3)
        elif number_width:
            ref = self._refs[node.place]
            number = Span(self._numbers[node.place], ref.quantity.symbol.role, ref=ref)
            ink.line(box.right() + 2, middle + 1, (number,), _NUMBER_SIZE)

    def _draw_strip(self, ink: Ink, place: int, box: QRectF, width: float) -> None:
        """Draw a small bar for each subsymbol, beside a node's box."""
        count = self.drawn.strip_sizes[place]
        strip = self.drawn.strips.get(place)
        pitch = width / count
        for subsymbol in range(count):
            slot = QRectF(box.right() + 2 + subsymbol * pitch, box.top() + 2, pitch * 0.85, box.height() - 4)
            ink.fill(slot, ink.theme.raised)
            if strip:
                ref, share = strip[subsymbol]
                ink.fill(slot.adjusted(0, slot.height() * (1 - share), 0, 0), ink.theme.earlier)
                ink.hit(slot, ref)


def _draw_mark(ink: Ink, box: QRectF, mark: Mark) -> QColor:
    """Draw the ground of a marked node, and return the colour for its label."""
    theme = ink.theme
    if mark is Mark.CURRENT:
        ink.box(box, theme.text, radius=5)
        return theme.paper
    colour = colour_of(mark, theme)
    if mark is not Mark.MATCHED:
        ink.box(box, theme.tint(colour), colour, width=1.6, radius=5, dashed=mark is Mark.MISSING)
    return colour
