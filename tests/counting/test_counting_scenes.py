"""What the pictures of chance are made from, and which line of the pseudocode each step lights."""

import pytest

from algorithms.catalogue import parse, solve
from algorithms.counting.distribution import Distribution
from algorithms.counting.information.scenes import code_words
from algorithms.counting.probability.dice import Shape, faces_with, pieces_of, sum_of_dice
from algorithms.course.lessons import lesson_source
from algorithms.problems.source import edited


def run_of(lesson, **keys):
    return solve(parse(edited(lesson_source(lesson), keys))).solution.runs[0]


def distribution(text):
    return Distribution(parse(edited(lesson_source("surprise"), {"p": text})), "p", [])


def test_dice_of_any_usual_size_are_recognised_and_summed():
    p = distribution("\n".join(f"p({a}, {b}) = 1/24" for a in range(1, 5) for b in range(1, 7)))
    pieces = pieces_of(p)["3", "5"]
    assert [piece.shape for piece in pieces] == [Shape.NUMBERED, Shape.PIPS]
    assert sum_of_dice(pieces) == 8


@pytest.mark.parametrize(("text", "count"), [("Kopf 0.5\nZahl 0.5", 2), ("HH 0.5\nHT 0.5", 4), ("sun 0.5\nfog 0.5", 0)])
def test_coins_are_recognised_by_their_sides(text, count):
    assert sum(map(len, pieces_of(distribution(text)).values())) == count


def test_a_grid_shows_the_faces_of_a_die_only_if_its_numbers_are_those_of_one():
    faces = faces_with(distribution("odd even\nlow 2/6 1/6\nhigh 1/6 2/6"))
    assert [piece.face for piece in faces["high", "even"]] == ["4", "6"]
    assert faces_with(distribution("odd even\nlow 1/4 1/4\nhigh 1/4 1/4")) == {}


def test_powers_of_a_half_have_code_words_of_their_lengths():
    words = code_words(distribution("a 1/8\nb 1/2\nc 1/4\nd 1/8"))
    assert words == {("b",): "1", ("c",): "01", ("a",): "001", ("d",): "000"}
    assert code_words(distribution("a 0.6\nb 0.4")) == {}


def test_the_last_share_of_a_chain_is_as_wide_as_the_product():
    rows = run_of("chain-rule", input="there are two").scenes[0].rows
    [last] = [share for share in rows[-1].shares if share.beginning == ("there", "are", "two")]
    assert (last.left, last.width) == pytest.approx((0.42, 0.18))


def test_what_follows_a_thin_share_is_magnified():
    rows = run_of("chain-rule", p="p(a, b) = 0.01\np(a, c) = 0.03\np(z, b) = 0.96", input="a b").scenes[0].rows
    assert [row.is_magnified for row in rows] == [False, True]
    assert [share.width for share in rows[1].shares] == pytest.approx([0.25, 0.75])


@pytest.mark.parametrize("side", ["right", "both"])
def test_the_coloured_bars_add_up_to_the_p_value(side):
    run = run_of("coin", side=side)
    scene = run.scenes[0]
    coloured = [scene.terms.b(r).number for r in scene.terms.values if scene.counts_for_p_value(r)]
    assert float(sum(coloured)) == pytest.approx(run.result()["p_value"])


def test_the_model_of_a_sign_test_has_the_scores_but_not_the_signs_that_are_to_be_counted():
    [table] = run_of("sign-test").tables(0)
    assert table.columns == ["new", "old"]
    assert [float(table.ref(("letters",), column).number) for column in table.columns] == [93.9, 94.1]


def test_cases_without_names_of_their_own_are_numbered():
    [table] = run_of("sign-test", scores="3 2\n3 2\n1 5").tables(0)
    assert (len(table.rows), table.columns) == (3, ["first", "second"])


LINES = {
    "two-dice": {"P(A)": "P(E) =", "either": "P(A∪B)", "P(A|B)": "P(A | B)", "product": "independent"},
    "die": {"marginal": "p(x) =", "conditional": "p(y | x)", "product": "independent"},
    "chain-rule": {"beginning": "p(x₁ … xᵢ) =", "conditional": "p(xᵢ |", "chain": "p(x₁ … xₙ)"},
    "mean-and-variance": {"expectation": "E(X)", "spread": "d(x)", "variance": "Var", "deviation": "σ", "sh": "also"},
    "rare-disease": {"joint": "p(e, h)", "evidence": "p(e) =", "posterior": "p(h | e)"},
    "monty-hall": {"p(stay)": "p(stay)", "p(switch)": "p(switch)", "relative": "p̃(x)"},
    "vowels": {"information": "I(x)", "term": "h(x)", "entropy": "H =", "cross": "H(p, q)", "waste": "D(p‖q)"},
    "mutual-information": {"entropy(X|Y)": "H(X | Y)", "entropy(Y|X)": "H(Y | X) =", "pmi": "PMI", "mutual": "I(X; Y)"},
    "prefix-code": {"node": "give them", "length": "ℓ(x)", "mean_length": "L =", "excess": "excess"},
    "binomial": {"binomial": "b(r)", "expectation": "E(R)", "variance": "Var(R)", "deviation": "σ"},
    "sign-test": {"wins": "wins", "losses": "losses", "trials": "n =", "at_least": "b≥", "p_value": "p-value"},
    "thousand-tests": {"region": "reject", "expected": "of T", "false": "F counts", "any": "P(F", "corr": "Bonferroni"},
}


@pytest.mark.parametrize("lesson", LINES)
def test_each_kind_of_step_lights_its_own_line(lesson):
    run = run_of(lesson, tests=5) if lesson == "thousand-tests" else run_of(lesson)
    for name, beginning in LINES[lesson].items():
        step = next(step for step in run if step.quantity.name.startswith(name))
        number = run.pseudocode.number(step.line) if isinstance(step.line, str) else step.line
        assert run.pseudocode[number].strip().startswith(beginning), name
