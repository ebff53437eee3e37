import random

import pytest
from scipy.stats import binomtest

from algorithms import run
from algorithms.catalogue import parse
from algorithms.course.lessons import lesson_source
from tests.samples import RandomHmm, solved


def slashed(sentences, tags):
    return "\n".join(" ".join(map("/".join, zip(*pair, strict=True))) for pair in zip(sentences, tags, strict=True))


@pytest.mark.parametrize("seed", range(24))
def test_tagging_a_corpus_finds_the_paths_of_the_trellises_even_among_ties(seed):
    model = RandomHmm.from_seed(seed, weights=(1, 1, 2))
    rng = random.Random(seed)
    sentences = [rng.choices("xyz", k=rng.randint(1, 7)) for _ in range(12)]
    items = solved(model.text, input="\n".join(map(" ".join, sentences))).solution.result["items"]
    test = slashed(sentences, [item["best"] for item in items])
    assert solved(model.text, "evaluate", test=test).solution.result["accuracy"] == 1


@pytest.mark.parametrize("order", [1, 2, 3])
def test_scores_equal_a_count_over_viterbis_answers(order):
    problem = parse(lesson_source("evaluation"))
    gold = [[token.split("/") for token in line.split()] for line in problem["test"].splitlines()]
    text = "\n".join(" ".join(word for word, _ in sentence) for sentence in gold)
    items = run("evaluation", "viterbi", settings={"input": text, "order": order})["result"]["items"]
    known = {token.split("/")[0] for token in problem["train"].split()}
    right = [
        (word in known, tag == given)
        for sentence, item in zip(gold, items, strict=True)
        for (word, tag), given in zip(sentence, item["best"], strict=True)
    ]
    result = run("evaluation", settings={"order": order})["result"]
    assert (result["tokens"], result["accuracy"]) == (len(right), sum(hit for _, hit in right) / len(right))
    assert result["unknown_accuracy"] == right.count((False, True)) / result["unknown_tokens"]
    assert sum(row.get(tag, 0) for tag, row in result["confusion"].items()) == sum(hit for _, hit in right)


def test_the_baseline_gives_each_word_its_commonest_tag():
    result = solved("kind = 'hmm'", "evaluate", train="a/X a/X a/Y b/Y c/Y", test="a/X a/Y b/Y new/Y").solution.result
    assert result["baseline_accuracy"] == 3 / 4


def test_the_sign_test_equals_scipys():
    result = run("evaluation")["result"]
    wins = result["sign_test"]["wins"]
    losses = result["sign_test"]["losses"]
    assert wins - losses == round((result["accuracy"] - result["baseline_accuracy"]) * result["tokens"])
    assert result["sign_test"]["p_value"] == pytest.approx(binomtest(wins, wins + losses, alternative="greater").pvalue)


def test_another_tag_set_is_pointed_out():
    (warning,) = run("evaluation", settings={"test": "the/DT dog/NN walks/VERB"})["warnings"]
    assert "DT NN" in warning
    assert "another tag set" in warning


def test_a_sentence_without_a_path_counts_as_wrong():
    report = run("i-can-can", "evaluate", settings={"test": "I/PP can/AUX can/VB\nI/PP fly/VB"})
    assert report["result"]["accuracy"] == 3 / 5
    assert "no path" in report["warnings"][0]


def test_each_point_of_the_sweep_is_an_evaluation_on_dev():
    result = run("evaluation", "sweep")["result"]
    dev = parse(lesson_source("evaluation"))["dev"]
    assert len(result["settings"]) == 8
    for setting in result["settings"]:
        settings = {"order": setting["order"], "suffix": setting["suffix"], "test": dev}
        assert run("evaluation", settings=settings)["result"]["accuracy"] == setting["accuracy"]
    assert result["best"]["accuracy"] == max(setting["accuracy"] for setting in result["settings"])


@pytest.mark.parametrize(("corpus", "goal"), [("en_ewt", 0.9), ("de_gsd", 0.913)])
def test_a_trigram_tagger_is_accurate_on_real_text(tagged, corpus, goal):
    settings = {"order": 2, "test_file": tagged / f"{corpus}-test.conllu", "versus_order": 0}
    assert run(tagged / f"{corpus}-dev.conllu", "evaluate", settings=settings)["result"]["accuracy"] >= goal
