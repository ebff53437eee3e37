"""The manual's examples work as they are printed."""

import json
import re
import shlex
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import algorithms.counting
from algorithms import catalogue
from algorithms.arguments import parser_for
from algorithms.counting.kind import DISTRIBUTION
from algorithms.language import mark
from algorithms.problems.keys import Algorithm
from main import COMMANDS, main
from tests.samples import assert_explained

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.fixture
def socks(tmp_path, monkeypatch):
    (module, line), (lesson,) = (blocks(ROOT / "docs" / "extending.md", each) for each in ("python", "toml"))
    (tmp_path / "collision.py").write_text(module, encoding="utf-8")
    (tmp_path / "socks.toml").write_text(lesson, encoding="utf-8")
    monkeypatch.setattr(algorithms.counting, "__path__", [*algorithms.counting.__path__, str(tmp_path)])
    added = eval(line, {"Algorithm": Algorithm, "mark": mark})
    monkeypatch.setattr(catalogue, "KINDS", (replace(DISTRIBUTION, algorithms=(*DISTRIBUTION.algorithms, added)),))
    monkeypatch.chdir(tmp_path)
    yield tmp_path / "socks.toml"
    sys.modules.pop("algorithms.counting.collision", None)


def test_the_added_algorithm_gets_everything_for_nothing(qapp, socks, capsys):
    assert_explained(catalogue.solve(catalogue.parse(catalogue.open_file(socks))).solution.runs[0])
    assert algorithms.run(socks)["result"] == {"collision": pytest.approx(7 / 18)}
    main(["run", "socks.toml", "--steps", "--numbers", "fraction"])
    assert "1/4 + 1/9 + 1/36 = 7/18" in capsys.readouterr().out
    main(["check", "socks.toml", "--json", "--answer", "collision=0.25"])
    assert "max-for-sum" in json.loads(capsys.readouterr().out)["answers"][0]["slips"]
    for command in ("export socks.toml -o a.svg", "export socks.toml -o a.png --window", "sheet socks.toml -o a.pdf"):
        assert main(command.split()) == 0
    assert ">green<" in Path("a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_commands_parse(page):
    for target, anchor in re.findall(r"\]\((?!http|\d)([^)#]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
        linked = page.parent / (target or page.name)
        assert linked.exists(), target
        headings = re.findall(r"(?m)^#+ (.*)", linked.read_text(encoding="utf-8")) if anchor else []
        assert not anchor or anchor in (re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings)
    for line in re.findall(r"(?m)^trellislab (.*)", "".join(blocks(page, "sh")).replace("\\\n", "")):
        words = shlex.split(line, comments=True)
        command = words.pop(0) if words and words[0] in COMMANDS else None
        parser_for(command).parse_intermixed_args(words)


def test_every_flag_and_every_key_is_in_the_manual():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    flags = {flag for command in COMMANDS for flag in re.findall(r"--[a-z]+", parser_for(command).format_help())}
    assert [flag for flag in sorted(flags - {"--help"}) if flag not in manual] == []
    names = {each.name for kind in catalogue.KINDS for each in (*kind.keys, *kind.algorithms)}
    assert [name for name in sorted(names) if not re.search(rf"[`\[]{name}\b", manual)] == []
