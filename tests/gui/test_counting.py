import pytest
from PySide6.QtCore import QPoint, QPointF, Qt

from algorithms.catalogue import open_file
from algorithms.course.lessons import lesson_source
from algorithms.problems.source import edited
from tests.gui.test_pictures import Mode, walk

LEFT = Qt.MouseButton.LeftButton


def spot(user, name):
    """The middle of the points at which the pointer finds a number."""
    stage = user.space.stage
    stage.repaint()
    grid = (QPoint(x, y) for x in range(0, stage.width(), 4) for y in range(0, stage.height(), 4))
    points = [p for p in grid if (hit := stage.hit_at(QPointF(p))) and hit.ref and hit.ref.quantity.name == name]
    return points[len(points) // 2]


def result(user):
    return user.session.outcome.solution.result


def test_dragging_a_bar_changes_the_entropy_live_and_is_one_undo_step(start):
    user = start(lesson_source("surprise"))
    before = user.text
    stage = user.space.stage
    point = spot(user, "p(sun)")
    user.bot.mousePress(stage, LEFT, pos=point)
    seen = []
    for y in (120, 80, 0):
        user.bot.mouseMove(stage, QPoint(point.x(), y))
        user.settle()
        seen.append(result(user)["entropy"])
    user.bot.mouseRelease(stage, LEFT, pos=QPoint(point.x(), 0))
    assert 1.75 > seen[0] > seen[1] > seen[2] == 0
    user.menu("Undo")
    assert user.text == before


def test_clicking_outcomes_changes_the_chosen_event(start):
    user = start(lesson_source("two-dice"))
    user.click(user.space.stage, spot(user, "p(1,1)"))
    assert (result(user)["a"], user.step) == (pytest.approx(6 / 36), "P(A)")
    user.space.stage.stage.parts[0].brush = "B"
    user.click(user.space.stage, spot(user, "p(6,2)"))
    assert (result(user)["b"], result(user)["both"]) == (pytest.approx(5 / 36), 0)


def test_a_slider_moves_the_test(start):
    user = start(lesson_source("coin"))
    user.model.options.sliders["successes"].setFocus()
    user.press("Left")
    assert "successes = 19" in user.text
    assert not result(user)["significant"]
    user.model.options.sliders["probability"].setValue(25)
    user.settle()
    assert "probability = 0.25" in user.text
    assert result(user)["significant"]
    user.model.options.sliders["trials"].setValue(10)
    user.settle()
    assert (user.session.error, "successes = 10" in user.text) == (None, True)


def test_a_dropped_text_grows_and_a_typed_word_is_marked(start, tmp_path):
    (tmp_path / "one.txt").write_text("a rose is a rose is a rose")
    (tmp_path / "two.txt").write_text("to be or not to be")
    user = start(open_file(tmp_path / "one.txt"))
    user.bot.waitUntil(lambda: user.step == "types(8)")
    user.menu("Type a sentence")
    user.type("is")
    user.press("Return")
    assert user.space.stage.stage.scene.plots(user.player.index, ())[0].marks[0].label == "is: r = 3, f = 2"
    user.click(user.space.stage, spot(user, "frequency(rose)"))
    assert len(user.space.stage.stage.scene.lines) == 3
    user.window.files.drop([tmp_path / "one.txt", tmp_path / "two.txt"])
    user.settle()
    assert list(result(user)["texts"]) == ["one", "two"]


def test_a_pair_opens_into_its_lines_and_its_table(start):
    user = start(lesson_source("tag-patterns"))
    user.click(user.space.stage, user.place_of(user.space.stage, "observed(11,heavy,rain)"))
    assert [line.pieces[1:4:2] for line in user.space.stage.stage.scene.lines] == [["heavy", "rain"]] * 3
    user.press("Right")
    assert user.space.stage.stage.scene.name == "cells"
    walk(user, [Mode.DECIMAL])


@pytest.mark.parametrize(
    ("lesson", "keys"),
    [
        ("coin", {"trials": 10**9, "successes": 17, "side": "both"}),
        ("binomial", {"trials": 100, "probability": 1}),
        ("vowels", {"q": "q(a) = 1"}),
        ("prefix-code", {"p": "p(only) = 1"}),
        ("prefix-code", {"p": "\n".join(f"outcome-{n} {n}/465" for n in range(1, 31))}),
        ("monty-hall", {"doors": 20, "draws": 1}),
        ("new-companies", {"contingency": "9000 0\n0 9000"}),
        ("zipf", {"text": "word"}),
    ],
    ids=range(8),
)
def test_extreme_problems_are_legible(start, lesson, keys):
    walk(start(edited(lesson_source(lesson), keys)), [Mode.DECIMAL])
