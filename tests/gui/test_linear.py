import pytest
from PySide6.QtCore import QPoint, Qt

from algorithms.course.lessons import lesson_source


def hits(user):
    user.space.stage.repaint()
    return user.space.stage.hits


def test_points_can_be_added_and_dragged_and_the_line_is_learnt_again(start):
    user = start(lesson_source("separable-plane"))
    stage = user.space.stage
    before = user.session.outcome.solution.result["weights"]
    user.click(stage, next(hit for hit in hits(user) if hit.place).rect.bottomRight().toPoint() - QPoint(30, 30))
    assert len(stage.stage.parts[0].scene.points) == 9
    assert user.session.outcome.solution.result["weights"] != before
    point = next(hit for hit in hits(user) if hit.drop).rect.center().toPoint()
    user.bot.mousePress(stage, Qt.MouseButton.LeftButton, pos=point)
    user.bot.mouseMove(stage, point + QPoint(-60, 0))
    user.bot.mouseRelease(stage, Qt.MouseButton.LeftButton, pos=point + QPoint(-60, 0))
    user.settle()
    x, y = stage.stage.parts[0].scene.points[0]
    assert (x < 0.5, y) == (True, pytest.approx(3, abs=0.1))


def test_a_cell_opens_into_the_features_of_its_edge(start):
    user = start(lesson_source("hallo"))
    user.go_to("delta(INJ,1)")
    user.press("Return")
    assert user.session.working().text.endswith("= 2.5 + 3.7 = 6.2")


def test_a_template_is_switched_off_in_the_window(start):
    user = start(lesson_source("tags-together"))
    user.model.options.controls["features"].menu().actions()[0].trigger()
    user.settle()
    assert ('features = ["TW"]' in user.text, user.best[-1]) == (True, "Akk")


def test_a_mistake_opens_into_its_viterbi_run(start):
    user = start(lesson_source("man-bit-dog"))
    user.press("Return")
    assert (user.player.run.title, user.space.stage.stage.scene.name) == ("Sentence 1", "trellis")


def test_an_expected_count_opens_into_sentences_and_their_forward_backward(start):
    user = start(lesson_source("observed-minus-expected"))
    for key in ("Right", "Return", "Return"):
        user.press(key)
    user.click(user.space.working, user.place_of(user.space.working, "own_count(2)"))
    assert [level.run.title for level in user.player.levels][1:] == ["Iteration 1", "Count", "Sentence 2"]


def test_trained_weights_can_be_searched_and_taken_over(start):
    user = start(lesson_source("pruning"))
    user.session.choose_algorithm("perceptron")
    user.settle()
    user.press("End")
    search = user.model._stack.sections[0].search
    search.setText("nothing like it")
    user.settle()
    search.setText("suffix adv")
    rows = user.model.grids[0].cells.table.rows
    assert ("suffix ADV ly",) in rows
    assert all("suffix" in name for (name,) in rows)
    user.menu("Use this model")
    assert (user.session.outcome.algorithm.name, user.model.grids[0].cells.editable) == ("viterbi", True)
