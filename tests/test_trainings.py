"""The numbers in the pictures of a training, and the lines of pseudocode that its steps light."""

import pytest

from algorithms.course.lessons import lesson_source
from algorithms.steps.calculation import evaluate
from tests.samples import solved


def run_of(lesson, **overrides):
    return solved(lesson_source(lesson).text, **overrides).solution.runs[0]


def scene(run, name):
    return next(scene for scene in run.scenes if scene.name == name)


def assert_comes_from_its_step(run, ref):
    source, index = run.origin(ref.quantity)
    step = source[index]
    assert float(evaluate(step.expression)) == pytest.approx(float(ref.number), abs=1e-9)


@pytest.mark.parametrize("lesson", ["eine-katze", "symmetric-start", "likelihood-and-accuracy"])
def test_every_drawn_gamma_is_the_one_that_its_trellis_computes(lesson):
    run = run_of(lesson, iterations=2)
    for panel in scene(run, "sentences").panels(2):
        for word in panel.sentences[-1]:
            assert sum(tag.share for tag in word.tags) == pytest.approx(1)
            for tag in (*word.tags, *word.earlier):
                assert_comes_from_its_step(run, tag.ref)


def test_viterbi_em_is_drawn_beside_em_with_its_own_mistakes():
    run = run_of("viterbi-em")
    panels = scene(run, "sentences").panels(len(run) - 1)
    wrong = [[word.text for sentence in panel.sentences for word in sentence if word.gold] for panel in panels]
    assert wrong == [["der", "der"], []]


def test_the_nudged_training_takes_off_and_is_no_part_of_the_result():
    run = run_of("symmetric-start")
    (nudged,) = run.other_curves
    assert nudged.log_likelihood[-1] == pytest.approx(0, abs=1e-6)
    assert run.result()["others"] == []


def test_each_plateau_shows_which_words_share_a_state():
    run = run_of("local-optima")
    groupings = []
    for panel in run.scene_at(0).panels(len(run) - 1):
        groupings.append([{word.label for word in words if word.share > 0.01} for _, words in panel.states])
    best, lower = groupings
    assert {"dog", "cat", "bird"} in best
    assert {"dog", "cat", "bird", "sleeps", "sings"} in lower


def test_the_wrong_parse_loses_its_weight():
    run = run_of("grammar-em")
    trees = scene(run, "parses").learnt.content
    weights = [[drawn.weight for drawn in trees(step).groups[0].trees] for step in (0, 1)]
    assert [weight.share for step in weights for weight in step] == pytest.approx([0.5, 0.5, 0.9, 0.1])
    for weight in weights[1]:
        assert_comes_from_its_step(run, weight.ref)


def test_the_share_of_a_half_comes_from_the_counts_of_its_rules_in_any_round():
    run = run_of("hidden-case", rounds=2, iterations=3)
    for grammar in (1, 4, 8):
        sides = [side for halves in scene(run, "drift").splits(grammar, ()) for side in halves.right_sides]
        assert len(sides) > 4
        for side in sides:
            assert_comes_from_its_step(run, side.share)


def test_a_gamma_in_an_iteration_over_subsymbols_leads_into_its_tree():
    iteration = run_of("hidden-case", iterations=3).update(3)
    drawn = iteration.scene_at(1).learnt.content(1).trees[-1]
    for gamma, _ in drawn.strips[1]:
        assert_comes_from_its_step(iteration, gamma)


def lit_lines(run):
    """For each kind of step, the beginnings of the lines that it lights."""
    lines = {}
    for step in run:
        lines.setdefault(step.quantity.symbol.name, set()).add(run.pseudocode[run.lit_line(step)].strip()[:12])
    return lines


def test_each_step_of_em_lights_its_line():
    run = run_of("eine-katze", iterations=2)
    assert lit_lines(run) == {"likelihood": {"start with s", "L = Π over W", "until the it"}}
    assert lit_lines(run.update(1)) == {
        "sentence": {"forward–back"},
        "count": {"f(t′, t) = Σ"},
        "total": {"f(t′, ·) = Σ"},
        "word_count": {"f(t, w) = Σ "},
        "word_total": {"f(t) = Σ ove"},
        "transition": {"M-step: ‹p(t"},
        "emission": {"‹p(w | t)› ="},
    }
    assert lit_lines(run_of("grammar-em", iterations=1).update(1)) == {
        "sentence": {"inside–outsi"},
        "count": {"f(rule) = Σ "},
        "total": {"f(A) = Σ f(A"},
        "rule": {"M-step: p(A "},
    }


def test_each_step_of_split_and_merge_lights_its_line():
    run = run_of("hidden-case", iterations=1)
    moves = [run.pseudocode[run.lit_line(step)].split()[0] for step in run]
    assert moves == ["binarise", "split", "EM:", "undo", "move"]
    assert lit_lines(run.update(1))["count"] == {"f(new) = f(o"}
    assert lit_lines(run.update(3))["loss"] == {"loss = Σ ove"}
    assert lit_lines(run.update(4))["rule"] == {"p = (1 − λ) "}
    tree = run.update(2).explain(run.update(2)[0].opens)
    assert lit_lines(tree)["alpha"] == {"over a word ", "‹α›(A/x) = Σ"}
    assert lit_lines(tree)["tree_count"] == {"f = Σ ‹β›(A/"}


def test_each_step_of_a_taggers_evaluation_lights_its_line():
    assert lit_lines(run_of("evaluation")) == {
        "tokens": {"N = the numb"},
        "errors": {"E = those wh"},
        "accuracy": {"A = (N − E) "},
        "wins": {"n₊ = the tok"},
        "losses": {"n₋ = the tok"},
        "p_value": {"p = Σ over k"},
    }
