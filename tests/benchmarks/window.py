"""How quickly the window starts and steps."""

import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager

from tests.samples import FORTY_WORDS

FIRST_PAINT = """
import os
from PySide6.QtCore import QTimer
def leave_after(paint):
    def painted(self, event):
        paint(self, event)
        QTimer.singleShot(0, lambda: os._exit(0))
    return painted
"""
BARE = """
import numpy
from PySide6.QtWidgets import QApplication, QWidget
class Bare(QWidget):
    paintEvent = leave_after(QWidget.paintEvent)
app = QApplication([]); window = Bare(); window.resize(1366, 768); window.show(); app.exec()
"""
OURS = """
import main
from gui.stages.area import StageArea
plain = StageArea.paintEvent
StageArea.paintEvent = lambda self, event: (leave_after(plain) if self.stage else plain)(self, event)
main.main([])
"""


@contextmanager
def shown_window():
    if not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from gui.state.settings import Settings
    from gui.window import Window, application

    with tempfile.TemporaryDirectory() as os.environ["TRELLISLAB_HOME"]:
        app, window = application(), Window(Settings())
        window.show()
        yield app, window
        window.close()


def seconds_to_first_paint(script):
    """With byte code cached, as in any installation, even where this shell forbids writing it."""
    cached = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": os.environ["TRELLISLAB_HOME"]}
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", FIRST_PAINT + script], env=cached, check=True, capture_output=True)
    return time.perf_counter() - start


def step_times(app, session, source, steps):
    """From the call that a key makes until the whole window is painted."""
    session.open(source)
    session.wait()
    app.processEvents()
    times = []
    for index in steps(len(session.player.run)):
        start = time.perf_counter()
        session.player.go(index)
        app.processEvents()
        times.append(time.perf_counter() - start)
    return times


def longest_stall(source):
    """The most seconds that the event loop goes without a turn, from opening a problem until it is solved."""
    from PySide6.QtCore import QTimer

    with shown_window() as (app, window):
        window.start()
        app.processEvents()
        beats, timer = [time.perf_counter()], QTimer(interval=2)
        timer.timeout.connect(lambda: beats.append(time.perf_counter()))
        timer.start()
        window.session.open(source)
        while window.session.worker.progress:
            app.processEvents()
            time.sleep(0.001)
        timer.stop()
        assert window.session.error is None
    return max(later - earlier for earlier, later in itertools.pairwise(beats))


def measure(folder):
    from algorithms.catalogue import open_file
    from algorithms.course.lessons import lesson_source
    from algorithms.problems.source import edited

    with shown_window() as (app, window):
        corpus = open_file(folder / "tagged" / "en_ewt-dev.conllu")
        cases = {"toy": (lesson_source("i-can-can"), lambda n: [*range(1, n), 0] * 5)}
        for order in (1, 2):
            source = edited(corpus, {"input": FORTY_WORDS, "order": order})
            cases[f"step, order {order}"] = source, lambda n: range(n // 2, n // 2 + 100)
            cases[f"scrub, order {order}"] = source, lambda n: range(1, n, n // 97)
        times = {name: [] for name in cases}
        for _ in range(3):
            for name, case in cases.items():
                times[name] += step_times(app, window.session, *case)
        toy, slowest = statistics.median(times["toy"]), statistics.quantiles(times.pop("toy"), n=20)[-1]
        figure = f"{toy * 1000:.1f} ms (95th percentile {slowest * 1000:.1f} ms)"
        yield "painted step, “I can can”", figure, "≤ 16.7 ms", slowest <= 1 / 60
        for name, own in times.items():
            real = statistics.median(own)
            yield (
                f"painted {name}, 40 words, 49 tags",
                f"{real / toy:.2f} × toy ({real * 1000:.1f} ms)",
                "≤ 2",
                real <= 2 * toy,
            )
        pairs = [(seconds_to_first_paint(BARE), seconds_to_first_paint(OURS)) for _ in range(8)][1:]
    bare, ours = map(statistics.median, zip(*pairs, strict=True))
    yield (
        "start to first painted lesson",
        f"{ours / bare:.2f} × bare ({ours:.2f} s, {bare:.2f} s)",
        "≤ 3",
        ours <= 3 * bare,
    )
