"""What users have stored, and the programs that they have written, must work in every later release.

The files in `format-1/` and the calls below stand for theirs. Add to them, and never change them, except to correct a
result that was wrong.
"""

import json
import shutil
from dataclasses import asdict
from pathlib import Path

import pytest

from algorithms import ProblemError, run
from algorithms.catalogue import open_file, parse
from algorithms.practice.record import Record
from algorithms.problems.bookmarks import Bookmark
from gui.state.document import Document
from gui.state.recovery import Recovery
from gui.state.settings import Settings, home
from main import main

SAMPLES = Path(__file__).parent / "format-1"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))
"""For each file: the beginning of its result, and the fields of every algorithm that it has the data for."""


def assert_holds(found, wanted):
    if isinstance(wanted, dict):
        for key, value in wanted.items():
            assert_holds(found[key], value)
    elif isinstance(wanted, list):
        for own, value in zip(found[: len(wanted)], wanted, strict=True):
            assert_holds(own, value)
    else:
        assert found == (pytest.approx(wanted, rel=1e-6) if isinstance(wanted, float) else wanted)


@pytest.mark.parametrize("name", sorted(path.name for path in SAMPLES.glob("*.toml")))
def test_a_problem_or_a_trained_model_gives_its_result_with_all_its_fields(name):
    wanted = EXPECTED[name]
    assert_holds(run(SAMPLES / name), {"format": 1, "algorithm": wanted["algorithm"], "result": wanted["result"]})
    for algorithm, fields in wanted["fields"].items():
        result = run(SAMPLES / name, algorithm)["result"]
        for outer, _, inner in (field.partition(".") for field in fields.split()):
            assert inner in result[outer][0] if inner else outer in result, (algorithm, outer, inner)


def test_bookmarks_and_texts_in_two_languages():
    problem = parse(open_file(SAMPLES / "bookmarks.toml"))
    assert problem.bookmarks == [Bookmark(2, "Why?", "viterbi", 1, "delta(N,1)", (1,))]
    assert (problem.title, problem.task) == ("A talk", "Fill the trellis.")


def test_settings():
    home().mkdir()
    stored = json.loads(Path(shutil.copy(SAMPLES / "settings.json", home())).read_bytes())
    assert_holds(asdict(Settings.load()) | {"format": 1}, stored)


def test_progress(tmp_path):
    record = Record(Path(shutil.copy(SAMPLES / "progress.json", tmp_path)))
    assert (record.topics(), record.slips()[0]) == ({"hmm": (9, 12)}, ("sum-for-max", 2))
    assert (record.exams(), record.trouble) == ([("2026-12-01", 7.5, 10)], "")


def test_text_that_a_crash_left(qapp):
    (home() / "unsaved").mkdir(parents=True)
    shutil.copy(SAMPLES / "unsaved.json", home() / "unsaved")
    document = Document()
    assert Recovery(document).adopt().text.startswith('kind = "distribution"')


def test_a_script_against_the_python_api():
    report = run(str(SAMPLES / "hmm.toml"), algorithm="viterbi", settings={"input": "I can can"}, steps=True)
    assert list(report)[:5] == ["format", "kind", "algorithm", "warnings", "result"]
    step = next(each for each in report["steps"] if each["name"] == "delta(VB,3)")
    assert_holds(step, {"value": 0.000705, "log_value": -7.2573128, "item": 1, "step": 8})
    assert {"text", "caption"} <= step.keys()
    with pytest.raises(ProblemError, match=r"hmm\.toml"):
        run(SAMPLES / "hmm.toml", "no-such-algorithm")


@pytest.mark.parametrize(
    "command",
    [
        "list",
        "run hmm.toml viterbi --input can --set order=1 --lang en --numbers fraction --digits 4 --steps --json",
        "run i-can-can --notation jurafsky-martin --numbers log --base 2",
        "export hmm.toml -o a.png --item 2 --step 3 --view diagram --window --size 800x600 --theme dark",
        "export hmm.toml --output a.pdf --steps 1-2 --working",
        "export hmm.toml -o a.csv --table 1",
        "export eine-katze --step 2 -o a.toml",
        "check hmm.toml --answer delta(VB,3)=0.000705 --item 1 --json",
        "sheet hmm.toml -o a.tex --variants 2 --seed 1",
        "exercise hmm --seed 7 --difficulty hard -o a.toml",
        "formula viterbi 3 1 5 2",
        "formula --chapter hmm",
    ],
)
def test_a_script_against_the_commands(qapp, tmp_path, monkeypatch, capsys, command):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLES / "hmm.toml", tmp_path)
    assert main(command.split()) == 0
    printed = capsys.readouterr().out
    assert printed or next(tmp_path.glob("a.*")).stat().st_size
    if command.startswith("check"):
        wanted = {"name": "delta(VB,3)", "correct": True, "expected": 0.000705, "diagnosis": None, "slips": []}
        assert_holds(json.loads(printed), {"answers": [wanted]})
