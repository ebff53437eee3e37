"""The window beside other programs and other windows."""

import os
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QMessageBox

from algorithms.catalogue import open_file
from algorithms.course.lessons import lesson_source
from gui.dialogs.exports import ExportForm
from gui.dialogs.forms import SheetForm
from gui.state.settings import Settings

MAILS = "label,text\nspam,cheap pills now\nham,see you at noon\nspam,cheap watches\nham,noon is fine\n"
LESSON = lesson_source("i-can-can").text
THEIRS = LESSON.replace("0.94", "0.5")


@pytest.fixture
def mine(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text(LESSON, encoding="utf-8")
    return path


@pytest.fixture
def task(tmp_path):
    """A problem that reads a file beside it."""
    (tmp_path / "work").mkdir()
    (tmp_path / "work" / "mails.csv").write_text(MAILS)
    path = tmp_path / "work" / "task.toml"
    path.write_text("kind = 'naive-bayes'\ninput = 'cheap'\ntrain_file = 'mails.csv'\n")
    return path


@pytest.fixture
def answer(monkeypatch, qtbot):
    """Answers every message box with a key, or with the button of a label. Returns a list of what they asked."""

    def answer_with(reply):
        asked = []

        def respond(box):
            asked.append(box.text())
            box.show()
            if isinstance(reply, Qt.Key):
                qtbot.keyClick(box, reply)
            else:
                next(button for button in box.buttons() if button.text() == reply).click()
            assert not box.isVisible()
            return box.result()

        patch.setattr(QMessageBox, "exec", respond)
        return asked

    with pytest.MonkeyPatch.context() as patch:
        yield answer_with


def save_by_rename(path, text):
    draft = path.with_name("draft")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)


def let_it_notice(user):
    user.window.watcher.look()
    user.window.watcher.look()
    user.settle()


def export_csv(user):
    user.menu("Export …")
    form = user.window.findChild(ExportForm)
    form.format.setCurrentIndex(form.format.findData(".csv"))
    form.accept()


def test_the_corpus_is_neither_offered_nor_accepted_for_an_export(start, task, choose, questions):
    corpus = task.with_name("mails.csv")
    user = start(open_file(corpus, sample=True))
    dialogs = choose(corpus)
    export_csv(user)
    assert Path(dialogs[0][2]).name == "mails-export.csv"
    assert "is not replaced" in questions.asked[0]
    assert corpus.read_text() == MAILS


def test_inputs_stay_protected_while_the_source_is_broken(start, task, choose):
    user = start(open_file(task))
    user.session.document.rewrite("kind = ")
    user.session.solve()
    choose(task.with_name("mails"))
    export_csv(user)
    assert task.with_name("mails.csv").read_text() == MAILS


def test_save_as_sheets_and_printing_spare_the_inputs(start, task, choose, questions, monkeypatch):
    user = start(open_file(task))
    corpus = task.with_name("mails.csv")
    names = ("other.toml", "sheet-solution.pdf")
    for name in names:
        os.link(corpus, task.with_name(name))
    choose(task.with_name("other.toml"))
    user.menu("Save as …")
    choose(task.with_name("sheet.pdf"))
    user.menu("An exercise sheet …")
    user.window.findChild(SheetForm).accept()
    monkeypatch.setattr(QPrintDialog, "exec", lambda dialog: dialog.printer().setOutputFileName(str(corpus)) or 1)
    user.menu("Print …")
    assert ["is not replaced" in question for question in questions.asked] == [True] * 3
    assert {task.with_name(name).read_text() for name in (*names, corpus.name)} == {MAILS}


def test_enter_does_not_replace_a_solution_that_the_user_never_named(user, tmp_path, choose, answer):
    (tmp_path / "a-solution.pdf").write_text("notes")
    choose(tmp_path / "a.pdf")
    asked = answer(Qt.Key.Key_Return)
    user.menu("An exercise sheet …")
    user.window.findChild(SheetForm).accept()
    assert asked == ["“a-solution.pdf” exists. Replace it?"]
    assert (tmp_path / "a-solution.pdf").read_text() == "notes"


def test_a_problem_changed_outside_is_reloaded_at_the_same_step(start, mine, qtbot, questions):
    user = start(open_file(mine))
    user.go_to("delta(VB,3)")
    save_by_rename(mine, THEIRS)
    qtbot.waitUntil(lambda: user.text == THEIRS)
    user.settle()
    assert (user.step, float(user.player.step.value)) == ("delta(VB,3)", pytest.approx(0.0075 * 0.5 * 0.1))
    assert "“mine.toml” was changed by another program" in user.space.banner.message.text()
    mine.write_text(LESSON, encoding="utf-8")
    let_it_notice(user)
    assert (user.text, user.session.document.modified, questions.asked) == (LESSON, False, [])


def test_a_corpus_is_reloaded_even_with_its_old_size_and_time(start, task, questions):
    user = start(open_file(task))
    corpus = task.with_name("mails.csv")
    user.session.edit({"title": "Unsaved"})
    before = corpus.stat()
    result = user.session.outcome.solution.result
    save_by_rename(corpus, MAILS.replace("cheap pills", "small pills"))
    os.utime(corpus, ns=(before.st_atime_ns, before.st_mtime_ns))
    let_it_notice(user)
    assert user.session.outcome.solution.result != result
    assert "“mails.csv” was changed" in user.space.banner.message.text()
    assert ("Unsaved" in user.text, questions.asked) == (True, [])


def test_a_missing_corpus_is_an_error_until_it_is_back(start, task):
    user = start(open_file(task))
    corpus = task.with_name("mails.csv")
    corpus.unlink()
    let_it_notice(user)
    assert "There is no file “mails.csv”" in user.space.banner.message.text()
    corpus.write_text(MAILS)
    let_it_notice(user)
    assert user.session.is_solved


def test_the_windows_own_save_and_a_save_without_changes_are_no_news(start, mine, questions):
    user = start(open_file(mine))
    remarks = []
    user.session.remarked.connect(remarks.append)
    user.session.edit({"input": "he can"})
    save_by_rename(mine, LESSON)
    let_it_notice(user)
    user.menu("Save")
    let_it_notice(user)
    assert (remarks, questions.asked, mine.read_text(encoding="utf-8")) == ([], [], user.text)


def test_a_deleted_problem_counts_as_unsaved(start, mine):
    user = start(open_file(mine))
    mine.unlink()
    let_it_notice(user)
    assert user.window.windowTitle().startswith("•")
    user.menu("Save")
    assert (mine.read_text(encoding="utf-8"), user.session.document.modified) == (LESSON, False)


def test_a_reload_waits_for_the_end_of_the_practice(start, mine):
    user = start(open_file(mine))
    user.menu("Start or end")
    user.bot.waitUntil(lambda: user.session.attempt is not None)
    save_by_rename(mine, THEIRS)
    let_it_notice(user)
    assert user.text == LESSON
    user.menu("Start or end")
    let_it_notice(user)
    assert user.text == THEIRS


@pytest.mark.parametrize(
    ("moment", "reply", "in_window", "in_file"),
    [
        ("change", Qt.Key.Key_Return, "mine", "theirs"),
        ("change", Qt.Key.Key_Escape, "mine", "theirs"),
        ("change", "Reload", "theirs", "theirs"),
        ("change", "Save as …", "mine", "theirs"),
        ("save", Qt.Key.Key_Return, "mine", "theirs"),
        ("save", "Reload", "theirs", "theirs"),
        ("save", "Save as …", "mine", "theirs"),
        ("save", "Replace", "mine", "mine"),
    ],
)
def test_when_both_have_changed_the_user_chooses(start, mine, choose, answer, moment, reply, in_window, in_file):
    user = start(open_file(mine))
    copy = mine.with_name("copy.toml")
    user.session.edit({"input": "he can"})
    texts = {"mine": user.text, "theirs": THEIRS}
    choose(copy)
    asked = answer(reply)
    save_by_rename(mine, THEIRS)
    if moment == "save":
        user.menu("Save")
    else:
        let_it_notice(user)
        let_it_notice(user)
    assert len(asked) == 1
    assert (user.text, mine.read_text(encoding="utf-8")) == (texts[in_window], texts[in_file])
    if reply == "Save as …":
        assert copy.read_text(encoding="utf-8") == texts["mine"]
    if reply == "Reload":
        user.menu("Undo")
        assert user.text == texts["mine"]


def test_an_outside_file_is_named_unless_the_user_has_picked_it(start, task, choose, tmp_path):
    for name in ("private.csv", "picked.csv"):
        (tmp_path / name).write_text(MAILS)
    task.write_text(task.read_text().replace("mails.csv", "../private.csv"))
    user = start(open_file(task))
    assert "private.csv, which is outside" in user.space.banner.message.text()
    choose(tmp_path / "picked.csv")
    user.window.files.attach(user.session.problem.kind.key("train"))
    user.settle()
    assert "picked.csv" in user.text
    assert "outside" not in str(user.session.outcome.notices)


def test_the_last_window_to_close_keeps_what_the_other_has_stored(start, mine, task):
    first = start()
    second = start()
    first.window.files.open_path(mine)
    second.window.files.open_path(task)
    first.menu("Logarithms")
    second.menu("Dark")
    second.space.tutor.record.add_exam("2026-01-01", 3, 4)
    first.space.tutor.record.add_exam("2026-01-02", 4, 4)
    second.window.close()
    first.window.close()
    stored = Settings.load()
    assert (stored.theme, stored.numbers) == ("dark", "log")
    assert (stored.recent, stored.file) == ([str(task), str(mine)], str(mine))
    assert len(first.space.tutor.record.exams()) == 2


def test_of_two_choices_the_later_stands_whichever_window_closes_last(start):
    first = start()
    first.menu("Dark")
    second = start()
    second.menu("Light")
    second.window.close()
    first.window.close()
    assert Settings.load().theme == "light"
