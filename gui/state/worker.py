"""Running work on another thread. Quick work is waited for, so that the window does not flicker."""

import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from algorithms.problems.messages import ProblemError
from algorithms.progress import Cancelled, Watcher, watched_by

_WAIT_SECONDS = 0.04
"""The window waits this long for a result before it shows progress."""
_POLL_MILLISECONDS = 30
_PARTIAL_SECONDS = 0.33
_REST_SECONDS = 0.04
_FIRST_REST_SECONDS = 0.3
"""The work rests while the window draws a partial result. The first rest is longer, since widgets are built."""
_SWITCH_SECONDS = 0.0002
"""How often Python switches threads.

Drawing a frame calls into Python hundreds of times, and at the usual 5 ms each call would wait that long.
"""


class _Job(Watcher):
    """One piece of work on its thread.

    The thread only sets attributes, which the window polls, so no Qt object is touched from two threads.
    """

    def __init__(self, work: Callable[[], Any], adapt: Callable[[Any], Any]) -> None:
        self.progress = ("", 0, 0)
        self.result: Any = None
        self.partial: Any = None
        self._adapt = adapt
        self._next_partial_at = time.monotonic() + _WAIT_SECONDS
        self.error: Exception | None = None
        self.resting_until = 0.0
        self.thread = threading.Thread(target=self._run, args=(work,), name="trellislab-worker", daemon=True)

    def advance(self, task: str, done: int, total: int) -> None:
        self.progress = (task, done, total)

    def give_way(self) -> None:
        if (rest := self.resting_until - time.monotonic()) > 0:
            time.sleep(rest)

    def offer(self, partial: Callable[[], Any]) -> None:
        if time.monotonic() >= self._next_partial_at:
            self.partial = self._adapt(partial())
            self._next_partial_at = time.monotonic() + _PARTIAL_SECONDS

    def _run(self, work: Callable[[], Any]) -> None:
        try:
            with watched_by(self):
                self.result = work()
        except Exception as error:
            self.error = error


class Worker(QObject):
    """Runs one piece of work at a time, and reports on it by signals on the window's thread."""

    finished = Signal(object)
    """The work has returned this result."""
    failed = Signal(object)
    """The work has raised this exception."""
    grew = Signal(object)
    """The work is still going on, and has published this partial result."""
    progressed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._abandoned: list[_Job] = []
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def progress(self) -> tuple[str, int, int] | None:
        """The name of the task, how much of it is done, and its size. It is None while the worker is idle."""
        return self._job.progress if self._job else None

    def start(self, work: Callable[[], Any], adapt: Callable[[Any], Any] = lambda partial: partial) -> None:
        """Start work, and abandon any earlier work. `adapt` converts each partial result, on the worker's thread."""
        self.abandon()
        sys.setswitchinterval(_SWITCH_SECONDS)
        self._job = _Job(work, adapt)
        self._job.thread.start()
        self._timer.start()
        self.wait(_WAIT_SECONDS)

    def wait(self, seconds: float | None = None) -> None:
        if self._job:
            self._job.thread.join(seconds)
            self._poll()

    def cancel(self) -> None:
        """Ask the work to stop. What it has finished is still delivered."""
        if self._job:
            self._job.cancelled = True

    def shut_down(self) -> None:
        self.abandon()
        for job in self._abandoned:
            job.thread.join(2)

    def abandon(self) -> None:
        """Ask the work to stop, and ignore whatever it delivers."""
        self.cancel()
        self._abandoned = [job for job in (*self._abandoned, self._job) if job and job.thread.is_alive()]
        self._job = None
        self._timer.stop()

    def _poll(self) -> None:
        job = self._job
        if job and not job.thread.is_alive():
            self.abandon()
            if job.error is None:
                self.finished.emit(job.result)
            else:
                self.failed.emit(job.error)
                if not isinstance(job.error, ProblemError | Cancelled | MemoryError):
                    sys.excepthook(type(job.error), job.error, job.error.__traceback__)
        elif job and job.partial is not None:
            partial = job.partial
            job.partial = None
            job.resting_until = time.monotonic() + (_REST_SECONDS if job.resting_until else _FIRST_REST_SECONDS)
            self.grew.emit(partial)
        self.progressed.emit()
