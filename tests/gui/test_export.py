import csv
import io
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageFilter
from PySide6.QtGui import QGuiApplication
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QDialog, QFileDialog, QProgressDialog

from algorithms.catalogue import open_file, parse, solve
from algorithms.course.lessons import chapters, find_chapter, lesson_source
from algorithms.display.formats import NumberFormat
from algorithms.problems.source import Source, edited
from gui.dialogs import waiting
from gui.dialogs.exports import ExportForm
from gui.headless import Request, exported
from main import main
from tests.samples import FORTY_WORDS, hmm_text

HOSTILE = ["<b>", "&", "$x_1$", "100%", r"\input{x}", "=1+1"]
SIZE = (900, 440)
CHAPTERS = [chapter.name for chapter in chapters()]


def needs(*programs):
    return pytest.mark.skipif(not all(map(shutil.which, programs)), reason=f"needs {' and '.join(programs)}")


def made(source, suffix, **request):
    outcome = solve(parse(source)) if isinstance(source, Source) else source
    return exported(outcome, suffix, Request(0, len(outcome.solution.runs[0]) - 1, NumberFormat(), **request))


def through(data, *command):
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def mismatch(one, other):
    """The share of the ink of two pictures that is not in both, to within a pixel or two."""
    other = other.crop((0, 0, *one.size))
    first, second = (
        np.asarray(picture.convert("RGB").filter(ImageFilter.GaussianBlur(2)), float) for picture in (one, other)
    )
    ink = (np.minimum(first, second).min(axis=2) < 245).sum()
    return (np.abs(first - second).max(axis=2) > 40).sum() / ink


def opened(data):
    return Image.open(io.BytesIO(data))


def rendered(outcome, **request):
    """The screen's picture; and the SVG and the PDF as other programs draw them."""
    vector, page = (made(outcome, suffix, size=SIZE, **request) for suffix in (".svg", ".pdf"))
    assert b"<image" not in vector
    assert b"/Subtype /Image" not in page
    drawn = through(vector, "rsvg-convert"), through(page, "pdftoppm", "-png", "-r", "96")
    return opened(made(outcome, ".png", size=SIZE, **request)), *map(opened, drawn)


def compile_latex(documents, folder):
    """Several documents as one, since TeX takes long to start."""
    bodies = [
        document.decode().partition(r"\begin{document}")[2].removesuffix("\\end{document}\n") for document in documents
    ]
    preamble = documents[0].decode().partition(r"\begin{document}")[0]
    (folder / "all.tex").write_text("".join([preamble, r"\begin{document}", *bodies, r"\end{document}"]), "utf-8")
    done = subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=folder, capture_output=True, input=b"")
    assert done.returncode == 0, done.stdout[-900:]
    return through((folder / "all.pdf").read_bytes(), "pdftotext", "-", "-").decode()


def rows_of(data, delimiter=","):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=delimiter))


@pytest.fixture
def hostile(qapp):
    emissions = "\n".join(f'p("{word.replace(chr(92), chr(92) * 2)}" | "=A") = 1/6' for word in HOSTILE)
    text = hmm_text('p("=A" | <s>) = 1\np("=A" | "=A") = 1', emissions, " ".join(HOSTILE), "title = '<i>&'")
    return Source(text, "hostile.toml")


@needs("rsvg-convert", "pdftoppm")
@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_lesson_as_svg_and_pdf_looks_like_the_screen(qapp, chapter):
    for lesson in find_chapter(chapter).lessons:
        screen, *others = rendered(solve(parse(lesson_source(lesson.name))))
        assert [mismatch(screen, other) < 0.004 for other in others] == [True, True], lesson.name


@needs("rsvg-convert", "pdftoppm")
def test_a_heat_map_is_vectors_too_and_the_comparison_sees_a_wrong_picture(qapp, tagged):
    source = edited(open_file(tagged / "en_ewt-dev.conllu"), {"input": FORTY_WORDS, "algorithm": "viterbi"})
    screen, *others = rendered(solve(parse(source)))
    assert all(mismatch(screen, other) < 0.004 for other in others)
    steps = (made(lesson_source("i-can-can"), ".pdf", size=SIZE, steps=range(n, n + 1)) for n in (6, 7))
    assert mismatch(*(opened(through(page, "pdftoppm", "-png", "-r", "96")) for page in steps)) > 0.05


@pytest.mark.parametrize("lesson", ["i-can-can", "converging", "inseparable-plane", "grammar-em"])
def test_an_exported_picture_is_the_stage_of_the_window(start, lesson):
    user = start(lesson_source(lesson))
    user.press("End")
    gliding = user.space.stage.gliding
    gliding.setCurrentTime(gliding.duration())
    user.menu("Copy the picture")
    screen = user.space.stage.grab().toImage()
    copied = QGuiApplication.clipboard().image()
    inner = Image.fromqimage(copied).reduce(2).crop((12, 12, 12 + screen.width(), 12 + screen.height()))
    assert mismatch(Image.fromqimage(screen), inner) < 0.03
    assert b"<svg" in QGuiApplication.clipboard().mimeData().data("image/svg+xml").data()


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_lesson_as_an_animation_as_pages_and_as_tables(qapp, chapter):
    for lesson in find_chapter(chapter).lessons:
        outcome = solve(parse(lesson_source(lesson.name)))
        run = outcome.solution.runs[0]
        steps = range(len(run))[-2:]
        film = opened(made(outcome, ".gif", steps=steps, size=(640, 360)))
        pages = made(outcome, ".pdf", steps=steps)
        assert film.n_frames >= len(steps) == pages.count(b"/Type /Page\n"), lesson.name
        film.seek(film.n_frames - 1)
        assert mismatch(film, opened(made(outcome, ".png", working=True, size=(640, 360)))) < 0.01, lesson.name
        listed = [row[1].removeprefix("'") for row in rows_of(made(outcome, ".csv")) if row[:1] == [str(len(run))]]
        assert run[-1].quantity.name in listed, lesson.name


@needs("pdflatex", "pdftotext")
@pytest.mark.parametrize("part", range(2))
def test_the_worked_solution_of_every_lesson_compiles(qapp, tmp_path, part):
    lessons = [lesson for chapter in chapters() for lesson in chapter.lessons][part::2]
    documents = [made(lesson_source(lesson.name), ".tex") for lesson in lessons]
    assert "[U+" not in compile_latex(documents, tmp_path)


@pytest.mark.parametrize(("lesson", "view", "node"), [("i-can-can", None, "AUX"), ("pp-attachment", "tree", "NP")])
def test_trellises_and_trees_are_tikz_with_their_labels_as_nodes(qapp, lesson, view, node):
    picture = made(lesson_source(lesson), ".tex", view=view).decode().partition("{tikzpicture}")[2]
    assert rf"{{\bfseries {node}}};" in picture


def test_csv_has_the_trellis_as_far_as_the_step_and_at_full_precision(qapp, tmp_path):
    def table(*flags):
        assert main(["export", "i-can-can", "-o", str(tmp_path / "a.csv"), "--table", "1", *flags]) == 0
        return (tmp_path / "a.csv").read_bytes()

    assert ["δ", "</s>", "", "", "", "", "3.525e-05"] in rows_of(table())
    assert rows_of(table("--step", "2"))[1:3] == [["δ", "<s>", "1", ""], ["δ", "PP", "", "0.075"]]
    assert ["δ", "PP", "", "0,075"] in rows_of(table("--step", "2", "--lang", "de"), ";")


def test_the_formula_of_an_svg_needs_no_font_and_every_text_keeps_its_width(qapp):
    root = ElementTree.fromstring(made(lesson_source("i-can-can"), ".svg", working=True))
    texts = list(root.iterfind(".//{*}text"))
    formula = [text for text in texts if text.get("font-family") == "serif"]
    assert {text.get("fill-opacity") for text in formula} == {"0"}
    assert len(root.findall(".//{*}path[@transform]")) == len(formula)
    assert all(float(text.get("textLength")) > 0 for text in texts)


def test_hostile_words_are_text_in_svg_and_csv(hostile):
    texts = [element.text for element in ElementTree.fromstring(made(hostile, ".svg")).iterfind(".//{*}text")]
    assert set(HOSTILE) <= set(texts)
    cells = {cell for row in rows_of(made(hostile, ".csv")) for cell in row}
    assert {*HOSTILE[:-1], "'=1+1", "'=A"} <= cells
    assert not [cell for cell in cells if cell.startswith("=")]


@needs("pdflatex", "pdftotext")
def test_hostile_words_are_text_in_latex_and_pdf(hostile, tmp_path):
    for text in (
        compile_latex([made(hostile, ".tex")], tmp_path),
        through(made(hostile, ".pdf"), "pdftotext", "-", "-").decode(),
    ):
        assert set(HOSTILE) <= set(text.split())


def test_hostile_words_are_text_in_the_window_and_about_loads_nothing(start, hostile):
    about = '<img src="file:///a.png"> ![a](http://localhost/a.png) <b>x</b>'
    user = start(edited(hostile, {"about": about}))
    assert user.space.tabs.about.toPlainText() == about == user.space.lead.text.text()
    assert "<img" not in user.space.tabs.about.toHtml()
    assert user.space.header.title.text() == "<i>&"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-o a.doc", ".png .svg .pdf .gif .tex .csv"),
        ("-o a.svg --steps 2-3", "one step"),
        ("-o a.gif --steps 2-99", "from 1 to 14"),
        ("-o a.csv --table 9", "1: Cells; 2: Transitions"),
        ("-o a.pdf --view nothing", "trellis, table, diagram"),
    ],
)
def test_a_refused_export_says_why_and_leaves_the_file(qapp, tmp_path, monkeypatch, capsys, flags, message):
    monkeypatch.chdir(tmp_path)
    (old := tmp_path / flags.split()[1]).write_text("mine")
    assert main(["export", "i-can-can", *flags.split()]) == 1
    assert message in capsys.readouterr().err
    assert ([*tmp_path.iterdir()], old.read_text()) == ([old], "mine")


def export_from_window(user, monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    user.menu("Export …")
    form = user.window.findChild(ExportForm)
    form.format.setCurrentIndex(form.format.findData(path.suffix))
    form.accept()
    user.settle()


@pytest.mark.parametrize(
    ("suffix", "beginning"),
    [
        ("png", b"\x89PNG"),
        ("svg", b"<?xml"),
        ("pdf", b"%PDF"),
        ("gif", b"GIF89a"),
        ("tex", b"\\doc"),
        ("csv", b"\xef\xbb"),
    ],
)
def test_the_window_exports_a_nested_run_in_every_format(start, monkeypatch, tmp_path, suffix, beginning):
    user = start(lesson_source("unknown-words"))
    while not user.player.opens:
        user.press("Right")
    user.press("Return")
    export_from_window(user, monkeypatch, path := tmp_path / f"a.{suffix}")
    assert path.read_bytes().startswith(beginning)


def test_a_cancelled_export_leaves_the_file(user, monkeypatch, tmp_path):
    (path := tmp_path / "a.gif").write_text("mine")
    monkeypatch.setattr(waiting, "_PATIENCE", 0)
    monkeypatch.setattr(QProgressDialog, "wasCanceled", lambda dialog: dialog.value() > 0)
    export_from_window(user, monkeypatch, path)
    assert path.read_text() == "mine"


def test_a_formula_and_a_table_go_to_the_clipboard(user):
    user.go_to("delta(PP,1)")
    user.menu("Copy the formula")
    assert QGuiApplication.clipboard().text().startswith("δ[PP](1) = δ[⟨s⟩](0) · p(PP | ⟨s⟩)")
    user.menu("Copy the formula as LaTeX")
    assert QGuiApplication.clipboard().text().startswith(r"$\displaystyle \delta_{\text{PP}}(1) =")
    user.window.menus.list_tables()
    user.window.menus.tables.actions()[1].trigger()
    assert "AUX\t0.01\t0.01\t0.01\t0.01\t0.94" in QGuiApplication.clipboard().text()


def test_printing_gives_a_page_for_each_step_asked_for(user, monkeypatch, tmp_path):
    def choose(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "paper.pdf"))
        dialog.printer().setFromTo(3, 5)
        return QDialog.DialogCode.Accepted

    monkeypatch.setattr(QPrintDialog, "exec", choose)
    user.menu("Print …")
    assert (tmp_path / "paper.pdf").read_bytes().count(b"/Type /Page\n") == 3


def test_nothing_is_exported_while_it_is_asked_for(user):
    user.press("F6")
    user.space.tutor.worker.wait()
    user.menu("Export …")
    assert user.window.findChild(ExportForm) is None
    assert "no finished step" in user.space.banner.message.text()
