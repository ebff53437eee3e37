"""Minimum edit distance is checked against the published figures and against a list of all alignments."""

import json
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest
from hypothesis import given
from hypothesis import strategies as st

from algorithms import ProblemError, run
from main import main

LESSON = "intention-execution"
PUBLISHED_GRID = [
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
    [1, 2, 3, 4, 5, 6, 7, 6, 7, 8],
    [2, 3, 4, 5, 6, 7, 8, 7, 8, 7],
    [3, 4, 5, 6, 7, 8, 7, 8, 9, 8],
    [4, 3, 4, 5, 6, 7, 8, 9, 10, 9],
    [5, 4, 5, 6, 7, 8, 9, 10, 11, 10],
    [6, 5, 6, 7, 8, 9, 8, 9, 10, 11],
    [7, 6, 7, 8, 9, 10, 9, 8, 9, 10],
    [8, 7, 8, 9, 10, 11, 10, 9, 8, 9],
    [9, 8, 9, 10, 11, 12, 11, 10, 9, 8],
]
"""Jurafsky and Martin give this grid for intention and execution, where a substitution costs 2."""
WORDS = st.text("abc", min_size=1, max_size=4)
COSTS = st.sampled_from(["0", "1/10", "1/3", "1", "2", "5"])


def align(**settings: object) -> dict[str, Any]:
    return run(LESSON, settings=settings)["result"]["items"][0]


def all_alignments(source: str, target: str) -> Iterator[list[str]]:
    """List the operations of every way to turn the source into the target."""
    if not source and not target:
        yield []
    if source and target:
        operation = "keep" if source[0] == target[0] else "substitute"
        yield from ([operation, *rest] for rest in all_alignments(source[1:], target[1:]))
    if source:
        yield from (["delete", *rest] for rest in all_alignments(source[1:], target))
    if target:
        yield from (["insert", *rest] for rest in all_alignments(source, target[1:]))


@pytest.mark.parametrize(("substitution", "distance"), [(1, 5), (2, 8)])
def test_the_published_distances(substitution: int, distance: int) -> None:
    assert align(substitution=substitution)["distance"] == distance


def test_the_published_grid() -> None:
    steps = run(LESSON, settings={"input": "intention execution"}, steps=True)["steps"]
    values = {step["name"]: step["value"] for step in steps}
    assert [[values[f"distance({i},{j})"] for j in range(10)] for i in range(10)] == PUBLISHED_GRID
    assert values["cost"] == 8


def test_the_published_alignment() -> None:
    alignment = align()["alignment"]
    assert "".join(edit["source"] or "*" for edit in alignment) == "inte*ntion"
    assert "".join(edit["target"] or "*" for edit in alignment) == "*execution"


@given(WORDS, WORDS, COSTS, COSTS, COSTS)
def test_no_alignment_is_cheaper(source: str, target: str, insertion: str, deletion: str, substitution: str) -> None:
    costs = {
        "keep": Fraction(0),
        "insert": Fraction(insertion),
        "delete": Fraction(deletion),
        "substitute": Fraction(substitution),
    }
    alignments = list(all_alignments(source, target))
    least = min(sum(costs[operation] for operation in alignment) for alignment in alignments)

    result = align(input=f"{source} {target}", insertion=insertion, deletion=deletion, substitution=substitution)

    operations = [edit["operation"] for edit in result["alignment"]]
    assert result["distance"] == pytest.approx(float(least))
    assert operations in alignments
    assert sum(costs[operation] for operation in operations) == least


def test_the_longest_words_are_aligned() -> None:
    assert align(input=f"{'a' * 50} {'b' * 50}")["distance"] == 100


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"input": "alone"}, "Type two words"),
        ({"input": "one two three"}, "This line has 3"),
        ({"input": "a " + "b" * 51}, "at most 50 letters"),
        ({"deletion": -1}, "from 0 to 100"),
        ({"insertion": "much"}, "must be a number"),
    ],
)
def test_bad_input_is_refused(settings: dict[str, object], message: str) -> None:
    with pytest.raises(ProblemError, match=message):
        align(**settings)


def test_a_refusal_names_the_line_of_the_pair(tmp_path: Path) -> None:
    file = tmp_path / "pairs.toml"
    file.write_text('kind = "edit-distance"\ninput = """\ncat hat\ndog\n"""\n', encoding="utf-8")
    with pytest.raises(ProblemError, match=r"pairs\.toml:4: "):
        run(file)


@pytest.mark.parametrize("answer", ["distance(1,1)=6", "distance(3,4)=21", "distance(9,9)=28"])
def test_adding_the_cases_up_is_a_named_slip(answer: str, capsys: pytest.CaptureFixture[str]) -> None:
    main(["check", LESSON, "--answer", answer, "--json"])
    (verdict,) = json.loads(capsys.readouterr().out)["answers"]
    assert verdict["diagnosis"] == "sum-for-min"


def test_the_sheet_asks_for_the_whole_grid_and_does_not_show_the_alignment(qapp: object, tmp_path: Path) -> None:
    assert main(["sheet", LESSON, "-o", str(tmp_path / "sheet.tex")]) == 0
    sheet = (tmp_path / "sheet.tex").read_text(encoding="utf-8")
    assert sheet.count("D = ") == 99
    assert "Click" not in sheet
    assert "inte*ntion" not in sheet
