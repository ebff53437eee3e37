from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QInputDialog

from algorithms.course.lessons import lesson_source

CTRL = Qt.KeyboardModifier.ControlModifier


def set_aux_to_vb(user, text):
    user.click_cell(0, 1, 4)
    user.type(text)
    user.press("Return")


def test_editing_a_cell_redoes_the_run_at_the_same_step_and_marks_the_changes(user):
    user.go_to("delta(VB,3)")
    set_aux_to_vb(user, "1/10")
    assert (user.step, user.best) == ("delta(VB,3)", ["PP", "NN", "NN"])
    assert "1/10" in user.text
    view = user.session.view()
    assert view.before(user.player.step.ref) == pytest.approx(Decimal("0.000705"))
    assert view.before(user.player.run[2].ref) is None
    assert "sums to 0.16" in user.space.banner.message.text()
    user.press("PageDown")
    assert user.step == "delta(</s>,4)"


def test_a_bad_cell_is_refused_with_its_cause(user):
    before = user.text
    set_aux_to_vb(user, "lots")
    assert user.text == before
    assert "“lots” is not a number" in user.space.banner.message.text()


def test_undo_works_across_the_table_and_the_source(user):
    original = user.text
    set_aux_to_vb(user, "0.1")
    after_table = user.text
    user.space.tabs.show_line(1)
    user.type("#")
    user.press("Z", CTRL)
    assert user.text == after_table
    user.space.stage.setFocus()
    user.menu("Undo")
    assert (user.text, user.best, user.session.document.modified) == (original, ["PP", "AUX", "VB"], False)
    user.menu("Redo")
    assert user.text == after_table


def test_invalid_source_keeps_the_last_picture_and_marks_the_line(user, qtbot):
    user.go_to("delta(VB,3)")
    line = next(number for number, text in enumerate(user.text.split("\n"), 1) if "0.94" in text)
    user.space.tabs.show_line(line)
    user.press("End")
    user.type("x")
    qtbot.waitUntil(lambda: user.session.error is not None)
    assert (user.step, list(user.space.tabs.source.notices)) == ("delta(VB,3)", [line])
    assert "“0.01x” is not a number" in user.space.tabs.source.message.text()
    assert not user.session.edit(lambda editor: editor.normalise())
    user.press("Backspace")
    qtbot.waitUntil(lambda: user.session.error is None)
    assert user.step == "delta(VB,3)"
    assert not user.space.tabs.source.message.isVisible()


def test_a_block_from_a_spreadsheet_is_pasted_at_the_cursor_as_one_undo_step(user):
    original = user.text
    QApplication.clipboard().setText("0,7\t0,3\r\n\t1\r\n")
    user.click_cell(1, 0, 0)
    user.press("V", CTRL)
    table = user.session.tables[1]
    assert [[str(table.cell(row, column).value) for column in (0, 1)] for row in (0, 1)] == [["0.7", "0.3"], ["0", "1"]]
    user.menu("Undo")
    assert user.text == original


def test_a_block_with_labels_replaces_the_table(start):
    user = start(lesson_source("trigram"))
    QApplication.clipboard().setText("\tN\tV\r\nfish\t\t1\r\nswim\t1\t\r\n")
    user.click_cell(1, 0, 0)
    user.press("V", CTRL)
    assert user.best == ["V", "V", "N"]


def test_tags_and_words_are_added_and_removed(user, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: ("<b>", True))
    for link in ("Add a tag", "Add a word"):
        user.click(
            next(button for button in user.model.findChildren(type(user.model.edit_link)) if button.text() == link)
        )
    emissions = user.session.tables[1]
    assert (emissions.rows[-1], emissions.columns[-1]) == (("<b>",), "<b>")
    menu = user.model.grids[1].menu_for(0, -1)
    next(action for action in menu.actions() if action.text() == "Remove the tag AUX").trigger()
    user.settle()
    assert user.best == ["PP", "NN", "NN"]


def test_typing_a_sentence_changes_only_its_line(user):
    user.menu("Type a sentence")
    user.type("he will fly")
    user.press("Return")
    assert user.session.lines == ["he will fly", "I can can a can"]
    assert user.player.run.trellis.death == 3
    user.space.sentence.add_sentence()
    user.type("the car")
    user.press("Return")
    assert (user.session.item, user.best) == (2, ["DT", "NN"])


def test_the_ending_is_an_option_that_leaves_the_answer_alone(start):
    user = start(lesson_source("trigram"))
    user.model.options.controls["ending"].setCurrentText("maximum")
    user.settle()
    assert (user.player.run.trellis.last, user.best) == (4, ["N", "N", "V"])


def test_an_edit_behind_an_emoji_lands_in_the_right_place(user):
    user.session.edit({"title": "🙂🙂\xa0"})
    set_aux_to_vb(user, "0.1")
    assert (user.session.error, user.session.problem.title) == (None, "🙂🙂\xa0")
