"""The stage takes all the room that the working and the pseudocode leave."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.panels.centre.pseudocode import PseudocodePanel
from gui.panels.working import WorkingPanel
from gui.stages.area import StageArea
from gui.state.session import Session

_GAP = 6
_LEAST_SIZE = QSize(320, 260)
_WORKING_SHARE = 0.55
_PSEUDOCODE_SHARE = 0.42
"""Of the centre's height and width, the working and the pseudocode take at most these shares."""


class Centre(QWidget):
    """It places its panels itself, since the working's height depends on its width and on the run."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.stage = StageArea(session)
        self.pseudocode = PseudocodePanel(session)
        self.working = WorkingPanel(session)
        self._canvases = (self.stage, self.pseudocode, self.working)
        self._is_pseudocode_wanted = False
        for canvas in self._canvases:
            canvas.setParent(self)
            canvas.setMinimumSize(0, 0)
        self.pseudocode.hide()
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
        width = self.width()
        working_height = min(self.working.height_for(width), round(self.height() * _WORKING_SHARE))
        self.working.setGeometry(0, self.height() - working_height, width, working_height)
        self._place_stage(self.height() - working_height - _GAP)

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
