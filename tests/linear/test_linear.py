import json

import numpy as np
import pytest

from algorithms import ProblemError, run
from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.linear.problem import setup
from algorithms.problems.messages import Block
from algorithms.problems.readers.examples.labelled import read_labelled
from algorithms.problems.source import Source, edited
from algorithms.progress import Watcher, watched_by
from algorithms.reports import model_file
from tests.samples import assert_explained, solved


def result(lesson, algorithm=None, **settings):
    return run(lesson, algorithm, settings=settings)["result"]


def points(lesson):
    rows = [line.split() for line in parse(lesson_source(lesson))["train"].strip().split("\n")]
    return np.array([[float(cell[3:]) for cell in row[1:]] for row in rows]), np.array([row[0] == "+" for row in rows])


def test_the_courses_scores():
    assert result("lottery")["items"][0]["log_scores"] == pytest.approx({"negative": 0, "positive": 4.4})
    assert result("dax")["items"][0]["posteriors"]["Wirtschaft"] == pytest.approx(0.982, abs=1e-3)


def test_weights_of_a_thousand_work():
    solution = solved("kind = 'linear'", input="a a", weights="A a = 1000\nB a = -1000").solution
    assert solution.result["items"][0]["posteriors"] == {"A": 1, "B": 0}
    assert_explained(solution.runs[0])


@pytest.mark.parametrize("averaged", [False, True])
def test_the_perceptron_is_the_courses_loop(averaged):
    (xs, positive) = points("inseparable-plane")
    theta = np.zeros(3)
    seen = []
    errors = []
    for _ in range(30):
        errors.append(0)
        for x, y in zip(np.c_[xs, np.ones(len(xs))], positive, strict=True):
            if (theta @ x > 1e-10) != y:
                theta = theta + (x if y else -x)
                errors[-1] = errors[-1] + 1
            seen.append(theta)
    trained = result("inseparable-plane", averaged=averaged)
    assert (trained["errors"], min(errors) > 0) == (errors, True)
    assert list(trained["weights"].values()) == pytest.approx(np.mean(seen, axis=0) if averaged else theta)


def test_the_planes_do_as_their_lessons_say():
    assert result("separable-plane")["errors"][-1] == 0
    train = parse(lesson_source("inseparable-plane"))["train"]
    keys = {"trainer": "perceptron", "test": train}
    last, mean = (result("inseparable-plane", "evaluate", averaged=on, **keys)["accuracy"] for on in (False, True))
    assert last < mean


def test_the_best_epoch_on_dev_is_kept():
    trained = result("overfitting", "perceptron", iterations=6, averaged=False)
    assert trained["kept"] == 1 + int(np.argmax(trained["accuracy"]))
    assert (
        trained["weights"] == result("overfitting", "perceptron", iterations=trained["kept"], averaged=False)["weights"]
    )


def test_the_gradient_agrees_with_finite_differences():
    task = setup(parse(lesson_source("overfitting")), []).task
    rng = np.random.default_rng(0)
    matrix, direction = (rng.normal(size=task.free.shape) * task.free for _ in range(2))
    for batch in (None, np.array([7, 2])):
        counts = task.counts(matrix, batch)
        up, down = (task.counts(matrix + step * direction, batch).logs.sum() for step in (1e-5, -1e-5))
        assert ((counts.observed - counts.expected) * direction[counts.rows]).sum() == pytest.approx((up - down) / 2e-5)


@pytest.mark.parametrize(("optimiser", "size"), [("batch", 8), ("sgd", 1), ("minibatch", 3)])
def test_each_step_is_the_courses_formula_and_averaging_takes_their_mean(optimiser, size):
    (xs, positive) = points("climbing")
    theta = np.zeros(2)
    seen = []
    for first in [*range(0, 8, size)] * 3:
        x = xs[first : first + size]
        y = positive[first : first + size]
        theta = theta + 0.05 * ((y - 1 / (1 + np.exp(-x @ theta))) @ x - 0.1 * theta - 0.2 * np.sign(theta))
        seen.append(theta)
    keys = {"optimiser": optimiser, "batch_size": size, "shuffle": False, "iterations": 3, "l1": 0.2, "compare": ""}
    for averaged, wanted in ((False, theta), (True, np.mean(seen, axis=0))):
        solution = solve(parse(lesson_source("climbing"), keys | {"averaged": averaged})).solution
        assert list(solution.result["weights"].values()) == pytest.approx(wanted)
        assert_explained(solution.runs[0].listed_before(2)[0])


def test_lbfgs_reaches_the_top_that_small_steps_reach_and_l1_gives_zeros():
    quick, slow = (result("climbing", optimiser=name, iterations=1500, compare="") for name in ("lbfgs", "batch"))
    assert (quick["stopped"], quick["weights"]) == ("converged", pytest.approx(slow["weights"], abs=1e-3))
    sparse, dense = (result("overfitting", optimiser="lbfgs", l1=l1)["weights"] for l1 in (0.5, 0))
    assert 0 < len(sparse) < len(dense) - 6


def test_l2_helps_on_dev_as_the_lesson_says_and_early_stopping_keeps_the_better_weights():
    assert result("overfitting")["accuracy"][-1] < result("overfitting", l2=1)["accuracy"][-1]
    trained = result("overfitting", early_stopping=True)
    assert (trained["stopped"], trained["weights"]) == (
        "dev",
        result("overfitting", iterations=trained["kept"])["weights"],
    )


@pytest.mark.parametrize("rate", [50, 1e6, 1e99])
@pytest.mark.parametrize("lesson", ["climbing", "observed-minus-expected"])
def test_a_rate_that_diverges_is_stopped_and_explained(lesson, rate):
    report = run(lesson, settings={"rate": rate}, steps=True)
    assert (report["result"]["stopped"], "Lower the rate" in report["warnings"][0]) == ("diverged", True)
    json.dumps(report, allow_nan=False)


def test_an_iteration_that_was_not_kept_is_reached_again():
    solution = solve(parse(lesson_source("climbing"), {"iterations": 200, "optimiser": "sgd", "compare": ""})).solution
    assert_explained(solution.runs[0], [101])


@pytest.mark.parametrize("algorithm", ["perceptron", "gradient"])
def test_cancelling_keeps_what_is_trained(algorithm):
    class Impatient(Watcher):
        def advance(self, task, done, total):
            self.cancelled = done > total / 2

    with watched_by(Impatient()):
        trained = result("overfitting", algorithm, compare="")
    assert (trained["stopped"], bool(trained["weights"])) == ("cancelled", True)


def test_a_long_list_of_weights_is_saved_beside_its_problem(tmp_path, monkeypatch):
    monkeypatch.setattr(model_file, "_LONGEST_BLOCK", 200)
    (tmp_path / "m.weights.txt").write_text("mine")
    model_file.write_model(solve(parse(lesson_source("overfitting"))), 0, 60, tmp_path / "m.toml")
    assert (tmp_path / "m.weights.txt").read_text() == "mine"
    assert result(tmp_path / "m.toml", input="win") == result("overfitting", "classify", input="win")


def test_saved_weights_classify_identically():
    keys = {"input": "Win money, on Tuesday!", "bias": True, "lowercase": True}
    steps = solve(parse(lesson_source("overfitting"), keys)).solution.runs[0]
    reopened = solve(parse(edited(Source(""), steps.problem_at(len(steps) - 1)), {"input": keys["input"]}))
    assert reopened.solution.result == result("overfitting", "classify", **keys)


@pytest.mark.parametrize(
    "text",
    [
        'spam\twin, "now\nham\thello',
        'spam  win, "now\n\nham: hello',
        'Label,Text\nspam,"win, ""now"\nham,hello\n,',
        'spam;"win, ""now"\nham;hello',
        '"spam"\t"win, ""now"\n"ham"\t"hello"',
        'text;class\n"win, ""now";spam\nhello;ham',
    ],
)
def test_labelled_texts_are_read_in_every_form(text):
    assert [(example.label, example.text) for example in read_labelled(Block(text)).examples] == [
        ("spam", 'win, "now'),
        ("ham", "hello"),
    ]


def test_a_table_of_numbers_gives_numeric_features():
    trained = solved("kind = 'linear'", "perceptron", train="a;b;label\n1,5;2;+\n", averaged=False).solution.result
    assert trained["weights"] == {"a": 1.5, "b": 2}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"train": "spam"}, "needs a label, a tab and a text"),
        ({"train": "+ x:1\n- x: 2"}, "“x:” is no name with a number"),
        ({"train": "x,y,label\n1,2,a\nn/a,2,b"}, "“x:n/a” is no name with a number"),
        ({"train": "label,text\nspam"}, "This row has 1 cells"),
        ({"train": "spam a\nham b", "weights": "a = 1"}, "Is “spam” the positive class"),
        ({"train": "A a", "weights": "a = 1\nA a = 1"}, "Write all weights as"),
        ({"train": "A a", "compare": "speed = 3"}, "cannot be compared"),
    ],
)
def test_bad_input_is_explained(keys, message):
    with pytest.raises(ProblemError, match=message):
        solved("kind = 'linear'", "gradient", **keys)


def test_sms_spam_reaches_its_accuracy(data):
    lines = (data / "classify" / "sms-spam.tsv").read_text(encoding="utf-8").rstrip("\n").split("\n")
    trained = solved("kind = 'linear'", "evaluate", train="\n".join(lines[:-1000]), test="\n".join(lines[-1000:]))
    assert trained.solution.result["accuracy"] >= 0.983
