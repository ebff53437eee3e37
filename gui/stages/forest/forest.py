"""The packed forest: nodes over their spans, and a junction for each analysis. Beside it, one parse or its grammar."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from itertools import chain, pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainterPath

from algorithms.display.typesetting import Line, Span, Typesetter
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import EMPTY
from algorithms.pcfg.forest.symbols import DELTA, GAMMA
from algorithms.pcfg.scenes.forest import ForestScene
from algorithms.pcfg.scenes.trees import Page
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Symbol
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width, text_width
from gui.stages.forest.grammar import LONGEST_LABEL, ForestGrammar
from gui.stages.forest.layout import ForestLayout, forest_layout
from gui.stages.forest.marks import SHADE_LABEL, NodeMarks
from gui.stages.stage import Stage
from gui.stages.trees import pager
from gui.stages.trees.drawing import TreePicture
from gui.state.view import View

_LABEL_SIZE = 12
_VALUE_SIZE = 11
_WORD_SIZE = 15
_WIDEST_WORD = 150
_TALL_NODE = 33
_FLAT_NODE = 19
_WORD_LINE = 24
_FOOT = _WORD_LINE + SHADE_LABEL + 2
_SMALLEST_SCALE = 0.62
_LARGEST_SCALE = 1.15
_SIDE_GAP = 14


@dataclass(frozen=True)
class _Fitted:
    """A forest, laid out for a room."""

    layout: ForestLayout
    best_scale: float
    """The scale at which it fits, which may be too small to read."""
    flat: bool
    """Whether a node has its label and its value on one line."""

    @property
    def scale(self) -> float:
        return max(self.best_scale, _SMALLEST_SCALE)

    @property
    def merit(self) -> float:
        """Flat nodes are harder to read, so they must gain some size to be chosen."""
        return min(self.best_scale, 1) * (0.9 if self.flat else 1)

    @cached_property
    def paths(self) -> dict[Analysis, QPainterPath]:
        return {analysis: _path(self.layout, analysis) for analysis in self.layout.edges}


class ForestStage(Stage[ForestScene]):
    """The user can page through the forest's parses."""

    def __init__(self, scene: ForestScene) -> None:
        super().__init__(scene)
        self._terms = scene.terms
        self._pager = pager.Pager(scene.pages, has_all=True)
        self._grammar = ForestGrammar(scene)
        self._fitted = lru_cache(maxsize=4)(self._fit)
        self._picture = lru_cache(maxsize=4)(TreePicture)
        self._winners = cache(scene.terms.winners)

    def _label(self, node: Node, flat: bool) -> Line:
        name = Span(self._terms.label(node.item)[:LONGEST_LABEL], strong=True)
        if self.scene.numbered:
            return name, Span(str(self.scene.numbers[node]), low=True)
        return (name,) if flat else (name, Span(f" {node.start}–{node.end}"))

    def _prefix(self, symbol: Symbol) -> str:
        """Return what stands before a node's value."""
        if self.scene.numbered:
            return f"{symbol.letter}="
        return f"{symbol.letter} " if len(self.scene.symbols) > 1 else ""

    def _fit(self, typesetter: Typesetter, width: float, height: float) -> _Fitted:
        """Lay the forest out with tall nodes and with flat ones, and return the better."""
        symbols = self.scene.symbols if self._terms.forest.has_posteriors else self.scene.symbols[:1]
        value_widths = {}
        for node in self.scene.analyses:
            texts = (self._prefix(symbol) + typesetter.text(self._terms.ref(symbol, node)) for symbol in symbols)
            value_widths[node] = max(text_width(text, _VALUE_SIZE) for text in texts)
        options = [self._fit_nodes(value_widths, flat, width, height) for flat in (False, True)]
        return max(options, key=lambda option: option.merit)

    def _fit_nodes(self, value_widths: dict[Node, float], flat: bool, width: float, height: float) -> _Fitted:
        words = [min(text_width(word, _WORD_SIZE), _WIDEST_WORD) for word in self._terms.forest.words]
        widths = {}
        for node, value in value_widths.items():
            label = line_width(self._label(node, flat), _LABEL_SIZE)
            widths[node] = (label + 4 + value if flat else max(label, value)) + 10

        def lay_out(scale: float) -> _Fitted:
            room = (width / scale, height / scale - _FOOT)
            layout = forest_layout(self.scene.analyses, widths, _FLAT_NODE if flat else _TALL_NODE, words, room)
            return _Fitted(layout, min(width / layout.width, height / (layout.height + _FOOT), _LARGEST_SCALE), flat)

        # The tightest layout says which scale is possible, and the second fills the room at that scale.
        tightest = lay_out(scale=100)
        return lay_out(tightest.scale)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        page = self._pager.page(view.index)
        top = pager.HEIGHT
        height -= top
        self._pager.draw(ink, view, width - 6)
        if page and page.drawn.title:
            ink.line(0, top / 2, view.caption(page.drawn.title), 13)
        side = self._side_width(view, page, width, height)
        with ink.frame(QRectF(0, top, width - side, height), y=top):
            self._draw_forest(ink, view, page, width - side, height - 4)
        if not side:
            return
        with ink.frame(x=width - side + _SIDE_GAP, y=top):
            ink.strokes([QLineF(-_SIDE_GAP / 2, 6, -_SIDE_GAP / 2, height - 8)], ink.theme.line)
            if page:
                _draw_tree(ink, self._picture(page.drawn, view.typesetter), side - _SIDE_GAP - 4, height - 8)
            else:
                self._grammar.draw(ink, side - _SIDE_GAP, height - 4)

    def _side_width(self, view: View, page: Page | None, width: float, height: float) -> float:
        """Return the room for a parse or the grammar. A parse gets none if it or the forest would be too small."""
        if page is None:
            return min(self._grammar.width + 30, width / 3) if self.scene.numbered else 0
        side = round(width * 0.4)
        tree = self._picture(page.drawn, view.typesetter)
        tree_scale = min((side - _SIDE_GAP - 4) / tree.width, (height - 8) / tree.height())
        forest_scale = self._fitted(view.typesetter, width - side, height - 4).scale
        return side if min(tree_scale, forest_scale) > _SMALLEST_SCALE else 0

    def _draw_forest(self, ink: Ink, view: View, page: Page | None, width: float, height: float) -> None:
        fitted = self._fitted(view.typesetter, width, height)
        layout = fitted.layout
        marks = NodeMarks.of(view, self._terms)
        frame = self.scene.frame(view.index)
        scale = fitted.scale * self.zoom
        self.scale *= scale
        self.across.fit(layout.width, width / scale)
        self.down.fit(layout.height + _FOOT, height / scale)
        if self.following and marks.current and marks.current[0] in layout.boxes:
            box = QRectF(*layout.boxes[marks.current[0]])
            self.across.reveal(box.left() - 40, box.right() + 40)
            self.down.reveal(box.top() - 20, box.bottom() + 40)
        window = QRectF(-self.across.shift, -self.down.shift, width / scale, height / scale)
        window.adjust(-0.5, -0.5, 0.5, 0.5)
        tree: Sequence[Analysis] = () if self._pager.turned else frame.tree
        if page:
            tree = page.analyses
        by_posterior = GAMMA in frame.symbols
        with ink.frame(x=self.across.shift * scale, y=self.down.shift * scale, scale=scale):
            self._draw_words(ink, marks, layout, window)
            self._draw_edges(ink, view, fitted, tree, by_posterior)
            self._mark_junctions(ink, layout, by_posterior)
            on_tree = {analysis.node for analysis in tree}
            for node, place in layout.boxes.items():
                self._draw_node(ink, marks, node, QRectF(*place), fitted.flat, node in on_tree, window)

    def _draw_words(self, ink: Ink, marks: NodeMarks, layout: ForestLayout, window: QRectF) -> None:
        y = layout.height + _WORD_LINE / 2
        marks.shade_words(ink, layout.gaps, layout.height, _WORD_LINE)
        for place, x in enumerate(layout.gaps):
            if window.contains(QRectF(x - 8, y - 8, 16, 16)):
                ink.text(x, y + 1, str(place), 10, ink.theme.muted, Align.CENTRE)
        for word, (left, right) in zip(self._terms.forest.words, pairwise(layout.gaps), strict=True):
            if window.contains(QRectF(left + 6, y - 8, right - left - 12, 16)):
                ink.text((left + right) / 2, y, word, _WORD_SIZE, align=Align.CENTRE, fit=right - left - 18)

    def _draw_edges(self, ink: Ink, view: View, fitted: _Fitted, tree: Sequence[Analysis], by_posterior: bool) -> None:
        """Draw all analyses, and over them the winners, the tree, those of the step, and those pointed at."""
        theme = ink.theme
        terms = self._terms
        draw = partial(_draw_analysis, ink, fitted)
        for analysis in fitted.paths:
            if by_posterior and not view.attempt:
                posterior = min(float(terms.of_analysis(analysis).number), 1)
                draw(analysis, theme.tint(theme.muted, 0.6), 0.7 + 2.3 * posterior)
            else:
                draw(analysis, theme.tint(theme.muted, 0.42), 1)
        if DELTA in self.scene.symbols:
            known = (node for node in self.scene.analyses if view.known(terms.quantity(DELTA, node)))
            for winner in chain.from_iterable(map(self._winners, known)):
                draw(winner, theme.muted, 1.4)
        for analysis in tree:
            draw(analysis, theme.path, 3)
        if not view.asking:
            for equation in view.working.step.equations:
                for analysis, share in sorted(terms.lit(equation.quantity).items(), key=lambda pair: pair[1]):
                    draw(analysis, theme.transition, 1.2 + 2.2 * share, dashed=not share)
        hovered = ink.hover.key if ink.hover else None
        for analysis in fitted.paths:
            if hovered in (analysis, analysis.rule):
                draw(analysis, theme.earlier, 2.6)

    def _mark_junctions(self, ink: Ink, layout: ForestLayout, by_posterior: bool) -> None:
        """A junction answers with its posterior or its rule. That of an empty rule has a sign."""
        terms = self._terms
        for analysis, (x, y) in layout.junctions.items():
            ref = terms.of_analysis(analysis) if by_posterior else terms.forest.grammar.ref(analysis.rule)
            ink.hit(QRectF(x - 6, y - 6, 12, 12), ref)
            if not analysis.parts:
                ink.text(x + 7, y + 3, EMPTY, 10, ink.theme.muted, Align.CENTRE)

    def _draw_node(
        self, ink: Ink, marks: NodeMarks, node: Node, rect: QRectF, flat: bool, is_on_tree: bool, window: QRectF
    ) -> None:
        view = marks.view
        ref, is_known = marks.ref(node, self.scene.frame(view.index).symbols)
        ground, border, colour = marks.style(ink, node, is_known)
        ink.box(rect, ground, ink.theme.path if is_on_tree else border, width=2 if is_on_tree else 1.1)
        if not window.contains(rect):
            return
        ink.hit(rect, ref)
        entered = self._entered_ref(view, node)
        if entered:
            ref = entered
            is_known = True
        label = self._label(node, flat)
        value = self._prefix(ref.quantity.symbol) + view.text(ref) if is_known else ""
        label_colour = colour if node in marks.current or not is_known else ink.theme.text
        centre = rect.center()
        if flat:
            ink.line(rect.left() + 5, centre.y(), label, _LABEL_SIZE, label_colour)
            ink.text(rect.right() - 5, centre.y(), value, _VALUE_SIZE, colour, Align.RIGHT)
        else:
            ink.line(centre.x(), centre.y() - (7 if is_known else 0), label, _LABEL_SIZE, label_colour, Align.CENTRE)
            ink.text(centre.x(), centre.y() + 8, value, _VALUE_SIZE, colour, Align.CENTRE)
        if is_known and view.before(ref) is not None:
            ink.changed_mark(rect.topRight())

    def _entered_ref(self, view: View, node: Node) -> Ref | None:
        """In practice, return the number of a node that the student has entered or is asked for."""
        if not view.attempt:
            return None
        refs = (self._terms.ref(symbol, node) for symbol in self.scene.symbols)
        return next((ref for ref in refs if view.entered(ref.quantity)), None)


def _draw_tree(ink: Ink, picture: TreePicture, width: float, height: float) -> None:
    scale = min(width / picture.width, height / picture.height(), 1.1)
    everything = QRectF(-1, -1, 1e6, 1e6)
    with ink.frame(x=(width - picture.width * scale) / 2, y=2, scale=scale):
        picture.draw(ink, picture.pitch(height / scale), everything)


def _draw_analysis(
    ink: Ink, fitted: _Fitted, analysis: Analysis, colour: QColor, width: float, dashed: bool = False
) -> None:
    """Draw an analysis's junction and edges, if the picture has it. An edge that closes a cycle gets an arrowhead."""
    if analysis not in fitted.paths:
        return
    ink.curve(fitted.paths[analysis], colour, width, dashed)
    ink.circle(QPointF(*fitted.layout.junctions[analysis]), 2.4 + width / 2.5, colour)
    for place, curves in enumerate(fitted.layout.edges[analysis]):
        if (analysis, place) in fitted.layout.rising:
            _, _, tail, tip = curves[-1]
            ink.arrowhead(QPointF(*tip), QPointF(*tail), colour, 6)


def _path(layout: ForestLayout, analysis: Analysis) -> QPainterPath:
    """Return the line from a node down to the junction of an analysis, and from there to each part."""
    _, top, _, height = layout.boxes[analysis.node]
    x, y = layout.junctions[analysis]
    path = QPainterPath(QPointF(x, top + height))
    path.lineTo(x, y)
    for curves in layout.edges[analysis]:
        path.moveTo(x, y)
        for _, *points in curves:
            path.cubicTo(*(QPointF(*point) for point in points))
    return path
