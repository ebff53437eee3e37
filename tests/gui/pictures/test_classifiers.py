"""The pictures of linear models and of naive Bayes, and what plots have beside their traces."""

import numpy as np
import pytest
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QImage, QPainter

from algorithms.course.lessons import lesson_source
from algorithms.scenes.plots import Ahead, Axis, Band, Guide, Plot, PlotScene, Trace
from gui.drawing.ink import Ink
from gui.stages.registry import stage_for
from tests.gui.legibility import Unlettered, painted


def hits_of(user):
    return painted(user.space.stage)[0].hits


def bar_of(user, symbol, *names):
    """The tallest place that answers for a number is its bar."""
    refs = [hit for hit in hits_of(user) if hit.ref and hit.ref.quantity.symbol.name == symbol]
    named = [hit.rect for hit in refs if set(names) <= {*hit.ref.quantity.arguments, *hit.ref.quantity.index}]
    return max(named, key=QRectF.height)


def texts(user):
    return [text for text, _ in painted(user.space.stage)[0].sizes]


def calls(user, monkeypatch, method):
    """The arguments of each call of one of Ink's methods in a frame."""
    made = []
    with monkeypatch.context() as patch:
        patch.setattr(Ink, method, lambda ink, *arguments, **named: made.append(arguments))
        painted(user.space.stage)
    return made


def drawn(user, scene):
    image = QImage(600, 300, QImage.Format.Format_RGB32)
    image.fill(user.session.theme.paper)
    stage = stage_for(scene)
    with QPainter(image) as painter:
        ink = Unlettered(painter, user.session.theme)
        stage.paint(ink, user.session.view(), QRectF(0, 0, 600, 300))
    return stage.axes[0], dict(ink.labels), image


def test_a_plot_names_its_lines_at_their_ends_and_none_that_is_missing(start):
    user = start(lesson_source("dax"))
    x = np.arange(5.0)
    traces = [Trace("rising", x, x / 2), Trace("level", x, np.full(5, 3.5)), Trace("never", x, np.full(5, np.inf))]
    plot = Plot("", Axis("", 0, 4), Axis("", 0, 4), traces, guides=[Guide("y = x")], bands=[Band("low", 0, 1)])
    axes, labels, _ = drawn(user, PlotScene.of_plot("", "", lambda _: plot))
    assert "never" not in labels
    assert labels["rising"].left() > axes.body.right()
    assert labels["rising"].center().y() == pytest.approx(axes.point(4, 2).y(), abs=1)
    assert np.less(*axes.values(labels["y = x"].center()))
    assert axes.values(labels["low"].center())[1] < 1

    def colour_ahead(ahead):
        axes, _, image = drawn(user, PlotScene("", "", lambda *_: [plot], lambda _: 1, ahead=ahead))
        return image.pixelColor(axes.point(2.25, 1.125).toPoint()).lightness()

    assert colour_ahead(Ahead.SHOWN) < colour_ahead(Ahead.FAINT) < colour_ahead(Ahead.HIDDEN)


def test_terms_and_scores_share_a_scale_and_a_zero_and_the_exponentials_make_up_z(start):
    user = start(lesson_source("dax"))
    assert "8.32" not in texts(user)
    user.player.go(len(user.player.run) - 1)
    term = bar_of(user, "part", "Dax", "Sport")
    score = next(hit.rect for hit in hits_of(user) if hit.ref and hit.ref.quantity.name == "score(Wirtschaft)")
    assert term.width() / score.width() == pytest.approx(4.5 / 2.1)
    assert term.right() == pytest.approx(score.left())
    shares = [bar_of(user, "posterior", name).width() for name in ("Wirtschaft", "Sport")]
    assert shares[0] / shares[1] == pytest.approx(np.exp(4))
    user.space.stage.hits = hits_of(user)
    user.space.stage.click(term.center())
    assert user.player.index == 3
    user.session.open(lesson_source("lottery"))
    user.settle()
    assert {"← not spam", "spam →"} <= set(texts(user))
    assert user.player.run[-1].value == ("positive",)


def test_an_update_is_the_old_arrow_and_the_example_and_the_mean_beats_the_last_line(start, monkeypatch):
    user = start(lesson_source("inseparable-plane"))
    user.player.go(5)  # (2, 0.5) is taken from (1, 3), one weight at a step.
    user.settle()
    *_, step, new = (QLineF(tail, tip) for tip, tail, *_ in calls(user, monkeypatch, "arrowhead"))
    assert (step.dy(), new.dx() / new.dy()) == pytest.approx((0, 1 / 3))
    user.player.go(6)
    user.settle()
    normal, example, old, step, new = (QLineF(tail, tip) for tip, tail, *_ in calls(user, monkeypatch, "arrowhead"))
    assert (step.p1(), step.p2()) == (old.p2(), new.p2())
    assert (step.angle(), normal.angle()) == pytest.approx((example.angle() + 180, new.angle()))
    assert new.dx() / new.dy() == pytest.approx(1 / 2.5)
    user.press("End")
    assert {"mean: 1 wrong", "last: 3 wrong"} <= set(texts(user))


def test_practice_rings_the_point_that_is_asked_about_and_hides_the_verdict(start, monkeypatch):
    user = start(lesson_source("separable-plane"))
    user.player.go(3)
    user.press("A")
    user.press("Right")
    assert user.session.view().asking
    point = next(hit.rect for hit in hits_of(user) if hit.tip == "negative: 2, 0.5")
    ((centre, _),) = calls(user, monkeypatch, "circle")
    assert point.contains(centre * user.space.stage.stage.scale)
    assert "✕ wrong" not in texts(user)
    user.press("Right")
    assert "✕ wrong" in texts(user)
    user.press("Right")
    assert user.session.view().asking
    normal, _, theta = (tip - tail for tip, tail, *_ in calls(user, monkeypatch, "arrowhead"))
    assert (normal.y() / normal.x(), theta.y() / theta.x()) == pytest.approx((-3, -3))  # These are the old weights.


def test_the_gradient_is_an_arrow_along_the_next_step_and_a_probability_opens_its_example(start, monkeypatch):
    user = start(lesson_source("climbing"))
    ((tip, tail, *_),) = calls(user, monkeypatch, "arrowhead")
    x, y = user.space.stage.stage.parts[0].scene.paths[0].points[1]
    assert (tip - tail).x() / (tail - tip).y() == pytest.approx(x / y)
    assert {"batch", "stochastic", "L-BFGS"} <= set(texts(user))
    user.session.open(lesson_source("overfitting"))
    user.settle()
    user.press("End")
    odd, ref, *_ = (hit.ref for hit in hits_of(user) if hit.ref and hit.ref.quantity.symbol.name == "gold_posterior")
    assert (odd.quantity.key.is_dev, odd.quantity.key.number) == (False, 11)
    assert texts(user).count("Tuesday") == 4 + 1  # It is marked in four mails, and has its bar.
    run, index = user.player.run.origin(ref.quantity)
    assert float(run[index].value) == pytest.approx(float(ref.number))
    assert ref.number < 0.5


def test_naive_bayes_marks_the_words_that_it_counts_and_keeps_factors_beside_their_bars(start):
    user = start(lesson_source("hahn"))
    user.player.go(3)
    assert texts(user).count("tropft") == 1 + 2  # It has its row, and is marked in two sentences.
    tap, rooster = (bar_of(user, "so_far", name, "2") for name in ("tap", "rooster"))
    assert tap.width() / (tap.width() + rooster.width()) == pytest.approx(0.935, abs=1e-3)
    assert bar_of(user, "likelihood", "tropft").center().y() == pytest.approx(tap.center().y())
    assert "0.925" not in texts(user)


def test_a_pseudoword_is_shown_being_made_and_its_baseline_beside_the_classes(start):
    user = start(lesson_source("pseudowords"))
    user.press("End")
    shown = set(texts(user))
    assert {"exception", "exception-attribute", "exception 140", "attribute 42", "Baseline: always exception"} <= shown
    errors = [hit.rect.width() for hit in hits_of(user) if hit.ref and hit.ref.quantity.symbol.name == "errors"]
    assert np.array(errors) / errors[1] == pytest.approx([11, 1, 42])


def test_the_gap_between_a_bar_and_its_mark_is_observed_minus_expected(start):
    user = start(lesson_source("observed-minus-expected"))
    gaps = [hit for hit in hits_of(user) if hit.ref and hit.ref.quantity.name == "surplus(0,TT N V)"]
    gap = min(gaps, key=lambda hit: hit.rect.left())
    bar = next(hit.rect for hit in hits_of(user) if hit.ref and hit.ref.quantity.name == "expected(0,TT N V)")
    assert gap.rect.left() == pytest.approx(bar.right())
    assert gap.rect.width() / bar.width() == pytest.approx(1.25 / 0.75)
    run, index = user.player.run.origin(gap.ref.quantity)
    assert float(run[index].value) == pytest.approx(1.25)
    assert "TT: two tags in a row" in texts(user)


def test_the_gold_path_wins_once_the_last_weight_of_the_update_has_changed(start):
    run = start(lesson_source("man-bit-dog")).player.run
    contents = [run.scenes[0].content(index) for index in range(len(run))]
    assert [content.is_after for content in contents] == [False] * 6 + [True] * 3
    assert [content.decision.result()["best"][2] for content in (contents[5], contents[6])] == ["NN", "VBD"]
    assert run.explain(contents[6].opens.quantity) is contents[6].decision


def test_naive_bayes_names_the_words_that_it_leaves_out(start):
    assert {"Hahn (the ambiguous word)", "Der, im (stop words)"} <= set(texts(start(lesson_source("hahn"))))
