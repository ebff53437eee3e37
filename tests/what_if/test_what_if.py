import json
from fractions import Fraction

import pytest

import algorithms
from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.problems.source import Source, edited
from algorithms.what_if.answers import short_names
from algorithms.what_if.flips import stretches
from algorithms.what_if.parameters import parameter_named, parameter_of
from main import main

TWO_TAGS = """kind = "hmm"
input = "x"
transitions = '''
     A     B
<s>  {start}
A    0.5   0.5
B    0.5   0.5
'''
emissions = '''
   x    y
A  {emitted}
B  0.6  0.4
'''
"""


def two_tags(start="0.5  0.5", emitted="0.2  0.8"):
    return Source(TWO_TAGS.format(start=start, emitted=emitted))


def dial_of(source, name):
    solution = solve(parse(source)).solution
    return parameter_named(name, solution.runs[0].tables(0), solution.editor).dial


def best_at(source, dial, value):
    return solve(parse(source, dial.edits(value))).solution.result["items"][0]["best"]


def test_the_flip_lies_where_two_products_are_equal():
    # p · 0.2 = (1 − p) · 0.6 at p = 0.75, and the first tag wins the tie.
    source = two_tags()
    ranges = stretches(parse(source), "x", dial_of(source, "p(A | <s>)"))
    assert ranges == [(0, Fraction(74, 100), ("B",)), (Fraction(75, 100), 1, ("A",))]


@pytest.mark.parametrize(
    ("lesson", "name"),
    [("i-can-can", "p(VB | AUX)"), ("pp-attachment", "p(VP → VP PP)"), ("tags-together", "θ(TW V ist)")],
)
def test_halving_finds_what_trying_every_notch_finds(lesson, name):
    line = parse(lesson_source(lesson))["input"].strip().split("\n")[0]
    source = edited(lesson_source(lesson), {"algorithm": "viterbi", "input": line})
    dial = dial_of(source, name)
    ranges = stretches(parse(source), line, dial)
    assert len(ranges) > 1
    for value in dial.notches:
        (answer,) = (answer for low, high, answer in ranges if low <= value <= high)
        assert best_at(source, dial, value) == (list(answer) if isinstance(answer, tuple) else answer)


@pytest.mark.parametrize("lesson", ["i-can-can", "trigram", "candy-bar", "two-dice", "surprise", "rare-disease"])
def test_every_typed_probability_can_be_moved_and_its_row_still_sums_to_one(lesson):
    source = lesson_source(lesson)
    solution = solve(parse(source)).solution
    tables = solution.runs[0].tables(0)
    for table in tables:
        for row, column in {(0, 0), (len(table.rows) - 1, len(table.columns) - 1)}:
            quantity = table.cell(row, column).quantity
            dial = parameter_of(quantity, tables, solution.editor).dial
            moved = solve(parse(source, dial.edits(Fraction(37, 100)))).solution
            new_table = next(other for other in moved.runs[0].tables(0) if other.locate(quantity))
            assert float(new_table.cell(*new_table.locate(quantity)).number) == pytest.approx(0.37)
            assert moved.editor.normalised or "no other number" in dial.remark


@pytest.mark.parametrize(("start", "written"), [("1/2  1/2", "3/4"), ("0,5  0,5", "0,75"), ("0.5  0.5", "0.75")])
def test_a_moved_row_keeps_the_users_way_of_writing_numbers(start, written):
    edits = dial_of(two_tags(start), "p(A | <s>)").edits(Fraction(1, 4))
    assert edits["transitions"].split("\n")[1].split()[-1] == written


def test_in_an_excerpt_the_other_numbers_give_way_only_at_a_sum_of_one():
    dial = dial_of(two_tags(emitted="0.2  0.3"), "p(x | A)")
    rows = [dial.edits(Fraction(tenths, 10))["emissions"].split("\n")[1].split() for tenths in (6, 9)]
    assert rows == [["A", "0.6", "0.3"], ["A", "0.9", "0.1"]]


def test_a_tiny_probability_moves_by_factors():
    notches = dial_of(two_tags(emitted="0.000032  0.3"), "p(x | A)").notches
    assert Fraction(32, 10**6) in notches
    assert notches[0] < Fraction(1, 10**6)
    assert sum(notch < Fraction(1, 1000) for notch in notches) > len(notches) / 2


def test_rival_parses_are_named_by_an_attachment_that_the_other_lacks():
    high = "(S (NP I) (VP (VP (V saw) (NP men)) (PP here)))"
    low = "(S (NP I) (VP (V saw) (NP (NP men) (PP here))))"
    assert short_names([high, low], ["I", "saw", "men", "here"]) == ["VP → VP PP (here)", "NP → NP PP (here)"]


def test_the_command_lists_the_ranges_and_writes_a_problem_that_has_their_answer(capsys, tmp_path):
    assert main(["what-if", "i-can-can", "p(VB|AUX)", "--json"]) == 0
    ranges = json.loads(capsys.readouterr().out)["ranges"]
    assert [" ".join(stretch["best"]) for stretch in ranges] == ["PP AUX AUX", "PP NN AUX", "PP AUX VB"]
    assert main(["what-if", "i-can-can", "transition(VB|AUX)", "--value", "1/2"]) == 0
    path = tmp_path / "half.toml"
    path.write_text(capsys.readouterr().out, encoding="utf-8")
    report = algorithms.run(path)
    assert (report["result"]["items"][0]["best"], report["warnings"]) == (ranges[1]["best"], [])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["i-can-can", "p(VB|AU)"], "Did you mean “p(VB | AUX)”?"),
        (["i-can-can", "p(VB|AUX)", "--value", "2"], "between 0 and 1"),
        (["i-can-can", "p(VB|AUX)", "--value", "much"], "much"),
        (["zipf", "p(the)"], "no typed probabilities"),
    ],
)
def test_the_command_says_what_it_cannot_move(capsys, arguments, message):
    assert main(["what-if", *arguments]) == 1
    assert message in capsys.readouterr().err


def test_a_model_with_its_start_typed_apart_has_the_same_flips(capsys, tmp_path):
    apart = two_tags().text.replace("<s>  0.5  0.5\n", "") + "start = '''\nA 0.5\nB 0.5\n'''\n"
    path = tmp_path / "apart.toml"
    path.write_text(apart, encoding="utf-8")
    assert main(["what-if", str(path), "A | <s>"]) == 0
    assert "from 0.75 to 1: A" in capsys.readouterr().out
    assert main(["what-if", str(path), "p(A | <s>)", "--value", "0.8"]) == 0
    assert solve(parse(Source(capsys.readouterr().out))).solution.result["items"][0]["best"] == ["A"]
