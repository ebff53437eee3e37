import itertools
import math
import random

import numpy as np
import pytest

from algorithms import ProblemError, run
from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.crf.problem import setup
from algorithms.crf.templates import TEMPLATES
from algorithms.linear.model import Weights
from algorithms.problems.source import Source, edited
from tests.samples import assert_explained, solved

TRAIN = "Fish/N swim/V\npeople/N fish/V fish/N\n-/X 2/X"
ALL = list(TEMPLATES)


def crf(algorithm, **keys):
    return solved("kind = 'crf'", algorithm, **keys).solution


def random_weights(seed, scale):
    rng = random.Random(seed)
    tags = "AB"
    before = ["<s>", "A", "B"]
    names = [("TT", a, b) for a in before for b in (*tags, "</s>")] + [("TW", t, w) for t in tags for w in "xy"]
    names += [(kind, t, w) for kind in ("previous", "next") for t in tags for w in "xy"]
    names += [("TTT", a, b, c) for a in before for b in before for c in (*tags, "</s>")] * (seed % 2)
    names += [("TTW", a, t, w) for a in before for t in tags for w in "xy"] * (seed % 3 == 0)
    return {name: rng.randint(-4, 4) * scale for name in names}, rng.choices("xy", k=rng.randint(1, 5))


def score(weights, words, tags):
    t = ["<s>", "<s>", *tags, "</s>"]
    w = ["", "<s>", *words, "ε", ""]
    total = 0
    for i in range(2, len(t)):
        names = [
            ("TT", *t[i - 1 : i + 1]),
            ("TTT", *t[i - 2 : i + 1]),
            ("TW", t[i], w[i]),
            ("TTW", t[i - 1], t[i], w[i]),
        ]
        total += sum(weights.get(name, 0) for name in (*names, ("previous", t[i], w[i - 1]), ("next", t[i], w[i + 1])))
    return total


@pytest.mark.parametrize("scale", [0.5, 250])
@pytest.mark.parametrize("seed", range(12))
def test_best_path_z_and_marginals_agree_with_enumeration(seed, scale):
    weights, words = random_weights(seed, scale)
    keys = {"input": " ".join(words), "weights": "\n".join(f"{' '.join(name)} = {w}" for name, w in weights.items())}
    scores = {tags: score(weights, words, tags) for tags in itertools.product("AB", repeat=len(words))}
    top = max(scores.values())
    log_z = top + math.log(sum(math.exp(value - top) for value in scores.values()))
    viterbi = crf("viterbi", **keys)
    sums = crf("forward-backward", **keys)
    best = viterbi.result["items"][0]
    marginals = sums.result["items"][0]
    assert (scores[tuple(best["best"])], best["ties"]) == (top, list(scores.values()).count(top))
    assert (best["log_score"], marginals["log_total"]) == pytest.approx((top, log_z))
    for i, shares in enumerate(marginals["posteriors"]):
        assert shares.get("A", 0) == pytest.approx(sum(math.exp(s - log_z) for t, s in scores.items() if t[i] == "A"))
    assert crf("prune", threshold=0, **keys).result["items"][0]["log_score"] == pytest.approx(top)
    for solution in (viterbi, sums):
        assert_explained(solution.runs[0])


@pytest.mark.parametrize("scale", [1, 1000])
@pytest.mark.parametrize("features", [["TT", "TW"], ["TW", "TTT", "suffix"], ALL])
def test_the_gradient_agrees_with_finite_differences(features, scale):
    task = setup(parse(Source("kind = 'crf'"), {"train": TRAIN, "features": features, "lexicon": "fish: N V"}), []).task
    rng = np.random.default_rng(0)
    matrix, direction = (rng.normal(size=task.free.shape) * task.free for _ in range(2))
    for batch in (None, np.array([2, 1])):
        counts = task.counts(matrix * scale, batch)
        up, down = (task.counts(matrix * scale + step * direction, batch).logs.sum() for step in (1e-5, -1e-5))
        slope = ((counts.observed - counts.expected) * direction[counts.rows]).sum()
        assert slope == pytest.approx((up - down) / 2e-5, rel=1e-5)


@pytest.mark.parametrize("unit", [1.0, 0.1])
def test_the_perceptrons_quick_viterbi_breaks_ties_as_the_trellis_does(unit):
    task = setup(parse(Source("kind = 'crf'"), {"train": TRAIN}), []).task
    for seed in range(20):
        matrix = np.random.default_rng(seed).integers(-2, 3, task.free.shape) * task.free * unit
        trellis = task.trellis(Weights(task.space, matrix), 1)
        assert trellis.words == ("people", "fish", "fish")
        assert task.predict(matrix, 1).tolist() == trellis.best_tags().tolist()


def test_a_pair_of_tags_with_the_word_is_learnt_up_to_the_end_tag():
    weights = crf("gradient", train="x/A\ny/B y/B\nx/A", features=["TTW"]).result["weights"]
    assert weights["TTW A </s> ε"] > 0


def test_one_update_changes_the_courses_six_weights():
    steps = run("man-bit-dog", steps=True)["steps"]
    assert {step["name"][9:-1]: step["value"] for step in steps if step["name"].startswith("weight")} == {
        **{"TT NN VBD": 1, "TT VBD DT": 1, "TW VBD bit": 1},
        **{"TT NN NN": -1, "TT NN DT": -1, "TW NN bit": 1},
    }


def test_hallo_has_the_courses_numbers_in_either_spelling():
    hyphens = parse(lesson_source("hallo"))["weights"].replace(" = ", "\t").replace(" ", "-")
    for keys in ({}, {"weights": hyphens}):
        steps = {
            step["name"]: step["value"]
            for step in run("hallo", settings={"input": "Hallo", **keys}, steps=True)["steps"]
        }
        assert [steps[f"delta({cell})"] for cell in ("INJ,1", "XY,1", "</s>,2")] == pytest.approx([6.2, -0.6, 17.6])


@pytest.mark.parametrize("algorithm", ["perceptron", "gradient"])
def test_saved_weights_give_identical_results(algorithm):
    keys = {"train": TRAIN + ' "="/X #/X "\\""/N', "features": ALL, "lexicon": "fish: N V", "iterations": 3}
    steps = crf(algorithm, **keys).runs[0]
    words = "people swim 2 = fish"
    reopened = solve(parse(edited(Source(""), steps.problem_at(len(steps) - 1)), {"input": words}), "forward-backward")
    assert reopened.solution.result == crf("forward-backward", trainer=algorithm, input=words, **keys).result


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ("TW N a = 1\nTX N a = 1", "4: There is no template “TX”"),
        ("TW NN a = 1\nTT Nn NN = 1", "4: There is no tag “Nn”.*Did you mean “NN”"),
        ("TW N = 1", "3: Write a weight of this template as “TW tag … = 1”"),
        ("TW N a", "3: “TW N a” has no weight"),
        ("TW N a = 1\nTW N a = 2", "4: This feature has a weight in line 3"),
    ],
)
def test_a_faulty_weight_is_reported_at_its_line(weights, message):
    with pytest.raises(ProblemError, match=f"test.toml:{message}"):
        solved(f"kind = 'crf'\nweights = '''\n{weights}\n'''\ninput = 'a'")


def test_a_weight_that_can_never_fire_is_warned_of():
    (notice,) = solved("kind = 'crf'\ninput = 'a'\nweights = 'suffix N ING = 1'").notices
    assert (notice.line, notice.message[:7]) == (3, "No word")


def test_words_tagged_alone_disagree_as_the_lesson_says():
    together, alone = (
        run("tags-together", settings=keys)["result"]["items"][0]["best"] for keys in ({}, {"features": ["TW"]})
    )
    assert (together, alone) == (["V", "Nom", "Nom", "Nom"], ["V", "Nom", "Nom", "Akk"])


def test_pruning_thins_the_trellis_and_reports_each_stage():
    result = run("pruning")["result"]
    (item,) = result["items"]
    assert item["edges"] < item["all_edges"] / 4
    assert all(set(fine) <= set(coarse) for coarse, fine in zip(*item["kept"], strict=True))
    unpruned = run("pruning", settings={"threshold": 0})["result"]["stages"][2]
    assert unpruned["accuracy"] == run("pruning", "evaluate")["result"]["accuracy"]
    assert unpruned["edges"] > result["stages"][2]["edges"]


def test_the_averaged_perceptron_reaches_its_accuracy_and_beats_chance_against_the_hmm(tagged):
    files = {f"{key}_file": str(tagged / f"en_ewt-{part}.conllu") for key, part in (("train", "dev"), ("test", "test"))}
    result = crf("evaluate", trainer="perceptron", **files).result
    assert result["accuracy"] >= 0.907
    assert result["sign_test"]["wins"] > result["sign_test"]["losses"]
