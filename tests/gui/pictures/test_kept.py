"""What a stage keeps from one step to the next looks and answers as if it had been drawn afresh."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.display.formats import Mode, NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import work_out
from gui.drawing.glide import Glide
from gui.drawing.ink import Ink
from gui.drawing.kept import KeptParts
from gui.stages.registry import stage_for
from gui.state.theme import load_theme
from gui.state.view import View

pytestmark = pytest.mark.usefixtures("qapp")
QUARTER_PIXEL = 90
"""A letter that stands a quarter of a pixel aside changes a pixel's colour by less than this."""


def typesetter_of(lesson):
    return Typesetter(solve(parse(lesson_source(lesson))).solution.runs[0], NumberFormat())


def view_at(typesetter, index):
    return View(typesetter, index, work_out(typesetter.run[index], typesetter))


def painted(draw, theme="light", hover=None, density=1.0, width=1100, afresh=False, glide=None):
    """The pixels and the hits of a picture. An ink that collects labels is never given kept parts."""
    image = QImage(round(width * density), round(400 * density), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(density)
    image.fill(load_theme(theme).paper)
    with QPainter(image) as painter:
        ink = Ink(painter, load_theme(theme), hover)
        ink.labels = [] if afresh else None
        ink.glide = glide or Glide()
        draw(ink, QRectF(0, 0, width, 400))
    return np.frombuffer(image.constBits(), np.uint8).astype(np.int16), [(hit.rect, hit.ref) for hit in ink.hits]


def assert_as_if_afresh(stage, view, **setting):
    def draw(ink, rect):
        stage.show(ink, replace(view, asked_about=[]), rect)

    fresh_pixels, fresh_hits = painted(draw, afresh=True, **setting)
    for _ in range(3):  # A part is seen, noted, and repeated.
        pixels, hits = painted(draw, **setting)
        assert hits == fresh_hits
        assert np.abs(pixels - fresh_pixels).max() < QUARTER_PIXEL


@pytest.mark.parametrize("lesson", ["intention-execution", "i-can-can", "scoring-a-parse", "two-dice"])
def test_a_picture_with_kept_parts_is_the_one_that_is_drawn_afresh(lesson):
    typesetter = typesetter_of(lesson)
    run = typesetter.run
    middle = len(run) // 2
    stage = stage_for(run.scene_at(middle))
    for index in (middle, middle + 1, 1, len(run) - 1):
        assert_as_if_afresh(stage, view_at(typesetter, index))
    view = view_at(typesetter, middle)
    assert_as_if_afresh(stage, view, hover=run[middle - 1].quantity)
    assert_as_if_afresh(stage, view, theme="dark")
    assert_as_if_afresh(stage, view, density=1.5)
    assert_as_if_afresh(stage, view, width=900)
    assert_as_if_afresh(stage, view_at(Typesetter(run, NumberFormat(Mode.FRACTION)), middle), width=900)


def test_a_part_is_drawn_again_only_when_its_number_changes_its_state():
    typesetter = typesetter_of("intention-execution")
    quantity = typesetter.run[50].quantity
    kept = KeptParts()
    drawn_at = []
    for index in (2, 3, 4, 50, 95, 96, 5):
        view = view_at(typesetter, index)

        def draw(view=view):
            drawn_at.append(view.index)
            return view.known(quantity)

        with QPainter(image := QImage(9, 9, QImage.Format.Format_RGB32)) as painter:
            assert kept.draw(Ink(painter, load_theme("light")), view, "cell", image.size(), draw) == (index >= 50)
    assert drawn_at == [2, 50, 95, 5]


def test_a_part_is_not_kept_while_it_glides():
    view = view_at(typesetter_of("intention-execution"), 2)
    kept = KeptParts()
    glide = Glide()
    glide("bar", 0.0)
    glide.begin()
    lengths = []

    def draw(ink, rect):
        lengths.append(kept.draw(ink, view, "bar", rect, lambda: ink.glide("bar", 1.0)))

    for glide.time in (0.0, 0.5, 1.0, 1.0):
        painted(draw, glide=glide)
    assert lengths == [0.0, 0.5, 1.0, 1.0]
