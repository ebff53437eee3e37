"""The forest, whole and close up, the chart, and the rival trees."""

import itertools

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from algorithms.course.lessons import lesson_source
from algorithms.problems.source import Source, edited
from algorithms.steps.expressions import leaves
from gui.drawing.ink import Ink
from gui.stages.forest.marks import node_of
from gui.stages.forest.words import fitted_gaps
from tests.gui.legibility import faults_of_canvas
from tests.gui.test_practice import answer, begin, right_answer
from tests.samples import FORTY_WORDS, TELESCOPE


class Recorded(Ink):
    """It notes the curves, the bars and the arrowheads."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.labels = []
        self.curves = []
        self.bars = []
        self.arrows = []
        self.written = []

    def line(self, x, y, line, *arguments):
        self.written.append(line)
        return super().line(x, y, line, *arguments)

    def curve(self, path, colour, width=1, dashed=False):
        self.curves.append((colour, width))

    def bar(self, rect, share, colour):
        self.bars.append(share)

    def arrowhead(self, tip, tail, colour, size):
        self.arrows.append(tip)

    @property
    def texts(self):
        return [text for text, _ in self.labels]

    def widths_of(self, rival):
        return [width for colour, width in self.curves if colour == self.theme.rival(rival)]


def recorded(user):
    stage = user.space.stage
    image = QImage(stage.size(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        ink = Recorded(painter, user.session.theme)
        stage.paint(ink)
    return ink


def telescope(algorithm):
    return edited(Source(TELESCOPE, "telescope.toml"), {"algorithm": algorithm})


def test_rivals_have_their_own_colours_and_are_as_wide_as_their_shares(start):
    user = start(edited(lesson_source("pp-attachment"), {"algorithm": "inside-outside"}))
    user.go_to("alpha(VP,1,7)")
    ink = recorded(user)
    assert ink.bars == pytest.approx([0.276, 0.207, 0.517], abs=1e-3)
    widths = [width for rival in range(3) for width in ink.widths_of(rival)]
    assert widths == pytest.approx([7 * share for share in ink.bars], abs=0.25)
    assert {"A", "B", "C"} <= set(ink.texts)


@pytest.mark.parametrize("view", ["forest", "chart"])
def test_alpha_and_beta_stand_at_the_node_of_a_gamma_step(start, view):
    user = start(lesson_source("a-a-a"))
    user.space.stage.choose(view)
    user.go_to("gamma(A,0,2)")
    assert {"α 0.096", "β 0.24"} <= set(recorded(user).texts)
    user.click(user.space.stage, user.place_of(user.space.stage, "beta(A,0,2)"))
    assert user.step == "beta(A,0,2)"


def test_a_cycle_is_a_loop_with_an_arrow_into_each_member(start):
    user = start(lesson_source("cycles"))
    user.go_to("alpha(NP,0,1)")
    ink = recorded(user)
    assert len(ink.arrows) == 2
    assert {"× 0.25", "× 0.5"} <= set(ink.texts)


def test_a_daughter_in_a_row_lies_over_its_words_and_leads_to_its_step(start):
    user = start(telescope("viterbi"))
    user.space.stage.choose("forest")
    user.go_to("delta(VP,1,12)")
    ink = recorded(user)
    assert ink.texts.count("VP → VP PP") == 3
    assert ink.texts.count("✓ best") == 1
    daughter = next(hit.rect for hit in ink.hits if hit.ref and hit.ref.quantity.name == "delta(PP,10,12)")
    column = QRectF(daughter.left(), daughter.bottom(), daughter.width(), 1000)
    assert {"on", "Monday"} == {text for text, rect in ink.labels if column.contains(rect) and text.isalpha()}
    user.click(user.space.stage, daughter.center().toPoint())
    assert user.step == "delta(PP,10,12)"


def test_a_node_that_has_receded_can_be_clicked(start):
    user = start(telescope("viterbi"))
    user.space.stage.choose("forest")
    user.settle()
    root = next(rect for text, rect in recorded(user).labels if text == "S")
    user.click(user.space.stage, root.center().toPoint())
    assert user.step == "delta(S,0,12)"


@pytest.mark.parametrize("algorithm", ["viterbi", "inside-outside"])
def test_twelve_words_are_legible_in_a_low_stage(start, algorithm):
    user = start(telescope(algorithm))
    stage = user.space.stage
    stage.setFixedSize(1248, 360)
    last = len(user.player.run) - 1
    for view, index in itertools.product(("forest", "chart"), (3, 30, last // 2, last)):
        stage.choose(view)
        user.player.go(index)
        assert faults_of_canvas(stage) == []


def test_a_question_shows_no_share_and_no_winner(start):
    user = start(edited(lesson_source("candy-bar"), {"algorithm": "viterbi"}))
    attempt = begin(user)
    while attempt.question.quantity.name != "psi(S,0,5)":
        answer(user, right_answer(attempt.question))
    ink = recorded(user)
    assert ink.bars == []
    assert "Rival analyses of S(0,5)" in ink.texts
    assert ink.widths_of(0) == ink.widths_of(1) != []
    assert not any("✓" in text or "2.33" in text for text in ink.texts)


def test_words_that_do_not_fit_are_folded_far_from_the_step(qapp):
    gaps = fitted_gaps(tuple(FORTY_WORDS.split()), 800, frozenset({20, 23}))
    columns = [right - left for left, right in itertools.pairwise(gaps)]
    assert gaps[-1] == pytest.approx(800)
    assert min(columns[19:24]) > 10 > max(columns[:5])


def test_a_parse_has_its_share_in_its_title_only_from_that_step_on(start):
    user = start(edited(lesson_source("pp-attachment"), {"algorithm": "viterbi"}))
    user.space.stage.choose("forest")
    run = user.session.player.run
    for index, has_share in ((len(run) - 2, False), (len(run) - 1, True)):
        user.session.player.go(index)
        quantities = [hit.ref.quantity for hit in recorded(user).hits if hit.ref]
        assert (run[len(run) - 1].quantity in quantities) is has_share


def test_no_loser_has_its_share_before_the_winner(start):
    user = start(edited(lesson_source("pp-attachment"), {"algorithm": "viterbi"}))
    last = len(user.session.player.run) - 1
    user.session.player.go(last - 1)
    assert recorded(user).bars == [0]
    user.session.player.go(last)
    assert all(recorded(user).bars)


def test_a_long_sentence_opens_on_its_chart_with_the_question_at_the_top(start):
    user = start(telescope("viterbi"))
    assert user.player.run.scene_at(0).name == "chart"
    assert {"S δ ?", "wanted: the best parse"} <= set(recorded(user).texts)


def test_a_dead_end_appears_when_the_run_has_passed_it_and_opens_into_its_formula(start):
    user = start(telescope("viterbi"))
    assert not any(hit.ref and hit.ref.quantity.name == "delta(S,0,4)" for hit in recorded(user).hits)
    user.go_to("delta(VP,1,12)")
    user.click(user.space.stage, user.place_of(user.space.stage, "delta(S,0,4)"))
    assert user.step == "delta(S,0,4)"
    assert "dead end" in user.player.step.caption.template


def test_a_question_has_all_the_numbers_of_the_forest_that_it_needs(start):
    user = start(lesson_source("a-a-a"))
    attempt = begin(user)
    checked = set()
    while not attempt.finished:
        quantity = attempt.question.quantity
        if quantity.symbol.name == "gamma":
            run = user.player.run
            needed = [ref for ref in leaves(run[run.find(quantity)].expression) if node_of(ref.quantity)]
            assert {ref.quantity for ref in needed} == {ref.quantity for ref in given_in(user)}
            checked.add(type(quantity.key).__name__)
        answer(user, right_answer(attempt.question))
    assert checked == {"Node", "Analysis"}


def given_in(user):
    """Return the numbers that the stage writes as name = value."""
    ink = recorded(user)
    return [span.ref for line in ink.written for span in line if span.ref]
