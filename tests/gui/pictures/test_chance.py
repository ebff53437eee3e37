"""The pictures of probability, information and tests, and the bars that all topics use."""

import pytest
from PySide6.QtCore import QRectF

from algorithms.course.lessons import lesson_source
from algorithms.problems.source import edited
from gui.drawing.ink import Ink
from gui.stages.chance.marks import SOLID
from tests.gui.legibility import faults_of_canvas, painted

THIRTY = "\n".join(f"outcome-{n} {n}/465" for n in range(1, 31))


def shape_of(user, name):
    """The largest place that answers for a number is its bar or its area."""
    hits = painted(user.space.stage)[0].hits
    rects = [hit.rect for hit in hits if hit.ref and hit.ref.quantity.name == name]
    return max(rects, key=area)


def area(rect):
    return rect.width() * rect.height()


def texts(user):
    return " ".join(text for text, _ in painted(user.space.stage)[0].sizes)


def filled(user, monkeypatch):
    """The rectangles that are filled in one frame, with their colours."""
    rects = []
    with monkeypatch.context() as patch:
        patch.setattr(Ink, "fill", lambda ink, rect, colour: rects.append((QRectF(rect), colour.name())))
        painted(user.space.stage)
    return rects


def test_the_blocks_of_an_entropy_have_the_areas_of_its_terms_and_lead_to_them(start):
    user = start(lesson_source("surprise"))
    user.go_to("perplexity(p)")
    sun, fog = shape_of(user, "term(sun)"), shape_of(user, "term(fog)")
    assert sun.width() / fog.width() == pytest.approx(4)
    assert area(sun) / area(fog) == pytest.approx(0.5 / 0.375)
    gliding = user.space.stage.gliding
    gliding.setCurrentTime(gliding.duration())
    user.space.stage.repaint()
    user.click(user.space.stage, fog.center().toPoint())
    assert user.step == "term(fog)"


def test_the_ill_have_their_true_share_of_the_positive_cases(start):
    user = start(lesson_source("rare-disease"))
    user.go_to("posterior(healthy|positive)")
    hits = painted(user.space.stage)[0].hits
    first_ill, first_healthy = (
        next(hit.rect for hit in hits if hit.ref and hit.ref.quantity.name == f"posterior({name}|positive)")
        for name in ("ill", "healthy")
    )
    assert first_ill.width() / (first_ill.width() + first_healthy.width()) / 25 == pytest.approx(0.0018, rel=0.01)
    assert "0.0018" in texts(user)


def test_the_lens_magnifies_as_much_as_it_says_and_the_false_alarms_stay_larger(start):
    user = start(lesson_source("rare-disease"))
    hits = painted(user.space.stage)[0].hits
    ill, healthy = (
        [hit.rect.adjusted(1, 2, -1, 0) for hit in hits if hit.ref and hit.ref.quantity.name == name]
        for name in ("joint(positive,ill)", "joint(positive,healthy)")
    )
    assert "magnified 100 times" in texts(user)
    assert (ill[0].width() - ill[-1].width()) / healthy[-1].width() == pytest.approx(99 / 9999, rel=0.01)
    assert area(healthy[0]) > 5 * area(ill[0])


def test_the_cells_of_a_contingency_table_have_bars_on_one_scale_once_they_have_an_expectation(start, monkeypatch):
    user = start(edited(lesson_source("new-companies"), {"contingency": "10 10\n10 70"}))
    theme = painted(user.space.stage)[0].theme
    purple = theme.tint(theme.path, SOLID).name()
    assert purple not in [colour for _, colour in filled(user, monkeypatch)]
    user.go_to("expected(22)")
    gliding = user.space.stage.gliding
    gliding.setCurrentTime(gliding.duration())
    widths = [rect.width() for rect, colour in filled(user, monkeypatch) if colour == purple]
    assert [width / widths[0] for width in widths] == pytest.approx([1, 0.5, 0.5, 0.25])


def test_each_side_of_a_rejection_region_has_its_own_probability(start):
    user = start(edited(lesson_source("coin"), {"successes": 13, "trials": 40, "side": "both"}))
    user.go_to("region")
    assert texts(user).count("0.0192") == 3


def test_a_tile_keeps_its_area_however_the_square_is_cut(start):
    user = start(lesson_source("die"))
    user.go_to("conditional(Y,odd|low)")
    by_rows = shape_of(user, "conditional(Y,odd|low)")
    user.go_to("conditional(X,low|odd)")
    assert area(shape_of(user, "conditional(X,low|odd)")) == pytest.approx(area(by_rows))


def test_the_first_picture_of_monty_hall_names_no_winner(start):
    user = start(lesson_source("monty-hall"))
    assert "wins" not in texts(user)
    user.press("Right")
    assert texts(user).count("switching wins") == 2


def test_the_verdict_and_the_rejection_region_wait_for_their_steps(start):
    user = start(lesson_source("coin"))
    assert "significant" not in texts(user)
    user.go_to("p_value")
    assert "at most 0.05: significant" in texts(user)
    assert "rejection" not in texts(user)
    user.go_to("region")
    assert "rejection region" in texts(user)
    assert "significant" in texts(user)


@pytest.mark.parametrize(
    ("lesson", "one", "other", "tallest_bar"),
    [
        ("coin", {"successes": 20, "probability": 0.5}, {"successes": 20, "probability": 0.4}, 1000),
        ("two-dice", {"event": "1,1"}, {"event": "1,1 1,2 1,3"}, 30),
    ],
)
def test_in_practice_no_bar_depends_on_an_answer(start, monkeypatch, lesson, one, other, tallest_bar):
    frames = []
    for keys in (one, other):
        user = start(edited(lesson_source(lesson), keys))
        user.press("F6")
        user.space.tutor.worker.wait()
        user.settle()
        assert user.session.attempt
        frames.append([(rect, colour) for rect, colour in filled(user, monkeypatch) if rect.height() <= tallest_bar])
    assert frames[0] == frames[1]


@pytest.mark.parametrize(
    ("lesson", "keys"),
    [
        ("surprise", {"p": THIRTY}),
        ("vowels", {"q": "a 0.9\ne 0.1\ni 0\no 0"}),
        ("mean-and-variance", {"p": "0 0.999\n500 0.001\n7 0"}),
        ("rare-disease", {"input": "negative " * 150}),
        ("thousand-tests", {"tests": 1}),
    ],
    ids=range(5),
)
def test_an_unusual_problem_has_an_orderly_picture(start, lesson, keys):
    user = start(edited(lesson_source(lesson), keys))
    for index in (0, len(user.player.run) - 1):
        user.player.go(index)
        user.settle()
        assert faults_of_canvas(user.space.stage) == []


def test_the_area_of_waste_turns_round_with_the_divergence(start):
    user = start(lesson_source("vowels"))
    user.go_to("kl")
    assert "Width p, height the code word for q" in texts(user)
    user.go_to("reverse_kl")
    assert "Width q, height the information under p" in texts(user)
    assert "Width p" not in texts(user)
