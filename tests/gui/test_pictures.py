import itertools

import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from algorithms.catalogue import open_file, parse
from algorithms.lessons import lesson_source
from algorithms.problems.source import edited
from algorithms.steps.formats import Mode, NumberFormat
from gui.ink import Ink
from gui.stages.trellis_layout import ColumnText, box_layout, heat_layout
from tests.samples import FORTY_WORDS, every_lesson_run


def assert_legible(canvas):
    image = QImage(canvas.size(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        ink = Ink(painter, canvas.session.theme)
        ink.labels = []
        canvas.draw(ink, QRectF(canvas.rect()))
    assert ink.labels
    inner = [(text, rect.adjusted(0.5, 0, -0.5, 0)) for text, rect in ink.labels]
    where = (type(canvas).__name__, canvas.session.player.index, canvas.session.numbers.mode)
    assert not [text for text, rect in inner if not QRectF(canvas.rect()).contains(rect)], where
    assert not [(a, b) for (a, one), (b, other) in itertools.combinations(inner, 2) if one.intersects(other)], where


def walk(user, modes):
    user.window.resize(1280, 720)
    user.settle()
    assert user.window.width() == 1280
    last = len(user.player.run) - 1
    for scene, mode, index in itertools.product(user.player.run.scenes, modes, (0, last // 3, last * 2 // 3, last)):
        user.space.stage.choose(scene.name)
        user.session.set_numbers(NumberFormat(mode))
        user.player.go(index)
        user.settle()
        for canvas in (user.space.stage, user.space.working, user.space.transport.scrubber):
            assert_legible(canvas)


@pytest.mark.parametrize(("lesson", "algorithm"), every_lesson_run())
def test_no_label_of_a_lesson_overlaps_another_or_leaves_its_panel(start, lesson, algorithm):
    user = start(edited(lesson_source(lesson), {"algorithm": algorithm}))
    walk(user, Mode if parse(lesson_source(lesson)).algorithm().name == algorithm else [Mode.DECIMAL])
    user.space.tabs.setCurrentWidget(user.space.pseudocode)
    assert_legible(user.space.pseudocode)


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


def test_boxes_get_plainer_as_columns_grow_and_never_touch():
    def layout(rows):
        return box_layout([1, rows, rows], [ColumnText(30, 30, 60)] * 3, 3, 60, (800, 400))

    assert [layout(rows) and layout(rows).values for rows in (3, 7, 15, 30)] == [3, 1, 0, None]
    assert all(layout(rows).pitch > layout(rows).box_height for rows in range(1, 18))


def test_a_heat_map_fits_its_height_and_names_the_tags_that_matter():
    layout = heat_layout([40] * 40, range(51), (800, 300), zoom=1)
    assert layout.height == pytest.approx(300)
    assert layout.named == sorted(layout.named)
    assert sum(layout.named) >= 17
    assert all(heat_layout([40] * 40, range(51), (800, 300), zoom=2.5).named)
