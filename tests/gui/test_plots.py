import subprocess
import sys
from dataclasses import dataclass

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtWidgets import QApplication

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.display.formats import NumberFormat
from algorithms.language import set_language
from algorithms.problems.source import edited
from algorithms.reports.pages import Picture
from algorithms.resources import ASSETS
from algorithms.steps.runs import Scene
from gui.drawing.ticks import linear_ticks, logarithmic_ticks
from gui.export.tikz import tikz
from gui.headless import Request, exported
from gui.stages.registry import stage_for
from tests.gui.legibility import faults_of_canvas

ZIPF = edited(lesson_source("collocations"), {"algorithm": "zipf"})


def show(user, scene):
    user.press("End")
    user.space.stage.choose(scene)
    user.space.stage.repaint()
    return user.space.stage


def shown_axes(area):
    area.repaint()
    return area.stage.axes[0]


def turn_wheel(area, point, notches):
    buttons = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(area, QWheelEvent(point, point, QPoint(), QPoint(0, 120 * notches), *buttons))
    area.repaint()


def test_the_wheel_zooms_logarithmic_axes_about_the_pointer(start):
    area = show(start(ZIPF), "ranks")
    before = shown_axes(area)
    turn_wheel(area, area.viewports[0][0].center(), notches=5)
    after = shown_axes(area)
    for old, new in ((before.x, after.x), (before.y, after.y)):
        assert (old.high - old.low) / (new.high - new.low) == pytest.approx(1.25**5)
        assert new.low + new.high == pytest.approx(old.low + old.high)


def test_a_drag_pans_a_plot_and_the_keys_zoom_and_reset_it(start):
    user = start(ZIPF)
    area = show(user, "ranks")
    whole = shown_axes(area).x
    user.menu("Zoom in")
    zoomed = shown_axes(area).x
    assert zoomed.high - zoomed.low == pytest.approx((whole.high - whole.low) / 1.25)
    turn_wheel(area, area.viewports[0][0].center(), notches=5)
    before = shown_axes(area).x
    rect = area.viewports[0][0]
    point = rect.center().toPoint()
    user.bot.mousePress(area, Qt.MouseButton.LeftButton, pos=point)
    user.bot.mouseMove(area, point - QPoint(80, 0))
    user.bot.mouseRelease(area, Qt.MouseButton.LeftButton, pos=point - QPoint(80, 0))
    assert shown_axes(area).x.low - before.low == pytest.approx((before.high - before.low) * 80 / rect.width())
    user.menu("Fit to the stage")
    assert shown_axes(area).x == whole


@pytest.mark.parametrize(
    ("source", "scene"),
    [(ZIPF, "ranks"), (ZIPF, "linear"), (lesson_source("eine-katze"), "curves"), (lesson_source("climbing"), "plane")],
)
def test_the_ticks_stay_legible_at_every_zoom(start, source, scene):
    area = show(start(source), scene)
    for _ in range(8):
        turn_wheel(area, area.viewports[0][0].center() + QPointF(40, 20), notches=5)
        assert faults_of_canvas(area) == []


def test_a_dot_is_painted_where_the_pointer_finds_it(start):
    user = start(ZIPF)
    area = show(user, "ranks")
    turn_wheel(area, area.viewports[0][0].topLeft() + QPointF(30, 30), notches=3)
    (plot,) = area.stage.scene.plots(user.player.index, ())
    dots = next(trace for trace in plot.traces if len(trace.x) > 1000)
    axes = shown_axes(area)
    rect = area.viewports[0][0]
    point = rect.topLeft() + (axes.point(dots.x[3], dots.y[3]) - axes.body.topLeft()) * rect.width() / axes.body.width()
    assert area.hit_at(point).ref.quantity == dots.point(3)[1].quantity
    assert QColor(area.grab().toImage().pixel(point.toPoint())) == user.session.theme.series(dots.colour)


def test_a_plot_is_exported_as_vectors_and_text(qapp):
    outcome = solve(parse(ZIPF))
    run = outcome.solution.runs[0]
    request = Request(0, len(run) - 1, NumberFormat(), view="ranks")
    svg = exported(outcome, ".svg", request).decode()
    assert "<image" not in svg
    assert ">1,000</text>" in svg
    assert svg.count("<path") > 100
    assert b"/Subtype /Image" not in exported(outcome, ".pdf", request)
    scene = next(scene for scene in run.scenes if scene.name == "ranks")
    assert "{1,000};" in tikz(Picture(run, len(run) - 1, NumberFormat(), scene))


def test_ticks_are_written_in_the_readers_language():
    set_language("de")
    assert [tick.text for tick in linear_ticks(-0.5, 0.5, 2)] == ["−0,5", "0,0", "0,5"]
    assert [tick.value for tick in logarithmic_ticks(np.log10(105), np.log10(155), 3)] == [120, 140]


def test_only_plots_import_pyqtgraph():
    modules = "gui.window, gui.stages.tables.tables, gui.stages.bars.bars, gui.stages.trellis.trellis"
    code = f"import sys, {modules}; print('pyqtgraph' in sys.modules)"
    result = subprocess.run([sys.executable, "-c", code], cwd=ASSETS.parent, capture_output=True, text=True, check=True)
    assert result.stdout.strip() == "False"


def test_a_scene_without_a_stage_says_where_to_register_one():
    @dataclass(frozen=True, eq=False)
    class MazeScene(Scene):
        pass

    with pytest.raises(LookupError, match=r"MazeScene.*registry\.py"):
        stage_for(MazeScene())


@pytest.mark.parametrize("lesson", ["zipf", "converging", "separable-plane", "local-optima"])
def test_a_zoomed_plot_says_so_and_a_click_shows_all_again(start, lesson):
    user = start(lesson_source(lesson))
    user.press("End")
    area = user.space.stage
    area.repaint()
    rect, viewport = area.viewports[0]
    hits_before = sum(hit.action is not None for hit in area.hits)
    turn_wheel(area, rect.center(), notches=8)
    assert faults_of_canvas(area) == []
    (button,) = [hit for hit in area.hits if getattr(hit.action, "__name__", "") == "reset_zoom"]
    user.click(area, button.rect.center().toPoint())
    area.repaint()
    assert not viewport.is_zoomed_in
    assert sum(hit.action is not None for hit in area.hits) == hits_before


def test_a_zoomed_plot_follows_the_marked_word(start):
    user = start(ZIPF)
    area = show(user, "ranks")
    turn_wheel(area, area.viewports[0][0].bottomRight() - QPointF(9, 9), notches=10)
    assert shown_axes(area).x.low > 1
    first_rank = next(index for index, step in enumerate(user.player.run) if step.quantity.symbol.name == "product")
    user.player.go(first_rank)
    (mark,) = [mark for mark in area.stage.scene.plots(first_rank, ())[0].marks if mark.strong]
    axes = shown_axes(area)
    assert axes.body.adjusted(-1, -1, 1, 1).contains(axes.point(mark.x, mark.y))


def test_the_last_tick_of_an_axis_keeps_its_label(qapp):
    outcome = solve(parse(lesson_source("converging")))
    last = len(outcome.solution.runs[0]) - 1
    assert b">100,000<" in exported(outcome, ".svg", Request(0, last, NumberFormat()))
