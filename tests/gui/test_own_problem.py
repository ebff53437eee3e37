"""The screen "Your own problem", with real keys and the clipboard."""

import subprocess
import sys

import openpyxl
import pytest
from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication, QMessageBox

from algorithms.catalogue import open_file, recognise
from algorithms.problems.source import Source
from gui.actions.preferences import apply_language
from gui.panels.chips import SHOWN_ELSEWHERE
from tests.gui.sheets import COUNTS, CRF, EITHER_WAY_ROUND, GRAMMAR, HMM, RULES, Student
from tests.problems.test_documents import write_pdf

Button = QMessageBox.StandardButton
HMM_NUMBERS = "0.8 0.2 0  0.1 0.6 0.3  0.4 0.1 0.5  0.7 0.3  0.1 0.9"


@pytest.fixture
def student(user):
    return Student(user)


def is_at_first_step(student, kind):
    session = student.window.session
    is_shown = not student.is_on_screen and student.window.workspace.stage.hasFocus()
    return is_shown and not session.error and session.problem.kind.name == kind and session.player.index == 0


@pytest.mark.parametrize(("text", "kind"), [(HMM, "hmm"), (GRAMMAR, "pcfg"), (COUNTS, "ngram"), (CRF, "crf")])
def test_an_exercise_goes_from_the_clipboard_to_its_first_step_in_two_actions(student, text, kind):
    student.paste(text)
    student.press("Return")
    assert is_at_first_step(student, kind)
    assert student.actions == 2


@pytest.mark.parametrize(
    ("word", "content", "kind"),
    [
        ("viterbi", "N V\nseals dive\n" + "\t".join(HMM_NUMBERS.split()), "hmm"),
        ("parsing", RULES + "\tseals dive", "pcfg"),
        ("backoff", "x y\n3\t1\t2\t0", "ngram"),
        ("crf", "N V\nseals dive\n1\t0\t0\t0\t2", "crf"),
    ],
)
def test_a_problem_goes_from_nothing_to_its_first_step_in_five_actions(student, word, content, kind):
    student.press("Ctrl+N")
    student.click(student.screen.modes.buttons["tables"])
    student.search(word)
    student.press("Return")
    student.fill(content)
    student.press("Ctrl+Return")
    assert is_at_first_step(student, kind)
    assert student.actions == 5


def test_the_parts_are_marked_and_the_preview_hides_every_answer(student):
    student.paste(HMM)
    assert {key: student.parts[key] for key in ("transitions", "emissions", "input")} == {
        "transitions": (4, 7),
        "emissions": (10, 12),
        "input": (15, 15),
    }
    preview = student.screen.paste_page.preview
    assert preview.stage.isVisible()
    view = student.draft.view()
    assert not any(view.known(step.quantity) for step in student.draft.player.run)


def test_cancel_leaves_the_open_problem_as_it_was_and_asks_only_about_typed_work(student, user, questions):
    user.session.edit({"input": "I can"})
    user.press("Right")
    before = (user.text, user.step)
    student.paste(GRAMMAR)
    student.press("Esc")
    assert (student.is_on_screen, questions.asked) == (False, [])
    student.press("Ctrl+N")
    student.fill("S -> a 1.0")
    questions.answer = Button.Cancel
    student.press("Esc")
    assert (student.is_on_screen, student.editor.text) == (True, "S -> a 1.0")
    questions.answer = Button.Discard
    student.press("Esc")
    assert (student.is_on_screen, user.text, user.step) == (False, *before)


def test_unsaved_work_is_asked_about_when_it_is_replaced(student, user, questions):
    user.session.edit({"input": "I can"})
    student.paste(GRAMMAR)
    questions.answer = Button.Cancel
    student.press("Ctrl+Return")
    assert questions.asked == ["Save the previous problem, “I can can”?"]
    assert (student.is_on_screen, user.session.problem["input"]) == (True, "I can")


def test_the_windows_keys_do_not_act_behind_the_screen(student, user):
    user.session.edit({"input": "I can"})
    before = (user.text, user.step)
    student.paste(GRAMMAR)
    for chord in ("Right", "End", "Space", "Ctrl+Z", "F5", "Alt+Down", "A"):
        student.press(chord)
    assert (user.text, user.step) == before
    assert not (user.player.playing or user.window.presenter.active or user.space.audience.asked)
    student.press("Esc")
    student.press("Ctrl+Z")
    assert not user.session.document.modified


def test_practise_it_starts_with_the_first_question(student, user):
    student.paste(GRAMMAR)
    student.click(student.screen.footer.practise)
    user.space.tutor.worker.wait()
    assert user.session.attempt.position == 0
    assert not user.space.readings.isEnabled()


def test_a_missing_sentence_is_asked_for_and_is_no_error(student, user):
    student.paste(HMM.partition("Use the")[0])
    assert student.screen.paste_page.messages.texts == []
    assert student.draft.missing
    student.press("Ctrl+Return")
    assert student.is_on_screen
    student.fill("seals dive\n")
    assert (student.is_on_screen, user.best) == (False, ["N", "V"])


def test_a_table_that_fits_either_way_round_is_asked_about_with_examples(student):
    student.paste(EITHER_WAY_ROUND)
    messages = student.screen.paste_page.messages
    assert [answer.accessibleDescription() for answer in messages.answers] == ["p(V | N) = 0.5", "p(N | V) = 0.5"]
    assert "=" not in messages.texts[0]
    student.press("Return")
    assert student.draft.error
    student.click(messages.answers[1])
    assert not student.draft.error
    assert "columns are the given" in " ".join(reading.message for reading in student.draft.outcome.readings)


def test_the_banner_offers_the_answers_to_a_question(start):
    user = start(Source(recognise(EITHER_WAY_ROUND).source.text, "either"))
    assert [link.text() for link in user.space.banner.buttons] == ["rows are the given", "columns are the given"]
    user.click(user.space.banner.buttons[0])
    assert not user.session.error
    assert user.session.document.modified


def test_a_second_paste_goes_below_the_first(student):
    student.paste(RULES)
    student.screen.setFocus()
    student.paste('Parse "otters dive".')
    assert student.draft.problem["input"] == "otters dive"
    assert student.editor.text.startswith(RULES)


def test_a_label_follows_its_lines_through_later_edits(student):
    student.paste(GRAMMAR + "otters dive\n")
    student.select_lines(8, 8)
    student.press("Ctrl+L")
    assert student.text_side.label_menu.isVisible()
    student.text_side.label_menu.close()
    student.pick(student.text_side.label_menu, "The sentence")
    assert student.draft.problem["input"] == "otters dive"
    student.editor.show_line(0)
    student.fill("Sheet 2\n\n")
    assert (student.draft.problem["input"], student.parts["input"]) == ("otters dive", (10, 10))


def test_a_change_in_the_form_survives_an_edit_of_the_text_and_says_so(student):
    student.paste(GRAMMAR)
    student.draft.edit({"input": "otters dive"})
    student.editor.show_line(0)
    student.fill("Well. ")
    messages = student.screen.paste_page.messages
    assert student.draft.problem["input"] == "otters dive"
    assert messages.texts == ["Changed here: Sentence. Your change counts, and not the text."]
    student.draft.drop_changes(["input"])
    assert (student.draft.problem["input"], messages.texts) == ("seals dive", [])


def test_an_error_is_marked_at_its_line_of_the_text(student):
    student.paste(GRAMMAR.replace("otters 0.4", "otters -0.4"))
    assert list(student.editor.signs) == [4]
    student.press("Ctrl+Return")
    assert student.is_on_screen


def test_the_clipboards_html_is_used_when_the_plain_text_has_lost_the_table(student):
    contents = QMimeData()
    contents.setText("x\ny\nx\n3\n1\ny\n2\n0")
    rows = "<tr><td><td>x<td>y<tr><td>x<td>3<td>1<tr><td>y<td>2<td>0"
    contents.setHtml(f"<table>{rows}</table>")
    QApplication.clipboard().setMimeData(contents)
    student.press("Ctrl+V")
    QApplication.clipboard().clear()
    assert "x\t3\t1" in student.editor.text


def test_dropped_text_leads_to_the_screen_and_a_problem_file_does_not(student, user, tmp_path):
    student.drop(text=GRAMMAR)
    assert student.draft.kind.name == "pcfg"
    (tmp_path / "p.toml").write_text(student.draft.document.source.text, encoding="utf-8")
    student.drop(tmp_path / "p.toml")
    assert (student.is_on_screen, user.session.document.source.path) == (False, tmp_path / "p.toml")


def test_open_shows_an_exercise_on_the_screen_and_plain_data_on_the_stage(student, user, choose, tmp_path):
    for name, text, is_on_screen in (("rules.txt", RULES, False), ("sheet.txt", GRAMMAR, True)):
        (tmp_path / name).write_text(text, encoding="utf-8")
        choose(tmp_path / name)
        student.press("Ctrl+O")
        assert student.is_on_screen == is_on_screen


def test_a_large_corpus_shows_its_beginning_is_not_trained_and_stays_in_its_file(student, user, tmp_path):
    (tmp_path / "big.txt").write_text("seals/N dive/V ./P\n" * 5000, encoding="utf-8")
    student.drop(tmp_path / "big.txt")
    assert student.editor.isReadOnly()
    assert student.editor.blockCount() < 300
    assert student.draft.outcome is None
    student.press("Return")
    assert user.session.outcome.problem.values["train_file"] == "big.txt"


def test_a_long_training_is_not_run_for_the_preview(student):
    student.window.files.open_lesson("eine-katze")
    student.press("Ctrl+Shift+E")
    student.draft.edit({"iterations": 100_000, "tolerance": None})
    student.user.bot.waitUntil(lambda: not student.draft.is_busy, timeout=20_000)
    assert student.draft.is_cut_short
    assert not student.draft.error


def test_a_choice_from_a_chip_outlives_an_edit_of_the_text_and_is_saved(student):
    student.paste(HMM)
    chips = student.screen.paste_page.read_as.chips
    student.pick(chips.buttons[-1].menu(), "Forward")
    student.editor.show_line(1)
    student.fill("Now: ")
    student.press("Ctrl+Return")
    assert student.user.session.outcome.algorithm.name == "forward-backward"
    assert 'algorithm = "forward-backward"' in student.user.text


def test_a_pdf_with_several_exercises_starts_at_the_first_page_with_a_problem(student, tmp_path):
    lines = [(50, 700 - 14 * number, line) for number, line in enumerate(GRAMMAR.split("\n")) if line]
    first_page = [(50, 700, "Exercise 9"), (50, 686, "Hand this in by Friday.")]
    student.drop(write_pdf(tmp_path / "sheet.pdf", first_page, [(50, 730, "Exercise 10"), *lines]))
    chooser = student.text_side.file_bar.chooser
    assert (chooser.count(), chooser.currentIndex(), student.draft.kind.name) == (2, 1, "pcfg")
    chooser.activated.emit(0)
    assert student.editor.text.endswith("Hand this in by Friday.")


def test_a_workbook_starts_with_all_its_sheets_and_any_can_be_ticked(student, tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["S -> NP VP", 1])
    workbook.create_sheet("Words").append(["NP -> seals", 1])
    workbook.save(tmp_path / "rules.xlsx")
    student.drop(tmp_path / "rules.xlsx")
    bar = student.text_side.file_bar
    whole_text = student.editor.text
    assert bar.selection == [0, 1]
    student.pick(bar.several.menu(), "Sheet")
    assert student.editor.text.split() == ["NP", "->", "seals", "1"]
    student.pick(bar.several.menu(), "Sheet")
    assert student.editor.text == whole_text


def test_a_file_that_is_no_text_is_named_as_such(student, tmp_path):
    (tmp_path / "photo.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0")
    student.drop(tmp_path / "photo.png")
    assert student.screen.paste_page.messages.texts == ["photo.png: This is a picture, not a text file."]


def test_empty_tables_carries_the_pasted_problem_over(student):
    student.paste(GRAMMAR)
    student.press("Ctrl+T")
    assert student.screen.page.form.views["input"].control.text() == "seals dive"


def test_editing_the_problem_is_one_undo_step_and_keeps_the_file(start, tmp_path):
    path = tmp_path / "p.toml"
    path.write_text(f"# mine\nkind = 'pcfg'\ninput = 'seals dive'\ngrammar = '''\n{RULES}'''\n", encoding="utf-8")
    user = start(open_file(path))
    student = Student(user)
    before = user.text
    student.click(user.model.edit_link)
    student.draft.edit({"input": "otters dive"})
    student.draft.edit({"title": "Otters"})
    assert user.text == before
    student.press("Ctrl+Return")
    assert (user.session.problem.title, user.session.document.source.path) == ("Otters", path)
    assert user.text.startswith("# mine")
    student.press("Ctrl+Z")
    assert user.text == before


def test_back_to_the_pasted_text_keeps_later_edits(student, user, questions):
    student.paste(GRAMMAR)
    student.press("Return")
    user.session.edit({"input": "otters dive"})
    student.click(user.space.readings.kind)
    assert (student.editor.text, student.draft.problem["input"]) == (GRAMMAR, "otters dive")
    student.press("Ctrl+Return")
    assert (user.session.problem["input"], questions.asked) == ("otters dive", [])


def test_starting_something_else_makes_another_problem_and_no_new_version(student, user, questions):
    student.paste(GRAMMAR)
    student.press("Return")
    student.click(user.space.readings.kind)
    student.press("Ctrl+T")
    student.click(student.screen.form_page.other_goal)
    student.search("backoff")
    student.press("Return")
    student.fill("x y\n3\t1")
    student.press("Ctrl+Return")
    assert questions.asked == ["Save the previous problem, “Probabilistic grammar”?"]


def test_a_flip_in_the_main_window_is_an_edit_and_its_chip_is_hidden_while_presenting(student, user):
    student.paste(COUNTS)
    student.press("Return")
    before = (user.text, user.session.outcome.readings)
    reading = next(reading for reading in before[1] if reading.alternatives and reading.key not in SHOWN_ELSEWHERE)
    chip = next(chip for chip in user.space.readings.chips.buttons if chip.accessibleName() == reading.message)
    student.pick(chip.menu(), reading.alternatives[0].text)
    assert reading not in user.session.outcome.readings
    student.press("Ctrl+Z")
    assert (user.text, user.session.outcome.readings) == before
    student.press("F5")
    assert not user.space.readings.isVisible()


def test_a_problem_that_only_lacks_content_offers_the_form(start):
    user = start(Source("kind = 'hmm'\n", "empty"))
    student = Student(user)
    assert user.space.tabs.currentWidget() is user.model
    assert user.space.banner.objectName() == "note"
    student.click(user.space.banner.buttons[0])
    assert student.screen.page is student.screen.form_page


def test_closing_the_window_asks_about_a_draft(student, questions):
    student.paste(GRAMMAR)
    questions.answer = Button.Cancel
    assert not student.window.close()
    assert questions.asked == ["Save the problem that you have begun here?"]


def test_a_draft_comes_back_after_a_crash(student, start):
    student.paste(GRAMMAR)
    student.draft.edit({"input": "otters dive"})
    student.window.own_problem.back_up()
    student.window.own_problem._crash_file._lock.unlock()
    later = Student(start())
    later.settle()
    assert (later.editor.text, later.draft.problem["input"]) == (GRAMMAR, "otters dive")


def test_a_draft_goes_on_in_another_language(student, user, questions):
    student.paste(GRAMMAR)
    student.draft.edit({"input": "otters dive"})
    user.menu("Deutsch")
    successor = user.window.successor
    screen = successor.own_problem.screen
    screen.draft.wait()
    seen = (screen.isVisible(), screen.draft.text, screen.draft.problem["input"], list(questions.asked))
    successor.close()
    successor.deleteLater()
    apply_language("en")
    assert seen == (True, GRAMMAR, "otters dive", [])


def test_the_screen_is_not_imported_at_the_start():
    code = "import sys, gui.window; print('gui.own_problem.screen' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
