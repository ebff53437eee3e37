"""Pages to look things up in: a chapter's formulas, and the file format by example."""

from collections.abc import Iterator

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import Chapter, lesson_source, template
from algorithms.language import tr, translate
from algorithms.practice.formulas import formulas
from algorithms.problems.keys import COMMON_KEYS, Key, Kind, Type
from algorithms.reports.pages import Block, Code, Grid, Heading, Paragraph, Title, text_line


def formula_sheet(chapter: Chapter) -> Iterator[Block]:
    """The formulas that exams ask for, and the pseudocode of the algorithms that its lessons open with."""
    yield Title(chapter.title, tr("Formula sheet"))
    for formula in (each for each in formulas() if each.chapter == chapter.name):
        yield Paragraph(text_line(formula.title, strong=True), leads=True)
        yield Paragraph(formula.filled(formula.right), indented=True)
    firsts: dict[tuple[str, str | None], str] = {}
    for lesson in chapter.lessons:
        firsts.setdefault((lesson.kind, lesson.algorithm), lesson.name)
    outcomes = (solve(parse(lesson_source(name))) for name in firsts.values())
    titles: dict[tuple[str, ...], dict[str, None]] = {}
    for each in outcomes:
        titles.setdefault(tuple(each.solution.runs[0].pseudocode), {})[translate(each.algorithm.title)] = None
    for code, own in titles.items():
        yield Heading(", ".join(own))
        yield Code([*map(translate, code)])


def _holds(key: Key) -> str:
    if key.type is Type.BLOCK:
        return tr("a block between ''' and ''', or {key}_file = \"path\"", key=key.name)
    return tr("[{key}], and under it blocks with names", key=key.name) if key.type is Type.BLOCKS else key.wanted


def file_format(kind: Kind) -> Iterator[Block]:
    yield Title(translate(kind.title), f'kind = "{kind.name}"')
    yield Paragraph(text_line(tr("File ▸ New opens this example. Lessons are such files too: see their source.")))
    yield Code(template(kind.name).text.rstrip().split("\n"))
    yield Heading(tr("Numbers and tables"))
    yield Paragraph(text_line(tr("0.25, 0,25, 1/4, 25% and 2.5e-1 are one number. An empty cell or a dash is 0.")))
    yield Paragraph(text_line(tr("Paste a table from a spreadsheet, a slide or LaTeX; or list it as p(b | a) = 0.5.")))
    yield Heading(tr("Keys"))
    keys = [key for key in (*COMMON_KEYS, *kind.keys) if key.name not in ("format", "kind")]
    names = ", ".join(each.name for each in kind.algorithms)
    rows = [(key.name, translate(key.label), names if key.name == "algorithm" else _holds(key)) for key in keys]
    yield Grid([[[text_line(cell, not place)] for place, cell in enumerate(row)] for row in rows], headed=False)
