"""The Model tab shows a table as it was typed, and changes its labels in place."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from algorithms.course.lessons import template
from algorithms.problems.source import Source, edited
from gui.panels.editing.sheet import COLUMNS, ROWS
from tests.gui import transposed_hmm

CTRL = Qt.KeyboardModifier.ControlModifier
LEFT = Qt.MouseButton.LeftButton
SHEET = edited(
    Source(transposed_hmm.SHEET),
    {"emissions": "  N  V\nFliegen 0.4 0.1\nfliegen 0.1 0.6\nMotten 0.2 0.1\nGrillen 0.3 0.2\n"},
).text
RULES = "kind = 'pcfg'\ninput = 'a'\ngrammar = '''\nS -> a 0.5\nS -> b 0.3 | c 0.1\nS -> d 0.1\n'''\n"


def labels(grid, side):
    return [grid.cells.headerData(section, side) for section in range(grid.header(side).count())]


def middle_of_label(grid, side, section):
    return grid.label_rect(side, section).center() - grid.header(side).pos()


def test_a_table_is_shown_and_edited_the_way_round_that_it_was_typed(start):
    user = start(Source(SHEET))
    grid = user.model.grids[1]
    assert (labels(grid, ROWS), labels(grid, COLUMNS)) == (["Fliegen", "fliegen", "Motten", "Grillen"], ["N", "V"])
    user.click_cell(1, 0, 1)
    user.type("0.125")
    user.press("Tab")
    user.type("0.375")
    user.press("Return")
    lines = [line.split() for line in user.text.split("\n")]
    assert ["Fliegen", "0.4", "0.125"] in lines
    assert ["fliegen", "0.375", "0.6"] in lines


def test_a_transposed_table_is_copied_and_pasted_as_it_is_shown(start):
    user = start(Source(SHEET))
    QApplication.clipboard().setText("0.25\t0.15\n0.25\t0.15\n")
    user.click_cell(1, 2, 0)
    user.press("V", CTRL)
    user.press("A", CTRL)
    user.press("C", CTRL)
    assert QApplication.clipboard().text() == "0.4\t0.1\n0.1\t0.6\n0.25\t0.15\n0.25\t0.15"


def test_a_number_is_found_in_a_transposed_table(start):
    user = start(Source(SHEET))
    grid = user.model.grids[1]
    user.session.follow(grid.cells.table.ref(("V",), "Grillen").quantity)
    assert (grid.currentIndex().row(), grid.currentIndex().column()) == (3, 1)


def test_a_double_click_on_a_label_renames_it_in_place(start, qtbot):
    user = start(Source(SHEET))
    grid = user.model.grids[1]
    qtbot.mouseDClick(grid.horizontalHeader().viewport(), LEFT, pos=middle_of_label(grid, COLUMNS, 1))
    user.type("VVFIN")
    user.press("Return")
    assert user.best == ["N", "VVFIN"]


def test_escape_leaves_a_label_as_it_is_and_a_boundary_has_no_other_name(start, qtbot):
    user = start(Source(SHEET))
    grid = user.model.grids[0]
    header = grid.verticalHeader().viewport()
    qtbot.mouseDClick(header, LEFT, pos=middle_of_label(grid, ROWS, 0))
    user.type("X")
    user.press("Escape")
    qtbot.mouseDClick(header, LEFT, pos=middle_of_label(grid, ROWS, labels(grid, ROWS).index("⟨/s⟩")))
    assert (user.text, grid.label_editor.is_open) == (SHEET, False)


def test_several_words_are_removed_as_one_undo_step(start, qtbot):
    user = start(Source(SHEET))
    model = user.model
    grid = model.grids[1]
    for row in (0, 2):
        qtbot.mouseClick(grid.verticalHeader().viewport(), LEFT, CTRL, middle_of_label(grid, ROWS, row))
    assert model.remove_link.text() == "Remove 2 rows"
    user.click(model.remove_link)
    assert (labels(grid, ROWS), model.remove_link.isVisible()) == (["fliegen", "Grillen"], False)
    user.menu("Undo")
    assert user.text == SHEET


def test_several_rules_are_removed_as_one_undo_step(start):
    user = start(Source(RULES))
    user.click_cell(0, 1, 0)
    for _ in range(2):
        user.press("Down", Qt.KeyboardModifier.ShiftModifier)
    user.click(user.model.remove_link)
    assert user.session.problem["grammar"].split() == ["S", "->", "a", "0.5"]
    user.menu("Undo")
    assert user.text == RULES


def test_an_outcome_of_a_list_is_renamed_by_a_double_click(start, qtbot):
    user = start(Source("kind = 'distribution'\nalgorithm = 'entropy'\np = '''\nrain 1/4\nsun 3/4\n'''\n"))
    grid = user.model.grids[0]
    qtbot.mouseDClick(grid.viewport(), LEFT, pos=QPoint(10, 10))
    user.type("snow")
    user.press("Return")
    assert grid.cells.table.rows == [("snow",), ("sun",)]


def test_the_link_to_the_form_is_there_with_an_error_and_without_tables(start, qtbot):
    for source in (template("counts"), Source("kind = 'hmm'\n")):
        user = start(source)
        model = user.model
        user.space.tabs.setCurrentWidget(model)
        assert model.edit_link.isVisible()
        with qtbot.waitSignal(model.edit_wanted, timeout=0):
            user.click(model.edit_link)


def test_a_wrong_number_is_shown_at_its_cell_and_corrected_there(start):
    user = start(Source(SHEET))
    model = user.model
    user.session.document.rewrite(SHEET.replace("0.75", "0.7S"))
    user.session.solve()
    user.settle()
    assert model.faulty_tables.cell.message.startswith("Transitions. Row N, column ⟨s⟩: “0.7S” is not a number")
    assert (model.faulty_tables.isVisible(), model.grids) == (True, [])
    model.faulty_tables.focus_cell()
    user.type("0.75")
    user.press("Return")
    assert (user.session.error, user.best) == (None, ["N", "V"])
    assert (model.faulty_tables.isVisible(), len(model.grids)) == (False, 2)


def test_a_paste_that_replaces_a_table_says_so_and_an_unfinished_one_is_shown_as_typed(start):
    user = start(Source(SHEET))
    remarks = []
    user.session.remarked.connect(remarks.append)
    QApplication.clipboard().setText("\tN\tV\nN\t0.5\t0.5\nV\t0.5\t0.5\n")
    user.click_cell(0, 0, 0)
    user.press("V", CTRL)
    assert "Ctrl+Z" in remarks[-1]
    assert user.model.grids == []
    assert user.model.faulty_tables.isVisible()


def test_a_table_leaves_a_pasted_exercise_to_the_window(start):
    user = start(Source(SHEET))
    exercise = "Smooth these counts.\n\twe\tgo\nwe\t3\t41\ngo\t7\t0\n"
    QApplication.clipboard().setText(exercise)
    user.click_cell(0, 0, 0)
    user.press("V", CTRL)
    assert user.text == SHEET
    assert user.space.isHidden()


def test_the_last_valid_numbers_get_no_tick(start):
    user = start(Source(SHEET))
    user.session.document.rewrite(SHEET + "= =\n")
    user.session.solve()
    assert user.model.status.text().startswith("⚠ These are the last valid numbers.")


def test_a_renamed_word_is_renamed_in_the_sentence(start):
    user = start(Source(SHEET))
    grid = user.model.grids[1]
    grid.rename(Qt.Orientation.Vertical, 1)
    grid.label_editor.setText("zirpen")
    grid.label_editor.finish()
    assert user.session.lines == ["Grillen zirpen"]


def test_the_weights_of_a_crf_follow_its_retyped_tagset(start):
    user = start(Source("kind = 'crf'\ntagset = 'N V'\ninput = 'go'\nweights = 'TW V go = 1'\n"))
    field = user.model.options.controls["tagset"]
    field.selectAll()
    field.insert("N VERB")
    field.editingFinished.emit()
    assert user.session.problem["weights"].strip() == "TW VERB go = 1"
