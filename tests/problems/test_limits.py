"""Past a limit a reader refuses and names it; below it, no text makes it slow."""

import os
import time

import pytest

from algorithms import ProblemError, run
from algorithms.practice.answers import read_number
from algorithms.problems import files
from tests.fuzzing.targets import TARGETS, attempt


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("table", "p(a) = 1e999999999", "limit of 5000"),
        ("table", " A\na 1/" + "3" * 10**6, "at most 200 characters"),
        ("table", "p(a) = 1/" + "3" * 10**6, "at most 2,000 characters"),
        ("table", "\n" * 10_000_001, "at most 10,000,000 lines"),
        ("distribution", "a 1/" + "3" * 10**6, "at most 200 characters"),
        ("grammar", "S -> a [1/" + "3" * 10**6 + "]", "at most 200 characters"),
        ("weights", "a = 1e999999999", "limit of 5000"),
        ("labelled", 'label,text\na,"' + "b" * 200_000, "limit of 131,072"),
        ("trees", "(A " * 100_000, "limit of 1000 levels"),
        ("toml", "a = " + "[" * 100_000, "limit of 50 levels"),
        ("toml", "a = " + "{a=" * 100_000, "limit of 50 levels"),
        ("toml", "a." * 100_000 + "a = 1", "limit of 50 levels"),
        ("toml", "format = 0x" + "f" * 10**6, "at most 200 characters"),
        ("toml", "kind = 'hmm'\niterations = 1e12", "to 100,000"),
        ("toml", "kind = 'counts'\nprobability = 1e999999999", "from 0 to 1"),
    ],
    ids=lambda value: value[:20],
)
def test_a_refusal_names_its_limit(name, text, said):
    with pytest.raises(ProblemError, match=said):
        TARGETS[name](text)


@pytest.mark.parametrize(
    "text", ["(" * 100_000, "(" * 199, "9^9^9^9^9", "exp(1e999999999)", "1/" + "3" * 10**6], ids=len
)
def test_a_monstrous_answer_is_refused(text):
    with pytest.raises(ValueError, match=r"at most|cannot be read|too large"):
        read_number(text)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs pipes in the file system")
def test_a_pipe_or_a_device_is_not_opened(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for path in (tmp_path / "pipe", os.devnull):
        with pytest.raises(ProblemError, match="device"):
            run("i-can-can", settings={"input_file": str(path)})


def test_a_file_of_too_many_bytes_or_lines_is_refused(tmp_path, monkeypatch):
    (tmp_path / "a").write_bytes(b"a\r" * 11)
    for limit, said in (("MAX_LINES", "limit of 10 lines"), ("MAX_BYTES", "MB")):
        monkeypatch.setattr(files, limit, 10)
        with pytest.raises(ProblemError, match=said):
            run(tmp_path / "a")


@pytest.mark.parametrize(
    ("name", "start", "unit"),
    [
        ("table", "p(a", " "),
        ("table", " A B\na 1 0", '\\"'),
        ("table", " & A\na & 1", " "),
        ("counts", "f(a", " "),
        ("values", "a", " "),
        ("weights", "a = 1", " "),
        ("weights", "a = 1", ","),
        ("lexicon", "a", "\t "),
        ("scores", "a 1", " "),
        ("text", "A.", "\n"),
        ("bare file", "(a", "a"),
        ("bytes", "ä", "\r"),
        ("toml", 'a = "', '\\"'),
        ("toml", "", " "),
    ],
)
def test_a_long_run_of_one_character_takes_no_backtracking(name, start, unit):
    """Quadratic time would be tens of seconds."""
    began = time.process_time()
    attempt(name, start + unit * 60_000 + "x")
    assert time.process_time() - began < 2
