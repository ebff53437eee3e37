"""One tree, measured and drawn. Every syntax tree of the program is drawn by `TreePicture`."""

from collections.abc import Iterator, Sequence
from copy import copy
from enum import IntEnum

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.display.typesetting import Span, Typesetter
from algorithms.engines.forest.rules import Part, Word
from algorithms.pcfg.scenes.trees import Drawn, Mark
from gui.drawing.ink import Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.trees import baseline, labels
from gui.stages.trees.edges import Edge, draw_edges, draw_link
from gui.stages.trees.layout import Placed, tree_layout

LEAST_PITCH = 25
MOST_PITCH = 60
_NODE_HEIGHT = 18
_MARGIN = 2
_WORD_SIZE = 14
_WIDEST_WORD = 200
_LINK_CLEARANCE = 6
_PADDING = 7
_MOST_SPREAD = 2.0
_STRIP_BAR = 8
_WIDEST_STRIP = 40
_BESIDE_LABEL = 3


class Packing(IntEnum):
    """How closely a tree is set. The values are the least gaps between labels."""

    LOOSE = 8
    TIGHT = 3
    TURNED = 4
    """The words are written upwards, and so take less width than their tags. The gaps have no numbers."""


class TreePicture:
    """A tree with the places of its nodes."""

    def __init__(self, drawn: Drawn, typesetter: Typesetter, room: float = 0, packing: Packing = Packing.LOOSE) -> None:
        """The tree is spread out a little if there is `room`."""
        self.drawn = drawn
        self._refs = [*map(drawn.numbers, range(len(drawn.tree.rules)))] if drawn.numbers else []
        self._numbers = [*map(typesetter.text, self._refs)]
        self._reached = len(drawn.tree.rules) if drawn.reached is None else drawn.reached
        self._word_size = _WORD_SIZE if packing is Packing.LOOSE else SMALLEST_TEXT
        self._are_words_turned = packing is Packing.TURNED
        self._labels = [labels.label_of(drawn, rule.left, place) for place, rule in enumerate(drawn.tree.rules)]
        self.nodes, self.width = tree_layout(drawn.tree, self._measure, packing)
        self.levels = max(node.depth + (not node.is_word) for node in self.nodes)
        self._foot = baseline.turned_height(self.nodes) if self._are_words_turned else baseline.height_of(drawn)
        if room > self.width:
            self._widen(room)

    def _widen(self, room: float) -> None:
        factor = max(1, min(room / self.width, _MOST_SPREAD))
        if factor == 1:
            return
        self.width *= factor
        self.nodes = [node.at(node.x * factor) for node in self.nodes]

    def spread(self, room: float) -> "TreePicture":
        """Return the same picture, spread out a little if there is room."""
        wider = copy(self)
        wider._widen(room)
        return wider

    def height(self, pitch: float = LEAST_PITCH) -> float:
        return _MARGIN + self.levels * pitch + self._foot

    def pitch(self, height: float) -> float:
        """Return the distance between levels that fills a height, within reason."""
        return max(LEAST_PITCH, min((height - self.height(0)) / self.levels, MOST_PITCH))

    def _beside(self, place: int) -> float:
        """Return the room beside a label, for its number or its strip of bars."""
        bars = self.drawn.strip_sizes.get(place)
        if bars:
            return min(bars * _STRIP_BAR, _WIDEST_STRIP) + _BESIDE_LABEL
        if place >= 0 and self._numbers:
            return text_width(self._numbers[place], SMALLEST_TEXT) + _BESIDE_LABEL
        return 0

    def _label(self, category: str, place: int) -> labels.Label:
        return self._labels[place] if place >= 0 else labels.label_of(self.drawn, category, place)

    def _measure(self, part: Part, place: int) -> tuple[float, float]:
        if isinstance(part, Word) and self._are_words_turned:
            return _NODE_HEIGHT, 0
        if isinstance(part, Word):
            return min(text_width(part.text, self._word_size), _WIDEST_WORD) + _MARGIN, 0
        width = labels.label_width(self._label(part, place))
        if place in self.drawn.room:
            width = max(width, text_width(part + self.drawn.room[place], SMALLEST_TEXT, bold=True))
        return width + _PADDING, self._beside(place)

    def rect(self, node: Placed, pitch: float) -> QRectF:
        """Return the place of a node's label. A word is on the baseline."""
        level = self.levels if node.is_word else node.depth
        return QRectF(node.x - node.width / 2, _MARGIN + level * pitch, node.width, _NODE_HEIGHT)

    @property
    def current(self) -> Placed | None:
        """The node that the step is about."""
        if self.drawn.focus is None and Mark.CURRENT not in self.drawn.marks.values():
            return None
        for node in self.nodes:
            if node.place == self.drawn.focus:
                return node
        for node in self.nodes:
            if node.place >= 0 and self.drawn.marks.get(node.place) is Mark.CURRENT:
                return node
        return None

    def _is_derived(self, node: Placed) -> bool:
        """Tell whether the derivation has come as far as a node."""
        return node.parent < 0 or self.nodes[node.parent].place < self._reached

    def _is_expanded(self, node: Placed) -> bool:
        return 0 <= node.place < self._reached

    def draw(self, ink: Ink, pitch: float, window: QRectF) -> None:
        """`window` is the part that shows. The words stay at its foot, under a dashed line if levels are hidden.

        A label that the window would cut is left out.
        """
        visible = [node for node in self.nodes if self.drawn.faint_rest or self._is_derived(node)]
        unexpanded = (node for node in visible if not node.is_word and not self._is_expanded(node))
        next_node = None if self.drawn.faint_rest else next(unexpanded, None)
        foot = min(self.height(pitch), window.bottom()) - self._foot
        above = QRectF(window.topLeft(), QPointF(window.right(), foot))
        with ink.frame(above):
            longest = max((abs(node.x - self.nodes[node.parent].x) for node in self.nodes[1:]), default=0)
            draw_edges(ink, self.drawn, self._edges(visible, pitch, window), pitch - _NODE_HEIGHT, longest)
            if self.drawn.links:
                self._draw_links(ink, pitch)
        for node in visible:
            if node.is_word:
                continue
            rect = self.rect(node, pitch)
            if above.contains(rect.adjusted(0, 0, node.beside, 0)):
                self._draw_node(ink, node, rect, is_next=node is next_node)
        if self.height(pitch) > window.bottom() + _MARGIN:
            ink.strokes([QLineF(above.bottomLeft(), above.bottomRight())], ink.theme.muted, dashed=True)
        words = [node for node in (self.nodes if self.drawn.faint_words else visible) if node.is_word]
        line = baseline.Baseline(ink, foot, window, self._word_size)
        are_derived = [self._is_derived(word) for word in words]
        if self._are_words_turned:
            line.draw_turned_words(words, are_derived)
        else:
            line.draw_words(words, are_derived)
            end = self.width if next_node is None or self.drawn.faint_words else next_node.x
            settled = [word for word in words if not word.is_empty and word.x < end]
            line.draw_gaps(self.drawn, settled, self.width)

    def _draw_links(self, ink: Ink, pitch: float) -> None:
        boxes = []
        for node in self.nodes:
            if node.place >= 0:
                width = labels.label_width(self._label(str(node.part), node.place)) + _LINK_CLEARANCE
                boxes.append(QRectF(node.x - width / 2, self.rect(node, pitch).y(), width, _NODE_HEIGHT))
        for trace, filler in self.drawn.links:
            draw_link(ink, boxes[trace], boxes[filler], boxes)

    def _edges(self, nodes: Sequence[Placed], pitch: float, window: QRectF) -> Iterator[Edge]:
        """Yield the edge up from each node, unless it lies beside the window."""
        for node in nodes[1:]:
            parent = self.nodes[node.parent]
            if max(node.x, parent.x) >= window.left() and min(node.x, parent.x) <= window.right():
                start = QPointF(parent.x, _MARGIN + parent.depth * pitch + _NODE_HEIGHT)
                end = QPointF(node.x, _MARGIN + (self.levels if node.is_word else node.depth) * pitch)
                yield Edge(start, end, parent.place, node.daughter, node.is_word, self._is_derived(node))

    def _draw_node(self, ink: Ink, node: Placed, rect: QRectF, is_next: bool) -> None:
        theme = ink.theme
        pieces = self._label(str(node.part), node.place)
        width = labels.label_width(pieces) + _PADDING
        box = QRectF(node.x - width / 2, rect.y(), width, rect.height())
        if not self._is_derived(node):
            ink.centred(box, "".join(piece.text for piece in pieces), SMALLEST_TEXT, theme.muted)
            return
        if is_next:
            ink.box(box, theme.tint(theme.earlier), theme.earlier, width=1.2, radius=5, dashed=True)
        elif self.drawn.links:
            ink.fill(box, theme.paper)
        is_expanded = self._is_expanded(node)
        mark = self.drawn.marks.get(node.place) if is_expanded else None
        rival = theme.rival(self.drawn.rival or 0) if node.place in self.drawn.differing else None
        labels.draw_label(ink, box, pieces, mark, rival)
        if is_expanded and self.drawn.strip_sizes.get(node.place):
            self._draw_strip(ink, node.place, box, node.beside - _BESIDE_LABEL)
        elif is_expanded and node.beside:
            ref = self._refs[node.place]
            number = Span(self._numbers[node.place], ref.quantity.symbol.role, ref=ref)
            ink.line(box.right() + _MARGIN, box.center().y(), (number,), SMALLEST_TEXT)

    def _draw_strip(self, ink: Ink, place: int, box: QRectF, width: float) -> None:
        """Draw a small bar for each subsymbol, beside a node's box."""
        count = self.drawn.strip_sizes[place]
        strip = self.drawn.strips.get(place)
        pitch = width / count
        for subsymbol in range(count):
            slot = QRectF(box.right() + _MARGIN + subsymbol * pitch, box.top() + 1, pitch * 0.85, box.height() - 2)
            ink.fill(slot, ink.theme.raised)
            if strip:
                ref, share = strip[subsymbol]
                height = slot.height() * ink.glide(("strip", place, subsymbol), share)
                ink.fill(slot.adjusted(0, slot.height() - height, 0, 0), ink.theme.rival(subsymbol))
                ink.hit(slot, ref)
