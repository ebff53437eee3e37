"""The rivals that the pictures of a forest show, and the lines of the pseudocode that its steps light."""

import math

import pytest

from algorithms.course.lessons import lesson_source
from algorithms.pcfg.forest.focus import focus_of
from algorithms.steps.calculation import number_of
from tests.samples import TELESCOPE, pcfg_text, solved


def run_of(text, algorithm):
    return solved(text, algorithm).solution.runs[0]


def test_the_rivals_of_each_sum_add_up_to_it():
    run = run_of(TELESCOPE, "inside-outside")
    assert run.forest.parses == 14
    checked = set()
    for step in run:
        focus = focus_of(run.terms, step.quantity)
        if step.quantity.symbol.name != "gamma" and focus.is_complete and focus.rivals:
            terms = [float(number_of(rival.term) / step.value) for rival in focus.rivals]
            assert terms == pytest.approx([rival.share for rival in focus.rivals])
            assert sum(terms) == pytest.approx(1)
            checked.add(step.quantity.symbol.name)
    assert checked == {"alpha", "beta", "count"}


def test_a_rival_in_a_large_forest_has_all_the_daughters_of_its_long_rule():
    run = run_of(pcfg_text("A -> A A A A [0.3] | A A [0.2] | 'a' [0.5]", "a " * 14), "inside-outside")
    assert run.forest.listed is None
    for index in range(0, len(run), 9):
        step = run[index]
        for rival in focus_of(run.terms, step.quantity).rivals:
            node, rule, parts = rival.analysis
            assert len(parts) == len(rule.right)
            assert [node.start, *(part.end for part in parts)] == [*(part.start for part in parts), node.end]
            if step.quantity.symbol.name != "gamma":
                assert float(number_of(rival.term) / step.value) == pytest.approx(rival.share)


@pytest.mark.parametrize("algorithm", ["viterbi", "forest"])
def test_a_run_ends_on_the_rival_trees_with_their_shares(algorithm):
    run = run_of(lesson_source("pp-attachment").text, algorithm)
    scene = run.scene_at(len(run) - 1)
    trees = scene.content(len(run) - 1).trees
    assert scene.name == "rivals"
    assert [tree.wins for tree in trees] == [True, False, False, False, False]
    assert math.fsum(tree.weight.share for tree in trees) == pytest.approx(1)
    assert not any(tree.weight for tree in scene.content(0).trees)


@pytest.mark.parametrize(
    ("algorithm", "beginnings"),
    [
        ("viterbi", ["‹δ›(A) = max", "t = ‹ψ›(root)", "p(t) = Π", "p(t | s) ="]),
        ("inside-outside", ["‹α›(A) = Σ", "‹β›(root) = 1", "‹β›(A) = Σ", "γ(A) =", "γ(A → X…) =", "f(rule) ="]),
        ("forest", ["n(A) = Σ", "keep the nodes", "for a parse t", "p(t | s) ="]),
    ],
)
def test_each_kind_of_step_lights_its_line(algorithm, beginnings):
    run = run_of(lesson_source("candy-bar").text, algorithm)
    lines = dict.fromkeys(run.pseudocode[run.lit_line(step)].strip() for step in run)
    assert [line[: len(beginning)] for line, beginning in zip(lines, beginnings, strict=True)] == beginnings
