import json
import re

import pytest

from algorithms import run
from algorithms.catalogue import KINDS, parse, solve
from algorithms.course.lessons import chapters, lesson_names, lesson_source, template
from algorithms.display.formats import Mode, NumberFormat
from algorithms.display.typesetting import Typesetter, plain
from algorithms.display.working import work_out
from tests.samples import assert_explained, every_lesson_run


def items(lesson, algorithm=None, **settings):
    return run(lesson, algorithm, settings=settings)["result"]["items"]


def test_the_course_lists_every_lesson_once():
    assert sorted(lesson.name for chapter in chapters() for lesson in chapter.lessons) == sorted(lesson_names())


@pytest.mark.parametrize("source", [*map(lesson_source, sorted(lesson_names())), *(template(k.name) for k in KINDS)])
def test_lessons_and_templates_solve_with_no_warning_that_they_do_not_teach(source):
    outcome = solve(parse(source))
    assert len(outcome.notices) == (source.name == "symmetric-start")
    json.dumps(outcome.solution.result, allow_nan=False)


@pytest.mark.parametrize(("lesson", "algorithm"), every_lesson_run())
def test_every_step_of_every_lesson_evaluates_to_its_value_and_is_written_out_cleanly(lesson, algorithm):
    """Of a long run, a sample: a larger one for the lesson's own algorithm than for the others that it allows."""
    runs = solve(problem := parse(lesson_source(lesson)), algorithm).solution.runs
    sample = 500 if problem.algorithm_name == algorithm else 50
    for each in runs:
        assert_explained(each, range(0, len(each), 1 + len(each) // sample))
    steps = [runs[0][index] for index in range(0, len(runs[0]), 1 + len(runs[0]) * 5 // sample)]
    for typesetter in (Typesetter(runs[0], NumberFormat(mode)) for mode in Mode):
        for working in (work_out(step, typesetter, most=3) for step in steps):
            text = f" {plain(working.caption)} {working.text} "
            assert not re.search(r" nan| inf |e-0|\dE-|\{|None| 0\.000 ", text), text


def test_i_can_can_has_the_courses_numbers():
    steps = {
        step["name"]: step["value"] for step in run("i-can-can", settings={"input": "I can can"}, steps=True)["steps"]
    }
    assert steps["delta(VB,3)"] == pytest.approx(0.000705)
    assert steps["delta(</s>,4)"] == pytest.approx(0.00003525)
    assert [steps[f"psi({tag},3)"] for tag in ("AUX", "NN", "VB")] == [["NN"], ["NN"], ["AUX"]]


def test_lowering_aux_to_vb_changes_the_best_path_as_the_lesson_says():
    transitions = parse(lesson_source("i-can-can"))["transitions"].replace("0.94", "0.1")
    assert items("i-can-can", transitions=transitions)[0]["best"] == ["PP", "NN", "NN"]


def test_the_last_word_decides():
    first, second, tied, impossible = items("last-word-decides")
    assert (first["best"], second["best"], tied["ties"], impossible["best"]) == (["A"] * 7, ["B"] * 7, 2, None)


@pytest.mark.parametrize(("participle", "tag"), [("0.1", "VBD"), ("0.4", "VBN")])
def test_order_two_tags_raced_alike_with_and_without_fell(participle, tag):
    transitions = parse(lesson_source("garden-path"))["transitions"].replace("NN) = 0.1", f"NN) = {participle}")
    assert [item["best"][2] for item in items("garden-path", transitions=transitions)] == [tag, tag]


def test_the_likeliest_tags_make_an_impossible_sequence():
    (item,) = items("likeliest-tags")
    assert (item["posterior_best"], item["viterbi_best"]) == (["V", "V"], ["N", "V"])


def test_unknown_words_are_tagged_by_ending_and_case():
    assert items("unknown-words")[0]["best"] == ["NAME", "VERB", "DET", "ADJ", "NOUN", "ADV"]
