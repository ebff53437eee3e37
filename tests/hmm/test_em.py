import itertools
import math
from collections import Counter

import numpy as np
import pytest

from algorithms import ProblemError, run
from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.problems.source import Source, edited
from algorithms.progress import Watcher, watched_by
from tests.samples import RandomHmm, assert_explained, hmm_text, solved

SENTENCES = [["x", "y", "z"], ["z", "z"], ["y"], ["x", "x", "y", "z"]]
TEXT = "\n".join(map(" ".join, SENTENCES))


def result(lesson, algorithm=None, **settings):
    return run(lesson, algorithm, settings=settings)["result"]


def flat(table):
    return {(given, outcome): p for given, row in table.items() for outcome, p in row.items()}


def update_by_enumeration(model):
    transitions = Counter()
    emissions = Counter()
    for words in SENTENCES:
        joint = model.joint(words)
        for tags, p in joint.items():
            padded = ("<s>",) * model.order + tags + ("</s>",) * model.has_end
            for i in range(model.order, len(padded)):
                transitions[" ".join(padded[i - model.order : i]), padded[i]] += p / sum(joint.values())
            for pair in zip(tags, words, strict=True):
                emissions[pair] += p / sum(joint.values())
    return [
        {key: float(f / sum(g for other, g in counts.items() if other[0] == key[0])) for key, f in counts.items()}
        for counts in (transitions, emissions)
    ]


@pytest.mark.parametrize("seed", range(12))
def test_one_iteration_equals_counting_over_every_tag_sequence(seed):
    model = RandomHmm.from_seed(seed, weights=(1, 2, 5))
    outcome = solved(model.text, "em", input=TEXT, iterations=1)
    report = outcome.solution.result
    transitions, emissions = update_by_enumeration(model)
    assert {key: flat(report["transitions"])[key] for key in transitions} == pytest.approx(transitions)
    assert flat(report["emissions"]) == pytest.approx(emissions)
    assert report["log_likelihood"][0] == pytest.approx(sum(math.log(sum(model.joint(s).values())) for s in SENTENCES))
    assert_explained(outcome.solution.runs[0])


@pytest.mark.parametrize("seed", range(30))
def test_likelihood_never_falls(seed):
    settings = {"states": 2 + seed % 3, "order": 1 + seed % 2, "end_symbol": seed % 5 > 1, "seed": seed}
    logs = solved("kind = 'hmm'", "em", input=TEXT, iterations=40, **settings).solution.result["log_likelihood"]
    assert len(logs) == 41
    assert min(np.diff(logs)) > -1e-10
    assert logs[-1] > logs[0]


def test_likelihoods_equal_those_of_hmmlearn():
    hmm = pytest.importorskip("hmmlearn.hmm")
    model = RandomHmm.from_seed(next(s for s in range(0, 99, 3) if not RandomHmm.from_seed(s).has_end), (1, 2, 5))
    peer = hmm.CategoricalHMM(len(model.tags), n_iter=15, tol=-1, init_params="", implementation="scaling")
    peer.startprob_, *rows = (np.array([*model.transitions[t,].values()], float) for t in ("<s>", *model.tags))
    peer.transmat_ = np.array(rows)
    peer.emissionprob_ = np.array([[*row.values()] for row in model.emissions.values()], float)
    peer.fit([["xyz".index(word)] for words in SENTENCES * 3 for word in words], [*map(len, SENTENCES * 3)])
    ours = solved(model.text, "em", input="\n".join([TEXT] * 3), iterations=14).solution.result["log_likelihood"]
    assert ours == pytest.approx(list(peer.monitor_.history), rel=1e-9)


def test_eine_katze_has_the_courses_counts():
    steps = {step["name"]: step["value"] for step in run("eine-katze", settings={"iterations": 2}, steps=True)["steps"]}
    assert steps["word_count(1,ART,eine)"] == pytest.approx(1.14, abs=0.005)
    assert steps["count(2,<s>,ART)"] == pytest.approx(1.62, abs=0.005)


def test_paths_too_far_apart_for_floats_are_still_counted():
    text = hmm_text("A B\n<s> .5 .5\nA 1 -\nB - 1", "x y\nA 1 -\nB 1e-20 1", "x " * 40 + "y")
    report = solved(text, "em", iterations=1).solution.result
    assert report["log_likelihood"][0] == pytest.approx(math.log(0.5) + 40 * math.log(1e-20))
    assert report["emissions"]["B"] == pytest.approx({"x": 40 / 41, "y": 1 / 41})


def test_an_impossible_sentence_is_named_and_left_out():
    report = run("i-can-can", "em", settings={"input": "I can can\nI fly"})
    assert "“I fly” has probability 0" in report["warnings"][0]
    assert report["result"] == result("i-can-can", "em", input="I can can")
    with pytest.raises(ProblemError, match="No sentence is left"):
        result("i-can-can", "em", input="I fly")


def test_a_tag_without_counts_keeps_its_row():
    text = hmm_text("A B\n<s> .5 .5\nA .5 .5\nB .3 .7", "x y\nA 1 -\nB - 1", "x x")
    report = solved(text, "em", iterations=3).solution.result
    assert (report["transitions"]["B"], report["emissions"]["B"]) == (pytest.approx({"A": 0.3, "B": 0.7}), {"y": 1})


def test_training_stops_by_count_by_tolerance_and_when_accuracy_falls():
    assert result("eine-katze")["stopped"] == "iterations"
    close = result("eine-katze", iterations=500, tolerance=0.01)
    gains = np.diff(close["log_likelihood"])
    assert (close["stopped"], gains[-1] <= 0.01 < gains[-2]) == ("tolerance", True)
    early = result("likelihood-and-accuracy", early_stopping=True)
    assert (early["stopped"], early["accuracy"][-1] < early["accuracy"][-2]) == ("dev", True)


def test_viterbi_em_sticks_below_em():
    report = result("viterbi-em")
    assert report["log_likelihood"][2] == pytest.approx(report["log_likelihood"][-1])
    assert report["others"][0]["log_likelihood"][-1] > report["log_likelihood"][-1] + 0.5


def test_a_symmetric_start_is_noticed_and_never_moves():
    report = run("symmetric-start")
    assert "symmetric" in report["warnings"][0]
    assert np.ptp(report["result"]["log_likelihood"]) < 1e-12
    assert run("symmetric-start", settings={"emissions": "tick tock\nA .51 .49\nB .5 .5"})["warnings"] == []


def test_restarts_end_on_different_hills_and_the_highest_is_the_result():
    report = result("local-optima")
    ends = [other["log_likelihood"][-1] for other in report["others"]]
    assert len(ends) == 9
    assert report["log_likelihood"][-1] >= max(ends) - 1e-6 > min(ends) + 1
    assert result("local-optima", seed=report["seed"], restarts=0)["log_likelihood"] == report["log_likelihood"]


def test_likelihood_rises_while_accuracy_falls():
    report = result("likelihood-and-accuracy")
    assert report["log_likelihood"][-1] > report["log_likelihood"][0]
    assert report["accuracy"][-1] < report["accuracy"][0] - 0.1


def test_cancelling_keeps_the_finished_iterations():
    class Impatient(Watcher):
        def advance(self, task, done, total):
            self.cancelled = done == 5

    with watched_by(Impatient()):
        report = result("eine-katze", iterations=100)
    assert report["stopped"] == "cancelled"
    assert report["log_likelihood"] == result("eine-katze", iterations=4)["log_likelihood"]


@pytest.mark.parametrize(("lesson", "done"), [*itertools.product(["eine-katze", "local-optima"], [0, 3, 131])])
def test_the_model_of_any_iteration_is_a_problem_that_goes_on_from_there(lesson, done):
    training = solve(parse(lesson_source(lesson), {"iterations": 300, "restarts": 0})).solution
    taken = solve(parse(edited(Source(""), training.runs[0].problem_at(done)), {"iterations": 2}), "em")
    assert taken.notices == ()
    assert taken.solution.result["log_likelihood"] == pytest.approx(training.result["log_likelihood"][done : done + 3])


@pytest.mark.parametrize(
    "lexicon",
    [
        "a: X Y\nb: Y",
        "a:X, Y\r\nb : Y",
        "# words\na\tX Y\n\nb\tY",
        "a: X\na: Y  # twice\nb: Y",
        "a/X a/Y b/Y",
        "a: X; Y #two\nb\tY\t12",
    ],
)
def test_a_lexicon_is_read_however_it_is_typed(lexicon):
    report = solved("kind = 'hmm'", "em", lexicon=lexicon, input="a b", iterations=0).solution.result
    assert report["emissions"] == {"X": {"a": 1}, "Y": {"a": 0.5, "b": 0.5}}


def test_a_faulty_lexicon_line_is_named():
    with pytest.raises(ProblemError, match=r"test.toml:5: “b” is no entry"):
        solved("kind = 'hmm'\ninput = 'a'\nlexicon = '''\na: X\nb\n'''", "em")


def test_an_iteration_finds_its_own_steps_and_none_of_the_next_iteration():
    training = solve(parse(lesson_source("eine-katze"), {"iterations": 2})).solution.runs[0]
    first, second = (training.explain(training[model].opens) for model in (1, 2))
    assert [first.find(step.quantity) for step in first] == list(range(len(first)))
    assert {first.find(step.quantity) for step in second} == {None}
