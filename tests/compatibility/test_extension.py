"""The algorithm that the guide of version 0.1 adds must work in every later release, as it was printed there.

Its files are in `extension-0.1/`. The code has the ending `.txt`, so that no formatter changes it.
"""

import json
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import algorithms.counting
from algorithms import catalogue
from algorithms.counting.kind import DISTRIBUTION
from algorithms.language import mark
from algorithms.problems.keys import Algorithm
from algorithms.steps.runs import Scene
from main import main
from tests.samples import assert_explained

SAMPLES = Path(__file__).parent / "extension-0.1"


@pytest.fixture
def socks(tmp_path, monkeypatch):
    shutil.copy(SAMPLES / "collision.py.txt", tmp_path / "collision.py")
    shutil.copy(SAMPLES / "socks.toml", tmp_path)
    monkeypatch.setattr(algorithms.counting, "__path__", [*algorithms.counting.__path__, str(tmp_path)])
    registration = (SAMPLES / "registration.py.txt").read_text(encoding="utf-8")
    added = eval(registration, {"Algorithm": Algorithm, "mark": mark})
    monkeypatch.setattr(catalogue, "KINDS", (replace(DISTRIBUTION, algorithms=(*DISTRIBUTION.algorithms, added)),))
    monkeypatch.chdir(tmp_path)
    yield tmp_path / "socks.toml"
    sys.modules.pop("algorithms.counting.collision", None)


def test_the_added_algorithm_runs_and_is_checked_and_exported(qapp, socks, capsys):
    run = catalogue.solve(catalogue.parse(catalogue.open_file(socks))).solution.runs[0]
    assert_explained(run)
    assert [run.lit_line(step) for step in run] == [0, 0, 0, 1]
    assert algorithms.run(socks)["result"] == {"collision": pytest.approx(7 / 18)}
    main(["run", "socks.toml", "--steps", "--numbers", "fraction"])
    assert "1/4 + 1/9 + 1/36 = 7/18" in capsys.readouterr().out
    main(["check", "socks.toml", "--json", "--answer", "collision=0.25"])
    assert "max-for-sum" in json.loads(capsys.readouterr().out)["answers"][0]["slips"]
    for command in ("export socks.toml -o a.svg", "export socks.toml -o a.png --window", "sheet socks.toml -o a.pdf"):
        assert main(command.split()) == 0
    assert ">green<" in Path("a.svg").read_text(encoding="utf-8")


def test_a_scene_that_tells_is_still_hidden_in_practice():
    class Spoiler(Scene):
        tells = True

    assert Spoiler().reveals_answers
