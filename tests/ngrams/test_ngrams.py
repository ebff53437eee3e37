import itertools
import math
import random
from collections import Counter
from fractions import Fraction
from functools import cache

import pytest

from algorithms import ProblemError, run
from algorithms.problems.source import edited
from tests.samples import assert_explained, solved

METHODS = ["none", "add", "absolute", "katz", "interpolated", "kneser-ney"]


def ngram(algorithm=None, **keys):
    return solved("kind = 'ngram'", algorithm, **keys)


def by_the_book(sentences, order, method, size):
    """The course's formulas on dictionaries, in exact fractions."""
    grams = {order: Counter()}
    for words in sentences:
        padded = ("<s>",) * order + (*words, "</s>")
        grams[order].update(padded[i : i + order + 1] for i in range(len(words) + 1))
    for n in range(order, 0, -1):
        grams[n - 1] = Counter()
        for gram, count in grams[n].items():
            grams[n - 1][gram[1:]] += 1 if method == "kneser-ney" else count
    big = size or len(grams[0])

    @cache
    def p(context, word):
        seen = {gram[-1]: count for gram, count in grams[len(context)].items() if gram[:-1] == context}
        f = seen.get(word, 0)
        total = sum(seen.values())
        counts = list(grams[len(context)].values())
        once = counts.count(1)
        twice = counts.count(2)
        delta = Fraction(once, once + 2 * twice) if once and twice else Fraction(1, 2)
        if method == "add":
            return Fraction(f + 1, total + big)
        if not total:
            return 0 if method in ("none", "absolute") else p(context[1:], word)
        if method == "none" or not (context or size) or (method in ("absolute", "katz") and len(seen) == big):
            return Fraction(f, total)
        if method == "absolute":
            return (f - delta) / total if f else len(seen) * delta / ((big - len(seen)) * total)
        lower = (lambda w: p(context[1:], w)) if context else (lambda w: Fraction(1, big))
        freed = 1 - sum((count - delta) / total for count in seen.values())
        if method == "katz":
            return (f - delta) / total if f else freed / (1 - sum(map(lower, seen))) * lower(word)
        return max(f - delta, 0) / total + freed * lower(word)

    return p


@pytest.mark.parametrize("size", [None, 9])
@pytest.mark.parametrize("order", [0, 1, 2, 4])
@pytest.mark.parametrize("method", METHODS)
def test_scores_equal_the_courses_formulas_and_every_step_evaluates(method, order, size):
    rng = random.Random(order)
    train = [list("abc"), *(rng.choices("abc", [5, 2, 1], k=rng.randint(1, 5)) for _ in range(7))]
    test = [train[1], list("cab"), list("acz" if size else "cc")]
    p = by_the_book(train, order, method, size)
    keys = {name: "\n".join(map(" ".join, lines)) for name, lines in (("train", train), ("input", test))}
    keys |= {"order": order, "smoothing": method, "vocabulary": size or 0}
    solution = ngram(**keys).solution
    for words, item in zip(test, solution.result["items"], strict=True):
        padded = ("<s>",) * order + (*words, "</s>")
        wanted = math.prod(p(padded[i : i + order], padded[i + order]) for i in range(len(words) + 1))
        assert item["log_score"] == (pytest.approx(math.log(wanted)) if wanted else None)
    for steps in (*solution.runs, *ngram("estimate", **keys).solution.runs):
        assert_explained(steps, range(0, len(steps), 1 + len(steps) // 90))
    factors = next(scene for scene in solution.runs[2].scenes if scene.name == "factors")
    for layer in (layer for chart in factors.body.charts(1) for layer in chart.layers):
        for place in (n for n, height in enumerate(layer.heights) if height == height):
            ref = layer.ref(place)
            source, index = solution.runs[2].origin(ref.quantity)
            assert float(source[index].value) == pytest.approx(float(ref.value))
            assert_explained(source, [index], depth=0)


def test_with_an_end_symbol_all_texts_together_have_probability_one():
    texts = "\n".join(" ".join("x" * n) for n in range(1, 80))
    with_end, without = (
        run("end-symbol", settings={"input": texts, "end_symbol": end})["result"] for end in (True, False)
    )
    assert sum(math.exp(item["log_score"]) for item in with_end["items"]) + 1 / 3 == pytest.approx(1)
    assert {item["log_score"] for item in without["items"]} == {0}


def test_probability_zero_names_its_ngram():
    result = run("one-zero")["result"]
    assert (result["items"][0]["log_score"], result["perplexity"]) == (None, None)
    assert result["items"][0]["reason"].startswith("the bird was never seen")


def test_unseen_words_are_counted_reported_and_left_out():
    outcome = ngram(train="a b\na b\nb", input="a", test="a new b newer new", order=0)
    result = outcome.solution.result
    assert (result["unseen"], result["symbols"]) == (3, 3)
    assert result["perplexity"] == pytest.approx((2 / 8 * 3 / 8 * 3 / 8) ** (-1 / 3))
    assert "3 unseen symbols are left out: new newer" in outcome.notices[0].message
    assert ngram(train="a", input="new", end_symbol=False).solution.result["cross_entropy"] is None


def test_a_corpus_too_small_for_a_discount_says_so():
    assert "so the discount is 0.5" in ngram(train="a b", input="a").notices[0].message
    assert not ngram(train="a b", input="a", discount=0.75).notices


def test_a_katz_context_that_has_seen_every_word_keeps_its_relative_frequencies():
    result = run("kneser-ney", settings={"smoothing": "katz"})["result"]
    assert (result["probabilities"]["a"], result["backoff"]["a"]) == (pytest.approx({"a": 1 / 3, "b": 2 / 3}), 0)


def test_kneser_ney_tells_san_from_francisco():
    plain, better = (run("san-francisco", settings={"smoothing": name})["result"]["items"] for name in METHODS[-2:])
    assert plain[0]["log_score"] == pytest.approx(plain[1]["log_score"])
    assert better[1]["log_score"] - better[0]["log_score"] == pytest.approx(math.log(4))


@pytest.mark.parametrize(
    "counts",
    ["f(a,a) = 1\nf(a, b)=2\nf(b,a) = 0\nf(b b) = 1", "a a : 1\na b : 2\nb b : 1", "  a  b\na 1  2\nb -  1"],
)
def test_counts_are_read_and_edited_however_they_are_typed(counts):
    outcome = ngram("estimate", counts=counts, smoothing="kneser-ney")
    assert outcome.solution.result["probabilities"]["a"]["a"] == pytest.approx(5 / 18)
    edits = outcome.solution.editor.put("counts", {(("b",), "a"): "3", (("a",), "b"): "1"})
    after = solved(edited(outcome.problem.written(), {**edits, "smoothing": "none"}).text, "estimate").solution.result
    assert after["probabilities"] == {"a": {"a": 0.5, "b": 0.5}, "b": {"a": 0.75, "b": 0.25}}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"counts": "f(a b) = 1.5"}, "whole number"),
        ({"counts": "f(a b) = 0"}, "Every count"),
        ({"counts": "f(a b) = 1\nnonsense"}, "is no count"),
        ({"counts": "f(a a) = 1, f(a b) = two"}, "is no count"),
        ({"counts": "f(a b) = 1", "order": 2}, "cannot be higher"),
        ({"train": "a b c", "vocabulary": 2}, "4 different symbols"),
        ({"train": "<s> </s>"}, "empty"),
    ],
)
def test_faulty_models_are_refused(keys, message):
    with pytest.raises(ProblemError, match=message):
        ngram("estimate", **keys)


def test_typed_markers_running_text_and_characters():
    def contexts(**keys):
        return ngram("estimate", smoothing="none", **keys).solution.result["probabilities"]

    assert contexts(train="<s> a b </s>\n\n<s> b </s>") == contexts(train="a b\nb")
    book = contexts(train="Mr. Lee came in. He sat\ndown, and read. “Go on!” She left.\n\nThe End")
    assert (list(book["<s>"]), book["sat"]) == (["Mr", "He", "“", "She", "The"], {"down": 1})
    assert contexts(train="a  b", unit="char") == {"<s>": {"a": 1}, "a": {"␣": 1}, "␣": {"b": 1}, "b": {"</s>": 1}}


def test_generated_sentences_follow_the_model_and_the_seed():
    keys = {"train": "a b\na b\na b\na c", "smoothing": "none", "draws": 200}
    first, again, other = (ngram("generate", seed=seed, **keys).solution.result["sentences"] for seed in (0, 0, 1))
    counts = Counter(sentence["text"] for sentence in first)
    assert first == again != other
    assert (set(counts), counts["a b"]) == ({"a b", "a c"}, pytest.approx(150, abs=20))


def test_each_point_of_the_comparison_is_that_models_own_perplexity():
    keys = {"train": "a b a\nb a\na a b\nb b", "test": "a b\nb a a", "lambda": 0.5}
    result = ngram("compare", order=2, **keys).solution.result["perplexity"]
    for method, order in itertools.product(METHODS, range(3)):
        alone = ngram(smoothing=method, order=order, **keys).solution.result["perplexity"]
        assert result[method][order] == (alone and pytest.approx(alone))


def test_the_held_out_experiment_equals_plain_counting():
    rng = random.Random(0)
    first, second = ([rng.choices("abcdefgh", range(8, 0, -1), k=6) for _ in range(30)] for _ in range(2))
    counts = [
        Counter(pair for words in text for pair in itertools.pairwise(["<s>", *words, "</s>"]))
        for text in (first, second)
    ]
    keys = {name: "\n".join(map(" ".join, text)) for name, text in (("train", first), ("test", second))}
    possible = list(itertools.product(["<s>", *"abcdefgh"], [*"abcdefgh", "</s>"]))
    for row in ngram("held-out", **keys).solution.result["rows"]:
        again = [counts[1][pair] for pair in possible if counts[0][pair] == row["count"]]
        assert (row["types"], row["observed"]) == (len(again), pytest.approx(sum(again) / len(again)))
        assert row["add_one"] == pytest.approx(210 * (row["count"] + 1) / (210 + 81))


def test_the_bundled_samples_identify_the_lessons_sentences_and_a_prior_can_overrule():
    assert [item["best"] for item in run("language-guesser")["result"]["items"]] == ["German", "English", "Portuguese"]
    keys = {"languages": {"A": "aa ab", "B": "bb ab"}, "input": "a"}
    assert [
        ngram(**keys, **more).solution.result["items"][0]["best"] for more in ({}, {"prior": "A 0.001\nB 0.999"})
    ] == ["A", "B"]


def test_held_out_lines_of_ten_languages_are_identified(data):
    lines = {path.stem: path.read_text(encoding="utf-8").splitlines() for path in (data / "languages").glob("??.txt")}
    held = [(name, line) for name, text in lines.items() for line in text[-100:] if len(line) >= 40]
    languages = {name: "\n".join(text[:-100]) for name, text in lines.items()}
    items = ngram(languages=languages, order=3, input="\n".join(line for _, line in held)).solution.result["items"]
    assert sum(item["best"] == name for item, (name, _) in zip(items, held, strict=True)) >= 0.995 * len(held)


@pytest.mark.parametrize(
    "counts",
    [
        "f(hot soup) = 5\nf(hot day) = 1\nf(hot snow) = 0",
        "hot soup: 5\nhot day: 1\nhot snow: 0",
        "     soup  day  snow\nhot  5     1    0",
    ],
)
def test_a_word_that_is_typed_with_the_count_0_belongs_to_the_vocabulary(counts):
    solution = ngram("estimate", counts=counts, smoothing="add").solution
    wanted = {"soup": 6 / 9, "day": 2 / 9, "snow": 1 / 9}
    assert {word: solution.result["probabilities"]["hot"][word] for word in wanted} == pytest.approx(wanted)
    assert_explained(solution.runs[0])
