"""One tree, measured and drawn. Every syntax tree of the program is drawn by `TreePicture`."""

from collections import defaultdict
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainterPath

from algorithms.display.typesetting import Span, Typesetter
from algorithms.engines.forest.rules import Part, Word
from algorithms.pcfg.scenes.trees import Added, Drawn, Link, Mark, Piece
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.stages.trees import labels
from gui.stages.trees.layout import Placed, tree_layout
from gui.state.theme import Theme

LEAST_PITCH = 25
MOST_PITCH = 50
_NODE_HEIGHT = 18
_MARGIN = 2
_GAP_NUMBERS_HEIGHT = 13
_WORD_SIZE = 14
_WIDEST_WORD = 200
_PADDING = 7
_MOST_NUDGE = 6
"""How far the number of a gap may be moved aside for its neighbour."""
_MOST_SPREAD = 1.7
_STRIP_BAR = 8
_WIDEST_STRIP = 40
_BESIDE_LABEL = 3
_LINK_SAG = 16
_ARROWHEAD = 8


class Packing(Enum):
    """How closely a tree is set. The values are the least gaps between labels."""

    LOOSE = 8
    TIGHT = 3
    STAGGERED = 1
    """Every second word stands lower, in the place of the gaps' numbers."""


class _Edge(Enum):
    """The styles of edges, in the order in which they are drawn."""

    TO_COME = auto()
    STEM = auto()
    PLAIN = auto()
    RIVAL = auto()
    SPINE = auto()
    LIT = auto()


class TreePicture:
    """A tree with the places of its nodes."""

    def __init__(self, drawn: Drawn, typesetter: Typesetter, room: float = 0, packing: Packing = Packing.LOOSE) -> None:
        """The tree is spread out a little if there is `room`."""
        self.drawn = drawn
        self._refs = [*map(drawn.numbers, range(len(drawn.tree.rules)))] if drawn.numbers else []
        self._numbers = [*map(typesetter.text, self._refs)]
        self._reached = len(drawn.tree.rules) if drawn.reached is None else drawn.reached
        self._word_size = _WORD_SIZE if packing is Packing.LOOSE else SMALLEST_TEXT
        self._word_lines = 2 if packing is Packing.STAGGERED else 1
        self._labels = [labels.label_of(drawn, rule.left, place) for place, rule in enumerate(drawn.tree.rules)]
        self.nodes, self.width = tree_layout(drawn.tree, self._measure, packing.value, self._word_lines)
        spread = max(1, min(room / self.width, _MOST_SPREAD))
        self.width *= spread
        for node in self.nodes:
            node.x *= spread
        self.levels = max(node.depth + (not node.is_word) for node in self.nodes)
        self._foot = _NODE_HEIGHT + _GAP_NUMBERS_HEIGHT + _MARGIN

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

    def _label(self, category: str, place: int) -> list[Piece]:
        return self._labels[place] if place >= 0 else labels.label_of(self.drawn, category, place)

    def _measure(self, part: Part, place: int) -> tuple[float, float]:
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

    @cached_property
    def current(self) -> Placed | None:
        """The node that the step is about."""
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

    @cached_property
    def _visible(self) -> list[Placed]:
        return [node for node in self.nodes if self.drawn.faint_rest or self._is_derived(node)]

    @cached_property
    def _next_node(self) -> Placed | None:
        """The category that the derivation will replace next."""
        if self.drawn.faint_rest:
            return None
        return next((node for node in self._visible if not node.is_word and not self._is_expanded(node)), None)

    def draw(self, ink: Ink, pitch: float, window: QRectF) -> None:
        """`window` is the part that shows. The words stay at its foot, and a label that it would cut is left out."""
        baseline = min(self.height(pitch), window.bottom()) - self._foot
        above = QRectF(window.topLeft(), QPointF(window.right(), baseline))
        with ink.frame(above):
            self._draw_edges(ink, pitch, window)
            for link in self.drawn.links:
                self._draw_link(ink, link, pitch)
        for node in self._visible:
            rect = self.rect(node, pitch)
            if not node.is_word and above.contains(rect.adjusted(0, 0, node.beside, 0)):
                self._draw_node(ink, node, rect)
        self._draw_words(ink, baseline, window)

    def _style_of_edge(self, node: Placed) -> _Edge:
        """Return the style of the edge from a node up to its parent. Of a rule with a head, only that edge is lit."""
        drawn = self.drawn
        parent = self.nodes[node.parent].place
        if not self._is_derived(node):
            return _Edge.TO_COME
        if drawn.heads.get(parent) == node.daughter:
            is_lit = drawn.marks.get(parent) is Mark.CURRENT
            return _Edge.LIT if is_lit else _Edge.SPINE
        if drawn.marks.get(parent) in (Mark.CURRENT, Mark.LIT) and parent not in drawn.heads:
            return _Edge.LIT
        if parent in drawn.differing:
            return _Edge.RIVAL
        return _Edge.STEM if node.is_word else _Edge.PLAIN

    def _pen(self, style: _Edge, theme: Theme) -> tuple[QColor, float]:
        pens = {
            _Edge.TO_COME: (theme.raised, 1.1),
            _Edge.STEM: (theme.tint(theme.muted, 0.45), 1.0),
            _Edge.PLAIN: (theme.muted, 1.1),
            _Edge.RIVAL: (theme.rival(self.drawn.rival or 0), 2.2),
            _Edge.SPINE: (labels.colour_of_addition(Added.HEAD, theme), labels.SPINE_WIDTH),
            _Edge.LIT: (theme.transition, labels.SPINE_WIDTH),
        }
        return pens[style]

    def _draw_edges(self, ink: Ink, pitch: float, window: QRectF) -> None:
        batches = defaultdict(list)
        for node in self._visible[1:]:
            parent_x = self.nodes[node.parent].x
            if max(node.x, parent_x) < window.left() or min(node.x, parent_x) > window.right():
                continue
            top = _MARGIN + node.depth * pitch
            lines = batches[self._style_of_edge(node)]
            start = QPointF(parent_x, top - pitch + _NODE_HEIGHT)
            if node.is_word and node.x != parent_x:
                lines.append(QLineF(start, QPointF(node.x, top)))
                start = QPointF(node.x, top)
            lines.append(QLineF(start, QPointF(node.x, _MARGIN + self.levels * pitch if node.is_word else top)))
        for style in _Edge:
            if style in batches:
                ink.strokes(batches[style], *self._pen(style, ink.theme))

    def _draw_link(self, ink: Ink, link: Link, pitch: float) -> None:
        """Draw an arrow from the side of a trace to the side of its filler."""
        trace, filler = (self.rect(self._constituents[place], pitch) for place in link)
        is_leftward = filler.center().x() < trace.center().x()
        start = QPointF(trace.left() if is_leftward else trace.right(), trace.center().y())
        end = QPointF(filler.right() if is_leftward else filler.left(), filler.bottom())
        bend = QPointF(end.x() + (start.x() - end.x()) / 4, max(start.y(), end.y()) + _LINK_SAG)
        path = QPainterPath(start)
        path.quadTo(bend, end)
        ink.curve(path, ink.theme.warning, labels.LINK_WIDTH, dashed=True)
        ink.arrowhead(end, bend, ink.theme.warning, _ARROWHEAD)

    @cached_property
    def _constituents(self) -> list[Placed]:
        return [node for node in self.nodes if node.place >= 0]

    @cached_property
    def _gaps(self) -> list[tuple[float, str]]:
        """The x and the number of each gap between the words, as far as the derivation has settled them."""
        words = []
        for node in self._visible:
            if node is self._next_node:
                break
            if node.is_word and not node.is_empty:
                words.append(node)
        if not words or self._word_lines > 1:
            return []
        places = [words[0].x - words[0].width / 2]
        for left, right in pairwise(words):
            places.append((left.x + left.width / 2 + right.x - right.width / 2) / 2)
        places.append(words[-1].x + words[-1].width / 2)
        gaps: list[tuple[float, str]] = []
        free = 0.0
        for number, x in enumerate(places):
            half = text_width(str(number), SMALLEST_TEXT) / 2
            middle = max(free + half, min(x, self.width - half))
            if middle <= min(x + _MOST_NUDGE + half, self.width - half):
                gaps.append((middle, str(number)))
                free = middle + half + _MARGIN
        return gaps

    def _draw_words(self, ink: Ink, top: float, window: QRectF) -> None:
        theme = ink.theme
        middle = top + _NODE_HEIGHT / 2
        for node in self._visible:
            half = node.width / 2
            if isinstance(node.part, Word) and window.left() <= node.x - half and node.x + half <= window.right():
                colour = theme.text if self._is_derived(node) else theme.muted
                y = middle + node.line * (_GAP_NUMBERS_HEIGHT + 1)
                ink.text(node.x, y, node.part.text, self._word_size, colour, Align.CENTRE, fit=node.width)
        below = top + _NODE_HEIGHT + _GAP_NUMBERS_HEIGHT / 2
        for x, number in self._gaps:
            half = text_width(number, SMALLEST_TEXT) / 2
            if window.left() <= x - half and x + half <= window.right():
                ink.text(x, below, number, SMALLEST_TEXT, theme.muted, Align.CENTRE)

    def _draw_node(self, ink: Ink, node: Placed, rect: QRectF) -> None:
        theme = ink.theme
        pieces = self._label(str(node.part), node.place)
        width = labels.label_width(pieces) + _PADDING
        box = QRectF(node.x - width / 2, rect.y(), width, rect.height())
        if not self._is_derived(node):
            ink.centred(box, "".join(piece.text for piece in pieces), SMALLEST_TEXT, theme.muted)
            return
        if node is self._next_node:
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
