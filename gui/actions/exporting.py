"""Exporting the current step to a file, to the clipboard or to a printer.

The writers of the formats are imported on first use, so that the window starts sooner.
"""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication, QPageLayout
from PySide6.QtWidgets import QDialog, QWidget

from algorithms.display.maths.equations import whole_equation
from algorithms.display.typesetting import plain
from algorithms.language import tr
from gui.actions.files import Files
from gui.dialogs.forms import pop_up
from gui.export.frames import MARGIN, StageFilm, Subject
from gui.stages.stage import SLIDE
from gui.state.theme import LIGHT, load_theme
from gui.workspace import Workspace

if TYPE_CHECKING:
    from algorithms.reports.spreadsheet import Tabulation

_COPIED_TERMS = 12
_DENSITY = 2
"""Pictures have this many pixels for each pixel of the screen."""


class Exporting:
    """The commands of the File and Edit menus that export, copy and print."""

    def __init__(self, window: QWidget, workspace: Workspace, files: Files) -> None:
        self._window = window
        self._area = workspace.stage
        self._files = files
        self._session = workspace.session

    @property
    def subject(self) -> Subject | None:
        """What an export would show. It is None while there is no run, or while its answers are hidden."""
        session = self._session
        if not session.outcome or not session.player.levels:
            return None
        if session.hider and not session.hider.finished:
            return None
        return Subject(
            session.outcome,
            session.outcome.solution.run_number(session.item),
            session.player.levels,
            session.numbers,
            session.theme,
            self._area.wanted,
            session.watched,
            self._area.stage,
        )

    def with_subject(self, action: Callable[[Subject], object]) -> Callable[[], object]:
        """A menu command that calls the action with the current subject, or says that there is none."""

        def command() -> None:
            if subject := self.subject:
                action(subject)
            else:
                self._session.remarked.emit(tr("There is no finished step to export. Answer, or end the practice."))

        return command

    def _film(self, subject: Subject, slides: bool) -> StageFilm:
        """The pictures to export: slides with the working, or else the stage at the size that it has on the screen."""
        width, height = (round(side / self._area.enlarged) + 2 * MARGIN for side in self._area.size().toTuple())
        return StageFilm(subject, SLIDE if slides else (width, height), slides)

    def export(self, subject: Subject) -> None:
        from gui.dialogs.exports import ExportForm
        from gui.export.formats import picture_file, solution_file, tables_file

        index = subject.level.index
        form = ExportForm(self._window, index, len(subject.level.run), [table.title for table in self.tables()])

        def save() -> None:
            suffix = form.suffix
            steps = form.steps
            table = form.table.currentIndex() or None
            film = self._film(subject, slides=form.working.isChecked())

            def content() -> list[bytes]:
                if suffix == ".csv":
                    return [tables_file(subject, steps, table)]
                if suffix == ".tex":
                    return [solution_file(subject, steps)]
                return [picture_file(suffix, subject, film, steps, _DENSITY)]

            self._files.outputs.write(tr("Export"), suffix, content)

        pop_up(form, save)

    def copy_picture(self, subject: Subject) -> None:
        from gui.export.pictures import image, svg

        film = self._film(subject, slides=False)
        data = QMimeData()
        frame = film.frame(subject.level.index)
        data.setImageData(image(frame, film.size, _DENSITY))
        data.setData("image/svg+xml", svg(frame, film.size, subject.outcome.problem.title))
        QGuiApplication.clipboard().setMimeData(data)

    def copy_formula(self, as_latex: bool) -> None:
        from algorithms.reports.latex.maths import displayed

        if self._session.player.levels:
            working = self._session.working(_COPIED_TERMS)
            text = displayed(whole_equation(working)) if as_latex else plain(working.line_and_choice)
            QGuiApplication.clipboard().setText(text)

    def tables(self) -> list["Tabulation"]:
        """The tables of the run up to the current step."""
        from gui.export.formats import tables_of

        subject = self.subject
        return tables_of(subject, range(subject.level.index + 1)) if subject else []

    def copy_table(self, table: "Tabulation") -> None:
        from algorithms.reports.spreadsheet import delimited

        clipboard = QGuiApplication.clipboard()
        self._files.outputs.with_progress(
            tr("The table was not copied."), lambda: clipboard.setText(delimited([table], "\t"))
        )

    def print(self, subject: Subject) -> None:
        """Print a step on each page. The page range of the dialog chooses the steps."""
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        from gui.export.formats import frames_of
        from gui.export.pictures import paint_pages

        printer = QPrinter()
        count = len(subject.level.run)
        index = subject.level.index
        printer.setDocName(subject.outcome.problem.title)
        printer.setPageOrientation(QPageLayout.Orientation.Landscape)
        dialog = QPrintDialog(printer, self._window)
        dialog.setMinMax(1, count)
        dialog.setFromTo(index + 1, index + 1)
        dialog.setPrintRange(QPrintDialog.PrintRange.PageRange)
        is_accepted = dialog.exec() == QDialog.DialogCode.Accepted
        files = [Path(printer.outputFileName())] if printer.outputFileName() else []
        if is_accepted and self._files.names.may_write(files):
            steps = range(count)
            if printer.printRange() == QPrinter.PrintRange.PageRange:
                steps = steps[max(printer.fromPage() - 1, 0) : printer.toPage()]
            film = self._film(replace(subject, theme=load_theme(LIGHT)), slides=True)
            self._files.outputs.with_progress(
                tr("Nothing was printed."), lambda: paint_pages(printer, frames_of(film, steps), SLIDE)
            )
        dialog.deleteLater()
