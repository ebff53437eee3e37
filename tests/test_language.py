import ast
import json
import re
import tomllib
from decimal import Decimal
from functools import cache
from pathlib import Path
from string import Formatter

import pytest
from babel.numbers import get_group_symbol

from algorithms import run
from algorithms.catalogue import KINDS, parse, solve
from algorithms.course.lessons import lesson_names, lesson_source, template
from algorithms.display.formats import NumberFormat, decimal_text, percent_text
from algorithms.display.typesetting import Typesetter, plain
from algorithms.display.working import work_out
from algorithms.language import (
    LANGUAGES,
    best_language,
    catalogues,
    comma,
    localised,
    mark_plural,
    set_language,
    system_language,
    tr,
    trn,
    with_decimal_sign,
)
from algorithms.language.catalogues import catalogue
from algorithms.notation import set_notation
from algorithms.steps.captions import Caption
from assets.translations import update
from main import main

ROOT = Path(__file__).parent.parent
TRANSLATED = [code for code in LANGUAGES if code != "en"]


def calls(*names):
    for path in update.source_files():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) in names:
                yield f"{path.name}:{node.lineno}", node


def test_translated_texts_are_literals_whose_placeholders_are_all_filled():
    for where, call in calls(*update.KEYWORDS):
        texts = call.args[: len(update.KEYWORDS[call.func.id])]
        assert all(isinstance(text, ast.Constant) for text in texts), where
        given = {keyword.arg for keyword in call.keywords} | ({"count"} if call.func.id == "trn" else set())
        wanted = {name for text in texts for _, name, _, _ in Formatter().parse(text.value) if name}
        assert call.func.id.startswith("mark") or None in given or wanted <= given, where


@cache
def source_texts():
    return update.extracted_texts()


@cache
def messages(code):
    return [message for message in update.read_catalogue(code) if message.id]


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def translated_texts(code):
    read = catalogue(code)
    return {*read.texts, *(english for english, translated in read.plurals.items() if all(translated))}


def test_german_has_every_text():
    assert set(source_texts()) - translated_texts("de") == set(), "Run assets/translations/update.py, and translate."


@pytest.mark.parametrize("code", TRANSLATED)
def test_a_catalogue_has_no_unused_text_and_none_twice(code):
    assert translated_texts(code) - set(source_texts()) == set(), "Run assets/translations/update.py."
    entries = re.findall("^msgid ", catalogues.path_of(code).read_text(encoding="utf-8"), re.MULTILINE)
    assert len(entries) == 1 + len(messages(code))


@pytest.mark.parametrize("code", TRANSLATED)
def test_the_program_reads_a_catalogue_as_babel_does(code):
    read = catalogue(code)
    ours = [*read.texts.values(), *(tuple(texts) for texts in read.plurals.values() if all(texts))]
    babels = [message.string for message in messages(code) if update.is_translated(message)]
    assert sorted(map(forms, ours)) == sorted(map(forms, babels))


@pytest.mark.parametrize("code", TRANSLATED)
def test_a_translation_keeps_its_placeholders_marks_and_indentation(code):
    def shape(text):
        places = {(name, spec) for _, name, spec, _ in Formatter().parse(text) if name is not None}
        return places, text.count("‹"), len(text) - len(text.lstrip())

    def fits(message):
        english = [shape(text) for text in forms(message.id)]
        return all(shape(text) in english for text in forms(message.string) if text)

    assert [message.id for message in messages(code) if not message.fuzzy and not fits(message)] == []


APOSTROPHE = get_group_symbol("gsw")
MADE_UP = r"""
msgid ""
msgstr ""
"Language-Team: Zorbish <zorb@example.org>\n"
"Plural-Forms: nplurals=3; plural=(n == 1 ? 0 : "
"n == 2 ? 1 : 2);\n"

msgid "{count} token"
msgid_plural "{count} tokens"
msgstr[0] "{count} zorb"
msgstr[1] "{count} zorba"
msgstr[2] "{count} zorbim"

msgid "{count} type"
msgid_plural "{count} types"
msgstr[0] "{count} blip"
msgstr[1] ""
msgstr[2] ""

msgctxt "of the keyboard"
msgid "Keys"
msgstr "Klak"

# A translator's note.
msgid "Kinds and their algorithms"
msgstr ""
"Zorts \"und\" "
"zalgos"

#, fuzzy
msgid "result"
msgstr "unchecked"

msgid "untitled"
msgstr "a quote is missing
""".lstrip()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty folder in place of that of the catalogues."""
    monkeypatch.setattr(catalogues, "FOLDER", tmp_path)
    return tmp_path


def speak_made_up(folder, code="gsw"):
    """The code decides on the signs in numbers. Those of gsw are neither the English nor the German ones."""
    (folder / f"{code}.po").write_text(MADE_UP, encoding="utf-8", newline="\r\n")
    set_language(code)


def test_a_dropped_in_catalogue_is_a_language_for_the_flag_and_the_system(folder, monkeypatch, capsys):
    speak_made_up(folder)
    assert dict(LANGUAGES) == {"en": "English", "gsw": "Zorbish"}
    main(["list", "--lang", "gsw"])
    assert 'Zorts "und" zalgos' in capsys.readouterr().out
    for name in ("LANGUAGE", "LC_ALL"):
        monkeypatch.setenv(name, "gsw_CH.UTF-8")
    assert system_language() == "gsw"
    assert [path.name for path in folder.iterdir()] == ["gsw.po"]


def test_a_language_may_have_three_plural_forms_in_captions_too(folder):
    speak_made_up(folder)
    texts = [trn("{count} token", "{count} tokens", count) for count in (1, 2, 25147)]
    assert texts == ["1 zorb", "2 zorba", f"25{APOSTROPHE}147 zorbim"]
    typesetter = Typesetter(solve(parse(lesson_source("i-can-can"))).solution.runs[0], NumberFormat())
    caption = Caption(mark_plural("{count} token", "{count} tokens", 2), count=2)
    assert plain(typesetter.caption(caption)) == "2 zorba"


def test_what_is_missing_fuzzy_or_broken_in_a_catalogue_stays_english(folder):
    speak_made_up(folder)
    assert [tr("Keys⟪of the keyboard⟫"), tr("Keys"), tr("count⟪the noun⟫")] == ["Klak", "Keys", "count"]
    assert [tr("result"), tr("untitled")] == ["result", "untitled"]
    assert [trn("{count} type", "{count} types", count) for count in (1, 2)] == ["1 blip", "2 types"]
    assert "kind" in template("hmm").text


@pytest.mark.parametrize(
    ("code", "written"),
    [
        ("gsw", f"1{APOSTROPHE}234.5, 0.5"),
        ("pl", "1\u00a0234,5; 0,5"),
        ("pt_BR", "1\u202f234,5; 0,5"),
        ("qaa", "1,234.5, 0.5"),
    ],
)
def test_the_signs_in_numbers_are_babels(folder, code, written):
    speak_made_up(folder, code)
    assert localised("1,234.5") + comma() + with_decimal_sign("0,5") == written


def test_a_regional_catalogue_is_preferred_in_its_region(folder):
    speak_made_up(folder, "pt")
    speak_made_up(folder, "pt_BR")
    assert [best_language([name]) for name in ("pt-BR", "pt_PT.UTF-8", "ptx")] == ["pt_BR", "pt", "en"]


def test_the_update_starts_a_language_and_keeps_its_translations(folder):
    texts = ["Open", "Keys⟪of the keyboard⟫", ("{count} more", "{count} more, all"), ("{count} more", "{count} others")]
    update.update("pl", texts)
    path = folder / "pl.po"
    started = path.read_text(encoding="utf-8")
    assert (started.count("msgstr[2]"), started.count("msgctxt"), LANGUAGES["pl"]) == (2, 3, "polski")

    started = started.replace('"Keys"\nmsgstr ""', '"Keys"\nmsgstr "Klawisze"')
    path.write_text(started.replace('msgstr[2] ""', 'msgstr[2] "{count} innych"', 1), encoding="utf-8")
    update.update("pl", ["Zoom", *texts[1:]])
    assert re.findall('msgid "(\\w+)"', path.read_text(encoding="utf-8")) == ["Keys", "Zoom"]
    set_language("pl")
    assert tr("Keys⟪of the keyboard⟫") == "Klawisze"
    assert [trn(*texts[2], 5), trn(*texts[3], 5)] == ["5 innych", "5 others"]


def test_every_lesson_chapter_formula_and_template_has_both_languages():
    def texts(node):
        if isinstance(node, list):
            for item in node:
                yield from texts(item)
        elif isinstance(node, dict):
            for key, value in node.items():
                yield from [value] if key in ("title", "about", "question", "task") else texts(value)

    for path in (*ROOT.glob("assets/lessons/*.toml"), ROOT / "assets/course.toml", ROOT / "assets/formulas.toml"):
        versions = list(texts(tomllib.loads(path.read_text(encoding="utf-8"))))
        assert versions, path
        assert all(isinstance(text, dict) and {"en", "de"} <= text.keys() <= LANGUAGES.keys() for text in versions), (
            path
        )
    for kind in KINDS:
        set_language("en")
        english = template(kind.name).text
        set_language("de")
        is_a_lesson = english in (lesson_source(name).text for name in lesson_names())
        assert is_a_lesson or template(kind.name).text != english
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
    assert [step.quantity.name for step in german] == [step.quantity.name for step in english]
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
    (step,) = (step for step in run("i-can-can", steps=True)["steps"][:25] if step["name"] == "delta(VB,3)")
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
