import math
import random

import pytest
from scipy import stats

from algorithms import ProblemError, run
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.display.working import work_out
from tests.samples import assert_explained, solved


def counts(algorithm=None, **keys):
    return solved("kind = 'counts'", algorithm, **keys).solution


def table(a, b, c, d):
    return f"   y  z\nw  {a}  {b}\nx  {c}  {d}"


@pytest.mark.parametrize("seed", range(40))
def test_the_binomial_test_equals_scipys_tails(seed):
    rng = random.Random(seed)
    n = rng.choice([1, 7, 30, 250, 10**4, 10**7, 10**9])
    p = rng.choice([0.5, 1 / 6, 0.999, 1e-6])
    k = max(0, min(round(n * p + rng.gauss(0, 3) * math.sqrt(n * p * (1 - p)) + rng.random()), n))
    right = stats.binom.sf(k - 1, n, p)
    left = stats.binom.cdf(k, n, p)
    for side, wanted in {"right": right, "left": left, "both": min(1, 2 * min(left, right))}.items():
        solution = counts(successes=k, trials=n, probability=p, side=side)
        assert solution.result["p_value"] == pytest.approx(wanted, rel=1e-7)
        low, high = solution.result["region"].values()
        assert solution.result["significant"] == ((low is not None and k <= low) or (high is not None and k >= high))
    if n <= 250:
        assert_explained(solution.runs[0])


@pytest.mark.parametrize(("k", "p", "wanted"), [(0, 0, 1), (1, 0, 0), (5, 1, 1), (0, 0.5, 1)])
def test_certain_and_impossible_results(k, p, wanted):
    solution = counts(successes=k, trials=5, probability=p)
    assert solution.result["p_value"] == pytest.approx(wanted)
    assert_explained(solution.runs[0])


def test_a_p_value_below_the_smallest_float_is_shown_from_its_logarithm():
    solution = counts(successes=2000, trials=2000)
    assert (solution.result["p_value"], solution.result["log_p_value"]) == (0, pytest.approx(-2000 * math.log(2)))
    binomial_test = solution.runs[0]
    step = next(step for step in binomial_test if step.quantity.name == "p_value")
    assert work_out(step, Typesetter(binomial_test, NumberFormat())).text.endswith("8.71·10⁻⁶⁰³")
    report = counts(contingency=table(5000, 1, 1, 5000)).result
    assert report["log_p_value"] == pytest.approx(math.log(2) + stats.norm.logsf(math.sqrt(report["chi_square"])))


def test_more_successes_than_trials_are_refused():
    with pytest.raises(ProblemError, match="31 successes in 30"):
        run("coin", settings={"successes": 31})


def test_the_sign_test_leaves_out_ties():
    report = run("sign-test")["result"]
    assert (report["wins"], report["losses"], report["p_value"]) == (8, 2, pytest.approx(56 / 1024))
    assert counts(wins=60, losses=40).result["p_value"] == pytest.approx(0.0284439668205)
    assert counts(scores="a,b\n0.9,0.8\n0.7,0.8\n0.9,0.1").result["wins"] == 2
    assert counts(scores="0,9;0,8\n0,7;0,8\n0,9;0,1").result["wins"] == 2


def test_a_thousand_tests_find_about_fifty():
    reports = [run("thousand-tests", settings={"seed": seed})["result"] for seed in range(10)]
    assert reports[0]["expected"] == pytest.approx(49.37, abs=0.01)
    assert sum(report["significant"] for report in reports) / 10 == pytest.approx(49.4, abs=8)
    assert sum(report["after_bonferroni"] for report in reports) <= 2


@pytest.mark.parametrize("seed", range(30))
def test_association_equals_scipys_and_nltks(seed):
    from nltk.metrics import BigramAssocMeasures as nltk

    rng = random.Random(seed)
    a, b, c, d = (rng.randint(1, 10 ** rng.randint(1, top)) for top in (2, 4, 4, 7))
    solution = counts(contingency=table(a, b, c, d))
    n = a + b + c + d
    report = solution.result
    margins = (a, (a + b, a + c), n)
    pearson = stats.chi2_contingency([[a, b], [c, d]], correction=False)
    assert (report["chi_square"], report["p_value"]) == pytest.approx((pearson.statistic, pearson.pvalue), rel=1e-7)
    assert report["binomial_p_value"] == pytest.approx(stats.binom.sf(a - 1, n, (a + b) * (a + c) / n**2), rel=1e-7)
    assert (report["t_score"], report["pmi"]) == pytest.approx((nltk.student_t(*margins), nltk.pmi(*margins)))
    assert report["g_square"] == pytest.approx(nltk.likelihood_ratio(*margins), abs=1e-6)
    assert report["llr"] == pytest.approx(report["g_square"] / math.log(2))


def test_empty_cells_add_nothing_and_infinite_measures_have_a_reason():
    solution = counts(contingency=table(0, 10, 10, 0))
    assert_explained(solution.runs[0])
    assert (solution.result["llr"], solution.result["pmi"], solution.result["t_score"]) == (40, None, None)
    assert "never occurs" in solution.result["reason"]
    assert counts(contingency=table(0, 0, 3, 4)).result["p_value"] == 1


@pytest.mark.parametrize(
    "text",
    [
        table(8, "15,820", "4,667", "14,287,173"),
        table(8, "15.820", "4.667", "14.287.173"),
        "8 15820\n4667 14287173",
        "8,15820\n4667,14287173",
        ",companies,other\nnew,8,15820\nother,4667,14287173",
        "  y z sum\nw 8 15820 15828\nx 4667 14287173 14291840\nsum 4675 14302993 14307668",
    ],
)
def test_a_contingency_table_is_read_however_it_is_typed(text):
    assert counts(contingency=text).result["chi_square"] == pytest.approx(1.54886920673)


@pytest.mark.parametrize(
    "text", [table(1.5, 2, 3, 4), table(0, 0, 0, 0), "  a b c\nx 1 2 3\ny 4 5 6", table(1, 2, 3, -4)]
)
def test_a_faulty_contingency_table_is_refused(text):
    with pytest.raises(ProblemError):
        counts(contingency=text)


@pytest.mark.parametrize(
    "scores",
    [
        "new 91 92 93 94 95 96\nold 81 82 83 84 85 86",
        "text 2023 2024\n" + "\n".join(f"t{n} 9{n} 8{n}" for n in range(6)) + "\nmean 92.5 82.5",
        "\n".join(f"9{n} % 8{n} %" for n in range(6)),
    ],
)
def test_scores_are_read_in_rows_or_columns_without_headings_and_means(scores):
    assert counts(scores=scores).result["p_value"] == pytest.approx(1 / 64)


def test_spaces_between_thousands_are_read_between_tabs_and_refused_between_spaces():
    assert counts(contingency="8\t15 820\n4 667\t14 287 173").result["chi_square"] == pytest.approx(1.54886920673)
    with pytest.raises(ProblemError, match="too many numbers"):
        counts(contingency=table(8, "15 820", 4667, 14287173))
