import pytest
from PySide6.QtCore import QPointF

from algorithms.catalogue import open_file
from algorithms.course.lessons import chapters, lesson_names, lesson_source
from algorithms.language import LANGUAGES, set_language
from algorithms.problems.source import Source, edited
from gui.state.settings import Settings
from tests.gui.legibility import faults, faults_of_widgets
from tests.samples import TELESCOPE, seven_tags_text

LAPTOP = (1366, 700)
TYPED_TOYS = ["i-can-can", "garden-path", "trigram", "candy-bar", "pp-attachment", "two-dice", "schwester", "hallo"]
TRAINED_TOYS = ["eine-katze", "grammar-em", "hahn", "add-lambda", "overfitting", "four-trees", "unknown-words"]


@pytest.fixture
def laptop(start):
    def opened():
        user = start()
        user.window.resize(*LAPTOP)
        user.settle()
        return user

    return opened


def open_lesson(user, name):
    user.session.open(lesson_source(name))
    user.settle()
    user.settle()  # The lesson's text takes its lines only when it knows its width.


def stage_share(user):
    return user.space.stage.width() * user.space.stage.height() / (LAPTOP[0] * LAPTOP[1])


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_stage_has_half_of_a_small_laptops_window_in_every_lesson(laptop, language):
    set_language(language)
    user = laptop()
    user.window.setUpdatesEnabled(False)
    shares = {}
    for lesson in (lesson for chapter in chapters() for lesson in chapter.lessons):
        open_lesson(user, lesson.name)
        shares[lesson.name] = stage_share(user)
    assert user.window.size().toTuple() == LAPTOP
    assert {name: share for name, share in shares.items() if share < 0.5} == {}


def test_the_stage_has_half_of_the_window_at_the_first_start(laptop):
    user = laptop()
    user.window.welcome()
    user.settle()
    assert user.space.welcome.isVisible()
    assert stage_share(user) >= 0.5


def test_a_toys_tables_do_not_scroll(laptop):
    user = laptop()
    user.space.tabs.drawer.pin.click()
    scrolling = []
    for name in TYPED_TOYS + TRAINED_TOYS:
        open_lesson(user, name)
        user.press("End")
        user.settle()
        assert user.model.grids
        bars = [bar for grid in user.model.grids for bar in (grid.verticalScrollBar(), grid.horizontalScrollBar())]
        scrolling += [name for bar in bars if bar.maximum()]
    assert scrolling == []


def test_a_number_leads_to_its_cell_while_the_model_is_out_of_sight(user):
    working = user.space.working
    user.go_to("delta(VB,3)")
    place = user.place_of(working, "transition(VB|AUX)")
    user.session.point_at(working.hit_at(QPointF(place)).ref.quantity)
    assert user.space.header.model.property("lit")
    assert not user.space.model.isVisible()
    user.click(working, place)
    grid = user.space.model.grids[0]
    assert (grid.isVisible(), grid.hasFocus()) == (True, True)
    assert grid.cells.entry(grid.currentIndex().row(), grid.currentIndex().column()) == (("AUX",), "VB")


def test_escape_first_takes_the_keyboard_back_and_then_puts_the_model_away(user):
    user.click_cell(0, 0, 0)
    user.press("Escape")
    assert (user.space.stage.hasFocus(), user.space.model.isVisible()) == (True, True)
    user.press("Escape")
    assert (user.space.model.isVisible(), user.space.centre.card.isVisible()) == (False, False)


@pytest.mark.parametrize("is_pinned", [False, True])
def test_choosing_a_lesson_closes_the_drawers_unless_they_are_pinned(user, is_pinned):
    user.click(user.space.header.model)
    user.click(user.space.header.lessons)
    for drawer in (user.space.lessons.drawer, user.space.tabs.drawer):
        drawer.pin.setChecked(is_pinned)
    user.type("candy")
    user.press("Return")
    assert user.session.document.source.name == "candy-bar"
    assert (user.space.lessons.isVisible(), user.space.model.isVisible()) == (is_pinned, is_pinned)
    assert user.space.stage.hasFocus()


def test_pinned_panels_and_the_pseudocode_come_back_at_the_next_start(start):
    user = start()
    user.space.tabs.drawer.pin.click()
    user.press("P")
    user.window.close()
    assert (Settings.load().model_pinned, Settings.load().lessons_pinned) == (True, False)
    space = start().space
    assert space.model.isVisible()
    assert space.centre.pseudocode.isVisible()
    assert not space.lessons.isVisible()


def test_with_width_to_spare_the_model_shows_by_itself_until_it_is_closed(user):
    user.window.resize(1920, 1000)
    user.settle()
    assert user.space.model.isVisible()
    open_lesson(user, "monty-hall")
    assert not user.space.model.isVisible()
    open_lesson(user, "candy-bar")
    assert user.space.model.isVisible()
    user.click(user.space.header.model)
    open_lesson(user, "i-can-can")
    assert not user.space.model.isVisible()


def test_the_pseudocode_stands_beside_the_stage_and_not_over_it(user):
    user.press("P")
    stage = user.space.stage.geometry()
    code = user.space.centre.pseudocode.geometry()
    assert (code.top(), code.bottom()) == (stage.top(), stage.bottom())
    assert stage.right() < code.left()


def test_the_stage_keeps_its_size_through_a_run(user):
    sizes = set()
    for _ in range(len(user.player.run)):
        sizes.add(user.space.stage.size().toTuple())
        user.press("Right")
    assert len(sizes) == 1


def test_the_player_offers_skipping_only_in_a_large_trellis(start, tagged):
    assert not start().space.transport.skip.isVisible()
    user = start(edited(open_file(tagged / "en_ewt-dev.conllu"), {"input": "Zorbs glimmer"}))
    assert user.space.transport.skip.isVisible()
    user.press("K")
    for _ in range(6):
        user.press("Right")
    assert user.space.transport.skip.isChecked()
    assert user.player.index > 6


@pytest.mark.parametrize(
    ("text", "algorithm"),
    [
        (seven_tags_text(has_end=True), "viterbi"),
        (seven_tags_text(), "forward-backward"),
        (TELESCOPE, "inside-outside"),
    ],
    ids=["seven tags", "seven tags both ways", "telescope"],
)
def test_an_exam_sized_problem_shows_whole_in_a_small_window(start, text, algorithm):
    user = start(edited(Source(text), {"algorithm": algorithm}))
    user.window.resize(1280, 720)
    for fifth in (1, 2, 3):
        user.player.go(len(user.player.run) * fifth // 5)
        user.settle()
        assert faults(user.window) == []
        stage = user.space.stage.stage
        assert not stage.across.needed
        assert not stage.down.needed
        assert not user.session.working().folded


def test_no_control_of_the_model_is_cut_off_in_german(laptop):
    set_language("de")
    user = laptop()
    user.window.setUpdatesEnabled(False)
    user.space.tabs.drawer.pin.click()
    cut_off = []
    for name in sorted(lesson_names()):
        open_lesson(user, name)
        cut_off += [f"{name}: {fault}" for fault in faults_of_widgets(user.window)]
    assert cut_off == []


def test_a_short_list_takes_no_more_width_when_the_model_first_slides_in(laptop):
    user = laptop()
    open_lesson(user, "candy-bar")
    user.press("End")
    user.space.tabs.toggle()
    user.settle()
    user.settle()
    assert len(user.space.model.grids) == 1
    assert user.space.tabs.width() < LAPTOP[0] / 3
