"""A picture that reuses parts of the frames before it looks like one that is painted from nothing."""

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from algorithms.course.lessons import lesson_source
from gui.drawing.glyphs import ShapedText
from gui.drawing.ink import Ink
from gui.stages.registry import stage_for
from gui.state.theme import load_theme

ROUNDING = 2


def frame(stage, view, theme, hover=None, density=1):
    image = QImage(1240 * density, 380 * density, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(density)
    image.fill(theme.paper)
    with QPainter(image) as painter:
        ink = Ink(painter, theme, hover)
        stage.show(ink, view, QRectF(0, 0, 1240, 380))
    return np.array(image.constBits(), np.int16), [(hit.rect, hit.ref) for hit in ink.hits]


@pytest.mark.parametrize("lesson", ["overfitting", "separable-plane", "hahn", "lottery", "pseudowords", "candy-bar"])
def test_kept_parts_follow_the_step_the_pointer_the_theme_and_the_screen(start, monkeypatch, lesson):
    monkeypatch.setattr(ShapedText, "runs", lambda *_: None)
    user = start(lesson_source(lesson))
    scene = user.space.stage.stage.scene
    stage = stage_for(scene)
    light = load_theme("light")
    for index in (0, 0, 1, 2, 3, 3, 2):
        user.session.player.go(index)
        user.session.wait()
        _, hits = frame(stage, user.session.view(), light)
    view = user.session.view()
    pointed = next(ref.quantity for _, ref in hits if ref)
    for setting in ((light,), (light,), (light, pointed), (load_theme("dark"),), (light, None, 2), (light, None, 2)):
        pixels, hits = frame(stage, view, *setting)
        fresh_stage = stage_for(scene)
        with monkeypatch.context() as patch:
            patch.setattr("gui.drawing.kept.KeptParts.draw", lambda *arguments: arguments[-1]())
            patch.setattr("gui.drawing.backdrop.Backdrop.draw", draw_directly)
            fresh_pixels, fresh_hits = frame(fresh_stage, view, *setting)
        assert hits == fresh_hits
        assert np.abs(pixels - fresh_pixels).max() <= ROUNDING


def draw_directly(backdrop, ink, rect, key, draw):
    with ink.frame(rect):
        draw(ink)
