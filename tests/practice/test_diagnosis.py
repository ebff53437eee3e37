import random
from collections import Counter

import pytest

from algorithms.display.formats import NumberFormat
from algorithms.practice.marking import Marker
from algorithms.practice.questions import questions_at
from algorithms.steps.runs import Level
from tests.practice.course import guess, lesson_questions
from tests.practice.faulty import CASES, Hmm
from tests.practice.test_answers import checked
from tests.samples import solved


def written(number, digits=3):
    return f"{number:.{digits - 1}e}"


def marked(question, text):
    return Marker(NumberFormat()).mark(question, text)


def models(make, algorithm, seeds):
    for seed in range(seeds):
        model = make(seed)
        run = solved(model.text, algorithm).solution.runs[0]
        questions = {
            question.quantity.name: question for n in range(len(run)) for question in questions_at([Level(run, n)])
        }
        yield random.Random(seed), getattr(model, algorithm.replace("-", "_")), questions


def naming(make, algorithm, slips, seeds, digits=3):
    """For each slip, how often it changed the digits, and how often it was then named."""
    made = Counter()
    named = Counter()
    for rng, compute, questions in models(make, algorithm, seeds):
        right = compute()
        for slip in (*slips, "decimal-shift"):
            for name in rng.sample(sorted(right), min(len(right), 6)):
                wrong = {compute(slip, at)[name] for at in (None, name)}
                wrong = {right[name] * rng.choice([0.01, 0.1, 10, 100])} if slip == "decimal-shift" else wrong
                for text in {written(value, digits) for value in wrong} - {written(right[name], digits)}:
                    made[slip] += 1
                    named[slip] += slip in marked(questions[name], text).codes
    return made, named


def guessing(make, algorithm, seeds):
    """How many random wrong numbers were tried, and how many got a diagnosis."""
    tried = diagnosed = 0
    for rng, compute, questions in models(make, algorithm, seeds):
        for name, value in rng.choices([*compute().items()], k=25):
            if value and (text := written(value * 100 ** rng.uniform(-1, 1))) != written(value):
                tried += 1
                diagnosed += bool(marked(questions[name], text).codes)
    return tried, diagnosed


@pytest.mark.parametrize(("make", "algorithm", "slips"), CASES)
def test_at_least_95_per_cent_of_the_slips_are_named(make, algorithm, slips):
    made, named = naming(make, algorithm, slips, 8)
    assert set(made) == {*slips, "decimal-shift"}
    assert all(named[slip] >= 0.95 * made[slip] for slip in made), (made, named)


@pytest.mark.parametrize(("make", "algorithm", "slips"), CASES)
def test_no_right_answer_is_marked_wrong(make, algorithm, slips):
    for _, compute, questions in models(make, algorithm, 10):
        for name, value in compute().items():
            for text in (f"{value:.1e}", written(value), f"{value:.6g}".replace(".", ","), repr(value)):
                assert marked(questions[name], text).correct, (name, text)


@pytest.mark.parametrize(("make", "algorithm", "slips"), CASES)
def test_at_most_2_per_cent_of_random_numbers_get_a_diagnosis(make, algorithm, slips):
    tried, diagnosed = guessing(make, algorithm, 16)
    assert tried > 350
    assert diagnosed <= 0.02 * tried


def test_at_most_2_per_cent_of_plausible_guesses_at_the_lessons_get_a_diagnosis():
    """The sample is too small for a rate of each length. The benchmark `practice` has those."""
    samples = [guess(lesson_questions().values(), digits, spread=10, per_problem=8) for digits in (2, 3)]
    tried = sum(guesses.tried for guesses in samples)
    assert tried > 1000
    assert sum(guesses.diagnosed for guesses in samples) <= 0.02 * tried
    assert sum(guesses.accepted for guesses in samples) <= 0.005 * tried


@pytest.mark.parametrize("seed", range(6))
def test_a_student_who_carries_their_rounded_numbers_on_is_right_throughout(seed):
    model = Hmm(seed)
    marker = Marker(NumberFormat())
    carried = {"delta(<s>,0)": 1}
    (_, _, questions), *_ = models(lambda _: model, "viterbi", 1)
    for i, column in enumerate(model.columns[1:], 1):
        for tag in column:
            value = max(carried[f"delta({t},{i - 1})"] * model.edge(t, tag, i, None) for t in model.columns[i - 1])
            name = f"delta({tag},{i})"
            carried[name] = float(f"{value:.1e}")
            assert marker.mark(questions[name], f"{value:.1e}").correct


@pytest.mark.parametrize("between", [[], ["delta(VB,3)=0.00116"]])
def test_what_follows_from_a_wrong_number_is_follow_through(between):
    *later, first = checked("i-can-can", "delta(</s>,4)=5.78e-5", *between, "delta(AUX,2)=0.0123")
    assert first["diagnosis"] is None
    assert "none of the usual slips" in first["message"]
    assert {answer["diagnosis"] for answer in later} == {"follow-through"}


def test_a_wrong_back_pointer_is_named_and_followed():
    answers = checked("i-can-can", "psi(VB,3)=NN", "delta(VB,3)=0.0075*0.01*0.1*0", "tag(2)=NN")
    assert [answer["diagnosis"] for answer in answers[::2]] == ["wrong-predecessor", "follow-through"]


def test_where_two_slips_give_one_number_both_are_named():
    (answer,) = checked("i-can-can", "delta(VB,3)=0.00705")
    assert answer["slips"] == ["missing-emission", "decimal-shift"]
    assert all(words in answer["message"] for words in ("emission", "p(can | VB)", "decimal point", "7.05·10⁻⁴"))


def test_a_forgotten_end_is_not_also_called_a_forgotten_transition():
    (answer,) = checked("i-can-can", "delta(</s>,4)=0.000705")
    assert (answer["diagnosis"], "Or:" in answer["message"]) == ("missing-end", False)
