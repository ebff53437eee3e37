"""The working panel: how high it is, what it folds, and what answers to the pointer."""

from random import Random

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPicture

from algorithms.course.lessons import lesson_source
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.problems.source import Source
from gui.export.tikz import TikzInk
from gui.stages.working.heights import run_height
from tests.gui.legibility import faults_of_canvas, painted
from tests.samples import hmm_text, solved

WIDE = 1248
TAGS = ["DT", "NN", "VB", "JJ", "IN", "PRP", "RB"]
WORDS = ["the", "old", "man", "can", "fish", "in", "a", "boat"]


def dense_model(tags, words=WORDS, algorithm="viterbi"):
    """Every tag can follow every other, and emit every word."""
    random = Random(1)

    def table(givens, outcomes):
        lines = []
        for given in givens:
            weights = [random.randint(1, 9) for _ in outcomes]
            for outcome, weight in zip(outcomes, weights, strict=True):
                lines.append(f"p({outcome} | {given}) = {weight}/{sum(weights)}")
        return "\n".join(lines)

    return hmm_text(table(["<s>", *tags], tags), table(tags, words), " ".join(words), f"algorithm = '{algorithm}'")


def opened(start, text, step):
    user = start(Source(text, "dense.toml"))
    user.window.resize(1280, 720)
    user.settle()
    user.go_to(step)
    return user


def labels(user):
    return [text for text, _ in painted(user.space.working)[0].labels]


@pytest.mark.parametrize("algorithm", ["viterbi", "forward-backward"])
def test_seven_tags_by_eight_words_need_a_low_panel(qapp, algorithm):
    run = solved(dense_model(TAGS, algorithm=algorithm)).solution.runs[0]
    assert run_height(Typesetter(run, NumberFormat()), WIDE).pixels <= 175


def test_seven_terms_are_all_legible_and_the_height_stays(start):
    user = opened(start, dense_model(TAGS), "delta(JJ,6)")
    panel = user.space.working
    height = panel.height()
    assert {f" = {tag}" for tag in TAGS} <= {text.removeprefix("′") for text in labels(user)}
    assert faults_of_canvas(panel) == []
    for key in ("Home", "End"):
        user.press(key)
        assert panel.height() == height


def test_a_click_on_a_term_leads_to_its_step(start):
    user = opened(start, dense_model(TAGS), "delta(JJ,6)")
    user.click(user.space.working, user.place_of(user.space.working, "delta(RB,5)"))
    assert user.step == "delta(RB,5)"


def test_the_pages_of_a_large_sum_show_every_term_once(start):
    tags = [f"T{number}" for number in range(30)]
    user = opened(start, dense_model(tags, WORDS[:2]), "delta(T0,2)")
    seen = []
    while len(seen) < len(tags):
        seen += [text.partition(" = ")[2] for text in labels(user) if " = T" in text]
        user.session.turn_page()
        user.settle()
    assert sorted(seen) == sorted(tags)


def test_a_very_long_word_is_cut_short_inside_the_panel(start):
    user = opened(start, dense_model(["A" * 300, "B"], ["x" * 300, "y"]), "delta(B,2)")
    assert faults_of_canvas(user.space.working) == []


def test_a_projector_gets_the_height_of_a_narrower_panel_enlarged(start):
    panel = start(lesson_source("i-can-can")).space.working
    height = panel.height_for(936)
    panel.enlarged = 2
    assert panel.height_for(2 * 936) == 2 * height


def test_tikz_keeps_a_wide_curve_and_an_area_translucent(qapp):
    colour = QColor(0, 100, 200, 128)
    curve = QPainterPath(QPointF(0, 0))
    curve.cubicTo(10, 0, 10, 20, 20, 20)
    scratch = QPicture()
    with QPainter(scratch) as painter:
        ink = TikzInk(painter)
        ink.curve(curve, colour, width=20)
        ink.polygon([QPointF(0, 0), QPointF(9, 0), QPointF(0, 9)], colour)
    stroke, area = ink.commands
    assert "draw opacity=0.50, line width=10.60pt] (0.0,0.0) .. controls (10.0,0.0) and (10.0,20.0) .." in stroke
    assert "fill opacity=0.50" in area
