import random

import numpy as np
import pytest

from algorithms import ProblemError, run
from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.display.typesetting import as_text
from algorithms.naive_bayes.naive_bayes import JOINT
from algorithms.problems.source import Source, edited
from tests.samples import assert_explained, solved


def bayes(algorithm=None, **keys):
    return solved("kind = 'naive-bayes'", algorithm, **keys)


@pytest.mark.parametrize("seed", range(5))
def test_add_one_without_an_end_symbol_equals_scikit_learn(seed):
    from sklearn.feature_extraction.text import CountVectorizer
    from sklearn.naive_bayes import MultinomialNB

    rng = random.Random(seed)
    words = [f"w{n}" for n in range(30)]
    texts = [" ".join(rng.choices(words[: 20 + n // 2], k=rng.randint(1, 9))) for n in range(20)]
    labels = [*"abc", *rng.choices("abc", k=11)]
    cut = CountVectorizer()
    peer = MultinomialNB(alpha=1).fit(cut.fit_transform(texts[:14]), labels)
    train = "\n".join(map("\t".join, zip(labels, texts, strict=False)))
    solution = bayes(train=train, input="\n".join(texts[14:]), smoothing="add", end_symbol=False).solution
    log_scores = [[item["log_scores"][name] for name in "abc"] for item in solution.result["items"]]
    assert np.allclose(log_scores, peer.predict_joint_log_proba(cut.transform(texts[14:])))
    assert_explained(solution.runs[0])


def test_the_linear_form_has_the_same_scores_also_as_a_problem_of_its_own():
    outcome = solve(parse(lesson_source("hahn")), "linear")
    wanted = run("hahn")["result"]["items"][0]["log_scores"]
    linear = outcome.solution.runs[0]
    scores = {step.quantity.arguments[0]: float(step.value) for step in linear if step.quantity.symbol.name == "score"}
    assert scores == pytest.approx(wanted)
    saved = solve(parse(edited(Source(""), linear.problem_at(0))))
    assert saved.solution.result["items"][0]["log_scores"] == pytest.approx(wanted)


def test_words_that_no_class_has_seen_are_left_out_and_named():
    report = run("schwester", settings={"input": "einzig, Auto"})
    assert report["result"]["items"][0]["unseen"] == [",", "Auto"]
    assert report["result"]["items"][0]["posteriors"]["SchwesterV"] == pytest.approx(1 / 1.15)
    assert "Auto" in report["warnings"][0]
    assert_explained(solve(parse(lesson_source("schwester"), {"input": "Auto"})).solution.runs[0])


@pytest.mark.parametrize("algorithm", ["classify", "linear", "estimate", "evaluate"])
def test_without_smoothing_a_zero_is_named(algorithm):
    solution = solve(parse(lesson_source("hahn"), {"smoothing": "none"}), algorithm).solution
    assert len(list(solution.runs[0])) > 1
    for item in solution.result.get("items", ()):
        assert (item["best"], item["posteriors"]) == (None, None)
        assert "p(Morgen | tap) is 0" in item["reason"]


def test_the_window_and_the_stop_words_choose_the_context():
    keys = {
        "train": "a  far the near X next last\nb  one x two",
        "target": "x",
        "end_symbol": False,
        "smoothing": "none",
    }

    def words(**more):
        return list(bayes("estimate", **keys, **more).solution.result["likelihoods"]["a"])

    assert words(window=1) == ["near", "next"]
    assert words(stop_words="the, last") == ["far", "near", "next"]
    with pytest.raises(ProblemError, match="needs a word"):
        bayes("estimate", train="a  b", window=2)


def test_the_most_telling_words_come_first():
    telling = run("hahn", "estimate")["result"]["telling"]
    assert (set(telling["tap"][:2]), set(telling["rooster"][:2])) == ({"tropft", "Wasser"}, {"kräht", "Morgen"})


ROWS = [(n, "good" if n % 2 else "bad", f"film number {n}, quite {'fine' if n % 2 else 'dull'}") for n in range(12)]


@pytest.mark.parametrize(
    ("header", "line", "keys"),
    [
        ("", "{1}\t{2}", {}),
        ("sep=;\nMy films\n\nlabel;text;\n", "{1};{2};", {}),
        ("v1,v2\n", '{1},"{2}"', {}),
        ("id;Urteil;Kritik\n", "{0};{1};{2}", {}),
        ("review,id,rating\n", '"{2}",{0},{1}', {"label_column": "Rating", "text_column": "review"}),
        ("", "{2}\t{0}\t{1}", {"label_column": 3, "text_column": 1}),
    ],
)
def test_a_table_opens_by_itself_with_its_columns_picked_or_guessed(tmp_path, header, line, keys):
    (path := tmp_path / "reviews.csv").write_text(header + "\n".join(line.format(*row) for row in ROWS))
    report = run(path, "estimate", settings=keys)
    assert (report["kind"], report["result"]["prior"]) == ("naive-bayes", {"bad": 0.5, "good": 0.5})
    assert report["result"]["telling"]["good"][0] == "fine"
    with pytest.raises(ProblemError, match="no column “nope”"):
        run(path, settings={"label_column": "nope"})


def test_pseudowords_hide_both_words_from_the_classifier():
    text = " ".join(["red apple tastes sweet", "old engine runs loud"] * 10)
    result = bayes("pseudowords", text=text, words="apple engine", window=1).solution.result
    assert (result["examples"], result["accuracy"], result["baseline_accuracy"]) == (4, 1, 0.5)
    assert "apple" not in bayes("estimate", text=text, words="apple engine").solution.result["likelihoods"]["apple"]
    with pytest.raises(ProblemError, match="Did you mean “engine”"):
        bayes(text=text, words="apple engin")


def test_sms_spam(data):
    lines = (data / "classify" / "sms-spam.tsv").read_text(encoding="utf-8").rstrip("\n").split("\n")
    result = bayes("evaluate", train="\n".join(lines[:-1000]), test="\n".join(lines[-1000:])).solution.result
    assert result["examples"] == 1000
    assert result["accuracy"] >= 0.983


def test_the_sense_files_open_as_they_are_and_beat_the_baseline(data):
    right = baseline = 0
    for path in (data / "senses").glob("*-train.tsv"):
        keys = {"label_column": "wordid", "text_column": "sentence", "test_file": str(path).replace("-train", "-eval")}
        result = run(path, "evaluate", settings=keys)["result"]
        right += result["accuracy"] * result["examples"]
        baseline += result["baseline_accuracy"] * result["examples"]
    assert right > baseline + 0.5


@pytest.mark.parametrize(("test", "is_explained"), [("B\ty\nB\ty\nA\tx", True), ("A\tx\nA\tx\nB\ty", False)])
def test_a_baseline_that_is_worse_than_guessing_is_explained(test, is_explained):
    run = solved("kind = 'naive-bayes'", "evaluate", train="A\tx\nA\tx\nB\ty", test=test).solution.runs[0]
    assert ("in the test B is commoner" in as_text(run[-1].caption)) == is_explained


def test_a_long_text_has_the_same_product_in_its_steps_as_in_its_result():
    solution = bayes(train="A\tx x y\nB\tx y y", input="x y x " * 700).solution
    (steps,) = solution.runs
    last = steps[steps.find(JOINT(2101, index=["B"]))]
    assert float(last.value.ln()) == pytest.approx(solution.result["items"][0]["log_scores"]["B"])
