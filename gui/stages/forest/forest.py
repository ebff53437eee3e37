"""The packed forest: whole if it can be read so, and else close up. Beside it stands what the step compares."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QLineF, QRectF, Qt

from algorithms.engines.forest.chart import Analysis, Node
from algorithms.engines.forest.rules import EMPTY
from algorithms.language import tr
from algorithms.pcfg.forest.symbols import DELTA, GAMMA
from algorithms.pcfg.forest.terms import Terms
from algorithms.pcfg.scenes.forest import ForestScene
from algorithms.steps.captions import Caption
from gui.drawing.ink import Ink
from gui.drawing.legend import Legend, LegendEntry, Swatch, line_swatch
from gui.drawing.lettering import SMALLEST_TEXT, text_width, wrapped
from gui.stages.forest import key, words
from gui.stages.forest.close_up import CloseUp
from gui.stages.forest.edges import Fitted
from gui.stages.forest.grammar import ForestGrammar
from gui.stages.forest.marks import BADGE_RADIUS, NodeMarks, goal_entry
from gui.stages.forest.whole import WholeForest
from gui.stages.stage import Stage
from gui.stages.trees import pager
from gui.state.theme import Theme
from gui.state.view import View

_SIDE_WIDTH = 310
_SIDE_GAP = 16
_LEAST_BESIDE = 480
"""The forest keeps at least this width when something stands beside it."""
_LEAST_WIDTH = 440
_LEAST_HEIGHT = 220
_SECTION_GAP = 8
_PAGER_BESIDE_FOREST = 800
_PAGER_BESIDE_ROWS = 1100
"""In a narrower stage, the pager would run into the top of the forest."""
_ROOT_ROOM = 160
"""How far the root reaches from the middle, with α beside it."""
_LEAST_CORNER = 200


class ForestStage(Stage[ForestScene]):
    """Zooming changes the size of the type, and the picture is laid out anew for it. The user can page the parses."""

    def __init__(self, scene: ForestScene) -> None:
        super().__init__(scene)
        self._pager = pager.Pager(scene.pages, has_all=True)
        self._grammar = ForestGrammar(scene)
        self._whole = WholeForest(scene)
        self._close_up = CloseUp(scene)

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        zoom = min(self.zoom, max(1, min(width / _LEAST_WIDTH, height / _LEAST_HEIGHT)))
        with ink.frame(scale=zoom):
            self._draw(ink, view, width / zoom, height / zoom)

    def _draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        beside = width - _SIDE_WIDTH - _SIDE_GAP
        rooms = [beside, width] if beside >= _LEAST_BESIDE else [width]
        layouts = ((room, self._whole.fitted(view.typesetter, room, height)) for room in rooms)
        room, fitted = next(((room, fitted) for room, fitted in layouts if fitted), (width, None))
        marks = NodeMarks(view, self.scene.chart, whole_cycle=fitted is not None)
        page = self._pager.page(view.index)
        if page or self._pager.turned:
            marks.show_parse(page.analyses if page else ())
        has_readings = False
        if fitted:
            has_readings = self._draw_whole(ink, marks, fitted, room, height)
            if room == width and not page and not marks.given:
                self._draw_corner(ink, marks, fitted, width, has_readings)
        else:
            if self.following:
                self._close_up.opened.follow(marks)
            if self.scene.numbers and not marks.focus and beside >= _LEAST_BESIDE:
                room = beside
            self._close_up.draw(ink, marks, room, height)
        if room < width:
            side = QRectF(room + _SIDE_GAP, pager.HEIGHT + 2, _SIDE_WIDTH - 4, height - pager.HEIGHT - 4)
            ink.strokes([QLineF(room + _SIDE_GAP / 2, 4, room + _SIDE_GAP / 2, height - 4)], ink.theme.line)
            self._draw_side(ink, marks, side, has_readings)
        if room < width or width >= (_PAGER_BESIDE_ROWS if marks.focus and not fitted else _PAGER_BESIDE_FOREST):
            self._pager.draw(ink, view, width - 4)
        if marks.given and room == width:
            key.draw_given(ink, marks, QRectF(0, 0, width, height))
        if page:
            title = page.drawn.title if self._pager.turned else self.scene.title_at(view.index)
            _draw_title(ink, view, title, room / 3)

    def _draw_whole(self, ink: Ink, marks: NodeMarks, fitted: Fitted, width: float, height: float) -> bool:
        """Tell whether the colours are those of the readings."""
        layout = fitted.layout
        scale = fitted.scale
        colours, has_readings = self._whole.colouring(marks)
        x = (width - layout.width * scale) / 2
        y = (height - (layout.height + words.HEIGHT) * scale) / 2
        with ink.frame(x=x, y=max(y, 0), scale=scale):
            self._whole.draw(ink, marks, fitted, colours, marks.frame.tree)
        return has_readings

    def _draw_corner(self, ink: Ink, marks: NodeMarks, fitted: Fitted, width: float, has_readings: bool) -> None:
        """Where nothing can stand beside the forest, say in its free corner what the colours mean."""
        has_rivals = len(marks.rivals) > 1 and not marks.is_counting
        entries = self._reading_entries(marks, self._whole.top_rivals) if has_readings else []
        depth = key.LINE * (len(marks.rivals) + 1 if has_rivals else len(entries))
        margin = (width - fitted.layout.width * fitted.scale) / 2
        free = margin + fitted.free_left(depth / fitted.scale) * fitted.scale - _SECTION_GAP
        free = min(free, width / 2 - _ROOT_ROOM, _SIDE_WIDTH)
        legend = Legend(entries, _SIDE_WIDTH, stacked=True)
        if has_rivals and free >= _LEAST_CORNER:
            key.draw_rivals(ink, marks, marks.foci[0], QRectF(2, 0, free, depth))
        elif not has_rivals and legend.width <= free:
            legend.draw(ink, 2, 0)

    def _draw_side(self, ink: Ink, marks: NodeMarks, side: QRectF, has_readings: bool) -> None:
        """Draw the forest's grammar, or else the counts or the rivals of the step, with the legend under them."""
        if self.scene.numbers and not marks.focus:
            self._grammar.draw(ink, side, marks.frame.tree, self._whole.top_rivals if has_readings else ())
            return
        lines = _line_entries(ink.theme, marks)
        draw_legend = partial(self._draw_legend, ink, marks, side, has_readings, lines)
        wording = [entry.label for entry in lines]
        legend_height = self.kept.draw(ink, marks.view, "legend", (side, has_readings, wording), draw_legend)
        room = side.adjusted(0, 0, 0, -legend_height - _SECTION_GAP)
        if marks.given:
            key.draw_given(ink, marks, room)
            return
        if marks.is_counting:
            key.draw_counts(ink, marks, room)
            return
        room.setTop(room.top() + key.draw_posterior(ink, marks, room))
        for focus in marks.foci:
            if room.height() >= 2 * key.LINE:
                room.setTop(room.top() + key.draw_rivals(ink, marks, focus, room) + _SECTION_GAP)

    def _draw_legend(
        self, ink: Ink, marks: NodeMarks, side: QRectF, has_readings: bool, lines: Sequence[LegendEntry]
    ) -> float:
        """Explain the readings and the `lines` at the foot of the side, and return the height that this takes."""
        entries = self._reading_entries(marks, self._whole.top_rivals) if has_readings else []
        legend = Legend([*entries, *lines], side.width(), stacked=True)
        legend.draw(ink, side.left(), side.bottom() - legend.height)
        return legend.height

    def _reading_entries(self, marks: NodeMarks, rivals: Sequence[Analysis]) -> list[LegendEntry]:
        terms = self.scene.terms
        entries = [LegendEntry(tr("In colour: what only one reading has"))] if rivals else []
        for place, analysis in enumerate(rivals):
            text = " ".join(_bracketed(terms, part) for part in analysis.parts) or EMPTY
            if text_width(text, SMALLEST_TEXT) > _SIDE_WIDTH - 4 * BADGE_RADIUS:
                text = f"{terms.label(analysis.node.item)} → {terms.names(analysis.parts)}"
            entries.append(LegendEntry(text, Swatch(2 * BADGE_RADIUS, partial(marks.draw_badge, place=place))))
        return entries


def _bracketed(terms: Terms, node: Node) -> str:
    """Return a node with its words: [NP a candy bar]."""
    covered = terms.forest.words[node.start : node.end]
    return f"[{' '.join([terms.label(node.item), *covered])}]" if terms.forest.is_category(node) else covered[0]


def _line_entries(theme: Theme, marks: NodeMarks) -> list[LegendEntry]:
    """Return what the widths and the dashes of the lines mean at a step."""
    solid = Qt.PenStyle.SolidLine
    entries = [goal_entry(theme, marks)] if marks.is_goal_open else []
    if GAMMA in marks.frame.symbols and not marks.view.attempt:
        entries.append(LegendEntry(tr("width and shade: γ"), line_swatch(theme.muted, 5, solid)))
        if any(map(marks.terms.forest.can_repeat, marks.terms.forest.listed or ())):
            entries.append(LegendEntry(tr("On a cycle, γ is an expected count.")))
    elif len(marks.rivals) > 1 and marks.shows_shares:
        entries.append(LegendEntry(tr("width: a rival's share"), line_swatch(theme.muted, 5, solid)))
    if DELTA in marks.frame.symbols:
        entries.append(LegendEntry(tr("beaten analysis"), line_swatch(theme.muted, 1.4, Qt.PenStyle.DashLine)))
    if marks.frame.tree:
        entries.append(LegendEntry(tr("in the tree"), line_swatch(theme.path, 4, solid)))
    return entries


def _draw_title(ink: Ink, view: View, title: Caption | None, width: float) -> None:
    """Write the probability of the parse that is lit, in the corner that a forest leaves free."""
    if title:
        for place, line in enumerate(wrapped(view.caption(title), SMALLEST_TEXT, width)):
            ink.line(2, (place + 0.5) * key.LINE, line, SMALLEST_TEXT)
