"""Work off the window's thread. Work that is quick looks as if it were done on the spot."""

import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from algorithms.problems.messages import ProblemError
from algorithms.progress import Cancelled, Watcher, watched_by

_GRACE = 0.04
"""Seconds for which the window waits before it shows progress."""
_POLL_MILLISECONDS = 30
_PARTIAL_SECONDS = 0.33
_REST_SECONDS, _FIRST_REST_SECONDS = 0.04, 0.3
"""The work rests while the window draws a partial result. For the first, it has new widgets to build."""
_SWITCH_SECONDS = 0.0002
"""A frame calls into Python hundreds of times. At the usual 5 ms, each call would wait that long for a busy worker."""


class _Job(Watcher):
    """The thread only sets attributes, and the window polls them: no Qt object is touched from two threads."""

    def __init__(self, work: Callable[[], Any], adapt: Callable[[Any], Any]) -> None:
        self.progress = ("", 0, 0)
        self.result: Any = None
        self.partial: Any = None
        self._adapt, self._due = adapt, time.monotonic() + _GRACE
        self.error: Exception | None = None
        self.resting_until = 0.0
        self.thread = threading.Thread(target=self._run, args=(work,), name="trellislab-worker", daemon=True)

    def advance(self, task: str, done: int, total: int) -> None:
        self.progress = (task, done, total)

    def give_way(self) -> None:
        if (rest := self.resting_until - time.monotonic()) > 0:
            time.sleep(rest)

    def offer(self, partial: Callable[[], Any]) -> None:
        if time.monotonic() >= self._due:
            self.partial = self._adapt(partial())
            self._due = time.monotonic() + _PARTIAL_SECONDS

    def _run(self, work: Callable[[], Any]) -> None:
        try:
            with watched_by(self):
                self.result = work()
        except Exception as error:
            self.error = error


class Worker(QObject):
    finished = Signal(object)
    failed = Signal(object)
    """With the exception."""
    grew = Signal(object)
    """With what is finished so far."""
    progressed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._abandoned: list[_Job] = []
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def progress(self) -> tuple[str, int, int] | None:
        """The task, how much of it is done, and its size; None when idle."""
        return self._job.progress if self._job else None

    def start(self, work: Callable[[], Any], adapt: Callable[[Any], Any] = lambda partial: partial) -> None:
        """Earlier work is cancelled, and nothing more is heard of it. `adapt` sees partial results, on the thread."""
        self.abandon()
        sys.setswitchinterval(_SWITCH_SECONDS)
        self._job = _Job(work, adapt)
        self._job.thread.start()
        self._timer.start()
        self.wait(_GRACE)

    def wait(self, seconds: float | None = None) -> None:
        if self._job:
            self._job.thread.join(seconds)
            self._poll()

    def cancel(self) -> None:
        """The work stops, and what it has finished is still delivered."""
        if self._job:
            self._job.cancelled = True

    def shut_down(self) -> None:
        self.abandon()
        for job in self._abandoned:
            job.thread.join(2)

    def abandon(self) -> None:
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
        elif job and (partial := job.partial) is not None:
            job.partial = None
            job.resting_until = time.monotonic() + (_REST_SECONDS if job.resting_until else _FIRST_REST_SECONDS)
            self.grew.emit(partial)
        self.progressed.emit()
