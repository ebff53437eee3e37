"""The base of all widgets that are drawn with `Ink`, and whose numbers can be pointed at and clicked."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from algorithms.display.formats import decimal_text
from algorithms.display.typesetting import Span, quantity_line
from algorithms.language import tr
from algorithms.reports.rich_text import html_line
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Role
from algorithms.what_if.parameters import parameter_of
from gui.drawing.ink import Hit, Ink
from gui.state.session import Session

_COLUMN_WIDTH = 8
"""For the keyboard's order, things whose centres fall into one strip of this many pixels are one column."""
_TIP_DIGITS = 8
_VEIL_OPACITY = 0.7


class Canvas(QWidget):
    """A subclass implements `draw`. While it draws, `Ink` records where each number lands, as `hits`.

    With the keyboard, ↓ and ↑ go through the hits, and Enter clicks the selected one.
    """

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self.session = session
        self.hits: list[Hit] = []
        self.enlarged = 1.0
        """The factor by which everything is enlarged for a projector."""
        self.keyed: Hit | None = None
        """The hit that has been selected with the keyboard."""
        self._has_own_ground = False
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMouseTracking(True)
        for signal in (session.stepped, session.pointed, session.themed):
            signal.connect(self.refresh)
        session.stepped.connect(self.drop_pick)
        session.solved.connect(self.update)

    def paint_own_ground(self) -> None:
        """Paint the paper too. That spares Qt the widgets behind a canvas which changes at every step."""
        self._has_own_ground = True
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def refresh(self) -> None:
        """Draw again. It is called whenever the step, the theme or the quantity under the pointer changes."""
        self.update()

    def draw(self, ink: Ink, rect: QRectF) -> None:
        raise NotImplementedError

    def paint(self, ink: Ink) -> None:
        if (attempt := self.session.attempt) and attempt.verdict:
            ink.faulty = attempt.verdict.marked
        with ink.frame(scale=self.enlarged):
            self.draw(ink, QRectF(0, 0, self.width() / self.enlarged, self.height() / self.enlarged))
        self.hits = ink.hits
        if self.keyed and self.hasFocus():
            ink.box(self.keyed.rect.adjusted(-2, -2, 2, 2), None, ink.theme.earlier, 2, 5, dashed=True)

    def paint_live(self, ink: Ink) -> None:
        """Paint for the screen, where things may be on the move. `paint` alone gives the picture at rest."""
        self.paint(ink)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self._has_own_ground:
                painter.fillRect(self.rect(), self.session.theme.paper)
            ink = Ink(painter, self.session.theme, self.session.hover)
            self.paint_live(ink)
            if self.session.is_stale:
                self.mark_as_stale(ink)

    def mark_as_stale(self, ink: Ink) -> None:
        """Fade what has been drawn, since it belongs to an earlier version of the problem."""
        veil = QColor(ink.theme.paper)
        veil.setAlphaF(_VEIL_OPACITY)
        ink.fill(QRectF(self.rect()), veil)

    def drop_pick(self) -> None:
        """Clear the keyboard's selection."""
        if self.keyed:
            self.keyed = None
            self.session.point_at(None)
            self.update()

    def _pick(self, direction: int) -> None:
        """Move the keyboard's selection to the next (1) or the previous (−1) hit, column by column."""
        by_place = {}
        for hit in self.hits:
            if not hit.rect.isEmpty() and not hit.resolve:
                centre = hit.rect.center()
                by_place[round(centre.x() / _COLUMN_WIDTH), round(centre.y())] = hit
        in_order = [by_place[place] for place in sorted(by_place)][::direction]
        if not in_order:
            return
        rects = [hit.rect for hit in in_order]
        following = 0
        if self.keyed and self.keyed.rect in rects:
            following = (rects.index(self.keyed.rect) + 1) % len(rects)
        hit = in_order[following]
        self.keyed = hit
        self.session.point_at(hit.ref.quantity if hit.ref else None)
        QToolTip.showText(self.mapToGlobal(hit.rect.bottomLeft().toPoint()), self._tip(hit), self)
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        is_plain = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        if is_plain and key in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            self._pick(1 if key == Qt.Key.Key_Down else -1)
        elif self.keyed and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click(self.keyed.rect.center())
        elif self.keyed and key == Qt.Key.Key_Escape:
            self.drop_pick()
        else:
            super().keyPressEvent(event)

    def hit_at(self, point: QPointF) -> Hit | None:
        """The topmost hit at a point."""
        hit = next((hit for hit in reversed(self.hits) if hit.rect.contains(point)), None)
        return hit.resolve(point) if hit and hit.resolve else hit

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hit = self.hit_at(event.position())
        if not hit:
            self.setCursor(Qt.CursorShape.ArrowCursor)
        elif hit.drag:
            self.setCursor(Qt.CursorShape.SizeVerCursor)
        else:
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.session.point_at(hit.ref.quantity if hit and hit.ref else None)

    def leaveEvent(self, event: QEvent) -> None:
        self.session.point_at(None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.click(event.position())

    def click(self, point: QPointF) -> None:
        hit = self.hit_at(point)
        if not hit:
            return
        self.session.point_at(None)
        if hit.action:
            hit.action()
            self.refresh()
        elif hit.edits:
            self.session.edit(hit.edits, to_end=not hit.stay)
        elif hit.place:
            self.session.edit(hit.place(point), to_end=True)
        elif hit.ref and hit.watch:
            self.session.watch(hit.ref.quantity)
        elif hit.ref:
            self.session.follow(hit.ref.quantity)

    def _tip(self, hit: Hit | None) -> str:
        if hit is None:
            return ""
        if self.enlarged > 1:
            return ""  # Nobody in a lecture hall could read it, and it would cover what is pointed at.
        if hit.ref and not hit.tip:
            return tip_for(self.session, hit.ref, _way_to_cell(self.session, hit.ref))
        return as_html([Span(hit.tip)])

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        QToolTip.showText(event.globalPos(), self._tip(self.hit_at(QPointF(event.pos()))), self)
        return True


def as_html(spans: list[Span]) -> str:
    """Rich text for Qt, in which a user's symbols are never read as markup."""
    text = html_line(spans)
    return f"<qt>{text}</qt>" if text else ""


def _way_to_cell(session: Session, ref: Ref) -> str:
    """Say in which of the model's tables a typed number stands, since the tables may be out of sight."""
    table = session.table_with(ref.quantity)
    if table is None or not table.key or session.hider:
        return ""
    if parameter_of(ref.quantity, [table], session.editor):
        return tr("From the table “{title}”. Click to see its cell, or drag it sideways.", title=table.title)
    return tr("From the table “{title}”. Click to see its cell.", title=table.title)


def tip_for(session: Session, ref: Ref, remark: str = "") -> str:
    """A number's tooltip: its name, its value with more digits, and what it was before the last edit."""
    if not session.player.levels:
        return ""
    view = session.view(session.pictured)
    spans = list(quantity_line(ref.quantity, Role.PLAIN))
    has_value = view.known(ref.quantity) or ref.quantity in view.sources
    if has_value and not view.hides(ref.quantity):
        value = view.text(ref) if isinstance(ref.value, tuple) else decimal_text(ref.value, _TIP_DIGITS)
        spans.append(Span(" = " + value))
        earlier = view.before(ref)
        if earlier is not None:
            spans.append(Span(" " + tr("(was {value})", value=decimal_text(earlier, _TIP_DIGITS))))
    lines = [spans, [Span(remark)]] if remark else [spans]
    return f"<qt><nobr>{'<br>'.join(map(html_line, lines))}</nobr></qt>"
