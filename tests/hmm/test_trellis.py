import math
from fractions import Fraction

import pytest

from algorithms import ProblemError, run
from algorithms.display.formats import Mode, NumberFormat
from algorithms.display.typesetting import Typesetter
from algorithms.steps.exact import Fractions
from tests.samples import RandomHmm, assert_explained, hmm_text, solved

SEEDS = range(90)
ENDINGS = ("end-tags", "maximum")


def item(model, algorithm, **settings):
    return solved(model.text, algorithm, **settings).solution.result["items"][0]


def log(p):
    return pytest.approx(math.log(p)) if p else None


def test_the_random_models_include_ties_and_impossible_sentences():
    joints = [list(RandomHmm.from_seed(seed).joint().values()) for seed in SEEDS]
    assert sum(max(joint) == 0 for joint in joints) >= 5
    assert sum(max(joint) > 0 and joint.count(max(joint)) > 1 for joint in joints) >= 5


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("seed", SEEDS)
def test_viterbi_agrees_with_enumeration(seed, ending):
    model = RandomHmm.from_seed(seed)
    joint, got = model.joint(), item(model, "viterbi", ending=ending)
    best = [list(tags) for tags, p in joint.items() if p and p == max(joint.values())]
    assert (got["log_score"], got["ties"]) == (log(max(joint.values())), len(best))
    assert got["best"] in best if best else got["best"] is None and got["reason"]


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("seed", SEEDS)
def test_posteriors_of_tags_and_edges_agree_with_enumeration(seed, ending):
    model = RandomHmm.from_seed(seed)
    solution = solved(model.text, "forward-backward", ending=ending).solution
    joint, got = model.joint(), solution.result["items"][0]
    total = sum(joint.values())
    assert got["log_total"] == log(total)
    for i, posterior in enumerate(got["posteriors"] if total else ()):
        shares = {tag: sum(p for tags, p in joint.items() if tags[i] == tag) / total for tag in model.tags}
        assert posterior == pytest.approx({tag: float(share) for tag, share in shares.items() if share})
    for step in solution.runs[0]:
        if "->" in step.quantity.index:
            i, gram = step.quantity.arguments[0], tuple(tag for tag in step.quantity.index if tag != "->")
            padded = {("<s>",) * model.order + tags + ("</s>",): p for tags, p in joint.items()}
            through = sum(p for tags, p in padded.items() if tags[i - 1 : i + model.order] == gram)
            assert float(step.value) == pytest.approx(float(through / total))


@pytest.mark.parametrize("seed", SEEDS)
def test_k_best_and_every_path_agree_with_enumeration(seed):
    model = RandomHmm.from_seed(seed)
    joint, best, every = model.joint(), item(model, "k-best", k=7), item(model, "every-path")
    assert [path["log_score"] for path in best["paths"]] == [log(p) for p in sorted(joint.values())[::-1][:7] if p]
    assert len({tuple(path["tags"]) for path in best["paths"]}) == len(best["paths"])
    for path in best["paths"] + every["paths"]:
        assert path["log_score"] == log(joint[tuple(path["tags"])])
    assert {tags for tags, p in joint.items() if p} <= {tuple(path["tags"]) for path in every["paths"]}


@pytest.mark.parametrize("algorithm", ["viterbi", "forward-backward", "every-path"])
@pytest.mark.parametrize("seed", range(36))
def test_every_step_of_a_random_model_is_explained(seed, algorithm):
    (each,) = solved(RandomHmm.from_seed(seed).text, algorithm, ending=ENDINGS[seed // 3 % 2]).solution.runs
    assert_explained(each, depth=0)


@pytest.mark.parametrize("seed", range(30))
def test_fractions_are_exactly_those_of_enumeration(seed):
    model = RandomHmm.from_seed(seed)
    for algorithm, name, combine in (("viterbi", "best", max), ("forward-backward", "total", sum)):
        (each,) = solved(model.text, algorithm).solution.runs
        step = next(step for step in each if step.quantity.name == name)
        assert Fractions(each).of(step.ref) == combine(model.joint().values())


@pytest.mark.parametrize(("algorithm", "field"), [("viterbi", "log_score"), ("forward-backward", "log_total")])
def test_three_thousand_words_give_a_finite_log_score(algorithm, field):
    (got,) = run("last-word-decides", algorithm, settings={"input": "x " * 2999 + "a"})["result"]["items"]
    assert got[field] == pytest.approx(6001 * math.log(0.5))


def test_a_long_chain_keeps_its_mantissa_and_does_not_exhaust_the_stack():
    (each,) = solved(
        hmm_text("p(A | <s>) = 1\np(A | A) = 1", "p(a | A) = 1\np(b | A) = 1e-400", "a " * 3000 + "b")
    ).solution.runs
    assert Fractions(each).of(each[3000].ref) == Fraction(1)
    assert Typesetter(each, NumberFormat(Mode.FRACTION)).text(each[3001].ref) == "≈1·10⁻⁴⁰⁰"


def test_ties_are_counted_exactly_past_the_range_of_machine_integers():
    text = hmm_text("     A B\n<s> 1/2 1/2\nA 1/2 1/2\nB 1/2 1/2", "p(a | A) = 1\np(a | B) = 1", "a " * 3000)
    assert solved(text).solution.result["items"][0]["ties"] == 2**3000


def test_a_large_case_says_how_many_paths_there_would_be():
    (got,) = run("i-can-can", "every-path", settings={"input": "can " * 40})["result"]["items"]
    assert (got["count"], got["complete"], len(got["paths"])) == (3**40, False, 5)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("I can fly", "Word 3, fly, is not in the emissions"),
        ("i can", "did you mean I?"),
        ("I can.", "but can is"),
        ("<s> I can", "start and end are added for you"),
    ],
)
@pytest.mark.parametrize("algorithm", ["viterbi", "forward-backward", "k-best", "every-path"])
def test_an_unknown_word_is_explained(words, said, algorithm):
    assert said in run("i-can-can", algorithm, settings={"input": words}, steps=True)["result"]["items"][0]["reason"]


def test_an_impossible_sentence_names_the_transition_that_would_save_it():
    assert "p(B | A)" in run("last-word-decides")["result"]["items"][3]["reason"]
    text = hmm_text("p(A | <s>) = 1\np(A | A) = 1\np(</s> | A) = 0", "p(a | A) = 1")
    assert "p(⟨/s⟩ | A)" in solved(text).solution.result["items"][0]["reason"]


def test_a_line_past_the_limit_is_refused_at_its_line():
    with pytest.raises(ProblemError, match=r"test.toml:2: .*100,000 words"):
        solved(hmm_text("p(A | <s>) = 1", "p(a | A) = 1", "a " * 100_001)).solution.runs[0]
