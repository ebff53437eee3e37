"""The commands `export` and `sheet`, which draw the window's pictures without a screen."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QPoint, Qt, qInstallMessageHandler
from PySide6.QtGui import QPainter

from algorithms.catalogue import Outcome
from algorithms.display.formats import NumberFormat
from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.reports.pages import Block
from algorithms.steps.runs import Level
from gui.export.formats import FORMATS, STILLS, document_file, picture_file, solution_file, tables_file
from gui.export.frames import Frame, Size, StageFilm, Subject
from gui.stages.stage import SLIDE
from gui.state.settings import Settings
from gui.state.theme import load_theme
from gui.window import SIZE, Window, application


@dataclass(frozen=True)
class Request:
    """The options of the command `export`."""

    item: int
    index: int
    numbers: NumberFormat
    steps: range | None = None
    view: str | None = None
    window: bool = False
    panels: Sequence[str] = ()
    working: bool = False
    size: Size | None = None
    theme: str = "light"
    table: int | None = None


def _start_qt() -> None:
    qInstallMessageHandler(lambda *_: None)  # Qt remarks on what a screen would do, and there is none.
    application()


def document(suffix: str, blocks: Sequence[Block]) -> bytes:
    """The content of a PDF or LaTeX file with these blocks."""
    _start_qt()
    return document_file(suffix, blocks)


def exported(outcome: Outcome, suffix: str, request: Request) -> bytes:
    """The content of the exported file. Its format is chosen by the suffix."""
    run = outcome.solution.runs[request.item]
    file = outcome.problem.source.name
    if suffix not in FORMATS:
        raise ProblemError(tr("End the name of the output in one of {endings}.", endings=" ".join([*FORMATS, ".toml"])))
    if request.view:
        names = [scene.name for scene in run.scenes]
        if request.view not in names:
            raise ProblemError(tr("--view must be one of: {names}.", names=", ".join(names)), file)
    if request.steps and suffix in STILLS:
        raise ProblemError(tr("PNG and SVG hold one step. Use --step, or write a PDF or a GIF."))
    _start_qt()
    levels = [Level(run, request.index)]
    subject = Subject(outcome, request.item, levels, request.numbers, load_theme(request.theme), request.view or "")
    first = request.index if suffix in (*STILLS, ".pdf") else 0
    steps = request.steps or range(first, request.index + 1)
    if suffix == ".tex":
        return solution_file(subject, steps)
    if suffix == ".csv":
        return tables_file(subject, steps, request.table)
    if not request.window:
        slides = request.working or request.steps is not None or suffix == ".gif"
        size = request.size or (SLIDE if suffix == ".gif" else SIZE)
        return picture_file(suffix, subject, StageFilm(subject, size, slides), steps)
    film = _WindowFilm(subject, request.size or SIZE, request.theme, request.panels)
    try:
        return picture_file(suffix, subject, film, steps)
    finally:
        film.window.close()


class _WindowFilm:
    """Draws the whole window at each step, for `export --window`."""

    def __init__(self, subject: Subject, size: Size, theme: str, panels: Sequence[str]) -> None:
        self.size = size
        settings = Settings(
            theme=theme,
            animate=False,
            lessons_pinned="lessons" in panels,
            model_pinned="model" in panels,
            pseudocode="pseudocode" in panels,
        )
        self.window = Window(settings)
        window = self.window
        window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        window.session.set_numbers(subject.numbers)
        window.session.adopt(subject.outcome, subject.item, subject.level.index)
        window.session.wait()
        window.workspace.stage.choose(subject.view)
        window.show()
        # A picture below the window's minimum size is drawn larger, in proportion, and then scaled down.
        minimum = window.minimumSizeHint()
        self._factor = max(1.0, minimum.width() / size[0], minimum.height() / size[1])
        window.resize(round(size[0] * self._factor), round(size[1] * self._factor))

    def frame(self, index: int) -> Frame:
        return partial(self._paint, index)

    def lead_in(self, times: Sequence[float]) -> Iterator[Frame]:
        return iter(())

    def _paint(self, index: int, painter: QPainter) -> None:
        session = self.window.session
        session.player.go(index)
        session.wait()
        application().processEvents()
        session.stepped.emit()
        painter.scale(1 / self._factor, 1 / self._factor)
        self.window.render(painter, QPoint())
