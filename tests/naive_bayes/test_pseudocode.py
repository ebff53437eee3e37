"""Which line of the pseudocode each kind of step of naive Bayes lights, and which steps are no formulas."""

import pytest

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source

LINES = {
    "linear": "bias:bias weight:weight score:score best:best",
    "estimate": (
        "count:count total:total count:shorter_count once:rare twice:rare "
        "discount:discount likelihood:unigram backoff:weight discounted:discounted likelihood:probability "
        "examples:examples all_examples:all_examples prior:prior telling:telling"
    ),
}


@pytest.mark.parametrize("algorithm", LINES)
def test_each_kind_of_step_lights_its_line(algorithm):
    run = solve(parse(lesson_source("hahn"), {}), algorithm).solution.runs[0]
    lit = dict.fromkeys(f"{step.quantity.symbol.name}:{step.line}" for step in run)
    assert list(lit) == LINES[algorithm].split()
    assert all(len(run.pseudocode[run.pseudocode.number(step.line)]) <= 56 for step in run)


def test_the_errors_are_counted_in_words_and_open_into_the_first_one():
    run = solve(parse(lesson_source("pseudowords"), {})).solution.runs[0]
    assert run[0].in_words
    assert run.explain(run[0].opens).title == "Example 7"
