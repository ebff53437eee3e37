import ast
import json
import re
import tomllib
from collections import Counter
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

from algorithms import run
from algorithms.catalogue import KINDS, parse, solve
from algorithms.course.lessons import lesson_names, lesson_source, template
from algorithms.display.formats import NumberFormat, decimal_text, percent_text
from algorithms.display.typesetting import Typesetter, plain
from algorithms.display.working import work_out
from algorithms.language import catalogue, set_language, tr
from algorithms.notation import set_notation
from main import main

ROOT = Path(__file__).parent.parent


@cache
def calls(*names):
    return list(each_call(names))


def each_call(names):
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


def used_texts():
    literals = (each for _, call in calls("tr", "trn", "mark") for each in call.args[: 1 + (call.func.id == "trn")])
    return {each.value for each in literals}


def test_german_has_every_text_once_and_no_other():
    files = (ROOT / "assets" / "translations" / "de").glob("*.toml")
    keys = Counter(key for file in files for key in tomllib.loads(file.read_text(encoding="utf-8")))
    used = used_texts()
    assert used - keys.keys() == set(), "missing"
    assert keys.keys() - used == set(), "unused"
    assert [key for key, count in keys.items() if count > 1] == []


def test_a_translation_keeps_its_placeholders_marks_and_indentation():
    def shape(text):
        places = {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name}
        return places, text.count("‹"), len(text) - len(text.lstrip())

    assert [english for english, german in catalogue("de").items() if shape(english) != shape(german)] == []


def test_every_lesson_chapter_formula_and_template_has_both_languages():
    def texts(node):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node) if isinstance(node, list) else ():
            yield from [value] if key in ("title", "about", "question", "task") else texts(value)

    for path in (*ROOT.glob("assets/lessons/*.toml"), ROOT / "assets/course.toml", ROOT / "assets/formulas.toml"):
        found = list(texts(tomllib.loads(path.read_text(encoding="utf-8"))))
        assert found, path
        assert all(isinstance(each, dict) and each.keys() == {"en", "de"} for each in found), path
    for kind in KINDS:
        set_language("en")
        english = template(kind.name).text
        set_language("de")
        assert template(kind.name).text != english
        assert solve(parse(template(kind.name))).notices == ()


@pytest.mark.parametrize("lesson", sorted(lesson_names()))
def test_in_german_and_another_notation_the_numbers_have_commas_and_the_names_are_the_same(lesson):
    def steps():
        first = solve(parse(lesson_source(lesson))).solution.runs[0]
        return first, [first[index] for index in range(0, len(first), 1 + len(first) // 60)]

    _, english = steps()
    set_language("de")
    set_notation("jurafsky-martin")
    first, german = steps()
    assert [each.quantity.name for each in german] == [each.quantity.name for each in english]
    for step in german:
        working = work_out(step, Typesetter(first, NumberFormat()))
        caption = (span for span in working.caption if span.ref or not span.strong)  # A user's word may be "3.2".
        text = f"{plain(caption)} {plain(working.value)} {plain(working.figures)} {working.folded}"
        assert not re.search(r"[‹›⟪{]|[ (]−?\d+\.\d", text), text


def test_numbers_are_written_the_german_way():
    set_language("de")
    written = (
        decimal_text(Decimal("0.00003525")),
        percent_text(0.9026, 1),
        tr("step {number:,} of {total:,}", number=1, total=25147),
    )
    assert written == ("3,53·10⁻⁵", "90,3 %", "Schritt 1 von 25\u202f147")
    (step,) = (each for each in run("i-can-can", steps=True)["steps"][:25] if each["name"] == "delta(VB,3)")
    assert "0,0075 · 0,94 · 0,1; 0,0045" in step["text"]


@pytest.mark.parametrize(
    ("variables", "code"),
    [
        ({"LANG": "de_AT.UTF-8"}, "de"),
        ({"LANG": "de_DE", "LC_ALL": "C"}, "en"),
        ({"LANG": "fr_FR", "LANGUAGE": "fr:de"}, "de"),
        ({}, "en"),
    ],
)
def test_commands_follow_the_systems_language_but_json_does_not(monkeypatch, capsys, variables, code):
    for name in ("LANG", "LANGUAGE", "LC_ALL", "LC_MESSAGES"):
        monkeypatch.setenv(name, variables.get(name, ""))
    main(["run", "i-can-can", "--steps"])
    assert ("0,075" in capsys.readouterr().out) == (code == "de")
    main(["run", "i-can-can", "--steps", "--json"])
    assert "0,075" not in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "written"),
    [
        ("i-can-can --notation jurafsky-martin", "v[3](VB) = max[t′]  v[2](t′) · a[t′,VB] · b[VB](can)"),
        ("i-can-can --notation jurafsky-martin", "bt[3](VB) = AUX"),
        ("ice-cream --notation manning-schuetze", "forward α"),
        ("a-a-a --notation manning-schuetze", "inside β"),
        ("a-a-a --notation manning-schuetze", "outside α"),
        ("kneser-ney --notation jurafsky-martin", "δ"),
        (
            "i-can-can --numbers log --base 2",
            "log₂ δ[PP](1) = log₂ δ[⟨s⟩](0) + log₂ p(PP | ⟨s⟩) + log₂ p(I | PP) = 0 + (−2.000)",
        ),
        ("ice-cream --numbers log --base 10", "log₁₀(10^("),
    ],
)
def test_a_notation_changes_the_letters_that_it_should_and_no_others(capsys, arguments, written):
    assert main(["run", "--steps", *arguments.split()]) == 0
    assert written in capsys.readouterr().out


def test_an_answer_is_read_in_the_base_of_the_display(capsys):
    for base, is_right in (("2", True), ("e", False)):
        main(["check", "i-can-can", "--numbers", "log", "--base", base, "--json", "--answer", "delta(PP,1)=-3.74"])
        assert json.loads(capsys.readouterr().out)["answers"][0]["correct"] == is_right
