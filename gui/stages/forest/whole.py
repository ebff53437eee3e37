"""A small forest drawn whole: nodes over their spans, and a junction under a node for each of its analyses."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache, lru_cache, partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from algorithms.display.typesetting import Typesetter
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import EMPTY
from algorithms.pcfg.forest.focus import MOST_RIVALS, Contest, readings
from algorithms.pcfg.forest.symbols import DELTA, GAMMA
from algorithms.pcfg.scenes.forest import ForestScene
from gui.drawing.ink import Ink
from gui.drawing.kept import KeptParts
from gui.drawing.lettering import SMALLEST_TEXT, text_width
from gui.drawing.shares import share_shade, share_width
from gui.stages.forest import words
from gui.stages.forest.edges import Fitted, Stroke, draw_analysis, label_arches
from gui.stages.forest.grammar import numbered_label
from gui.stages.forest.layout import ForestLayout, forest_layout, least_height
from gui.stages.forest.marks import BADGE_RADIUS, NodeMarks, draw_goal, lettered, node_of
from gui.state.theme import Theme

_NODE_HEIGHT = 22
_NODE_PADDING = 6
_LABEL_GAP = 5
_SCALES = (1.3, 1.15, 1.0)
_ROOMY_LAYERS = 1.35
"""A forest is magnified only if it then has this many times the height that it needs."""
_FULL_WIDTH = 7
_THINNEST = 1.2
_QUIET_WIDTH = 1.4
_STRONG_WIDTH = 3.0
_QUIET = 0.75
_RECEDED = 0.45
_PALE = 0.5
"""The strengths of the colour of an analysis: with a value, beside the rivals of a step, and without a value."""
_HALO = 8


class WholeForest:
    """The colours tell the rivals of the step apart. At a step without rivals, they tell the readings apart.

    The readings are the analyses of the topmost ambiguous node, each with all that lies under it alone.
    """

    def __init__(self, scene: ForestScene) -> None:
        self._scene = scene
        self._terms = scene.terms
        self.fitted = lru_cache(maxsize=6)(self._fit)
        self._kept = KeptParts()
        self._rule_of = cache(scene.terms.forest.grammar.ref)
        self._posterior_of = cache(scene.terms.of_analysis)
        self._winners = cache(scene.terms.winners)
        self._readings = lru_cache(maxsize=8)(lambda rivals: readings(scene.analyses, rivals))
        on_cycle = scene.terms.forest.network.on_cycle
        rivals = [analyses for node, analyses in scene.analyses.items() if not on_cycle[node.item]]
        ambiguous = [analyses for analyses in rivals if 1 < len(analyses) <= MOST_RIVALS]
        self.top_rivals = tuple(ambiguous[-1]) if ambiguous else ()

    def _fit(self, typesetter: Typesetter, width: float, height: float) -> Fitted | None:
        """Return the largest layout that fits the room, or None if the forest cannot be read whole in it."""
        analyses = self._scene.analyses
        forest = self._terms.forest
        if not self._scene.is_small:
            return None
        symbols = self._scene.symbols if forest.has_posteriors else self._scene.symbols[:1]
        widths = {}
        for node in analyses:
            refs = [self._terms.ref(symbol, node) for symbol in symbols]
            values = (lettered(ref, typesetter.text(ref)) for ref in refs)
            value_width = max(text_width(value, SMALLEST_TEXT) for value in values)
            label_width = text_width(numbered_label(self._scene, node), SMALLEST_TEXT, bold=True)
            widths[node] = label_width + _LABEL_GAP + value_width + 2 * _NODE_PADDING
        word_widths = [words.word_width(word) for word in forest.words]
        needed = least_height(analyses, _NODE_HEIGHT)
        for scale in _SCALES:
            room = (width / scale, height / scale - words.HEIGHT)
            if room[1] < needed * (_ROOMY_LAYERS if scale > 1 else 1):
                continue
            layout = forest_layout(analyses, widths, _NODE_HEIGHT, word_widths, room)
            if layout.width <= room[0] + 1 and layout.height <= room[1] + 1:
                return Fitted(layout, scale)
        return None

    def colouring(self, marks: NodeMarks) -> tuple[Mapping[Analysis, int], bool]:
        """Return the place of each coloured analysis, and whether the colours are those of the readings.

        Where each use of a node belongs to another reading, the uses keep the colours of those.
        """
        of_readings = self._readings(self.top_rivals)
        rivals = tuple(marks.places)
        if not rivals or marks.is_counting:
            marks.keep_colours(of_readings)
            return of_readings, True
        if marks.foci[0].contest is Contest.ANALYSES:
            return (self._readings(rivals) if len(marks.foci) == 1 else marks.places), False
        if len({of_readings[analysis] for analysis in rivals if analysis in of_readings}) < len(rivals):
            return marks.places, False
        marks.keep_colours(of_readings)
        return of_readings, True

    def draw(
        self, ink: Ink, marks: NodeMarks, fitted: Fitted, colours: Mapping[Analysis, int], tree: Sequence[Analysis]
    ) -> None:
        """Draw the forest from (0, 0), with the `tree` lit in it."""
        layout = fitted.layout
        everything = QRectF(0, 0, layout.width, layout.height + words.HEIGHT)
        words.draw_words(ink, marks, layout.gaps, layout.height, everything)
        strokes = self._strokes(ink, marks, colours, tree)
        lit = self._lit(marks)
        for analysis in lit:
            if analysis in strokes and (GAMMA in marks.frame.symbols or tree):
                halo = ink.theme.tint(ink.theme.transition, 0.25)
                ink.curve(fitted.paths[analysis], halo, strokes[analysis].width + _HALO)
        for analysis in sorted(strokes, key=lambda analysis: (analysis in lit, strokes[analysis].width)):
            stroke = strokes[analysis]
            draw_analysis(ink, fitted, analysis, stroke._replace(width=ink.glide(analysis, stroke.width)))
        self._draw_nodes(ink, marks, fitted, on_tree={analysis.node for analysis in tree})
        badges = self._draw_junctions(ink, marks, layout, colours)
        badges += label_arches(ink, marks, fitted, badges)
        if marks.current and marks.current[0] in fitted.rects:
            obstacles = [*fitted.rects.values(), *badges]
            room = QRectF(0, 0, layout.width, layout.height + 3)
            for rect, ref, colour in marks.place_pills(ink.theme, fitted.rects[marks.current[0]], obstacles, room):
                ink.pill(rect.center(), marks.value_text(ref), colour, ref=ref)

    def _lit(self, marks: NodeMarks) -> set[Analysis]:
        """Return the analyses whose numbers the step uses or makes."""
        key = marks.view.current.key
        if isinstance(key, Analysis):
            return {key}
        if marks.view.current.symbol == GAMMA:
            return set()
        return {rival.analysis for rival in marks.rivals}

    def _strokes(
        self, ink: Ink, marks: NodeMarks, colours: Mapping[Analysis, int], tree: Sequence[Analysis]
    ) -> dict[Analysis, Stroke]:
        """Return how each analysis is drawn: by what is known of it, unless the step or the pointer is at it."""
        theme = ink.theme
        strokes = {}
        for node, analyses in self._scene.analyses.items():
            for analysis in analyses:
                colour = theme.rival(colours[analysis]) if analysis in colours else theme.muted
                strokes[analysis] = self._quiet_stroke(theme, marks, node, analysis, colour)
        if GAMMA not in marks.frame.symbols or marks.view.attempt:
            for rival in marks.rivals:
                width = _STRONG_WIDTH
                if marks.shows_shares and len(marks.rivals) > 1:
                    width = max(share_width(rival.share, _FULL_WIDTH), _THINNEST)
                loses = marks.shows_shares and DELTA in marks.frame.symbols and not rival.is_best
                strokes[rival.analysis] = Stroke(marks.colour(theme, rival.analysis), width, dashed=loses)
        for analysis in tree:
            if analysis not in marks.places or len(marks.places) == 1:
                strokes[analysis] = Stroke(theme.path, _STRONG_WIDTH + 1)
        hovered = ink.hover.key if ink.hover else None
        for analysis, stroke in strokes.items():
            if hovered in (analysis, analysis.rule):
                strokes[analysis] = Stroke(theme.text, max(stroke.width, _STRONG_WIDTH))
        return {analysis: stroke for analysis, stroke in strokes.items() if analysis.node in self._scene.analyses}

    def _quiet_stroke(self, theme: Theme, marks: NodeMarks, node: Node, analysis: Analysis, colour: QColor) -> Stroke:
        """Once γ is known it is the width. Before that, an analysis is pale until its node has a value."""
        view = marks.view
        symbols = marks.frame.symbols
        if GAMMA in symbols and not view.attempt and marks.knows(GAMMA, node):
            posterior = float(self._posterior_of(analysis).number)
            return Stroke(theme.tint(colour, _QUIET), max(share_width(posterior, _FULL_WIDTH), _THINNEST))
        if not marks.knows(symbols[0], node):
            return Stroke(theme.tint(colour, _PALE), _THINNEST)
        is_decided = DELTA in symbols and (marks.shows_shares or node not in marks.current)
        is_beaten = is_decided and analysis not in self._winners(node)
        return Stroke(theme.tint(colour, _RECEDED if len(marks.rivals) > 1 else _QUIET), _QUIET_WIDTH, is_beaten)

    def _draw_junctions(
        self, ink: Ink, marks: NodeMarks, layout: ForestLayout, colours: Mapping[Analysis, int]
    ) -> list[QRectF]:
        """A junction answers with its γ or its rule, and that of a rival has its letter. Return the letters' places."""
        with_letter = set(marks.places) if len(marks.rivals) > 1 and not marks.is_counting else set()
        if colours is self._readings(self.top_rivals):
            with_letter |= set(self.top_rivals)
        taken: list[QRectF] = []
        for analysis, (x, y) in layout.junctions.items():
            rect = QRectF(x - BADGE_RADIUS, y - BADGE_RADIUS, 2 * BADGE_RADIUS, 2 * BADGE_RADIUS)
            ref = self._posterior_of(analysis) if GAMMA in marks.frame.symbols else self._rule_of(analysis.rule)
            ink.hit(rect, ref)
            if analysis in with_letter and not any(rect.adjusted(2, 2, -2, -2).intersects(other) for other in taken):
                taken.append(rect)
                marks.draw_badge(ink, rect.center(), colours[analysis])
            if not analysis.parts:
                sign = QRectF(x - 5, y - 2, 10, 11).translated(rect.width() if rect in taken else 0, 0)
                ink.fill(sign, ink.theme.paper)
                ink.centred(sign, EMPTY, SMALLEST_TEXT)
                taken.append(sign)
        return taken

    def _draw_nodes(self, ink: Ink, marks: NodeMarks, fitted: Fitted, on_tree: Collection[Node]) -> None:
        """A node is worked out anew only if what is known of it has changed, or its part in the step."""
        hovered = node_of(ink.hover)
        for node, rect in fitted.rects.items():
            known = [(symbol, marks.knows(symbol, node)) for symbol in marks.frame.symbols]
            if node == self._terms.forest.root and marks.is_goal_open:
                draw_goal(ink, marks, rect, numbered_label(self._scene, node))
                continue
            state = (rect, known, marks.sources.get(node), node in marks.current, node in on_tree, node == hovered)
            draw_node = partial(self._draw_node, ink, marks, node, rect, node in on_tree)
            self._kept.draw(ink, marks.view, node, state, draw_node)

    def _draw_node(self, ink: Ink, marks: NodeMarks, node: Node, rect: QRectF, is_on_tree: bool) -> None:
        theme = ink.theme
        view = marks.view
        ref, is_known = marks.ref(node)
        ground, border, colour = marks.style(ink, node, is_known)
        if ground == theme.paper and is_known and ref.quantity.symbol == GAMMA and not view.attempt:
            ground = share_shade(theme, theme.muted, float(ref.number))
        ink.box(rect, ground, theme.path if is_on_tree else border, width=2 if is_on_tree else 1.1)
        ink.hit(rect, ref)
        label_colour = colour if node in marks.current or not is_known else theme.text
        if not is_known:
            ink.centred(rect, numbered_label(self._scene, node), SMALLEST_TEXT, label_colour, bold=True)
            return
        label = numbered_label(self._scene, node)
        value = marks.value_text(ref)
        label_width = text_width(label, SMALLEST_TEXT, bold=True) + _LABEL_GAP
        left = rect.center().x() - (label_width + text_width(value, SMALLEST_TEXT)) / 2
        left = max(left, rect.left() + _NODE_PADDING)
        y = rect.center().y()
        ink.text(left, y, label, SMALLEST_TEXT, label_colour, bold=True)
        ink.text(left + label_width, y, value, SMALLEST_TEXT, colour, fit=rect.right() - left - label_width)
        if view.before(ref) is not None:
            ink.changed_mark(rect.topRight())
