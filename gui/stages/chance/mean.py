"""A mean as an area: blocks as wide as their probabilities, and a line at the height that they have on average."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import accumulate

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.results import Figure
from algorithms.display.typesetting import Span
from algorithms.language import tr
from algorithms.practice.hints import UNKNOWN
from algorithms.scenes.shares import Block, MeanScene
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import shown
from gui.drawing.ink import Align, Ink
from gui.drawing.legend import Legend, LegendEntry, box_swatch
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width
from gui.drawing.ticks import Tick, linear_ticks
from gui.stages.bars.bar import draw_cut, most_ticks
from gui.stages.chance.area_label import write_area
from gui.stages.chance.close_up import draw_close_up
from gui.stages.chance.labels import HEADING_HEIGHT, LARGE_TEXT, LINE, TEXT, Labels, equation
from gui.stages.chance.marks import GROUND, PALE, SOLID, framed, gliding, has_focus, is_practising, outline
from gui.stages.stage import Stage
from gui.state.view import View

_BASE = 5
"""The thickness of the strip under the blocks."""
_FOOT_LINE = 26
_BESIDE_LINE = 14
_ABOVE_BLOCKS = 20
_LOWEST_WITH_FOOT = 260
_NARROWEST_SCALED = 0.005
"""A block that is narrower than this share does not stretch the axis. If it is too high, it is cut."""
_CUT_HEIGHT = 1.25
_NARROWEST_LABELLED = 12
_ROOM_FOR_A_NAME = 120
_MOST_EQUAL_PARTS = 150


class MeanStage(Stage[MeanScene]):
    """A block has only its width at first, then rises at its step, and is filled once its area is known."""

    def __init__(self, scene: MeanScene) -> None:
        super().__init__(scene)
        widths = [float(block.width.number) for block in scene.blocks]
        whole = sum(widths) or 1
        self._edges = [edge / whole for edge in accumulate(widths, initial=0.0)]
        pairs = zip(scene.blocks, widths, strict=True)
        self._wide = [block for block, width in pairs if width >= _NARROWEST_SCALED * whole] or scene.blocks
        self._top = 1.0
        self._body = QRectF()

    def _highest(self, view: View) -> float:
        """Return the end of the axis. In practice, what is still to come does not count."""
        scene = self.scene

        def counts(ref: Ref) -> bool:
            return not is_practising(view) or view.known(ref.quantity)

        blocks = [block for block in self._wide if counts(block.revealed_by)]
        heights = [height for block in blocks for height in (block.height, block.best_height)]
        heights += [float(ref.number) for _, ref in scene.levels if counts(ref)]
        top = max(filter(math.isfinite, heights), default=0) or 1
        is_any_cut = any(block.height > top and counts(block.revealed_by) for block in scene.blocks)
        return top * _CUT_HEIGHT if is_any_cut else top

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        scene = self.scene
        labels = Labels(ink, view, width, height)
        labels.heading(scene.heading)
        has_foot = bool(scene.figures or scene.perplexity) and height >= _LOWEST_WITH_FOOT
        name_lines = max((len(block.name) for block in scene.blocks), default=1)
        foot = _BASE + 6 + LINE * (name_lines + 1) + (_FOOT_LINE if has_foot else 0)
        foot += LINE if has_foot and scene.perplexity else 0
        top = HEADING_HEIGHT + _ABOVE_BLOCKS
        self._top = self._highest(view)
        ticks = linear_ticks(0, self._top, most=most_ticks(height - top - foot), whole=self._top > 1.5)
        left = max(text_width(tick.text, SMALLEST_TEXT) for tick in ticks) + 10
        self._body = QRectF(left, top, width - left - 4, height - top - foot)
        self.kept.draw(ink, view, "axis", (self._body, self._top), partial(self._draw_axis, ink, view, ticks))
        rects = [self._draw_block(ink, view, place) for place in range(len(scene.blocks))]
        self._draw_legend(ink, view, labels)
        pairs = list(zip(scene.blocks, rects, strict=True))
        levels = [(word, ref) for word, ref in scene.levels if view.known(ref.quantity)]
        lines = self._draw_levels(ink, view, levels)
        for block, rect in pairs:
            if block.code and view.known(block.revealed_by.quantity):
                self._write_bits(labels, block.code, rect)
        if not draw_close_up(ink, view, labels, levels, lines, self._free_corner(rects, lines)):
            self._name_levels(view, labels, levels)
        for line in lines:
            labels.keep_free(line)
        for block, rect in sorted(pairs, key=lambda pair: not _has_focus(ink, view, pair[0])):
            if rect.width() >= _NARROWEST_LABELLED or _has_focus(ink, view, block):
                self._label_block(ink, view, labels, block, rect, rects)
            elif block.height > self._top and view.known(block.revealed_by.quantity):
                name = " ".join(block.name) + " ↑"
                labels.name(rect.center().x(), rect.top() - 11, name, _ROOM_FOR_A_NAME, size=SMALLEST_TEXT)
        if has_foot:
            self._draw_foot(ink, view, labels, height)

    def _y(self, value: float) -> float:
        return self._body.bottom() - self._body.height() * max(0, min(value / self._top, 1))

    def _rect(self, place: int, height: float) -> QRectF:
        body = self._body
        left = body.left() + self._edges[place] * body.width()
        right = body.left() + self._edges[place + 1] * body.width()
        return QRectF(QPointF(left, self._y(height)), QPointF(right, body.bottom()))

    def _draw_axis(self, ink: Ink, view: View, ticks: Sequence[Tick]) -> None:
        if is_practising(view):
            return
        for value, text in ticks:
            y = self._y(value)
            ink.strokes([QLineF(self._body.left(), y, self._body.right(), y)], ink.theme.raised)
            ink.text(self._body.left() - 6, y, text, SMALLEST_TEXT, ink.theme.muted, Align.RIGHT)

    def _draw_block(self, ink: Ink, view: View, place: int) -> QRectF:
        """Draw a block on its stretch of the base, and return where it is."""
        theme = ink.theme
        block = self.scene.blocks[place]
        is_risen = view.known(block.revealed_by.quantity)
        rect = gliding(ink, ("block", place), self._rect(place, block.height if is_risen else 0))
        gap = min(1, rect.width() / 4)
        base = QRectF(rect.left() + gap, rect.bottom() + 1, rect.width() - 2 * gap, _BASE)
        ink.fill(base, theme.tint(theme.of(block.width.quantity.symbol.role), SOLID))
        if not is_risen:
            ink.fill(self._rect(place, self._top).adjusted(gap, 0, -gap, 0), theme.panel)
            return rect
        is_filled = block.area is None or view.known(block.area.quantity)
        framed(ink, rect, theme.tint(theme.earlier, GROUND if is_filled else PALE), theme.earlier)
        ink.hit(rect, block.area or block.revealed_by)
        if block.code:
            seams = [self._y(bit) for bit in range(1, min(len(block.code), int(self._top) + 1))]
            ink.strokes([QLineF(rect.left(), y, rect.right(), y) for y in seams if y > rect.top()], theme.paper, 1.5)
        if block.waste:
            self._draw_waste(ink, view, place)
        elif _has_focus(ink, view, block):
            outline(ink, view, rect, block.area, block.height_ref, block.width)
        if block.height > self._top:
            ink.strokes([QLineF(rect.topLeft(), rect.bottomLeft())], theme.earlier, 1.5)
            draw_cut(ink, QLineF(rect.left() - 2, rect.top() + 4, rect.right() + 2, rect.top() + 4), QPointF(0, 1))
        return rect

    def _draw_waste(self, ink: Ink, view: View, place: int) -> None:
        block = self.scene.blocks[place]
        if block.waste is None or not view.known(block.waste.quantity):
            return
        rect = self._rect(place, block.height)
        rect.setBottom(self._y(block.best_height))
        rect = rect.normalized()
        if block.height > block.best_height:
            ink.fill(rect, ink.theme.tint(ink.theme.path, SOLID))
        else:
            ink.box(rect, ink.theme.paper, ink.theme.path, 1.4, radius=0, dashed=True)
        outline(ink, view, rect, block.waste)
        ink.hit(rect.adjusted(0, -2, 0, 2), block.waste)

    def _draw_legend(self, ink: Ink, view: View, labels: Labels) -> None:
        if any(block.waste and view.known(block.waste.quantity) for block in self.scene.blocks):
            wasted = LegendEntry(tr("wasted"), box_swatch(ink.theme.tint(ink.theme.path, SOLID)))
            saved = LegendEntry(tr("saved"), box_swatch(None, ink.theme.path, dashed=True))
            legend = Legend([wasted, saved], self._body.width(), most_lines=1)
            legend.draw(ink, self._body.left(), HEADING_HEIGHT - 2)
            labels.keep_free(QRectF(self._body.left(), HEADING_HEIGHT - 2, legend.width, legend.height))

    def _draw_levels(self, ink: Ink, view: View, levels: Sequence[Figure]) -> list[QRectF]:
        """Draw the first mean as a solid line and the second dashed, and return where they run."""
        body = self._body
        lines = []
        for place, (_, ref) in enumerate(levels):
            if ref.number.is_finite():
                y = self._y(float(ref.number))
                thickness = 3.2 if has_focus(ink, view, ref) else 2
                ink.strokes([QLineF(body.left(), y, body.right(), y)], ink.theme.text, thickness, dashed=place > 0)
                lines.append(QRectF(body.left(), y - 0.5, body.width(), 1))
        return lines

    def _free_corner(self, rects: Sequence[QRectF], lines: Sequence[QRectF]) -> QRectF:
        """Return the room above the lines, from the left edge to the first block that rises above them."""
        body = self._body
        bottom = min((line.top() for line in lines), default=body.top())
        right = min((rect.left() for rect in rects if rect.top() < bottom - LINE * 2), default=body.right())
        return QRectF(QPointF(body.left() + 10, body.top() + 2), QPointF(right - 10, bottom - LINE * 2 + 6))

    def _name_levels(self, view: View, labels: Labels, levels: Sequence[Figure]) -> None:
        """The first mean is named above its line and the second below, where the blocks are low, or else higher up."""
        body = self._body
        lowest = min(range(len(self.scene.blocks)), key=lambda place: self.scene.blocks[place].height)
        middle = self._rect(lowest, 0).center().x()
        align = Align(round(2 * (middle - body.left()) / body.width()) / 2)
        x = body.left() + 6 + (body.width() - 12) * align.value
        for place, (word, ref) in enumerate(levels):
            room = body.width()
            if len(self.scene.levels) > 1:  # Two names must not hide what lies between the lines.
                room = max(self._rect(lowest, 0).width() - 8, line_width(equation(view, ref), LARGE_TEXT))
            nearest = self._y(float(ref.number)) + (_BESIDE_LINE if place else -_BESIDE_LINE)
            for y in range(int(min(nearest, body.bottom() - _BESIDE_LINE)), HEADING_HEIGHT, -4):
                if labels.number(x, y, ref, word, size=LARGE_TEXT, align=align, room=room, ground=True):
                    break

    def _write_bits(self, labels: Labels, code: str, rect: QRectF) -> None:
        """A code word is read from the top down. It is written only if all of it fits."""
        if self._y(0) - self._y(1) >= LINE and len(code) <= self._top and rect.width() >= LINE:
            for place, bit in enumerate(code):
                y = self._y(len(code) - place - 0.5)
                labels.write(rect.center().x(), y, (Span(bit, strong=True),), size=TEXT + 1)

    def _label_block(
        self, ink: Ink, view: View, labels: Labels, block: Block, rect: QRectF, rects: Sequence[QRectF]
    ) -> None:
        """A block that has the focus is labelled even if it is narrow."""
        is_forced = _has_focus(ink, view, block)
        room = max(rect.width() - 5, _ROOM_FOR_A_NAME if is_forced else 0)
        x = rect.center().x()
        is_risen = view.known(block.revealed_by.quantity)
        self._name_block(ink, labels, block, x, room, code=block.code if is_risen else "")
        if not is_risen:
            labels.note(x, self._body.center().y(), UNKNOWN, Align.CENTRE)
            return
        if block.height_ref:
            labels.number(x, rect.top() - 11, block.height_ref, size=SMALLEST_TEXT, room=room, ground=is_forced)
        if block.area and view.known(block.area.quantity):
            write_area(labels, block.area, rect, rects, is_forced)

    def _name_block(self, ink: Ink, labels: Labels, block: Block, x: float, room: float, code: str) -> None:
        """Write the name and the probability under a block. Half of a name would mislead, so it is all or nothing."""
        top = self._body.bottom() + _BASE + 3
        y = top + LINE / 2
        if len(block.name) == 1:
            with_code = (Span(shown(block.name[0]), strong=True), Span(": " + code))
            if not (code and labels.write(x, y, with_code, room=room)):
                labels.name(x, y, block.name[0], room, bold=True)
        else:
            width = max(text_width(shown(name), SMALLEST_TEXT) for name in block.name)
            column = QRectF(x - width / 2, top, width, LINE * len(block.name))
            if width > room or not labels.is_free(column.adjusted(-2, 0, 2, 0)):
                return
            for line, name in enumerate(block.name):
                labels.name(x, y + line * LINE, name, room, size=SMALLEST_TEXT)
        colour = ink.theme.of(block.width.quantity.symbol.role)
        y += LINE * len(block.name)
        labels.number(x, y, block.width, named=False, size=SMALLEST_TEXT, colour=colour, room=room)

    def _draw_foot(self, ink: Ink, view: View, labels: Labels, height: float) -> None:
        body = self._body
        y = height - _FOOT_LINE / 2
        x = body.left()
        for word, ref in self.scene.figures:
            if view.known(ref.quantity) and (rect := labels.number(x, y, ref, word, align=Align.LEFT)):
                outline(ink, view, rect.adjusted(-3, -3, 3, 3), ref, radius=4)
                x = rect.right() + 22
        perplexity = self.scene.perplexity
        if perplexity is None or not view.known(perplexity.quantity):
            return
        strip = QRectF(body.left(), height - _FOOT_LINE - 12, body.width(), 11)
        ink.fill(strip, ink.theme.tint(ink.theme.path, SOLID))
        count = float(perplexity.number)
        if 1 < count <= _MOST_EQUAL_PARTS:
            cuts = [strip.left() + strip.width() * part / count for part in range(1, math.ceil(count - 1e-9))]
            ink.strokes([QLineF(cut, strip.top(), cut, strip.bottom()) for cut in cuts], ink.theme.paper, 3)
        short = equation(view, perplexity)
        long = (*short, Span(": " + tr("as hard to guess as a fair choice among so many")))
        labels.write(body.center().x(), y, long, short, colour=ink.theme.path)
        ink.hit(strip.adjusted(0, 0, 0, _FOOT_LINE), perplexity)


def _has_focus(ink: Ink, view: View, block: Block) -> bool:
    return has_focus(ink, view, block.area, block.height_ref, block.waste, block.width)
