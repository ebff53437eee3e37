"""Exercises about distributions and significance tests, as they are pasted."""

import pytest

from algorithms.problems.messages import ProblemError
from tests.conventions import assert_readings_can_be_pinned_and_changed, pasted, phrases, typed


@pytest.mark.parametrize(
    "exercise",
    [
        "Compute the entropy of p(a) = 1/2, p(b) = 1/4 and p(c) = 1/4.",
        "Berechnen Sie die Entropie.\n\nx\ta\tb\tc\np(x)\t0,5\t0,25\t0,25",
        "What is the entropy of this source?\n\nsun  50%\nrain  25%\nsnow  25%",
        "Let P(X = 1) = 0.5, P(X = 2) = 0.25, P(X = 3) = 0.25. Compute H(X).",
        "Compute the entropy of the distribution p = (1/2, 1/4, 1/4).",
        "Compute the entropy from these frequencies.\n\na  10\nb  5\nc  5",
    ],
)
def test_every_form_of_a_distribution_gives_its_entropy(exercise):
    assert pasted(exercise).solution.result["entropy"] == pytest.approx(1.5)


def test_huffman_chooses_the_code():
    assert pasted("Build a Huffman code.\n\na 0.5\nb 0.25\nc 0.25").solution.result["mean_length"] == 1.5


@pytest.mark.parametrize(
    "tables", ["\ta\tb\np\t1/2\t1/2\nq\t1/4\t3/4", "p(a) = 1/2, p(b) = 1/2\nq(a) = 1/4, q(b) = 3/4"]
)
def test_p_and_q_give_their_divergence(tables):
    assert pasted(f"Compute the KL divergence.\n\n{tables}").solution.result["kl"] == pytest.approx(0.2075187)


@pytest.mark.parametrize(
    "grid", ["\tu\tv\na\t0.5\t0\nb\t0\t0.5", "\tu\tv\tp(x)\na\t0.5\t0\t0.5\nb\t0\t0.5\t0.5\np(y)\t0.5\t0.5\t1"]
)
def test_a_joint_grid_is_read_with_or_without_its_marginals(grid):
    assert pasted(f"Compute the mutual information.\n\n{grid}").solution.result["mutual_information"] == 1


@pytest.mark.parametrize(
    "exercise",
    [
        "Let P(ill) = 0.1, P(pos | ill) = 90% and P(pos | not ill) = 0.1. What is P(ill | pos)?",
        "Es gilt p(ill) = 0,1 und p(ok) = 0,9.\n\n\tpos\tneg\nill\t0,9\t0,1\nok\t0,1\t0,9\n\n"
        "Berechnen Sie p(ill | pos).",
    ],
)
def test_a_prior_and_likelihoods_give_the_posterior_that_is_asked(exercise):
    assert pasted(exercise).solution.result["posterior"]["ill"] == pytest.approx(0.5)


@pytest.mark.parametrize(
    "table",
    [
        "\ttea\t¬tea\nstrong\t10\t20\n¬strong\t30\t40",
        "\ttea\tother\tTotal\nstrong\t10\t20\t30\nother\t30\t40\t70\nTotal\t40\t60\t100",
    ],
)
def test_a_contingency_table_is_tested_at_the_level_of_the_prose(table):
    outcome = pasted(f"Apply the chi-square test at the 1% level.\n\n{table}")
    assert outcome.solution.result["chi_square"] == pytest.approx(0.79365079)
    assert outcome.problem["level"] == 0.01


@pytest.mark.parametrize(
    "scores",
    [
        "text\tnew\told\nt1\t9\t8\nt2\t7\t5\nt3\t4\t6",
        "new\told\tid\n9\t8\t1\n7\t5\t2\n4\t6\t3",
        "new,text,old,diff,sign\n9,t1,8,1,+\n7,t2,5,2,+\n4,t3,6,-2,-",
    ],
)
def test_scores_are_found_among_other_columns(scores):
    outcome = pasted(f"Apply a two-sided sign test.\n\n{scores}")
    assert (outcome.solution.result["wins"], outcome.solution.result["losses"]) == (2, 1)
    assert {"new against old", "a two-sided test"} <= set(phrases(outcome))


def test_the_systems_can_be_chosen():
    keys = {"kind": "counts", "scores": "A B C\n9 8 1\n7 5 9\n4 3 9\n"}
    assert typed(**keys, systems="A, B").solution.result["wins"] == 3
    assert_readings_can_be_pinned_and_changed(typed(**keys))
    with pytest.raises(ProblemError, match="There are: A, B, C"):
        typed(**keys, systems="A, D")


def test_successes_and_trials_are_taken_from_the_prose():
    outcome = pasted("A coin shows 9 heads in 10 tosses. Apply the binomial test.")
    assert outcome.solution.result["p_value"] == pytest.approx(11 / 1024)


@pytest.mark.parametrize(
    "wording",
    [
        "13 heads in 40 tosses. Use a two-sided binomial test at the level 0.01.",
        "A coin is tossed 40 times and shows heads 13 times. Use a two-sided binomial test at the 1 % level.",
        "We toss a coin 40 times, and heads comes up 13 times. Use a two-tailed binomial test at level 1%.",
        "Eine Münze wird 40-mal geworfen und zeigt 13-mal Kopf. Führen Sie einen zweiseitigen Binomialtest "
        "zum Niveau 0,01 durch.",
        "Wir werfen eine Münze 40 Mal, Kopf fällt 13 Mal. Berechnen Sie den zweiseitigen Binomialtest "
        "mit einer Irrtumswahrscheinlichkeit von 1 %.",
    ],
    ids=range(5),
)
def test_the_tosses_and_the_level_are_read_in_many_wordings(wording):
    result = pasted(wording).solution.result
    assert result["p_value"] == pytest.approx(0.0385, abs=1e-4)
    assert result["region"] == {"left": 11, "right": 29}


def test_sixes_are_tested_against_a_fair_die():
    outcome = pasted("We roll a die 2 times and get 2 sixes. Apply the binomial test.")
    assert outcome.solution.result["p_value"] == pytest.approx(1 / 36)


def test_a_random_variable_gives_its_expectation():
    outcome = pasted("Compute the expected value.\nx 1 2 3\nP(X=x) 0.2 0.5 0.3")
    assert outcome.solution.result["expectation"] == pytest.approx(2.1)


@pytest.mark.parametrize("cell", ["n/a", ""])
def test_a_missing_score_is_refused(cell):
    with pytest.raises(ProblemError, match="two numbers"):
        typed(kind="counts", scores=f"text,new,old,id\nt1,9,8,1\nt2,{cell},5,2\nt3,4,6,3\n")


def test_a_frequency_list_is_offered_no_collocations():
    problem = typed(kind="text", text="the 90\nof 41\nand 30\nto 22\n").problem
    assert not problem.offers(problem.algorithm("collocations"))


@pytest.mark.parametrize("last", ["p(B|¬A) = 0.4", "p(B) = 0.5"])
def test_a_prior_and_likelihoods_need_no_further_cue(last):
    outcome = pasted(f"p(A) = 0.2\np(B|A) = 0.9\n{last}")
    assert outcome.algorithm.name == "bayes"
    assert outcome.solution.result["posterior"]["A"] == pytest.approx(0.36)
    assert not outcome.notices
