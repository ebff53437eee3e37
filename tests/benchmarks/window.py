"""How quickly the window starts and steps."""

import itertools
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from tests.samples import FORTY_WORDS

CHECKOUT = Path(__file__).parents[2]
ROUNDS = 3
LISTED_LESSONS = 5
FIFTEEN_WORDS = "The committee said on Tuesday that it would not approve the new budget for schools"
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


class Times(NamedTuple):
    """The seconds of a case, each in its quickest round."""

    step: float
    opening: float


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


def seconds_to_first_paint(script, checkout=CHECKOUT):
    """With byte code cached, as in any installation, even where this shell forbids writing it."""
    cached = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": os.environ["TRELLISLAB_HOME"]}
    command = [sys.executable, "-c", FIRST_PAINT + script]
    start = time.perf_counter()
    subprocess.run(command, cwd=checkout, env=cached, check=True, capture_output=True)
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


@contextmanager
def stepper(checkout):
    """A function that times a case in a new process, with the code of a checkout."""
    command = [sys.executable, "-P", Path(__file__).with_name("stepper.py")]
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"PYTHONPATH": str(checkout), "TRELLISLAB_HOME": home}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, cwd=checkout, env=environment, text=True, **pipes) as child:

            def times_of(case):
                print(json.dumps(case), file=child.stdin, flush=True)
                answer = child.stdout.readline()
                assert answer, f"{checkout} could not step through {case}."
                return json.loads(answer)

            yield times_of


def first_visits(checkouts, cases, walk):
    """For each checkout and each case, the seconds of its median step and of opening it.

    The checkouts take turns at each case. Each round has new processes, so that no step is visited twice.
    """
    rounds = [{name: [] for name in cases} for _ in checkouts]
    for _ in range(ROUNDS):
        with ExitStack() as stack:
            steppers = [stack.enter_context(stepper(checkout)) for checkout in checkouts]
            for name, case in cases.items():
                for times_of, by_case in zip(steppers, rounds, strict=True):
                    times = times_of(case | {"walk": walk})
                    by_case[name].append((statistics.median(times["steps"]), times["opening"]))
    return [{name: Times(*map(min, zip(*times, strict=True))) for name, times in by_case.items()} for by_case in rounds]


def large_cases(folder):
    corpus = str((folder / "tagged" / "en_ewt-dev.conllu").resolve())
    treebank = str((folder / "treebank" / "gum-train.ptb").resolve())
    return {
        "40 words, order 1": {"file": corpus, "keys": {"input": FORTY_WORDS, "order": 1}},
        "40 words, order 2": {"file": corpus, "keys": {"input": FORTY_WORDS, "order": 2}},
        "15 words, GUM": {"file": treebank, "keys": {"input": FIFTEEN_WORDS}, "algorithm": "viterbi"},
    }


def lesson_rows(times, lessons, walk):
    steps = {name: times[name].step * 1000 for name in lessons}
    slowest = max(steps, key=steps.get)
    figure = f"{statistics.median(steps.values()):.1f} ms; slowest {steps[slowest]:.1f} ms ({slowest})"
    yield f"painted step {walk}, {len(lessons)} lessons", figure, "≤ 16.7 ms", steps[slowest] <= 1000 / 60


def rows_beside(ours, theirs, lessons, walk):
    """Our times as multiples of the other checkout's."""
    ratios = {name: ours[name].step / theirs[name].step for name in ours}
    slower = sorted((name for name in lessons if ratios[name] > 1), key=ratios.get, reverse=True)
    figure = f"{statistics.median(map(ratios.get, lessons)):.2f} × the other; {len(slower)} lessons are slower"
    yield f"painted step {walk}, median lesson", figure, "none slower", not slower
    for name in [*slower[:LISTED_LESSONS], *(name for name in ours if name not in lessons)]:
        figure = f"{ratios[name]:.2f} × the other ({ours[name].step * 1000:.1f} ms, {theirs[name].step * 1000:.1f} ms)"
        yield f"    {name}", figure, "≤ 1", ratios[name] <= 1
    opening = statistics.median(ours[name].opening / theirs[name].opening for name in lessons)
    yield "    opening the median lesson", f"{opening:.2f} × the other", "", True


def measure_lessons(folder, other):
    """The steps of all lessons, and beside those of another checkout if there is one."""
    from algorithms.course.lessons import lesson_names

    lessons = sorted(lesson_names())
    cases = {name: {"lesson": name} for name in lessons}
    if other:
        cases |= large_cases(folder)
    for walk in ("in order", "by jumps"):
        ours, *others = first_visits([CHECKOUT, other] if other else [CHECKOUT], cases, walk)
        yield from lesson_rows(ours, lessons, walk)
        for theirs in others:
            yield from rows_beside(ours, theirs, lessons, walk)


def start_beside(other):
    with tempfile.TemporaryDirectory() as os.environ["TRELLISLAB_HOME"]:
        pairs = [(seconds_to_first_paint(OURS), seconds_to_first_paint(OURS, other)) for _ in range(12)][1:]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    figure = f"{ours / theirs:.2f} × the other ({ours:.2f} s, {theirs:.2f} s)"
    return "start to first painted lesson", figure, "≤ 1", ours <= theirs


def measure(folder):
    """`TRELLISLAB_BESIDE` may name the folder of another checkout, which has the same lessons."""
    other = os.environ.get("TRELLISLAB_BESIDE")
    yield from measure_alone(folder)
    yield from measure_lessons(folder, other and Path(other).resolve())
    if other:
        yield start_beside(other)


def measure_alone(folder):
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
