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
    for formula in formulas():
        if formula.chapter == chapter.name:
            yield Paragraph(text_line(formula.title, strong=True), leads=True)
            yield Paragraph(formula.filled(formula.right), indented=True, math=formula.as_math(formula.right))
    for pseudocode, titles in _algorithms_by_pseudocode(chapter).items():
        yield Heading(", ".join(titles))
        yield Code([translate(line) for line in pseudocode])


def _algorithms_by_pseudocode(chapter: Chapter) -> dict[tuple[str, ...], list[str]]:
    """The titles of a chapter's algorithms. Those with the same pseudocode stand together."""
    first_lessons: dict[tuple[str, str | None], str] = {}
    for lesson in chapter.lessons:
        first_lessons.setdefault((lesson.kind, lesson.algorithm), lesson.name)
    algorithms: dict[tuple[str, ...], list[str]] = {}
    for name in first_lessons.values():
        outcome = solve(parse(lesson_source(name)))
        titles = algorithms.setdefault(tuple(outcome.solution.runs[0].pseudocode), [])
        title = translate(outcome.algorithm.title)
        if title not in titles:
            titles.append(title)
    return algorithms


def _allowed_values(key: Key, kind: Kind) -> str:
    if key.name == "algorithm":
        return ", ".join(algorithm.name for algorithm in kind.algorithms)
    if key.type is Type.BLOCK:
        return tr("a block between ''' and ''', or {key}_file = \"path\"", key=key.name)
    if key.type is Type.BLOCKS:
        return tr("[{key}], and under it blocks with names", key=key.name)
    return key.wanted


def file_format(kind: Kind) -> Iterator[Block]:
    """A kind's template, and a table of its keys."""
    yield Title(translate(kind.title), f'kind = "{kind.name}"')
    hint = tr("File ▸ New from a template opens this example. Lessons are such files too: see their source.")
    yield Paragraph(text_line(hint))
    yield Code(template(kind.name).text.rstrip().split("\n"))
    yield Heading(tr("Numbers and tables"))
    yield Paragraph(text_line(tr("0.25, 0,25, 1/4, 25% and 2.5e-1 are one number. An empty cell or a dash is 0.")))
    yield Paragraph(text_line(tr("Paste a table from a spreadsheet, a slide or LaTeX; or list it as p(b | a) = 0.5.")))
    yield Heading(tr("Keys"))
    rows = []
    for key in (*COMMON_KEYS, *kind.keys):
        if key.name not in ("format", "kind"):
            name = text_line(key.name, strong=True)
            rows.append([[name], [text_line(translate(key.label))], [text_line(_allowed_values(key, kind))]])
    yield Grid(rows, headed=False)
