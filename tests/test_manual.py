"""The manual's examples work as they are printed."""

import re
import shlex
from pathlib import Path

import pytest

from algorithms import catalogue
from algorithms.arguments import parser_for
from main import COMMANDS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"))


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


@pytest.mark.parametrize("page", ["architecture.md", "contributing.md", "extending.md"])
def test_the_files_that_a_page_names_exist(page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    named = re.findall(r"`(\w[\w/]*/(?:\w+\.py)?)`", text)
    assert named
    assert [name for name in named if not any((ROOT / top / name).exists() for top in ("", "algorithms", "gui"))] == []


def test_the_code_in_the_guide_is_that_of_the_files_that_it_names():
    page = ROOT / "docs" / "extending.md"
    named = re.findall(r"`([\w/]+/\w+\.py)`", page.read_text(encoding="utf-8"))
    source = " ".join(" ".join((ROOT / name).read_text(encoding="utf-8").split()) for name in named)
    excerpts = [" ".join(block.split()) for block in blocks(page, "python")]
    assert excerpts
    assert [excerpt for excerpt in excerpts if excerpt not in source] == []
