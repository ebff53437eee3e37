"""The packed forest: nodes over their spans, and a junction for each analysis. Beside it, one parse or its grammar."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainterPath

from algorithms.display.typesetting import Line, Span, Typesetter
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import EMPTY
from algorithms.language import tr
from algorithms.pcfg.scenes import ForestScene, Page
from algorithms.pcfg.terms import DELTA, GAMMA
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import line_width, text_width
from gui.drawing.view import View
from gui.stages.forest.layout import ForestLayout, forest_layout
from gui.stages.forest.marks import SHADE_LABEL, NodeMarks
from gui.stages.stage import Stage
from gui.stages.trees import pager
from gui.stages.trees.drawing import TreePicture

_LABEL, _VALUE, _WORD, _WIDEST = 12, 11, 15, 150
_TALL, _FLAT, _WORD_LINE = 33, 19, 24
_SMALLEST, _LARGEST, _SIDE_GAP, _RULE_LINE = 0.62, 1.15, 14, 19


@dataclass(frozen=True)
class _Fitted:
    layout: ForestLayout
    scale: float
    flat: bool
    """Whether a node has its label and its value on one line."""
    paths: dict[Analysis, QPainterPath]


class ForestStage(Stage[ForestScene]):
    def __init__(self, scene: ForestScene) -> None:
        super().__init__(scene)
        self._terms, self._pager = scene.terms, pager.Pager(scene.pages, has_all=True)
        self._fitted, self._picture = lru_cache(maxsize=4)(self._fit), lru_cache(maxsize=4)(TreePicture)
        self._winners, self._side_page = cache(scene.terms.winners), 0

    def _label(self, node: Node, flat: bool) -> Line:
        name = Span(self._terms.label(node.item)[:24], strong=True)
        if self.scene.numbered:
            return name, Span(str(self.scene.numbers[node]), low=True)
        return (name,) if flat else (name, Span(f" {node.start}–{node.end}"))

    def _prefix(self, letter: str) -> str:
        return f"{letter}=" if self.scene.numbered else f"{letter} " * (len(self.scene.symbols) > 1)

    def _fit(self, typesetter: Typesetter, width: float, height: float) -> _Fitted:
        scene, forest, options = self.scene, self._terms.forest, []
        symbols = scene.symbols if forest.has_posteriors else scene.symbols[:1]
        values = {
            node: max(
                text_width(self._prefix(s.letter) + typesetter.text(self._terms.ref(s, node)), _VALUE) for s in symbols
            )
            for node in scene.analyses
        }
        words = [min(text_width(word, _WORD), _WIDEST) for word in forest.words]
        foot = _WORD_LINE + SHADE_LABEL + 2
        for flat in (False, True):
            labels = {node: line_width(self._label(node, flat), _LABEL) for node in values}
            widths = {n: (labels[n] + 4 + values[n] if flat else max(labels[n], values[n])) + 10 for n in values}

            def laid_out(
                scale: float, flat: bool = flat, widths: dict[Node, float] = widths
            ) -> tuple[float, ForestLayout]:
                room = width / scale, height / scale - foot
                layout = forest_layout(scene.analyses, widths, _FLAT if flat else _TALL, words, room)
                return min(width / layout.width, height / (layout.height + foot), _LARGEST), layout

            # The tightest layout says which scale is possible, and the second fills the room at that scale.
            scale, layout = laid_out(max(laid_out(100)[0], _SMALLEST))
            options.append((min(scale, 1) * (0.9 if flat else 1), max(scale, _SMALLEST), flat, layout))
        _, scale, flat, layout = max(options, key=lambda option: option[0])
        return _Fitted(layout, scale, flat, {each: _path(layout, each) for each in layout.edges})

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        page, top = self._pager.page(view.index), pager.HEIGHT
        self._pager.draw(ink, view, width - 6)
        if page and page.drawn.title:
            ink.line(0, top / 2, view.sentence(page.drawn.title), 13)
        side = self._side_width(view, page, width, height - top)
        with ink.frame(QRectF(0, top, width - side, height - top), 0, top):
            self._forest(ink, view, page, width - side, height - top - 4)
        if side:
            with ink.frame(x=width - side + _SIDE_GAP, y=top):
                ink.strokes([QLineF(-_SIDE_GAP / 2, 6, -_SIDE_GAP / 2, height - top - 8)], ink.theme.line)
                if page:
                    self._tree(ink, self._picture(page.drawn, view.typesetter), side - _SIDE_GAP - 4, height - top - 8)
                else:
                    self._grammar(ink, side - _SIDE_GAP, height - top - 4)

    def _side_width(self, view: View, page: Page | None, width: float, height: float) -> float:
        """None, where it would make the forest or the tree too small to read."""
        if page:
            side = round(width * 0.4)
            picture, rest = (
                self._picture(page.drawn, view.typesetter),
                self._fitted(view.typesetter, width - side, height - 4),
            )
            fits = picture.width * _SMALLEST < side - _SIDE_GAP - 4 and picture.height() * _SMALLEST < height - 8
            return side if fits and rest.scale > _SMALLEST else 0
        return min(max(line_width(line, 12) for line, _ in self._rules()) + 30, width / 3) if self.scene.numbered else 0

    def _tree(self, ink: Ink, picture: TreePicture, width: float, height: float) -> None:
        scale = min(width / picture.width, height / picture.height(), 1.1)
        with ink.frame(x=(width - picture.width * scale) / 2, y=2, scale=scale):
            picture.draw(ink, picture.pitch(height / scale), QRectF(-1, -1, 1e6, 1e6))

    def _rules(self) -> list[tuple[Line, Analysis]]:
        numbers = self.scene.numbers

        def spans(node: Node) -> Line:
            if node not in numbers:
                return (Span(self._terms.name(node)[:24] + " "),)
            return Span(self._terms.label(node.item)[:24]), Span(str(numbers[node]), low=True), Span(" ")

        def line(analysis: Analysis) -> Line:
            right = [span for part in analysis.parts for span in spans(part)] or [Span(EMPTY)]
            return *spans(analysis.node), Span("→ "), *right

        return [(line(each), each) for node in numbers for each in self.scene.analyses[node]]

    def _grammar(self, ink: Ink, width: float, height: float) -> None:
        """As many lines at a time as fit; a click on the last turns to the next."""
        rules = self._rules()
        pitch = max(13.0, min((height - 22) / len(rules), _RULE_LINE))
        fitting = len(rules) if pitch * len(rules) <= height - 21 else max(1, int((height - 22) / pitch) - 1)
        first = self._side_page % -(-len(rules) // fitting) * fitting
        ink.text(0, 10, tr("As a grammar"), 12, ink.theme.muted, bold=True, fit=width)
        for place, (line, analysis) in enumerate(rules[first : first + fitting]):
            rect, ref = (
                QRectF(-3, 21 + place * pitch, width, pitch),
                self._terms.ref(self.scene.symbols[0], analysis.node),
            )
            if ref.quantity == ink.hover:
                ink.box(rect, ink.theme.tint(ink.theme.earlier), radius=3)
            size = 12 if pitch >= 15 and line_width(line, 12) < width else 10
            ink.line(0, rect.center().y() - 1, line if line_width(line, size) < width else (*line[:4], Span("…")), size)
            ink.hit(rect, ref)
        if fitting < len(rules):
            rect = QRectF(0, 21 + fitting * pitch, width, pitch)
            ink.text(0, rect.center().y(), tr("more ›"), 11, ink.theme.earlier)
            ink.hit(rect, action=lambda: setattr(self, "_side_page", self._side_page + 1))

    def _forest(self, ink: Ink, view: View, page: Page | None, width: float, height: float) -> None:
        fitted, marks = self._fitted(view.typesetter, width, height), NodeMarks.of(view, self._terms)
        layout, scale, frame = fitted.layout, fitted.scale * self.zoom, self.scene.frame(view.index)
        size, room = (layout.width, layout.height + _WORD_LINE + SHADE_LABEL + 2), (width / scale, height / scale)
        self.scale *= scale
        self.across.fit(size[0], room[0])
        self.down.fit(size[1], room[1])
        if self.following and marks.current and (box := layout.boxes.get(marks.current[0])):
            self.across.reveal(box[0] - 40, box[0] + box[2] + 40)
            self.down.reveal(box[1] - 20, box[1] + box[3] + 40)
        left, top = self.across.offset - max(room[0] - size[0], 0) / 2, self.down.offset - max(room[1] - size[1], 0) / 2
        window = QRectF(left, top, *room).adjusted(-0.5, -0.5, 0.5, 0.5)
        tree = page.analyses if page else () if self._pager.turned else frame.tree
        with ink.frame(x=-left * scale, y=-top * scale, scale=scale):
            self._words(ink, marks, layout, window)
            self._edges(ink, view, fitted, tree, GAMMA in frame.symbols)
            on_tree = {analysis.node for analysis in tree}
            for node, box in layout.boxes.items():
                self._node(ink, marks, node, QRectF(*box), fitted.flat, node in on_tree, window)

    def _words(self, ink: Ink, marks: NodeMarks, layout: ForestLayout, window: QRectF) -> None:
        theme, gaps, middle = ink.theme, layout.gaps, layout.height + _WORD_LINE / 2
        marks.shade_words(ink, gaps, layout.height, _WORD_LINE)
        for place, x in enumerate(gaps):
            if window.contains(QRectF(x - 8, middle - 8, 16, 16)):
                ink.text(x, middle + 1, str(place), 10, theme.muted, Align.CENTRE)
        for word, left, right in zip(self._terms.forest.words, gaps, gaps[1:], strict=False):
            if window.contains(QRectF(left + 6, middle - 8, right - left - 12, 16)):
                ink.text((left + right) / 2, middle, word, _WORD, None, Align.CENTRE, fit=right - left - 18)

    def _edges(self, ink: Ink, view: View, fitted: _Fitted, tree: Sequence[Analysis], by_share: bool) -> None:
        theme, terms, analyses = ink.theme, self._terms, self.scene.analyses

        def stroke(chosen: Iterable[Analysis], colour: QColor, width: float, dashed: bool = False) -> None:
            for each in chosen:
                ink.curve(fitted.paths[each], colour, width, dashed)
                (x, y), radius = fitted.layout.junctions[each], 2.4 + width / 2.5
                ink.box(QRectF(x - radius, y - radius, 2 * radius, 2 * radius), colour, radius=radius)
                for at, curves in enumerate(fitted.layout.edges[each]):
                    if (each, at) in fitted.layout.rising:
                        ink.arrowhead(QPointF(*curves[-1][3]), QPointF(*curves[-1][2]), colour, 6)

        if by_share and not view.attempt:
            for each in fitted.paths:
                stroke([each], theme.tint(theme.muted, 0.6), 0.7 + 2.3 * min(float(terms.of_analysis(each).number), 1))
        else:
            stroke(fitted.paths, theme.tint(theme.muted, 0.42), 1)
        if DELTA in self.scene.symbols:
            known = (node for node in analyses if view.known(terms.quantity(DELTA, node)))
            stroke((each for node in known for each in self._winners(node)), theme.muted, 1.4)
        stroke((each for each in tree if each in fitted.paths), theme.path, 3)
        for step in () if view.asking else view.working.step.equations:
            for each, share in sorted(terms.lit(step.quantity).items(), key=lambda pair: pair[1]):
                stroke([each] * (each in fitted.paths), theme.transition, 1.2 + 2.2 * share, dashed=not share)
        hovered = ink.hover.key if ink.hover else None
        stroke((each for each in fitted.paths if hovered in (each, each.rule)), theme.earlier, 2.6)
        for each, (x, y) in fitted.layout.junctions.items():
            ref = terms.of_analysis(each) if by_share else terms.forest.grammar.ref(each.rule)
            ink.hit(QRectF(x - 6, y - 6, 12, 12), ref)
            if not each.parts:
                ink.text(x + 7, y + 3, EMPTY, 10, theme.muted, Align.CENTRE)

    def _node(
        self, ink: Ink, marks: NodeMarks, node: Node, rect: QRectF, flat: bool, on_tree: bool, window: QRectF
    ) -> None:
        view, theme = marks.view, ink.theme
        ref, known = marks.ref(node, self.scene.frame(view.index).symbols)
        ground, border, colour = marks.style(ink, node, known)
        ink.box(rect, ground, theme.path if on_tree else border, 2 if on_tree else 1.1, 6)
        if not window.contains(rect):
            return
        ink.hit(rect, ref)
        own = (self._terms.ref(symbol, node) for symbol in self.scene.symbols if view.attempt)
        ref, known = next(((each, True) for each in own if view.entered(each.quantity)), (ref, known))
        label, value = self._label(node, flat), (self._prefix(ref.quantity.symbol.letter) + view.text(ref)) * known
        ink_of_label, centre = colour if node in marks.current or not known else theme.text, rect.center()
        if flat:
            ink.line(rect.left() + 5, centre.y(), label, _LABEL, ink_of_label)
            ink.text(rect.right() - 5, centre.y(), value, _VALUE, colour, Align.RIGHT)
        else:
            ink.line(centre.x(), centre.y() - 7 * known, label, _LABEL, ink_of_label, Align.CENTRE)
            ink.text(centre.x(), centre.y() + 8, value, _VALUE, colour, Align.CENTRE)
        if known and view.before(ref) is not None:
            ink.changed_mark(rect.topRight())


def _path(layout: ForestLayout, analysis: Analysis) -> QPainterPath:
    (_, top, _, height), (x, y) = layout.boxes[analysis.node], layout.junctions[analysis]
    path = QPainterPath(QPointF(x, top + height))
    path.lineTo(x, y)
    for curves in layout.edges[analysis]:
        path.moveTo(x, y)
        for _, *points in curves:
            path.cubicTo(*(QPointF(*point) for point in points))
    return path
