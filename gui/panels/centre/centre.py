"""The stage takes all the room that the working, the pseudocode and the slider leave."""

from functools import partial

from PySide6.QtCore import QPointF, QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from algorithms.steps.quantities import Quantity
from gui.drawing.canvas import Canvas
from gui.panels.centre.pseudocode import PseudocodePanel
from gui.panels.centre.what_if import CARD_HEIGHT, CARD_WIDTH, STRIP_HEIGHT, WhatIfCard
from gui.panels.dragging import NumberDragger
from gui.panels.working import WorkingPanel
from gui.stages.area import StageArea
from gui.state.session import Session
from gui.state.what_if import WhatIf

_GAP = 6
_LEAST_SIZE = QSize(320, 260)
_LEAST_WORKING_WIDTH = 760
_WORKING_SHARE = 0.55
_PSEUDOCODE_SHARE = 0.42
"""Of the centre's height and width, the working and the pseudocode take at most these shares."""


def _number_at(canvas: Canvas, point: QPointF) -> Quantity | None:
    """The number at a point, unless the picture has its own use for a drag there."""
    hit = canvas.hit_at(point)
    return hit.ref.quantity if hit and hit.ref and not hit.drag and not hit.drop else None


class Centre(QWidget):
    """It places its panels itself, since the working's height depends on its width and on the run."""

    def __init__(self, session: Session, what_if: WhatIf) -> None:
        super().__init__()
        self.session = session
        self.stage = StageArea(session)
        self.pseudocode = PseudocodePanel(session)
        self.working = WorkingPanel(session)
        self.card = WhatIfCard(what_if)
        self._what_if = what_if
        self._canvases = (self.stage, self.pseudocode, self.working, self.card)
        self._is_pseudocode_wanted = False
        for canvas in self._canvases:
            canvas.setParent(self)
            canvas.setMinimumSize(0, 0)
        self.pseudocode.hide()
        self.card.hide()
        NumberDragger(self.stage, what_if, partial(_number_at, self.stage), self.stage.forget_press)
        NumberDragger(self.working, what_if, partial(_number_at, self.working))
        what_if.changed.connect(self.arrange)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(_LEAST_SIZE)
        self.working.height_changed.connect(self.arrange)
        self.pseudocode.width_changed.connect(self.arrange)
        session.practised.connect(self.arrange)

    def show_pseudocode(self, is_wanted: bool) -> None:
        self._is_pseudocode_wanted = is_wanted
        self.arrange()

    def enlarge(self, factor: float) -> None:
        """Draw everything larger by this factor, for a projector."""
        for canvas in self._canvases:
            canvas.enlarged = factor
        self.arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.arrange()

    def arrange(self) -> None:
        """The slider stands beside the working if there is room, and otherwise above it."""
        enlarged = self.card.enlarged
        has_card = self._what_if.parameter is not None
        if self.card.hasFocus() and not has_card:
            self.stage.setFocus()
        self.card.setVisible(has_card)
        if has_card and self.width() >= (CARD_WIDTH + _LEAST_WORKING_WIDTH) * enlarged:
            left = self.width() - round(CARD_WIDTH * enlarged)
            top = self._place_working(left - _GAP, least_height=round(CARD_HEIGHT * enlarged))
            self.card.setGeometry(left, top, self.width() - left, self.height() - top)
        else:
            top = self._place_working(self.width())
            if has_card:
                strip_height = round(STRIP_HEIGHT * enlarged)
                top -= strip_height + _GAP
                self.card.setGeometry(0, top, self.width(), strip_height)
        self._place_stage(top - _GAP)

    def _place_working(self, width: int, least_height: int = 0) -> int:
        """Return where its top is."""
        height = min(self.working.height_for(width), round(self.height() * _WORKING_SHARE))
        height = max(height, least_height)
        self.working.setGeometry(0, self.height() - height, width, height)
        return self.height() - height

    def _place_stage(self, height: int) -> None:
        """In practice there is no pseudocode, since it would give the formulas away."""
        width = self.width()
        has_pseudocode = self._is_pseudocode_wanted and not self.session.attempt
        self.pseudocode.setVisible(has_pseudocode)
        if has_pseudocode:
            code_width = min(self.pseudocode.needed_width(), round(width * _PSEUDOCODE_SHARE))
            self.pseudocode.setGeometry(width - code_width, 0, code_width, height)
            width -= code_width + _GAP
        self.stage.setGeometry(0, 0, width, height)
