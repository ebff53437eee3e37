"""A user steps through an edit distance, changes it and practises it in the window."""

from collections.abc import Callable

import pytest
from PySide6.QtCore import Qt

from algorithms.course.lessons import lesson_source
from tests.gui.conftest import User
from tests.gui.legibility import faults_of_canvas


@pytest.fixture
def user(start: Callable[..., User]) -> User:
    user = start(lesson_source("intention-execution"))
    user.window.resize(1366, 700)
    user.settle()
    return user


def distance(user: User) -> float:
    return user.session.outcome.solution.result["items"][0]["distance"]


def names_in_view(user: User) -> set[str]:
    user.space.stage.repaint()
    return {hit.ref.quantity.name for hit in user.space.stage.hits if hit.ref}


def type_words(user: User, words: str) -> None:
    user.press("L", Qt.KeyboardModifier.ControlModifier)
    user.type(words)
    user.press("Return")


def test_the_whole_grid_is_readable_on_a_small_screen(user: User) -> None:
    user.press("End")
    assert {"distance(0,0)", "distance(9,9)", "edit(1,0)"} <= names_in_view(user)
    assert faults_of_canvas(user.space.stage) == []


def test_a_click_on_a_cell_goes_to_its_step(user: User) -> None:
    user.press("End")
    user.click(user.space.stage, user.place_of(user.space.stage, "distance(4,3)"))
    assert user.step == "distance(4,3)"


def test_the_words_and_the_costs_can_be_changed(user: User) -> None:
    field = user.model.options.controls["substitution"]
    field.setFocus()
    field.selectAll()
    user.type("1")
    user.press("Return")
    assert distance(user) == 5
    type_words(user, "sunday saturday")
    assert distance(user) == 3


def test_a_large_grid_follows_the_step(user: User) -> None:
    type_words(user, "internationalisation institutionalisation")
    for name in ["distance(20,20)", "distance(1,19)", "edit(1,1)"]:
        user.go_to(name)
        assert name.replace("edit", "distance") in names_in_view(user)
        assert faults_of_canvas(user.space.stage) == []


def test_practice_names_the_sum_of_the_cases(user: User) -> None:
    user.press("F6")
    user.space.tutor.worker.wait()
    user.settle()
    names = [question.quantity.name for question in user.session.attempt.questions]
    user.space.tutor.do(lambda attempt: attempt.go(names.index("distance(1,1)")))
    user.type("6")
    user.press("Return")
    assert "only the smallest counts" in user.space.practice.feedback.accessibleDescription()


def test_the_cell_is_marked_while_its_back_pointer_is_asked(user: User) -> None:
    user.press("F6")
    user.space.tutor.worker.wait()
    user.settle()
    questions = {question.quantity.name: question for question in user.session.attempt.questions}
    user.space.tutor.do(lambda attempt: attempt.go(list(questions).index("pointer(4,1)")))
    view = user.session.view()
    assert view.is_current(questions["distance(4,1)"].quantity)
    assert not view.is_current(questions["distance(3,1)"].quantity)


def test_a_new_problem_starts_from_the_lesson(user: User) -> None:
    user.menu("Edit distance")
    assert (user.session.outcome.problem.source.name, distance(user)) == ("untitled", 8)
