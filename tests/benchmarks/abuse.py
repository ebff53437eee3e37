"""A seeded random user does 20,000 things to the window."""

import ctypes
import gc
import os
import sys
import tempfile
from pathlib import Path

ACTIONS, BETWEEN_CHECKS, SEED = 20_000, 25, 1


def megabytes():
    """In use: what is free is first given back to the system. On Linux with glibc."""
    gc.collect()
    ctypes.CDLL("libc.so.6").malloc_trim(0)
    return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


def measure(folder):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from tests.gui.monkey import monkey

    errors, memory, usual = [], [], sys.excepthook
    sys.excepthook = lambda *error: errors.append(usual(*error))
    with (
        tempfile.TemporaryDirectory() as os.environ["TRELLISLAB_HOME"],
        monkey(SEED, Path(os.environ["TRELLISLAB_HOME"])) as user,
    ):
        for done in range(1, ACTIONS + 1):
            user.act()
            if done % BETWEEN_CHECKS == 0:
                user.check()
            if done % (ACTIONS // 4) == 0:
                memory.append(megabytes())
    sys.excepthook = usual
    yield f"exceptions in {ACTIONS:,} random actions", str(len(errors)), "0", not errors
    yield "the slowest action", "{:.1f} s ({})".format(*user.slowest), "", True
    yield (
        "memory after each quarter",
        ", ".join(f"{each:.0f}" for each in memory) + " MB",
        "levels off",
        memory[-1] < 1.1 * memory[1],
    )
