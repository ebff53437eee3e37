"""Which line of the pseudocode each kind of step lights, in the runs about treebanks and single trees."""

import pytest

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source

LINES = {
    ("derivation", "derive"): "derivation:start derivation:probability derivation:product",
    ("four-trees", "estimate"): "count:count total:total rule:probability guess:guess",
    ("flat-rule", "transform"): "symbols:count rules:count once:count coverage:coverage label:change restored:undo",
    ("scoring-a-parse", "evaluate"): (
        "matched:count_in extra:count_in missing:count_in crossed:count_in "
        "matched:count extra:count missing:count crossed:count "
        "precision:precision recall:recall f1:f_score lp2:precision lr2:recall "
        "exact:per_sentence zero_crossing:per_sentence two_crossing:per_sentence crossing:crossing"
    ),
    ("corporate-profits", "heads"): "head:word head:pass_up",
    ("corporate-profits", "factors"): "product:dependent product:rule",
    ("corporate-profits", "weights"): "members:classes log_likelihood:log_likelihood",
    ("put-and-like", "viterbi"): "kept:prune delta:delta best:best own:compare odds:compare",
    ("back-to-a-pcfg", "lexicalise"): "rule:start rule:lexicalised rule:dependency rule:lexical tree:tree",
}


@pytest.mark.parametrize(("lesson", "algorithm"), LINES)
def test_each_kind_of_step_lights_its_line(lesson, algorithm):
    run = solve(parse(lesson_source(lesson), {}), algorithm).solution.runs[0]
    lit = dict.fromkeys(f"{step.quantity.symbol.name}:{step.line}" for step in run)
    assert list(lit) == LINES[lesson, algorithm].split()
    assert all(len(run.pseudocode[run.pseudocode.number(step.line)]) <= 56 for step in run)


def test_a_factor_is_written_out_as_its_interpolation():
    run = solve(parse(lesson_source("corporate-profits"), {}), "factors").solution.runs[0]
    (factor,) = run[2].where
    inner, index = run.origin(factor)
    assert (inner[index].line, len(inner[index].expression.terms)) == ("p", 5)
