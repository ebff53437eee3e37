import re
from collections import Counter

import pytest
from PySide6.QtCore import QAbstractAnimation, QPoint, Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QMenu, QMessageBox, QWidget

from algorithms.catalogue import KINDS, open_file, parse
from algorithms.course.lessons import chapters, lesson_names, lesson_source
from algorithms.language import LANGUAGES, set_language
from algorithms.problems.messages import ProblemError
from algorithms.problems.source import edited
from gui.actions.preferences import apply_language
from gui.dialogs.forms import NoteForm
from gui.dialogs.help import HelpDialog
from gui.stages.flow import flow_of
from gui.state.settings import Settings
from main import main

CTRL, SHIFT, ALT = (getattr(Qt.KeyboardModifier, f"{name}Modifier") for name in ("Control", "Shift", "Alt"))


def present(user, size=(1280, 720)):
    user.press("F5")
    assert user.window.isFullScreen()
    user.window.setWindowState(Qt.WindowState.WindowNoState)  # There is no screen of that size to fill.
    user.window.resize(*size)
    user.settle()


def bookmark(user, note):
    user.menu("Bookmark this step …")
    form = next(form for form in user.window.findChildren(NoteForm) if form.isVisible())
    form.note.setText(note)
    form.accept()
    user.window.activateWindow()
    user.bot.waitUntil(user.window.isActiveWindow)
    user.settle()


def test_presenting_shows_only_the_stage_and_the_working_and_a_clicker_steps(user):
    space = user.space
    user.look_at(space.model)
    user.settle()
    before = user.space.stage.size()
    present(user)
    assert not any(panel.isVisible() for panel in (space.lessons, space.header, space.tabs, space.transport))
    assert space.stage.height() + space.working.height() > 680
    for key in ("PageDown", "PageDown", "PageUp"):
        user.press(key)
    assert user.step == "delta(PP,1)"
    user.press("Escape")
    user.window.resize(1366, 768)
    user.settle()
    assert (space.tabs.isVisible(), user.window.menuBar().isVisible()) == (True, True)
    # The drawer finds its width first, and the lesson's text its lines in a later turn of the event loop.
    user.bot.waitUntil(lambda: space.stage.size() == before)


def test_a_presentation_is_the_same_picture_drawn_larger_on_a_larger_screen(user):
    user.go_to("delta(VB,3)")
    present(user)
    small = user.place_of(user.space.stage, "delta(VB,3)")
    user.window.resize(3840, 2160)
    user.settle()
    assert (user.place_of(user.space.stage, "delta(VB,3)") / 3 - small).manhattanLength() < 8
    assert user.space.stage.enlarged == 4
    user.click(user.space.stage, user.place_of(user.space.stage, "delta(NN,2)"))
    assert user.step == "delta(NN,2)"


def test_the_spotlight_dims_all_but_what_is_under_the_pointer(user):
    present(user)
    QCursor.setPos(user.space.mapToGlobal(QPoint(60, 60)))
    user.press("S")
    picture = user.space.grab().toImage()
    assert (picture.pixelColor(70, 110).lightness() > 230, picture.pixelColor(1270, 4).lightness() < 130) == (
        True,
        True,
    )
    user.press("Escape")
    assert user.window.presenter.overlay.spot is None


def test_the_room_is_asked_before_it_sees_the_value(user):
    user.go_to("delta(NN,3)")
    user.press("A")
    user.press("PageDown")
    description = user.space.working.accessibleDescription()
    assert (user.step, "0.94" in description, "7.05" in description) == ("delta(VB,3)", True, False)
    assert user.session.view().text(user.player.step.ref) == "?"
    user.press("PageDown")
    assert (user.step, "7.05" in user.space.working.accessibleDescription()) == ("delta(VB,3)", True)


@pytest.mark.parametrize("chapter", chapters(), ids=lambda chapter: chapter.name)
def test_the_room_can_be_asked_through_the_first_lesson_of_each_chapter(start, chapter):
    user = start(lesson_source(chapter.lessons[0].name))
    veils = 0
    user.press("A")
    for _ in range(24):
        user.press("Right")
        veils += user.session.hidden_answers is not None
        assert not user.session.hidden_answers or "?" in user.space.working.accessibleDescription()
    assert veils


def test_bookmarks_are_saved_with_their_notes_and_found_again(start, tmp_path):
    (path := tmp_path / "talk.toml").write_text(lesson_source("i-can-can").text, encoding="utf-8")
    user = start(open_file(path))
    user.go_to("delta(VB,3)")
    run = user.player.run
    bookmark(user, 'Why "AUX"? <b>')
    assert (user.space.note.note, user.player.run) == ('Why "AUX"? <b>', run)
    user.session.choose_algorithm("forward-backward")
    user.settle()
    user.go_to("gamma(NN,2)")
    bookmark(user, "")
    user.menu("Save")
    user = start(edited(open_file(path), {"input": "I can can can"}))
    visited = []
    for _ in range(3):
        user.press("N")
        visited.append((user.session.outcome.algorithm.name, user.step))
    assert visited == [("viterbi", "delta(VB,3)"), ("forward-backward", "gamma(NN,2)"), ("viterbi", "delta(VB,3)")]
    user.menu("Remove this bookmark")
    assert (len(user.session.problem.bookmarks), user.space.note.isVisible()) == (1, False)


def test_a_bookmark_leads_into_a_nested_run(start):
    user = start(lesson_source("eine-katze"))
    for key in ("Right", "Return", "Right", "Right"):
        user.press(key)
    place = [level.index for level in user.player.levels]
    bookmark(user, "here")
    for key in ("Backspace", "Home", "N"):
        user.press(key)
    assert ([level.index for level in user.player.levels], len(place), user.space.note.note) == (place, 2, "here")


@pytest.mark.parametrize(
    "typed", ["3", "[3]", "[{note = 'a'}]", "[{step = 0}]", "[{step = 1, nte = 'a'}]", "[{step = '1'}]"]
)
def test_a_faulty_bookmark_is_refused_at_its_line(tmp_path, typed):
    (path := tmp_path / "a.toml").write_text(f"kind = 'hmm'\nbookmarks = {typed}\n")
    with pytest.raises(ProblemError, match=r"a\.toml:2: .*bookmark"):
        parse(open_file(path))


@pytest.mark.parametrize("lesson", sorted(lesson_names())[::6] + ["two-texts", "language-guesser"])  # noqa: RUF005
def test_keys_can_be_added_to_a_file_that_ends_in_dotted_keys_or_a_table(lesson):
    source = edited(lesson_source(lesson), {"bookmarks": [{"step": 2, "note": "a\nb"}], "ask": "x"})
    assert (parse(source).bookmarks[0].note, parse(source).about) == ("a\nb", parse(lesson_source(lesson)).about)


@pytest.fixture
def course(tmp_path):
    (folder := tmp_path / "winter" / "week 2").mkdir(parents=True)
    for path, title in (
        (folder.parent / "10.toml", "Ten"),
        (folder.parent / "2.toml", "Two"),
        (folder / "a.toml", "A"),
    ):
        path.write_text(edited(lesson_source("i-can-can"), {"title": title}).text, encoding="utf-8")
    (folder / "broken.toml").write_text("kind =")
    return folder.parent


def test_a_folder_is_a_course_that_stays_in_the_list(start, course, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(course))
    user = start()
    titles = []
    user.menu("Open a folder as a course …")
    for _ in range(3):
        titles.append(user.session.problem.title)
        user.press("Down", ALT)
    assert (titles, user.session.error.line) == (["Two", "Ten", "A"], 1)
    user.window.close()
    user = start()
    assert user.lessons.tree.topLevelItem(0).text(0).endswith("winter")
    user.menu("Close the course")
    assert user.lessons.tree.topLevelItemCount() == len(chapters())


def test_a_course_is_listed_and_an_empty_folder_refused(course, capsys):
    assert main(["list", str(course)]) == 0
    assert capsys.readouterr().out.split()[:5] == ["winter", "2.toml", "Two", "10.toml", "Ten"]
    (course / "empty").mkdir()
    assert main(["list", str(course / "empty")]) == 1


def test_a_step_moves_from_its_sources_and_never_holds_up_the_next_key(user):
    stage = user.space.stage
    running = QAbstractAnimation.State.Running
    user.go_to("delta(NN,3)")
    user.press("Right")
    flow = flow_of(stage.hits, user.session.working())
    assert (stage.motion.state(), flow.target.contains(user.place_of(stage, "delta(VB,3)"))) == (running, True)
    assert Counter(role.value for _, role in flow.sources) == {"earlier": 3, "transition": 3, "emission": 1}
    user.press("Right")
    assert user.step == "delta(</s>,4)"
    user.press("Left")
    assert stage.motion.state() != running
    user.menu("Animate the steps")
    user.press("Right")
    assert stage.motion.state() != running


def test_switching_the_language_keeps_the_unsaved_text_and_the_step(user, questions):
    user.session.edit({"input": "he can can"})
    user.go_to("delta(VB,3)")
    user.menu("Deutsch")
    new = user.window.successor
    new.session.wait()
    assert (new.session.document.modified, new.session.player.step.quantity.name) == (True, "delta(VB,3)")
    assert (new.menuBar().actions()[0].text(), questions.asked) == ("&Datei", [])
    box = QMessageBox(QMessageBox.Icon.NoIcon, "", "", QMessageBox.StandardButton.Cancel)
    assert "bbrechen" in box.buttons()[0].text()
    new.close()
    assert Settings.load().language == "de"
    apply_language("en")


def test_the_notation_is_switched_at_the_same_step_and_remembered(user):
    user.go_to("delta(VB,3)")
    user.menu("Jurafsky and Martin: v, bt, a, b")
    user.menu("Logarithms to base 2")
    user.menu("Logarithms")
    assert "log₂ v[3](VB)" in user.space.working.accessibleDescription()
    assert "remembers in bt" in user.space.tabs.about.toPlainText()
    user.window.close()
    assert (Settings.load().notation, Settings.load().base) == ("jurafsky-martin", "2")


@pytest.mark.parametrize("lesson", ["i-can-can", "eine-katze", "four-trees", "add-lambda", "zipf", "hallo"])
def test_tab_reaches_every_control_and_each_has_a_name_and_a_ring(start, lesson):
    user = start(lesson_source(lesson))
    reached = []
    user.space.tabs.drawer.pin.click()
    user.space.lessons.drawer.pin.click()
    user.settle()
    user.press("Tab")
    while (focused := QApplication.focusWidget()) not in reached:
        assert focused.accessibleName(), focused
        assert (user.window.ring.target, user.window.ring.isVisible()) == (focused, True)
        reached.append(focused)
        user.press("Tab")
    buttons = (
        button for button in user.space.findChildren(QAbstractButton) if button.isVisible() and button.isEnabled()
    )
    assert [
        button.text() for button in buttons if button not in reached and not button.inherits("QTableCornerButton")
    ] == []
    assert {user.space.stage, user.space.working, user.lessons.tree} <= set(reached)


def test_what_can_be_clicked_in_a_picture_can_be_chosen_by_keyboard(user):
    user.press("End")
    for key in ("Down", "Down", "Down", "Return"):  # The start, the transition on its edge, and the first cell.
        user.press(key)
    assert user.step == "delta(PP,1)"


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_two_entries_of_a_menu_share_their_letter_or_their_key(start, language):
    set_language(language)
    window = start().window
    for menu in (window.menuBar(), *window.menuBar().findChildren(QMenu)):
        letters = [match[1].lower() for action in menu.actions() if (match := re.search("&(.)", action.text()))]
        assert len(letters) == len(set(letters)), [action.text() for action in menu.actions()]
    keys = [key.toString() for action in window.menus.actions.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))


def test_the_help_has_the_keys_the_format_and_the_formulas(user):
    user.press("F1")
    dialog = user.window.findChild(HelpDialog)
    assert re.search(r"F5\s+Present", dialog.page.toPlainText())
    pages = []
    for item in dialog.pages:
        dialog.tree.setCurrentItem(item)
        pages.append(dialog.page.toPlainText())
    assert len(set(pages)) == 1 + len(KINDS) + len(chapters())
    assert "<s>" in pages[1]
    assert any("δt(i)=maxt′" in "".join(page.split()) for page in pages)
    assert all(
        widget.accessibleName() for widget in dialog.findChildren(QWidget) if widget in (dialog.tree, dialog.page)
    )


def test_a_formula_sheet_from_the_command_line(qapp, capsys, tmp_path):
    assert main(["formula", "--chapter", "parsing", "--notation", "manning-schuetze"]) == 0
    assert "Inside probability\n    β(A) = Σ" in capsys.readouterr().out
    assert main(["formula", "-o", str(tmp_path / "all.pdf")]) == 0
    assert (tmp_path / "all.pdf").read_bytes().count(b"/Type /Page\n") >= len(chapters())


def test_the_first_start_has_a_hint_and_the_second_has_none(start):
    for is_first in (True, False):
        user = start()
        user.window.welcome()
        assert (user.space.welcome.isVisible(), user.space.banner.isVisible()) == (is_first, False)
        user.window.close()
    assert "F1" in user.space.welcome.text.text()
    assert not user.window.windowIcon().pixmap(32).isNull()


def test_every_chapter_of_the_list_can_be_unfolded_at_once(user):
    user.lessons.tree.expandAll()
    assert user.lessons.tree.topLevelItem(0).text(0).startswith("▾")


def test_a_bookmark_asks_the_room_under_its_note_and_leaving_the_talk_ends_the_asking(user):
    user.go_to("delta(VB,3)")
    bookmark(user, "Why?")
    present(user)
    for key in ("Home", "A", "N"):
        user.press(key)
    assert (user.space.note.note, user.session.view().text(user.player.step.ref)) == ("Why?", "?")
    user.press("Escape")
    assert (user.session.hidden_answers, user.space.audience.asked) == (None, False)


def test_enter_in_the_search_opens_the_first_lesson_found(user):
    user.lessons.search.setFocus()
    user.type("garden")
    user.press("Return")
    assert user.session.document.source.name == "garden-path"


def test_practice_outlasts_a_click_on_its_algorithm_and_a_wish_for_another_language(user):
    user.press("F6")
    user.space.tutor.worker.wait()
    attempt = user.session.attempt
    user.click(user.space.header.algorithms.buttons["viterbi"])
    user.menu("Deutsch")
    assert (attempt is not None, user.session.attempt, user.window.successor) == (True, attempt, None)
