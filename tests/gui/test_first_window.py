"""What a new user meets: the window's size, the hint, the search and the Open dialog."""

import pytest
from PySide6.QtCore import QMargins, QRect

from algorithms.course.lessons import chapters, lesson_source, search
from algorithms.language import LANGUAGES, set_language
from gui.placement import fitted
from gui.state.settings import Settings
from gui.window import Window, application

TITLE_BAR = QMargins(1, 30, 1, 1)
LAPTOP = QRect(0, 0, 1366, 728)


@pytest.mark.parametrize(
    ("window", "expected"),
    [
        (QRect(0, 0, 1366, 768), QRect(1, 30, 1364, 697)),
        (QRect(2000, 900, 1000, 600), QRect(365, 127, 1000, 600)),
        (QRect(50, 60, 1000, 600), QRect(50, 60, 1000, 600)),
    ],
)
def test_a_window_is_moved_and_shrunk_only_as_far_as_it_must_be(window, expected):
    assert fitted(window, TITLE_BAR, LAPTOP) == expected


@pytest.mark.parametrize("is_stored", [False, True])
def test_the_window_appears_within_the_screens_height(qtbot, questions, is_stored):
    application()
    settings = Settings()
    if is_stored:
        large = Window(Settings())
        qtbot.addWidget(large)
        large.setGeometry(100, 300, 900, 1400)
        settings.geometry = bytes(large.saveGeometry().toBase64().data()).decode()
    window = Window(settings)
    qtbot.addWidget(window)
    window.start()
    window.appear()
    screen = window.screen().availableGeometry()
    qtbot.waitUntil(
        lambda: screen.top() <= window.frameGeometry().top() < window.frameGeometry().bottom() <= screen.bottom()
    )
    assert window.isMaximized() != is_stored


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_small_screen_has_room_for_the_hint_three_terms_and_the_player(start, language):
    set_language(language)
    user = start()
    user.window.welcome()
    user.window.resize(1280, 640)
    user.settle()
    user.go_to("delta(VB,3)")
    assert user.window.size().toTuple() == (1280, 640)
    assert (len(user.session.working().rows), bool(user.session.working().folded)) == (3, False)
    assert user.space.welcome.isVisible()
    assert user.space.transport.visibleRegion().boundingRect() == user.space.transport.rect()


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_lesson_is_the_first_hit_for_its_title(language):
    set_language(language)
    course = chapters()
    for chapter in course:
        for lesson in chapter.lessons:
            assert search(lesson.title.upper(), course)[0] == lesson


@pytest.mark.parametrize("language", LANGUAGES)
def test_enter_opens_the_lesson_of_that_title_and_no_hit_is_said(start, language):
    set_language(language)
    user = start(lesson_source("trigram"))
    lessons = user.lessons
    lessons.search.setFocus()
    user.type("I can canx")
    user.type("yz")
    user.press("Return")
    assert (lessons.no_match.isVisible(), user.session.document.source.name) == (True, "trigram")
    for _ in "xyz":
        user.press("Backspace")
    user.press("Return")
    assert (lessons.no_match.isVisible(), user.session.document.source.name) == (False, "i-can-can")


def test_the_open_dialog_shows_spreadsheets_corpora_trees_and_grammars(user, choose):
    dialogs = choose("")
    user.menu("Open …")
    patterns = dialogs[0][3].partition("(")[2].partition(")")[0].split()
    assert {"*.toml", "*.csv", "*.tsv", "*.txt", "*.conllu", "*.ptb", "*.pcfg"} <= set(patterns)
