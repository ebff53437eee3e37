import pytest
from PySide6.QtCore import QPoint, Qt

from algorithms.catalogue import open_file
from algorithms.course.lessons import lesson_source
from algorithms.display.typesetting import plain
from tests.samples import FORTY_WORDS

CTRL = Qt.KeyboardModifier.ControlModifier


def test_it_opens_on_a_lesson_and_the_keys_step(user):
    assert (user.window.windowTitle(), user.step) == ("i-can-can – Trellis Lab", "delta(<s>,0)")
    for keys, index in (("Right",), 1), (("PageDown",), 2), (("Right", CTRL), 5), (("Left",), 4), (("Left", CTRL), 2):
        user.press(*keys)
        assert user.player.index == index
    user.press("End")
    assert user.space.transport.counter.text() == "step 14 of 14"
    user.press("Home")
    assert user.player.index == 0


def test_space_plays_to_the_end_and_stops(user, qtbot):
    user.space.transport.speed.setCurrentText("64×")
    user.press("Space")
    assert user.player.playing
    qtbot.waitUntil(lambda: not user.player.playing)
    assert user.player.index == 13


def test_the_scrubber_reaches_both_ends(user):
    scrubber = user.space.transport.scrubber
    user.click(scrubber, QPoint(scrubber.width() - 2, 30))
    assert user.player.index == 13
    user.click(scrubber, QPoint(2, 30))
    assert user.player.index == 0


def test_clicking_a_cell_or_a_number_goes_to_its_source(user):
    user.click(user.space.stage, user.place_of(user.space.stage, "delta(VB,3)"))
    assert user.step == "delta(VB,3)"
    user.click(user.space.working, user.place_of(user.space.working, "delta(NN,2)"))
    assert user.step == "delta(NN,2)"
    user.click(user.space.working, user.place_of(user.space.working, "emission(can|NN)"))
    grid = user.model.grids[1]
    assert grid.cells.entry(grid.currentIndex().row(), grid.currentIndex().column()) == (("NN",), "can")


def test_pointing_at_a_number_lights_up_its_source(user, qtbot):
    user.go_to("delta(VB,3)")
    for name, lit in (("delta(NN,2)", user.space.stage), ("transition(VB|AUX)", user.model)):
        user.session.point_at(None)
        before = lit.grab().toImage()
        qtbot.mouseMove(user.space.working, user.place_of(user.space.working, name))
        qtbot.waitUntil(lambda name=name: user.session.hover is not None and user.session.hover.name == name)
        assert lit.grab().toImage() != before


def test_the_format_buttons_change_the_working(user):
    user.go_to("delta(VB,3)")
    for mode, value in (("fraction", "141/200000"), ("log", "−7.257"), ("decimal", "7.05·10⁻⁴")):
        user.click(user.space.header.modes.buttons[mode])
        assert plain(user.session.working().value) == value
    user.menu("1")
    assert plain(user.session.working().value) == "7·10⁻⁴"


def test_algorithms_sentences_and_pictures_can_be_switched(user):
    user.click(user.space.header.algorithms.buttons["forward-backward"])
    user.press("Down", CTRL)
    user.click(user.space.sentence.views.buttons["diagram"])
    assert (user.step, user.space.sentence.field.text()) == ("alpha(<s>,0)", "I can can a can")
    assert user.space.stage.stage.scene.name == "diagram"


def test_a_lesson_is_found_by_search_and_opens_on_a_click(user):
    lessons = user.lessons
    lessons.search.setText("horse")
    assert [name for name, item in lessons.items.items() if not item.isHidden()] == ["garden-path"]
    user.click(lessons.tree.viewport(), lessons.tree.visualItemRect(lessons.items["garden-path"]).center())
    user.press("Right")
    assert user.step == "delta(<s> DT,1)"


def test_enter_opens_the_backoff_chain_down_to_the_corpus_and_backspace_leads_out(start):
    user = start(lesson_source("unknown-words"))
    user.go_to("delta(VERB,2)")
    user.press("Return")
    assert (user.step, user.space.stage.stage.scene.name) == ("factor(glimmed|VERB)", "chain")
    assert user.space.sentence.breadcrumbs.isVisible()
    user.click(user.space.stage, user.place_of(user.space.stage, "word_count(x…med,VERB)"))
    user.click(user.space.working, user.place_of(user.space.working, "word_count(hummed,VERB)"))
    assert "hummed/VERB" in plain(user.session.working().caption)
    for _ in range(3):
        user.press("Backspace")
    assert (user.step, user.space.stage.stage.scene.name) == ("delta(VERB,2)", "trellis")


@pytest.mark.parametrize("order", [1, 2])
def test_a_real_corpus_and_a_typed_sentence_give_a_trellis_that_follows_the_step(start, tagged, order):
    user = start(open_file(tagged / "en_ewt-dev.conllu"))
    user.model.options.controls["order"].setCurrentText({1: "bigram", 2: "trigram"}[order])
    user.click(user.space.sentence.field)
    user.type(FORTY_WORDS)
    user.press("Return")
    stage = user.space.stage
    user.player.go(len(user.player.run) * 3 // 4)
    user.settle()
    assert stage.stage.across.offset > 0
    assert len(user.session.working().rows) <= 5
    user.click(stage)
    assert user.step.startswith("delta(")
    user.menu("Zoom in")
    stage.repaint()
    assert stage.stage.down.needed
    assert (len(user.best), user.best[-1]) == (40, ".")


def test_the_tables_on_the_screen_keep_up_with_the_steps(user):
    def on_screen():
        return user.window.screen().grabWindow(user.window.winId()).toImage()

    user.menu("Animate the steps")
    for _ in range(8):
        user.press("Right")
        partly = on_screen()
        user.window.repaint()
        assert not partly.isNull()
        assert partly == on_screen()
