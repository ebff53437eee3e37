"""The chain rule as shares of shares. What is left at the bottom is as wide as the product."""

from PySide6.QtCore import QLineF, QPointF, QRectF

from algorithms.counting.probability.scenes import ChainRow, NestedSharesScene, Share
from algorithms.display.typesetting import Line, Span, one_sign
from algorithms.language import tr
from gui.drawing.ink import Align, Hit, Ink
from gui.drawing.lettering import SMALLEST_TEXT
from gui.stages.chance.labels import HEADING_HEIGHT, LARGE_TEXT, LINE, TEXT, Labels, equation, name_line, value_line
from gui.stages.chance.marks import GROUND, PALE, SOLID, outline
from gui.stages.stage import Stage
from gui.state.view import View

_LOWEST_ROW = 62
_HIGHEST_ROW = 170
_BETWEEN_ROWS = 14
_FOOT = 66
_RULER = 16
_NARROWEST_LABELLED = 14


class NestedSharesStage(Stage[NestedSharesScene]):
    """The outcome's own values are coloured. A click on another value follows that instead."""

    def draw(self, ink: Ink, view: View, width: float, height: float) -> None:
        rows = self.scene.rows
        labels = Labels(ink, view, width, height)
        labels.heading(tr("Each factor takes its share of the one above"))
        if not ink.still:
            labels.note(width, HEADING_HEIGHT / 2, tr("Click another value to follow it."), Align.RIGHT)
        room = height - HEADING_HEIGHT - _FOOT
        pitch = max(_LOWEST_ROW, min(room / len(rows), _HIGHEST_ROW))
        self.down.fit_items(pitch, len(rows), room)
        if self.following:
            self.down.reveal_item(self._current_row(view), pitch)
        top = HEADING_HEIGHT + 2.0
        above = QRectF()
        for place in self.down.items_in_view(pitch, len(rows)):
            band = QRectF(2, top, width - 4, pitch - _BETWEEN_ROWS)
            chosen = self._draw_row(ink, view, labels, rows[place], band)
            if not above.isNull():
                reach = band if rows[place].is_magnified else above
                _draw_funnel(ink, above, reach.left(), reach.right())
                if rows[place].is_magnified:
                    labels.note(width, band.top() - _BETWEEN_ROWS / 2 - 1, tr("magnified"), Align.RIGHT)
            above = chosen
            top += pitch
        self._draw_product(ink, view, labels, QRectF(2, top, width - 4, _RULER), above)

    def _current_row(self, view: View) -> int:
        for beginning, ref in [*self.scene.beginnings.items(), *self.scene.conditionals.items()]:
            if ref.quantity == view.current:
                return len(beginning) - 1
        return len(self.scene.rows) - 1

    def _draw_row(self, ink: Ink, view: View, labels: Labels, row: ChainRow, band: QRectF) -> QRectF:
        """Draw the shares of a row, and return where the outcome's own is."""
        chosen = QRectF()
        for share in row.shares:
            rect = QRectF(
                band.left() + share.left * band.width(), band.top(), share.width * band.width(), band.height()
            )
            is_chosen = share.beginning == self.scene.outcome[: len(share.beginning)]
            self._draw_share(ink, view, labels, share, rect, is_chosen)
            if is_chosen:
                chosen = rect
        return chosen

    def _draw_share(self, ink: Ink, view: View, labels: Labels, share: Share, rect: QRectF, is_chosen: bool) -> None:
        theme = ink.theme
        scene = self.scene
        conditional = scene.conditionals.get(share.beginning)
        beginning = scene.beginnings.get(share.beginning)
        is_known = conditional is not None and view.known(conditional.quantity)
        fill = theme.raised if is_known else theme.panel
        if is_chosen and conditional:
            fill = theme.tint(theme.of(conditional.quantity.symbol.role), GROUND if is_known else PALE / 2)
        gap = min(1.5, rect.width() / 8)
        ink.fill(rect.adjusted(gap, 0, -gap, 0), fill)
        typed = scene.p(share.beginning) if len(share.beginning) == len(scene.outcome) else None
        outline(ink, view, rect.adjusted(1, 1, -1, -1), conditional, beginning, typed)
        ink.hit_cells(
            rect,
            lambda _: Hit(rect, conditional, edits=None if is_chosen else scene.follow(share.beginning), stay=True),
        )
        if rect.width() < _NARROWEST_LABELLED:
            return
        refs = [ref for ref in dict.fromkeys([conditional, beginning]) if ref and view.known(ref.quantity)]
        if not is_known and len(share.beginning) == len(scene.outcome):
            refs = []  # The typed probability of the whole outcome would give the product away.
        refs = refs[: int(rect.height() // (LINE + 2)) - 1]
        x = rect.center().x()
        y = rect.center().y() - (LINE + 2) * len(refs) / 2
        colour = theme.text if conditional else theme.muted
        labels.name(x, y, share.beginning[-1], rect.width() - 6, size=LARGE_TEXT, colour=colour, bold=is_chosen)
        for ref in refs:
            y += LINE + 2
            size = TEXT if ref is conditional else SMALLEST_TEXT
            choices = [equation(view, ref)]
            if ref is conditional:
                choices.append(value_line(view, ref))
            written = labels.write(x, y, *choices, size=size, room=rect.width() - 8)
            if written and is_chosen:
                ink.hit(written, ref)

    def _draw_product(self, ink: Ink, view: View, labels: Labels, ruler: QRectF, last: QRectF) -> None:
        """The ruler has the length 1, and is never magnified."""
        theme = ink.theme
        product = self.scene.product
        ink.fill(ruler, theme.panel)
        ink.strokes([QLineF(x, ruler.top(), x, ruler.bottom()) for x in (ruler.left(), ruler.right())], theme.muted)
        is_known = view.known(product.quantity)
        length = max(ruler.width() * min(float(product.number), 1), 1)
        left = max(ruler.left(), min(last.center().x() - length / 2, ruler.right() - length))
        bar = QRectF(left, ruler.top(), ink.glide("product", length if is_known else 0), ruler.height())
        ink.fill(bar, theme.tint(theme.path, SOLID))
        ink.hit(ruler.adjusted(0, 0, 0, _FOOT), product)
        if is_known:
            _draw_funnel(ink, last, left, left + length)
        y = ruler.bottom() + 20
        choices = (self._written_out(view), equation(view, product), value_line(view, product))
        labels.write(left, y, *choices, size=LARGE_TEXT + 2, colour=theme.path, align=Align.LEFT)
        labels.note(ruler.right(), y, tr("The whole width is 1."), Align.RIGHT)

    def _written_out(self, view: View) -> Line:
        scene = self.scene
        sign = " + " if view.typesetter.in_logs(scene.product) else " · "
        spans = list(name_line(view, scene.product))
        for length in range(1, len(scene.outcome) + 1):
            factor = scene.conditionals[scene.outcome[:length]]
            spans.append(Span(sign if length > 1 else " = "))
            spans += [span._replace(strong=False, ref=factor) for span in value_line(view, factor)]
        return one_sign([*spans, Span(" = "), *value_line(view, scene.product)])


def _draw_funnel(ink: Ink, above: QRectF, left: float, right: float) -> None:
    """Join a share to the stretch of the next row that it is cut into."""
    y = above.bottom() + _BETWEEN_ROWS
    corners = [above.bottomLeft(), above.bottomRight(), QPointF(right, y), QPointF(left, y)]
    ink.polygon(corners, ink.theme.panel)
    ink.strokes([QLineF(corners[0], corners[3]), QLineF(corners[1], corners[2])], ink.theme.muted)
