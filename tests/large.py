"""Made-up problems of any size, and solving one in a process of its own under a cap on memory."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from algorithms.catalogue import open_file, parse, solve
from algorithms.display.formats import NumberFormat
from algorithms.problems.messages import ProblemError
from algorithms.reports.text_report import text_report


def zipfian(tokens, seed=0):
    """Ranks, with about as many different ones as a text of that length has words."""
    return (np.random.default_rng(seed).zipf(1.3, tokens) % 10**6).tolist()


def lines(symbols, length):
    return [" ".join(symbols[first : first + length]) for first in range(0, len(symbols), length)]


def text(tokens, length=20):
    return "\n".join(lines([f"w{rank}" for rank in zipfian(tokens)], length))


def tagged(tokens, tags, length=20):
    pairs = enumerate(zip(zipfian(tokens), zipfian(tokens, seed=1), strict=True))
    return "\n".join(lines([f"w{w}/T{n if n < tags else (w + t % 2) % tags}" for n, (w, t) in pairs], length))


def labelled(tokens, classes, length=20):
    return "\n".join(f"c{n % classes}\t{line}" for n, line in enumerate(text(tokens, length).split("\n")))


def grammar(rules):
    """Every span of a's is an S in every way, and the other rules are binary ones over 300 categories."""
    pairs = (divmod(n * 7919 % 300**3, 300**2) for n in range(rules - 303))
    others = [f"C{left} -> C{right // 300} C{right % 300}" for left, right in pairs]
    return "\n".join(["S -> S S", "S -> 'a'", "S -> C0 C1", *(f"C{n} -> 'w{n}'" for n in range(300)), *others])


def cycles(count, size):
    rules = (f"C{c}x{n} -> C{c}x{(n + 1) % size} | 'a'" for c in range(count) for n in range(size))
    return "\n".join([*(f"S -> C{c}x0" for c in range(count)), *rules])


def deep_tree(depth):
    return "".join(f"(A{n} " for n in range(depth - 2)) + "(NP (D a) (N b))" + ")" * (depth - 2)


def trees(count):
    ranks = zipfian(3 * count)
    words = zip(ranks[::3], ranks[1::3], ranks[2::3], strict=True)
    return "\n".join(f"(S (NP (D a) (N n{a})) (VP (V v{b}) (NP (D a) (N n{c}))))" for a, b, c in words)


class Measured(NamedTuple):
    refusal: str
    seconds: float
    megabytes: float
    """On top of what the program takes before it opens the file."""


def written(keys, folder):
    """A problem file, with each long block in a file beside it."""
    settings = []
    for name, value in keys.items():
        if isinstance(value, str) and len(value) > 100:
            Path(folder, name).write_text(value, encoding="utf-8")
            name, value = f"{name}_file", name
        settings.append(f"{name} = {json.dumps(value)}")
    (path := Path(folder, "large.toml")).write_text("\n".join(settings), encoding="utf-8")
    return path


def measured(keys, gigabytes=4, timeout=300):
    """Any other end than a result or a refusal raises an error."""
    with TemporaryDirectory() as folder:
        done = subprocess.run(
            [sys.executable, "-m", "tests.large", str(written(keys, folder)), str(gigabytes)],
            cwd=Path(__file__).parents[1],
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "LANGUAGE": "en"},
            capture_output=True,
            text=True,
            timeout=timeout,
        )
    assert not done.returncode, done.stderr
    return Measured(*json.loads(done.stdout))


def _peak():
    status = Path("/proc/self/status")
    return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024 if status.exists() else 0


def _solve(path, gigabytes):
    """The report, the JSON result, and the first and the last step."""
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (int(gigabytes * 2**30),) * 2)
    refusal, start, before = "", time.process_time(), _peak()
    try:
        outcome = solve(parse(open_file(path)))
        for _ in text_report(outcome, False, NumberFormat()):
            pass
        _ = outcome.solution.runs[0][0], outcome.solution.runs[0][-1], outcome.solution.result
    except ProblemError as error:
        refusal = error.notice.message
    print(json.dumps([refusal, time.process_time() - start, _peak() - before]))


if __name__ == "__main__":
    _solve(Path(sys.argv[1]), float(sys.argv[2]))
