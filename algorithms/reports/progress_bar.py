"""A progress bar on standard error, for work that turns out to be long."""

import signal
import sys
import time
from typing import Any, Self

from algorithms.progress import Watcher

_PATIENCE = 0.5
"""Seconds before a bar appears."""


class ProgressBar(Watcher):
    """Shows the outermost task: a sentence's own tasks come and go too quickly to be read."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _PATIENCE if sys.stderr.isatty() else float("inf")
        self._task = ""
        self._is_unfinished = False
        self._bar: Any = None

    def __enter__(self) -> Self:
        """The first Ctrl+C cancels, so that training can report what it has; the second interrupts."""

        def interrupt(*_: object) -> None:
            self.cancelled = True
            signal.signal(signal.SIGINT, signal.default_int_handler)

        self._handler = signal.signal(signal.SIGINT, interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        signal.signal(signal.SIGINT, self._handler)
        self.close()

    def advance(self, task: str, done: int, total: int) -> None:
        if task != self._task:
            if self._is_unfinished:
                return
            self.close()
        self._task = task
        self._is_unfinished = done + 1 < total
        if self._bar is None and time.monotonic() > self._due:
            from tqdm import tqdm

            self._bar = tqdm(desc=task, total=total, initial=done, leave=False, unit="")
        if self._bar is not None:
            self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._bar = None
