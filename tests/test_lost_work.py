"""No command replaces what the problem reads, and files that the user may not expect are named."""

import os
from pathlib import Path

import pytest

from algorithms import run
from algorithms.catalogue import open_file
from algorithms.course.lessons import lesson_path
from algorithms.problems.source import Source, moved
from algorithms.problems.toml_syntax import read_toml
from algorithms.reports.outputs import inputs_of
from main import main

MAILS = "label,text\nspam,cheap pills now\nham,see you at noon\nspam,cheap watches\nham,noon is fine\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working directory, inside a home folder that has a file of its own."""
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    (tmp_path / "private.csv").write_text(MAILS)
    (tmp_path / "work" / "deeper").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "work")
    Path("mails.csv").write_text(MAILS)
    write_problem("mails.csv")
    return tmp_path / "work"


def write_problem(train_file):
    Path("task.toml").write_text(f"kind = 'naive-bayes'\ninput = 'cheap noon'\ntrain_file = '{train_file}'\n")


def link(make, target, name):
    try:
        make(target, name)
    except OSError:
        pytest.skip("this system does not allow links")


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        "export mails.csv --input cheap -o mails.csv",
        "export task.toml -o mails.csv",
        "export task.toml -o task.toml",
        "export task.toml -o deeper/../mails.csv",
        "export task.toml -o missing/../mails.csv",
        "export task.toml --set train_file=../private.csv -o ../private.csv",
        "export task.toml --set train_file=../private.csv -o mails.csv",
        "export task.toml --set test_file=~/private.csv -o ../private.csv",
    ],
)
def test_an_export_never_replaces_a_file_that_the_problem_reads(folder, capsys, command):
    before = contents(folder.parent)
    assert main(command.split()) == 1
    assert "is not replaced" in capsys.readouterr().err
    assert contents(folder.parent) == before


@pytest.mark.parametrize("make", [os.symlink, os.link])
@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("a.png", "export task.toml -o a.png"),
        ("a.tex", "sheet task.toml -o a.tex"),
        ("a-solution.tex", "sheet task.toml -o a.tex"),
    ],
)
def test_a_link_to_an_input_is_protected_like_the_input(folder, capsys, make, name, command):
    link(make, "mails.csv", name)
    before = contents(folder)
    assert main(command.split()) == 1
    assert capsys.readouterr().err.startswith(f"{name}: The problem is read from this file")
    assert contents(folder) == before


def test_a_lessons_own_file_is_among_its_inputs():
    assert inputs_of(Source("", "trigram")) == [lesson_path("trigram")]


def test_an_earlier_export_is_replaced(folder, qapp):
    Path("out.csv").write_text("old")
    assert main(["export", "task.toml", "-o", "out.csv"]) == 0
    assert "cheap" in Path("out.csv").read_text(encoding="utf-8")


def test_a_solution_that_the_user_never_named_is_kept_and_said_to_be(folder, qapp, capsys):
    for text, copy in (("my own notes", "a-solution-old.tex"), ("more notes", "a-solution-old-2.tex")):
        Path("a-solution.tex").write_text(text)
        assert main(["sheet", "i-can-can", "-o", "a.tex"]) == 0
        assert f"kept as “{copy}”" in capsys.readouterr().err
        assert Path(copy).read_text() == text
    assert "\\documentclass" in Path("a-solution.tex").read_text(encoding="utf-8")
    before = contents(folder)
    assert main(["sheet", "i-can-can", "-o", "a.tex"]) == 0
    assert (capsys.readouterr().err, contents(folder)) == ("", before)


@pytest.mark.parametrize("typed", ["~/private.csv", "../private.csv", "..\\private.csv", "{home}/private.csv", "link"])
def test_a_file_outside_the_problems_folder_is_named(folder, capsys, typed):
    if typed == "link":
        link(os.symlink, folder.parent / "private.csv", "link")
    write_problem(typed.format(home=folder.parent))
    assert main(["run", "task.toml"]) == 0
    assert (
        f"task.toml:3: “train_file” reads {folder.parent / 'private.csv'}, which is outside" in capsys.readouterr().err
    )


def test_an_outside_file_in_an_inline_table_is_named(folder):
    Path("texts.toml").write_text("kind = 'text'\ntexts = {mine_file = '~/private.csv'}\n")
    assert "private.csv, which is outside" in str(run("texts.toml")["warnings"])


@pytest.mark.parametrize(
    "command",
    ["task.toml", "task.toml --set train_file=~/private.csv", "../private.csv --input cheap", "language-guesser"],
)
def test_files_in_the_folder_bundled_or_named_by_the_user_need_no_notice(folder, capsys, command):
    assert main(["run", *command.split()]) == 0
    assert "outside" not in capsys.readouterr().err


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("~/private.csv", "~/private.csv"),
        ("~\\private.csv", "~\\private.csv"),
        ("{home}/private.csv", "{home}/private.csv"),
        ("C:\\data\\mails.csv", "C:\\data\\mails.csv"),
        ("bundled:en", "bundled:en"),
        ("mails.csv", "work/mails.csv"),
        (".\\mails.csv", "work/mails.csv"),
        ("../private.csv", "private.csv"),
    ],
)
def test_saving_into_another_folder_keeps_every_path_right(folder, typed, expected):
    write_problem(typed.format(home=folder.parent))
    source = moved(open_file(Path("task.toml")), folder.parent / "copy.toml")
    assert read_toml(source.text, "")[0]["train_file"] == expected.format(home=folder.parent)
