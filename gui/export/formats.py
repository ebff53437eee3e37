"""The formats of export, by the ending of a file's name. A file's content is made whole before anything is written."""

from collections.abc import Iterator, Sequence

from algorithms.language import mark, tr
from algorithms.problems.messages import ProblemError
from algorithms.progress import report
from algorithms.reports.latex.document import latex
from algorithms.reports.pages import Block, Picture
from algorithms.reports.solution import worked_solution
from algorithms.reports.spreadsheet import Tabulation, csv_file, tabulations
from gui.export.frames import Film, Frame, Subject
from gui.export.pdf import pdf
from gui.export.pictures import pdf_pages, png, svg
from gui.export.tikz import tikz

FORMATS = {
    ".png": mark("PNG: a picture"),
    ".svg": mark("SVG: a vector picture"),
    ".pdf": mark("PDF: a page for each step"),
    ".gif": mark("GIF: an animation"),
    ".tex": mark("LaTeX: the worked solution"),
    ".csv": mark("CSV: tables"),
}
STILLS = (".png", ".svg")
PICTURES = (*STILLS, ".pdf", ".gif")
MOST_FRAMES = 2000


def frames_of(film: Film, steps: range) -> Iterator[Frame]:
    """Return the frames of some steps, which report their progress as they are drawn."""
    if len(steps) > MOST_FRAMES:
        raise ProblemError(tr("At most {limit:,} steps can be exported. Choose a range.", limit=MOST_FRAMES))

    def frames() -> Iterator[Frame]:
        for done, index in enumerate(steps):
            report(tr("Drawing the steps"), done, len(steps))
            yield film.frame(index)

    return frames()


def picture_file(suffix: str, subject: Subject, film: Film, steps: range, density: int = 1) -> bytes:
    """A still picture shows the last of the steps. The other formats show them all."""
    title = subject.outcome.problem.title
    if suffix == ".png":
        return png(film.frame(steps[-1]), film.size, density)
    if suffix == ".svg":
        return svg(film.frame(steps[-1]), film.size, title)
    if suffix == ".pdf":
        return pdf_pages(frames_of(film, steps), film.size, title)
    from gui.export.gif import gif

    return gif(film, frames_of(film, steps), len(steps), subject.theme)


def document_file(suffix: str, blocks: Sequence[Block]) -> bytes:
    return pdf(blocks) if suffix == ".pdf" else latex(blocks, tikz).encode("utf-8")


def solution_file(subject: Subject, steps: range) -> bytes:
    """Return the worked solution as LaTeX, with the picture of its last step."""
    last = subject.at(steps[-1])
    picture = Picture(last.level.run, last.level.index, subject.numbers, last.scene)
    return document_file(".tex", [*worked_solution(subject.outcome, subject.item, steps, picture)])


def tables_of(subject: Subject, steps: range) -> list[Tabulation]:
    """Return the tables of some steps, with those of the innermost run that has a model."""
    models = (level.run.tables(level.index) for level in reversed(subject.at(steps[-1]).levels))
    return tabulations(subject.level.run, steps, next(filter(None, models), ()))


def tables_file(subject: Subject, steps: range, number: int | None) -> bytes:
    """Return all tables as CSV, or the one with this number. They are counted from 1."""
    tables = tables_of(subject, steps)
    if number is not None and not 1 <= number <= len(tables):
        listed = "; ".join(f"{place}: {table.title}" for place, table in enumerate(tables, 1))
        raise ProblemError(tr("--table must be one of these numbers. {tables}", tables=listed))
    return csv_file(tables if number is None else [tables[number - 1]])
