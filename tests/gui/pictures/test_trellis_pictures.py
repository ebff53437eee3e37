from dataclasses import replace

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import work_out
from algorithms.problems.source import Source
from gui.drawing.lettering import SMALLEST_TEXT
from gui.panels.practice import PracticeBar
from gui.stages.registry import stage_for
from gui.stages.trellis.layout import ColumnText, Contents, Naming, box_layout, heat_layout
from gui.state.theme import load_theme
from gui.state.view import LIT_TERMS, View
from tests.gui.legibility import Unlettered
from tests.samples import janet_text, seven_tags_text, solved

pytestmark = pytest.mark.usefixtures("qapp")


class Recording(Unlettered):
    """Notes the colour and the width of every curve."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.curves = []

    def curve(self, path, colour, width=1, dashed=False):
        self.curves.append((colour, width))

    @property
    def texts(self):
        return [text for text, _ in self.labels]


def lesson_run(name):
    return solve(parse(lesson_source(name))).solution.runs[0]


def index_of(run, name):
    return next(index for index, step in enumerate(run) if step.quantity.name == name)


def drawn(run, index, name="trellis", **changes):
    """Draw one step on a stage of 1248 by 360 pixels, and return the stage and the ink."""
    index %= len(run)
    typesetter = Typesetter(run, NumberFormat())
    view = replace(View(typesetter, index, work_out(run[index], typesetter, LIT_TERMS)), **changes)
    stage = stage_for(next(scene for scene in run.scenes if scene.name == name))
    image = QImage(1248, 360, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        ink = Recording(painter, load_theme("light"))
        stage.show(ink, view, QRectF(image.rect()))
    return stage, ink


@pytest.mark.parametrize("text", [seven_tags_text(), seven_tags_text(has_end=True), janet_text()], ids=range(3))
@pytest.mark.parametrize("algorithm", ["viterbi", "forward-backward"])
def test_seven_tags_are_wholly_visible_and_readable(text, algorithm):
    run = solved(text, algorithm).solution.runs[0]
    for index in (len(run) // 4, -1):
        stage, ink = drawn(run, index)
        assert not stage.across.needed
        assert not stage.down.needed
        assert min(size for _, size in ink.sizes) >= SMALLEST_TEXT
        assert not ink.clipped
        assert not [text for text in ink.texts if text.endswith("…")]
    printed = {hit.ref.quantity: hit.ref for hit in ink.hits if hit.ref and hit.ref.quantity.is_cell}
    of_words = [ref for ref in printed.values() if run.trellis.word(ref.quantity.arguments[0])]
    assert len(of_words) == sum(run.trellis.lattice.sizes[1 : run.trellis.n + 1])
    assert {Typesetter(run, NumberFormat()).text(ref) for ref in of_words} <= set(ink.texts)


def test_the_ways_into_a_cell_are_as_wide_as_their_terms():
    run = lesson_run("ice-cream")
    _, ink = drawn(run, index_of(run, "alpha(hot,2)"))
    from_cold, from_hot = [width for _, width in ink.curves[-2:]]
    # The terms are 0.36 · 0.7 and 0.04 · 0.2, and the step's edges are never thinner than 2 pixels.
    assert from_cold == 2
    # The column's α are 0.26 · 0.3 and 0.14 · 0.3.
    assert from_hot == pytest.approx(22 * 0.252 / 0.4, abs=0.25)


def test_a_gamma_stands_between_its_alpha_and_its_beta():
    run = lesson_run("ice-cream")
    _, ink = drawn(run, index_of(run, "gamma(hot,3)"))
    assert {"α 0.0378", "β 0.108", "0.744", "α: every way here", "β: every way on"} <= set(ink.texts)
    assert "0.256" not in ink.texts


def test_the_paths_through_a_cell_are_as_wide_as_its_gamma():
    run = lesson_run("ice-cream")
    _, ink = drawn(run, index_of(run, "gamma(cold,3)"))
    blue = ink.theme.tint(ink.theme.earlier, 0.8)
    assert sum(width for colour, width in ink.curves if colour == blue) == pytest.approx(3 * 22 * 0.256, abs=2)
    assert "25.6 % of the total goes through here" in ink.texts


def test_the_first_picture_shows_the_model_and_asks_the_question():
    _, ink = drawn(lesson_run("i-can-can"), 0)
    assert "tag sequences lead through" in " ".join(ink.texts)
    assert {"0.5", "0.3", "0.1"} <= set(ink.texts)


def test_in_a_narrow_gap_only_the_winning_edge_has_its_number():
    run = lesson_run("unknown-words")
    _, ink = drawn(run, index_of(run, "delta(NAME,4)"))
    assert {"0.00429", "0.0835"} & set(ink.texts) == {"0.00429"}
    assert any("not a probability" in text for text in ink.texts)


def test_a_table_of_seven_tags_keeps_alpha_beside_beta_and_gamma():
    run = solved(seven_tags_text(), "forward-backward").solution.runs[0]
    letters = [text[:2] for text in drawn(run, -1, "table")[1].texts]
    assert letters.count("α ") == letters.count("β ") > 40


def test_a_rejected_answer_is_selected_and_the_choices_stay(start):
    user = start(lesson_source("i-can-can"))
    user.press("F6")
    user.space.tutor.worker.wait()
    user.settle()
    place = next(place for place, question in enumerate(user.session.attempt.questions) if question.options)
    user.space.tutor.do(lambda attempt: attempt.go(place))
    bar = user.space.findChild(PracticeBar)
    bar.field.setText("4.5e-4")
    bar.submit()
    user.settle()
    assert bar.feedback.complaint
    assert bar.field.selectedText() == "4.5e-4"
    assert len([hit for hit in bar.feedback.hits if hit.action]) == 3


def test_skipping_says_so_where_there_is_nothing_to_skip(start):
    user = start(lesson_source("i-can-can"))
    remarks = []
    user.session.remarked.connect(remarks.append)
    user.press("K")
    assert not user.player.skips
    assert not user.space.transport.skip.isChecked()
    assert len(remarks) == 1
    assert "nothing to skip" in remarks[0]


def test_an_impossible_edge_is_not_drawn_as_the_answer():
    _, ink = drawn(lesson_run("likeliest-tags"), -1)
    colours = [colour for colour, _ in ink.curves]
    assert colours.count(ink.theme.path) == 2
    assert colours.count(ink.theme.error) == 1
    assert "✕ 0" in ink.texts


@pytest.mark.parametrize(
    ("lesson", "texts"),
    [
        ("unknown-words", {"? X…a", "? x…ish"}),
        ("last-word-decides", {"no way on"}),
        ("tags-together", {"words alone", "−2 + 2.5"}),
        ("garden-path", {"gold", "VBN", "VBD"}),
    ],
)
def test_the_last_picture_marks_what_its_lesson_is_about(lesson, texts):
    _, ink = drawn(lesson_run(lesson), -1)
    assert texts <= {text.partition(" =")[0] for text in ink.texts}


def test_a_watched_weight_lights_the_edges_on_which_its_feature_fires():
    run = lesson_run("tags-together")
    weight, _ = run.trellis.weights_on(("Nom",), ("Nom",), 3)
    _, ink = drawn(run, -1, watched=(weight.quantity,))
    assert "TT Nom Nom fires here" in ink.texts


def test_the_table_has_each_back_pointer_from_its_step_on():
    run = lesson_run("i-can-can")
    index = index_of(run, "delta(VB,3)")
    assert "← AUX" not in drawn(run, index - 1, "table")[1].texts
    assert {"7.05·10⁻⁴", "← AUX"} <= set(drawn(run, index, "table")[1].texts)


def test_a_click_on_a_back_pointer_in_the_table_leads_to_its_step(start):
    user = start(lesson_source("i-can-can"))
    user.space.stage.choose("table")
    user.player.last()
    user.settle()
    user.click(user.space.stage, user.place_of(user.space.stage, "psi(NN,3)"))
    assert user.step == "delta(NN,3)"


def test_practice_draws_no_width_or_colour_that_tells_an_answer(start):
    user = start(lesson_source("i-can-can"))
    user.press("F6")
    user.space.tutor.worker.wait()
    user.settle()
    attempt = user.session.attempt
    run = user.player.run
    places = {question.quantity.name: place for place, question in enumerate(attempt.questions)}
    attempt.go(places["delta(VB,3)"])
    index = attempt.question.levels[-1].index
    _, ink = drawn(run, index, attempt=attempt)
    assert [width for _, width in ink.curves[-3:]] == [2, 2, 2]
    assert "7.05·10⁻⁴" not in ink.texts
    attempt.go(places["tag(3)"])
    _, ink = drawn(run, attempt.question.levels[-1].index - 1, attempt=attempt)
    assert "out of the race" not in ink.texts


def test_the_player_skips_unlikely_cells_only_when_it_is_told_to(start):
    user = start(Source(seven_tags_text(has_end=True), "seven.toml"))
    user.player.first()
    assert user.player.can_skip
    user.press("K")
    user.press("Right")
    stop = user.player.index
    user.press("Right")
    assert user.player.index > stop + 1
    user.press("Left")
    assert user.player.index == stop
    user.press("K")
    user.press("Right")
    assert user.player.index == stop + 1


def test_boxes_get_plainer_as_columns_grow_and_never_touch_or_shrink():
    def layout(rows):
        return box_layout(Contents([ColumnText(30, 30, 60)] * 3, rows, 3, 30, 60), (800, 400))

    assert [layout(rows).form.values for rows in (3, 6, 15)] == [3, 1, 1]
    assert layout(15).form.naming is Naming.MARGIN
    assert layout(30) is None
    assert all(layout(rows).pitch > layout(rows).box_height and layout(rows).scale >= 1 for rows in range(1, 16))


def test_a_heat_map_fits_its_height_and_names_the_tags_that_matter():
    layout = heat_layout([40] * 40, range(51), (800, 300), zoom=1)
    assert layout.height == pytest.approx(300)
    assert layout.named == sorted(layout.named)
    assert sum(layout.named) >= 17
    assert all(heat_layout([40] * 40, range(51), (800, 300), zoom=2.5).named)
