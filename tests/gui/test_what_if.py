from dataclasses import replace
from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, Qt

from algorithms.course.lessons import lesson_source
from algorithms.language import set_language
from tests.gui.legibility import faults_of_canvas

LEFT = Qt.MouseButton.LeftButton
NUMBER = "transition(VB|AUX)"


def drag(user, widget, start, *distances):
    user.bot.mousePress(widget, LEFT, pos=start)
    for distance in distances:
        user.bot.mouseMove(widget, start + QPoint(distance, 0))
    user.bot.mouseRelease(widget, LEFT, pos=start + QPoint(distances[-1], 0))
    user.settle()


def row_of(user, label):
    transitions = user.session.problem["transitions"]
    line = next(line for line in transitions.split("\n") if line.startswith(label))
    return [Fraction(cell) for cell in line.split()[1:]]


@pytest.mark.parametrize("panel", ["working", "stage"])
def test_a_dragged_probability_makes_its_row_give_way_and_is_undone_at_once(user, panel):
    canvas = getattr(user.space, panel)
    before = user.text
    user.go_to("delta(VB,3)")
    drag(user, canvas, user.place_of(canvas, NUMBER), -30, -150, -282, -252)
    assert row_of(user, "AUX") == [Fraction(15, 100)] * 4 + [Fraction(1, 10)] + [Fraction(15, 100)] * 2
    assert (user.best, user.step, user.space.banner.isVisible()) == (["PP", "AUX", "AUX"], "delta(VB,3)", False)
    assert user.space.sentence.changes.isVisible()
    user.session.undo()
    user.settle()
    assert not user.space.sentence.changes.isVisible()
    assert (user.text, user.space.what_if.value) == (before, Fraction(94, 100))


def test_a_cell_of_the_model_can_be_dragged(user):
    grid = user.model.grids[0]
    drag(user, grid.viewport(), grid.visualRect(grid.cells.index(1, 4)).center(), -20, -132)
    assert (row_of(user, "AUX")[4], sum(row_of(user, "AUX"))) == (Fraction(1, 2), 1)


def test_the_slider_names_the_best_path_on_each_side_of_a_flip(user):
    what_if = user.space.what_if
    user.go_to("delta(VB,3)")
    user.press("W")
    what_if.wait()
    assert what_if.parameter.quantity.name == NUMBER
    assert [region.name for region in what_if.regions] == ["PP AUX AUX", "PP NN AUX", "PP AUX VB"]
    card = user.space.centre.card
    card.repaint()
    user.click(card, next(hit for hit in card.hits if "PP NN AUX" in hit.tip).rect.center().toPoint())
    assert (what_if.value, user.best) == (Fraction(66, 100), ["PP", "NN", "AUX"])
    user.press("Right")
    assert (what_if.value, user.best) == (Fraction(67, 100), ["PP", "AUX", "VB"])


def test_dragging_to_one_and_back_loses_no_number(user):
    before = row_of(user, "AUX")
    user.go_to("delta(VB,3)")
    user.press("W")
    user.space.what_if.move_to(100)
    assert row_of(user, "AUX") == [0, 0, 0, 0, 1, 0, 0]
    user.space.what_if.reset()
    assert row_of(user, "AUX") == before


def test_the_flips_follow_the_sentence(user):
    user.go_to("delta(VB,3)")
    user.press("W")
    user.session.choose_item(1)
    user.settle()
    user.space.what_if.wait()
    assert {len(region.stretch.answer) for region in user.space.what_if.regions if region.stretch.answer} == {5}


def test_a_problem_without_typed_numbers_says_that_nothing_can_be_moved(start):
    user = start(lesson_source("zipf"))
    user.press("W")
    assert not user.space.centre.card.isVisible()
    assert "no typed probabilities" in user.space.banner.message.text()


def test_practice_has_no_slider(user):
    user.press("W")
    user.space.tutor.start()
    user.space.tutor.worker.wait()
    assert not user.space.centre.card.isVisible()
    assert not user.space.what_if.choose(user.session.tables[0].cell(0, 0).quantity)


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("lesson", ["garden-path", "pp-attachment", "schwester", "dax", "two-dice"])
def test_the_slider_is_legible_beside_the_working_and_above_it(start, lesson, language):
    set_language(language)
    user = start(lesson_source(lesson))
    user.press("W")
    user.space.what_if.wait()
    user.press("Right")
    card = user.space.centre.card
    assert faults_of_canvas(card) == []
    assert card.y() == user.space.working.y()
    user.look_at(user.space.model)
    assert faults_of_canvas(card) == []
    assert card.y() < user.space.working.y()


def test_normalise_is_not_offered_where_it_would_change_a_typed_number(user):
    user.model.grids[0].cells.put({(("AUX",), "VB"): "0.7", (("AUX",), "NN"): "0.7"})
    user.settle()
    links = {link.text(): link for link in user.model.findChildren(type(user.model.edit_link)) if link.isVisible()}
    assert "Normalise" not in links
    user.click(links["Divide by the sum"])
    assert sum(row_of(user, "AUX")) == 1


def test_numbers_that_a_reloaded_file_has_changed_are_marked(user):
    document = user.session.document
    document.agree_with(replace(document.source, text=user.text.replace("0.94", "0.5")))
    user.session.solve()
    user.settle()
    assert user.space.sentence.changes.isVisible()
