"""Times painted steps for `window.py`, in a process of its own, so that it can run the code of any checkout.

It reads one case a line, as JSON, and answers with the processor time of opening it and of each step, in seconds.
"""

import json
import os
import sys
import time
from pathlib import Path

WINDOW_SIZE = (1366, 768)
MOST_STEPS = 40


def in_order(length):
    """Consecutive steps: all of a short run, and the middle of a long one."""
    first = max((length - MOST_STEPS) // 2, 1)
    return range(first, min(first + MOST_STEPS, length))


def by_jumps(length):
    """Steps from all over the run, alternately from its second and its first half. None is visited twice."""
    spread = sorted({1 + (length - 2) * part // (MOST_STEPS - 1) for part in range(MOST_STEPS)}) if length > 1 else []
    half = len(spread) // 2
    return [spread[place // 2 if place % 2 else half + place // 2] for place in range(len(spread))]


def source_of(case):
    from algorithms.catalogue import open_file
    from algorithms.course.lessons import lesson_source
    from algorithms.problems.source import edited

    if "lesson" in case:
        return lesson_source(case["lesson"])
    return edited(open_file(Path(case["file"])), case["keys"])


def painted(app, session, action, *arguments):
    """The processor time from the call that a key makes until the whole window is painted."""
    start = time.process_time()
    action(*arguments)
    session.wait()
    app.processEvents()
    app.processEvents()
    return time.process_time() - start


def serve():
    from gui.state.settings import Settings
    from gui.window import Window, application

    app = application()
    window = Window(Settings(theme="light", animate=False))
    window.show()
    window.resize(*WINDOW_SIZE)
    session = window.session
    for line in sys.stdin:
        case = json.loads(line)
        opening = painted(app, session, session.open, source_of(case), case.get("algorithm"))
        assert session.error is None, session.error
        session.player.go(0)
        painted(app, session, window.update)
        indices = {"in order": in_order, "by jumps": by_jumps}[case["walk"]](len(session.player.run))
        steps = [painted(app, session, session.player.go, index) for index in indices]
        print(json.dumps({"opening": opening, "steps": steps}), flush=True)
    os._exit(0)


if __name__ == "__main__":
    serve()
