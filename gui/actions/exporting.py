"""What leaves the window: files, the clipboard, and paper."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication, QPageLayout
from PySide6.QtWidgets import QDialog, QWidget

from algorithms.display.typesetting import plain
from algorithms.language import tr
from algorithms.reports.latex import typeset
from algorithms.reports.spreadsheet import Tabulation, delimited
from gui.actions.files import Files
from gui.dialogs.exports import ExportForm
from gui.dialogs.forms import pop_up
from gui.drawing.theme import LIGHT, load_theme
from gui.export.formats import frames_of, picture_file, solution_file, tables_file, tables_of
from gui.export.frames import MARGIN, StageFilm, Subject
from gui.export.pictures import image, paint_pages, svg
from gui.stages.stage import SLIDE
from gui.workspace import Workspace

_DENSITY = 2


class Exporting:
    def __init__(self, window: QWidget, workspace: Workspace, files: Files) -> None:
        self._window, self._area, self._files, self._session = window, workspace.stage, files, workspace.session

    @property
    def subject(self) -> Subject | None:
        """None while there is no run, or while its answers are hidden."""
        session, area = self._session, self._area
        if not session.outcome or not session.player.levels or (session.hider and not session.hider.finished):
            return None
        item = session.item * bool(session.outcome.solution.items)
        looks = session.numbers, session.theme, area.wanted, session.watched, area.stage
        return Subject(session.outcome, item, session.player.levels, *looks)

    def with_subject(self, action: Callable[[Subject], object]) -> Callable[[], object]:
        told = self._session.told
        return lambda: (
            action(own)
            if (own := self.subject)
            else told.emit(tr("There is no finished step to export. Answer, or end the practice."))
        )

    def _film(self, subject: Subject, slides: bool) -> StageFilm:
        """Without the working, the picture is the one on the screen."""
        width, height = (round(side / self._area.enlarged) + 2 * MARGIN for side in self._area.size().toTuple())
        return StageFilm(subject, SLIDE if slides else (width, height), slides)

    def export(self, subject: Subject) -> None:
        index = subject.level.index
        form = ExportForm(self._window, index, len(subject.level.run), [each.title for each in self.tables()])

        def save() -> None:
            suffix, steps, table = form.suffix, form.steps, form.table.currentIndex() or None
            film = self._film(subject, form.working.isChecked())

            def content() -> list[bytes]:
                if suffix == ".csv":
                    return [tables_file(subject, steps, table)]
                return [
                    solution_file(subject, steps)
                    if suffix == ".tex"
                    else picture_file(suffix, subject, film, steps, _DENSITY)
                ]

            self._files.write(tr("Export"), suffix, content)

        pop_up(form, save)

    def copy_picture(self, subject: Subject) -> None:
        film, data = self._film(subject, False), QMimeData()
        frame = film.frame(subject.level.index)
        data.setImageData(image(frame, film.size, _DENSITY))
        data.setData("image/svg+xml", svg(frame, film.size, subject.outcome.problem.title))
        QGuiApplication.clipboard().setMimeData(data)

    def copy_formula(self, as_latex: bool) -> None:
        if self._session.player.levels:
            QGuiApplication.clipboard().setText(
                (typeset if as_latex else plain)(self._session.working(12).line_and_choice)
            )

    def tables(self) -> list[Tabulation]:
        return tables_of(own, range(own.level.index + 1)) if (own := self.subject) else []

    def copy_table(self, table: Tabulation) -> None:
        clipboard = QGuiApplication.clipboard()
        self._files.patiently(tr("The table was not copied."), lambda: clipboard.setText(delimited([table], "\t")))

    def print(self, subject: Subject) -> None:
        """The pages of the dialog are the steps."""
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        printer, count, index = QPrinter(), len(subject.level.run), subject.level.index
        printer.setDocName(subject.outcome.problem.title)
        printer.setPageOrientation(QPageLayout.Orientation.Landscape)
        dialog = QPrintDialog(printer, self._window)
        dialog.setMinMax(1, count)
        dialog.setFromTo(index + 1, index + 1)
        dialog.setPrintRange(QPrintDialog.PrintRange.PageRange)
        is_accepted = dialog.exec() == QDialog.DialogCode.Accepted
        files = [Path(printer.outputFileName())] if printer.outputFileName() else []
        if is_accepted and self._files.names.may_write(files):
            is_range = printer.printRange() == QPrinter.PrintRange.PageRange
            steps = range(count)[max(printer.fromPage() - 1, 0) : printer.toPage()] if is_range else range(count)
            film = self._film(replace(subject, theme=load_theme(LIGHT)), True)
            self._files.patiently(
                tr("Nothing was printed."), lambda: paint_pages(printer, frames_of(film, steps), SLIDE)
            )
        dialog.deleteLater()
