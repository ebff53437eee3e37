import ast
from pathlib import Path
from string import Formatter

from algorithms import run
from algorithms.language import set_language

ROOT = Path(__file__).parent.parent


def calls(*names):
    for path in (ROOT / "main.py", *ROOT.glob("algorithms/**/*.py"), *ROOT.glob("gui/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) in names:
                yield f"{path.name}:{node.lineno}", node


def test_translated_texts_are_literals_whose_placeholders_are_all_filled():
    for where, call in calls("tr", "trn", "mark"):
        assert isinstance(call.args[0], ast.Constant), where
        given = {keyword.arg for keyword in call.keywords} | ({"count"} if call.func.id == "trn" else set())
        wanted = {name for _, name, _, _ in Formatter().parse(call.args[0].value) if name}
        assert call.func.id == "mark" or None in given or wanted <= given, where


def test_a_catalogue_reaches_captions_and_may_reorder_their_parts():
    set_language("de", {"The best way to reach {state} {place} comes from {best}.": "Von {best} nach {state} {place}."})
    assert "Von AUX nach VB at word 3." in [step.get("caption") for step in run("i-can-can", steps=True)["steps"]]
