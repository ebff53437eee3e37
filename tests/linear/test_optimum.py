"""Training ends at the optimum or says that it has not, and what cancels is exactly 0."""

import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression

from algorithms.display.typesetting import as_text
from tests.samples import solved
from tests.worked_lines import noisy_numbers


def linear(algorithm, **keys):
    return solved("kind = 'linear'", algorithm, **keys)


def unscaled(seed, scales):
    """Points that no line separates, whose features differ in size by these factors; and the same points as a table."""
    rng = np.random.default_rng(seed)
    points = rng.normal(1, 1, (60, len(scales)))
    labels = points[:, 0] - points[:, -1] + rng.normal(0, 1.5, 60) > 0
    lines = (
        "+-"[not label] + "\t" + " ".join(f"x{n}:{value:.12g}" for n, value in enumerate(row))
        for label, row in zip(labels.tolist(), points * scales, strict=True)
    )
    return points, labels, "\n".join(lines)


@pytest.mark.parametrize("scales", [(1, 1), (1, 1e5), (1e-4, 1, 1e7), (1e8, 1e8)])
@pytest.mark.parametrize("seed", range(3))
def test_lbfgs_reaches_the_likelihood_that_a_peer_reaches_on_the_scaled_features(seed, scales):
    points, labels, train = unscaled(seed, scales)
    peer = LogisticRegression(C=1e12, fit_intercept=False, tol=1e-12).fit(points, labels)
    optimum = peer.predict_log_proba(points)[np.arange(len(labels)), labels.astype(int)].sum()
    outcome = linear("gradient", train=train, l2=0, iterations=1000)
    assert outcome.solution.result["log_likelihood"][-1] == pytest.approx(optimum, abs=1e-4)
    assert (outcome.solution.result["stopped"], list(outcome.notices)) == ("converged", [])


def test_lbfgs_says_so_if_its_iterations_end_before_the_optimum():
    outcome = linear("gradient", train=unscaled(0, (1e-4, 1, 1e7))[2], l2=0, iterations=1)
    (notice,) = outcome.notices
    assert outcome.solution.result["stopped"] == "iterations"
    assert "optimum" in notice.message


@pytest.mark.parametrize("optimiser", ["batch", "lbfgs"])
@pytest.mark.parametrize("classes", [3, 7, 10])
def test_a_feature_that_all_classes_have_alike_gets_no_weight_under_l1(optimiser, classes):
    train = "\n".join(f"class{number}\tsame same same" for number in range(classes))
    solution = linear("gradient", train=train, optimiser=optimiser, iterations=3, rate=0.5, l1=0.4, l2=0).solution
    assert solution.result["weights"] == {}


def test_a_gradient_that_cancels_is_0_and_is_not_called_more_or_less():
    train = "\n".join(f"class{number}\tsame same same" for number in range(7))
    run = linear("gradient", train=train, optimiser="batch", iterations=1).solution.runs[0]
    gradients = [step for step in run.explain(run[1].opens) if step.quantity.symbol.name == "gradient"]
    assert [step.value for step in gradients] == [0] * 7
    assert not any("more often" in as_text(step.caption) for step in gradients)


def test_weights_that_cancel_give_a_score_of_0():
    solution = linear("classify", weights="A x = 0.1\nA y = 0.2\nA z = -0.3\nB w = 1", input="x y z").solution
    assert solution.result["items"][0]["log_scores"] == {"A": 0, "B": 0}
    assert [number for step in solution.runs[0] for number in noisy_numbers(step)] == []


def test_a_feature_speaks_for_the_class_that_it_adds_most_to():
    run = linear("classify", weights="A x = 0.3\nB x = 1.3\nA y = -1\nB y = -2\nA z = 1\nB z = 1", input="x y z")
    captions = {step.quantity.name: as_text(step.caption) for step in run.solution.runs[0]}
    assert captions["part(A,x)"] == "x speaks against A: B gets more from it."
    assert captions["part(A,y)"].startswith("y speaks for A")
    assert captions["part(B,z)"].startswith("z does not decide between B and A")
