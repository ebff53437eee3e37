"""Timing beside a peer, and the memory of a process."""

import gc
import statistics
import subprocess
import sys
import time


def seconds(work):
    gc.collect()
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def race(ours, theirs, rounds=5):
    """The median seconds of each. They take turns, so that a busy moment hits both."""
    return [*map(statistics.median, zip(*((seconds(ours), seconds(theirs)) for _ in range(rounds)), strict=True))]


def speed_row(what, ours, theirs, goal):
    figure = f"{theirs / ours:,.1f} × as fast ({ours:.3g} s, {theirs:.3g} s)"
    return what, figure, f"≥ {goal:,}", theirs >= goal * ours


def peak_megabytes(script):
    """Of a new process, on Linux."""
    script += "\nprint(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    done = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, text=True)
    return int(done.stdout.split()[-1]) / 1024
