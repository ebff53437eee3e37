import itertools

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from algorithms.catalogue import open_file, parse
from algorithms.course.lessons import chapters, find_chapter, lesson_source
from algorithms.display.formats import Mode, NumberFormat
from algorithms.language import LANGUAGES, set_language
from algorithms.problems.source import edited
from gui.state.theme import contrast, load_theme
from tests.gui.legibility import faults, faults_of_canvas
from tests.samples import FORTY_WORDS, every_lesson_run

SMALL = (1280, 720)
LARGE = (1920, 1080)


def found_in_run(user, size, modes=(Mode.DECIMAL,), stops=4):
    user.window.setUpdatesEnabled(False)  # The check paints by itself.
    user.window.resize(*size)
    user.settle()
    seen_faults = [] if user.window.size().toTuple() == size else [f"the window is {user.window.size()}"]
    last = len(user.player.run) - 1
    indices = sorted({last * stop // (stops - 1) for stop in range(stops)})
    for scene, mode, index in itertools.product(user.player.run.scenes, modes, indices):
        user.space.stage.choose(scene.name)
        user.session.set_numbers(NumberFormat(mode))
        user.player.go(index)
        user.settle()
        where = f"{user.session.document.source.name} {user.session.outcome.algorithm.name} {scene.name}"
        # The working and the player look the same under every picture.
        is_first_picture = scene is user.player.run.scenes[0]
        new_faults = faults(user.window) if is_first_picture else faults_of_canvas(user.space.stage)
        seen_faults += [f"{where} {index} {mode.value} {size[0]}: {fault}" for fault in new_faults]
    return seen_faults


def walk(user, modes):
    assert found_in_run(user, SMALL, modes) == []


@pytest.mark.parametrize(("language", "theme"), [("en", "light"), ("de", "dark")])
@pytest.mark.parametrize("chapter", [chapter.name for chapter in chapters()])
def test_no_label_of_a_lesson_is_overlapped_cut_off_or_faint(start, chapter, language, theme):
    set_language(language)
    user = start()
    seen_faults = []
    user.window.preferences.set_theme(theme)
    names = [lesson.name for lesson in find_chapter(chapter).lessons]
    for number, (lesson, algorithm) in enumerate(pair for pair in every_lesson_run() if pair[0] in names):
        is_own = parse(lesson_source(lesson)).algorithm_name == algorithm
        if not is_own and number % 2 == (language == "en"):
            continue  # A lesson's other algorithms take turns at the languages.
        user.session.open(lesson_source(lesson), algorithm)
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        user.settle()
        seen_faults += found_in_run(user, SMALL, Mode if is_own else [Mode.DECIMAL], 4 if is_own else 2)
        user.space.sentence.pseudocode.setChecked(True)
        seen_faults += faults_of_canvas(user.space.centre.pseudocode)
        user.space.sentence.pseudocode.setChecked(False)
        if is_own:
            seen_faults += found_in_run(user, LARGE, stops=3)
            user.window.presenter.start()
            user.window.setWindowState(Qt.WindowState.WindowNoState)
            seen_faults += [f"presenting {fault}" for fault in found_in_run(user, SMALL, stops=3)]
            user.window.presenter.end()
    assert not seen_faults, "\n".join(seen_faults)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_list_of_lessons_has_room_for_every_title(start, language):
    set_language(language)
    tree = start().lessons.tree
    tree.expandAll()
    items = [
        item
        for n in range(tree.topLevelItemCount())
        for top in [tree.topLevelItem(n)]
        for item in (top, *map(top.child, range(top.childCount())))
    ]
    room = {
        item.text(0): tree.visualItemRect(item).width() - tree.sizeHintForIndex(tree.indexFromItem(item)).width()
        for item in items
    }
    assert [title for title, left in room.items() if left < 0] == []


@pytest.mark.parametrize("name", ["light", "dark"])
def test_every_colour_of_text_has_enough_contrast_on_every_ground(qapp, name):
    theme = load_theme(name)
    assert contrast(QColor("#767676"), QColor("white")) == pytest.approx(4.54, abs=0.01)
    inks = [colour for name, colour in theme.named.items() if name not in ("paper", "panel", "raised", "line")]
    for colour in (*inks, *theme.rivals):
        assert (
            min(contrast(colour, ground) for ground in (theme.paper, theme.panel, theme.raised, theme.tint(colour)))
            >= 4.5
        )


@pytest.mark.parametrize("algorithm", ["viterbi", "forward-backward", "every-path", "estimate"])
def test_no_label_on_a_real_corpus_overlaps_another(start, tagged, algorithm):
    source = edited(open_file(tagged / "en_ewt-dev.conllu"), {"input": FORTY_WORDS, "order": 2, "algorithm": algorithm})
    walk(start(source), [Mode.DECIMAL])


@pytest.mark.parametrize("words", ["fly", "I fly can", "I can " + "x" * 300, "can " * 400])
@pytest.mark.parametrize("algorithm", ["viterbi", "forward-backward", "k-best", "every-path"])
def test_dead_and_long_sentences_are_legible(start, words, algorithm):
    walk(start(edited(lesson_source("i-can-can"), {"input": words, "algorithm": algorithm})), [Mode.DECIMAL])


@pytest.mark.parametrize("algorithm", ["viterbi", "inside-outside", "forest", "estimate", "derive"])
def test_no_label_on_a_real_treebank_overlaps_another(start, data, algorithm):
    words = " ".join(FORTY_WORDS.split()[:17])
    source = edited(open_file(data / "treebank" / "gum-dev.ptb"), {"input": words, "algorithm": algorithm})
    walk(start(source), [Mode.DECIMAL])


@pytest.mark.parametrize("words", ["fly", "candy the like", "children like " + "x" * 300, "candy " + "for candy " * 12])
@pytest.mark.parametrize("algorithm", ["viterbi", "inside-outside", "forest", "derive"])
def test_unparsed_and_long_sentences_are_legible(start, words, algorithm):
    walk(start(edited(lesson_source("candy-bar"), {"input": words, "algorithm": algorithm})), [Mode.DECIMAL])


def test_many_tied_analyses_are_legible(start):
    walk(start(edited(lesson_source("a-a-a"), {"input": "a " * 8, "algorithm": "viterbi"})), [Mode.DECIMAL])
