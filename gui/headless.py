"""`trellislab export`: the window's pictures, without a screen."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import Qt, qInstallMessageHandler
from PySide6.QtGui import QImage

from algorithms.catalogue import Outcome
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.reports.pages import Block
from algorithms.steps.formats import NumberFormat
from algorithms.steps.typesetting import Typesetter
from algorithms.steps.working import work_out
from gui.export.pdf import pdf
from gui.export.picture import check_suffix, stage_image, write_png
from gui.settings import Settings
from gui.stages.registry import stage_for
from gui.theme import load_theme
from gui.view import View
from gui.window import Window, application

_TERMS = 12


@dataclass(frozen=True)
class Request:
    item: int
    index: int
    view: str | None
    window: bool
    size: tuple[int, int]
    theme: str
    numbers: NumberFormat


def _start() -> None:
    qInstallMessageHandler(lambda *_: None)  # Qt remarks on what a screen would do, and there is none.
    application()


def document_pdf(blocks: Sequence[Block]) -> bytes:
    _start()
    return pdf(blocks)


def export_picture(outcome: Outcome, path: Path, request: Request) -> None:
    check_suffix(path)
    run, file, index = outcome.solution.runs[request.item], outcome.problem.source.name, request.index
    scenes = {scene.name: scene for scene in run.scenes}
    if (name := request.view or run.scene_at(index).name) not in scenes:
        raise ProblemError(tr("--view must be one of: {names}.", names=", ".join(scenes)), file)
    _start()
    if request.window:
        image = _window_image(outcome, request, name)
    else:
        typesetter = Typesetter(run, request.numbers)
        view = View(typesetter, index, work_out(run[index], typesetter, _TERMS))
        image = stage_image(stage_for(scenes[name]), view, load_theme(request.theme), request.size)
    write_png(image, path)


def _window_image(outcome: Outcome, request: Request, view: str) -> QImage:
    window = Window(Settings(request.theme, request.numbers.mode.value, request.numbers.digits))
    window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    window.session.adopt(outcome, request.item, request.index)
    window.session.wait()
    window.workspace.stage.choose(view)
    window.show()
    # A size below the window's least is drawn at that least, in proportion, and then scaled down.
    least, (width, height) = window.minimumSizeHint(), request.size
    factor = max(1.0, least.width() / width, least.height() / height)
    window.resize(round(width * factor), round(height * factor))
    application().processEvents()
    window.session.stepped.emit()
    image = window.grab().toImage()
    window.close()
    return image.scaled(width, height, mode=Qt.TransformationMode.SmoothTransformation)
