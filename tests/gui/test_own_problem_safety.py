"""Nothing that is typed or chosen for one's own problem gets lost, and messages speak of what the user sees."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMessageBox

from algorithms.catalogue import open_file, parse
from algorithms.problems.source import Source
from tests.gui.sheets import GRAMMAR, HMM, RULES, Student

Button = QMessageBox.StandardButton
UNEVEN_HMM = """kind = 'hmm'
input = 'seals'
transitions = '''
     N    V
<s>  0.5  0.5
N    0.5  0.5
V    0.9  0.5
'''
emissions = '''
   seals
N  1
V  1
'''
"""
TWO_EXERCISES = f'Exercise 1\n{RULES}Parse "seals dive".\n\nExercise 2\n{RULES}Parse "otters dive".\n'


@pytest.fixture
def student(user):
    return Student(user)


@pytest.mark.parametrize("panel", ["working", "header", "stage"])
def test_a_click_on_another_panel_takes_the_keyboard_from_a_table(student, user, panel):
    before = user.text
    user.click_cell(0, 0, 0)
    user.click(getattr(user.space, panel), QPoint(3, 3))
    student.paste(GRAMMAR)
    assert (student.is_on_screen, user.text) == (True, before)


def test_the_picture_fades_while_the_problem_cannot_be_solved(user):
    user.session.document.rewrite(user.text + "\n= =")
    user.session.solve()
    assert user.session.is_stale
    faded = user.space.working.grab().toImage()
    user.session.undo()
    user.settle()
    assert not user.session.is_stale
    assert user.space.working.grab().toImage() != faded


def test_undo_takes_back_typing_a_choice_and_a_label_in_their_order(student):
    def state():
        problem = student.draft.problem
        return student.editor.text, problem["input"], problem.algorithm_name

    student.paste(GRAMMAR + "otters dive\n")
    states = [state()]
    student.select_lines(8, 8)
    student.pick(student.text_side.label_menu, "The sentence")
    states.append(state())
    chip = student.screen.paste_page.read_as.chips.buttons[-1]
    chip.menu().aboutToShow.emit()
    chip.menu().actions()[1].trigger()
    student.settle()
    states.append(state())
    student.editor.show_line(0)
    student.fill("Well. ")
    assert len({*states, state()}) == 4
    for earlier in reversed(states):
        student.press("Ctrl+Z")
        assert state() == earlier
    student.press("Ctrl+Shift+Z")
    assert state() == states[1]


def test_a_half_filled_draft_is_saved_and_keeps_its_file(student, user, choose, questions, tmp_path):
    path = tmp_path / "mine.toml"
    dialogs = choose(path)
    student.paste(HMM.partition("Use the")[0])
    student.press("Ctrl+S")
    assert student.is_on_screen
    assert not parse(open_file(path)).has("input")
    student.draft.edit({"input": "seals dive"})
    student.press("Ctrl+S")
    student.press("Ctrl+Return")
    document = user.session.document
    assert (document.source.path, document.modified, len(dialogs), questions.asked) == (path, False, 1, [])
    assert parse(open_file(path))["input"] == "seals dive"


def test_the_question_at_quitting_saves_the_draft(student, choose, questions, tmp_path):
    choose(tmp_path / "mine.toml")
    student.paste(GRAMMAR)
    questions.answer = Button.Save
    assert student.window.close()
    assert parse(open_file(tmp_path / "mine.toml")).kind.name == "pcfg"


def test_a_revision_that_was_not_saved_leaves_the_open_problem_alone(student, user, choose, questions):
    before = user.text
    choose("")
    student.press("Ctrl+Shift+E")
    student.draft.edit({"input": "I can"})
    student.press("Ctrl+S")
    student.press("Esc")
    assert (questions.asked, user.text) == (["Discard your changes?"], before)


def test_an_unchanged_exercise_from_a_file_is_not_asked_about(student, questions, tmp_path):
    (tmp_path / "sheet.html").write_text(f"<html><pre>{GRAMMAR}</pre></html>", encoding="utf-8")
    student.drop(tmp_path / "sheet.html")
    student.press("Ctrl+Return")
    student.paste(HMM)
    student.press("Ctrl+Return")
    assert (student.user.session.problem.kind.name, questions.asked) == ("hmm", [])


def test_a_warning_names_its_table_and_leads_to_its_row_unless_the_source_is_in_front(start):
    user = start(Source(UNEVEN_HMM, "uneven"))
    banner = user.space.banner
    assert "transitions" in banner.message.text().lower()
    assert "Line" not in banner.message.text()
    user.click(banner.buttons[0])
    grid = user.model.grids[0]
    assert (grid.hasFocus(), grid.currentIndex().row()) == (True, 2)
    user.space.tabs.setCurrentWidget(user.space.tabs.source)
    assert "Line 7" in banner.message.text()
    user.menu("Present")
    assert banner.isHidden()


def test_a_chip_chooses_another_exercise_and_the_marks_follow(student):
    student.paste(TWO_EXERCISES)
    page = student.screen.paste_page
    first_grammar = student.parts["grammar"]
    assert "--set" not in " ".join(page.messages.texts)
    chip = next(chip for chip in page.read_as.chips.buttons if chip.accessibleName() == "Exercise 1")
    student.pick(chip.menu(), "Exercise 2")
    assert student.draft.problem["input"] == "otters dive"
    assert student.parts["grammar"] > first_grammar


def pick_second_exercise(student, chips):
    chip = next(chip for chip in chips.buttons if chip.accessibleName() == "Exercise 1")
    student.pick(chip.menu(), "Exercise 2")


@pytest.mark.parametrize("comes_back", [False, True])
def test_another_exercise_is_not_saved_over_the_first(student, user, choose, tmp_path, comes_back):
    choose(tmp_path / "first.toml")
    student.paste(TWO_EXERCISES)
    student.press("Ctrl+S")
    if comes_back:
        student.press("Ctrl+Return")
        student.click(user.space.readings.kind)
    pick_second_exercise(student, student.screen.paste_page.read_as.chips)
    choose(tmp_path / "second.toml")
    student.press("Ctrl+S")
    inputs = [parse(open_file(tmp_path / name))["input"] for name in ("first.toml", "second.toml")]
    assert inputs == ["seals dive", "otters dive"]


@pytest.mark.parametrize("on_stage", [False, True])
def test_changes_are_asked_about_before_another_exercise_replaces_them(student, user, questions, on_stage):
    student.paste(TWO_EXERCISES)
    student.draft.edit({"input": "otters"})
    student.settle()
    if on_stage:
        student.press("Ctrl+Return")
    row = user.space.readings if on_stage else student.screen.paste_page.read_as
    session = user.session if on_stage else student.draft
    for answer, sentence in [(Button.Cancel, "otters"), (Button.Discard, "otters dive")]:
        questions.answer = answer
        pick_second_exercise(student, row.chips)
        assert session.problem["input"] == sentence
    assert len(questions.asked) == 2


def test_a_paste_over_the_whole_text_keeps_no_change_of_the_old_one(student):
    student.paste(GRAMMAR)
    student.draft.edit({"input": "otters"})
    student.editor.setFocus()
    student.editor.selectAll()
    student.paste(f'Exercise 2\n{RULES}Parse "otters dive".\n')
    assert student.draft.problem["input"] == "otters dive"


def test_using_the_text_again_takes_back_the_tagset_with_the_weights(student):
    student.paste('A CRF has these weights:\nTT N V = 2\nTW N seals = 1\nTW V dive = 1\nTag "seals dive".')
    student.draft.edit({"tagset": "NN V", "weights": "TT NN V = 2\nTW NN seals = 1"})
    student.draft.drop_changes(student.draft.overruled_parts)
    student.settle()
    assert student.draft.error is None
    assert student.draft.outcome.solution.result["items"][0]["best"] == ["N", "V"]


def test_the_preview_counts_the_model_and_drops_a_picture_that_would_be_too_small(student):
    student.paste(HMM)
    preview = student.screen.paste_page.preview
    assert preview.line.text().startswith("2 tags, 2 words.")
    preview.setMaximumHeight(120)
    student.settle()
    assert not preview.stage.isVisible()
